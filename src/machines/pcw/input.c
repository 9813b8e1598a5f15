/* The host's input, for CP/M programs.
 *
 * Many of them look at the keyboard between their steps, for a break, and throw away what they find; others wait for
 * a key in the same way. Text from a pipe must reach only the second kind. A program is taken to be waiting when, with
 * no output in between,
 * - it comes back to a state that it has been in, so that only a key can get it further;
 * - it has long done next to nothing between its polls; or
 * - it does the same amount between them each time, as Zork stirs its random numbers, and has shown a prompt.
 * One that has been given a key is known again at once by the length of its loop. */
#include "machines/pcw/pcw.h"

#include "os/pcw/bdos/bdos.h"
#include "os/pcw/files/folder/folder_drive.h"
#include "os/pcw/terminal/terminal.h"

#include <string.h>

/* States are compared for the last few polls of every so many. */
enum { POLL_PERIOD = 512 };

/* T-states from one poll to the next, the BIOS's own included. */
enum { HASTY_GAP = 900 };

/* How many polls mean waiting. The last is more than a 16-bit counter would make. */
enum { KNOWN_POLLS = 4, PROMPTED_POLLS = 100, HASTY_POLLS = 2000, ENDLESS_POLLS = 70000 };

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

/* Interrupts lengthen some gaps, so the shortest is the loop's own. */
static void time_poll(Polling *polling, uint64_t now, uint32_t bdos_time)
{
    const uint32_t gap = (uint32_t)earlier(now - polling->last_time, UINT32_MAX);
    polling->last_time = now;
    if (polling->count == 0 || gap < polling->shortest_gap) {
        polling->shortest_gap = gap;
        polling->shortest_count = 0;
    }
    polling->shortest_count += gap == polling->shortest_gap;
    polling->hasty_count += gap <= HASTY_GAP + bdos_time;
}

static bool seems_to_wait(const Polling *polling, bool prompted)
{
    const bool steady = polling->shortest_count >= polling->count / 2;
    if (polling->count >= ENDLESS_POLLS && (steady || prompted))
        return true;
    if (polling->count >= HASTY_POLLS && polling->hasty_count >= polling->count / 2)
        return true;
    return steady && ((polling->count >= PROMPTED_POLLS && prompted) ||
                      (polling->count >= KNOWN_POLLS && polling->shortest_gap == polling->waiting_gap));
}

bool pcw_polls_idly(Guest *guest)
{
    Pcw *pcw = pcw_of_guest(guest);
    Polling *polling = &pcw->polling;
    time_poll(polling, guest_time(guest), pcw_on_system_stack(guest) && !guest->turbo ? COST_BDOS : 0);
    polling->stuck = polling->stuck || has_been_here_before(pcw);
    polling->count++;
    const bool idle = polling->stuck || seems_to_wait(polling, pcw_terminal(guest)->column != 0);
    if (idle)
        polling->waiting_gap = polling->shortest_gap;
    return idle;
}

/* A program that only seems to wait may be counting to a time-out, so it is given its time before a terminal keeps it
 * waiting or the end of the input ends its run. A game on the whole screen is never kept waiting. */
int32_t pcw_poll_input(Guest *guest, bool idle)
{
    Pcw *pcw = pcw_of_guest(guest);
    const Machine *machine = &pcw->machine;
    const bool at_terminal = has_user_at_terminal(pcw);
    const bool patient = idle && pcw->polling.count >= ENDLESS_POLLS && !pcw->mirror.whole_screen;
    int32_t input = JB_INPUT_NONE;
    if (pcw->polling.stuck || patient) {
        input = pcw_await_input(guest);
    } else if (at_terminal && guest_time(guest) / PCW_FRAME_TIME != pcw->polling.frame_asked) {
        pcw->polling.frame_asked = guest_time(guest) / PCW_FRAME_TIME;
        input = guest_take_input(guest, false);
    } else if (idle && !at_terminal && machine->hooks.input && machine->session.in_program &&
               !typist_busy(&machine->keyboard)) {
        input = machine->hooks.input(machine->hooks.user, true, false);
    }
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
