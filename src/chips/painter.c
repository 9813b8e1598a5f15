#include "chips/painter.h"

#include <string.h>

enum { BYTE_PIXELS = CELL_PIXELS / CELL_BYTES, ROW_BYTES = ROW_CELLS * CELL_BYTES };
enum { VISIBLE_BYTES = PAINTER_WIDTH / BYTE_PIXELS, BRIGHTEST = 26 };

/* Each hardware colour as 9 times green, 3 times red, and blue, where each gun is off, half on or on. This is also its
 * brightness on the green monitor. */
static const uint8_t gun_levels[HARDWARE_COLOURS] = {13, 13, 19, 25, 1, 7, 10, 16, 7, 25, 24, 26, 6, 8, 15, 17,
                                                     1,  19, 18, 20, 0, 2, 9,  11, 4, 22, 21, 23, 3, 5, 12, 14};

static uint32_t colour_pixel(int levels)
{
    static const uint32_t intensities[] = {0x00, 0x80, 0xFF};
    return intensities[levels / 3 % 3] << 16 | intensities[levels / 9] << 8 | intensities[levels % 3];
}

/* The darkest colours get a lift, as they would from the brightness control. */
static uint32_t green_pixel(int levels)
{
    const uint32_t green = levels ? (uint32_t)(0x20 + (0xFF - 0x20) * levels / BRIGHTEST) : 0;
    return green / 6 << 16 | green << 8 | green / 4;
}

static void load_brush(Painter *painter, int pen, int colour)
{
    const uint32_t pixel = painter->colours[colour];
    painter->inks[pen] = low_byte(colour);
    for (size_t i = 0; i < COUNT_OF(painter->brushes[pen]); i++)
        painter->brushes[pen][i] = pixel;
    for (int other = 0; pen < MODE_1_PENS && other < MODE_1_PENS; other++) {
        uint32_t *left = painter->pair_brushes[pen * MODE_1_PENS + other];
        uint32_t *right = painter->pair_brushes[other * MODE_1_PENS + pen] + 2;
        left[0] = left[1] = right[0] = right[1] = pixel;
    }
}

void painter_set_up(Painter *painter, bool green)
{
    if (painter->colours[0] == (green ? green_pixel(gun_levels[0]) : colour_pixel(gun_levels[0])))
        return;
    for (int colour = 0; colour < HARDWARE_COLOURS; colour++)
        painter->colours[colour] = green ? green_pixel(gun_levels[colour]) : colour_pixel(gun_levels[colour]);
    for (int pen = 0; pen < INKS; pen++)
        load_brush(painter, pen, HARDWARE_BLACK);
    for (int byte = 0; byte < 256; byte++) {
        int pens[4];
        for (int pixel = 0; pixel < 4; pixel++)
            pens[pixel] = (byte >> (7 - pixel) & 1) | (byte >> (3 - pixel) & 1) << 1;
        for (int half = 0; half < 2; half++) {
            painter->wide_pens[byte][half] = low_byte(pens[half] | pens[half + 2] << 2);
            painter->pen_pairs[byte][half] = low_byte(pens[2 * half] * MODE_1_PENS + pens[2 * half + 1]);
        }
    }
    painter->stale = true;
}

void painter_change_ink(PainterRow *row, int byte, int pen, int colour)
{
    if (byte <= 0)
        row->look.inks[pen] = low_byte(colour);
    else if (byte < ROW_BYTES && row->look.change_count < ROW_INK_CHANGES)
        row->changes[row->look.change_count++] = (InkChange){low_byte(byte), low_byte(pen), low_byte(colour)};
}

/* ---- Bytes to pixels ---- */

static inline void stroke(uint32_t *pixels, const uint32_t left[4], const uint32_t right[4])
{
    memcpy(pixels, left, 4 * sizeof *pixels);
    memcpy(pixels + 4, right, 4 * sizeof *pixels);
}

/* Mode 3 is mode 0 with four pens. */
static void paint_mode_0(const Painter *painter, uint32_t *pixels, const uint8_t *bytes, int count, int pen_mask)
{
    for (int i = 0; i < count; i++, pixels += BYTE_PIXELS) {
        const uint8_t *pens = painter->wide_pens[bytes[i]];
        stroke(pixels, painter->brushes[pens[0] & pen_mask], painter->brushes[pens[1] & pen_mask]);
    }
}

static void paint_mode_1(const Painter *painter, uint32_t *pixels, const uint8_t *bytes, int count)
{
    for (int i = 0; i < count; i++, pixels += BYTE_PIXELS) {
        const uint8_t *pairs = painter->pen_pairs[bytes[i]];
        stroke(pixels, painter->pair_brushes[pairs[0]], painter->pair_brushes[pairs[1]]);
    }
}

static void paint_mode_2(const Painter *painter, uint32_t *pixels, const uint8_t *bytes, int count)
{
    static const uint32_t bits[BYTE_PIXELS] = {0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01};
    const uint32_t paper = painter->brushes[0][0];
    const uint32_t pen = painter->brushes[1][0];
    for (int i = 0; i < count; i++, pixels += BYTE_PIXELS) {
        const uint32_t byte = bytes[i];
        for (int pixel = 0; pixel < BYTE_PIXELS; pixel++)
            pixels[pixel] = byte & bits[pixel] ? pen : paper;
    }
}

static void paint_plain(uint32_t *pixels, uint32_t colour, int count)
{
    for (int i = 0; i < count; i++, pixels += BYTE_PIXELS)
        for (int pixel = 0; pixel < BYTE_PIXELS; pixel++)
            pixels[pixel] = colour;
}

/* The first cell after `first` that differs from it, or `limit`. Runs are long, so it looks at eight at a time. */
static int end_of_run(const uint8_t *cells, int first, int limit)
{
    int end = first + 1;
    while (end + 8 <= limit && memcmp(cells + end - 1, cells + end, 8) == 0)
        end += 8;
    while (end < limit && cells[end] == cells[first])
        end++;
    return end;
}

/* Paints a row's bytes from `from` up to `to` with the brushes as they are. */
static void paint_bytes(const Painter *painter, const PainterRow *row, uint32_t *line, int from, int to)
{
    while (from < to) {
        const int cell = row->look.cells[from / CELL_BYTES];
        const int end = end_of_run(row->look.cells, from / CELL_BYTES, (to + CELL_BYTES - 1) / CELL_BYTES);
        const int count = min_int(end * CELL_BYTES, to) - from;
        uint32_t *pixels = line + from * BYTE_PIXELS;
        switch (cell) {
        case 0: paint_mode_0(painter, pixels, row->bytes + from, count, 15); break;
        case 1: paint_mode_1(painter, pixels, row->bytes + from, count); break;
        case 2: paint_mode_2(painter, pixels, row->bytes + from, count); break;
        case 3: paint_mode_0(painter, pixels, row->bytes + from, count, 3); break;
        case CELL_BORDER: paint_plain(pixels, painter->brushes[BORDER_PEN][0], count); break;
        default: paint_plain(pixels, 0, count); break;
        }
        from += count;
    }
}

/* ---- Rows ---- */

static void load_brushes(Painter *painter, const uint8_t inks[INKS])
{
    if (memcmp(painter->inks, inks, INKS) == 0)
        return;
    for (int pen = 0; pen < INKS; pen++)
        if (painter->inks[pen] != inks[pen])
            load_brush(painter, pen, inks[pen]);
}

static void paint_row(Painter *painter, const PainterRow *row, uint32_t *line)
{
    uint32_t unshifted[ROW_CELLS * CELL_PIXELS];
    uint32_t *target = row->look.shift ? unshifted : line;
    const int end = row->look.shift ? ROW_BYTES : VISIBLE_BYTES;
    int from = 0;
    load_brushes(painter, row->look.inks);
    for (int i = 0; i < row->look.change_count; i++) {
        const InkChange *change = &row->changes[i];
        const int to = clamp_int(change->byte, from, end);
        paint_bytes(painter, row, target, from, to);
        load_brush(painter, change->pen, change->colour);
        from = to;
    }
    paint_bytes(painter, row, target, from, end);
    if (row->look.shift)
        memcpy(line, unshifted + row->look.shift, PAINTER_WIDTH * sizeof *line);
}

/* For a row in which only bytes differ, as when a sprite moves. */
static void touch_up_row(Painter *painter, const PainterRow *row, const PainterRow *old, uint32_t *line)
{
    enum { STRETCH = 8 };
    load_brushes(painter, row->look.inks);
    for (int from = 0; from < VISIBLE_BYTES; from += STRETCH) {
        int to = from;
        while (to < VISIBLE_BYTES && memcmp(row->bytes + to, old->bytes + to, STRETCH) != 0)
            to += STRETCH;
        paint_bytes(painter, row, line, from, to);
        from = to;
    }
}

static bool same_look(const PainterRow *a, const PainterRow *b)
{
    return memcmp(&a->look, &b->look, sizeof a->look) == 0 &&
           (!a->look.change_count || memcmp(a->changes, b->changes, a->look.change_count * sizeof *a->changes) == 0);
}

void painter_paint(Painter *painter, int height)
{
    for (int y = 0; y < PAINTER_HEIGHT; y++) {
        PainterRow *row = &painter->rows[y];
        PainterRow *old = &painter->painted[y];
        if (y >= height)
            memset(row->look.cells, CELL_BLANK, ROW_CELLS);
        const bool alike = !painter->stale && same_look(row, old);
        if (alike && memcmp(row->bytes, old->bytes, ROW_BYTES) == 0)
            continue;
        if (alike && !row->look.change_count && !row->look.shift)
            touch_up_row(painter, row, old, painter->pixels[y]);
        else
            paint_row(painter, row, painter->pixels[y]);
        *old = *row;
        painter->revision++;
    }
    painter->stale = false;
}
