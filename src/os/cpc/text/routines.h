/* What the text VDU's files share. calls.c has the table that describes each routine. */
#ifndef OS_CPC_TEXT_ROUTINES_H
#define OS_CPC_TEXT_ROUTINES_H

#include "os/cpc/text/text.h"

/* A name in _HIDDEN goes on once the cursor is off the screen; one in _READY once it is inside the window too. */
enum {
    TXT_CONTROL_DONE = 0x3901,
    TXT_RESTORE_AF = 0x3902,
    TXT_RESTORE_MAIN = 0x3903,
    TXT_SHOW_CURSOR = 0x3904,
    TXT_SETTLE_CURSOR = 0x3905,
    TXT_PLACE_CURSOR_READY = 0x3906,
    TXT_MOVE_CURSOR_HIDDEN = 0x3907,
    TXT_CURSOR_FLAGS_HIDDEN = 0x3908,
    TXT_SET_INK_HIDDEN = 0x3909,
    TXT_INVERSE_HIDDEN = 0x390A,
    TXT_CLEAR_WINDOW_HIDDEN = 0x390B,
    TXT_WR_CHAR_READY = 0x390C,
    TXT_RD_CHAR_READY = 0x390D,
    TXT_RD_CHAR_DONE = 0x390E,
    TXT_CURSOR_CODE_READY = 0x390F,
    TXT_CLEAR_CODE_READY = 0x3910,
};

static inline bool text_vdu_enabled(const Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    if (workspace->vdu_enabled == NOWHERE)
        return !(peek_ram(guest, workspace->cursor_flags) & VDU_DISABLED);
    return peek_ram(guest, workspace->vdu_enabled) != 0;
}

/* cursor.c. Whatever changes the screen or the cursor begins with one of the first two, which keep all registers and
 * run `next`: at once, or later from the resume point `resume`. It ends with the third, which changes only AF. */
Step cpc_text_hide_cursor(Guest *guest, int resume, Routine next);
Step cpc_text_ready_cursor(Guest *guest, int resume, Routine next);
Step cpc_txt_show_cursor(Guest *guest);
Step cpc_text_move_cursor(Guest *guest, Cell cell);
Step cpc_txt_restore_af(Guest *guest);
Step cpc_txt_restore_main(Guest *guest);
Step cpc_txt_move_cursor_hidden(Guest *guest);
Step cpc_txt_cursor_flags_hidden(Guest *guest);
Step cpc_txt_set_column(Guest *guest);
Step cpc_txt_set_row(Guest *guest);
Step cpc_txt_set_cursor(Guest *guest);
Step cpc_txt_get_cursor(Guest *guest);
Step cpc_txt_validate(Guest *guest);
Step cpc_txt_cur_enable(Guest *guest);
Step cpc_txt_cur_disable(Guest *guest);
Step cpc_txt_place_cursor(Guest *guest);
Step cpc_txt_place_cursor_ready(Guest *guest);
Step cpc_txt_draw_cursor(Guest *guest);

/* streams.c */
Step cpc_txt_initialise(Guest *guest);
Step cpc_txt_reset(Guest *guest);
Step cpc_txt_vdu_enable(Guest *guest);
Step cpc_txt_vdu_disable(Guest *guest);
Step cpc_txt_ask_state(Guest *guest);
Step cpc_txt_set_graphic(Guest *guest);
Step cpc_txt_win_enable(Guest *guest);
Step cpc_txt_get_window(Guest *guest);
Step cpc_txt_clear_window(Guest *guest);
Step cpc_txt_clear_window_hidden(Guest *guest);
Step cpc_txt_set_pen(Guest *guest);
Step cpc_txt_set_paper(Guest *guest);
Step cpc_txt_set_ink_hidden(Guest *guest);
Step cpc_txt_get_pen(Guest *guest);
Step cpc_txt_get_paper(Guest *guest);
Step cpc_txt_inverse(Guest *guest);
Step cpc_txt_inverse_hidden(Guest *guest);
Step cpc_txt_set_back(Guest *guest);
Step cpc_txt_get_back(Guest *guest);
Step cpc_txt_str_select(Guest *guest);
Step cpc_txt_swap_streams(Guest *guest);

/* matrices.c */
Step cpc_txt_get_matrix(Guest *guest);
Step cpc_txt_set_matrix(Guest *guest);
Step cpc_txt_set_m_table(Guest *guest);
Step cpc_txt_get_m_table(Guest *guest);
Step cpc_txt_wr_char(Guest *guest);
Step cpc_txt_wr_char_ready(Guest *guest);
Step cpc_txt_write_char(Guest *guest);
Step cpc_txt_rd_char(Guest *guest);
Step cpc_txt_rd_char_ready(Guest *guest);
Step cpc_txt_rd_char_done(Guest *guest);
Step cpc_txt_unwrite(Guest *guest);

/* controls.c */
void cpc_text_default_controls(Guest *guest);
Step cpc_txt_out_action(Guest *guest);
Step cpc_txt_control_done(Guest *guest);
Step cpc_txt_get_controls(Guest *guest);
Step cpc_txt_cursor_code_ready(Guest *guest);
Step cpc_txt_clear_code_ready(Guest *guest);
Step cpc_txt_code_nothing(Guest *guest);
Step cpc_txt_code_null(Guest *guest);
Step cpc_txt_code_bell(Guest *guest);
Step cpc_txt_code_left(Guest *guest);
Step cpc_txt_code_right(Guest *guest);
Step cpc_txt_code_down(Guest *guest);
Step cpc_txt_code_up(Guest *guest);
Step cpc_txt_code_return(Guest *guest);
Step cpc_txt_code_delete(Guest *guest);
Step cpc_txt_code_clear_left(Guest *guest);
Step cpc_txt_code_clear_right(Guest *guest);
Step cpc_txt_code_clear_above(Guest *guest);
Step cpc_txt_code_clear_below(Guest *guest);
Step cpc_txt_code_transparency(Guest *guest);
Step cpc_txt_code_symbol(Guest *guest);
Step cpc_txt_code_window(Guest *guest);
Step cpc_txt_code_ink(Guest *guest);
Step cpc_txt_code_border(Guest *guest);
Step cpc_txt_code_home(Guest *guest);
Step cpc_txt_code_locate(Guest *guest);

#endif
