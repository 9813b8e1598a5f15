/* Keys and joysticks, and SPEED. */
#include "os/cpc/basic/streams.h"

Point basic_inkey(Basic *basic)
{
    ask(basic, KM_TEST_KEY, .a = integer_argument(basic, 0));
    return AT_KEY_TESTED;
}

/* C holds SHIFT and CONTROL. */
Point basic_key_tested(Basic *basic)
{
    return give(basic, integer_value(flag(basic->guest, FLAG_Z) ? -1 : basic->guest->c));
}

Point basic_inkey_string(Basic *basic)
{
    ask(basic, KM_READ_CHAR);
    return AT_KEY_READ;
}

Point basic_key_read(Basic *basic)
{
    if (basic->is_11 && (basic->guest->a == ESCAPE_KEY || basic->guest->a == BREAK_MARK))
        set_flag(basic->guest, FLAG_C, false);
    return AT_GIVE_CHARACTER;
}

Point basic_joy(Basic *basic)
{
    ask(basic, KM_GET_JOYSTICK);
    return integer_argument(basic, 0) ? AT_SECOND_JOYSTICK : AT_GIVE_A;
}

Point basic_second_joystick(Basic *basic)
{
    return give(basic, integer_value(basic->guest->l));
}

Point basic_key(Basic *basic)
{
    return basic_take_arguments(basic, accept(basic, TOKEN_DEF) ? FORM_KEY_DEF : FORM_KEY);
}

Point basic_key_expansion(Basic *basic)
{
    const String text = string_argument(basic, 1);
    ask(basic, KM_SET_EXPAND, .bc = make_word(integer_argument(basic, 0), text.length), .hl = text.address);
    return AT_EXPANSION_SET;
}

Point basic_expansion_set(Basic *basic)
{
    return flag(basic->guest, FLAG_C) ? AT_STATEMENT_END : fail(basic, ERROR_IMPROPER_ARGUMENT);
}

Point basic_key_def(Basic *basic)
{
    static const int routines[] = {KM_SET_REPEAT, KM_SET_TRANSLATE, KM_SET_SHIFT, KM_SET_CONTROL};
    for (int i = 0; i < (int)COUNT_OF(routines) && has_argument(basic, i + 1); i++) {
        const int setting = integer_argument(basic, i + 1);
        ask(basic, routines[i], .a = integer_argument(basic, 0), .bc = make_word(i == 0 ? -setting : setting, 0));
    }
    return AT_STATEMENT_END;
}

Point basic_speed(Basic *basic)
{
    if (accept(basic, TOKEN_INK))
        return basic_take_arguments(basic, FORM_SPEED_INK);
    if (accept(basic, TOKEN_KEY))
        return basic_take_arguments(basic, FORM_SPEED_KEY);
    return expect(basic, TOKEN_WRITE) ? basic_take_arguments(basic, FORM_SPEED_WRITE) : AT_RAISE_ERROR;
}

Point basic_speed_pair(Basic *basic)
{
    ask(basic, basic->keyword == FORM_SPEED_INK ? SCR_SET_FLASHING : KM_SET_DELAY,
        .hl = make_word(integer_argument(basic, 0), integer_argument(basic, 1)));
    return AT_STATEMENT_END;
}
