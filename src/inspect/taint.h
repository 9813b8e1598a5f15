/* Follows undefined values through the program's instructions, bit by bit.
 *
 * Moving, pushing, storing, masking and shifting such a value is silent. It is used when it decides a jump, serves as
 * an address, goes to a port, enters arithmetic with another value, or is stored after being worked on. */
#ifndef INSPECT_TAINT_H
#define INSPECT_TAINT_H

#include "inspect/contract.h"

typedef struct Taint {
    uint8_t bits;    /* that are undefined; the rest means nothing if this is 0 */
    uint8_t source;  /* the Register that the call left undefined */
    bool worked_on;  /* it is no longer a mere copy */
    uint8_t stored;  /* in memory: the byte as stored. If that has changed, the system wrote there */
    uint16_t entry;  /* the call, in the catalogue */
    uint16_t caller; /* and where it was made */
} Taint;

typedef struct RegisterTaints {
    Taint of[REGISTER_COUNT];
} RegisterTaints;

/* An undefined value being used. */
typedef struct Misuse {
    Taint taint;
    int holder; /* the Register that it is in, or -1 for memory */
} Misuse;

typedef struct Taints {
    RegisterTaints registers;
    Register port_register; /* the half of BC that the machine's ports decode */
    bool misused;
    Misuse misuse;
    uint8_t *marks;        /* the inspector's: Z80_MARK_DATA is on every tainted byte of memory */
    Taint memory[0x10000]; /* means nothing where there is no mark */
} Taints;

void taints_clear(Taints *taints);

/* A bit for each Register that has anything undefined. */
uint32_t tainted_registers(const RegisterTaints *registers);

/* Accounts for the instruction at PC, which is about to run. Returns its misuse, or NULL. */
const Misuse *taints_step(Taints *taints, const Guest *guest);

/* A call takes its argument from here. Returns the misuse, or NULL. */
const Misuse *taints_use(Taints *taints, Location location);

/* A call has returned, with the registers' taints as they were before it. */
void taints_apply_contract(Taints *taints, const Guest *guest, const Contract *contract, int entry, int caller);

#endif
