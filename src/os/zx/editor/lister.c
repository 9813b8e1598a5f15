/* Listings, and printing a line with its cursor and error marker. The mode that a cursor shows, and so the meaning of
 * the next key, follows from the text before it. */
#include "os/zx/basic/program.h"
#include "os/zx/basic/scanner.h"
#include "os/zx/channels/channels.h"
#include "os/zx/editor/editor.h"
#include "os/zx/screen/screen.h"

enum {
    AT_MARKER = 0x3E60,
    AT_CURSOR = 0x3E61,
    AT_CHARACTER = 0x3E62,
    FLASHED = 0x3E63,
    NUMBER_PRINTED = 0x3E64,
    CURRENT_MARKED = 0x3E65,
    LINE_PRINTED = 0x3E66,
    LINE_ENDED = 0x3E67,
    STREAM_READ = 0x3E68,
    FIRST_LINE_READ = 0x3E69,
    AUTO_LISTED = 0x3E6A
};
enum { FLASH_BIT = 0x80, LINE_NUMBER_MASK = 0x3FFF, SCREENFUL = 22 * ZX_COLUMNS };

/* ---- Text. The stack holds the address reached. ---- */

static Step print_flashing(Guest *guest, int code, int resume)
{
    push(guest, resume);
    zx_push_colours(guest);
    zx_set(guest, ZX_ATTR_T, FLASH_BIT);
    zx_clear(guest, ZX_MASK_T, FLASH_BIT);
    poke(guest, ZX_P_FLAG, 0);
    guest->a = low_byte(code);
    return call(guest, ZX_PRINT_OUT, FLASHED);
}

static Step flashed(Guest *guest)
{
    zx_pop_colours(guest);
    return finish(guest, 3 * COST_SMALL);
}

static void follow_mode(Guest *guest, int code)
{
    if (code <= ' ' || zx_is_digit(code))
        return;
    if (code == '"')
        poke(guest, ZX_FLAGS2, peek(guest, ZX_FLAGS2) ^ ZX_FLAGS2_IN_QUOTES);
    const bool new_statement =
        code == ':' && !zx_editing_input(guest) && !zx_test(guest, ZX_FLAGS2, ZX_FLAGS2_IN_QUOTES);
    poke_bits(guest, ZX_FLAGS, ZX_FLAGS_LISTING_IN_L, code != TOKEN_THEN && !new_statement);
}

static Step at_character(Guest *guest)
{
    const int address = pop(guest), code = peek(guest, address);
    guest->hl = to_word(address + 1);
    if (code == CODE_ENTER)
        return finish(guest, COST_SMALL);
    push(guest, address + 1 + (code == CODE_NUMBER ? ZX_NUMBER_SIZE : 0));
    if (code == CODE_NUMBER)
        return jump(guest, AT_MARKER);
    follow_mode(guest, code);
    charge(guest, COST_LISTED_CHARACTER);
    push(guest, AT_MARKER);
    return zx_send(guest, code);
}

static Step at_cursor(Guest *guest)
{
    const int mode = peek(guest, ZX_MODE);
    const bool letters = zx_test(guest, ZX_FLAGS, ZX_FLAGS_LISTING_IN_L);
    if (stacked(guest, 0) != peek_word(guest, ZX_K_CUR))
        return at_character(guest);
    /* E and G; programs poke MODE to get other cursors. */
    if (mode != 0)
        return print_flashing(guest, 'C' + 2 * mode + (mode >> 7), AT_CHARACTER);
    poke_bits(guest, ZX_FLAGS, ZX_FLAGS_L_MODE, letters);
    return print_flashing(guest,
                          !letters                                         ? 'K'
                          : zx_test(guest, ZX_FLAGS2, ZX_FLAGS2_CAPS_LOCK) ? 'C'
                                                                           : 'L',
                          AT_CHARACTER);
}

static Step at_marker(Guest *guest)
{
    return stacked(guest, 0) == peek_word(guest, ZX_X_PTR) ? print_flashing(guest, '?', AT_CURSOR) : at_cursor(guest);
}

static Step print_text(Guest *guest)
{
    zx_clear(guest, ZX_FLAGS2, ZX_FLAGS2_IN_QUOTES);
    poke_bits(guest, ZX_FLAGS, ZX_FLAGS_LISTING_IN_L, zx_editing_input(guest));
    push(guest, guest->hl);
    return at_marker(guest);
}

static Step print_text_after_space(Guest *guest)
{
    zx_set(guest, ZX_FLAGS, ZX_FLAGS_NO_SPACE);
    return print_text(guest);
}

/* ---- Lines. BREG is 1 until the current line has been passed, and an automatic listing may scroll until then. ---- */

static Step print_line(Guest *guest)
{
    uint8_t digits[4];
    const int number = zx_line_number(guest, guest->hl);
    poke(guest, ZX_BREG, number <= peek_word(guest, ZX_E_PPC));
    push(guest, guest->hl);
    push(guest, NUMBER_PRINTED);
    charge(guest, 20 * COST_SMALL);
    return zx_print_bytes(guest, digits, zx_format_integer(number, ' ', digits));
}

static Step number_printed(Guest *guest)
{
    const int line = pop(guest);
    guest->hl = to_word(line + ZX_LINE_HEADER);
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NO_SPACE);
    if (zx_line_number(guest, line) != peek_word(guest, ZX_E_PPC))
        return print_text(guest);
    push(guest, CURRENT_MARKED);
    return zx_send(guest, '>');
}

static Step list_from(Guest *guest, int line)
{
    guest->hl = to_word(line);
    if (!zx_is_line(guest, line))
        return finish(guest, 0);
    push(guest, LINE_PRINTED);
    return print_line(guest);
}

static Step line_printed(Guest *guest)
{
    push(guest, LINE_ENDED);
    return zx_send(guest, CODE_ENTER);
}

void zx_step_to_next_line(Guest *guest, int variable)
{
    const ZxLineSearch search = zx_find_line(guest, peek_word(guest, variable) + 1);
    const int line = zx_is_line(guest, search.address) ? search.address : search.previous;
    poke_word(guest, variable, zx_is_line(guest, line) ? zx_line_number(guest, line) : 0);
}

static Step line_ended(Guest *guest)
{
    if (zx_test(guest, ZX_TV_FLAG, ZX_TV_AUTO_LIST) && peek(guest, ZX_DF_SZ) == peek(guest, ZX_S_POSN + 1)) {
        if (peek(guest, ZX_BREG) == 0)
            return finish(guest, 0);
        zx_step_to_next_line(guest, ZX_S_TOP);
    }
    return list_from(guest, guest->hl);
}

/* ---- LIST and LLIST ---- */

static Step first_line_read(Guest *guest)
{
    if (!zx_running(guest))
        return finish(guest, 0);
    const int number = zx_pop_word(guest) & LINE_NUMBER_MASK;
    if (zx_raised(guest))
        return zx_settled(guest);
    poke_word(guest, ZX_E_PPC, number);
    return list_from(guest, zx_find_line(guest, number).address);
}

static Step stream_read(Guest *guest)
{
    if (zx_running(guest) && !zx_select_stacked_stream(guest))
        return zx_settled(guest);
    if (zx_accept(guest, ',') || zx_accept(guest, ';'))
        return call(guest, ZX_EXPECT_NUMBER, FIRST_LINE_READ);
    if (zx_running(guest))
        zx_push_integer(guest, 0);
    return first_line_read(guest);
}

static Step list_to(Guest *guest, int stream)
{
    poke(guest, ZX_TV_FLAG, 0);
    if (zx_running(guest))
        zx_select_stream(guest, stream);
    return zx_accept(guest, '#') ? zx_call(guest, ZX_EXPECT_NUMBER, STREAM_READ)
                                 : zx_call(guest, ZX_OPTIONAL_NUMBER, FIRST_LINE_READ);
}

Step zx_list_statement(Guest *guest)
{
    return list_to(guest, STREAM_PRINT);
}

Step zx_llist_statement(Guest *guest)
{
    return list_to(guest, STREAM_LPRINT);
}

/* ---- The automatic listing ---- */

/* It starts where the last one did, unless the current line is before that or too far after it. */
static int choose_top_line(Guest *guest)
{
    const int current = peek_word(guest, ZX_E_PPC), limit = zx_find_line(guest, current).address - SCREENFUL;
    poke_word(guest, ZX_S_TOP, min_int(peek_word(guest, ZX_S_TOP), current));
    for (int line = zx_find_line(guest, peek_word(guest, ZX_S_TOP)).address; line < limit;) {
        line += zx_item_size(guest, line);
        poke_word(guest, ZX_S_TOP, zx_line_number(guest, line));
    }
    const ZxLineSearch top = zx_find_line(guest, peek_word(guest, ZX_S_TOP));
    return top.exact ? top.address : top.previous;
}

static Step auto_list(Guest *guest)
{
    poke_word(guest, ZX_LIST_SP, guest->sp);
    poke(guest, ZX_TV_FLAG, ZX_TV_AUTO_LIST);
    zx_clear_all_rows(guest);
    zx_set(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
    zx_clear_bottom_rows(guest, peek(guest, ZX_DF_SZ));
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_LOWER_SCREEN);
    zx_set(guest, ZX_FLAGS2, ZX_FLAGS2_SCREEN_USED);
    push(guest, AUTO_LISTED);
    return zx_raised(guest) ? zx_settled(guest) : list_from(guest, choose_top_line(guest));
}

static Step auto_listed(Guest *guest)
{
    zx_clear(guest, ZX_TV_FLAG, ZX_TV_AUTO_LIST);
    return finish(guest, 0);
}

static Step flash_a(Guest *guest)
{
    return print_flashing(guest, guest->a, ZX_RETURN);
}

static const ResumePoint points[] = {
    ZX_ENTRY("PRINT FLASHING", 0x18C1, flash_a),
    ZX_ENTRY("LLIST", 0x17F5, zx_llist_statement),
    ZX_ENTRY("LIST", 0x17F9, zx_list_statement),
    ZX_ENTRY("PRINT LINE", 0x1855, print_line),
    RESUME_POINT(ZX_AUTO_LIST, auto_list),
    RESUME_POINT(ZX_PRINT_TEXT, print_text_after_space),
    RESUME_POINT(CURRENT_MARKED, print_text_after_space),
    RESUME_POINT(AT_MARKER, at_marker),
    RESUME_POINT(AT_CURSOR, at_cursor),
    RESUME_POINT(AT_CHARACTER, at_character),
    RESUME_POINT(FLASHED, flashed),
    RESUME_POINT(NUMBER_PRINTED, number_printed),
    RESUME_POINT(LINE_PRINTED, line_printed),
    RESUME_POINT(LINE_ENDED, line_ended),
    RESUME_POINT(STREAM_READ, stream_read),
    RESUME_POINT(FIRST_LINE_READ, first_line_read),
    RESUME_POINT(AUTO_LISTED, auto_listed),
};

const Manager zx_lister_manager = {"editor", MANAGER_POINTS(points)};
