/* The files on a CPC's or a Spectrum's tape. A block that belongs to no file is listed by its number. */
#include "api/images/image.h"
#include "media/amsdos_header.h"
#include "media/cpc_tape.h"
#include "media/tzx.h"
#include "media/zx_header.h"

#include <stdio.h>
#include <string.h>

enum { ZX_HEADER_FLAG = 0x00, ZX_DATA_FLAG = 0xFF, ZX_FRAMING = 2 /* flag and checksum */ };
enum { CPC_ZERO_AT_2000_BAUD = 583, LEAD_IN = 2000 /* milliseconds, for the motor */ };

static bool add_loose_block(JbImage *image, int block, size_t size, JbError *error)
{
    Member member = {.item = {.type = JB_ITEM_PLAIN, .size = size}, .code = -1, .first = block, .last = block};
    snprintf(member.item.name, sizeof member.item.name, "block-%d", block + 1);
    return image_add(image, &member, error);
}

/* The next block of bytes after this one, or block_count. */
static int next_data(const Tape *tape, int block, TapeData *data)
{
    while (++block < tape->block_count && !tape_block_data(tape, block, data))
        continue;
    return block;
}

static bool check_changeable(const JbImage *image, JbError *error)
{
    if (image->recording)
        return error_set(error, "a recording cannot be changed; convert it to a CDT or TZX first");
    return !image->tape.broken || error_set(error, "the file does not end where a block does, so it is left as it is");
}

static bool report_full(JbError *error)
{
    return error_set(error, "the tape is full");
}

static bool remove_from_tape(JbImage *image, const Member *member, JbError *error)
{
    Tape rest = {.format = image->tape.format};
    bool good = check_changeable(image, error);
    for (int number = 0; good && number < image->tape.block_count; number++) {
        const TzxBlock block = tzx_block(&image->tape, (uint32_t)number);
        if (block.id == TZX_JUMP || block.id == TZX_CALL || block.id == TZX_SELECT)
            good = error_set(error, "the tape has jumps between its blocks, which removing one would break");
        else if (number < member->first || number > member->last)
            good = tape_append_block(&rest, block.head - 1, (size_t)(block.body - block.head) + 1 + block.size) ||
                   report_full(error);
    }
    tape_free(good ? &image->tape : &rest);
    if (good)
        image->tape = rest;
    return good;
}

/* ---- CPC ---- */

static bool cpc_header_at(const Tape *tape, int block, uint8_t header[CPC_TAPE_HEADER_SIZE])
{
    TapeData data;
    Bytes record = {0};
    const bool found = block < tape->block_count && tape_block_data(tape, block, &data) && data.size > 0 &&
                       data.bytes[0] == CPC_TAPE_HEADER_SYNC;
    if (found)
        cpc_tape_decode_record(data.bytes, data.size, &record);
    const bool sound = record.size >= CPC_TAPE_HEADER_SIZE;
    if (sound)
        memcpy(header, record.data, CPC_TAPE_HEADER_SIZE);
    bytes_free(&record);
    return sound;
}

/* Follows a file from its first header, to set `last` and append its content. Returns whether all of it is there. */
static bool follow_cpc_file(const Tape *tape, Member *member, Bytes *content)
{
    uint8_t header[CPC_TAPE_HEADER_SIZE], next[CPC_TAPE_HEADER_SIZE];
    TapeData data;
    member->last = member->first;
    bool sound = cpc_header_at(tape, member->first, header) && header[CPC_TAPE_FIRST_BLOCK];
    for (int block = member->first;; memcpy(header, next, sizeof header)) {
        block = next_data(tape, block, &data);
        if (block >= tape->block_count || data.size == 0 || data.bytes[0] != CPC_TAPE_DATA_SYNC)
            return false;
        member->last = block;
        const size_t end = content->size + load_le16(header + CPC_TAPE_BLOCK_LENGTH);
        cpc_tape_decode_record(data.bytes, data.size, content);
        sound &= content->size >= end;
        bytes_truncate(content, end);
        if (header[CPC_TAPE_LAST_BLOCK])
            return sound;
        block = next_data(tape, block, &data);
        if (!cpc_header_at(tape, block, next) || memcmp(header, next, CPC_TAPE_NAME_SIZE) != 0 ||
            next[CPC_TAPE_BLOCK_NUMBER] != low_byte(header[CPC_TAPE_BLOCK_NUMBER] + 1))
            return false;
    }
}

static bool list_cpc_tape(JbImage *image, JbError *error)
{
    const Tape *tape = &image->tape;
    image->catalogue.format = "CPC tape";
    TapeData data;
    bool good = true;
    for (int block = next_data(tape, -1, &data); good && block < tape->block_count;
         block = next_data(tape, block, &data)) {
        uint8_t header[CPC_TAPE_HEADER_SIZE];
        if (!cpc_header_at(tape, block, header)) {
            good = add_loose_block(image, block, data.size, error);
            continue;
        }
        Member member = {.first = block};
        Bytes content = {0};
        member.item.damaged = !follow_cpc_file(tape, &member, &content);
        member_set_name(&member, FAMILY_CPC, header + CPC_TAPE_NAME, CPC_TAPE_NAME_SIZE);
        member_describe_cpc(&member, header[CPC_TAPE_TYPE], load_le16(header + CPC_TAPE_ADDRESS),
                            load_le16(header + CPC_TAPE_ENTRY), content.size);
        bytes_free(&content);
        good = image_add(image, &member, error);
        block = member.last;
    }
    return good;
}

static bool read_cpc_tape(const JbImage *image, const Member *member, Bytes *content, JbError *error)
{
    Member followed = *member;
    TapeData data;
    if (member->code >= 0)
        return follow_cpc_file(&image->tape, &followed, content) ||
               error_set(error, "a block of it is missing or damaged");
    tape_block_data(&image->tape, member->first, &data);
    bytes_append(content, data.bytes, data.size);
    return true;
}

static bool append_cpc_record(Tape *tape, int sync, const uint8_t *bytes, size_t size)
{
    Bytes record = {0};
    cpc_tape_encode_record(&record, sync, bytes, size);
    const TapeData data = tape_cpc_data(record.data, record.size, CPC_ZERO_AT_2000_BAUD);
    const bool appended = !record.failed && tape_append_data(tape, &data);
    bytes_free(&record);
    return appended;
}

static bool write_cpc_tape(JbImage *image, const Member *member, const Bytes *content, JbError *error)
{
    static const uint8_t lead_in[] = {TZX_PAUSE, LEAD_IN & 0xFF, LEAD_IN >> 8};
    const bool plain = member->item.type == JB_ITEM_PLAIN;
    uint8_t header[CPC_TAPE_HEADER_SIZE] = {[CPC_TAPE_TYPE] = low_byte(plain ? AMSDOS_TYPE_ASCII : member->code)};
    if (!check_changeable(image, error) || !member_encode_name(member, FAMILY_CPC, header, CPC_TAPE_NAME_SIZE, error))
        return false;
    if (content->size == 0)
        return error_set(error, "a CPC's tape cannot hold an empty file");
    store_le16(header + CPC_TAPE_FILE_LENGTH, plain ? 0 : (int)content->size);
    store_le16(header + CPC_TAPE_ENTRY, member->item.entry);
    bool good = image->tape.block_count > 0 || tape_append_block(&image->tape, lead_in, sizeof lead_in);
    for (size_t at = 0; good && at < content->size; at += CPC_TAPE_BLOCK_SIZE) {
        const size_t size = min_size(content->size - at, CPC_TAPE_BLOCK_SIZE);
        header[CPC_TAPE_BLOCK_NUMBER]++;
        header[CPC_TAPE_FIRST_BLOCK] = at == 0 ? UINT8_MAX : 0;
        header[CPC_TAPE_LAST_BLOCK] = at + size == content->size ? UINT8_MAX : 0;
        store_le16(header + CPC_TAPE_BLOCK_LENGTH, (int)size);
        store_le16(header + CPC_TAPE_ADDRESS, plain ? 0 : member->item.load + (int)at);
        good = append_cpc_record(&image->tape, CPC_TAPE_HEADER_SYNC, header, sizeof header) &&
               append_cpc_record(&image->tape, CPC_TAPE_DATA_SYNC, content->data + at, size);
    }
    return good || report_full(error);
}

const ImageKind image_cpc_tape_kind = {FAMILY_CPC, list_cpc_tape, read_cpc_tape, write_cpc_tape, remove_from_tape};

/* ---- Spectrum ---- */

static uint8_t parity(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum ^= bytes[i];
    return sum;
}

static size_t unframed_size(const TapeData *data)
{
    return data->size > ZX_FRAMING ? data->size - ZX_FRAMING : 0;
}

static bool list_zx_tape(JbImage *image, JbError *error)
{
    const Tape *tape = &image->tape;
    image->catalogue.format = "Spectrum tape";
    TapeData data, unused;
    bool good = true;
    for (int block = next_data(tape, -1, &data); good && block < tape->block_count;
         block = next_data(tape, block, &data)) {
        ZxHeader header;
        if (!zx_tape_file(tape, block, &header, &unused)) {
            good = add_loose_block(image, block, unframed_size(&data), error);
            continue;
        }
        const int next = next_data(tape, block, &data);
        const bool has_data = next < tape->block_count && data.size >= ZX_FRAMING && data.bytes[0] != ZX_HEADER_FLAG;
        Member member = {.first = block, .last = has_data ? next : block};
        member.item.damaged = !has_data || parity(data.bytes, data.size) != 0;
        member_set_name(&member, FAMILY_SPECTRUM, header.name, ZX_NAME_SIZE);
        member_describe_spectrum(&member, header.type, header.start, header.program_length,
                                 has_data ? unframed_size(&data) : 0);
        good = image_add(image, &member, error);
        block = member.last;
    }
    return good;
}

static bool read_zx_tape(const JbImage *image, const Member *member, Bytes *content, JbError *error)
{
    TapeData data;
    if (member->item.damaged)
        return error_set(error, "its data are missing or damaged");
    tape_block_data(&image->tape, member->last, &data);
    bytes_append(content, data.bytes + (data.size > 0), member->item.size);
    return true;
}

static bool append_spectrum_block(Tape *tape, int flag, const uint8_t *bytes, size_t size)
{
    Bytes block = {0};
    bytes_append_byte(&block, flag);
    bytes_append(&block, bytes, size);
    bytes_append_byte(&block, parity(block.data, block.size));
    const TapeData data = tape_spectrum_data(block.data, block.size);
    const bool appended = !block.failed && tape_append_data(tape, &data);
    bytes_free(&block);
    return appended;
}

bool image_append_spectrum_file(Tape *tape, const Member *member, const Bytes *content, JbError *error)
{
    enum { LENGTH = 1 + ZX_NAME_SIZE, START = LENGTH + 2, PROGRAM = START + 2, SIZE = PROGRAM + 2, UNUSED = 0x8000 };
    uint8_t header[SIZE] = {low_byte(member->code)};
    const bool plain = member->item.type == JB_ITEM_PLAIN;
    if (content->size > UINT16_MAX - ZX_FRAMING)
        return error_set(error, "a block on a Spectrum's tape holds at most %d bytes", UINT16_MAX - ZX_FRAMING);
    if (!plain && !member_encode_name(member, FAMILY_SPECTRUM, header + 1, ZX_NAME_SIZE, error))
        return false;
    store_le16(header + LENGTH, (int)content->size);
    store_le16(header + START, member_spectrum_start(member));
    store_le16(header + PROGRAM, member->code == ZX_TYPE_PROGRAM ? member->detail : UNUSED);
    return ((plain || append_spectrum_block(tape, ZX_HEADER_FLAG, header, sizeof header)) &&
            append_spectrum_block(tape, ZX_DATA_FLAG, content->data, content->size)) ||
           report_full(error);
}

static bool write_zx_tape(JbImage *image, const Member *member, const Bytes *content, JbError *error)
{
    return check_changeable(image, error) && image_append_spectrum_file(&image->tape, member, content, error);
}

const ImageKind image_zx_tape_kind = {FAMILY_SPECTRUM, list_zx_tape, read_zx_tape, write_zx_tape, remove_from_tape};
