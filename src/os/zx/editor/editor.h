/* The line editor and listings. */
#ifndef OS_ZX_EDITOR_EDITOR_H
#define OS_ZX_EDITOR_EDITOR_H

#include "base/bytes.h"
#include "os/zx/core/system.h"

static inline bool zx_editing_input(const Guest *guest)
{
    return zx_test(guest, ZX_FLAGX, ZX_FLAGX_INPUT);
}

/* The answer is a string, for which INPUT supplies the quotes. */
static inline bool zx_editing_quoted_input(const Guest *guest)
{
    return zx_editing_input(guest) && !zx_test(guest, ZX_FLAGX, ZX_FLAGX_INPUT_NUMERIC | ZX_FLAGX_INPUT_LINE);
}

/* The text being edited is the edit line, or the workspace during INPUT. */
static inline int zx_edit_start(const Guest *guest)
{
    return peek_word(guest, zx_editing_input(guest) ? ZX_WORKSP : ZX_E_LINE);
}

/* The address of its ENTER. */
static inline int zx_edit_end(const Guest *guest)
{
    return zx_editing_input(guest) ? peek_word(guest, ZX_STKBOT) - 1 : peek_word(guest, ZX_WORKSP) - 2;
}

/* ---- editor.c ---- */

void zx_clear_edit_text(Guest *guest);
/* Inserts codes at the cursor, or raises report 4. */
void zx_insert_at_cursor(Guest *guest, const uint8_t *codes, int count);
/* Turns keywords that were spelled out into their codes. */
void zx_tokenise_edit_text(Guest *guest);
/* Appends the text from `address` on, as a listing file would have it. */
void zx_list_edit_text(const Guest *guest, int address, Bytes *text);

/* ---- lister.c ---- */

Step zx_list_statement(Guest *guest);
Step zx_llist_statement(Guest *guest);
/* Moves the line number in a system variable to the next line's, if there is one. */
void zx_step_to_next_line(Guest *guest, int variable);

#endif
