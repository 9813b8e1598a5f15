/* Reads what assemblers and compilers write. Each line is told by its own shape, so no format has to be named:
 *
 *   start EQU 04000H        start: EQU 0x00004000        pasmo, sjasmplus --sym, rasm -sp and -sw
 *   START #4000 B0                                       rasm -s
 *   _main = $8000 ; addr, public, , m, code, m.c:12      z88dk .map
 *   DEF _main 0x4000        00004000  _main  module      SDCC .noi and .map
 *   L:C$main.c$12$1_0$2:4010                             SDCC .cdb
 *   m.asm|12||0|2|16384|T|                               sjasmplus --sld
 *   12  4000 3E 01   start: ld a,1                       sjasmplus --lst
 *
 * A BASIC listing gives the place in its file of each numbered line. */
#include "inspect/symbols.h"

#include "base/numbers.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 12, LONGEST_LINE = 1024, LONGEST_PATH = 256, DEEPEST_INCLUDE = 16, LAST_ADDRESS = 0xFFFF };

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

typedef struct Reader {
    Symbols *symbols;
    const char *line;
    char copy[LONGEST_LINE];
    char *words[MOST_WORDS]; /* empty past the last */
    int count;
    char sources[DEEPEST_INCLUDE][LONGEST_PATH]; /* of a listing, outermost first */
    int depth;
    char parent_label[LONGEST_PATH];
} Reader;

static void split(Reader *reader, const char *separators, bool keep_empty)
{
    snprintf(reader->copy, sizeof reader->copy, "%s", reader->line);
    char *at = reader->copy;
    reader->count = 0;
    for (int i = 0; i < MOST_WORDS; i++) {
        if (!keep_empty)
            at += strspn(at, separators);
        reader->words[i] = at;
        reader->count += *at != 0;
        at += strcspn(at, separators);
        if (*at)
            *at++ = 0;
    }
}

static bool is_made_of(const char *word, const char *characters)
{
    return *word && !word[strspn(word, characters)];
}

/* -1 if the word is no number. Addresses with a bank above them keep their low 16 bits. */
static int number_of(const char *word, int base)
{
    size_t length = strlen(word);
    const size_t prefix = word[0] == '0' && ascii_lower(word[1]) == 'x' ? 2 : length && strchr("#$&", word[0]) ? 1 : 0;
    const bool suffix = length && ascii_lower(word[length - 1]) == 'h';
    if (prefix || suffix)
        base = 16;
    length -= prefix + (size_t)suffix;
    if (length == 0 || length > 10 || strspn(word + prefix, base == 16 ? HEX_DIGITS : DIGITS) != length)
        return -1;
    return (int)(strtoull(word + prefix, NULL, base) & LAST_ADDRESS);
}

static int line_number_of(const char *text)
{
    const long number = strtol(text, NULL, 10);
    return number > 0 && number < 100000000 ? (int)number : 0;
}

static bool is_name(const char *word)
{
    const int first = ascii_upper(word[0]);
    return (first >= 'A' && first <= 'Z') || (first && strchr("_.@?", first)) || first < 0;
}

static void add_line(Reader *reader, const char *file, int line, int address, bool data)
{
    if (*file && line)
        symbols_add_line(reader->symbols, file, (SourceLine){.line = line, .address = address, .data = data});
}

/* SDCC spells source lines and scopes as symbols: C$main.c$12$1_0$2, A$main$40, G$main$0$0, Fmain$helper$0$0. */
static void add_sdcc_symbol(Reader *reader, char *name, int address)
{
    char *second = strchr(name, '$'), *third = second ? strchr(second + 1, '$') : NULL;
    if (!third) {
        const bool area = strncmp(name, "s__", 3) == 0 || strncmp(name, "l__", 3) == 0 || name[0] == '.';
        symbols_add(reader->symbols, name, address, area);
        return;
    }
    *third = 0;
    if (strncmp(name, "C$", 2) == 0)
        add_line(reader, second + 1, line_number_of(third + 1), address, false);
    else if (name[0] == 'G' || name[0] == 'F')
        symbols_add(reader->symbols, second + 1, address, false);
}

static bool read_sdcc(Reader *reader)
{
    char **words = reader->words;
    char *colon = strrchr(words[0], ':');
    if (strncmp(words[0], "L:", 2) == 0 && colon > words[0] + 1 && number_of(colon + 1, 16) >= 0) {
        *colon = 0;
        add_sdcc_symbol(reader, words[0] + 2, number_of(colon + 1, 16));
        return true;
    }
    if (strcmp(words[0], "DEF") == 0 && number_of(words[2], 16) >= 0) {
        add_sdcc_symbol(reader, words[1], number_of(words[2], 16));
        return true;
    }
    if (reader->count > 3 || strlen(words[0]) < 4 || !is_made_of(words[0], HEX_DIGITS) || !is_name(words[1]) ||
        words[0][0] > '9' || text_equal_ignoring_case(words[1], "EQU") || reader->depth)
        return false;
    add_sdcc_symbol(reader, words[1], number_of(words[0], 16));
    return true;
}

/* The last field of a z88dk map is the defining line: main.c:12, or main.c::main::0::1:12. */
static void read_z88dk_origin(Reader *reader, int address)
{
    const char *field = strrchr(reader->line, ','), *last_colon = strrchr(reader->line, ':');
    if (!field || !last_colon || last_colon < field)
        return;
    field += strspn(field, ", ");
    const char *scope = strstr(field, "::");
    char file[LONGEST_PATH];
    snprintf(file, sizeof file, "%.*s", (int)((scope ? scope : last_colon) - field), field);
    add_line(reader, file, line_number_of(last_colon + 1), address, false);
}

static bool read_definition(Reader *reader)
{
    char **words = reader->words;
    if (!is_name(words[0]))
        return false;
    const bool equated = text_equal_ignoring_case(words[1], "EQU") || text_equal_ignoring_case(words[1], ".EQU") ||
                         text_equal_ignoring_case(words[1], "DEFL") || strcmp(words[1], "=") == 0;
    const int address = equated ? number_of(words[2], 10) : words[1][0] == '#' ? number_of(words[1], 16) : -1;
    if (address < 0)
        return false;
    words[0][strcspn(words[0], ":")] = 0;
    if (strncmp(words[0], "__C_LINE_", 9) == 0 || strncmp(words[0], "__ASM_LINE_", 11) == 0)
        read_z88dk_origin(reader, address);
    else if (strncmp(words[0], "__CDBINFO__", 11) != 0)
        symbols_add(reader->symbols, words[0], address, strstr(reader->line, "; const") != NULL);
    return true;
}

static bool read_source_level_debugging(Reader *reader)
{
    enum { FILE_NAME, LINE, PAGE = 4, VALUE, TYPE, DATA };
    if (!strchr(reader->line, '|'))
        return false;
    split(reader, "|", true);
    char **fields = reader->words;
    const int value = number_of(fields[VALUE], 10);
    if (value < 0 || strlen(fields[TYPE]) != 1) {
        split(reader, " \t", false);
        return false;
    }
    if (fields[TYPE][0] == 'T')
        add_line(reader, fields[FILE_NAME], line_number_of(fields[LINE]), value, false);
    else if (strchr("FD", fields[TYPE][0]) && *fields[DATA])
        symbols_add(reader->symbols, fields[DATA], value, fields[TYPE][0] == 'D');
    return true;
}

static bool read_listing_mark(Reader *reader)
{
    static const char opened[] = "# file opened: ", closed[] = "# file closed: ";
    if (strncmp(reader->line, opened, sizeof opened - 1) == 0) {
        reader->depth = min_int(reader->depth + 1, DEEPEST_INCLUDE);
        snprintf(reader->sources[reader->depth - 1], LONGEST_PATH, "%s", reader->line + sizeof opened - 1);
        return true;
    }
    if (strncmp(reader->line, closed, sizeof closed - 1) != 0)
        return false;
    reader->depth = max_int(reader->depth - 1, 0);
    return true;
}

static bool is_one_of(const char *word, const char *const *list)
{
    for (word += *word == '.'; *list; list++)
        if (text_equal_ignoring_case(word, *list))
            return true;
    return false;
}

static void add_listed_label(Reader *reader, char *label, int address)
{
    label[strcspn(label, ":")] = 0;
    if (label[0] != '.')
        snprintf(reader->parent_label, sizeof reader->parent_label, "%s", label);
    char name[2 * LONGEST_PATH];
    snprintf(name, sizeof name, "%s%.*s", label[0] == '.' ? reader->parent_label : "", LONGEST_PATH - 1, label);
    symbols_add(reader->symbols, name, address, false);
}

/* After the address come 14 columns of bytes, then the source. A macro's expansion is marked by '>'. */
static bool read_listing_line(Reader *reader)
{
    enum { BYTES_COLUMN = 5, SOURCE_COLUMN = 18 };
    static const char *const data[] = {"db",   "dw",   "dd",   "dm",   "ds",   "dz",    "dc",    "defb",   "defw",
                                       "defm", "defs", "defd", "byte", "word", "block", "align", "incbin", NULL};
    static const char *const equates[] = {"equ", "=", "defl", "macro", "struct", NULL};
    const int line = line_number_of(reader->line);
    const char *at = reader->line + strspn(reader->line, " ");
    at += strspn(at, DIGITS);
    at += strspn(at, "+ ");
    if (!reader->depth || !line || strspn(at, HEX_DIGITS) != 4 || strlen(at) <= SOURCE_COLUMN)
        return reader->depth > 0;
    const int address = (int)strtol(at, NULL, 16);
    const bool has_bytes = strspn(at + BYTES_COLUMN, HEX_DIGITS) >= 2;
    const bool labelled = is_name(at + SOURCE_COLUMN);
    reader->line = at + SOURCE_COLUMN;
    split(reader, " \t", false);
    const char *operation = reader->words[labelled];
    if (labelled && !is_one_of(operation, equates) && at[BYTES_COLUMN] != '~')
        add_listed_label(reader, reader->words[0], address);
    if (has_bytes)
        add_line(reader, reader->sources[reader->depth - 1], line, address, is_one_of(operation, data));
    return true;
}

static void read_tool_output(Reader *reader, char *text)
{
    for (char *line = text, *next; line; line = next) {
        next = strchr(line, '\n');
        if (next)
            *next++ = 0;
        reader->line = line;
        split(reader, " \t", false);
        if (!read_listing_mark(reader) && !read_listing_line(reader) && !read_source_level_debugging(reader) &&
            !read_definition(reader))
            read_sdcc(reader);
    }
}

static void read_basic_listing(Symbols *symbols, const char *name, const char *text)
{
    for (int line = 1; text; line++) {
        text += strspn(text, " \t");
        const int number = *text >= '0' && *text <= '9' ? line_number_of(text) : 0;
        if (number > 0 && number <= LAST_ADDRESS)
            symbols_add_line(symbols, name, (SourceLine){.line = line, .address = number, .basic = true});
        text = strchr(text, '\n');
        text = text ? text + 1 : NULL;
    }
}

static size_t amount_known(const Symbols *symbols)
{
    return symbols->symbols.size + symbols->lines.size;
}

/* A numbered line can look like an entry of a map, but a listing begins with one and no tool's output does. */
static bool is_basic_listing(const char *text)
{
    text += strspn(text, " \t\n");
    const size_t digits = strspn(text, DIGITS);
    return digits > 0 && digits <= 5 && text[0] != '0' && !memchr(text, '|', strcspn(text, " \n"));
}

bool symbols_read(Symbols *symbols, const JbFile *file, JbError *error)
{
    Bytes text = {0};
    Reader *reader = calloc(1, sizeof *reader);
    const size_t before = amount_known(symbols);
    const bool decoded = reader ? text_decode(file, &text, error) : error_in_file(error, file, "out of memory");
    if (reader && decoded) {
        reader->symbols = symbols;
        if (file_has_extension(file, "bas") || is_basic_listing((char *)text.data))
            read_basic_listing(symbols, file->name ? file->name : "listing", (char *)text.data);
        else
            read_tool_output(reader, (char *)text.data);
        symbols_sort(symbols);
    }
    const bool blank = decoded && text.data && !text.data[strspn((char *)text.data, " \t\n")];
    free(reader);
    bytes_free(&text);
    if (symbols->names.failed || symbols->symbols.failed || symbols->lines.failed)
        return error_in_file(error, file, "out of memory");
    return decoded && (blank || amount_known(symbols) > before ||
                       error_in_file(error, file,
                                     "no symbols found; expected those of pasmo, sjasmplus (--sym, --lst, --sld), "
                                     "rasm, SDCC (.noi, .map, .cdb) or z88dk (.map)"));
}
