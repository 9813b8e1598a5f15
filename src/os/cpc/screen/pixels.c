/* Pens as bits of a screen byte; reading pixels, and writing them in the four write modes. */
#include "os/cpc/screen/routines.h"

enum { PEN_BITS = 4, WRITE_MODES = WRITE_PATCHED };

enum {
    COST_ENCODE = MICROSECONDS(165),
    COST_DECODE = MICROSECONDS(175),
    COST_ACCESS = MICROSECONDS(25),
    COST_WRITE = MICROSECONDS(11),
    COST_STRAIGHT_LINE = MICROSECONDS(220),
    COST_HORIZONTAL_BYTE = MICROSECONDS(62),
    COST_PIXEL_IN_FIRMWARE_11 = MICROSECONDS(14), /* on top of the other two */
    COST_VERTICAL_PIXEL = MICROSECONDS(55),
};

/* The bits of a screen byte that each bit of a pen's number goes to. */
static const uint8_t planes[SCREEN_MODES][PEN_BITS] = {{0xC0, 0x0C, 0x30, 0x03}, {0xF0, 0x0F}, {0xFF}};

static const Routine writers[WRITE_MODES] = {cpc_scr_pixels, cpc_scr_write_xor, cpc_scr_write_and, cpc_scr_write_or};

int cpc_screen_encode(int mode, int pen)
{
    int ink = 0;
    for (int bit = 0; bit < PEN_BITS; bit++)
        ink |= (pen >> bit & 1) * planes[mode][bit];
    return ink;
}

static int pen_under_mask(int mode, int byte, int mask)
{
    int pen = 0;
    for (int bit = 0; bit < PEN_BITS; bit++)
        pen |= ((byte & mask & planes[mode][bit]) != 0) << bit;
    return pen;
}

int cpc_screen_decode(int mode, int ink)
{
    return pen_under_mask(mode, ink, screen_pixel_mask(mode, 0));
}

Step cpc_scr_ink_encode(Guest *guest)
{
    guest->a = low_byte(cpc_screen_encode(screen_mode(guest), guest->a));
    set_carry_zero(guest, true, false);
    return finish(guest, COST_ENCODE);
}

Step cpc_scr_ink_decode(Guest *guest)
{
    guest->a = low_byte(cpc_screen_decode(screen_mode(guest), guest->a));
    return finish(guest, COST_DECODE);
}

Step cpc_scr_read(Guest *guest)
{
    guest->a = low_byte(pen_under_mask(screen_mode(guest), peek_ram(guest, guest->hl), guest->c));
    return finish(guest, COST_DECODE);
}

WriteMode cpc_screen_write_mode(const Guest *guest)
{
    if (cpc_jump_target(guest, IND_SCR_WRITE) != cpc_scr_write)
        return WRITE_PATCHED;
    const Routine writer = cpc_jump_target(guest, screen_workspace(guest)->write_jump);
    WriteMode mode = WRITE_FORCE;
    while (mode != WRITE_PATCHED && writers[mode] != writer)
        mode++;
    return mode;
}

void cpc_screen_set_write_mode(Guest *guest, int mode)
{
    const int link = screen_workspace(guest)->write_jump;
    poke(guest, link, OPCODE_JP);
    poke_word(guest, link + 1, cpc_address_of(guest, &cpc_screen_manager, writers[mode % WRITE_MODES]));
}

Step cpc_scr_access(Guest *guest)
{
    cpc_screen_set_write_mode(guest, guest->a);
    guest->hl = peek_ram_word(guest, screen_workspace(guest)->write_jump + 1);
    return finish(guest, COST_ACCESS);
}

Step cpc_scr_write(Guest *guest)
{
    return jump(guest, screen_workspace(guest)->write_jump);
}

static Step write_in_mode(Guest *guest, WriteMode mode)
{
    screen_write(guest, mode, guest->hl, guest->b, guest->c);
    guest->a = peek_ram(guest, guest->hl);
    return finish(guest, COST_WRITE);
}

Step cpc_scr_pixels(Guest *guest)
{
    return write_in_mode(guest, WRITE_FORCE);
}

Step cpc_scr_write_xor(Guest *guest)
{
    return write_in_mode(guest, WRITE_XOR);
}

Step cpc_scr_write_and(Guest *guest)
{
    return write_in_mode(guest, WRITE_AND);
}

Step cpc_scr_write_or(Guest *guest)
{
    return write_in_mode(guest, WRITE_OR);
}

/* ---- Straight lines. What is left of one waits on the stack while a patched SCR WRITE runs. ---- */

typedef struct StraightLine {
    int x, y, pixels, ink;
} StraightLine;

static void push_line(Guest *guest, StraightLine line)
{
    push(guest, line.x);
    push(guest, line.pixels);
    push(guest, make_word(line.ink, line.y));
}

static StraightLine pop_line(Guest *guest)
{
    const int ink_and_y = pop(guest), pixels = pop(guest);
    return (StraightLine){pop(guest), low_byte(ink_and_y), pixels, high_byte(ink_and_y)};
}

static Step draw_straight(Guest *guest, StraightLine line, bool horizontal)
{
    const Screen screen = current_screen(guest);
    const WriteMode mode = cpc_screen_write_mode(guest);
    const int per_byte = pixels_per_byte(screen.mode);
    while (line.pixels > 0) {
        const int count = horizontal ? min_int(line.pixels, per_byte - line.x % per_byte) : 1;
        const int address = screen_pixel_address(&screen, line.x, line.y);
        const int mask = screen_span_mask(screen.mode, line.x, count);
        *(horizontal ? &line.x : &line.y) += count;
        line.pixels -= count;
        charge(guest, horizontal ? COST_HORIZONTAL_BYTE : COST_VERTICAL_PIXEL);
        charge(guest, cpc_has_firmware_11(guest) ? count * COST_PIXEL_IN_FIRMWARE_11 : 0);
        if (mode == WRITE_PATCHED) {
            push_line(guest, line);
            return screen_call_write(guest, address, line.ink, mask,
                                     horizontal ? SCR_HORIZONTAL_NEXT : SCR_VERTICAL_NEXT);
        }
        screen_write(guest, mode, address, line.ink, mask);
    }
    return finish(guest, COST_STRAIGHT_LINE);
}

Step cpc_scr_horizontal(Guest *guest)
{
    return draw_straight(guest, (StraightLine){guest->de, guest->l, guest->bc - guest->de + 1, guest->a}, true);
}

Step cpc_scr_horizontal_next(Guest *guest)
{
    return draw_straight(guest, pop_line(guest), true);
}

Step cpc_scr_vertical(Guest *guest)
{
    return draw_straight(guest, (StraightLine){guest->de, guest->l, low_byte(guest->c - guest->l) + 1, guest->a},
                         false);
}

Step cpc_scr_vertical_next(Guest *guest)
{
    return draw_straight(guest, pop_line(guest), false);
}
