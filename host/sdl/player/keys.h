/* The host's keys and sticks as the machine's. Events are queued and let through a frame at a time, so that the machine
 * sees every press however short it was, and a key stays down for as long as it is held. */
#ifndef SDL_PLAYER_KEYS_H
#define SDL_PLAYER_KEYS_H

#include "jumpblock.h"

enum { KEY_QUEUE_SIZE = 1024, MOST_HELD_KEYS = 16, HOST_KEYS = 512, JOYSTICK_SWITCHES = 6 };

typedef enum Stick { STICK_CURSOR_KEYS, STICK_FIRST_PAD, STICK_SECOND_PAD, STICK_COUNT } Stick;

typedef enum StrokeKind {
    STROKE_RELEASE,
    STROKE_MODIFIER,
    STROKE_KEY,     /* goes with whatever modifiers are held */
    STROKE_EXACT,   /* brings its own modifiers, and hides the host's */
    STROKE_SPELLED, /* a character that takes several chords, which the library types */
} StrokeKind;

typedef struct Stroke {
    StrokeKind kind;
    int source; /* a scancode, or one of HOST_KEYS that is none */
    JbChord chord;
    char character[8];
    uint64_t pressed_at;
} Stroke;

/* Valid when zeroed. */
typedef struct Keys {
    bool by_position, cursor_joystick, sinclair_joystick;
    char lacking[8]; /* the last character that the machine had no key for, until the caller clears it */

    bool host_down[HOST_KEYS];
    int awaiting_text; /* the key that the next text belongs to, or 0 */
    bool text_unwanted;

    Stroke queue[KEY_QUEUE_SIZE];
    int first, count;
    Stroke held[MOST_HELD_KEYS];
    int held_count;
    uint64_t frame, settled_at, modifiers_settled_at, free_at[JB_KEY_COUNT];
    int frames_waited;
    bool unheeded; /* the system is not taking keys, so waiting for it would only delay a game */
    bool spelling, pasting;

    unsigned sticks[STICK_COUNT];
    uint64_t switch_held_until[STICK_COUNT][JOYSTICK_SWITCHES];
} Keys;

/* `symbol` is the character on the key in the host's layout, if any. */
void keys_press(Keys *keys, const JbMachine *machine, int scancode, uint32_t symbol, bool repeat);
void keys_release(Keys *keys, int scancode);
/* What the host's layout made of the keys pressed. */
void keys_text(Keys *keys, const JbMachine *machine, const char *text);
/* Presses a key of the machine by its name, until `source` is released. */
void keys_press_named(Keys *keys, const JbMachine *machine, int source, const char *name);
void keys_tap_named(Keys *keys, const JbMachine *machine, const char *name);
void keys_paste(Keys *keys, JbMachine *machine, const char *text);
void keys_move_stick(Keys *keys, Stick stick, unsigned switches);
/* Lets go of everything, as when the window loses the keyboard. What was typed still arrives. */
void keys_release_all(Keys *keys);
/* Forgets everything, for another machine. */
void keys_clear(Keys *keys);

/* Sets the machine's keys and joysticks for the frame that it is about to run. */
void keys_apply(Keys *keys, JbMachine *machine);

#endif
