/* Print positions, and clearing and scrolling rows of the screen. */
#include "os/zx/channels/channels.h"
#include "os/zx/screen/screen.h"

ZxPosition zx_position(const Guest *guest)
{
    if (zx_on_printer(guest))
        return (ZxPosition){0, peek(guest, ZX_P_POSN), peek_word(guest, ZX_PR_CC)};
    const int lower = zx_on_lower_screen(guest) ? ZX_S_POSNL - ZX_S_POSN : 0;
    return (ZxPosition){peek(guest, ZX_S_POSN + lower + 1), peek(guest, ZX_S_POSN + lower),
                        peek_word(guest, ZX_DF_CC + lower)};
}

void zx_store_position(Guest *guest, ZxPosition position)
{
    const int place = make_word(position.row, position.column);
    if (zx_on_printer(guest)) {
        poke(guest, ZX_P_POSN, position.column);
        poke_word(guest, ZX_PR_CC, position.address);
    } else if (zx_on_lower_screen(guest)) {
        poke_word(guest, ZX_S_POSNL, place);
        poke_word(guest, ZX_ECHO_E, place);
        poke_word(guest, ZX_DF_CCL, position.address);
    } else {
        poke_word(guest, ZX_S_POSN, place);
        poke_word(guest, ZX_DF_CC, position.address);
    }
}

ZxPosition zx_move_to(Guest *guest, int row, int column)
{
    const int top = zx_on_lower_screen(guest) ? ZX_ROWS - peek(guest, ZX_DF_SZ) : 0;
    const int start = zx_on_printer(guest) ? ZX_PRINTER_BUFFER : zx_row_address(top + ZX_TOP_ROW - row);
    const ZxPosition position = {low_byte(row), low_byte(column), start + low_byte(ZX_FIRST_COLUMN - column)};
    zx_store_position(guest, position);
    return position;
}

static void colour_row(Guest *guest, int row, int attribute)
{
    fill_memory(guest, ZX_ATTRIBUTES + ZX_COLUMNS * row, attribute, ZX_COLUMNS);
}

void zx_clear_bottom_rows(Guest *guest, int count)
{
    for (int row = max_int(ZX_ROWS - count, 0); row < ZX_ROWS; row++) {
        for (int line = 0; line < ZX_CELL_LINES; line++)
            fill_memory(guest, zx_row_address(row) + ZX_LINE_STEP * line, 0, ZX_COLUMNS);
        colour_row(guest, row, peek(guest, zx_on_lower_screen(guest) ? ZX_BORDCR : ZX_ATTR_P));
        charge(guest, COST_CLEARED_ROW);
    }
}

void zx_scroll_rows(Guest *guest, int count)
{
    for (int row = max_int(ZX_ROWS - count, 1); row < ZX_ROWS; row++) {
        const int from = zx_row_address(row), to = zx_row_address(row - 1);
        for (int line = 0; line < ZX_CELL_LINES; line++)
            move_memory(guest, to + ZX_LINE_STEP * line, from + ZX_LINE_STEP * line, ZX_COLUMNS);
        move_memory(guest, zx_attribute_address(to), zx_attribute_address(from), ZX_COLUMNS);
        charge(guest, COST_SCROLLED_ROW);
    }
    zx_clear_bottom_rows(guest, 1);
}

/* This also undoes any diversion of channel K, and any wait for a control code's operand. */
static void home_lower_screen(Guest *guest)
{
    if (!zx_select_stream(guest, STREAM_KEYBOARD))
        return;
    poke_word(guest, peek_word(guest, ZX_CURCHL) + ZX_CHANNEL_OUTPUT, ZX_PRINT_OUT);
    poke_word(guest, peek_word(guest, ZX_CURCHL) + ZX_CHANNEL_INPUT, ZX_KEY_INPUT);
    zx_move_to(guest, ZX_TOP_ROW - 1, ZX_FIRST_COLUMN);
}

void zx_clear_lower_screen(Guest *guest)
{
    const int size = min_int(peek(guest, ZX_DF_SZ), ZX_ROWS);
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER);
    zx_set(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
    zx_use_permanent_colours(guest);
    zx_clear_bottom_rows(guest, size);
    for (int row = ZX_ROWS - size; row < ZX_ROWS - ZX_LOWER_ROWS; row++)
        colour_row(guest, row, peek(guest, ZX_ATTR_P));
    poke(guest, ZX_DF_SZ, ZX_LOWER_ROWS);
    home_lower_screen(guest);
}

void zx_end_transcript_line(Guest *guest)
{
    if (peek(guest, ZX_S_POSN) != ZX_FIRST_COLUMN)
        guest_print(guest, '\n');
}

void zx_clear_all_rows(Guest *guest)
{
    zx_end_transcript_line(guest);
    poke_word(guest, ZX_COORDS, 0);
    zx_clear(guest, ZX_FLAGS2, ZX_FLAGS2_SCREEN_USED);
    home_lower_screen(guest);
    if (!zx_select_stream(guest, STREAM_SCREEN))
        return;
    zx_clear_bottom_rows(guest, ZX_ROWS);
    poke_word(guest, peek_word(guest, ZX_CURCHL) + ZX_CHANNEL_OUTPUT, ZX_PRINT_OUT);
    poke(guest, ZX_SCR_CT, 1);
    zx_move_to(guest, ZX_TOP_ROW, ZX_FIRST_COLUMN);
}

void zx_clear_screen(Guest *guest)
{
    zx_clear_all_rows(guest);
    zx_clear_lower_screen(guest);
}

static Step clear_screen(Guest *guest)
{
    zx_clear_screen(guest);
    return zx_finish(guest, 0);
}

static Step clear_lower_screen(Guest *guest)
{
    zx_clear_lower_screen(guest);
    return zx_finish(guest, 0);
}

static Step clear_all_rows(Guest *guest)
{
    zx_clear_all_rows(guest);
    return zx_finish(guest, 0);
}

static Step clear_rows(Guest *guest)
{
    zx_clear_bottom_rows(guest, guest->b);
    guest->c = ZX_FIRST_COLUMN;
    return finish(guest, 0);
}

static Step scroll_rows(Guest *guest)
{
    zx_scroll_rows(guest, guest->b);
    guest->bc = make_word(1, ZX_FIRST_COLUMN);
    return finish(guest, 0);
}

static Step scroll_screen(Guest *guest)
{
    guest->b = ZX_ROWS - 1;
    return scroll_rows(guest);
}

static Step set_position(Guest *guest)
{
    guest->hl = to_word(zx_move_to(guest, guest->b, guest->c).address);
    return finish(guest, 4 * COST_SMALL);
}

static Step store_position(Guest *guest)
{
    zx_store_position(guest, (ZxPosition){guest->b, guest->c, guest->hl});
    return finish(guest, 2 * COST_SMALL);
}

static Step fetch_position(Guest *guest)
{
    const ZxPosition position = zx_position(guest);
    guest->bc = make_word(position.row, position.column);
    guest->hl = to_word(position.address);
    return finish(guest, 2 * COST_SMALL);
}

static Step row_address(Guest *guest)
{
    guest->d = guest->a;
    guest->hl = to_word(zx_row_address(guest->a));
    guest->a = guest->h;
    return finish(guest, COST_SMALL);
}

static Step row_address_from_bottom(Guest *guest)
{
    guest->a = low_byte(ZX_ROWS - guest->b);
    return row_address(guest);
}

static Step rows_to_cells(Guest *guest)
{
    guest->bc = guest->hl = to_word(guest->hl * ZX_COLUMNS);
    return finish(guest, COST_SMALL);
}

/* HL is a line past the bottom of a cell, B a number of rows, and C 0. */
static Step find_attributes(Guest *guest)
{
    guest->de = to_word(zx_attribute_address(guest->hl - ZX_LINE_STEP));
    guest->hl = make_word(guest->c, guest->b);
    return rows_to_cells(guest);
}

static const SystemCall calls[] = {
    ZX_CALL("CLS", ZX_CLS, clear_screen, NULL, NULL, ZX_MAIN,
            "Clears both parts of the screen, homes their positions and COORDS, and leaves channel K current."),
    ZX_CALL("CLEAR LOWER SCREEN", ZX_CLEAR_LOWER_SCREEN, clear_lower_screen, NULL, NULL, ZX_MAIN,
            "Clears the lower screen, shrinks it to two rows, and leaves channel K current."),
    ZX_CALL("CLEAR ALL ROWS", 0x0DAF, clear_all_rows, NULL, NULL, ZX_MAIN,
            "Clears all 24 rows to ATTR_P, and leaves channel S current."),
    ZX_CALL("SET POSITION", 0x0DD9, set_position, "B:number 24 less the row, C:number 33 less the column",
            "HL:address byte at that place", "AF DE", "Sets the print position of the current device."),
    ZX_CALL("SCROLL SCREEN", 0x0DFE, scroll_screen, NULL, NULL, ZX_MAIN,
            "Scrolls the whole screen up a row. The print position stays."),
    ZX_CALL("SCROLL ROWS", 0x0E00, scroll_rows, "B:number rows", NULL, ZX_MAIN,
            "Moves the bottom rows up by one and clears the last."),
    ZX_CALL("CLEAR ROWS", 0x0E44, clear_rows, "B:number rows", "C:number 33", "AF DE HL", "Clears the bottom rows."),
    ZX_CALL("ROW ADDRESS FROM BOTTOM", 0x0E9B, row_address_from_bottom, "B:number 24 less the row",
            "HL:address its first byte", "AF D", "Finds a row in the display."),
    ZX_CALL("ROW ADDRESS", 0x0E9E, row_address, "A:number row", "HL:address its first byte", "AF D",
            "Finds a row in the display."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("FIND ATTRIBUTES", 0x0E88, find_attributes),
    ZX_ENTRY("ROWS TO CELLS", 0x0E93, rows_to_cells),
    ZX_ENTRY("STORE POSITION", 0x0ADC, store_position),
    ZX_ENTRY("FETCH POSITION", ZX_FETCH_POSITION, fetch_position),
};

const Manager zx_display_manager = {"screen", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
