/* A Microdrive cartridge, as an MDR file holds it: a loop of sectors, each a header and a record of some file. */
#ifndef MEDIA_CARTRIDGE_H
#define MEDIA_CARTRIDGE_H

#include "base/archive.h"
#include "base/numbers.h"

enum { CARTRIDGE_NAME_SIZE = 10, CARTRIDGE_MOST_SECTORS = 254, RECORD_CAPACITY = 512 };

/* Offsets in a sector. */
enum {
    SECTOR_FLAG = 0, /* bit 0 is set: this is a header */
    SECTOR_NUMBER = 1,
    SECTOR_CARTRIDGE_NAME = 4,
    SECTOR_CHECKSUM = 14,
    RECORD_START = 15,
    RECORD_FLAGS = 15,
    RECORD_NUMBER = 16,
    RECORD_LENGTH = 17,
    RECORD_NAME = 19,
    RECORD_CHECKSUM = 29,
    RECORD_DATA = 30,
    RECORD_DATA_CHECKSUM = 542,
    CARTRIDGE_SECTOR_SIZE = 543
};

enum { RECORD_IS_LAST = 0x02, RECORD_IS_SAVED = 0x04 /* by SAVE, not by PRINT */ };

/* A file made by SAVE begins with a header: type, length, start, program length or array name, and first line. */
enum { SAVED_TYPE = 0, SAVED_LENGTH = 1, SAVED_START = 3, SAVED_PROGRAM = 5, SAVED_LINE = 7, SAVED_HEADER_SIZE = 9 };

/* Zeroed, it is no cartridge. */
typedef struct Cartridge {
    Bytes image;
    int sector_count;
    bool write_protected;
    bool changed;
    int head; /* the sector that comes to the drive's head next */
} Cartridge;

typedef struct CartridgeName {
    uint8_t text[CARTRIDGE_NAME_SIZE]; /* padded with spaces */
} CartridgeName;

bool cartridge_recognise(const JbFile *file);
/* An empty file is a new, formatted cartridge. On failure there is nothing to free. */
bool cartridge_load(Cartridge *cartridge, const JbFile *file, JbError *error);
void cartridge_free(Cartridge *cartridge);
void cartridge_archive(Cartridge *cartridge, Archive *archive);

static inline uint8_t *cartridge_sector(const Cartridge *cartridge, int place)
{
    return cartridge->image.data + place % cartridge->sector_count * CARTRIDGE_SECTOR_SIZE;
}

/* The sum of bytes, modulo 255. */
uint8_t cartridge_checksum(const uint8_t *bytes, int count);
CartridgeName cartridge_name(const uint8_t *text, size_t length);

bool cartridge_header_is_good(const uint8_t *sector);
/* Whether a record can be read, and belongs to a file. */
bool cartridge_record_is_used(const uint8_t *sector);
bool cartridge_data_is_good(const uint8_t *sector);
bool cartridge_sector_is_free(const uint8_t *sector);
/* Gives a record its checksums. */
void cartridge_seal_record(uint8_t *sector);

/* The place of a file's record, searching on from the head, or -1. A `number` of -1 takes any. */
int cartridge_find_record(const Cartridge *cartridge, const CartridgeName *name, int number);
/* The same for a free sector. */
int cartridge_next_free(const Cartridge *cartridge);
int cartridge_count_free(const Cartridge *cartridge);
/* The files' names in the order of their codes, hidden ones (whose first code is 0) too. Returns how many. */
int cartridge_list(const Cartridge *cartridge, CartridgeName names[CARTRIDGE_MOST_SECTORS]);

/* Appends a whole file. False if any record of it is missing or damaged. `saved` says how it was made. */
bool cartridge_read_file(const Cartridge *cartridge, const CartridgeName *name, Bytes *content, bool *saved);
/* False, with nothing written, if there is no room. */
bool cartridge_write_file(Cartridge *cartridge, const CartridgeName *name, const uint8_t *content, size_t size,
                          bool saved);
void cartridge_erase_file(Cartridge *cartridge, const CartridgeName *name);
void cartridge_format(Cartridge *cartridge, const CartridgeName *name);

#endif
