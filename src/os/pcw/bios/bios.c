/* Boots, banks, the way into the extended BIOS, and the timer interrupt with its clock. */
#include "os/pcw/bios/disc_driver.h"
#include "os/pcw/bios/xbios.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/system.h"
#include "os/pcw/terminal/terminal.h"

enum {
    COST_INTERRUPT = MICROSECONDS(480),
    COST_USERF = MICROSECONDS(50),
    COST_MOVED_BYTE = 24,
    TICK_COUNT_MASK = 0x0F
};

static Step boot(Guest *guest)
{
    pcw_cold_start(guest);
    return jump(guest, guest->pc);
}

static Step wboot(Guest *guest)
{
    guest->sp = CCP_STACK;
    pcw_select_bank(guest, BANK_TPA);
    pcw_restore_page_zero(guest);
    guest->im = 1;
    set_interrupts(guest, true);
    return jump(guest, CCP_WARM_START);
}

static Step leave_system_stack(Guest *guest)
{
    guest->sp = pop(guest);
    return finish(guest, 0);
}

/* ---- Memory ---- */

/* There is no charge, since the caller's stack may be all that is left of its memory. */
static Step selmem(Guest *guest)
{
    pcw_select_bank(guest, guest->a);
    return finish(guest, 0);
}

static Step xmove(Guest *guest)
{
    BiosState *bios = pcw_bios(guest);
    bios->moves_between_banks = true;
    bios->source_bank = guest->c;
    bios->destination_bank = guest->b;
    return pcw_finish(guest, COST_BIOS);
}

static Step move(Guest *guest)
{
    const BiosState bios = *pcw_bios(guest);
    const int cost = COST_BIOS + COST_MOVED_BYTE * guest->bc;
    pcw_bios(guest)->moves_between_banks = false;
    for (; guest->bc; guest->bc--, guest->de++, guest->hl++) {
        if (bios.moves_between_banks)
            *pcw_banked(guest, bios.destination_bank, guest->hl) = *pcw_banked(guest, bios.source_bank, guest->de);
        else
            poke(guest, guest->hl, peek(guest, guest->de));
    }
    return pcw_finish(guest, cost);
}

static Step userf(Guest *guest)
{
    const int entry = peek_word(guest, stacked(guest, 0));
    set_stacked(guest, 0, stacked(guest, 0) + 2);
    pcw_enter_system_stack(guest);
    push(guest, *pcw_common(guest, CURRENT_BANK));
    pcw_select_bank(guest, BANK_SYSTEM);
    charge(guest, COST_USERF);
    return call(guest, entry, BIOS_USERF_DONE);
}

static Step userf_done(Guest *guest)
{
    pcw_select_bank(guest, low_byte(pop(guest)));
    return leave_system_stack(guest);
}

/* ---- The clock ---- */

/* Counts a BCD number up, and returns whether it went round. */
static bool count_up(uint8_t *number, int limit)
{
    *number = low_byte((*number & 0x0F) >= 9 ? (*number & 0xF0) + 0x10 : *number + 1);
    if (*number < limit)
        return false;
    *number = 0;
    return true;
}

static void advance_clock(Guest *guest, int ticks)
{
    uint8_t *scb = pcw_scb(guest);
    ticks += load_le16(pcw_bios(guest)->ticks);
    store_le16(pcw_bios(guest)->ticks, ticks % PCW_TICKS_PER_SECOND);
    if (ticks >= PCW_TICKS_PER_SECOND && count_up(scb + SCB_SECOND, 0x60) && count_up(scb + SCB_MINUTE, 0x60) &&
        count_up(scb + SCB_HOUR, 0x24))
        store_le16(scb + SCB_DATE, load_le16(scb + SCB_DATE) + 1);
}

/* It uses no stack and no register, and leaves the paging alone. */
static Step interrupt(Guest *guest)
{
    const int ticks = port_in(guest, PCW_PORT_TIMER) & TICK_COUNT_MASK;
    if (ticks) {
        advance_clock(guest, ticks);
        pcw_keyboard_scan(guest);
        pcw_terminal_tick(guest);
        pcw_motor_tick(guest);
    }
    charge(guest, COST_INTERRUPT);
    return jump(guest, BIOS_ENABLE_AND_RETURN);
}

/* The interrupt keeps the time in the SCB itself. */
static Step nothing_to_do(Guest *guest)
{
    return pcw_finish(guest, COST_BIOS);
}

static const SystemCall calls[] = {
    {"BOOT", BIOS_ENTRY(BIOS_BOOT), boot, NULL, NULL, "AF BC DE HL IX IY",
     "Starts CP/M afresh, keeping drive M:. It does not return."},
    {"WBOOT", EVERY_MODEL(BIOS_VECTOR(BIOS_WBOOT)), EVERY_MODEL(BIOS_WARM_BOOT), wboot, NULL, NULL, "AF BC DE HL IX IY",
     "Ends the program: restores page zero and goes to the command processor. It does not return."},
    {"MOVE", BIOS_ENTRY(BIOS_MOVE), move, "DE:address source, HL:address destination, BC:number length",
     "DE:address after source, HL:address after destination", "AF BC",
     "Copies memory upwards, between the banks of an XMOVE just before it or else within the present one."},
    {"TIME", BIOS_ENTRY(BIOS_TIME), nothing_to_do, "C:byte setting", NULL, "AF BC",
     "Brings the time in the SCB up to date (C = 0), or takes the time from there (FF)."},
    {"SELMEM", EVERY_MODEL(BIOS_VECTOR(BIOS_SELMEM)), EVERY_MODEL(BIOS_MEMORY_MANAGER), selmem, "A:number bank", NULL,
     "AF",
     "Pages a bank in below C000: 0 is the system, 1 the TPA, and any other has block A + 6 at 4000. Its target, FD21, "
     "is called directly too."},
    {"XMOVE", BIOS_ENTRY(BIOS_XMOVE), xmove, "C:number source bank, B:number destination bank", NULL, "AF BC",
     "Chooses the banks for the next MOVE."},
    {"USERF", BIOS_ENTRY(BIOS_USERF), userf, NULL, NULL, "AF BC DE HL IX IY",
     "Calls the entry of the extended BIOS whose address follows the call, and returns after that word. Registers pass "
     "both ways."},
    {"RESERV1", BIOS_ENTRY(BIOS_RESERVED_1), wboot, NULL, NULL, "AF BC DE HL IX IY", "Unassigned: ends the program."},
    {"RESERV2", BIOS_ENTRY(BIOS_RESERVED_2), wboot, NULL, NULL, "AF BC DE HL IX IY", "Unassigned: ends the program."},
};

static const ResumePoint points[] = {
    RESUME_POINT(BIOS_LEAVE, leave_system_stack),
    RESUME_POINT(BIOS_USERF_DONE, userf_done),
    RESUME_POINT(BIOS_INTERRUPT, interrupt),
};

const Manager pcw_bios_manager = {"bios", ACCESS_VECTOR, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
