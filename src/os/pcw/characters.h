/* The PCW's 256 characters: what they stand for, and our own shapes for them. */
#ifndef OS_PCW_CHARACTERS_H
#define OS_PCW_CHARACTERS_H

#include "os/pcw/hardware.h"

#include <stdint.h>

enum { PCW_CHARACTERS = 256, PCW_FONT_SIZE = PCW_CHARACTERS * PCW_CELL_SIZE, PCW_LANGUAGES = 8 };

/* ASCII codes stand for themselves. Codes below 32 give their symbols. */
uint32_t pcw_to_unicode(int code);
/* -1 if there is none. Symbols that share a code with a control character are left out. */
int pcw_from_unicode(uint32_t character);

/* The code that a national language exchanges this one with, or itself. */
int pcw_language_partner(int language, int code);

/* Eight bytes for each character, top first, bit 7 leftmost. */
void pcw_font_draw(uint8_t font[PCW_FONT_SIZE]);

#endif
