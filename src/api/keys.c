/* Keys by name, by character, and from text to be typed. */
#include "base/text.h"
#include "machines/machine.h"

#include <string.h>

/* Milliseconds that a key is down, and then up. */
enum { TYPING_PACE = 60, PASTING_PACE = 30, LONGEST_WAIT = 86400 * 1000 };
enum { LONGEST_DIRECTIVE = 64 };

const char *jb_key_name(const JbMachine *machine, int key)
{
    return key >= 0 && key < JB_KEY_COUNT ? machine->system->keyboard->names[key] : NULL;
}

JbChord jb_chord_by_name(const JbMachine *machine, const char *name)
{
    const KeyboardSpec *spec = machine->system->keyboard;
    for (const KeyAlias *alias = spec->aliases; alias && alias->name; alias++)
        if (text_equal_ignoring_case(alias->name, name))
            return alias->chord;
    for (int key = 0; key < JB_KEY_COUNT; key++)
        if (spec->names[key] && text_equal_ignoring_case(spec->names[key], name))
            return (JbChord){1, {low_byte(key)}};
    return (JbChord){0};
}

JbChord jb_chord_by_character(const JbMachine *machine, uint32_t character)
{
    JbChord chords[CHORDS_PER_CHARACTER] = {{0}};
    return machine->system->keyboard->spell(machine, character, chords) == 1 ? chords[0] : (JbChord){0};
}

void jb_key(JbMachine *machine, int key, bool down)
{
    if (key < 0 || key >= JB_KEY_COUNT)
        return;
    uint8_t *row = &machine->keyboard.held[key / 8];
    *row = low_byte(down ? *row | 1 << key % 8 : *row & ~(1 << key % 8));
}

void jb_joystick(JbMachine *machine, int joystick, unsigned switches)
{
    if (joystick >= 0 && joystick < JOYSTICKS)
        machine->keyboard.joysticks[joystick] = (uint8_t)(switches & (2 * JB_FIRE2 - 1));
}

static bool queue_character(Machine *machine, uint32_t character, uint32_t pace)
{
    JbChord chords[CHORDS_PER_CHARACTER] = {{0}};
    const int count = machine->system->keyboard->spell(machine, character, chords);
    for (int i = 0; i < count; i++)
        typist_add(&machine->keyboard, chords[i], pace, pace);
    return count > 0;
}

void jb_paste(JbMachine *machine, const char *text)
{
    const KeyboardSpec *spec = machine->system->keyboard;
    const bool as_text = spec->takes_text && spec->takes_text(machine);
    for (uint32_t character; (character = utf8_next(&text));) {
        if (character == '\r' && *text == '\n')
            continue;
        character = character == '\r' ? '\n' : character == '\t' ? ' ' : character;
        if (as_text)
            utf8_append(&machine->session.pasted, character);
        else
            queue_character(machine, character, PASTING_PACE);
    }
}

bool jb_typing(const JbMachine *machine)
{
    const KeyboardSpec *spec = machine->system->keyboard;
    return typist_busy(&machine->keyboard) ||
           (machine->session.pasted.size && spec->takes_text && spec->takes_text(machine));
}

void jb_cancel_typing(JbMachine *machine)
{
    typist_clear(&machine->keyboard);
    bytes_free(&machine->session.pasted);
}

bool jb_key_welcome(const JbMachine *machine, JbChord chord)
{
    const KeyboardSpec *spec = machine->system->keyboard;
    return chord.count < 1 || chord.count > JB_CHORD_KEYS || !spec->ready || spec->ready(machine, &chord);
}

/* Decimal seconds, with a point whatever the host's locale. */
static bool parse_seconds(const char *text, uint32_t *milliseconds)
{
    uint64_t value = 0;
    bool any = false;
    for (; *text >= '0' && *text <= '9' && value <= LONGEST_WAIT; text++, any = true)
        value = value * 10 + (uint64_t)(*text - '0') * 1000;
    if (*text == '.')
        for (int weight = 100; *++text >= '0' && *text <= '9'; weight /= 10, any = true)
            value += (uint64_t)((*text - '0') * weight);
    *milliseconds = (uint32_t)value;
    return any && !*text && value <= LONGEST_WAIT;
}

/* Names joined by '+'. */
static bool parse_chord(const Machine *machine, char *names, JbChord *chord, JbError *error)
{
    *chord = (JbChord){0};
    for (char *name = names, *next; name; name = next) {
        next = *name ? strchr(name + 1, '+') : NULL;
        if (next)
            *next++ = 0;
        const JbChord part = jb_chord_by_name(machine, name);
        if (part.count == 0)
            return error_set(error, "the %s has no key named \"%s\"", jb_model_name(machine->model), name);
        if (chord->count + part.count > JB_CHORD_KEYS)
            return error_set(error, "at most %d keys can be typed together", JB_CHORD_KEYS);
        for (int i = 0; i < part.count; i++)
            chord->keys[chord->count++] = part.keys[i];
    }
    return true;
}

/* What follows a first word, or NULL if the directive has another. */
static char *after_word(char *directive, const char *word)
{
    while (*word && ascii_upper(*directive) == *word) {
        directive++;
        word++;
    }
    return !*word && *directive == ' ' ? directive + strspn(directive, " ") : NULL;
}

static bool queue_directive(Machine *machine, char *directive, JbError *error)
{
    JbChord chord = {0};
    uint32_t hold = TYPING_PACE;
    const char *wait = after_word(directive, "WAIT");
    if (wait) {
        if (!parse_seconds(wait, &hold))
            return error_set(error, "{WAIT %s} needs a number of seconds, up to a day", wait);
        typist_add(&machine->keyboard, chord, hold, 0);
        return true;
    }
    char *names = after_word(directive, "HOLD");
    if (names) {
        char *space = strrchr(names, ' ');
        if (!space || !parse_seconds(space + 1, &hold))
            return error_set(error, "{HOLD %s} needs a key and a number of seconds", names);
        *space = 0;
    }
    if (!parse_chord(machine, names ? names : directive, &chord, error))
        return false;
    typist_add(&machine->keyboard, chord, hold, TYPING_PACE);
    return true;
}

static bool queue_next(Machine *machine, const char **text, JbError *error)
{
    const char *start = *text;
    uint32_t character = utf8_next(text);
    if (character == '{' && **text != '{') {
        char directive[LONGEST_DIRECTIVE] = {0};
        const size_t length = strcspn(*text, "}");
        if (!(*text)[length] || length >= sizeof directive)
            return error_set(error, "a { is not closed; write {{ for the character itself");
        memcpy(directive, *text, length);
        *text += length + 1;
        return queue_directive(machine, directive, error);
    }
    if (character == '{' || (character == '\\' && (**text == 'n' || **text == '\\')) ||
        (character == '\r' && **text == '\n')) {
        character = utf8_next(text);
        character = character == 'n' ? '\n' : character;
    }
    return queue_character(machine, character, TYPING_PACE) ||
           error_set(error, "the %s has no key for \"%.*s\" (U+%04X)", jb_model_name(machine->model),
                     (int)(*text - start), start, (unsigned)character);
}

bool jb_type(JbMachine *machine, const char *text, JbError *error)
{
    Bytes *strokes = &machine->keyboard.strokes;
    const size_t before = strokes->size;
    while (*text) {
        if (!queue_next(machine, &text, error)) {
            bytes_truncate(strokes, before);
            return false;
        }
    }
    return !strokes->failed || error_set(error, "out of memory");
}
