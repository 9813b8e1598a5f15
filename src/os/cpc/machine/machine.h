/* The machine pack: starting the machine and its programs, and the ports of the gate array, CRTC, PPI and printer. */
#ifndef OS_CPC_MACHINE_MACHINE_H
#define OS_CPC_MACHINE_MACHINE_H

#include "os/cpc/firmware.h"

extern const Manager cpc_machine_manager;

/* The helpers below take no time, and change no register but C', the kernel's copy of the gate array's state. */

/* MC SET MODE. */
void cpc_machine_set_mode(Guest *guest, int mode);
/* MC SCREEN OFFSET. `base` is the high byte of the screen's address. */
void cpc_machine_set_screen_offset(Guest *guest, int base, int offset);
/* MC SET INKS and MC CLEAR INKS. `inks` is the address of the hardware colours: the border's, then the pens'. */
void cpc_machine_set_inks(Guest *guest, int inks);
void cpc_machine_clear_inks(Guest *guest, int inks);
/* Whether MC WAIT FLYBACK would return at once. If not, wait_at and ask again. */
bool cpc_machine_in_flyback(Guest *guest);
/* MC SOUND REGISTER. */
void cpc_machine_set_sound_register(Guest *guest, int number, int value);

#endif
