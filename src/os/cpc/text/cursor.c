/* The text cursor: where it is, keeping it in its window, and the blob that shows it. */
#include "os/cpc/text/routines.h"
#include "os/cpc/text/transcript.h"

enum {
    COST_HIDDEN_CURSOR = MICROSECONDS(16),
    COST_MOVE_CURSOR = MICROSECONDS(28),
    COST_GET_CURSOR = MICROSECONDS(39),
    COST_VALIDATE = MICROSECONDS(50),
    COST_CURSOR_FLAGS = MICROSECONDS(42),
};

Step cpc_txt_restore_af(Guest *guest)
{
    restore_registers(guest, SAVE_AF);
    return finish(guest, 0);
}

Step cpc_txt_restore_main(Guest *guest)
{
    restore_registers(guest, SAVE_MAIN);
    return finish(guest, 0);
}

/* ---- Staying in the window ---- */

Roll cpc_text_validate(CellBox window, Cell *cell)
{
    if (signed_byte(window.right - cell->column) < 0)
        *cell = (Cell){window.left, cell->row + 1};
    if (signed_byte(cell->column - window.left) < 0)
        *cell = (Cell){window.right, cell->row - 1};
    if (signed_byte(cell->row - window.top) < 0) {
        cell->row = window.top;
        return ROLL_DOWN;
    }
    if (signed_byte(window.bottom - cell->row) < 0) {
        cell->row = window.bottom;
        return ROLL_UP;
    }
    return ROLL_NONE;
}

Step cpc_txt_settle_cursor(Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    const CellBox window = text_window(guest);
    Cell cursor = text_cursor(guest);
    const Roll roll = cpc_text_validate(window, &cursor);
    text_store_cursor(guest, cursor);
    if (roll == ROLL_NONE)
        return finish(guest, COST_VALIDATE);
    poke(guest, workspace->roll_count, peek_ram(guest, workspace->roll_count) + (roll == ROLL_UP ? -1 : 1));
    save_registers(guest, SAVE_MAIN);
    push(guest, TXT_RESTORE_MAIN);
    put_box_in_registers(guest, window);
    guest->a = peek_ram(guest, workspace->paper);
    guest->b = roll == ROLL_UP;
    return peek_ram(guest, workspace->windowed) ? cpc_scr_sw_roll(guest) : cpc_scr_hw_roll(guest);
}

/* ---- The blob ---- */

static bool blob_is_wanted(const Guest *guest)
{
    return (peek_ram(guest, text_workspace(guest)->cursor_flags) & (CURSOR_DISABLED | CURSOR_OFF)) == 0;
}

static bool would_do_nothing(const Guest *guest, int indirection)
{
    return !blob_is_wanted(guest) && cpc_jump_target(guest, indirection) == cpc_txt_draw_cursor;
}

void cpc_text_invert_cell(Guest *guest, Cell cell)
{
    const TextWorkspace *workspace = text_workspace(guest);
    cpc_screen_invert_cell(guest, cell.column, cell.row,
                           peek_ram(guest, workspace->pen) ^ peek_ram(guest, workspace->paper));
}

Step cpc_txt_place_cursor(Guest *guest)
{
    push(guest, TXT_PLACE_CURSOR_READY);
    return cpc_txt_settle_cursor(guest);
}

Step cpc_txt_place_cursor_ready(Guest *guest)
{
    cpc_text_invert_cell(guest, text_cursor(guest));
    return finish(guest, COST_CURSOR_FLAGS);
}

Step cpc_txt_draw_cursor(Guest *guest)
{
    return blob_is_wanted(guest) ? cpc_txt_place_cursor(guest) : finish(guest, COST_HIDDEN_CURSOR);
}

Step cpc_text_hide_cursor(Guest *guest, int resume, Routine next)
{
    if (would_do_nothing(guest, IND_TXT_UNDRAW_CURSOR)) {
        charge(guest, COST_HIDDEN_CURSOR);
        return next(guest);
    }
    push(guest, resume);
    save_registers(guest, SAVE_AF);
    return call(guest, IND_TXT_UNDRAW_CURSOR, TXT_RESTORE_AF);
}

Step cpc_text_ready_cursor(Guest *guest, int resume, Routine next)
{
    Cell cursor = text_cursor(guest);
    if (would_do_nothing(guest, IND_TXT_UNDRAW_CURSOR) && cpc_text_validate(text_window(guest), &cursor) == ROLL_NONE) {
        text_store_cursor(guest, cursor);
        charge(guest, COST_HIDDEN_CURSOR + COST_VALIDATE);
        return next(guest);
    }
    push(guest, resume);
    return cpc_text_hide_cursor(guest, TXT_SETTLE_CURSOR, cpc_txt_settle_cursor);
}

Step cpc_txt_show_cursor(Guest *guest)
{
    if (would_do_nothing(guest, IND_TXT_DRAW_CURSOR))
        return finish(guest, COST_HIDDEN_CURSOR);
    return jump(guest, IND_TXT_DRAW_CURSOR);
}

/* Keeps all registers. While the cursor is being hidden, A has the flag and carry says to set it. */
static Step change_cursor_flag(Guest *guest, int flag_bit, bool set)
{
    save_registers(guest, SAVE_AF);
    guest->af = make_word(flag_bit, set ? FLAG_C : 0);
    return cpc_text_hide_cursor(guest, TXT_CURSOR_FLAGS_HIDDEN, cpc_txt_cursor_flags_hidden);
}

Step cpc_txt_cursor_flags_hidden(Guest *guest)
{
    const bool hiding = flag(guest, FLAG_C);
    poke_bits(guest, text_workspace(guest)->cursor_flags, guest->a, hiding);
    charge(guest, COST_CURSOR_FLAGS);
    if (hiding)
        return cpc_txt_restore_af(guest);
    push(guest, TXT_RESTORE_AF);
    return cpc_txt_show_cursor(guest);
}

Step cpc_txt_cur_enable(Guest *guest)
{
    return change_cursor_flag(guest, CURSOR_DISABLED, false);
}

Step cpc_txt_cur_disable(Guest *guest)
{
    return change_cursor_flag(guest, CURSOR_DISABLED, true);
}

Step cpc_txt_cur_on(Guest *guest)
{
    return change_cursor_flag(guest, CURSOR_OFF, false);
}

Step cpc_txt_cur_off(Guest *guest)
{
    return change_cursor_flag(guest, CURSOR_OFF, true);
}

/* ---- Positions. Programs give logical ones: 1, 1 is the window's top left. ---- */

static Cell physical(const Guest *guest, int column, int row)
{
    const CellBox window = text_window(guest);
    return (Cell){low_byte(window.left + column - 1), low_byte(window.top + row - 1)};
}

static uint16_t logical(const Guest *guest, Cell cell)
{
    const CellBox window = text_window(guest);
    return make_word(cell.column - window.left + 1, cell.row - window.top + 1);
}

/* Changes HL. */
Step cpc_text_move_cursor(Guest *guest, Cell cell)
{
    guest->hl = make_word(cell.column, cell.row);
    return cpc_text_hide_cursor(guest, TXT_MOVE_CURSOR_HIDDEN, cpc_txt_move_cursor_hidden);
}

Step cpc_txt_move_cursor_hidden(Guest *guest)
{
    text_store_cursor(guest, (Cell){guest->h, guest->l});
    cpc_transcript_cursor_placed(guest);
    charge(guest, COST_MOVE_CURSOR);
    return cpc_txt_show_cursor(guest);
}

Step cpc_txt_set_column(Guest *guest)
{
    return cpc_text_move_cursor(guest, (Cell){physical(guest, guest->a, 1).column, text_cursor(guest).row});
}

Step cpc_txt_set_row(Guest *guest)
{
    return cpc_text_move_cursor(guest, (Cell){text_cursor(guest).column, physical(guest, 1, guest->a).row});
}

Step cpc_txt_set_cursor(Guest *guest)
{
    return cpc_text_move_cursor(guest, physical(guest, guest->h, guest->l));
}

Step cpc_txt_get_cursor(Guest *guest)
{
    guest->hl = logical(guest, text_cursor(guest));
    guest->a = peek_ram(guest, text_workspace(guest)->roll_count);
    return finish(guest, COST_GET_CURSOR);
}

Step cpc_txt_validate(Guest *guest)
{
    Cell cell = physical(guest, guest->h, guest->l);
    const Roll roll = cpc_text_validate(text_window(guest), &cell);
    guest->hl = logical(guest, cell);
    if (roll != ROLL_NONE)
        guest->b = roll == ROLL_UP ? 0xFF : 0;
    set_flag(guest, FLAG_C, roll == ROLL_NONE);
    return finish(guest, COST_VALIDATE + COST_GET_CURSOR);
}
