/* The blocks of a tape: finding them, reading them and adding to them. */
#include "media/tape.h"

#include "base/inflate.h"
#include "media/tzx.h"

#include <stdlib.h>
#include <string.h>

/* The Spectrum's ROM. */
enum { ROM_LEADER = 2168, ROM_SYNC_1 = 667, ROM_SYNC_2 = 735, ROM_ZERO = 855, ROM_ONE = 1710 };
enum { ROM_HEADER_LEADER = 8063, ROM_DATA_LEADER = 3223, ROM_PAUSE = 1000 };
/* The CPC's firmware. */
enum { CPC_LEADER_COUNT = 4096 };

/* A row of Tape.index. */
typedef struct Place {
    uint32_t offset;
    uint32_t unpacked, unpacked_size;
} Place;

/* A block is its ID, a head, and a body whose length is a field of the head. */
typedef struct Shape {
    uint8_t id, head, length_at, length_size, unit;
} Shape;

static Shape shape_of(int id)
{
    static const Shape shapes[] = {
        {TZX_STANDARD, 4, 2, 2, 1}, {TZX_TURBO, 18, 15, 3, 1},    {TZX_TONE, 4, 0, 0, 0},
        {TZX_PULSES, 1, 0, 1, 2},   {TZX_PURE_DATA, 10, 7, 3, 1}, {TZX_DIRECT, 8, 5, 3, 1},
        {TZX_PAUSE, 2, 0, 0, 0},    {TZX_GROUP, 1, 0, 1, 1},      {TZX_GROUP_END, 0, 0, 0, 0},
        {TZX_JUMP, 2, 0, 0, 0},     {TZX_LOOP, 2, 0, 0, 0},       {TZX_LOOP_END, 0, 0, 0, 0},
        {TZX_CALL, 2, 0, 2, 2},     {TZX_RETURN, 0, 0, 0, 0},     {TZX_SELECT, 2, 0, 2, 1},
        {TZX_TEXT, 1, 0, 1, 1},     {TZX_MESSAGE, 2, 1, 1, 1},    {TZX_ARCHIVE, 2, 0, 2, 1},
        {TZX_HARDWARE, 1, 0, 1, 3}, {TZX_EMULATION, 8, 0, 0, 0},  {TZX_CUSTOM, 20, 16, 4, 1},
        {TZX_SNAPSHOT, 4, 1, 3, 1}, {TZX_GLUE, 9, 0, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (shapes[i].id == id)
            return shapes[i];
    return (Shape){low_byte(id), 4, 0, 4, 1}; /* the rule for all later kinds */
}

static uint64_t body_size(const uint8_t *block, Shape shape)
{
    uint64_t length = 0;
    for (int i = shape.length_size; i > 0; i--)
        length = length << 8 | block[shape.length_at + i];
    return length * shape.unit;
}

uint64_t tzx_block_size(const uint8_t *block, size_t left)
{
    const Shape shape = shape_of(*block);
    return 1U + shape.head + (left > shape.head ? body_size(block, shape) : 0);
}

TzxBlock tzx_block(const Tape *tape, uint32_t number)
{
    Place place;
    memcpy(&place, tape->index.data + number * sizeof place, sizeof place);
    const uint8_t *start = tape->image.data + place.offset;
    const Shape shape = shape_of(*start);
    TzxBlock block = {*start, start + 1, start + 1 + shape.head, (size_t)body_size(start, shape), NULL, 0};
    if (place.unpacked_size) {
        block.runs = tape->unpacked.data + place.unpacked;
        block.runs_size = place.unpacked_size;
    } else if (block.id == TZX_CSW && block.size >= CSW_FIELDS && block.body[CSW_COMPRESSION] == CSW_RLE) {
        block.runs = block.body + CSW_FIELDS;
        block.runs_size = block.size - CSW_FIELDS;
    }
    return block;
}

static bool index_block(Tape *tape, const uint8_t *block, size_t size, size_t offset)
{
    enum { BODY = 5, RUNS = BODY + CSW_FIELDS };
    Place place = {(uint32_t)offset, (uint32_t)tape->unpacked.size, 0};
    if (*block == TZX_CSW && size > RUNS && block[BODY + CSW_COMPRESSION] == CSW_Z_RLE) {
        if (!inflate_zlib(block + RUNS, size - RUNS, TAPE_LARGEST - tape->unpacked.size, &tape->unpacked))
            return false;
        place.unpacked_size = (uint32_t)tape->unpacked.size - place.unpacked;
    }
    bytes_append(&tape->index, &place, sizeof place);
    tape->block_count += !tape->index.failed;
    return !tape->index.failed;
}

bool tape_append_block(Tape *tape, const uint8_t *block, size_t size)
{
    if (tape->image.size == 0)
        bytes_append(&tape->image, TZX_SIGNATURE "\x01\x14", TZX_HEADER_SIZE);
    const size_t offset = tape->image.size;
    if (tape->block_count >= TAPE_MOST_BLOCKS || size > TAPE_LARGEST - offset)
        return false;
    bytes_append(&tape->image, block, size);
    if (!tape->image.failed && index_block(tape, block, size, offset))
        return true;
    bytes_truncate(&tape->image, offset);
    return false;
}

static bool append_made_block(Tape *tape, Bytes *block)
{
    const bool appended = !block->failed && tape_append_block(tape, block->data, block->size);
    bytes_free(block);
    return appended;
}

void tape_free(Tape *tape)
{
    bytes_free(&tape->image);
    bytes_free(&tape->index);
    bytes_free(&tape->unpacked);
    *tape = (Tape){0};
}

/* ---- Blocks of data ---- */

TapeData tape_spectrum_data(const uint8_t *bytes, size_t size)
{
    const int leader_count = size && bytes[0] & 0x80 ? ROM_DATA_LEADER : ROM_HEADER_LEADER;
    return (TapeData){bytes, size, ROM_LEADER, leader_count, {ROM_SYNC_1, ROM_SYNC_2}, ROM_ZERO, ROM_ONE, 8, ROM_PAUSE};
}

static bool is_near(int length, int standard)
{
    return abs(length - standard) <= standard / 8;
}

bool tape_is_spectrum_data(const TapeData *data)
{
    return is_near(data->leader, ROM_LEADER) && data->leader_count >= ROM_DATA_LEADER / 2 &&
           data->sync[0] < ROM_LEADER / 2 && is_near(data->zero, ROM_ZERO) && is_near(data->one, ROM_ONE);
}

TapeData tape_cpc_data(const uint8_t *bytes, size_t size, int zero)
{
    enum { AFTER_HEADER = 16, AFTER_DATA = 2500 };
    const int pause = size && bytes[0] == CPC_HEADER_SYNC ? AFTER_HEADER : AFTER_DATA;
    return (TapeData){bytes, size, 2 * zero, CPC_LEADER_COUNT, {zero, zero}, zero, 2 * zero, 8, pause};
}

bool tape_block_data(const Tape *tape, int block, TapeData *data)
{
    const TzxBlock found = tzx_block(tape, (uint32_t)block);
    const uint8_t *head = found.head;
    if (found.id == TZX_STANDARD) {
        *data = tape_spectrum_data(found.body, found.size);
        data->pause = load_le16(head);
    } else if (found.id == TZX_TURBO) {
        *data = (TapeData){found.body,
                           found.size,
                           load_le16(head),
                           load_le16(head + 10),
                           {load_le16(head + 2), load_le16(head + 4)},
                           load_le16(head + 6),
                           load_le16(head + 8),
                           head[12],
                           load_le16(head + 13)};
    } else if (found.id == TZX_PURE_DATA) {
        *data = (TapeData){found.body,
                           found.size,
                           .zero = load_le16(head),
                           .one = load_le16(head + 2),
                           .last_bits = head[4],
                           .pause = load_le16(head + 5)};
    } else {
        return false;
    }
    if (data->last_bits < 1 || data->last_bits > 8)
        data->last_bits = 8;
    return true;
}

static void append_field(Bytes *block, int value)
{
    bytes_append_le16(block, clamp_int(value, 0, UINT16_MAX));
}

static bool has_standard_timing(const TapeData *data)
{
    const TapeData standard = tape_spectrum_data(data->bytes, data->size);
    return data->size <= UINT16_MAX && data->last_bits == 8 && data->leader == standard.leader &&
           data->leader_count == standard.leader_count && data->zero == standard.zero && data->one == standard.one;
}

bool tape_append_data(Tape *tape, const TapeData *data)
{
    if (data->size >> 24)
        return false;
    Bytes block = {0};
    const bool standard = has_standard_timing(data);
    bytes_append_byte(&block, standard ? TZX_STANDARD : TZX_TURBO);
    if (!standard) {
        const int fields[] = {data->leader, data->sync[0], data->sync[1], data->zero, data->one, data->leader_count};
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            append_field(&block, fields[i]);
        bytes_append_byte(&block, data->last_bits);
    }
    append_field(&block, data->pause);
    bytes_append_le16(&block, (int)data->size);
    if (!standard)
        bytes_append_byte(&block, (int)(data->size >> 16));
    bytes_append(&block, data->bytes, data->size);
    return append_made_block(tape, &block);
}

void csw_append_run(Bytes *runs, uint32_t samples)
{
    const bool is_short = samples > 0 && samples <= UINT8_MAX;
    bytes_append_byte(runs, is_short ? (int)samples : 0);
    if (!is_short)
        bytes_append_le32(runs, samples);
}

bool tape_append_csw(Tape *tape, const uint8_t *runs, size_t size, uint32_t rate, int compression, int pause)
{
    uint32_t count = 0;
    for (size_t at = 0; compression == CSW_RLE && at < size; at += runs[at] ? 1 : 5)
        count++;
    Bytes block = {0};
    bytes_append_byte(&block, TZX_CSW);
    bytes_append_le32(&block, (uint32_t)size + CSW_FIELDS);
    append_field(&block, pause);
    bytes_append_le32(&block, (rate & 0xFFFFFF) | (uint32_t)compression << 24);
    bytes_append_le32(&block, count);
    bytes_append(&block, runs, size);
    return append_made_block(tape, &block);
}
