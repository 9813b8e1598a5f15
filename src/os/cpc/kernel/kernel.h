/* The kernel: restarts, ROM switching, interrupts, events and external commands. */
#ifndef OS_CPC_KERNEL_KERNEL_H
#define OS_CPC_KERNEL_KERNEL_H

#include "os/cpc/firmware.h"

extern const Manager cpc_resident_manager, cpc_events_manager, cpc_interrupt_manager, cpc_commands_manager;

/* The gate array's mode and ROM state, which C' holds, and the selects of a far address that are no ROM. */
enum { STATE_MODE = 0x03, STATE_LOWER_ROM_OFF = 0x04, STATE_UPPER_ROM_OFF = 0x08, STATE_ROMS = 0x0C };
enum { GATE_ARRAY_PORT = 0x7F00, SELECT_RAM = 0xFF };

/* A routine that programs call by its address, to get the restarts and the resident kernel back. */
enum { RESTORE_KERNEL = 0x0044 };

/* An event block: a link, then these. */
enum {
    EVENT_BLOCK_COUNT = 2,
    EVENT_BLOCK_CLASS = 3,
    EVENT_BLOCK_ROUTINE = 4,
    EVENT_BLOCK_ROM = 6,
    EVENT_BLOCK_SIZE = 7
};

enum { CLASS_NEAR = 0x01, CLASS_PRIORITY = 0x1E, CLASS_EXPRESS = 0x40, CLASS_ASYNCHRONOUS = 0x80 };

/* A frame flyback or fast ticker block is a link and an event block. */
enum { TIMER_BLOCK_EVENT = 2 };
/* A ticker block is a link, these two, and an event block. */
enum { TICKER_COUNT = 2, TICKER_RECHARGE = 4, TICKER_EVENT = 6 };

/* The helpers below change no register and take no time. They are for code in the lower ROM. */

/* KL INIT EVENT. A near routine may be a resume point; it ends with `finish`, and may change AF, BC, DE and HL. */
void cpc_kernel_init_event(Guest *guest, int block, int event_class, int rom, int routine);
/* KL EVENT, but that an asynchronous routine always waits for the end of an interrupt. */
void cpc_kernel_kick(Guest *guest, int block);
/* KL DEL SYNCHRONOUS. */
void cpc_kernel_delete_synchronous(Guest *guest, int block);
/* KL ADD FRAME FLY and KL DEL FRAME FLY. */
void cpc_kernel_add_frame_flyback(Guest *guest, int block);
void cpc_kernel_delete_frame_flyback(Guest *guest, int block);

/* KL EVENT, as a step that ends as `finish` does. */
Step cpc_kernel_kick_now(Guest *guest, int block);

/* For starting the machine and its programs. */

/* Puts the restarts into the lower ROM's image. */
void cpc_kernel_build(Rom *rom);
/* Writes the restarts and the resident kernel into RAM. */
void cpc_kernel_install(Guest *guest);
/* KL CHOKE OFF, with its results in B, C and DE. */
void cpc_kernel_choke_off(Guest *guest);
/* After that the keys go unscanned for 256 interrupts, which loaders that have wiped the indirections rely on. This
 * has the next interrupt scan them. */
void cpc_kernel_scan_soon(Guest *guest);
/* Sets the gate array, and C' with it. */
void cpc_kernel_set_state(Guest *guest, int state);
/* Selects an upper ROM, without enabling it, and returns the one before. */
int cpc_kernel_select_rom(Guest *guest, int rom);
/* Makes a far address the foreground program and enters it; address 0 means ROM 0's entry. If it returns, the machine
 * is reset. */
Step cpc_kernel_enter_foreground(Guest *guest, int address, int rom);

/* For snapshots, whose kernel may have been in the middle of these things. */

/* Forgets the asynchronous events that an interrupt has kicked, and that it was serving them. */
void cpc_kernel_abandon_interrupt(Guest *guest);
/* If SP is on the stack that the original serves those events on, goes back to the program's stack and registers. */
void cpc_kernel_leave_event_stack(Guest *guest);
/* Puts a synchronous event that has been kicked on the queue, even if KL NEXT SYNC has taken it off. */
void cpc_kernel_requeue(Guest *guest, int block);
/* Makes an event's class the current priority. KL EVENT DISABLE stays in force. */
void cpc_kernel_set_priority(Guest *guest, int event_class);

/* These two are for upper ROMs, and work over the user's own lower ROM too. */

/* As `call`, for a jumpblock entry. Where nothing on its way is patched, it spares the host the Z80 code that switches
 * the ROMs; the time, the registers and the ROM state are the same. */
Step cpc_call_firmware(Guest *guest, int vector, int resume);
/* What KL POLL SYNCHRONOUS would answer. */
bool cpc_kernel_event_waiting(const Guest *guest);

#endif
