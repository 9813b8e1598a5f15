/* The key manager's variables, and what its files share. */
#ifndef OS_CPC_KEYS_WORKSPACE_H
#define OS_CPC_KEYS_WORKSPACE_H

#include "os/cpc/keys/keys.h"

enum { KEY_ROWS = 10, KEY_COUNT = 80, KEY_BUFFER_SIZE = 20, DEFAULT_EXPANSION_BUFFER_SIZE = 152 };

/* The row of the matrix that holds SHIFT and CONTROL, and their bits, which buffer entries carry too. */
enum { MODIFIER_ROW = 2, KEY_SHIFT = 0x20, KEY_CONTROL = 0x80 };

enum { FIRST_TOKEN = 0x80, TOKEN_COUNT = 32 };

/* These lie in the same order on every model. In a map, key 0 is bit 0 of the first byte. */
typedef enum KeysVariable {
    DEFAULT_TABLES = 0x000, /* normal, shift and control, then the repeat map */
    DEFAULT_EXPANSION_BUFFER = 0x0FA,
    EXPANSION_POSITION = 0x192,
    EXPANSION_TOKEN = 0x193, /* 0 when no string is being read */
    RETURNED_CHARACTER = 0x194,
    EXPANSIONS_START = 0x195,
    EXPANSIONS_LIMIT = 0x197,
    EXPANSIONS_END = 0x199,
    SHIFT_LOCK = 0x19B,
    CAPS_LOCK = 0x19C,
    REPEAT_PERIOD = 0x19D,
    REPEAT_DELAY = 0x19E,
    KEYS_DOWN = 0x19F,
    LAST_SCAN = 0x1A9,    /* as the hardware gives it: a clear bit is down */
    SCANNED_DOWN = 0x1B3, /* down in the last scan or the one before */
    REPEAT_COUNTDOWN = 0x1BD,
    REPEATING_ROW = 0x1BE,
    REPEATING_BIT = 0x1BF,
    BREAK_ARMED = 0x1C0,
    BREAK_EVENT = 0x1C1,
    KEY_BUFFER = 0x1C8, /* each entry is a row with the modifiers, then a bit */
    BUFFER_ROOM_PLUS_ONE = 0x1F0,
    BUFFER_IN = 0x1F1,
    BUFFER_USED_PLUS_ONE = 0x1F2,
    BUFFER_OUT = 0x1F3,
    BUFFER_USED = 0x1F4,
    NORMAL_TABLE = 0x1F5, /* these four are pointers */
    SHIFT_TABLE = 0x1F7,
    CONTROL_TABLE = 0x1F9,
    REPEAT_MAP = 0x1FB,
} KeysVariable;

static inline int keys_variable(const Guest *guest, KeysVariable variable)
{
    static const uint16_t start[CPC_MODELS] = BY_FIRMWARE(0xB34C, 0xB496);
    return start[guest->model] + (int)variable;
}

static inline int keys_byte(const Guest *guest, KeysVariable variable)
{
    return peek(guest, keys_variable(guest, variable));
}

static inline int keys_word(const Guest *guest, KeysVariable variable)
{
    return peek_word(guest, keys_variable(guest, variable));
}

static inline void set_keys_byte(Guest *guest, KeysVariable variable, int value)
{
    poke(guest, keys_variable(guest, variable), value);
}

static inline void set_keys_word(Guest *guest, KeysVariable variable, int value)
{
    poke_word(guest, keys_variable(guest, variable), value);
}

/* A buffer entry that stands for no key, but for CHARACTER_BREAK_MARK. */
enum { BREAK_ENTRY = 0x00EF };

/* scan.c */
void cpc_keys_empty_buffer(Guest *guest);
/* The oldest entry, with the bit in its high byte, or NO_KEY. */
int cpc_keys_take_entry(Guest *guest);
void cpc_keys_disarm_break(Guest *guest);

/* tables.c */
void cpc_keys_default_tables(Guest *guest);
/* Makes a buffer the home of the default expansions; false if it is too small. */
bool cpc_keys_default_expansions(Guest *guest, int buffer, int size);
/* A character of an expansion, or NO_KEY. */
int cpc_keys_expansion_character(const Guest *guest, int token, int position);

#endif
