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
    return pcw_file_system(volume->guest)->promised[pcw_drive_index(volume->drive)];
}

/* ---- Logging in ---- */

static void log_in(Volume *volume)
{
    FileSystem *files = pcw_file_system(volume->guest);
    const uint8_t swaps = pcw_drive_swaps(volume->guest, volume->drive);
    uint8_t *known_swaps = &files->swaps[pcw_drive_index(volume->drive)];
    if (load_le16(files->logged_in) >> volume->drive & 1 && *known_swaps == swaps)
        return;
    volume->fault = pcw_drive_log_in(volume->guest, volume->drive);
    set_drive_bit(files->logged_in, volume->drive, volume->fault == DD_OK);
    if (pcw_drive_medium(volume->guest, volume->drive) == MEDIUM_FLOPPY)
        memset(promised_blocks(volume), 0, BLOCK_MAP_SIZE);
    *known_swaps = swaps;
}

bool volume_select(Volume *volume, Guest *guest, int drive)
{
    volume->guest = guest;
    volume->drive = drive;
    volume->fault = DD_OK;
    volume->held_sector = -1;
    volume->record_cost = 0;
    if (pcw_drive_index(drive) == NO_SUCH_DRIVE)
        return false;
    log_in(volume);

    const Medium medium = pcw_drive_medium(guest, drive);
    const uint8_t *xdpb = pcw_common(guest, pcw_drive_parameters(drive));
    volume->folder = medium == MEDIUM_FOLDER ? pcw_services(guest)->folder : NULL;
    volume->record_cost = record_costs[medium];
    volume->sector_shift = medium == MEDIUM_FLOPPY ? pcw_xdpb_geometry(xdpb).size_code : 0;
    volume->parameters = volume->folder ? folder_drive_parameters : cpm_parameters_load(xdpb);
    if (!volume->folder)
        volume->parameters.last_block = min_int(volume->parameters.last_block, VOLUME_BLOCK_LIMIT - 1);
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
    const int track = volume->parameters.reserved_tracks + volume->held_sector / per_track;
    const int sector = volume->held_sector % per_track;
    if (volume->fault == DD_OK)
        volume->fault = writing ? pcw_drive_write(volume->guest, volume->drive, track, sector, volume->sector)
                                : pcw_drive_read(volume->guest, volume->drive, track, sector, volume->sector);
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
