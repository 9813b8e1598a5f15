/* The blocks of a tape, and TZX and TAP files. */
#include "media/tape.h"

#include "base/inflate.h"
#include "base/text.h"
#include "media/tape_decoder.h"
#include "media/tzx.h"

#include <stdlib.h>
#include <string.h>

/* The Spectrum's ROM. */
enum { ROM_LEADER = 2168, ROM_SYNC_1 = 667, ROM_SYNC_2 = 735, ROM_ZERO = 855, ROM_ONE = 1710 };
enum { ROM_HEADER_LEADER = 8063, ROM_DATA_LEADER = 3223, ROM_PAUSE = 1000, ROM_HEADER_SIZE = 19 };
/* The CPC's firmware. */
enum { CPC_LEADER_COUNT = 4096, CPC_HEADER_SYNC = 0x2C, CPC_DATA_SYNC = 0x16, CPC_SEGMENT = 258 };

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

/* ---- Whose tape it is ---- */

static bool checksum_is_right(const uint8_t *bytes, size_t size)
{
    int sum = 0;
    for (size_t i = 0; i < size; i++)
        sum ^= bytes[i];
    return sum == 0;
}

static TapeOwner owner_by_blocks(const Tape *tape)
{
    for (int block = 0; block < tape->block_count; block++) {
        TapeData data;
        if (!tape_block_data(tape, block, &data) || data.size == 0)
            continue;
        if (data.size == ROM_HEADER_SIZE && data.bytes[0] == 0 && checksum_is_right(data.bytes, data.size))
            return TAPE_OWNER_SPECTRUM;
        if (data.size > CPC_SEGMENT && (data.bytes[0] == CPC_HEADER_SYNC || data.bytes[0] == CPC_DATA_SYNC))
            return TAPE_OWNER_CPC;
    }
    return TAPE_OWNER_UNKNOWN;
}

TapeOwner tape_owner(const Tape *tape)
{
    enum { SECONDS_TO_LISTEN = 120 };
    TapeOwner owner = owner_by_blocks(tape);
    if (owner == TAPE_OWNER_UNKNOWN) {
        Tape decoded = {0};
        tape_decode(tape, SECONDS_TO_LISTEN, &decoded);
        owner = owner_by_blocks(&decoded);
        tape_free(&decoded);
    }
    return owner;
}

/* ---- Files ---- */

static bool looks_like_tap(const JbFile *file)
{
    const size_t first = file->size > 2 ? load_le16(file->data) : 0;
    if (first < 2 || first + 2 > file->size || !checksum_is_right(file->data + 2, first))
        return false;
    if (first == ROM_HEADER_SIZE && file->data[2] == 0)
        return true;
    size_t at = 0;
    while (at + 2 <= file->size && load_le16(file->data + at))
        at += 2U + load_le16(file->data + at);
    return at == file->size;
}

bool tape_recognise(const JbFile *file, TapeFormat *format)
{
    if (file_starts_with(file, TZX_SIGNATURE))
        *format = TAPE_TZX;
    else if (file_starts_with(file, "RIFF") && file->size >= 12 && !memcmp(file->data + 8, "WAVE", 4))
        *format = TAPE_WAV;
    else if (file_starts_with(file, "Compressed Square Wave\x1A"))
        *format = TAPE_CSW;
    else if (looks_like_tap(file))
        *format = TAPE_TAP;
    else
        return false;
    return true;
}

/* Many tapes end in padding, or in a block that lacks only its checksum; those are not refused. */
enum { MOST_MISSING = 2 };

static bool refuse_truncated(const Tape *tape, const JbFile *file, JbError *error)
{
    return error_in_file(error, file, "the tape is truncated: it breaks off in block %d", tape->block_count + 1);
}

static bool keep_broken_tzx(Tape *tape, const JbFile *file, size_t at, JbError *error)
{
    const uint8_t *block = file->data + at;
    const Shape shape = shape_of(*block);
    const size_t head = 1U + shape.head, left = file->size - at;
    tape->broken = true;
    if (*block < TZX_STANDARD || *block > TZX_GENERAL)
        return tape->block_count || refuse_truncated(tape, file, error);
    if (*block != TZX_STANDARD || left < head || head + body_size(block, shape) > left + MOST_MISSING)
        return refuse_truncated(tape, file, error);
    const TapeData data = tape_spectrum_data(block + head, left - head);
    return tape_append_data(tape, &data) || refuse_truncated(tape, file, error);
}

static bool refuse_block(const Tape *tape, const JbFile *file, JbError *error)
{
    return error_in_file(error, file, "block %d is damaged, or the tape has more than %d blocks or %d MB",
                         tape->block_count + 1, TAPE_MOST_BLOCKS, TAPE_LARGEST >> 20);
}

static bool load_tzx(Tape *tape, const JbFile *file, JbError *error)
{
    enum { MAJOR_VERSION = 8 };
    if (file->size < TZX_HEADER_SIZE)
        return error_in_file(error, file, "the tape is truncated: it breaks off in its header");
    if (file->data[MAJOR_VERSION] > 1)
        return error_in_file(error, file, "TZX version %d is not known", file->data[MAJOR_VERSION]);
    bytes_append(&tape->image, file->data, TZX_HEADER_SIZE);
    for (size_t at = TZX_HEADER_SIZE, size; at < file->size; at += size) {
        const uint8_t *block = file->data + at;
        const Shape shape = shape_of(*block);
        size = 1U + shape.head;
        if (size > file->size - at || body_size(block, shape) > file->size - at - size)
            return keep_broken_tzx(tape, file, at, error);
        size += (size_t)body_size(block, shape);
        if (!tape_append_block(tape, block, size))
            return refuse_block(tape, file, error);
    }
    return true;
}

static bool is_padding(const JbFile *file, size_t at)
{
    return at > 0 && memcmp(file->data + at, file->data + at + 1, file->size - at - 1) == 0;
}

static bool load_tap(Tape *tape, const JbFile *file, JbError *error)
{
    for (size_t at = 0, stated; at < file->size; at += 2 + stated) {
        stated = at + 2 <= file->size ? load_le16(file->data + at) : UINT16_MAX;
        tape->broken = at + 2 + stated > file->size;
        if (at + 2 + stated > file->size + MOST_MISSING)
            return is_padding(file, at) || refuse_truncated(tape, file, error);
        const TapeData data = tape_spectrum_data(file->data + at + 2, min_size(stated, file->size - at - 2));
        if (!tape_append_data(tape, &data))
            return refuse_block(tape, file, error);
    }
    return true;
}

static TapeFormat format_by_name(const JbFile *file)
{
    if (file_has_extension(file, "tap"))
        return TAPE_TAP;
    return file_has_extension(file, "wav") ? TAPE_WAV : file_has_extension(file, "csw") ? TAPE_CSW : TAPE_TZX;
}

bool tape_load(Tape *tape, const JbFile *file, JbError *error)
{
    static bool (*const loaders[TAPE_FORMATS])(Tape *, const JbFile *, JbError *) = {
        [TAPE_TZX] = load_tzx, [TAPE_TAP] = load_tap, [TAPE_WAV] = tape_load_wav, [TAPE_CSW] = tape_load_csw};
    *tape = (Tape){.format = format_by_name(file)};
    if (file->size == 0)
        return true;
    if (!tape_recognise(file, &tape->format) && tape->format != TAPE_TAP)
        return error_in_file(error, file, "not a tape: it does not begin as a CDT, TZX, TAP, WAV or CSW file does");
    if (loaders[tape->format](tape, file, error))
        return true;
    tape_free(tape);
    return false;
}

static bool save_tap(const Tape *tape, Bytes *file, JbError *error)
{
    for (int block = 0; block < tape->block_count; block++) {
        TapeData data;
        const int id = tzx_block(tape, (uint32_t)block).id;
        if (tape_block_data(tape, block, &data) && tape_is_spectrum_data(&data) && data.size <= UINT16_MAX) {
            bytes_append_le16(file, (int)data.size);
            bytes_append(file, data.bytes, data.size);
        } else if (id < TZX_PAUSE || (id >= TZX_JUMP && id <= TZX_RETURN)) {
            return error_set(error,
                             "block %d of the tape is not as the Spectrum's ROM writes them, so a TAP file "
                             "cannot hold it; use TZX",
                             block + 1);
        }
    }
    return true;
}

bool tape_save(const Tape *tape, TapeFormat format, Bytes *file, JbError *error)
{
    if (format == TAPE_TAP)
        return save_tap(tape, file, error);
    if (format != TAPE_TZX)
        return tape_save_recording(tape, format, file, error);
    if (tape->image.size)
        bytes_append(file, tape->image.data, tape->image.size);
    else
        bytes_append(file, TZX_SIGNATURE "\x01\x14", TZX_HEADER_SIZE);
    return true;
}

void tape_archive(Tape *tape, Archive *archive)
{
    archive_begin(archive, "TAPE");
    tape->format = (TapeFormat)archive_choice(archive, (int)tape->format, TAPE_FORMATS);
    archive_bool(archive, &tape->has_sound);
    archive_bool(archive, &tape->broken);
    archive_bytes(archive, &tape->image);
    archive_end(archive);
    if (!archive->loading)
        return;
    Tape old = *tape;
    const JbFile file = {"", old.image.data, old.image.size};
    *tape = (Tape){.format = old.format, .has_sound = old.has_sound, .broken = old.broken};
    archive_require(archive, file.size == 0 || load_tzx(tape, &file, NULL));
    tape_free(&old);
}
