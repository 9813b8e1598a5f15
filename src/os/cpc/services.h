/* What the firmware asks of a CPC beyond its bus. Guest.services points at one of these.
 *
 * The firmware also relies on two things being events of the machine, so that wait_at ends there: each interrupt,
 * taken or not, and the start of frame flyback. */
#ifndef OS_CPC_SERVICES_H
#define OS_CPC_SERVICES_H

#include "guest/guest.h"

typedef struct CpcServices {
    /* Whether the user wants tapes read and written at once. */
    bool (*fast_tape)(Guest *guest);
    /* Whether the host started the tape itself, so that a prompt to press PLAY needs no answer. */
    bool (*play_is_pressed)(Guest *guest);
    /* T-states until the tape's signal next changes level; 0 if the motor is off or no change is left on the tape. */
    uint32_t (*tape_pulse_left)(Guest *guest);
    /* Plays the tape on by that many T-states, in no time. */
    void (*tape_wind)(Guest *guest, uint32_t t_states);
    /* Puts a record on the tape in no time: its bytes from the sync byte to the trailer, after a leader.
     * `half_zero` is the length of each half of a zero bit, in T-states. */
    void (*tape_write_record)(Guest *guest, const uint8_t *bytes, size_t size, uint32_t half_zero);
} CpcServices;

static inline const CpcServices *cpc_services(const Guest *guest)
{
    return guest->services;
}

#endif
