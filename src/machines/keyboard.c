/* The typist. A key stays down, and then up, for its set time and until the guest has looked twice, so that none is
 * lost while a program has interrupts off. */
#include "machines/keyboard.h"

#include "machines/machine.h"

#include <string.h>

/* A stroke in the queue, which is part of a saved state. */
enum { STROKE_COUNT = 0, STROKE_KEYS = 1, STROKE_HOLD = 4, STROKE_GAP = 8, STROKE_SIZE = 12 };

/* Milliseconds. */
enum {
    SHIFT_LEAD = 4,
    RECHECK = 5,
    PATIENCE_FOR_READY = 5000,
    PATIENCE_FOR_ROW = 2000,    /* the guest reads the keyboard, but not this row */
    PATIENCE_FOR_SCAN = 120000, /* it does not read the keyboard at all, as while it loads */
};

enum { LOOKS_NEEDED = 2 };

void typist_add(Keyboard *keyboard, JbChord chord, uint32_t hold_milliseconds, uint32_t gap_milliseconds)
{
    uint8_t *stroke = bytes_extend(&keyboard->strokes, STROKE_SIZE);
    if (!stroke)
        return;
    stroke[STROKE_COUNT] = low_byte(chord.count);
    memcpy(stroke + STROKE_KEYS, chord.keys, JB_CHORD_KEYS);
    store_le32(stroke + STROKE_HOLD, hold_milliseconds);
    store_le32(stroke + STROKE_GAP, gap_milliseconds);
}

static JbChord chord_of(const uint8_t *stroke)
{
    JbChord chord = {.count = min_int(stroke[STROKE_COUNT], JB_CHORD_KEYS)};
    for (int i = 0; i < chord.count; i++)
        chord.keys[i] = stroke[STROKE_KEYS + i] % JB_KEY_COUNT;
    return chord;
}

static uint64_t t_states(const Machine *machine, uint32_t milliseconds)
{
    return (uint64_t)milliseconds * (machine->clock_rate / 1000);
}

static void begin_phase(Machine *machine, TypistPhase phase, uint32_t milliseconds)
{
    Keyboard *keyboard = &machine->keyboard;
    keyboard->phase = phase;
    keyboard->began = machine_now(machine);
    keyboard->due = keyboard->began + t_states(machine, milliseconds);
    keyboard->looks = 0;
    keyboard->scanning = false;
}

static void hold_keys(Keyboard *keyboard, const JbChord *chord, int count)
{
    memset(keyboard->typed, 0, sizeof keyboard->typed);
    for (int i = 0; i < count; i++) {
        keyboard->watched_row = chord->keys[i] / 8;
        keyboard->typed[keyboard->watched_row] |= low_byte(1 << chord->keys[i] % 8);
    }
}

static bool phase_is_over(const Machine *machine, const JbChord *chord)
{
    const Keyboard *keyboard = &machine->keyboard;
    const KeyboardSpec *spec = machine->system->keyboard;
    const uint64_t waited = machine_now(machine) - keyboard->began;
    if (chord->count == 0 || keyboard->phase == TYPIST_IDLE || keyboard->phase == TYPIST_SHIFTING)
        return true;
    if (keyboard->phase == TYPIST_WAITING)
        return !spec->ready || spec->ready(machine, chord) || waited >= t_states(machine, PATIENCE_FOR_READY);
    return keyboard->looks >= LOOKS_NEEDED ||
           waited >= t_states(machine, keyboard->scanning ? PATIENCE_FOR_ROW : PATIENCE_FOR_SCAN);
}

static void next_phase(Machine *machine, const uint8_t *stroke, const JbChord *chord)
{
    Keyboard *keyboard = &machine->keyboard;
    switch (keyboard->phase) {
    case TYPIST_IDLE: begin_phase(machine, TYPIST_WAITING, 0); break;
    case TYPIST_WAITING:
        hold_keys(keyboard, chord, chord->count - 1);
        begin_phase(machine, TYPIST_SHIFTING, chord->count > 1 ? SHIFT_LEAD : 0);
        break;
    case TYPIST_SHIFTING:
        hold_keys(keyboard, chord, chord->count);
        begin_phase(machine, TYPIST_PRESSING, load_le32(stroke + STROKE_HOLD));
        machine->session.prompt_reported = false;
        break;
    case TYPIST_PRESSING:
        hold_keys(keyboard, chord, 0);
        begin_phase(machine, TYPIST_RELEASING, load_le32(stroke + STROKE_GAP));
        break;
    default: keyboard->next_stroke += STROKE_SIZE; begin_phase(machine, TYPIST_IDLE, 0);
    }
}

uint64_t typist_advance(Machine *machine)
{
    Keyboard *keyboard = &machine->keyboard;
    if (!machine->session.started || !typist_busy(keyboard))
        return NEVER;
    while (machine_now(machine) >= keyboard->due) {
        const uint8_t *stroke = keyboard->strokes.data + keyboard->next_stroke;
        const JbChord chord = chord_of(stroke);
        if (phase_is_over(machine, &chord))
            next_phase(machine, stroke, &chord);
        else
            keyboard->due = machine_now(machine) + t_states(machine, RECHECK);
        if (!typist_busy(keyboard)) {
            typist_clear(keyboard);
            return NEVER;
        }
    }
    return keyboard->due;
}

void typist_pause(Machine *machine, int milliseconds)
{
    if (machine->keyboard.phase != TYPIST_IDLE)
        return;
    begin_phase(machine, TYPIST_IDLE, (uint32_t)milliseconds);
    machine_reschedule(machine);
}

void typist_clear(Keyboard *keyboard)
{
    bytes_free(&keyboard->strokes);
    memset(keyboard->typed, 0, sizeof keyboard->typed);
    keyboard->next_stroke = 0;
    keyboard->phase = TYPIST_IDLE;
    keyboard->due = 0;
}

void typist_archive(Keyboard *keyboard, Archive *archive)
{
    archive_begin(archive, "TYPE");
    archive_block(archive, keyboard->typed, sizeof keyboard->typed);
    archive_bytes(archive, &keyboard->strokes);
    archive_u32(archive, &keyboard->next_stroke);
    keyboard->phase = (TypistPhase)archive_choice(archive, (int)keyboard->phase, TYPIST_PHASES);
    archive_u64(archive, &keyboard->began);
    archive_u64(archive, &keyboard->due);
    archive_u8(archive, &keyboard->watched_row);
    archive_u8(archive, &keyboard->looks);
    archive_bool(archive, &keyboard->scanning);
    archive_require(archive, keyboard->strokes.size % STROKE_SIZE == 0 && keyboard->next_stroke % STROKE_SIZE == 0 &&
                                 keyboard->next_stroke <= keyboard->strokes.size);
    archive_end(archive);
}
