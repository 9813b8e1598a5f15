/* The operations on open files. As in CP/M, the FCB holds all that is known of one: the extent that it is at, and that
 * extent's blocks. */
#include "os/pcw/files/directory.h"

#include <string.h>

enum { LAST_RECORD = 0x3FFFF, LAST_EXTENT = LAST_RECORD / CPM_EXTENT_RECORDS, ASK_FOR_BYTE_COUNT = 0xFF };

/* In the module byte, beside FCB_UNCHANGED: the file has been written to since it was opened. */
enum { MODULE_WRITTEN = 0x40 };

static const uint8_t *name_of(const FileCall *call)
{
    return call->fcb + CPM_ENTRY_NAME;
}

/* ---- Extents ---- */

static bool find_extent(FileCall *call, int extent, Entry *entry)
{
    *entry = ENTRY_SEARCH;
    return directory_find(call, directory_owner(call), name_of(call), extent, entry);
}

/* An entry may span several extents, of which all but its last are full. */
static int records_in_extent(const Entry *entry, int extent)
{
    return clamp_int(cpm_entry_end(entry->bytes) - extent * CPM_EXTENT_RECORDS, 0, CPM_EXTENT_RECORDS);
}

/* A full extent that is not its entry's last shows that one's count of records, plus 128. */
static void enter_extent(FileCall *call, const Entry *entry, int extent)
{
    const int written = call->fcb[CPM_ENTRY_MODULE] & MODULE_WRITTEN;
    const int last_count = extent < cpm_entry_extent(entry->bytes) ? entry->bytes[CPM_ENTRY_RECORDS] : 0;
    cpm_entry_set_extent(call->fcb, extent);
    call->fcb[CPM_ENTRY_MODULE] |= low_byte(written);
    fcb_set_flag(call->fcb, FCB_UNCHANGED, true);
    call->fcb[CPM_ENTRY_RECORDS] = low_byte(records_in_extent(entry, extent) | last_count);
    memcpy(call->fcb + CPM_ENTRY_BLOCKS, entry->bytes + CPM_ENTRY_BLOCKS, CPM_ENTRY_SIZE - CPM_ENTRY_BLOCKS);
}

static bool add_extent(FileCall *call, int extent, Entry *entry)
{
    *entry = (Entry){.bytes = {low_byte(call->request->user)}};
    memcpy(entry->bytes + CPM_ENTRY_NAME, name_of(call), CPM_NAME_SIZE);
    for (int byte = FCB_F5; byte <= FCB_BORROWED_FROM_USER_0; byte++)
        fcb_set_flag(entry->bytes, byte, false);
    fcb_set_flag(entry->bytes, FCB_ARCHIVED, false);
    cpm_entry_set_extent(entry->bytes, extent);
    return directory_add(call, entry);
}

/* Each side gains the blocks that only the other has, as when two FCBs write to one file. */
static bool merge_blocks(FileCall *call, Entry *entry)
{
    const CpmParameters *parameters = &call->volume.parameters;
    for (int slot = 0; slot < cpm_blocks_per_entry(parameters); slot++) {
        const int ours = cpm_entry_block(parameters, call->fcb, slot);
        const int theirs = cpm_entry_block(parameters, entry->bytes, slot);
        if (ours && theirs && ours != theirs)
            return false;
        cpm_entry_set_block(parameters, call->fcb, slot, ours | theirs);
        cpm_entry_set_block(parameters, entry->bytes, slot, ours | theirs);
    }
    return true;
}

static void clear_archived(FileCall *call)
{
    for (Entry entry = ENTRY_SEARCH; directory_find_named(call, &entry);) {
        if (fcb_flag(entry.bytes, FCB_ARCHIVED)) {
            fcb_set_flag(entry.bytes, FCB_ARCHIVED, false);
            directory_store(call, &entry);
        }
    }
}

static bool disc_was_swapped(const FileCall *call)
{
    return call->volume.swaps != 0 && call->fcb[FCB_DISC_SWAPS] != call->volume.swaps;
}

/* Records the FCB's extent in the directory, if it has changed. */
static bool leave_extent(FileCall *call)
{
    const CpmParameters *parameters = &call->volume.parameters;
    Entry entry;
    if (fcb_flag(call->fcb, FCB_UNCHANGED) || fcb_flag(call->fcb, FCB_BORROWED_FROM_USER_0) ||
        volume_is_read_only(&call->volume))
        return true;
    if (disc_was_swapped(call) || !find_extent(call, cpm_entry_extent(call->fcb), &entry) ||
        !merge_blocks(call, &entry))
        return false;
    if (cpm_entry_end(call->fcb) > cpm_entry_end(entry.bytes))
        cpm_entry_set_end(entry.bytes, cpm_entry_end(call->fcb));
    else if (cpm_entry_extent(call->fcb) == cpm_entry_extent(entry.bytes))
        call->fcb[CPM_ENTRY_RECORDS] = entry.bytes[CPM_ENTRY_RECORDS];
    directory_store(call, &entry);
    clear_archived(call);
    if (call->volume.fault != DD_OK)
        return false;
    for (int slot = 0; slot < cpm_blocks_per_entry(parameters); slot++)
        volume_keep_promise(&call->volume, cpm_entry_block(parameters, entry.bytes, slot));
    fcb_set_flag(call->fcb, FCB_UNCHANGED, true);
    return true;
}

/* On failure the FCB stays at its extent. */
static int move_to_extent(FileCall *call, int extent, bool writing)
{
    Entry entry;
    if (!leave_extent(call))
        return FILE_CANNOT_CLOSE;
    if (!find_extent(call, extent, &entry)) {
        if (!writing)
            return FILE_NO_EXTENT;
        if (!add_extent(call, extent, &entry))
            return FILE_DIRECTORY_FULL;
    }
    if (call->volume.fault != DD_OK)
        return FILE_DISC_FAULT;
    if (!writing && extent > cpm_entry_extent(entry.bytes))
        return FILE_END;
    enter_extent(call, &entry, extent);
    return FILE_DONE;
}

/* ---- Opening and closing ---- */

static void begin_use(FileCall *call)
{
    for (int byte = FCB_F5; byte <= FCB_BORROWED_FROM_USER_0; byte++)
        fcb_set_flag(call->fcb, byte, false);
    call->fcb[CPM_ENTRY_MODULE] = 0;
    call->fcb[FCB_DISC_SWAPS] = call->volume.swaps;
}

/* Every user may read user 0's system files. */
static bool find_file_to_open(FileCall *call, int extent, Entry *entry)
{
    directory_consult_folder(call, call->request->user);
    if (find_extent(call, extent, entry))
        return true;
    if (call->request->user == 0)
        return false;
    directory_consult_folder(call, 0);
    fcb_set_flag(call->fcb, FCB_BORROWED_FROM_USER_0, true);
    const bool borrowed = find_extent(call, extent, entry) && fcb_flag(entry->bytes, FCB_SYSTEM);
    fcb_set_flag(call->fcb, FCB_BORROWED_FROM_USER_0, borrowed);
    return borrowed;
}

int pcw_file_open(FileCall *call)
{
    Entry entry;
    if (cpm_name_has_wildcard(name_of(call)))
        return FILE_WILDCARD;
    begin_use(call);
    const int extent = cpm_entry_extent(call->fcb);
    if (!find_file_to_open(call, extent, &entry))
        return FILE_NOT_FOUND;
    const int locks = security_locks(call, directory_owner(call), name_of(call));
    if (locks & GUARD_READ)
        return FILE_WRONG_PASSWORD;
    const bool borrowed = fcb_flag(call->fcb, FCB_BORROWED_FROM_USER_0);
    memcpy(call->fcb + CPM_ENTRY_NAME, entry.bytes + CPM_ENTRY_NAME, CPM_NAME_SIZE);
    fcb_set_flag(call->fcb, FCB_BORROWED_FROM_USER_0, borrowed);
    fcb_set_flag(call->fcb, FCB_WRITE_FORBIDDEN, locks & GUARD_WRITE);
    enter_extent(call, &entry, extent);
    if (call->fcb[FCB_RECORD] == ASK_FOR_BYTE_COUNT)
        call->fcb[FCB_RECORD] = entry.bytes[CPM_ENTRY_LAST_BYTES];
    if (extent == 0 && !volume_is_read_only(&call->volume))
        security_stamp(call, STAMP_OPENED);
    return FILE_DONE;
}

int pcw_file_make(FileCall *call)
{
    Entry entry;
    const bool guarded = fcb_flag(call->fcb, FCB_F6);
    FolderDrive *folder = call->volume.folder;
    if (cpm_name_has_wildcard(name_of(call)))
        return FILE_WILDCARD;
    if (volume_is_read_only(&call->volume))
        return FILE_READ_ONLY_DISC;
    begin_use(call);
    directory_consult_folder(call, call->request->user);
    const int extent = cpm_entry_extent(call->fcb);
    if (find_extent(call, extent, &entry))
        return FILE_EXISTS;
    if (folder && !directory_folder_file(call, call->request->user) &&
        !folder_drive_make(folder, call->request->user, name_of(call)))
        return FILE_NOT_FOUND;
    if (!add_extent(call, extent, &entry))
        return FILE_NOT_FOUND;
    enter_extent(call, &entry, extent);
    if (extent == 0)
        security_stamp(call, STAMP_MADE);
    if (guarded)
        security_guard_new_file(call);
    return FILE_DONE;
}

int pcw_file_close(FileCall *call)
{
    FolderDrive *folder = call->volume.folder;
    fcb_set_flag(call->fcb, FCB_F5, false);
    if (!leave_extent(call))
        return FILE_NOT_FOUND;
    if (folder && !folder_drive_store(folder, directory_folder_file(call, directory_owner(call))))
        return FILE_DISC_FAULT;
    return FILE_DONE;
}

/* ---- One record, the one that the FCB is at ---- */

static int position(const FileCall *call)
{
    return cpm_entry_extent(call->fcb) * CPM_EXTENT_RECORDS + call->fcb[FCB_RECORD];
}

static int read_record(FileCall *call, int dma)
{
    const CpmParameters *parameters = &call->volume.parameters;
    uint8_t data[CPM_RECORD_SIZE];
    const int block = cpm_entry_block(parameters, call->fcb, cpm_slot_of_record(parameters, position(call)));
    if (call->fcb[FCB_RECORD] >= call->fcb[CPM_ENTRY_RECORDS] || !block)
        return FILE_END;
    volume_read_record(&call->volume, block, position(call), data);
    if (call->volume.fault != DD_OK)
        return FILE_DISC_FAULT;
    poke_block(call->guest, dma, data, CPM_RECORD_SIZE);
    return FILE_DONE;
}

static int block_for_writing(FileCall *call)
{
    const CpmParameters *parameters = &call->volume.parameters;
    const int slot = cpm_slot_of_record(parameters, position(call));
    int block = cpm_entry_block(parameters, call->fcb, slot);
    if (block)
        return block;
    const int previous = slot ? cpm_entry_block(parameters, call->fcb, slot - 1) : 0;
    if (call->volume.folder)
        block = previous ? previous : directory_folder_file(call, call->request->user);
    else
        block = volume_promise_block(&call->volume, previous);
    cpm_entry_set_block(parameters, call->fcb, slot, block);
    return block;
}

static int write_record(FileCall *call, int dma)
{
    uint8_t data[CPM_RECORD_SIZE];
    const int block = block_for_writing(call);
    if (!block)
        return FILE_DISC_FULL;
    if (!(call->fcb[CPM_ENTRY_MODULE] & MODULE_WRITTEN))
        security_stamp(call, STAMP_UPDATED);
    call->fcb[CPM_ENTRY_MODULE] |= MODULE_WRITTEN;
    fcb_set_flag(call->fcb, FCB_UNCHANGED, false);
    peek_block(call->guest, dma, data, CPM_RECORD_SIZE);
    volume_write_record(&call->volume, block, position(call), data);
    if (call->volume.fault != DD_OK)
        return FILE_DISC_FAULT;
    call->fcb[CPM_ENTRY_RECORDS] = low_byte(max_int(call->fcb[CPM_ENTRY_RECORDS], call->fcb[FCB_RECORD] + 1));
    return FILE_DONE;
}

/* ---- Transfers ---- */

/* An extent is left only when the record after it is wanted. */
static int step_over_end_of_extent(FileCall *call, bool writing)
{
    const int next = cpm_entry_extent(call->fcb) + 1;
    if (call->fcb[FCB_RECORD] < CPM_EXTENT_RECORDS)
        return FILE_DONE;
    if (call->fcb[FCB_RECORD] > CPM_EXTENT_RECORDS || next > LAST_EXTENT ||
        move_to_extent(call, next, writing) != FILE_DONE)
        return FILE_END;
    call->fcb[FCB_RECORD] = 0;
    return FILE_DONE;
}

static int seek(FileCall *call, int record, bool writing)
{
    const int extent = record / CPM_EXTENT_RECORDS;
    if (record > LAST_RECORD)
        return FILE_OUT_OF_RANGE;
    call->fcb[FCB_RECORD] = low_byte(record % CPM_EXTENT_RECORDS);
    return extent == cpm_entry_extent(call->fcb) ? FILE_DONE : move_to_extent(call, extent, writing);
}

static int check_writable(const FileCall *call)
{
    if (volume_is_read_only(&call->volume))
        return FILE_READ_ONLY_DISC;
    if (fcb_flag(call->fcb, FCB_READ_ONLY) || fcb_flag(call->fcb, FCB_WRITE_FORBIDDEN) ||
        fcb_flag(call->fcb, FCB_BORROWED_FROM_USER_0))
        return FILE_READ_ONLY;
    return disc_was_swapped(call) ? FILE_MEDIA_CHANGED : FILE_DONE;
}

/* A transfer that stops short gives the number of records moved in the high byte. */
static int transfer(FileCall *call, bool writing, bool random)
{
    FileRequest *request = call->request;
    int result = writing ? check_writable(call) : FILE_DONE, moved = 0;
    while (result == FILE_DONE && moved < request->records) {
        const int dma = request->dma + moved * CPM_RECORD_SIZE;
        result =
            random ? seek(call, fcb_random_record(call->fcb) + moved, writing) : step_over_end_of_extent(call, writing);
        if (result == FILE_DONE)
            result = writing ? write_record(call, dma) : read_record(call, dma);
        if (result == FILE_DONE) {
            call->fcb[FCB_RECORD] += !random;
            moved++;
        }
    }
    request->cost += max_int(moved - 1, 0) * call->volume.record_cost;
    return result == FILE_DONE || is_file_error(result) ? result : make_word(moved, result);
}

int pcw_file_read(FileCall *call)
{
    return transfer(call, false, false);
}

int pcw_file_write(FileCall *call)
{
    return transfer(call, true, false);
}

int pcw_file_read_random(FileCall *call)
{
    return transfer(call, false, true);
}

int pcw_file_write_random(FileCall *call)
{
    return transfer(call, true, true);
}
