/* The Spectrum's keywords, and its characters in Unicode. */
#include "os/zx/text/codes.h"

enum { CIRCLED_A = 0x24B6, POUND_SIGN = 0xA3, COPYRIGHT_SIGN = 0xA9 };

/* clang-format off */
static const char keywords[][10] = {
    "RND", "INKEY$", "PI", "FN", "POINT", "SCREEN$", "ATTR", "AT", "TAB", "VAL$", "CODE", "VAL", "LEN", "SIN", "COS",
    "TAN", "ASN", "ACS", "ATN", "LN", "EXP", "INT", "SQR", "SGN", "ABS", "PEEK", "IN", "USR", "STR$", "CHR$", "NOT",
    "BIN", "OR", "AND", "<=", ">=", "<>", "LINE", "THEN", "TO", "STEP", "DEF FN", "CAT", "FORMAT", "MOVE", "ERASE",
    "OPEN #", "CLOSE #", "MERGE", "VERIFY", "BEEP", "CIRCLE", "INK", "PAPER", "FLASH", "BRIGHT", "INVERSE", "OVER",
    "OUT", "LPRINT", "LLIST", "STOP", "READ", "DATA", "RESTORE", "NEW", "BORDER", "CONTINUE", "DIM", "REM", "FOR",
    "GO TO", "GO SUB", "INPUT", "LOAD", "LIST", "LET", "PAUSE", "NEXT", "POKE", "PRINT", "PLOT", "RUN", "SAVE",
    "RANDOMIZE", "IF", "CLS", "DRAW", "CLEAR", "RETURN", "COPY",
};
/* clang-format on */

/* A block's quarters are its bits: top right, top left, bottom right, bottom left. */
static const uint16_t blocks[16] = {' ',    0x259D, 0x2598, 0x2580, 0x2597, 0x2590, 0x259A, 0x259C,
                                    0x2596, 0x259E, 0x258C, 0x259B, 0x2584, 0x259F, 0x2599, 0x2588};

/* What word processors and web pages put in place of plain characters. */
static const struct {
    uint16_t character;
    uint8_t code;
} likenesses[] = {
    {'\n', CODE_ENTER},
    {'\t', ' '},
    {POUND_SIGN, CODE_POUND},
    {COPYRIGHT_SIGN, CODE_COPYRIGHT},
    {0x00A0, ' '},
    {0x2009, ' '},
    {0x202F, ' '},
    {0x3000, ' '},
    {0x2191, '^'},
    {0x2018, '\''},
    {0x2019, '\''},
    {0x201C, '"'},
    {0x201D, '"'},
    {0x2013, '-'},
    {0x2212, '-'},
};

const char *zx_keyword(int code)
{
    return code >= ZX_FIRST_KEYWORD && code <= TOKEN_COPY ? keywords[code - ZX_FIRST_KEYWORD] : "";
}

int zx_spell_keyword(int code, bool after_space, uint8_t spelling[ZX_KEYWORD_SIZE])
{
    const char *word = zx_keyword(code);
    int length = 0;
    if (!*word)
        return 0;
    if (code >= TOKEN_OR && zx_is_letter(*word) && !after_space)
        spelling[length++] = ' ';
    while (*word)
        spelling[length++] = (uint8_t)*word++;
    if (code >= TOKEN_FN && (zx_is_letter(word[-1]) || word[-1] == '$'))
        spelling[length++] = ' ';
    return length;
}

uint32_t zx_to_unicode(int code)
{
    if (code < ' ' || code >= ZX_FIRST_KEYWORD)
        return 0;
    if (code >= ZX_FIRST_UDG)
        return (uint32_t)(CIRCLED_A + code - ZX_FIRST_UDG);
    if (code >= ZX_FIRST_BLOCK)
        return blocks[code - ZX_FIRST_BLOCK];
    return code == CODE_POUND ? POUND_SIGN : code == CODE_COPYRIGHT ? COPYRIGHT_SIGN : (uint32_t)code;
}

int zx_from_unicode(uint32_t character)
{
    if (character >= ' ' && character < CODE_COPYRIGHT)
        return (int)character;
    for (size_t i = 0; i < COUNT_OF(likenesses); i++)
        if (likenesses[i].character == character)
            return likenesses[i].code;
    for (int code = ZX_FIRST_BLOCK; code < ZX_FIRST_KEYWORD; code++)
        if (zx_to_unicode(code) == character)
            return code;
    return ZX_NO_CHARACTER;
}
