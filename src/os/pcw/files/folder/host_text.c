#include "os/pcw/files/folder/host_text.h"

#include "base/numbers.h"
#include "base/text.h"

#include <string.h>

enum { ESCAPE = 0x1B, UTF8_MARK_SIZE = 3 };

/* `types` has three characters for each. */
static bool has_type_among(const uint8_t name[CPM_NAME_SIZE], const char *types)
{
    while (*types && memcmp(name + CPM_STEM_SIZE, types, CPM_TYPE_SIZE) != 0)
        types += CPM_TYPE_SIZE;
    return *types != '\0';
}

bool pcw_has_binary_type(const uint8_t name[CPM_NAME_SIZE])
{
    return has_type_among(name, "COM"
                                "OVR"
                                "OVL"
                                "PRL"
                                "RSX"
                                "REL"
                                "IRL"
                                "ERL"
                                "OBJ"
                                "BIN"
                                "DAT");
}

/* These get the benefit of any doubt. */
static bool has_text_type(const uint8_t name[CPM_NAME_SIZE])
{
    return has_type_among(name, "TXT"
                                "SUB"
                                "BAS"
                                "C  "
                                "H  "
                                "AS "
                                "ASM"
                                "MAC"
                                "Z80"
                                "INC"
                                "PAS"
                                "FOR"
                                "HEX"
                                "CSV");
}

static bool is_text_byte(int byte)
{
    return byte >= ' ' ? byte != 0x7F : byte == '\t' || byte == '\n' || byte == '\f' || byte == '\r' || byte == ESCAPE;
}

/* Accents are welcome, in any encoding, as long as most of it is ASCII. */
static bool is_text(const uint8_t *data, size_t size)
{
    size_t high = 0;
    for (size_t i = 0; i < size; i++) {
        if (!is_text_byte(data[i]))
            return false;
        high += data[i] >= 0x80;
    }
    return high <= size / 2;
}

static bool may_be_wide(const JbFile *file, bool text_type)
{
    return file_starts_with(file, "\xFF\xFE") || file_starts_with(file, "\xFE\xFF") ||
           (text_type && file->size >= 2 && !file->data[0] != !file->data[1]);
}

/* A CR on its own ends a line only in a file with no LF; elsewhere it overprints. */
static bool append_with_cr_lf(const uint8_t *data, size_t size, Bytes *text)
{
    const bool has_lf = size && memchr(data, '\n', size);
    const size_t before = text->size;
    for (size_t i = 0; i < size; i++) {
        if (data[i] == '\n' && (i == 0 || data[i - 1] != '\r'))
            bytes_append_byte(text, '\r');
        bytes_append_byte(text, data[i]);
        if (data[i] == '\r' && !has_lf)
            bytes_append_byte(text, '\n');
    }
    return text->size - before != size;
}

static bool convert_wide_text(const JbFile *file, bool text_type, Bytes *text)
{
    Bytes narrow = {0};
    const bool converted = text_decode(file, &narrow, NULL) && narrow.size && is_text(narrow.data, narrow.size) &&
                           (text_type || memchr(narrow.data, '\n', narrow.size));
    if (converted)
        append_with_cr_lf(narrow.data, narrow.size, text);
    bytes_free(&narrow);
    return converted;
}

bool pcw_text_from_host(const uint8_t name[CPM_NAME_SIZE], const JbFile *file, Bytes *text, bool *unix_text)
{
    const bool text_type = has_text_type(name);
    *unix_text = false;
    if (!file->size || pcw_has_binary_type(name))
        return false;
    if (may_be_wide(file, text_type))
        return convert_wide_text(file, text_type, text);
    const size_t mark = file_starts_with(file, "\xEF\xBB\xBF") ? UTF8_MARK_SIZE : 0;
    const uint8_t *data = file->data + mark, last = file->data[file->size - 1];
    /* Whole records that do not end a line were more likely written by a CP/M program, as data. */
    const bool whole_records = file->size % CPM_RECORD_SIZE == 0;
    const size_t size = file->size - mark - (text_type && !whole_records && last == CPM_END_OF_TEXT);
    if ((whole_records && last != '\n' && !text_type) || !is_text(data, size))
        return false;
    const size_t before = text->size;
    if (!append_with_cr_lf(data, size, text) && !mark) {
        bytes_truncate(text, before);
        return false;
    }
    *unix_text = size && !memchr(data, '\r', size);
    return true;
}

/* What follows ^Z is padding, or whatever text was left in the program's buffer. */
static bool is_padding(const uint8_t *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (!is_text_byte(data[i]) && data[i] != CPM_END_OF_TEXT && data[i] != 0)
            return false;
    return size <= CPM_RECORD_SIZE;
}

static bool has_only_cr_lf(const uint8_t *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if ((data[i] == '\r') != (i + 1 < size && data[i + 1] == '\n'))
            return false;
    return size && data[0] != '\n' && memchr(data, '\n', size);
}

bool pcw_text_to_unix(const uint8_t name[CPM_NAME_SIZE], const JbFile *file, Bytes *text)
{
    if (!file->size || pcw_has_binary_type(name))
        return false;
    const uint8_t *end = memchr(file->data, CPM_END_OF_TEXT, file->size);
    const size_t size = end ? (size_t)(end - file->data) : file->size;
    if (!is_padding(file->data + size, file->size - size) || !has_only_cr_lf(file->data, size))
        return false;
    for (size_t i = 0; i < size; i++)
        if (file->data[i] != '\r')
            bytes_append_byte(text, file->data[i]);

    Bytes again = {0};
    bool unix_text;
    const bool reversible =
        pcw_text_from_host(name, &(JbFile){file->name, text->data, text->size}, &again, &unix_text) &&
        again.size == size && memcmp(again.data, file->data, size) == 0;
    bytes_free(&again);
    return reversible;
}
