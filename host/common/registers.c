#include "common/registers.h"

#include <string.h>
#include <strings.h>

/* clang-format off */
#define PART(name, field, shift, bits) {name, offsetof(JbRegisters, field), true, shift, bits}
#define PAIR(name, high, low, field) PART(name, field, 0, 16), PART(high, field, 8, 8), PART(low, field, 0, 8)
#define SINGLE(name, field, bits) {name, offsetof(JbRegisters, field), false, 0, bits}

static const RegisterName names[] = {
    PAIR("af", "a", "f", af),        PAIR("bc", "b", "c", bc),
    PAIR("de", "d", "e", de),        PAIR("hl", "h", "l", hl),
    PAIR("af'", "a'", "f'", af_alt), PAIR("bc'", "b'", "c'", bc_alt),
    PAIR("de'", "d'", "e'", de_alt), PAIR("hl'", "h'", "l'", hl_alt),
    PAIR("ix", "ixh", "ixl", ix),    PAIR("iy", "iyh", "iyl", iy),
    PART("sp", sp, 0, 16),           PART("pc", pc, 0, 16),
    PART("carry", af, 0, 1),         PART("parity", af, 2, 1),
    PART("zero", af, 6, 1),          PART("sign", af, 7, 1),
    SINGLE("i", i, 8),               SINGLE("r", r, 8),
    SINGLE("im", im, 2),             SINGLE("iff1", iff1, 1),         SINGLE("iff2", iff2, 1),
};
/* clang-format on */

const RegisterName *register_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcasecmp(name, names[i].name) == 0)
            return &names[i];
    return NULL;
}

static unsigned whole_field(const JbRegisters *registers, const RegisterName *which)
{
    const uint8_t *field = (const uint8_t *)registers + which->offset;
    uint16_t pair = *field;
    if (which->in_pair)
        memcpy(&pair, field, sizeof pair);
    return pair;
}

unsigned register_get(const JbRegisters *registers, const RegisterName *which)
{
    return whole_field(registers, which) >> which->shift & ((1U << which->bits) - 1);
}

void register_set(JbRegisters *registers, const RegisterName *which, unsigned value)
{
    uint8_t *field = (uint8_t *)registers + which->offset;
    const unsigned mask = ((1U << which->bits) - 1) << which->shift;
    const uint16_t whole = (uint16_t)((whole_field(registers, which) & ~mask) | (value << which->shift & mask));
    if (which->in_pair)
        memcpy(field, &whole, sizeof whole);
    else
        *field = (uint8_t)whole;
}
