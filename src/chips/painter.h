/* The gate array's picture. While a frame goes by, each row is only noted down: its bytes, modes and inks. When the
 * frame is complete, what differs from the last one is turned into pixels. */
#ifndef CHIPS_PAINTER_H
#define CHIPS_PAINTER_H

#include "base/numbers.h"

/* A cell is a microsecond: two bytes of screen memory, and 16 pixels of mode 2. */
enum { CELL_BYTES = 2, CELL_PIXELS = 16, PAINTER_WIDTH = 768, PAINTER_HEIGHT = 272 };
enum { ROW_CELLS = PAINTER_WIDTH / CELL_PIXELS + 1, ROW_INK_CHANGES = 36 };
enum { PENS = 16, MODE_1_PENS = 4, BORDER_PEN = PENS, INKS = PENS + 1, HARDWARE_COLOURS = 32, HARDWARE_BLACK = 20 };

/* What a cell shows. 0 to 3 are the screen modes. */
enum { CELL_BORDER = 4, CELL_BLANK = 5 };

typedef struct InkChange {
    uint8_t byte; /* the first of the row that has it */
    uint8_t pen, colour;
} InkChange;

/* All of a row but its bytes. */
typedef struct RowLook {
    uint8_t cells[ROW_CELLS];
    uint8_t shift; /* pixels of the first cell that are left of the picture */
    uint8_t inks[INKS];
    uint8_t change_count;
} RowLook;

typedef struct PainterRow {
    RowLook look;
    uint8_t bytes[ROW_CELLS * CELL_BYTES];
    InkChange changes[ROW_INK_CHANGES];
} PainterRow;

typedef struct Painter {
    PainterRow rows[PAINTER_HEIGHT];    /* of the frame going by */
    PainterRow painted[PAINTER_HEIGHT]; /* what the pixels show */
    bool stale;                         /* they show nothing of the kind */
    uint32_t revision;                  /* counts changes to them */
    uint32_t colours[HARDWARE_COLOURS];
    uint8_t inks[INKS];                                  /* that are loaded in `brushes` */
    uint32_t brushes[INKS][4];                           /* four pixels of each pen */
    uint32_t pair_brushes[MODE_1_PENS * MODE_1_PENS][4]; /* two pixels of one of mode 1's pens, and two of another */
    uint8_t wide_pens[256][2];                           /* of a byte in mode 0 */
    uint8_t pen_pairs[256][2];                           /* in mode 1 */
    uint32_t pixels[PAINTER_HEIGHT][PAINTER_WIDTH];
} Painter;

/* For a zeroed Painter, and again to change the monitor. */
void painter_set_up(Painter *painter, bool green);

/* An ink changes from a byte of a row onwards. Changes come from left to right. */
void painter_change_ink(PainterRow *row, int byte, int pen, int colour);

/* Paints a frame whose beam got through `height` rows. */
void painter_paint(Painter *painter, int height);

#endif
