/* The literals that work on the calculator stack alone. */
#include "os/zx/calculator/operations.h"

#include "os/zx/core/memory.h"

enum { UDG_SIZE = 8 };

static ZxNumber sign_of(ZxNumber x)
{
    return zx_small(zx_is_positive(x) - zx_is_negative(x));
}

static ZxNumber is_zero(ZxNumber x)
{
    return zx_small(zx_is_zero(x));
}

static ZxNumber is_negative(ZxNumber x)
{
    return zx_small(zx_is_negative(x));
}

static ZxNumber is_positive(ZxNumber x)
{
    return zx_small(zx_is_positive(x));
}

static const struct {
    ZxNumber (*apply)(ZxNumber x);
    int cost;
} functions[OP_FLOATING + 1] = {
    [OP_NEGATE] = {zx_negate, 3 * COST_SMALL},
    [OP_SIN] = {zx_sine, COST_SINE},
    [OP_COS] = {zx_cosine, COST_SINE},
    [OP_TAN] = {zx_tangent, 2 * COST_SINE + COST_DIVIDE},
    [OP_ASN] = {zx_arcsine, COST_POWER + COST_ARCTANGENT},
    [OP_ACS] = {zx_arccosine, COST_POWER + COST_ARCTANGENT},
    [OP_ATN] = {zx_arctangent, COST_ARCTANGENT},
    [OP_LN] = {zx_logarithm, COST_LOGARITHM},
    [OP_EXP] = {zx_exponential, COST_EXPONENTIAL},
    [OP_INT] = {zx_floor, COST_INT},
    [OP_SQR] = {zx_square_root, COST_POWER},
    [OP_SGN] = {sign_of, 4 * COST_SMALL},
    [OP_ABS] = {zx_absolute, 3 * COST_SMALL},
    [OP_NOT] = {is_zero, 3 * COST_SMALL},
    [OP_NEGATIVE] = {is_negative, 2 * COST_SMALL},
    [OP_POSITIVE] = {is_positive, 3 * COST_SMALL},
    [OP_REDUCE_ANGLE] = {zx_reduce_angle, 5 * COST_MULTIPLY},
    [OP_TRUNCATE] = {zx_truncate, 6 * COST_SMALL},
    [OP_FLOATING] = {zx_floating, 6 * COST_SMALL},
};

/* `order` is the sign of the first operand less the second. */
static bool holds(int comparison, int order)
{
    switch (comparison) {
    case OP_AT_MOST: return order <= 0;
    case OP_AT_LEAST: return order >= 0;
    case OP_UNEQUAL: return order != 0;
    case OP_GREATER: return order > 0;
    case OP_LESS: return order < 0;
    default: return order == 0;
    }
}

/* It goes by subtraction, whose rounding depends on the order of the operands: .5=1/2 is true, and 1/2=.5 false. */
static ZxNumber compare_numbers(int comparison, ZxNumber x, ZxNumber y)
{
    const bool swapped = comparison == OP_AT_LEAST || comparison == OP_LESS;
    const ZxNumber difference = swapped ? zx_subtract(y, x) : zx_subtract(x, y);
    const int order = zx_small_value(sign_of(difference));
    return difference.fault ? difference : zx_small(holds(comparison, swapped ? -order : order));
}

static ZxNumber combine(Guest *guest, int literal, ZxNumber x, ZxNumber y)
{
    switch (literal) {
    case OP_ADD: charge(guest, zx_cost_of_adding(x, y)); return zx_add(x, y);
    case OP_SUBTRACT: charge(guest, zx_cost_of_adding(x, y) + COST_LOGIC); return zx_subtract(x, y);
    case OP_MULTIPLY:
        charge(guest, zx_is_small(x) && zx_is_small(y) ? COST_MULTIPLY_SMALL : COST_MULTIPLY);
        return zx_multiply(x, y);
    case OP_DIVIDE: charge(guest, COST_DIVIDE); return zx_divide(x, y);
    case OP_POWER: charge(guest, zx_is_zero(x) ? COST_DIVIDE : COST_POWER); return zx_power(x, y);
    case OP_OR: charge(guest, COST_LOGIC); return zx_is_zero(y) ? x : zx_small(1);
    case OP_AND: charge(guest, COST_LOGIC); return zx_is_zero(y) ? zx_small(0) : x;
    default: charge(guest, zx_cost_of_adding(x, y) + COST_COMPARE); return compare_numbers(literal, x, y);
    }
}

static void compare_strings(Guest *guest, int comparison)
{
    const ZxString y = zx_pop_string(guest), x = zx_pop_string(guest);
    const int common = min_int(x.length, y.length);
    int same = 0;
    while (same < common && peek(guest, x.start + same) == peek(guest, y.start + same))
        same++;
    const int order = same < common ? peek(guest, x.start + same) - peek(guest, y.start + same) : x.length - y.length;
    zx_push_integer(guest, holds(comparison, order));
    charge(guest, COST_COMPARE_STRINGS + 2 * COST_SMALL * same);
}

static void join_strings(Guest *guest)
{
    const ZxString y = zx_pop_string(guest), x = zx_pop_string(guest);
    const int start = zx_take_workspace(guest, x.length + y.length);
    if (zx_raised(guest))
        return;
    move_memory(guest, start, x.start, x.length);
    move_memory(guest, start + x.length, y.start, y.length);
    zx_push_string(guest, (ZxString){start, x.length + y.length, false});
    charge(guest, COST_PUSH + 2 * COST_POP + COST_MOVED_BYTE * (x.length + y.length));
}

static void string_if_true(Guest *guest)
{
    const bool wanted = !zx_is_zero(zx_pop(guest));
    ZxString string = zx_pop_string(guest);
    string.length = wanted ? string.length : 0;
    zx_push_string(guest, string);
}

static int graphic_address(Guest *guest, ZxString name)
{
    const int code = peek(guest, name.start),
              index = zx_is_letter(code) ? (code | ZX_LOWER_CASE) - 'a' : code - ZX_FIRST_UDG;
    zx_require(guest, name.length == 1 && index >= 0 && index < ZX_UDG_COUNT, REPORT_INVALID_ARGUMENT);
    return to_word(peek_word(guest, ZX_UDG) + UDG_SIZE * index);
}

static int first_code(const Guest *guest, ZxString string)
{
    return string.length ? peek(guest, string.start) : 0;
}

static int read_port(Guest *guest, int port)
{
    return zx_raised(guest) ? 0 : port_in(guest, port);
}

static void give(Guest *guest, int value)
{
    zx_push_integer(guest, value);
    charge(guest, COST_PUSH_INTEGER);
}

static void number_to_string(Guest *guest)
{
    uint8_t text[ZX_LONGEST_NUMBER];
    const int length = zx_pop_as_text(guest, text);
    zx_push_text(guest, text, length);
    charge(guest, 2 * COST_OPEN_STREAM + (COST_ROOM + COST_CONTROL_CODE) * length);
}

static void exchange(Guest *guest)
{
    const ZxNumber y = zx_pop(guest), x = zx_pop(guest);
    zx_push(guest, y);
    zx_push(guest, x);
}

static void modulus(Guest *guest)
{
    const ZxNumber y = zx_pop(guest), x = zx_pop(guest), quotient = zx_floor(zx_divide(x, y));
    zx_push(guest, zx_subtract(x, zx_multiply(y, quotient)));
    zx_push(guest, quotient);
    charge(guest, COST_DIVIDE + COST_INT + COST_MULTIPLY + COST_ADD);
}

static bool operate_on_others(Guest *guest, int literal)
{
    switch (literal) {
    case OP_EXCHANGE: exchange(guest); break;
    case OP_DELETE: zx_pop(guest); break;
    case OP_DUPLICATE: zx_push(guest, zx_top(guest)); break;
    case OP_MODULUS: modulus(guest); break;
    case OP_STRING_AND: string_if_true(guest); break;
    case OP_JOIN: join_strings(guest); break;
    case OP_USR_STRING: give(guest, graphic_address(guest, zx_pop_string(guest))); break;
    case OP_CODE: give(guest, first_code(guest, zx_pop_string(guest))); break;
    case OP_LEN: give(guest, zx_pop_string(guest).length); break;
    case OP_PEEK: give(guest, peek(guest, zx_pop_word(guest))); break;
    case OP_IN: give(guest, read_port(guest, zx_pop_word(guest))); break;
    case OP_STR: number_to_string(guest); break;
    case OP_CHR: zx_push_text(guest, &(uint8_t){low_byte(zx_pop_byte(guest))}, 1); break;
    default: return false;
    }
    return true;
}

bool zx_operate(Guest *guest, int literal)
{
    if (literal >= OP_SUBTRACT && literal <= OP_ADD) {
        const ZxNumber y = zx_pop(guest), x = zx_pop(guest);
        zx_push(guest, combine(guest, literal, x, y));
    } else if (literal >= OP_STRING_AT_MOST && literal <= OP_STRING_EQUAL) {
        compare_strings(guest, literal - OP_STRING_OFFSET);
    } else if (literal < (int)COUNT_OF(functions) && functions[literal].apply) {
        zx_push(guest, functions[literal].apply(zx_pop(guest)));
        charge(guest, functions[literal].cost);
    } else {
        return operate_on_others(guest, literal);
    }
    return true;
}
