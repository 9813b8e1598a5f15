/* A host folder as a CP/M drive.
 *
 * It has a real directory, so the BDOS treats it like any disc, but no blocks: where an entry would name a block it
 * names the file, and records are found by their number. A file is read from the host when it is opened, and written
 * back whole when it is closed or when the program ends or waits for a key. A deleted file leaves the host only
 * then, unless a new one has taken its place.
 *
 * Files of users other than 0 have the number after a comma: "notes.txt,5". */
#ifndef OS_PCW_FILES_FOLDER_FOLDER_DRIVE_H
#define OS_PCW_FILES_FOLDER_FOLDER_DRIVE_H

#include "media/cpm_directory.h"

typedef struct FolderDrive FolderDrive;

/* The geometry of its entries. */
extern const CpmParameters folder_drive_parameters;

/* `folder` must outlive it. `complain` is told when a file cannot be stored or removed. NULL when memory runs out. */
FolderDrive *folder_drive_create(const JbFolder *folder, void (*complain)(void *context, const char *message),
                                 void *context);
void folder_drive_destroy(FolderDrive *drive);
/* The directory and the files' numbers, which open FCBs rely on. Their content stays in the folder. */
void folder_drive_archive(FolderDrive *drive, Archive *archive);

/* Stores what has changed, and has the host's files looked at again before they are next used. */
void folder_drive_pause(FolderDrive *drive);
/* The same between commands. Returns whether everything written so far could be stored. */
bool folder_drive_end_command(FolderDrive *drive);
/* Shows a file that is not on the host, unless one has that name. It is stored only if it is changed. */
void folder_drive_lend(FolderDrive *drive, const uint8_t name[CPM_NAME_SIZE], const uint8_t *data, size_t size);

/* ---- The directory. Writing just past its end makes it longer. ---- */

/* Brings it up to date, if the host may have changed the folder. */
void folder_drive_refresh(FolderDrive *drive);
int folder_drive_entry_count(const FolderDrive *drive);
const uint8_t *folder_drive_entry(const FolderDrive *drive, int index);
bool folder_drive_set_entry(FolderDrive *drive, int index, const uint8_t entry[CPM_ENTRY_SIZE]);

/* ---- Files, numbered from 1. Those that return a bool fail if the host refuses. ---- */

/* 0 if there is none. */
int folder_drive_find(const FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE]);
/* Reads a file from the host, and makes its entries tell its true length. */
bool folder_drive_open(FolderDrive *drive, int number);
bool folder_drive_store(FolderDrive *drive, int number);
bool folder_drive_read(FolderDrive *drive, int number, int record, uint8_t data[CPM_RECORD_SIZE]);
bool folder_drive_write(FolderDrive *drive, int number, int record, const uint8_t data[CPM_RECORD_SIZE]);
/* In seconds since 1970. */
int64_t folder_drive_modified(const FolderDrive *drive, int number);

/* These leave the entries to the BDOS. */
bool folder_drive_make(FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE]);
void folder_drive_remove(FolderDrive *drive, int number);
bool folder_drive_rename(FolderDrive *drive, int number, const uint8_t name[CPM_NAME_SIZE]);
bool folder_drive_truncate(FolderDrive *drive, int number, int records);

#endif
