/* A drive as the file system sees it, for the length of one BDOS function: directory entries and records. Nothing is
 * held back between functions. After a fault, reads give a blank disc and writes are dropped. */
#ifndef OS_PCW_FILES_VOLUME_H
#define OS_PCW_FILES_VOLUME_H

#include "media/cpm_directory.h"
#include "os/pcw/files/folder/folder_drive.h"
#include "os/pcw/files/relay.h"

enum { VOLUME_BLOCK_LIMIT = 4096, BLOCK_MAP_SIZE = VOLUME_BLOCK_LIMIT / 8, PASSWORD_SIZE = 8, ALL_DRIVES = 0xFFFF };

/* A patch on the BIOS may add drives. Each of those that is logged in has a slot, after the fitted drives'. */
enum { ADDED_DRIVES = 4, VOLUME_SLOTS = DRIVES_FITTED + ADDED_DRIVES };

typedef struct FileSystem {
    uint8_t logged_in[2], read_only[2];
    uint8_t swaps[DRIVES_FITTED];
    uint8_t default_password[PASSWORD_SIZE];
    uint8_t searching, search_drive, search_user, search_pattern[CPM_ENTRY_SIZE], search_next[4];
    /* Blocks given to open files, which the directory does not show until they are closed. */
    uint8_t promised[VOLUME_SLOTS][BLOCK_MAP_SIZE];
    uint8_t headers[VOLUME_SLOTS][2]; /* as a patched BIOS gave them, or 0 */
    uint8_t added[ADDED_DRIVES];      /* the drives in those slots; 0 for none */
} FileSystem;

_Static_assert(FILES_WORKSPACE + sizeof(FileSystem) <= ALLOCATION_VECTOR, "the file system's workspace is too small");

static inline FileSystem *pcw_file_system(const Guest *guest)
{
    return pcw_physical(guest, FILES_WORKSPACE);
}

typedef struct Volume {
    Guest *guest;
    int drive, slot;
    uint8_t swaps;       /* see pcw_drive_swaps */
    FolderDrive *folder; /* NULL unless it is the host's folder */
    CpmParameters parameters;
    int parameters_address;
    int sector_shift;
    int record_cost;
    DriverError fault;
    int held_sector; /* counted from the first block; -1 for none */
    uint8_t sector[CPM_LARGEST_SECTOR];
} Volume;

/* Logs the drive in if need be, and returns false if that fails. If it has a fault already, it is not to be used. */
bool volume_select(Volume *volume, Guest *guest, int drive);
bool volume_is_read_only(const Volume *volume);
/* Logs out the drives of a mask, and lets them be written again. */
void pcw_reset_drives(Guest *guest, int mask);
/* Takes back the blocks of files that were never closed. */
void pcw_free_promised_blocks(Guest *guest);

int volume_entry_count(const Volume *volume);
/* Valid until the volume is next used. An entry past the end is free. */
const uint8_t *volume_entry(Volume *volume, int index);
void volume_set_entry(Volume *volume, int index, const uint8_t entry[CPM_ENTRY_SIZE]);
/* -1 if the directory is full. */
int volume_find_free_entry(Volume *volume);

/* `record` counts from the start of the file, and lies in `block`. */
void volume_read_record(Volume *volume, int block, int record, uint8_t data[CPM_RECORD_SIZE]);
void volume_write_record(Volume *volume, int block, int record, const uint8_t data[CPM_RECORD_SIZE]);

/* A bit for each block in use, bit 7 first. */
void volume_map_blocks(Volume *volume, uint8_t map[BLOCK_MAP_SIZE]);
int volume_free_records(Volume *volume);
/* The first free block after `previous`, else the lowest; 0 if the disc is full. */
int volume_promise_block(Volume *volume, int previous);
/* The directory now shows a block. */
void volume_keep_promise(Volume *volume, int block);

#endif
