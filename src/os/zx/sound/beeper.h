/* Tones from the loudspeaker. */
#ifndef OS_ZX_SOUND_BEEPER_H
#define OS_ZX_SOUND_BEEPER_H

#include "os/zx/core/system.h"

/* Sounds `cycles` + 1 cycles, each of about 8 * `period` T-states, and returns to the address on the stack. */
Step zx_beep(Guest *guest, int cycles, int period);

/* BEEP, with the duration and the pitch on the calculator stack. */
Step zx_beep_statement(Guest *guest);

#endif
