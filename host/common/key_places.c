#include "common/key_places.h"

#include "common/models.h"

#include <string.h>

typedef struct KeyPlace {
    const char *place;
    KeyRole role;
    const char *names[FAMILY_COUNT];
} KeyPlace;

#define AS_ROW(place, sdl, retro, role, cpc, spectrum, pcw) {place, ROLE_##role, {cpc, spectrum, pcw}},

static const KeyPlace rows[] = {KEY_PLACES(AS_ROW)};

static const KeyPlace *row_for(const char *place)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        if (strcmp(rows[i].place, place) == 0)
            return &rows[i];
    return NULL;
}

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

JbChord key_at_place(const JbMachine *machine, const char *place)
{
    const KeyPlace *row = row_for(place);
    const char *letter = after(place, "Key");
    const char *name = row ? row->names[model_family(jb_model(machine))] : letter ? letter : after(place, "Digit");
    if (!name || !*name)
        return (JbChord){0};
    const JbChord named = jb_chord_by_name(machine, name);
    return named.count || name[1] ? named : jb_chord_by_character(machine, (unsigned char)*name);
}

KeyRole role_of_place(const char *place)
{
    const KeyPlace *row = row_for(place);
    return row ? row->role : ROLE_TYPES;
}
