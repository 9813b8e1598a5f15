/* From the keyboard matrix to the key buffer: scanning, repeating and breaks. */
#include "os/cpc/kernel/kernel.h"
#include "os/cpc/keys/workspace.h"
#include "os/cpc/machine/machine.h"

enum { ESCAPE_ROW = 8, ESCAPE_BIT = 0x04, JOYSTICK_0_ROW = 9, JOYSTICK_1_ROW = 6, JOYSTICK_BITS = 0x7F };

enum { SCAN_KEYS_10 = 0x1BB7, SCAN_KEYS_11 = 0x1D40, EMPTY_BUFFER_10 = 0x1CED };

static int keys_down(const Guest *guest, int row)
{
    return peek(guest, keys_variable(guest, KEYS_DOWN) + row);
}

static int modifiers_down(const Guest *guest)
{
    return keys_down(guest, MODIFIER_ROW) & (KEY_SHIFT | KEY_CONTROL);
}

/* ---- The buffer ---- */

static void set_buffer_used(Guest *guest, int used)
{
    set_keys_byte(guest, BUFFER_ROOM_PLUS_ONE, KEY_BUFFER_SIZE - used + 1);
    set_keys_byte(guest, BUFFER_USED_PLUS_ONE, used + 1);
    set_keys_byte(guest, BUFFER_USED, used);
}

static int buffer_used(const Guest *guest)
{
    return clamp_int(keys_byte(guest, BUFFER_USED_PLUS_ONE) - 1, 0, KEY_BUFFER_SIZE);
}

/* Moves one of the buffer's two indexes on, and gives the address of its entry. */
static int next_entry(Guest *guest, KeysVariable index)
{
    set_keys_byte(guest, index, (keys_byte(guest, index) + 1) % KEY_BUFFER_SIZE);
    return keys_variable(guest, KEY_BUFFER) + 2 * keys_byte(guest, index);
}

void cpc_keys_empty_buffer(Guest *guest)
{
    set_buffer_used(guest, 0);
    set_keys_byte(guest, BUFFER_IN, 0);
    set_keys_byte(guest, BUFFER_OUT, 0);
}

static void add_entry(Guest *guest, int entry)
{
    if (buffer_used(guest) == KEY_BUFFER_SIZE)
        return;
    set_buffer_used(guest, buffer_used(guest) + 1);
    poke_word(guest, next_entry(guest, BUFFER_IN), entry);
}

int cpc_keys_take_entry(Guest *guest)
{
    if (buffer_used(guest) == 0)
        return NO_KEY;
    set_buffer_used(guest, buffer_used(guest) - 1);
    return peek_word(guest, next_entry(guest, BUFFER_OUT));
}

/* The 464 has no KM FLUSH, so programs call this. */
static Step empty_buffer(Guest *guest)
{
    cpc_keys_empty_buffer(guest);
    return finish(guest, MICROSECONDS(30));
}

/* ---- Scanning ---- */

static void press_key(Guest *guest, int row, int bit, KeysVariable wait)
{
    add_entry(guest, make_word(bit, row | modifiers_down(guest)));
    set_keys_byte(guest, REPEAT_COUNTDOWN, keys_byte(guest, wait));
    set_keys_word(guest, REPEATING_ROW, make_word(bit, row));
    charge(guest, MICROSECONDS(130));
}

/* The key pressed last repeats, but only into an empty buffer, so that a slow program stops when the key is let go. */
static void repeat_key(Guest *guest)
{
    const int row = keys_byte(guest, REPEATING_ROW);
    const int bit = keys_byte(guest, REPEATING_BIT);
    if (!(keys_down(guest, row) & bit & peek(guest, keys_word(guest, REPEAT_MAP) + row)))
        return;
    const int countdown = low_byte(keys_byte(guest, REPEAT_COUNTDOWN) - 1);
    if (countdown != 0)
        set_keys_byte(guest, REPEAT_COUNTDOWN, countdown);
    else if (keys_byte(guest, BUFFER_USED) == 0)
        press_key(guest, row, bit, REPEAT_PERIOD);
}

/* Reads the matrix into the maps, and notes the keys newly down, but for the modifiers. A key counts as up only when
 * two scans in a row find it so, since contacts bounce. Returns whether there were any. */
static bool update_maps(Guest *guest, uint8_t pressed[KEY_ROWS])
{
    uint8_t matrix[KEY_ROWS];
    bool any = false;
    cpc_machine_read_keyboard(guest, 0, KEY_ROWS, matrix);
    for (int row = 0; row < KEY_ROWS; row++) {
        const int last_scan = keys_variable(guest, LAST_SCAN) + row;
        const int down = low_byte(~(matrix[row] & peek(guest, last_scan)));
        const int modifiers = row == MODIFIER_ROW ? KEY_SHIFT | KEY_CONTROL : 0;
        pressed[row] = low_byte(down & ~keys_down(guest, row) & ~modifiers);
        any = any || pressed[row];
        poke(guest, last_scan, matrix[row]);
        poke(guest, keys_variable(guest, SCANNED_DOWN) + row, down);
        poke(guest, keys_variable(guest, KEYS_DOWN) + row, down);
    }
    return any;
}

static Step km_scan_keys(Guest *guest)
{
    uint8_t pressed[KEY_ROWS];
    const bool any = update_maps(guest, pressed);
    charge(guest, MICROSECONDS(697));
    if (!any) {
        repeat_key(guest);
        return finish(guest, 0);
    }
    for (int key = 0; key < KEY_COUNT; key++)
        if (pressed[key / 8] & 1 << key % 8)
            press_key(guest, key / 8, 1 << key % 8, REPEAT_DELAY);
    guest->c = low_byte(modifiers_down(guest));
    return jump(guest, IND_KM_TEST_BREAK);
}

void cpc_keys_pass_over_held(Guest *guest)
{
    uint8_t pressed[KEY_ROWS];
    update_maps(guest, pressed);
}

int cpc_keys_scan_routine(const Guest *guest)
{
    return cpc_has_firmware_11(guest) ? IND_KM_SCAN_KEYS : SCAN_KEYS_10;
}

bool cpc_keys_escape_is_down(Guest *guest)
{
    uint8_t row;
    cpc_machine_read_keyboard(guest, ESCAPE_ROW, 1, &row);
    return !(row & ESCAPE_BIT);
}

static Step km_test_key(Guest *guest)
{
    guest->c = low_byte(modifiers_down(guest));
    guest->hl = to_word(keys_variable(guest, KEYS_DOWN) + guest->a / 8);
    guest->a = low_byte(peek(guest, guest->hl) & 1 << guest->a % 8);
    cpc_set_logic_flags(guest, guest->a);
    return finish(guest, CALL_TIME(164));
}

static Step km_get_joystick(Guest *guest)
{
    guest->l = low_byte(keys_down(guest, JOYSTICK_1_ROW) & JOYSTICK_BITS);
    guest->h = low_byte(keys_down(guest, JOYSTICK_0_ROW) & JOYSTICK_BITS);
    guest->a = guest->h;
    cpc_set_logic_flags(guest, guest->a);
    return finish(guest, CALL_TIME(108));
}

/* ---- Breaks ---- */

int cpc_keys_break_event(const Guest *guest)
{
    return keys_variable(guest, BREAK_EVENT);
}

void cpc_keys_disarm_break(Guest *guest)
{
    set_keys_byte(guest, BREAK_ARMED, 0);
    cpc_kernel_delete_synchronous(guest, keys_variable(guest, BREAK_EVENT));
}

static Step km_disarm_break(Guest *guest)
{
    cpc_keys_disarm_break(guest);
    return finish(guest, CALL_TIME(188));
}

static Step km_arm_break(Guest *guest)
{
    cpc_keys_disarm_break(guest);
    cpc_kernel_init_event(guest, keys_variable(guest, BREAK_EVENT), CLASS_EXPRESS, guest->c, guest->de);
    set_keys_byte(guest, BREAK_ARMED, 0xFF);
    return finish(guest, CALL_TIME(225));
}

static Step km_break_event(Guest *guest)
{
    if (!keys_byte(guest, BREAK_ARMED))
        return finish(guest, CALL_TIME(104));
    set_keys_byte(guest, BREAK_ARMED, 0);
    cpc_kernel_kick(guest, keys_variable(guest, BREAK_EVENT));
    add_entry(guest, BREAK_ENTRY);
    return finish(guest, CALL_TIME(280));
}

static bool only_reset_keys_are_down(const Guest *guest)
{
    for (int row = 0; row < KEY_ROWS; row++) {
        const int wanted = row == MODIFIER_ROW ? KEY_SHIFT | KEY_CONTROL : row == ESCAPE_ROW ? ESCAPE_BIT : 0;
        if (keys_down(guest, row) != wanted)
            return false;
    }
    return true;
}

static Step km_test_break(Guest *guest)
{
    if (!(keys_down(guest, ESCAPE_ROW) & ESCAPE_BIT))
        return finish(guest, MICROSECONDS(10));
    if ((guest->c & KEY_SHIFT) && (guest->c & KEY_CONTROL) && only_reset_keys_are_down(guest))
        return jump(guest, RESET_ENTRY);
    return km_break_event(guest);
}

static const SystemCall calls[] = {
    {"KM TEST KEY", EVERY_MODEL(KM_TEST_KEY), BY_FIRMWARE(0x1CBD, 0x1E45), km_test_key, "A:number key",
     "zero:flag up, carry:flag clear, C:byte modifiers", "AF HL",
     "Tells whether a key was down at the last scan. Bit 5 of C is SHIFT and bit 7 is CONTROL."},
    {"KM GET JOYSTICK", EVERY_MODEL(KM_GET_JOYSTICK), BY_FIRMWARE(0x1C5C, 0x1DE5), km_get_joystick, NULL,
     "H:byte joystick 0, L:byte joystick 1, A:byte joystick 0", "AF",
     "Gives the joysticks at the last scan. From bit 0: up, down, left, right, the main button, the second button."},
    {"KM ARM BREAK", EVERY_MODEL(KM_ARM_BREAK), BY_FIRMWARE(0x1C71, 0x1DFA), km_arm_break,
     "DE:address routine, C:byte ROM select", NULL, "AF BC DE HL",
     "Has the next press of ESC kick an express synchronous event with this far routine."},
    {"KM DISARM BREAK", EVERY_MODEL(KM_DISARM_BREAK), BY_FIRMWARE(0x1C82, 0x1E0B), km_disarm_break, NULL, NULL, "AF HL",
     "Stops ESC from causing a break, and drops a break that is waiting."},
    {"KM BREAK EVENT", EVERY_MODEL(KM_BREAK_EVENT), BY_FIRMWARE(0x1C90, 0x1E19), km_break_event, NULL, NULL, "AF HL",
     "If the break is armed: disarms it, kicks its event, and puts &EF in the key buffer to mark the place."},
    {"KM TEST BREAK", EVERY_MODEL(IND_KM_TEST_BREAK), BY_FIRMWARE(0x1C2F, 0x1DB8), km_test_break, "C:byte modifiers",
     NULL, "AF HL",
     "Indirection, called with interrupts off by a scan that finds a new key. ESC causes a break; with SHIFT and "
     "CONTROL and no other key, a reset."},
    {"KM SCAN KEYS", ONLY_FIRMWARE_11(IND_KM_SCAN_KEYS), ONLY_FIRMWARE_11(SCAN_KEYS_11), km_scan_keys, NULL, NULL,
     "AF BC DE HL",
     "Indirection, called 50 times a second with interrupts off. Reads the keyboard, and buffers new and repeating "
     "keys."},
};

static const ResumePoint points[] = {
    {"SCAN_KEYS", ONLY_FIRMWARE_10(SCAN_KEYS_10), km_scan_keys},
    {"EMPTY_BUFFER", ONLY_FIRMWARE_10(EMPTY_BUFFER_10), empty_buffer},
};

const Manager cpc_key_scan_manager = {.name = "keys", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
