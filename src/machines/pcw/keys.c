/* The PCW's keyboard: the keys' names, the keys for a character, and what its controller writes to memory. */
#include "machines/pcw/pcw.h"

#include "os/pcw/characters.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/keyboard/keys.h"

#include <string.h>

/* Places in the keyboard map. */
enum { F3 = 0, F1 = 2, EXIT = 8, DELETE_RIGHT = 16, RETURN = 18 };
enum { SHIFT = 21, PLUS = 23, STOP = 66, DELETE_LEFT = 79, F5 = 80, EXTRA = 81, MINUS = 83, F7 = 84 };
enum { ENTER = 85, ALT = 87 };

/* The map's last four bytes give groups of keys as joysticks, and the controller's own state. */
enum { FIRST_JOYSTICK_ROW = 12, LINK_ROW = 13, SCAN_ROW = 15, LINK_1_OPEN = 0x80, SCAN_SHIFT = 6, JOYSTICK_BITS = 6 };

static const KeyAlias aliases[] = {
    {"ENTER", {1, {RETURN}}},     {"ESC", {1, {EXIT}}},     {"ESCAPE", {1, {EXIT}}},  {"DEL", {1, {DELETE_LEFT}}},
    {"CLR", {1, {DELETE_RIGHT}}}, {"CTRL", {1, {ALT}}},     {"BREAK", {1, {STOP}}},   {"F2", {2, {SHIFT, F1}}},
    {"F4", {2, {SHIFT, F3}}},     {"F6", {2, {SHIFT, F5}}}, {"F8", {2, {SHIFT, F7}}}, {"CAPS LOCK", {2, {ALT, ENTER}}},
    {"[+]", {1, {PLUS}}},         {"[-]", {1, {MINUS}}},    {NULL, {0, {0}}},
};

static int default_code(int key, int layer)
{
    const int code = pcw_default_translations[key][layer];
    if (code < PCW_FIRST_TOKEN || code > PCW_NO_CHARACTER)
        return code;
    const char *expansion = code == PCW_NO_CHARACTER ? NULL : pcw_default_expansions[code - PCW_FIRST_TOKEN];
    return expansion && strlen(expansion) == 1 ? *expansion : -1;
}

/* The main keys come before the keypad's, which give some of the same characters. */
static int spell(const JbMachine *machine, uint32_t character, JbChord chords[CHORDS_PER_CHARACTER])
{
    static const JbChord modifiers[PCW_LAYERS] = {{0}, {1, {SHIFT}}, {1, {ALT}}, {2, {SHIFT, ALT}}, {1, {EXTRA}}};
    const int code = character == '\n' ? '\r' : character <= 0x7F ? (int)character : pcw_from_unicode(character);
    (void)machine;
    for (int layer = 0; code >= 0 && layer < PCW_LAYERS; layer++) {
        for (int i = 0; i < PCW_KEYS; i++) {
            const int key = (RETURN - 1 + i) % PCW_KEYS;
            if (default_code(key, layer) != code)
                continue;
            chords[0] = modifiers[layer];
            chords[0].keys[chords[0].count++] = low_byte(pcw_key_place(key));
            return 1;
        }
    }
    return 0;
}

static bool ready(const JbMachine *machine, const JbChord *chord)
{
    (void)chord;
    return !((const Pcw *)machine)->runs_cpm || pcw_keyboard_has_room(&machine->guest);
}

/* clang-format off */
const KeyboardSpec pcw_keyboard = {
    .names = {
        "F3",        "RELAY", "F1",     "PASTE", "PARA",    "CHAR",      "RIGHT",      "MATRIX",
        "EXIT",      "PTR",   "CUT",    "COPY",  "PAGE",    "LINE",      "UP",         "LEFT",
        "DEL RIGHT", "]",     "RETURN", "#",     "FIND",    "SHIFT",     "HALF",       "PLUS",
        "=",         "-",     "[",      "P",     "SECTION", ";",         "/",          ".",
        "0",         "9",     "O",      "I",     "L",       "K",         "M",          ",",
        "8",         "7",     "U",      "Y",     "H",       "J",         "N",          "SPACE",
        "6",         "5",     "R",      "T",     "G",       "F",         "B",          "V",
        "4",         "3",     "E",      "W",     "S",       "D",         "C",          "X",
        "1",         "2",     "STOP",   "Q",     "TAB",     "A",         "SHIFT LOCK", "Z",
        NULL,        NULL,    NULL,     NULL,    NULL,      NULL,        NULL,         "DEL LEFT",
        "F5",        "EXTRA", "CAN",    "MINUS", "F7",      "PAD ENTER", "DOWN",       "ALT",
    },
    .aliases = aliases,
    .spell = spell,
    .ready = ready,
};
/* clang-format on */

/* For each bit of those four bytes, the keys that set it, by name. */
static const char *const joystick_keys[][JOYSTICK_BITS] = {
    {"F3", "F1", "EXIT", "RELAY", "SPACE", "PAD ENTER"},
    {"UP", "DOWN", "LEFT", "RIGHT", "MATRIX", "SPACE"},
    {"ASDFGHJ", "ZXCVBNM", "QEO[L,/", "WRP];.", "SPACE", "SHIFT"},
    {"HJKL;", "BNM,./", "QEO[ADZC", "WRP]SFXV", "SPACE", "SHIFT"},
};

/* A group is one key's name, or a run of keys whose names are single characters. */
static bool is_in_group(const char *name, const char *group, bool single_characters)
{
    return name && (single_characters ? !name[1] && strchr(group, name[0]) : strcmp(name, group) == 0);
}

static void add_to_joysticks(uint8_t *map, int place)
{
    enum { LETTER_ROWS = 2, DIRECTION_BITS = 4 };
    for (size_t row = 0; row < COUNT_OF(joystick_keys); row++)
        for (int bit = 0; bit < JOYSTICK_BITS; bit++)
            if (is_in_group(pcw_keyboard.names[place], joystick_keys[row][bit],
                            row >= LETTER_ROWS && bit < DIRECTION_BITS))
                map[FIRST_JOYSTICK_ROW + row] |= low_byte(1 << bit);
}

void pcw_send_keys(Pcw *pcw)
{
    uint8_t *map = pcw->memory + PCW_KEYBOARD_MAP;
    memset(map, 0, KEY_ROWS);
    for (int row = 0; row < PCW_KEY_ROWS; row++) {
        map[row] = keyboard_read_row(&pcw->machine.keyboard, row);
        for (int bit = 0; map[row] >> bit; bit++)
            if (map[row] >> bit & 1)
                add_to_joysticks(map, 8 * row + bit);
    }
    map[LINK_ROW] |= LINK_1_OPEN;
    map[SCAN_ROW] |= low_byte(++pcw->keyboard_scans << SCAN_SHIFT);
}
