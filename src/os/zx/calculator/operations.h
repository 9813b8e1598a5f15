/* The calculator's literals, which BASIC's operators and functions are too. */
#ifndef OS_ZX_CALCULATOR_OPERATIONS_H
#define OS_ZX_CALCULATOR_OPERATIONS_H

#include "guest/rom.h"
#include "os/zx/calculator/stack.h"

/* clang-format off */
typedef enum ZxLiteral {
    OP_JUMP_IF_TRUE, OP_EXCHANGE, OP_DELETE, OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE, OP_POWER, OP_OR,
    OP_AND, OP_AT_MOST, OP_AT_LEAST, OP_UNEQUAL, OP_GREATER, OP_LESS, OP_EQUAL, OP_ADD,
    OP_STRING_AND, OP_STRING_AT_MOST, OP_STRING_EQUAL = 0x16, OP_JOIN,
    OP_VAL_STRING, OP_USR_STRING, OP_STREAM_KEY, OP_NEGATE, OP_CODE, OP_VAL, OP_LEN, OP_SIN,
    OP_COS, OP_TAN, OP_ASN, OP_ACS, OP_ATN, OP_LN, OP_EXP, OP_INT,
    OP_SQR, OP_SGN, OP_ABS, OP_PEEK, OP_IN, OP_USR, OP_STR, OP_CHR,
    OP_NOT, OP_DUPLICATE, OP_MODULUS, OP_JUMP, OP_LITERAL_NUMBER, OP_LOOP, OP_NEGATIVE, OP_POSITIVE,
    OP_END, OP_REDUCE_ANGLE, OP_TRUNCATE, OP_FROM_BREG, OP_TIMES_POWER_OF_TEN, OP_FLOATING,
    OP_SERIES = 0x80, OP_CONSTANT = 0xA0, OP_STORE = 0xC0, OP_RECALL = 0xE0,
    OP_STRING_OFFSET = OP_STRING_AND - OP_AND /* from an operator on numbers to its twin on strings */
} ZxLiteral;
/* clang-format on */

/* Does a literal that needs nothing but the calculator stack and memory. Returns false if it is no such literal. */
bool zx_operate(Guest *guest, int literal);

/* Starts one that runs other code: USR, VAL, VAL$ or reading a stream. It returns to the address on the stack. */
Step zx_start_calling_literal(Guest *guest, int literal);

/* The table of the literals' routines, and the routines that it names. */
void zx_put_literal_table(Rom *rom);

/* The time that the original takes to add two numbers. */
static inline int zx_cost_of_adding(ZxNumber x, ZxNumber y)
{
    return zx_is_small(x) && zx_is_small(y) ? COST_ADD_SMALL : COST_ADD;
}

#endif
