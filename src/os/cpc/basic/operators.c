/* Arithmetic, comparison and joining, and the conversions between types. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

enum {
    COST_INTEGER_OPERATOR = 350,
    COST_INTEGER_MULTIPLY = 110,
    COST_INTEGER_DIVIDE = 300,
    COST_REAL_COMPARE = 490,
    COST_REAL_ADD = 650,
    COST_REAL_MULTIPLY = 1750,
    COST_REAL_DIVIDE = 2030,
    COST_POWER = 27700,
    COST_WHOLE_POWER = 1000,
    COST_TO_REAL = 220,
    COST_TO_INTEGER = 400,
    COST_STRING_OPERATOR = 370,
};

/* ---- Conversions ---- */

static Real to_real(Basic *basic, Value number)
{
    if (number.type != TYPE_REAL)
        spend(basic, COST_TO_REAL);
    return real_of(number);
}

int basic_to_whole(Basic *basic, Value value, int highest)
{
    if (!require_number(basic, value))
        return 0;
    if (value.type != TYPE_REAL)
        return value.integer;
    spend(basic, COST_TO_INTEGER);
    uint32_t size = 0;
    if (real_to_magnitude(value.real, REAL_NEAREST, &size) &&
        size <= (uint32_t)(value.real.negative ? -INT16_MIN : highest))
        return value.real.negative ? -(int)size : (int)size;
    fail(basic, ERROR_OVERFLOW);
    return 0;
}

Value basic_convert(Basic *basic, Value value, ValueType type)
{
    if (value.type == type)
        return value;
    if (type == TYPE_STRING || value.type == TYPE_STRING) {
        fail(basic, ERROR_TYPE_MISMATCH);
        return string_value(0, 0, HOME_NONE);
    }
    return type == TYPE_REAL ? real_value(to_real(basic, value)) : integer_value(to_integer(basic, value));
}

Point basic_give_real(Basic *basic, Real real, RealStatus status)
{
    basic->value = real_value(real);
    if (status == REAL_OK)
        return AT_OPERATOR;
    if (status == REAL_BAD_ARGUMENT)
        return fail(basic, ERROR_IMPROPER_ARGUMENT);
    const int error = status == REAL_OVERFLOW ? ERROR_OVERFLOW : ERROR_DIVISION_BY_ZERO;
    if (word_at(basic, basic->at->error_routine) && !in_direct_mode(basic))
        return fail(basic, error);
    select_stream(basic, 0);
    basic_say(basic, "%s\r\n", basic_error_message(error, basic->is_11));
    select_stream(basic, selected_stream(basic));
    return AT_OPERATOR;
}

/* ---- Comparison ---- */

static bool is_comparison(int token)
{
    return token <= TOKEN_NOT_GREATER;
}

/* Counted from TOKEN_GREATER as 1, a comparison's bits stand for greater, equal and less. */
static Value truth(int token, int order)
{
    const int outcome = order > 0 ? 1 : order == 0 ? 2 : 4;
    return integer_value((token - TOKEN_GREATER + 1) & outcome ? -1 : 0);
}

int basic_compare_numbers(Basic *basic, Value x, Value y)
{
    if (x.type == TYPE_INTEGER && y.type == TYPE_INTEGER) {
        spend(basic, COST_INTEGER_OPERATOR);
        return x.integer - y.integer;
    }
    spend(basic, COST_REAL_COMPARE);
    return real_compare(to_real(basic, x), to_real(basic, y));
}

/* ---- Strings ---- */

static int compare_strings(const Basic *basic, String x, String y)
{
    for (int i = 0; i < min_int(x.length, y.length); i++) {
        const int order = byte_at(basic, x.address + i) - byte_at(basic, y.address + i);
        if (order)
            return order;
    }
    return x.length - y.length;
}

static void apply_to_strings(Basic *basic, int token, Value left, Value right)
{
    spend(basic, COST_STRING_OPERATOR);
    const int length = left.string.length + right.string.length;
    if (is_comparison(token)) {
        basic_release(basic, right);
        basic_release(basic, left);
        basic->value = truth(token, compare_strings(basic, left.string, right.string));
    } else if (length > LONGEST_STRING) {
        fail(basic, ERROR_STRING_TOO_LONG);
    } else {
        uint8_t text[LONGEST_STRING + 1];
        basic_read_string(basic, left.string, text);
        basic_read_string(basic, right.string, text + left.string.length);
        basic->value = basic_make_string(basic, text, length);
    }
}

/* ---- Numbers ---- */

static int apply_to_integers(Basic *basic, int token, int x, int y)
{
    spend(basic, COST_INTEGER_OPERATOR);
    switch (token) {
    case TOKEN_PLUS: return x + y;
    case TOKEN_MINUS: return x - y;
    case TOKEN_TIMES: spend(basic, COST_INTEGER_MULTIPLY); return x * y;
    case TOKEN_AND: return x & y;
    case TOKEN_OR: return x | y;
    case TOKEN_XOR: return x ^ y;
    default: break;
    }
    spend(basic, COST_INTEGER_DIVIDE);
    if (y == 0) {
        fail(basic, ERROR_DIVISION_BY_ZERO);
        return 0;
    }
    return token == TOKEN_MOD ? x % y : x / y;
}

/* A small whole power takes a multiplication or two for each of its bits. */
static int power_cost(Real power)
{
    uint32_t size;
    if (!real_to_magnitude(power, REAL_TOWARDS_ZERO, &size) || size > UINT8_MAX ||
        real_compare(real_from_magnitude(size, power.negative), power))
        return COST_POWER;
    int cost = COST_WHOLE_POWER + (power.negative ? COST_REAL_DIVIDE : 0);
    for (; size > 1; size /= 2)
        cost += COST_REAL_MULTIPLY * (int)(1 + size % 2);
    return cost;
}

static RealStatus apply_to_reals(Basic *basic, int token, Real *x, Real y)
{
    switch (token) {
    case TOKEN_PLUS: spend(basic, COST_REAL_ADD); return real_add(x, y);
    case TOKEN_MINUS: spend(basic, COST_REAL_ADD); return real_subtract(x, y);
    case TOKEN_TIMES: spend(basic, COST_REAL_MULTIPLY); return real_multiply(x, y);
    case TOKEN_DIVIDE: spend(basic, COST_REAL_DIVIDE); return real_divide(x, y);
    default: spend(basic, power_cost(y)); return real_power(x, y);
    }
}

void basic_apply_operator(Basic *basic, int token, Value left)
{
    const Value right = basic->value;
    if (left.type == TYPE_STRING && right.type == TYPE_STRING) {
        apply_to_strings(basic, token, left, right);
    } else if (left.type == TYPE_STRING || right.type == TYPE_STRING) {
        fail(basic, ERROR_TYPE_MISMATCH);
    } else if (is_comparison(token)) {
        basic->value = truth(token, basic_compare_numbers(basic, left, right));
    } else if (token >= TOKEN_QUOTIENT || (token <= TOKEN_TIMES && left.type != TYPE_REAL && right.type != TYPE_REAL)) {
        const int x = to_integer(basic, left);
        basic->value = whole_value(apply_to_integers(basic, token, x, to_integer(basic, right)));
    } else {
        Real x = to_real(basic, left);
        const RealStatus status = apply_to_reals(basic, token, &x, to_real(basic, right));
        basic_give_real(basic, x, status);
    }
}
