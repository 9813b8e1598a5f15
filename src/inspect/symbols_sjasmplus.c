/* sjasmplus's source-level debugging data and its listings:
 *
 *   m.asm|12||0|2|16384|T|               --sld
 *   12    4000 3E 01        start: ld a,1      --lst
 *   0x4000 X start                       --lstlab, after the listing */
#include "inspect/symbol_reader.h"

#include "base/numbers.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- SLD ---- */

/* The data of an L record is "MODULE,LABEL,LOCAL,+TRAIT,...". Most have an F or D record of the same name before. */
static void add_described_label(Reader *reader, const char *data, int value)
{
    enum { NAME_PARTS = 3 };
    char name[LONGEST_NAME] = "";
    if (strstr(data, ",+module") || strstr(data, ",+endmod"))
        return;
    for (int part = 0; part < NAME_PARTS; part++) {
        const size_t length = strcspn(data, ","), used = strlen(name);
        snprintf(name + used, sizeof name - used, "%s%.*s", used && length ? "." : "", (int)length, data);
        data += length + (data[length] == ',');
    }
    const bool constant = strstr(data, "+equ") || strstr(data, "+struct_def");
    if (is_symbol_name(name) && strcmp(name, reader->last_label) != 0)
        symbols_add(reader->symbols, name, value, constant ? SYMBOL_CONSTANT : SYMBOL_PLACE);
}

static bool read_record(Reader *reader)
{
    enum { FILE_NAME, LINE, VALUE = 5, TYPE, DATA };
    if (!strchr(reader->line, '|'))
        return false;
    reader_split(reader, "|", true);
    char **fields = reader->words;
    const int value = number_in_word(fields[VALUE], 10), type = (unsigned char)fields[TYPE][0];
    if (value < 0 || strlen(fields[TYPE]) != 1) {
        reader_split(reader, " \t", false);
        return false;
    }
    if (type == 'T') {
        reader_add_line(reader, fields[FILE_NAME], line_number_in(fields[LINE]), value, false);
    } else if (type == 'L') {
        add_described_label(reader, fields[DATA], value);
    } else if ((type == 'F' || type == 'D') && is_symbol_name(fields[DATA])) {
        symbols_add(reader->symbols, fields[DATA], value, type == 'D' ? SYMBOL_CONSTANT : SYMBOL_PLACE);
        snprintf(reader->last_label, sizeof reader->last_label, "%s", fields[DATA]);
    }
    return true;
}

/* ---- Listings ---- */

/* `list` has a space on either side of each word. A directive may have a dot before it. */
static bool is_among(const char *word, const char *list)
{
    char wanted[16];
    if (snprintf(wanted, sizeof wanted, " %s ", word + (*word == '.')) >= (int)sizeof wanted)
        return false;
    for (char *letter = wanted; *letter; letter++)
        *letter = (char)ascii_lower((unsigned char)*letter);
    return strstr(list, wanted) != NULL;
}

/* Anything else that makes bytes is data, be it a directive or the name of a structure. */
static bool is_instruction(const char *word)
{
    return is_among(word, " adc add and bit call ccf cp cpd cpdr cpi cpir cpl daa dec di djnz ei ex exa exd exx halt im"
                          " in inc ind indr inf ini inir jp jr ld ldd lddr ldi ldir neg nop or otdr otir out outd outi"
                          " pop push res ret reti retn rl rla rlc rlca rld rr rra rrc rrca rrd rst sbc scf set sla sli"
                          " sll sra srl sub xor ");
}

static bool read_file_mark(ListingPlace *place, const char *line)
{
    static const char opened[] = "# file opened: ";
    if (has_prefix(line, "# file closed: ")) {
        place->depth = max_int(place->depth - 1, 0);
        return true;
    }
    if (!has_prefix(line, opened))
        return false;
    if (place->depth < DEEPEST_INCLUDE)
        snprintf(place->sources[place->depth], LONGEST_NAME, "%s", line + strlen(opened));
    if (!*place->parent_label)
        *place->parent_label = '_';
    place->depth++;
    return true;
}

static void follow_modules(ListingPlace *place, const char *operation, const char *operand)
{
    size_t length = strlen(place->module);
    if (is_among(operation, " module ")) {
        snprintf(place->module + length, sizeof place->module - length, "%s.", operand);
    } else if (is_among(operation, " endmodule endmod ")) {
        for (length -= length > 0; length > 0 && place->module[length - 1] != '.';)
            length--;
        place->module[length] = 0;
    } else {
        return;
    }
    snprintf(place->parent_label, sizeof place->parent_label, "%.250s_", place->module);
}

/* ".name" is local to the last label, "@name" is outside any module, and "!name" is no parent to local ones. */
static void add_label(Reader *reader, const char *label, int address, bool has_address)
{
    ListingPlace *place = &reader->listing;
    const bool is_parent = *label != '!' && *label != '.';
    label += *label == '!';
    const char *scope = *label == '.' ? place->parent_label : *label == '@' ? "" : place->module;
    char name[2 * LONGEST_NAME];
    snprintf(name, sizeof name, "%s%.*s", scope, LONGEST_NAME - 1, label + (*label == '@'));
    if (is_parent)
        snprintf(place->parent_label, sizeof place->parent_label, "%.*s", LONGEST_NAME - 1, name);
    if (has_address)
        symbols_add(reader->symbols, name, address, SYMBOL_PLACE);
}

/* A listing does not show the value of an equate, of "label STRUCTURE = address" or of "label+*", and a macro's local
 * labels have no lasting name. "label+1" is one byte into its instruction. */
static void read_statement(Reader *reader, const char *source, int address, bool in_macro)
{
    char label[LONGEST_NAME];
    const size_t length = strcspn(source, " \t:;=+");
    snprintf(label, sizeof label, "%.*s", (int)length, source);
    const int offset = source[length] == '+' ? source[length + 1] : 0;
    reader->line = source + length + (offset ? 2 : 0);
    const char first = reader->line[strspn(reader->line, " \t:")];
    reader_split(reader, " \t:;", false);
    const char *operation = first == ';' ? "" : reader->words[0];
    const bool assigned = first == '=' || (*operation && *reader->words[1] == '=') || is_among(operation, " equ defl ");
    if (is_symbol_name(label + (*label == '!')) && !(in_macro && *label == '.') && !is_among(operation, " macro "))
        add_label(reader, label, address + (offset ? offset - '0' : 0), !assigned && offset != '*');
    follow_modules(&reader->listing, operation, reader->words[1]);
}

/* After the address come the bytes, or '~' on a line that was not assembled, then '>' in an expansion. */
static void read_listed_line(Reader *reader)
{
    enum { BYTES_COLUMN = 5, SOURCE_COLUMN = 18 };
    const ListingPlace *place = &reader->listing;
    const int line = line_number_in(reader->line);
    const char *at = reader->line + strspn(reader->line, " ");
    at += strspn(at, DIGITS);
    at += strspn(at, "+ ");
    if (!line || strspn(at, HEX_DIGITS) != 4 || strlen(at) <= SOURCE_COLUMN || at[BYTES_COLUMN] == '~')
        return;
    const int address = (int)strtol(at, NULL, 16);
    read_statement(reader, at + SOURCE_COLUMN, address, at[SOURCE_COLUMN - 1] == '>');
    if (strspn(at + BYTES_COLUMN, HEX_DIGITS) >= 2 && place->depth <= DEEPEST_INCLUDE)
        reader_add_line(reader, place->sources[place->depth - 1], line, address, !is_instruction(reader->words[0]));
}

/* The listing has given the places, so the table only adds values for names. 'X' marks one that is not used. */
static bool read_label_table_line(Reader *reader)
{
    const char *name = reader->words[reader->count == 3 && strcmp(reader->words[1], "X") == 0 ? 2 : 1];
    const int value = number_in_word(reader->words[0], 16);
    if (!reader->listing.sources[0][0] || !has_prefix(reader->line, "0x") || value < 0)
        return false;
    if (is_symbol_name(name))
        symbols_add(reader->symbols, name, value, SYMBOL_CONSTANT);
    return true;
}

bool read_sjasmplus_line(Reader *reader)
{
    if (read_file_mark(&reader->listing, reader->line))
        return true;
    if (!reader->listing.depth)
        return read_record(reader) || read_label_table_line(reader);
    read_listed_line(reader);
    return true;
}
