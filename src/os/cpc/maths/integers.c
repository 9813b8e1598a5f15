/* The 464's sixteen-bit arithmetic on HL and DE. Later models keep theirs in BASIC. */
#include "os/cpc/entries.h"
#include "os/cpc/maths/maths.h"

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

static Step integer_digits(Guest *guest)
{
    guest->bc = INTEGER_SIZE;
    guest->e = 0;
    return finish(guest, COST_BRIEF);
}

static Step integer_magnitude(Guest *guest)
{
    guest->bc = make_word(guest->h, INTEGER_SIZE);
    guest->e = 0;
    guest->hl = to_word(abs(signed_word(guest->hl)));
    return finish(guest, COST_BRIEF);
}

static Step integer_from_magnitude(Guest *guest)
{
    return give_integer(guest, (guest->b & SIGN_BIT) ? -guest->hl : guest->hl, COST_BRIEF);
}

static Step integer_add(Guest *guest)
{
    return give_integer(guest, signed_word(guest->hl) + signed_word(guest->de), COST_BRIEF);
}

static Step integer_subtract(Guest *guest)
{
    return give_integer(guest, signed_word(guest->hl) - signed_word(guest->de), COST_BRIEF);
}

static Step integer_reverse_subtract(Guest *guest)
{
    const uint16_t subtrahend = guest->hl;
    guest->hl = guest->de;
    guest->de = subtrahend;
    return integer_subtract(guest);
}

static Step integer_multiply(Guest *guest)
{
    return give_integer(guest, signed_word(guest->hl) * signed_word(guest->de), COST_MULTIPLY);
}

static Step refuse_division(Guest *guest)
{
    set_carry_zero(guest, false, true);
    return finish(guest, COST_BRIEF);
}

static Step integer_divide(Guest *guest)
{
    const int dividend = signed_word(guest->hl), divisor = signed_word(guest->de);
    if (divisor == 0)
        return refuse_division(guest);
    guest->de = to_word(abs(dividend % divisor));
    return give_integer(guest, dividend / divisor, COST_DIVIDE);
}

static Step integer_modulo(Guest *guest)
{
    const int dividend = signed_word(guest->hl), divisor = signed_word(guest->de);
    if (divisor == 0)
        return refuse_division(guest);
    guest->de = to_word(abs(dividend / divisor));
    return give_integer(guest, dividend % divisor, COST_DIVIDE);
}

static Step integer_unsigned_multiply(Guest *guest)
{
    const uint32_t product = (uint32_t)guest->hl * guest->de;
    guest->hl = (uint16_t)product;
    set_flag(guest, FLAG_C, product > UINT16_MAX);
    return finish(guest, COST_MULTIPLY);
}

static Step integer_unsigned_divide(Guest *guest)
{
    const int dividend = guest->hl, divisor = guest->de;
    if (divisor == 0)
        return refuse_division(guest);
    guest->hl = to_word(dividend / divisor);
    guest->de = to_word(dividend % divisor);
    set_flag(guest, FLAG_C, true);
    return finish(guest, COST_DIVIDE);
}

static Step integer_compare(Guest *guest)
{
    return cpc_maths_give_sign(guest, clamp_int(signed_word(guest->hl) - signed_word(guest->de), -1, 1), COST_BRIEF);
}

static Step integer_negate(Guest *guest)
{
    return give_integer(guest, -signed_word(guest->hl), COST_BRIEF);
}

static Step integer_sign(Guest *guest)
{
    return cpc_maths_give_sign(guest, clamp_int(signed_word(guest->hl), -1, 1), COST_BRIEF);
}

#define TWO_INTEGERS "HL:signed x, DE:signed y"

static const SystemCall calls[] = {
    {"MATHS INTEGER MAGNITUDE", ONLY_FIRMWARE_10(MATHS_INTEGER_MAGNITUDE), ONLY_FIRMWARE_10(0x3708), integer_magnitude,
     "HL:signed x", "HL:number magnitude, B:byte sign, C:number bytes, E:signed power", "AF D",
     "Prepares an integer for printing, as MATHS DIGITS does a real."},
    {"MATHS INTEGER DIGITS", ONLY_FIRMWARE_10(MATHS_INTEGER_DIGITS), ONLY_FIRMWARE_10(0x370E), integer_digits,
     "HL:number magnitude", "B:byte sign, C:number bytes, E:signed power", "AF D",
     "Prepares an unsigned integer for printing."},
    {"MATHS INTEGER FROM MAGNITUDE", ONLY_FIRMWARE_10(MATHS_INTEGER_FROM_MAGNITUDE), ONLY_FIRMWARE_10(0x3715),
     integer_from_magnitude, "HL:number magnitude, B:byte sign", "HL:signed result if carry, carry:flag fits",
     "AF BC DE HL", "Gives a magnitude the sign in bit 7 of B."},
    {"MATHS INTEGER ADD", ONLY_FIRMWARE_10(MATHS_INTEGER_ADD), ONLY_FIRMWARE_10(0x3728), integer_add, TWO_INTEGERS,
     "HL:signed sum if carry, carry:flag fits", "AF BC DE HL", "Gives x + y."},
    {"MATHS INTEGER SUBTRACT", ONLY_FIRMWARE_10(MATHS_INTEGER_SUBTRACT), ONLY_FIRMWARE_10(0x3731), integer_subtract,
     TWO_INTEGERS, "HL:signed difference if carry, carry:flag fits", "AF BC DE HL", "Gives x - y."},
    {"MATHS INTEGER REVERSE SUBTRACT", ONLY_FIRMWARE_10(MATHS_INTEGER_REVERSE_SUBTRACT), ONLY_FIRMWARE_10(0x3730),
     integer_reverse_subtract, TWO_INTEGERS, "HL:signed difference if carry, carry:flag fits", "AF BC DE HL",
     "Gives y - x."},
    {"MATHS INTEGER MULTIPLY", ONLY_FIRMWARE_10(MATHS_INTEGER_MULTIPLY), ONLY_FIRMWARE_10(0x3739), integer_multiply,
     TWO_INTEGERS, "HL:signed product if carry, carry:flag fits", "AF BC DE HL", "Gives x times y."},
    {"MATHS INTEGER DIVIDE", ONLY_FIRMWARE_10(MATHS_INTEGER_DIVIDE), ONLY_FIRMWARE_10(0x377A), integer_divide,
     TWO_INTEGERS, "HL:signed quotient if carry, carry:flag valid", "AF BC DE HL",
     "Gives x over y, rounded towards zero."},
    {"MATHS INTEGER MODULO", ONLY_FIRMWARE_10(MATHS_INTEGER_MODULO), ONLY_FIRMWARE_10(0x3781), integer_modulo,
     TWO_INTEGERS, "HL:signed remainder if carry, carry:flag valid", "AF BC DE HL",
     "Gives the remainder of x over y, with the sign of x."},
    {"MATHS INTEGER UNSIGNED MULTIPLY", ONLY_FIRMWARE_10(MATHS_INTEGER_UNSIGNED_MULTIPLY), ONLY_FIRMWARE_10(0x3750),
     integer_unsigned_multiply, "HL:number x, DE:number y", "HL:number product if no carry, carry:flag overflow",
     "AF BC DE HL", "Gives x times y. Unlike the others, it sets carry on failure."},
    {"MATHS INTEGER UNSIGNED DIVIDE", ONLY_FIRMWARE_10(MATHS_INTEGER_UNSIGNED_DIVIDE), ONLY_FIRMWARE_10(0x378C),
     integer_unsigned_divide, "HL:number x, DE:number y",
     "HL:number quotient if carry, DE:number remainder if carry, carry:flag valid", "AF BC DE HL", "Divides x by y."},
    {"MATHS INTEGER COMPARE", ONLY_FIRMWARE_10(MATHS_INTEGER_COMPARE), ONLY_FIRMWARE_10(0x37E9), integer_compare,
     TWO_INTEGERS, "A:signed order, carry:flag less, zero:flag equal", "F", "Gives the sign of x - y: -1, 0 or 1."},
    {"MATHS INTEGER NEGATE", ONLY_FIRMWARE_10(MATHS_INTEGER_NEGATE), ONLY_FIRMWARE_10(0x37D4), integer_negate,
     "HL:signed x", "HL:signed result if carry, carry:flag fits", "AF HL", "Changes the sign of an integer."},
    {"MATHS INTEGER SIGN", ONLY_FIRMWARE_10(MATHS_INTEGER_SIGN), ONLY_FIRMWARE_10(0x37E0), integer_sign, "HL:signed x",
     "A:signed sign, carry:flag negative, zero:flag zero", "F", "Gives the sign of an integer: -1, 0 or 1."},
};

const Manager cpc_integers_manager = {.name = "maths", MANAGER_CALLS(calls)};
