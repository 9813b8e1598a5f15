#include "sdl/player/key_tables.h"

#include "sdl/player/models.h"

#include <SDL_scancode.h>

typedef struct KeyRow {
    int scancode;
    const char *names[FAMILY_COUNT]; /* CPC, Spectrum, PCW */
} KeyRow;

#define EVERYWHERE(name) name, name, name

static const KeyRow special_keys[] = {
    {SDL_SCANCODE_RETURN, {EVERYWHERE("ENTER")}},
    {SDL_SCANCODE_ESCAPE, {EVERYWHERE("ESC")}},
    {SDL_SCANCODE_BACKSPACE, {EVERYWHERE("DEL")}},
    {SDL_SCANCODE_DELETE, {EVERYWHERE("CLR")}},
    {SDL_SCANCODE_UP, {EVERYWHERE("UP")}},
    {SDL_SCANCODE_DOWN, {EVERYWHERE("DOWN")}},
    {SDL_SCANCODE_LEFT, {EVERYWHERE("LEFT")}},
    {SDL_SCANCODE_RIGHT, {EVERYWHERE("RIGHT")}},
    {SDL_SCANCODE_LSHIFT, {EVERYWHERE("SHIFT")}},
    {SDL_SCANCODE_RSHIFT, {EVERYWHERE("SHIFT")}},
    {SDL_SCANCODE_LCTRL, {EVERYWHERE("CTRL")}},
    {SDL_SCANCODE_RCTRL, {EVERYWHERE("CTRL")}},
    {SDL_SCANCODE_TAB, {"TAB", "EXTEND", "TAB"}},
    {SDL_SCANCODE_INSERT, {"COPY", "GRAPHICS", "PASTE"}},
    {SDL_SCANCODE_HOME, {NULL, "EDIT", "CAN"}},
    {SDL_SCANCODE_END, {"COPY", "BREAK", "STOP"}},
    {SDL_SCANCODE_PAGEUP, {NULL, "TRUE VIDEO", "PLUS"}},
    {SDL_SCANCODE_PAGEDOWN, {NULL, "INV VIDEO", "MINUS"}},
    {SDL_SCANCODE_LALT, {NULL, NULL, "EXTRA"}},
    {SDL_SCANCODE_KP_ENTER, {"PAD ENTER", "ENTER", "PAD ENTER"}},
    {SDL_SCANCODE_KP_PERIOD, {"F.", NULL, "DOWN"}},
    {SDL_SCANCODE_KP_0, {"F0", NULL, "RELAY"}},
    {SDL_SCANCODE_KP_1, {"F1", NULL, "LEFT"}},
    {SDL_SCANCODE_KP_2, {"F2", NULL, "MATRIX"}},
    {SDL_SCANCODE_KP_3, {"F3", NULL, "RIGHT"}},
    {SDL_SCANCODE_KP_4, {"F4", NULL, "LINE"}},
    {SDL_SCANCODE_KP_5, {"F5", NULL, "UP"}},
    {SDL_SCANCODE_KP_6, {"F6", NULL, "CHAR"}},
    {SDL_SCANCODE_KP_7, {"F7", NULL, "FIND"}},
    {SDL_SCANCODE_KP_8, {"F8", NULL, "PAGE"}},
    {SDL_SCANCODE_KP_9, {"F9", NULL, "PARA"}},
};

/* While typing by character these belong to the host's layout. */
static const KeyRow layout_keys[] = {
    {SDL_SCANCODE_CAPSLOCK, {"CAPS LOCK", "CAPS LOCK", "SHIFT LOCK"}},
    {SDL_SCANCODE_LALT, {"COPY", "SYMBOL", "EXTRA"}},
    {SDL_SCANCODE_RALT, {"PAD ENTER", "SYMBOL", "ALT"}},
};

static const KeyRow punctuation_keys[] = {
    {SDL_SCANCODE_SPACE, {EVERYWHERE("SPACE")}},
    {SDL_SCANCODE_MINUS, {"-", NULL, "-"}},
    {SDL_SCANCODE_EQUALS, {"^", NULL, "="}},
    {SDL_SCANCODE_LEFTBRACKET, {"@", NULL, "["}},
    {SDL_SCANCODE_RIGHTBRACKET, {"[", NULL, "]"}},
    {SDL_SCANCODE_SEMICOLON, {":", NULL, ";"}},
    {SDL_SCANCODE_APOSTROPHE, {";", NULL, "SECTION"}},
    {SDL_SCANCODE_BACKSLASH, {"]", NULL, "#"}},
    {SDL_SCANCODE_NONUSHASH, {"]", NULL, "#"}},
    {SDL_SCANCODE_GRAVE, {"\\", NULL, "HALF"}},
    {SDL_SCANCODE_NONUSBACKSLASH, {"\\", NULL, "HALF"}},
    {SDL_SCANCODE_COMMA, {",", "SYMBOL", ","}},
    {SDL_SCANCODE_PERIOD, {".", NULL, "."}},
    {SDL_SCANCODE_SLASH, {"/", NULL, "/"}},
};

static JbChord look_up(const JbMachine *machine, const KeyRow *rows, size_t count, int scancode)
{
    const Family family = model_family(jb_model(machine));
    for (size_t i = 0; i < count; i++)
        if (rows[i].scancode == scancode && rows[i].names[family])
            return jb_chord_by_name(machine, rows[i].names[family]);
    return (JbChord){0};
}

JbChord special_key(const JbMachine *machine, int scancode, bool by_position)
{
    const JbChord chord = look_up(machine, special_keys, COUNT_OF(special_keys), scancode);
    return chord.count || !by_position ? chord : look_up(machine, layout_keys, COUNT_OF(layout_keys), scancode);
}

JbChord key_in_place(const JbMachine *machine, int scancode)
{
    static const char in_scancode_order[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890";
    if (scancode < SDL_SCANCODE_A || scancode > SDL_SCANCODE_0)
        return look_up(machine, punctuation_keys, COUNT_OF(punctuation_keys), scancode);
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
