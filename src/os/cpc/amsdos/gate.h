/* How the cassette manager's entries in the jumpblock come to lead to AMSDOS, and back to tape. */
#ifndef OS_CPC_AMSDOS_GATE_H
#define OS_CPC_AMSDOS_GATE_H

#include "guest/routine.h"

enum { ENTRIES_IN = 1, ENTRIES_OUT = 2, ENTRIES_ALL = ENTRIES_IN | ENTRIES_OUT };

/* Keeps the tape's entries in the workspace, and leads them all to the disc. */
void amsdos_take_entries(Guest *guest);
void amsdos_switch_entries(Guest *guest, int entries, bool to_disc);

/* What every one of the entries calls. */
Step amsdos_gate(Guest *guest);

#endif
