/* Expressions, by operator precedence. Operators wait on the guest's stack, each a word of priority and operation,
 * above a word of priority 0; values are on the calculator stack. While syntax is checked, only types are followed.
 *
 * The words on the stack during USR are the original's, since snapshots hold them. */
#include "os/zx/basic/names.h"
#include "os/zx/basic/statements.h"
#include "os/zx/calculator/operations.h"
#include "os/zx/core/memory.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"

enum { LITERAL_DONE = 0x2759, NUMBER_EVALUATED = 0x1C85, FIRST_OF_TWO = 0x1C7D, STRING_EVALUATED = 0x1C8F };
enum {
    AT_OPERAND = 0x3D80,
    AT_POSTFIX = 0x3D81,
    AT_OPERATOR = 0x3D82,
    BRACKET_CLOSED = 0x3D83,
    ELEMENT_FOUND = 0x3D84,
    PAIR_READ = 0x3D85
};

enum { LITERAL_MASK = 0x3F, TAKES_NUMBER = 0x40, GIVES_NUMBER = 0x80, NUMERIC = TAKES_NUMBER | GIVES_NUMBER };
enum {
    PRIORITY_NONE = 0,
    PRIORITY_OR = 2,
    PRIORITY_AND,
    PRIORITY_NOT,
    PRIORITY_COMPARISON,
    PRIORITY_SUM,
    PRIORITY_PRODUCT = 8,
    PRIORITY_MINUS,
    PRIORITY_POWER,
    PRIORITY_FUNCTION = 16
};
enum { STEPS_IN_A_ROUTINE = 64, RND_MULTIPLIER = 75, RND_MODULUS = 65537 };

/* What comes next, in the order of the resume points. LEFT means that it has been said where control goes. */
typedef enum State { OPERAND, POSTFIX, OPERATOR, LEFT } State;

static const struct {
    uint8_t priority, literal;
} operators[UINT8_MAX + 1] = {
    ['+'] = {PRIORITY_SUM, OP_ADD},
    ['-'] = {PRIORITY_SUM, OP_SUBTRACT},
    ['*'] = {PRIORITY_PRODUCT, OP_MULTIPLY},
    ['/'] = {PRIORITY_PRODUCT, OP_DIVIDE},
    ['^'] = {PRIORITY_POWER, OP_POWER},
    ['='] = {PRIORITY_COMPARISON, OP_EQUAL},
    ['>'] = {PRIORITY_COMPARISON, OP_GREATER},
    ['<'] = {PRIORITY_COMPARISON, OP_LESS},
    [TOKEN_AT_MOST] = {PRIORITY_COMPARISON, OP_AT_MOST},
    [TOKEN_AT_LEAST] = {PRIORITY_COMPARISON, OP_AT_LEAST},
    [TOKEN_UNEQUAL] = {PRIORITY_COMPARISON, OP_UNEQUAL},
    [TOKEN_OR] = {PRIORITY_OR, OP_OR},
    [TOKEN_AND] = {PRIORITY_AND, OP_AND},
};

static State leave(Step step)
{
    (void)step;
    return LEFT;
}

static State have(Guest *guest, bool numeric)
{
    zx_set_result_type(guest, numeric);
    return numeric ? OPERATOR : POSTFIX;
}

static State defer(Guest *guest, int priority, int operation)
{
    push(guest, make_word(priority, operation));
    zx_advance(guest);
    return OPERAND;
}

/* ---- Operands ---- */

/* The syntax check works a number out, and hides it in the line for the run to use. */
static void hide_number(Guest *guest)
{
    const ZxNumber value = zx_scan_number(guest);
    if (zx_raised(guest))
        return;
    zx_current(guest);
    const int place = peek_word(guest, ZX_CH_ADD);
    if (!zx_make_room(guest, place, 1 + ZX_NUMBER_SIZE))
        return;
    poke(guest, place, CODE_NUMBER);
    zx_store_number(guest, place + 1, value);
    poke_word(guest, ZX_CH_ADD, place + 1 + ZX_NUMBER_SIZE);
}

static State number_operand(Guest *guest)
{
    const int start = peek_word(guest, ZX_CH_ADD);
    int place = start;
    if (!zx_running(guest)) {
        hide_number(guest);
        return have(guest, true);
    }
    while (place < start + ZX_ADDRESSES && peek(guest, place) != CODE_NUMBER)
        place++;
    zx_push(guest, zx_load_number(guest, place + 1));
    poke_word(guest, ZX_CH_ADD, place + 1 + ZX_NUMBER_SIZE);
    charge(guest, COST_NUMBER + COST_NUMBER_CHARACTER * (place - start));
    return have(guest, true);
}

/* Text with doubled quotes in it is copied to the workspace. Any other is used where it stands. */
static ZxString without_doubles(Guest *guest, int start, int length)
{
    const int copy = zx_take_workspace(guest, length);
    for (int i = 0; i < length && !zx_raised(guest); i++) {
        poke(guest, copy + i, peek(guest, start));
        start += peek(guest, start) == '"' ? 2 : 1;
    }
    return (ZxString){copy, length, false};
}

static State quoted_operand(Guest *guest)
{
    const int start = peek_word(guest, ZX_CH_ADD) + 1;
    int end = start, length = 0;
    bool closed = false;
    while (!closed && length < ZX_ADDRESSES && peek(guest, end) != CODE_ENTER) {
        const bool quote = peek(guest, end++) == '"';
        closed = quote && peek(guest, end) != '"';
        end += quote && !closed;
        length += !closed;
    }
    poke_word(guest, ZX_CH_ADD, end);
    if (zx_require(guest, closed, REPORT_NONSENSE) && zx_running(guest))
        zx_push_string(guest, end - start > length + 1 ? without_doubles(guest, start, length)
                                                       : (ZxString){start, length, false});
    zx_charge(guest, COST_QUOTES + COST_QUOTED_CHARACTER * length);
    return have(guest, false);
}

static State variable_operand(Guest *guest)
{
    const ZxName name = zx_scan_name(guest);
    if (zx_raised(guest))
        return LEFT;
    if (!zx_names_simple_number(name)) {
        push(guest, ELEMENT_FOUND);
        return leave(zx_read_subscripts(guest, name));
    }
    if (zx_running(guest) && zx_require(guest, name.address != ZX_NOT_FOUND, REPORT_VARIABLE_NOT_FOUND))
        zx_push(guest, zx_load_number(guest, name.address + 1));
    zx_charge(guest, COST_NUMERIC_VARIABLE);
    return OPERATOR;
}

static State constant_operand(Guest *guest, int token)
{
    const int seed = (RND_MULTIPLIER * (peek_word(guest, ZX_SEED) + 1)) % RND_MODULUS - 1;
    if (zx_running(guest) && token == TOKEN_RND) {
        poke_word(guest, ZX_SEED, seed);
        zx_push(guest, zx_from_double(seed / (double)ZX_ADDRESSES));
    } else if (zx_running(guest)) {
        zx_push(guest, zx_add(ZX_HALF_PI, ZX_HALF_PI));
    }
    zx_charge(guest, token == TOKEN_RND ? COST_RND : COST_PI);
    zx_advance(guest);
    return have(guest, true);
}

static State key_operand(Guest *guest)
{
    if (zx_advance(guest) == '#')
        return defer(guest, PRIORITY_FUNCTION, OP_STREAM_KEY | TAKES_NUMBER);
    if (zx_running(guest)) {
        const int key = zx_key_down(guest);
        zx_push_text(guest, &(uint8_t){low_byte(key)}, key != ZX_NO_CHARACTER);
        charge(guest, COST_INKEY);
    }
    return have(guest, false);
}

static State pair_operand(Guest *guest, int token)
{
    push(guest, token);
    zx_advance(guest);
    zx_expect(guest, '(');
    return leave(zx_call(guest, ZX_EXPECT_TWO_NUMBERS, PAIR_READ));
}

static State function_operand(Guest *guest, int token)
{
    const int literal = OP_CODE + token - TOKEN_CODE;
    zx_charge(guest, COST_FUNCTION);
    if (token == '-')
        return defer(guest, PRIORITY_MINUS, OP_NEGATE | NUMERIC);
    if (token == TOKEN_VAL_STRING)
        return defer(guest, PRIORITY_FUNCTION, OP_VAL_STRING);
    if (token == TOKEN_NOT)
        return defer(guest, PRIORITY_NOT, OP_NOT | NUMERIC);
    if (token < TOKEN_CODE || token > TOKEN_CHR)
        return leave(zx_raise(guest, REPORT_NONSENSE));
    return defer(guest, PRIORITY_FUNCTION,
                 literal | (token > TOKEN_LEN ? TAKES_NUMBER : 0) | (token < TOKEN_STR ? GIVES_NUMBER : 0));
}

static State read_operand(Guest *guest)
{
    const int code = zx_current(guest);
    if (zx_is_letter(code))
        return variable_operand(guest);
    if (zx_is_digit(code) || code == '.' || code == TOKEN_BIN)
        return number_operand(guest);
    switch (code) {
    case '"': return quoted_operand(guest);
    case '+': zx_advance(guest); return OPERAND;
    case '(': zx_advance(guest); return leave(call(guest, ZX_EVALUATE, BRACKET_CLOSED));
    case TOKEN_FN: push(guest, AT_POSTFIX); return leave(zx_user_function(guest));
    case TOKEN_RND:
    case TOKEN_PI: return constant_operand(guest, code);
    case TOKEN_INKEY: return key_operand(guest);
    case TOKEN_POINT:
    case TOKEN_SCREEN:
    case TOKEN_ATTR: return pair_operand(guest, code);
    default: return function_operand(guest, code);
    }
}

/* ---- Operators ---- */

static State read_postfix(Guest *guest)
{
    return !zx_result_is_numeric(guest) && zx_current(guest) == '(' ? leave(call(guest, ZX_SLICE, AT_POSTFIX))
                                                                    : OPERATOR;
}

static State defer_operator(Guest *guest, int priority, int literal)
{
    zx_charge(guest, COST_OPERATOR);
    if (zx_result_is_numeric(guest))
        return defer(guest, priority, literal | NUMERIC);
    if (literal < OP_AND)
        return leave(zx_raise(guest, REPORT_NONSENSE));
    const int types = literal == OP_AND ? TAKES_NUMBER : literal == OP_ADD ? 0 : GIVES_NUMBER;
    return defer(guest, priority, (literal + OP_STRING_OFFSET) | types);
}

static State start_calling_literal(Guest *guest, int waiting)
{
    push(guest, zx_current(guest));
    push(guest, waiting);
    push(guest, guest->hl_alt);
    guest->hl_alt = ZX_EVALUATOR_LITERALS;
    push(guest, ZX_NEXT_LITERAL);
    return leave(zx_start_calling_literal(guest, waiting & LITERAL_MASK));
}

static State apply(Guest *guest, int waiting)
{
    const bool numeric = zx_result_is_numeric(guest);
    if ((waiting & LITERAL_MASK) == OP_USR && !numeric)
        waiting = OP_USR_STRING | GIVES_NUMBER;
    if (!zx_running(guest))
        zx_require(guest, numeric == ((waiting & TAKES_NUMBER) != 0), REPORT_NONSENSE);
    else if (!zx_operate(guest, waiting & LITERAL_MASK))
        return start_calling_literal(guest, waiting);
    zx_charge(guest, COST_OPERATION);
    zx_set_result_type(guest, waiting & GIVES_NUMBER);
    return OPERATOR;
}

static State read_operator(Guest *guest)
{
    const int code = zx_current(guest), priority = operators[code].priority;
    if (priority > high_byte(stacked(guest, 0)))
        return defer_operator(guest, priority, operators[code].literal);
    const int waiting = pop(guest);
    if (high_byte(waiting) != PRIORITY_NONE)
        return apply(guest, waiting);
    guest->a = low_byte(code);
    guest->hl = peek_word(guest, ZX_CH_ADD);
    return leave(finish(guest, 0));
}

/* ---- Routines ---- */

static Step go_on(Guest *guest, State state)
{
    for (int i = 0; i < STEPS_IN_A_ROUTINE && state != LEFT && !zx_raised(guest); i++)
        state = state == OPERAND ? read_operand(guest) : state == POSTFIX ? read_postfix(guest) : read_operator(guest);
    return state == LEFT ? zx_settled(guest) : zx_jump(guest, AT_OPERAND + (int)state);
}

static Step at_operand(Guest *guest)
{
    return go_on(guest, OPERAND);
}

static Step at_postfix(Guest *guest)
{
    return go_on(guest, POSTFIX);
}

static Step at_operator(Guest *guest)
{
    return go_on(guest, OPERATOR);
}

static Step evaluate(Guest *guest)
{
    zx_need_room(guest, 0);
    zx_charge(guest, COST_EXPRESSION);
    push(guest, make_word(PRIORITY_NONE, 0));
    return at_operand(guest);
}

static Step bracket_closed(Guest *guest)
{
    zx_expect(guest, ')');
    zx_charge(guest, COST_BRACKETS);
    return at_postfix(guest);
}

static Step element_found(Guest *guest)
{
    if (zx_running(guest) && zx_result_is_numeric(guest))
        zx_push(guest, zx_load_number(guest, guest->hl + 1));
    return at_postfix(guest);
}

static Step pair_read(Guest *guest)
{
    const int token = pop(guest);
    if (zx_expect(guest, ')') && zx_running(guest))
        (token == TOKEN_POINT ? zx_point_function : token == TOKEN_ATTR ? zx_attr_function : zx_screen_function)(guest);
    zx_charge(guest, COST_PAIR_FUNCTION);
    return go_on(guest, have(guest, token != TOKEN_SCREEN));
}

static Step literal_done(Guest *guest)
{
    zx_set_result_type(guest, pop(guest) & GIVES_NUMBER);
    drop(guest, 1);
    charge(guest, COST_OPERATION);
    return at_operator(guest);
}

static Step expect_number(Guest *guest)
{
    push(guest, NUMBER_EVALUATED);
    return evaluate(guest);
}

static Step number_evaluated(Guest *guest)
{
    zx_require(guest, zx_result_is_numeric(guest), REPORT_NONSENSE);
    return zx_finish(guest, 0);
}

static Step expect_string(Guest *guest)
{
    push(guest, STRING_EVALUATED);
    return evaluate(guest);
}

static Step string_evaluated(Guest *guest)
{
    zx_require(guest, !zx_result_is_numeric(guest), REPORT_NONSENSE);
    return zx_finish(guest, 0);
}

static Step expect_two_numbers(Guest *guest)
{
    push(guest, FIRST_OF_TWO);
    return expect_number(guest);
}

static Step first_of_two(Guest *guest)
{
    return zx_expect(guest, ',') ? expect_number(guest) : zx_settled(guest);
}

static Step advance_to_two_numbers(Guest *guest)
{
    zx_advance(guest);
    return expect_two_numbers(guest);
}

static Step advance_to_number(Guest *guest)
{
    zx_advance(guest);
    return expect_number(guest);
}

static Step default_to_zero(Guest *guest)
{
    if (zx_running(guest))
        zx_push_integer(guest, 0);
    return zx_finish(guest, 0);
}

static Step optional_number(Guest *guest)
{
    return zx_ends_statement(zx_current(guest)) ? default_to_zero(guest) : expect_number(guest);
}

static const SystemCall calls[] = {
    ZX_CALL("EXPECT TWO NUMBERS", ZX_EXPECT_TWO_NUMBERS, expect_two_numbers, NULL, "A:char next character", ZX_ALL,
            "Evaluates two numeric expressions at CH_ADD, with a comma between them, or raises report C."),
    ZX_CALL("EXPECT NUMBER", ZX_EXPECT_NUMBER, expect_number, NULL, "A:char next character", ZX_ALL,
            "Evaluates a numeric expression at CH_ADD, or raises report C."),
    ZX_CALL("EXPECT STRING", ZX_EXPECT_STRING, expect_string, NULL, "A:char next character", ZX_ALL,
            "Evaluates a string expression at CH_ADD, or raises report C."),
    ZX_CALL("EVALUATE", ZX_EVALUATE, evaluate, NULL, "A:char next character", ZX_ALL,
            "Evaluates the expression at CH_ADD to the calculator stack, and sets bit 6 of FLAGS if it is a number. "
            "While bit 7 of FLAGS is clear, it only checks the syntax and hides the numbers' values in the text."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("ADVANCE TO TWO NUMBERS", 0x1C79, advance_to_two_numbers),
    ZX_ENTRY("ADVANCE TO NUMBER", 0x1C81, advance_to_number),
    ZX_ENTRY("DEFAULT TO ZERO", 0x1CE6, default_to_zero),
    RESUME_POINT(ZX_OPTIONAL_NUMBER, optional_number),
    RESUME_POINT(FIRST_OF_TWO, first_of_two),
    RESUME_POINT(NUMBER_EVALUATED, number_evaluated),
    RESUME_POINT(STRING_EVALUATED, string_evaluated),
    RESUME_POINT(LITERAL_DONE, literal_done),
    RESUME_POINT(AT_OPERAND, at_operand),
    RESUME_POINT(AT_POSTFIX, at_postfix),
    RESUME_POINT(AT_OPERATOR, at_operator),
    RESUME_POINT(BRACKET_CLOSED, bracket_closed),
    RESUME_POINT(ELEMENT_FOUND, element_found),
    RESUME_POINT(PAIR_READ, pair_read),
};

const Manager zx_evaluator_manager = {"basic", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
