/* Errors and their trapping, and the other ways in which a program stops. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

enum { COST_ERROR = 600 };

/* In DERR. */
enum { REPORTED_BY_AMSDOS = 0x80 };

static const char *const messages[] = {"Unknown error",
                                       "Unexpected NEXT",
                                       "Syntax error",
                                       "Unexpected RETURN",
                                       "DATA exhausted",
                                       "Improper argument",
                                       "Overflow",
                                       "Memory full",
                                       "Line does not exist",
                                       "Subscript out of range",
                                       "Array already dimensioned",
                                       "Division by zero",
                                       "Invalid direct command",
                                       "Type mismatch",
                                       "String space full",
                                       "String too long",
                                       "String expression too complex",
                                       "Cannot CONTinue",
                                       "Unknown user function",
                                       "RESUME missing",
                                       "Unexpected RESUME",
                                       "Direct command found",
                                       "Operand missing",
                                       "Line too long",
                                       "EOF met",
                                       "File type error",
                                       "NEXT missing",
                                       "File already open",
                                       "Unknown command",
                                       "WEND missing",
                                       "Unexpected WEND",
                                       "File not open",
                                       "Broken in"};

const char *basic_error_message(int error, bool is_11)
{
    return messages[error <= (is_11 ? ERROR_BROKEN_IN : ERROR_UNEXPECTED_WEND) ? error : 0];
}

static void report(Basic *basic, const char *message)
{
    ask(basic, AT_TAKE_OVER_SCREEN);
    if (in_direct_mode(basic))
        basic_say(basic, "%s\r\n", message);
    else
        basic_say(basic, "%s in %d\r\n", message, word_at(basic, word_at(basic, basic->at->line)));
}

/* A direct command cannot be continued, and leaves the program's place alone. */
static void remember_place(Basic *basic)
{
    if (in_direct_mode(basic))
        return;
    set_word(basic, basic->at->continue_text, basic->text);
    set_word(basic, basic->at->continue_line, word_at(basic, basic->at->line));
}

/* ---- Errors ---- */

static void return_to_error(Basic *basic)
{
    basic->text = word_at(basic, basic->at->error_statement) + 1;
    set_word(basic, basic->at->line, word_at(basic, basic->at->error_line));
    set_byte(basic, basic->at->in_error_routine, 0);
}

static Point report_error(Basic *basic)
{
    const int error = byte_at(basic, basic->at->error);
    return_to_error(basic);
    remember_place(basic);
    guest_report(basic->guest, EVENT_FAILURE);
    if (error != ERROR_BROKEN_IN || !(byte_at(basic, basic->at->disc_error) & REPORTED_BY_AMSDOS))
        report(basic, basic_error_message(error, basic->is_11));
    if (error != ERROR_SYNTAX || in_direct_mode(basic) || byte_at(basic, basic->at->is_protected))
        return AT_READY;
    return AT_EDIT_ERROR_LINE;
}

Point basic_edit_error_line(Basic *basic)
{
    return basic_edit_line(basic, word_at(basic, basic->at->error_line) - LINE_NUMBER);
}

Point basic_raise_error(Basic *basic)
{
    const Workspace *at = basic->at;
    const int line = word_at(basic, at->line), routine = word_at(basic, at->error_routine);
    basic->guest->sp = MACHINE_STACK_TOP;
    basic->values = word_at(basic, at->stack_top);
    spend(basic, COST_ERROR);
    set_word(basic, at->own + OWN_PARAMETERS, 0);
    set_byte(basic, at->error, byte_at(basic, at->own + OWN_PENDING_ERROR));
    set_word(basic, at->error_line, line);
    set_word(basic, at->error_statement, word_at(basic, at->statement));
    set_word(basic, at->own + OWN_ERROR_NUMBER, line ? word_at(basic, line) : 0);
    if (!routine || !line || byte_at(basic, at->in_error_routine))
        return report_error(basic);
    set_byte(basic, at->in_error_routine, UINT8_MAX);
    return basic_go_to(basic, routine);
}

Point basic_error(Basic *basic)
{
    expect_statement_end(basic);
    return fail(basic, byte_argument(basic, 0));
}

/* ERR and DERR. */
Point basic_err(Basic *basic)
{
    return give(basic, integer_value(
                           byte_at(basic, basic->keyword == FUNCTION_ERR ? basic->at->error : basic->at->disc_error)));
}

/* Inside the error routine, this gives up on the error. */
Point basic_untrap_errors(Basic *basic)
{
    set_word(basic, basic->at->error_routine, 0);
    return byte_at(basic, basic->at->in_error_routine) ? report_error(basic) : AT_STATEMENT_END;
}

Point basic_resume(Basic *basic)
{
    const bool next = accept(basic, TOKEN_NEXT);
    const int destination = next || at_statement_end(basic) ? 0 : basic_take_destination(basic);
    if (!expect_statement_end(basic) || !byte_at(basic, basic->at->in_error_routine))
        return fail(basic, ERROR_UNEXPECTED_RESUME);
    return_to_error(basic);
    set_byte(basic, basic->at->error, 0);
    if (destination)
        return basic_go_to(basic, destination);
    if (!next)
        return AT_STATEMENT;
    basic_skip_statement(basic);
    return AT_STATEMENT_END;
}

/* ---- Stopping ---- */

Point basic_report_break(Basic *basic)
{
    remember_place(basic);
    set_word(basic, basic->at->own + OWN_PARAMETERS, 0);
    report(basic, "Break");
    return AT_READY;
}

Point basic_stop(Basic *basic)
{
    return expect_statement_end(basic) ? basic_report_break(basic) : AT_RAISE_ERROR;
}

Point basic_end(Basic *basic)
{
    if (expect_statement_end(basic))
        remember_place(basic);
    ask(basic, AT_CLOSE_FILES);
    return AT_READY;
}

Point basic_run_out(Basic *basic)
{
    if (in_direct_mode(basic))
        return AT_READY;
    if (byte_at(basic, basic->at->in_error_routine))
        return fail(basic, ERROR_RESUME_MISSING);
    set_word(basic, basic->at->continue_text, 0);
    ask(basic, AT_CLOSE_FILES);
    return AT_READY;
}

Point basic_cont(Basic *basic)
{
    const int text = word_at(basic, basic->at->continue_text);
    if (!expect_statement_end(basic) || !text)
        return fail(basic, ERROR_CANNOT_CONTINUE);
    basic->text = text;
    set_word(basic, basic->at->line, word_at(basic, basic->at->continue_line));
    ask(basic, SOUND_CONTINUE);
    return AT_STATEMENT;
}
