#include "os/pcw/files/folder_drive.h"

#include "base/numbers.h"
#include "base/text.h"
#include "os/common/folder.h"
#include "os/pcw/files/host_text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FILE_LIMIT = 0xFFFF, ENTRY_LIMIT = 1 << 20, KEY_SIZE = 1 + CPM_NAME_SIZE };

/* Memory for the content of files that are merely being read. */
enum { CACHE_LIMIT = 64 << 20 };

const CpmParameters folder_drive_parameters = {.block_shift = 4, .last_block = FILE_LIMIT};

typedef struct DriveFile {
    uint8_t key[KEY_SIZE]; /* the user and the name, without attributes */
    char host_name[FOLDER_NAME_SIZE];
    size_t host_size;
    int64_t modified;
    bool exists; /* one that has gone still says how its name was spelt */
    bool lent;
    bool listed;
    bool loaded, changed, written;
    bool unix_text, made_here;
    Bytes content;
} DriveFile;

struct FolderDrive {
    const JbFolder *folder;
    void (*complain)(void *context, const char *message);
    void *context;
    Bytes files, directory;
    size_t cached;
    bool stale, any_changed, any_lost;
    bool read_unix_text; /* in this command: then the text that it writes is stored likewise */
};

/* ---- The table of files ---- */

static int file_count(const FolderDrive *drive)
{
    return (int)(drive->files.size / sizeof(DriveFile));
}

static DriveFile *file_at(const FolderDrive *drive, int number)
{
    return (DriveFile *)(void *)drive->files.data + number - 1;
}

/* NULL unless the number is that of a file. */
static DriveFile *existing_file(const FolderDrive *drive, int number)
{
    return number >= 1 && number <= file_count(drive) && file_at(drive, number)->exists ? file_at(drive, number) : NULL;
}

static void make_key(uint8_t key[KEY_SIZE], int user, const uint8_t name[CPM_NAME_SIZE])
{
    key[0] = low_byte(user);
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        key[1 + i] = name[i] & low_byte(~CPM_ATTRIBUTE);
}

static int find_key(const FolderDrive *drive, const uint8_t key[KEY_SIZE])
{
    int number = file_count(drive);
    while (number > 0 && memcmp(file_at(drive, number)->key, key, KEY_SIZE) != 0)
        number--;
    return number;
}

int folder_drive_find(const FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE])
{
    uint8_t key[KEY_SIZE];
    make_key(key, user, name);
    const int number = find_key(drive, key);
    return existing_file(drive, number) ? number : 0;
}

/* A row for a file that does not exist yet; 0 if there is no room. */
static int add_row(FolderDrive *drive, const uint8_t key[KEY_SIZE])
{
    int number = file_count(drive);
    if (number < FILE_LIMIT)
        number = bytes_extend(&drive->files, sizeof(DriveFile)) ? number + 1 : 0;
    while (existing_file(drive, number))
        number--;
    if (number) {
        *file_at(drive, number) = (DriveFile){0};
        memcpy(file_at(drive, number)->key, key, KEY_SIZE);
    }
    return number;
}

static void unload(DriveFile *file)
{
    bytes_free(&file->content);
    file->loaded = file->changed = file->written = false;
}

static void forget(DriveFile *file)
{
    unload(file);
    file->exists = file->lent = false;
}

static void forget_all(FolderDrive *drive)
{
    for (int number = file_count(drive); number > 0; number--)
        unload(file_at(drive, number));
    bytes_free(&drive->files);
    bytes_free(&drive->directory);
}

FolderDrive *folder_drive_create(const JbFolder *folder, void (*complain)(void *context, const char *message),
                                 void *context)
{
    FolderDrive *drive = malloc(sizeof *drive);
    if (drive)
        *drive = (FolderDrive){folder, complain, context, .stale = true};
    return drive;
}

void folder_drive_destroy(FolderDrive *drive)
{
    if (!drive)
        return;
    folder_drive_pause(drive);
    forget_all(drive);
    free(drive);
}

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

static bool is_entry_of(const uint8_t *entry, const DriveFile *file)
{
    return entry[CPM_ENTRY_USER] == file->key[0] && cpm_name_compare(entry + CPM_ENTRY_NAME, file->key + 1) == 0;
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
        if (is_entry_of(entry, file)) {
            memcpy(heading, entry, KEY_SIZE);
            entry[CPM_ENTRY_USER] = CPM_ENTRY_FREE;
        }
    }
}

static void set_length(FolderDrive *drive, int number, int records)
{
    const DriveFile *file = file_at(drive, number);
    int listed = -1;
    for (int index = folder_drive_entry_count(drive) - 1; index >= 0; index--)
        if (is_entry_of(folder_drive_entry(drive, index), file))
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
    make_key(key, 0, listed->name);
    memcpy(stem, listed->host_name, sizeof stem);
    char *comma = strrchr(stem, ','), *end;
    if (!comma || comma[1] < '1' || comma[1] > '9')
        return;
    *comma = '\0';
    const long user = strtol(comma + 1, &end, 10);
    if (!*end && user <= CPM_LAST_USER && cpm_name_parse(stem, false, name))
        make_key(key, (int)user, name);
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
    DriveFile *file = file_at(drive, number);
    file->listed = true;
    file->modified = listed->modified;
    if (file->changed)
        return;
    const bool is_new = !file->exists, resized = file->lent || file->host_size != listed->size;
    memcpy(file->host_name, listed->host_name, FOLDER_NAME_SIZE);
    file->host_size = listed->size;
    file->exists = true;
    if (resized || !file->written)
        unload(file);
    file->lent = false;
    if (is_new)
        add_entries(drive, number, file->key, records_in(listed->size), folder_drive_entry_count(drive));
    else if (resized)
        set_length(drive, number, records_in(listed->size));
}

static void merge_listing(FolderDrive *drive, const FolderListing *listing, IndexRow *index)
{
    const int known = file_count(drive);
    for (int number = 1; number <= known; number++) {
        file_at(drive, number)->listed = false;
        memcpy(index[number - 1].key, file_at(drive, number)->key, KEY_SIZE);
        index[number - 1].number = number;
    }
    qsort(index, (size_t)known, sizeof *index, compare_keys);
    for (int i = 0; i < listing->count; i++) {
        uint8_t key[KEY_SIZE];
        key_of_listed(&listing->files[i], key);
        const IndexRow *row = bsearch(key, index, (size_t)known, sizeof *index, compare_keys);
        int number = row ? row->number : key[0] ? find_key(drive, key) : 0;
        if (listing->files[i].size <= FOLDER_SIZE_LIMIT && (number || (number = add_row(drive, key)) != 0))
            take_listed(drive, number, &listing->files[i]);
    }
    for (int number = 1; number <= known; number++) {
        DriveFile *file = file_at(drive, number);
        uint8_t heading[KEY_SIZE];
        if (file->exists && !file->listed && !file->lent && !file->changed) {
            remove_entries(drive, file, heading);
            forget(file);
        }
    }
}

void folder_drive_refresh(FolderDrive *drive)
{
    if (!drive->stale)
        return;
    FolderListing listing;
    IndexRow *index = calloc((size_t)file_count(drive) + 1, sizeof *index);
    if (folder_list(drive->folder, &listing) && index)
        merge_listing(drive, &listing, index);
    folder_listing_free(&listing);
    free(index);
    drive->stale = false;
}

/* ---- Content ---- */

static void drop_unchanged_content(FolderDrive *drive)
{
    for (int number = file_count(drive); number > 0; number--)
        if (!file_at(drive, number)->changed && !file_at(drive, number)->lent)
            unload(file_at(drive, number));
    drive->cached = 0;
}

static bool load(FolderDrive *drive, DriveFile *file)
{
    if (file->loaded)
        return true;
    if (drive->cached > CACHE_LIMIT)
        drop_unchanged_content(drive);
    FolderFile source = {.size = file->host_size};
    Bytes raw = {0};
    memcpy(source.host_name, file->host_name, FOLDER_NAME_SIZE);
    file->loaded = !source.size || folder_read_file(drive->folder, &source, &raw);
    if (pcw_text_from_host(&(JbFile){file->host_name, raw.data, raw.size}, &file->content, &file->unix_text)) {
        bytes_free(&raw);
    } else {
        bytes_free(&file->content);
        file->content = raw;
    }
    file->made_here = false;
    drive->cached += file->content.size;
    file->loaded &= !file->content.failed;
    return file->loaded;
}

bool folder_drive_open(FolderDrive *drive, int number)
{
    DriveFile *file = existing_file(drive, number);
    if (!file || !load(drive, file))
        return false;
    set_length(drive, number, records_in(file->content.size));
    return true;
}

bool folder_drive_read(FolderDrive *drive, int number, int record, uint8_t data[CPM_RECORD_SIZE])
{
    DriveFile *file = existing_file(drive, number);
    memset(data, CPM_END_OF_TEXT, CPM_RECORD_SIZE);
    if (!file)
        return true;
    if (!load(drive, file))
        return false;
    const size_t start = (size_t)record * CPM_RECORD_SIZE;
    if (start < file->content.size)
        memcpy(data, file->content.data + start, min_size(file->content.size - start, CPM_RECORD_SIZE));
    drive->read_unix_text |= file->unix_text;
    return true;
}

static void mark_changed(FolderDrive *drive, DriveFile *file)
{
    file->changed = file->written = drive->any_changed = true;
}

bool folder_drive_write(FolderDrive *drive, int number, int record, const uint8_t data[CPM_RECORD_SIZE])
{
    DriveFile *file = existing_file(drive, number);
    if (!file || !load(drive, file))
        return false;
    Bytes *content = &file->content;
    const size_t start = (size_t)record * CPM_RECORD_SIZE, end = start + CPM_RECORD_SIZE;
    while (content->size < end && content->size % CPM_RECORD_SIZE && !content->failed)
        bytes_append_byte(content, CPM_END_OF_TEXT);
    if (content->size < end && !bytes_extend(content, end - content->size))
        return false;
    memcpy(content->data + start, data, CPM_RECORD_SIZE);
    mark_changed(drive, file);
    return true;
}

bool folder_drive_truncate(FolderDrive *drive, int number, int records)
{
    DriveFile *file = existing_file(drive, number);
    if (!file || !load(drive, file))
        return false;
    bytes_truncate(&file->content, (size_t)records * CPM_RECORD_SIZE);
    mark_changed(drive, file);
    return folder_drive_store(drive, number);
}

/* ---- Storing ---- */

bool folder_drive_store(FolderDrive *drive, int number)
{
    DriveFile *file = existing_file(drive, number);
    if (!file || !file->changed)
        return true;
    Bytes text = {0};
    JbFile stored = {file->host_name, file->content.data ? file->content.data : (const uint8_t *)"",
                     file->content.size};
    file->unix_text |= file->made_here && drive->read_unix_text;
    if (file->unix_text && pcw_text_to_unix(&stored, &text))
        stored = (JbFile){file->host_name, text.data, text.size};
    const bool done = drive->folder->write(drive->folder->user, file->host_name, stored.data, stored.size);
    bytes_free(&text);
    if (done) {
        file->host_size = stored.size;
        file->changed = file->lent = false;
    }
    return done;
}

void folder_drive_pause(FolderDrive *drive)
{
    for (int number = file_count(drive); drive->any_changed && number > 0; number--) {
        if (folder_drive_store(drive, number))
            continue;
        JbError message;
        error_set(&message, "%s could not be written to the folder", file_at(drive, number)->host_name);
        drive->complain(drive->context, message.message);
        drive->any_lost = true;
    }
    drive->any_changed = false;
    drive->stale = true;
}

bool folder_drive_end_command(FolderDrive *drive)
{
    folder_drive_pause(drive);
    for (int number = file_count(drive); number > 0; number--) {
        const DriveFile *file = file_at(drive, number);
        if (file->exists && file->written)
            set_length(drive, number, records_in(file->content.size));
    }
    drop_unchanged_content(drive);
    const bool all_stored = !drive->any_lost;
    drive->any_lost = drive->read_unix_text = false;
    return all_stored;
}

int64_t folder_drive_modified(const FolderDrive *drive, int number)
{
    const DriveFile *file = existing_file(drive, number);
    return file ? file->modified : 0;
}

/* ---- Names ---- */

static bool spell_host_name(DriveFile *file)
{
    uint8_t parsed[CPM_NAME_SIZE];
    cpm_name_text(file->key + 1, file->host_name);
    const bool good = cpm_name_parse(file->host_name, false, parsed) && cpm_name_compare(parsed, file->key + 1) == 0;
    char *letter = file->host_name;
    for (; *letter; letter++)
        *letter = (char)ascii_lower(*letter);
    if (file->key[0])
        snprintf(letter, FOLDER_NAME_SIZE - CPM_NAME_TEXT_SIZE, ",%d", file->key[0]);
    if (!good)
        file->host_name[0] = '\0';
    return good;
}

/* The row for a new name, or 0. It never stands for a host file that is there, though the guest may not see that. */
static int claim_name(FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE])
{
    uint8_t key[KEY_SIZE], nothing;
    make_key(key, user, name);
    int number = find_key(drive, key);
    if (!number && (number = add_row(drive, key)) == 0)
        return 0;
    DriveFile *file = file_at(drive, number);
    if (file->exists || (!file->host_name[0] && !spell_host_name(file)))
        return 0;
    return drive->folder->read(drive->folder->user, file->host_name, 0, &nothing, 0) < 0 ? number : 0;
}

bool folder_drive_make(FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE])
{
    const int number = claim_name(drive, user, name);
    if (!number)
        return false;
    DriveFile *file = file_at(drive, number);
    file->exists = file->loaded = file->made_here = true;
    mark_changed(drive, file);
    if (!folder_drive_store(drive, number))
        forget(file);
    return file->exists;
}

void folder_drive_lend(FolderDrive *drive, const uint8_t name[CPM_NAME_SIZE], const uint8_t *data, size_t size)
{
    folder_drive_refresh(drive);
    const int number = claim_name(drive, 0, name);
    if (!number)
        return;
    DriveFile *file = file_at(drive, number);
    file->exists = file->loaded = file->lent = true;
    bytes_append(&file->content, data, size);
    set_length(drive, number, records_in(file->content.size));
}

bool folder_drive_remove(FolderDrive *drive, int number)
{
    DriveFile *file = existing_file(drive, number);
    if (file && !file->lent && !drive->folder->remove(drive->folder->user, file->host_name))
        return false;
    if (file)
        forget(file);
    return true;
}

/* The two rows exchange names, so that an open file keeps its number and the old name its spelling. */
bool folder_drive_rename(FolderDrive *drive, int number, const uint8_t name[CPM_NAME_SIZE])
{
    const int spare = existing_file(drive, number) ? claim_name(drive, file_at(drive, number)->key[0], name) : 0;
    if (!spare)
        return false;
    DriveFile *file = file_at(drive, number), *other = file_at(drive, spare);
    if (!file->lent && !drive->folder->rename(drive->folder->user, file->host_name, other->host_name))
        return false;
    const DriveFile old = *file;
    memcpy(file->key, other->key, KEY_SIZE);
    memcpy(file->host_name, other->host_name, FOLDER_NAME_SIZE);
    memcpy(other->key, old.key, KEY_SIZE);
    memcpy(other->host_name, old.host_name, FOLDER_NAME_SIZE);
    return true;
}

/* ---- Saved states ---- */

/* No host name is taken from a state: the folder is listed again. */
static void archive_file(DriveFile *file, Archive *archive)
{
    uint32_t size = (uint32_t)file->host_size;
    archive_block(archive, file->key, KEY_SIZE);
    archive_bool(archive, &file->exists);
    archive_bool(archive, &file->lent);
    archive_u32(archive, &size);
    if (file->lent)
        archive_bytes(archive, &file->content);
    if (archive->loading) {
        file->host_size = min_size(size, FOLDER_SIZE_LIMIT);
        file->loaded = file->lent;
        spell_host_name(file);
    }
}

void folder_drive_archive(FolderDrive *drive, Archive *archive)
{
    const bool stale = drive->stale;
    folder_drive_pause(drive);
    drive->stale = stale || archive->loading;
    if (archive->loading)
        forget_all(drive);
    int count = file_count(drive);
    archive_bytes(archive, &drive->directory);
    archive_range(archive, &count, 0, FILE_LIMIT);
    archive_require(archive, drive->directory.size % CPM_ENTRY_SIZE == 0);
    for (int number = 1; number <= count && !archive->failed; number++)
        if (!archive->loading || archive_require(archive, bytes_extend(&drive->files, sizeof(DriveFile)) != NULL))
            archive_file(file_at(drive, number), archive);
    archive_bool(archive, &drive->read_unix_text);
}
