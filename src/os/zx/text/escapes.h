/* The ways that zmakebas and bas2tap listings write what a text editor cannot. */
#ifndef OS_ZX_TEXT_ESCAPES_H
#define OS_ZX_TEXT_ESCAPES_H

#include "base/bytes.h"

typedef struct ZxEscape {
    size_t length; /* in the text; 0 if no escape is there */
    size_t count;
    uint8_t codes[3];
} ZxEscape;

ZxEscape zx_read_escape(const char *text);

#endif
