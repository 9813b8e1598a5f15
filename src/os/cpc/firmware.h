/* The lower ROM: its managers, and the vectors in RAM that lead to them. */
#ifndef OS_CPC_FIRMWARE_H
#define OS_CPC_FIRMWARE_H

#include "guest/rom.h"
#include "os/cpc/entries.h"

extern const RomSpec cpc_firmware_rom;

/* The lower ROM address of the routine behind a jumpblock entry or an indirection. Managers call each other there,
 * since the firmware never goes through its own jumpblock. This searches the tables, so keep it out of inner loops. */
int cpc_routine(const Guest *guest, int vector);

/* Writes the jumpblock from the tables' rows. The indirections are left: each manager's reset restores its own. */
void cpc_restore_jumpblock(Guest *guest);

/* Writes one indirection's default jump. Does nothing if the model lacks it. */
void cpc_restore_indirection(Guest *guest, int vector);

#endif
