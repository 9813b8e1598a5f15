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

/* For a machine that has a CPU of its own, in place of guest_run; docs/embedding.md has the whole recipe. Between
 * instructions, it asks whether the system has the next turn, which depends on PC, IFF1 and Z80's `halted`, `after_ei`
 * and interrupt lines. If so, it fills in all the registers, the clock and a later deadline, lets the system run one
 * routine or pass some time, and takes the registers and the clock back. It must not use rom_watch. */
static inline bool guest_has_turn(const Guest *guest)
{
    return guest->debt || guest->idle || guest_at_routine(guest);
}

void guest_take_turn(Guest *guest);

/* The CPU and the time owed. */
void guest_archive(Guest *guest, Archive *archive);

#endif
