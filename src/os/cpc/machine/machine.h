/* The machine pack: starting the machine and its programs, and the ports of the gate array, CRTC, PPI and printer. */
#ifndef OS_CPC_MACHINE_MACHINE_H
#define OS_CPC_MACHINE_MACHINE_H

#include "os/cpc/firmware.h"

extern const Manager cpc_start_manager, cpc_machine_manager, cpc_printer_manager;

/* The PPI's ports. A leads to the sound chip, and through it to the keyboard; B is input; C is output. */
enum { PPI_PORT_A = 0xF400, PPI_PORT_B = 0xF500, PPI_PORT_C = 0xF600, PPI_CONTROL = 0xF700 };
enum { PORT_B_FLYBACK = 0x01, PORT_B_50_HZ = 0x10, PORT_B_PRINTER_BUSY = 0x40, PORT_B_TAPE = 0x80 };
enum { PORT_C_MOTOR = 0x10, PORT_C_TAPE = 0x20 };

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
/* Reads rows of the keyboard matrix. A clear bit is a key that is down. */
void cpc_machine_read_keyboard(Guest *guest, int first_row, int count, uint8_t *rows);
/* Sets up the PPI, the printer port and the CRTC. */
void cpc_machine_set_up_chips(Guest *guest);
/* Puts what programs look for into the lower ROM's image. */
void cpc_machine_build(Rom *rom);
/* MC RESET PRINTER. */
void cpc_machine_reset_printer(Guest *guest);

#endif
