/* What the file system's operations share: finding entries, and guarding them with labels, passwords and stamps. */
#ifndef OS_PCW_FILES_DIRECTORY_H
#define OS_PCW_FILES_DIRECTORY_H

#include "os/pcw/files/files.h"

enum { ANY_EXTENT = -1, NO_ENTRY = -1 };

/* A password guards its own kind of access and those with lower bits. */
enum { GUARD_READ = 0x80, GUARD_WRITE = 0x40, GUARD_DELETE = 0x20, GUARD_ALL = 0xE0 };

typedef enum StampEvent { STAMP_MADE, STAMP_OPENED, STAMP_UPDATED } StampEvent;

/* A copy of an entry, and where it is. As a search, it starts from ENTRY_SEARCH and moves on with each call. */
typedef struct Entry {
    int index;
    uint8_t bytes[CPM_ENTRY_SIZE];
} Entry;

#define ENTRY_SEARCH ((Entry){.index = NO_ENTRY})

/* The next entry of a user that matches a name and spans an extent. */
bool directory_find(FileCall *call, int user, const uint8_t *name, int extent, Entry *entry);
/* The same for any extent of the FCB's name, for the request's user. */
bool directory_find_named(FileCall *call, Entry *entry);
void directory_store(FileCall *call, const Entry *entry);
/* Finds a free place for an entry and stores it there. */
bool directory_add(FileCall *call, Entry *entry);
/* The user that an open FCB's file belongs to. */
int directory_owner(const FileCall *call);

/* Has the folder list itself again if it must, and read the FCB's file if there is one, to learn its length. */
void directory_consult_folder(FileCall *call, int user);
/* The folder's number for the FCB's file. */
int directory_folder_file(const FileCall *call, int user);

/* What the file's password guards; 0 if it has none, or if the right one is at the DMA address or is the default. */
int security_locks(FileCall *call, int user, const uint8_t *name);
/* For a file just made with F6 set: its password and what that guards are at the DMA address. */
void security_guard_new_file(FileCall *call);
void security_stamp(FileCall *call, StampEvent event);
/* Blanks the stamps of an entry that is being put to a new use. */
void security_clear_stamps(FileCall *call, int index);

#endif
