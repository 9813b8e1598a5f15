/* Keys are polled, since only then can a front end record and replay them for run-ahead and netplay. Key events serve
 * just to learn which character a key has given. */
#include "libretro/host_keys.h"

#include "common/key_places.h"

enum { ASCII_DELETE = 0x7F };

#define BY_CODE(place, sdl, retro, ...) [RETROK_##retro] = (place),

static const char *const places[RETROK_LAST] = {KEY_PLACES(BY_CODE)};
static JbChord chords[RETROK_LAST];
static uint32_t characters[RETROK_LAST];

static void note_character(bool down, unsigned code, uint32_t character, uint16_t modifiers)
{
    (void)modifiers;
    if (down && code < RETROK_LAST)
        characters[code] = character > ' ' && character != ASCII_DELETE ? character : 0;
}

void host_keys_connect(const JbMachine *machine)
{
    for (int code = 0; code < RETROK_LAST; code++) {
        const bool plain = (code >= RETROK_0 && code <= RETROK_9) || (code >= RETROK_a && code <= RETROK_z);
        chords[code] = plain ? jb_chord_by_name(machine, (const char[]){(char)code, 0})
                             : key_at_place(machine, places[code] ? places[code] : "");
    }
    frontend.environment(RETRO_ENVIRONMENT_SET_KEYBOARD_CALLBACK, &(struct retro_keyboard_callback){note_character});
}

void host_keys_hold(const JbMachine *machine, bool by_character, bool keys[JB_KEY_COUNT])
{
    bool spelling = false;
    for (unsigned code = 0; code < RETROK_LAST; code++) {
        if (!(chords[code].count || characters[code]) || !frontend.input(0, RETRO_DEVICE_KEYBOARD, 0, code))
            continue;
        /* The host's shift keys went into making the character, whose chord has its own. Their codes come last. */
        if ((spelling && code >= RETROK_RSHIFT && code <= RETROK_LALT) || (by_character && code == RETROK_RALT))
            continue;
        const bool spelt = by_character && characters[code];
        const JbChord chord = spelt ? jb_chord_by_character(machine, characters[code]) : chords[code];
        spelling |= spelt;
        for (int i = 0; i < chord.count; i++)
            keys[chord.keys[i]] = true;
    }
}
