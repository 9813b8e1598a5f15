/* Running at nearly full speed up to the next instruction that a tool wants to look at. */
#ifndef Z80_WATCH_H
#define Z80_WATCH_H

#include "z80/z80.h"

typedef enum Z80Prefix {
    Z80_UNPREFIXED,
    Z80_AFTER_CB,
    Z80_AFTER_ED,
    Z80_AFTER_DD,
    Z80_AFTER_FD,
    Z80_PREFIXES
} Z80Prefix;

/* For each instruction, by its first two bytes, a set of bits whose meaning is the tool's. */
typedef struct Z80Concerns {
    uint32_t of[Z80_PREFIXES][256];
} Z80Concerns;

enum { Z80_MARK_CODE = 1, Z80_MARK_DATA = 2 };

typedef struct Z80Span {
    unsigned start, size;
} Z80Span;

static inline Z80Span z80_span(unsigned start, unsigned end)
{
    return (Z80Span){start, end - start};
}

typedef struct Z80Watch {
    /* The run stops before an instruction */
    const Z80Concerns *concerns;
    uint32_t wanted;      /* that has one of these concerns, */
    const uint8_t *marks; /* or is at marked code or may touch marked data (a byte for each address), */
    Z80Span code;         /* or lies outside this, */
    Z80Span forbidden_sp; /* or finds SP inside this. */

    uint32_t steps;   /* that were run */
    uint16_t last_pc; /* of the last of them */
} Z80Watch;

/* Like z80_run, but it also stops for the watch, and leaves interrupts and HALT to the caller. It may run nothing. */
void z80_run_watched(Z80 *cpu, Z80Watch *watch);

#endif
