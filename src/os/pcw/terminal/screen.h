/* The cells of the screen, found through the roller RAM as it stands. Any row and column may be given. */
#ifndef OS_PCW_TERMINAL_SCREEN_H
#define OS_PCW_TERMINAL_SCREEN_H

#include "os/pcw/memory.h"

enum { STYLE_REVERSE = 1, STYLE_UNDERLINE = 2 };

/* Builds the roller RAM and the matrices, clears the screen and switches it on. */
void pcw_screen_initialise(Guest *guest);

uint8_t *pcw_screen_cell(const Guest *guest, int row, int column);
void pcw_screen_draw(Guest *guest, int row, int column, int code, int style);
void pcw_screen_invert(Guest *guest, int row, int column);
/* From `left` to `right`, both included. */
void pcw_screen_erase(Guest *guest, int row, int left, int right);
/* Removes the cell at `left`, and leaves a blank at `right`. */
void pcw_screen_close_up(Guest *guest, int row, int left, int right);
/* These move the whole rows from `top` to `bottom`, and clear the one that comes in. */
void pcw_screen_roll_up(Guest *guest, int top, int bottom);
void pcw_screen_roll_down(Guest *guest, int top, int bottom);
/* Gives a language's characters the ASCII codes, or puts them back. */
void pcw_screen_exchange_matrices(Guest *guest, int language);

#endif
