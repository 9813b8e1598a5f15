/* The menu's font: ASCII, the pound sign, and the accented letters of Latin-1. */
#ifndef SDL_MENU_FONT_H
#define SDL_MENU_FONT_H

#include <stdint.h>

/* A character's cell, with the space around it. */
enum { CELL_WIDTH = 6, CELL_HEIGHT = 12 };

typedef struct Glyph {
    uint8_t rows[CELL_HEIGHT]; /* bit 0 is the leftmost pixel */
} Glyph;

/* A question mark for a character that the font lacks. */
Glyph font_glyph(uint32_t character);

#endif
