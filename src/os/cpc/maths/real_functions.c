/* Roots, powers, logarithms and angles, with the CPC's results to the last bit.
 *
 * Each reduces its argument and sums a short approximation in reals, rounding at every step. Programs show those
 * roundings: they print nine figures, and take INT of a root. So the order of the steps is part of the result. The
 * coefficients are least-squares fits to the answers that a CPC gives. */
#include "os/cpc/maths/real.h"

enum {
    MOST_HALF_TURNS = 0xFFFF,
    MOST_DOUBLINGS = 0xFF,
};

/* The largest exponents of arguments that are too small to go through an approximation. */
enum {
    NEGLIGIBLE_POWER = 0x61,
    NEGLIGIBLE_HALF_TURNS = 0x68, /* beyond a whole number of them, so that SIN(PI) is 0 */
    NEGLIGIBLE_RADIANS = 0x70,
    NEGLIGIBLE_DEGREES = 0x76,
};

static const Real half = {0x80000000, 128, false};
static const Real one = {0x80000000, 129, false};
static const Real pi = {0xC90FDAA2, 130, false};
static const Real inverse_of_pi = {0xA2F9836E, 127, false};
static const Real inverse_of_180 = {0xB60B60B6, 121, false};
static const Real radians_per_degree = {0x8EFA3513, 123, false};
static const Real degrees_per_radian = {0xE52EE0D3, 134, false};
static const Real root_of_half = {0xB504F334, 128, false};
static const Real log_of_2 = {0xB17217F8, 128, false};
static const Real log10_of_2 = {0x9A209A85, 127, false};
static const Real log2_of_e = {0xB8AA3B29, 129, false};

/* Coefficients, from the constant term up, of polynomials in the square of the argument. */
static const Real log_terms[] = {
    {0xB8AA3B20, 130, false}, /* 2.885390073 */
    {0xF6389323, 128, false}, /* 0.9618007622 */
    {0x939B080B, 128, false}, /* 0.5765843417 */
    {0xDE574C0A, 127, false}, /* 0.4342597735 */
};
static const Real exp_odd_terms[] = {
    {0xB17217F8, 127, false}, /* 0.3465735903 */
    {0x81DE6008, 121, false}, /* 0.003963276758 */
};
static const Real exp_even_terms[] = {
    {0x80000000, 129, false}, /* 1 */
    {0xD2D5B808, 124, false}, /* 0.05147334945 */
    {0x8FEB32C5, 116, false}, /* 0.0001372516093 */
};
static const Real sine_terms[] = {
    {0xC90FDAA2, 129, false}, /* 1.570796327 */
    {0xA55DE728, 128, true},  /* -0.6459640954 */
    {0xA335DFE1, 125, false}, /* 0.07969260126 */
    {0x99688900, 121, true},  /* -0.004681651015 */
    {0xA807FBA6, 116, false}, /* 0.0001602470242 */
    {0xE61A2033, 110, true},  /* -3.428787795e-06 */
};
static const Real arctangent_terms[] = {
    {0xFFFFFFFE, 128, false}, /* 0.9999999995 */
    {0xAAAAA783, 127, true},  /* -0.3333332393 */
    {0xCCCBC37A, 126, false}, /* 0.1999960464 */
    {0x9237F5D1, 126, true},  /* -0.1427915963 */
    {0xE2656C8E, 125, false}, /* 0.1105450135 */
    {0xB432E9FA, 125, true},  /* -0.08798773569 */
    {0x898BC7D8, 125, false}, /* 0.06716114166 */
    {0xB5B05BA8, 124, true},  /* -0.04435764125 */
    {0xB67911A3, 123, false}, /* 0.02227452702 */
    {0xEBE9AEBD, 121, true},  /* -0.007199487993 */
    {0x8F047444, 119, false}, /* 0.001091136162 */
};

/* For steps that cannot overflow. */
static Real sum(Real x, Real y)
{
    real_add(&x, y);
    return x;
}

static Real difference(Real x, Real y)
{
    return sum(x, real_negated(y));
}

static Real product(Real x, Real y)
{
    real_multiply(&x, y);
    return x;
}

static Real quotient(Real x, Real y)
{
    real_divide(&x, y);
    return x;
}

static Real size_of(Real x)
{
    x.negative = false;
    return x;
}

static Real even_polynomial(Real x, const Real *terms, size_t count)
{
    const Real square = product(x, x);
    Real total = terms[count - 1];
    while (--count > 0)
        total = sum(product(total, square), terms[count - 1]);
    return total;
}

static Real odd_polynomial(Real x, const Real *terms, size_t count)
{
    return product(even_polynomial(x, terms, count), x);
}

/* Takes the nearest whole number out of x. False if that is larger than `limit`. */
static bool take_whole(Real *x, uint32_t limit, int *whole)
{
    uint32_t magnitude = 0;
    if (!real_to_magnitude(*x, REAL_NEAREST, &magnitude) || magnitude > limit)
        return false;
    *whole = x->negative ? -(int)magnitude : (int)magnitude;
    *x = difference(*x, real_from_int(*whole));
    return true;
}

/* ---- Logarithms and powers ---- */

/* A CPC says "Overflow" to LOG(0) and LOG(-1), and goes on with the argument. */
static RealStatus scaled_log2(Real *x, Real scale)
{
    if (real_sign(*x) <= 0)
        return REAL_OVERFLOW;
    const Real near_one = {x->mantissa, x->mantissa < root_of_half.mantissa ? REAL_BIAS + 1 : REAL_BIAS, false};
    const Real ratio = quotient(difference(near_one, one), sum(near_one, one));
    const Real fraction = odd_polynomial(ratio, log_terms, COUNT_OF(log_terms));
    *x = product(sum(fraction, real_from_int(x->exponent - near_one.exponent)), scale);
    return REAL_OK;
}

RealStatus real_log(Real *x)
{
    return scaled_log2(x, log_of_2);
}

RealStatus real_log10(Real *x)
{
    return scaled_log2(x, log10_of_2);
}

/* 2^f is (even + odd) / (even - odd). */
RealStatus real_exp(Real *x)
{
    Real fraction = x->exponent > NEGLIGIBLE_POWER ? product(*x, log2_of_e) : real_from_int(0);
    int doublings = 0;
    if (!take_whole(&fraction, MOST_DOUBLINGS, &doublings)) {
        const bool vanishes = x->negative;
        *x = vanishes ? real_from_int(0) : real_largest(false);
        return vanishes ? REAL_OK : REAL_OVERFLOW;
    }
    const Real odd = odd_polynomial(fraction, exp_odd_terms, COUNT_OF(exp_odd_terms));
    const Real even = even_polynomial(fraction, exp_even_terms, COUNT_OF(exp_even_terms));
    *x = sum(quotient(odd, difference(even, odd)), half);
    return real_scale_2(x, doublings + 1);
}

/* By repeated squaring, from the power's top bit down. */
static RealStatus positive_whole_power(Real *x, int power)
{
    const Real base = *x;
    int bit = 1;
    while (2 * bit <= power)
        bit *= 2;
    RealStatus status = REAL_OK;
    for (bit /= 2; bit > 0 && status == REAL_OK; bit /= 2) {
        status = real_multiply(x, *x);
        if ((power & bit) && status == REAL_OK)
            status = real_multiply(x, base);
    }
    return status;
}

static RealStatus whole_power(Real *x, int power)
{
    const RealStatus status = positive_whole_power(x, power < 0 ? -power : power);
    if (power >= 0)
        return status;
    const Real divisor = *x;
    *x = status == REAL_OK ? one : real_from_int(0);
    return real_divide(x, divisor);
}

static RealStatus power_by_logarithm(Real *x, Real y)
{
    real_log(x);
    *x = product(*x, y);
    return real_exp(x);
}

RealStatus real_power(Real *x, Real y)
{
    if (real_sign(y) == 0 || real_sign(*x) == 0) {
        *x = real_sign(y) == 0 ? one : y.negative ? real_largest(false) : *x;
        return real_sign(y) < 0 ? REAL_DIVISION_BY_ZERO : REAL_OK;
    }
    uint32_t size = 0;
    const bool whole =
        real_to_magnitude(y, REAL_TOWARDS_ZERO, &size) && real_compare(real_from_magnitude(size, y.negative), y) == 0;
    if (x->negative && !whole)
        return REAL_BAD_ARGUMENT;
    const bool negative = x->negative && size % 2 != 0;
    *x = size_of(*x);
    const RealStatus status = whole && size <= REAL_LARGEST_MULTIPLIED_POWER ? whole_power(x, real_sign(y) * (int)size)
                                                                             : power_by_logarithm(x, y);
    x->negative = negative && status == REAL_OK;
    return status;
}

RealStatus real_square_root(Real *x)
{
    return real_power(x, half);
}

/* ---- Angles ---- */

Real real_pi(void)
{
    return pi;
}

static Real to_half_turns(Real angle, bool degrees)
{
    return product(angle, degrees ? inverse_of_180 : inverse_of_pi);
}

static RealStatus sine_of_half_turns(Real *result, Real half_turns)
{
    int whole = 0;
    if (!take_whole(&half_turns, MOST_HALF_TURNS, &whole))
        return REAL_BAD_ARGUMENT;
    const Real quarter_turns =
        half_turns.exponent > NEGLIGIBLE_HALF_TURNS ? sum(half_turns, half_turns) : real_from_int(0);
    const Real sine = odd_polynomial(quarter_turns, sine_terms, COUNT_OF(sine_terms));
    *result = whole % 2 ? real_negated(sine) : sine;
    return REAL_OK;
}

RealStatus real_sine(Real *x, bool degrees)
{
    if (x->exponent > (degrees ? NEGLIGIBLE_DEGREES : NEGLIGIBLE_RADIANS))
        return sine_of_half_turns(x, to_half_turns(*x, degrees));
    return real_multiply(x, degrees ? radians_per_degree : one);
}

RealStatus real_cosine(Real *x, bool degrees)
{
    const Real half_turns = sum(to_half_turns(size_of(*x), degrees), half);
    if (real_compare(half_turns, half) != 0)
        return sine_of_half_turns(x, half_turns);
    *x = one;
    return REAL_OK;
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
    const bool steep = x->exponent > REAL_BIAS;
    Real angle = steep ? quotient(one, size_of(*x)) : size_of(*x);
    if (angle.exponent > NEGLIGIBLE_RADIANS)
        angle = odd_polynomial(angle, arctangent_terms, COUNT_OF(arctangent_terms));
    if (steep)
        angle = difference(product(pi, half), angle);
    angle.negative = x->negative;
    *x = degrees ? product(angle, degrees_per_radian) : angle;
    return REAL_OK;
}
