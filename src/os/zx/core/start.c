/* Power on, and NEW. */
#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"
#include "os/zx/screen/screen.h"

enum { SIGNED_ON = 0x3E90, UDG_BYTES = ZX_UDG_COUNT * ZX_CELL_LINES };
enum { FIRST_REPEAT_DELAY = 35, FIRST_REPEAT_PERIOD = 5, FIRST_RASP = 64, FIRST_I = 0x3F };

static void lay_out_memory(Guest *guest, int ramtop)
{
    const int program = zx_create_channels(guest, ZX_VARIABLES_END);
    poke_word(guest, ZX_RAMTOP, ramtop);
    poke(guest, ramtop, ZX_GO_SUB_END);
    guest->sp = to_word(ramtop - 1);
    poke_word(guest, ZX_ERR_SP, guest->sp - 2);
    poke_word(guest, ZX_DATADD, program - 1);
    poke_word(guest, ZX_PROG, program);
    poke_word(guest, ZX_VARS, program);
    poke(guest, program, ZX_END_MARKER);
    poke_word(guest, ZX_E_LINE, program + 1);
    zx_empty_edit_line(guest);
}

static void set_defaults(Guest *guest)
{
    poke_word(guest, ZX_CHARS, ZX_FONT - 8 * ' ');
    poke(guest, ZX_ATTR_P, ZX_BLACK_ON_WHITE);
    poke(guest, ZX_BORDCR, ZX_BLACK_ON_WHITE);
    poke(guest, ZX_REPDEL, FIRST_REPEAT_DELAY);
    poke(guest, ZX_REPPER, FIRST_REPEAT_PERIOD);
    poke(guest, ZX_KSTATE, UINT8_MAX);
    poke(guest, ZX_KSTATE + 4, UINT8_MAX);
    poke(guest, ZX_DF_SZ, ZX_LOWER_ROWS);
}

static Step start(Guest *guest, int ramtop)
{
    guest_report(guest, EVENT_PROMPT);
    port_out(guest, ZX_ULA_PORT, ZX_WHITE);
    guest->i = FIRST_I;
    guest->im = 1;
    guest->iy = ZX_ERR_NR;
    lay_out_memory(guest, ramtop);
    set_defaults(guest);
    zx_clear_printer_buffer(guest);
    zx_clear_screen(guest);
    set_interrupts(guest, true);
    push(guest, SIGNED_ON);
    return zx_print_words(guest, "Jumpblock 48K BASIC");
}

static Step signed_on(Guest *guest)
{
    zx_set(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER);
    return jump(guest, ZX_MAIN_NEW_LINE);
}

/* DE is the last address to use. */
static Step start_with_memory(Guest *guest)
{
    const int top = guest->de, graphics = top + 1 - UDG_BYTES;
    fill_memory(guest, ZX_DISPLAY, 0, top + 1 - ZX_DISPLAY);
    poke_word(guest, ZX_P_RAMT, top);
    poke_word(guest, ZX_UDG, graphics);
    poke_block(guest, graphics, (const uint8_t *)zx_font + 8 * ('A' - ' '), UDG_BYTES);
    poke(guest, ZX_RASP, FIRST_RASP);
    return start(guest, graphics - 1);
}

static Step reset(Guest *guest)
{
    guest->de = UINT16_MAX;
    return start_with_memory(guest);
}

static Step new_program(Guest *guest)
{
    static const uint16_t survivors[] = {ZX_P_RAMT, ZX_RASP, ZX_UDG};
    const int ramtop = peek_word(guest, ZX_RAMTOP);
    int values[COUNT_OF(survivors)];
    for (size_t i = 0; i < COUNT_OF(survivors); i++)
        values[i] = peek_word(guest, survivors[i]);
    fill_memory(guest, ZX_DISPLAY, 0, ramtop + 1 - ZX_DISPLAY);
    for (size_t i = 0; i < COUNT_OF(survivors); i++)
        poke_word(guest, survivors[i], values[i]);
    return start(guest, ramtop);
}

static Step reset_unless_a_is_set(Guest *guest)
{
    return guest->a == 0 ? start_with_memory(guest) : new_program(guest);
}

static Step start_below_hl(Guest *guest)
{
    return start(guest, guest->hl);
}

static Step start_without_clearing(Guest *guest)
{
    return start(guest, peek_word(guest, ZX_RAMTOP));
}

static const SystemCall calls[] = {
    ZX_CALL("RESET", ZX_RESET, reset, NULL, NULL, ZX_ALL, "Clears all memory and starts BASIC. Never returns."),
    ZX_CALL("NEW", ZX_NEW, new_program, NULL, NULL, ZX_ALL,
            "Clears memory up to RAMTOP and starts BASIC, keeping UDG, P_RAMT, RASP and PIP. Never returns."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("START WITHOUT CLEARING", 0x121C, start_without_clearing),
    ZX_ENTRY("START WITHOUT CLEARING 2", 0x122E, start_without_clearing),
    ZX_ENTRY("START WITHOUT CLEARING 3", 0x1230, start_without_clearing),
    ZX_ENTRY("START WITH RAMTOP", 0x1219, start_below_hl),
    ZX_ENTRY("RESET OR NEW", 0x11CB, reset_unless_a_is_set),
    RESUME_POINT(SIGNED_ON, signed_on),
};

const Manager zx_start_manager = {"start", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
