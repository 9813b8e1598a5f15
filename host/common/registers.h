/* Registers and flags by name. */
#ifndef COMMON_REGISTERS_H
#define COMMON_REGISTERS_H

#include "common/report.h"

typedef struct RegisterName {
    const char *name;
    size_t offset; /* in JbRegisters */
    bool in_pair;
    int shift, bits;
} RegisterName;

/* "a", "HL", "bc'", "ixl", "carry" and so on, in any letter case; NULL for anything else. */
const RegisterName *register_named(const char *name);

unsigned register_get(const JbRegisters *registers, const RegisterName *which);
void register_set(JbRegisters *registers, const RegisterName *which, unsigned value);

#endif
