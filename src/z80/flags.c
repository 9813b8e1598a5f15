/* The flags that follow from each result byte, worked out by the compiler. */
#include "z80/arithmetic.h"

#define SIGN_ZERO(n) (((n) & (FLAG_S | FLAGS_53)) | ((n) == 0) * FLAG_Z)
/* Bit n of 0x9669 says whether n has an even number of ones. */
#define LOGIC(n) (SIGN_ZERO(n) | (0x9669 >> (((n) ^ (n) >> 4) & 15) & 1) * FLAG_PV)
#define INCREMENTED(n) (SIGN_ZERO(n) | ((n) % 16 == 0) * FLAG_H | ((n) == 0x80) * FLAG_PV)
#define DECREMENTED(n) (SIGN_ZERO(n) | ((n) % 16 == 15) * FLAG_H | ((n) == 0x7F) * FLAG_PV | FLAG_N)

#define EACH_4(flags, n) flags(n), flags((n) + 1), flags((n) + 2), flags((n) + 3)
#define EACH_16(flags, n) EACH_4(flags, n), EACH_4(flags, (n) + 4), EACH_4(flags, (n) + 8), EACH_4(flags, (n) + 12)
#define EACH_64(flags, n)                                                                                              \
    EACH_16(flags, n), EACH_16(flags, (n) + 16), EACH_16(flags, (n) + 32), EACH_16(flags, (n) + 48)
#define EACH_BYTE(flags) EACH_64(flags, 0), EACH_64(flags, 64), EACH_64(flags, 128), EACH_64(flags, 192)

/* NOLINTBEGIN(misc-redundant-expression): some byte is bound to equal each constant. */
const Z80FlagTables z80_flags = {
    {EACH_BYTE(SIGN_ZERO)}, {EACH_BYTE(LOGIC)}, {EACH_BYTE(INCREMENTED)}, {EACH_BYTE(DECREMENTED)}};
/* NOLINTEND(misc-redundant-expression) */
