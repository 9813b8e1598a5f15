/* Keys are polled, since only then can a front end record and replay them for run-ahead and netplay. Key events serve
 * just to learn which character a key has given. */
#include "libretro/host_keys.h"

#include "libretro/core_options.h"

#include <stdio.h>

/* For each family, a key's name, or a character after '='. Letters, digits and function keys need no row. */
typedef struct KeyPlace {
    enum retro_key code;
    const char *names[FAMILY_COUNT];
} KeyPlace;

/* clang-format off */
static const KeyPlace places[] = {
    {RETROK_RETURN,       {"ENTER",     "ENTER",     "ENTER"}},
    {RETROK_SPACE,        {"SPACE",     "SPACE",     "SPACE"}},
    {RETROK_ESCAPE,       {"ESC",       "BREAK",     "STOP"}},
    {RETROK_BACKSPACE,    {"DEL",       "DEL",       "DEL"}},
    {RETROK_DELETE,       {"CLR",       "CLR",       "CLR"}},
    {RETROK_TAB,          {"TAB",       "EXTEND",    "TAB"}},
    {RETROK_CAPSLOCK,     {"CAPS LOCK", "CAPS LOCK", "SHIFT LOCK"}},
    {RETROK_LSHIFT,       {"SHIFT",     "SHIFT",     "SHIFT"}},
    {RETROK_RSHIFT,       {"SHIFT",     "SHIFT",     "SHIFT"}},
    {RETROK_LCTRL,        {"CTRL",      "SYMBOL",    "ALT"}},
    {RETROK_RCTRL,        {"CTRL",      "SYMBOL",    "ALT"}},
    {RETROK_LALT,         {"COPY",      "SYMBOL",    "EXTRA"}},
    {RETROK_LEFT,         {"LEFT",      "LEFT",      "LEFT"}},
    {RETROK_RIGHT,        {"RIGHT",     "RIGHT",     "RIGHT"}},
    {RETROK_UP,           {"UP",        "UP",        "UP"}},
    {RETROK_DOWN,         {"DOWN",      "DOWN",      "DOWN"}},
    {RETROK_MINUS,        {"-",         "=-",        "-"}},
    {RETROK_EQUALS,       {"^",         "==",        "="}},
    {RETROK_LEFTBRACKET,  {"@",         "=(",        "["}},
    {RETROK_RIGHTBRACKET, {"[",         "=)",        "]"}},
    {RETROK_SEMICOLON,    {":",         "=;",        ";"}},
    {RETROK_QUOTE,        {";",         "=\"",       "SECTION"}},
    {RETROK_BACKSLASH,    {"]",         "=:",        "#"}},
    {RETROK_BACKQUOTE,    {"\\",        "EDIT",      "HALF"}},
    {RETROK_OEM_102,      {"\\",        "=<",        "HALF"}},
    {RETROK_COMMA,        {",",         "=,",        ","}},
    {RETROK_PERIOD,       {".",         "=.",        "."}},
    {RETROK_SLASH,        {"/",         "=/",        "/"}},
    {RETROK_INSERT,       {"COPY",      "GRAPHICS",  "PASTE"}},
    {RETROK_HOME,         {"",          "",          "CAN"}},
    {RETROK_END,          {"",          "",          "EXIT"}},
    {RETROK_PAGEUP,       {"",          "",          "CUT"}},
    {RETROK_PAGEDOWN,     {"",          "",          "COPY"}},
    {RETROK_F9,           {"F9",        "",          "PTR"}},
    {RETROK_F10,          {"F0",        "",          ""}},
    {RETROK_KP0,          {"F0",        "0",         "RELAY"}},
    {RETROK_KP1,          {"F1",        "1",         "LEFT"}},
    {RETROK_KP2,          {"F2",        "2",         "MATRIX"}},
    {RETROK_KP3,          {"F3",        "3",         "RIGHT"}},
    {RETROK_KP4,          {"F4",        "4",         "LINE"}},
    {RETROK_KP5,          {"F5",        "5",         "UP"}},
    {RETROK_KP6,          {"F6",        "6",         "CHAR"}},
    {RETROK_KP7,          {"F7",        "7",         "FIND"}},
    {RETROK_KP8,          {"F8",        "8",         "PAGE"}},
    {RETROK_KP9,          {"F9",        "9",         "PARA"}},
    {RETROK_KP_PERIOD,    {"F.",        "=.",        "DOWN"}},
    {RETROK_KP_PLUS,      {"=+",        "=+",        "PLUS"}},
    {RETROK_KP_MINUS,     {"=-",        "=-",        "MINUS"}},
    {RETROK_KP_ENTER,     {"PAD ENTER", "ENTER",     "PAD ENTER"}},
};
/* clang-format on */

enum { FUNCTION_KEYS = 8, ASCII_DELETE = 0x7F };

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
        char name[4] = {(char)(plain ? code : 0)};
        if (code >= RETROK_F1 && code < RETROK_F1 + FUNCTION_KEYS)
            snprintf(name, sizeof name, "F%d", code - RETROK_F1 + 1);
        chords[code] = *name ? jb_chord_by_name(machine, name) : (JbChord){0};
    }
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        const char *name = places[i].names[family_of(jb_model(machine))];
        chords[places[i].code] = name[0] == '=' && name[1] ? jb_chord_by_character(machine, (uint32_t)name[1])
                                                           : jb_chord_by_name(machine, name);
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
        if (spelling && code >= RETROK_RSHIFT && code <= RETROK_LALT)
            continue;
        const bool spelt = by_character && characters[code];
        const JbChord chord = spelt ? jb_chord_by_character(machine, characters[code]) : chords[code];
        spelling |= spelt;
        for (int i = 0; i < chord.count; i++)
            keys[chord.keys[i]] = true;
    }
}
