/* PRINT and LPRINT, and the colour items that other statements share with them. Everything, colours and positions too,
 * goes to the current channel as codes. */
#include "os/zx/basic/scanner.h"
#include "os/zx/basic/statements.h"
#include "os/zx/channels/channels.h"
#include "os/zx/screen/screen.h"

enum { LIST_DONE = 0x1FDB, ITEM_DONE = 0x1FED, VALUE_READ = 0x202F };
enum {
    SEPARATOR_DONE = 0x3E01,
    AT_READ = 0x3E02,
    TAB_READ = 0x3E03,
    STREAM_READ = 0x3E04,
    COLOUR_READ = 0x3E05,
    COLOUR_SET = 0x3E06,
    GRAPHICS_COLOUR_SET = 0x3E07
};
enum { ALL_BUT_INK = 0xF8 };

static Step send_if_running(Guest *guest, int code)
{
    return zx_running(guest) ? zx_send(guest, code) : finish(guest, 0);
}

static bool is_colour_keyword(int code)
{
    return code >= TOKEN_INK && code <= TOKEN_OVER;
}

/* CH_ADD is after the keyword. */
static Step read_colour(Guest *guest, int token)
{
    push(guest, CODE_INK + token - TOKEN_INK);
    return call(guest, ZX_EXPECT_NUMBER, COLOUR_READ);
}

static Step colour_read(Guest *guest)
{
    const int control = pop(guest);
    if (!zx_running(guest))
        return finish(guest, 0);
    return zx_print_bytes(guest, (const uint8_t[]){low_byte(control), low_byte(zx_pop_byte(guest))}, 2);
}

static Step send_at(Guest *guest, int row, int column)
{
    return zx_print_bytes(guest, (const uint8_t[]){CODE_AT, low_byte(row), low_byte(column)}, 3);
}

static Step at_c_and_b(Guest *guest)
{
    return send_at(guest, guest->c, guest->b);
}

static Step at_read(Guest *guest)
{
    if (!zx_running(guest))
        return finish(guest, 0);
    const ZxPair place = zx_pop_pair(guest);
    return send_at(guest, place.first, place.second);
}

static Step tab_read(Guest *guest)
{
    if (!zx_running(guest))
        return finish(guest, 0);
    const int column = zx_pop_word(guest);
    return zx_print_bytes(guest, (const uint8_t[]){CODE_TAB, low_byte(column), high_byte(column)}, 3);
}

static Step stream_read(Guest *guest)
{
    if (zx_running(guest))
        zx_select_stacked_stream(guest);
    return zx_finish(guest, 0);
}

static Step value_read(Guest *guest)
{
    if (!zx_running(guest))
        return finish(guest, 0);
    if (zx_result_is_numeric(guest))
        return jump(guest, ZX_PRINT_NUMBER);
    const ZxString string = zx_pop_string(guest);
    guest->de = to_word(string.start);
    guest->bc = to_word(string.length);
    return jump(guest, ZX_PRINT_STRING);
}

Step zx_print_item(Guest *guest)
{
    const int code = zx_current(guest);
    zx_charge(guest, COST_PRINT_ITEM);
    if (code != TOKEN_AT && code != TOKEN_TAB && code != '#' && !is_colour_keyword(code))
        return call(guest, ZX_EVALUATE, VALUE_READ);
    zx_advance(guest);
    if (is_colour_keyword(code))
        return read_colour(guest, code);
    if (code == TOKEN_AT)
        return call(guest, ZX_EXPECT_TWO_NUMBERS, AT_READ);
    return call(guest, ZX_EXPECT_NUMBER, code == TOKEN_TAB ? TAB_READ : STREAM_READ);
}

Step zx_print_separator(Guest *guest)
{
    const int code = zx_current(guest);
    zx_advance(guest);
    zx_charge(guest, COST_SEPARATOR);
    return code == ';' ? finish(guest, 0) : send_if_running(guest, code == ',' ? CODE_COMMA : CODE_ENTER);
}

static Step print_next(Guest *guest)
{
    const bool separator = zx_is_separator(zx_current(guest));
    push(guest, separator ? SEPARATOR_DONE : ITEM_DONE);
    return separator ? zx_print_separator(guest) : zx_print_item(guest);
}

static Step separator_done(Guest *guest)
{
    return zx_ends_print_list(zx_current(guest)) ? finish(guest, 0) : print_next(guest);
}

/* A list in the brackets of an INPUT gets no new line. */
static Step item_done(Guest *guest)
{
    const int code = zx_current(guest);
    return zx_is_separator(code) ? print_next(guest)
           : code == ')'         ? finish(guest, 0)
                                 : send_if_running(guest, CODE_ENTER);
}

static Step print_list(Guest *guest)
{
    return zx_ends_print_list(zx_current(guest)) ? item_done(guest) : print_next(guest);
}

static Step list_done(Guest *guest)
{
    return finish(guest, 0);
}

static Step print_to(Guest *guest, int stream)
{
    if (zx_running(guest))
        zx_select_stream(guest, stream);
    zx_use_permanent_colours(guest);
    zx_charge(guest, COST_PRINT);
    return zx_call(guest, ZX_PRINT_LIST, LIST_DONE);
}

Step zx_print_statement(Guest *guest)
{
    return print_to(guest, STREAM_PRINT);
}

Step zx_lprint_statement(Guest *guest)
{
    return print_to(guest, STREAM_LPRINT);
}

/* ---- Colours outside PRINT ---- */

static void use_main_screen_colours(Guest *guest)
{
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
    zx_use_permanent_colours(guest);
    charge(guest, COST_COLOURS);
}

Step zx_colour_statement(Guest *guest)
{
    if (zx_running(guest))
        use_main_screen_colours(guest);
    push(guest, COLOUR_SET);
    return read_colour(guest, guest->a);
}

static Step colour_set(Guest *guest)
{
    if (zx_running(guest))
        zx_make_colours_permanent(guest);
    return finish(guest, 0);
}

static Step read_graphics_colour(Guest *guest)
{
    const int code = zx_current(guest);
    if (!is_colour_keyword(code))
        return finish(guest, 0);
    zx_advance(guest);
    push(guest, GRAPHICS_COLOUR_SET);
    return read_colour(guest, code);
}

static Step graphics_colour_set(Guest *guest)
{
    return zx_accept(guest, ',') || zx_expect(guest, ';') ? read_graphics_colour(guest) : zx_settled(guest);
}

/* Unless it says otherwise, a graphics statement changes only the ink of the cells that it touches. */
static Step graphics_colours(Guest *guest)
{
    if (zx_running(guest)) {
        use_main_screen_colours(guest);
        zx_set(guest, ZX_MASK_T, ALL_BUT_INK);
        zx_clear(guest, ZX_P_FLAG, PRINT_CONTRASTING_PAPER);
    }
    return read_graphics_colour(guest);
}

static Step end_line(Guest *guest)
{
    return send_if_running(guest, CODE_ENTER);
}

static const ResumePoint points[] = {
    ZX_ENTRY("END LINE", 0x1FF5, end_line),
    ZX_ENTRY("END LINE 2", 0x1FF8, end_line),
    ZX_ENTRY("LPRINT", 0x1FC9, zx_lprint_statement),
    ZX_ENTRY("PRINT", 0x1FCD, zx_print_statement),
    ZX_ENTRY("PRINT ITEM", 0x1FFC, zx_print_item),
    ZX_ENTRY("AT C AND B", 0x200A, at_c_and_b),
    RESUME_POINT(ZX_PRINT_LIST, print_list),
    RESUME_POINT(LIST_DONE, list_done),
    RESUME_POINT(ITEM_DONE, item_done),
    RESUME_POINT(VALUE_READ, value_read),
    RESUME_POINT(SEPARATOR_DONE, separator_done),
    RESUME_POINT(AT_READ, at_read),
    RESUME_POINT(TAB_READ, tab_read),
    RESUME_POINT(STREAM_READ, stream_read),
    RESUME_POINT(COLOUR_READ, colour_read),
    RESUME_POINT(COLOUR_SET, colour_set),
    RESUME_POINT(ZX_GRAPHICS_COLOURS, graphics_colours),
    RESUME_POINT(GRAPHICS_COLOUR_SET, graphics_colour_set),
};

const Manager zx_print_manager = {"basic", MANAGER_POINTS(points)};
