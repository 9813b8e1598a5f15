/* INPUT. The editor fills the workspace, whose text is then checked and evaluated as an expression, or taken as it is
 * for LINE. Meanwhile the stack holds the place in the statement, the old ERR_SP and the way back to the editor. */
#include "os/zx/basic/names.h"
#include "os/zx/basic/statements.h"
#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"
#include "os/zx/editor/editor.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"

enum {
    INPUT_DONE = 0x3E20,
    SEPARATOR_DONE = 0x3E21,
    ITEM_DONE = 0x3E22,
    BRACKET_DONE = 0x3E23,
    TARGET_READ = 0x3E24,
    LINE_TARGET_READ = 0x3E25,
    ANSWER_REFUSED = 0x3E26,
    ANSWER_TYPED = 0x3E27,
    ANSWER_CHECKED = 0x3E28,
    LINE_TYPED = 0x3E29,
    ANSWER_ECHOED = 0x3E2A,
    ANSWER_ASSIGNED = 0x3E2B
};

static Step input_next(Guest *guest)
{
    const int code = zx_current(guest);
    if (zx_is_letter(code))
        return call(guest, ZX_EXPECT_TARGET, TARGET_READ);
    if (zx_accept(guest, TOKEN_LINE))
        return call(guest, ZX_EXPECT_TARGET, LINE_TARGET_READ);
    if (zx_accept(guest, '('))
        return call(guest, ZX_PRINT_LIST, BRACKET_DONE);
    push(guest, zx_is_separator(code) ? SEPARATOR_DONE : ITEM_DONE);
    return zx_is_separator(code) ? zx_print_separator(guest) : zx_print_item(guest);
}

static Step separator_done(Guest *guest)
{
    return zx_ends_print_list(zx_current(guest)) ? finish(guest, 0) : input_next(guest);
}

static Step item_done(Guest *guest)
{
    return !zx_raised(guest) && zx_is_separator(zx_current(guest)) ? input_next(guest) : zx_finish(guest, 0);
}

static Step bracket_done(Guest *guest)
{
    zx_expect(guest, ')');
    return item_done(guest);
}

Step zx_input_statement(Guest *guest)
{
    if (zx_running(guest) && zx_select_stream(guest, STREAM_INPUT)) {
        zx_clear_lower_screen(guest);
        poke(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
    }
    push(guest, INPUT_DONE);
    return zx_raised(guest) ? zx_settled(guest) : input_next(guest);
}

/* The main screen may now scroll, unasked, by as many rows as are above the print position. */
static Step input_done(Guest *guest)
{
    const int lower_size = peek(guest, ZX_DF_SZ), row = peek(guest, ZX_S_POSN + 1);
    if (!zx_running(guest))
        return finish(guest, 0);
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
    zx_move_to(guest, max_int(row, lower_size), row > lower_size ? peek(guest, ZX_S_POSN) : ZX_FIRST_COLUMN);
    poke(guest, ZX_SCR_CT, ZX_TOP_ROW + 1 - max_int(row, lower_size));
    zx_clear_lower_screen(guest);
    return zx_finish(guest, 0);
}

/* ---- Answers ---- */

static void prepare_workspace(Guest *guest)
{
    static const uint8_t quotes[] = {'"', '"', CODE_ENTER};
    const int length = zx_editing_quoted_input(guest) ? sizeof quotes : 1;
    zx_empty_workspace(guest);
    const int start = zx_take_workspace(guest, length);
    poke_block(guest, start, quotes + sizeof quotes - length, length);
    poke_word(guest, ZX_K_CUR, start + length / 2);
}

static Step edit_answer(Guest *guest)
{
    push(guest, ANSWER_REFUSED);
    if (zx_channel_is_keyboard(guest))
        poke_word(guest, ZX_ERR_SP, guest->sp);
    zx_remove_hidden_numbers(guest, peek_word(guest, ZX_WORKSP));
    poke(guest, ZX_ERR_NR, ZX_NO_ERROR);
    return call(guest, ZX_EDITOR, ANSWER_TYPED);
}

/* A person corrects the answer, but the host's next line is a new one. */
static Step answer_refused(Guest *guest)
{
    if (zx_last_key_is_hosts(guest))
        prepare_workspace(guest);
    return edit_answer(guest);
}

static Step ask(Guest *guest, int mode)
{
    zx_clear(guest, ZX_FLAGX, ZX_FLAGX_INPUT_LINE | ZX_FLAGX_INPUT_NUMERIC);
    zx_set(guest, ZX_FLAGX, ZX_FLAGX_INPUT | mode);
    prepare_workspace(guest);
    if (zx_raised(guest) || mode == ZX_FLAGX_INPUT_LINE)
        return zx_call(guest, ZX_EDITOR, LINE_TYPED);
    push(guest, peek_word(guest, ZX_CH_ADD));
    push(guest, peek_word(guest, ZX_ERR_SP));
    return edit_answer(guest);
}

static Step target_read(Guest *guest)
{
    return zx_running(guest) ? ask(guest, zx_result_is_numeric(guest) ? ZX_FLAGX_INPUT_NUMERIC : 0) : item_done(guest);
}

static Step line_target_read(Guest *guest)
{
    zx_require(guest, !zx_result_is_numeric(guest), REPORT_NONSENSE);
    return zx_running(guest) && !zx_raised(guest) ? ask(guest, ZX_FLAGX_INPUT_LINE) : item_done(guest);
}

static bool answer_is_stop(Guest *guest)
{
    return zx_scan_from(guest, peek_word(guest, ZX_WORKSP)) == TOKEN_STOP;
}

static Step evaluate_answer(Guest *guest, int resume)
{
    guest->a = peek(guest, ZX_FLAGX);
    return call(guest, ZX_ASSIGN_VALUE_OF_TYPE, resume);
}

static void transcribe_answer(Guest *guest)
{
    const int quotes = zx_editing_quoted_input(guest), end = peek_word(guest, ZX_STKBOT) - 1 - quotes;
    for (int address = peek_word(guest, ZX_WORKSP) + quotes; address < end; address++) {
        const int code = peek(guest, address);
        guest_print(guest, zx_to_unicode(code));
        for (const char *letter = zx_keyword(code); *letter; letter++)
            guest_print(guest, (uint8_t)*letter);
        address += code == CODE_NUMBER ? ZX_NUMBER_SIZE : zx_operand_count(code);
    }
    guest_print(guest, '\n');
}

/* The answer is shown once more, without the cursor. */
static Step echo_answer(Guest *guest)
{
    poke(guest, ZX_K_CUR + 1, 0);
    if (!zx_channel_is_keyboard(guest))
        return jump(guest, ANSWER_ECHOED);
    transcribe_answer(guest);
    return call(guest, ZX_ECHO_LINE, ANSWER_ECHOED);
}

static Step answer_typed(Guest *guest)
{
    if (zx_last_key_is_hosts(guest) && zx_test(guest, ZX_FLAGX, ZX_FLAGX_INPUT_NUMERIC))
        zx_tokenise_edit_text(guest);
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
    return answer_is_stop(guest) ? echo_answer(guest) : evaluate_answer(guest, ANSWER_CHECKED);
}

static Step answer_checked(Guest *guest)
{
    return zx_current(guest) == CODE_ENTER ? echo_answer(guest) : zx_raise(guest, REPORT_NONSENSE);
}

static Step assign_line(Guest *guest)
{
    const int start = peek_word(guest, ZX_WORKSP);
    zx_push_string(guest, (ZxString){start, to_word(peek_word(guest, ZX_STKBOT) - 1 - start), false});
    zx_set_result_type(guest, false);
    if (!zx_raised(guest))
        zx_assign(guest);
    return item_done(guest);
}

static Step answer_echoed(Guest *guest)
{
    const bool whole_line = zx_test(guest, ZX_FLAGX, ZX_FLAGX_INPUT_LINE);
    if (zx_channel_is_keyboard(guest))
        zx_move_to(guest, peek(guest, ZX_ECHO_E + 1), peek(guest, ZX_ECHO_E));
    zx_clear(guest, ZX_FLAGX, ZX_FLAGX_INPUT | ZX_FLAGX_INPUT_LINE);
    if (whole_line)
        return assign_line(guest);
    drop(guest, 1);
    poke_word(guest, ZX_ERR_SP, pop(guest));
    poke_word(guest, ZX_X_PTR, pop(guest));
    zx_set(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
    return answer_is_stop(guest) ? zx_raise(guest, REPORT_STOP_IN_INPUT) : evaluate_answer(guest, ANSWER_ASSIGNED);
}

static Step answer_assigned(Guest *guest)
{
    poke_word(guest, ZX_CH_ADD, peek_word(guest, ZX_X_PTR));
    poke(guest, ZX_X_PTR + 1, 0);
    return item_done(guest);
}

static const ResumePoint points[] = {
    RESUME_POINT(INPUT_DONE, input_done),         RESUME_POINT(SEPARATOR_DONE, separator_done),
    RESUME_POINT(ITEM_DONE, item_done),           RESUME_POINT(BRACKET_DONE, bracket_done),
    RESUME_POINT(TARGET_READ, target_read),       RESUME_POINT(LINE_TARGET_READ, line_target_read),
    RESUME_POINT(ANSWER_REFUSED, answer_refused), RESUME_POINT(ANSWER_TYPED, answer_typed),
    RESUME_POINT(ANSWER_CHECKED, answer_checked), RESUME_POINT(LINE_TYPED, echo_answer),
    RESUME_POINT(ANSWER_ECHOED, answer_echoed),   RESUME_POINT(ANSWER_ASSIGNED, answer_assigned),
};

const Manager zx_input_manager = {"basic", MANAGER_POINTS(points)};
