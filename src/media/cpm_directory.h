/* CP/M's file names and directory entries, as plain bytes, for AMSDOS, the PCW's BDOS and the tools alike. */
#ifndef MEDIA_CPM_DIRECTORY_H
#define MEDIA_CPM_DIRECTORY_H

#include "media/disc_format.h"

enum {
    CPM_STEM_SIZE = 8,
    CPM_TYPE_SIZE = 3,
    CPM_NAME_SIZE = CPM_STEM_SIZE + CPM_TYPE_SIZE, /* padded with spaces; bit 7 of each byte is an attribute */
    CPM_NAME_TEXT_SIZE = CPM_NAME_SIZE + 2,        /* with a dot and a NUL */
    CPM_ATTRIBUTE = 0x80,
    CPM_READ_ONLY_BYTE = CPM_STEM_SIZE, /* of the name */
    CPM_SYSTEM_BYTE = CPM_STEM_SIZE + 1,
    CPM_ARCHIVED_BYTE = CPM_STEM_SIZE + 2,
    CPM_LAST_USER = 15,
    CPM_END_OF_TEXT = 0x1A,
    CPM_EXTENT_RECORDS = 128,
};

/* Offsets in a directory entry. An FCB begins in the same way. */
enum {
    CPM_ENTRY_USER = 0,
    CPM_ENTRY_NAME = 1,
    CPM_ENTRY_EXTENT = 12,
    CPM_ENTRY_LAST_BYTES = 13, /* CP/M Plus: bytes used of the file's last record; 0 for all */
    CPM_ENTRY_MODULE = 14,     /* the extent number's high part */
    CPM_ENTRY_RECORDS = 15,    /* in the entry's last extent */
    CPM_ENTRY_BLOCKS = 16,
    CPM_ENTRY_SIZE = 32,
    CPM_ENTRIES_PER_RECORD = CPM_RECORD_SIZE / CPM_ENTRY_SIZE,
};

/* In place of the user. The first three are CP/M Plus's; a password's entry has the user added. */
enum { CPM_ENTRY_PASSWORD = 0x10, CPM_ENTRY_LABEL = 0x20, CPM_ENTRY_STAMPS = 0x21, CPM_ENTRY_FREE = 0xE5 };

/* What an entry of stamps, the last of its record, holds for each of the other three. */
enum { CPM_STAMPS_SIZE = 10 };

#define CPM_ANY_NAME ((const uint8_t *)"???????????")

/* ---- Names ---- */

/* Whether AMSDOS and CP/M both let a name hold this character. Lower case is not allowed. */
bool cpm_name_allows(int character);
/* Reads "name.typ" in any letter case. With `wildcards`, '?' is allowed and '*' fills its part with '?'. */
bool cpm_name_parse(const char *text, bool wildcards, uint8_t name[CPM_NAME_SIZE]);
/* Writes "NAME.TYP", or "NAME" if the type is blank, with '?' for what cannot be printed. */
void cpm_name_text(const uint8_t name[CPM_NAME_SIZE], char text[CPM_NAME_TEXT_SIZE]);
/* These ignore attributes, and the copy has none. */
void cpm_name_copy(uint8_t to[CPM_NAME_SIZE], const uint8_t from[CPM_NAME_SIZE]);
int cpm_name_compare(const uint8_t a[CPM_NAME_SIZE], const uint8_t b[CPM_NAME_SIZE]);
bool cpm_name_matches(const uint8_t pattern[CPM_NAME_SIZE], const uint8_t name[CPM_NAME_SIZE]);
bool cpm_name_has_wildcard(const uint8_t name[CPM_NAME_SIZE]);

/* ---- Entries ---- */

bool cpm_entry_belongs_to(const uint8_t entry[CPM_ENTRY_SIZE], int user, const uint8_t name[CPM_NAME_SIZE]);
/* Where an entry's stamps start within the last entry of its record, if that is one of stamps. */
int cpm_stamps_offset(int index);

/* The number of the entry's last 16K extent. */
int cpm_entry_extent(const uint8_t entry[CPM_ENTRY_SIZE]);
void cpm_entry_set_extent(uint8_t entry[CPM_ENTRY_SIZE], int extent);
/* Records in the file up to the end of this entry. */
int cpm_entry_end(const uint8_t entry[CPM_ENTRY_SIZE]);
/* Sets the extent and the record count so. */
void cpm_entry_set_end(uint8_t entry[CPM_ENTRY_SIZE], int records);

/* An entry lists 16 blocks, or 8 on a disc of more than 256. Block 0 means none. */
int cpm_blocks_per_entry(const CpmParameters *parameters);
int cpm_entry_block(const CpmParameters *parameters, const uint8_t entry[CPM_ENTRY_SIZE], int slot);
void cpm_entry_set_block(const CpmParameters *parameters, uint8_t entry[CPM_ENTRY_SIZE], int slot, int block);
/* Records that one entry spans. */
int cpm_records_per_entry(const CpmParameters *parameters);
/* The slot that a file's record falls in, within its entry. */
int cpm_slot_of_record(const CpmParameters *parameters, int record);
/* Whether the entry is the one that spans a file's record. */
bool cpm_entry_spans(const CpmParameters *parameters, const uint8_t entry[CPM_ENTRY_SIZE], int record);

#endif
