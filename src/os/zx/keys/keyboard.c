/* The keyboard: scanning the matrix, debouncing and repeating, and the meaning of a key in each mode. */
#include "os/zx/keys/keyboard.h"

enum { NO_KEY = 0xFF, CAPS_SHIFT = 0x27, SYMBOL_SHIFT = 0x18, ROWS = 8, KEYS_IN_ROW = 5 };
enum { CAPS_ROW_PORT = 0xFEFE, SPACE_ROW_PORT = 0x7FFE };

/* A set of KSTATE. A character from the host holds the first set, under a main code that no key has. */
enum { SET_KEY, SET_FRAMES_TO_FREE, SET_FRAMES_TO_REPEAT, SET_CODE, SET_SIZE };
enum { FIRST_SET = ZX_KSTATE, SECOND_SET = ZX_KSTATE + SET_SIZE, SET_IS_FREE = 0x80, DEBOUNCE = 5, HOST_KEY = 1 };

typedef struct Scan {
    int key, shift;
    bool valid;
} Scan;

/* clang-format off */
const uint8_t zx_main_key_codes[ZX_MAIN_KEYS] = {
    'B',         'H',        'Y', '6', '5', 'T', 'G', 'V',
    'N',         'J',        'U', '7', '4', 'R', 'F', 'C',
    'M',         'K',        'I', '8', '3', 'E', 'D', 'X',
    CODE_NUMBER, 'L',        'O', '9', '2', 'W', 'S', 'Z',
    ' ',         CODE_ENTER, 'P', '0', '1', 'Q', 'A',
};

/* What is printed on, above and below each letter key. */
static const struct { uint8_t symbol, above, below; } letters[] = {
    {TOKEN_STOP, TOKEN_READ, '~'},      {'*', TOKEN_BIN, TOKEN_BRIGHT},         {'?', TOKEN_LPRINT, TOKEN_PAPER},
    {TOKEN_STEP, TOKEN_DATA, '\\'},     {TOKEN_AT_LEAST, TOKEN_TAN, TOKEN_ATN}, {TOKEN_TO, TOKEN_SGN, '{'},
    {TOKEN_THEN, TOKEN_ABS, '}'},       {'^', TOKEN_SQR, TOKEN_CIRCLE},         {TOKEN_AT, TOKEN_CODE, TOKEN_IN},
    {'-', TOKEN_VAL, TOKEN_VAL_STRING}, {'+', TOKEN_LEN, TOKEN_SCREEN},         {'=', TOKEN_USR, TOKEN_ATTR},
    {'.', TOKEN_PI, TOKEN_INVERSE},     {',', TOKEN_INKEY, TOKEN_OVER},         {';', TOKEN_PEEK, TOKEN_OUT},
    {'"', TOKEN_TAB, CODE_COPYRIGHT},   {TOKEN_AT_MOST, TOKEN_SIN, TOKEN_ASN},  {'<', TOKEN_INT, TOKEN_VERIFY},
    {TOKEN_NOT, TOKEN_RESTORE, '|'},    {'>', TOKEN_RND, TOKEN_MERGE},          {TOKEN_OR, TOKEN_CHR, ']'},
    {'/', TOKEN_LLIST, TOKEN_FLASH},    {TOKEN_UNEQUAL, TOKEN_COS, TOKEN_ACS},  {CODE_POUND, TOKEN_EXP, TOKEN_INK},
    {TOKEN_AND, TOKEN_STR, '['},        {':', TOKEN_LN, TOKEN_BEEP},
};

/* The same for each digit. Codes 0 to 5 switch FLASH, BRIGHT and INVERSE off and on. */
static const struct { uint8_t symbol, above, below; } digits[] = {
    {'_', CODE_DELETE, TOKEN_FORMAT}, {'!', CODE_EDIT, TOKEN_DEF_FN}, {'@', CODE_COMMA, TOKEN_FN},
    {'#', 4, TOKEN_LINE},             {'$', 5, TOKEN_OPEN},           {'%', CODE_LEFT, TOKEN_CLOSE},
    {'&', CODE_DOWN, TOKEN_MOVE},     {'\'', CODE_UP, TOKEN_ERASE},   {'(', CODE_RIGHT, TOKEN_POINT},
    {')', CODE_GRAPHICS, TOKEN_CAT},
};
/* clang-format on */

static Scan scan_matrix(Guest *guest)
{
    Scan scan = {NO_KEY, NO_KEY, false};
    for (int row = 0; row < ROWS; row++) {
        const int down = ~port_in(guest, make_word(~(1 << row), ZX_ULA_PORT)) & ((1 << KEYS_IN_ROW) - 1);
        for (int bit = 0; down >> bit; bit++) {
            if (!(down >> bit & 1))
                continue;
            if (scan.shift != NO_KEY)
                return scan;
            scan = (Scan){CAPS_SHIFT - row - ROWS * bit, scan.key, false};
        }
    }
    if (scan.key == SYMBOL_SHIFT && scan.shift != NO_KEY && scan.shift != CAPS_SHIFT)
        return (Scan){scan.shift, SYMBOL_SHIFT, true};
    scan.valid = scan.shift == NO_KEY || scan.shift == CAPS_SHIFT || scan.shift == SYMBOL_SHIFT;
    return scan;
}

static int main_code(Scan scan)
{
    const bool only_a_shift = scan.key == SYMBOL_SHIFT && scan.shift == NO_KEY;
    return scan.key >= ZX_MAIN_KEYS || only_a_shift ? ZX_NO_CHARACTER : zx_main_key_codes[scan.key];
}

static int decode_digit(int digit, int shift, int mode)
{
    const bool caps = shift == CAPS_SHIFT, symbol = !caps && shift != NO_KEY;
    if (mode == ZX_MODE_EXTENDED && symbol)
        return digits[digit].below;
    if (mode == ZX_MODE_EXTENDED)
        return digit < 8 ? CODE_INK + digit + (caps ? 8 : 0) : digit - 8 + (caps ? 0 : 2);
    if (mode >= ZX_MODE_GRAPHICS && digit != 0 && digit != 9)
        return ZX_FIRST_BLOCK + ((digit & 7) ^ (shift == NO_KEY ? 0 : 15));
    if (mode >= ZX_MODE_GRAPHICS || caps)
        return digits[digit].above;
    return symbol ? digits[digit].symbol : '0' + digit;
}

static int decode(const Guest *guest, int key, int shift, int mode, bool keywords)
{
    mode = mode > 0x80 ? 0 : mode;
    if (zx_is_digit(key))
        return decode_digit(key - '0', shift, mode);
    if (key < 'A' || key > 'Z')
        return key;
    const int letter = key - 'A';
    if (mode == ZX_MODE_EXTENDED)
        return shift == NO_KEY ? letters[letter].above : letters[letter].below;
    if (mode >= ZX_MODE_GRAPHICS)
        return ZX_FIRST_UDG + letter;
    if (shift != NO_KEY && shift != CAPS_SHIFT)
        return letters[letter].symbol;
    if (keywords)
        return TOKEN_NEW + letter;
    return shift == CAPS_SHIFT || zx_test(guest, ZX_FLAGS2, ZX_FLAGS2_CAPS_LOCK) ? key : 'a' + letter;
}

static bool count_down(Guest *guest, int address)
{
    poke(guest, address, peek(guest, address) - 1);
    return peek(guest, address) == 0;
}

static void deliver(Guest *guest, int set)
{
    poke(guest, ZX_LAST_K, peek(guest, set + SET_CODE));
    zx_set(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
}

static void press(Guest *guest, int set, int key, int code)
{
    poke_block(guest, set, (const uint8_t[]){low_byte(key), DEBOUNCE, peek(guest, ZX_REPDEL), low_byte(code)},
               SET_SIZE);
    deliver(guest, set);
}

static void hold(Guest *guest, int set)
{
    poke(guest, set + SET_FRAMES_TO_FREE, DEBOUNCE);
    if (count_down(guest, set + SET_FRAMES_TO_REPEAT)) {
        poke(guest, set + SET_FRAMES_TO_REPEAT, peek(guest, ZX_REPPER));
        deliver(guest, set);
    }
}

static void follow_keys(Guest *guest, Scan scan)
{
    if (!scan.valid)
        return;
    for (int set = FIRST_SET; set <= SECOND_SET; set += SET_SIZE)
        if (!zx_test(guest, set, SET_IS_FREE) && count_down(guest, set + SET_FRAMES_TO_FREE))
            poke(guest, set, NO_KEY);
    const int key = main_code(scan);
    if (key == ZX_NO_CHARACTER)
        return;
    charge(guest, COST_KEY_DOWN);
    const int spare = zx_test(guest, SECOND_SET, SET_IS_FREE) ? SECOND_SET : FIRST_SET;
    if (peek(guest, FIRST_SET) == key)
        hold(guest, FIRST_SET);
    else if (peek(guest, SECOND_SET) == key)
        hold(guest, SECOND_SET);
    else if (zx_test(guest, spare, SET_IS_FREE))
        press(guest, spare, key,
              decode(guest, key, scan.shift, peek(guest, ZX_MODE), !zx_test(guest, ZX_FLAGS, ZX_FLAGS_L_MODE)));
}

void zx_poll_keyboard(Guest *guest)
{
    follow_keys(guest, scan_matrix(guest));
}

bool zx_take_host_key(Guest *guest, bool waiting)
{
    const int32_t character = guest_take_input(guest, waiting);
    const int code = character < 0 ? ZX_NO_CHARACTER : zx_from_unicode((uint32_t)character);
    if (code != ZX_NO_CHARACTER)
        press(guest, FIRST_SET, HOST_KEY, code);
    return code != ZX_NO_CHARACTER;
}

bool zx_last_key_is_hosts(const Guest *guest)
{
    return peek(guest, FIRST_SET) == HOST_KEY && peek(guest, FIRST_SET + SET_CODE) == peek(guest, ZX_LAST_K);
}

/* A character from the host counts as held down for a few frames, as programs that follow PAUSE 0 with INKEY$ need.
 * Then no key is down for a while, for those that wait for it to be let go. */
static int host_key_down(Guest *guest)
{
    if (peek(guest, FIRST_SET) != HOST_KEY && !zx_take_host_key(guest, false))
        return ZX_NO_CHARACTER;
    const bool held = peek(guest, FIRST_SET + SET_FRAMES_TO_FREE) > DEBOUNCE / 2;
    return held ? peek(guest, FIRST_SET + SET_CODE) : ZX_NO_CHARACTER;
}

int zx_key_down(Guest *guest)
{
    const Scan scan = scan_matrix(guest);
    const int key = scan.valid ? main_code(scan) : ZX_NO_CHARACTER;
    charge(guest, COST_KEY_SCAN);
    return key == ZX_NO_CHARACTER ? host_key_down(guest) : decode(guest, key, scan.shift, 0, false);
}

bool zx_space_is_down(Guest *guest)
{
    return !(port_in(guest, SPACE_ROW_PORT) & 1);
}

bool zx_break_is_down(Guest *guest)
{
    return zx_space_is_down(guest) && !(port_in(guest, CAPS_ROW_PORT) & 1);
}

static Step scan_to_de(Guest *guest)
{
    const Scan scan = scan_matrix(guest);
    guest->de = make_word(scan.shift, scan.key);
    guest->a = scan.valid && scan.shift == NO_KEY ? 0 : guest->d;
    set_carry_zero(guest, false, scan.valid);
    return finish(guest, COST_KEY_SCAN);
}

/* Programs take the key from A: its code as it is delivered, and otherwise what is on the key. */
static Step keyboard(Guest *guest)
{
    const Scan scan = scan_matrix(guest);
    const bool was_waiting = zx_test(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    follow_keys(guest, scan);
    const int key = scan.valid ? main_code(scan) : ZX_NO_CHARACTER;
    guest->a = zx_test(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY) ? peek(guest, ZX_LAST_K)
                                                          : low_byte(key == ZX_NO_CHARACTER ? NO_KEY : key);
    if (was_waiting)
        zx_set(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    return finish(guest, COST_KEY_SCAN + 3 * COST_SMALL);
}

static Step give_main_code(Guest *guest)
{
    const int key = main_code((Scan){guest->e, guest->d, true});
    guest->b = guest->d;
    guest->d = 0;
    guest->a = key == ZX_NO_CHARACTER ? guest->e : low_byte(key);
    set_flag(guest, FLAG_C, key != ZX_NO_CHARACTER);
    return finish(guest, COST_SMALL);
}

static Step give_meaning(Guest *guest)
{
    guest->a = low_byte(decode(guest, guest->e, guest->b, guest->c, !(guest->d & ZX_FLAGS_L_MODE)));
    return finish(guest, 2 * COST_SMALL);
}

static Step give_meaning_of_a(Guest *guest)
{
    guest->e = guest->a;
    return give_meaning(guest);
}

/* E is a key's number, or a capital whose keyword from under the key is wanted. */
static Step look_up_key(Guest *guest)
{
    guest->a = guest->e < ZX_MAIN_KEYS ? zx_main_key_codes[guest->e]
                                       : low_byte(decode(guest, guest->e, SYMBOL_SHIFT, ZX_MODE_EXTENDED, false));
    return finish(guest, COST_SMALL);
}

static Step test_for_break(Guest *guest)
{
    set_flag(guest, FLAG_C, !zx_break_is_down(guest));
    return finish(guest, COST_SMALL / 2);
}

static const SystemCall calls[] = {
    ZX_CALL("KEY SCAN", ZX_KEY_SCAN, scan_to_de, NULL,
            "E:byte key number or FF, D:byte shift key number or FF, zero:flag the keys make sense together",
            "AF BC HL", "Reads the whole keyboard."),
    ZX_CALL("KEYBOARD", ZX_KEYBOARD, keyboard, NULL, NULL, ZX_MAIN,
            "Does the interrupt's work on the keyboard: a new or repeated key goes to LAST_K and sets bit 5 of FLAGS."),
    ZX_CALL("KEY TEST", 0x031E, give_main_code, "E:byte key number, D:byte shift key number",
            "carry:flag more than a shift is down, A:char main code if carry, B:byte shift key number, D:byte zero",
            "AF HL", "Gives the capital or digit on a scanned key."),
    ZX_CALL("KEY DECODE", 0x0333, give_meaning, "E:char main code, B:byte shift key number, C:byte MODE, D:byte FLAGS",
            "A:char code", ZX_MAIN, "Gives a key's meaning with a shift and in a mode."),
    ZX_CALL("BREAK KEY", 0x1F54, test_for_break, NULL, "carry:flag BREAK is not pressed", "AF",
            "Tests for CAPS SHIFT with SPACE."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("KEY DECODE FROM A", 0x0334, give_meaning_of_a),
    ZX_ENTRY("LOOK UP KEY", 0x0347, look_up_key),
};

const Manager zx_keyboard_manager = {"keyboard", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
