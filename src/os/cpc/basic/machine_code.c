/* The way down to the machine: memory, ports, CALL and the RSXs. */
#include "os/cpc/basic/storage.h"

enum { COST_PARAMETER = 220, COST_RSX = 250, COST_PORT_TEST = 12 };

enum { MOST_PARAMETERS = 32, NO_ROMS = 0xFF };

Point basic_peek(Basic *basic)
{
    return give(basic, integer_value(byte_at(basic, integer_argument(basic, 0))));
}

Point basic_poke(Basic *basic)
{
    set_byte(basic, integer_argument(basic, 0), integer_argument(basic, 1));
    return AT_STATEMENT_END;
}

Point basic_inp(Basic *basic)
{
    return give(basic, integer_value(port_in(basic->guest, integer_argument(basic, 0))));
}

/* The write may switch memory or bring an event forward, so the machine has its turn next. */
Point basic_out(Basic *basic)
{
    port_out(basic->guest, integer_argument(basic, 0), integer_argument(basic, 1));
    return basic_pause(basic, AT_STATEMENT_END);
}

Point basic_wait(Basic *basic)
{
    push(basic->guest, integer_argument(basic, 0));
    push(basic->guest, make_word(optional_argument(basic, 2, 0), integer_argument(basic, 1)));
    return basic_pause(basic, AT_TEST_PORT);
}

Point basic_test_port(Basic *basic)
{
    Guest *guest = basic->guest;
    const int inversion_and_mask = stacked(guest, 0);
    if ((port_in(guest, stacked(guest, 1)) ^ high_byte(inversion_and_mask)) & low_byte(inversion_and_mask))
        return AT_STATEMENT_END;
    delay(guest, MICROSECONDS(COST_PORT_TEST));
    return basic_pause(basic, AT_TEST_PORT);
}

/* ---- Calls. Parameters pile up on the machine's stack, under their count. ---- */

static Point enter_code(Basic *basic, int count)
{
    Guest *guest = basic->guest;
    guest->a = low_byte(count);
    guest->b = low_byte(MOST_PARAMETERS - count);
    guest->c = low_byte(byte_at(basic, basic->at->far_address + 2));
    guest->de = to_word(count ? stacked(guest, 0) : word_at(basic, basic->at->far_address));
    guest->hl = to_word(basic->text);
    guest->ix = guest->sp;
    set_carry_zero(guest, false, true);
    return (Point)far_call_address(guest->model);
}

static Point next_parameter(Basic *basic, int count)
{
    if (count < MOST_PARAMETERS && accept(basic, ',')) {
        push(basic->guest, count);
        return evaluate(basic, AT_PARAMETER);
    }
    return expect_statement_end(basic) ? enter_code(basic, count) : AT_RAISE_ERROR;
}

/* In 1.1 a string goes as the address of a descriptor: its variable's, or one on the stack of values. */
static int descriptor_of(Basic *basic, Value value)
{
    if (value.string.home > HOME_NONE) {
        basic_detach_string(basic, value.string.home);
        return value.string.home;
    }
    push_value(basic, value.string.home == HOME_NONE
                          ? basic_copy_string(basic, value.string.address, value.string.length)
                          : value);
    return basic->values - SLOT_SIZE + SLOT_VALUE;
}

Point basic_parameter(Basic *basic)
{
    const Value value = basic->value;
    const int count = pop(basic->guest);
    spend(basic, COST_PARAMETER);
    push(basic->guest,
         basic->is_11 && value.type == TYPE_STRING ? descriptor_of(basic, value) : to_address(basic, value));
    return next_parameter(basic, count + 1);
}

static Point call_far(Basic *basic, int address, int rom)
{
    set_word(basic, basic->at->far_address, address);
    set_byte(basic, basic->at->far_address + 2, rom);
    push(basic->guest, RESET_ENTRY); /* the code finds the stack as deep as it expects */
    return next_parameter(basic, 0);
}

Point basic_call(Basic *basic)
{
    return call_far(basic, integer_argument(basic, 0), NO_ROMS);
}

Point basic_rsx(Basic *basic)
{
    if (byte_at(basic, basic->text++) != 0)
        return fail(basic, ERROR_UNKNOWN_COMMAND);
    spend(basic, COST_RSX);
    ask(basic, KL_FIND_COMMAND, .hl = basic->text);
    basic->text = past_name(basic, basic->text);
    return AT_RSX_FOUND;
}

Point basic_rsx_found(Basic *basic)
{
    Guest *guest = basic->guest;
    return flag(guest, FLAG_C) ? call_far(basic, guest->hl, guest->c) : fail(basic, ERROR_UNKNOWN_COMMAND);
}
