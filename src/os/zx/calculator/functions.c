/* Trigonometry, logarithms and powers. Results are the nearest five-byte numbers to the true values, where the
 * original's can be a few units of the last bit away. An angle is first rounded to a five-byte number of turns, so that
 * SIN PI is 0 and large angles lose the digits that they lose there. */
#include "os/zx/calculator/number.h"

#include <math.h>

/* The angle in right angles, from -2 to 2. */
static double right_angles(ZxNumber x)
{
    const double turns = zx_to_double(zx_multiply(zx_floating(x), zx_from_double(0.5 / ZX_PI)));
    return 4 * (turns - floor(turns + 0.5));
}

ZxNumber zx_reduce_angle(ZxNumber x)
{
    const double angle = right_angles(x);
    return zx_from_double(fabs(angle) <= 1 ? angle : copysign(2, angle) - angle);
}

ZxNumber zx_sine(ZxNumber x)
{
    return x.fault ? x : zx_from_double(sin(ZX_PI / 2 * zx_to_double(zx_reduce_angle(x))));
}

ZxNumber zx_cosine(ZxNumber x)
{
    return x.fault ? x : zx_from_double(sin(ZX_PI / 2 * (1 - fabs(right_angles(x)))));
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
    return zx_from_double(acos(zx_to_double(x)));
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
