/* Reads escapes: those of zmakebas begin with a backslash, and those of bas2tap stand in braces. */
#include "os/zx/text/escapes.h"

#include "base/text.h"
#include "os/zx/text/codes.h"

#include <stdlib.h>
#include <string.h>

static const ZxEscape no_escape = {0};

static ZxEscape one_code(size_t length, int code)
{
    return (ZxEscape){length, 1, {low_byte(code)}};
}

static bool names_a_graphic(int letter)
{
    return ascii_upper(letter) >= 'A' && ascii_upper(letter) <= 'U';
}

static int hex_digit(int character)
{
    const int upper = ascii_upper(character);
    return zx_is_digit(upper) ? upper - '0' : upper >= 'A' && upper <= 'F' ? upper - 'A' + 10 : -1;
}

/* A byte after any spaces, or -1. */
static int read_byte(const char **text, int base)
{
    char *end = NULL;
    *text += strspn(*text, " ");
    if (!zx_is_digit(**text))
        return -1;
    const long value = strtol(*text, &end, base);
    *text = end;
    return value > UINT8_MAX ? -1 : (int)value;
}

/* A column of a block graphic is drawn as one character. Gives the bits for a right-hand column, or -1. */
static int column_bits(int drawing)
{
    return drawing == ' ' ? 0 : drawing == '\'' ? 1 : drawing == '.' ? 4 : drawing == ':' ? 5 : -1;
}

static ZxEscape read_backslash(const char *text)
{
    if (text[1] == '\\' || text[1] == '@')
        return one_code(2, text[1]);
    if (text[1] == '*')
        return one_code(2, CODE_COPYRIGHT);
    if (names_a_graphic(text[1]))
        return one_code(2, ZX_FIRST_UDG + ascii_upper(text[1]) - 'A');
    if (column_bits(text[1]) >= 0 && column_bits(text[2]) >= 0)
        return one_code(3, ZX_FIRST_BLOCK + 2 * column_bits(text[1]) + column_bits(text[2]));
    if (text[1] != '{')
        return no_escape;
    const char *end = text + 2;
    const int code = read_byte(&end, 0);
    return code >= 0 && *end == '}' ? one_code((size_t)(end + 1 - text), code) : no_escape;
}

static bool skip_word(const char **text, const char *word)
{
    size_t length = 0;
    for (; word[length]; length++)
        if (ascii_upper((*text)[length]) != word[length])
            return false;
    *text += length;
    return true;
}

/* {INK 2}, {AT 3,4}, {TAB 5} and the like. */
static ZxEscape read_control(const char *text)
{
    for (int code = CODE_INK; code <= CODE_TAB; code++) {
        const char *end = text + 1;
        if (!skip_word(&end, zx_keyword(code < CODE_AT ? TOKEN_INK + code - CODE_INK : TOKEN_AT + code - CODE_AT)))
            continue;
        const int first = read_byte(&end, 10);
        const int second = code != CODE_AT ? 0 : skip_word(&end, ",") ? read_byte(&end, 10) : -1;
        if (first >= 0 && second >= 0 && *end == '}')
            return (ZxEscape){(size_t)(end + 1 - text),
                              1 + (size_t)zx_operand_count(code),
                              {low_byte(code), low_byte(first), low_byte(second)}};
    }
    return no_escape;
}

static ZxEscape read_braces(const char *text)
{
    const char *end = text;
    if (skip_word(&end, "{(C)}"))
        return one_code((size_t)(end - text), CODE_COPYRIGHT);
    if (skip_word(&end, "{CODE}"))
        return one_code((size_t)(end - text), TOKEN_CODE);
    if (skip_word(&end, "{CAT}"))
        return one_code((size_t)(end - text), TOKEN_CAT);
    if (names_a_graphic(text[1]) && text[2] == '}')
        return one_code(3, ZX_FIRST_UDG + ascii_upper(text[1]) - 'A');
    if (hex_digit(text[1]) >= 0 && hex_digit(text[2]) >= 0 && text[3] == '}')
        return one_code(4, 16 * hex_digit(text[1]) + hex_digit(text[2]));
    /* The block on a number key, with or without a shift. */
    if ((text[1] == '-' || text[1] == '+') && text[2] >= '1' && text[2] <= '8' && text[3] == '}')
        return one_code(4, ZX_FIRST_BLOCK + (((text[2] - '0') & 7) ^ (text[1] == '+' ? 15 : 0)));
    return read_control(text);
}

ZxEscape zx_read_escape(const char *text)
{
    return *text == '\\' ? read_backslash(text) : *text == '{' ? read_braces(text) : no_escape;
}
