/* FOR and WHILE. Each finds its NEXT or WEND by scanning the text when it starts, and only that one closes it. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"

enum { COST_SCANNED_TOKEN = 70, COST_REAL_STEP = 630, COST_STEP_10 = 100, COST_NAMED_VARIABLE = 25 };

typedef struct Place {
    int text, line;
} Place;

static Place find_closer(Basic *basic, int opener, int closer, BasicError missing)
{
    Place place = {basic->text, word_at(basic, basic->at->line)};
    bool in_next = false;
    for (int depth = 1; place.text < ADDRESS_LIMIT; place.text = basic_past_token(basic, place.text)) {
        int token;
        while ((token = byte_at(basic, place.text)) == TOKEN_END_OF_LINE && is_line(basic, place.text + 1)) {
            place = (Place){place.text + 1 + LINE_TOKENS, place.text + 1 + LINE_NUMBER};
            in_next = false;
        }
        if (token == TOKEN_END_OF_LINE)
            break;
        spend(basic, COST_SCANNED_TOKEN);
        in_next = token == closer ? closer == TOKEN_NEXT : in_next && token != TOKEN_COLON;
        depth += (token == opener) - (token == closer || (in_next && token == ','));
        if (depth == 0)
            return place;
    }
    fail(basic, (int)missing);
    return place;
}

/* Finds the loop that `closer` closes, and drops those that were left inside it. A loop does not reach into a
 * subroutine. Gives the size of its frame, which is then on top, or 0. */
static int unwind_to_loop(Basic *basic, int closer)
{
    for (int top = word_at(basic, basic->at->stack_top), size; (size = frame_below(basic, top)); top -= size) {
        if (size == GOSUB_FRAME || size == EVENT_FRAME)
            break;
        if (word_at(basic, top - size + FRAME_CLOSER) == closer) {
            basic_set_stack_top(basic, top);
            return size;
        }
    }
    return 0;
}

static void drop_loop(Basic *basic, int closer)
{
    const int size = unwind_to_loop(basic, closer);
    basic_set_stack_top(basic, word_at(basic, basic->at->stack_top) - size);
}

/* A loop that is entered again replaces itself. */
static int open_loop(Basic *basic, int size, int closer)
{
    drop_loop(basic, closer);
    const int frame = basic_push_frame(basic, size);
    if (frame)
        set_word(basic, frame + FRAME_CLOSER, closer);
    return frame;
}

static void push_place(Basic *basic, Place place)
{
    push(basic->guest, place.text);
    push(basic->guest, place.line);
}

static Place pop_place(Basic *basic)
{
    const int line = pop(basic->guest);
    return (Place){pop(basic->guest), line};
}

static void go_past(Basic *basic, Place closer)
{
    basic->text = closer.text + 1;
    set_word(basic, basic->at->line, closer.line);
}

/* ---- FOR ---- */

static Value add_step(Basic *basic, Value value, Value step)
{
    if (value.type == TYPE_REAL) {
        spend(basic, COST_REAL_STEP);
        if (real_add(&value.real, step.real) != REAL_OK)
            fail(basic, ERROR_OVERFLOW);
        return value;
    }
    if (!basic->is_11)
        spend(basic, COST_STEP_10);
    value.integer += step.integer;
    if (value.integer != signed_word(value.integer))
        fail(basic, ERROR_OVERFLOW);
    return value;
}

/* With the text just after the closer and the frame on top: goes round again, or leaves the loop. */
static Point turn_loop(Basic *basic, int size, bool first)
{
    const int frame = word_at(basic, basic->at->stack_top) - size, variable = word_at(basic, frame + FOR_VARIABLE);
    const ValueType type = size == REAL_FOR_FRAME ? TYPE_REAL : TYPE_INTEGER;
    if (!at_statement_end(basic)) {
        const Name name = basic_take_name(basic);
        spend(basic, COST_NAMED_VARIABLE);
        if (basic->error || basic_find_variable(basic, name, true) != variable)
            return fail(basic, ERROR_UNEXPECTED_NEXT);
    }
    Value value = value_at(basic, variable, type);
    if (!first)
        value = add_step(basic, value, value_at(basic, frame + FOR_LIMIT + (int)type, type));
    if (basic->error)
        return AT_RAISE_ERROR;
    set_value(basic, variable, value);
    const Value limit = value_at(basic, frame + FOR_LIMIT, type);
    const int order = type == TYPE_REAL ? real_compare(value.real, limit.real)
                                        : sign_of(integer_value(value.integer - limit.integer));
    if (order != signed_byte(byte_at(basic, frame + FOR_DIRECTION))) {
        basic_return_to_frame(basic, frame);
        return AT_STATEMENT_END;
    }
    basic_set_stack_top(basic, frame);
    return accept(basic, ',') ? AT_NEXT : AT_STATEMENT_END;
}

Point basic_next(Basic *basic)
{
    const int size = unwind_to_loop(basic, basic->text - 1);
    return size ? turn_loop(basic, size, false) : fail(basic, ERROR_UNEXPECTED_NEXT);
}

Point basic_for(Basic *basic)
{
    const Name name = basic_take_name(basic);
    push_place(basic, find_closer(basic, TOKEN_FOR, TOKEN_NEXT, ERROR_NEXT_MISSING));
    if (name.type == TYPE_STRING)
        fail(basic, ERROR_TYPE_MISMATCH);
    if (!expect(basic, TOKEN_EQUAL))
        return AT_RAISE_ERROR;
    push(basic->guest, basic_find_variable(basic, name, true));
    push(basic->guest, (int)name.type);
    return basic_take_arguments(basic, FORM_FOR);
}

Point basic_for_limit(Basic *basic)
{
    expect(basic, TOKEN_TO);
    return basic_take_more_arguments(basic, FORM_FOR_TO);
}

Point basic_for_step(Basic *basic)
{
    return accept(basic, TOKEN_STEP) ? basic_take_more_arguments(basic, FORM_FOR_STEP) : basic_for_enter(basic);
}

Point basic_for_enter(Basic *basic)
{
    const ValueType type = pop(basic->guest) == TYPE_REAL ? TYPE_REAL : TYPE_INTEGER;
    const int variable = pop(basic->guest), size = type == TYPE_REAL ? REAL_FOR_FRAME : INTEGER_FOR_FRAME;
    const Place closer = pop_place(basic);
    const Value start = basic_convert(basic, argument(basic, 0), type),
                limit = basic_convert(basic, argument(basic, 1), type);
    const Value step = basic_convert(basic, has_argument(basic, 2) ? argument(basic, 2) : integer_value(1), type);
    const int frame = expect_statement_end(basic) ? open_loop(basic, size, closer.text) : 0;
    if (!frame)
        return AT_RAISE_ERROR;
    set_word(basic, frame + FOR_VARIABLE, variable);
    set_byte(basic, frame + FOR_DIRECTION, sign_of(step));
    set_value(basic, frame + FOR_LIMIT, limit);
    set_value(basic, frame + FOR_LIMIT + (int)type, step);
    set_value(basic, variable, start);
    go_past(basic, closer);
    return turn_loop(basic, size, true);
}

/* ---- WHILE. Its frame leads back to the condition. ---- */

static Point test_condition(Basic *basic, Place closer)
{
    push_place(basic, closer);
    push(basic->guest, basic->text);
    return evaluate(basic, AT_WHILE_CONDITION);
}

Point basic_while(Basic *basic)
{
    const Place closer = find_closer(basic, TOKEN_WHILE, TOKEN_WEND, ERROR_WEND_MISSING);
    if (basic->is_11 && !basic->error) /* there the loop outlives an error in its first test */
        open_loop(basic, WHILE_FRAME, closer.text);
    return test_condition(basic, closer);
}

Point basic_wend(Basic *basic)
{
    const Place closer = {basic->text - 1, word_at(basic, basic->at->line)};
    if (!expect_statement_end(basic) || unwind_to_loop(basic, closer.text) != WHILE_FRAME)
        return fail(basic, ERROR_UNEXPECTED_WEND);
    basic_return_to_frame(basic, word_at(basic, basic->at->stack_top) - WHILE_FRAME);
    return test_condition(basic, closer);
}

Point basic_while_condition(Basic *basic)
{
    const int condition = pop(basic->guest);
    const Place closer = pop_place(basic);
    if (!require_number(basic, basic->value))
        return AT_RAISE_ERROR;
    if (sign_of(basic->value) == 0) {
        drop_loop(basic, closer.text);
        go_past(basic, closer);
        return AT_STATEMENT_END;
    }
    const int frame = open_loop(basic, WHILE_FRAME, closer.text);
    if (frame)
        set_word(basic, frame + FRAME_TEXT, condition);
    return AT_STATEMENT_END;
}
