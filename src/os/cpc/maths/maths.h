/* The maths pack: five-byte reals, and on the 464 sixteen-bit integers too. */
#ifndef OS_CPC_MATHS_MATHS_H
#define OS_CPC_MATHS_MATHS_H

#include "guest/calls.h"

extern const Manager cpc_maths_manager;

#endif
