/* The PCW's screen on the host's terminal, for JbHooks.terminal.
 *
 * At the prompt, and for programs that write line after line, text simply flows, and the terminal keeps its scrollback.
 * Once a program moves the cursor or erases, the terminal shows a copy of the screen instead, cell by cell, until the
 * next prompt. No byte of the guest's is ever passed on as a control code. */
#ifndef MACHINES_PCW_MIRROR_H
#define MACHINES_PCW_MIRROR_H

#include "machines/pcw/screen_text.h"

typedef struct PcwMirror {
    bool whole_screen;
    bool small; /* the copy is of the 24 by 80 viewport alone */
    int style;
    int cursor_row, cursor_column; /* of the host's terminal; the row is -1 if it is not known */
    bool cursor_visible;
    int frames;
    PcwShapes shapes;
    uint8_t cells[PCW_ROWS][PCW_COLUMNS][PCW_CELL_SIZE];
} PcwMirror;

/* As in PcwServices. */
void pcw_mirror_character(Guest *guest, uint32_t character);
void pcw_mirror_whole_screen(Guest *guest, bool whole);

/* Brings the copy up to date: now, or if it is due. */
void pcw_mirror_update(Guest *guest);
void pcw_mirror_frame(Guest *guest);

#endif
