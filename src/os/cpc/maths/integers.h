/* The 464's integer pack; later models keep theirs in BASIC. maths.c has the table that describes each routine. */
#ifndef OS_CPC_MATHS_INTEGERS_H
#define OS_CPC_MATHS_INTEGERS_H

#include "guest/routine.h"

/* The answer of a comparison: A is -1, 0 or 1, with carry for the first and zero for the second. */
Step cpc_maths_give_sign(Guest *guest, int sign, int cost);

Step cpc_integer_magnitude(Guest *guest);
Step cpc_integer_digits(Guest *guest);
Step cpc_integer_from_magnitude(Guest *guest);
Step cpc_integer_add(Guest *guest);
Step cpc_integer_subtract(Guest *guest);
Step cpc_integer_reverse_subtract(Guest *guest);
Step cpc_integer_multiply(Guest *guest);
Step cpc_integer_divide(Guest *guest);
Step cpc_integer_modulo(Guest *guest);
Step cpc_integer_unsigned_multiply(Guest *guest);
Step cpc_integer_unsigned_divide(Guest *guest);
Step cpc_integer_compare(Guest *guest);
Step cpc_integer_negate(Guest *guest);
Step cpc_integer_sign(Guest *guest);

#endif
