/* Tape: blocks, files with headers, and BASIC's four statements. */
#ifndef OS_ZX_TAPE_TAPE_H
#define OS_ZX_TAPE_TAPE_H

#include "guest/rom.h"
#include "media/zx_header.h"
#include "os/zx/core/system.h"

enum { ZX_LOAD_FILE = 0x0761, ZX_SAVE_FILE = 0x0970 };

/* The low byte of T_ADDR. */
enum { TAPE_SAVE, TAPE_LOAD, TAPE_VERIFY, TAPE_MERGE };

/* A header. A program's start is its first line, and an array's has the array's first byte as its high byte. */
enum {
    FILE_TYPE = 0,
    FILE_NAME = 1,
    FILE_LENGTH = 11,
    FILE_START = 13,
    FILE_PROGRAM_LENGTH = 15,
    FILE_HEADER_SIZE = 17
};
enum { FILE_ANY_NAME = 0xFF, FILE_NO_START = 0x8000 };

/* What SAVE asks, then the title of each type of file. */
enum { TAPE_PROMPT, TAPE_FIRST_TITLE, TAPE_MESSAGES = TAPE_FIRST_TITLE + 4 };
extern const char *const zx_tape_messages[TAPE_MESSAGES];

void zx_put_tape_code(Rom *rom);
void zx_put_loader_jumps(Rom *rom);

/* SAVE, LOAD, VERIFY or MERGE, with the keyword in A and the name on the calculator stack. */
Step zx_tape_statement(Guest *guest);

#endif
