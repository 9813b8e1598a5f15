/* The host's input, for CP/M programs.
 *
 * Many of them look at the keyboard between their steps, for a break, and throw away what they find; others wait for
 * a key in the same way. Text from a pipe must reach only the second kind. A program is taken to be waiting when it
 * comes back to a state that it has been in, or has long done next to nothing between its polls. */
#include "machines/pcw/pcw.h"

#include "os/pcw/files/folder_drive.h"
#include "os/pcw/memory.h"

#include <string.h>

/* States are compared for the last few polls of every so many. */
enum { POLL_PERIOD = 512 };

/* T-states from one poll to the next, the system's own included, and how many such polls mean waiting. */
enum { HASTY_GAP = 900, HASTY_POLLS = 2000 };

static bool has_user_at_terminal(const Pcw *pcw)
{
    return pcw->machine.hooks.terminal != NULL;
}

static void let_user_at_folder(const Pcw *pcw)
{
    if (pcw->services.folder)
        folder_drive_pause(pcw->services.folder);
}

static void prepare_to_wait(Pcw *pcw)
{
    if (has_user_at_terminal(pcw)) {
        let_user_at_folder(pcw);
        pcw_mirror_update(&pcw->machine.guest);
    }
}

int32_t pcw_await_input(Guest *guest)
{
    Pcw *pcw = pcw_of_guest(guest);
    prepare_to_wait(pcw);
    const int32_t input = guest_take_input(guest, true);
    if (input < 0)
        let_user_at_folder(pcw);
    return input;
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 29;
}

/* The TPA and the registers. Only equal or not matters, so the host's byte order does not. */
static uint64_t fingerprint(const Pcw *pcw)
{
    const Guest *guest = &pcw->machine.guest;
    const uint8_t *tpa = pcw->memory + BLOCK_TPA * PCW_BLOCK_SIZE;
    const uint16_t registers[] = {guest->bc, guest->de,     guest->hl,     guest->ix,    guest->iy,
                                  guest->sp, guest->bc_alt, guest->de_alt, guest->hl_alt};
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        hash = mix(hash, registers[i]);
    for (size_t at = 0; at < PROGRAM_STACK; at += sizeof hash) {
        uint64_t word;
        memcpy(&word, tpa + at, sizeof word);
        hash += mix(word, at);
    }
    return hash;
}

static bool has_been_here_before(Pcw *pcw)
{
    Polling *polling = &pcw->polling;
    const int place = (int)(polling->count % POLL_PERIOD) - (POLL_PERIOD - PCW_POLL_HISTORY);
    if (place < 0)
        return false;
    polling->fingerprints[place] = fingerprint(pcw);
    for (int i = 0; i < place; i++)
        if (polling->fingerprints[i] == polling->fingerprints[place])
            return true;
    return false;
}

bool pcw_polls_idly(Guest *guest)
{
    Pcw *pcw = pcw_of_guest(guest);
    Polling *polling = &pcw->polling;
    polling->hasty_count += guest_time(guest) - polling->last_time <= HASTY_GAP;
    polling->last_time = guest_time(guest);
    polling->stuck = polling->stuck || has_been_here_before(pcw);
    polling->count++;
    return polling->stuck || (polling->count >= HASTY_POLLS && polling->hasty_count >= polling->count / 2);
}

/* A program that is stuck waits like any other, and the end of the input ends its run. One that is merely hasty may be
 * counting to a time-out. */
int32_t pcw_poll_input(Guest *guest, bool idle)
{
    Pcw *pcw = pcw_of_guest(guest);
    const Machine *machine = &pcw->machine;
    int32_t input = JB_INPUT_NONE;
    if (pcw->polling.stuck)
        input = pcw_await_input(guest);
    else if (has_user_at_terminal(pcw))
        input = guest_take_input(guest, false);
    else if (idle && machine->hooks.input && machine->session.in_program && !typist_busy(&machine->keyboard))
        input = machine->hooks.input(machine->hooks.user, true, false);
    if (input >= 0)
        pcw_end_polling(guest);
    return input;
}

void pcw_end_polling(Guest *guest)
{
    Polling *polling = &pcw_of_guest(guest)->polling;
    polling->count = polling->hasty_count = 0;
    polling->stuck = false;
}
