/* The screen and the ZX Printer as text devices, their colours, and drawing. */
#ifndef OS_ZX_SCREEN_SCREEN_H
#define OS_ZX_SCREEN_SCREEN_H

#include "os/zx/core/system.h"

enum { ZX_ROWS = 24, ZX_COLUMNS = 32, ZX_CELL_LINES = 8, ZX_LINE_STEP = 0x100, ZX_GRAPHICS_HEIGHT = 176 };

/* The temporary bits of P_FLAG. Each has its permanent twin one place higher. */
enum { PRINT_OVER = 0x01, PRINT_INVERSE = 0x04, PRINT_CONTRASTING_INK = 0x10, PRINT_CONTRASTING_PAPER = 0x40 };

/* A print position, as the system variables count: down from 24 for the top row, and down from 33 for the first
 * column. Column 1 lies past the right edge. The lower screen's rows are counted from its own top. */
typedef struct ZxPosition {
    int row, column;
    int address;
} ZxPosition;

enum { ZX_TOP_ROW = 24, ZX_FIRST_COLUMN = 33, ZX_PAST_LAST_COLUMN = 1 };

static inline bool zx_on_printer(const Guest *guest)
{
    return zx_test(guest, ZX_FLAGS, ZX_FLAGS_PRINTER);
}

static inline bool zx_on_lower_screen(const Guest *guest)
{
    return zx_test(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
}

/* Of the top line of a row, counted from 0 at the top. */
static inline int zx_row_address(int row)
{
    return ZX_DISPLAY | (row & 0x18) << 8 | (row & 7) << 5;
}

static inline int zx_attribute_address(int display_address)
{
    return ZX_ATTRIBUTES | (display_address >> 3 & 0x300) | low_byte(display_address);
}

/* ---- display.c ---- */

/* These three work on the current device. */
ZxPosition zx_position(const Guest *guest);
void zx_store_position(Guest *guest, ZxPosition position);
ZxPosition zx_move_to(Guest *guest, int row, int column);

/* Moves the bottom `count` rows up one, and clears the last. */
void zx_scroll_rows(Guest *guest, int count);
void zx_clear_bottom_rows(Guest *guest, int count);
void zx_clear_all_rows(Guest *guest);
void zx_clear_lower_screen(Guest *guest);
void zx_clear_screen(Guest *guest);

/* Ends the transcript's line if the main screen's position is not at the left edge. */
void zx_end_transcript_line(Guest *guest);

/* ---- colours.c ---- */

void zx_use_permanent_colours(Guest *guest);
void zx_make_colours_permanent(Guest *guest);
/* Acts on a code from INK to OVER, or raises report K. */
void zx_set_colour(Guest *guest, int control, int value);
/* Gives the temporary colours to the cell that holds a display byte. */
void zx_colour_cell(Guest *guest, int display_address);
/* Keep the temporary colours in two words of the stack. */
void zx_push_colours(Guest *guest);
void zx_pop_colours(Guest *guest);
Step zx_border_statement(Guest *guest);

/* ---- output.c and printer.c ---- */

/* The output routine of channels K, S and P. It keeps every register but AF. */
Step zx_print_out(Guest *guest);
void zx_clear_printer_buffer(Guest *guest);

/* ---- pixels.c and curves.c; what is off the screen raises report B ---- */

bool zx_plot(Guest *guest, int x, int y);
bool zx_draw_line(Guest *guest, int dx, int dy);

/* Each takes its operands from the calculator stack; the functions leave their result there. */
void zx_point_function(Guest *guest);
void zx_attr_function(Guest *guest);
void zx_screen_function(Guest *guest);
Step zx_plot_statement(Guest *guest);
Step zx_line_statement(Guest *guest);
Step zx_arc_statement(Guest *guest);
Step zx_circle_statement(Guest *guest);

#endif
