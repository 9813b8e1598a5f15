/* CP/M's file names and the arithmetic of its directory entries. */
#include "media/cpm_directory.h"

#include "base/numbers.h"
#include "base/text.h"

#include <string.h>

enum { EXTENTS_PER_MODULE = 32, MODULE_MASK = 0x3F };

static int plain(int character)
{
    return character & ~CPM_ATTRIBUTE;
}

bool cpm_name_allows(int character)
{
    return (character >= 'A' && character <= 'Z') || (character >= '0' && character <= '9') ||
           (character > ' ' && character < 0x7F && strchr("!\"#$&'+-@^`{}~", character));
}

/* Fills one part of a name and returns what follows it, or NULL. */
static const char *parse_part(const char *text, bool wildcards, uint8_t *part, int size)
{
    memset(part, ' ', (size_t)size);
    for (int length = 0; *text && *text != '.'; text++) {
        const int character = ascii_upper((uint8_t)*text);
        if (wildcards && character == '*') {
            memset(part + length, '?', (size_t)(size - length));
            length = size;
        } else if (length < size &&
                   (cpm_name_allows(character) || character == '_' || (wildcards && character == '?'))) {
            part[length++] = low_byte(character);
        } else {
            return NULL;
        }
    }
    return text;
}

bool cpm_name_parse(const char *text, bool wildcards, uint8_t name[CPM_NAME_SIZE])
{
    text = parse_part(text, wildcards, name, CPM_STEM_SIZE);
    if (text)
        text = parse_part(*text ? text + 1 : text, wildcards, name + CPM_STEM_SIZE, CPM_TYPE_SIZE);
    return text && !*text && name[0] != ' ';
}

static char *write_part(char *text, const uint8_t *part, int size)
{
    while (size > 0 && plain(part[size - 1]) == ' ')
        size--;
    for (int i = 0; i < size; i++)
        *text++ = (char)(plain(part[i]) >= ' ' && plain(part[i]) < 0x7F ? plain(part[i]) : '?');
    return text;
}

void cpm_name_text(const uint8_t name[CPM_NAME_SIZE], char text[CPM_NAME_TEXT_SIZE])
{
    char *dot = write_part(text, name, CPM_STEM_SIZE);
    char *end = write_part(dot + 1, name + CPM_STEM_SIZE, CPM_TYPE_SIZE);
    *end = '\0';
    *dot = end == dot + 1 ? '\0' : '.';
}

void cpm_name_copy(uint8_t to[CPM_NAME_SIZE], const uint8_t from[CPM_NAME_SIZE])
{
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        to[i] = low_byte(plain(from[i]));
}

int cpm_name_compare(const uint8_t a[CPM_NAME_SIZE], const uint8_t b[CPM_NAME_SIZE])
{
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        if (plain(a[i]) != plain(b[i]))
            return plain(a[i]) - plain(b[i]);
    return 0;
}

bool cpm_name_matches(const uint8_t pattern[CPM_NAME_SIZE], const uint8_t name[CPM_NAME_SIZE])
{
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        if (plain(pattern[i]) != '?' && plain(pattern[i]) != plain(name[i]))
            return false;
    return true;
}

bool cpm_name_has_wildcard(const uint8_t name[CPM_NAME_SIZE])
{
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        if (plain(name[i]) == '?')
            return true;
    return false;
}

bool cpm_entry_belongs_to(const uint8_t entry[CPM_ENTRY_SIZE], int user, const uint8_t name[CPM_NAME_SIZE])
{
    return entry[CPM_ENTRY_USER] == user && cpm_name_compare(entry + CPM_ENTRY_NAME, name) == 0;
}

int cpm_stamps_offset(int index)
{
    return 1 + index % CPM_ENTRIES_PER_RECORD * CPM_STAMPS_SIZE;
}

int cpm_entry_extent(const uint8_t entry[CPM_ENTRY_SIZE])
{
    return (entry[CPM_ENTRY_MODULE] & MODULE_MASK) * EXTENTS_PER_MODULE + entry[CPM_ENTRY_EXTENT] % EXTENTS_PER_MODULE;
}

void cpm_entry_set_extent(uint8_t entry[CPM_ENTRY_SIZE], int extent)
{
    entry[CPM_ENTRY_EXTENT] = low_byte(extent % EXTENTS_PER_MODULE);
    entry[CPM_ENTRY_MODULE] = low_byte(extent / EXTENTS_PER_MODULE);
}

int cpm_entry_end(const uint8_t entry[CPM_ENTRY_SIZE])
{
    return cpm_entry_extent(entry) * CPM_EXTENT_RECORDS + min_int(entry[CPM_ENTRY_RECORDS], CPM_EXTENT_RECORDS);
}

void cpm_entry_set_end(uint8_t entry[CPM_ENTRY_SIZE], int records)
{
    const int extent = max_int(records - 1, 0) / CPM_EXTENT_RECORDS;
    cpm_entry_set_extent(entry, extent);
    entry[CPM_ENTRY_RECORDS] = low_byte(records - extent * CPM_EXTENT_RECORDS);
}

static bool has_wide_blocks(const CpmParameters *parameters)
{
    return parameters->last_block > UINT8_MAX;
}

int cpm_blocks_per_entry(const CpmParameters *parameters)
{
    return (CPM_ENTRY_SIZE - CPM_ENTRY_BLOCKS) / (has_wide_blocks(parameters) ? 2 : 1);
}

int cpm_entry_block(const CpmParameters *parameters, const uint8_t entry[CPM_ENTRY_SIZE], int slot)
{
    const uint8_t *blocks = entry + CPM_ENTRY_BLOCKS;
    return has_wide_blocks(parameters) ? load_le16(&blocks[2 * slot]) : blocks[slot];
}

void cpm_entry_set_block(const CpmParameters *parameters, uint8_t entry[CPM_ENTRY_SIZE], int slot, int block)
{
    uint8_t *blocks = entry + CPM_ENTRY_BLOCKS;
    if (has_wide_blocks(parameters))
        store_le16(&blocks[2 * slot], block);
    else
        blocks[slot] = low_byte(block);
}

int cpm_records_per_entry(const CpmParameters *parameters)
{
    return (parameters->extent_mask + 1) * CPM_EXTENT_RECORDS;
}

int cpm_slot_of_record(const CpmParameters *parameters, int record)
{
    return (record % cpm_records_per_entry(parameters) >> parameters->block_shift) % cpm_blocks_per_entry(parameters);
}

bool cpm_entry_spans(const CpmParameters *parameters, const uint8_t entry[CPM_ENTRY_SIZE], int record)
{
    return cpm_entry_extent(entry) / (parameters->extent_mask + 1) == record / cpm_records_per_entry(parameters);
}
