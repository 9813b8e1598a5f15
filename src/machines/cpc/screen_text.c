/* Reads the screen back as text, by matching what the hardware shows against the characters in use. */
#include "machines/cpc/cpc.h"

#include "base/text.h"
#include "os/cpc/characters.h"

#include <string.h>

enum { CELL_SIZE = CPC_MATRIX_SIZE, MOST_ROWS = 39, UNKNOWN_SHAPE = 0x2592 /* a shaded block */ };

/* The table of user-defined characters: its first code, a flag that it exists, and its address. */
enum { USER_FIRST = 0, USER_EXISTS = 1, USER_ADDRESS = 2 };
static const uint16_t user_characters[CPC_MODELS] = BY_FIRMWARE(0xB294, 0xB734);

typedef struct Glyph {
    uint8_t rows[CELL_SIZE];
    int code;
} Glyph;

/* In the order to try them. A ROM character that has been redefined may still be on the screen. */
typedef struct Font {
    Glyph glyphs[2 * CPC_CHARACTER_COUNT];
    int count;
} Font;

/* For each pen, the pixels that have it. */
typedef struct Cell {
    uint8_t shapes[PENS][CELL_SIZE];
    int pixels[PENS];
} Cell;

static void add_glyph(Font *font, const uint8_t *rows, int code)
{
    Glyph *glyph = &font->glyphs[font->count++];
    memcpy(glyph->rows, rows, CELL_SIZE);
    glyph->code = code;
}

/* Control codes come last, so that a shape which two characters share reads as the usual one. */
static void read_font(const Cpc *cpc, Font *font)
{
    const uint8_t *user = cpc->ram + user_characters[cpc->machine.guest.model];
    font->count = 0;
    for (int i = 0; i < CPC_CHARACTER_COUNT; i++) {
        const int code = low_byte(i + ' ');
        const int address = load_le16(user + USER_ADDRESS) + (code - user[USER_FIRST]) * CELL_SIZE;
        if (user[USER_EXISTS] && code >= user[USER_FIRST] && address + CELL_SIZE <= CPC_BANK_SIZE)
            add_glyph(font, cpc->ram + address, code);
        add_glyph(font, cpc->roms[CPC_LOWER_SLOT]->data + CPC_FONT_ADDRESS + code * CELL_SIZE, code);
    }
}

static int screen_mode(const Cpc *cpc)
{
    return (cpc->gate_array.control & CONTROL_MODE) % 3;
}

static int bytes_per_character(const Cpc *cpc)
{
    return 4 >> screen_mode(cpc);
}

static int pen_at(const Cpc *cpc, int offset, int raster, int x)
{
    const int per_byte = CELL_SIZE / bytes_per_character(cpc);
    const int byte_offset = offset + x / per_byte;
    const int address =
        gate_array_address(crtc_start_address(&cpc->gate_array.crtc) + byte_offset / CELL_BYTES, raster);
    const int byte = cpc->ram[address + byte_offset % CELL_BYTES];
    switch (screen_mode(cpc)) {
    case 0: return cpc->painter.wide_pens[byte][x % per_byte];
    case 1: return cpc->painter.pen_pairs[byte][x / 2 % 2] / (x % 2 ? 1 : MODE_1_PENS) % MODE_1_PENS;
    default: return byte >> (CELL_SIZE - 1 - x) & 1;
    }
}

static Cell read_cell(const Cpc *cpc, int offset)
{
    Cell cell = {0};
    for (int y = 0; y < CELL_SIZE; y++) {
        for (int x = 0; x < CELL_SIZE; x++) {
            const int pen = pen_at(cpc, offset, y, x);
            cell.shapes[pen][y] |= low_byte(0x80 >> x);
            cell.pixels[pen]++;
        }
    }
    return cell;
}

static int find_shape(const Font *font, const uint8_t shape[CELL_SIZE], bool inverted)
{
    uint8_t rows[CELL_SIZE];
    for (int y = 0; y < CELL_SIZE; y++)
        rows[y] = low_byte(inverted ? ~shape[y] : shape[y]);
    for (int i = 0; i < font->count; i++)
        if (memcmp(font->glyphs[i].rows, rows, CELL_SIZE) == 0)
            return font->glyphs[i].code;
    return -1;
}

/* First all that is not the paper, then each pen alone, which finds inverse video and text over a picture. */
static uint32_t read_character(const Font *font, const Cell *cell, int paper)
{
    for (int pen = 0; pen < PENS; pen++)
        if (cell->pixels[pen] == CELL_SIZE * CELL_SIZE)
            return ' ';
    int code = cell->pixels[paper] ? find_shape(font, cell->shapes[paper], true) : -1;
    for (int pen = PENS - 1; pen >= 0 && code < 0; pen--)
        if (cell->pixels[pen])
            code = find_shape(font, cell->shapes[pen], false);
    return code < 0 ? UNKNOWN_SHAPE : cpc_character_to_unicode(code);
}

static int commonest_pen(const Cpc *cpc, int bytes)
{
    int counts[PENS] = {0};
    int commonest = 0;
    for (int offset = 0; offset < bytes; offset++) {
        const int pen = pen_at(cpc, offset, CELL_SIZE - 1, 0);
        if (++counts[pen] > counts[commonest])
            commonest = pen;
    }
    return commonest;
}

void cpc_screen_text(Machine *machine, Bytes *text)
{
    const Cpc *cpc = cpc_of(machine);
    const uint8_t *registers = cpc->gate_array.crtc.registers;
    const int rows = min_int(registers[CRTC_VERTICAL_DISPLAYED], MOST_ROWS);
    const int row_bytes = registers[CRTC_HORIZONTAL_DISPLAYED] * CELL_BYTES;
    const int step = bytes_per_character(cpc);
    const int paper = commonest_pen(cpc, rows * row_bytes);
    Font font;
    read_font(cpc, &font);
    for (int row = 0; row < rows; row++) {
        for (int byte = 0; byte + step <= row_bytes; byte += step) {
            const Cell cell = read_cell(cpc, row * row_bytes + byte);
            utf8_append(text, read_character(&font, &cell, paper));
        }
        bytes_append_byte(text, '\n');
    }
}
