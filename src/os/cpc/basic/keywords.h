/* The tokens of a stored program, and the table of keywords, from which come the tokeniser, the lister and dispatch. */
#ifndef OS_CPC_BASIC_KEYWORDS_H
#define OS_CPC_BASIC_KEYWORDS_H

#include "base/numbers.h"
#include "os/cpc/basic/points.h"

enum {
    TOKEN_END_OF_LINE = 0x00,
    TOKEN_COLON = 0x01,
    /* A variable is one of these six, a word that caches where it lies, and its name. */
    TOKEN_INTEGER_VARIABLE = 0x02,
    TOKEN_STRING_VARIABLE = 0x03,
    TOKEN_REAL_VARIABLE = 0x04,
    TOKEN_BARE_INTEGER_VARIABLE = 0x0B,
    TOKEN_BARE_STRING_VARIABLE = 0x0C,
    TOKEN_BARE_VARIABLE = 0x0D,
    TOKEN_ZERO = 0x0E, /* and so on up to ten, though only nine is ever made */
    TOKEN_TEN = 0x18,
    TOKEN_BYTE = 0x19,
    TOKEN_WORD = 0x1A,
    TOKEN_BINARY = 0x1B,
    TOKEN_HEXADECIMAL = 0x1C,
    TOKEN_LINE_ADDRESS = 0x1D,
    TOKEN_LINE_NUMBER = 0x1E,
    TOKEN_REAL = 0x1F,
    TOKEN_RSX = '|',
    FIRST_KEYWORD_TOKEN = 0x80,
    TOKEN_FUNCTION = 0xFF, /* a FUNCTION_ number follows */
};

/* A line is a length word, a number word, tokens and TOKEN_END_OF_LINE. The last letter of a name has bit 7 set. */
enum { LINE_NUMBER = 2, LINE_TOKENS = 4, VARIABLE_NAME = 3, RSX_NAME = 2, LAST_LETTER = 0x80, LONGEST_NAME = 40 };

enum {
    ONLY_11 = 1,         /* BASIC 1.0 lacks it */
    LINE_NUMBERS = 2,    /* numbers that follow it are line numbers */
    VERBATIM = 4,        /* the rest of the statement is kept as typed */
    REMARK = 8,          /* the rest of the line is */
    LEAVES_GARBAGE = 16, /* the space of its arguments is not taken back, which shows in FRE */
};

/* A row is: number, name in C, spelling, action, pattern of arguments (see arguments.c), its own time in microseconds,
 * and flags. The action runs once the arguments are evaluated. Numbers below &80 follow TOKEN_FUNCTION; those from
 * &100 are no tokens, but further forms of a statement. All are found in saved states, so they never change. */
/* clang-format off */
#define BASIC_KEYWORDS(ROW) \
    ROW(0x00,  FUNCTION_ABS,          "ABS",       basic_abs,               "(x)",                 350, 0) \
    ROW(0x01,  FUNCTION_ASC,          "ASC",       basic_asc,               "(s)",                 290, 0) \
    ROW(0x02,  FUNCTION_ATN,          "ATN",       basic_real_function,     "(r)",               23150, 0) \
    ROW(0x03,  FUNCTION_CHR,          "CHR$",      basic_chr,               "(b)",                 400, 0) \
    ROW(0x04,  FUNCTION_CINT,         "CINT",      basic_converted,         "(i)",                 150, 0) \
    ROW(0x05,  FUNCTION_COS,          "COS",       basic_real_function,     "(r)",               14200, 0) \
    ROW(0x06,  FUNCTION_CREAL,        "CREAL",     basic_converted,         "(r)",                 150, 0) \
    ROW(0x07,  FUNCTION_EXP,          "EXP",       basic_real_function,     "(r)",               13350, 0) \
    ROW(0x08,  FUNCTION_FIX,          "FIX",       basic_int,               "(x)",                 760, 0) \
    ROW(0x09,  FUNCTION_FRE,          "FRE",       basic_fre,               "(v)",                1500, 0) \
    ROW(0x0A,  FUNCTION_INKEY,        "INKEY",     basic_inkey,             "(k)",                 300, 0) \
    ROW(0x0B,  FUNCTION_INP,          "INP",       basic_inp,               "(a)",                 250, 0) \
    ROW(0x0C,  FUNCTION_INT,          "INT",       basic_int,               "(x)",                 760, 0) \
    ROW(0x0D,  FUNCTION_JOY,          "JOY",       basic_joy,               "(f)",                 250, 0) \
    ROW(0x0E,  FUNCTION_LEN,          "LEN",       basic_len,               "(s)",                 290, 0) \
    ROW(0x0F,  FUNCTION_LOG,          "LOG",       basic_real_function,     "(r)",               12850, 0) \
    ROW(0x10,  FUNCTION_LOG10,        "LOG10",     basic_real_function,     "(r)",               12850, 0) \
    ROW(0x11,  FUNCTION_LOWER,        "LOWER$",    basic_change_case,       "(s)",                 500, 0) \
    ROW(0x12,  FUNCTION_PEEK,         "PEEK",      basic_peek,              "(a)",                 290, 0) \
    ROW(0x13,  FUNCTION_REMAIN,       "REMAIN",    basic_remain,            "(m)",                 250, 0) \
    ROW(0x14,  FUNCTION_SGN,          "SGN",       basic_sgn,               "(x)",                 430, 0) \
    ROW(0x15,  FUNCTION_SIN,          "SIN",       basic_real_function,     "(r)",               14550, 0) \
    ROW(0x16,  FUNCTION_SPACE,        "SPACE$",    basic_space,             "(b)",                 400, 0) \
    ROW(0x17,  FUNCTION_SQ,           "SQ",        basic_sq,                "(b)",                 250, 0) \
    ROW(0x18,  FUNCTION_SQR,          "SQR",       basic_real_function,     "(r)",               26100, 0) \
    ROW(0x19,  FUNCTION_STR,          "STR$",      basic_str,               "(x)",                 500, 0) \
    ROW(0x1A,  FUNCTION_TAN,          "TAN",       basic_real_function,     "(r)",               30000, 0) \
    ROW(0x1B,  FUNCTION_UNT,          "UNT",       basic_converted,         "(a)",                 150, 0) \
    ROW(0x1C,  FUNCTION_UPPER,        "UPPER$",    basic_change_case,       "(s)",                 500, 0) \
    ROW(0x1D,  FUNCTION_VAL,          "VAL",       basic_val,               "(s)",                 700, 0) \
    ROW(0x40,  FUNCTION_EOF,          "EOF",       basic_eof,               "",                    150, 0) \
    ROW(0x41,  FUNCTION_ERR,          "ERR",       basic_err,               "",                    150, 0) \
    ROW(0x42,  FUNCTION_HIMEM,        "HIMEM",     basic_himem,             "",                    300, 0) \
    ROW(0x43,  FUNCTION_INKEY_STRING, "INKEY$",    basic_inkey_string,      "",                    250, 0) \
    ROW(0x44,  FUNCTION_PI,           "PI",        basic_pi,                "",                    300, 0) \
    ROW(0x45,  FUNCTION_RND,          "RND",       basic_rnd,               "",                    200, 0) \
    ROW(0x46,  FUNCTION_TIME,         "TIME",      basic_time,              "",                    420, 0) \
    ROW(0x47,  FUNCTION_XPOS,         "XPOS",      basic_graphics_position, "",                    150, 0) \
    ROW(0x48,  FUNCTION_YPOS,         "YPOS",      basic_graphics_position, "",                    150, 0) \
    ROW(0x49,  FUNCTION_DERR,         "DERR",      basic_err,               "",                    150, ONLY_11) \
    ROW(0x71,  FUNCTION_BIN,          "BIN$",      basic_radix_string,      "(a;b)",              1500, 0) \
    ROW(0x72,  FUNCTION_DEC,          "DEC$",      basic_dec,               "",                   1000, 0) \
    ROW(0x73,  FUNCTION_HEX,          "HEX$",      basic_radix_string,      "(a;b)",               600, 0) \
    ROW(0x74,  FUNCTION_INSTR,        "INSTR",     basic_instr,             "(v,s;s)",             500, 0) \
    ROW(0x75,  FUNCTION_LEFT,         "LEFT$",     basic_substring,         "(s,b)",               600, LEAVES_GARBAGE) \
    ROW(0x76,  FUNCTION_MAX,          "MAX",       basic_extreme,           "(v*)",                200, 0) \
    ROW(0x77,  FUNCTION_MIN,          "MIN",       basic_extreme,           "(v*)",                200, 0) \
    ROW(0x78,  FUNCTION_POS,          "POS",       basic_pos,               "(#t)",                550, 0) \
    ROW(0x79,  FUNCTION_RIGHT,        "RIGHT$",    basic_substring,         "(s,b)",               600, LEAVES_GARBAGE) \
    ROW(0x7A,  FUNCTION_ROUND,        "ROUND",     basic_round,             "(x;i)",              1080, 0) \
    ROW(0x7B,  FUNCTION_STRING,       "STRING$",   basic_string,            "(b,v)",               500, 0) \
    ROW(0x7C,  FUNCTION_TEST,         "TEST",      basic_test,              "(i,i)",               400, 0) \
    ROW(0x7D,  FUNCTION_TESTR,        "TESTR",     basic_test,              "(i,i)",               400, 0) \
    ROW(0x7E,  FUNCTION_COPYCHR,      "COPYCHR$",  basic_copychr,           "(#w)",                400, ONLY_11) \
    ROW(0x7F,  FUNCTION_VPOS,         "VPOS",      basic_pos,               "(#w)",                550, 0) \
    ROW(0x80,  TOKEN_AFTER,           "AFTER",     basic_set_timer,         "u;m",                 300, 0) \
    ROW(0x81,  TOKEN_AUTO,            "AUTO",      basic_auto,              "",                    100, LINE_NUMBERS) \
    ROW(0x82,  TOKEN_BORDER,          "BORDER",    basic_border,            "c;c",                 250, 0) \
    ROW(0x83,  TOKEN_CALL,            "CALL",      basic_call,              "a",                   200, 0) \
    ROW(0x84,  TOKEN_CAT,             "CAT",       basic_cat,               "",                    500, 0) \
    ROW(0x85,  TOKEN_CHAIN,           "CHAIN",     basic_chain,             "",                    500, 0) \
    ROW(0x86,  TOKEN_CLEAR,           "CLEAR",     basic_clear,             "",                   3000, 0) \
    ROW(0x87,  TOKEN_CLG,             "CLG",       basic_clg,               "[p",                  100, 0) \
    ROW(0x88,  TOKEN_CLOSEIN,         "CLOSEIN",   basic_closein,           "",                    100, 0) \
    ROW(0x89,  TOKEN_CLOSEOUT,        "CLOSEOUT",  basic_closeout,          "",                    100, 0) \
    ROW(0x8A,  TOKEN_CLS,             "CLS",       basic_cls,               "W",                   100, 0) \
    ROW(0x8B,  TOKEN_CONT,            "CONT",      basic_cont,              "",                    100, 0) \
    ROW(0x8C,  TOKEN_DATA,            "DATA",      basic_data,              "",                     50, VERBATIM) \
    ROW(0x8D,  TOKEN_DEF,             "DEF",       basic_def,               "",                    400, 0) \
    ROW(0x8E,  TOKEN_DEFINT,          "DEFINT",    basic_define_type,       "",                    200, VERBATIM) \
    ROW(0x8F,  TOKEN_DEFREAL,         "DEFREAL",   basic_define_type,       "",                    200, VERBATIM) \
    ROW(0x90,  TOKEN_DEFSTR,          "DEFSTR",    basic_define_type,       "",                    200, VERBATIM) \
    ROW(0x91,  TOKEN_DEG,             "DEG",       basic_set_angles,        "",                     20, 0) \
    ROW(0x92,  TOKEN_DELETE,          "DELETE",    basic_delete,            "",                    500, LINE_NUMBERS) \
    ROW(0x93,  TOKEN_DIM,             "DIM",       basic_dim,               "",                    500, 0) \
    ROW(0x94,  TOKEN_DRAW,            "DRAW",      basic_draw,              "i,i;?p|;m",           340, 0) \
    ROW(0x95,  TOKEN_DRAWR,           "DRAWR",     basic_draw,              "i,i;?p|;m",           340, 0) \
    ROW(0x96,  TOKEN_EDIT,            "EDIT",      basic_edit,              "",                    100, LINE_NUMBERS) \
    ROW(0x97,  TOKEN_ELSE,            "ELSE",      basic_rem,               "",                     20, LINE_NUMBERS) \
    ROW(0x98,  TOKEN_END,             "END",       basic_end,               "",                    100, 0) \
    ROW(0x99,  TOKEN_ENT,             "ENT",       basic_envelope,          "i",                   300, 0) \
    ROW(0x9A,  TOKEN_ENV,             "ENV",       basic_envelope,          "i",                   300, 0) \
    ROW(0x9B,  TOKEN_ERASE,           "ERASE",     basic_erase,             "",                   1000, 0) \
    ROW(0x9C,  TOKEN_ERROR,           "ERROR",     basic_error,             "n",                   100, 0) \
    ROW(0x9D,  TOKEN_EVERY,           "EVERY",     basic_set_timer,         "u;m",                 300, 0) \
    ROW(0x9E,  TOKEN_FOR,             "FOR",       basic_for,               "",                   1500, 0) \
    ROW(0x9F,  TOKEN_GOSUB,           "GOSUB",     basic_gosub,             "",                    170, LINE_NUMBERS) \
    ROW(0xA0,  TOKEN_GOTO,            "GOTO",      basic_goto,              "",                     30, LINE_NUMBERS) \
    ROW(0xA1,  TOKEN_IF,              "IF",        basic_if,                "",                    200, 0) \
    ROW(0xA2,  TOKEN_INK,             "INK",       basic_ink,               "p,c;c",               360, 0) \
    ROW(0xA3,  TOKEN_INPUT,           "INPUT",     basic_input,             "S",                   500, 0) \
    ROW(0xA4,  TOKEN_KEY,             "KEY",       basic_key,               "",                    100, 0) \
    ROW(0xA5,  TOKEN_LET,             "LET",       basic_let,               "",                     30, 0) \
    ROW(0xA6,  TOKEN_LINE,            "LINE",      basic_line,              "",                    100, 0) \
    ROW(0xA7,  TOKEN_LIST,            "LIST",      basic_list,              "",                    500, LINE_NUMBERS) \
    ROW(0xA8,  TOKEN_LOAD,            "LOAD",      basic_load,              "s;a",                 500, 0) \
    ROW(0xA9,  TOKEN_LOCATE,          "LOCATE",    basic_locate,            "Wn,n",                600, 0) \
    ROW(0xAA,  TOKEN_MEMORY,          "MEMORY",    basic_memory,            "a",                   500, 0) \
    ROW(0xAB,  TOKEN_MERGE,           "MERGE",     basic_load,              "s",                   500, 0) \
    ROW(0xAC,  TOKEN_MID,             "MID$",      basic_mid_statement,     "",                    700, 0) \
    ROW(0xAD,  TOKEN_MODE,            "MODE",      basic_mode,              "m",                   100, 0) \
    ROW(0xAE,  TOKEN_MOVE,            "MOVE",      basic_draw,              "i,i|;?p;m",           300, 0) \
    ROW(0xAF,  TOKEN_MOVER,           "MOVER",     basic_draw,              "i,i|;?p;m",           300, 0) \
    ROW(0xB0,  TOKEN_NEXT,            "NEXT",      basic_next,              "",                    320, 0) \
    ROW(0xB1,  TOKEN_NEW,             "NEW",       basic_new,               "",                   3000, 0) \
    ROW(0xB2,  TOKEN_ON,              "ON",        basic_on,                "",                    330, 0) \
    ROW(0xB3,  TOKEN_ON_BREAK,        "ON BREAK",  basic_on_break,          "",                    100, 0) \
    ROW(0xB4,  TOKEN_ON_ERROR_GOTO_0, "ON ERROR GOTO 0", basic_untrap_errors,     "",                     50, 0) \
    ROW(0xB5,  TOKEN_ON_SQ,           "ON SQ",     basic_on_sq,             "(b)",                 300, 0) \
    ROW(0xB6,  TOKEN_OPENIN,          "OPENIN",    basic_openin,            "s",                   500, 0) \
    ROW(0xB7,  TOKEN_OPENOUT,         "OPENOUT",   basic_openout,           "s",                   500, 0) \
    ROW(0xB8,  TOKEN_ORIGIN,          "ORIGIN",    basic_origin,            "i,i;i,i,i,i",         200, 0) \
    ROW(0xB9,  TOKEN_OUT,             "OUT",       basic_out,               "a,b",                 200, 0) \
    ROW(0xBA,  TOKEN_PAPER,           "PAPER",     basic_paper,             "Wp",                  500, 0) \
    ROW(0xBB,  TOKEN_PEN,             "PEN",       basic_pen,               "W?p|;f",              500, 0) \
    ROW(0xBC,  TOKEN_PLOT,            "PLOT",      basic_draw,              "i,i;?p|;m",           340, 0) \
    ROW(0xBD,  TOKEN_PLOTR,           "PLOTR",     basic_draw,              "i,i;?p|;m",           340, 0) \
    ROW(0xBE,  TOKEN_POKE,            "POKE",      basic_poke,              "a,b",                 200, 0) \
    ROW(0xBF,  TOKEN_PRINT,           "PRINT",     basic_print,             "S",                   330, 0) \
    ROW(0xC0,  TOKEN_APOSTROPHE,      "'",         basic_rem,               "",                      0, REMARK) \
    ROW(0xC1,  TOKEN_RAD,             "RAD",       basic_set_angles,        "",                     20, 0) \
    ROW(0xC2,  TOKEN_RANDOMIZE,       "RANDOMIZE", basic_randomize,         "[r",                  100, 0) \
    ROW(0xC3,  TOKEN_READ,            "READ",      basic_read,              "",                    100, 0) \
    ROW(0xC4,  TOKEN_RELEASE,         "RELEASE",   basic_release_sound,     "w",                   100, 0) \
    ROW(0xC5,  TOKEN_REM,             "REM",       basic_rem,               "",                      0, REMARK) \
    ROW(0xC6,  TOKEN_RENUM,           "RENUM",     basic_renum,             "",                   3000, LINE_NUMBERS) \
    ROW(0xC7,  TOKEN_RESTORE,         "RESTORE",   basic_restore,           "",                     50, LINE_NUMBERS) \
    ROW(0xC8,  TOKEN_RESUME,          "RESUME",    basic_resume,            "",                    100, LINE_NUMBERS) \
    ROW(0xC9,  TOKEN_RETURN,          "RETURN",    basic_return,            "",                    100, 0) \
    ROW(0xCA,  TOKEN_RUN,             "RUN",       basic_run,               "",                   3000, LINE_NUMBERS) \
    ROW(0xCB,  TOKEN_SAVE,            "SAVE",      basic_save,              "s>",                  500, 0) \
    ROW(0xCC,  TOKEN_SOUND,           "SOUND",     basic_sound,             "b,d;i;?p;?p;?p;c",       550, 0) \
    ROW(0xCD,  TOKEN_SPEED,           "SPEED",     basic_speed,             "",                    100, 0) \
    ROW(0xCE,  TOKEN_STOP,            "STOP",      basic_stop,              "",                    100, 0) \
    ROW(0xCF,  TOKEN_SYMBOL,          "SYMBOL",    basic_symbol,            "",                    200, 0) \
    ROW(0xD0,  TOKEN_TAG,             "TAG",       basic_tag,               "W",                   400, 0) \
    ROW(0xD1,  TOKEN_TAGOFF,          "TAGOFF",    basic_tag,               "W",                   400, 0) \
    ROW(0xD2,  TOKEN_TROFF,           "TROFF",     basic_set_tracing,       "",                     20, 0) \
    ROW(0xD3,  TOKEN_TRON,            "TRON",      basic_set_tracing,       "",                     20, 0) \
    ROW(0xD4,  TOKEN_WAIT,            "WAIT",      basic_wait,              "a,b;b",               200, 0) \
    ROW(0xD5,  TOKEN_WEND,            "WEND",      basic_wend,              "",                    380, 0) \
    ROW(0xD6,  TOKEN_WHILE,           "WHILE",     basic_while,             "",                    380, 0) \
    ROW(0xD7,  TOKEN_WIDTH,           "WIDTH",     basic_width,             "n",                    50, 0) \
    ROW(0xD8,  TOKEN_WINDOW,          "WINDOW",    basic_window,            "",                    500, 0) \
    ROW(0xD9,  TOKEN_WRITE,           "WRITE",     basic_write_items,       "S",                   400, 0) \
    ROW(0xDA,  TOKEN_ZONE,            "ZONE",      basic_zone,              "n",                    50, 0) \
    ROW(0xDB,  TOKEN_DI,              "DI",        basic_mask_events,       "",                     20, 0) \
    ROW(0xDC,  TOKEN_EI,              "EI",        basic_mask_events,       "",                     20, 0) \
    ROW(0xDD,  TOKEN_FILL,            "FILL",      basic_fill,              "p",                   500, ONLY_11) \
    ROW(0xDE,  TOKEN_GRAPHICS,        "GRAPHICS",  basic_graphics,          "",                    100, ONLY_11) \
    ROW(0xDF,  TOKEN_MASK,            "MASK",      basic_mask,              "?b;f",                100, ONLY_11) \
    ROW(0xE0,  TOKEN_FRAME,           "FRAME",     basic_frame,             "",                      0, ONLY_11) \
    ROW(0xE1,  TOKEN_CURSOR,          "CURSOR",    basic_cursor,            "W?f;f",               400, ONLY_11) \
    ROW(0xE3,  TOKEN_ERL,             "ERL",       basic_misplaced,         "",                      0, LINE_NUMBERS) \
    ROW(0xE4,  TOKEN_FN,              "FN",        basic_misplaced,         "",                      0, 0) \
    ROW(0xE5,  TOKEN_SPC,             "SPC",       basic_misplaced,         "",                      0, 0) \
    ROW(0xE6,  TOKEN_STEP,            "STEP",      basic_misplaced,         "",                      0, 0) \
    ROW(0xE7,  TOKEN_SWAP,            "SWAP",      basic_misplaced,         "",                      0, 0) \
    ROW(0xEA,  TOKEN_TAB,             "TAB",       basic_misplaced,         "",                      0, 0) \
    ROW(0xEB,  TOKEN_THEN,            "THEN",      basic_misplaced,         "",                      0, LINE_NUMBERS) \
    ROW(0xEC,  TOKEN_TO,              "TO",        basic_misplaced,         "",                      0, 0) \
    ROW(0xED,  TOKEN_USING,           "USING",     basic_misplaced,         "",                      0, 0) \
    ROW(0xEE,  TOKEN_GREATER,         ">",         basic_misplaced,         "",                      0, 0) \
    ROW(0xEF,  TOKEN_EQUAL,           "=",         basic_misplaced,         "",                      0, 0) \
    ROW(0xF0,  TOKEN_NOT_LESS,        ">=",        basic_misplaced,         "",                      0, 0) \
    ROW(0xF1,  TOKEN_LESS,            "<",         basic_misplaced,         "",                      0, 0) \
    ROW(0xF2,  TOKEN_UNEQUAL,         "<>",        basic_misplaced,         "",                      0, 0) \
    ROW(0xF3,  TOKEN_NOT_GREATER,     "<=",        basic_misplaced,         "",                      0, 0) \
    ROW(0xF4,  TOKEN_PLUS,            "+",         basic_misplaced,         "",                      0, 0) \
    ROW(0xF5,  TOKEN_MINUS,           "-",         basic_misplaced,         "",                      0, 0) \
    ROW(0xF6,  TOKEN_TIMES,           "*",         basic_misplaced,         "",                      0, 0) \
    ROW(0xF7,  TOKEN_DIVIDE,          "/",         basic_misplaced,         "",                      0, 0) \
    ROW(0xF8,  TOKEN_POWER,           "^",         basic_misplaced,         "",                      0, 0) \
    ROW(0xF9,  TOKEN_QUOTIENT,        "\\",        basic_misplaced,         "",                      0, 0) \
    ROW(0xFA,  TOKEN_AND,             "AND",       basic_misplaced,         "",                      0, 0) \
    ROW(0xFB,  TOKEN_MOD,             "MOD",       basic_misplaced,         "",                      0, 0) \
    ROW(0xFC,  TOKEN_OR,              "OR",        basic_misplaced,         "",                      0, 0) \
    ROW(0xFD,  TOKEN_XOR,             "XOR",       basic_misplaced,         "",                      0, 0) \
    ROW(0xFE,  TOKEN_NOT,             "NOT",       basic_misplaced,         "",                      0, 0) \
    ROW(0x100, FORM_CHAIN,            NULL,        basic_chain_file,        "s;?a",                  0, 0) \
    ROW(0x101, FORM_CHAIN_MERGE,      NULL,        basic_chain_file,        "s;?a",                  0, 0) \
    ROW(0x102, FORM_DEC,              NULL,        basic_dec_string,        "(x,s)",                 0, 0) \
    ROW(0x103, FORM_FOR,              NULL,        basic_for_limit,         "x>",                    0, 0) \
    ROW(0x104, FORM_FOR_TO,           NULL,        basic_for_step,          "x>",                    0, 0) \
    ROW(0x105, FORM_FOR_STEP,         NULL,        basic_for_enter,         "x",                     0, 0) \
    ROW(0x106, FORM_GRAPHICS_PAPER,   NULL,        basic_graphics_paper,    "p",                     0, 0) \
    ROW(0x107, FORM_GRAPHICS_PEN,     NULL,        basic_graphics_pen,      "?p;f",                  0, 0) \
    ROW(0x108, FORM_KEY,              NULL,        basic_key_expansion,     "b,s",                   0, 0) \
    ROW(0x109, FORM_KEY_DEF,          NULL,        basic_key_def,           "k,f;b;b;b",             0, 0) \
    ROW(0x10A, FORM_LINE_INPUT,       NULL,        basic_input,             "S",                   400, 0) \
    ROW(0x10B, FORM_LIST,             NULL,        basic_list_lines,        "S",                     0, 0) \
    ROW(0x10C, FORM_MID,              NULL,        basic_substring,         "(s,n;b)",             800, LEAVES_GARBAGE) \
    ROW(0x10D, FORM_MID_STATEMENT,    NULL,        basic_mid_replace,       ",n;b)=s",               0, 0) \
    ROW(0x10E, FORM_ON,               NULL,        basic_on_branch,         "b",                     0, 0) \
    ROW(0x10F, FORM_RND,              NULL,        basic_rnd_of,            "(r)",                 200, 0) \
    ROW(0x110, FORM_RUN,              NULL,        basic_load,              "s",                     0, 0) \
    ROW(0x111, FORM_SAVE_BINARY,      NULL,        basic_save_binary,       ",a,a;a",                0, 0) \
    ROW(0x112, FORM_SPC,              NULL,        basic_print_gap,         "(i)",                 300, 0) \
    ROW(0x113, FORM_TAB,              NULL,        basic_print_gap,         "(i)",                 300, 0) \
    ROW(0x114, FORM_SPEED_INK,        NULL,        basic_speed_pair,        "n,n",                   0, 0) \
    ROW(0x115, FORM_SPEED_KEY,        NULL,        basic_speed_pair,        "n,n",                   0, 0) \
    ROW(0x116, FORM_SPEED_WRITE,      NULL,        basic_speed_write,       "f",                     0, 0) \
    ROW(0x117, FORM_SYMBOL,           NULL,        basic_symbol_matrix,     "b,b;b;b;b;b;b;b;b",     0, 0) \
    ROW(0x118, FORM_SYMBOL_AFTER,     NULL,        basic_symbol_after,      "u",                   500, 0) \
    ROW(0x119, FORM_WINDOW,           NULL,        basic_window_edges,      "Wn,n,n,n",              0, 0) \
    ROW(0x11A, FORM_WINDOW_SWAP,      NULL,        basic_window_swap,       "w;w",                   0, 0) \
    ROW(0x11B, FORM_ENV_STEPS,        NULL,        basic_add_section,       "b,i,b",               100, 0) \
    ROW(0x11C, FORM_ENV_HARDWARE,     NULL,        basic_add_section,       "p,a",                 100, 0) \
    ROW(0x11D, FORM_ENT_STEPS,        NULL,        basic_add_section,       "b,i,b",               100, 0) \
    ROW(0x11E, FORM_ENT_PERIOD,       NULL,        basic_add_section,       "d,b",                 100, 0)
/* clang-format on */

#define KEYWORD_NUMBER(number, name, spelling, action, arguments, cost, flags) name = (number),
enum { BASIC_KEYWORDS(KEYWORD_NUMBER) KEYWORD_COUNT };

#define KEYWORD_ACTION(number, name, spelling, action, arguments, cost, flags) Point action(Basic *basic);
BASIC_KEYWORDS(KEYWORD_ACTION)

/* A number that is not in the table has a row of zeros. */
typedef struct Keyword {
    const char *spelling;
    Action action;
    const char *arguments;
    uint16_t cost;
    uint8_t flags;
} Keyword;

extern const Keyword basic_keywords[KEYWORD_COUNT];

static inline bool is_variable_token(int token)
{
    return token >= TOKEN_INTEGER_VARIABLE && token <= TOKEN_BARE_VARIABLE;
}

#endif
