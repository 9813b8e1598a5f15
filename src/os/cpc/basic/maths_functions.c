/* Functions of numbers, random numbers and TIME. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/streams.h"

enum { COST_SCALING = 2450, COST_NOTHING_TO_DO = 450 };

enum { MOST_DECIMALS = 39 };

/* CINT, CREAL and UNT, whose patterns do the work. */
Point basic_converted(Basic *basic)
{
    return give(basic, argument(basic, 0));
}

Point basic_abs(Basic *basic)
{
    Value value = argument(basic, 0);
    if (value.type == TYPE_INTEGER)
        return give(basic, whole_value(value.integer * sign_of(value)));
    value.real.negative = false;
    return give(basic, value);
}

Point basic_sgn(Basic *basic)
{
    return give(basic, integer_value(sign_of(argument(basic, 0))));
}

static Real whole_part(Real real, RealRounding rounding)
{
    uint32_t size;
    return real_to_magnitude(real, rounding, &size) ? real_from_magnitude(size, real.negative) : real;
}

/* A whole real becomes an integer if it fits. */
static Point give_whole(Basic *basic, Real real)
{
    uint32_t size;
    if (!real_to_magnitude(real, REAL_NEAREST, &size) || size > INT16_MAX)
        return give(basic, real_value(real));
    return give(basic, integer_value(real.negative ? -(int)size : (int)size));
}

/* INT and FIX. */
Point basic_int(Basic *basic)
{
    const Value value = argument(basic, 0);
    if (value.type == TYPE_INTEGER) {
        spend(basic, -COST_NOTHING_TO_DO);
        return give(basic, value);
    }
    return give_whole(basic,
                      whole_part(value.real, basic->keyword == FUNCTION_INT ? REAL_DOWNWARDS : REAL_TOWARDS_ZERO));
}

Point basic_round(Basic *basic)
{
    const int decimals = in_range(basic, optional_argument(basic, 1, 0), -MOST_DECIMALS, MOST_DECIMALS);
    const Value value = argument(basic, 0);
    Real real = real_of(value);
    uint32_t size;
    if (value.type == TYPE_INTEGER && decimals >= 0)
        return give(basic, value);
    if (decimals == 0)
        return give_whole(basic, whole_part(real, REAL_NEAREST));
    spend(basic, COST_SCALING);
    if (real_scale_10(&real, decimals) != REAL_OK || !real_to_magnitude(real, REAL_NEAREST, &size))
        return give(basic, value);
    real = real_from_magnitude(size, real.negative);
    real_scale_10(&real, -decimals);
    return give(basic, real_value(real));
}

/* MAX and MIN. */
Point basic_extreme(Basic *basic)
{
    Value best = argument(basic, 0);
    for (int i = 1;
         i < basic->argument_count && require_number(basic, best) && require_number(basic, argument(basic, i)); i++) {
        const int order = basic_compare_numbers(basic, argument(basic, i), best);
        if (basic->keyword == FUNCTION_MAX ? order > 0 : order < 0)
            best = argument(basic, i);
    }
    return give(basic, best);
}

Point basic_pi(Basic *basic)
{
    return give(basic, real_value(real_pi()));
}

Point basic_set_angles(Basic *basic)
{
    ask(basic, MOVING_VECTOR(basic->guest, MATHS_ANGLE_MODE), .a = basic->keyword == TOKEN_DEG ? UINT8_MAX : 0);
    return AT_STATEMENT_END;
}

static RealStatus apply_function(int function, Real *x, bool degrees)
{
    switch (function) {
    case FUNCTION_SIN: return real_sine(x, degrees);
    case FUNCTION_COS: return real_cosine(x, degrees);
    case FUNCTION_TAN: return real_tangent(x, degrees);
    case FUNCTION_ATN: return real_arctangent(x, degrees);
    case FUNCTION_SQR: return real_square_root(x);
    case FUNCTION_EXP: return real_exp(x);
    case FUNCTION_LOG: return real_log(x);
    default: return real_log10(x);
    }
}

Point basic_real_function(Basic *basic)
{
    Real real = real_of(argument(basic, 0));
    const RealStatus status = apply_function(basic->keyword, &real, byte_at(basic, basic->at->degrees));
    return basic_give_real(basic, real, status);
}

/* ---- The firmware keeps the random numbers. They pass through the scratch area. ---- */

static void seed(Basic *basic, Real real)
{
    set_real(basic, basic->at->scratch, real);
    ask(basic, MOVING_VECTOR(basic->guest, MATHS_RND_SEED), .hl = basic->at->scratch);
}

Point basic_rnd(Basic *basic)
{
    if (look(basic) == '(')
        return basic_take_arguments(basic, FORM_RND);
    ask(basic, MOVING_VECTOR(basic->guest, MATHS_RND), .hl = basic->at->scratch);
    return AT_RANDOM_NUMBER;
}

Point basic_rnd_of(Basic *basic)
{
    const Real real = real_of(argument(basic, 0));
    if (real_sign(real) < 0)
        seed(basic, real);
    ask(basic, real_sign(real) ? MOVING_VECTOR(basic->guest, MATHS_RND) : MOVING_VECTOR(basic->guest, MATHS_RND_LAST),
        .hl = basic->at->scratch);
    return AT_RANDOM_NUMBER;
}

Point basic_random_number(Basic *basic)
{
    return give(basic, value_at(basic, basic->at->scratch, TYPE_REAL));
}

Point basic_randomize(Basic *basic)
{
    if (!has_argument(basic, 0))
        return AT_ASK_FOR_SEED;
    seed(basic, real_of(argument(basic, 0)));
    return AT_STATEMENT_END;
}

Point basic_ask_for_seed(Basic *basic)
{
    basic_say(basic, "Random number seed ? ");
    set_byte(basic, basic->at->input_buffer, 0);
    basic_edit_buffer(basic);
    return AT_SEED_TYPED;
}

Point basic_seed_typed(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C))
        return basic_editing_escaped(basic);
    int item = basic->at->input_buffer;
    Value value;
    basic_arm_break(basic);
    new_line(basic);
    if (basic_read_item(basic, &item, TYPE_REAL, &value) || byte_at(basic, item))
        return AT_ASK_FOR_SEED;
    seed(basic, real_of(value));
    return AT_STATEMENT_END;
}

Point basic_time(Basic *basic)
{
    ask(basic, KL_TIME_PLEASE);
    return AT_TIME_READ;
}

Point basic_time_read(Basic *basic)
{
    return give(basic, real_value(real_from_magnitude((uint32_t)basic->guest->de << 16 | basic->guest->hl, false)));
}
