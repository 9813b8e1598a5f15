#include "chips/ula.h"

#include <string.h>

enum { ATTRIBUTE_BRIGHT = 0x40, ATTRIBUTE_FLASH = 0x80, FLASH_FRAMES = 16 };
/* Two cells are read in every eight T-states, starting two after they begin: bitmap, attribute, bitmap, attribute. */
enum { CELL_TIME = 4, PAIR_TIME = 8, READ_DELAY = 2, PAPER_TIME = ULA_COLUMNS * CELL_TIME };

const UlaTiming ula_timing_48k = {3500000, 224, 69888, 32, 14336};
const UlaTiming ula_timing_128k = {3546900, 228, 70908, 36, 14362};

static const uint32_t palette[16] = {0x000000, 0x0000D7, 0xD70000, 0xD700D7, 0x00D700, 0x00D7D7, 0xD7D700, 0xD7D7D7,
                                     0x000000, 0x0000FF, 0xFF0000, 0xFF00FF, 0x00FF00, 0x00FFFF, 0xFFFF00, 0xFFFFFF};

void ula_init(Ula *ula, const UlaTiming *timing, const uint8_t *screen)
{
    ula->timing = timing;
    ula->screen = screen;
    for (int time = 0; time < PAPER_TIME; time++)
        ula->delays[time] = low_byte(max_int(6 - time % PAIR_TIME, 0));
    for (int line = 1; line < ULA_LINES; line++)
        memcpy(ula->delays + line * timing->line, ula->delays, PAPER_TIME);
    for (int bits = 0; bits < 16; bits++)
        for (int pixel = 0; pixel < 4; pixel++)
            ula->masks[bits][pixel] = bits << pixel & 8 ? UINT32_MAX : 0;
}

static int frame_time(const Ula *ula, uint64_t now)
{
    return (int)earlier(now - ula->frame_start, (uint64_t)ula->timing->frame);
}

static const uint8_t *attributes_of_line(const Ula *ula, int line)
{
    return ula->screen + ULA_BITMAP_SIZE + line / 8 * ULA_COLUMNS;
}

/* ---- Following the beam ---- */

static void note_paper(Ula *ula, int end)
{
    UlaFrame *frame = &ula->frames[ula->current];
    while (ula->paper_noted < end) {
        const int line = ula->paper_noted / ULA_COLUMNS, column = ula->paper_noted % ULA_COLUMNS;
        const int count = min_int(end - ula->paper_noted, ULA_COLUMNS - column);
        const uint8_t *bitmap = ula->screen + ula_line_offset(line), *attributes = attributes_of_line(ula, line);
        if (count == ULA_COLUMNS) {
            memcpy(frame->bitmap[line], bitmap, ULA_COLUMNS);
            memcpy(frame->attributes[line], attributes, ULA_COLUMNS);
        } else {
            for (int at = column; at < column + count; at++) {
                frame->bitmap[line][at] = bitmap[at];
                frame->attributes[line][at] = attributes[at];
            }
        }
        ula->paper_noted += count;
    }
}

void ula_catch_up(Ula *ula, uint64_t now)
{
    const int time = frame_time(ula, now) - ula->timing->first_pixel - READ_DELAY;
    if (time < 0 || !ula->drawing)
        return;
    const int columns = min_int(2 * (time % ula->timing->line / PAIR_TIME + 1), ULA_COLUMNS);
    note_paper(ula, min_int(time / ula->timing->line * ULA_COLUMNS + columns, ULA_LINES * ULA_COLUMNS));
}

void ula_set_screen(Ula *ula, uint64_t now, const uint8_t *screen)
{
    if (screen != ula->screen)
        ula_catch_up(ula, now);
    ula->screen = screen;
}

static void note_border(Ula *ula, int end)
{
    uint8_t *cells = (uint8_t *)ula->frames[ula->current].border;
    if (end <= ula->border_noted)
        return;
    memset(cells + ula->border_noted, ula->border, (size_t)(end - ula->border_noted));
    ula->border_noted = end;
}

void ula_set_border(Ula *ula, uint64_t now, int colour)
{
    if (colour == ula->border)
        return;
    const int line = ula->timing->line;
    const int time =
        frame_time(ula, now) - (ula->timing->first_pixel - ULA_TOP_LINES * line - ULA_SIDE_CELLS * CELL_TIME);
    if (ula->drawing && time > 0)
        note_border(ula, min_int(time / line * ULA_CELLS + min_int(time % line / CELL_TIME, ULA_CELLS),
                                 ULA_HEIGHT * ULA_CELLS));
    ula->border = low_byte(colour);
}

uint8_t ula_floating_bus(const Ula *ula, uint64_t now)
{
    const int time = frame_time(ula, now) - ula->timing->first_pixel - READ_DELAY;
    const int line = time / ula->timing->line, along = time % ula->timing->line, phase = along % PAIR_TIME;
    if (time < 0 || line >= ULA_LINES || along >= PAPER_TIME || phase >= 4)
        return 0xFF;
    const int column = along / PAIR_TIME * 2 + phase / 2;
    return phase % 2 ? attributes_of_line(ula, line)[column] : ula->screen[ula_line_offset(line) + column];
}

/* ---- Drawing ---- */

static void draw_cell(const Ula *ula, uint32_t *restrict pixels, int bits, int attribute)
{
    const int bright = attribute & ATTRIBUTE_BRIGHT ? 8 : 0;
    const uint32_t paper = palette[bright | (attribute >> 3 & 7)], change = paper ^ palette[bright | (attribute & 7)];
    const uint32_t *left = ula->masks[bits >> 4], *right = ula->masks[bits & 15];
    for (int i = 0; i < 4; i++)
        pixels[i] = paper ^ (change & left[i]);
    for (int i = 0; i < 4; i++)
        pixels[4 + i] = paper ^ (change & right[i]);
}

static void draw_paper_line(Ula *ula, const UlaFrame *frame, const UlaFrame *shown, int line)
{
    const uint8_t *bitmap = frame->bitmap[line], *attributes = frame->attributes[line];
    const int flipped = frame->flash != shown->flash ? ATTRIBUTE_FLASH : 0;
    if (ula->drawn && !flipped && !memcmp(bitmap, shown->bitmap[line], ULA_COLUMNS) &&
        !memcmp(attributes, shown->attributes[line], ULA_COLUMNS))
        return;
    uint32_t *pixels = ula->pixels + (ULA_TOP_LINES + line) * ULA_WIDTH + 8 * ULA_SIDE_CELLS;
    for (int column = 0; column < ULA_COLUMNS; column++) {
        const int bits = bitmap[column], attribute = attributes[column];
        if (!ula->drawn || (bits ^ shown->bitmap[line][column]) | (attribute ^ shown->attributes[line][column]) |
                               (attribute & flipped)) {
            draw_cell(ula, pixels + 8 * column, frame->flash && attribute & ATTRIBUTE_FLASH ? bits ^ 0xFF : bits,
                      attribute);
            ula->revision++;
        }
    }
}

static void draw_border(Ula *ula, const UlaFrame *frame, const UlaFrame *shown)
{
    if (ula->drawn && !memcmp(frame->border, shown->border, sizeof frame->border))
        return;
    ula->revision++;
    for (int row = 0; row < ULA_HEIGHT; row++) {
        const bool beside_paper = row >= ULA_TOP_LINES && row < ULA_TOP_LINES + ULA_LINES;
        if (ula->drawn && !memcmp(frame->border[row], shown->border[row], ULA_CELLS))
            continue;
        for (int cell = 0; cell < ULA_CELLS; cell++) {
            if (beside_paper && cell == ULA_SIDE_CELLS)
                cell += ULA_COLUMNS;
            const uint32_t colour = palette[frame->border[row][cell]];
            for (int i = 0; i < 8; i++)
                ula->pixels[row * ULA_WIDTH + 8 * cell + i] = colour;
        }
    }
}

static void draw_frame(Ula *ula)
{
    UlaFrame *frame = &ula->frames[ula->current];
    const UlaFrame *shown = &ula->frames[!ula->current];
    note_paper(ula, ULA_LINES * ULA_COLUMNS);
    note_border(ula, ULA_HEIGHT * ULA_CELLS);
    frame->flash = ula->frame_count & FLASH_FRAMES;
    draw_border(ula, frame, shown);
    for (int line = 0; line < ULA_LINES; line++)
        draw_paper_line(ula, frame, shown, line);
    ula->current = !ula->current;
    ula->drawn = true;
}

void ula_end_frame(Ula *ula)
{
    if (ula->drawing)
        draw_frame(ula);
    ula->paper_noted = ula->border_noted = 0;
    ula->frame_start = ula_frame_end(ula);
    ula->frame_count++;
}

void ula_redraw(Ula *ula)
{
    ula->paper_noted = ula->border_noted = 0;
    if (ula->drawing)
        draw_frame(ula);
    ula->paper_noted = ula->border_noted = 0;
}

void ula_archive(Ula *ula, Archive *archive, uint64_t now)
{
    int time = (int)(now - ula->frame_start);
    archive_begin(archive, "ULA ");
    archive_range(archive, &time, 0, 2 * ula->timing->frame);
    archive_u8(archive, &ula->frame_count);
    ula->border = low_byte(archive_choice(archive, ula->border, 8));
    archive_end(archive);
    ula->frame_start = now - (archive_require(archive, time >= 0 && (uint64_t)time <= now) ? (uint64_t)time : 0);
}
