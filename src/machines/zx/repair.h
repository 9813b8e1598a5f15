/* A snapshot holds no ROM. One that stopped inside an original can go on in ours, and the reverse, only from a place
 * that both have. These move it to such a place. */
#ifndef MACHINES_ZX_REPAIR_H
#define MACHINES_ZX_REPAIR_H

#include "guest/rom.h"
#include "media/zx_snapshot.h"

typedef enum ZxRepair {
    ZX_REPAIR_UNSEEN,    /* none was needed, or the program cannot tell */
    ZX_REPAIR_STATEMENT, /* a BASIC statement starts again, and may print or ask a second time */
    ZX_REPAIR_NOT_POSSIBLE
} ZxRepair;

/* For a snapshot whose PC is in an original 48K ROM, to run on `ours`. */
ZxRepair zx_repair(ZxSnapshot *snapshot, const Rom *ours);

/* For one in the 128K's editor ROM: true if that was only about to take an interrupt from RAM, which ours can do. */
bool zx_repair_interrupt(ZxSnapshot *snapshot);

/* For one whose PC is in our ROM: has BASIC start its statement or its editor again. False if BASIC is not in charge.
 */
bool zx_restart_basic(ZxSnapshot *snapshot);

#endif
