#include "os/pcw/terminal/screen.h"

#include "os/pcw/characters.h"

#include <string.h>

enum { ROLLER_ROW_SIZE = 2 * PCW_CELL_SIZE, ROLLER_PORT_UNIT = 512 };

static int limit_row(int row)
{
    return clamp_int(row, 0, PCW_ROWS - 1);
}

static int limit_column(int column)
{
    return clamp_int(column, 0, PCW_COLUMNS - 1);
}

static uint8_t *roller_row(const Guest *guest, int row)
{
    return pcw_physical(guest, ROLLER_RAM + ROLLER_ROW_SIZE * limit_row(row));
}

static uint8_t *matrix(const Guest *guest, int code)
{
    return pcw_physical(guest, CHARACTER_MATRICES + PCW_CELL_SIZE * low_byte(code));
}

void pcw_screen_initialise(Guest *guest)
{
    for (int row = 0; row < PCW_ROWS; row++)
        for (int line = 0; line < PCW_CELL_SIZE; line++)
            store_le16(roller_row(guest, row) + 2 * line, (SCREEN_START + row * PCW_ROW_SIZE) / 2 + line);
    memset(pcw_physical(guest, SCREEN_START), 0, PCW_ROWS * PCW_ROW_SIZE);
    pcw_font_draw(matrix(guest, 0));
    port_out(guest, PCW_PORT_ROLLER, ROLLER_RAM / ROLLER_PORT_UNIT);
    port_out(guest, PCW_PORT_TOP_LINE, 0);
    port_out(guest, PCW_PORT_DISPLAY, PCW_DISPLAY_ON);
}

uint8_t *pcw_screen_cell(const Guest *guest, int row, int column)
{
    const int start = pcw_line_address(load_le16(roller_row(guest, row)));
    return pcw_physical(guest, start + PCW_CELL_SIZE * limit_column(column));
}

void pcw_screen_invert(Guest *guest, int row, int column)
{
    uint8_t *cell = pcw_screen_cell(guest, row, column);
    for (int line = 0; line < PCW_CELL_SIZE; line++)
        cell[line] ^= 0xFF;
}

void pcw_screen_draw(Guest *guest, int row, int column, int code, int style)
{
    uint8_t *cell = pcw_screen_cell(guest, row, column);
    memmove(cell, matrix(guest, code), PCW_CELL_SIZE);
    if (style & STYLE_UNDERLINE)
        cell[PCW_CELL_SIZE - 1] = 0xFF;
    if (style & STYLE_REVERSE)
        pcw_screen_invert(guest, row, column);
}

static size_t bytes_between(int left, int right)
{
    return (size_t)max_int(0, limit_column(right) - limit_column(left) + 1) * PCW_CELL_SIZE;
}

void pcw_screen_erase(Guest *guest, int row, int left, int right)
{
    memset(pcw_screen_cell(guest, row, left), 0, bytes_between(left, right));
}

void pcw_screen_close_up(Guest *guest, int row, int left, int right)
{
    if (left < right)
        memmove(pcw_screen_cell(guest, row, left), pcw_screen_cell(guest, row, left + 1),
                bytes_between(left + 1, right));
    pcw_screen_erase(guest, row, right, right);
}

/* The row at `from` goes to `to`, and those between them close up. */
static void recycle_row(Guest *guest, int from, int to)
{
    uint8_t entries[ROLLER_ROW_SIZE];
    const int step = from < to ? 1 : -1;
    memcpy(entries, roller_row(guest, from), sizeof entries);
    for (int row = from; row != to; row += step)
        memcpy(roller_row(guest, row), roller_row(guest, row + step), sizeof entries);
    memcpy(roller_row(guest, to), entries, sizeof entries);
    pcw_screen_erase(guest, to, 0, PCW_COLUMNS - 1);
}

void pcw_screen_roll_up(Guest *guest, int top, int bottom)
{
    recycle_row(guest, limit_row(top), limit_row(bottom));
}

void pcw_screen_roll_down(Guest *guest, int top, int bottom)
{
    recycle_row(guest, limit_row(bottom), limit_row(top));
}

void pcw_screen_exchange_matrices(Guest *guest, int language)
{
    for (int code = ' '; code < ASCII_DEL; code++) {
        uint8_t shape[PCW_CELL_SIZE];
        uint8_t *partner = matrix(guest, pcw_language_partner(language, code));
        memcpy(shape, partner, sizeof shape);
        memmove(partner, matrix(guest, code), sizeof shape);
        memcpy(matrix(guest, code), shape, sizeof shape);
    }
}
