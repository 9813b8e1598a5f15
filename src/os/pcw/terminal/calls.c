/* The terminal's entries in the extended BIOS. */
#include "os/pcw/bios/xbios.h"
#include "os/pcw/terminal/terminal.h"

static Step te_ask(Guest *guest)
{
    const Terminal *terminal = pcw_terminal(guest);
    guest->bc = make_word(terminal->top, terminal->left);
    guest->de = make_word(terminal->last_row, terminal->last_column);
    guest->hl = make_word(terminal->row, terminal->column);
    return finish(guest, COST_XBIOS);
}

static Step te_reset(Guest *guest)
{
    pcw_terminal_reset(guest);
    pcw_terminal_set_written_at_will(guest, true);
    return finish(guest, COST_XBIOS);
}

static Step te_stl_ask(Guest *guest)
{
    guest->a = pcw_terminal(guest)->has_status_line ? 0xFF : 0;
    set_carry_zero(guest, false, guest->a == 0);
    return finish(guest, COST_XBIOS);
}

static Step te_stl_on_off(Guest *guest)
{
    pcw_terminal_set_status_line(guest, guest->a != 0);
    return finish(guest, COST_XBIOS);
}

static Step te_set_ink(Guest *guest)
{
    Terminal *terminal = pcw_terminal(guest);
    *(guest->a & 1 ? &terminal->ink : &terminal->paper) = guest->b;
    pcw_terminal_update_colours(guest);
    return finish(guest, COST_XBIOS);
}

static Step only_on_the_cpc(Guest *guest)
{
    return finish(guest, COST_XBIOS);
}

static Step scr_run_routine(Guest *guest)
{
    port_out(guest, PCW_PORT_PAGE_0 + 2, PCW_WHOLE_BLOCK | BLOCK_SCREEN_END);
    return call(guest, guest->bc, XBIOS_SCREEN_ROUTINE_DONE);
}

static Step screen_routine_done(Guest *guest)
{
    port_out(guest, PCW_PORT_PAGE_0 + 2, PCW_WHOLE_BLOCK | BLOCK_BDOS);
    return finish(guest, COST_XBIOS);
}

static const SystemCall calls[] = {
    {"TE ASK", XBIOS_ENTRY(0x00BF), te_ask, NULL,
     "B:number top, C:number left, D:number height less one, E:number width less one, H:number row, L:number column",
     "AF", "Tells where the viewport is, and where the cursor is within it."},
    {"TE RESET", XBIOS_ENTRY(0x00C2), te_reset, NULL, NULL, "AF BC DE HL",
     "Restores the full viewport, plain text, wrapping and the cursor, which goes home. The status line stays as it "
     "is."},
    {"TE STL ASK", XBIOS_ENTRY(0x00C5), te_stl_ask, NULL, "zero:flag off", "AF",
     "Tells whether the bottom row is kept for the status line."},
    {"TE STL ON OFF", XBIOS_ENTRY(0x00C8), te_stl_on_off, "A:byte on", NULL, "AF BC DE HL",
     "Keeps the bottom row for the status line, or gives it to the viewport if A is 0."},
    {"TE SET INK", XBIOS_ENTRY(0x00CB), te_set_ink, "A:number ink, B:byte colour, C:byte second colour", NULL,
     "AF BC DE HL", "Sets the paper (0) or the ink (1). The display is reversed while the paper is the brighter."},
    {"TE SET BORDER", XBIOS_ENTRY(0x00CE), only_on_the_cpc, "B:byte colour, C:byte second colour", NULL, "AF BC DE HL",
     "Has no effect: the PCW's border follows the paper."},
    {"TE SET SPEED", XBIOS_ENTRY(0x00D1), only_on_the_cpc, "H:number first period, L:number second period", NULL,
     "AF BC DE HL", "Has no effect: the PCW's colours do not flash."},
    {"SCR RUN ROUTINE", XBIOS_ENTRY(0x00E9), scr_run_routine, "BC:address routine", NULL, "AF BC DE HL IX IY",
     "Calls a routine in common memory with the screen, the roller RAM and the character matrices paged in. Registers "
     "go in, and come back as it leaves them."},
};

static const ResumePoint points[] = {RESUME_POINT(XBIOS_SCREEN_ROUTINE_DONE, screen_routine_done)};

const Manager pcw_terminal_manager = {XBIOS_MANAGER("terminal"), MANAGER_CALLS(calls), MANAGER_POINTS(points)};
