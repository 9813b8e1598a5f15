/* What keys stand for: the three translation tables, the repeat map and the expansion strings. */
#include "os/cpc/keys/workspace.h"

#include <string.h>

enum { IGNORED = CHARACTER_NONE, TABLE_COUNT = 3 };

/* A line for each row of the matrix. */
/* clang-format off */
static const uint8_t default_tables[TABLE_COUNT * KEY_COUNT + KEY_ROWS] = {
    /* Alone */
    0xF0,    0xF3,    0xF1,    0x89,    0x86,    0x83,    0x8B,    0x8A,
    0xF2,    0xE0,    0x87,    0x88,    0x85,    0x81,    0x82,    0x80,
    0x10,    '[',     0x0D,    ']',     0x84,    IGNORED, '\\',    IGNORED,
    '^',     '-',     '@',     'p',     ';',     ':',     '/',     '.',
    '0',     '9',     'o',     'i',     'l',     'k',     'm',     ',',
    '8',     '7',     'u',     'y',     'h',     'j',     'n',     ' ',
    '6',     '5',     'r',     't',     'g',     'f',     'b',     'v',
    '4',     '3',     'e',     'w',     's',     'd',     'c',     'x',
    '1',     '2',     0xFC,    'q',     0x09,    'a',     0xFD,    'z',
    0x0B,    0x0A,    0x08,    0x09,    'X',     'Z',     IGNORED, 0x7F,
    /* With SHIFT */
    0xF4,    0xF7,    0xF5,    0x89,    0x86,    0x83,    0x8B,    0x8A,
    0xF6,    0xE0,    0x87,    0x88,    0x85,    0x81,    0x82,    0x80,
    0x10,    '{',     0x0D,    '}',     0x84,    IGNORED, '`',     IGNORED,
    0xA3,    '=',     '|',     'P',     '+',     '*',     '?',     '>',
    '_',     ')',     'O',     'I',     'L',     'K',     'M',     '<',
    '(',     '\'',    'U',     'Y',     'H',     'J',     'N',     ' ',
    '&',     '%',     'R',     'T',     'G',     'F',     'B',     'V',
    '$',     '#',     'E',     'W',     'S',     'D',     'C',     'X',
    '!',     '"',     0xFC,    'Q',     0x09,    'A',     0xFD,    'Z',
    0x0B,    0x0A,    0x08,    0x09,    'X',     'Z',     IGNORED, 0x7F,
    /* With CONTROL */
    0xF8,    0xFB,    0xF9,    0x89,    0x86,    0x83,    0x8C,    0x8A,
    0xFA,    0xE0,    0x87,    0x88,    0x85,    0x81,    0x82,    0x80,
    0x10,    0x1B,    0x0D,    0x1D,    0x84,    IGNORED, 0x1C,    IGNORED,
    0x1E,    IGNORED, 0x00,    0x10,    IGNORED, IGNORED, IGNORED, IGNORED,
    0x1F,    IGNORED, 0x0F,    0x09,    0x0C,    0x0B,    0x0D,    IGNORED,
    IGNORED, IGNORED, 0x15,    0x19,    0x08,    0x0A,    0x0E,    IGNORED,
    IGNORED, IGNORED, 0x12,    0x14,    0x07,    0x06,    0x02,    0x16,
    IGNORED, IGNORED, 0x05,    0x17,    0x13,    0x04,    0x03,    0x18,
    IGNORED, '~',     0xFC,    0x11,    0xE1,    0x01,    0xFE,    0x1A,
    IGNORED, IGNORED, IGNORED, IGNORED, IGNORED, IGNORED, IGNORED, 0x7F,
    /* Keys that repeat */
    0x07, 0x03, 0x4B, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xAB, 0x8F,
};
/* clang-format on */

/* The keypad's. The other tokens begin empty. */
static const char *const default_expansions[] = {"0", "1", "2", "3", "4",  "5",      "6",
                                                 "7", "8", "9", ".", "\r", "RUN\"\r"};

enum { DEFAULT_EXPANSIONS_SIZE = 49 };

/* Programs read the Q key's place in this copy to tell an English machine from a French one. */
void cpc_keys_build(Rom *rom)
{
    static const uint16_t address[CPC_MODELS] = BY_FIRMWARE(0x1D69, 0x1EEF);
    rom_put_data(rom, address[rom->model], default_tables, sizeof default_tables);
}

void cpc_keys_default_tables(Guest *guest)
{
    const int tables = keys_variable(guest, DEFAULT_TABLES);
    poke_block(guest, tables, default_tables, sizeof default_tables);
    for (int i = 0; i <= TABLE_COUNT; i++)
        poke_word(guest, keys_variable(guest, NORMAL_TABLE) + 2 * i, tables + i * KEY_COUNT);
}

/* ---- Translation ---- */

static Step set_translation(Guest *guest, KeysVariable table)
{
    guest->hl = to_word(keys_word(guest, table) + guest->a);
    if (guest->a < KEY_COUNT)
        poke(guest, guest->hl, guest->b);
    return finish(guest, CALL_TIME(113));
}

static Step get_translation(Guest *guest, KeysVariable table)
{
    guest->hl = to_word(keys_word(guest, table) + guest->a);
    guest->a = peek(guest, guest->hl);
    return finish(guest, CALL_TIME(109));
}

static Step km_set_translate(Guest *guest)
{
    return set_translation(guest, NORMAL_TABLE);
}

static Step km_get_translate(Guest *guest)
{
    return get_translation(guest, NORMAL_TABLE);
}

static Step km_set_shift(Guest *guest)
{
    return set_translation(guest, SHIFT_TABLE);
}

static Step km_get_shift(Guest *guest)
{
    return get_translation(guest, SHIFT_TABLE);
}

static Step km_set_control(Guest *guest)
{
    return set_translation(guest, CONTROL_TABLE);
}

static Step km_get_control(Guest *guest)
{
    return get_translation(guest, CONTROL_TABLE);
}

/* ---- Repeating ---- */

static Step km_set_repeat(Guest *guest)
{
    const int row = keys_word(guest, REPEAT_MAP) + guest->a / 8;
    const int bit = 1 << guest->a % 8;
    if (guest->a < KEY_COUNT)
        poke(guest, row, (peek(guest, row) & ~bit) | (guest->b & bit));
    return finish(guest, CALL_TIME(165));
}

static Step km_get_repeat(Guest *guest)
{
    guest->hl = to_word(keys_word(guest, REPEAT_MAP) + guest->a / 8);
    guest->a = low_byte(peek(guest, guest->hl) & 1 << guest->a % 8);
    cpc_set_logic_flags(guest, guest->a);
    return finish(guest, CALL_TIME(155));
}

static Step km_set_delay(Guest *guest)
{
    set_keys_word(guest, REPEAT_PERIOD, guest->hl);
    return finish(guest, CALL_TIME(99));
}

static Step km_get_delay(Guest *guest)
{
    guest->hl = to_word(keys_word(guest, REPEAT_PERIOD));
    return finish(guest, CALL_TIME(99));
}

/* ---- Expansions: a length and its characters for each token, end to end ---- */

/* Bit 7 makes no difference: BASIC's KEY passes 0 to 31 on as they are. */
static int token_number(int token)
{
    return token & ~FIRST_TOKEN;
}

static bool is_token(int token)
{
    return token_number(token) < TOKEN_COUNT;
}

static int find_expansion(const Guest *guest, int token)
{
    int address = keys_word(guest, EXPANSIONS_START);
    for (int i = 0; i < token_number(token); i++)
        address += 1 + peek_ram(guest, address);
    return address;
}

int cpc_keys_expansion_character(const Guest *guest, int token, int position)
{
    if (!is_token(token))
        return NO_KEY;
    const int expansion = find_expansion(guest, token);
    return position < peek_ram(guest, expansion) ? peek_ram(guest, expansion + 1 + position) : NO_KEY;
}

bool cpc_keys_default_expansions(Guest *guest, int buffer, int size)
{
    if (size < DEFAULT_EXPANSIONS_SIZE)
        return false;
    int end = buffer;
    for (size_t i = 0; i < TOKEN_COUNT; i++) {
        const char *text = i < COUNT_OF(default_expansions) ? default_expansions[i] : "";
        const int length = (int)strlen(text);
        poke(guest, end, length);
        poke_block(guest, end + 1, (const uint8_t *)text, length);
        end += 1 + length;
    }
    set_keys_word(guest, EXPANSIONS_START, buffer);
    set_keys_word(guest, EXPANSIONS_LIMIT, buffer + size);
    set_keys_word(guest, EXPANSIONS_END, end);
    set_keys_byte(guest, EXPANSION_TOKEN, 0);
    return true;
}

static bool set_expansion(Guest *guest, int token, int text, int length)
{
    if (!is_token(token))
        return false;
    const int expansion = find_expansion(guest, token);
    const int next = expansion + 1 + peek_ram(guest, expansion);
    const int end = keys_word(guest, EXPANSIONS_END);
    const int growth = length - peek_ram(guest, expansion);
    if (end + growth > keys_word(guest, EXPANSIONS_LIMIT))
        return false;
    move_memory(guest, next + growth, next, end - next);
    set_keys_word(guest, EXPANSIONS_END, end + growth);
    poke(guest, expansion, length);
    move_memory(guest, expansion + 1, text, length);
    if (keys_byte(guest, EXPANSION_TOKEN) == (token | FIRST_TOKEN))
        set_keys_byte(guest, EXPANSION_TOKEN, 0);
    charge(guest,
           MICROSECONDS(150 + 18 * token_number(token) + (growth ? 6 * max_int(end - next, 0) : 0) + 35 * length));
    return true;
}

static Step km_set_expand(Guest *guest)
{
    set_flag(guest, FLAG_C, set_expansion(guest, guest->b, guest->hl, guest->c));
    return finish(guest, CALL_TIME(150));
}

static Step km_get_expand(Guest *guest)
{
    const int character = cpc_keys_expansion_character(guest, guest->a, guest->l);
    set_flag(guest, FLAG_C, character != NO_KEY);
    if (character != NO_KEY)
        guest->a = low_byte(character);
    return finish(guest, CALL_TIME(207));
}

static Step km_exp_buffer(Guest *guest)
{
    set_flag(guest, FLAG_C, cpc_keys_default_expansions(guest, guest->de, guest->hl));
    return finish(guest, CALL_TIME(498));
}

#define SET_KEY "A:number key, B:char meaning"

static const SystemCall calls[] = {
    {"KM SET EXPAND", EVERY_MODEL(KM_SET_EXPAND), BY_FIRMWARE(0x1ABD, 0x1C46), km_set_expand,
     "B:byte token, C:number length, HL:address string", "carry:flag done", "AF BC DE HL",
     "Sets the string of an expansion token, &80 to &9F. Fails if the buffer has no room for it."},
    {"KM GET EXPAND", EVERY_MODEL(KM_GET_EXPAND), BY_FIRMWARE(0x1B2E, 0x1CB3), km_get_expand,
     "A:byte token, L:number position", "carry:flag found, A:char character if carry", "AF DE",
     "Gives one character of a token's string, counting from 0."},
    {"KM EXP BUFFER", EVERY_MODEL(KM_EXP_BUFFER), BY_FIRMWARE(0x1A7B, 0x1C04), km_exp_buffer,
     "DE:address buffer, HL:number size", "carry:flag done", "AF BC DE HL",
     "Moves the expansions to a buffer of at least 49 bytes in the central 32K, and sets them to their defaults."},
    {"KM SET TRANSLATE", EVERY_MODEL(KM_SET_TRANSLATE), BY_FIRMWARE(0x1D52, 0x1ED8), km_set_translate, SET_KEY, NULL,
     "AF HL",
     "Sets what a key gives alone. &80 to &9F are expansion tokens, &FD is caps lock, &FE is shift lock, and &FF is "
     "nothing."},
    {"KM GET TRANSLATE", EVERY_MODEL(KM_GET_TRANSLATE), BY_FIRMWARE(0x1D3E, 0x1EC4), km_get_translate, "A:number key",
     "A:char meaning", "AF HL", "Tells what a key gives alone."},
    {"KM SET SHIFT", EVERY_MODEL(KM_SET_SHIFT), BY_FIRMWARE(0x1D57, 0x1EDD), km_set_shift, SET_KEY, NULL, "AF HL",
     "Sets what a key gives with SHIFT or shift lock."},
    {"KM GET SHIFT", EVERY_MODEL(KM_GET_SHIFT), BY_FIRMWARE(0x1D43, 0x1EC9), km_get_shift, "A:number key",
     "A:char meaning", "AF HL", "Tells what a key gives with SHIFT or shift lock."},
    {"KM SET CONTROL", EVERY_MODEL(KM_SET_CONTROL), BY_FIRMWARE(0x1D5C, 0x1EE2), km_set_control, SET_KEY, NULL, "AF HL",
     "Sets what a key gives with CONTROL."},
    {"KM GET CONTROL", EVERY_MODEL(KM_GET_CONTROL), BY_FIRMWARE(0x1D48, 0x1ECE), km_get_control, "A:number key",
     "A:char meaning", "AF HL", "Tells what a key gives with CONTROL."},
    {"KM SET REPEAT", EVERY_MODEL(KM_SET_REPEAT), BY_FIRMWARE(0x1CAB, 0x1E34), km_set_repeat,
     "A:number key, B:byte repeats", NULL, "AF BC HL", "Lets a key repeat if B is &FF, and stops it if B is 0."},
    {"KM GET REPEAT", EVERY_MODEL(KM_GET_REPEAT), BY_FIRMWARE(0x1CA6, 0x1E2F), km_get_repeat, "A:number key",
     "zero:flag does not repeat, carry:flag clear", "AF HL", "Tells whether a key may repeat."},
    {"KM SET DELAY", EVERY_MODEL(KM_SET_DELAY), BY_FIRMWARE(0x1C6D, 0x1DF6), km_set_delay,
     "H:number delay, L:number period", NULL, "AF",
     "Sets the time before a key first repeats and between repeats, in fiftieths of a second; 0 means 256."},
    {"KM GET DELAY", EVERY_MODEL(KM_GET_DELAY), BY_FIRMWARE(0x1C69, 0x1DF2), km_get_delay, NULL,
     "H:number delay, L:number period", NULL, "Gives what KM SET DELAY set."},
};

const Manager cpc_key_tables_manager = {.name = "keys", MANAGER_CALLS(calls)};
