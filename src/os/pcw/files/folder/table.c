/* The folder drive's table of files, from its making to its saving. */
#include "os/pcw/files/folder/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

DriveFile *table_file(const FolderDrive *drive, int number)
{
    return number >= 1 && number <= table_count(drive) && table_row(drive, number)->exists ? table_row(drive, number)
                                                                                           : NULL;
}

void table_make_key(uint8_t key[KEY_SIZE], int user, const uint8_t name[CPM_NAME_SIZE])
{
    key[0] = low_byte(user);
    cpm_name_copy(key + 1, name);
}

int table_find(const FolderDrive *drive, const uint8_t key[KEY_SIZE])
{
    int number = table_count(drive);
    while (number > 0 && memcmp(table_row(drive, number)->key, key, KEY_SIZE) != 0)
        number--;
    return number;
}

int folder_drive_find(const FolderDrive *drive, int user, const uint8_t name[CPM_NAME_SIZE])
{
    uint8_t key[KEY_SIZE];
    table_make_key(key, user, name);
    const int number = table_find(drive, key);
    return table_file(drive, number) ? number : 0;
}

/* Once the table is full, the rows of files that have gone are used again. */
int table_add(FolderDrive *drive, const uint8_t key[KEY_SIZE])
{
    int number = table_count(drive);
    if (number < FILE_LIMIT)
        number = bytes_extend(&drive->files, sizeof(DriveFile)) ? number + 1 : 0;
    while (number && (table_row(drive, number)->exists || table_row(drive, number)->doomed))
        number--;
    if (number) {
        *table_row(drive, number) = (DriveFile){0};
        memcpy(table_row(drive, number)->key, key, KEY_SIZE);
    }
    return number;
}

bool table_spell_name(DriveFile *file)
{
    const bool good = folder_spell_name(file->key + 1, file->host_name);
    if (good && file->key[0])
        snprintf(file->host_name + strlen(file->host_name), FOLDER_NAME_SIZE - CPM_NAME_TEXT_SIZE, ",%d", file->key[0]);
    return good;
}

void table_mark_changed(FolderDrive *drive, DriveFile *file)
{
    file->changed = file->written = drive->any_changed = true;
}

void table_unload(DriveFile *file)
{
    bytes_free(&file->content);
    file->loaded = file->changed = file->written = false;
}

void table_forget(DriveFile *file)
{
    table_unload(file);
    file->exists = file->lent = false;
}

static void forget_all(FolderDrive *drive)
{
    for (int number = table_count(drive); number > 0; number--)
        table_unload(table_row(drive, number));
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
        table_spell_name(file);
    }
}

void folder_drive_archive(FolderDrive *drive, Archive *archive)
{
    const bool stale = drive->stale;
    folder_drive_pause(drive);
    drive->stale = stale || archive->loading;
    if (archive->loading)
        forget_all(drive);
    int count = table_count(drive);
    archive_bytes(archive, &drive->directory);
    archive_range(archive, &count, 0, FILE_LIMIT);
    archive_require(archive, drive->directory.size % CPM_ENTRY_SIZE == 0);
    for (int number = 1; number <= count && !archive->failed; number++)
        if (!archive->loading || archive_require(archive, bytes_extend(&drive->files, sizeof(DriveFile)) != NULL))
            archive_file(table_row(drive, number), archive);
    archive_bool(archive, &drive->read_unix_text);
}
