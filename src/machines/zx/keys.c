/* The Spectrum's forty keys, how to type with them, and its joysticks. Row n is the one that address line 8 + n reads.
 */
#include "machines/zx/spectrum.h"

#include "base/text.h"
#include "os/zx/text/codes.h"
#include "os/zx/variables.h"

#include <string.h>

enum { ROWS = 8, KEYS_IN_ROW = 5 };
enum { KEY_CAPS = 0, KEY_1 = 24, KEY_2, KEY_3, KEY_4, KEY_5, KEY_0 = 32, KEY_9, KEY_8, KEY_7, KEY_6 };
enum { KEY_ENTER = 48, KEY_SPACE = 56, KEY_SYMBOL };

/* What each key gives alone, with SYMBOL SHIFT, and with SYMBOL SHIFT in the extended mode. Byte 1 is no character; `
 * stands for the pound sign and DEL for the copyright sign, as in the Spectrum's own set. */
static const char plain[ROWS][KEYS_IN_ROW + 1] = {"\1zxcv", "asdfg", "qwert",  "12345",
                                                  "09876",  "poiuy", "\nlkjh", " \1mnb"};
static const char symbols[ROWS][KEYS_IN_ROW + 1] = {"\1:`?/", "",    "\1\1\1<>", "!@#$%",
                                                    "_)('&",  "\";", "\1=+-^",   "\1\1.,*"};
static const char extended[ROWS][KEYS_IN_ROW + 1] = {"", "~|\\{}", "", "", "", "\177\1\1][", "", ""};

static int find_key(const char (*table)[KEYS_IN_ROW + 1], int character)
{
    for (int row = 0; row < ROWS; row++) {
        const char *found = strchr(table[row], character);
        if (found)
            return 8 * row + (int)(found - table[row]);
    }
    return -1;
}

static int as_on_the_keys(uint32_t character)
{
    enum { POUND = 0xA3, COPYRIGHT = 0xA9, UP_ARROW = 0x2191 };
    if (character == POUND || character == COPYRIGHT || character == UP_ARROW)
        return character == POUND ? '`' : character == COPYRIGHT ? 0x7F : '^';
    return character == '\n' || (character >= ' ' && character < 0x7F) ? (int)character : -1;
}

static int spell(const Machine *machine, uint32_t character, JbChord chords[CHORDS_PER_CHARACTER])
{
    (void)machine;
    const int code = as_on_the_keys(character);
    if (code < 0)
        return 0;
    int key = find_key(plain, ascii_lower(code));
    if (key >= 0) {
        chords[0] = code == ascii_lower(code) ? (JbChord){1, {low_byte(key)}} : (JbChord){2, {KEY_CAPS, low_byte(key)}};
        return 1;
    }
    key = find_key(symbols, code);
    if (key >= 0) {
        chords[0] = (JbChord){2, {KEY_SYMBOL, low_byte(key)}};
        return 1;
    }
    key = find_key(extended, code);
    chords[0] = (JbChord){2, {KEY_CAPS, KEY_SYMBOL}};
    chords[1] = (JbChord){2, {KEY_SYMBOL, low_byte(key)}};
    return key >= 0 ? 2 : 0;
}

static bool is_editing(const Machine *machine)
{
    return !machine->session.in_program || peek(&machine->guest, ZX_FLAGX) & ZX_FLAGX_INPUT;
}

/* The system holds the last two keys for five frames after they are let go, and takes one of them again for the same
 * press. It also has room for only one key that the editor has not yet taken. */
static bool ready(const Machine *machine, const JbChord *chord)
{
    enum { SET_SIZE = 4, SET_FREE = 0x80, CODE_EXTEND = CODE_NUMBER };
    const Guest *guest = &machine->guest;
    if (!((const Spectrum *)machine)->system_scans_keys)
        return true;
    const int key = chord->keys[chord->count - 1];
    const int letter = key / 8 < ROWS && key % 8 < KEYS_IN_ROW ? plain[key / 8][key % 8] : 0;
    const int code = key == KEY_ENTER ? CODE_ENTER : key == KEY_SYMBOL ? CODE_EXTEND : ascii_upper(letter);
    const int first = peek(guest, ZX_KSTATE), second = peek(guest, ZX_KSTATE + SET_SIZE);
    if (first == code || second == code || !((first | second) & SET_FREE))
        return false;
    return !is_editing(machine) || !(peek(guest, ZX_FLAGS) & ZX_FLAGS_NEW_KEY);
}

/* Our editor finds keywords that are spelled out. A user's ROM has only its keys. */
static bool takes_text(const Machine *machine)
{
    const Socket *sockets = ((const Spectrum *)machine)->sockets;
    return is_editing(machine) && sockets[SOCKET_48K].rom->spec && !sockets[SOCKET_EDITOR].rom;
}

static const KeyAlias aliases[] = {{"SHIFT", {1, {KEY_CAPS}}},
                                   {"CAPS SHIFT", {1, {KEY_CAPS}}},
                                   {"CTRL", {1, {KEY_SYMBOL}}},
                                   {"SYMBOL SHIFT", {1, {KEY_SYMBOL}}},
                                   {"RETURN", {1, {KEY_ENTER}}},
                                   {"ESC", {2, {KEY_CAPS, KEY_SPACE}}},
                                   {"BREAK", {2, {KEY_CAPS, KEY_SPACE}}},
                                   {"DEL", {2, {KEY_CAPS, KEY_0}}},
                                   {"DELETE", {2, {KEY_CAPS, KEY_0}}},
                                   {"CLR", {2, {KEY_CAPS, KEY_0}}},
                                   {"EDIT", {2, {KEY_CAPS, KEY_1}}},
                                   {"CAPS LOCK", {2, {KEY_CAPS, KEY_2}}},
                                   {"TRUE VIDEO", {2, {KEY_CAPS, KEY_3}}},
                                   {"INV VIDEO", {2, {KEY_CAPS, KEY_4}}},
                                   {"LEFT", {2, {KEY_CAPS, KEY_5}}},
                                   {"DOWN", {2, {KEY_CAPS, KEY_6}}},
                                   {"UP", {2, {KEY_CAPS, KEY_7}}},
                                   {"RIGHT", {2, {KEY_CAPS, KEY_8}}},
                                   {"GRAPHICS", {2, {KEY_CAPS, KEY_9}}},
                                   {"EXTEND", {2, {KEY_CAPS, KEY_SYMBOL}}},
                                   {NULL, {0}}};

/* clang-format off */
const KeyboardSpec spectrum_keyboard = {
    {[0] = "CAPS", "Z", "X", "C", "V",
     [8] = "A", "S", "D", "F", "G",
     [16] = "Q", "W", "E", "R", "T",
     [24] = "1", "2", "3", "4", "5",
     [32] = "0", "9", "8", "7", "6",
     [40] = "P", "O", "I", "U", "Y",
     [48] = "ENTER", "L", "K", "J", "H",
     [56] = "SPACE", "SYMBOL", "M", "N", "B"},
    aliases, spell, ready, takes_text};
/* clang-format on */

/* ---- Reading ---- */

/* `order` lists the switches that are wired to bits 0 to 4. */
static int wire_joystick(int switches, const uint8_t order[KEYS_IN_ROW])
{
    int bits = 0;
    for (int bit = 0; switches && bit < KEYS_IN_ROW; bit++)
        bits |= (switches & order[bit] ? 1 : 0) << bit;
    return bits;
}

/* Sinclair's first joystick is the keys 6 to 0, and the second 1 to 5. */
int spectrum_read_keys(Spectrum *zx, int rows)
{
    static const uint8_t first[] = {JB_FIRE | JB_FIRE2, JB_UP, JB_DOWN, JB_RIGHT, JB_LEFT};
    static const uint8_t second[] = {JB_LEFT, JB_RIGHT, JB_DOWN, JB_UP, JB_FIRE | JB_FIRE2};
    Keyboard *keyboard = &zx->machine.keyboard;
    int keys = 0;
    for (int row = 0; row < ROWS; row++)
        if (rows >> row & 1)
            keys |= keyboard_read_row(keyboard, row);
    if (rows >> KEY_0 / 8 & 1)
        keys |= wire_joystick(keyboard->joysticks[1], first);
    if (rows >> KEY_1 / 8 & 1)
        keys |= wire_joystick(keyboard->joysticks[2], second);
    return keys;
}

uint8_t spectrum_read_kempston(const Spectrum *zx)
{
    static const uint8_t order[] = {JB_RIGHT, JB_LEFT, JB_DOWN, JB_UP, JB_FIRE | JB_FIRE2};
    return low_byte(wire_joystick(zx->machine.keyboard.joysticks[0], order));
}
