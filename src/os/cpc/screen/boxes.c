/* Rectangles of the screen: filling, inverting and rolling them, and character cells to and from matrices. */
#include "os/cpc/machine/machine.h"
#include "os/cpc/screen/routines.h"

enum { HIDDEN_BYTES = SCREEN_BLOCK_SIZE - SCREEN_ROWS * BYTES_PER_LINE, LONGEST_RUN = 256 };

enum {
    COST_FLOOD_LINE = MICROSECONDS(56),
    COST_FLOOD_BYTE = 25,
    COST_FILL_BOX = MICROSECONDS(130),
    COST_INVERT = MICROSECONDS(380),
    COST_INVERT_BYTE = MICROSECONDS(19),
    COST_HW_ROLL = MICROSECONDS(200),
    COST_COPY_LINE = MICROSECONDS(110),
    COST_COPY_BYTE = MICROSECONDS(6),
};

static const int unpack_costs[SCREEN_MODES] = {MICROSECONDS(1050), MICROSECONDS(1030), MICROSECONDS(77)};
static const int repack_costs[SCREEN_MODES] = {MICROSECONDS(1840), MICROSECONDS(1850), MICROSECONDS(350)};

/* A count in a byte register, where 0 stands for 256. */
static int byte_count(int value)
{
    return low_byte(value - 1) + 1;
}

static int bytes_before_wrap(int address, int bytes)
{
    return min_int(bytes, SCREEN_BLOCK_SIZE - address % SCREEN_BLOCK_SIZE);
}

void cpc_screen_flood(Guest *guest, int address, int bytes, int lines, int ink)
{
    bytes = byte_count(bytes);
    lines = byte_count(lines);
    for (int line = 0; line < lines; line++, address = screen_next_line(address)) {
        const int first = bytes_before_wrap(address, bytes);
        fill_memory(guest, address, ink, first);
        if (first < bytes)
            fill_memory(guest, screen_step_bytes(address, first), ink, bytes - first);
    }
    guest->hl = to_word(address);
    guest->de = make_word(bytes, 0);
    guest->c = low_byte(ink);
    charge(guest, lines * (COST_FLOOD_LINE + bytes * COST_FLOOD_BYTE));
}

static int box_bytes(const Screen *screen, CellBox box)
{
    return byte_count((box.right - box.left + 1) * bytes_per_character(screen->mode));
}

void cpc_screen_fill_cells(Guest *guest, CellBox box, int ink)
{
    const Screen screen = current_screen(guest);
    cpc_screen_flood(guest, screen_cell_address(&screen, box.left, box.top), box_bytes(&screen, box),
                     (box.bottom - box.top + 1) * LINES_PER_ROW, ink);
    charge(guest, COST_FILL_BOX);
}

Step cpc_scr_fill_box(Guest *guest)
{
    cpc_screen_fill_cells(guest, box_in_registers(guest), guest->a);
    return finish(guest, 0);
}

Step cpc_scr_flood_box(Guest *guest)
{
    cpc_screen_flood(guest, guest->hl, guest->d, guest->e, guest->c);
    return finish(guest, 0);
}

void cpc_screen_invert_cell(Guest *guest, int column, int row, int bits)
{
    const Screen screen = current_screen(guest);
    const int cell = screen_cell_address(&screen, column, row), width = bytes_per_character(screen.mode);
    for (int line = 0; line < LINES_PER_ROW; line++) {
        for (int byte = 0; byte < width; byte++)
            screen_write(guest, WRITE_XOR, screen_step_bytes(cell, byte) + line * SCREEN_BLOCK_SIZE, bits, 0xFF);
    }
    charge(guest, COST_INVERT + LINES_PER_ROW * width * COST_INVERT_BYTE);
}

Step cpc_scr_char_invert(Guest *guest)
{
    cpc_screen_invert_cell(guest, guest->h, guest->l, guest->b ^ guest->c);
    return finish(guest, 0);
}

/* ---- Rolling. A is the ink of the new row; B is 0 to roll down. ---- */

/* Clears `bytes` of each block, from a place counted from the screen's top left. */
static void clear_strip(Guest *guest, int place, int bytes)
{
    const Screen screen = current_screen(guest);
    cpc_screen_flood(guest, screen_byte_address(&screen, place, 0), bytes, LINES_PER_ROW, guest->a);
}

/* Most of the new row is in bytes that are not shown, and can be cleared ahead. The rest still shows the row that is
 * about to go, so it waits for flyback, with the offset. */
Step cpc_scr_hw_roll(Guest *guest)
{
    clear_strip(guest, -HIDDEN_BYTES, HIDDEN_BYTES);
    charge(guest, COST_HW_ROLL);
    return jump(guest, SCR_HW_ROLL_WAIT);
}

Step cpc_scr_hw_roll_wait(Guest *guest)
{
    if (!guest->turbo && !cpc_machine_in_flyback(guest))
        return wait_at(guest, SCR_HW_ROLL_WAIT);
    const bool up = guest->b != 0;
    clear_strip(guest, up ? 0 : -BYTES_PER_LINE, BYTES_PER_LINE - HIDDEN_BYTES);
    cpc_screen_set_offset(guest, current_screen(guest).offset + (up ? BYTES_PER_LINE : -BYTES_PER_LINE));
    return finish(guest, 0);
}

static void copy_line(Guest *guest, int to, int from, int bytes)
{
    uint8_t line[LONGEST_RUN];
    const int read = bytes_before_wrap(from, bytes), written = bytes_before_wrap(to, bytes);
    peek_ram_block(guest, from, line, read);
    peek_ram_block(guest, screen_step_bytes(from, read), line + read, bytes - read);
    poke_block(guest, to, line, written);
    poke_block(guest, screen_step_bytes(to, written), line + written, bytes - written);
}

static void copy_row(Guest *guest, const Screen *screen, CellBox box, int to_row, int from_row)
{
    const int to = screen_cell_address(screen, box.left, to_row),
              from = screen_cell_address(screen, box.left, from_row);
    const int bytes = box_bytes(screen, box);
    for (int block = 0; block < SCREEN_SIZE; block += SCREEN_BLOCK_SIZE)
        copy_line(guest, to + block, from + block, bytes);
    charge(guest, LINES_PER_ROW * (COST_COPY_LINE + bytes * COST_COPY_BYTE));
}

/* The box in the registers shrinks as its rows move, so that they move over several frames as the original's do. */
Step cpc_scr_sw_roll_next(Guest *guest)
{
    const Screen screen = current_screen(guest);
    CellBox box = box_in_registers(guest);
    while (box.top < box.bottom) {
        if (guest->b != 0) {
            copy_row(guest, &screen, box, box.top, box.top + 1);
            box.top++;
        } else {
            copy_row(guest, &screen, box, box.bottom, box.bottom - 1);
            box.bottom--;
        }
        if (screen_slice_is_over(guest)) {
            put_box_in_registers(guest, box);
            return jump(guest, SCR_SW_ROLL_NEXT);
        }
    }
    box.bottom = box.top;
    cpc_screen_fill_cells(guest, box, guest->a);
    return finish(guest, 0);
}

Step cpc_scr_sw_roll(Guest *guest)
{
    if (!guest->turbo && !cpc_machine_in_flyback(guest))
        return wait_at(guest, SCR_SW_ROLL_WAIT);
    return cpc_scr_sw_roll_next(guest);
}

/* ---- Matrices ---- */

Step cpc_scr_unpack(Guest *guest)
{
    const int mode = screen_mode(guest);
    for (int line = 0; line < LINES_PER_ROW; line++) {
        const int matrix_row = peek(guest, guest->hl++);
        for (int byte = 0; byte < bytes_per_character(mode); byte++)
            poke(guest, guest->de++, screen_matrix_mask(mode, matrix_row, byte));
    }
    return finish(guest, unpack_costs[mode]);
}

void cpc_screen_repack(Guest *guest, int column, int row, int ink, uint8_t matrix[CPC_MATRIX_SIZE])
{
    const Screen screen = current_screen(guest);
    const int cell = screen_cell_address(&screen, column, row);
    for (int line = 0; line < LINES_PER_ROW; line++) {
        int bits = 0;
        for (int x = 0; x < CPC_MATRIX_SIZE; x++) {
            const int address = screen_step_bytes(cell, x >> (screen.mode + 1)) + line * SCREEN_BLOCK_SIZE;
            bits = bits << 1 | (((peek_ram(guest, address) ^ ink) & screen_pixel_mask(screen.mode, x)) == 0);
        }
        matrix[line] = low_byte(bits);
    }
    charge(guest, repack_costs[screen.mode]);
}

Step cpc_scr_repack(Guest *guest)
{
    uint8_t matrix[CPC_MATRIX_SIZE];
    cpc_screen_repack(guest, guest->h, guest->l, guest->a, matrix);
    poke_block(guest, guest->de, matrix, CPC_MATRIX_SIZE);
    guest->de = to_word(guest->de + CPC_MATRIX_SIZE);
    return finish(guest, 0);
}
