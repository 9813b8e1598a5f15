#include "base/archive.h"

#include "base/numbers.h"

#include <string.h>

enum { TAG_SIZE = 4, SECTION_HEADER_SIZE = 8 };

Archive archive_for_saving(void)
{
    return (Archive){0};
}

Archive archive_for_loading(const uint8_t *data, size_t size)
{
    return (Archive){.loading = true, .input = data, .marks = {size}};
}

bool archive_require(Archive *archive, bool condition)
{
    if (archive->loading && !condition)
        archive->failed = true;
    return !archive->failed;
}

static size_t left_in_section(const Archive *archive)
{
    return archive->failed ? 0 : archive->marks[archive->depth] - archive->position;
}

/* The next field, or NULL if the section ends before it. */
static const uint8_t *take(Archive *archive, size_t size)
{
    const size_t left = left_in_section(archive);
    if (left == 0 || !archive_require(archive, size <= left))
        return NULL;
    archive->position += size;
    return archive->input + archive->position - size;
}

/* Where the section with this tag ends; where it would have begun, if it is not next. */
static size_t enter_section(Archive *archive, const char tag[4])
{
    if (left_in_section(archive) < SECTION_HEADER_SIZE ||
        memcmp(archive->input + archive->position, tag, TAG_SIZE) != 0)
        return archive->position;
    const uint32_t length = load_le32(archive->input + archive->position + TAG_SIZE);
    archive->position += SECTION_HEADER_SIZE;
    return archive->position + (archive_require(archive, length <= left_in_section(archive)) ? length : 0);
}

void archive_begin(Archive *archive, const char tag[4])
{
    if (archive->depth == ARCHIVE_DEPTH - 1) {
        archive->failed = true;
        return;
    }
    if (!archive->loading) {
        bytes_append(&archive->output, tag, TAG_SIZE);
        bytes_append_le32(&archive->output, 0);
    }
    const size_t mark = archive->loading ? enter_section(archive, tag) : archive->output.size;
    archive->marks[++archive->depth] = mark;
}

void archive_end(Archive *archive)
{
    if (archive->depth == 0)
        return;
    const size_t mark = archive->marks[archive->depth--];
    if (archive->loading)
        archive->position = mark;
    else if (!archive->output.failed)
        store_le32(archive->output.data + mark - 4, (uint32_t)(archive->output.size - mark));
}

void archive_block(Archive *archive, void *data, size_t size)
{
    if (!archive->loading) {
        bytes_append(&archive->output, data, size);
        return;
    }
    const uint8_t *stored = size ? take(archive, size) : NULL;
    if (stored)
        memcpy(data, stored, size);
}

static uint64_t exchange_number(Archive *archive, uint64_t value, size_t size)
{
    uint8_t stored[8];
    for (size_t i = 0; i < size; i++)
        stored[i] = (uint8_t)(value >> 8 * i);
    archive_block(archive, stored, size);
    value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)stored[i] << 8 * i;
    return value;
}

void archive_bool(Archive *archive, bool *value)
{
    *value = exchange_number(archive, *value, 1) != 0;
}

void archive_u8(Archive *archive, uint8_t *value)
{
    archive_block(archive, value, 1);
}

void archive_u16(Archive *archive, uint16_t *value)
{
    *value = (uint16_t)exchange_number(archive, *value, 2);
}

void archive_u32(Archive *archive, uint32_t *value)
{
    *value = (uint32_t)exchange_number(archive, *value, 4);
}

void archive_u64(Archive *archive, uint64_t *value)
{
    *value = exchange_number(archive, *value, 8);
}

void archive_range(Archive *archive, int *value, int lowest, int highest)
{
    const int64_t stored = (int64_t)(exchange_number(archive, (uint32_t)*value, 4) ^ 0x80000000U) - 0x80000000LL;
    if (archive_require(archive, stored >= lowest && stored <= highest))
        *value = (int)stored;
}

int archive_choice(Archive *archive, int value, int count)
{
    archive_range(archive, &value, 0, count - 1);
    return value;
}

void archive_bytes(Archive *archive, Bytes *bytes)
{
    if (!archive->loading) {
        bytes_append_le32(&archive->output, (uint32_t)bytes->size);
        bytes_append(&archive->output, bytes->data, bytes->size);
        return;
    }
    const uint8_t *count = take(archive, 4);
    if (!count || !archive_require(archive, load_le32(count) <= left_in_section(archive)))
        return;
    bytes_truncate(bytes, 0);
    bytes_append(bytes, archive->input + archive->position, load_le32(count));
    archive->position += load_le32(count);
    archive_require(archive, !bytes->failed);
}
