/* Numbers as text, to eight significant digits. A number that is very large, or below 1, is first scaled by a power of
 * ten in five-byte arithmetic, whose rounding can show in the last digit just as it does on the original. */
#include "os/zx/calculator/number.h"

#include <math.h>
#include <stdlib.h>

enum { DIGITS = 8, MOST_LEADING_ZEROS = 4 };

static const double log10_of_2 = 0.30102999566398120;

/* 0.digits * 10^point, where `digits` has `count` digits. */
typedef struct Decimal {
    uint32_t digits;
    int count;
    int point;
} Decimal;

static int binary_exponent(ZxNumber x)
{
    return zx_floating(x).bytes[0] - ZX_EXPONENT_BIAS;
}

static int digit_count(uint32_t value)
{
    int count = 0;
    for (; value; value /= 10)
        count++;
    return count;
}

static Decimal rounded(Decimal decimal, bool up)
{
    decimal.digits += up;
    if (digit_count(decimal.digits) > decimal.count)
        decimal = (Decimal){1, 1, decimal.point + 1};
    for (; decimal.count > 1 && decimal.digits % 10 == 0; decimal.count--)
        decimal.digits /= 10;
    return decimal;
}

/* Goes on into a fraction, which is held to 32 binary places. */
static Decimal with_fraction(Decimal decimal, ZxNumber fraction)
{
    uint64_t rest = (uint64_t)floor(ldexp(zx_to_double(fraction), 32) + 0.5) & UINT32_MAX;
    while (decimal.count < DIGITS && (rest || decimal.digits)) {
        rest *= 10;
        decimal.digits = 10 * decimal.digits + (uint32_t)(rest >> 32);
        rest &= UINT32_MAX;
        if (decimal.digits)
            decimal.count++;
        else
            decimal.point--;
    }
    return rounded(decimal, rest >> 31);
}

static Decimal to_decimal(ZxNumber x)
{
    int scale = 0;
    if (zx_is_zero(zx_truncate(x))) {
        scale = -abs((int)floor((binary_exponent(x) + 2) * log10_of_2));
        x = zx_times_power_of_ten(x, -scale);
    }
    while (binary_exponent(x) > ZX_PRINTED_BITS) {
        const int step = (int)floor(binary_exponent(x) * log10_of_2) - (DIGITS - 1);
        x = zx_times_power_of_ten(zx_truncate(x), -step);
        scale += step;
    }
    const ZxNumber whole = zx_truncate(x);
    const uint32_t digits = (uint32_t)zx_to_double(whole);
    const int count = digit_count(digits);
    if (count > DIGITS)
        return rounded((Decimal){digits / 10, DIGITS, count + scale}, digits % 10 >= 5);
    return with_fraction((Decimal){digits, count, count + scale}, zx_subtract(x, whole));
}

static int write_fixed(Decimal decimal, uint8_t *text)
{
    uint32_t unit = 1;
    int length = 0;
    for (int i = 1; i < decimal.count; i++)
        unit *= 10;
    if (decimal.point == 0)
        text[length++] = '0';
    for (int place = min_int(decimal.point, 0); place < max_int(decimal.count, decimal.point); place++) {
        if (place == decimal.point)
            text[length++] = '.';
        const bool significant = place >= 0 && place < decimal.count;
        text[length++] = (uint8_t)('0' + (significant ? decimal.digits / unit % 10 : 0));
        if (significant && unit > 1)
            unit /= 10;
    }
    return length;
}

int zx_format_number(ZxNumber x, uint8_t text[ZX_LONGEST_NUMBER])
{
    int length = 0;
    if (zx_is_negative(x))
        text[length++] = '-';
    const Decimal decimal = zx_is_zero(x) ? (Decimal){0, 1, 1} : to_decimal(zx_absolute(zx_floating(x)));
    if (decimal.point <= DIGITS && decimal.point >= -MOST_LEADING_ZEROS)
        return length + write_fixed(decimal, text + length);
    const int exponent = abs(decimal.point - 1);
    length += write_fixed((Decimal){decimal.digits, decimal.count, 1}, text + length);
    text[length++] = 'E';
    text[length++] = decimal.point > 0 ? '+' : '-';
    if (exponent >= 10)
        text[length++] = low_byte('0' + exponent / 10);
    text[length++] = low_byte('0' + exponent % 10);
    return length;
}
