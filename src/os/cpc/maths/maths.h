/* The maths pack: five-byte reals, and on the 464 sixteen-bit integers too. */
#ifndef OS_CPC_MATHS_MATHS_H
#define OS_CPC_MATHS_MATHS_H

#include "guest/calls.h"

extern const Manager cpc_maths_manager, cpc_integers_manager;

/* The answer of a comparison: A is -1, 0 or 1, with carry for the first and zero for the second. */
Step cpc_maths_give_sign(Guest *guest, int sign, int cost);

#endif
