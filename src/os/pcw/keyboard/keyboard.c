#include "os/pcw/keyboard/keyboard.h"

#include "os/pcw/bios/xbios.h"
#include "os/pcw/keyboard/keys.h"
#include "os/pcw/printer/screen_dump.h"

#include <string.h>

enum {
    STATE_EXTRA = 0x02,
    STATE_CAPS_LOCK = 0x04,
    STATE_REPEAT = 0x08,
    STATE_NUM_LOCK = 0x10,
    STATE_SHIFT = 0x20,
    STATE_SHIFT_LOCK = 0x40,
    STATE_ALT = 0x80,
};

enum { QUEUE_SIZE = 32, EXPANSION_ROOM = 120, FIRST_DELAY = 30, FIRST_REPEAT = 2, CASE_BIT = 0x20 };

typedef struct KeyPress {
    uint8_t key, state;
} KeyPress;

typedef struct KeyManager {
    uint8_t translations[PCW_KEYS][PCW_LAYERS];
    uint8_t expansion_lengths[PCW_TOKENS];
    uint8_t expansions[EXPANSION_ROOM]; /* one after another */
    uint8_t down[PCW_KEY_ROWS];
    uint8_t locks;
    uint8_t delay, repeat; /* in frames */
    uint8_t repeating_key, ticks_to_repeat[2];
    KeyPress queue[QUEUE_SIZE];
    uint8_t queue_start, queue_length;
    uint8_t expanding_at, expanding_left;
    uint8_t has_character, character, from_host;
} KeyManager;

static KeyManager *manager_of(const Guest *guest)
{
    return pcw_physical(guest, KEYBOARD_WORKSPACE);
}

/* ---- Expansions ---- */

static int expansion_start(const KeyManager *keys, int token)
{
    int start = 0;
    for (int i = 0; i < token; i++)
        start += keys->expansion_lengths[i];
    return start;
}

static bool set_expansion(KeyManager *keys, int token, const uint8_t *text, int length)
{
    const int start = expansion_start(keys, token), end = expansion_start(keys, token + 1);
    const int used = expansion_start(keys, PCW_TOKENS);
    if (used > EXPANSION_ROOM || used - (end - start) + length > EXPANSION_ROOM)
        return false;
    memmove(keys->expansions + start + length, keys->expansions + end, (size_t)(used - end));
    memcpy(keys->expansions + start, text, (size_t)length);
    keys->expansion_lengths[token] = low_byte(length);
    keys->expanding_left = 0;
    return true;
}

void pcw_keyboard_initialise(Guest *guest)
{
    KeyManager *keys = manager_of(guest);
    *keys = (KeyManager){.delay = FIRST_DELAY, .repeat = FIRST_REPEAT};
    memcpy(keys->translations, pcw_default_translations, sizeof keys->translations);
    for (int token = 0; token < PCW_TOKENS; token++) {
        const char *text = pcw_default_expansions[token];
        if (text)
            set_expansion(keys, token, (const uint8_t *)text, (int)strlen(text));
    }
}

/* ---- The queue of presses ---- */

static void append_press(KeyManager *keys, KeyPress press)
{
    if (keys->queue_length < QUEUE_SIZE)
        keys->queue[(keys->queue_start + keys->queue_length++) % QUEUE_SIZE] = press;
}

static bool take_press(KeyManager *keys, KeyPress *press)
{
    if (!keys->queue_length)
        return false;
    *press = keys->queue[keys->queue_start++ % QUEUE_SIZE];
    keys->queue_length--;
    return true;
}

bool pcw_keyboard_has_room(const Guest *guest)
{
    return manager_of(guest)->queue_length < QUEUE_SIZE - JB_CHORD_KEYS;
}

/* ---- Scanning ---- */

static bool is_down(const uint8_t *map, int key)
{
    const int place = pcw_key_place(key % PCW_KEYS);
    return map[place / 8] >> place % 8 & 1;
}

static bool is_modifier(int key)
{
    return key == PCW_KEY_SHIFT || key == PCW_KEY_EXTRA || key == PCW_KEY_ALT || key == PCW_KEY_SHIFT_LOCK;
}

static uint8_t shift_state(const KeyManager *keys)
{
    return low_byte(keys->locks | (is_down(keys->down, PCW_KEY_SHIFT) ? STATE_SHIFT : 0) |
                    (is_down(keys->down, PCW_KEY_EXTRA) ? STATE_EXTRA : 0) |
                    (is_down(keys->down, PCW_KEY_ALT) ? STATE_ALT : 0));
}

/* Returns whether the press was a command to the system. */
static bool obey_system_key(Guest *guest, int key, int state)
{
    KeyManager *keys = manager_of(guest);
    if (key == PCW_KEY_ENTER && state & STATE_ALT)
        keys->locks ^= STATE_CAPS_LOCK;
    else if (key == PCW_KEY_RELAY && state & STATE_ALT)
        keys->locks ^= STATE_NUM_LOCK;
    else if (key == PCW_KEY_PTR && state & STATE_EXTRA)
        pcw_dump_screen(guest);
    else if (key == PCW_KEY_EXIT && state & STATE_EXTRA && state & STATE_SHIFT)
        port_out(guest, PCW_PORT_SYSTEM, PCW_COMMAND_RESET);
    else
        return false;
    return true;
}

static void press_key(Guest *guest, int key)
{
    KeyManager *keys = manager_of(guest);
    if (key == PCW_KEY_SHIFT_LOCK)
        keys->locks ^= STATE_SHIFT_LOCK;
    else if (key == PCW_KEY_SHIFT)
        keys->locks &= low_byte(~STATE_SHIFT_LOCK);
    const uint8_t state = shift_state(keys);
    store_le16(keys->ticks_to_repeat, 0);
    if (obey_system_key(guest, key, state))
        return;
    append_press(keys, (KeyPress){low_byte(key), state});
    if (!is_modifier(key)) {
        keys->repeating_key = low_byte(key);
        store_le16(keys->ticks_to_repeat, keys->delay * PCW_TICKS_PER_FRAME);
    }
}

/* A key repeats only as fast as it is read, so that nothing runs on after it is let go. */
static void repeat_key(KeyManager *keys)
{
    int ticks = load_le16(keys->ticks_to_repeat);
    if (!ticks || !is_down(keys->down, keys->repeating_key))
        return;
    if (--ticks == 0) {
        if (!keys->queue_length && !keys->has_character)
            append_press(keys, (KeyPress){keys->repeating_key, shift_state(keys) | STATE_REPEAT});
        ticks = keys->repeat * PCW_TICKS_PER_FRAME;
    }
    store_le16(keys->ticks_to_repeat, ticks);
}

void pcw_keyboard_scan(Guest *guest)
{
    KeyManager *keys = manager_of(guest);
    const uint8_t *map = pcw_physical(guest, PCW_KEYBOARD_MAP);
    if (memcmp(map, keys->down, PCW_KEY_ROWS) == 0) {
        repeat_key(keys);
        return;
    }
    uint8_t pressed[PCW_KEY_ROWS];
    for (int row = 0; row < PCW_KEY_ROWS; row++)
        pressed[row] = map[row] & low_byte(~keys->down[row]);
    memcpy(keys->down, map, PCW_KEY_ROWS);
    for (int key = 0; key < PCW_KEYS; key++)
        if (is_down(pressed, key) && is_modifier(key))
            press_key(guest, key);
    for (int key = 0; key < PCW_KEYS; key++)
        if (is_down(pressed, key) && !is_modifier(key))
            press_key(guest, key);
}

/* ---- Translation ---- */

static bool is_on_keypad(int key)
{
    static const uint8_t keypad[] = {1, 4, 5, 6, 7, 12, 13, 14, 15, 20, 78, 79};
    return memchr(keypad, key, sizeof keypad) != NULL;
}

static PcwLayer layer_of(KeyPress press)
{
    const bool shifted = press.state & (STATE_SHIFT | STATE_SHIFT_LOCK);
    if (press.state & STATE_EXTRA || (press.state & STATE_NUM_LOCK && is_on_keypad(press.key)))
        return LAYER_EXTRA;
    if (press.state & STATE_ALT)
        return shifted ? LAYER_SHIFT_ALT : LAYER_ALT;
    return shifted ? LAYER_SHIFT : LAYER_PLAIN;
}

static int translate(const KeyManager *keys, KeyPress press)
{
    enum { FIRST_ACCENTED = 0xE0, LAST_ACCENTED = 0xFB };
    if (press.key >= PCW_KEYS)
        return PCW_NO_CHARACTER;
    const int code = keys->translations[press.key][layer_of(press)];
    const bool is_small = (code >= 'a' && code <= 'z') || (code >= FIRST_ACCENTED && code <= LAST_ACCENTED);
    return press.state & STATE_CAPS_LOCK && is_small ? code - CASE_BIT : code;
}

void pcw_keyboard_supply(Guest *guest, int code, bool from_host)
{
    KeyManager *keys = manager_of(guest);
    keys->has_character = true;
    keys->character = low_byte(code);
    keys->from_host = from_host;
}

int pcw_keyboard_peek(Guest *guest)
{
    KeyManager *keys = manager_of(guest);
    while (!keys->has_character) {
        KeyPress press;
        if (keys->expanding_left) {
            keys->expanding_left--;
            pcw_keyboard_supply(guest, keys->expansions[keys->expanding_at++ % EXPANSION_ROOM], false);
            break;
        }
        if (!take_press(keys, &press))
            return NO_KEY;
        const int code = translate(keys, press), token = code - PCW_FIRST_TOKEN;
        if (token < 0 || code > PCW_NO_CHARACTER) {
            pcw_keyboard_supply(guest, code, false);
        } else if (token < PCW_TOKENS) {
            keys->expanding_at = low_byte(expansion_start(keys, token));
            keys->expanding_left = keys->expansion_lengths[token];
        }
    }
    return keys->character;
}

int pcw_keyboard_take(Guest *guest)
{
    const int code = pcw_keyboard_peek(guest);
    manager_of(guest)->has_character = false;
    return code;
}

bool pcw_keyboard_last_was_from_host(const Guest *guest)
{
    return manager_of(guest)->from_host;
}

/* ---- The extended BIOS ---- */

static Step km_set_expand(Guest *guest)
{
    uint8_t text[UINT8_MAX];
    const int token = guest->b - PCW_FIRST_TOKEN;
    peek_block(guest, guest->hl, text, guest->c);
    set_flag(guest, FLAG_C,
             token >= 0 && token < PCW_TOKENS && set_expansion(manager_of(guest), token, text, guest->c));
    return finish(guest, 10 * COST_XBIOS);
}

static Step km_set_key(Guest *guest)
{
    for (int layer = 0; layer < PCW_LAYERS; layer++)
        if (guest->c < PCW_KEYS && guest->d >> layer & 1)
            manager_of(guest)->translations[guest->c][layer] = guest->b;
    return finish(guest, COST_XBIOS);
}

static Step km_kt_get(Guest *guest)
{
    KeyManager *keys = manager_of(guest);
    KeyPress press = {guest->c, shift_state(keys)};
    set_flag(guest, FLAG_C, take_press(keys, &press));
    guest->bc = make_word(press.state, press.key);
    return finish(guest, COST_XBIOS);
}

static Step km_kt_put(Guest *guest)
{
    KeyManager *keys = manager_of(guest);
    keys->queue[--keys->queue_start % QUEUE_SIZE] = (KeyPress){guest->c, guest->b};
    keys->queue_length = low_byte(min_int(keys->queue_length + 1, QUEUE_SIZE));
    return finish(guest, COST_XBIOS);
}

static Step km_set_speed(Guest *guest)
{
    manager_of(guest)->delay = guest->h;
    manager_of(guest)->repeat = guest->l;
    return finish(guest, COST_XBIOS);
}

static const SystemCall calls[] = {
    {"KM SET EXPAND", XBIOS_ENTRY(0x00D4), km_set_expand, "B:byte token, C:number length, HL:address string",
     "carry:flag stored", "AF BC DE HL",
     "Sets the string that a token from 80 to 9E stands for. All the strings share 120 bytes."},
    {"KM SET KEY", XBIOS_ENTRY(0x00D7), km_set_key, "B:byte translation, C:number key, D:byte shift states", NULL,
     "AF BC DE HL",
     "Sets what a key gives in the states chosen by bits 0 to 4: alone, SHIFT, ALT, SHIFT with ALT, EXTRA. 9F gives "
     "nothing."},
    {"KM KT GET", XBIOS_ENTRY(0x00DA), km_kt_get, NULL, "carry:flag found, C:number key if carry, B:byte shift state",
     "AF", "Takes the next key press, untranslated. Shift keys count as presses."},
    {"KM KT PUT", XBIOS_ENTRY(0x00DD), km_kt_put, "C:number key, B:byte shift state", NULL, "AF BC DE HL",
     "Makes a key press the next to be read."},
    {"KM SET SPEED", XBIOS_ENTRY(0x00E0), km_set_speed, "H:number delay, L:number repeat", NULL, "AF BC DE HL",
     "Sets how long a key is held before it repeats, and the time between repeats, in fiftieths of a second."},
};

const Manager pcw_keyboard_manager = {XBIOS_MANAGER("keyboard"), MANAGER_CALLS(calls)};
