/* The editor's second cursor, from which COPY reads the screen. It comes out of the text cursor when it first moves. */
#ifndef OS_CPC_EDITOR_COPY_CURSOR_H
#define OS_CPC_EDITOR_COPY_CURSOR_H

#include "os/cpc/text/text.h"

bool cpc_copy_cursor_is_out(const Guest *guest);
void cpc_copy_cursor_put_away(Guest *guest);
/* The text cursor's, while it is put away. */
Cell cpc_copy_cursor_cell(const Guest *guest);
/* By a number of cells, row after row. It does not leave the window. */
void cpc_copy_cursor_move(Guest *guest, int cells);
/* It moves with text that shifts: that from `first` to `last` cells after the text cursor. */
void cpc_copy_cursor_follow_text(Guest *guest, int first, int last, int cells);
/* It stays on its character as the window rolls, and is put away if that leaves. */
void cpc_copy_cursor_follow_roll(Guest *guest, int rows_down);
/* Draws it or removes it, unless the text cursor covers it. */
void cpc_copy_cursor_invert(Guest *guest);

#endif
