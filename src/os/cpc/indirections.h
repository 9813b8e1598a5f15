/* Lets system code do in C what an indirection would do, for as long as no program has patched it. */
#ifndef OS_CPC_INDIRECTIONS_H
#define OS_CPC_INDIRECTIONS_H

#include "os/cpc/firmware.h"

/* The built-in routine that the jump at `vector` leads straight to, or NULL. */
static inline Routine cpc_jump_target(const Guest *guest, int vector)
{
    const int target = peek_ram_word(guest, vector + 1);
    const Rom *rom = guest->roms[page_of(target)];
    return rom && peek_ram(guest, vector) == OPCODE_JP ? rom->routines[target & Z80_PAGE_MASK] : NULL;
}

/* JP to an indirection whose default is `routine`. */
static inline Step cpc_jump_indirect(Guest *guest, int vector, Routine routine)
{
    return cpc_jump_target(guest, vector) == routine ? routine(guest) : jump(guest, vector);
}

/* Where a manager's routine or resume point sits, for links kept in RAM; NOWHERE if it has no such routine. */
static inline int cpc_address_of(const Guest *guest, const Manager *manager, Routine routine)
{
    for (size_t i = 0; i < manager->point_count; i++) {
        if (manager->points[i].run == routine && manager->points[i].address[guest->model] != NOWHERE)
            return manager->points[i].address[guest->model];
    }
    for (size_t i = 0; i < manager->call_count; i++) {
        if (manager->calls[i].run == routine)
            return manager->calls[i].address[guest->model];
    }
    return NOWHERE;
}

#endif
