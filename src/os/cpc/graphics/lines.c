/* Lines, with the very pixels that each firmware version chooses.
 *
 * A line goes along its longer axis from the end that is lower there, so that it is the same in both directions. It is
 * a series of straight runs, each one step across from the last. Clipping only leaves pixels out. */
#include "os/cpc/graphics/routines.h"

#include <stdlib.h>

enum { SOLID_MASK = 0xFF, LINE_STEEP = 1, LINE_FALLS = 2 };

typedef struct LineCosts {
    int setting_up, run, vertical_pixel, horizontal_pixel[SCREEN_MODES];
} LineCosts;

/* For firmware 1.0 and 1.1, in microseconds. */
static const LineCosts line_costs[] = {{530, 440, 53, {31, 17, 9}}, {525, 520, 63, {42, 29, 23}}};

/* Between slices this waits on the guest's stack, a word each. */
typedef struct Line {
    int along, across; /* where it starts */
    int length, rise;  /* its extent on the longer and the shorter axis */
    int shape;         /* LINE_STEEP, and LINE_FALLS if it steps backwards across */
    int next, left;    /* the next pixel to draw, and how many are still to come */
} Line;

/* Pixel i is (i * step + bias) / span steps across. */
typedef struct Slope {
    int64_t step, bias, span;
} Slope;

/* Some pixels that one write can do. */
typedef struct Stroke {
    int x, y, pixels;
} Stroke;

static void push_line(Guest *guest, const Line *line)
{
    const int words[] = {line->left, line->next, line->shape, line->rise, line->length, line->across, line->along};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        push(guest, words[i]);
}

static Line pop_line(Guest *guest)
{
    Line line;
    line.along = signed_word(pop(guest));
    line.across = signed_word(pop(guest));
    line.length = pop(guest);
    line.rise = pop(guest);
    line.shape = pop(guest);
    line.next = pop(guest);
    line.left = pop(guest);
    return line;
}

/* Firmware 1.1 takes the nearest pixel. Firmware 1.0 shares the pixels evenly among the runs, end runs included. */
static Slope slope_of(const Guest *guest, const Line *line)
{
    if (line->rise == 0 || line->length == 0)
        return (Slope){0, 0, 1};
    if (cpc_has_firmware_11(guest))
        return (Slope){line->rise, line->length / 2, line->length};
    const int runs = line->rise + 1;
    return (Slope){runs, line->rise == line->length ? 0 : runs - runs / 2, line->length + 1};
}

/* The run that the next pixel is in, from that pixel on. */
static Stroke next_run(const Line *line, const Slope *slope)
{
    const int64_t progress = line->next * slope->step + slope->bias;
    const int steps = min_int((int)((uint64_t)progress / (uint64_t)slope->span & 0xFFFF), line->rise);
    const int across = line->across + ((line->shape & LINE_FALLS) ? -steps : steps), along = line->along + line->next;
    int pixels = line->left;
    if (steps < line->rise && slope->step != 0)
        pixels = min_int(pixels, (int)((slope->span - progress % slope->span + slope->step - 1) / slope->step));
    return (line->shape & LINE_STEEP) ? (Stroke){across, along, pixels} : (Stroke){along, across, pixels};
}

/* What is the same for every stroke of a slice. */
typedef struct Brush {
    Screen screen;
    WriteMode mode;
    int pen, paper, pattern;
    bool transparent;
    int pixel_cost;
} Brush;

static Brush take_brush(const Guest *guest, bool steep)
{
    const GraphicsWorkspace *workspace = graphics_workspace(guest);
    const LineCosts *costs = &line_costs[cpc_has_firmware_11(guest)];
    const Screen screen = current_screen(guest);
    return (Brush){
        .screen = screen,
        .mode = cpc_screen_write_mode(guest),
        .pen = peek_ram(guest, workspace->pen),
        .paper = peek_ram(guest, workspace->paper),
        .pattern = cpc_has_firmware_11(guest) ? peek_ram(guest, workspace->line_mask) : SOLID_MASK,
        .transparent = graphics_are_transparent(guest),
        .pixel_cost = MICROSECONDS(steep ? costs->vertical_pixel : costs->horizontal_pixel[screen.mode]),
    };
}

/* Whether the line mask has the pen for the next pixel. It turns in the workspace, to carry on in the next line. */
static bool turn_pattern(Guest *guest, Brush *brush)
{
    if (brush->pattern == SOLID_MASK)
        return true;
    brush->pattern = low_byte(brush->pattern << 1 | brush->pattern >> 7);
    poke(guest, graphics_workspace(guest)->line_mask, brush->pattern);
    return brush->pattern & 1;
}

/* Returns false if it has stopped to call a patched SCR WRITE, with the registers set for that. */
static bool draw_run(Guest *guest, Line *line, Brush *brush, Stroke run)
{
    const bool steep = line->shape & LINE_STEEP;
    const int mode = brush->screen.mode, last_in_byte = pixels_per_byte(mode) - 1;
    while (run.pixels > 0) {
        const bool by_bytes = !steep && brush->pattern == SOLID_MASK;
        const int count = by_bytes ? min_int(run.pixels, last_in_byte - (run.x & last_in_byte) + 1) : 1;
        const int address = screen_pixel_address(&brush->screen, run.x, run.y);
        const int mask = screen_span_mask(mode, run.x, count);
        const bool is_pen = turn_pattern(guest, brush);
        *(steep ? &run.y : &run.x) += count;
        run.pixels -= count;
        line->next += count;
        line->left -= count;
        charge(guest, count * brush->pixel_cost);
        if (!is_pen && brush->transparent)
            continue;
        if (brush->mode == WRITE_PATCHED) {
            guest->hl = to_word(address);
            guest->bc = make_word(is_pen ? brush->pen : brush->paper, mask);
            return false;
        }
        screen_write(guest, brush->mode, address, is_pen ? brush->pen : brush->paper, mask);
    }
    return true;
}

static Step draw_line(Guest *guest, Line line)
{
    const PixelBox window = cpc_graphics_window(guest);
    const Slope slope = slope_of(guest, &line);
    const int run_cost = MICROSECONDS(line_costs[cpc_has_firmware_11(guest)].run);
    Brush brush = take_brush(guest, line.shape & LINE_STEEP);
    while (line.left > 0) {
        if (screen_slice_is_over(guest)) {
            push_line(guest, &line);
            return jump(guest, GRA_LINE_NEXT);
        }
        const Stroke run = next_run(&line, &slope);
        if (!box_contains(&window, run.x, run.y)) {
            line.next += run.pixels;
            line.left -= run.pixels;
        } else if (draw_run(guest, &line, &brush, run)) {
            charge(guest, run_cost);
        } else {
            push_line(guest, &line);
            return call(guest, IND_SCR_WRITE, GRA_LINE_NEXT);
        }
    }
    return finish(guest, 0);
}

/* Leaves out the pixels that are beyond the window on the longer axis, and the first point if that is not wanted. */
static Line plan_line(const Guest *guest, Point from, Point to)
{
    const PixelBox window = cpc_graphics_window(guest);
    const bool steep = abs(to.y - from.y) > abs(to.x - from.x);
    if (steep) {
        from = (Point){from.y, from.x};
        to = (Point){to.y, to.x};
    }
    const bool backwards = to.x < from.x;
    const Point start = backwards ? to : from, end = backwards ? from : to;
    const bool skips_first = cpc_has_firmware_11(guest) && !peek_ram(guest, graphics_workspace(guest)->first_point);
    const int first = max_int(start.x + (skips_first && !backwards), steep ? window.bottom : window.left);
    const int last = min_int(end.x - (skips_first && backwards), steep ? window.top : window.right);
    return (Line){
        .along = start.x,
        .across = start.y,
        .length = end.x - start.x,
        .rise = abs(end.y - start.y),
        .shape = (steep ? LINE_STEEP : 0) | (end.y < start.y ? LINE_FALLS : 0),
        .next = first - start.x,
        .left = max_int(last - first + 1, 0),
    };
}

Step cpc_gra_line(Guest *guest)
{
    const Point from = cpc_graphics_cursor(guest);
    poke_point(guest, graphics_workspace(guest)->cursor, point_in_registers(guest));
    charge(guest, MICROSECONDS(line_costs[cpc_has_firmware_11(guest)].setting_up));
    return draw_line(guest, plan_line(guest, from, cpc_graphics_cursor(guest)));
}

Step cpc_gra_line_next(Guest *guest)
{
    return draw_line(guest, pop_line(guest));
}
