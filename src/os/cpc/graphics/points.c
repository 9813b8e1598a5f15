/* Single pixels, and characters drawn a pixel at a time. */
#include "os/cpc/graphics/routines.h"
#include "os/cpc/text/transcript.h"

enum { CHARACTER_PIXELS = CPC_MATRIX_SIZE * CPC_MATRIX_SIZE };

enum {
    COST_LOCATE_POINT = MICROSECONDS(182),
    COST_ADDRESS_POINT = MICROSECONDS(205),
    COST_CHARACTER = MICROSECONDS(600),
    COST_CHARACTER_PIXEL = MICROSECONDS(63),
};

/* Moves the cursor to the point in the registers. If that is in the window, gives its address in HL and mask in C. */
static bool go_to_pixel(Guest *guest)
{
    const Screen screen = current_screen(guest);
    const PixelBox window = cpc_graphics_window(guest);
    poke_point(guest, graphics_workspace(guest)->cursor, point_in_registers(guest));
    const Point point = cpc_graphics_cursor(guest);
    charge(guest, COST_LOCATE_POINT);
    if (!box_contains(&window, point.x, point.y))
        return false;
    guest->hl = to_word(screen_pixel_address(&screen, point.x, point.y));
    guest->c = low_byte(screen_pixel_mask(screen.mode, point.x));
    charge(guest, COST_ADDRESS_POINT);
    return true;
}

Step cpc_gra_plot(Guest *guest)
{
    if (!go_to_pixel(guest))
        return finish(guest, 0);
    const WriteMode mode = cpc_screen_write_mode(guest);
    guest->b = peek_ram(guest, graphics_workspace(guest)->pen);
    if (mode == WRITE_PATCHED)
        return jump(guest, IND_SCR_WRITE);
    screen_write(guest, mode, guest->hl, guest->b, guest->c);
    return finish(guest, 0);
}

Step cpc_gra_test(Guest *guest)
{
    if (go_to_pixel(guest))
        return cpc_jump_indirect(guest, IND_SCR_READ, cpc_scr_read);
    guest->a = low_byte(cpc_screen_decode(screen_mode(guest), peek_ram(guest, graphics_workspace(guest)->paper)));
    return finish(guest, COST_ADDRESS_POINT);
}

/* Draws from a pixel of the character on, and then moves the cursor past it. */
static Step draw_character(Guest *guest, int character, int first_pixel)
{
    const GraphicsWorkspace *workspace = graphics_workspace(guest);
    const Screen screen = current_screen(guest);
    const PixelBox window = cpc_graphics_window(guest);
    const Point corner = cpc_graphics_cursor(guest);
    const WriteMode mode = cpc_screen_write_mode(guest);
    const int matrix = cpc_text_matrix_address(guest, character);
    const int pen = peek_ram(guest, workspace->pen), paper = peek_ram(guest, workspace->paper);
    const bool transparent = graphics_are_transparent(guest);
    for (int pixel = first_pixel; pixel < CHARACTER_PIXELS; pixel++) {
        const int across = pixel % CPC_MATRIX_SIZE, down = pixel / CPC_MATRIX_SIZE;
        const int x = corner.x + across, y = corner.y - down;
        const bool is_pen = (peek(guest, matrix + down) << across & 0x80) != 0;
        charge(guest, COST_CHARACTER_PIXEL);
        if (!box_contains(&window, x, y) || (transparent && !is_pen))
            continue;
        const int address = screen_pixel_address(&screen, x, y), mask = screen_pixel_mask(screen.mode, x);
        if (mode == WRITE_PATCHED) {
            push(guest, make_word(character, pixel + 1));
            return screen_call_write(guest, address, is_pen ? pen : paper, mask, GRA_WR_CHAR_NEXT);
        }
        screen_write(guest, mode, address, is_pen ? pen : paper, mask);
    }
    const Point cursor = peek_point(guest, workspace->cursor);
    poke_point(guest, workspace->cursor, (Point){cursor.x + CPC_MATRIX_SIZE * pixel_width(screen.mode), cursor.y});
    return finish(guest, COST_CHARACTER);
}

Step cpc_gra_wr_char(Guest *guest)
{
    const Point corner = cpc_graphics_cursor(guest);
    cpc_transcript_graphic_character(guest, guest->a, corner.x, corner.y);
    return draw_character(guest, guest->a, 0);
}

Step cpc_gra_wr_char_next(Guest *guest)
{
    const int progress = pop(guest);
    return draw_character(guest, high_byte(progress), low_byte(progress));
}
