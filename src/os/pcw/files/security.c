/* Directory labels, and the passwords and time stamps that a label switches on. The host's folder can hold none of
 * them, but tells when its files were changed. */
#include "os/pcw/files/directory.h"

#include <string.h>

/* In a label or a password's entry. */
enum { ENTRY_FLAGS = CPM_ENTRY_EXTENT, ENTRY_KEY = CPM_ENTRY_LAST_BYTES, ENTRY_SECRET = 16, ENTRY_LABEL_STAMPS = 24 };

enum {
    LABEL_EXISTS = 0x01,
    LABEL_STAMPS_CREATION = 0x10,
    LABEL_STAMPS_UPDATE = 0x20,
    LABEL_STAMPS_ACCESS = 0x40,
    LABEL_STAMPS = 0x70,
    LABEL_PASSWORDS = 0x80,
    NEW_PASSWORD = 0x01, /* in an FCB's flags */
};

/* Within an entry's stamps. A stamp is as the SCB's date and time. */
enum { STAMP_SIZE = 4, STAMP_FIRST = 0, STAMP_UPDATE = 4, STAMP_GUARDS = 8 };

/* ---- Labels ---- */

static bool find_label(FileCall *call, Entry *label)
{
    *label = ENTRY_SEARCH;
    return !call->volume.folder && directory_find(call, CPM_ENTRY_LABEL, CPM_ANY_NAME, ANY_EXTENT, label);
}

int pcw_file_label_flags(FileCall *call)
{
    Entry label;
    return find_label(call, &label) ? label.bytes[ENTRY_FLAGS] : 0;
}

/* ---- Stamps ---- */

/* Gives the part of `stamps` that is an entry's, or NULL if the directory has no room for stamps. */
static uint8_t *find_stamps(FileCall *call, int index, Entry *stamps)
{
    stamps->index = index | (CPM_ENTRIES_PER_RECORD - 1);
    memcpy(stamps->bytes, volume_entry(&call->volume, stamps->index), CPM_ENTRY_SIZE);
    if (stamps->index == index || stamps->bytes[CPM_ENTRY_USER] != CPM_ENTRY_STAMPS)
        return NULL;
    return stamps->bytes + cpm_stamps_offset(index);
}

static bool find_first_entry(FileCall *call, Entry *entry)
{
    *entry = ENTRY_SEARCH;
    return directory_find(call, directory_owner(call), call->fcb + CPM_ENTRY_NAME, 0, entry);
}

static uint8_t *find_file_stamps(FileCall *call, Entry *stamps)
{
    Entry first;
    return find_first_entry(call, &first) ? find_stamps(call, first.index, stamps) : NULL;
}

static void stamp_now(const FileCall *call, uint8_t *stamp)
{
    memcpy(stamp, pcw_scb(call->guest) + SCB_DATE, STAMP_SIZE);
}

void security_clear_stamps(FileCall *call, int index)
{
    Entry stamps;
    uint8_t *field = find_stamps(call, index, &stamps);
    if (field) {
        memset(field, 0, CPM_STAMPS_SIZE);
        directory_store(call, &stamps);
    }
}

void security_stamp(FileCall *call, StampEvent event)
{
    static const uint8_t wanted_by[] = {
        [STAMP_MADE] = LABEL_STAMPS, [STAMP_OPENED] = LABEL_STAMPS_ACCESS, [STAMP_UPDATED] = LABEL_STAMPS_UPDATE};
    Entry stamps;
    const int due = pcw_file_label_flags(call) & wanted_by[event];
    uint8_t *field = due ? find_file_stamps(call, &stamps) : NULL;
    if (!field)
        return;
    if (due & (LABEL_STAMPS_CREATION | LABEL_STAMPS_ACCESS))
        stamp_now(call, field + STAMP_FIRST);
    if (due & LABEL_STAMPS_UPDATE)
        stamp_now(call, field + STAMP_UPDATE);
    directory_store(call, &stamps);
}

static uint8_t to_bcd(int64_t number)
{
    return (uint8_t)(number / 10 << 4 | number % 10);
}

/* CP/M's day 1 is 1 January 1978. */
static void stamp_host_time(int64_t seconds, uint8_t *stamp)
{
    enum { DAYS_BEFORE_CPM = 2921, MINUTES_PER_DAY = 24 * 60 };
    const int64_t minutes = seconds / 60, day = minutes / MINUTES_PER_DAY - DAYS_BEFORE_CPM;
    if (day < 1 || day > UINT16_MAX)
        return;
    store_le16(stamp, (int)day);
    stamp[2] = to_bcd(minutes % MINUTES_PER_DAY / 60);
    stamp[3] = to_bcd(minutes % 60);
}

/* ---- Passwords. They are stored backwards, each letter mixed with the sum of them all. ---- */

static void encode_password(const uint8_t password[PASSWORD_SIZE], uint8_t entry[CPM_ENTRY_SIZE])
{
    int sum = 0;
    bool blank = true;
    for (int i = 0; i < PASSWORD_SIZE; i++) {
        sum += password[i];
        blank &= password[i] == ' ' || password[i] == 0;
    }
    entry[ENTRY_KEY] = blank ? 0 : low_byte(sum);
    for (int i = 0; i < PASSWORD_SIZE; i++)
        entry[ENTRY_SECRET + i] = blank ? 0 : password[PASSWORD_SIZE - 1 - i] ^ entry[ENTRY_KEY];
}

static bool has_password(const uint8_t entry[CPM_ENTRY_SIZE])
{
    for (int i = 0; i < PASSWORD_SIZE; i++) {
        const int letter = entry[ENTRY_SECRET + i] ^ entry[ENTRY_KEY];
        if (letter != ' ' && letter != 0)
            return true;
    }
    return false;
}

static bool is_password(const uint8_t entry[CPM_ENTRY_SIZE], const uint8_t password[PASSWORD_SIZE])
{
    for (int i = 0; i < PASSWORD_SIZE; i++)
        if ((entry[ENTRY_SECRET + i] ^ entry[ENTRY_KEY]) != password[PASSWORD_SIZE - 1 - i])
            return false;
    return true;
}

static bool is_unlocked(const FileCall *call, const Entry *entry)
{
    uint8_t given[PASSWORD_SIZE];
    peek_block(call->guest, call->request->dma, given, PASSWORD_SIZE);
    return !has_password(entry->bytes) || is_password(entry->bytes, given) ||
           is_password(entry->bytes, pcw_file_system(call->guest)->default_password);
}

static void take_password(const FileCall *call, int offset, Entry *entry)
{
    uint8_t password[PASSWORD_SIZE];
    peek_block(call->guest, call->request->dma + offset, password, PASSWORD_SIZE);
    encode_password(password, entry->bytes);
}

static bool find_password(FileCall *call, int user, const uint8_t *name, Entry *entry)
{
    *entry = ENTRY_SEARCH;
    return !call->volume.folder && directory_find(call, CPM_ENTRY_PASSWORD + user, name, ANY_EXTENT, entry);
}

int security_locks(FileCall *call, int user, const uint8_t *name)
{
    Entry entry;
    if (!find_password(call, user, name, &entry) || !(pcw_file_label_flags(call) & LABEL_PASSWORDS) ||
        is_unlocked(call, &entry))
        return 0;
    return entry.bytes[ENTRY_FLAGS] & GUARD_ALL;
}

static Entry new_entry(const FileCall *call, int kind)
{
    Entry entry = {NO_ENTRY, {low_byte(kind)}};
    cpm_name_copy(entry.bytes + CPM_ENTRY_NAME, call->fcb + CPM_ENTRY_NAME);
    return entry;
}

static bool store_or_add(FileCall *call, Entry *entry)
{
    if (entry->index == NO_ENTRY)
        return directory_add(call, entry);
    directory_store(call, entry);
    return true;
}

static bool store_password(FileCall *call, Entry *entry, int flags)
{
    Entry stamps;
    const int guards = flags & GUARD_ALL ? flags & GUARD_ALL : GUARD_READ;
    entry->bytes[ENTRY_FLAGS] = low_byte(has_password(entry->bytes) ? guards : 0);
    if (!store_or_add(call, entry))
        return false;
    uint8_t *field = find_file_stamps(call, &stamps);
    if (field) {
        field[STAMP_GUARDS] = entry->bytes[ENTRY_FLAGS];
        directory_store(call, &stamps);
    }
    return true;
}

void security_guard_new_file(FileCall *call)
{
    Entry entry;
    const int user = call->request->user;
    if (!(pcw_file_label_flags(call) & LABEL_PASSWORDS))
        return;
    if (!find_password(call, user, call->fcb + CPM_ENTRY_NAME, &entry))
        entry = new_entry(call, CPM_ENTRY_PASSWORD + user);
    take_password(call, 0, &entry);
    store_password(call, &entry, peek(call->guest, call->request->dma + PASSWORD_SIZE));
}

/* ---- Operations ---- */

int pcw_file_set_password(FileCall *call)
{
    Entry entry;
    const int user = call->request->user, flags = call->fcb[ENTRY_FLAGS];
    if (cpm_name_has_wildcard(call->fcb + CPM_ENTRY_NAME))
        return FILE_WILDCARD;
    if (volume_is_read_only(&call->volume))
        return FILE_READ_ONLY_DISC;
    if (!(pcw_file_label_flags(call) & LABEL_PASSWORDS) || !find_first_entry(call, &entry))
        return FILE_NOT_FOUND;
    if (!find_password(call, user, call->fcb + CPM_ENTRY_NAME, &entry))
        entry = new_entry(call, CPM_ENTRY_PASSWORD + user);
    if (!is_unlocked(call, &entry))
        return FILE_WRONG_PASSWORD;
    if (flags & NEW_PASSWORD)
        take_password(call, PASSWORD_SIZE, &entry);
    return store_password(call, &entry, flags) ? FILE_DONE : FILE_NOT_FOUND;
}

int pcw_file_set_label(FileCall *call)
{
    Entry label, stamps;
    const int flags = call->fcb[ENTRY_FLAGS];
    if (volume_is_read_only(&call->volume))
        return FILE_READ_ONLY_DISC;
    if (call->volume.folder || (flags & LABEL_STAMPS && !find_stamps(call, 0, &stamps)))
        return FILE_NOT_FOUND;
    const Entry fresh = new_entry(call, CPM_ENTRY_LABEL);
    if (!find_label(call, &label)) {
        label = fresh;
        stamp_now(call, label.bytes + ENTRY_LABEL_STAMPS + STAMP_FIRST);
    }
    if (!is_unlocked(call, &label))
        return FILE_WRONG_PASSWORD;
    memcpy(label.bytes + CPM_ENTRY_NAME, fresh.bytes + CPM_ENTRY_NAME, CPM_NAME_SIZE);
    label.bytes[ENTRY_FLAGS] = low_byte(flags | LABEL_EXISTS);
    stamp_now(call, label.bytes + ENTRY_LABEL_STAMPS + STAMP_UPDATE);
    if (flags & NEW_PASSWORD)
        take_password(call, PASSWORD_SIZE, &label);
    if (!store_or_add(call, &label))
        return FILE_NOT_FOUND;
    uint8_t *field = find_stamps(call, label.index, &stamps);
    if (field) {
        memcpy(field, label.bytes + ENTRY_LABEL_STAMPS, 2 * STAMP_SIZE);
        directory_store(call, &stamps);
    }
    return FILE_DONE;
}

int pcw_file_read_stamps(FileCall *call)
{
    Entry entry, stamps;
    FolderDrive *folder = call->volume.folder;
    if (cpm_name_has_wildcard(call->fcb + CPM_ENTRY_NAME))
        return FILE_WILDCARD;
    if (folder)
        folder_drive_refresh(folder);
    if (!find_first_entry(call, &entry))
        return FILE_NOT_FOUND;
    const uint8_t *field = find_stamps(call, entry.index, &stamps);
    memset(call->fcb + FCB_STAMPS, 0, 2 * STAMP_SIZE);
    if (field)
        memcpy(call->fcb + FCB_STAMPS, field, 2 * STAMP_SIZE);
    if (folder)
        stamp_host_time(folder_drive_modified(folder, directory_folder_file(call, directory_owner(call))),
                        call->fcb + FCB_STAMPS + STAMP_UPDATE);
    const bool guarded = find_password(call, directory_owner(call), call->fcb + CPM_ENTRY_NAME, &entry);
    call->fcb[ENTRY_FLAGS] = guarded ? entry.bytes[ENTRY_FLAGS] & GUARD_ALL : 0;
    return FILE_DONE;
}
