/* The operations on names: searching, deleting, renaming, attributes, sizes and truncation. */
#include "os/pcw/files/directory.h"

#include "base/text.h"

#include <string.h>

enum { COST_FUNCTION = MICROSECONDS(400), WILDCARD = '?', EVERY_USER = 0xFF, DRIVE_BITS = 0x1F };

/* ---- Calls ---- */

/* BASIC passes names as they were typed, and a folder cannot hold names that differ only in case. */
static void capitalise(uint8_t *name)
{
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        name[i] = low_byte(ascii_upper(name[i] & ~CPM_ATTRIBUTE) | (name[i] & CPM_ATTRIBUTE));
}

int pcw_file_call(Guest *guest, FileOperation operation, FileRequest *request)
{
    FileCall call;
    const int named = request->fcb[FCB_DRIVE] == WILDCARD ? 0 : request->fcb[FCB_DRIVE] & DRIVE_BITS;
    call.guest = guest;
    call.request = request;
    call.fcb = request->fcb;
    request->drive = named ? named - 1 : pcw_scb(guest)[SCB_DRIVE];
    request->cost = COST_FUNCTION;
    pcw_services(guest)->end_polling(guest);
    if (!volume_select(&call.volume, guest, request->drive))
        return FILE_INVALID_DRIVE;
    if (call.volume.folder)
        capitalise(call.fcb + CPM_ENTRY_NAME);
    if (call.volume.folder && operation == pcw_file_rename)
        capitalise(call.fcb + FCB_SECOND_NAME);
    const int result = call.volume.fault == DD_OK ? operation(&call) : FILE_DISC_FAULT;
    request->cost += call.volume.record_cost;
    if (call.volume.fault != DD_OK)
        return call.volume.fault == DD_WRITE_PROTECTED ? FILE_READ_ONLY_DISC : FILE_DISC_FAULT;
    return result;
}

const char *pcw_file_error_text(int result)
{
    switch (result) {
    case FILE_READ_ONLY_DISC: return "Read/Only Disk";
    case FILE_READ_ONLY: return "Read/Only File";
    case FILE_INVALID_DRIVE: return "Invalid Drive";
    case FILE_WRONG_PASSWORD: return "Password Error";
    case FILE_EXISTS: return "File Exists";
    case FILE_WILDCARD: return "? in Filename";
    default: return "Disk I/O";
    }
}

/* ---- Entries ---- */

bool directory_find(FileCall *call, int user, const uint8_t *name, int extent, Entry *entry)
{
    Volume *volume = &call->volume;
    for (const int count = volume_entry_count(volume); ++entry->index < count;) {
        const uint8_t *bytes = volume_entry(volume, entry->index);
        if (bytes[CPM_ENTRY_USER] == user && cpm_name_matches(name, bytes + CPM_ENTRY_NAME) &&
            (extent == ANY_EXTENT || cpm_entry_spans(&volume->parameters, bytes, extent * CPM_EXTENT_RECORDS))) {
            memcpy(entry->bytes, bytes, CPM_ENTRY_SIZE);
            return true;
        }
    }
    return false;
}

bool directory_find_named(FileCall *call, Entry *entry)
{
    return directory_find(call, call->request->user, call->fcb + CPM_ENTRY_NAME, ANY_EXTENT, entry);
}

void directory_store(FileCall *call, const Entry *entry)
{
    volume_set_entry(&call->volume, entry->index, entry->bytes);
    call->request->cost += call->volume.record_cost;
}

bool directory_add(FileCall *call, Entry *entry)
{
    entry->index = volume_find_free_entry(&call->volume);
    if (entry->index == NO_ENTRY)
        return false;
    directory_store(call, entry);
    security_clear_stamps(call, entry->index);
    return true;
}

static void free_entry(FileCall *call, Entry *entry)
{
    entry->bytes[CPM_ENTRY_USER] = CPM_ENTRY_FREE;
    directory_store(call, entry);
}

int directory_owner(const FileCall *call)
{
    return fcb_flag(call->fcb, FCB_BORROWED_FROM_USER_0) ? 0 : call->request->user;
}

int directory_folder_file(const FileCall *call, int user)
{
    return folder_drive_find(call->volume.folder, user, call->fcb + CPM_ENTRY_NAME);
}

static void refresh_folder(FileCall *call)
{
    if (call->volume.folder)
        folder_drive_refresh(call->volume.folder);
}

void directory_consult_folder(FileCall *call, int user)
{
    refresh_folder(call);
    const int file = call->volume.folder ? directory_folder_file(call, user) : 0;
    if (file && !folder_drive_open(call->volume.folder, file))
        call->volume.fault = DD_DATA_ERROR;
}

/* ---- Searching ---- */

static bool matches_search(const FileCall *call, const uint8_t *entry)
{
    const FileSystem *files = pcw_file_system(call->guest);
    const uint8_t *pattern = files->search_pattern;
    if (files->search_user == EVERY_USER)
        return true;
    if (entry[CPM_ENTRY_USER] != files->search_user ||
        !cpm_name_matches(pattern + CPM_ENTRY_NAME, entry + CPM_ENTRY_NAME))
        return false;
    if (pattern[CPM_ENTRY_EXTENT] != WILDCARD)
        return cpm_entry_spans(&call->volume.parameters, entry, cpm_entry_extent(pattern) * CPM_EXTENT_RECORDS);
    return pattern[CPM_ENTRY_MODULE] == WILDCARD || pattern[CPM_ENTRY_MODULE] == entry[CPM_ENTRY_MODULE];
}

int pcw_file_search_next(FileCall *call)
{
    FileSystem *files = pcw_file_system(call->guest);
    const uint32_t count = files->searching ? (uint32_t)volume_entry_count(&call->volume) : 0;
    uint32_t index = load_le32(files->search_next);
    while (index < count && !matches_search(call, volume_entry(&call->volume, (int)index)))
        index++;
    if (call->volume.fault != DD_OK)
        return FILE_DISC_FAULT;
    store_le32(files->search_next, index + (index < count));
    if (index >= count)
        return FILE_NOT_FOUND;
    const int place = (int)index % CPM_ENTRIES_PER_RECORD;
    for (int i = 0; i < CPM_ENTRIES_PER_RECORD; i++)
        poke_block(call->guest, call->request->dma + i * CPM_ENTRY_SIZE,
                   volume_entry(&call->volume, (int)index - place + i), CPM_ENTRY_SIZE);
    return place;
}

int pcw_file_search_first(FileCall *call)
{
    FileSystem *files = pcw_file_system(call->guest);
    const bool everything = call->fcb[FCB_DRIVE] == WILDCARD;
    if (!everything && call->fcb[CPM_ENTRY_EXTENT] != WILDCARD)
        call->fcb[CPM_ENTRY_MODULE] = 0;
    directory_consult_folder(call, call->request->user);
    files->searching = true;
    files->search_drive = low_byte(call->volume.drive);
    files->search_user = low_byte(everything ? EVERY_USER : call->request->user);
    memcpy(files->search_pattern, call->fcb, sizeof files->search_pattern);
    store_le32(files->search_next, 0);
    return pcw_file_search_next(call);
}

int pcw_file_search_drive(const Guest *guest)
{
    return pcw_file_system(guest)->search_drive % DRIVE_LETTERS;
}

/* ---- Changing names ---- */

/* Whether the files that the FCB names may be changed. */
static int check_changeable(FileCall *call, bool even_if_read_only)
{
    int result = FILE_NOT_FOUND;
    if (volume_is_read_only(&call->volume))
        return FILE_READ_ONLY_DISC;
    refresh_folder(call);
    for (Entry entry = ENTRY_SEARCH; directory_find_named(call, &entry); result = FILE_DONE) {
        if (fcb_flag(entry.bytes, FCB_READ_ONLY) && !even_if_read_only)
            return FILE_READ_ONLY;
        if (security_locks(call, call->request->user, entry.bytes + CPM_ENTRY_NAME))
            return FILE_WRONG_PASSWORD;
    }
    return result;
}

static bool find_password_entry(FileCall *call, Entry *entry)
{
    return directory_find(call, CPM_ENTRY_PASSWORD + call->request->user, call->fcb + CPM_ENTRY_NAME, ANY_EXTENT,
                          entry);
}

static void remove_from_folder(FileCall *call, const Entry *entry)
{
    FolderDrive *folder = call->volume.folder;
    if (folder)
        folder_drive_remove(folder, folder_drive_find(folder, call->request->user, entry->bytes + CPM_ENTRY_NAME));
}

int pcw_file_delete(FileCall *call)
{
    const bool only_passwords = fcb_flag(call->fcb, FCB_F5);
    fcb_set_flag(call->fcb, FCB_F5, false);
    const int result = check_changeable(call, only_passwords);
    if (result != FILE_DONE)
        return result;
    for (Entry entry = ENTRY_SEARCH; !only_passwords && directory_find_named(call, &entry);) {
        remove_from_folder(call, &entry);
        free_entry(call, &entry);
    }
    for (Entry entry = ENTRY_SEARCH; find_password_entry(call, &entry);)
        free_entry(call, &entry);
    return FILE_DONE;
}

static void give_second_name(FileCall *call, Entry *entry)
{
    for (int i = 0; i < CPM_NAME_SIZE; i++) {
        uint8_t *letter = &entry->bytes[CPM_ENTRY_NAME + i];
        *letter = low_byte((*letter & CPM_ATTRIBUTE) | (call->fcb[FCB_SECOND_NAME + i] & ~CPM_ATTRIBUTE));
    }
    directory_store(call, entry);
}

int pcw_file_rename(FileCall *call)
{
    const uint8_t *new_name = call->fcb + FCB_SECOND_NAME;
    const int user = call->request->user;
    Entry entry = ENTRY_SEARCH;
    if (cpm_name_has_wildcard(call->fcb + CPM_ENTRY_NAME) || cpm_name_has_wildcard(new_name))
        return FILE_WILDCARD;
    const int result = check_changeable(call, false);
    if (result != FILE_DONE && result != FILE_NOT_FOUND)
        return result;
    if (directory_find(call, user, new_name, ANY_EXTENT, &entry))
        return FILE_EXISTS;
    if (result == FILE_NOT_FOUND ||
        (call->volume.folder && !folder_drive_rename(call->volume.folder, directory_folder_file(call, user), new_name)))
        return FILE_NOT_FOUND;
    for (entry = ENTRY_SEARCH; directory_find_named(call, &entry);)
        give_second_name(call, &entry);
    for (entry = ENTRY_SEARCH; find_password_entry(call, &entry);)
        give_second_name(call, &entry);
    return FILE_DONE;
}

int pcw_file_set_attributes(FileCall *call)
{
    const bool sets_byte_count = fcb_flag(call->fcb, FCB_F6);
    for (int byte = FCB_F5; byte <= FCB_BORROWED_FROM_USER_0; byte++)
        fcb_set_flag(call->fcb, byte, false);
    if (cpm_name_has_wildcard(call->fcb + CPM_ENTRY_NAME))
        return FILE_WILDCARD;
    const int result = check_changeable(call, true);
    for (Entry entry = ENTRY_SEARCH; result == FILE_DONE && directory_find_named(call, &entry);) {
        memcpy(entry.bytes + CPM_ENTRY_NAME, call->fcb + CPM_ENTRY_NAME, CPM_NAME_SIZE);
        if (sets_byte_count)
            entry.bytes[CPM_ENTRY_LAST_BYTES] = call->fcb[FCB_RECORD];
        directory_store(call, &entry);
    }
    return result;
}

/* ---- Lengths ---- */

/* -1 if there is no such file. */
static int file_length(FileCall *call, int user)
{
    int records = -1;
    directory_consult_folder(call, user);
    for (Entry entry = ENTRY_SEARCH; directory_find(call, user, call->fcb + CPM_ENTRY_NAME, ANY_EXTENT, &entry);)
        records = max_int(records, cpm_entry_end(entry.bytes));
    return records;
}

int pcw_file_size(FileCall *call)
{
    const int records = file_length(call, directory_owner(call));
    fcb_set_random_record(call->fcb, max_int(records, 0));
    return records < 0 ? FILE_NOT_FOUND : FILE_DONE;
}

static void end_entry_at(const CpmParameters *parameters, Entry *entry, int last_record)
{
    for (int slot = cpm_slot_of_record(parameters, last_record) + 1; slot < cpm_blocks_per_entry(parameters); slot++)
        cpm_entry_set_block(parameters, entry->bytes, slot, 0);
    cpm_entry_set_end(entry->bytes, last_record + 1);
    fcb_set_flag(entry->bytes, FCB_ARCHIVED, false);
}

int pcw_file_truncate(FileCall *call)
{
    const int last = fcb_random_record(call->fcb), user = call->request->user;
    FolderDrive *folder = call->volume.folder;
    Entry final = ENTRY_SEARCH;
    if (cpm_name_has_wildcard(call->fcb + CPM_ENTRY_NAME))
        return FILE_WILDCARD;
    const int result = check_changeable(call, false);
    if (result != FILE_DONE)
        return result;
    if (last >= file_length(call, user) ||
        !directory_find(call, user, call->fcb + CPM_ENTRY_NAME, last / CPM_EXTENT_RECORDS, &final) ||
        last >= cpm_entry_end(final.bytes))
        return FILE_NOT_FOUND;
    for (Entry entry = ENTRY_SEARCH; directory_find_named(call, &entry);)
        if (cpm_entry_extent(entry.bytes) > cpm_entry_extent(final.bytes))
            free_entry(call, &entry);
    end_entry_at(&call->volume.parameters, &final, last);
    directory_store(call, &final);
    security_stamp(call, STAMP_UPDATED);
    return folder && !folder_drive_truncate(folder, directory_folder_file(call, user), last + 1) ? FILE_DISC_FAULT
                                                                                                 : FILE_DONE;
}
