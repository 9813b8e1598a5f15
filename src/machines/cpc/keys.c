/* The CPC's English keyboard, and the joysticks that share its matrix.
 *
 * Not emulated: the phantom key that appears when three corners of a rectangle in the matrix are down. */
#include "machines/cpc/cpc.h"

#include <string.h>

enum { KEY_RETURN = 18, KEY_SHIFT = 21, KEY_CONTROL = 23, KEY_POWER = 24, KEY_ESC = 66, KEY_TAB = 68, KEY_DEL = 79 };
enum { MATRIX_ROWS = 10, FIRST_JOYSTICK_ROW = 9, SECOND_JOYSTICK_ROW = 6, JOYSTICK_SWITCHES = 0x3F };
enum { POUND_SIGN = 0xA3, UPWARDS_ARROW = 0x2191, ASCII_ESCAPE = 0x1B, ASCII_DELETE = 0x7F };

/* What keys 16 to 71 give, alone and with SHIFT. A '~' marks a key that gives no ASCII of its own. */
enum { FIRST_CHARACTER_KEY = 16 };
static const char plain_characters[] = "~[~]~~\\~^-@p;:/.09oilkm,87uyhjn 65rtgfbv43ewsdcx12~q~a~z";
static const char shifted_characters[] = "~{~}~~`~~=|P+*?>_)OILKM<('UYHJN~&%RTGFBV$#EWSDCX!\"~Q~A~Z";

/* The firmware's key buffer keeps its free places and its keys as counts, each plus one. */
enum { KEY_BUFFER_SIZE = 20, KEY_BUFFER_WAITING = 2 };
static const uint16_t key_buffer_free[CPC_MODELS] = BY_FIRMWARE(0xB53C, 0xB686);

enum {
    DRAINING_TIME = CPC_CLOCK_RATE / 10, /* a program that empties the buffer gets to see it empty */
    POLLING_TIME = CPC_CLOCK_RATE,
    LONGEST_FULL_WAIT = 5 * CPC_CLOCK_RATE,
};

static int key_giving(const char *characters, uint32_t character)
{
    const char *found = character >= ' ' && character < '~' ? strchr(characters, (int)character) : NULL;
    return found ? FIRST_CHARACTER_KEY + (int)(found - characters) : -1;
}

static JbChord alone(int key)
{
    return (JbChord){1, {low_byte(key)}};
}

static JbChord with(int modifier, int key)
{
    return (JbChord){2, {low_byte(modifier), low_byte(key)}};
}

static JbChord chord_for(uint32_t character)
{
    switch (character) {
    case '\n':
    case '\r': return alone(KEY_RETURN);
    case '\t': return alone(KEY_TAB);
    case '\b':
    case ASCII_DELETE: return alone(KEY_DEL);
    case ASCII_ESCAPE: return alone(KEY_ESC);
    case UPWARDS_ARROW: return alone(KEY_POWER);
    case POUND_SIGN: return with(KEY_SHIFT, KEY_POWER);
    case '~': return with(KEY_CONTROL, key_giving(plain_characters, '2'));
    default: break;
    }
    if (character >= 1 && character <= 'z' - 'a' + 1)
        return with(KEY_CONTROL, key_giving(plain_characters, 'a' + character - 1));
    if (key_giving(plain_characters, character) >= 0)
        return alone(key_giving(plain_characters, character));
    if (key_giving(shifted_characters, character) >= 0)
        return with(KEY_SHIFT, key_giving(shifted_characters, character));
    return (JbChord){0};
}

static int spell(const JbMachine *machine, uint32_t character, JbChord chords[CHORDS_PER_CHARACTER])
{
    (void)machine;
    chords[0] = chord_for(character);
    return chords[0].count ? 1 : 0;
}

uint8_t cpc_read_key_row(Cpc *cpc, int row)
{
    Keyboard *keyboard = &cpc->machine.keyboard;
    if (row >= MATRIX_ROWS)
        return 0xFF;
    if (!cpc_lower_rom_on(cpc))
        cpc->type_ahead.last_polled = cpc_now(cpc);
    int down = keyboard_read_row(keyboard, row);
    if (row == FIRST_JOYSTICK_ROW || row == SECOND_JOYSTICK_ROW)
        down |= keyboard->joysticks[row == SECOND_JOYSTICK_ROW] & JOYSTICK_SWITCHES;
    return low_byte(~down);
}

static bool key_buffer_holds(const Cpc *cpc, int keys)
{
    const uint8_t *counts = cpc->ram + key_buffer_free[cpc->machine.guest.model];
    return counts[0] == KEY_BUFFER_SIZE - keys + 1 && counts[KEY_BUFFER_WAITING] == keys + 1;
}

bool cpc_key_buffer_empty(const Cpc *cpc)
{
    return key_buffer_holds(cpc, 0);
}

/* The typist waits for the next scan, unless a program has chosen that there shall be none. */
static void excuse_patched_scan(Cpc *cpc)
{
    const Guest *guest = &cpc->machine.guest;
    const uint8_t *vector = cpc->ram + IND_KM_SCAN_KEYS;
    const bool patched = vector[0] != OPCODE_JP || load_le16(vector + 1) >= Z80_PAGE_SIZE;
    if (cpc_has_firmware_11(guest) && patched && guest->iff1 && cpc_firmware_in_memory(cpc->ram) == guest->model)
        keyboard_read_row(&cpc->machine.keyboard, cpc->machine.keyboard.watched_row);
}

void cpc_follow_key_manager(Cpc *cpc)
{
    CpcTypeAhead *type_ahead = &cpc->type_ahead;
    excuse_patched_scan(cpc);
    if (!key_buffer_holds(cpc, KEY_BUFFER_SIZE))
        return;
    if (cpc_now(cpc) - type_ahead->last_full > DRAINING_TIME)
        type_ahead->full_since = cpc_now(cpc);
    type_ahead->last_full = cpc_now(cpc);
}

/* A full buffer would lose the key. That matters nothing to a game, which asks what is down and never reads it. */
static bool ready(const JbMachine *machine, const JbChord *chord)
{
    (void)chord;
    const CpcTypeAhead *type_ahead = &((const Cpc *)machine)->type_ahead;
    const uint64_t now = machine_now(machine);
    return now - type_ahead->last_full > DRAINING_TIME || now - type_ahead->last_polled < POLLING_TIME ||
           now - type_ahead->full_since > LONGEST_FULL_WAIT;
}

static const KeyAlias aliases[] = {
    {"ENTER", {1, {KEY_RETURN}}},
    {"CONTROL", {1, {KEY_CONTROL}}},
    {"ESCAPE", {1, {KEY_ESC}}},
    {"BREAK", {1, {KEY_ESC}}},
    {"CAPS", {1, {70}}},
    {"FIRE", {1, {76}}},
    {NULL, {0, {0}}},
};

/* clang-format off */
const KeyboardSpec cpc_keyboard = {
    .names = {
        "UP",     "RIGHT",    "DOWN",     "F9",        "F6",       "F3",        "PAD ENTER", "F.",
        "LEFT",   "COPY",     "F7",       "F8",        "F5",       "F1",        "F2",        "F0",
        "CLR",    "[",        "RETURN",   "]",         "F4",       "SHIFT",     "\\",        "CTRL",
        "^",      "-",        "@",        "P",         ";",        ":",         "/",         ".",
        "0",      "9",        "O",        "I",         "L",        "K",         "M",         ",",
        "8",      "7",        "U",        "Y",         "H",        "J",         "N",         "SPACE",
        "6",      "5",        "R",        "T",         "G",        "F",         "B",         "V",
        "4",      "3",        "E",        "W",         "S",        "D",         "C",         "X",
        "1",      "2",        "ESC",      "Q",         "TAB",      "A",         "CAPS LOCK", "Z",
        "JOY UP", "JOY DOWN", "JOY LEFT", "JOY RIGHT", "JOY FIRE", "JOY FIRE2", "JOY FIRE3", "DEL",
    },
    .aliases = aliases,
    .spell = spell,
    .ready = ready,
};
/* clang-format on */
