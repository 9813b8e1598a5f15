/* The header that comes before a file on a Spectrum's tape. */
#ifndef MEDIA_ZX_HEADER_H
#define MEDIA_ZX_HEADER_H

#include "media/tape.h"

enum { ZX_NAME_SIZE = 10 };

typedef enum ZxFileType { ZX_TYPE_PROGRAM, ZX_TYPE_NUMBERS, ZX_TYPE_CHARACTERS, ZX_TYPE_CODE } ZxFileType;

typedef struct ZxHeader {
    uint8_t type;
    uint8_t name[ZX_NAME_SIZE]; /* padded with spaces */
    uint16_t length;
    uint16_t start;          /* the address of code, the first line of a program, or an array's name in the high byte */
    uint16_t program_length; /* without the variables */
} ZxHeader;

/* As tape_load, but a recording is turned into the blocks that can be made out in it. */
bool zx_tape_load_blocks(Tape *tape, const JbFile *file, JbError *error);

/* Whether a block is a header. `content` gets the block of data after it, without flag and checksum; it may be empty.
 */
bool zx_tape_file(const Tape *tape, int block, ZxHeader *header, TapeData *content);

#endif
