/* Jumps, subroutines and conditions, and the statements that start afresh. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"

enum { COST_SKIPPED_TOKEN = 62, COST_REMARK_CHARACTER = 8 };

/* ---- The stack ---- */

void basic_set_stack_top(Basic *basic, int top)
{
    set_word(basic, basic->at->stack_top, top);
    basic->values = top;
}

int basic_push_frame(Basic *basic, int size)
{
    const int frame = word_at(basic, basic->at->stack_top);
    if (frame + size > basic->at->stack_top)
        fail(basic, ERROR_MEMORY_FULL);
    if (basic->error)
        return 0;
    set_word(basic, frame + FRAME_TEXT, basic->text);
    set_word(basic, frame + FRAME_LINE, word_at(basic, basic->at->line));
    set_byte(basic, frame + size - 1, size);
    basic_set_stack_top(basic, frame + size);
    return frame;
}

void basic_return_to_frame(Basic *basic, int frame)
{
    basic->text = word_at(basic, frame + FRAME_TEXT);
    set_word(basic, basic->at->line, word_at(basic, frame + FRAME_LINE));
}

/* ---- Jumps ---- */

Point basic_go_to(Basic *basic, int destination)
{
    if (basic->error)
        return AT_RAISE_ERROR;
    basic->text = destination;
    return AT_STATEMENT_END;
}

/* 1.0 ignores whatever follows the line number. */
static void end_jump(Basic *basic)
{
    if (basic->is_11)
        expect_statement_end(basic);
    else
        basic_skip_statement(basic);
}

Point basic_goto(Basic *basic)
{
    const int destination = basic_take_destination(basic);
    end_jump(basic);
    return basic_go_to(basic, destination);
}

Point basic_gosub(Basic *basic)
{
    const int destination = basic_take_destination(basic);
    end_jump(basic);
    basic_push_frame(basic, GOSUB_FRAME);
    return basic_go_to(basic, destination);
}

Point basic_return(Basic *basic)
{
    if (!expect_statement_end(basic))
        return AT_RAISE_ERROR;
    for (int top = word_at(basic, basic->at->stack_top), size; (size = frame_below(basic, top)); top -= size) {
        if (size != GOSUB_FRAME && size != EVENT_FRAME)
            continue;
        basic_set_stack_top(basic, top - size);
        basic_return_to_frame(basic, top - size);
        return size == GOSUB_FRAME ? AT_STATEMENT_END : basic_return_from_event(basic, top - size);
    }
    return fail(basic, ERROR_UNEXPECTED_RETURN);
}

Point basic_on(Basic *basic)
{
    if (!accept(basic, TOKEN_ERROR))
        return basic_take_arguments(basic, FORM_ON);
    expect(basic, TOKEN_GOTO);
    const int line = basic_find_line(basic, basic_take_line_number(basic));
    if (!basic->error)
        set_word(basic, basic->at->error_routine, line - 1);
    return AT_STATEMENT_END;
}

Point basic_on_branch(Basic *basic)
{
    const bool calls = accept(basic, TOKEN_GOSUB);
    if (!calls)
        expect(basic, TOKEN_GOTO);
    for (int choice = integer_argument(basic, 0); choice != 1; choice--) {
        basic_take_line_number(basic);
        spend(basic, 2 * COST_SKIPPED_TOKEN);
        if (basic->error || !accept(basic, ','))
            return AT_STATEMENT_END;
    }
    const int destination = basic_take_destination(basic);
    if (calls) {
        basic_skip_statement(basic);
        basic_push_frame(basic, GOSUB_FRAME);
    }
    return basic_go_to(basic, destination);
}

/* ---- IF ---- */

Point basic_if(Basic *basic)
{
    return evaluate(basic, AT_IF_CONDITION);
}

/* Moves past the ELSE that belongs to this IF, or to the end of the line. */
static bool find_else(Basic *basic)
{
    for (int depth = 1, token; (token = look(basic)) != TOKEN_END_OF_LINE;) {
        basic->text = basic_past_token(basic, basic->text);
        spend(basic, COST_SKIPPED_TOKEN);
        depth += (token == TOKEN_IF) - (token == TOKEN_ELSE);
        if (depth == 0)
            return true;
    }
    return false;
}

Point basic_if_condition(Basic *basic)
{
    if (!require_number(basic, basic->value) || (look(basic) != TOKEN_GOTO && !expect(basic, TOKEN_THEN)))
        return AT_RAISE_ERROR;
    if (sign_of(basic->value) == 0 && !find_else(basic))
        return AT_STATEMENT_END;
    const int token = look(basic);
    return token == TOKEN_LINE_NUMBER || token == TOKEN_LINE_ADDRESS ? basic_goto(basic) : AT_CLAUSE;
}

/* REM, and an ELSE that is met at the end of its THEN. */
Point basic_rem(Basic *basic)
{
    const bool is_else = basic->keyword == TOKEN_ELSE;
    while (look(basic) != TOKEN_END_OF_LINE) {
        basic->text = is_else ? basic_past_token(basic, basic->text) : basic->text + 1;
        spend(basic, is_else ? COST_SKIPPED_TOKEN : COST_REMARK_CHARACTER);
    }
    return AT_STATEMENT_END;
}

Point basic_set_tracing(Basic *basic)
{
    set_byte(basic, basic->at->tracing, basic->keyword == TOKEN_TRON ? UINT8_MAX : 0);
    return AT_STATEMENT_END;
}

/* ---- Starting afresh ---- */

void basic_reset_course(Basic *basic)
{
    const Workspace *at = basic->at;
    set_byte(basic, at->stack, 0);
    basic_set_stack_top(basic, at->stack + 1);
    set_word(basic, at->data_text, first_line(basic) - 1);
    set_word(basic, at->error_routine, 0);
    set_byte(basic, at->in_error_routine, 0);
    set_word(basic, at->continue_text, 0);
}

void basic_reset_all(Basic *basic)
{
    basic_reset_course(basic);
    basic_clear_variables(basic);
    set_byte(basic, basic->at->degrees, 0);
    ask(basic, AT_RESET_EVENTS);
    ask(basic, AT_ABANDON_FILES);
}

Point basic_clear(Basic *basic)
{
    if (basic->is_11 && accept(basic, TOKEN_INPUT))
        ask(basic, KM_FLUSH);
    else
        basic_reset_all(basic);
    return AT_STATEMENT_END;
}

Point basic_run_from_text(Basic *basic)
{
    basic_reset_all(basic);
    return basic_go_to(basic, basic->text);
}

Point basic_run_from_start(Basic *basic)
{
    basic->text = first_line(basic) - 1;
    return basic_run_from_text(basic);
}

Point basic_run(Basic *basic)
{
    if (at_statement_end(basic))
        return AT_RUN_FROM_START;
    if (look(basic) != TOKEN_LINE_NUMBER && look(basic) != TOKEN_LINE_ADDRESS)
        return basic_take_arguments(basic, FORM_RUN);
    const int destination = basic_take_destination(basic);
    if (!basic->error)
        basic_reset_all(basic);
    return basic_go_to(basic, destination);
}

Point basic_new(Basic *basic)
{
    if (!expect_statement_end(basic))
        return AT_RAISE_ERROR;
    basic_erase_program(basic);
    basic_reset_all(basic);
    set_byte(basic, basic->at->tracing, 0);
    return AT_READY;
}
