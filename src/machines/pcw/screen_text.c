#include "machines/pcw/screen_text.h"

#include "base/text.h"
#include "machines/pcw/pcw.h"
#include "os/pcw/terminal/screen.h"

#include <string.h>

enum { UNKNOWN_SHAPE = 0x2592, STYLES = 4 };

void pcw_shapes_prepare(PcwShapes *shapes, const uint8_t *memory)
{
    pcw_font_draw(shapes->ours);
    shapes->in_memory = memory + CHARACTER_MATRICES;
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

PcwGlyph pcw_shapes_read(const PcwShapes *shapes, const uint8_t cell[PCW_CELL_SIZE])
{
    for (int style = 0; style < STYLES; style++) {
        uint8_t plain[PCW_CELL_SIZE];
        for (int line = 0; line < PCW_CELL_SIZE; line++)
            plain[line] = style & STYLE_REVERSE ? low_byte(~cell[line]) : cell[line];
        if (style & STYLE_UNDERLINE && plain[PCW_CELL_SIZE - 1] != 0xFF)
            continue;
        const size_t lines = style & STYLE_UNDERLINE ? PCW_CELL_SIZE - 1 : PCW_CELL_SIZE;
        int code = find_shape(shapes->ours, plain, lines);
        if (code < 0)
            code = find_shape(shapes->in_memory, plain, lines);
        if (code >= 0)
            return (PcwGlyph){pcw_to_unicode(code), style};
    }
    return (PcwGlyph){UNKNOWN_SHAPE, 0};
}

void pcw_screen_text(Machine *machine, Bytes *text)
{
    const Pcw *pcw = pcw_of(machine);
    PcwShapes shapes;
    pcw_shapes_prepare(&shapes, pcw->memory);
    for (int row = 0; row < PCW_ROWS; row++) {
        for (int column = 0; column < PCW_COLUMNS; column++) {
            uint8_t cell[PCW_CELL_SIZE];
            pcw_video_cell(&pcw->video, row, column, cell);
            utf8_append(text, pcw_shapes_read(&shapes, cell).character);
        }
        bytes_append_byte(text, '\n');
    }
}
