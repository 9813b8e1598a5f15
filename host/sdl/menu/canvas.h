/* What is drawn over the machine's picture: boxes and text, in large pixels of its own. */
#ifndef SDL_MENU_CANVAS_H
#define SDL_MENU_CANVAS_H

#include "sdl/menu/font.h"

#include <stdbool.h>

/* The menus fit in this. */
enum { SMALLEST_CANVAS_WIDTH = 400, SMALLEST_CANVAS_HEIGHT = 300 };

/* 0xAARRGGBB. */
#define COLOUR_VEIL 0x90000000U
#define COLOUR_PANEL 0xFF141A2EU
#define COLOUR_EDGE 0xFF4A5A8CU
#define COLOUR_CHOSEN 0xFF2F55C8U
#define COLOUR_TEXT 0xFFF2F2F2U
#define COLOUR_DIM 0xFFA4B0D0U
#define COLOUR_TITLE 0xFFFFD84AU
#define COLOUR_ALARM 0xFF801C1CU
#define COLOUR_LIGHT 0xFFFF4030U

typedef struct Box {
    int x, y, width, height;
} Box;

/* Valid when zeroed. */
typedef struct Canvas {
    uint32_t *pixels;
    int width, height;
    bool blank;
} Canvas;

/* Makes it transparent, at that size. */
void canvas_begin(Canvas *canvas, int width, int height);
void canvas_free(Canvas *canvas);

void canvas_fill(Canvas *canvas, Box box, uint32_t colour);
/* One line. If it has more than `columns` characters its middle is left out, since a file's name ends with what tells
 * it from its kin. */
void canvas_text(Canvas *canvas, int x, int y, int columns, const char *text, uint32_t colour);
/* Text broken at spaces. Returns how many lines it takes; `canvas` may be NULL to learn only that. */
int canvas_paragraph(Canvas *canvas, int x, int y, int columns, const char *text, uint32_t colour);

static inline int smaller(int a, int b)
{
    return a < b ? a : b;
}

static inline int larger(int a, int b)
{
    return a > b ? a : b;
}

#endif
