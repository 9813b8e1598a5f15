/* The CPC's tape records, to and from the data in them. */
#include "media/cpc_tape.h"

#include <string.h>

enum { CRC_POLYNOMIAL = 0x1021, STORED_SEGMENT_SIZE = CPC_TAPE_SEGMENT_SIZE + CPC_TAPE_CRC_SIZE };

uint16_t cpc_tape_crc(uint16_t crc, uint8_t byte)
{
    crc = to_word(crc ^ byte << 8);
    for (int bit = 0; bit < 8; bit++)
        crc = to_word(crc << 1 ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0));
    return crc;
}

static uint16_t stored_crc(const uint8_t *segment)
{
    uint16_t crc = CPC_TAPE_CRC_START;
    for (int i = 0; i < CPC_TAPE_SEGMENT_SIZE; i++)
        crc = cpc_tape_crc(crc, segment[i]);
    return to_word(~crc);
}

void cpc_tape_encode_record(Bytes *record, int sync, const uint8_t *data, size_t size)
{
    bytes_append_byte(record, sync);
    for (size_t done = 0; done < size; done += CPC_TAPE_SEGMENT_SIZE) {
        uint8_t segment[CPC_TAPE_SEGMENT_SIZE] = {0};
        memcpy(segment, data + done, min_size(size - done, sizeof segment));
        const uint16_t crc = stored_crc(segment);
        bytes_append(record, segment, sizeof segment);
        bytes_append_byte(record, high_byte(crc));
        bytes_append_byte(record, low_byte(crc));
    }
    for (int i = 0; i < CPC_TAPE_TRAILER_SIZE; i++)
        bytes_append_byte(record, 0xFF);
}

bool cpc_tape_decode_record(const uint8_t *record, size_t size, Bytes *data)
{
    for (size_t at = 1; at + STORED_SEGMENT_SIZE <= size; at += STORED_SEGMENT_SIZE) {
        const uint8_t *crc = record + at + CPC_TAPE_SEGMENT_SIZE;
        if (make_word(crc[0], crc[1]) != stored_crc(record + at))
            return false;
        bytes_append(data, record + at, CPC_TAPE_SEGMENT_SIZE);
    }
    return size > STORED_SEGMENT_SIZE;
}
