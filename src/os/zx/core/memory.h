/* The areas from the channels up to the calculator stack, which grow and shrink against each other. */
#ifndef OS_ZX_CORE_MEMORY_H
#define OS_ZX_CORE_MEMORY_H

#include "os/zx/core/system.h"

enum { ZX_END_MARKER = 0x80, ZX_GO_SUB_END = 0x3E, ZX_STACK_MARGIN = 80 };

static inline int zx_spare_bytes(const Guest *guest)
{
    return guest->sp - ZX_STACK_MARGIN - peek_word(guest, ZX_STKEND);
}

/* Raises report 4 unless `count` bytes are free. */
static inline bool zx_need_room(Guest *guest, int count)
{
    return zx_require(guest, count < zx_spare_bytes(guest), REPORT_OUT_OF_MEMORY);
}

/* Opens a gap at `address`, or raises report 4. Pointers above `address` move; one that equals it stays. */
bool zx_make_room(Guest *guest, int address, int count);
void zx_reclaim(Guest *guest, int address, int count);

/* Adds to the workspace and gives the first new byte, unless it raises report 4. */
int zx_take_workspace(Guest *guest, int count);

/* The address of the byte that ends the variables. */
static inline int zx_variables_end(const Guest *guest)
{
    return to_word(peek_word(guest, ZX_E_LINE) - 1);
}

/* Each does what the one before does, and more. They leave HL at STKEND. */
void zx_empty_stack(Guest *guest);
void zx_empty_workspace(Guest *guest);
void zx_empty_edit_line(Guest *guest);

#endif
