/* LIST, DELETE and RENUM. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

enum { USUAL_STEP = 10, ESCAPE_KEY_NUMBER = 66 };

/* ---- LIST ---- */

Point basic_list(Basic *basic)
{
    const LineRange range = basic_take_line_range(basic);
    accept(basic, ',');
    push(basic->guest, range.first);
    push(basic->guest, range.last);
    return basic_take_arguments(basic, FORM_LIST);
}

Point basic_list_lines(Basic *basic)
{
    expect_statement_end(basic);
    const int last = pop(basic->guest), first = pop(basic->guest);
    ask(basic, KM_DISARM_BREAK);
    ask(basic, AT_LIST_RANGE, .de = last, .hl = first);
    return AT_READY;
}

/* A subroutine: lists the lines numbered from HL to DE. */
Point basic_list_range(Basic *basic)
{
    push(basic->guest, basic->guest->de);
    push(basic->guest, basic_line_from(basic, basic->guest->hl));
    return AT_LIST_NEXT_LINE;
}

/* A control code would be obeyed, so in a window it is shown as its symbol. */
static void write_listed(Basic *basic, int length)
{
    if (selected_stream(basic) >= PRINTER_STREAM)
        write_text(basic, basic->at->input_buffer, length);
    else
        ask(basic, AT_SHOW_TEXT, .hl = basic->at->input_buffer);
}

/* A subroutine: writes the text at HL, up to a zero. */
Point basic_show_text(Basic *basic)
{
    const int text = basic->guest->hl, character = byte_at(basic, text);
    if (character == 0)
        return pop(basic->guest);
    if (character < ' ')
        ask(basic, TXT_OUTPUT, .a = 1);
    ask(basic, TXT_OUTPUT, .a = character);
    push(basic->guest, text + 1);
    return AT_SHOW_MORE;
}

Point basic_show_more(Basic *basic)
{
    basic->guest->hl = pop(basic->guest);
    return AT_SHOW_TEXT;
}

Point basic_list_next_line(Basic *basic)
{
    Guest *guest = basic->guest;
    const int line = stacked(guest, 0);
    if (!is_line(basic, line) || number_of_line(basic, line) > stacked(guest, 1) ||
        line_after(basic, line) >= ADDRESS_LIMIT) {
        drop(guest, 2);
        return pop(guest);
    }
    set_stacked(guest, 0, line_after(basic, line));
    const int length = basic_list_to_buffer(basic, line);
    if (length < 0)
        return fail(basic, ERROR_SYNTAX);
    write_listed(basic, length);
    new_line(basic);
    if (selected_stream(basic) == FILE_STREAM)
        return AT_LIST_NEXT_LINE;
    ask(basic, KM_TEST_KEY, .a = ESCAPE_KEY_NUMBER);
    return AT_ESCAPE_TESTED;
}

/* The keyboard is read only for ESC, so that keys typed ahead are kept. */
Point basic_escape_tested(Basic *basic)
{
    if (flag(basic->guest, FLAG_Z))
        return AT_LIST_NEXT_LINE;
    ask(basic, KM_READ_CHAR);
    return AT_LIST_KEY;
}

Point basic_list_key(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C) || basic->guest->a != ESCAPE_KEY)
        return AT_LIST_NEXT_LINE;
    ask(basic, AT_PAUSE_FOR_KEY);
    return AT_LIST_PAUSED;
}

Point basic_list_paused(Basic *basic)
{
    return flag(basic->guest, FLAG_C) ? AT_LIST_NEXT_LINE : basic_report_break(basic);
}

/* ---- DELETE ---- */

Point basic_delete(Basic *basic)
{
    const LineRange range = basic_take_line_range(basic);
    if (!expect_statement_end(basic))
        return AT_RAISE_ERROR;
    basic_prepare_to_edit(basic);
    basic_delete_lines(basic, range);
    ask(basic, AT_RESET_EVENTS);
    return AT_READY;
}

/* ---- RENUM. References become addresses, which then give the new numbers. ---- */

static void resolve_reference(Basic *basic, int token)
{
    if (byte_at(basic, token) != TOKEN_LINE_NUMBER || token < first_line(basic))
        return;
    const int number = word_at(basic, token + 1), line = basic_line_from(basic, number);
    if (is_line(basic, line) && number_of_line(basic, line) == number)
        basic_cache_line_address(basic, token, line);
}

static int take_optional_number(Basic *basic, int otherwise)
{
    const int number = at_statement_end(basic) || look(basic) == ',' ? otherwise : basic_take_line_number(basic);
    accept(basic, ',');
    return number;
}

Point basic_renum(Basic *basic)
{
    const int first = take_optional_number(basic, USUAL_STEP);
    const int start = basic_line_from(basic, take_optional_number(basic, 0));
    const int step = take_optional_number(basic, USUAL_STEP);
    int64_t last = first - step;
    for (int line = start; is_line(basic, line); line = line_after(basic, line))
        last += step;
    if (!expect_statement_end(basic) || basic_line_from(basic, first) < start || last > UINT16_MAX)
        return fail(basic, ERROR_IMPROPER_ARGUMENT);
    basic_visit_tokens(basic, resolve_reference);
    for (int line = start, number = first; is_line(basic, line); line = line_after(basic, line), number += step)
        set_word(basic, line + LINE_NUMBER, number);
    basic->text = first_line(basic) - 1;
    return AT_FIND_UNDEFINED;
}

/* Goes through the program as the text, for references that are still numbers. */
Point basic_find_undefined(Basic *basic)
{
    for (;;) {
        const int token = look(basic), text = basic->text;
        if (token != TOKEN_END_OF_LINE) {
            basic->text = basic_past_token(basic, text);
        } else if (is_line(basic, text + 1)) {
            set_word(basic, basic->at->line, text + 1 + LINE_NUMBER);
            basic->text += 1 + LINE_TOKENS;
        } else {
            return AT_READY;
        }
        if (token == TOKEN_LINE_NUMBER) {
            basic_say(basic, "Undefined line %d in %d\r\n", word_at(basic, text + 1),
                      word_at(basic, word_at(basic, basic->at->line)));
            return AT_FIND_UNDEFINED;
        }
    }
}
