/* What the parts of the folder drive share: a table with a row for each name that it has met. */
#ifndef OS_PCW_FILES_FOLDER_TABLE_H
#define OS_PCW_FILES_FOLDER_TABLE_H

#include "base/numbers.h"
#include "os/common/folder.h"
#include "os/pcw/files/folder/folder_drive.h"

enum { FILE_LIMIT = 0xFFFF, KEY_SIZE = 1 + CPM_NAME_SIZE };

typedef struct DriveFile {
    uint8_t key[KEY_SIZE]; /* the user and the name, without attributes */
    char host_name[FOLDER_NAME_SIZE];
    size_t host_size;
    int64_t modified;
    bool exists;    /* one that has gone still says how its name was spelt */
    bool doomed;    /* it has gone, but its host file is kept until the next pause, for another to replace */
    bool lent;      /* it has no host file */
    bool listed;    /* the latest look at the folder found it */
    bool loaded;    /* `content` is valid */
    bool changed;   /* and not yet stored */
    bool written;   /* since it was loaded */
    bool unix_text; /* the host's lines end in LF */
    bool made_here;
    Bytes content;
} DriveFile;

struct FolderDrive {
    const JbFolder *folder;
    void (*complain)(void *context, const char *message);
    void *context;
    Bytes files, directory;
    size_t cached;       /* at least the size of all content */
    bool stale;          /* the host may have changed the folder */
    bool any_changed;    /* some file may be changed or doomed */
    bool any_lost;       /* in this command, the host has refused a change */
    bool read_unix_text; /* in this command: then the text that it writes is stored likewise */
};

static inline int table_count(const FolderDrive *drive)
{
    return (int)(drive->files.size / sizeof(DriveFile));
}

static inline DriveFile *table_row(const FolderDrive *drive, int number)
{
    return (DriveFile *)(void *)drive->files.data + number - 1;
}

/* NULL unless the number is that of a file that exists. */
DriveFile *table_file(const FolderDrive *drive, int number);
void table_make_key(uint8_t key[KEY_SIZE], int user, const uint8_t name[CPM_NAME_SIZE]);
/* The number of a row; 0 if there is none, or no room for a new one. Adding one moves the others. */
int table_find(const FolderDrive *drive, const uint8_t key[KEY_SIZE]);
int table_add(FolderDrive *drive, const uint8_t key[KEY_SIZE]);
/* Gives a row the host name that its key has. Fails if that is no good name. */
bool table_spell_name(DriveFile *file);
void table_mark_changed(FolderDrive *drive, DriveFile *file);
/* Drops a file's content, or the file too. */
void table_unload(DriveFile *file);
void table_forget(DriveFile *file);

/* Makes a file's entries tell a size in bytes. */
void listing_set_length(FolderDrive *drive, int number, size_t size);

#endif
