/* The input routine of channel K. It keeps the line being edited on the screen, acts on the keys that change the mode,
 * and turns a colour key into a control code and its operand. */
#include "os/zx/channels/channels.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"

enum { LINE_ECHOED = 0x3D30, KEY_OPERAND = 0x110D, INK_KEYS = 0x18 };

static Step give(Guest *guest, int code)
{
    guest->a = low_byte(code);
    set_carry_zero(guest, true, false);
    return zx_finish(guest, COST_KEY_INPUT);
}

static Step give_nothing(Guest *guest)
{
    set_carry_zero(guest, false, true);
    return zx_finish(guest, COST_KEY_INPUT);
}

static void set_input_routine(Guest *guest, int routine)
{
    poke_word(guest, peek_word(guest, ZX_CHANS) + ZX_CHANNEL_INPUT, routine);
}

static Step give_control(Guest *guest, int code, int operand)
{
    poke(guest, ZX_K_DATA, operand);
    set_input_routine(guest, KEY_OPERAND);
    return give(guest, code);
}

static Step give_operand(Guest *guest)
{
    set_input_routine(guest, ZX_KEY_INPUT);
    return give(guest, peek(guest, ZX_K_DATA));
}

static Step change_mode(Guest *guest, int key)
{
    const int mode = key == CODE_GRAPHICS ? ZX_MODE_GRAPHICS : ZX_MODE_EXTENDED;
    if (key == CODE_COMMA)
        poke(guest, ZX_FLAGS2, peek(guest, ZX_FLAGS2) ^ ZX_FLAGS2_CAPS_LOCK);
    else
        poke(guest, ZX_MODE, peek(guest, ZX_MODE) == mode ? 0 : mode);
    zx_set(guest, ZX_TV_FLAG, ZX_TV_ECHO);
    return give_nothing(guest);
}

static Step act_on_key(Guest *guest, int key)
{
    if (zx_test(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER))
        zx_clear_lower_screen(guest);
    if (key < CODE_COMMA)
        return give_control(guest, CODE_FLASH + key / 2, key % 2);
    if (key >= CODE_INK && key < ' ')
        return give_control(guest, key >= INK_KEYS ? CODE_INK : CODE_PAPER, key % 8);
    if (key == CODE_COMMA || key == CODE_NUMBER || key == CODE_GRAPHICS)
        return change_mode(guest, key);
    return give(guest, key);
}

static Step take_key(Guest *guest)
{
    if (!zx_test(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY))
        return give_nothing(guest);
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    return act_on_key(guest, peek(guest, ZX_LAST_K));
}

static Step key_input(Guest *guest)
{
    return zx_test(guest, ZX_TV_FLAG, ZX_TV_ECHO) ? call(guest, ZX_ECHO_LINE, LINE_ECHOED) : take_key(guest);
}

static Step give_a(Guest *guest)
{
    return give(guest, guest->a);
}

static Step act_on_a(Guest *guest)
{
    return act_on_key(guest, guest->a);
}

static Step give_a_and_expect_de(Guest *guest)
{
    set_input_routine(guest, guest->de);
    return give_a(guest);
}

static const SystemCall calls[] = {
    ZX_CALL("KEY INPUT", ZX_KEY_INPUT, key_input, NULL,
            "carry:flag a key came, zero:flag none came, A:char code if carry", ZX_MAIN,
            "The input routine of channel K. Shows the edit line again if bit 3 of TV_FLAG asks for it, then takes a "
            "new key from LAST_K. Keys that change the mode are acted on and not returned."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("ACT ON KEY IN A", 0x10BC, act_on_a), ZX_ENTRY("CHANGE INPUT ROUTINE", 0x1113, give_a_and_expect_de),
    ZX_ENTRY("GIVE KEY IN A", 0x111B, give_a),     RESUME_POINT(LINE_ECHOED, take_key),
    RESUME_POINT(KEY_OPERAND, give_operand),
};

const Manager zx_key_input_manager = {"keyboard", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
