/* The output stream: characters, and control codes obeyed through a table in RAM that programs may change. */
#include "os/cpc/graphics/graphics.h"
#include "os/cpc/sound/sound.h"
#include "os/cpc/text/routines.h"
#include "os/cpc/text/transcript.h"

enum {
    CONTROL_CODES = 32,
    MOST_CONTROL_BYTES = 10,
    CONTROL_ENTRY_SIZE = 3,   /* the number of parameters, and a routine */
    CONTROL_NEEDS_VDU = 0x80, /* firmware 1.1 passes over such a code while the VDU is disabled */
    CONTROL_PARAMETERS_11 = 0x0F,
};

enum {
    CODE_NULL = 0,
    CODE_ENABLE = 6,
    CODE_LEFT = 8,
    CODE_RIGHT = 9,
    CODE_DOWN = 10,
    CODE_UP = 11,
    CODE_RETURN = 13,
    CODE_DELETE = 16,
    CODE_CLEAR_LEFT = 17,
    CODE_CLEAR_RIGHT = 18,
    CODE_CLEAR_ABOVE = 19,
    CODE_CLEAR_BELOW = 20,
    CODE_ESCAPE = 27,
};

enum {
    COST_BRIEF = MICROSECONDS(6),
    COST_OUTPUT = MICROSECONDS(40),
    COST_OUT_ACTION = MICROSECONDS(30),
    COST_CONTROL_BYTE = MICROSECONDS(45),
    COST_OBEY = MICROSECONDS(30),
    COST_CURSOR_CODE = MICROSECONDS(25),
};

/* A code's routine is one of the text VDU's, or else is behind another manager's entry. */
typedef struct Control {
    uint8_t parameters;
    Routine routine;
    uint16_t entry;
} Control;

static const Control controls[CONTROL_CODES] = {
    [0] = {0, cpc_txt_code_nothing, 0},
    [1] = {1, cpc_txt_wr_char, 0},
    [2] = {0, cpc_txt_cur_disable, 0},
    [3] = {0, cpc_txt_cur_enable, 0},
    [4] = {1, NULL, SCR_SET_MODE},
    [5] = {1, NULL, GRA_WR_CHAR},
    [6] = {0, cpc_txt_vdu_enable, 0},
    [7] = {0, cpc_txt_code_bell, 0},
    [8] = {0, cpc_txt_code_left, 0},
    [9] = {0, cpc_txt_code_right, 0},
    [10] = {0, cpc_txt_code_down, 0},
    [11] = {0, cpc_txt_code_up, 0},
    [12] = {0, cpc_txt_clear_window, 0},
    [13] = {0, cpc_txt_code_return, 0},
    [14] = {1, cpc_txt_set_paper, 0},
    [15] = {1, cpc_txt_set_pen, 0},
    [16] = {0, cpc_txt_code_delete, 0},
    [17] = {0, cpc_txt_code_clear_left, 0},
    [18] = {0, cpc_txt_code_clear_right, 0},
    [19] = {0, cpc_txt_code_clear_above, 0},
    [20] = {0, cpc_txt_code_clear_below, 0},
    [21] = {0, cpc_txt_vdu_disable, 0},
    [22] = {1, cpc_txt_code_transparency, 0},
    [23] = {1, NULL, SCR_ACCESS},
    [24] = {0, cpc_txt_inverse, 0},
    [25] = {9, cpc_txt_code_symbol, 0},
    [26] = {4, cpc_txt_code_window, 0},
    [27] = {0, cpc_txt_code_nothing, 0},
    [28] = {3, cpc_txt_code_ink, 0},
    [29] = {2, cpc_txt_code_border, 0},
    [30] = {0, cpc_txt_code_home, 0},
    [31] = {2, cpc_txt_code_locate, 0},
};

void cpc_text_default_controls(Guest *guest)
{
    for (int code = 0; code < CONTROL_CODES; code++) {
        const Control *control = &controls[code];
        const int entry = text_workspace(guest)->control_table + code * CONTROL_ENTRY_SIZE;
        const bool needs_vdu = cpc_has_firmware_11(guest) && code != CODE_ENABLE && code != CODE_ESCAPE;
        poke(guest, entry, control->parameters | (needs_vdu ? CONTROL_NEEDS_VDU : 0));
        const Routine routine = code == CODE_NULL && cpc_has_firmware_11(guest) ? cpc_txt_code_null : control->routine;
        poke_word(guest, entry + 1,
                  routine ? cpc_address_of(guest, &cpc_text_manager, routine) : cpc_routine(guest, control->entry));
    }
    poke(guest, text_workspace(guest)->control_count, 0);
}

Step cpc_txt_get_controls(Guest *guest)
{
    guest->hl = text_workspace(guest)->control_table;
    return finish(guest, COST_BRIEF);
}

/* ---- Output ---- */

Step cpc_txt_output(Guest *guest)
{
    save_registers(guest, SAVE_MAIN);
    push(guest, TXT_RESTORE_MAIN);
    charge(guest, COST_OUTPUT);
    return cpc_jump_indirect(guest, IND_TXT_OUT_ACTION, cpc_txt_out_action);
}

Step cpc_txt_control_done(Guest *guest)
{
    poke(guest, text_workspace(guest)->control_count, 0);
    return finish(guest, 0);
}

/* A code's routine gets the last byte in A and C, the number of bytes in B, and the address of the first in HL. */
static Step take_control_byte(Guest *guest, int count)
{
    const TextWorkspace *workspace = text_workspace(guest);
    poke(guest, workspace->control_bytes + count - 1, guest->a);
    poke(guest, workspace->control_count, count);
    const int entry = workspace->control_table + peek_ram(guest, workspace->control_bytes) * CONTROL_ENTRY_SIZE;
    const int form = peek_ram(guest, entry);
    const bool has_flags = cpc_has_firmware_11(guest);
    charge(guest, COST_CONTROL_BYTE);
    if (count <= (has_flags ? form & CONTROL_PARAMETERS_11 : form))
        return finish(guest, 0);
    if (has_flags && (form & CONTROL_NEEDS_VDU) && !text_vdu_enabled(guest))
        return cpc_txt_control_done(guest);
    guest->bc = make_word(count, guest->a);
    guest->de = peek_ram_word(guest, entry + 1);
    guest->hl = workspace->control_bytes;
    charge(guest, COST_OBEY);
    return call(guest, guest->de, TXT_CONTROL_DONE);
}

Step cpc_txt_out_action(Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    const int count = peek_ram(guest, workspace->control_count);
    charge(guest, COST_OUT_ACTION);
    if (peek_ram(guest, workspace->graphic))
        return cpc_gra_wr_char(guest);
    if (count == 0 && guest->a >= CONTROL_CODES)
        return cpc_txt_wr_char(guest);
    return count < MOST_CONTROL_BYTES ? take_control_byte(guest, count + 1) : cpc_txt_control_done(guest);
}

/* ---- Codes that begin where the next character would go. A keeps the code until the cursor is there. ---- */

static Step cursor_code(Guest *guest, int code)
{
    guest->a = low_byte(code);
    return cpc_text_ready_cursor(guest, TXT_CURSOR_CODE_READY, cpc_txt_cursor_code_ready);
}

Step cpc_txt_cursor_code_ready(Guest *guest)
{
    Cell cell = text_cursor(guest);
    switch (guest->a) {
    case CODE_LEFT: cell.column--; break;
    case CODE_RIGHT: cell.column++; break;
    case CODE_DOWN: cell.row++; break;
    case CODE_UP: cell.row--; break;
    case CODE_RETURN: cell.column = text_window(guest).left; break;
    default: break;
    }
    if (guest->a == CODE_DOWN && text_vdu_enabled(guest))
        cpc_transcript_line_feed(guest);
    text_store_cursor(guest, cell);
    charge(guest, COST_CURSOR_CODE);
    return cpc_txt_show_cursor(guest);
}

static Step clear_code(Guest *guest, int code)
{
    guest->a = low_byte(code);
    return cpc_text_ready_cursor(guest, TXT_CLEAR_CODE_READY, cpc_txt_clear_code_ready);
}

Step cpc_txt_clear_code_ready(Guest *guest)
{
    const int code = guest->a, paper = peek_ram(guest, text_workspace(guest)->paper);
    const CellBox window = text_window(guest);
    const Cell cell = text_cursor(guest);
    const int left = code == CODE_CLEAR_LEFT || code == CODE_CLEAR_ABOVE ? window.left : cell.column;
    const int right = code == CODE_CLEAR_RIGHT || code == CODE_CLEAR_BELOW ? window.right : cell.column;
    cpc_screen_fill_cells(guest, (CellBox){left, cell.row, right, cell.row}, paper);
    /* As in the original, the row above the screen's top one is 255, so there the code clears all the way down. */
    if (code == CODE_CLEAR_ABOVE && low_byte(cell.row - 1) >= window.top)
        cpc_screen_fill_cells(guest, (CellBox){window.left, window.top, window.right, cell.row - 1}, paper);
    if (code == CODE_CLEAR_BELOW && cell.row < window.bottom)
        cpc_screen_fill_cells(guest, (CellBox){window.left, cell.row + 1, window.right, window.bottom}, paper);
    return cpc_txt_show_cursor(guest);
}

/* In firmware 1.1 it brings the cursor into the window. */
Step cpc_txt_code_null(Guest *guest)
{
    return cursor_code(guest, CODE_NULL);
}

Step cpc_txt_code_left(Guest *guest)
{
    return cursor_code(guest, CODE_LEFT);
}

Step cpc_txt_code_right(Guest *guest)
{
    return cursor_code(guest, CODE_RIGHT);
}

Step cpc_txt_code_down(Guest *guest)
{
    return cursor_code(guest, CODE_DOWN);
}

Step cpc_txt_code_up(Guest *guest)
{
    return cursor_code(guest, CODE_UP);
}

Step cpc_txt_code_return(Guest *guest)
{
    return cursor_code(guest, CODE_RETURN);
}

Step cpc_txt_code_delete(Guest *guest)
{
    return clear_code(guest, CODE_DELETE);
}

Step cpc_txt_code_clear_left(Guest *guest)
{
    return clear_code(guest, CODE_CLEAR_LEFT);
}

Step cpc_txt_code_clear_right(Guest *guest)
{
    return clear_code(guest, CODE_CLEAR_RIGHT);
}

Step cpc_txt_code_clear_above(Guest *guest)
{
    return clear_code(guest, CODE_CLEAR_ABOVE);
}

Step cpc_txt_code_clear_below(Guest *guest)
{
    return clear_code(guest, CODE_CLEAR_BELOW);
}

/* ---- The other codes ---- */

/* Counted from 1. */
static uint8_t parameter(const Guest *guest, int number)
{
    return peek(guest, guest->hl + number);
}

Step cpc_txt_code_nothing(Guest *guest)
{
    return finish(guest, COST_BRIEF);
}

Step cpc_txt_code_bell(Guest *guest)
{
    cpc_sound_bell(guest);
    return finish(guest, COST_BRIEF);
}

Step cpc_txt_code_transparency(Guest *guest)
{
    guest->a &= 1;
    return cpc_txt_set_back(guest);
}

Step cpc_txt_code_symbol(Guest *guest)
{
    guest->a = parameter(guest, 1);
    guest->hl = to_word(guest->hl + 2);
    return cpc_txt_set_matrix(guest);
}

Step cpc_txt_code_window(Guest *guest)
{
    put_box_in_registers(guest, (CellBox){.left = parameter(guest, 1),
                                          .right = parameter(guest, 2),
                                          .top = parameter(guest, 3),
                                          .bottom = parameter(guest, 4)});
    return cpc_txt_win_enable(guest);
}

Step cpc_txt_code_ink(Guest *guest)
{
    guest->a = parameter(guest, 1);
    guest->bc = make_word(parameter(guest, 2), parameter(guest, 3));
    return cpc_scr_set_ink(guest);
}

Step cpc_txt_code_border(Guest *guest)
{
    guest->bc = make_word(parameter(guest, 1), parameter(guest, 2));
    return cpc_scr_set_border(guest);
}

Step cpc_txt_code_home(Guest *guest)
{
    const CellBox window = text_window(guest);
    return cpc_text_move_cursor(guest, (Cell){window.left, window.top});
}

Step cpc_txt_code_locate(Guest *guest)
{
    guest->hl = make_word(parameter(guest, 1), parameter(guest, 2));
    return cpc_txt_set_cursor(guest);
}
