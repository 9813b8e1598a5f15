#include "sdl/player/key_tables.h"

#include "common/key_places.h"
#include "common/models.h"

#include <SDL_scancode.h>

#define BY_SCANCODE(place, sdl, ...) [SDL_SCANCODE_##sdl] = (place),

static const char *place_of(int scancode)
{
    static const char *const places[SDL_NUM_SCANCODES] = {KEY_PLACES(BY_SCANCODE)[SDL_SCANCODE_NONUSHASH] =
                                                              "Backslash"};
    return places[scancode] ? places[scancode] : "";
}

/* A PCW has characters that only its EXTRA gives, so there the left Alt is never the layout's. */
JbChord special_key(const JbMachine *machine, int scancode, bool by_position)
{
    const KeyRole role = role_of_place(place_of(scancode));
    const bool extra = scancode == SDL_SCANCODE_LALT && model_family(jb_model(machine)) == FAMILY_PCW;
    const bool special = role == ROLE_SPECIAL || (role == ROLE_LAYOUT && by_position) || extra;
    return special ? key_at_place(machine, place_of(scancode)) : (JbChord){0};
}

JbChord key_in_place(const JbMachine *machine, int scancode)
{
    static const char in_scancode_order[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890";
    if (scancode < SDL_SCANCODE_A || scancode > SDL_SCANCODE_0)
        return key_at_place(machine, place_of(scancode));
    return jb_chord_by_name(machine, (const char[]){in_scancode_order[scancode - SDL_SCANCODE_A], 0});
}

unsigned cursor_switch(int scancode)
{
    switch (scancode) {
    case SDL_SCANCODE_UP: return JB_UP;
    case SDL_SCANCODE_DOWN: return JB_DOWN;
    case SDL_SCANCODE_LEFT: return JB_LEFT;
    case SDL_SCANCODE_RIGHT: return JB_RIGHT;
    case SDL_SCANCODE_LCTRL:
    case SDL_SCANCODE_RCTRL: return JB_FIRE;
    case SDL_SCANCODE_LALT: return JB_FIRE2;
    default: return 0;
    }
}
