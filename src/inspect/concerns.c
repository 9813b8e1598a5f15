/* Naming too much only costs time. Naming too little hides an instruction from taint.c. */
#include "inspect/concerns.h"

#include "inspect/operands.h"

enum {
    A = 1 << REGISTER_A,
    F = 1 << REGISTER_F,
    B = 1 << REGISTER_B,
    BC = 3 << REGISTER_B,
    DE = 3 << REGISTER_D,
    HL = 3 << REGISTER_H,
    IX = 3 << REGISTER_IXH,
    IY = 3 << REGISTER_IYH,
    AF = A | F,
    MAIN_SET = BC | DE | HL,
};

enum { FIELD_MEMORY = 6, FIELD_A = 7 };

static int in_field(int field)
{
    return field == FIELD_MEMORY ? HL : field == FIELD_A ? A : 1 << field;
}

/* The last pair of a field is SP, but in PUSH and POP. */
static int in_pair_field(int y)
{
    return y >> 1 == 3 ? 0 : BC << (y & 6);
}

static int first_quarter(int y, int z)
{
    switch (z) {
    case 0: return y == 1 ? AF | AF << REGISTER_ALTERNATE | CONCERN_EX_AF : y == 2 ? B : y >= 4 ? F : 0;
    case 1: return in_pair_field(y) | (y & 1 ? HL | F : 0);
    case 2: return in_pair_field(y) | (y >> 1 == 2 ? 0 : A);
    case 3: return in_pair_field(y);
    case 6: return in_field(y);
    case 7: return AF;
    default: return in_field(y) | F;
    }
}

static int last_quarter(int opcode, int y, int z)
{
    switch (opcode) {
    case 0xC3:                            /* JP */
    case 0xC9:                            /* RET */
    case 0xCD: return 0;                  /* CALL */
    case 0xD3: return A | CONCERN_OUTPUT; /* OUT (n),A */
    case 0xDB: return A;                  /* IN A,(n) */
    case 0xD9: return MAIN_SET | MAIN_SET << REGISTER_ALTERNATE | CONCERN_EXX;
    case 0xE3:                 /* EX (SP),HL */
    case 0xE9:                 /* JP (HL) */
    case 0xF9: return HL;      /* LD SP,HL */
    case 0xEB: return DE | HL; /* EX DE,HL */
    default: break;
    }
    if (z == 3 || (z == 5 && y & 1))
        return CONCERN_ALWAYS; /* DI, EI, or one prefix after another */
    if (z == 1 || z == 5)
        return y == 6 ? AF : in_pair_field(y);
    return z == 6 ? AF : z == 7 ? 0 : F;
}

static int unprefixed(int opcode)
{
    const int y = opcode >> 3 & 7, z = opcode & 7;
    switch (opcode >> 6) {
    case 0: return first_quarter(y, z);
    case 1: return y == FIELD_MEMORY && z == FIELD_MEMORY ? CONCERN_ALWAYS : in_field(y) | in_field(z);
    case 2: return in_field(z) | AF;
    default: return last_quarter(opcode, y, z);
    }
}

static int extended(int opcode)
{
    const int x = opcode >> 6, y = opcode >> 3 & 7, z = opcode & 7;
    if (x == 2)
        return MAIN_SET | AF | (z == 3 ? CONCERN_OUTPUT : 0);
    if (x != 1)
        return 0;
    switch (z) {
    case 0: return BC | in_field(y) | F;
    case 1: return BC | in_field(y) | CONCERN_OUTPUT;
    case 2: return in_pair_field(y) | HL | F;
    case 3: return in_pair_field(y);
    case 4: return AF;
    default: return z == 7 && y > 0 ? AF | HL : CONCERN_ALWAYS; /* RETI, RETN, IM and LD I,A */
    }
}

static int indexed(int opcode, int index)
{
    return (opcode == PREFIX_CB ? MAIN_SET | AF : unprefixed(opcode)) | index;
}

/* Whether an instruction may change the pair that stands for HL. */
static bool sets_index(int opcode)
{
    const int x = opcode >> 6, y = opcode >> 3 & 7, z = opcode & 7;
    const bool to_half = y == REGISTER_H || y == REGISTER_L;
    if (x == 0)
        return to_half || (z == 1 && y & 1);
    return x == 1 ? to_half && z != FIELD_MEMORY : opcode == 0xE1 || opcode == 0xE3;
}

void concerns_build(Z80Concerns *concerns)
{
    for (int opcode = 0; opcode < 256; opcode++) {
        concerns->of[Z80_UNPREFIXED][opcode] = (uint32_t)unprefixed(opcode);
        concerns->of[Z80_AFTER_CB][opcode] = (uint32_t)(in_field(opcode & 7) | F);
        concerns->of[Z80_AFTER_ED][opcode] = (uint32_t)extended(opcode);
        concerns->of[Z80_AFTER_DD][opcode] = (uint32_t)indexed(opcode, IX);
        concerns->of[Z80_AFTER_FD][opcode] =
            (uint32_t)(indexed(opcode, IY) | (sets_index(opcode) ? CONCERN_SETS_IY : 0));
    }
}
