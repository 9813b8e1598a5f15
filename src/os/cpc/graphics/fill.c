/* GRA FILL. It paints a column at a time, and remembers the stretches of neighbouring columns that are still to be
 * looked at: the first two in the workspace, so that a plain shape needs no buffer, and the rest in the caller's. */
#include "os/cpc/graphics/routines.h"

enum {
    STRETCH_SIZE = 4,
    WORKSPACE_STRETCHES = 2,
    STRETCH_LEFTWARDS = 0x8000,
    MOST_COLUMNS_AT_ONCE = 640,
    NO_PIXEL = -1,
};

enum { COST_FILL = MICROSECONDS(400), COST_COLUMN = MICROSECONDS(500), COST_PIXEL = MICROSECONDS(85) };

/* Part of a column beside one that has been painted. */
typedef struct Stretch {
    int x, bottom, top;
    int direction; /* 1 or -1, away from the painted column */
} Stretch;

/* Between slices the first five are in registers: HL, DE, BC, A and carry. */
typedef struct Fill {
    int buffer, buffer_size, waiting;
    int ink;
    bool complete; /* no stretch has been forgotten */
    int edge_ink;
    Screen screen;
    PixelBox window;
} Fill;

static Fill fill_in_registers(const Guest *guest)
{
    PixelBox window = cpc_graphics_window(guest);
    window.left = max_int(window.left, 0);
    window.bottom = max_int(window.bottom, 0);
    window.top = min_int(window.top, SCREEN_LINES - 1);
    return (Fill){guest->hl,
                  guest->de,
                  guest->bc,
                  guest->a,
                  flag(guest, FLAG_C),
                  peek_ram(guest, graphics_workspace(guest)->pen),
                  current_screen(guest),
                  window};
}

static bool is_open(const Guest *guest, const Fill *fill, int x, int y)
{
    if (!box_contains(&fill->window, x, y))
        return false;
    const int byte = peek_ram(guest, screen_pixel_address(&fill->screen, x, y));
    const int mask = screen_pixel_mask(fill->screen.mode, x);
    return ((byte ^ fill->ink) & mask) && ((byte ^ fill->edge_ink) & mask);
}

static int lowest_open_pixel(const Guest *guest, const Fill *fill, Stretch stretch)
{
    for (int y = stretch.bottom; y <= stretch.top; y++) {
        if (is_open(guest, fill, stretch.x, y))
            return y;
    }
    return NO_PIXEL;
}

static int stretch_address(const Guest *guest, const Fill *fill, int index)
{
    if (index < WORKSPACE_STRETCHES)
        return graphics_workspace(guest)->scratch + index * STRETCH_SIZE;
    return fill->buffer + (index - WORKSPACE_STRETCHES) * STRETCH_SIZE;
}

static void remember(Guest *guest, Fill *fill, Stretch stretch)
{
    stretch.bottom = lowest_open_pixel(guest, fill, stretch);
    if (stretch.bottom == NO_PIXEL)
        return;
    if (fill->waiting >= WORKSPACE_STRETCHES + fill->buffer_size / STRETCH_SIZE) {
        fill->complete = false;
        return;
    }
    const int address = stretch_address(guest, fill, fill->waiting++);
    poke_word(guest, address, stretch.x | (stretch.direction < 0 ? STRETCH_LEFTWARDS : 0));
    poke_word(guest, address + 2, make_word(stretch.top, stretch.bottom));
}

static Stretch recall(const Guest *guest, Fill *fill)
{
    const int address = stretch_address(guest, fill, --fill->waiting);
    const int x = peek_ram_word(guest, address);
    return (Stretch){x & ~STRETCH_LEFTWARDS, peek_ram(guest, address + 2), peek_ram(guest, address + 3),
                     (x & STRETCH_LEFTWARDS) ? -1 : 1};
}

/* Paints from y to the edge in one direction, and returns the last y painted. */
static int paint_to_edge(Guest *guest, const Fill *fill, int x, int y, int step)
{
    const int mask = screen_pixel_mask(fill->screen.mode, x);
    for (; is_open(guest, fill, x, y); y += step) {
        screen_write(guest, WRITE_FORCE, screen_pixel_address(&fill->screen, x, y), fill->ink, mask);
        charge(guest, COST_PIXEL);
    }
    return y - step;
}

/* Paints the first open part of a stretch. Where that reaches past the stretch, the fill may also turn back. */
static void paint_stretch(Guest *guest, Fill *fill, Stretch stretch)
{
    const int x = stretch.x, onwards = stretch.direction, y = lowest_open_pixel(guest, fill, stretch);
    charge(guest, COST_COLUMN);
    if (y == NO_PIXEL)
        return;
    const int top = paint_to_edge(guest, fill, x, y, 1), bottom = paint_to_edge(guest, fill, x, y - 1, -1);
    remember(guest, fill, (Stretch){x + onwards, bottom, top, onwards});
    remember(guest, fill, (Stretch){x, top + 2, stretch.top, onwards});
    remember(guest, fill, (Stretch){x - onwards, stretch.top + 1, top, -onwards});
    remember(guest, fill, (Stretch){x - onwards, bottom, stretch.bottom - 1, -onwards});
}

static Step paint_slice(Guest *guest, Fill *fill)
{
    for (int i = 0; i < MOST_COLUMNS_AT_ONCE && fill->waiting > 0 && !screen_slice_is_over(guest); i++)
        paint_stretch(guest, fill, recall(guest, fill));
    guest->bc = to_word(fill->waiting);
    set_flag(guest, FLAG_C, fill->complete);
    return fill->waiting > 0 ? jump(guest, GRA_FILL_NEXT) : finish(guest, 0);
}

Step cpc_gra_fill(Guest *guest)
{
    guest->a = low_byte(cpc_screen_encode(screen_mode(guest), guest->a));
    guest->bc = 0;
    Fill fill = fill_in_registers(guest);
    const Point start = cpc_graphics_cursor(guest);
    fill.complete = is_open(guest, &fill, start.x, start.y);
    charge(guest, COST_FILL);
    if (fill.complete) {
        const int top = paint_to_edge(guest, &fill, start.x, start.y, 1);
        const int bottom = paint_to_edge(guest, &fill, start.x, start.y - 1, -1);
        remember(guest, &fill, (Stretch){start.x - 1, bottom, top, -1});
        remember(guest, &fill, (Stretch){start.x + 1, bottom, top, 1});
    }
    return paint_slice(guest, &fill);
}

Step cpc_gra_fill_next(Guest *guest)
{
    Fill fill = fill_in_registers(guest);
    return paint_slice(guest, &fill);
}
