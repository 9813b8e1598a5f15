/* The output routine of the screen and the ZX Printer: characters, control codes and scrolling.
 *
 * A code that must first wait, for the printer or for an answer to "scroll?", is tried again from the start. */
#include "os/zx/channels/channels.h"
#include "os/zx/screen/screen.h"
#include "os/zx/services.h"

enum { FIRST_OF_TWO_OPERANDS = 0x0A6D, LAST_OPERAND = 0x0A87, HALF_BLOCK = 0x0B3E };
enum { TRY_AGAIN = 0x3D00, SCROLL_ASKED = 0x3D01, SCROLL_ANSWERED = 0x3D02, PRINT_PLACED = 0x3D03 };
enum { LAST_AT_ROW = 22, HALF_ROW = 16 };

/* No part of a program's text: the line being edited, which is drawn again at every key, and "scroll?". */
static bool is_aside(const Guest *guest)
{
    return zx_on_lower_screen(guest) &&
           (zx_error_handler(guest) == ZX_ECHO_ERROR || zx_test(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER));
}

static void transcribe(Guest *guest, uint32_t character)
{
    if (!zx_on_printer(guest) && !is_aside(guest))
        guest_print(guest, character);
}

static void plan_second_try(Guest *guest)
{
    push(guest, guest->pc);
    push(guest, guest->af);
    push(guest, TRY_AGAIN);
}

static Step try_again(Guest *guest)
{
    guest->af = pop(guest);
    return finish(guest, 0);
}

/* ---- Scrolling ---- */

static Step ask_to_scroll(Guest *guest)
{
    plan_second_try(guest);
    zx_push_colours(guest);
    zx_select_stream(guest, STREAM_KEYBOARD);
    zx_set(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER);
    push(guest, SCROLL_ASKED);
    return zx_print_words(guest, "scroll?");
}

static Step scroll_asked(Guest *guest)
{
    zx_set(guest, ZX_FLAGS, ZX_FLAGS_L_MODE);
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    push(guest, guest->bc_alt);
    push(guest, guest->de_alt);
    return call(guest, ZX_WAIT_KEY, SCROLL_ANSWERED);
}

static Step scroll_answered(Guest *guest)
{
    guest->de_alt = pop(guest);
    guest->bc_alt = pop(guest);
    if (guest->a == ' ' || guest->a == TOKEN_STOP || (guest->a | ZX_LOWER_CASE) == 'n')
        return zx_raise(guest, REPORT_BREAK_REPEATS);
    zx_select_stream(guest, STREAM_SCREEN);
    zx_pop_colours(guest);
    poke(guest, ZX_SCR_CT, peek(guest, ZX_SCR_CT) + 1); /* the second try counts this row again */
    return zx_finish(guest, 0);
}

/* An automatic listing scrolls only until it has shown the current line. */
static Step end_automatic_listing(Guest *guest)
{
    zx_select_stream(guest, STREAM_COMMAND);
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_AUTO_LIST);
    guest->sp = peek_word(guest, ZX_LIST_SP);
    return zx_finish(guest, 0);
}

static bool may_scroll(Guest *guest, int row)
{
    if (zx_test(guest, ZX_TV_FLAG, ZX_TV_AUTO_LIST)) {
        if (peek(guest, ZX_BREG) != 1)
            end_automatic_listing(guest);
        return peek(guest, ZX_BREG) == 1;
    }
    const int count = low_byte(peek(guest, ZX_SCR_CT) - 1);
    poke(guest, ZX_SCR_CT, count ? count : ZX_TOP_ROW - row);
    if (count != 0 || zx_services(guest)->scrolls_unasked(guest))
        return true;
    ask_to_scroll(guest);
    return false;
}

/* The whole display moves, so the main screen's new row has to trade colours with the bottom one. */
static void trade_colours(Guest *guest, int new_row)
{
    const int fresh = zx_attribute_address(zx_row_address(ZX_TOP_ROW - new_row));
    const int bottom = ZX_ATTRIBUTES + ZX_COLUMNS * (ZX_ROWS - 1);
    const int lower_colours = peek(guest, fresh);
    fill_memory(guest, fresh, peek(guest, bottom), ZX_COLUMNS);
    fill_memory(guest, bottom, lower_colours, ZX_COLUMNS);
}

static void end_growing(Guest *guest)
{
    zx_pop_colours(guest);
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
    zx_move_to(guest, peek(guest, ZX_S_POSN + 1), peek(guest, ZX_S_POSN));
    zx_set(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
}

/* The lower screen pushes the main one up only when it reaches the print position there. */
static void grow_lower_screen(Guest *guest, int rows)
{
    zx_push_colours(guest);
    zx_use_permanent_colours(guest);
    for (int i = 0; i < rows; i++) {
        const int size = peek(guest, ZX_DF_SZ), main_row = peek(guest, ZX_S_POSN + 1);
        const bool pushes = size + 1 >= main_row;
        poke(guest, ZX_DF_SZ, size + 1);
        poke(guest, ZX_S_POSN + 1, main_row + pushes);
        zx_scroll_rows(guest, pushes ? ZX_ROWS - 1 : size);
    }
    end_growing(guest);
}

/* Moves to a row of the screen, scrolling to make it. If it returns false, it has said where control goes. */
static bool reach_row(Guest *guest, ZxPosition *position)
{
    const int lower_size = peek(guest, ZX_DF_SZ);
    const bool lower = zx_on_lower_screen(guest);
    if (!zx_require(guest, position->row >= (lower ? 2 : lower_size), REPORT_OUT_OF_SCREEN))
        return false;
    if (lower && position->row + lower_size <= ZX_TOP_ROW) {
        grow_lower_screen(guest, ZX_TOP_ROW + 1 - position->row - lower_size);
    } else if (!lower && position->row == lower_size) {
        if (!may_scroll(guest, position->row))
            return false;
        zx_scroll_rows(guest, ZX_ROWS - 1);
        trade_colours(guest, ++position->row);
    }
    *position = zx_move_to(guest, position->row, position->column);
    return true;
}

/* ---- Characters ---- */

/* Four lines of a block graphic, from two bits of its code. */
static void write_half_block(Guest *guest, int address, int bits)
{
    fill_memory(guest, address, (bits & 1 ? 0x0F : 0) | (bits & 2 ? 0xF0 : 0), ZX_CELL_LINES / 2);
}

static void build_block(Guest *guest, int code)
{
    write_half_block(guest, ZX_MEMBOT, code);
    write_half_block(guest, ZX_MEMBOT + ZX_CELL_LINES / 2, code >> 2);
}

static int find_pattern(Guest *guest, int code)
{
    if (code >= ZX_FIRST_BLOCK && code < ZX_FIRST_UDG) {
        build_block(guest, code);
        return ZX_MEMBOT;
    }
    poke_bits(guest, ZX_FLAGS, ZX_FLAGS_NO_SPACE, code == ' ');
    if (code >= ZX_FIRST_UDG)
        return peek_word(guest, ZX_UDG) + ZX_CELL_LINES * (code - ZX_FIRST_UDG);
    return peek_word(guest, ZX_CHARS) + ZX_CELL_LINES * code;
}

static void draw(Guest *guest, int address, int pattern, int style)
{
    const bool printer = zx_on_printer(guest);
    const int kept = style & PRINT_OVER ? UINT8_MAX : 0, flipped = style & PRINT_INVERSE ? UINT8_MAX : 0;
    for (int line = 0; line < ZX_CELL_LINES; line++) {
        const int at =
            printer ? make_word(high_byte(address), address + ZX_COLUMNS * line) : address + ZX_LINE_STEP * line;
        poke(guest, at, (peek(guest, at) & kept) ^ peek(guest, pattern + line) ^ flipped);
    }
    if (printer)
        zx_set(guest, ZX_FLAGS2, ZX_FLAGS2_PRINTER_USED);
    else
        zx_colour_cell(guest, address + ZX_LINE_STEP * (ZX_CELL_LINES - 1));
}

/* Finds where the next character goes. If it returns false, it has said where control goes. */
static bool reach_cell(Guest *guest, ZxPosition *position)
{
    *position = zx_position(guest);
    if (position->column == ZX_PAST_LAST_COLUMN && zx_on_printer(guest)) {
        plan_second_try(guest);
        jump(guest, ZX_PRINT_BUFFER);
        return false;
    }
    if (position->column == ZX_PAST_LAST_COLUMN)
        *position = (ZxPosition){low_byte(position->row - 1), ZX_FIRST_COLUMN, 0};
    return position->column != ZX_FIRST_COLUMN || zx_on_printer(guest) || reach_row(guest, position);
}

static Step print_character(Guest *guest, int code)
{
    ZxPosition position;
    if (!reach_cell(guest, &position))
        return zx_settled(guest);
    draw(guest, position.address, find_pattern(guest, code), peek(guest, ZX_P_FLAG));
    zx_store_position(guest, (ZxPosition){position.row, position.column - 1, position.address + 1});
    transcribe(guest, zx_to_unicode(code));
    return finish(guest, COST_CHARACTER);
}

/* ---- Control codes ---- */

/* As in the original, this colours a cell but does not move on. */
static Step cursor_right(Guest *guest)
{
    ZxPosition position;
    if (!reach_cell(guest, &position))
        return zx_settled(guest);
    draw(guest, position.address, find_pattern(guest, ' '), PRINT_OVER);
    return finish(guest, COST_CHARACTER);
}

/* As in the original, it is the second row that it will not leave, and not the first. */
static Step cursor_left(Guest *guest)
{
    const ZxPosition position = zx_position(guest);
    if (position.column != ZX_FIRST_COLUMN)
        zx_move_to(guest, position.row, position.column + 1);
    else if (!zx_on_printer(guest) && position.row != ZX_TOP_ROW - 1)
        zx_move_to(guest, position.row + 1, ZX_PAST_LAST_COLUMN + 1);
    return finish(guest, COST_CONTROL_CODE);
}

static Step new_line(Guest *guest)
{
    ZxPosition position = {zx_position(guest).row, ZX_FIRST_COLUMN, 0};
    if (zx_on_printer(guest))
        return jump(guest, ZX_PRINT_BUFFER);
    if (!reach_row(guest, &position))
        return zx_settled(guest);
    zx_move_to(guest, position.row - 1, ZX_FIRST_COLUMN);
    transcribe(guest, '\n');
    return finish(guest, 2 * COST_CONTROL_CODE);
}

static Step fill_to_column(Guest *guest, int column)
{
    charge(guest, COST_CONTROL_CODE);
    return zx_print_spaces(guest, (column + zx_position(guest).column - 1) & (ZX_COLUMNS - 1));
}

static Step print_at(Guest *guest, int row, int column)
{
    const ZxPosition old = zx_position(guest);
    ZxPosition position = {ZX_TOP_ROW - row, ZX_FIRST_COLUMN - column, 0};
    if (column >= ZX_COLUMNS || (!zx_on_printer(guest) && row > LAST_AT_ROW))
        return zx_raise(guest, REPORT_OUT_OF_RANGE);
    if (zx_on_printer(guest))
        zx_move_to(guest, 0, position.column);
    else if (zx_on_lower_screen(guest) || zx_require(guest, position.row > peek(guest, ZX_DF_SZ), REPORT_OUT_OF_SCREEN))
        reach_row(guest, &position);
    if (!zx_raised(guest) && old.column != ZX_FIRST_COLUMN &&
        (old.row != position.row || old.column != position.column))
        transcribe(guest, old.row == position.row && old.column > position.column ? ' ' : '\n');
    return zx_finish(guest, COST_CONTROL_CODE);
}

/* While operands are due, the channel's own record leads to the routine that takes them. */
static void set_output_routine(Guest *guest, int routine)
{
    poke_word(guest, peek_word(guest, ZX_CURCHL) + ZX_CHANNEL_OUTPUT, routine);
}

static Step expect(Guest *guest, int routine)
{
    set_output_routine(guest, routine);
    return finish(guest, COST_CONTROL_CODE);
}

static Step take_first_operand(Guest *guest)
{
    poke(guest, ZX_TVDATA + 1, guest->a);
    return expect(guest, LAST_OPERAND);
}

/* A holds the last operand. */
static Step obey(Guest *guest, int control, int first)
{
    if (control == CODE_AT)
        return print_at(guest, first, guest->a);
    if (control > CODE_AT)
        return fill_to_column(guest, first);
    zx_set_colour(guest, control, guest->a);
    return zx_finish(guest, COST_CONTROL_CODE);
}

static Step obey_tvdata(Guest *guest)
{
    return obey(guest, peek(guest, ZX_TVDATA), peek(guest, ZX_TVDATA + 1));
}

static Step take_last_operand(Guest *guest)
{
    set_output_routine(guest, ZX_PRINT_OUT);
    return obey_tvdata(guest);
}

Step zx_print_out(Guest *guest)
{
    const int code = guest->a;
    if (code >= ' ')
        return code >= ZX_FIRST_KEYWORD ? zx_print_keyword(guest, code) : print_character(guest, code);
    if (zx_operand_count(code)) {
        poke(guest, ZX_TVDATA, code);
        return expect(guest, zx_operand_count(code) == 1 ? LAST_OPERAND : FIRST_OF_TWO_OPERANDS);
    }
    switch (code) {
    case CODE_COMMA: return fill_to_column(guest, (zx_position(guest).column - 2) & HALF_ROW);
    case CODE_LEFT: return cursor_left(guest);
    case CODE_RIGHT: return cursor_right(guest);
    case CODE_ENTER: return new_line(guest);
    default: return print_character(guest, '?');
    }
}

static Step half_block(Guest *guest)
{
    write_half_block(guest, guest->hl, guest->b);
    guest->hl = to_word(guest->hl + ZX_CELL_LINES / 2);
    guest->b >>= 2;
    return finish(guest, 3 * COST_SMALL);
}

static Step whole_block(Guest *guest)
{
    build_block(guest, guest->b);
    return finish(guest, 6 * COST_SMALL);
}

static Step block_at_hl(Guest *guest)
{
    push(guest, HALF_BLOCK);
    return half_block(guest);
}

static Step print_at_bc(Guest *guest)
{
    return print_at(guest, guest->b, guest->c);
}

/* Draws at the position in BC and HL, which moves on in the registers alone. If it returns false, it has said where
 * control goes. */
static bool draw_at_registers(Guest *guest, int pattern)
{
    const ZxPosition kept = zx_position(guest);
    ZxPosition position = {guest->b, guest->c, guest->hl};
    zx_store_position(guest, position);
    if (!reach_cell(guest, &position))
        return false;
    draw(guest, position.address, pattern, peek(guest, ZX_P_FLAG));
    zx_store_position(guest, kept);
    guest->bc = make_word(position.row, position.column - 1);
    guest->hl = to_word(position.address + 1);
    return true;
}

static Step print_pattern(Guest *guest)
{
    return draw_at_registers(guest, guest->de) ? finish(guest, COST_CHARACTER) : zx_settled(guest);
}

static Step check_scroll(Guest *guest)
{
    ZxPosition position = {guest->b, guest->c, guest->hl};
    if (!zx_on_printer(guest) && !reach_row(guest, &position))
        return zx_settled(guest);
    guest->b = low_byte(position.row);
    guest->hl = to_word(position.address);
    return finish(guest, COST_CONTROL_CODE);
}

/* Programs with output routines of their own collect operands through these. DE is the routine to come next. */
static Step expect_de(Guest *guest)
{
    return expect(guest, guest->de);
}

static Step keep_control_code(Guest *guest)
{
    poke(guest, ZX_TVDATA, guest->a);
    return expect_de(guest);
}

static Step keep_first_operand(Guest *guest)
{
    poke(guest, ZX_TVDATA + 1, guest->a);
    return expect_de(guest);
}

static Step obey_and_expect_de(Guest *guest)
{
    set_output_routine(guest, guest->de);
    return obey_tvdata(guest);
}

static Step obey_hl(Guest *guest)
{
    return obey(guest, guest->l, guest->h);
}

/* The position comes and goes in BC and HL. */
static Step print_printable(Guest *guest)
{
    zx_store_position(guest, (ZxPosition){guest->b, guest->c, guest->hl});
    push(guest, ZX_FETCH_POSITION);
    return jump(guest, PRINT_PLACED);
}

static Step print_at_registers(Guest *guest)
{
    const int code = guest->a;
    if (code >= ZX_FIRST_KEYWORD || guest->c == ZX_PAST_LAST_COLUMN)
        return print_printable(guest);
    if (!draw_at_registers(guest, find_pattern(guest, code)))
        return zx_settled(guest);
    transcribe(guest, zx_to_unicode(code));
    return finish(guest, COST_CHARACTER);
}

static Step print_placed(Guest *guest)
{
    return guest->a >= ZX_FIRST_KEYWORD ? zx_print_keyword(guest, guest->a) : print_character(guest, guest->a);
}

static Step after_scrolling(Guest *guest)
{
    guest->bc = make_word(peek(guest, ZX_DF_SZ) + 1, ZX_FIRST_COLUMN);
    trade_colours(guest, guest->b);
    return finish(guest, COST_CHARACTER);
}

static Step scroll_main_screen(Guest *guest)
{
    zx_scroll_rows(guest, ZX_ROWS - 1);
    return after_scrolling(guest);
}

/* For a program that has asked "scroll?" in its own words. It has pushed ATTR_T, then P_FLAG as A. */
static Step scroll_after_asking(Guest *guest)
{
    set_stacked(guest, 0, high_byte(stacked(guest, 0)));
    zx_select_stream(guest, STREAM_SCREEN);
    zx_pop_colours(guest);
    return scroll_main_screen(guest);
}

/* For one that has made the lower screen grow. It has pushed BC, ATTR_T and P_FLAG. */
static Step after_growing(Guest *guest)
{
    end_growing(guest);
    guest->bc = pop(guest);
    return finish(guest, COST_CONTROL_CODE);
}

static const SystemCall calls[] = {
    ZX_CALL("PRINT OUT", ZX_PRINT_OUT, zx_print_out, "A:char code", NULL, ZX_MAIN,
            "The output routine of channels K, S and P: prints a character or keyword, or acts on a control code."),
    ZX_CALL("BLOCK GRAPHIC", 0x0B38, whole_block, "B:char block graphic", NULL, "AF BC HL",
            "Builds a block graphic's eight lines in MEMBOT."),
    ZX_CALL("HALF BLOCK GRAPHIC", HALF_BLOCK, half_block, "B:char block graphic, HL:address place",
            "B:byte what a second call needs, HL:address next place", "AF C",
            "Builds four lines of a block graphic. Call it twice."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("PRINT PRINTABLE", 0x0AD9, print_printable),
    ZX_ENTRY("PRINT PRINTABLE 2", 0x0B24, print_at_registers),
    ZX_ENTRY("BLOCK GRAPHIC AT HL", 0x0B3B, block_at_hl),
    RESUME_POINT(PRINT_PLACED, print_placed),
    ZX_ENTRY("AFTER SCROLLING", 0x0CD5, after_scrolling),
    ZX_ENTRY("SCROLL AFTER ASKING", 0x0CC5, scroll_after_asking),
    ZX_ENTRY("SCROLL MAIN SCREEN", 0x0CD2, scroll_main_screen),
    ZX_ENTRY("AFTER GROWING", 0x0D34, after_growing),
    ZX_ENTRY("OBEY AND CHANGE OUTPUT ROUTINE", 0x0A8A, obey_and_expect_de),
    ZX_ENTRY("OBEY TVDATA", 0x0A8D, obey_tvdata),
    ZX_ENTRY("OBEY HL", 0x0A90, obey_hl),
    ZX_ENTRY("KEEP FIRST OPERAND", 0x0A70, keep_first_operand),
    ZX_ENTRY("KEEP CONTROL CODE", 0x0A7D, keep_control_code),
    ZX_ENTRY("CHANGE OUTPUT ROUTINE", 0x0A80, expect_de),
    ZX_ENTRY("CHECK SCROLL", 0x0C55, check_scroll),
    ZX_ENTRY("NEW LINE", 0x0A4F, new_line),
    ZX_ENTRY("PRINT AT B AND C", 0x0A9B, print_at_bc),
    ZX_ENTRY("PRINT PATTERN", 0x0B7F, print_pattern),
    RESUME_POINT(FIRST_OF_TWO_OPERANDS, take_first_operand),
    RESUME_POINT(LAST_OPERAND, take_last_operand),
    RESUME_POINT(TRY_AGAIN, try_again),
    RESUME_POINT(SCROLL_ASKED, scroll_asked),
    RESUME_POINT(SCROLL_ANSWERED, scroll_answered),
};

const Manager zx_output_manager = {"screen", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
