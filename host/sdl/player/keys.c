#include "sdl/player/keys.h"

#include "common/models.h"
#include "common/text.h"
#include "sdl/player/key_tables.h"

#include <SDL_scancode.h>
#include <stdio.h>
#include <string.h>

/* Frames. */
enum {
    SHORTEST_PRESS = 3,   /* many games look only at every second or third frame */
    SETTLING = 2,         /* for the system to see one change of the keys before the next */
    SHORTEST_GAP = 3,     /* the CPC's key manager takes a shorter one for a bounce */
    ROLLOVER = 12,        /* a key pressed this recently may have been hidden by the one now released */
    PATIENCE_IF_HELD = 7, /* for the system to be ready for a key */
    PATIENCE_IF_TAPPED = 25,
};

enum { NO_KEY = SDL_SCANCODE_UNKNOWN, TAPPED = HOST_KEYS - 1, ROOM_FOR_RELEASES = HOST_KEYS / 4 };

/* ---- Queueing ---- */

static void enqueue(Keys *keys, Stroke stroke)
{
    if (keys->count < KEY_QUEUE_SIZE - (stroke.kind == STROKE_RELEASE ? 0 : ROOM_FOR_RELEASES))
        keys->queue[(keys->first + keys->count++) % KEY_QUEUE_SIZE] = stroke;
}

static void enqueue_press(Keys *keys, StrokeKind kind, int source, JbChord chord)
{
    if (chord.count)
        enqueue(keys, (Stroke){.kind = kind, .source = source, .chord = chord});
    if (chord.count && source == TAPPED)
        enqueue(keys, (Stroke){.kind = STROKE_RELEASE, .source = source});
}

static bool is_modifier(int scancode)
{
    return scancode >= SDL_SCANCODE_LCTRL && scancode <= SDL_SCANCODE_RGUI;
}

/* Some hosts report AltGr as left Ctrl with right Alt. */
static bool control_is_down(const Keys *keys)
{
    const bool *down = keys->host_down;
    return (down[SDL_SCANCODE_LCTRL] || down[SDL_SCANCODE_RCTRL]) && !down[SDL_SCANCODE_RALT];
}

/* The key that bears a character, whatever modifiers it needs; else the one in the same place. */
static JbChord key_bearing(const JbMachine *machine, uint32_t symbol, int scancode)
{
    const JbChord chord = symbol > ' ' && symbol <= '~' ? jb_chord_by_character(machine, symbol) : (JbChord){0};
    const bool digit_row = scancode >= SDL_SCANCODE_1 && scancode <= SDL_SCANCODE_0;
    return chord.count && !digit_row ? (JbChord){1, {chord.keys[chord.count - 1]}} : key_in_place(machine, scancode);
}

void keys_move_stick(Keys *keys, Stick stick, unsigned switches)
{
    for (int i = 0; i < JOYSTICK_SWITCHES; i++)
        if ((switches & ~keys->sticks[stick]) >> i & 1)
            keys->switch_held_until[stick][i] = keys->frame + SHORTEST_PRESS;
    keys->sticks[stick] = switches;
}

void keys_press(Keys *keys, const JbMachine *machine, int scancode, uint32_t symbol, bool repeat)
{
    if (scancode < 0 || scancode >= HOST_KEYS)
        return;
    keys->text_unwanted = !is_modifier(scancode);
    if (repeat)
        return; /* the machine does its own repeating */
    keys->awaiting_text = NO_KEY;
    keys->host_down[scancode] = true;
    const JbChord special = special_key(machine, scancode, keys->by_position);
    const bool extra = keys->host_down[SDL_SCANCODE_LALT] && special_key(machine, SDL_SCANCODE_LALT, false).count;
    if (keys->cursor_joystick && cursor_switch(scancode)) {
        keys_move_stick(keys, STICK_CURSOR_KEYS, keys->sticks[STICK_CURSOR_KEYS] | cursor_switch(scancode));
    } else if (special.count) {
        enqueue_press(keys, is_modifier(scancode) ? STROKE_MODIFIER : STROKE_KEY, scancode, special);
    } else if (keys->by_position) {
        enqueue_press(keys, STROKE_KEY, scancode, key_in_place(machine, scancode));
    } else if (control_is_down(keys) || extra) {
        enqueue_press(keys, STROKE_KEY, scancode, key_bearing(machine, symbol, scancode));
    } else {
        keys->awaiting_text = scancode;
        keys->text_unwanted = false;
    }
}

void keys_release(Keys *keys, int scancode)
{
    keys->text_unwanted = false;
    if (scancode < 0 || scancode >= HOST_KEYS || !keys->host_down[scancode])
        return;
    keys->host_down[scancode] = false;
    if (keys->awaiting_text == scancode)
        keys->awaiting_text = NO_KEY;
    keys->sticks[STICK_CURSOR_KEYS] &= ~cursor_switch(scancode);
    enqueue(keys, (Stroke){.kind = STROKE_RELEASE, .source = scancode});
}

/* Text with no key of its own comes from a dead key or an input method, and is tapped. */
void keys_text(Keys *keys, const JbMachine *machine, const char *text)
{
    while (*text && !keys->by_position && !keys->text_unwanted) {
        const char *start = text;
        const JbChord chord = jb_chord_by_character(machine, next_character(&text));
        const int source = keys->awaiting_text == NO_KEY || *text ? TAPPED : keys->awaiting_text;
        if (source != TAPPED)
            keys->awaiting_text = NO_KEY;
        enqueue_press(keys, STROKE_EXACT, source, chord);
        if (!chord.count) {
            Stroke spelled = {.kind = STROKE_SPELLED};
            memcpy(spelled.character, start, (size_t)(text - start));
            enqueue(keys, spelled);
        }
    }
}

void keys_press_named(Keys *keys, const JbMachine *machine, int source, const char *name)
{
    keys->host_down[source] = source != TAPPED;
    enqueue_press(keys, STROKE_EXACT, source, jb_chord_by_name(machine, name));
}

void keys_tap_named(Keys *keys, const JbMachine *machine, const char *name)
{
    keys_press_named(keys, machine, TAPPED, name);
}

void keys_paste(Keys *keys, JbMachine *machine, const char *text)
{
    keys_release_all(keys);
    jb_paste(machine, text);
    keys->pasting = jb_typing(machine);
}

void keys_release_all(Keys *keys)
{
    for (int scancode = 0; scancode < HOST_KEYS; scancode++)
        keys_release(keys, scancode);
    memset(keys->sticks, 0, sizeof keys->sticks);
}

void keys_clear(Keys *keys)
{
    const bool by_position = keys->by_position, cursor = keys->cursor_joystick, sinclair = keys->sinclair_joystick;
    *keys = (Keys){.by_position = by_position, .cursor_joystick = cursor, .sinclair_joystick = sinclair};
}

/* ---- Letting strokes through ---- */

static uint8_t main_key(const Stroke *stroke)
{
    return stroke->chord.keys[stroke->chord.count - 1];
}

static bool release(Keys *keys, int source)
{
    int at = 0;
    while (at < keys->held_count && keys->held[at].source != source)
        at++;
    if (at == keys->held_count)
        return true;
    const Stroke gone = keys->held[at];
    const bool typing = gone.kind != STROKE_MODIFIER && !keys->by_position;
    const bool overtaken = !keys->by_position && keys->count > 1;
    if (keys->frame < gone.pressed_at + (overtaken ? SETTLING : SHORTEST_PRESS))
        return false;
    keys->free_at[main_key(&gone)] = gone.kind == STROKE_MODIFIER ? 0 : keys->frame + SHORTEST_GAP;
    if (gone.kind == STROKE_MODIFIER || gone.chord.count > 1)
        keys->modifiers_settled_at = keys->frame + SETTLING;
    memmove(&keys->held[at], &keys->held[at + 1], (size_t)(--keys->held_count - at) * sizeof gone);
    for (int i = at; typing && i < keys->held_count; i++)
        if (keys->held[i].kind != STROKE_MODIFIER && keys->frame < keys->held[i].pressed_at + ROLLOVER)
            keys->settled_at = keys->frame + SETTLING;
    return true;
}

static bool system_is_ready(Keys *keys, const JbMachine *machine, const Stroke *stroke)
{
    const bool held = keys->host_down[stroke->source] && keys->count == 1;
    if (jb_key_welcome(machine, stroke->chord))
        keys->unheeded = false;
    else if (!keys->unheeded && keys->frames_waited++ < (held ? PATIENCE_IF_HELD : PATIENCE_IF_TAPPED))
        return false;
    else
        keys->unheeded = true;
    keys->frames_waited = 0;
    return true;
}

/* Whether the modifiers that the user holds are just those of the chord. */
static bool modifiers_agree(const Keys *keys, const JbChord *chord)
{
    bool any = false;
    for (int i = 0; i < keys->held_count; i++) {
        if (keys->held[i].kind != STROKE_MODIFIER)
            continue;
        if (chord->count != 2 || main_key(&keys->held[i]) != chord->keys[0])
            return false;
        any = true;
    }
    return any || chord->count == 1;
}

/* Modifiers change ahead of the key, since the CPC takes a scan or two to believe that one has been let go. */
static uint64_t frame_to_press(const Keys *keys, const Stroke *stroke)
{
    const bool overrules = keys->held_count && keys->held[keys->held_count - 1].kind == STROKE_EXACT;
    if (stroke->kind == STROKE_EXACT || overrules)
        return keys->frame + SETTLING;
    return keys->modifiers_settled_at > keys->frame ? keys->modifiers_settled_at : keys->frame;
}

static bool press(Keys *keys, const JbMachine *machine, Stroke stroke)
{
    const bool typing = stroke.kind != STROKE_MODIFIER && !keys->by_position;
    /* Two of the host's keys may give characters that share one of the machine's. */
    for (int i = 0; typing && i < keys->held_count; i++)
        if (keys->held[i].kind != STROKE_MODIFIER && main_key(&keys->held[i]) == main_key(&stroke) &&
            !release(keys, keys->held[i].source))
            return false;
    if (keys->frame < keys->free_at[main_key(&stroke)] || (typing && !system_is_ready(keys, machine, &stroke)))
        return false;
    if (stroke.kind == STROKE_EXACT && modifiers_agree(keys, &stroke.chord))
        stroke = (Stroke){.kind = STROKE_KEY, .source = stroke.source, .chord = {1, {main_key(&stroke)}}};
    stroke.pressed_at = typing ? frame_to_press(keys, &stroke) : keys->frame;
    if (typing)
        keys->settled_at = stroke.pressed_at + SETTLING;
    if (keys->held_count < MOST_HELD_KEYS)
        keys->held[keys->held_count++] = stroke;
    return true;
}

static bool spell(Keys *keys, JbMachine *machine, const Stroke *stroke)
{
    keys->spelling = jb_type(machine, *stroke->character == '{' ? "{{" : stroke->character, NULL);
    if (!keys->spelling)
        snprintf(keys->lacking, sizeof keys->lacking, "%s", stroke->character);
    return true;
}

static void let_strokes_through(Keys *keys, JbMachine *machine)
{
    while (keys->count && keys->frame >= keys->settled_at) {
        const Stroke *stroke = &keys->queue[keys->first];
        const bool waits = keys->spelling || (keys->pasting && stroke->kind != STROKE_RELEASE);
        if (waits || !(stroke->kind == STROKE_RELEASE   ? release(keys, stroke->source)
                       : stroke->kind == STROKE_SPELLED ? spell(keys, machine, stroke)
                                                        : press(keys, machine, *stroke)))
            return;
        keys->first = (keys->first + 1) % KEY_QUEUE_SIZE;
        keys->count--;
    }
}

static void set_matrix(const Keys *keys, JbMachine *machine)
{
    for (int key = 0; key < JB_KEY_COUNT; key++)
        jb_key(machine, key, false);
    const int last = keys->held_count - 1;
    const bool last_rules = last >= 0 && keys->held[last].kind == STROKE_EXACT;
    for (int i = 0; i <= last && !keys->spelling; i++) {
        const Stroke *stroke = &keys->held[i];
        if (last_rules && stroke->kind == STROKE_MODIFIER)
            continue;
        const bool with_modifiers = i == last || (!last_rules && stroke->kind != STROKE_EXACT);
        for (int k = 0; with_modifiers && k < stroke->chord.count - 1; k++)
            jb_key(machine, stroke->chord.keys[k], true);
        if (keys->frame >= stroke->pressed_at)
            jb_key(machine, main_key(stroke), true);
    }
}

static unsigned stick_switches(const Keys *keys, Stick stick)
{
    unsigned switches = keys->sticks[stick];
    for (int i = 0; i < JOYSTICK_SWITCHES; i++)
        if (keys->frame < keys->switch_held_until[stick][i])
            switches |= 1U << i;
    return switches;
}

static void set_joysticks(const Keys *keys, JbMachine *machine)
{
    const unsigned first = stick_switches(keys, STICK_CURSOR_KEYS) | stick_switches(keys, STICK_FIRST_PAD);
    const unsigned second = stick_switches(keys, STICK_SECOND_PAD);
    const bool spectrum = model_family(jb_model(machine)) == FAMILY_SPECTRUM;
    const bool sinclair = spectrum && keys->sinclair_joystick;
    jb_joystick(machine, 0, sinclair ? 0 : first);
    jb_joystick(machine, 1, sinclair ? first : spectrum ? 0 : second);
    jb_joystick(machine, 2, spectrum ? second : 0);
}

void keys_apply(Keys *keys, JbMachine *machine)
{
    if (!jb_typing(machine))
        keys->spelling = keys->pasting = false;
    let_strokes_through(keys, machine);
    set_matrix(keys, machine);
    set_joysticks(keys, machine);
    keys->frame++;
}
