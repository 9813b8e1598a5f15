/* The vocabulary of system routines.
 *
 * A routine is a C function that the dispatcher runs, as if it were one instruction, when the CPU fetches from its
 * address. It keeps nothing on the host's stack: it ends with one of the steps below, and whatever comes later is
 * another routine, at a resume point. Interrupts and saved states fall between routines, never inside one.
 *
 *     enum { TXT_OUTPUT_DONE = 0x3900 };
 *
 *     static Step txt_output(Guest *guest)
 *     {
 *         save_registers(guest, SAVE_MAIN);
 *         return call(guest, TXT_OUT_ACTION, TXT_OUTPUT_DONE);
 *     }
 *
 *     static Step txt_output_done(Guest *guest)
 *     {
 *         restore_registers(guest, SAVE_MAIN);
 *         return finish(guest, COST_TXT_OUTPUT);
 *     }
 *
 * Time is in T-states, and passes after the routine has ended. Interrupts are taken meanwhile if they are enabled,
 * which borrows three words of the guest's stack. */
#ifndef GUEST_ROUTINE_H
#define GUEST_ROUTINE_H

#include "guest/guest.h"

/* Proof that a routine has said where control goes. Only the functions below make one. */
typedef struct Step {
    char taken;
} Step;

typedef Step (*Routine)(Guest *guest);

/* T-states in `count` microseconds at the CPC's and the PCW's 4 MHz. */
#define MICROSECONDS(count) (4 * (count))

/* Time that the world needs, such as a pulse or a motor's run-up. */
static inline void delay(Guest *guest, int t_states)
{
    if (t_states > 0)
        guest->debt += (uint32_t)t_states;
}

/* Time that the original's code would take. Turbo drops it. */
static inline void charge(Guest *guest, int t_states)
{
    if (!guest->turbo)
        delay(guest, t_states);
}

/* JP: to a resume point, another routine, or guest code. */
static inline Step jump(Guest *guest, int address)
{
    guest->pc = to_word(address);
    return (Step){0};
}

/* RET, with a charge. */
static inline Step finish(Guest *guest, int t_states)
{
    charge(guest, t_states);
    return jump(guest, pop(guest));
}

/* CALL, to come back at `resume`. The callee may never return. */
static inline Step call(Guest *guest, int address, int resume)
{
    push(guest, resume);
    return jump(guest, address);
}

/* Goes on at `resume` after the machine's next event, at the latest its next interrupt. For loops that wait for what
 * only an event can bring; an idle machine then costs the host next to nothing. */
static inline Step wait_at(Guest *guest, int resume)
{
    guest->idle = true;
    return jump(guest, resume);
}

/* Goes on at `resume` after a delay. */
static inline Step sleep_at(Guest *guest, int t_states, int resume)
{
    delay(guest, t_states);
    return jump(guest, resume);
}

/* Ends the run with a report, where the guest asks for what cannot be given. The CPU goes no further. */
Step guest_fault(Guest *guest, const char *format, ...) PRINTF_LIKE(2);

#endif
