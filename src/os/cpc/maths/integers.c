/* Sixteen-bit arithmetic on HL and DE. */
#include "os/cpc/maths/integers.h"

#include <stdlib.h>

enum { INTEGER_SIZE = 2, SIGN_BIT = 0x80 };

enum {
    COST_BRIEF = MICROSECONDS(15),
    COST_MULTIPLY = MICROSECONDS(190),
    COST_DIVIDE = MICROSECONDS(300),
};

Step cpc_maths_give_sign(Guest *guest, int sign, int cost)
{
    guest->a = low_byte(sign);
    set_carry_zero(guest, sign < 0, sign == 0);
    set_flag(guest, FLAG_S, sign < 0);
    return finish(guest, cost);
}

/* Carry says that the result fits. */
static Step give_integer(Guest *guest, int value, int cost)
{
    guest->hl = to_word(value);
    set_carry_zero(guest, value == signed_word(value), value == 0);
    return finish(guest, cost);
}

Step cpc_integer_digits(Guest *guest)
{
    guest->bc = INTEGER_SIZE;
    guest->e = 0;
    return finish(guest, COST_BRIEF);
}

Step cpc_integer_magnitude(Guest *guest)
{
    guest->bc = make_word(guest->h, INTEGER_SIZE);
    guest->e = 0;
    guest->hl = to_word(abs(signed_word(guest->hl)));
    return finish(guest, COST_BRIEF);
}

Step cpc_integer_from_magnitude(Guest *guest)
{
    return give_integer(guest, (guest->b & SIGN_BIT) ? -guest->hl : guest->hl, COST_BRIEF);
}

Step cpc_integer_add(Guest *guest)
{
    return give_integer(guest, signed_word(guest->hl) + signed_word(guest->de), COST_BRIEF);
}

Step cpc_integer_subtract(Guest *guest)
{
    return give_integer(guest, signed_word(guest->hl) - signed_word(guest->de), COST_BRIEF);
}

Step cpc_integer_reverse_subtract(Guest *guest)
{
    const uint16_t subtrahend = guest->hl;
    guest->hl = guest->de;
    guest->de = subtrahend;
    return cpc_integer_subtract(guest);
}

Step cpc_integer_multiply(Guest *guest)
{
    return give_integer(guest, signed_word(guest->hl) * signed_word(guest->de), COST_MULTIPLY);
}

static Step refuse_division(Guest *guest)
{
    set_carry_zero(guest, false, true);
    return finish(guest, COST_BRIEF);
}

Step cpc_integer_divide(Guest *guest)
{
    const int dividend = signed_word(guest->hl), divisor = signed_word(guest->de);
    if (divisor == 0)
        return refuse_division(guest);
    guest->de = to_word(abs(dividend % divisor));
    return give_integer(guest, dividend / divisor, COST_DIVIDE);
}

Step cpc_integer_modulo(Guest *guest)
{
    const int dividend = signed_word(guest->hl), divisor = signed_word(guest->de);
    if (divisor == 0)
        return refuse_division(guest);
    guest->de = to_word(abs(dividend / divisor));
    return give_integer(guest, dividend % divisor, COST_DIVIDE);
}

Step cpc_integer_unsigned_multiply(Guest *guest)
{
    const uint32_t product = (uint32_t)guest->hl * guest->de;
    guest->hl = (uint16_t)product;
    set_flag(guest, FLAG_C, product > UINT16_MAX);
    return finish(guest, COST_MULTIPLY);
}

Step cpc_integer_unsigned_divide(Guest *guest)
{
    const int dividend = guest->hl, divisor = guest->de;
    if (divisor == 0)
        return refuse_division(guest);
    guest->hl = to_word(dividend / divisor);
    guest->de = to_word(dividend % divisor);
    set_flag(guest, FLAG_C, true);
    return finish(guest, COST_DIVIDE);
}

Step cpc_integer_compare(Guest *guest)
{
    return cpc_maths_give_sign(guest, clamp_int(signed_word(guest->hl) - signed_word(guest->de), -1, 1), COST_BRIEF);
}

Step cpc_integer_negate(Guest *guest)
{
    return give_integer(guest, -signed_word(guest->hl), COST_BRIEF);
}

Step cpc_integer_sign(Guest *guest)
{
    return cpc_maths_give_sign(guest, clamp_int(signed_word(guest->hl), -1, 1), COST_BRIEF);
}
