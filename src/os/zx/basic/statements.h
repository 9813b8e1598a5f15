/* The routines of BASIC's statements. Each returns to the address on the stack, which leads to the next statement.
 * The table in statements.c says which operands have been read by then, and which routines also check syntax. */
#ifndef OS_ZX_BASIC_STATEMENTS_H
#define OS_ZX_BASIC_STATEMENTS_H

#include "os/zx/core/system.h"

enum { ZX_PRINT_LIST = 0x1FDF, ZX_GRAPHICS_COLOURS = 0x3E00 };

/* ---- statements.c ---- */

/* Leaves CH_ADD at the end of the statement. */
Step zx_skip_statement(Guest *guest);

/* ---- flow.c ---- */

Step zx_go_to_statement(Guest *guest);
Step zx_go_sub_statement(Guest *guest);
Step zx_return_statement(Guest *guest);
Step zx_continue_statement(Guest *guest);
Step zx_if_statement(Guest *guest);
Step zx_rem_statement(Guest *guest);
Step zx_for_statement(Guest *guest);
Step zx_next_statement(Guest *guest);
Step zx_run_statement(Guest *guest);
Step zx_clear_statement(Guest *guest);

/* ---- data.c ---- */

void zx_restore(Guest *guest, int line);
Step zx_restore_statement(Guest *guest);
Step zx_data_statement(Guest *guest);
Step zx_read_statement(Guest *guest);

/* ---- functions.c ---- */

Step zx_def_fn_statement(Guest *guest);
/* With CH_ADD at FN; evaluates the call. */
Step zx_user_function(Guest *guest);

/* ---- commands.c ---- */

Step zx_let_statement(Guest *guest);
Step zx_poke_statement(Guest *guest);
Step zx_out_statement(Guest *guest);
Step zx_pause_statement(Guest *guest);
Step zx_randomize_statement(Guest *guest);
Step zx_draw_statement(Guest *guest);
Step zx_cls_statement(Guest *guest);
Step zx_copy_statement(Guest *guest);
Step zx_new_statement(Guest *guest);
Step zx_stop_statement(Guest *guest);
Step zx_microdrive_statement(Guest *guest);

/* ---- print.c and input.c ---- */

Step zx_print_statement(Guest *guest);
Step zx_lprint_statement(Guest *guest);
/* INK to OVER, with the keyword in A. */
Step zx_colour_statement(Guest *guest);
Step zx_input_statement(Guest *guest);

static inline bool zx_is_separator(int code)
{
    return code == ';' || code == ',' || code == '\'';
}

static inline bool zx_ends_print_list(int code)
{
    return code == ')' || code == ':' || code == CODE_ENTER;
}

/* Each acts on what is at CH_ADD. */
Step zx_print_separator(Guest *guest);
Step zx_print_item(Guest *guest);

#endif
