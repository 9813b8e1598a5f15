/* AMSDOS file headers, and the scrambling of protected files. */
#include "media/amsdos_header.h"

#include "base/numbers.h"

#include <string.h>

/* The difference between a plain file and the same file protected. It repeats with each record. */
static const uint8_t protection_stream[CPM_RECORD_SIZE] = {
    0xAB, 0x2C, 0xED, 0xEA, 0x6C, 0x37, 0x3F, 0xEC, 0x9B, 0xDF, 0x7A, 0x0C, 0x3B, 0xD4, 0x6D, 0xF5, 0x04, 0x44, 0x03,
    0x11, 0xDF, 0x59, 0x8F, 0x21, 0x73, 0x7A, 0xCC, 0x83, 0xDD, 0x30, 0x6A, 0x30, 0xD3, 0x8F, 0x02, 0xF0, 0x60, 0x6B,
    0x94, 0xE4, 0xB7, 0xF3, 0x03, 0xA8, 0x60, 0x88, 0xF0, 0x43, 0xE8, 0x8E, 0x43, 0xA0, 0xCA, 0x84, 0x31, 0x53, 0xF3,
    0x1F, 0xC9, 0xE8, 0xAD, 0xC0, 0xBA, 0x6D, 0x93, 0x08, 0xD4, 0x6A, 0x2C, 0xB2, 0x07, 0x27, 0xC0, 0x99, 0xEE, 0x89,
    0xAF, 0xC3, 0x53, 0xAB, 0x2B, 0x34, 0x5C, 0x2F, 0x13, 0xEE, 0xAA, 0x2C, 0xD9, 0xF4, 0xBC, 0x12, 0xB3, 0xC5, 0x1C,
    0x68, 0x01, 0x20, 0x2C, 0xFA, 0x77, 0xA6, 0xB5, 0xA4, 0xFC, 0x9B, 0xF1, 0x32, 0x5B, 0xC3, 0x70, 0x77, 0x85, 0x36,
    0xBE, 0x5B, 0x8C, 0xC8, 0xB5, 0xC2, 0xF0, 0x0B, 0x98, 0x0F, 0x36, 0x9D, 0xD8, 0x96,
};

uint16_t amsdos_header_checksum(const uint8_t bytes[AMSDOS_HEADER_USED])
{
    int sum = 0;
    for (int i = 0; i < AMSDOS_HEADER_CHECKSUM; i++)
        sum += bytes[i];
    return to_word(sum);
}

bool amsdos_header_parse(const uint8_t *data, size_t size, AmsdosHeader *header)
{
    if (size < AMSDOS_HEADER_SIZE)
        return false;
    const uint16_t checksum = amsdos_header_checksum(data);
    if (checksum == 0 || checksum != load_le16(data + AMSDOS_HEADER_CHECKSUM))
        return false;
    if (!header)
        return true;
    const uint32_t file_length = load_le24(data + AMSDOS_HEADER_FILE_LENGTH);
    *header = (AmsdosHeader){.user = data[AMSDOS_HEADER_USER],
                             .type = data[AMSDOS_HEADER_TYPE],
                             .load = load_le16(data + AMSDOS_HEADER_LOAD),
                             .entry = load_le16(data + AMSDOS_HEADER_ENTRY),
                             .length = file_length ? file_length : load_le16(data + AMSDOS_HEADER_LENGTH)};
    memcpy(header->name, data + AMSDOS_HEADER_NAME, CPM_NAME_SIZE);
    return true;
}

void amsdos_header_update(const AmsdosHeader *header, uint8_t bytes[AMSDOS_HEADER_SIZE])
{
    bytes[AMSDOS_HEADER_USER] = header->user;
    memcpy(bytes + AMSDOS_HEADER_NAME, header->name, CPM_NAME_SIZE);
    bytes[AMSDOS_HEADER_TYPE] = header->type;
    store_le16(bytes + AMSDOS_HEADER_LOAD, header->load);
    store_le16(bytes + AMSDOS_HEADER_LENGTH, (int)(header->length & 0xFFFF));
    store_le16(bytes + AMSDOS_HEADER_ENTRY, header->entry);
    store_le32(bytes + AMSDOS_HEADER_FILE_LENGTH, header->length & 0xFFFFFF);
    store_le16(bytes + AMSDOS_HEADER_CHECKSUM, amsdos_header_checksum(bytes));
}

void amsdos_header_build(const AmsdosHeader *header, uint8_t bytes[AMSDOS_HEADER_SIZE])
{
    memset(bytes, 0, AMSDOS_HEADER_SIZE);
    amsdos_header_update(header, bytes);
}

void amsdos_scramble(uint8_t *data, size_t size, size_t offset)
{
    for (size_t i = 0; i < size; i++)
        data[i] ^= protection_stream[(offset + i) % sizeof protection_stream];
}
