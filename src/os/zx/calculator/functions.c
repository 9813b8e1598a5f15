/* Trigonometry, logarithms and powers. An angle is first reduced in five-byte arithmetic, as in the original, so that
 * SIN PI is 0 and large angles lose the same digits. Past that, results are the nearest five-byte numbers to the true
 * values, where the original's series can be a few units of the last bit away. */
#include "os/zx/calculator/number.h"

#include <math.h>

ZxNumber zx_reduce_angle(ZxNumber x, bool *folded)
{
    const ZxNumber one = zx_small(1), turns = zx_multiply(zx_floating(x), zx_from_double(0.5 / ZX_PI));
    const ZxNumber part = zx_subtract(turns, zx_floor(zx_add(turns, ZX_HALF)));
    const ZxNumber twice = zx_add(part, part), right_angles = zx_add(twice, twice);
    const ZxNumber excess = zx_subtract(zx_absolute(right_angles), one);
    *folded = zx_is_positive(excess);
    if (!*folded)
        return right_angles;
    const ZxNumber mirrored = zx_subtract(excess, one);
    return zx_is_negative(right_angles) ? mirrored : zx_negate(mirrored);
}

static ZxNumber sine_of_right_angles(ZxNumber w)
{
    return w.fault ? w : zx_from_double(sin(ZX_PI / 2 * zx_to_double(w)));
}

ZxNumber zx_sine(ZxNumber x)
{
    bool folded = false;
    return sine_of_right_angles(zx_reduce_angle(x, &folded));
}

ZxNumber zx_cosine(ZxNumber x)
{
    bool folded = false;
    const ZxNumber complement = zx_subtract(zx_absolute(zx_reduce_angle(x, &folded)), zx_small(1));
    return sine_of_right_angles(folded ? complement : zx_negate(complement));
}

ZxNumber zx_tangent(ZxNumber x)
{
    return zx_divide(zx_sine(x), zx_cosine(x));
}

ZxNumber zx_arcsine(ZxNumber x)
{
    return zx_from_double(asin(zx_to_double(x)));
}

ZxNumber zx_arccosine(ZxNumber x)
{
    return zx_negate(zx_subtract(zx_arcsine(x), ZX_HALF_PI));
}

ZxNumber zx_arctangent(ZxNumber x)
{
    return zx_from_double(atan(zx_to_double(x)));
}

ZxNumber zx_logarithm(ZxNumber x)
{
    return zx_is_positive(x) ? zx_from_double(log(zx_to_double(x))) : zx_faulty(ZX_BAD_ARGUMENT);
}

ZxNumber zx_exponential(ZxNumber x)
{
    return zx_from_double(exp(zx_to_double(x)));
}

ZxNumber zx_square_root(ZxNumber x)
{
    return zx_from_double(sqrt(zx_to_double(x)));
}

ZxNumber zx_power(ZxNumber x, ZxNumber y)
{
    if (zx_is_zero(x))
        return zx_is_negative(y) ? zx_faulty(ZX_TOO_BIG) : zx_small(zx_is_zero(y));
    return zx_is_negative(x) ? zx_faulty(ZX_BAD_ARGUMENT) : zx_from_double(pow(zx_to_double(x), zx_to_double(y)));
}
