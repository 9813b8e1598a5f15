/* The screen pack's modes and addresses, and its table of calls. */
#include "os/cpc/graphics/graphics.h"
#include "os/cpc/machine/machine.h"
#include "os/cpc/screen/routines.h"
#include "os/cpc/text/text.h"

enum { DEFAULT_MODE = 1, DEFAULT_BASE = 0xC0, BASE_MASK = 0xC0, MODE_MASK = 3, PIXEL_MASK_COUNT = 8 };

enum {
    COST_BRIEF = MICROSECONDS(13),
    COST_LIMITS = MICROSECONDS(22),
    COST_RESET = MICROSECONDS(350),
    COST_SET_OFFSET = MICROSECONDS(85),
    COST_CHAR_POSITION = MICROSECONDS(107),
    COST_DOT_POSITION = MICROSECONDS(145),
    COST_CLEAR = MICROSECONDS(99200),
    COST_SET_MODE = MICROSECONDS(16000),
};

#define WORKSPACE_11                                                                                                   \
    {                                                                                                                  \
        .mode = 0xB7C3, .offset = 0xB7C4, .base = 0xB7C6, .write_jump = 0xB7C7, .pixel_masks = NOWHERE,                \
        .second_period = 0xB7D2, .first_period = 0xB7D3, .second_colours = 0xB7D4, .first_colours = 0xB7E5,            \
        .flash_phase = 0xB7F6, .inks_changed = 0xB7F7, .flash_count = 0xB7F8, .flash_block = 0xB7F9,                   \
        .offset_mask = 0x07FE                                                                                          \
    }

const ScreenWorkspace cpc_screen_workspaces[CPC_MODELS] = {
    {.mode = 0xB1C8,
     .offset = 0xB1C9,
     .base = 0xB1CB,
     .write_jump = 0xB1CC,
     .pixel_masks = 0xB1CF,
     .second_period = 0xB1D7,
     .first_period = 0xB1D8,
     .second_colours = 0xB1D9,
     .first_colours = 0xB1EA,
     .flash_phase = 0xB1FB,
     .inks_changed = 0xB1FC,
     .flash_count = 0xB1FD,
     .flash_block = 0xB1FE,
     .offset_mask = 0x07FF},
    WORKSPACE_11,
    WORKSPACE_11,
};

/* ---- Where the screen is ---- */

static void store_offset(Guest *guest, int offset)
{
    poke_word(guest, screen_workspace(guest)->offset, offset & screen_workspace(guest)->offset_mask);
}

static void store_base(Guest *guest, int base)
{
    poke(guest, screen_workspace(guest)->base, base & BASE_MASK);
}

static void send_location(Guest *guest)
{
    const Screen screen = current_screen(guest);
    cpc_machine_set_screen_offset(guest, high_byte(screen.base), screen.offset);
}

void cpc_screen_set_offset(Guest *guest, int offset)
{
    store_offset(guest, offset);
    send_location(guest);
}

static Step scr_get_location(Guest *guest)
{
    const Screen screen = current_screen(guest);
    guest->a = high_byte(screen.base);
    guest->hl = to_word(screen.offset);
    return finish(guest, COST_BRIEF);
}

static Step scr_set_offset(Guest *guest)
{
    cpc_screen_set_offset(guest, guest->hl);
    guest->hl = to_word(current_screen(guest).offset);
    return finish(guest, COST_SET_OFFSET);
}

static Step scr_set_base(Guest *guest)
{
    store_base(guest, guest->a);
    send_location(guest);
    return finish(guest, COST_SET_OFFSET);
}

static Step scr_set_position(Guest *guest)
{
    store_base(guest, guest->a);
    store_offset(guest, guest->hl);
    charge(guest, COST_LIMITS);
    return scr_get_location(guest);
}

/* ---- Modes ---- */

static void select_mode(Guest *guest, int mode)
{
    const ScreenWorkspace *workspace = screen_workspace(guest);
    poke(guest, workspace->mode, mode);
    for (int x = 0; x < PIXEL_MASK_COUNT && workspace->pixel_masks != NOWHERE; x++)
        poke(guest, workspace->pixel_masks + x, screen_pixel_mask(mode, x));
    cpc_machine_set_mode(guest, mode);
}

static void clear(Guest *guest)
{
    cpc_screen_hide_inks(guest);
    cpc_screen_set_offset(guest, 0);
    fill_memory(guest, current_screen(guest).base, 0, SCREEN_SIZE);
}

static Step scr_clear(Guest *guest)
{
    clear(guest);
    charge(guest, COST_CLEAR);
    return jump(guest, SCR_MODE_CLEAR_DONE);
}

static Step scr_clear_done(Guest *guest)
{
    cpc_screen_show_inks(guest);
    return finish(guest, 0);
}

void cpc_screen_reset(Guest *guest)
{
    cpc_screen_set_write_mode(guest, WRITE_FORCE);
    cpc_restore_indirection(guest, IND_SCR_READ);
    cpc_restore_indirection(guest, IND_SCR_WRITE);
    cpc_restore_indirection(guest, IND_SCR_MODE_CLEAR);
    cpc_screen_default_inks(guest);
}

static Step scr_reset(Guest *guest)
{
    cpc_screen_reset(guest);
    return finish(guest, COST_RESET);
}

void cpc_screen_initialise(Guest *guest)
{
    store_base(guest, DEFAULT_BASE);
    cpc_screen_reset(guest);
    select_mode(guest, DEFAULT_MODE);
    clear(guest);
    cpc_screen_show_inks(guest);
}

static Step scr_initialise(Guest *guest)
{
    cpc_screen_initialise(guest);
    return finish(guest, COST_RESET + COST_CLEAR);
}

static Step scr_set_mode(Guest *guest)
{
    const int old_mode = screen_mode(guest), mode = guest->a & MODE_MASK;
    if (mode >= SCREEN_MODES)
        return finish(guest, COST_BRIEF);
    cpc_screen_hide_inks(guest);
    select_mode(guest, mode);
    cpc_text_change_mode(guest, old_mode);
    cpc_graphics_change_mode(guest, old_mode);
    charge(guest, COST_SET_MODE);
    return call(guest, IND_SCR_MODE_CLEAR, SCR_SET_MODE_CLEARED);
}

/* Programs put a RET in SCR MODE CLEAR to change mode and keep the picture. Only firmware 1.1 shows the inks again. */
static Step scr_set_mode_cleared(Guest *guest)
{
    if (cpc_has_firmware_11(guest))
        cpc_screen_show_inks(guest);
    return finish(guest, 0);
}

static Step scr_get_mode(Guest *guest)
{
    guest->a = peek_ram(guest, screen_workspace(guest)->mode);
    set_carry_zero(guest, guest->a == 0, guest->a == 1);
    return finish(guest, COST_BRIEF);
}

static Step scr_char_limits(Guest *guest)
{
    guest->bc = make_word(screen_last_column(screen_mode(guest)), SCREEN_ROWS - 1);
    charge(guest, COST_LIMITS - COST_BRIEF);
    return scr_get_mode(guest);
}

/* ---- Addresses ---- */

static Step scr_char_position(Guest *guest)
{
    const Screen screen = current_screen(guest);
    guest->hl = to_word(screen_cell_address(&screen, guest->h, guest->l));
    guest->b = low_byte(bytes_per_character(screen.mode));
    guest->a = guest->h;
    return finish(guest, COST_CHAR_POSITION);
}

static Step scr_dot_position(Guest *guest)
{
    const Screen screen = current_screen(guest);
    guest->hl = to_word(screen_pixel_address(&screen, guest->de, guest->hl));
    guest->bc = make_word(pixels_per_byte(screen.mode) - 1, screen_pixel_mask(screen.mode, guest->de));
    guest->a = guest->h;
    return finish(guest, COST_DOT_POSITION);
}

static Step step_to(Guest *guest, int address)
{
    guest->hl = to_word(address);
    return finish(guest, COST_BRIEF);
}

static Step scr_next_byte(Guest *guest)
{
    return step_to(guest, screen_step_bytes(guest->hl, 1));
}

static Step scr_prev_byte(Guest *guest)
{
    return step_to(guest, screen_step_bytes(guest->hl, -1));
}

static Step scr_next_line(Guest *guest)
{
    return step_to(guest, screen_next_line(guest->hl));
}

static Step scr_prev_line(Guest *guest)
{
    const int above = guest->hl - SCREEN_BLOCK_SIZE;
    const bool same_row = guest->hl % SCREEN_SIZE >= SCREEN_BLOCK_SIZE;
    return step_to(guest, same_row ? above : screen_step_bytes(above + SCREEN_SIZE, -BYTES_PER_LINE));
}

static const SystemCall calls[] = {
    {"SCR INITIALISE", EVERY_MODEL(SCR_INITIALISE), BY_MODEL(0x0AA0, 0x0ABB, 0x0ABF), scr_initialise, NULL, NULL,
     "AF BC DE HL", "Resets the screen pack and clears a mode 1 screen at &C000. The VDUs are not told of the mode."},
    {"SCR RESET", EVERY_MODEL(SCR_RESET), BY_MODEL(0x0AB1, 0x0ACC, 0x0AD0), scr_reset, NULL, NULL, "AF BC DE HL",
     "Restores the default inks, flash periods, write mode and the screen pack's indirections."},
    {"SCR SET OFFSET", EVERY_MODEL(SCR_SET_OFFSET), BY_MODEL(0x0B3C, 0x0B33, 0x0B37), scr_set_offset,
     "HL:address offset", NULL, "AF HL",
     "Sets where in its ring of 2K the screen begins, which scrolls it. The offset should be even."},
    {"SCR SET BASE", EVERY_MODEL(SCR_SET_BASE), BY_MODEL(0x0B45, 0x0B38, 0x0B3C), scr_set_base, "A:byte base", NULL,
     "AF HL", "Moves the screen to the 16K block with this high byte."},
    {"SCR GET LOCATION", EVERY_MODEL(SCR_GET_LOCATION), BY_MODEL(0x0B50, 0x0B52, 0x0B56), scr_get_location, NULL,
     "A:byte base, HL:address offset", NULL, "Gives the high byte of the screen's address, and its offset."},
    {"SCR SET MODE", EVERY_MODEL(SCR_SET_MODE), BY_MODEL(0x0ACA, 0x0AE5, 0x0AE9), scr_set_mode, "A:number mode", NULL,
     "AF BC DE HL",
     "Changes mode and clears the screen. Windows, cursors and the origin are reset; pens are kept. Mode 3 does "
     "nothing."},
    {"SCR GET MODE", EVERY_MODEL(SCR_GET_MODE), BY_MODEL(0x0AEC, 0x0B08, 0x0B0C), scr_get_mode, NULL,
     "A:number mode, carry:flag mode 0, zero:flag mode 1", "F", "Gives the screen mode."},
    {"SCR CLEAR", EVERY_MODEL(SCR_CLEAR), BY_MODEL(0x0AF7, 0x0B13, 0x0B17), scr_clear, NULL, NULL, "AF BC DE HL",
     "Fills screen memory with pen 0 and sets the offset to 0. The cursors stay."},
    {"SCR CHAR LIMITS", EVERY_MODEL(SCR_CHAR_LIMITS), BY_MODEL(0x0B57, 0x0B59, 0x0B5D), scr_char_limits, NULL,
     "B:number last column, C:number last row", "AF",
     "Gives the last physical column and row of the screen in this mode."},
    {"SCR CHAR POSITION", EVERY_MODEL(SCR_CHAR_POSITION), BY_MODEL(0x0B64, 0x0B66, 0x0B6A), scr_char_position,
     "H:number column, L:number row", "HL:address cell, B:number width", "AF",
     "Gives the address of the top left of a physical character cell, and a cell's width in bytes."},
    {"SCR DOT POSITION", EVERY_MODEL(SCR_DOT_POSITION), BY_MODEL(0x0BA9, 0x0BAB, 0x0BAF), scr_dot_position,
     "DE:number x, HL:number y", "HL:address byte, C:byte mask, B:number last pixel", "AF DE",
     "Gives the address and mask of a pixel in base coordinates, and one less than the pixels in a byte."},
    {"SCR NEXT BYTE", EVERY_MODEL(SCR_NEXT_BYTE), BY_MODEL(0x0BF9, 0x0C01, 0x0C05), scr_next_byte, "HL:address byte",
     "HL:address byte", "AF", "Steps a screen address one byte to the right."},
    {"SCR PREV BYTE", EVERY_MODEL(SCR_PREV_BYTE), BY_MODEL(0x0C05, 0x0C0D, 0x0C11), scr_prev_byte, "HL:address byte",
     "HL:address byte", "AF", "Steps a screen address one byte to the left."},
    {"SCR NEXT LINE", EVERY_MODEL(SCR_NEXT_LINE), BY_MODEL(0x0C13, 0x0C1B, 0x0C1F), scr_next_line, "HL:address byte",
     "HL:address byte", "AF", "Steps a screen address one line down."},
    {"SCR PREV LINE", EVERY_MODEL(SCR_PREV_LINE), BY_MODEL(0x0C2D, 0x0C35, 0x0C39), scr_prev_line, "HL:address byte",
     "HL:address byte", "AF", "Steps a screen address one line up."},
    {"SCR INK ENCODE", EVERY_MODEL(SCR_INK_ENCODE), BY_MODEL(0x0C86, 0x0C8A, 0x0C8E), cpc_scr_ink_encode,
     "A:number pen", "A:byte ink", "F", "Gives the screen byte whose pixels all have this pen."},
    {"SCR INK DECODE", EVERY_MODEL(SCR_INK_DECODE), BY_MODEL(0x0CA0, 0x0CA3, 0x0CA7), cpc_scr_ink_decode, "A:byte ink",
     "A:number pen", "F", "Gives the pen of a screen byte's leftmost pixel."},
    {"SCR SET INK", EVERY_MODEL(SCR_SET_INK), BY_MODEL(0x0CEC, 0x0CEE, 0x0CF2), cpc_scr_set_ink,
     "A:number pen, B:number first colour, C:number second colour", NULL, "AF BC DE HL",
     "Sets the two colours that a pen flashes between, from the next frame flyback."},
    {"SCR GET INK", EVERY_MODEL(SCR_GET_INK), BY_MODEL(0x0D14, 0x0D16, 0x0D1A), cpc_scr_get_ink, "A:number pen",
     "B:number first colour, C:number second colour", "AF DE HL", "Gives a pen's two colours."},
    {"SCR SET BORDER", EVERY_MODEL(SCR_SET_BORDER), BY_MODEL(0x0CF1, 0x0CF3, 0x0CF7), cpc_scr_set_border,
     "B:number first colour, C:number second colour", NULL, "AF BC DE HL",
     "Sets the two colours that the border flashes between, from the next frame flyback."},
    {"SCR GET BORDER", EVERY_MODEL(SCR_GET_BORDER), BY_MODEL(0x0D19, 0x0D1B, 0x0D1F), cpc_scr_get_border, NULL,
     "B:number first colour, C:number second colour", "AF DE HL", "Gives the border's two colours."},
    {"SCR SET FLASHING", EVERY_MODEL(SCR_SET_FLASHING), BY_MODEL(0x0CE4, 0x0CE6, 0x0CEA), cpc_scr_set_flashing,
     "H:number first period, L:number second period", NULL, "AF HL",
     "Sets for how many frames each colour of a flashing ink shows; 0 is 256."},
    {"SCR GET FLASHING", EVERY_MODEL(SCR_GET_FLASHING), BY_MODEL(0x0CE8, 0x0CEA, 0x0CEE), cpc_scr_get_flashing, NULL,
     "H:number first period, L:number second period", "AF", "Gives the flash periods, in frames."},
    {"SCR FILL BOX", EVERY_MODEL(SCR_FILL_BOX), BY_MODEL(0x0DB3, 0x0DB5, 0x0DB9), cpc_scr_fill_box,
     "A:byte ink, H:number left, D:number right, L:number top, E:number bottom", NULL, "AF BC DE HL",
     "Fills a box of physical character cells with an encoded ink."},
    {"SCR FLOOD BOX", EVERY_MODEL(SCR_FLOOD_BOX), BY_MODEL(0x0DB7, 0x0DB9, 0x0DBD), cpc_scr_flood_box,
     "C:byte ink, HL:address top left, D:number bytes, E:number lines", NULL, "AF BC DE HL",
     "Fills a box of screen bytes with an encoded ink."},
    {"SCR CHAR INVERT", EVERY_MODEL(SCR_CHAR_INVERT), BY_MODEL(0x0DDF, 0x0DE1, 0x0DE5), cpc_scr_char_invert,
     "B:byte ink, C:byte other ink, H:number column, L:number row", NULL, "AF BC DE HL",
     "Exchanges two encoded inks in a physical character cell, by exclusive or."},
    {"SCR HW ROLL", EVERY_MODEL(SCR_HW_ROLL), BY_MODEL(0x0DFA, 0x0DFC, 0x0E00), cpc_scr_hw_roll,
     "B:number up, A:byte ink", NULL, "AF BC DE HL",
     "Rolls the whole screen by a row at frame flyback, by changing its offset: down if B is 0, else up. The new row "
     "has the ink."},
    {"SCR SW ROLL", EVERY_MODEL(SCR_SW_ROLL), BY_MODEL(0x0E3E, 0x0E40, 0x0E44), cpc_scr_sw_roll,
     "B:number up, A:byte ink, H:number left, D:number right, L:number top, E:number bottom", NULL, "AF BC DE HL",
     "Rolls a box of physical cells by a row, by copying: down if B is 0, else up. The new row has the ink."},
    {"SCR UNPACK", EVERY_MODEL(SCR_UNPACK), BY_MODEL(0x0EF3, 0x0EF5, 0x0EF9), cpc_scr_unpack,
     "HL:address matrix, DE:address masks", NULL, "AF BC DE HL",
     "Spreads a character matrix into pixel masks: 32, 16 or 8 bytes in modes 0, 1 and 2."},
    {"SCR REPACK", EVERY_MODEL(SCR_REPACK), BY_MODEL(0x0F49, 0x0F26, 0x0F2A), cpc_scr_repack,
     "A:byte ink, H:number column, L:number row, DE:address matrix", NULL, "AF BC DE HL",
     "Makes a character matrix from the pixels of a physical cell that have an encoded ink."},
    {"SCR ACCESS", EVERY_MODEL(SCR_ACCESS), BY_MODEL(0x0C49, 0x0C51, 0x0C55), cpc_scr_access, "A:number write mode",
     NULL, "AF BC DE HL", "Sets how graphics mix with the screen: 0 force, 1 exclusive or, 2 and, 3 or."},
    {"SCR PIXELS", EVERY_MODEL(SCR_PIXELS), BY_MODEL(0x0C6B, 0x0C70, 0x0C74), cpc_scr_pixels,
     "B:byte ink, C:byte mask, HL:address byte", NULL, "AF",
     "Sets the masked pixels of a screen byte, whatever the write mode."},
    {"SCR HORIZONTAL", EVERY_MODEL(SCR_HORIZONTAL), BY_MODEL(0x0FC4, 0x0F8F, 0x0F93), cpc_scr_horizontal,
     "A:byte ink, DE:number left, BC:number right, HL:number y", NULL, "AF BC DE HL",
     "Draws a horizontal line in base coordinates, through SCR WRITE. It is not clipped."},
    {"SCR VERTICAL", EVERY_MODEL(SCR_VERTICAL), BY_MODEL(0x102F, 0x0F97, 0x0F9B), cpc_scr_vertical,
     "A:byte ink, DE:number x, HL:number bottom, BC:number top", NULL, "AF BC DE HL",
     "Draws a vertical line in base coordinates, through SCR WRITE. It is not clipped."},
    {"SCR SET POSITION", ONLY_FIRMWARE_11(SCR_SET_POSITION), BY_MODEL(NOWHERE, 0x0B41, 0x0B45), scr_set_position,
     "A:byte base, HL:address offset", "A:byte base, HL:address offset", "F",
     "Sets the base and offset for drawing and leaves the hardware alone, so that a hidden screen can be drawn on."},
    {"SCR READ", EVERY_MODEL(IND_SCR_READ), BY_MODEL(0x0C82, 0x0C86, 0x0C8A), cpc_scr_read,
     "HL:address byte, C:byte mask", "A:number pen", "F",
     "Indirection: gives the pen of the masked pixel of a screen byte."},
    {"SCR WRITE", EVERY_MODEL(IND_SCR_WRITE), BY_MODEL(0x0C68, 0x0C6D, 0x0C71), cpc_scr_write,
     "HL:address byte, C:byte mask, B:byte ink", NULL, "AF",
     "Indirection: writes the masked pixels of a screen byte in the write mode."},
    {"SCR MODE CLEAR", EVERY_MODEL(IND_SCR_MODE_CLEAR), BY_MODEL(0x0AF7, 0x0B13, 0x0B17), scr_clear, NULL, NULL,
     "AF BC DE HL", "Indirection: clears the screen for SCR SET MODE."},
};

/* The first four are where the original's are, since its workspace links to them. */
static const ResumePoint points[] = {
    {"SCR FLASH EVENT", BY_MODEL(0x0D5B, 0x0D5D, 0x0D61), cpc_scr_flash_event},
    {"SCR WRITE XOR", BY_MODEL(0x0C72, 0x0C76, 0x0C7A), cpc_scr_write_xor},
    {"SCR WRITE AND", BY_MODEL(0x0C77, 0x0C7B, 0x0C7F), cpc_scr_write_and},
    {"SCR WRITE OR", BY_MODEL(0x0C7D, 0x0C81, 0x0C85), cpc_scr_write_or},
    RESUME_POINT(SCR_SET_MODE_CLEARED, scr_set_mode_cleared),
    RESUME_POINT(SCR_MODE_CLEAR_DONE, scr_clear_done),
    RESUME_POINT(SCR_HW_ROLL_WAIT, cpc_scr_hw_roll_wait),
    RESUME_POINT(SCR_SW_ROLL_WAIT, cpc_scr_sw_roll),
    RESUME_POINT(SCR_SW_ROLL_NEXT, cpc_scr_sw_roll_next),
    RESUME_POINT(SCR_HORIZONTAL_NEXT, cpc_scr_horizontal_next),
    RESUME_POINT(SCR_VERTICAL_NEXT, cpc_scr_vertical_next),
};

const Manager cpc_screen_manager = {.name = "screen", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
