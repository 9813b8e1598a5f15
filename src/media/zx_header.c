#include "media/zx_header.h"

#include "media/tape_decoder.h"

#include <string.h>

enum { HEADER_TYPE = 1, HEADER_NAME = 2, HEADER_LENGTH = 12, HEADER_START = 14, HEADER_PROGRAM = 16, HEADER_SIZE = 19 };

bool zx_tape_load_blocks(Tape *tape, const JbFile *file, JbError *error)
{
    enum { SECONDS_TO_LISTEN = 900 };
    if (!tape_load(tape, file, error))
        return false;
    if (tape->format == TAPE_WAV || tape->format == TAPE_CSW) {
        Tape decoded = {0};
        tape_decode(tape, SECONDS_TO_LISTEN, &decoded);
        tape_free(tape);
        *tape = decoded;
    }
    return true;
}

bool zx_tape_file(const Tape *tape, int block, ZxHeader *header, TapeData *content)
{
    TapeData data;
    if (!tape_block_data(tape, block, &data) || data.size != HEADER_SIZE || data.bytes[0] != 0)
        return false;
    header->type = data.bytes[HEADER_TYPE];
    memcpy(header->name, data.bytes + HEADER_NAME, ZX_NAME_SIZE);
    header->length = load_le16(data.bytes + HEADER_LENGTH);
    header->start = load_le16(data.bytes + HEADER_START);
    header->program_length = load_le16(data.bytes + HEADER_PROGRAM);
    *content = (TapeData){.bytes = data.bytes};
    while (++block < tape->block_count && !tape_block_data(tape, block, content))
        continue;
    content->bytes += content->size >= 2;
    content->size = content->size >= 2 ? content->size - 2 : 0;
    return true;
}
