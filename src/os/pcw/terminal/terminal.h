/* The terminal emulator: control codes, escape sequences, the viewport, the cursor and the status line. */
#ifndef OS_PCW_TERMINAL_TERMINAL_H
#define OS_PCW_TERMINAL_TERMINAL_H

#include "os/pcw/terminal/screen.h"

enum { ESCAPE_PARAMETER_LIMIT = 4, STATUS_ROW = PCW_ROWS - 1, STATUS_RESTING_SIZE = 12 };

/* The viewport of ESC x. */
enum { SMALL_TOP = 4, SMALL_LEFT = 5, SMALL_ROWS = 24, SMALL_COLUMNS = 80 };

typedef struct Terminal {
    uint8_t top, left, last_row, last_column; /* the viewport: its corner, and its size less one */
    uint8_t row, column;                      /* within the viewport */
    uint8_t saved_row, saved_column;
    uint8_t style;
    uint8_t wraps, has_status_line, is_24_by_80;
    uint8_t cursor_enabled, cursor_drawn, ticks_to_cursor;
    uint8_t bleep_ticks;
    uint8_t language;
    uint8_t ink, paper;
    uint8_t escape_length; /* bytes of a sequence so far, ESC included */
    uint8_t escape_letter;
    uint8_t escape_parameters[ESCAPE_PARAMETER_LIMIT];
    uint8_t off_the_record;      /* what is shown is the echo of the host's input, and no part of the transcript */
    uint8_t line_off_the_record; /* and it filled a line, whose line feed is left out too */
    uint8_t recorded_line_open;
    uint8_t written_at_will; /* a program has moved the cursor or erased since the last prompt */
    uint8_t resting_status[STATUS_RESTING_SIZE];
} Terminal;

static inline Terminal *pcw_terminal(const Guest *guest)
{
    return pcw_physical(guest, TERMINAL_WORKSPACE);
}

extern const Manager pcw_terminal_manager;

void pcw_terminal_initialise(Guest *guest);
/* Returns the T-states that it takes. */
int pcw_terminal_write(Guest *guest, uint8_t byte);
/* Keeps the text of one command from running on into the next one's, in the transcript. */
void pcw_terminal_end_recorded_line(Guest *guest);
/* For the timer interrupt. The cursor comes back once output has paused. */
void pcw_terminal_tick(Guest *guest);
void pcw_terminal_show_cursor(Guest *guest);

void pcw_terminal_set_written_at_will(Guest *guest, bool at_will);

/* The full viewport and plain text, with the cursor at home. */
void pcw_terminal_reset(Guest *guest);
void pcw_terminal_set_status_line(Guest *guest, bool on);
/* Applies Terminal.ink and Terminal.paper. */
void pcw_terminal_update_colours(Guest *guest);

/* Shows a message on the status line, even if that is off. NULL takes it away. */
void pcw_status_show(Guest *guest, const char *message);
/* What the right of the status line says when there is no message. */
void pcw_status_set_resting(Guest *guest, const char *text);

#endif
