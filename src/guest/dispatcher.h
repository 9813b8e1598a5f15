/* Runs the CPU and the system's routines in turn, and lets the time that routines owe go by. */
#ifndef GUEST_DISPATCHER_H
#define GUEST_DISPATCHER_H

#include "guest/rom.h"

/* Runs until Z80.deadline, a fault or guest_stop. */
void guest_run(Guest *guest);

/* An event of the machine has come, which ends a wait_at. A deadline that is only the end of the host's run must not,
 * or results would depend on how the host slices time. */
static inline void guest_wake(Guest *guest)
{
    guest->idle = false;
}

/* The routine at every RomSpec.payment_point. */
Step guest_resume_payment(Guest *guest);

/* Ends guest_run after the present instruction or routine. Whoever runs the guest clears Guest.stopped. */
void guest_stop(Guest *guest);

/* The CPU as at power on, with nothing owed. */
void guest_reset(Guest *guest);

/* Whether the next thing to run is a routine or a fault, and not an instruction. */
bool guest_at_routine(const Guest *guest);

/* The CPU and the time owed. */
void guest_archive(Guest *guest, Archive *archive);

#endif
