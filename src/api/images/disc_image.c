/* The files on a disc. */
#include "api/images/image.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *title_of(const DiscFormat *format)
{
    static const char *const titles[DISC_FORMAT_COUNT] = {
        [DISC_PCW_180K] = "PCW 180K disc", [DISC_CPC_SYSTEM] = "CPC system disc",  [DISC_CPC_DATA] = "CPC data disc",
        [DISC_PCW_720K] = "PCW 720K disc", [DISC_CPC_IBM] = "CPC IBM-format disc",
    };
    for (int id = 0; id < DISC_FORMAT_COUNT; id++)
        if (strcmp(format->name, disc_format((DiscFormatId)id)->name) == 0)
            return titles[id];
    return "PCW disc of its own format";
}

/* A short program may hold a ^Z by chance. Text ends a line before its mark, or has only padding after it. */
static bool is_end_of_text(const Bytes *records, size_t at)
{
    if (at == 0 || at >= records->size || at < records->size - CPM_RECORD_SIZE || records->data[at] != CPM_END_OF_TEXT)
        return false;
    size_t end = at;
    while (end < records->size && (records->data[end] == CPM_END_OF_TEXT || records->data[end] == 0))
        end++;
    return end == records->size || records->data[at - 1] == '\n' || records->data[at - 1] == '\r';
}

/* A file without a header is as long as its entry says, if it does. Failing that, text ends at its end mark. */
static size_t plain_size(const CpmFile *file, const Bytes *records)
{
    if (records->size == 0)
        return 0;
    if (file->last_bytes)
        return records->size - CPM_RECORD_SIZE + (size_t)file->last_bytes;
    size_t end = 0;
    while (end < records->size &&
           (records->data[end] >= ' ' || (records->data[end] && strchr("\t\n\f\r", records->data[end]))))
        end++;
    return is_end_of_text(records, end) ? end : records->size;
}

static bool read_records(const JbImage *image, const CpmFile *file, Bytes *records, JbError *error)
{
    const CpmParameters *parameters = &image->volume.parameters;
    if (file->records > (parameters->last_block + 1) << parameters->block_shift)
        return error_set(error, "it claims to be longer than the disc");
    return cpm_volume_read(&image->volume, file, file->records, records, error);
}

static void describe(const JbImage *image, const CpmFile *file, Member *member)
{
    char name[CPM_NAME_TEXT_SIZE];
    cpm_name_text(file->name, name);
    if (file->user)
        snprintf(member->item.name, sizeof member->item.name, "%d:%s", file->user, name);
    else
        snprintf(member->item.name, sizeof member->item.name, "%s", name);
    member->item.read_only = file->read_only;
    member->item.hidden = file->system;

    Bytes records = {0};
    AmsdosHeader header;
    member->item.damaged =
        !read_records(image, file, &records, NULL) || cpm_volume_has_faulty_sector(&image->volume, file);
    if (amsdos_header_parse(records.data, records.size, &header)) {
        member_describe_cpc(member, header.type, header.load, header.entry,
                            min_size(header.length, records.size - AMSDOS_HEADER_SIZE));
        member->last = AMSDOS_HEADER_SIZE;
        memcpy(member->amsdos_header, records.data, AMSDOS_HEADER_SIZE);
    } else {
        member->item.type = JB_ITEM_PLAIN;
        member->item.size = plain_size(file, &records);
    }
    bytes_free(&records);
}

/* A member's `last` is the size of its header. */
static bool list_disc(JbImage *image, JbError *error)
{
    const CpmVolume *volume = &image->volume;
    image->catalogue.format = title_of(&volume->format);
    image->catalogue.free_bytes = (long)volume->free_blocks * (CPM_RECORD_SIZE << volume->parameters.block_shift);
    for (int index = 0; index < volume->file_count; index++) {
        Member member = {.first = index};
        describe(image, &volume->files[index], &member);
        if (!image_add(image, &member, error))
            return false;
    }
    return true;
}

static bool read_disc(const JbImage *image, const Member *member, Bytes *content, JbError *error)
{
    if (!read_records(image, &image->volume.files[member->first], content, error))
        return false;
    bytes_consume(content, (size_t)member->last);
    bytes_truncate(content, member->item.size);
    if (member->last && member->code & AMSDOS_TYPE_PROTECTED)
        amsdos_scramble(content->data, content->size, 0);
    return true;
}

static bool parse_name(const char *text, int *user, uint8_t name[CPM_NAME_SIZE], JbError *error)
{
    char *end;
    const long number = strtol(text, &end, 10);
    const bool has_user = end != text && *end == ':' && number >= 0 && number <= CPM_LAST_USER;
    *user = has_user ? (int)number : 0;
    return cpm_name_parse(has_user ? end + 1 : text, false, name) ||
           error_set(error,
                     "\"%s\" is no name for a disc, which allows 8 letters or digits, a dot and 3 more; give "
                     "another with --name",
                     text);
}

static bool write_disc(JbImage *image, const Member *member, const Bytes *content, JbError *error)
{
    int user;
    uint8_t name[CPM_NAME_SIZE];
    if (!parse_name(member->item.name, &user, name, error))
        return false;
    const CpmFile *old = cpm_volume_find(&image->volume, user, name);
    if (old && old->read_only)
        return error_set(error, "the file of that name is read-only; remove it first");
    name[CPM_READ_ONLY_BYTE] |= member->item.read_only ? CPM_ATTRIBUTE : 0;
    name[CPM_SYSTEM_BYTE] |= member->item.hidden ? CPM_ATTRIBUTE : 0;
    Bytes whole = {0};
    member_wrap(member, FAMILY_CPC, content, &whole);
    const bool written = whole.failed ? error_set(error, "out of memory")
                                      : cpm_volume_write(&image->volume, user, name, whole.data, whole.size, error);
    bytes_free(&whole);
    return written;
}

static bool remove_from_disc(JbImage *image, const Member *member, JbError *error)
{
    return cpm_volume_remove(&image->volume, &image->volume.files[member->first], error);
}

const ImageKind image_disc_kind = {FAMILY_CPC, list_disc, read_disc, write_disc, remove_from_disc};
