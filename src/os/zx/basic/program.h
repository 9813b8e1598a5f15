/* The stored program. A line is its number, high byte first, its length, and its text up to an ENTER. */
#ifndef OS_ZX_BASIC_PROGRAM_H
#define OS_ZX_BASIC_PROGRAM_H

#include "os/zx/core/system.h"

enum { ZX_LINE_HEADER = 4, ZX_EDIT_LINE_NUMBER = 0xFFFE, ZX_NO_JUMP = 0xFF, ZX_MOST_STATEMENTS = 127 };

/* The top three bits of a variable's first byte. The rest is its letter. */
enum {
    VARIABLE_STRING = 0x40,
    VARIABLE_NUMBER = 0x60,
    VARIABLE_NUMBER_ARRAY = 0x80,
    VARIABLE_LONG_NAME = 0xA0,
    VARIABLE_STRING_ARRAY = 0xC0,
    VARIABLE_LOOP = 0xE0,
    VARIABLE_KIND = 0xE0,
    VARIABLE_LETTER = 0x1F
};

/* A letter and a length begin a string or an array. A loop variable adds a limit, a step, a line and a statement. */
enum { ZX_VARIABLE_HEADER = 3, ZX_LOOP_EXTRA = 2 * ZX_NUMBER_SIZE + 3 };

typedef struct ZxLineSearch {
    int address;  /* of the first line with at least that number, or of the program's end */
    int previous; /* of the line before, or of the first */
    bool exact;
} ZxLineSearch;

/* A place in a search for statements. */
typedef struct ZxPlace {
    int address; /* of what ends the statement before; in a place that was found, of the keyword */
    int line, statement;
    int next_line; /* its address, or 0 if not known */
} ZxPlace;

static inline bool zx_is_line(const Guest *guest, int address)
{
    return peek(guest, address) < VARIABLE_STRING;
}

static inline int zx_line_number(const Guest *guest, int address)
{
    return make_word(peek(guest, address), peek(guest, address + 1));
}

/* Of the line or variable at an address. */
int zx_item_size(const Guest *guest, int address);

ZxLineSearch zx_find_line(Guest *guest, int number);

/* The address of the colon, THEN or ENTER that ends the statement in which `address` lies. */
int zx_statement_end(Guest *guest, int address);

/* The address of the text of a line of the program, or of the edit line after its number. */
int zx_line_text(Guest *guest, int number);
/* The address of a statement of that line, from 1; of the last, if it has fewer. */
int zx_statement_start(Guest *guest, int number, int statement);

/* Moves on to the next statement that begins with `token`. */
bool zx_find_statement(Guest *guest, ZxPlace *place, int token);

/* Opens a gap for a line or variable that goes before the one at `address`, or raises report 4. */
bool zx_make_room_for_item(Guest *guest, int address, int size);

/* Moves the line or variable that lies `offset` bytes into the workspace to its place in the program. False at the end
 * marker, or when it raises report 4. */
bool zx_merge_item(Guest *guest, int offset);

#endif
