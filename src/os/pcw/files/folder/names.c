/* Making, removing and renaming the folder drive's files.
 *
 * A CP/M program replaces a file by deleting it, then making or renaming another. The host's file is left until that
 * other is whole, and is then replaced in one step. */
#include "os/pcw/files/folder/table.h"

#include "os/pcw/files/folder/host_text.h"

#include <string.h>

/* The row for a new name, or 0. Unless it is doomed, it never stands for a host file, even one that the guest cannot
 * see. */
static int claim_name(FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE])
{
    uint8_t key[KEY_SIZE], nothing;
    table_make_key(key, user, name);
    int number = table_find(drive, key);
    if (!number && (number = table_add(drive, key)) == 0)
        return 0;
    DriveFile *file = table_row(drive, number);
    if (file->exists || (!file->host_name[0] && !table_spell_name(file)))
        return 0;
    return file->doomed || drive->folder->read(drive->folder->user, file->host_name, 0, &nothing, 0) < 0 ? number : 0;
}

bool folder_drive_make(FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE])
{
    const int number = claim_name(drive, user, name);
    if (!number)
        return false;
    DriveFile *file = table_row(drive, number);
    file->exists = file->loaded = file->made_here = true;
    table_mark_changed(drive, file);
    if (!file->doomed && !folder_drive_store(drive, number))
        table_forget(file);
    file->doomed = false;
    return file->exists;
}

void folder_drive_lend(FolderDrive *drive, const uint8_t name[CPM_NAME_SIZE], const uint8_t *data, size_t size)
{
    folder_drive_refresh(drive);
    const int number = claim_name(drive, 0, name);
    if (!number)
        return;
    DriveFile *file = table_row(drive, number);
    file->exists = file->loaded = file->lent = true;
    bytes_append(&file->content, data, size);
    listing_set_length(drive, number, file->content.size);
}

void folder_drive_remove(FolderDrive *drive, int number)
{
    DriveFile *file = table_file(drive, number);
    if (!file)
        return;
    file->doomed = !file->lent;
    drive->any_changed = true;
    table_forget(file);
}

static bool copy_on_host(const JbFolder *folder, const DriveFile *from, const DriveFile *to)
{
    Bytes raw = {0};
    const bool copied = folder_read_named(folder, from->host_name, from->host_size, &raw) &&
                        folder->write(folder->user, to->host_name, raw.data, raw.size);
    bytes_free(&raw);
    return copied;
}

/* A doomed file that could not be replaced is spared. */
static bool rename_on_host(FolderDrive *drive, int number, DriveFile *to)
{
    const JbFolder *folder = drive->folder;
    DriveFile *file = table_row(drive, number);
    if (!to->doomed)
        return file->lent || folder->rename(folder->user, file->host_name, to->host_name);
    if (file->lent)
        table_mark_changed(drive, file);
    to->doomed = folder_drive_store(drive, number) && copy_on_host(folder, file, to);
    return to->doomed;
}

/* The two rows exchange names, so that an open file keeps its number and the old name its spelling. */
bool folder_drive_rename(FolderDrive *drive, int number, const uint8_t name[CPM_NAME_SIZE])
{
    const int spare = table_file(drive, number) ? claim_name(drive, table_row(drive, number)->key[0], name) : 0;
    if (!spare || !rename_on_host(drive, number, table_row(drive, spare)))
        return false;
    DriveFile *file = table_row(drive, number), *other = table_row(drive, spare);
    const DriveFile old = *file;
    memcpy(file->key, other->key, KEY_SIZE);
    memcpy(file->host_name, other->host_name, FOLDER_NAME_SIZE);
    memcpy(other->key, old.key, KEY_SIZE);
    memcpy(other->host_name, old.host_name, FOLDER_NAME_SIZE);
    /* Under its new type, LF would not be read back as the CR LF that was written. */
    if (file->written && file->unix_text && pcw_has_binary_type(file->key + 1))
        table_mark_changed(drive, file);
    return true;
}
