/* Permanent and temporary colours, and the border. */
#include "os/zx/calculator/stack.h"
#include "os/zx/screen/screen.h"

enum { INK_BITS = 0x07, PAPER_BITS = 0x38, BRIGHT_BIT = 0x40, FLASH_BIT = 0x80, PAPER_SHIFT = 3 };
enum { LIGHT_INK = 0x04, LIGHT_PAPER = 0x20, TRANSPARENT = 8, CONTRAST = 9, PERMANENT_BITS = 0xAA };

void zx_use_permanent_colours(Guest *guest)
{
    const int permanent = peek(guest, ZX_P_FLAG) & PERMANENT_BITS;
    const bool lower = zx_on_lower_screen(guest);
    poke_word(guest, ZX_ATTR_T, lower ? peek(guest, ZX_BORDCR) : peek_word(guest, ZX_ATTR_P));
    poke(guest, ZX_P_FLAG, permanent | (lower ? 0 : permanent >> 1));
}

void zx_make_colours_permanent(Guest *guest)
{
    const int temporary = peek(guest, ZX_P_FLAG) & ~PERMANENT_BITS;
    poke_word(guest, ZX_ATTR_P, peek_word(guest, ZX_ATTR_T));
    poke(guest, ZX_P_FLAG, temporary | temporary << 1);
}

static int with_bits(int attribute, int field, int bits)
{
    return (attribute & ~field) | (bits & field);
}

/* Makes the ink or the paper black or white, whichever stands out from the other. */
static int with_contrast(int attribute, int field)
{
    return with_bits(attribute, field, attribute & (field == INK_BITS ? LIGHT_PAPER : LIGHT_INK) ? 0 : field);
}

static void set_ink_or_paper(Guest *guest, bool ink, int value)
{
    const int field = ink ? INK_BITS : PAPER_BITS, attribute = peek(guest, ZX_ATTR_T);
    if (value == CONTRAST)
        poke(guest, ZX_ATTR_T, with_contrast(attribute, field));
    else if (value != TRANSPARENT)
        poke(guest, ZX_ATTR_T, with_bits(attribute, field, ink ? value : value << PAPER_SHIFT));
    poke_bits(guest, ZX_MASK_T, field, value >= TRANSPARENT);
    poke_bits(guest, ZX_P_FLAG, ink ? PRINT_CONTRASTING_INK : PRINT_CONTRASTING_PAPER, value == CONTRAST);
}

void zx_set_colour(Guest *guest, int control, int value)
{
    if (control <= CODE_PAPER && value <= CONTRAST) {
        set_ink_or_paper(guest, control == CODE_INK, value);
    } else if (control > CODE_PAPER && control <= CODE_BRIGHT && (value <= 1 || value == TRANSPARENT)) {
        const int bit = control == CODE_FLASH ? FLASH_BIT : BRIGHT_BIT;
        poke_bits(guest, ZX_ATTR_T, bit, value == 1);
        poke_bits(guest, ZX_MASK_T, bit, value == TRANSPARENT);
    } else if (zx_require(guest, value <= 1, REPORT_COLOUR)) {
        poke_bits(guest, ZX_P_FLAG, control == CODE_OVER ? PRINT_OVER : PRINT_INVERSE, value == 1);
    }
}

static void colour_attribute(Guest *guest, int address)
{
    int attribute = with_bits(peek(guest, ZX_ATTR_T), peek(guest, ZX_MASK_T), peek(guest, address));
    if (zx_test(guest, ZX_P_FLAG, PRINT_CONTRASTING_PAPER))
        attribute = with_contrast(attribute, PAPER_BITS);
    if (zx_test(guest, ZX_P_FLAG, PRINT_CONTRASTING_INK))
        attribute = with_contrast(attribute, INK_BITS);
    poke(guest, address, attribute);
}

void zx_colour_cell(Guest *guest, int display_address)
{
    colour_attribute(guest, zx_attribute_address(display_address));
}

void zx_push_colours(Guest *guest)
{
    push(guest, peek_word(guest, ZX_ATTR_T));
    push(guest, peek(guest, ZX_P_FLAG));
}

void zx_pop_colours(Guest *guest)
{
    poke(guest, ZX_P_FLAG, pop(guest));
    poke_word(guest, ZX_ATTR_T, pop(guest));
}

static Step use_permanent_colours(Guest *guest)
{
    zx_use_permanent_colours(guest);
    return finish(guest, 3 * COST_SMALL);
}

static Step make_colours_permanent(Guest *guest)
{
    zx_make_colours_permanent(guest);
    return finish(guest, COST_SMALL);
}

static Step colour_attribute_at_hl(Guest *guest)
{
    colour_attribute(guest, guest->hl);
    return finish(guest, 3 * COST_SMALL);
}

static Step colour_cell(Guest *guest)
{
    guest->hl = to_word(zx_attribute_address(guest->hl));
    return colour_attribute_at_hl(guest);
}

static Step set_border(Guest *guest)
{
    port_out(guest, make_word(guest->a, ZX_ULA_PORT), guest->a);
    guest->a = low_byte(with_contrast(guest->a << PAPER_SHIFT, INK_BITS));
    poke(guest, ZX_BORDCR, guest->a);
    return finish(guest, COST_SMALL);
}

static Step check_and_set_border(Guest *guest)
{
    return zx_require(guest, guest->a <= INK_BITS, REPORT_COLOUR) ? set_border(guest) : zx_settled(guest);
}

Step zx_border_statement(Guest *guest)
{
    guest->a = low_byte(zx_pop_byte(guest));
    return check_and_set_border(guest);
}

static Step set_colour(Guest *guest)
{
    zx_set_colour(guest, guest->a, guest->d);
    return zx_finish(guest, COST_CONTROL_CODE);
}

static const SystemCall calls[] = {
    ZX_CALL("USE PERMANENT COLOURS", 0x0D4D, use_permanent_colours, NULL, NULL, "AF HL",
            "Copies the permanent colours to the temporary ones; for the lower screen, those of BORDCR."),
    ZX_CALL("MAKE COLOURS PERMANENT", 0x1CAD, make_colours_permanent, NULL, NULL, "AF HL",
            "Copies the temporary colours to the permanent ones."),
    ZX_CALL("BORDER", 0x229B, set_border, "A:number colour", NULL, "AF",
            "Sets the border, and BORDCR to that paper with a contrasting ink."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("SET COLOUR A TO D", 0x2211, set_colour),
    ZX_ENTRY("COLOUR CELL", 0x0BDB, colour_cell),
    ZX_ENTRY("COLOUR ATTRIBUTE", 0x0BE4, colour_attribute_at_hl),
    ZX_ENTRY("BORDER FROM STACK", 0x2294, zx_border_statement),
    ZX_ENTRY("CHECKED BORDER", 0x2297, check_and_set_border),
};

const Manager zx_colour_manager = {"screen", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
