/* The driver of the disc controller. */
#ifndef OS_CPC_AMSDOS_CONTROLLER_H
#define OS_CPC_AMSDOS_CONTROLLER_H

#include "guest/calls.h"

extern const Manager amsdos_controller_manager, amsdos_driver_parts_manager;

enum { PORT_MOTOR = 0xFA7E, PORT_STATUS = 0xFB7E, PORT_DATA = 0xFB7F };
enum { ST0_NOT_READY = 0x08, ST0_EQUIPMENT_CHECK = 0x10, ST0_SEEK_END = 0x20, ST0_FAILURE = 0xC0 };
enum { ST1_NOT_WRITABLE = 0x02, ST1_FAULTS = 0x7F, ERROR_HARDWARE = 0x40 };
enum { CONTROLLER_POLL_TIME = MICROSECONDS(28) /* a byte comes every 32 */ };

/* The controller's own codes for them, but for the first. */
typedef enum Operation {
    OPERATION_SPIN = 0x00,
    OPERATION_STATUS = 0x04,
    OPERATION_SEEK = 0x0F,
    OPERATION_WRITE = 0x45,
    OPERATION_READ_ID = 0x4A,
    OPERATION_FORMAT = 0x4D,
    OPERATION_READ = 0x66,
} Operation;

/* Does an operation on drive E, track D and sector C, with the memory at HL, and returns to the caller. It starts the
 * motor, seeks, tries again and asks the user as needed. Gives carry set and A = 0; or carry clear, an error in A and
 * the address of the controller's results in HL. All else is kept. */
Step amsdos_operate(Guest *guest, Operation operation);

/* Tells the controller the step time that the BIOS holds, and these two. */
void amsdos_specify(Guest *guest, int head_unload, int head_load);
void amsdos_stop_motor(Guest *guest);

/* Whether the controller waits for the processor. */
bool amsdos_controller_waits(Guest *guest);
/* Moves the bytes that are due, to or from HL on. Returns whether the command has reached its results. */
bool amsdos_move_bytes(Guest *guest);
/* Reads the results into the BIOS's variables; then what is wrong in them, as the low bits of an error. */
void amsdos_store_results(Guest *guest);
int amsdos_faults(const Guest *guest);
/* Takes all waiting interrupts. Returns the status that ended a seek on drive E, or 0. */
int amsdos_sense_interrupts(Guest *guest);

#endif
