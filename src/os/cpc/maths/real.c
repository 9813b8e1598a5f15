/* Conversions and the four operations on reals. */
#include "os/cpc/maths/real.h"

enum {
    MANTISSA_BITS = 32,
    WHOLE_EXPONENT = REAL_BIAS + MANTISSA_BITS, /* that of a real whose mantissa is its value */
    GUARD_BITS = 8,                             /* an addition keeps this many bits below the larger mantissa */
    LARGEST_EXACT_POWER = 13,                   /* of ten, in a mantissa */
    LEAST_NINE_DIGITS = 100000000,
    MOST_NINE_DIGITS = 999999999,
};

static const Real zero = {0x80000000U, 0, false};

/* The value must not be 0. */
static int leading_zeros(uint64_t value)
{
#ifdef __GNUC__
    return __builtin_clzll(value);
#else
    int count = 0;
    for (; !(value >> 63); value <<= 1)
        count++;
    return count;
#endif
}

Real real_largest(bool negative)
{
    return (Real){UINT32_MAX, REAL_MAX_EXPONENT, negative};
}

RealStatus real_from_scaled(Real *result, uint64_t magnitude, int power, bool negative)
{
    *result = zero;
    if (magnitude == 0)
        return REAL_OK;
    const int shift = leading_zeros(magnitude);
    uint64_t mantissa = ((magnitude << shift >> (MANTISSA_BITS - 1)) + 1) >> 1;
    int exponent = WHOLE_EXPONENT + MANTISSA_BITS - shift + power;
    if (mantissa > UINT32_MAX) {
        mantissa >>= 1;
        exponent++;
    }
    if (exponent > REAL_MAX_EXPONENT) {
        *result = real_largest(negative);
        return REAL_OVERFLOW;
    }
    if (exponent > 0)
        *result = (Real){(uint32_t)mantissa, low_byte(exponent), negative};
    return REAL_OK;
}

Real real_from_magnitude(uint32_t magnitude, bool negative)
{
    if (magnitude == 0)
        return zero;
    const int shift = leading_zeros(magnitude) - MANTISSA_BITS;
    return (Real){magnitude << shift, low_byte(WHOLE_EXPONENT - shift), negative};
}

Real real_from_int(int value)
{
    return real_from_magnitude(value < 0 ? 0U - (uint32_t)value : (uint32_t)value, value < 0);
}

bool real_to_magnitude(Real x, RealRounding rounding, uint32_t *magnitude)
{
    *magnitude = 0;
    if (x.exponent == 0 || x.exponent > WHOLE_EXPONENT)
        return x.exponent == 0;
    const int shift = WHOLE_EXPONENT - x.exponent;
    const uint64_t fixed = shift > MANTISSA_BITS ? 1 : (uint64_t)x.mantissa << (MANTISSA_BITS - shift);
    const uint32_t fraction = (uint32_t)fixed;
    *magnitude = (uint32_t)(fixed >> MANTISSA_BITS);
    if (rounding == REAL_NEAREST)
        *magnitude += fraction >> (MANTISSA_BITS - 1);
    else if (rounding == REAL_DOWNWARDS && x.negative && fraction != 0)
        ++*magnitude;
    return true;
}

/* A number that orders reals by size. */
static int64_t size_rank(Real x)
{
    return x.exponent ? (int64_t)x.exponent << MANTISSA_BITS | x.mantissa : 0;
}

int real_compare(Real x, Real y)
{
    const int64_t difference = real_sign(x) * size_rank(x) - real_sign(y) * size_rank(y);
    return (difference > 0) - (difference < 0);
}

RealStatus real_add(Real *x, Real y)
{
    const bool x_is_larger = size_rank(*x) >= size_rank(y);
    const Real larger = x_is_larger ? *x : y;
    const Real smaller = x_is_larger ? y : *x;
    const int shift = larger.exponent - smaller.exponent;
    if (smaller.exponent == 0 || shift > MANTISSA_BITS) {
        *x = larger;
        return REAL_OK;
    }
    const uint64_t first = (uint64_t)larger.mantissa << GUARD_BITS;
    const uint64_t second = (uint64_t)smaller.mantissa << GUARD_BITS >> shift;
    const uint64_t sum = larger.negative == smaller.negative ? first + second : first - second;
    return real_from_scaled(x, sum, larger.exponent - WHOLE_EXPONENT - GUARD_BITS, larger.negative);
}

RealStatus real_subtract(Real *x, Real y)
{
    return real_add(x, real_negated(y));
}

RealStatus real_multiply(Real *x, Real y)
{
    const uint64_t product = x->exponent && y.exponent ? (uint64_t)x->mantissa * y.mantissa : 0;
    return real_from_scaled(x, product, x->exponent + y.exponent - 2 * WHOLE_EXPONENT, x->negative != y.negative);
}

RealStatus real_divide(Real *x, Real y)
{
    if (y.exponent == 0) {
        *x = real_largest(x->negative);
        return REAL_DIVISION_BY_ZERO;
    }
    const uint64_t dividend = x->exponent ? (uint64_t)x->mantissa << MANTISSA_BITS : 0;
    const uint64_t quotient = dividend / y.mantissa * 2 + (dividend % y.mantissa * 2 >= y.mantissa);
    return real_from_scaled(x, quotient, x->exponent - y.exponent - MANTISSA_BITS - 1, x->negative != y.negative);
}

RealStatus real_scale_2(Real *x, int power)
{
    const int limited = clamp_int(power, -REAL_MAX_EXPONENT, REAL_MAX_EXPONENT);
    return real_from_scaled(x, x->exponent ? x->mantissa : 0, x->exponent - WHOLE_EXPONENT + limited, x->negative);
}

static Real power_of_ten(int power)
{
    uint64_t value = 1;
    for (int i = 0; i < power; i++)
        value *= 10;
    Real result;
    real_from_scaled(&result, value, 0, false);
    return result;
}

RealStatus real_scale_10(Real *x, int power)
{
    RealStatus status = REAL_OK;
    while (power != 0 && status == REAL_OK && x->exponent != 0) {
        const int step = clamp_int(power, -LARGEST_EXACT_POWER, LARGEST_EXACT_POWER);
        status = step > 0 ? real_multiply(x, power_of_ten(step)) : real_divide(x, power_of_ten(-step));
        power -= step;
    }
    return status;
}

/* 77/256 is close to the logarithm of 2. The bias keeps the division away from negative numbers. */
static int estimate_decimal_exponent(Real x)
{
    return ((x.exponent - REAL_BIAS) * 77 + 256 * REAL_BIAS) / 256 - REAL_BIAS;
}

RealDigits real_digits(Real x)
{
    if (x.exponent == 0)
        return (RealDigits){0, 0};
    RealDigits result = {0, estimate_decimal_exponent(x) - 9};
    real_scale_10(&x, -result.power);
    for (;;) {
        const bool fits = real_to_magnitude(x, REAL_NEAREST, &result.digits);
        if (fits && result.digits >= LEAST_NINE_DIGITS && result.digits <= MOST_NINE_DIGITS)
            return result;
        const int step = fits && result.digits < LEAST_NINE_DIGITS ? -1 : 1;
        real_scale_10(&x, -step);
        result.power += step;
    }
}
