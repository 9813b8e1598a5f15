/* The run loop that all machines share. */
#include "machines/machine.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

void machine_frame_done(Machine *machine)
{
    machine->frame_done = true;
}

void machine_stop(Machine *machine, JbStop reason)
{
    if (machine->stop == JB_STOP_TIME)
        machine->stop = reason;
    guest_stop(&machine->guest);
}

static void flush_sound(Machine *machine)
{
    if (!machine->mixer)
        return;
    machine->system->catch_up(machine);
    mixer_flush(machine->mixer, machine_now(machine));
}

static JbStop reason_for_stop(Machine *machine)
{
    Guest *guest = &machine->guest;
    if (guest->faulted) {
        error_set(&machine->stop_message, "%s", guest->fault.message);
        return JB_STOP_FAULT;
    }
    return guest->stopped && machine->stop == JB_STOP_TIME ? JB_STOP_REQUESTED : machine->stop;
}

JbStop machine_run_until(Machine *machine, uint64_t end)
{
    Guest *guest = &machine->guest;
    machine->stop = JB_STOP_TIME;
    guest->stopped = false;
    for (;;) {
        const uint64_t next_stroke = typist_advance(machine);
        const uint64_t event = earlier(machine->system->advance(machine), next_stroke);
        if (machine->frame_done) {
            machine->frame_done = false;
            if (machine->stop_at_frame)
                break;
            flush_sound(machine);
        }
        if (guest->stopped || machine_now(machine) >= end)
            break;
        guest->cpu.deadline = earlier(event > machine_now(machine) ? event : machine_now(machine) + 1, end);
        guest_run(guest);
        if (machine_now(machine) >= event)
            guest_wake(guest);
    }
    flush_sound(machine);
    return reason_for_stop(machine);
}

void machine_print_byte(Machine *machine, uint8_t byte)
{
    if (machine->hooks.printer)
        machine->hooks.printer(machine->hooks.user, byte);
}

void machine_note(Machine *machine, const char *format, ...)
{
    if (!machine->hooks.note)
        return;
    JbError note;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(note.message, sizeof note.message, format, arguments);
    va_end(arguments);
    text_make_harmless(note.message);
    machine->hooks.note(machine->hooks.user, note.message);
}
