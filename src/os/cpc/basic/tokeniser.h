/* One line between its typed and its stored form. Nothing here knows of a machine. */
#ifndef OS_CPC_BASIC_TOKENISER_H
#define OS_CPC_BASIC_TOKENISER_H

#include "os/cpc/basic/value.h"

/* The machine takes MOST_TOKENS bytes in a line, and runs any number. A character makes no more than four. */
enum { LONGEST_LINE = 255, MOST_TOKENS = 300, TOKEN_ROOM = 1100 };

typedef struct TypedLine {
    int number; /* 0 for a direct command */
    bool empty; /* nothing but blanks follows the number */
    int length; /* of `tokens`, with the zero that ends them */
    uint8_t tokens[TOKEN_ROOM + 1];
} TypedLine;

static inline bool is_too_long(const TypedLine *line)
{
    return line->length > MOST_TOKENS;
}

/* `text` ends with a zero. */
void basic_tokenise(TypedLine *line, const uint8_t *text, bool is_11);

typedef struct Listed {
    int length;
    bool broken;                   /* it stops short, at a byte that is no token */
    uint8_t text[4 * MOST_TOKENS]; /* ends with a zero */
} Listed;

/* Lists the line that begins at `line`, of which `size` bytes may be read. Text that does not fit is left out. */
void basic_list_line(Listed *listed, const uint8_t *line, int size, bool is_11);

#endif
