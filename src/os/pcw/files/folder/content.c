/* The content of the folder drive's files: reading it from the host, changing it, and storing it whole. */
#include "os/pcw/files/folder/table.h"

#include "os/pcw/files/folder/host_text.h"

#include <string.h>

/* Memory for the content of files. */
enum { CACHE_LIMIT = 128 << 20 };

static void drop_unchanged_content(FolderDrive *drive)
{
    drive->cached = 0;
    for (int number = table_count(drive); number > 0; number--) {
        DriveFile *file = table_row(drive, number);
        if (!file->changed && !file->lent)
            table_unload(file);
        drive->cached += file->content.size;
    }
}

/* Fails if too much is held that the host will not take. */
static bool make_room(FolderDrive *drive)
{
    if (drive->cached <= CACHE_LIMIT)
        return true;
    for (int number = table_count(drive); number > 0; number--)
        folder_drive_store(drive, number);
    drop_unchanged_content(drive);
    return drive->cached <= CACHE_LIMIT;
}

static bool load(FolderDrive *drive, DriveFile *file)
{
    if (file->loaded)
        return true;
    Bytes raw = {0};
    make_room(drive);
    file->loaded = !file->host_size || folder_read_named(drive->folder, file->host_name, file->host_size, &raw);
    if (pcw_text_from_host(file->key + 1, &(JbFile){file->host_name, raw.data, raw.size}, &file->content,
                           &file->unix_text)) {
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
    DriveFile *file = table_file(drive, number);
    if (!file || !load(drive, file))
        return false;
    listing_set_length(drive, number, file->content.size);
    return true;
}

bool folder_drive_read(FolderDrive *drive, int number, int record, uint8_t data[CPM_RECORD_SIZE])
{
    DriveFile *file = table_file(drive, number);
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

bool folder_drive_write(FolderDrive *drive, int number, int record, const uint8_t data[CPM_RECORD_SIZE])
{
    DriveFile *file = table_file(drive, number);
    if (!file || !make_room(drive) || !load(drive, file))
        return false;
    Bytes *content = &file->content;
    const size_t start = (size_t)record * CPM_RECORD_SIZE, end = start + CPM_RECORD_SIZE;
    drive->cached += end - min_size(content->size, end);
    while (content->size < end && content->size % CPM_RECORD_SIZE && !content->failed)
        bytes_append_byte(content, CPM_END_OF_TEXT);
    if (content->size < end && !bytes_extend(content, end - content->size))
        return false;
    memcpy(content->data + start, data, CPM_RECORD_SIZE);
    table_mark_changed(drive, file);
    return true;
}

bool folder_drive_truncate(FolderDrive *drive, int number, int records)
{
    DriveFile *file = table_file(drive, number);
    if (!file || !load(drive, file))
        return false;
    bytes_truncate(&file->content, (size_t)records * CPM_RECORD_SIZE);
    table_mark_changed(drive, file);
    return folder_drive_store(drive, number);
}

/* ---- Storing ---- */

bool folder_drive_store(FolderDrive *drive, int number)
{
    DriveFile *file = table_file(drive, number);
    if (!file || !file->changed)
        return true;
    Bytes text = {0};
    JbFile stored = {file->host_name, file->content.data ? file->content.data : (const uint8_t *)"",
                     file->content.size};
    file->unix_text |= file->made_here && drive->read_unix_text;
    if (file->unix_text && pcw_text_to_unix(file->key + 1, &stored, &text))
        stored = (JbFile){file->host_name, text.data, text.size};
    const bool done = drive->folder->write(drive->folder->user, file->host_name, stored.data, stored.size);
    bytes_free(&text);
    if (done) {
        file->host_size = stored.size;
        file->changed = file->lent = false;
    }
    return done;
}

/* Returns NULL, or what could not be done. */
static const char *settle(FolderDrive *drive, int number)
{
    DriveFile *file = table_row(drive, number);
    if (!file->doomed)
        return folder_drive_store(drive, number) ? NULL : "written to";
    file->doomed = false;
    return drive->folder->remove(drive->folder->user, file->host_name) ? NULL : "removed from";
}

void folder_drive_pause(FolderDrive *drive)
{
    for (int number = table_count(drive); drive->any_changed && number > 0; number--) {
        const char *refused = settle(drive, number);
        if (!refused)
            continue;
        JbError message;
        error_set(&message, "%s could not be %s the folder", table_row(drive, number)->host_name, refused);
        drive->complain(drive->context, message.message);
        drive->any_lost = true;
    }
    drive->any_changed = false;
    drive->stale = true;
}

bool folder_drive_end_command(FolderDrive *drive)
{
    folder_drive_pause(drive);
    for (int number = table_count(drive); number > 0; number--) {
        const DriveFile *file = table_row(drive, number);
        if (file->exists && file->written)
            listing_set_length(drive, number, file->content.size);
    }
    drop_unchanged_content(drive);
    const bool all_stored = !drive->any_lost;
    drive->any_lost = drive->read_unix_text = false;
    return all_stored;
}

int64_t folder_drive_modified(const FolderDrive *drive, int number)
{
    const DriveFile *file = table_file(drive, number);
    return file ? file->modified : 0;
}
