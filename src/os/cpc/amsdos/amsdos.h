/* AMSDOS, the CPC's disc system: a background ROM for slot 7. With Guest.folder, that folder is drive A. */
#ifndef OS_CPC_AMSDOS_AMSDOS_H
#define OS_CPC_AMSDOS_AMSDOS_H

#include "guest/rom.h"

enum { CPC_AMSDOS_SLOT = 7 };

extern const RomSpec cpc_amsdos_rom;

/* For snapshots that do not say: whether AMSDOS, ours or the original, believes the drives' motor to be on. */
bool cpc_amsdos_runs_motor(const Guest *guest);

#endif
