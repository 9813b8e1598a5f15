#include "sdl/menu/canvas.h"

#include "common/text.h"

#include <stdlib.h>

enum { ELLIPSIS_LENGTH = 2 };

void canvas_begin(Canvas *canvas, int width, int height)
{
    free(canvas->pixels);
    *canvas = (Canvas){allocate((size_t)width * (size_t)height * sizeof *canvas->pixels), width, height, true};
}

void canvas_free(Canvas *canvas)
{
    free(canvas->pixels);
    *canvas = (Canvas){0};
}

void canvas_fill(Canvas *canvas, Box box, uint32_t colour)
{
    canvas->blank = false;
    for (int y = larger(box.y, 0); y < smaller(box.y + box.height, canvas->height); y++)
        for (int x = larger(box.x, 0); x < smaller(box.x + box.width, canvas->width); x++)
            canvas->pixels[y * canvas->width + x] = colour;
}

static void draw_character(Canvas *canvas, int left, int top, uint32_t character, uint32_t colour)
{
    const Glyph glyph = font_glyph(character);
    for (int y = 0; y < CELL_HEIGHT; y++)
        for (int x = 0; glyph.rows[y] >> x; x++)
            if (glyph.rows[y] >> x & 1)
                canvas_fill(canvas, (Box){left + x, top + y, 1, 1}, colour);
}

void canvas_text(Canvas *canvas, int x, int y, int columns, const char *text, uint32_t colour)
{
    const int length = count_characters(text), excess = length - columns, gap = columns / 2;
    for (int column = 0; column < smaller(length, columns); column++) {
        for (int skipped = 0; column == gap && skipped < excess; skipped++)
            next_character(&text);
        const uint32_t character = next_character(&text);
        const bool dotted = excess > 0 && column >= gap && column < gap + ELLIPSIS_LENGTH;
        draw_character(canvas, x + column * CELL_WIDTH, y, dotted ? '.' : character, colour);
    }
}

static const char *end_of_line(const char *text, int columns)
{
    const char *space = NULL;
    for (int column = 0; *text && column < columns; column++) {
        next_character(&text);
        if (*text == ' ')
            space = text;
    }
    return *text && space ? space : text;
}

int canvas_paragraph(Canvas *canvas, int x, int y, int columns, const char *text, uint32_t colour)
{
    int lines = 0;
    for (; *text; lines++) {
        const char *end = end_of_line(text, larger(columns, 1));
        for (int column = 0; canvas && text < end; column++)
            draw_character(canvas, x + column * CELL_WIDTH, y + lines * CELL_HEIGHT, next_character(&text), colour);
        text = end + (*end == ' ');
    }
    return lines;
}
