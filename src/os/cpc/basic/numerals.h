/* Numbers as text: what the tokeniser, VAL and INPUT read, and what PRINT, LIST and PRINT USING write. */
#ifndef OS_CPC_BASIC_NUMERALS_H
#define OS_CPC_BASIC_NUMERALS_H

#include "os/cpc/basic/value.h"

static inline bool is_digit(int character)
{
    return character >= '0' && character <= '9';
}

static inline bool is_letter(int character)
{
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

static inline bool is_blank(int character)
{
    return character == ' ' || character == '\t' || character == '\n';
}

static inline const uint8_t *past_blanks(const uint8_t *text)
{
    while (is_blank(*text))
        text++;
    return text;
}

typedef struct Numeral {
    BasicError error; /* ERROR_TYPE_MISMATCH if it is no number, or ERROR_OVERFLOW */
    Value value;
    int radix;
    const uint8_t *end;
} Numeral;

/* Text ends with a zero. This takes a constant, which has no sign. */
Numeral basic_read_constant(const uint8_t *text);
/* As VAL: a sign may come first, and text that does not begin like a number is 0. */
Numeral basic_read_number(const uint8_t *text);
/* Gives 1 to 65535 and moves past it, or gives 0. */
int basic_read_line_number(const uint8_t **text);

enum { NUMERAL_SIZE = 96 };

/* Where a number takes an exponent, PRINT gives it six figures and LIST all nine. */
enum { PRINTED_FIGURES = 6, ALL_FIGURES = 9 };

/* Each writes text with a closing zero and returns its length. There is no space before a positive number. */
int basic_format_number(char text[NUMERAL_SIZE], Value number, int figures);
int basic_format_radix(char text[NUMERAL_SIZE], int word, int radix, int least_digits);

/* A numeric field of PRINT USING or DEC$. */
typedef struct Picture {
    int length;    /* in the format; 0 if no field begins there */
    int before;    /* places before the point, a leading sign's and a currency's too */
    int after;     /* places after it */
    char currency; /* or 0 */
    char trailing; /* '+', '-' or 0 */
    bool plus, stars, commas, point, exponent;
} Picture;

enum { WIDEST_PICTURE = 20 };

Picture basic_read_picture(const uint8_t *text, int length, bool is_11);
/* Returns -1 if the picture has more than WIDEST_PICTURE places. */
int basic_format_picture(char text[NUMERAL_SIZE], Value number, const Picture *given, bool is_11);

#endif
