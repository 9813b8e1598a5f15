/* The calculator stack. Whatever fails here raises its report and gives 0. */
#ifndef OS_ZX_CALCULATOR_STACK_H
#define OS_ZX_CALCULATOR_STACK_H

#include "os/zx/calculator/number.h"
#include "os/zx/core/system.h"

#include <string.h>

/* Points HL at the top number and DE at STKEND, and returns. */
enum { ZX_FIND_TOP = 0x35BF };

typedef struct ZxString {
    int start, length;
    bool whole; /* it is all of a simple variable */
} ZxString;

typedef struct ZxPair {
    int first, second;
} ZxPair;

static inline ZxNumber zx_load_number(const Guest *guest, int address)
{
    ZxNumber x = {.fault = ZX_SOUND};
    const int offset = address & Z80_PAGE_MASK;
    if (offset <= Z80_PAGE_SIZE - (int)sizeof x) {
        memcpy(&x, guest->cpu.bus.read[page_of(address)] + offset, sizeof x);
        x.fault = ZX_SOUND;
        return x;
    }
    uint8_t bytes[ZX_NUMBER_SIZE];
    peek_block(guest, address, bytes, ZX_NUMBER_SIZE);
    memcpy(x.bytes, bytes, ZX_NUMBER_SIZE);
    return x;
}

static inline void zx_store_number(Guest *guest, int address, ZxNumber x)
{
    for (int i = 0; i < ZX_NUMBER_SIZE; i++)
        poke(guest, address + i, x.bytes[i]);
}

/* Raises the report for a number's fault, if it has one. */
static inline bool zx_is_sound(Guest *guest, ZxNumber x)
{
    return zx_require(guest, x.fault == ZX_SOUND,
                      x.fault == ZX_TOO_BIG ? REPORT_NUMBER_TOO_BIG : REPORT_INVALID_ARGUMENT);
}

void zx_push(Guest *guest, ZxNumber x);
void zx_push_integer(Guest *guest, int value);
void zx_push_string(Guest *guest, ZxString string);
/* Makes a string in the workspace. */
void zx_push_text(Guest *guest, const uint8_t *text, int length);

ZxNumber zx_top(const Guest *guest);
ZxNumber zx_pop(Guest *guest);
ZxString zx_pop_string(Guest *guest);

/* These round, and raise report B for what is out of range. */
int zx_pop_word(Guest *guest);
int zx_pop_byte(Guest *guest);
int zx_pop_signed_byte(Guest *guest); /* from -255 to 255 */
ZxPair zx_pop_pair(Guest *guest);     /* the sizes of two such */
int zx_round_within(Guest *guest, double value, int lowest, int highest);

/* Pops a number and writes it as text. */
int zx_pop_as_text(Guest *guest, uint8_t text[ZX_LONGEST_NUMBER]);

#endif
