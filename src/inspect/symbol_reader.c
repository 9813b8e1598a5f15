/* Reads what assemblers and compilers write. Each line is told by its own shape, so no format has to be named. The
 * plain tables are read here:
 *
 *   start EQU 04000H        start: EQU 0x00004000        pasmo, sjasmplus --sym, rasm -sp
 *   START #4000 B0 L        START #4000                  rasm -s and -sw
 *   0:4000 START            label START 16384 0;         rasm -sz and -rasm
 *
 * A BASIC listing gives the place in its file of each numbered line. */
#include "inspect/symbol_reader.h"

#include "base/numbers.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LAST_ADDRESS = 0xFFFF, LONGEST_NUMBER = 16, LAST_SOURCE_LINE = 99999999 };

/* ---- Words ---- */

void reader_split(Reader *reader, const char *separators, bool keep_empty)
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

void reader_add_line(Reader *reader, const char *file, int line, int address, bool data)
{
    if (*file && line)
        symbols_add_line(reader->symbols, file, (SourceLine){.line = line, .address = address, .data = data});
}

int number_in_word(const char *word, int base)
{
    size_t length = strlen(word);
    const size_t prefix = word[0] == '0' && ascii_lower(word[1]) == 'x' ? 2 : length && strchr("#$&", word[0]) ? 1 : 0;
    const bool suffix = length && ascii_lower(word[length - 1]) == 'h';
    if (prefix || suffix)
        base = 16;
    length -= prefix + (size_t)suffix;
    if (length == 0 || length > LONGEST_NUMBER || strspn(word + prefix, base == 16 ? HEX_DIGITS : DIGITS) != length)
        return -1;
    return (int)(strtoull(word + prefix, NULL, base) & LAST_ADDRESS);
}

int line_number_in(const char *text)
{
    const long number = strtol(text, NULL, 10);
    return number > 0 && number <= LAST_SOURCE_LINE ? (int)number : 0;
}

bool is_symbol_name(const char *word)
{
    const int first = ascii_upper((unsigned char)word[0]);
    return (first >= 'A' && first <= 'Z') || (first && strchr("_.@?", first)) || first >= 0x80;
}

bool has_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* ---- Plain tables ---- */

/* rasm -s marks an alias or a variable with its fourth word. */
static bool read_definition(Reader *reader)
{
    char **words = reader->words;
    const bool equated = text_equal_ignoring_case(words[1], "EQU") || text_equal_ignoring_case(words[1], ".EQU") ||
                         text_equal_ignoring_case(words[1], "DEFL") || strcmp(words[1], "=") == 0;
    const int address = equated ? number_in_word(words[2], 10) : words[1][0] == '#' ? number_in_word(words[1], 16) : -1;
    if (address < 0 || !is_symbol_name(words[0]))
        return false;
    const bool constant = !equated && (strcmp(words[3], "A") == 0 || strcmp(words[3], "V") == 0);
    words[0][strcspn(words[0], ":")] = 0;
    symbols_add(reader->symbols, words[0], address, constant ? SYMBOL_CONSTANT : SYMBOL_PLACE);
    return true;
}

/* The length of "BANK:" before an address and a blank; 0 if the text does not begin so. */
static size_t bank_length(const char *text)
{
    const size_t digits = strspn(text, DIGITS);
    return text[digits] == ':' && strspn(text + digits + 1, HEX_DIGITS) == 4 && text[digits + 5] == ' ' ? digits + 1
                                                                                                        : 0;
}

/* sjasmplus writes the same shape with a bank of two digits, but then the address is only an offset in that bank. */
static bool read_banked_label(Reader *reader)
{
    const char *line = reader->line;
    const size_t bank = bank_length(line);
    if (!bank)
        return false;
    if (line[0] == '0' && line[1] != ':')
        reader->refusal = "a LABELSLIST has offsets in pages, not addresses; give what --sym, --lst or --sld writes";
    else if (is_symbol_name(reader->words[1]))
        symbols_add(reader->symbols, reader->words[1], number_in_word(reader->words[0] + bank, 16), SYMBOL_PLACE);
    return true;
}

static bool begins_rasm_record(const char *text)
{
    return has_prefix(text, "label ") || has_prefix(text, "romlabel ") || has_prefix(text, "alias ");
}

static bool read_rasm_record(Reader *reader)
{
    const int address = number_in_word(reader->words[2], 10);
    if (!begins_rasm_record(reader->line) || !is_symbol_name(reader->words[1]) || address < 0)
        return false;
    symbols_add(reader->symbols, reader->words[1], address, reader->line[0] == 'a' ? SYMBOL_CONSTANT : SYMBOL_PLACE);
    return true;
}

/* ---- Files ---- */

static void read_tool_output(Reader *reader, char *text)
{
    static bool (*const readers[])(Reader *) = {read_sjasmplus_line, read_z88dk_line,  read_definition,
                                                read_banked_label,   read_rasm_record, read_sdcc_line};
    const char *ends = begins_rasm_record(text) && text[strcspn(text, ";\n")] == ';' ? ";\n" : "\n";
    while (*text && !reader->refusal) {
        char *line = text;
        text += strcspn(text, ends);
        const bool ends_line = *text == '\n';
        char *end = text;
        text += *text != 0;
        while (end > line && (end[-1] == ' ' || end[-1] == '\t'))
            end--;
        *end = 0;
        reader->line = line;
        reader_split(reader, " \t", false);
        for (size_t i = 0; i < COUNT_OF(readers) && !readers[i](reader); i++)
            continue;
        reader->symbols->line_read += ends_line;
    }
}

static void read_basic_listing(Symbols *symbols, const char *name, const char *text)
{
    for (int line = 1; text; line++) {
        text += strspn(text, " \t");
        const int number = *text >= '0' && *text <= '9' ? line_number_in(text) : 0;
        if (number > 0 && number <= LAST_ADDRESS)
            symbols_add_line(symbols, name, (SourceLine){.line = line, .address = number, .basic = true});
        text = strchr(text, '\n');
        text = text ? text + 1 : NULL;
    }
}

/* An assembler's listing may begin with a line number too, but an address or a comment follows it. */
static bool is_basic_listing(const char *text)
{
    text += strspn(text, " \t\n");
    const size_t digits = strspn(text, DIGITS);
    const char *statement = text + digits + strspn(text + digits, " \t");
    return digits > 0 && digits <= 5 && text[0] != '0' && !strspn(statement, DIGITS ";") && !bank_length(text);
}

static size_t amount_known(const Symbols *symbols)
{
    return symbols->symbols.size + symbols->lines.size;
}

/* Returns what is wrong with the text, or NULL. */
static const char *read_text(Symbols *symbols, const JbFile *file, char *text)
{
    const size_t before = amount_known(symbols);
    if (!text[strspn(text, " \t\n")])
        return NULL;
    Reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return "out of memory";
    const char *name = file->name ? file->name : "listing";
    reader->symbols = symbols;
    symbols_begin_file(symbols, name);
    if (file_has_extension(file, "bas") || is_basic_listing(text))
        read_basic_listing(symbols, name, text);
    else
        read_tool_output(reader, text);
    const char *refusal = reader->refusal;
    free(reader);
    if (symbols->names.failed || symbols->symbols.failed || symbols->lines.failed)
        return "out of memory";
    if (refusal || amount_known(symbols) > before)
        return refusal;
    return "no symbols found; expected those of pasmo, sjasmplus (--sym, --lst, --sld), rasm, "
           "SDCC (.noi, .map, .cdb) or z88dk (.map)";
}

bool symbols_read(Symbols *symbols, const JbFile *file, JbError *error)
{
    const size_t symbols_size = symbols->symbols.size, lines_size = symbols->lines.size;
    Bytes text = {0};
    const bool decoded = text_decode(file, &text, error);
    const char *fault = decoded && text.data ? read_text(symbols, file, (char *)text.data) : NULL;
    bytes_free(&text);
    if (!fault) {
        symbols_settle(symbols);
        return decoded;
    }
    bytes_truncate(&symbols->symbols, symbols_size);
    bytes_truncate(&symbols->lines, lines_size);
    return error_in_file(error, file, "%s", fault);
}
