#include "os/cpc/basic/listing.h"

#include "base/text.h"
#include "media/amsdos_header.h"
#include "os/cpc/basic/keywords.h"
#include "os/cpc/basic/numerals.h"
#include "os/cpc/basic/tokeniser.h"
#include "os/cpc/characters.h"
#include "os/cpc/entries.h"

#include <stdlib.h>
#include <string.h>

/* ---- Text to a program ---- */

bool cpc_basic_looks_like_listing(const JbFile *file)
{
    Bytes text = {0};
    const bool numbered = text_decode(file, &text, NULL) && text.size && is_digit(*past_blanks(text.data));
    bytes_free(&text);
    return numbered;
}

/* A line as typed: `order` is its place among them, and `at` that of its stored form, which is empty for a deletion. */
typedef struct Entry {
    int number, order;
    size_t at, size;
} Entry;

typedef struct Reader {
    const JbFile *file;
    JbError *error;
    bool is_11;
    int row;
    Bytes entries, lines;
} Reader;

/* A Latin-1 character that the machine lacks stands for the code with its number: that is how listings with the
 * machine's graphics in their strings are passed around. */
static int code_of(uint32_t character, bool in_string)
{
    enum { NO_BREAK_SPACE = 0xA0, UP_ARROW = 0x2191 };
    if (!in_string && (character == NO_BREAK_SPACE || character == UP_ARROW))
        return character == UP_ARROW ? '^' : ' ';
    const int code = cpc_character_from_unicode(character);
    return code < 0 && character <= UINT8_MAX ? (int)character : code;
}

/* Other emulators' listings fill the line's 255 characters without counting its number. */
enum { LONGEST_ROW = LONGEST_LINE + sizeof "65535" };

/* A string can hold a line feed. It does if the rows that follow have no number, and close it. */
static bool string_goes_on(const char *rest)
{
    for (; !is_digit(rest[strspn(rest, " \t")]); rest++) {
        rest += strcspn(rest, "\"\n");
        if (*rest != '\n')
            return *rest == '"';
    }
    return false;
}

/* Takes one row of the file, as the machine's characters. */
static bool take_row(Reader *reader, const char **text, uint8_t typed[LONGEST_ROW + 1])
{
    int length = 0;
    bool in_string = false;
    *text += strspn(*text, " \t");
    const int longest = min_int(LONGEST_LINE + (int)strspn(*text, "0123456789") + 1, LONGEST_ROW);
    for (uint32_t character; (character = utf8_next(text));) {
        if (character == '\n' && !(in_string && string_goes_on(*text)))
            break;
        reader->row += character == '\n';
        const int code = code_of(character, in_string);
        in_string ^= code == '"';
        if (code < 0)
            return error_in_file(reader->error, reader->file, "line %d: the CPC has no character U+%04X", reader->row,
                                 character);
        if (length == longest && code != ' ')
            return error_in_file(reader->error, reader->file,
                                 "line %d is longer than the %d characters that BASIC takes", reader->row,
                                 LONGEST_LINE);
        if (length < longest)
            typed[length++] = low_byte(code);
    }
    typed[length] = 0;
    return true;
}

static bool enter_row(Reader *reader, const uint8_t *typed)
{
    TypedLine line;
    basic_tokenise(&line, typed, reader->is_11);
    if (!line.number)
        return line.empty || error_in_file(reader->error, reader->file,
                                           "line %d does not begin with a line number from 1 to 65535", reader->row);
    const Entry entry = {line.number, reader->row, reader->lines.size,
                         line.empty ? 0 : LINE_TOKENS + (size_t)line.length};
    bytes_append(&reader->entries, &entry, sizeof entry);
    bytes_append_le16(&reader->lines, LINE_TOKENS + line.length);
    bytes_append_le16(&reader->lines, line.number);
    bytes_append(&reader->lines, line.tokens, (size_t)line.length);
    return true;
}

static int compare_entries(const void *first, const void *second)
{
    const Entry *a = first, *b = second;
    return a->number != b->number ? a->number - b->number : a->order - b->order;
}

static void append_program(Reader *reader, Bytes *program)
{
    Entry *entries = (void *)reader->entries.data;
    const size_t count = reader->entries.size / sizeof(Entry);
    if (count)
        qsort(entries, count, sizeof(Entry), compare_entries);
    for (size_t i = 0; i < count; i++)
        if (i + 1 == count || entries[i + 1].number != entries[i].number)
            bytes_append(program, reader->lines.data + entries[i].at, entries[i].size);
    bytes_append_le16(program, 0);
}

bool cpc_basic_read_listing(const JbFile *file, int model, Bytes *program, JbError *error)
{
    Reader reader = {.file = file, .error = error, .is_11 = model != CPC_464};
    Bytes text = {0};
    bool good = text_decode(file, &text, error);
    for (const char *at = text.size ? (const char *)text.data : ""; good && *at;) {
        uint8_t typed[LONGEST_ROW + 1] = {0};
        reader.row++;
        good = take_row(&reader, &at, typed) && enter_row(&reader, typed);
    }
    const bool complete = !text.failed && !reader.entries.failed && !reader.lines.failed;
    if (good && complete)
        append_program(&reader, program);
    bytes_free(&text);
    bytes_free(&reader.entries);
    bytes_free(&reader.lines);
    return good && ((complete && !program->failed) || error_in_file(error, file, "out of memory"));
}

/* ---- A program to text ---- */

static bool is_whole_line(const uint8_t *line, size_t size)
{
    const size_t length = load_le16(line);
    return length > LINE_TOKENS && length <= size && line[length - 1] == TOKEN_END_OF_LINE;
}

bool cpc_basic_looks_like_program(const JbFile *file)
{
    size_t at = 0;
    while (at + 2 <= file->size && is_whole_line(file->data + at, file->size - at))
        at += load_le16(file->data + at);
    return at > 0 && at + 2 <= file->size && load_le16(file->data + at) == 0;
}

static bool list_program(const JbFile *file, const uint8_t *program, size_t size, Bytes *text, JbError *error)
{
    for (size_t at = 0; at + 2 <= size && load_le16(program + at); at += load_le16(program + at)) {
        const size_t length = load_le16(program + at);
        if (!is_whole_line(program + at, size - at))
            return at ? error_in_file(error, file, "the BASIC program is damaged at byte %zu", at)
                      : error_in_file(error, file, "not a tokenised BASIC program");
        Listed listed;
        basic_list_line(&listed, program + at, (int)length, true);
        for (int i = 0; i < listed.length; i++)
            utf8_append(text, cpc_character_to_unicode(listed.text[i]));
        bytes_append_byte(text, '\n');
    }
    return size >= 2 || error_in_file(error, file, "not a tokenised BASIC program");
}

bool cpc_basic_list_file(const JbFile *file, Bytes *text, JbError *error)
{
    AmsdosHeader header;
    if (!amsdos_header_parse(file->data, file->size, &header))
        return list_program(file, file->data, file->size, text, error);
    if ((header.type & AMSDOS_TYPE_KIND_MASK) != AMSDOS_TYPE_BASIC)
        return error_in_file(error, file, "not a BASIC program: its header gives the type &%02X", header.type);
    Bytes program = {0};
    bytes_append(&program, file->data + AMSDOS_HEADER_SIZE, min_size(header.length, file->size - AMSDOS_HEADER_SIZE));
    if (header.type & AMSDOS_TYPE_PROTECTED)
        amsdos_scramble(program.data, program.size, 0);
    const bool listed = list_program(file, program.data, program.size, text, error);
    bytes_free(&program);
    return listed;
}
