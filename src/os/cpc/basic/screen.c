/* Statements and functions of the screen: modes, inks, windows and graphics. */
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

/* ---- The whole screen ---- */

Point basic_mode(Basic *basic)
{
    enum { LAST_MODE = 2 };
    ask(basic, SCR_SET_MODE, .a = in_range(basic, integer_argument(basic, 0), 0, LAST_MODE));
    return AT_STATEMENT_END;
}

/* One colour stands for two that are the same. */
static int colours(const Basic *basic, int index)
{
    const int first = integer_argument(basic, index);
    return make_word(first, optional_argument(basic, index + 1, first));
}

Point basic_border(Basic *basic)
{
    ask(basic, SCR_SET_BORDER, .bc = colours(basic, 0));
    return AT_STATEMENT_END;
}

Point basic_ink(Basic *basic)
{
    ask(basic, SCR_SET_INK, .a = integer_argument(basic, 0), .bc = colours(basic, 1));
    return AT_STATEMENT_END;
}

Point basic_frame(Basic *basic)
{
    ask(basic, MC_WAIT_FLYBACK);
    return AT_STATEMENT_END;
}

/* Queues a call with an argument in A, if that was given. */
static void pass_on(Basic *basic, int index, int routine)
{
    if (has_argument(basic, index))
        ask(basic, routine, .a = integer_argument(basic, index));
}

/* ---- Text ---- */

Point basic_cls(Basic *basic)
{
    ask(basic, basic->is_11 ? TXT_CLEAR_WINDOW : TXT_OUTPUT, .a = '\f');
    return AT_STATEMENT_END;
}

Point basic_locate(Basic *basic)
{
    ask(basic, TXT_SET_CURSOR, .hl = make_word(integer_argument(basic, 0), integer_argument(basic, 1)));
    return AT_STATEMENT_END;
}

Point basic_paper(Basic *basic)
{
    pass_on(basic, 0, TXT_SET_PAPER);
    return AT_STATEMENT_END;
}

Point basic_pen(Basic *basic)
{
    pass_on(basic, 0, TXT_SET_PEN);
    pass_on(basic, 1, TXT_SET_BACK);
    return AT_STATEMENT_END;
}

Point basic_cursor(Basic *basic)
{
    if (has_argument(basic, 0))
        ask(basic, integer_argument(basic, 0) ? TXT_CUR_ON : TXT_CUR_OFF);
    if (has_argument(basic, 1))
        ask(basic, integer_argument(basic, 1) ? TXT_CUR_ENABLE : TXT_CUR_DISABLE);
    return AT_STATEMENT_END;
}

Point basic_tag(Basic *basic)
{
    ask(basic, TXT_SET_GRAPHIC, .a = basic->keyword == TOKEN_TAG ? UINT8_MAX : 0);
    return AT_STATEMENT_END;
}

Point basic_window(Basic *basic)
{
    return basic_take_arguments(basic, accept(basic, TOKEN_SWAP) ? FORM_WINDOW_SWAP : FORM_WINDOW);
}

Point basic_window_edges(Basic *basic)
{
    const int left = integer_argument(basic, 0), right = integer_argument(basic, 1);
    const int top = integer_argument(basic, 2), bottom = integer_argument(basic, 3);
    ask(basic, TXT_WIN_ENABLE, .de = make_word(right - 1, bottom - 1), .hl = make_word(left - 1, top - 1));
    return AT_STATEMENT_END;
}

Point basic_window_swap(Basic *basic)
{
    ask(basic, TXT_SWAP_STREAMS, .bc = make_word(optional_argument(basic, 1, 0), integer_argument(basic, 0)));
    return AT_STATEMENT_END;
}

Point basic_copychr(Basic *basic)
{
    push(basic->guest, selected_stream(basic));
    select_stream(basic, integer_argument(basic, 0));
    ask(basic, TXT_RD_CHAR);
    return AT_CHARACTER_COPIED;
}

Point basic_character_copied(Basic *basic)
{
    select_stream(basic, pop(basic->guest));
    return basic_give_character(basic);
}

/* ---- Graphics ---- */

static void ask_at_point(Basic *basic, int routine)
{
    ask(basic, routine, .de = integer_argument(basic, 0), .hl = integer_argument(basic, 1));
}

static int drawing_routine(int keyword)
{
    switch (keyword) {
    case TOKEN_MOVE: return GRA_MOVE_ABSOLUTE;
    case TOKEN_MOVER: return GRA_MOVE_RELATIVE;
    case TOKEN_PLOT: return GRA_PLOT_ABSOLUTE;
    case TOKEN_PLOTR: return GRA_PLOT_RELATIVE;
    case TOKEN_DRAW: return GRA_LINE_ABSOLUTE;
    default: return GRA_LINE_RELATIVE;
    }
}

/* MOVE, PLOT and DRAW, and their relative forms. */
Point basic_draw(Basic *basic)
{
    pass_on(basic, 2, GRA_SET_PEN);
    pass_on(basic, 3, SCR_ACCESS);
    ask_at_point(basic, drawing_routine(basic->keyword));
    return AT_STATEMENT_END;
}

Point basic_test(Basic *basic)
{
    ask_at_point(basic, basic->keyword == FUNCTION_TEST ? GRA_TEST_ABSOLUTE : GRA_TEST_RELATIVE);
    return AT_GIVE_A;
}

Point basic_graphics_position(Basic *basic)
{
    ask(basic, GRA_ASK_CURSOR);
    return basic->keyword == FUNCTION_XPOS ? AT_GIVE_DE : AT_GIVE_HL;
}

Point basic_origin(Basic *basic)
{
    if (has_argument(basic, 2)) {
        ask(basic, GRA_WIN_HEIGHT, .de = integer_argument(basic, 4), .hl = integer_argument(basic, 5));
        ask(basic, GRA_WIN_WIDTH, .de = integer_argument(basic, 2), .hl = integer_argument(basic, 3));
    }
    ask_at_point(basic, GRA_SET_ORIGIN);
    return AT_STATEMENT_END;
}

Point basic_clg(Basic *basic)
{
    pass_on(basic, 0, GRA_SET_PAPER);
    ask(basic, GRA_CLEAR_WINDOW);
    return AT_STATEMENT_END;
}

Point basic_graphics(Basic *basic)
{
    if (accept(basic, TOKEN_PAPER))
        return basic_take_arguments(basic, FORM_GRAPHICS_PAPER);
    return expect(basic, TOKEN_PEN) ? basic_take_arguments(basic, FORM_GRAPHICS_PEN) : AT_RAISE_ERROR;
}

Point basic_graphics_paper(Basic *basic)
{
    pass_on(basic, 0, GRA_SET_PAPER);
    return AT_STATEMENT_END;
}

Point basic_graphics_pen(Basic *basic)
{
    pass_on(basic, 0, GRA_SET_PEN);
    pass_on(basic, 1, GRA_SET_BACK);
    return AT_STATEMENT_END;
}

Point basic_mask(Basic *basic)
{
    pass_on(basic, 0, GRA_SET_LINE_MASK);
    pass_on(basic, 1, GRA_SET_FIRST);
    return AT_STATEMENT_END;
}

/* The firmware works in all the free space. */
Point basic_fill(Basic *basic)
{
    enum { LEAST_ROOM = 29 };
    basic_collect_garbage(basic);
    if (basic_free_space(basic) < LEAST_ROOM)
        return fail(basic, ERROR_MEMORY_FULL);
    ask(basic, GRA_FILL, .a = integer_argument(basic, 0), .de = basic_free_space(basic),
        .hl = word_at(basic, basic->at->arrays_end) + 1);
    return AT_STATEMENT_END;
}
