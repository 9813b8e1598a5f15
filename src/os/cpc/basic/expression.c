/* The evaluator. It alternates between an operand and an operator. An operator that must wait for its right side lies
 * on the machine's stack, and its left side on the stack of values; under the operators is the point that wants the
 * result. So it can stop for the firmware anywhere. */
#include "os/cpc/basic/storage.h"

enum {
    COST_CONSTANT = 100,
    COST_REAL_CONSTANT = 160,
    COST_VARIABLE = 260,
    COST_LETTER = 15,
    COST_LITERAL = 220,
    COST_BRACKET = 250,
    COST_PREFIX = 230,
};

/* Stands on the stack for a minus sign before an operand. */
enum { NEGATION = TOKEN_FUNCTION };

/* Zero for what is no operator. */
static const uint8_t precedences[UINT8_MAX + 1] = {
    [TOKEN_XOR] = 1,    [TOKEN_OR] = 2,       [TOKEN_AND] = 3,    [TOKEN_NOT] = 4,      [TOKEN_GREATER] = 5,
    [TOKEN_EQUAL] = 5,  [TOKEN_NOT_LESS] = 5, [TOKEN_LESS] = 5,   [TOKEN_UNEQUAL] = 5,  [TOKEN_NOT_GREATER] = 5,
    [TOKEN_PLUS] = 6,   [TOKEN_MINUS] = 6,    [TOKEN_MOD] = 7,    [TOKEN_QUOTIENT] = 8, [TOKEN_TIMES] = 9,
    [TOKEN_DIVIDE] = 9, [NEGATION] = 10,      [TOKEN_POWER] = 11,
};

/* ---- Operands ---- */

static Point variable_operand(Basic *basic)
{
    const Name name = basic_take_name(basic);
    spend(basic, COST_VARIABLE + COST_LETTER * (basic->text - name.token - VARIABLE_NAME - 1));
    if (at_subscripts(basic))
        return basic_take_element(basic, name, AT_ELEMENT_OPERAND);
    const int address = basic_find_variable(basic, name, false);
    if (address)
        return give(basic, value_at(basic, address, name.type));
    if (name.type == TYPE_STRING)
        return give(basic, string_value(0, 0, HOME_NONE));
    return give(basic, name.type == TYPE_REAL ? real_value((Real){0}) : integer_value(0));
}

Point basic_element_operand(Basic *basic)
{
    return give(basic, value_at(basic, basic->target.address, basic->target.type));
}

/* In 1.1 the string is first given its own copy, since machine code is about to write on it. */
Point basic_address_operand(Basic *basic)
{
    if (basic->is_11 && basic->target.type == TYPE_STRING)
        basic_detach_string(basic, basic->target.address);
    return give(basic, whole_value(basic->target.address));
}

static Point take_address(Basic *basic)
{
    const Name name = basic_take_name(basic);
    if (basic->error)
        return AT_RAISE_ERROR;
    spend(basic, 2 * COST_VARIABLE);
    if (at_subscripts(basic))
        return basic_take_element(basic, name, AT_ADDRESS_OPERAND);
    basic->target = (Target){basic_find_variable(basic, name, false), name.type};
    return basic->target.address ? AT_ADDRESS_OPERAND : fail(basic, ERROR_IMPROPER_ARGUMENT);
}

/* One that runs to the end of its line loses its trailing spaces. */
static Point literal_operand(Basic *basic)
{
    const int start = basic->text;
    int end = start;
    while (end - start < LONGEST_STRING && byte_at(basic, end) != '"' && byte_at(basic, end) != TOKEN_END_OF_LINE)
        end++;
    const bool closed = byte_at(basic, end) == '"';
    basic->text = end + closed;
    while (!closed && end > start && byte_at(basic, end - 1) == ' ')
        end--;
    spend(basic, COST_LITERAL + COST_LETTER * (end - start));
    return give(basic, string_value(start, end - start, HOME_NONE));
}

static Point constant_operand(Basic *basic, int token)
{
    const int text = basic->text;
    spend(basic, token == TOKEN_REAL ? COST_REAL_CONSTANT : COST_CONSTANT);
    if (token <= TOKEN_TEN)
        return give(basic, integer_value(token - TOKEN_ZERO));
    basic->text += token == TOKEN_BYTE ? 1 : token == TOKEN_REAL ? REAL_SIZE : 2;
    switch (token) {
    case TOKEN_BYTE: return give(basic, integer_value(byte_at(basic, text)));
    case TOKEN_REAL: return give(basic, real_value(real_at(basic, text)));
    case TOKEN_LINE_NUMBER: return give(basic, whole_value(word_at(basic, text)));
    case TOKEN_LINE_ADDRESS: return give(basic, whole_value(number_of_line(basic, word_at(basic, text) + 1)));
    default: return give(basic, value_at(basic, text, TYPE_INTEGER));
    }
}

static Point prefix(Basic *basic, int waiting, int cost)
{
    spend(basic, cost);
    push(basic->guest, waiting);
    return AT_OPERAND;
}

Point basic_operand(Basic *basic)
{
    const int token = look(basic);
    if (is_variable_token(token))
        return variable_operand(basic);
    if (token <= TOKEN_COLON)
        return fail(basic, ERROR_OPERAND_MISSING);
    basic->text++;
    if (token <= TOKEN_REAL)
        return constant_operand(basic, token);
    if (basic->guest->sp < MACHINE_STACK_FLOOR)
        return fail(basic, ERROR_MEMORY_FULL);
    switch (token) {
    case '"': return literal_operand(basic);
    case '(': return prefix(basic, AT_CLOSING_BRACKET, COST_BRACKET);
    case '@': return take_address(basic);
    case TOKEN_PLUS: return AT_OPERAND;
    case TOKEN_MINUS: return prefix(basic, NEGATION, COST_PREFIX);
    case TOKEN_NOT: return prefix(basic, TOKEN_NOT, COST_PREFIX);
    case TOKEN_ERL: return give(basic, whole_value(word_at(basic, basic->at->own + OWN_ERROR_NUMBER)));
    case TOKEN_FN: return basic_call_function(basic);
    case TOKEN_MID: return basic_take_arguments(basic, FORM_MID);
    case TOKEN_FUNCTION:
        if (byte_at(basic, basic->text) < FIRST_KEYWORD_TOKEN)
            return basic_take_arguments(basic, byte_at(basic, basic->text++));
        return fail(basic, ERROR_SYNTAX);
    default: return fail(basic, ERROR_SYNTAX);
    }
}

Point basic_closing_bracket(Basic *basic)
{
    expect(basic, ')');
    return AT_OPERATOR;
}

/* ---- Operators ---- */

static void apply(Basic *basic, int waiting)
{
    const Value value = basic->value;
    if (waiting == TOKEN_NOT)
        basic->value = integer_value(~to_integer(basic, value));
    else if (waiting != NEGATION)
        basic_apply_operator(basic, waiting, pop_value(basic));
    else if (value.type == TYPE_REAL)
        basic->value.real = real_negated(value.real);
    else if (require_number(basic, value))
        basic->value = whole_value(-value.integer);
}

/* No more than ten strings that belong to no variable may be in hand at once. */
static void check_waiting_string(Basic *basic, int token)
{
    enum { MOST_LOOSE_STRINGS = 10 };
    int loose = 1 + (basic->value.string.home <= HOME_NONE);
    for (int slot = word_at(basic, basic->at->stack_top); slot < basic->values; slot += SLOT_SIZE)
        loose += byte_at(basic, slot) == TYPE_STRING && word_at(basic, slot + SLOT_HOME) <= HOME_NONE;
    if (token > TOKEN_PLUS || loose > MOST_LOOSE_STRINGS)
        fail(basic, token > TOKEN_PLUS ? ERROR_TYPE_MISMATCH : ERROR_STRING_TOO_COMPLEX);
}

Point basic_operator(Basic *basic)
{
    Guest *guest = basic->guest;
    const int token = look(basic);
    const int precedence = token < TOKEN_NOT ? precedences[token] : 0;
    const int waiting = stacked(guest, 0);
    if (waiting <= UINT8_MAX && precedences[waiting] >= precedence) {
        drop(guest, 1);
        apply(basic, waiting);
        return AT_OPERATOR;
    }
    if (!precedence) {
        drop(guest, 1);
        return (Point)waiting;
    }
    if (basic->value.type == TYPE_STRING)
        check_waiting_string(basic, token);
    basic->text++;
    push_value(basic, basic->value);
    push(guest, token);
    return AT_OPERAND;
}

/* ---- For functions whose result the firmware leaves in a register ---- */

Point basic_give_a(Basic *basic)
{
    return give(basic, integer_value(basic->guest->a));
}

Point basic_give_de(Basic *basic)
{
    return give(basic, integer_value(signed_word(basic->guest->de)));
}

Point basic_give_hl(Basic *basic)
{
    return give(basic, integer_value(signed_word(basic->guest->hl)));
}

/* A string of the character in A if there is carry, else an empty one. */
Point basic_give_character(Basic *basic)
{
    return give(basic, basic_make_string(basic, &basic->guest->a, flag(basic->guest, FLAG_C)));
}
