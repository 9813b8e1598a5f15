/* Giving 8.3 names to the files of a host folder. */
#include "os/common/folder.h"

#include "base/numbers.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void collect(void *context, const char *name, size_t size, int64_t modified)
{
    Bytes *files = context;
    if (name[0] == '.' || strlen(name) >= FOLDER_NAME_SIZE || files->size >= FOLDER_FILE_LIMIT * sizeof(FolderFile))
        return;
    FolderFile file = {.size = size, .modified = modified};
    memcpy(file.host_name, name, strlen(name) + 1);
    bytes_append(files, &file, sizeof file);
}

static void cut_part(const char *text, const char *end, uint8_t *part, int size)
{
    memset(part, ' ', (size_t)size);
    for (int length = 0; length < size && text < end; length++) {
        const uint32_t character = utf8_next(&text);
        const int upper = character < 0x80 ? ascii_upper((int)character) : 0;
        part[length] = low_byte(cpm_name_allows(upper) ? upper : '-');
    }
}

static void cut_down(const char *host_name, uint8_t name[CPM_NAME_SIZE])
{
    const char *end = host_name + strlen(host_name);
    const char *dot = strrchr(host_name, '.');
    cut_part(host_name, dot ? dot : end, name, CPM_STEM_SIZE);
    cut_part(dot ? dot + 1 : end, end, name + CPM_STEM_SIZE, CPM_TYPE_SIZE);
}

void folder_short_name(const char *host_name, uint8_t name[CPM_NAME_SIZE])
{
    if (!cpm_name_parse(host_name, false, name))
        cut_down(host_name, name);
}

static void number_stem(uint8_t name[CPM_NAME_SIZE], int number)
{
    char suffix[CPM_NAME_TEXT_SIZE];
    const int length = snprintf(suffix, sizeof suffix, "~%d", number);
    int start = 0;
    while (start < CPM_STEM_SIZE - length && name[start] != ' ')
        start++;
    memcpy(name + start, suffix, (size_t)length);
}

/* The names given so far, in order. */
typedef struct Register {
    uint8_t (*names)[CPM_NAME_SIZE];
    int count;
} Register;

static bool claim_name(Register *given, const uint8_t name[CPM_NAME_SIZE])
{
    int low = 0, high = given->count;
    while (low < high) {
        const int middle = (low + high) / 2;
        const int order = memcmp(name, given->names[middle], CPM_NAME_SIZE);
        if (order == 0)
            return false;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    memmove(given->names + low + 1, given->names + low, (size_t)(given->count++ - low) * CPM_NAME_SIZE);
    memcpy(given->names[low], name, CPM_NAME_SIZE);
    return true;
}

/* Good names come first, so that a long one never displaces them. */
static void give_names(FolderListing *listing, Register *given)
{
    for (int i = 0; i < listing->count; i++) {
        FolderFile *file = &listing->files[i];
        if (!cpm_name_parse(file->host_name, false, file->name) || !claim_name(given, file->name))
            file->name[0] = 0;
    }
    uint8_t previous[CPM_NAME_SIZE] = {0};
    int number = 0;
    for (int i = 0; i < listing->count; i++) {
        FolderFile *file = &listing->files[i];
        if (file->name[0] != 0)
            continue;
        cut_down(file->host_name, file->name);
        if (memcmp(previous, file->name, CPM_NAME_SIZE) != 0)
            number = 0;
        memcpy(previous, file->name, CPM_NAME_SIZE);
        while (!claim_name(given, file->name)) {
            memcpy(file->name, previous, CPM_NAME_SIZE);
            number_stem(file->name, ++number);
        }
    }
}

static int compare_names(const void *a, const void *b)
{
    return cpm_name_compare(((const FolderFile *)a)->name, ((const FolderFile *)b)->name);
}

bool folder_list(const JbFolder *folder, FolderListing *listing)
{
    Bytes files = {0};
    const bool listed = folder->list(folder->user, collect, &files) && !files.failed;
    *listing = (FolderListing){(FolderFile *)(void *)files.data, (int)(files.size / sizeof(FolderFile))};
    Register given = {calloc((size_t)listing->count + 1, CPM_NAME_SIZE), 0};
    const bool good = listed && given.names;
    if (!good) {
        folder_listing_free(listing);
    } else if (listing->count > 0) {
        give_names(listing, &given);
        qsort(listing->files, (size_t)listing->count, sizeof *listing->files, compare_names);
    }
    free(given.names);
    return good;
}

void folder_listing_free(FolderListing *listing)
{
    free(listing->files);
    *listing = (FolderListing){0};
}

bool folder_find(const JbFolder *folder, const uint8_t pattern[CPM_NAME_SIZE], FolderFile *file)
{
    FolderListing listing;
    folder_list(folder, &listing);
    int index = 0;
    while (index < listing.count && !cpm_name_matches(pattern, listing.files[index].name))
        index++;
    const bool found = index < listing.count;
    if (found)
        *file = listing.files[index];
    folder_listing_free(&listing);
    return found;
}

bool folder_spell_name(const uint8_t name[CPM_NAME_SIZE], char host_name[FOLDER_NAME_SIZE])
{
    uint8_t parsed[CPM_NAME_SIZE];
    cpm_name_text(name, host_name);
    if (!cpm_name_parse(host_name, false, parsed) || cpm_name_compare(parsed, name) != 0)
        host_name[0] = '\0';
    for (char *letter = host_name; *letter; letter++)
        *letter = (char)ascii_lower(*letter);
    return host_name[0] != '\0';
}

bool folder_host_name(const JbFolder *folder, const uint8_t name[CPM_NAME_SIZE], char host_name[FOLDER_NAME_SIZE])
{
    FolderFile file;
    if (!folder_spell_name(name, host_name))
        return false;
    if (folder_find(folder, name, &file))
        memcpy(host_name, file.host_name, FOLDER_NAME_SIZE);
    return true;
}

bool folder_read_named(const JbFolder *folder, const char *host_name, size_t size, Bytes *content)
{
    const size_t start = content->size;
    uint8_t *data = size <= FOLDER_SIZE_LIMIT ? bytes_extend(content, size) : NULL;
    const long count = data ? folder->read(folder->user, host_name, 0, data, size) : -1;
    bytes_truncate(content, start + (count > 0 ? (size_t)count : 0));
    return count >= 0;
}

bool folder_read_file(const JbFolder *folder, const FolderFile *file, Bytes *content)
{
    return folder_read_named(folder, file->host_name, file->size, content);
}
