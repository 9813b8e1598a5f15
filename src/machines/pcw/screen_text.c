#include "machines/pcw/screen_text.h"

#include "base/text.h"
#include "machines/pcw/pcw.h"
#include "os/pcw/terminal/screen.h"

#include <string.h>

enum { UNKNOWN_SHAPE = 0x2592, STYLES = 4, MOST_FONTS_TRIED = 32 };

static bool is_blank(const uint8_t *shape)
{
    static const uint8_t blank[PCW_CELL_SIZE] = {0};
    return memcmp(shape, blank, PCW_CELL_SIZE) == 0;
}

/* From the space on, so that ASCII wins where two shapes are alike. */
static int find_shape(const uint8_t *font, const uint8_t *cell, size_t lines)
{
    for (int i = 0; i < PCW_CHARACTERS; i++) {
        const int code = low_byte(' ' + i);
        if (memcmp(font + code * PCW_CELL_SIZE, cell, lines) == 0)
            return code;
    }
    return -1;
}

/* Returns the code, or -1. */
static int find_in_style(const uint8_t *font, const uint8_t *cell, int style)
{
    uint8_t plain[PCW_CELL_SIZE];
    for (int line = 0; line < PCW_CELL_SIZE; line++)
        plain[line] = style & STYLE_REVERSE ? low_byte(~cell[line]) : cell[line];
    if (!(style & STYLE_UNDERLINE))
        return find_shape(font, plain, PCW_CELL_SIZE);
    return plain[PCW_CELL_SIZE - 1] == 0xFF ? find_shape(font, plain, PCW_CELL_SIZE - 1) : -1;
}

PcwGlyph pcw_shapes_read(const PcwShapes *shapes, const uint8_t cell[PCW_CELL_SIZE])
{
    static const uint8_t solid[PCW_CELL_SIZE] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    if (is_blank(cell) || memcmp(cell, solid, PCW_CELL_SIZE) == 0)
        return (PcwGlyph){' ', cell[0] ? STYLE_REVERSE : 0};
    for (int attempt = 0; attempt < 2 * STYLES; attempt++) {
        const bool ours = (attempt < STYLES) == shapes->ours_first;
        const int code = find_in_style(ours ? shapes->ours : shapes->in_memory, cell, attempt % STYLES);
        if (code >= 0)
            return (PcwGlyph){pcw_to_unicode(code), attempt % STYLES};
    }
    return (PcwGlyph){UNKNOWN_SHAPE, 0};
}

/* ---- Finding another system's font. LocoScript, for one, does not keep it where CP/M does. ---- */

/* A blank space, a thin dash, a full stop that sits low, and letters that are all there. */
static bool looks_like_font(const uint8_t *font)
{
    const uint8_t *dash = font + '-' * PCW_CELL_SIZE, *stop = font + '.' * PCW_CELL_SIZE;
    if (!(dash[3] | dash[4]) || dash[0] | dash[1] | dash[2] | dash[6] | dash[7] || !(stop[5] | stop[6]) ||
        stop[0] | stop[1] | stop[2] | stop[3] || !is_blank(font + ' ' * PCW_CELL_SIZE))
        return false;
    for (int code = 'A'; code <= 'Z'; code++)
        if (is_blank(font + code * PCW_CELL_SIZE))
            return false;
    return true;
}

/* How many different letters of a font are on the screen. */
static int count_letters(const Pcw *pcw, const uint8_t *font)
{
    bool seen[PCW_CHARACTERS] = {false};
    int count = 0;
    for (int i = 0; i < PCW_ROWS * PCW_COLUMNS; i++) {
        uint8_t cell[PCW_CELL_SIZE];
        pcw_video_cell(&pcw->video, i / PCW_COLUMNS, i % PCW_COLUMNS, cell);
        const int code = find_in_style(font, cell, 0);
        if (ascii_upper(code) >= 'A' && ascii_upper(code) <= 'Z' && !seen[code]) {
            seen[code] = true;
            count++;
        }
    }
    return count;
}

static const uint8_t *find_font(const Pcw *pcw)
{
    const uint8_t *best = pcw->memory + CHARACTER_MATRICES;
    int most = count_letters(pcw, best), tried = 0;
    for (int at = 0; at <= pcw->blocks * PCW_BLOCK_SIZE - PCW_FONT_SIZE && tried < MOST_FONTS_TRIED; at++) {
        if (!looks_like_font(pcw->memory + at))
            continue;
        const int count = count_letters(pcw, pcw->memory + at);
        tried++;
        if (count > most) {
            most = count;
            best = pcw->memory + at;
        }
    }
    return best;
}

void pcw_shapes_prepare(PcwShapes *shapes, Machine *machine)
{
    const Pcw *pcw = pcw_of(machine);
    pcw_font_draw(shapes->ours);
    shapes->ours_first = pcw->runs_cpm;
    shapes->in_memory = pcw->runs_cpm ? pcw->memory + CHARACTER_MATRICES : find_font(pcw);
}

void pcw_screen_text(Machine *machine, Bytes *text)
{
    const Pcw *pcw = pcw_of(machine);
    PcwShapes shapes;
    pcw_shapes_prepare(&shapes, machine);
    for (int row = 0; row < PCW_ROWS; row++) {
        for (int column = 0; column < PCW_COLUMNS; column++) {
            uint8_t cell[PCW_CELL_SIZE];
            pcw_video_cell(&pcw->video, row, column, cell);
            utf8_append(text, pcw_shapes_read(&shapes, cell).character);
        }
        bytes_append_byte(text, '\n');
    }
}
