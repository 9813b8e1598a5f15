/* The state of a key matrix and the joysticks, and a typist who works through queued text. */
#ifndef MACHINES_KEYBOARD_H
#define MACHINES_KEYBOARD_H

#include "base/archive.h"

/* A key's number is 8 times its row plus its bit. */
enum { KEY_ROWS = JB_KEY_COUNT / 8, JOYSTICKS = 3, CHORDS_PER_CHARACTER = 2 };

typedef struct KeyAlias {
    const char *name;
    JbChord chord;
} KeyAlias;

typedef struct KeyboardSpec {
    const char *names[JB_KEY_COUNT]; /* upper case; NULL where there is no key */
    const KeyAlias *aliases;         /* further names, and those of jb_chord_by_name that are no key; ends with NULL */
    /* The chords that type a Unicode character ('\n' is ENTER), one after the other. Returns how many; 0 if none do. */
    int (*spell)(const JbMachine *machine, uint32_t character, JbChord chords[CHORDS_PER_CHARACTER]);
    /* Optional: false while the system would lose a key pressed now. The typist waits, though not for ever. */
    bool (*ready)(const JbMachine *machine, const JbChord *chord);
    /* Optional: true while pasted text should reach the system as input and not as keys, which would mean keywords. */
    bool (*takes_text)(const JbMachine *machine);
} KeyboardSpec;

typedef enum TypistPhase {
    TYPIST_IDLE,
    TYPIST_WAITING,  /* for KeyboardSpec.ready */
    TYPIST_SHIFTING, /* modifiers go down first, so that a scan in progress cannot see the key without them */
    TYPIST_PRESSING,
    TYPIST_RELEASING,
    TYPIST_PHASES
} TypistPhase;

typedef struct Keyboard {
    uint8_t held[KEY_ROWS];  /* by the user; a set bit is a key down */
    uint8_t typed[KEY_ROWS]; /* by the typist */
    uint8_t joysticks[JOYSTICKS];

    Bytes strokes;        /* the typist's queue */
    uint32_t next_stroke; /* where the one in hand starts */
    TypistPhase phase;
    uint64_t began;      /* when the phase did */
    uint64_t due;        /* when to see whether it is over */
    uint8_t watched_row; /* of the key being typed */
    uint8_t looks;       /* times that the guest has read that row in this phase */
    bool scanning;       /* it has read any row */
} Keyboard;

/* For the hardware: the keys down in a row. The typist holds a key until the guest has seen it. */
static inline uint8_t keyboard_read_row(Keyboard *keyboard, int row)
{
    keyboard->scanning = true;
    if (row == keyboard->watched_row && keyboard->looks < UINT8_MAX)
        keyboard->looks++;
    return keyboard->held[row] | keyboard->typed[row];
}

static inline bool typist_busy(const Keyboard *keyboard)
{
    return keyboard->next_stroke < keyboard->strokes.size;
}

/* Queues a chord, held and then released for at least so long. With no keys in it, it is a pause. */
void typist_add(Keyboard *keyboard, JbChord chord, uint32_t hold_milliseconds, uint32_t gap_milliseconds);
/* Moves the typist on, and returns when to call again. */
uint64_t typist_advance(JbMachine *machine);
/* Has the typist wait from now. */
void typist_pause(JbMachine *machine, int milliseconds);
/* Drops what is left to type. */
void typist_clear(Keyboard *keyboard);
/* The typist. Keys that the user holds belong to the host, and are not saved. */
void typist_archive(Keyboard *keyboard, Archive *archive);

#endif
