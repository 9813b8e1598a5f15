#include "machines/pcw/mirror.h"

#include "base/text.h"
#include "machines/pcw/pcw.h"
#include "os/pcw/terminal/terminal.h"

#include <stdio.h>
#include <string.h>

enum { FRAMES_PER_UPDATE = 2 };

#define CLEAR "\033[H\033[2J"

/* The part of the screen that is copied. */
typedef struct Window {
    int top, left, rows, columns;
} Window;

static void send(const Pcw *pcw, const char *text)
{
    pcw->machine.hooks.terminal(pcw->machine.hooks.user, text, !pcw->machine.session.in_program);
}

static void set_style(Pcw *pcw, int style)
{
    static const char *const sequences[] = {"\033[m", "\033[0;7m", "\033[0;4m", "\033[0;4;7m"};
    style &= STYLE_REVERSE | STYLE_UNDERLINE;
    if (style != pcw->mirror.style)
        send(pcw, sequences[style]);
    pcw->mirror.style = style;
}

static void send_character(const Pcw *pcw, uint32_t character)
{
    char encoded[UTF8_BUFFER_SIZE];
    utf8_encode(character, encoded);
    send(pcw, encoded);
}

static void move_cursor(Pcw *pcw, int row, int column)
{
    char sequence[32];
    if (row == pcw->mirror.cursor_row && column == pcw->mirror.cursor_column)
        return;
    snprintf(sequence, sizeof sequence, "\033[%d;%dH", row + 1, column + 1);
    send(pcw, sequence);
    pcw->mirror.cursor_row = row;
    pcw->mirror.cursor_column = column;
}

static void show_cursor(Pcw *pcw, bool visible)
{
    if (visible != pcw->mirror.cursor_visible)
        send(pcw, visible ? "\033[?25h" : "\033[?25l");
    pcw->mirror.cursor_visible = visible;
}

void pcw_mirror_character(Guest *guest, uint32_t character)
{
    Pcw *pcw = pcw_of_guest(guest);
    if (!pcw->machine.hooks.terminal || (pcw->mirror.whole_screen && character != ASCII_BEL))
        return;
    set_style(pcw, character < ' ' ? 0 : pcw_terminal(guest)->style);
    send_character(pcw, character);
}

/* ---- The copy of the screen ---- */

static Window window_of(const Terminal *terminal)
{
    if (terminal->is_24_by_80)
        return (Window){SMALL_TOP, SMALL_LEFT, SMALL_ROWS, SMALL_COLUMNS};
    return (Window){0, 0, terminal->has_status_line ? STATUS_ROW : PCW_ROWS, PCW_COLUMNS};
}

static void clear(Pcw *pcw, bool small)
{
    PcwMirror *mirror = &pcw->mirror;
    set_style(pcw, 0);
    send(pcw, CLEAR);
    memset(mirror->cells, 0, sizeof mirror->cells);
    mirror->cursor_row = mirror->cursor_column = 0;
    mirror->small = small;
}

static void copy_cell(Pcw *pcw, const Window *window, int row, int column, bool under_cursor)
{
    PcwMirror *mirror = &pcw->mirror;
    uint8_t cell[PCW_CELL_SIZE];
    pcw_video_cell(&pcw->video, window->top + row, window->left + column, cell);
    for (int line = 0; under_cursor && line < PCW_CELL_SIZE; line++)
        cell[line] ^= 0xFF;
    if (memcmp(cell, mirror->cells[row][column], PCW_CELL_SIZE) == 0)
        return;
    memcpy(mirror->cells[row][column], cell, PCW_CELL_SIZE);
    const PcwGlyph glyph = pcw_shapes_read(&mirror->shapes, cell);
    move_cursor(pcw, row, column);
    set_style(pcw, glyph.style);
    send_character(pcw, glyph.character);
    mirror->cursor_column++;
}

void pcw_mirror_update(Guest *guest)
{
    Pcw *pcw = pcw_of_guest(guest);
    if (!pcw->mirror.whole_screen)
        return;
    const Terminal terminal = *pcw_terminal(guest);
    const Window window = window_of(&terminal);
    const int cursor_row = terminal.top + terminal.row - window.top;
    const int cursor_column = terminal.left + terminal.column - window.left;
    if (!terminal.is_24_by_80 != !pcw->mirror.small)
        clear(pcw, terminal.is_24_by_80);
    for (int row = 0; row < window.rows; row++)
        for (int column = 0; column < window.columns; column++)
            copy_cell(pcw, &window, row, column, terminal.cursor_drawn && row == cursor_row && column == cursor_column);
    set_style(pcw, 0);
    move_cursor(pcw, max_int(cursor_row, 0), max_int(cursor_column, 0));
    show_cursor(pcw, terminal.cursor_enabled);
}

void pcw_mirror_frame(Guest *guest)
{
    PcwMirror *mirror = &pcw_of_guest(guest)->mirror;
    mirror->frames = (mirror->frames + 1) % FRAMES_PER_UPDATE;
    if (mirror->frames == 0)
        pcw_mirror_update(guest);
}

void pcw_mirror_whole_screen(Guest *guest, bool whole)
{
    Pcw *pcw = pcw_of_guest(guest);
    PcwMirror *mirror = &pcw->mirror;
    if (!pcw->machine.hooks.terminal || whole == mirror->whole_screen)
        return;
    if (whole) {
        pcw_shapes_prepare(&mirror->shapes, &pcw->machine);
        send(pcw, JB_WHOLE_SCREEN_BEGINS);
        clear(pcw, false);
        mirror->cursor_visible = true;
    } else {
        pcw_mirror_update(guest);
        show_cursor(pcw, true);
        send(pcw, JB_WHOLE_SCREEN_ENDS);
    }
    mirror->whole_screen = whole;
}
