/* What the C compilers' linkers write:
 *
 *   _main = $8000 ; addr, public, , main_c, code_compiler, main.c:12      z88dk .map
 *   DEF _main 0x4000        00004000  _main  module                       SDCC .noi and .map
 *   L:C$main.c$12$1_0$2:4010                                              SDCC .cdb
 *
 * Both also write a .sym for each module, whose addresses count from that module's start. */
#include "inspect/symbol_reader.h"

#include <stdio.h>
#include <string.h>

/* ---- z88dk ---- */

/* What follows the value's semicolon. The origin may have commas of its own. */
typedef struct Remarks {
    const char *type, *module, *section, *origin;
} Remarks;

static const char *next_remark(const char *remark)
{
    remark += strcspn(remark, ",");
    remark += *remark == ',';
    return remark + strspn(remark, " \t");
}

static Remarks remarks_at(const char *type)
{
    const char *module = next_remark(next_remark(next_remark(type))), *section = next_remark(module);
    return (Remarks){type, module, section, next_remark(section)};
}

/* The origin is main.c:12, or main.c::main::0::1:12. */
static void add_origin(Reader *reader, const Remarks *remarks, int address)
{
    const char *origin = remarks->origin, *last_colon = strrchr(origin, ':'), *scope = strstr(origin, "::");
    if (!last_colon)
        return;
    char file[LONGEST_NAME];
    snprintf(file, sizeof file, "%.*s", (int)((scope ? scope : last_colon) - origin), origin);
    file[strcspn(file, "\t")] = 0;
    const char *section = remarks->section;
    const bool data = has_prefix(section, "data") || has_prefix(section, "rodata") || has_prefix(section, "bss");
    reader_add_line(reader, file, line_number_in(last_colon + 1), address, data);
}

/* The compilers' own labels within a function: i_14, l_main_00103. */
static bool is_generated(const char *name)
{
    const char *number = strrchr(name, '_');
    if (!number || !number[1] || number[1 + strspn(number + 1, DIGITS)])
        return false;
    return has_prefix(name, "i_") || (has_prefix(name, "l_") && strlen(number + 1) == strlen("00103"));
}

bool read_z88dk_line(Reader *reader)
{
    const char *name = reader->words[0], *semicolon = strchr(reader->line, ';');
    const int address = number_in_word(reader->words[2], 16);
    if (strcmp(reader->words[1], "=") != 0 || address < 0 || !semicolon)
        return false;
    const Remarks remarks = remarks_at(semicolon + strspn(semicolon, "; \t"));
    const bool constant = has_prefix(remarks.type, "const,");
    if (!constant && !has_prefix(remarks.type, "addr,"))
        return false;
    if (!constant && *remarks.module == ',' && *remarks.origin) {
        reader->refusal = "its addresses are from before linking; give the .map that z88dk's -m writes";
    } else if (has_prefix(name, "__C_LINE_") || has_prefix(name, "__ASM_LINE_")) {
        /* A line of C that is in no section is a declaration, and its address means nothing. */
        if (*remarks.section != ',' || has_prefix(name, "__ASM_LINE_"))
            add_origin(reader, &remarks, address);
    } else if (!has_prefix(name, "__CDBINFO__")) {
        symbols_add(reader->symbols, name, address,
                    constant             ? SYMBOL_CONSTANT
                    : is_generated(name) ? SYMBOL_LOCAL
                                         : SYMBOL_PLACE);
    }
    return true;
}

/* ---- SDCC ---- */

/* Source lines and scopes are spelled as symbols: C$main.c$12$1_0$2, A$main$40, G$main$0$0, Fmain$helper$0$0. A map
 * cuts long ones short, so a part counts only if another follows it. */
static void add_sdcc_symbol(Reader *reader, char *name, int address)
{
    char *second = strchr(name, '$'), *third = second ? strchr(second + 1, '$') : NULL;
    if (!second) {
        const bool area = has_prefix(name, "s__") || has_prefix(name, "l__") || name[0] == '.';
        symbols_add(reader->symbols, name, address, area ? SYMBOL_CONSTANT : SYMBOL_PLACE);
    }
    if (!third)
        return;
    *third = 0;
    if (has_prefix(name, "C$") && strchr(third + 1, '$'))
        reader_add_line(reader, second + 1, line_number_in(third + 1), address, false);
    else if (name[0] == 'G' || name[0] == 'F')
        symbols_add(reader->symbols, second + 1, address, SYMBOL_PLACE);
}

/* An address of fewer digits could be a listing's line number, so it counts only under a map's heading. */
static bool is_map_entry(const Reader *reader)
{
    enum { USUAL_DIGITS = 8 };
    const size_t digits = strspn(reader->words[0], HEX_DIGITS);
    return reader->count <= 3 && (digits == USUAL_DIGITS || (reader->in_map && digits >= 4)) &&
           number_in_word(reader->words[0], 16) >= 0 && is_symbol_name(reader->words[1]);
}

bool read_sdcc_line(Reader *reader)
{
    char **words = reader->words;
    char *colon = strrchr(words[0], ':');
    reader->in_map |= strcmp(words[0], "Hexadecimal") == 0;
    if (strstr(words[0], "ASxxxx") && strcmp(words[1], "Assembler") == 0) {
        reader->refusal = "its addresses are from before linking; give SDCC's .noi, .map or .cdb";
    } else if (has_prefix(words[0], "L:") && colon > words[0] + 1 && number_in_word(colon + 1, 16) >= 0) {
        *colon = 0;
        add_sdcc_symbol(reader, words[0] + 2, number_in_word(colon + 1, 16));
    } else if (strcmp(words[0], "DEF") == 0 && number_in_word(words[2], 16) >= 0) {
        add_sdcc_symbol(reader, words[1], number_in_word(words[2], 16));
    } else if (is_map_entry(reader)) {
        add_sdcc_symbol(reader, words[1], number_in_word(words[0], 16));
    } else {
        return false;
    }
    return true;
}
