/* Points and straight lines, and reading the screen back. */
#include "os/zx/calculator/stack.h"
#include "os/zx/screen/screen.h"

#include <stdlib.h>

enum { WIDTH = 256, LEFTMOST = 0x80 };

/* `line` is counted from the top. */
static int pixel_address(int x, int line)
{
    return zx_row_address(line / ZX_CELL_LINES) + ZX_LINE_STEP * (line % ZX_CELL_LINES) + x / 8;
}

static bool is_on_screen(Guest *guest, int y)
{
    return zx_require(guest, y < ZX_GRAPHICS_HEIGHT, REPORT_OUT_OF_RANGE);
}

static void plot_bits(Guest *guest, int address, int bits)
{
    const int style = peek(guest, ZX_P_FLAG);
    const int under = peek(guest, address) & (style & PRINT_OVER ? UINT8_MAX : ~bits);
    poke(guest, address, style & PRINT_INVERSE ? under : under ^ bits);
    zx_colour_cell(guest, address);
}

bool zx_plot(Guest *guest, int x, int y)
{
    poke_word(guest, ZX_COORDS, make_word(y, x));
    if (!is_on_screen(guest, y))
        return false;
    plot_bits(guest, pixel_address(x, ZX_GRAPHICS_HEIGHT - 1 - y), LEFTMOST >> x % 8);
    return true;
}

static int sign_of(int value)
{
    return (value > 0) - (value < 0);
}

bool zx_draw_line(Guest *guest, int dx, int dy)
{
    const bool steep = abs(dy) > abs(dx);
    const int longer = max_int(abs(dx), abs(dy)), shorter = min_int(abs(dx), abs(dy));
    int x = peek(guest, ZX_COORDS), y = peek(guest, ZX_COORDS + 1), drift = longer / 2;
    for (int i = 0; i < longer; i++) {
        drift += shorter;
        const bool diagonal = drift >= longer;
        drift -= diagonal ? longer : 0;
        x += diagonal || !steep ? sign_of(dx) : 0;
        y += diagonal || steep ? sign_of(dy) : 0;
        if (!zx_require(guest, x >= 0 && x < WIDTH, REPORT_OUT_OF_RANGE) || !zx_plot(guest, x, low_byte(y)))
            return false;
        charge(guest, COST_LINE_PIXEL);
    }
    return !zx_raised(guest);
}

static void push_point(Guest *guest, ZxPair point)
{
    const int x = point.first, y = point.second;
    if (is_on_screen(guest, y))
        zx_push_integer(guest, (peek(guest, pixel_address(x, ZX_GRAPHICS_HEIGHT - 1 - y)) & LEFTMOST >> x % 8) != 0);
    charge(guest, COST_PLOT + COST_PUSH_INTEGER);
}

void zx_point_function(Guest *guest)
{
    push_point(guest, zx_pop_pair(guest));
}

static int cell_address(ZxPair cell)
{
    return zx_row_address(cell.first) ^ cell.second;
}

static void push_attribute(Guest *guest, ZxPair cell)
{
    zx_push_integer(guest, peek(guest, zx_attribute_address(cell_address(cell))));
    charge(guest, COST_SMALL + COST_PUSH_INTEGER);
}

void zx_attr_function(Guest *guest)
{
    push_attribute(guest, zx_pop_pair(guest));
}

static bool cell_shows(const Guest *guest, int cell, int pattern)
{
    const int difference = peek(guest, cell) ^ peek(guest, pattern);
    for (int line = 1; line < ZX_CELL_LINES; line++)
        if ((peek(guest, cell + ZX_LINE_STEP * line) ^ peek(guest, pattern + line)) != difference)
            return false;
    return difference == 0 || difference == UINT8_MAX;
}

static void push_screen_character(Guest *guest, ZxPair cell)
{
    int code = ' ';
    while (code < ZX_FIRST_BLOCK &&
           !cell_shows(guest, cell_address(cell), peek_word(guest, ZX_CHARS) + ZX_CELL_LINES * code))
        code++;
    charge(guest, COST_SCREEN_CHARACTER * (code - ' ' + ZX_CELL_LINES));
    zx_push_text(guest, &(uint8_t){low_byte(code)}, code < ZX_FIRST_BLOCK);
}

/* The original stacks the result twice, which shows when the function is not first in an expression. */
void zx_screen_function(Guest *guest)
{
    push_screen_character(guest, zx_pop_pair(guest));
    zx_push(guest, zx_top(guest));
}

static Step plot_and_restore_colours(Guest *guest, ZxPair point)
{
    if (!zx_raised(guest) && zx_plot(guest, point.first, point.second))
        zx_use_permanent_colours(guest);
    return zx_finish(guest, COST_PLOT + 3 * COST_SMALL);
}

Step zx_plot_statement(Guest *guest)
{
    return plot_and_restore_colours(guest, zx_pop_pair(guest));
}

static bool draw_from_stack(Guest *guest)
{
    const int dy = zx_pop_signed_byte(guest), dx = zx_pop_signed_byte(guest);
    return !zx_raised(guest) && zx_draw_line(guest, dx, dy);
}

Step zx_line_statement(Guest *guest)
{
    if (draw_from_stack(guest))
        zx_use_permanent_colours(guest);
    return zx_finish(guest, 6 * COST_SMALL);
}

static Step line_from_stack(Guest *guest)
{
    draw_from_stack(guest);
    return zx_finish(guest, COST_SMALL);
}

static Step line_from_registers(Guest *guest)
{
    zx_draw_line(guest, guest->c * sign_of(signed_byte(guest->e)), guest->b * sign_of(signed_byte(guest->d)));
    return zx_finish(guest, COST_SMALL);
}

static Step address_from_top(Guest *guest)
{
    guest->b = guest->a;
    guest->hl = to_word(pixel_address(guest->c, guest->a));
    guest->a = guest->c % 8;
    set_carry_zero(guest, false, guest->a == 0);
    return finish(guest, COST_PIXEL_ADDRESS);
}

/* Programs give their own height in A, to reach all 192 lines. */
static Step address_below_height(Guest *guest)
{
    if (guest->b > guest->a)
        return zx_raise(guest, REPORT_OUT_OF_RANGE);
    guest->a = low_byte(guest->a - guest->b);
    return address_from_top(guest);
}

static Step address_from_bottom(Guest *guest)
{
    guest->a = ZX_GRAPHICS_HEIGHT - 1;
    return address_below_height(guest);
}

static ZxPair pair_in_c_and_b(const Guest *guest)
{
    return (ZxPair){guest->c, guest->b};
}

static Step plot(Guest *guest)
{
    zx_plot(guest, guest->c, guest->b);
    return zx_finish(guest, COST_PLOT);
}

/* HL is a byte of the screen. Its pixels are the clear bits of A, once that has been turned B places to the right. */
static Step plot_mask(Guest *guest)
{
    plot_bits(guest, guest->hl, low_byte(~(make_word(guest->a, guest->a) >> guest->b % 8)));
    return finish(guest, COST_PLOT / 2);
}

static Step plot_and_keep_coords(Guest *guest)
{
    const int coords = peek_word(guest, ZX_COORDS);
    zx_plot(guest, guest->c, guest->b);
    poke_word(guest, ZX_COORDS, coords);
    return zx_finish(guest, COST_PLOT);
}

static Step plot_as_statement(Guest *guest)
{
    return plot_and_restore_colours(guest, pair_in_c_and_b(guest));
}

static Step point(Guest *guest)
{
    push_point(guest, pair_in_c_and_b(guest));
    return zx_finish(guest, 0);
}

static Step point_from_stack(Guest *guest)
{
    zx_point_function(guest);
    return zx_finish(guest, 0);
}

static Step screen_character(Guest *guest)
{
    push_screen_character(guest, pair_in_c_and_b(guest));
    return zx_finish(guest, 0);
}

static Step screen_character_from_stack(Guest *guest)
{
    push_screen_character(guest, zx_pop_pair(guest));
    return zx_finish(guest, 0);
}

static Step attribute(Guest *guest)
{
    push_attribute(guest, pair_in_c_and_b(guest));
    return zx_finish(guest, 0);
}

static Step attribute_from_stack(Guest *guest)
{
    zx_attr_function(guest);
    return zx_finish(guest, 0);
}

static const SystemCall calls[] = {
    ZX_CALL("PIXEL ADDRESS", 0x22AA, address_from_bottom, "C:number x, B:number y",
            "HL:address byte, A:number pixel in it from the left, B:number line from the top", "F",
            "Finds a pixel. A y above 175 raises report B."),
    ZX_CALL("PIXEL ADDRESS FROM TOP", 0x22B0, address_from_top, "C:number x, A:number line from the top",
            "HL:address byte, A:number pixel in it from the left, B:number line from the top", "F",
            "Finds a pixel on any of the 192 lines."),
    ZX_CALL("POINT", 0x22CE, point, "C:number x, B:number y", NULL, ZX_ALL,
            "Puts 1 on the calculator stack if a pixel is ink, and otherwise 0."),
    ZX_CALL("PLOT FROM STACK", 0x22DC, zx_plot_statement, NULL, NULL, ZX_ALL,
            "Plots x and y from the calculator stack, then goes back to the permanent colours."),
    ZX_CALL("PLOT", 0x22E5, plot, "C:number x, B:number y", NULL, "AF B DE HL",
            "Plots a pixel with P_FLAG and the temporary colours, and sets COORDS."),
    ZX_CALL("DRAW FROM STACK", 0x24B7, line_from_stack, NULL, NULL, ZX_ALL " HL'",
            "Draws a line from COORDS, by x and y from the calculator stack."),
    ZX_CALL("DRAW", 0x24BA, line_from_registers,
            "C:number x distance, B:number y distance, E:signed x sign, D:signed y sign", NULL, ZX_ALL " HL'",
            "Draws a line from COORDS. Leaving the screen raises report B."),
    ZX_CALL("SCREEN CHARACTER", 0x2535, screen_character_from_stack, NULL, NULL, ZX_ALL,
            "SCREEN$: replaces a row and a column on the calculator stack with the character there."),
    ZX_CALL("ATTRIBUTE", 0x2580, attribute_from_stack, NULL, NULL, ZX_ALL,
            "ATTR: replaces a row and a column on the calculator stack with the attribute there."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("PIXEL ADDRESS BELOW A", 0x22AC, address_below_height),
    ZX_ENTRY("PIXEL ADDRESS FROM TOP 2", 0x22B1, address_from_top),
    ZX_ENTRY("PIXEL ADDRESS FROM TOP 3", 0x22B2, address_from_top),
    ZX_ENTRY("POINT FROM STACK", 0x22CB, point_from_stack),
    ZX_ENTRY("PLOT AND RESTORE COLOURS", 0x22DF, plot_as_statement),
    ZX_ENTRY("PLOT AND KEEP COORDS", 0x22E9, plot_and_keep_coords),
    ZX_ENTRY("PLOT MASK", 0x22F0, plot_mask),
    ZX_ENTRY("DRAW AND RESTORE COLOURS", 0x2477, zx_line_statement),
    ZX_ENTRY("SCREEN CHARACTER AT BC", 0x2538, screen_character),
    ZX_ENTRY("ATTRIBUTE AT BC", 0x2583, attribute),
};

const Manager zx_pixel_manager = {"graphics", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
