/* The folder drive's directory, and keeping it in step with the host's folder. */
#include "os/pcw/files/folder/table.h"

#include <stdlib.h>
#include <string.h>

enum { ENTRY_LIMIT = 1 << 20 };

const CpmParameters folder_drive_parameters = {.block_shift = 4, .last_block = FILE_LIMIT};

/* ---- The directory ---- */

int folder_drive_entry_count(const FolderDrive *drive)
{
    return (int)(drive->directory.size / CPM_ENTRY_SIZE);
}

const uint8_t *folder_drive_entry(const FolderDrive *drive, int index)
{
    return drive->directory.data + (size_t)index * CPM_ENTRY_SIZE;
}

bool folder_drive_set_entry(FolderDrive *drive, int index, const uint8_t entry[CPM_ENTRY_SIZE])
{
    if (index == folder_drive_entry_count(drive) && index < ENTRY_LIMIT)
        bytes_extend(&drive->directory, CPM_ENTRY_SIZE);
    if (index >= folder_drive_entry_count(drive))
        return false;
    memcpy(drive->directory.data + (size_t)index * CPM_ENTRY_SIZE, entry, CPM_ENTRY_SIZE);
    return true;
}

static int records_in(size_t size)
{
    return (int)((min_size(size, FOLDER_SIZE_LIMIT) + CPM_RECORD_SIZE - 1) / CPM_RECORD_SIZE);
}

/* Fills free entries from `index` on. `heading` is the user and the name, with its attributes. */
static void add_entries(FolderDrive *drive, int number, const uint8_t heading[KEY_SIZE], int records, int index)
{
    for (int start = 0; start == 0 || start < records; start += CPM_EXTENT_RECORDS) {
        uint8_t entry[CPM_ENTRY_SIZE] = {0};
        const int end = min_int(records, start + CPM_EXTENT_RECORDS);
        memcpy(entry, heading, KEY_SIZE);
        cpm_entry_set_end(entry, end);
        for (int record = start; record < end; record += 1 << folder_drive_parameters.block_shift)
            cpm_entry_set_block(&folder_drive_parameters, entry, cpm_slot_of_record(&folder_drive_parameters, record),
                                number);
        while (index < folder_drive_entry_count(drive) && *folder_drive_entry(drive, index) != CPM_ENTRY_FREE)
            index++;
        folder_drive_set_entry(drive, index, entry);
    }
}

/* `heading` gets the attributes that they had. */
static void remove_entries(FolderDrive *drive, const DriveFile *file, uint8_t heading[KEY_SIZE])
{
    memcpy(heading, file->key, KEY_SIZE);
    for (size_t at = 0; at + CPM_ENTRY_SIZE <= drive->directory.size; at += CPM_ENTRY_SIZE) {
        uint8_t *entry = drive->directory.data + at;
        if (cpm_entry_belongs_to(entry, file->key[0], file->key + 1)) {
            memcpy(heading, entry, KEY_SIZE);
            entry[CPM_ENTRY_USER] = CPM_ENTRY_FREE;
        }
    }
}

void listing_set_length(FolderDrive *drive, int number, size_t size)
{
    const DriveFile *file = table_row(drive, number);
    const int records = records_in(size);
    int listed = -1;
    for (int index = folder_drive_entry_count(drive) - 1; index >= 0; index--)
        if (cpm_entry_belongs_to(folder_drive_entry(drive, index), file->key[0], file->key + 1))
            listed = max_int(listed, cpm_entry_end(folder_drive_entry(drive, index)));
    if (listed == records)
        return;
    uint8_t heading[KEY_SIZE];
    remove_entries(drive, file, heading);
    add_entries(drive, number, heading, records, 0);
}

/* ---- Looking at the host's folder ---- */

/* Reads "name.typ,5" as user 5's. */
static void key_of_listed(const FolderFile *listed, uint8_t key[KEY_SIZE])
{
    char stem[FOLDER_NAME_SIZE];
    uint8_t name[CPM_NAME_SIZE];
    table_make_key(key, 0, listed->name);
    memcpy(stem, listed->host_name, sizeof stem);
    char *comma = strrchr(stem, ','), *end;
    if (!comma || comma[1] < '1' || comma[1] > '9')
        return;
    *comma = '\0';
    const long user = strtol(comma + 1, &end, 10);
    if (!*end && user <= CPM_LAST_USER && cpm_name_parse(stem, false, name))
        table_make_key(key, (int)user, name);
}

typedef struct IndexRow {
    uint8_t key[KEY_SIZE];
    int number;
} IndexRow;

static int compare_keys(const void *a, const void *b)
{
    return memcmp(a, b, KEY_SIZE);
}

static void take_listed(FolderDrive *drive, int number, const FolderFile *listed)
{
    DriveFile *file = table_row(drive, number);
    file->listed = true;
    file->modified = listed->modified;
    if (file->changed)
        return;
    const bool is_new = !file->exists, resized = file->lent || file->host_size != listed->size;
    memcpy(file->host_name, listed->host_name, FOLDER_NAME_SIZE);
    file->host_size = listed->size;
    file->exists = true;
    if (resized || !file->written)
        table_unload(file);
    file->lent = false;
    if (is_new)
        add_entries(drive, number, file->key, records_in(listed->size), folder_drive_entry_count(drive));
    else if (resized)
        listing_set_length(drive, number, listed->size);
}

static void merge_listing(FolderDrive *drive, const FolderListing *listing, IndexRow *index)
{
    const int known = table_count(drive);
    for (int number = 1; number <= known; number++) {
        table_row(drive, number)->listed = false;
        memcpy(index[number - 1].key, table_row(drive, number)->key, KEY_SIZE);
        index[number - 1].number = number;
    }
    qsort(index, (size_t)known, sizeof *index, compare_keys);
    for (int i = 0; i < listing->count; i++) {
        uint8_t key[KEY_SIZE];
        key_of_listed(&listing->files[i], key);
        const IndexRow *row = bsearch(key, index, (size_t)known, sizeof *index, compare_keys);
        int number = row ? row->number : key[0] ? table_find(drive, key) : 0;
        if (listing->files[i].size <= FOLDER_SIZE_LIMIT && (number || (number = table_add(drive, key)) != 0))
            take_listed(drive, number, &listing->files[i]);
    }
    for (int number = 1; number <= known; number++) {
        DriveFile *file = table_row(drive, number);
        uint8_t heading[KEY_SIZE];
        if (file->exists && !file->listed && !file->lent && !file->changed) {
            remove_entries(drive, file, heading);
            table_forget(file);
        }
    }
}

void folder_drive_refresh(FolderDrive *drive)
{
    if (!drive->stale)
        return;
    FolderListing listing;
    IndexRow *index = calloc((size_t)table_count(drive) + 1, sizeof *index);
    if (folder_list(drive->folder, &listing) && index)
        merge_listing(drive, &listing, index);
    folder_listing_free(&listing);
    free(index);
    drive->stale = false;
}
