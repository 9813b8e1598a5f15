/* Reading BASIC text at CH_ADD. */
#ifndef OS_ZX_BASIC_SCANNER_H
#define OS_ZX_BASIC_SCANNER_H

#include "os/zx/calculator/stack.h"

/* The first address from this one on that is no blank. Blanks are spaces, and all control codes but ENTER, with their
 * operands: protected loaders begin their lines with backspaces, and put what look like hidden numbers after names. */
int zx_skip_blanks(const Guest *guest, int address);
/* The same, but it stops at the mark of a hidden number. */
int zx_skip_to_hidden_number(const Guest *guest, int address);

/* Moves CH_ADD to the first such address from `address` on, and gives the code there. */
static inline int zx_scan_from(Guest *guest, int address)
{
    if (peek(guest, address) <= ' ')
        address = zx_skip_blanks(guest, address);
    poke_word(guest, ZX_CH_ADD, address);
    return peek(guest, address);
}

static inline int zx_current(Guest *guest)
{
    const int address = peek_word(guest, ZX_CH_ADD), code = peek(guest, address);
    return code > ' ' ? code : zx_scan_from(guest, address);
}

static inline int zx_advance(Guest *guest)
{
    return zx_scan_from(guest, peek_word(guest, ZX_CH_ADD) + 1);
}

/* Moves past `code` if it is next. */
static inline bool zx_accept(Guest *guest, int code)
{
    if (zx_current(guest) != code)
        return false;
    zx_advance(guest);
    return true;
}

/* The same, but anything else raises report C. */
static inline bool zx_expect(Guest *guest, int code)
{
    return !zx_raised(guest) && zx_require(guest, zx_accept(guest, code), REPORT_NONSENSE);
}

static inline bool zx_ends_statement(int code)
{
    return code == ':' || code == CODE_ENTER;
}

static inline bool zx_result_is_numeric(const Guest *guest)
{
    return zx_test(guest, ZX_FLAGS, ZX_FLAGS_NUMERIC);
}

static inline void zx_set_result_type(Guest *guest, bool numeric)
{
    poke_bits(guest, ZX_FLAGS, ZX_FLAGS_NUMERIC, numeric);
}

/* Reads a decimal or BIN number, or raises a report. */
ZxNumber zx_scan_number(Guest *guest);

/* Reads the number that the edit line begins with: 0 if it has none, and above ZX_LAST_LINE if it is too big. */
int zx_scan_line_number(Guest *guest);

/* Takes the hidden numbers out of the line at `address`. */
void zx_remove_hidden_numbers(Guest *guest, int address);

#endif
