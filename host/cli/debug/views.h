/* What the monitor shows of a machine. */
#ifndef CLI_DEBUG_VIEWS_H
#define CLI_DEBUG_VIEWS_H

#include "common/report.h"

#include <stdio.h>

void view_registers(FILE *out, const JbMachine *machine);
/* These two return the address after what they showed. */
uint16_t view_code(FILE *out, const JbMachine *machine, uint16_t address, long count);
uint16_t view_memory(FILE *out, const JbMachine *machine, uint16_t address, long length);
/* The calls in progress, as far as the stack shows them. */
void view_backtrace(FILE *out, const JbMachine *machine);

#endif
