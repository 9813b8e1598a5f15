/* The Spectrum's five-byte numbers, and arithmetic on them with the original's rounding. Needs no machine.
 *
 * A small integer is 0, a sign byte, a word in two's complement and 0. Any other number is an exponent and a mantissa
 * of 32 bits, high byte first, with the sign in place of its top bit. */
#ifndef OS_ZX_CALCULATOR_NUMBER_H
#define OS_ZX_CALCULATOR_NUMBER_H

#include "os/zx/text/codes.h"

#define ZX_PI 3.14159265358979323846

typedef enum ZxFault { ZX_SOUND, ZX_TOO_BIG, ZX_BAD_ARGUMENT } ZxFault;

/* A fault passes from an operand to the result, so a formula needs one test, at its end. */
typedef struct ZxNumber {
    _Alignas(uint64_t) uint8_t bytes[ZX_NUMBER_SIZE]; /* so that the whole moves as one word */
    uint8_t fault;
} ZxNumber;

enum { ZX_EXPONENT_BIAS = 128, ZX_LONGEST_NUMBER = 16 };

/* A number with more whole bits than this is scaled down before it is printed. */
enum { ZX_PRINTED_BITS = 27 };

static inline bool zx_is_small(ZxNumber x)
{
    return x.bytes[0] == 0;
}

static inline bool zx_is_zero(ZxNumber x)
{
    return load_le32(x.bytes) == 0;
}

static inline bool zx_is_negative(ZxNumber x)
{
    return x.bytes[1] >= 0x80;
}

static inline bool zx_is_positive(ZxNumber x)
{
    return !zx_is_zero(x) && !zx_is_negative(x);
}

static inline int zx_small_value(ZxNumber x)
{
    return load_le16(x.bytes + 2) - (zx_is_negative(x) ? 0x10000 : 0);
}

/* From -65535 to 65535. */
static inline ZxNumber zx_small(int value)
{
    return (ZxNumber){{0, value < 0 ? UINT8_MAX : 0, low_byte(value), high_byte(value), 0}, ZX_SOUND};
}

static inline ZxNumber zx_faulty(ZxFault fault)
{
    return (ZxNumber){.fault = (uint8_t)fault};
}

#define ZX_HALF ((ZxNumber){{0x80}, ZX_SOUND})
#define ZX_HALF_PI ((ZxNumber){{0x81, 0x49, 0x0F, 0xDA, 0xA2}, ZX_SOUND})

/* ---- number.c ---- */

double zx_to_double(ZxNumber x);
/* The nearest number in floating form. */
ZxNumber zx_from_double(double value);
ZxNumber zx_floating(ZxNumber x);

ZxNumber zx_negate(ZxNumber x);
ZxNumber zx_absolute(ZxNumber x);
ZxNumber zx_add(ZxNumber x, ZxNumber y);
ZxNumber zx_subtract(ZxNumber x, ZxNumber y);
ZxNumber zx_multiply(ZxNumber x, ZxNumber y);
ZxNumber zx_divide(ZxNumber x, ZxNumber y);
ZxNumber zx_truncate(ZxNumber x);
ZxNumber zx_floor(ZxNumber x);
/* The nearest whole number, which is a small integer if it can be. */
ZxNumber zx_round(ZxNumber x);
ZxNumber zx_times_power_of_ten(ZxNumber x, int power);

/* ---- functions.c ---- */

/* The w from -1 to 1 for which sin x is the sine of w right angles. */
ZxNumber zx_reduce_angle(ZxNumber x);
ZxNumber zx_sine(ZxNumber x);
ZxNumber zx_cosine(ZxNumber x);
ZxNumber zx_tangent(ZxNumber x);
ZxNumber zx_arcsine(ZxNumber x);
ZxNumber zx_arccosine(ZxNumber x);
ZxNumber zx_arctangent(ZxNumber x);
ZxNumber zx_logarithm(ZxNumber x);
ZxNumber zx_exponential(ZxNumber x);
ZxNumber zx_square_root(ZxNumber x);
ZxNumber zx_power(ZxNumber x, ZxNumber y);

/* ---- decimal.c ---- */

/* Writes a number as PRINT shows it, and returns the length. */
int zx_format_number(ZxNumber x, uint8_t text[ZX_LONGEST_NUMBER]);

#endif
