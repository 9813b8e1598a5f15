/* The Spectrum's character set: its keywords, its look-alikes in Unicode, and our font. */
#ifndef OS_ZX_TEXT_CHARSET_H
#define OS_ZX_TEXT_CHARSET_H

#include "base/numbers.h"

enum {
    ZX_FIRST_BLOCK = 0x80,
    ZX_FIRST_UDG = 0x90,
    ZX_FIRST_KEYWORD = 0xA5,
    ZX_UDG_COUNT = ZX_FIRST_KEYWORD - ZX_FIRST_UDG,
    ZX_FONT_CHARACTERS = 96,
    ZX_NO_CHARACTER = -1
};

/* Codes 20 to 7F, top row first. */
extern const uint8_t zx_font[ZX_FONT_CHARACTERS][8];

/* The Unicode character for a code from 20 to A4; the user-defined graphics are circled letters. 0 for other codes. */
uint32_t zx_to_unicode(int code);
/* The reverse, which also takes '\n' for ENTER and near likenesses; or ZX_NO_CHARACTER. */
int zx_from_unicode(uint32_t character);

/* The spelling of a code from A5 to FF, without spaces around it. */
const char *zx_keyword(int code);

#endif
