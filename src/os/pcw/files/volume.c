#include "os/pcw/files/volume.h"

#include <string.h>

/* By Medium. A real floppy disc takes up to 50 ms for a record, which nobody would want to wait for. */
static const int record_costs[] = {MICROSECONDS(6000), MICROSECONDS(2800), MICROSECONDS(500)};

/* Sixteen blocks of 16K. */
enum { ENTRY_LIMIT = 8192, FOLDER_FREE_RECORDS = 65280 };

static void set_drive_bit(uint8_t vector[2], int drive, bool on)
{
    store_le16(vector, on ? load_le16(vector) | 1 << drive : load_le16(vector) & ~(1 << drive));
}

static uint8_t *promised_blocks(const Volume *volume)
{
    return pcw_file_system(volume->guest)->promised[volume->slot];
}

/* ---- Logging in ---- */

static bool is_logged_in(const FileSystem *files, int drive)
{
    return drive < DRIVE_LETTERS && load_le16(files->logged_in) >> drive & 1;
}

/* The one that it has, or else one whose drive is not logged in; NO_SUCH_DRIVE if there is none. */
static int slot_for_added_drive(FileSystem *files, int drive)
{
    int chosen = NO_SUCH_DRIVE;
    for (int i = 0; i < ADDED_DRIVES; i++) {
        if (files->added[i] == drive)
            return DRIVES_FITTED + i;
        if (!files->added[i] || !is_logged_in(files, files->added[i]))
            chosen = i;
    }
    if (chosen == NO_SUCH_DRIVE)
        return chosen;
    files->added[chosen] = low_byte(drive);
    return DRIVES_FITTED + chosen;
}

/* As when SELDSK gives 0, a drive that fails to log in is no drive. */
static bool log_in(Volume *volume, Medium medium, bool relayed)
{
    FileSystem *files = pcw_file_system(volume->guest);
    const bool fitted = volume->slot < DRIVES_FITTED;
    uint8_t *header = files->headers[volume->slot];
    volume->swaps = fitted ? pcw_drive_swaps(volume->guest, volume->drive) : 0;
    if (is_logged_in(files, volume->drive) && (!fitted || files->swaps[volume->slot] == volume->swaps))
        return true;
    store_le16(header, 0);
    const bool present = relayed ? relay_log_in(volume->guest, volume->drive, header)
                                 : pcw_drive_log_in(volume->guest, volume->drive) == DD_OK;
    set_drive_bit(files->logged_in, volume->drive, present);
    if (medium == MEDIUM_FLOPPY)
        memset(promised_blocks(volume), 0, BLOCK_MAP_SIZE);
    if (fitted)
        files->swaps[volume->slot] = volume->swaps;
    return present;
}

static void read_system_bank(const Guest *guest, int address, uint8_t *bytes, int count)
{
    for (int i = 0; i < count; i++)
        bytes[i] = *pcw_banked(guest, BANK_SYSTEM, address + i);
}

static void take_parameters(Volume *volume, bool relayed)
{
    uint8_t block[XDPB_SECTOR_SHIFT + 1];
    const int header = relayed ? load_le16(pcw_file_system(volume->guest)->headers[volume->slot]) : 0;
    read_system_bank(volume->guest, header + HEADER_PARAMETERS, block, 2);
    volume->parameters_address = header ? load_le16(block) : pcw_drive_parameters(volume->drive);
    read_system_bank(volume->guest, volume->parameters_address, block, sizeof block);
    volume->sector_shift =
        relayed || volume->drive != DRIVE_M ? min_int(block[XDPB_SECTOR_SHIFT], CPM_LARGEST_SIZE_CODE) : 0;
    volume->parameters = volume->folder ? folder_drive_parameters : cpm_parameters_load(block);
    if (!volume->folder)
        volume->parameters.last_block = min_int(volume->parameters.last_block, VOLUME_BLOCK_LIMIT - 1);
}

bool volume_select(Volume *volume, Guest *guest, int drive)
{
    const Medium medium = pcw_drive_medium(guest, drive);
    const bool relayed = relay_begin(guest) && medium != MEDIUM_FOLDER;
    volume->guest = guest;
    volume->drive = drive;
    volume->slot = pcw_drive_index(drive);
    volume->folder = medium == MEDIUM_FOLDER ? pcw_services(guest)->folder : NULL;
    volume->record_cost = record_costs[medium];
    volume->held_sector = -1;
    volume->fault = pcw_files_are_held_up(guest) ? DD_NOT_READY : DD_OK;
    if (volume->fault != DD_OK)
        return true;
    if (volume->slot == NO_SUCH_DRIVE && relayed && drive < DRIVE_LETTERS)
        volume->slot = slot_for_added_drive(pcw_file_system(guest), drive);
    if (volume->slot == NO_SUCH_DRIVE || !log_in(volume, medium, relayed))
        return false;
    take_parameters(volume, relayed);
    return true;
}

bool volume_is_read_only(const Volume *volume)
{
    return load_le16(pcw_file_system(volume->guest)->read_only) >> volume->drive & 1;
}

void pcw_reset_drives(Guest *guest, int mask)
{
    FileSystem *files = pcw_file_system(guest);
    store_le16(files->logged_in, load_le16(files->logged_in) & ~mask);
    store_le16(files->read_only, load_le16(files->read_only) & ~mask);
}

void pcw_free_promised_blocks(Guest *guest)
{
    FileSystem *files = pcw_file_system(guest);
    memset(files->promised, 0, sizeof files->promised);
}

/* ---- Records, counted from the first block ---- */

static void move_held_sector(Volume *volume, bool writing)
{
    const int per_track = max_int(volume->parameters.records_per_track >> volume->sector_shift, 1);
    const DriveSector at = {volume->drive, volume->parameters.reserved_tracks + volume->held_sector / per_track,
                            volume->held_sector % per_track, volume->sector_shift};
    if (volume->fault == DD_OK)
        volume->fault =
            writing ? relay_write(volume->guest, at, volume->sector) : relay_read(volume->guest, at, volume->sector);
    if (volume->fault != DD_OK)
        memset(volume->sector, DISC_FILLER, (size_t)sector_size(volume->sector_shift));
}

static uint8_t *hold_record(Volume *volume, int record)
{
    if (volume->held_sector != record >> volume->sector_shift) {
        volume->held_sector = record >> volume->sector_shift;
        move_held_sector(volume, false);
    }
    return volume->sector + (record & ((1 << volume->sector_shift) - 1)) * CPM_RECORD_SIZE;
}

static int record_in_block(const Volume *volume, int block, int record)
{
    const int shift = volume->parameters.block_shift;
    return block << shift | (record & ((1 << shift) - 1));
}

void volume_read_record(Volume *volume, int block, int record, uint8_t data[CPM_RECORD_SIZE])
{
    if (!volume->folder)
        memcpy(data, hold_record(volume, record_in_block(volume, block, record)), CPM_RECORD_SIZE);
    else if (!folder_drive_read(volume->folder, block, record, data))
        volume->fault = DD_DATA_ERROR;
}

void volume_write_record(Volume *volume, int block, int record, const uint8_t data[CPM_RECORD_SIZE])
{
    if (!volume->folder) {
        memcpy(hold_record(volume, record_in_block(volume, block, record)), data, CPM_RECORD_SIZE);
        move_held_sector(volume, true);
    } else if (!folder_drive_write(volume->folder, block, record, data)) {
        volume->fault = DD_DATA_ERROR;
    }
}

/* ---- The directory ---- */

int volume_entry_count(const Volume *volume)
{
    return volume->folder ? folder_drive_entry_count(volume->folder)
                          : min_int(volume->parameters.last_entry + 1, ENTRY_LIMIT);
}

static uint8_t *hold_entry(Volume *volume, int index)
{
    return hold_record(volume, index / CPM_ENTRIES_PER_RECORD) + index % CPM_ENTRIES_PER_RECORD * CPM_ENTRY_SIZE;
}

const uint8_t *volume_entry(Volume *volume, int index)
{
    if (index < volume_entry_count(volume))
        return volume->folder ? folder_drive_entry(volume->folder, index) : hold_entry(volume, index);
    volume->held_sector = -1;
    return memset(volume->sector, CPM_ENTRY_FREE, CPM_ENTRY_SIZE);
}

void volume_set_entry(Volume *volume, int index, const uint8_t entry[CPM_ENTRY_SIZE])
{
    if (!volume->folder) {
        memcpy(hold_entry(volume, index), entry, CPM_ENTRY_SIZE);
        move_held_sector(volume, true);
    } else if (volume->fault == DD_OK && !folder_drive_set_entry(volume->folder, index, entry)) {
        volume->fault = DD_NO_DATA;
    }
}

int volume_find_free_entry(Volume *volume)
{
    int index = 0;
    while (*volume_entry(volume, index) != CPM_ENTRY_FREE)
        index++;
    return volume->folder || index < volume_entry_count(volume) ? index : -1;
}

/* ---- Blocks ---- */

static bool is_used(const uint8_t *map, int block)
{
    return map[block / 8] & 0x80 >> block % 8;
}

static void mark(uint8_t *map, int block, bool used)
{
    const int bit = 0x80 >> block % 8;
    if (block < VOLUME_BLOCK_LIMIT)
        map[block / 8] = low_byte(used ? map[block / 8] | bit : map[block / 8] & ~bit);
}

void volume_map_blocks(Volume *volume, uint8_t map[BLOCK_MAP_SIZE])
{
    memcpy(map, promised_blocks(volume), BLOCK_MAP_SIZE);
    map[0] |= high_byte(volume->parameters.directory_map);
    map[1] |= low_byte(volume->parameters.directory_map);
    for (int index = 0; !volume->folder && index < volume_entry_count(volume); index++) {
        const uint8_t *entry = volume_entry(volume, index);
        for (int slot = cpm_blocks_per_entry(&volume->parameters); *entry <= CPM_LAST_USER && slot-- > 0;)
            mark(map, cpm_entry_block(&volume->parameters, entry, slot), true);
    }
}

int volume_free_records(Volume *volume)
{
    uint8_t map[BLOCK_MAP_SIZE];
    int blocks = 0;
    if (volume->folder)
        return FOLDER_FREE_RECORDS;
    volume_map_blocks(volume, map);
    for (int block = 1; block <= volume->parameters.last_block; block++)
        blocks += !is_used(map, block);
    return blocks << volume->parameters.block_shift;
}

int volume_promise_block(Volume *volume, int previous)
{
    uint8_t map[BLOCK_MAP_SIZE];
    const int blocks = volume->parameters.last_block + 1;
    volume_map_blocks(volume, map);
    for (int step = 1; volume->fault == DD_OK && step <= blocks; step++) {
        const int block = (previous + step) % blocks;
        if (block && !is_used(map, block)) {
            mark(promised_blocks(volume), block, true);
            return block;
        }
    }
    return 0;
}

void volume_keep_promise(Volume *volume, int block)
{
    if (!volume->folder)
        mark(promised_blocks(volume), block, false);
}
