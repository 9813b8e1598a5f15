/* Reads text off the screen, or off the printer's paper, by matching each cell against the fonts in use. */
#include "machines/zx/spectrum.h"

#include "base/text.h"
#include "os/zx/entries.h"
#include "os/zx/text/charset.h"
#include "os/zx/variables.h"

enum { BLOCK_COUNT = ZX_FIRST_UDG - ZX_FIRST_BLOCK };
enum { SHAPES = 2 * ZX_FONT_CHARACTERS + ZX_UDG_COUNT + BLOCK_COUNT, UNREADABLE = '?' };

/* In the order of preference. A shape is its eight rows, the top one highest. */
typedef struct Shapes {
    uint64_t shapes[SHAPES];
    uint8_t codes[SHAPES];
    int count;
} Shapes;

static uint64_t shape_of(const uint8_t *rows, int stride)
{
    uint64_t shape = 0;
    for (int row = 0; row < 8; row++)
        shape = shape << 8 | rows[row * stride];
    return shape;
}

static void add_shape(Shapes *known, uint64_t shape, int code)
{
    known->shapes[known->count] = shape;
    known->codes[known->count++] = low_byte(code);
}

/* A font in ROM is the main ROM's, whichever is paged in. */
static void add_font(const Spectrum *zx, Shapes *known, int address, int first_code, int count)
{
    for (int i = 0; i < count; i++) {
        uint8_t rows[8];
        for (int row = 0; row < 8; row++) {
            const int at = to_word(address + 8 * i + row);
            rows[row] = at < Z80_PAGE_SIZE ? zx->sockets[SOCKET_48K].rom->data[at] : peek(&zx->machine.guest, at);
        }
        add_shape(known, shape_of(rows, 1), first_code + i);
    }
}

static void find_shapes(const Spectrum *zx, Shapes *known)
{
    const Guest *guest = &zx->machine.guest;
    known->count = 0;
    add_font(zx, known, peek_word(guest, ZX_CHARS) + 8 * ' ', ' ', ZX_FONT_CHARACTERS);
    add_font(zx, known, ZX_FONT, ' ', ZX_FONT_CHARACTERS);
    for (int block = 0; block < BLOCK_COUNT; block++) {
        const uint64_t top = (block & 1 ? 0x0F0F0F0FU : 0) | (block & 2 ? 0xF0F0F0F0U : 0);
        const uint64_t bottom = (block & 4 ? 0x0F0F0F0FU : 0) | (block & 8 ? 0xF0F0F0F0U : 0);
        add_shape(known, top << 32 | bottom, ZX_FIRST_BLOCK + block);
    }
    add_font(zx, known, peek_word(guest, ZX_UDG), ZX_FIRST_UDG, ZX_UDG_COUNT);
}

/* Inverse video reads as plain text, so a solid cell is a space. */
static uint32_t read_shape(const Shapes *known, uint64_t shape)
{
    if (shape == 0 || ~shape == 0)
        return ' ';
    for (int i = 0; i < known->count; i++) {
        const bool is_block = known->codes[i] >= ZX_FIRST_BLOCK && known->codes[i] < ZX_FIRST_UDG;
        if (known->shapes[i] == shape || (known->shapes[i] == ~shape && !is_block))
            return zx_to_unicode(known->codes[i]);
    }
    return UNREADABLE;
}

static void read_row(const Shapes *known, const uint8_t *cells, int stride, Bytes *text)
{
    for (int column = 0; column < ULA_COLUMNS; column++)
        utf8_append(text, read_shape(known, shape_of(cells + column, stride)));
}

void spectrum_read_cells(const Spectrum *zx, const uint8_t *cells, int stride, Bytes *text)
{
    Shapes known;
    find_shapes(zx, &known);
    read_row(&known, cells, stride, text);
}

void spectrum_screen_text(Machine *machine, Bytes *text)
{
    const Spectrum *zx = spectrum_of(machine);
    Shapes known;
    find_shapes(zx, &known);
    for (int line = 0; line < ULA_LINES; line += 8) {
        read_row(&known, zx->ula.screen + ula_line_offset(line), ula_line_offset(1), text);
        bytes_append_byte(text, '\n');
    }
}
