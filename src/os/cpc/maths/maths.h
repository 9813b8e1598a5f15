/* The maths pack: five-byte reals, and on the 464 sixteen-bit integers too. */
#ifndef OS_CPC_MATHS_MATHS_H
#define OS_CPC_MATHS_MATHS_H

#include "guest/calls.h"

extern const Manager cpc_maths_manager;

/* The generator behind RND, whose state is in the workspace. A number is that state over 2^32. */
void cpc_maths_reset_random(Guest *guest);

#endif
