/* DATA, READ and RESTORE. The place in the data is that of the separator before the next item. */
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

Point basic_data(Basic *basic)
{
    basic_skip_statement(basic);
    return AT_STATEMENT_END;
}

Point basic_restore(Basic *basic)
{
    const int line =
        at_statement_end(basic) ? first_line(basic) : basic_find_line(basic, basic_take_line_number(basic));
    if (!basic->error)
        set_word(basic, basic->at->data_text, line - 1);
    return AT_STATEMENT_END;
}

/* Moves the text past the next comma of this DATA, or past the next DATA that begins a statement. */
static bool find_item(Basic *basic)
{
    if (accept(basic, ','))
        return true;
    do {
        basic_skip_statement(basic);
        if (accept(basic, TOKEN_COLON))
            continue;
        if (!is_line(basic, basic->text + 1))
            return false;
        set_word(basic, basic->at->data_line, basic->text + 1 + LINE_NUMBER);
        basic->text += 1 + LINE_TOKENS;
    } while (!accept(basic, TOKEN_DATA));
    return true;
}

Point basic_read(Basic *basic)
{
    const int text = basic->text;
    basic->text = word_at(basic, basic->at->data_text);
    const bool found = find_item(basic);
    push(basic->guest, basic->text);
    basic->text = text;
    return found ? basic_take_target(basic, AT_READ_TARGET) : fail(basic, ERROR_DATA_EXHAUSTED);
}

Point basic_read_target(Basic *basic)
{
    int item = pop(basic->guest);
    Value value;
    const BasicError error = basic_read_item(basic, &item, basic->target.type, &value);
    if (error == ERROR_NONE || error == ERROR_SYNTAX)
        basic_assign(basic, basic->target, value);
    if (error) {
        set_word(basic, basic->at->line, word_at(basic, basic->at->data_line));
        return fail(basic, error == ERROR_OVERFLOW ? ERROR_OVERFLOW : ERROR_SYNTAX);
    }
    if (!basic->error)
        set_word(basic, basic->at->data_text, item);
    return accept(basic, ',') ? AT_READ : AT_STATEMENT_END;
}
