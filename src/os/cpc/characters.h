/* The CPC's character set: its likeness in Unicode, and our font. */
#ifndef OS_CPC_CHARACTERS_H
#define OS_CPC_CHARACTERS_H

#include "guest/rom.h"

enum { CPC_FONT_ADDRESS = 0x3800, CPC_MATRIX_SIZE = 8, CPC_CHARACTER_COUNT = 256 };

/* ASCII's printable codes stand for themselves; every other code gives a visible look-alike, never a control. */
uint32_t cpc_character_to_unicode(int code);
/* The code that shows a character, or -1. ASCII, with its controls, gives itself. */
int cpc_character_from_unicode(uint32_t character);

/* A character of the built-in font: rows from the top, bit 7 on the left. */
void cpc_font_matrix(int code, uint8_t matrix[CPC_MATRIX_SIZE]);
/* Puts the font at CPC_FONT_ADDRESS in the lower ROM's data. */
void cpc_font_install(Rom *rom);

#endif
