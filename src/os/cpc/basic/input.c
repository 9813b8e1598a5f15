/* INPUT and LINE INPUT, from the keyboard or the file, and the reading of items that READ shares. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/numerals.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

#include <string.h>

enum { COST_ITEM = 640, COST_ITEM_CHARACTER = 60 };

/* What the statement keeps on the machine's stack: where it is in the typed line, or where its prompt begins; and
 * whether it is LINE INPUT. */
enum { KEPT_PLACE, KEPT_WHOLE_LINE };

void basic_read_buffer(const Basic *basic, uint8_t text[INPUT_BUFFER_SIZE])
{
    peek_ram_block(basic->guest, basic->at->input_buffer, text, INPUT_BUFFER_SIZE - 1);
    text[INPUT_BUFFER_SIZE - 1] = 0;
}

void basic_edit_buffer(Basic *basic)
{
    if (!basic->is_11 || in_direct_mode(basic))
        ask(basic, KM_DISARM_BREAK);
    ask(basic, MOVING_VECTOR(basic->guest, TEXT_INPUT), .hl = basic->at->input_buffer);
}

/* In 1.1 that ESC has caused a break event too, which pauses as usual before the statement starts again. */
Point basic_editing_escaped(Basic *basic)
{
    rewind_statement(basic);
    return basic->is_11 && !in_direct_mode(basic) ? AT_STATEMENT : basic_report_break(basic);
}

/* ---- Items ---- */

static bool ends_item(int character, bool in_program)
{
    return character == 0 || character == ',' || (in_program && character == TOKEN_COLON);
}

/* Gives the end of a string, and its text in `*first` and `*last`. */
static const uint8_t *read_string(const uint8_t **first, const uint8_t **last, bool in_program)
{
    const uint8_t *end = *first;
    if (*end == '"') {
        end = ++*first;
        while (*end && *end != '"')
            end++;
    } else {
        while (!ends_item(*end, in_program))
            end++;
    }
    *last = end;
    while (*end != '"' && *last > *first && is_blank((*last)[-1]))
        --*last;
    return end + (*end == '"');
}

BasicError basic_read_item(Basic *basic, int *text, ValueType type, Value *value)
{
    uint8_t bytes[LONGEST_STRING + 1];
    int length = 0;
    while (length < LONGEST_STRING && byte_at(basic, *text + length)) {
        bytes[length] = low_byte(byte_at(basic, *text + length));
        length++;
    }
    bytes[length] = 0;
    const bool in_program = basic_is_in_program(basic, *text);
    const uint8_t *first = past_blanks(bytes), *last, *end;
    BasicError error = ERROR_NONE;
    if (type == TYPE_STRING) {
        end = read_string(&first, &last, in_program);
        *value = string_value(*text + (int)(first - bytes), (int)(last - first), HOME_NONE);
    } else {
        const Numeral numeral = basic_read_number(first);
        spend(basic, basic_numeral_cost(&numeral, first));
        *value = numeral.value;
        error = numeral.error;
        end = numeral.end;
    }
    end = past_blanks(end);
    *text += (int)(end - bytes);
    spend(basic, COST_ITEM + COST_ITEM_CHARACTER * (int)(end - bytes));
    return error ? error : ends_item(*end, in_program) ? ERROR_NONE : ERROR_SYNTAX;
}

static Value buffer_as_string(const Basic *basic)
{
    uint8_t text[INPUT_BUFFER_SIZE];
    basic_read_buffer(basic, text);
    return string_value(basic->at->input_buffer, (int)strlen((char *)text), HOME_NONE);
}

/* ---- From the keyboard ---- */

/* Moves past the prompt, and writes it if `shown`. */
static void take_prompt(Basic *basic, bool shown)
{
    bool asks = true;
    accept(basic, ';');
    if (look(basic) == '"') {
        const int start = basic->text + 1;
        basic->text = basic_past_token(basic, basic->text);
        asks = !accept(basic, ',');
        if (asks && !expect(basic, ';'))
            return;
        if (shown)
            write_text(basic, start, basic_past_token(basic, start - 1) - 1 - start);
    }
    if (shown && asks && (basic->is_11 || !stacked(basic->guest, KEPT_WHOLE_LINE)))
        basic_say(basic, "? ");
}

Point basic_line(Basic *basic)
{
    return expect(basic, TOKEN_INPUT) ? basic_take_arguments(basic, FORM_LINE_INPUT) : AT_RAISE_ERROR;
}

Point basic_input(Basic *basic)
{
    push(basic->guest, basic->keyword == FORM_LINE_INPUT);
    push(basic->guest, basic->text);
    if (selected_stream(basic) != FILE_STREAM)
        return AT_ASK_FOR_INPUT;
    take_prompt(basic, false);
    return basic_take_target(basic, AT_FILE_TARGET);
}

Point basic_ask_for_input(Basic *basic)
{
    const bool prompts_on_stream_0 = !basic->is_11 && stacked(basic->guest, KEPT_WHOLE_LINE);
    basic->text = stacked(basic->guest, KEPT_PLACE);
    if (prompts_on_stream_0)
        select_stream(basic, 0);
    take_prompt(basic, true);
    select_stream(basic, selected_stream(basic));
    set_byte(basic, basic->at->input_buffer, 0);
    basic_edit_buffer(basic);
    return AT_INPUT_TYPED;
}

static void skip_subscripts(Basic *basic)
{
    for (int depth = 0; at_subscripts(basic) || (depth > 0 && !at_statement_end(basic));) {
        depth += at_subscripts(basic) - (look(basic) == ')' || look(basic) == ']');
        basic->text = basic_past_token(basic, basic->text);
        if (depth == 0)
            break;
    }
}

/* Nothing is assigned unless the whole line suits the variables. */
static bool line_suits(Basic *basic)
{
    const int variables = basic->text;
    bool suits = true, more = true;
    for (int item = basic->at->input_buffer; suits && more; item++) {
        Value value;
        const Name name = basic_take_name(basic);
        skip_subscripts(basic);
        more = accept(basic, ',');
        suits = !basic_read_item(basic, &item, name.type, &value) && byte_at(basic, item) == (more ? ',' : 0);
    }
    basic->text = variables;
    return suits;
}

Point basic_input_typed(Basic *basic)
{
    Guest *guest = basic->guest;
    if (!flag(guest, FLAG_C))
        return basic_editing_escaped(basic);
    const int variables = basic->text;
    basic->text = stacked(guest, KEPT_PLACE);
    const bool stays_on_line = accept(basic, ';');
    basic->text = variables;
    if (!basic->is_11 || in_direct_mode(basic))
        basic_arm_break(basic);
    if (!stays_on_line)
        new_line(basic);
    if (!stacked(guest, KEPT_WHOLE_LINE) && !line_suits(basic)) {
        basic_say(basic, "?Redo from start\r\n");
        return AT_ASK_FOR_INPUT;
    }
    set_stacked(guest, KEPT_PLACE, basic->at->input_buffer);
    return AT_NEXT_INPUT;
}

Point basic_next_input(Basic *basic)
{
    return basic_take_target(basic, AT_TYPED_TARGET);
}

Point basic_typed_target(Basic *basic)
{
    if (stacked(basic->guest, KEPT_WHOLE_LINE)) {
        basic_assign(basic, basic->target, buffer_as_string(basic));
        return AT_STATEMENT_END;
    }
    int item = stacked(basic->guest, KEPT_PLACE);
    Value value;
    basic_read_item(basic, &item, basic->target.type, &value);
    basic_assign(basic, basic->target, value);
    set_stacked(basic->guest, KEPT_PLACE, item + 1);
    return accept(basic, ',') ? AT_NEXT_INPUT : AT_STATEMENT_END;
}

/* ---- From the file ---- */

Point basic_file_target(Basic *basic)
{
    const bool whole_line = stacked(basic->guest, KEPT_WHOLE_LINE), is_string = basic->target.type == TYPE_STRING;
    if (whole_line && !is_string)
        return fail(basic, ERROR_TYPE_MISMATCH);
    ask(basic, AT_READ_FIELD, .a = whole_line ? FIELD_LINE : is_string ? FIELD_STRING : FIELD_NUMBER);
    return AT_FIELD_READ;
}

Point basic_field_read(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C))
        return fail(basic, ERROR_EOF_MET);
    Value value = string_value(basic->at->input_buffer, basic->guest->c, HOME_NONE);
    if (basic->target.type != TYPE_STRING) {
        uint8_t text[INPUT_BUFFER_SIZE];
        basic_read_buffer(basic, text);
        const Numeral numeral = basic_read_number(text);
        spend(basic, basic_numeral_cost(&numeral, text));
        if (numeral.error)
            return fail(basic, (int)numeral.error);
        value = numeral.value;
    }
    basic_assign(basic, basic->target, value);
    if (stacked(basic->guest, KEPT_WHOLE_LINE) || !accept(basic, ','))
        return AT_STATEMENT_END;
    return basic_take_target(basic, AT_FILE_TARGET);
}
