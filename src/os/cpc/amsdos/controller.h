/* The driver of the disc controller. */
#ifndef OS_CPC_AMSDOS_CONTROLLER_H
#define OS_CPC_AMSDOS_CONTROLLER_H

#include "guest/calls.h"

extern const Manager amsdos_controller_manager;

/* The controller's own codes for them. */
typedef enum Operation {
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

#endif
