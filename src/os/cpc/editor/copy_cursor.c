/* The copy cursor is a logical row and column in the workspace, both 0 while it is put away. */
#include "os/cpc/editor/copy_cursor.h"

static const uint16_t places[CPC_MODELS] = {0xB8DE, 0xB116, 0xB116};

static void place(Guest *guest, int column, int row)
{
    poke_word(guest, places[guest->model], make_word(column, row));
}

bool cpc_copy_cursor_is_out(const Guest *guest)
{
    return peek_ram_word(guest, places[guest->model]) != 0;
}

void cpc_copy_cursor_put_away(Guest *guest)
{
    place(guest, 0, 0);
}

Cell cpc_copy_cursor_cell(const Guest *guest)
{
    const CellBox window = text_window(guest);
    const int logical = peek_ram_word(guest, places[guest->model]);
    if (logical == 0)
        return text_cursor(guest);
    return (Cell){window.left + high_byte(logical) - 1, window.top + low_byte(logical) - 1};
}

/* Returns false, and leaves it, if that would take it out of the window. */
static bool try_move(Guest *guest, int columns, int rows)
{
    const CellBox window = text_window(guest);
    const Cell cell = cpc_copy_cursor_cell(guest);
    const int width = window.right - window.left + 1, height = window.bottom - window.top + 1;
    const int index = (cell.row - window.top + rows) * width + cell.column - window.left + columns;
    if (width <= 0 || index < 0 || index >= width * height)
        return false;
    place(guest, index % width + 1, index / width + 1);
    return true;
}

void cpc_copy_cursor_move(Guest *guest, int cells)
{
    try_move(guest, cells, 0);
}

void cpc_copy_cursor_follow_roll(Guest *guest, int rows_down)
{
    if (cpc_copy_cursor_is_out(guest) && !try_move(guest, 0, rows_down))
        cpc_copy_cursor_put_away(guest);
}

static int cells_after_text_cursor(const Guest *guest)
{
    const CellBox window = text_window(guest);
    const Cell cell = cpc_copy_cursor_cell(guest), text = text_cursor(guest);
    return (cell.row - text.row) * (window.right - window.left + 1) + cell.column - text.column;
}

void cpc_copy_cursor_follow_text(Guest *guest, int first, int last, int cells)
{
    const int distance = cells_after_text_cursor(guest);
    if (cpc_copy_cursor_is_out(guest) && distance >= first && distance <= last)
        cpc_copy_cursor_move(guest, cells);
}

void cpc_copy_cursor_invert(Guest *guest)
{
    if (cells_after_text_cursor(guest) != 0)
        cpc_text_invert_cell(guest, cpc_copy_cursor_cell(guest));
}
