/* What the tools need to know of the instruction at PC, before it runs. */
#ifndef INSPECT_OPERANDS_H
#define INSPECT_OPERANDS_H

#include "inspect/contract.h"

enum { PREFIX_NONE = 0, PREFIX_CB = 0xCB, PREFIX_ED = 0xED };

typedef struct Operation {
    int prefix;
    int opcode;
    int x, y, z;  /* its fields: bits 7-6, 5-3 and 2-0 */
    int index;    /* the high half of the pair that stands for HL: H, IXH or IYH */
    int indirect; /* the address meant by (HL), (IX+d) or (IY+d) */
    int operand;  /* where the bytes after the opcode are, any displacement first */
} Operation;

Operation operation_at_pc(const Guest *guest);

/* Whether a conditional jump, call or return with this `y` field would be taken, and the flag that decides it. */
bool condition_holds(const Guest *guest, int y);
uint8_t condition_flag(int y);

/* The data that it reads and writes. A length is 0 if there is none. */
typedef struct Accesses {
    int read, read_length;
    int written, written_length;
} Accesses;

Accesses operation_accesses(const Guest *guest, const Operation *operation);

#endif
