/* What each instruction may have to do with the checks, so that those that have nothing can run unobserved. */
#ifndef INSPECT_CONCERNS_H
#define INSPECT_CONCERNS_H

#include "inspect/contract.h"
#include "z80/watch.h"

/* The bits below these are the Registers that it may read or write. */
enum {
    CONCERN_ALWAYS = 1 << REGISTER_COUNT, /* it alters how interrupts are taken, or is too odd to describe */
    CONCERN_OUTPUT = CONCERN_ALWAYS << 1,
    CONCERN_EXX = CONCERN_ALWAYS << 2,
    CONCERN_EX_AF = CONCERN_ALWAYS << 3,
    CONCERN_SETS_IY = CONCERN_ALWAYS << 4,
};

void concerns_build(Z80Concerns *concerns);

#endif
