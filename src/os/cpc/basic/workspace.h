/* Where BASIC keeps its state. Programs read and write it, so it is where the original has it. */
#ifndef OS_CPC_BASIC_WORKSPACE_H
#define OS_CPC_BASIC_WORKSPACE_H

#include "os/cpc/entries.h"

enum {
    WORKSPACE_START = 0xAC00,
    WORKSPACE_END = 0xB100,
    MACHINE_STACK_TOP = 0xC000,
    MACHINE_STACK_FLOOR = 0xBEC0, /* an expression that nests deeper is "Memory full" */
    ADDRESS_LIMIT = 0x10000,
    DIRECT_LINE_ROOM = 0x130, /* a direct command's tokens lie below the program */
    INPUT_BUFFER_SIZE = 256,
    SCRATCH_SIZE = 100,
    LETTERS = 26,
    USUAL_ZONE = 13,
};

/* Each is a word unless it says otherwise. A line is known by the address of its number, which is 0 in direct mode. */
typedef struct Workspace {
    uint16_t auto_active; /* byte */
    uint16_t auto_number;
    uint16_t auto_step;
    uint16_t stream;           /* byte */
    uint16_t printer_position; /* byte */
    uint16_t printer_width;    /* byte */
    uint16_t file_position;    /* byte */
    uint16_t break_routine;    /* the byte before its line, or 0 */
    uint16_t sound_events;     /* three blocks */
    uint16_t timers;           /* four blocks */
    uint16_t input_buffer;
    uint16_t error_line;
    uint16_t error_statement;
    uint16_t error; /* byte */
    uint16_t continue_text;
    uint16_t continue_line;
    uint16_t error_routine;    /* the byte before its line, or 0 */
    uint16_t in_error_routine; /* byte */
    uint16_t sound_block;
    uint16_t envelope_block;
    uint16_t variable_chains; /* one for each letter, one for FN, one for each type of array */
    uint16_t letter_types;    /* a byte for each letter */
    uint16_t data_line;
    uint16_t data_text;
    uint16_t frames_top; /* the original's only, whose `stack_top` counts the values too */
    uint16_t statement;  /* the byte before it */
    uint16_t line;
    uint16_t tracing;            /* byte */
    uint16_t has_line_addresses; /* byte: some TOKEN_LINE_NUMBER has become TOKEN_LINE_ADDRESS */
    uint16_t is_protected;       /* byte */
    uint16_t far_address;        /* of CALL or an RSX: three bytes */
    uint16_t text;
    uint16_t zone; /* byte */
    uint16_t himem;
    uint16_t memory_top; /* the last byte that the ROMs left to BASIC */
    uint16_t direct_line;
    uint16_t program; /* the byte before it */
    uint16_t program_end;
    uint16_t variables;
    uint16_t arrays;
    uint16_t arrays_end;
    uint16_t stack; /* of loops, GOSUBs and values: it grows up to `stack_top` itself */
    uint16_t stack_top;
    uint16_t strings; /* the byte below the lowest */
    uint16_t strings_top;
    uint16_t buffer_use; /* byte */
    uint16_t buffer;
    uint16_t disc_error;    /* byte */
    uint16_t break_ignored; /* byte */
    uint16_t degrees;       /* byte, the firmware's */
    uint16_t window;        /* byte, likewise: the stream that it has selected */
    uint16_t own;           /* our own, in place of passing values: see OWN_ below */
    uint16_t scratch;       /* likewise: text on its way out, a file's name, a real for the firmware */
} Workspace;

/* Offsets from Workspace.own, which has room for 40 bytes. */
enum {
    OWN_VALUES = 0,         /* Basic.values */
    OWN_VALUE = 2,          /* Basic.value */
    OWN_TARGET = 8,         /* Basic.target */
    OWN_TARGET_TYPE = 10,   /* byte */
    OWN_PENDING_ERROR = 11, /* byte: to be raised once earlier output is out */

    OWN_PARAMETERS = 13,   /* the list in the DEF FN that is being evaluated, or 0 */
    OWN_ARGUMENTS = 15,    /* their values, on the stack */
    OWN_ERROR_NUMBER = 17, /* ERL */
    OWN_LOADER = 19,       /* the keyword that is loading a file */
    OWN_LOAD_ADDRESS = 21, /* where a binary goes, or the line at which CHAIN starts; or 0 */
    OWN_RANGE_FIRST = 23,  /* the lines that CHAIN MERGE deletes or LIST lists */
    OWN_RANGE_LAST = 25,
    OWN_EDITING = 27, /* byte: the prompt has offered a line of the program */
    OWN_SIZE = 28,
};

const Workspace *basic_workspace(int model);

#endif
