/* Characters' shapes: finding and defining them, writing them on the screen and reading them back. */
#include "os/cpc/text/routines.h"
#include "os/cpc/text/transcript.h"

enum { NO_CHARACTER = -1, SAVE_POINTERS = SAVE_BC | SAVE_DE | SAVE_HL };

enum {
    COST_BRIEF = MICROSECONDS(15),
    COST_GET_MATRIX = MICROSECONDS(67),
    COST_SET_MATRIX = MICROSECONDS(129),
    COST_COMPARE_MATRIX = MICROSECONDS(91),
};

static const int write_costs[SCREEN_MODES] = {MICROSECONDS(4050), MICROSECONDS(2750), MICROSECONDS(1180)};

/* ---- Matrices ---- */

static bool is_user_defined(const Guest *guest, int character)
{
    const TextWorkspace *workspace = text_workspace(guest);
    return peek_ram(guest, workspace->has_user_matrices) &&
           character >= peek_ram(guest, workspace->first_user_character);
}

int cpc_text_matrix_address(const Guest *guest, int character)
{
    const TextWorkspace *workspace = text_workspace(guest);
    if (!is_user_defined(guest, character))
        return CPC_FONT_ADDRESS + character * CPC_MATRIX_SIZE;
    const int index = character - peek_ram(guest, workspace->first_user_character);
    return to_word(peek_ram_word(guest, workspace->user_matrices) + index * CPC_MATRIX_SIZE);
}

static void copy_matrix(Guest *guest, int to, int from)
{
    for (int row = 0; row < CPC_MATRIX_SIZE; row++)
        poke(guest, to + row, peek(guest, from + row));
    charge(guest, COST_SET_MATRIX);
}

Step cpc_txt_get_matrix(Guest *guest)
{
    guest->hl = to_word(cpc_text_matrix_address(guest, guest->a));
    set_flag(guest, FLAG_C, is_user_defined(guest, guest->a));
    return finish(guest, COST_GET_MATRIX);
}

/* The registers come back as from an LDIR, so that a loop can define several characters from one table. */
Step cpc_txt_set_matrix(Guest *guest)
{
    const bool definable = is_user_defined(guest, guest->a);
    if (definable) {
        const int matrix = cpc_text_matrix_address(guest, guest->a);
        copy_matrix(guest, matrix, guest->hl);
        guest->bc = 0;
        guest->de = to_word(matrix + CPC_MATRIX_SIZE);
        guest->hl = to_word(guest->hl + CPC_MATRIX_SIZE);
    }
    set_flag(guest, FLAG_C, definable);
    return finish(guest, definable ? 0 : COST_GET_MATRIX);
}

static void give_table(Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    guest->a = peek_ram(guest, workspace->first_user_character);
    guest->hl = peek_ram_word(guest, workspace->user_matrices);
    set_flag(guest, FLAG_C, peek_ram(guest, workspace->has_user_matrices) != 0);
}

Step cpc_txt_get_m_table(Guest *guest)
{
    give_table(guest);
    return finish(guest, COST_BRIEF);
}

/* The new table starts with the shapes that its characters have now. */
Step cpc_txt_set_m_table(Guest *guest)
{
    const TextWorkspace *workspace = text_workspace(guest);
    const int table = guest->hl, first = guest->de;
    for (int character = first; character < CPC_CHARACTER_COUNT; character++)
        copy_matrix(guest, table + (character - first) * CPC_MATRIX_SIZE, cpc_text_matrix_address(guest, character));
    give_table(guest);
    poke(guest, workspace->first_user_character, first);
    poke(guest, workspace->has_user_matrices, first < CPC_CHARACTER_COUNT ? 0xFF : 0);
    poke_word(guest, workspace->user_matrices, table);
    return finish(guest, COST_GET_MATRIX);
}

/* ---- Writing ---- */

static inline void paint_in_mode(Guest *guest, int mode, int matrix, int cell)
{
    const TextWorkspace *workspace = text_workspace(guest);
    const int pen = peek_ram(guest, workspace->pen), paper = peek_ram(guest, workspace->paper);
    const bool opaque = peek_ram_word(guest, workspace->background) == workspace->opaque_link;
    for (int line = 0; line < LINES_PER_ROW; line++) {
        const int matrix_row = peek(guest, matrix + line);
        for (int byte = 0; byte < bytes_per_character(mode); byte++) {
            const int address = screen_step_bytes(cell, byte) + line * SCREEN_BLOCK_SIZE;
            const int mask = screen_matrix_mask(mode, matrix_row, byte);
            poke(guest, address, (pen & mask) | ((opaque ? paper : peek_ram(guest, address)) & ~mask));
        }
    }
    charge(guest, write_costs[mode]);
}

static void paint(Guest *guest, int character, Cell cell)
{
    const Screen screen = current_screen(guest);
    const int matrix = cpc_text_matrix_address(guest, character);
    const int address = screen_cell_address(&screen, cell.column, cell.row);
    /* A constant mode lets the compiler unroll each row. */
    switch (screen.mode) {
    case 0: paint_in_mode(guest, 0, matrix, address); break;
    case 1: paint_in_mode(guest, 1, matrix, address); break;
    default: paint_in_mode(guest, 2, matrix, address); break;
    }
}

Step cpc_txt_write_char(Guest *guest)
{
    paint(guest, guest->a, (Cell){guest->h, guest->l});
    return finish(guest, 0);
}

/* Until the cursor is ready, B says whether the character belongs in the transcript. */
static Step write_at_cursor(Guest *guest, bool transcribed)
{
    if (!text_vdu_enabled(guest))
        return finish(guest, COST_BRIEF);
    guest->b = transcribed;
    return cpc_text_ready_cursor(guest, TXT_WR_CHAR_READY, cpc_txt_wr_char_ready);
}

Step cpc_txt_wr_char(Guest *guest)
{
    return write_at_cursor(guest, true);
}

Step cpc_txt_echo_char(Guest *guest)
{
    return write_at_cursor(guest, false);
}

Step cpc_txt_wr_char_ready(Guest *guest)
{
    const Cell cell = text_cursor(guest);
    text_store_cursor(guest, (Cell){cell.column + 1, cell.row});
    if (guest->b)
        cpc_transcript_character(guest, guest->a, cell);
    if (cpc_jump_target(guest, IND_TXT_WRITE_CHAR) != cpc_txt_write_char) {
        guest->hl = make_word(cell.column, cell.row);
        return call(guest, IND_TXT_WRITE_CHAR, TXT_SHOW_CURSOR);
    }
    paint(guest, guest->a, cell);
    return cpc_txt_show_cursor(guest);
}

/* ---- Reading ---- */

static int find_character(Guest *guest, const uint8_t wanted[CPC_MATRIX_SIZE])
{
    for (int character = 0; character < CPC_CHARACTER_COUNT; character++) {
        const int matrix = cpc_text_matrix_address(guest, character);
        int row = 0;
        while (row < CPC_MATRIX_SIZE && peek(guest, matrix + row) == wanted[row])
            row++;
        charge(guest, COST_COMPARE_MATRIX);
        if (row == CPC_MATRIX_SIZE)
            return character;
    }
    return NO_CHARACTER;
}

/* Takes for the shape the pixels that are not paper, or those that are pen. */
static int read_cell(Guest *guest, bool against_paper)
{
    const TextWorkspace *workspace = text_workspace(guest);
    uint8_t matrix[CPC_MATRIX_SIZE];
    cpc_screen_repack(guest, guest->h, guest->l, peek_ram(guest, against_paper ? workspace->paper : workspace->pen),
                      matrix);
    for (int row = 0; against_paper && row < CPC_MATRIX_SIZE; row++)
        matrix[row] ^= 0xFF;
    return find_character(guest, matrix);
}

/* Firmware 1.1 goes by the paper first. 1.0 goes by the pen, where a space may be a character in another pen. */
Step cpc_txt_unwrite(Guest *guest)
{
    const bool paper_first = cpc_has_firmware_11(guest);
    int character = read_cell(guest, paper_first);
    if (character == NO_CHARACTER || (character == ' ' && !paper_first))
        character = read_cell(guest, !paper_first);
    guest->a = low_byte(max_int(character, 0));
    set_carry_zero(guest, character != NO_CHARACTER, character == NO_CHARACTER);
    return finish(guest, COST_BRIEF);
}

/* Firmware 1.0 reads wherever the cursor is, even outside the window. */
Step cpc_txt_rd_char(Guest *guest)
{
    save_registers(guest, SAVE_POINTERS);
    if (!cpc_has_firmware_11(guest))
        return cpc_text_hide_cursor(guest, TXT_RD_CHAR_READY, cpc_txt_rd_char_ready);
    return cpc_text_ready_cursor(guest, TXT_RD_CHAR_READY, cpc_txt_rd_char_ready);
}

Step cpc_txt_rd_char_ready(Guest *guest)
{
    const Cell cell = text_cursor(guest);
    guest->hl = make_word(cell.column, cell.row);
    return call(guest, IND_TXT_UNWRITE, TXT_RD_CHAR_DONE);
}

Step cpc_txt_rd_char_done(Guest *guest)
{
    restore_registers(guest, SAVE_POINTERS);
    save_registers(guest, SAVE_AF);
    push(guest, TXT_RESTORE_AF);
    return cpc_txt_show_cursor(guest);
}
