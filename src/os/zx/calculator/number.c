/* The four operations and the roundings to whole numbers, exact to the original's last bit. */
#include "os/zx/calculator/number.h"

#include <math.h>
#include <stdlib.h>

enum { MANTISSA_BITS = 32, SMALL_BITS = 16, SIGN = 0x80 };

#define TOP_BIT (UINT64_C(1) << (MANTISSA_BITS - 1))
#define WHOLE (UINT64_C(1) << MANTISSA_BITS)

/* mantissa / 2^32 * 2^(exponent - 128). Zero has a mantissa and an exponent of 0. */
typedef struct Parts {
    uint64_t mantissa;
    int exponent;
    bool negative;
} Parts;

static Parts normalised(Parts parts)
{
    if (parts.mantissa == 0)
        return (Parts){0};
    for (int step = 16; step > 0; step /= 2) {
        if (parts.mantissa < WHOLE >> step) {
            parts.mantissa <<= step;
            parts.exponent -= step;
        }
    }
    return parts;
}

static Parts unpack(ZxNumber x)
{
    const uint8_t *bytes = x.bytes;
    if (zx_is_small(x))
        return normalised(
            (Parts){(uint64_t)abs(zx_small_value(x)), ZX_EXPONENT_BIAS + MANTISSA_BITS, zx_is_negative(x)});
    const uint64_t mantissa = (uint64_t)make_word(bytes[1] | SIGN, bytes[2]) << 16 | make_word(bytes[3], bytes[4]);
    return (Parts){mantissa, bytes[0], zx_is_negative(x)};
}

/* The mantissa may have reached 2^32 by rounding. What is at least half the smallest number becomes that number. */
static ZxNumber pack(Parts parts)
{
    if (parts.mantissa >= WHOLE)
        parts = (Parts){parts.mantissa / 2, parts.exponent + 1, parts.negative};
    if (parts.mantissa == 0 || parts.exponent < 0)
        return zx_small(0);
    if (parts.exponent > UINT8_MAX)
        return zx_faulty(ZX_TOO_BIG);
    if (parts.exponent == 0)
        parts = (Parts){TOP_BIT, 1, parts.negative};
    const int high = (int)(parts.mantissa >> 16), low = (int)(parts.mantissa & UINT16_MAX);
    return (ZxNumber){{low_byte(parts.exponent), low_byte(high_byte(high) ^ (parts.negative ? 0 : SIGN)),
                       low_byte(high), high_byte(low), low_byte(low)},
                      ZX_SOUND};
}

double zx_to_double(ZxNumber x)
{
    const Parts parts = unpack(x);
    const double size = ldexp((double)parts.mantissa, parts.exponent - ZX_EXPONENT_BIAS - MANTISSA_BITS);
    return parts.negative ? -size : size;
}

ZxNumber zx_from_double(double value)
{
    int exponent = 0;
    if (!isfinite(value))
        return zx_faulty(isnan(value) ? ZX_BAD_ARGUMENT : ZX_TOO_BIG);
    const double mantissa = floor(ldexp(frexp(fabs(value), &exponent), MANTISSA_BITS) + 0.5);
    return pack((Parts){(uint64_t)mantissa, exponent + ZX_EXPONENT_BIAS, value < 0});
}

ZxNumber zx_floating(ZxNumber x)
{
    return x.fault ? x : pack(unpack(x));
}

static bool fits_small(int64_t value)
{
    return value >= -UINT16_MAX && value <= UINT16_MAX;
}

ZxNumber zx_negate(ZxNumber x)
{
    if (x.fault)
        return x;
    if (zx_is_small(x))
        return zx_small(-zx_small_value(x));
    x.bytes[1] ^= SIGN;
    return x;
}

ZxNumber zx_absolute(ZxNumber x)
{
    return zx_is_negative(x) ? zx_negate(x) : x;
}

/* value / 2^places, with halves rounded towards plus infinity. */
static int64_t shift_rounded(int64_t value, int places)
{
    if (places > MANTISSA_BITS)
        return 0;
    const int64_t bias = (int64_t)WHOLE * 4, half = (INT64_C(1) << places) / 2;
    return ((value + bias + half) >> places) - (bias >> places);
}

static int64_t aligned(Parts parts, int exponent)
{
    return shift_rounded(parts.negative ? -(int64_t)parts.mantissa : (int64_t)parts.mantissa,
                         exponent - parts.exponent);
}

ZxNumber zx_add(ZxNumber x, ZxNumber y)
{
    if (x.fault || y.fault)
        return x.fault ? x : y;
    if (zx_is_small(x) && zx_is_small(y) && fits_small(zx_small_value(x) + zx_small_value(y)))
        return zx_small(zx_small_value(x) + zx_small_value(y));
    const Parts a = unpack(x), b = unpack(y);
    int exponent = max_int(a.exponent, b.exponent);
    int64_t sum = aligned(a, exponent) + aligned(b, exponent);
    if (llabs(sum) >= (int64_t)WHOLE) {
        sum = shift_rounded(sum, 1);
        exponent++;
    }
    return pack(normalised((Parts){(uint64_t)llabs(sum), exponent, sum < 0}));
}

ZxNumber zx_subtract(ZxNumber x, ZxNumber y)
{
    return zx_add(x, zx_negate(y));
}

ZxNumber zx_multiply(ZxNumber x, ZxNumber y)
{
    if (x.fault || y.fault)
        return x.fault ? x : y;
    if (zx_is_small(x) && zx_is_small(y) && fits_small((int64_t)zx_small_value(x) * zx_small_value(y)))
        return zx_small(zx_small_value(x) * zx_small_value(y));
    const Parts a = unpack(x), b = unpack(y);
    const uint64_t product = a.mantissa * b.mantissa;
    const int short_by = product >> 63 ? 0 : 1;
    const uint64_t halves = product >> (MANTISSA_BITS - 1 - short_by);
    return pack(
        (Parts){(halves + 1) / 2, a.exponent + b.exponent - ZX_EXPONENT_BIAS - short_by, a.negative != b.negative});
}

/* When the quotient of the mantissas is below 1, the original has no bit left to round with. */
ZxNumber zx_divide(ZxNumber x, ZxNumber y)
{
    if (x.fault || y.fault)
        return x.fault ? x : y;
    const Parts a = unpack(x), b = unpack(y);
    if (b.mantissa == 0)
        return zx_faulty(ZX_TOO_BIG);
    const uint64_t quotient = (a.mantissa << MANTISSA_BITS) / b.mantissa;
    const bool rounds = quotient >= WHOLE;
    return pack((Parts){rounds ? (quotient + 1) / 2 : quotient, a.exponent - b.exponent + ZX_EXPONENT_BIAS + rounds,
                        a.negative != b.negative});
}

ZxNumber zx_truncate(ZxNumber x)
{
    const int whole_bits = x.bytes[0] - ZX_EXPONENT_BIAS;
    if (zx_is_small(x) || whole_bits >= MANTISSA_BITS)
        return x;
    if (whole_bits <= 0)
        return zx_small(0);
    Parts parts = unpack(x);
    parts.mantissa >>= MANTISSA_BITS - whole_bits;
    if (whole_bits <= SMALL_BITS)
        return zx_small(parts.negative ? -(int)parts.mantissa : (int)parts.mantissa);
    parts.mantissa <<= MANTISSA_BITS - whole_bits;
    return pack(parts);
}

ZxNumber zx_floor(ZxNumber x)
{
    const ZxNumber whole = zx_truncate(x);
    return zx_is_negative(x) && !zx_is_zero(zx_subtract(x, whole)) ? zx_subtract(whole, zx_small(1)) : whole;
}

ZxNumber zx_round(ZxNumber x)
{
    return zx_is_small(x) ? x : zx_floor(zx_add(x, ZX_HALF));
}

ZxNumber zx_times_power_of_ten(ZxNumber x, int power)
{
    ZxNumber factor = zx_small(10);
    for (int bits = abs(power); bits; bits /= 2) {
        if (bits % 2)
            x = power < 0 ? zx_divide(x, factor) : zx_multiply(x, factor);
        factor = zx_multiply(factor, factor);
    }
    return x;
}
