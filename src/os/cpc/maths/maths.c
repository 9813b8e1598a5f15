/* The maths pack's reals. HL points to a real that is replaced by the result, and DE to a
 * second operand. */
#include "os/cpc/maths/maths.h"

#include "os/cpc/entries.h"
#include "os/cpc/maths/real.h"

enum { SIGN_BIT = 0x80, SIGN_BYTE = 3, BINARY_SIZE = 4, LOWER_ROM_END = 0x4000, LOWEST_BYTE_BITS = 8 };

/* RND's state begins as these two words, which are also its multiplier and increment. */
enum { RANDOM_HIGH = 0x8965, RANDOM_LOW = 0x6C07, RANDOM_HIGH_MULTIPLIER = 0xF56C };

enum {
    COST_BRIEF = MICROSECONDS(20),
    COST_MOVE = MICROSECONDS(55),
    COST_COMPARE = MICROSECONDS(48),
    COST_FROM_WHOLE = MICROSECONDS(110),
    COST_TO_WHOLE = MICROSECONDS(250),
    COST_ADD = MICROSECONDS(256),
    COST_MULTIPLY_START = MICROSECONDS(110),
    COST_MULTIPLY_BYTE = MICROSECONDS(295),
    COST_DIVIDE = MICROSECONDS(1370),
    COST_WHOLE_POWER = MICROSECONDS(680),
    COST_DIGITS = MICROSECONDS(2700),
    COST_RANDOM = MICROSECONDS(1010),
    COST_SERIES = MICROSECONDS(11850),
    COST_ARCTANGENT = MICROSECONDS(21350),
    COST_POWER = MICROSECONDS(24200),
};

typedef struct MathsWorkspace {
    uint16_t random_state; /* 32 bits */
    uint16_t degrees;
} MathsWorkspace;

static const MathsWorkspace workspaces[CPC_MODELS] = {{0xB8E4, 0xB8F7}, {0xB100, 0xB113}, {0xB100, 0xB113}};

/* An operand may be a constant in an upper ROM. One under the lower ROM is taken from RAM. */
static void read_operand(const Guest *guest, int address, uint8_t bytes[REAL_SIZE])
{
    for (int i = 0; i < REAL_SIZE; i++)
        bytes[i] = to_word(address + i) < LOWER_ROM_END ? peek_ram(guest, address + i) : peek(guest, address + i);
}

static Real peek_real(const Guest *guest, int address)
{
    uint8_t bytes[REAL_SIZE];
    read_operand(guest, address, bytes);
    return real_load(bytes);
}

static uint32_t peek_binary(const Guest *guest, int address)
{
    uint8_t bytes[REAL_SIZE];
    read_operand(guest, address, bytes);
    return load_le32(bytes);
}

static void poke_binary(Guest *guest, int address, uint32_t value)
{
    poke_word(guest, address, (int)(value & 0xFFFF));
    poke_word(guest, address + 2, (int)(value >> 16));
}

/* BASIC tells the failures apart by the flags: zero for a division by zero, else sign for an overflow. */
static Step give_real(Guest *guest, Real x, RealStatus status, int cost)
{
    uint8_t bytes[REAL_SIZE];
    real_store(bytes, x);
    poke_block(guest, guest->hl, bytes, REAL_SIZE);
    set_carry_zero(guest, status == REAL_OK, status == REAL_DIVISION_BY_ZERO);
    set_flag(guest, FLAG_S, status == REAL_OVERFLOW);
    set_flag(guest, FLAG_PV, status == REAL_OVERFLOW || status == REAL_DIVISION_BY_ZERO);
    return finish(guest, status == REAL_BAD_ARGUMENT ? COST_COMPARE : cost);
}

/* ---- Moves and conversions ---- */

static Step maths_move(Guest *guest)
{
    const Real x = peek_real(guest, guest->de);
    if (!cpc_has_firmware_11(guest))
        guest->a = x.exponent;
    return give_real(guest, x, REAL_OK, COST_MOVE);
}

static Step maths_pi(Guest *guest)
{
    return give_real(guest, real_pi(), REAL_OK, COST_MOVE);
}

static Step maths_from_integer(Guest *guest)
{
    const Real x = real_from_magnitude(guest->hl, guest->a & SIGN_BIT);
    guest->hl = guest->de;
    return give_real(guest, x, REAL_OK, COST_FROM_WHOLE);
}

static Step maths_from_binary(Guest *guest)
{
    return give_real(guest, real_from_magnitude(peek_binary(guest, guest->hl), guest->a & SIGN_BIT), REAL_OK,
                     COST_FROM_WHOLE);
}

static Step maths_from_binary_256(Guest *guest)
{
    const uint64_t magnitude = (uint64_t)peek_binary(guest, guest->hl) << LOWEST_BYTE_BITS | guest->c;
    Real x;
    const RealStatus status = real_from_scaled(&x, magnitude, 0, guest->a & SIGN_BIT);
    return give_real(guest, x, status, COST_FROM_WHOLE);
}

static uint8_t sign_byte(Real x)
{
    return real_sign(x) < 0 ? SIGN_BIT : 0;
}

static Step maths_to_integer(Guest *guest)
{
    const Real x = peek_real(guest, guest->hl);
    uint32_t magnitude = 0;
    const bool fits = real_to_magnitude(x, REAL_NEAREST, &magnitude) && magnitude <= UINT16_MAX;
    guest->a = x.exponent ? peek_ram(guest, guest->hl + SIGN_BYTE) : 0;
    if (fits)
        guest->hl = (uint16_t)magnitude;
    set_flag(guest, FLAG_C, fits);
    set_flag(guest, FLAG_S, real_sign(x) < 0);
    return finish(guest, COST_TO_WHOLE);
}

static uint8_t significant_bytes(uint32_t value)
{
    uint8_t count = 1;
    while (value >>= 8)
        count++;
    return count;
}

static Step to_binary(Guest *guest, RealRounding rounding)
{
    const Real x = peek_real(guest, guest->hl);
    uint32_t magnitude = 0;
    const bool fits = real_to_magnitude(x, rounding, &magnitude);
    guest->bc = make_word(sign_byte(x), significant_bytes(magnitude));
    if (fits)
        poke_binary(guest, guest->hl, magnitude);
    set_flag(guest, FLAG_C, fits);
    return finish(guest, COST_TO_WHOLE);
}

static Step maths_to_binary(Guest *guest)
{
    return to_binary(guest, REAL_NEAREST);
}

static Step maths_fix(Guest *guest)
{
    return to_binary(guest, REAL_TOWARDS_ZERO);
}

static Step maths_int(Guest *guest)
{
    return to_binary(guest, REAL_DOWNWARDS);
}

static Step maths_digits(Guest *guest)
{
    const Real x = peek_real(guest, guest->hl);
    const RealDigits digits = real_digits(x);
    guest->bc = make_word(real_sign(x), significant_bytes(digits.digits));
    guest->e = low_byte(digits.power);
    poke_binary(guest, guest->hl, digits.digits);
    if (digits.digits != 0)
        guest->hl = to_word(guest->hl + BINARY_SIZE - 1);
    return finish(guest, COST_DIGITS);
}

/* ---- Arithmetic ---- */

static Step operate(Guest *guest, RealStatus (*operation)(Real *, Real), int cost)
{
    Real x = peek_real(guest, guest->hl);
    const Real y = peek_real(guest, guest->de);
    const bool trivial = x.exponent == 0 || y.exponent == 0;
    const RealStatus status = operation(&x, y);
    return give_real(guest, x, status, trivial ? COST_MOVE : cost);
}

/* The original passes over the zero bytes of the multiplier, which makes round numbers quick. */
static int multiply_cost(Real multiplier)
{
    int cost = COST_MULTIPLY_START;
    for (uint32_t bytes = multiplier.mantissa; bytes != 0; bytes >>= 8)
        cost += (bytes & 0xFF) ? COST_MULTIPLY_BYTE : 0;
    return cost;
}

/* A small whole power costs a squaring for each of its bits but the top one, and a product for each other bit set. */
static int power_cost(Real x, Real power)
{
    uint32_t bits = 0;
    if (!real_to_magnitude(power, REAL_NEAREST, &bits) || bits > REAL_LARGEST_MULTIPLIED_POWER ||
        real_compare(real_from_magnitude(bits, power.negative), power) != 0)
        return COST_POWER;
    int cost = COST_WHOLE_POWER + (power.negative ? COST_DIVIDE : 0);
    for (; bits > 1; bits /= 2)
        cost += (bits % 2 ? 2 : 1) * multiply_cost(x);
    return cost;
}

static RealStatus reverse_subtract(Real *x, Real y)
{
    *x = real_negated(*x);
    return real_add(x, y);
}

static Step maths_add(Guest *guest)
{
    return operate(guest, real_add, COST_ADD);
}

static Step maths_subtract(Guest *guest)
{
    return operate(guest, real_subtract, COST_ADD);
}

static Step maths_reverse_subtract(Guest *guest)
{
    return operate(guest, reverse_subtract, COST_ADD);
}

static Step maths_multiply(Guest *guest)
{
    return operate(guest, real_multiply, multiply_cost(peek_real(guest, guest->de)));
}

static Step maths_divide(Guest *guest)
{
    return operate(guest, real_divide, COST_DIVIDE);
}

static Step maths_power(Guest *guest)
{
    return operate(guest, real_power, power_cost(peek_real(guest, guest->hl), peek_real(guest, guest->de)));
}

static Step scale(Guest *guest, RealStatus (*operation)(Real *, int), int cost)
{
    Real x = peek_real(guest, guest->hl);
    const RealStatus status = operation(&x, signed_byte(guest->a));
    return give_real(guest, x, status, cost);
}

static Step maths_scale_2(Guest *guest)
{
    return scale(guest, real_scale_2, COST_BRIEF);
}

static Step maths_scale_10(Guest *guest)
{
    return scale(guest, real_scale_10, (guest->a & SIGN_BIT) ? COST_DIVIDE : COST_DIVIDE / 2);
}

static Step maths_compare(Guest *guest)
{
    return cpc_maths_give_sign(guest, real_compare(peek_real(guest, guest->hl), peek_real(guest, guest->de)),
                               COST_COMPARE);
}

static Step maths_negate(Guest *guest)
{
    poke(guest, guest->hl + SIGN_BYTE, peek_ram(guest, guest->hl + SIGN_BYTE) ^ SIGN_BIT);
    return finish(guest, COST_BRIEF);
}

static Step maths_sign(Guest *guest)
{
    return cpc_maths_give_sign(guest, real_sign(peek_real(guest, guest->hl)), COST_BRIEF);
}

/* ---- Functions ---- */

static Step apply(Guest *guest, RealStatus (*function)(Real *), int cost)
{
    Real x = peek_real(guest, guest->hl);
    const RealStatus status = function(&x);
    return give_real(guest, x, status, cost);
}

static Step apply_with_angle(Guest *guest, RealStatus (*function)(Real *, bool), int cost)
{
    Real x = peek_real(guest, guest->hl);
    const RealStatus status = function(&x, peek_ram(guest, workspaces[guest->model].degrees) != 0);
    return give_real(guest, x, status, cost);
}

static Step maths_angle_mode(Guest *guest)
{
    poke(guest, workspaces[guest->model].degrees, guest->a);
    return finish(guest, COST_BRIEF);
}

static Step maths_sqr(Guest *guest)
{
    return apply(guest, real_square_root, COST_POWER);
}

static Step maths_log(Guest *guest)
{
    return apply(guest, real_log, COST_SERIES);
}

static Step maths_log10(Guest *guest)
{
    return apply(guest, real_log10, COST_SERIES);
}

static Step maths_exp(Guest *guest)
{
    return apply(guest, real_exp, COST_SERIES);
}

static Step maths_sin(Guest *guest)
{
    return apply_with_angle(guest, real_sine, COST_SERIES);
}

static Step maths_cos(Guest *guest)
{
    return apply_with_angle(guest, real_cosine, COST_SERIES);
}

static Step maths_tan(Guest *guest)
{
    return apply_with_angle(guest, real_tangent, 2 * COST_SERIES + COST_DIVIDE);
}

static Step maths_atn(Guest *guest)
{
    return apply_with_angle(guest, real_arctangent, COST_ARCTANGENT);
}

/* ---- Random numbers ---- */

static Step seed(Guest *guest, uint32_t bits)
{
    poke_binary(guest, workspaces[guest->model].random_state, ((uint32_t)RANDOM_HIGH << 16 | RANDOM_LOW) ^ bits);
    return finish(guest, COST_MOVE);
}

static Step maths_rnd_reset(Guest *guest)
{
    return seed(guest, 0);
}

static Step maths_rnd_seed(Guest *guest)
{
    return seed(guest, peek_real(guest, guest->hl).exponent ? peek_binary(guest, guest->hl) : 0);
}

static Step give_random(Guest *guest, int cost)
{
    Real x;
    const RealStatus status =
        real_from_scaled(&x, peek_binary(guest, workspaces[guest->model].random_state), -32, false);
    return give_real(guest, x, status, cost);
}

static Step maths_rnd_last(Guest *guest)
{
    return give_random(guest, COST_FROM_WHOLE);
}

static Step maths_rnd(Guest *guest)
{
    const int address = workspaces[guest->model].random_state;
    const uint32_t state = peek_binary(guest, address);
    const uint32_t from_low = ((state & 0xFFFF) + 1) * RANDOM_HIGH;
    const uint32_t from_high = (state >> 16) * RANDOM_HIGH_MULTIPLIER + RANDOM_LOW;
    poke_binary(guest, address, from_low + (from_high << 16));
    guest->c = 0; /* as the original leaves it: MATHS FROM BINARY 256 may be called next without setting it */
    return give_random(guest, COST_RANDOM);
}

#define TWO_REALS "HL:real x, DE:real y"
#define MAGNITUDE "B:byte sign if carry, C:number bytes if carry, carry:flag fits"
#define ALL_BUT_HL "AF BC DE IX IY"

static const SystemCall calls[] = {
    {"MATHS MOVE", MOVING_VECTORS(MATHS_MOVE), BY_FIRMWARE(0x2E18, 0x2F91), maths_move, "HL:address to, DE:real from",
     "HL:real copy", "AF", "Copies a real."},
    {"MATHS FROM INTEGER", MOVING_VECTORS(MATHS_FROM_INTEGER), BY_FIRMWARE(0x2E29, 0x2F9F), maths_from_integer,
     "HL:number magnitude, A:byte sign, DE:address to", "HL:real result", "AF DE",
     "Makes a real from a 16-bit magnitude, negative if bit 7 of A is set."},
    {"MATHS FROM BINARY", MOVING_VECTORS(MATHS_FROM_BINARY), BY_FIRMWARE(0x2E55, 0x2FC8), maths_from_binary,
     "HL:address magnitude, A:byte sign", "HL:real result", "AF IX",
     "Replaces a 32-bit magnitude by a real, negative if bit 7 of A is set."},
    {"MATHS TO INTEGER", MOVING_VECTORS(MATHS_TO_INTEGER), BY_FIRMWARE(0x2E66, 0x2FD9), maths_to_integer, "HL:real x",
     "HL:number magnitude if carry, sign:flag negative if carry, carry:flag fits", "AF HL IX",
     "Rounds a real to a 16-bit magnitude. Halves go away from zero."},
    {"MATHS TO BINARY", MOVING_VECTORS(MATHS_TO_BINARY), BY_FIRMWARE(0x2E8E, 0x3001), maths_to_binary, "HL:real x",
     MAGNITUDE, "AF BC IX", "Replaces a real by its 32-bit magnitude, rounded to the nearest. Bit 7 of B is its sign."},
    {"MATHS FIX", MOVING_VECTORS(MATHS_FIX), BY_FIRMWARE(0x2EA1, 0x3014), maths_fix, "HL:real x", MAGNITUDE, "AF BC IX",
     "Replaces a real by its 32-bit magnitude, rounded towards zero. Bit 7 of B is its sign."},
    {"MATHS INT", MOVING_VECTORS(MATHS_INT), BY_FIRMWARE(0x2EAC, 0x3055), maths_int, "HL:real x", MAGNITUDE, "AF BC IX",
     "Replaces a real by its 32-bit magnitude, the real being rounded down. Bit 7 of B is its sign."},
    {"MATHS DIGITS", MOVING_VECTORS(MATHS_DIGITS), BY_FIRMWARE(0x2EB6, 0x305F), maths_digits, "HL:real x",
     "B:byte sign, C:number bytes, E:signed power, HL:address top byte", "AF D IX IY",
     "Replaces a real by a 32-bit number of nine figures, to be multiplied by ten to the power E."},
    {"MATHS SCALE 10", MOVING_VECTORS(MATHS_SCALE_10), BY_FIRMWARE(0x2F1D, 0x30C6), maths_scale_10,
     "HL:real x, A:signed power", "HL:real result, carry:flag fits", ALL_BUT_HL,
     "Multiplies a real by a power of ten."},
    {"MATHS ADD", MOVING_VECTORS(MATHS_ADD), BY_FIRMWARE(0x333F, 0x34A2), maths_add, TWO_REALS,
     "HL:real sum if carry, carry:flag fits", "AF BC DE HL IX IY", "Replaces x by x + y."},
    {"MATHS SUBTRACT", ONLY_FIRMWARE_10(MATHS_SUBTRACT), ONLY_FIRMWARE_10(0x3337), maths_subtract, TWO_REALS,
     "HL:real difference, carry:flag fits", ALL_BUT_HL, "Replaces x by x - y."},
    {"MATHS REVERSE SUBTRACT", MOVING_VECTORS(MATHS_REVERSE_SUBTRACT), BY_FIRMWARE(0x333B, 0x349E),
     maths_reverse_subtract, TWO_REALS, "HL:real difference, carry:flag fits", ALL_BUT_HL, "Replaces x by y - x."},
    {"MATHS MULTIPLY", MOVING_VECTORS(MATHS_MULTIPLY), BY_FIRMWARE(0x3415, 0x3577), maths_multiply, TWO_REALS,
     "HL:real product, carry:flag fits", ALL_BUT_HL,
     "Replaces x by x times y. An overflow gives the largest real of the right sign."},
    {"MATHS DIVIDE", MOVING_VECTORS(MATHS_DIVIDE), BY_FIRMWARE(0x349E, 0x3604), maths_divide, TWO_REALS,
     "HL:real quotient, carry:flag fits, zero:flag division by zero if no carry", ALL_BUT_HL,
     "Replaces x by x over y. A failure gives the largest real of the right sign."},
    {"MATHS SCALE 2", ONLY_FIRMWARE_10(MATHS_SCALE_2), ONLY_FIRMWARE_10(0x3578), maths_scale_2,
     "HL:real x, A:signed power", "HL:real result, carry:flag fits", ALL_BUT_HL,
     "Multiplies a real by a power of two."},
    {"MATHS COMPARE", MOVING_VECTORS(MATHS_COMPARE), BY_FIRMWARE(0x359A, 0x36DF), maths_compare, TWO_REALS,
     "A:signed order, carry:flag less, zero:flag equal", "F IX IY", "Gives the sign of x - y: -1, 0 or 1."},
    {"MATHS NEGATE", MOVING_VECTORS(MATHS_NEGATE), BY_FIRMWARE(0x35F8, 0x3731), maths_negate, "HL:real x",
     "HL:real result", "AF IX", "Changes the sign of a real."},
    {"MATHS SIGN", MOVING_VECTORS(MATHS_SIGN), BY_FIRMWARE(0x35E8, 0x3727), maths_sign, "HL:real x",
     "A:signed sign, carry:flag negative, zero:flag zero", "F IX", "Gives the sign of a real: -1, 0 or 1."},
    {"MATHS ANGLE MODE", MOVING_VECTORS(MATHS_ANGLE_MODE), BY_FIRMWARE(0x31AE, 0x3345), maths_angle_mode,
     "A:number degrees", NULL, NULL, "Angles are in radians if A is 0, else in degrees."},
    {"MATHS PI", MOVING_VECTORS(MATHS_PI), BY_FIRMWARE(0x31A3, 0x2F73), maths_pi, "HL:address to", "HL:real pi",
     "AF DE", "Gives pi."},
    {"MATHS SQR", MOVING_VECTORS(MATHS_SQR), BY_FIRMWARE(0x310A, 0x32AC), maths_sqr, "HL:real x",
     "HL:real root, carry:flag valid", ALL_BUT_HL, "Replaces a real by its square root. Fails if it is negative."},
    {"MATHS POWER", MOVING_VECTORS(MATHS_POWER), BY_FIRMWARE(0x310D, 0x32AF), maths_power, TWO_REALS,
     "HL:real power, carry:flag valid", ALL_BUT_HL,
     "Replaces x by x to the power y. Fails on overflow, and for a negative x unless y is whole."},
    {"MATHS LOG", MOVING_VECTORS(MATHS_LOG), BY_FIRMWARE(0x3014, 0x31B6), maths_log, "HL:real x",
     "HL:real logarithm, carry:flag valid", ALL_BUT_HL,
     "Replaces a real by its natural logarithm. Fails as an overflow unless it is positive."},
    {"MATHS LOG10", MOVING_VECTORS(MATHS_LOG10), BY_FIRMWARE(0x300F, 0x31B1), maths_log10, "HL:real x",
     "HL:real logarithm, carry:flag valid", ALL_BUT_HL,
     "Replaces a real by its logarithm to base ten. Fails as an overflow unless it is positive."},
    {"MATHS EXP", MOVING_VECTORS(MATHS_EXP), BY_FIRMWARE(0x3090, 0x322F), maths_exp, "HL:real x",
     "HL:real power, carry:flag fits", ALL_BUT_HL, "Replaces x by e to the power x."},
    {"MATHS SIN", MOVING_VECTORS(MATHS_SIN), BY_FIRMWARE(0x31BC, 0x3353), maths_sin, "HL:real angle",
     "HL:real sine, carry:flag valid", ALL_BUT_HL,
     "Replaces an angle by its sine. Fails if it is too large to mean anything."},
    {"MATHS COS", MOVING_VECTORS(MATHS_COS), BY_FIRMWARE(0x31B2, 0x3349), maths_cos, "HL:real angle",
     "HL:real cosine, carry:flag valid", ALL_BUT_HL,
     "Replaces an angle by its cosine. Fails if it is too large to mean anything."},
    {"MATHS TAN", MOVING_VECTORS(MATHS_TAN), BY_FIRMWARE(0x3231, 0x33C8), maths_tan, "HL:real angle",
     "HL:real tangent, carry:flag valid", ALL_BUT_HL,
     "Replaces an angle by its tangent. A right angle is a division by zero."},
    {"MATHS ATN", MOVING_VECTORS(MATHS_ATN), BY_FIRMWARE(0x3241, 0x33D8), maths_atn, "HL:real tangent", "HL:real angle",
     ALL_BUT_HL, "Replaces a tangent by its angle."},
    {"MATHS FROM BINARY 256", MOVING_VECTORS(MATHS_FROM_BINARY_256), BY_FIRMWARE(0x2E5E, 0x2FD1), maths_from_binary_256,
     "HL:address magnitude, C:byte lowest byte, A:byte sign", "HL:real result", ALL_BUT_HL,
     "Replaces the top four bytes of a 40-bit magnitude by a real, negative if bit 7 of A is set."},
    {"MATHS RND RESET", MOVING_VECTORS(MATHS_RND_RESET), BY_FIRMWARE(0x2F94, 0x3136), maths_rnd_reset, NULL, NULL,
     "AF BC DE HL IX IY", "Puts the random number generator in its first state."},
    {"MATHS RND SEED", MOVING_VECTORS(MATHS_RND_SEED), BY_FIRMWARE(0x2FA1, 0x3143), maths_rnd_seed, "HL:real seed",
     NULL, "AF BC DE HL IX IY", "Resets the random number generator and mixes in a real's mantissa."},
    {"MATHS RND", MOVING_VECTORS(MATHS_RND), BY_FIRMWARE(0x2FB7, 0x3159), maths_rnd, "HL:address to", "HL:real number",
     "AF BC DE IX", "Gives the next random number, from 0 up to 1."},
    {"MATHS RND LAST", MOVING_VECTORS(MATHS_RND_LAST), BY_FIRMWARE(0x2FE6, 0x3188), maths_rnd_last, "HL:address to",
     "HL:real number", "AF DE IX", "Gives the last random number again."},
};

const Manager cpc_maths_manager = {.name = "maths", MANAGER_CALLS(calls)};
