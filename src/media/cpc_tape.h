/* What the CPC's firmware puts on tape.
 *
 * A record is a leader, a sync byte, its data in segments of 256 bytes with a CRC after each, and a trailer. A file is
 * a run of blocks, each a header record and then a data record of up to 2K. */
#ifndef MEDIA_CPC_TAPE_H
#define MEDIA_CPC_TAPE_H

#include "base/bytes.h"
#include "base/numbers.h"

enum { CPC_TAPE_HEADER_SYNC = 0x2C, CPC_TAPE_DATA_SYNC = 0x16 };
enum { CPC_TAPE_SEGMENT_SIZE = 256, CPC_TAPE_CRC_SIZE = 2, CPC_TAPE_TRAILER_SIZE = 4, CPC_TAPE_LEADER_BITS = 2048 };
enum { CPC_TAPE_BLOCK_SIZE = 2048 };

/* The fields of a header. */
enum {
    CPC_TAPE_NAME = 0, /* padded with zeros */
    CPC_TAPE_NAME_SIZE = 16,
    CPC_TAPE_BLOCK_NUMBER = 16,
    CPC_TAPE_LAST_BLOCK = 17, /* not 0 if it is */
    CPC_TAPE_TYPE = 18,
    CPC_TAPE_BLOCK_LENGTH = 19,
    CPC_TAPE_ADDRESS = 21, /* of this block's data */
    CPC_TAPE_FIRST_BLOCK = 23,
    CPC_TAPE_FILE_LENGTH = 24,
    CPC_TAPE_ENTRY = 26,
    CPC_TAPE_HEADER_SIZE = 64
};

/* A segment's CRC starts from this. On tape it is inverted, high byte first. */
enum { CPC_TAPE_CRC_START = 0xFFFF };

uint16_t cpc_tape_crc(uint16_t crc, uint8_t byte);

/* Appends a record, from its sync byte to its trailer. The last segment is filled with zeros. */
void cpc_tape_encode_record(Bytes *record, int sync, const uint8_t *data, size_t size);

/* Appends the data of a record's whole segments, filling included. Returns false if there is none, or at a wrong CRC.
 */
bool cpc_tape_decode_record(const uint8_t *record, size_t size, Bytes *data);

#endif
