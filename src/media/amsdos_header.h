/* The 128 bytes in front of a CPC file that is not plain text. The first 64 are laid out like a tape header. */
#ifndef MEDIA_AMSDOS_HEADER_H
#define MEDIA_AMSDOS_HEADER_H

#include "media/cpm_directory.h"

enum {
    AMSDOS_HEADER_USER = 0,
    AMSDOS_HEADER_NAME = 1,
    AMSDOS_HEADER_TYPE = 18,
    AMSDOS_HEADER_DATA_LENGTH = 19,
    AMSDOS_HEADER_LOAD = 21,
    AMSDOS_HEADER_FIRST_BLOCK = 23,
    AMSDOS_HEADER_LENGTH = 24,
    AMSDOS_HEADER_ENTRY = 26,
    AMSDOS_HEADER_FILE_LENGTH = 64, /* three bytes */
    AMSDOS_HEADER_CHECKSUM = 67,
    AMSDOS_HEADER_USED = 69,
    AMSDOS_HEADER_SIZE = 128,
};

enum {
    AMSDOS_TYPE_BASIC = 0x00,
    AMSDOS_TYPE_PROTECTED = 0x01, /* a flag */
    AMSDOS_TYPE_BINARY = 0x02,
    AMSDOS_TYPE_SCREEN = 0x04,
    AMSDOS_TYPE_ASCII = 0x16,
    AMSDOS_TYPE_KIND_MASK = 0x0E,
};

typedef struct AmsdosHeader {
    uint8_t user;
    uint8_t name[CPM_NAME_SIZE];
    uint8_t type;
    uint16_t load, entry;
    uint32_t length; /* of what follows the header */
} AmsdosHeader;

uint16_t amsdos_header_checksum(const uint8_t bytes[AMSDOS_HEADER_USED]);
/* Whether a file begins with a header. One that is all zeros, though its checksum is right, does not count. `header`
 * may be NULL. The length is not checked against `size`. */
bool amsdos_header_parse(const uint8_t *data, size_t size, AmsdosHeader *header);
/* Sets the fields and the checksum, and leaves the other bytes; or builds it from nothing. */
void amsdos_header_update(const AmsdosHeader *header, uint8_t bytes[AMSDOS_HEADER_SIZE]);
void amsdos_header_build(const AmsdosHeader *header, uint8_t bytes[AMSDOS_HEADER_SIZE]);

/* Scrambles or unscrambles the bytes of a protected file on disc. `offset` is that of the first, after the header. */
void amsdos_scramble(uint8_t *data, size_t size, size_t offset);

#endif
