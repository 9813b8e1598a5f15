/* Names for the control codes and keywords of the Spectrum's character set. */
#ifndef OS_ZX_TEXT_CODES_H
#define OS_ZX_TEXT_CODES_H

#include "os/zx/text/charset.h"

enum {
    CODE_COMMA = 6, /* as a key, CAPS LOCK */
    CODE_EDIT,
    CODE_LEFT,
    CODE_RIGHT,
    CODE_DOWN,
    CODE_UP,
    CODE_DELETE,
    CODE_ENTER,
    CODE_NUMBER, /* five bytes follow in a program; as a key, the extended mode */
    CODE_GRAPHICS,
    CODE_INK,
    CODE_PAPER,
    CODE_FLASH,
    CODE_BRIGHT,
    CODE_INVERSE,
    CODE_OVER,
    CODE_AT,
    CODE_TAB,
    CODE_POUND = 0x60,
    CODE_COPYRIGHT = 0x7F
};

/* clang-format off */
enum {
    TOKEN_RND = ZX_FIRST_KEYWORD, TOKEN_INKEY, TOKEN_PI, TOKEN_FN, TOKEN_POINT, TOKEN_SCREEN, TOKEN_ATTR, TOKEN_AT,
    TOKEN_TAB, TOKEN_VAL_STRING, TOKEN_CODE, TOKEN_VAL, TOKEN_LEN, TOKEN_SIN, TOKEN_COS, TOKEN_TAN, TOKEN_ASN,
    TOKEN_ACS, TOKEN_ATN, TOKEN_LN, TOKEN_EXP, TOKEN_INT, TOKEN_SQR, TOKEN_SGN, TOKEN_ABS, TOKEN_PEEK, TOKEN_IN,
    TOKEN_USR, TOKEN_STR, TOKEN_CHR, TOKEN_NOT, TOKEN_BIN, TOKEN_OR, TOKEN_AND, TOKEN_AT_MOST, TOKEN_AT_LEAST,
    TOKEN_UNEQUAL, TOKEN_LINE, TOKEN_THEN, TOKEN_TO, TOKEN_STEP,
    TOKEN_DEF_FN, TOKEN_CAT, TOKEN_FORMAT, TOKEN_MOVE, TOKEN_ERASE, TOKEN_OPEN, TOKEN_CLOSE, TOKEN_MERGE, TOKEN_VERIFY,
    TOKEN_BEEP, TOKEN_CIRCLE, TOKEN_INK, TOKEN_PAPER, TOKEN_FLASH, TOKEN_BRIGHT, TOKEN_INVERSE, TOKEN_OVER, TOKEN_OUT,
    TOKEN_LPRINT, TOKEN_LLIST, TOKEN_STOP, TOKEN_READ, TOKEN_DATA, TOKEN_RESTORE, TOKEN_NEW, TOKEN_BORDER,
    TOKEN_CONTINUE, TOKEN_DIM, TOKEN_REM, TOKEN_FOR, TOKEN_GO_TO, TOKEN_GO_SUB, TOKEN_INPUT, TOKEN_LOAD, TOKEN_LIST,
    TOKEN_LET, TOKEN_PAUSE, TOKEN_NEXT, TOKEN_POKE, TOKEN_PRINT, TOKEN_PLOT, TOKEN_RUN, TOKEN_SAVE, TOKEN_RANDOMIZE,
    TOKEN_IF, TOKEN_CLS, TOKEN_DRAW, TOKEN_CLEAR, TOKEN_RETURN, TOKEN_COPY,
    FIRST_COMMAND = TOKEN_DEF_FN
};
/* clang-format on */

enum { ZX_NUMBER_SIZE = 5, ZX_LAST_LINE = 9999, ZX_KEYWORD_SIZE = 12, ZX_LOWER_CASE = 0x20 };

static inline bool zx_is_digit(int code)
{
    return code >= '0' && code <= '9';
}

static inline bool zx_is_letter(int code)
{
    return (code | ZX_LOWER_CASE) >= 'a' && (code | ZX_LOWER_CASE) <= 'z';
}

static inline bool zx_is_alphanumeric(int code)
{
    return zx_is_digit(code) || zx_is_letter(code);
}

/* How many bytes after a code belong to it. */
static inline int zx_operand_count(int code)
{
    return code < CODE_INK || code > CODE_TAB ? 0 : code < CODE_AT ? 1 : 2;
}

/* Writes a keyword with the spaces that a listing gives it, and returns its length. */
int zx_spell_keyword(int code, bool after_space, uint8_t spelling[ZX_KEYWORD_SIZE]);

#endif
