/* Listing, reading, writing and removing the files of a CP/M disc image. */
#include "media/cpm_volume.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_LIMIT = 0x10000 };

typedef struct RecordPlace {
    int cylinder, side, number, place, offset;
    Sector sector;
} RecordPlace;

typedef struct BlockMap {
    uint8_t used[BLOCK_LIMIT / 8];
} BlockMap;

static bool locate_record(const CpmVolume *volume, int record, RecordPlace *where, JbError *error)
{
    const DiscFormat *format = &volume->format;
    const int on_track = record % volume->parameters.records_per_track;
    disc_format_locate(format, format->reserved_tracks + record / volume->parameters.records_per_track,
                       &where->cylinder, &where->side);
    where->number = format->first_sector + (on_track >> format->size_code);
    where->offset = on_track * CPM_RECORD_SIZE % sector_size(format->size_code);
    Track track;
    disc_read_track(volume->disc, where->cylinder, where->side, &track);
    where->place = track_find_sector(&track, where->number);
    if (where->place < 0 || track.sectors[where->place].size < where->offset + CPM_RECORD_SIZE) {
        error_set(error, "sector &%02X of track %d is missing", where->number, where->cylinder);
        return false;
    }
    where->sector = track.sectors[where->place];
    return true;
}

static bool read_record(const CpmVolume *volume, int record, Bytes *content, JbError *error)
{
    RecordPlace where;
    if (!locate_record(volume, record, &where, error))
        return false;
    bytes_append(content, where.sector.data + where.offset, CPM_RECORD_SIZE);
    return !content->failed || error_set(error, "out of memory");
}

/* A sector that would not change is left as it is, with any marks that it has. */
static bool write_record(CpmVolume *volume, int record, const uint8_t data[CPM_RECORD_SIZE], JbError *error)
{
    RecordPlace where;
    if (!locate_record(volume, record, &where, error))
        return false;
    if (memcmp(where.sector.data + where.offset, data, CPM_RECORD_SIZE) == 0)
        return true;
    uint8_t sector[CPM_LARGEST_SECTOR];
    memcpy(sector, where.sector.data, (size_t)where.offset);
    memcpy(sector + where.offset, data, CPM_RECORD_SIZE);
    return disc_write_sector(volume->disc, where.cylinder, where.side, where.place, sector,
                             where.offset + CPM_RECORD_SIZE, false);
}

/* ---- The directory ---- */

static int entry_count(const CpmVolume *volume)
{
    return volume->parameters.last_entry + 1;
}

static uint8_t *entry_at(const CpmVolume *volume, int index)
{
    return volume->directory.data + (size_t)index * CPM_ENTRY_SIZE;
}

/* AMSDOS respects the blocks of any user, and programs hide files under users that cannot be selected. A password or
 * a label is told from such a file by counting no records. */
static bool owns_blocks(const uint8_t *entry)
{
    const int user = entry[CPM_ENTRY_USER];
    if (user >= CPM_ENTRY_PASSWORD && user <= CPM_ENTRY_LABEL)
        return entry[CPM_ENTRY_RECORDS] != 0;
    return user != CPM_ENTRY_STAMPS && user != CPM_ENTRY_FREE;
}

static void mark_block(BlockMap *map, int block)
{
    map->used[block / 8] |= (uint8_t)(1 << block % 8);
}

/* One that is missing or faulty is no use, and one that is odd in any way may be what copy protection looks for. */
static bool sector_is_ordinary(const CpmVolume *volume, int record)
{
    RecordPlace where;
    return locate_record(volume, record, &where, NULL) && !sector_is_faulty(&where.sector) &&
           !(where.sector.status2 & SECTOR_2_DELETED) && where.sector.id.size_code == volume->format.size_code &&
           where.sector.size >= sector_size(volume->format.size_code);
}

static bool block_is_free(const CpmVolume *volume, const BlockMap *map, int block)
{
    bool usable = !(map->used[block / 8] >> block % 8 & 1);
    const int step = 1 << volume->format.size_code;
    for (int record = 0; usable && record < 1 << volume->parameters.block_shift; record += step)
        usable = sector_is_ordinary(volume, (block << volume->parameters.block_shift) + record);
    return usable;
}

static void map_blocks(const CpmVolume *volume, BlockMap *map)
{
    memset(map, 0, sizeof *map);
    for (int block = 0; block < volume->format.directory_blocks; block++)
        mark_block(map, block);
    for (int index = 0; index < entry_count(volume); index++)
        for (int slot = 0; owns_blocks(entry_at(volume, index)) && slot < cpm_blocks_per_entry(&volume->parameters);
             slot++)
            mark_block(map, cpm_entry_block(&volume->parameters, entry_at(volume, index), slot));
}

static int count_free_blocks(const CpmVolume *volume, const BlockMap *map)
{
    int count = 0;
    for (int block = 0; block <= volume->parameters.last_block; block++)
        count += block_is_free(volume, map, block);
    return count;
}

static CpmFile *file_of_entry(CpmVolume *volume, const uint8_t *entry)
{
    for (int i = 0; i < volume->file_count; i++)
        if (cpm_entry_belongs_to(entry, volume->files[i].user, volume->files[i].name))
            return &volume->files[i];
    CpmFile *file = &volume->files[volume->file_count++];
    const uint8_t *name = entry + CPM_ENTRY_NAME;
    *file = (CpmFile){.user = entry[CPM_ENTRY_USER],
                      .read_only = name[CPM_READ_ONLY_BYTE] & CPM_ATTRIBUTE,
                      .system = name[CPM_SYSTEM_BYTE] & CPM_ATTRIBUTE};
    cpm_name_copy(file->name, name);
    return file;
}

static int compare_files(const void *left, const void *right)
{
    const CpmFile *a = left, *b = right;
    return a->user != b->user ? a->user - b->user : cpm_name_compare(a->name, b->name);
}

static void gather_files(CpmVolume *volume)
{
    volume->file_count = 0;
    for (int index = 0; index < entry_count(volume); index++) {
        const uint8_t *entry = entry_at(volume, index);
        if (entry[CPM_ENTRY_USER] > CPM_LAST_USER)
            continue;
        CpmFile *file = file_of_entry(volume, entry);
        if (cpm_entry_end(entry) >= file->records) {
            file->records = cpm_entry_end(entry);
            file->last_bytes = entry[CPM_ENTRY_LAST_BYTES] < CPM_RECORD_SIZE ? entry[CPM_ENTRY_LAST_BYTES] : 0;
        }
        for (int slot = 0; slot < cpm_blocks_per_entry(&volume->parameters); slot++)
            file->blocks += cpm_entry_block(&volume->parameters, entry, slot) != 0;
    }
    qsort(volume->files, (size_t)volume->file_count, sizeof *volume->files, compare_files);
    BlockMap map;
    map_blocks(volume, &map);
    volume->free_blocks = count_free_blocks(volume, &map);
}

static bool store_directory(CpmVolume *volume, JbError *error)
{
    for (int index = 0; index < entry_count(volume); index += CPM_ENTRIES_PER_RECORD)
        if (!write_record(volume, index / CPM_ENTRIES_PER_RECORD, entry_at(volume, index), error))
            return false;
    gather_files(volume);
    return true;
}

static bool report_unknown_format(const Disc *disc, JbError *error)
{
    Track track;
    int lowest = UINT8_MAX, highest = 0;
    disc_read_track(disc, 0, 0, &track);
    if (track.count == 0)
        return error_set(error, "the disc has no directory: its first track is unformatted");
    for (int place = 0; place < track.count; place++) {
        lowest = min_int(lowest, track.sectors[place].id.number);
        highest = max_int(highest, track.sectors[place].id.number);
    }
    return error_set(error, "the disc is in none of Amstrad's formats: its first track has sectors &%02X to &%02X%s",
                     lowest, highest, lowest == 1 ? " and no specification; --format names a format" : "");
}

bool cpm_volume_open(CpmVolume *volume, Disc *disc, const DiscFormat *format, JbError *error)
{
    *volume = (CpmVolume){.disc = disc};
    if (format)
        volume->format = *format;
    else if (!disc_detect_format(disc, &volume->format))
        return report_unknown_format(disc, error);
    volume->parameters = disc_format_parameters(&volume->format);
    volume->files = calloc((size_t)entry_count(volume), sizeof *volume->files);
    JbError cause = {"out of memory"};
    bool good = volume->files != NULL;
    for (int record = 0; good && record < entry_count(volume) / CPM_ENTRIES_PER_RECORD; record++)
        good = read_record(volume, record, &volume->directory, &cause);
    if (!good) {
        cpm_volume_close(volume);
        return error_set(error, "the disc's directory cannot be read: %s", cause.message);
    }
    gather_files(volume);
    return true;
}

void cpm_volume_close(CpmVolume *volume)
{
    free(volume->files);
    bytes_free(&volume->directory);
    *volume = (CpmVolume){0};
}

const CpmFile *cpm_volume_find(const CpmVolume *volume, int user, const uint8_t pattern[CPM_NAME_SIZE])
{
    for (int i = 0; i < volume->file_count; i++)
        if (volume->files[i].user == user && cpm_name_matches(pattern, volume->files[i].name))
            return &volume->files[i];
    return NULL;
}

/* ---- Files ---- */

/* 0 where a file written at random has a hole. */
static int block_of_record(const CpmVolume *volume, const CpmFile *file, int record)
{
    const CpmParameters *parameters = &volume->parameters;
    for (int index = 0; index < entry_count(volume); index++) {
        const uint8_t *entry = entry_at(volume, index);
        if (cpm_entry_belongs_to(entry, file->user, file->name) && cpm_entry_spans(parameters, entry, record))
            return cpm_entry_block(parameters, entry, cpm_slot_of_record(parameters, record));
    }
    return 0;
}

bool cpm_volume_read(const CpmVolume *volume, const CpmFile *file, int limit, Bytes *content, JbError *error)
{
    const int records_per_block = 1 << volume->parameters.block_shift;
    int block = 0;
    for (int record = 0; record < min_int(file->records, limit); record++) {
        if (record % records_per_block == 0)
            block = block_of_record(volume, file, record);
        if (block == 0)
            bytes_extend(content, CPM_RECORD_SIZE);
        else if (!read_record(volume, block * records_per_block + record % records_per_block, content, error))
            return false;
    }
    return !content->failed || error_set(error, "out of memory");
}

bool cpm_volume_has_faulty_sector(const CpmVolume *volume, const CpmFile *file)
{
    const int records_per_block = 1 << volume->parameters.block_shift;
    int block = 0;
    for (int record = 0; record < file->records; record += min_int(1 << volume->format.size_code, records_per_block)) {
        RecordPlace where;
        if (record % records_per_block == 0)
            block = block_of_record(volume, file, record);
        if (block && locate_record(volume, block * records_per_block + record % records_per_block, &where, NULL) &&
            sector_is_faulty(&where.sector))
            return true;
    }
    return false;
}

/* Its password goes too, or that would guard the next file of the name. */
static void free_entries(CpmVolume *volume, int user, const uint8_t name[CPM_NAME_SIZE])
{
    for (int index = 0; index < entry_count(volume); index++) {
        uint8_t *entry = entry_at(volume, index);
        if (cpm_entry_belongs_to(entry, owns_blocks(entry) ? user : CPM_ENTRY_PASSWORD + user, name))
            entry[CPM_ENTRY_USER] = CPM_ENTRY_FREE;
    }
}

static int count_free_entries(const CpmVolume *volume)
{
    int count = 0;
    for (int index = 0; index < entry_count(volume); index++)
        count += entry_at(volume, index)[CPM_ENTRY_USER] == CPM_ENTRY_FREE;
    return count;
}

static bool check_room(const CpmVolume *volume, const BlockMap *map, size_t size, JbError *error)
{
    const size_t block_size = (size_t)CPM_RECORD_SIZE << volume->parameters.block_shift;
    const size_t room = (size_t)count_free_blocks(volume, map) * block_size;
    if (size > room)
        return error_set(error, "the disc is full: the file needs %zuK, and there is room for %zuK",
                         (size + block_size - 1) / block_size * block_size / 1024, room / 1024);
    const size_t entry_span = (size_t)cpm_records_per_entry(&volume->parameters) * CPM_RECORD_SIZE;
    if (count_free_entries(volume) < max_int((int)((size + entry_span - 1) / entry_span), 1))
        return error_set(error, "the disc's directory is full: it holds %d entries", entry_count(volume));
    return true;
}

static uint8_t *claim_entry(CpmVolume *volume, int user, const uint8_t name[CPM_NAME_SIZE])
{
    int index = 0;
    while (entry_at(volume, index)[CPM_ENTRY_USER] != CPM_ENTRY_FREE)
        index++;
    uint8_t *entry = entry_at(volume, index), *stamps = entry_at(volume, index | (CPM_ENTRIES_PER_RECORD - 1));
    if (stamps[CPM_ENTRY_USER] == CPM_ENTRY_STAMPS)
        memset(stamps + cpm_stamps_offset(index), 0, CPM_STAMPS_SIZE);
    memset(entry, 0, CPM_ENTRY_SIZE);
    entry[CPM_ENTRY_USER] = low_byte(user);
    memcpy(entry + CPM_ENTRY_NAME, name, CPM_NAME_SIZE);
    return entry;
}

/* There is room. */
static bool store_file(CpmVolume *volume, const BlockMap *map, int user, const uint8_t name[CPM_NAME_SIZE],
                       const uint8_t *data, size_t size, JbError *error)
{
    const CpmParameters *parameters = &volume->parameters;
    const int records_per_block = 1 << parameters->block_shift;
    uint8_t *entry = claim_entry(volume, user, name);
    int block = 0;
    for (int record = 0; (size_t)record * CPM_RECORD_SIZE < size; record++) {
        if (record > 0 && record % cpm_records_per_entry(parameters) == 0)
            entry = claim_entry(volume, user, name);
        if (record % records_per_block == 0) {
            while (!block_is_free(volume, map, ++block))
                continue;
            cpm_entry_set_block(parameters, entry, cpm_slot_of_record(parameters, record), block);
        }
        cpm_entry_set_end(entry, record + 1);
        const size_t offset = (size_t)record * CPM_RECORD_SIZE;
        uint8_t padded[CPM_RECORD_SIZE];
        memset(padded, CPM_END_OF_TEXT, sizeof padded);
        memcpy(padded, data + offset, min_size(size - offset, sizeof padded));
        if (!write_record(volume, block * records_per_block + record % records_per_block, padded, error))
            return false;
    }
    entry[CPM_ENTRY_LAST_BYTES] = (uint8_t)(size % CPM_RECORD_SIZE);
    return store_directory(volume, error);
}

bool cpm_volume_write(CpmVolume *volume, int user, const uint8_t name[CPM_NAME_SIZE], const uint8_t *data, size_t size,
                      JbError *error)
{
    CpmVolume trial = *volume;
    trial.directory = (Bytes){0};
    bytes_append(&trial.directory, volume->directory.data, volume->directory.size);
    if (trial.directory.failed)
        return error_set(error, "out of memory");
    free_entries(&trial, user, name);
    BlockMap map;
    map_blocks(&trial, &map);
    if (!check_room(&trial, &map, size, error) || !store_file(&trial, &map, user, name, data, size, error)) {
        bytes_free(&trial.directory);
        return false;
    }
    bytes_free(&volume->directory);
    *volume = trial;
    return true;
}

bool cpm_volume_remove(CpmVolume *volume, const CpmFile *file, JbError *error)
{
    free_entries(volume, file->user, file->name);
    return store_directory(volume, error);
}
