/* Roots, powers, logarithms and angles. They are worked out in doubles and rounded once. The series are summed here,
 * from operations that IEEE 754 defines exactly, because one host's libm differs from another's in the last bit. */
#include "os/common/real.h"

#include <math.h>

enum {
    MANTISSA_BITS = 32,
    DOUBLE_BITS = 53,
    LARGEST_MULTIPLIED_POWER = 39, /* small whole powers are products, so that exact results stay exact */
};

static const double pi = 3.14159265358979323846;
static const double log_of_2 = 0.69314718055994530942;
static const double log_of_10 = 2.30258509299404568402;
static const double root_of_half = 0.70710678118654752440;

static double to_double(Real x)
{
    const double size = x.exponent ? ldexp(x.mantissa, x.exponent - REAL_BIAS - MANTISSA_BITS) : 0;
    return x.negative ? -size : size;
}

/* The value must be finite. */
static RealStatus from_double(Real *x, double value)
{
    int power = 0;
    const double fraction = frexp(fabs(value), &power);
    return real_from_scaled(x, (uint64_t)ldexp(fraction, DOUBLE_BITS), power - DOUBLE_BITS, value < 0);
}

/* The product is a statement of its own, so that no compiler fuses it with the sum. */
static double polynomial(double x, const double *coefficients, size_t count)
{
    double sum = 0;
    while (count > 0) {
        const double product = sum * x;
        sum = product + coefficients[--count];
    }
    return sum;
}

/* x + x * square / 3 + x * square^2 / 5 ..., for x below a fifth: atanh, or atan if the square is negated. */
static double odd_series(double x, double square)
{
    static const double terms[] = {1, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17};
    return x * polynomial(square, terms, COUNT_OF(terms));
}

static double logarithm(double x)
{
    int power = 0;
    double fraction = frexp(x, &power);
    if (fraction < root_of_half) {
        fraction *= 2;
        power--;
    }
    const double ratio = (fraction - 1) / (fraction + 1);
    const double of_fraction = 2 * odd_series(ratio, ratio * ratio);
    const double of_power = power * log_of_2;
    return of_fraction + of_power;
}

static double exponential(double x)
{
    static const double terms[] = {1,         1,          1.0 / 2,     1.0 / 6,      1.0 / 24,      1.0 / 120,
                                   1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800};
    const double beyond_any_real = 200;
    const double doublings = fmax(fmin(x, beyond_any_real), -beyond_any_real) / log_of_2;
    const double whole = floor(doublings + 0.5);
    return ldexp(polynomial((doublings - whole) * log_of_2, terms, COUNT_OF(terms)), (int)whole);
}

static double sine_of_half_turns(double half_turns)
{
    static const double terms[] = {1,
                                   -1.0 / 6,
                                   1.0 / 120,
                                   -1.0 / 5040,
                                   1.0 / 362880,
                                   -1.0 / 39916800,
                                   1.0 / 6227020800,
                                   -1.0 / 1307674368000,
                                   1.0 / 355687428096000};
    const double whole = floor(half_turns + 0.5);
    const double angle = (half_turns - whole) * pi;
    const double sine = angle * polynomial(angle * angle, terms, COUNT_OF(terms));
    return ((int64_t)whole & 1) ? -sine : sine;
}

static double tangent_of_half_angle(double tangent)
{
    const double square = tangent * tangent;
    return tangent / (1 + sqrt(1 + square));
}

static double arctangent(double x)
{
    const double eighth = tangent_of_half_angle(tangent_of_half_angle(tangent_of_half_angle(x)));
    return 8 * odd_series(eighth, -eighth * eighth);
}

Real real_pi(void)
{
    Real x;
    from_double(&x, pi);
    return x;
}

RealStatus real_square_root(Real *x)
{
    return real_sign(*x) < 0 ? REAL_BAD_ARGUMENT : from_double(x, sqrt(to_double(*x)));
}

RealStatus real_log(Real *x)
{
    return real_sign(*x) <= 0 ? REAL_BAD_ARGUMENT : from_double(x, logarithm(to_double(*x)));
}

RealStatus real_log10(Real *x)
{
    return real_sign(*x) <= 0 ? REAL_BAD_ARGUMENT : from_double(x, logarithm(to_double(*x)) / log_of_10);
}

RealStatus real_exp(Real *x)
{
    return from_double(x, exponential(to_double(*x)));
}

/* By repeated squaring. */
static RealStatus positive_whole_power(Real *x, int power)
{
    Real square = *x;
    RealStatus status = REAL_OK;
    for (*x = real_from_int(1); power > 0 && status == REAL_OK; power /= 2) {
        if (power % 2)
            status = real_multiply(x, square);
        if (power > 1 && status == REAL_OK)
            status = real_multiply(&square, square);
    }
    return status;
}

static RealStatus whole_power(Real *x, int power)
{
    const bool negative = x->negative && power % 2 != 0;
    const bool overflowed = positive_whole_power(x, power < 0 ? -power : power) != REAL_OK;
    if (power >= 0 && !overflowed)
        return REAL_OK;
    if (power < 0 && overflowed) {
        *x = real_from_int(0);
        return REAL_OK;
    }
    if (overflowed || x->exponent == 0) {
        *x = real_largest(negative);
        return REAL_OVERFLOW;
    }
    const Real divisor = *x;
    *x = real_from_int(1);
    return real_divide(x, divisor);
}

RealStatus real_power(Real *x, Real y)
{
    const double power = to_double(y);
    const bool whole = power == floor(power);
    if (x->exponent == 0 && power < 0) {
        *x = real_largest(false);
        return REAL_DIVISION_BY_ZERO;
    }
    if (whole && fabs(power) <= LARGEST_MULTIPLIED_POWER)
        return whole_power(x, (int)power);
    if (x->exponent == 0)
        return REAL_OK;
    if (x->negative && !whole)
        return REAL_BAD_ARGUMENT;
    const double size = exponential(logarithm(fabs(to_double(*x))) * power);
    return from_double(x, x->negative && fmod(power, 2) != 0 ? -size : size);
}

/* An angle is measured against the real nearest to pi, so that SIN(PI) and COS(PI/2) are zero, as programs expect.
 * False if it is so large that nothing is known of its fraction. */
static bool to_half_turns(Real angle, bool degrees, double *half_turns)
{
    *half_turns = to_double(angle) / (degrees ? 180 : to_double(real_pi()));
    return fabs(*half_turns) < ldexp(1, MANTISSA_BITS - 1);
}

RealStatus real_sine(Real *x, bool degrees)
{
    double half_turns = 0;
    return to_half_turns(*x, degrees, &half_turns) ? from_double(x, sine_of_half_turns(half_turns)) : REAL_BAD_ARGUMENT;
}

RealStatus real_cosine(Real *x, bool degrees)
{
    double half_turns = 0;
    if (!to_half_turns(*x, degrees, &half_turns))
        return REAL_BAD_ARGUMENT;
    return from_double(x, sine_of_half_turns(half_turns + 0.5));
}

RealStatus real_tangent(Real *x, bool degrees)
{
    Real cosine = *x;
    if (real_cosine(&cosine, degrees) != REAL_OK)
        return REAL_BAD_ARGUMENT;
    real_sine(x, degrees);
    return real_divide(x, cosine);
}

RealStatus real_arctangent(Real *x, bool degrees)
{
    const double angle = arctangent(to_double(*x));
    return from_double(x, degrees ? angle * 180 / pi : angle);
}
