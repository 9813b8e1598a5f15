/* Arithmetic on the reals of five-byte formats: a sign, a 32-bit mantissa and an exponent byte. Every host gives
 * the same bits. Results are rounded to the nearest, halves away from zero. */
#ifndef OS_CPC_MATHS_REAL_H
#define OS_CPC_MATHS_REAL_H

#include "base/numbers.h"

enum { REAL_SIZE = 5, REAL_BIAS = 128, REAL_MAX_EXPONENT = 255 };

/* mantissa / 2^32 * 2^(exponent - REAL_BIAS). An exponent of 0 is zero, whatever the rest holds; otherwise the
 * mantissa's top bit is set. */
typedef struct Real {
    uint32_t mantissa;
    uint8_t exponent;
    bool negative;
} Real;

/* After an overflow or a division by zero the result is the largest real of the right sign. An underflow gives zero and
 * REAL_OK. */
typedef enum RealStatus { REAL_OK, REAL_OVERFLOW, REAL_DIVISION_BY_ZERO, REAL_BAD_ARGUMENT } RealStatus;

typedef enum RealRounding { REAL_NEAREST, REAL_TOWARDS_ZERO, REAL_DOWNWARDS } RealRounding;

/* The CPC's layout: the mantissa, low byte first, with the sign in place of its top bit; then the exponent. */
static inline Real real_load(const uint8_t bytes[REAL_SIZE])
{
    return (Real){load_le32(bytes) | 0x80000000U, bytes[4], bytes[3] >= 0x80};
}

static inline void real_store(uint8_t bytes[REAL_SIZE], Real x)
{
    store_le32(bytes, (x.mantissa & 0x7FFFFFFFU) | (x.negative ? 0x80000000U : 0));
    bytes[4] = x.exponent;
}

/* -1, 0 or 1. */
static inline int real_sign(Real x)
{
    return x.exponent == 0 ? 0 : x.negative ? -1 : 1;
}

static inline Real real_negated(Real x)
{
    x.negative = !x.negative;
    return x;
}

Real real_from_magnitude(uint32_t magnitude, bool negative);
Real real_from_int(int value);
Real real_largest(bool negative);
/* The nearest real to magnitude * 2^power. */
RealStatus real_from_scaled(Real *result, uint64_t magnitude, int power, bool negative);
/* The size of x as a whole number; false if that needs more than 32 bits. */
bool real_to_magnitude(Real x, RealRounding rounding, uint32_t *magnitude);

/* The sign of x - y. */
int real_compare(Real x, Real y);

/* Each leaves its result in *x. */
RealStatus real_add(Real *x, Real y);
RealStatus real_subtract(Real *x, Real y);
RealStatus real_multiply(Real *x, Real y);
RealStatus real_divide(Real *x, Real y);
RealStatus real_scale_2(Real *x, int power);
RealStatus real_scale_10(Real *x, int power);

/* The size of x to nine figures: `digits` * 10^`power`, with `digits` from 100000000 to 999999999, or both 0. */
typedef struct RealDigits {
    uint32_t digits;
    int power;
} RealDigits;

RealDigits real_digits(Real x);

/* In real_functions.c. They give the CPC's results. A bad argument leaves *x as it was; so does the logarithm of a
 * number that is not positive, which is called an overflow. */
/* Whole powers up to this one are products, so that exact results stay exact. */
enum { REAL_LARGEST_MULTIPLIED_POWER = 38 };

Real real_pi(void);
RealStatus real_square_root(Real *x);
RealStatus real_power(Real *x, Real y);
RealStatus real_log(Real *x);
RealStatus real_log10(Real *x);
RealStatus real_exp(Real *x);
RealStatus real_sine(Real *x, bool degrees);
RealStatus real_cosine(Real *x, bool degrees);
RealStatus real_tangent(Real *x, bool degrees);
RealStatus real_arctangent(Real *x, bool degrees);

#endif
