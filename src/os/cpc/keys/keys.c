/* From the key buffer to the program: translation, the locks, expansion and waiting. */
#include "os/cpc/characters.h"
#include "os/cpc/keys/workspace.h"

enum { WAIT_FOR_CHAR = 0x3880, WAIT_FOR_KEY = 0x3881 };

enum { TOGGLE_CAPS_LOCK = 0xFD, TOGGLE_SHIFT_LOCK = 0xFE, ENTRY_ROW = 0x0F, CHARACTER_ENTER = '\r' };

enum { DEFAULT_REPEAT_DELAY = 30, DEFAULT_REPEAT_PERIOD = 2 };

/* ---- Reading ---- */

static int key_of_entry(int entry)
{
    int bit = 0;
    while (high_byte(entry) >> (bit + 1))
        bit++;
    return (entry & ENTRY_ROW) * 8 + bit;
}

static KeysVariable table_of_entry(const Guest *guest, int entry)
{
    if (entry & KEY_CONTROL)
        return CONTROL_TABLE;
    return (entry & KEY_SHIFT) || keys_byte(guest, SHIFT_LOCK) ? SHIFT_TABLE : NORMAL_TABLE;
}

/* NO_KEY for a lock key, which acts here, or one that means nothing. */
static int translate(Guest *guest, int entry)
{
    if (low_byte(entry) == BREAK_ENTRY)
        return CHARACTER_BREAK_MARK;
    const int meaning = peek(guest, keys_word(guest, table_of_entry(guest, entry)) + key_of_entry(entry));
    if (meaning == TOGGLE_CAPS_LOCK || meaning == TOGGLE_SHIFT_LOCK) {
        const KeysVariable lock = meaning == TOGGLE_CAPS_LOCK ? CAPS_LOCK : SHIFT_LOCK;
        set_keys_byte(guest, lock, ~keys_byte(guest, lock));
        return NO_KEY;
    }
    if (meaning >= 'a' && meaning <= 'z' && keys_byte(guest, CAPS_LOCK))
        return meaning - 'a' + 'A';
    return meaning == CHARACTER_NONE ? NO_KEY : meaning;
}

static int take_buffered_key(Guest *guest)
{
    for (int entry = cpc_keys_take_entry(guest); entry != NO_KEY; entry = cpc_keys_take_entry(guest)) {
        const int key = translate(guest, entry);
        charge(guest, MICROSECONDS(key == CHARACTER_BREAK_MARK ? 47 : 150));
        if (key != NO_KEY)
            return key;
    }
    return NO_KEY;
}

/* The host's input is text, so it passes by the tables, the locks and the expansions. */
static int take_host_key(Guest *guest, bool waiting)
{
    const int32_t character = guest_take_input(guest, waiting);
    if (character < 0)
        return NO_KEY;
    return character == '\n' ? CHARACTER_ENTER : max_int(cpc_character_from_unicode((uint32_t)character), NO_KEY);
}

int cpc_keys_read_key(Guest *guest, bool waiting)
{
    const int key = take_buffered_key(guest);
    return key != NO_KEY ? key : take_host_key(guest, waiting);
}

static int continue_expansion(Guest *guest)
{
    const int position = keys_byte(guest, EXPANSION_POSITION);
    if (keys_byte(guest, EXPANSION_TOKEN) == 0)
        return NO_KEY;
    const int character = cpc_keys_expansion_character(guest, keys_byte(guest, EXPANSION_TOKEN), position);
    if (character == NO_KEY)
        set_keys_byte(guest, EXPANSION_TOKEN, 0);
    else
        set_keys_byte(guest, EXPANSION_POSITION, position + 1);
    return character;
}

int cpc_keys_read_char(Guest *guest, bool waiting)
{
    const int returned = keys_byte(guest, RETURNED_CHARACTER);
    if (returned != CHARACTER_NONE) {
        cpc_keys_return_char(guest, CHARACTER_NONE);
        return returned;
    }
    for (int i = 0; i <= KEY_BUFFER_SIZE; i++) {
        const int character = continue_expansion(guest);
        if (character != NO_KEY)
            return character;
        const int key = take_buffered_key(guest);
        if (key == NO_KEY)
            break;
        if (key < FIRST_TOKEN || key >= FIRST_TOKEN + TOKEN_COUNT)
            return key;
        set_keys_word(guest, EXPANSION_POSITION, make_word(key, 0));
    }
    return take_host_key(guest, waiting);
}

void cpc_keys_return_char(Guest *guest, int character)
{
    set_keys_byte(guest, RETURNED_CHARACTER, character);
}

void cpc_keys_flush(Guest *guest)
{
    while (take_buffered_key(guest) != NO_KEY) /* so that the lock keys still act */
        continue;
    set_keys_byte(guest, EXPANSION_TOKEN, 0);
    cpc_keys_return_char(guest, CHARACTER_NONE);
}

static Step give_key(Guest *guest, int key, int t_states)
{
    if (key != NO_KEY)
        guest->a = low_byte(key);
    set_carry_zero(guest, key != NO_KEY, false);
    return finish(guest, t_states);
}

/* With no character A is 0, which programs test in place of carry. */
static Step km_read_char(Guest *guest)
{
    const bool put_back = keys_byte(guest, RETURNED_CHARACTER) != CHARACTER_NONE;
    guest->a = 0;
    return give_key(guest, cpc_keys_read_char(guest, false), put_back ? CALL_TIME(114) : CALL_TIME(171));
}

static Step km_read_key(Guest *guest)
{
    return give_key(guest, cpc_keys_read_key(guest, false), CALL_TIME(132));
}

static Step km_wait_char(Guest *guest)
{
    const int character = cpc_keys_read_char(guest, true);
    return character == NO_KEY ? wait_at(guest, WAIT_FOR_CHAR) : give_key(guest, character, CALL_TIME(124));
}

static Step km_wait_key(Guest *guest)
{
    const int key = cpc_keys_read_key(guest, true);
    return key == NO_KEY ? wait_at(guest, WAIT_FOR_KEY) : give_key(guest, key, CALL_TIME(141));
}

static Step km_char_return(Guest *guest)
{
    cpc_keys_return_char(guest, guest->a);
    return finish(guest, CALL_TIME(98));
}

static Step km_flush(Guest *guest)
{
    cpc_keys_flush(guest);
    return finish(guest, CALL_TIME(180));
}

/* ---- The locks ---- */

static Step km_get_state(Guest *guest)
{
    guest->hl = to_word(keys_word(guest, SHIFT_LOCK));
    return finish(guest, CALL_TIME(99));
}

static Step km_set_locks(Guest *guest)
{
    set_keys_word(guest, SHIFT_LOCK, guest->hl);
    return finish(guest, CALL_TIME(99));
}

/* ---- Starting ---- */

void cpc_keys_reset(Guest *guest)
{
    cpc_keys_empty_buffer(guest);
    cpc_keys_return_char(guest, CHARACTER_NONE);
    cpc_keys_default_expansions(guest, keys_variable(guest, DEFAULT_EXPANSION_BUFFER), DEFAULT_EXPANSION_BUFFER_SIZE);
    cpc_restore_indirection(guest, IND_KM_TEST_BREAK);
    cpc_restore_indirection(guest, IND_KM_SCAN_KEYS);
    cpc_keys_disarm_break(guest);
}

void cpc_keys_initialise(Guest *guest)
{
    cpc_keys_default_tables(guest);
    set_keys_word(guest, SHIFT_LOCK, 0);
    set_keys_byte(guest, REPEAT_DELAY, DEFAULT_REPEAT_DELAY);
    set_keys_byte(guest, REPEAT_PERIOD, DEFAULT_REPEAT_PERIOD);
    fill_memory(guest, keys_variable(guest, KEYS_DOWN), 0, KEY_ROWS);
    fill_memory(guest, keys_variable(guest, LAST_SCAN), 0xFF, KEY_ROWS);
    cpc_keys_reset(guest);
}

static Step km_initialise(Guest *guest)
{
    cpc_keys_initialise(guest);
    return finish(guest, CALL_TIME(2450));
}

static Step km_reset(Guest *guest)
{
    cpc_keys_reset(guest);
    return finish(guest, CALL_TIME(700));
}

static const SystemCall calls[] = {
    {"KM INITIALISE", EVERY_MODEL(KM_INITIALISE), BY_FIRMWARE(0x19E0, 0x1B5C), km_initialise, NULL, NULL, "AF BC DE HL",
     "Sets the key tables, the repeat times and the locks as at power on, and does KM RESET."},
    {"KM RESET", EVERY_MODEL(KM_RESET), BY_FIRMWARE(0x1A1E, 0x1B98), km_reset, NULL, NULL, "AF BC DE HL",
     "Empties the key buffer, disarms the break, and restores the expansions and the key manager's indirections."},
    {"KM WAIT CHAR", EVERY_MODEL(KM_WAIT_CHAR), BY_FIRMWARE(0x1A3C, 0x1BBF), km_wait_char, NULL,
     "A:char character, carry:flag set", "AF", "Waits until KM READ CHAR has a character, and gives it."},
    {"KM READ CHAR", EVERY_MODEL(KM_READ_CHAR), BY_FIRMWARE(0x1A42, 0x1BC5), km_read_char, NULL,
     "carry:flag found, A:char character if carry", "AF",
     "Takes the next character, if there is one: that put back, then the rest of an expansion, then the next key."},
    {"KM CHAR RETURN", EVERY_MODEL(KM_CHAR_RETURN), BY_FIRMWARE(0x1A77, 0x1BFA), km_char_return, "A:char character",
     NULL, NULL, "Puts one character back, for KM READ CHAR to give next. &FF means none."},
    {"KM WAIT KEY", EVERY_MODEL(KM_WAIT_KEY), BY_FIRMWARE(0x1B56, 0x1CDB), km_wait_key, NULL,
     "A:char key, carry:flag set", "AF", "Waits until KM READ KEY has a key, and gives it."},
    {"KM READ KEY", EVERY_MODEL(KM_READ_KEY), BY_FIRMWARE(0x1B5C, 0x1CE1), km_read_key, NULL,
     "carry:flag found, A:char key if carry", "AF",
     "Takes the next key from the buffer, if there is one, and translates it. An expansion token is given as it is."},
    {"KM GET STATE", EVERY_MODEL(KM_GET_STATE), BY_FIRMWARE(0x1BB3, 0x1D38), km_get_state, NULL,
     "H:byte caps lock, L:byte shift lock", NULL, "Gives the two locks, each &FF if on and 0 if off."},
    {"KM SET LOCKS", ONLY_FIRMWARE_11(KM_SET_LOCKS), ONLY_FIRMWARE_11(0x1D3C), km_set_locks,
     "H:byte caps lock, L:byte shift lock", NULL, "AF", "Sets the two locks, each &FF for on and 0 for off."},
    {"KM FLUSH", ONLY_FIRMWARE_11(KM_FLUSH), ONLY_FIRMWARE_11(0x1BFE), km_flush, NULL, NULL, "AF",
     "Throws away all characters that are waiting to be read."},
};

static const ResumePoint points[] = {
    RESUME_POINT(WAIT_FOR_CHAR, km_wait_char),
    RESUME_POINT(WAIT_FOR_KEY, km_wait_key),
};

const Manager cpc_keys_manager = {.name = "keys", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
