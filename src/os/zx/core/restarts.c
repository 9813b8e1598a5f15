/* The error restart, the interrupts, and the small routines at the bottom of the ROM. */
#include "os/zx/core/memory.h"
#include "os/zx/keys/keyboard.h"

/* The ULA's interrupt pulse must be over before interrupts come back on, even with turbo. */
enum { INTERRUPT_PULSE = 40 };

static Step unwind_to_handler(Guest *guest)
{
    guest->sp = peek_word(guest, ZX_ERR_SP);
    zx_empty_stack(guest);
    return finish(guest, COST_ERROR);
}

static Step raise_error_in_l(Guest *guest)
{
    poke(guest, ZX_ERR_NR, guest->l);
    return unwind_to_handler(guest);
}

static Step raise_error_at_stacked_address(Guest *guest)
{
    guest->l = peek(guest, pop(guest));
    return raise_error_in_l(guest);
}

static Step raise_error(Guest *guest)
{
    poke_word(guest, ZX_X_PTR, peek_word(guest, ZX_CH_ADD));
    return raise_error_at_stacked_address(guest);
}

/* Interface 1 looks at the fetch from 0008 and comes back here, with CH_ADD in HL. */
static Step raise_error_at_hl(Guest *guest)
{
    poke_word(guest, ZX_X_PTR, guest->hl);
    return raise_error_at_stacked_address(guest);
}

static Step interrupt(Guest *guest)
{
    const int frames = peek_word(guest, ZX_FRAMES) + 1;
    poke_word(guest, ZX_FRAMES, frames);
    if (frames == ZX_ADDRESSES)
        poke(guest, ZX_FRAMES + 2, peek(guest, ZX_FRAMES + 2) + 1);
    zx_poll_keyboard(guest);
    charge(guest, COST_INTERRUPT - INTERRUPT_PULSE);
    return sleep_at(guest, INTERRUPT_PULSE, ZX_ENABLE_AND_RETURN);
}

static Step interrupt_with_af_and_hl_pushed(Guest *guest)
{
    restore_registers(guest, SAVE_AF | SAVE_HL);
    return interrupt(guest);
}

/* The original has this test the wrong way round, so that NMIADD can never name a handler. */
static Step non_maskable_interrupt(Guest *guest)
{
    if (peek_word(guest, ZX_NMIADD) == 0)
        return jump(guest, 0);
    guest->iff1 = guest->iff2;
    return finish(guest, COST_SMALL);
}

/* Handlers that have pushed AF, HL, BC and DE end through these. */
static Step end_interrupt(Guest *guest)
{
    restore_registers(guest, SAVE_BC | SAVE_DE);
    restore_registers(guest, SAVE_AF | SAVE_HL);
    return sleep_at(guest, INTERRUPT_PULSE, ZX_ENABLE_AND_RETURN);
}

static Step keyboard_with_all_pushed(Guest *guest)
{
    zx_poll_keyboard(guest);
    charge(guest, COST_KEY_SCAN);
    return end_interrupt(guest);
}

static Step keyboard_with_af_and_hl_pushed(Guest *guest)
{
    save_registers(guest, SAVE_BC | SAVE_DE);
    return keyboard_with_all_pushed(guest);
}

/* Speedlock calls this only to leave an address below SP, and then decrypts itself with R. R follows the clock while a
 * routine runs, so the time is that of as many fetches as the call was seen to add. */
static Step count_in_other_de(Guest *guest)
{
    enum { FETCHES = 5, FETCH_TIME = 4 };
    const int low = low_byte(++guest->de_alt);
    guest->f = low_byte((guest->f & FLAG_C) | (low & FLAG_S) | (low == 0x80 ? FLAG_PV : 0) |
                        (low && low % 16 == 0 ? FLAG_H : 0));
    delay(guest, FETCH_TIME * (FETCHES + (low == 0)));
    return finish(guest, 0);
}

/* Relocatable programs call this to find where they are. */
static Step return_address_to_hl(Guest *guest)
{
    guest->hl = pop(guest);
    return flag(guest, FLAG_Z) ? finish(guest, COST_SMALL / 3) : jump(guest, guest->hl);
}

static const SystemCall calls[] = {
    ZX_CALL("ERROR", ZX_ERROR, raise_error, NULL, NULL, ZX_MAIN,
            "Raises the report whose code, less one, follows the RST: notes CH_ADD in X_PTR, empties the calculator "
            "stack, takes SP from ERR_SP and returns from there."),
    ZX_CALL("INTERRUPT", ZX_INTERRUPT, interrupt, NULL, NULL, NULL,
            "Counts a frame in FRAMES, reads the keyboard and enables interrupts."),
    ZX_CALL("RETURN", ZX_RETURN, NULL, NULL, NULL, NULL,
            "Returns at once, leaving the caller's address just below the stack pointer."),
    ZX_CALL("ERROR IN L", ZX_ERROR_IN_L, raise_error_in_l, "L:byte report code less one", NULL, ZX_MAIN,
            "Raises a report as RST 8 does, but leaves X_PTR alone and is not seen by Interface 1."),
    ZX_CALL("NMI", 0x0066, non_maskable_interrupt, NULL, NULL, NULL,
            "Resets the machine if NMIADD is zero, and otherwise returns."),
    ZX_CALL("JUMP HL", 0x006F, NULL, "HL:address target", NULL, NULL, "Jumps to HL."),
    ZX_CALL("RETURN 2", 0x007C, NULL, NULL, NULL, NULL, "Returns at once, like the routine at 0052."),
    ZX_CALL("JUMP HL 2", 0x162C, NULL, "HL:address target", NULL, NULL, "Jumps to HL, like the routine at 006F."),
    ZX_CALL("REPORT R", 0x0806, NULL, NULL, NULL, ZX_MAIN, "Raises R, Tape loading error."),
    ZX_CALL("REPORT J", ZX_NO_INPUT, NULL, NULL, NULL, ZX_MAIN,
            "Raises J, Invalid I/O device. It is the input routine of channels that cannot be read."),
    ZX_CALL("REPORT C", 0x1C8A, NULL, NULL, NULL, ZX_MAIN, "Raises C, Nonsense in BASIC."),
    ZX_CALL("REPORT B", 0x1E9F, NULL, NULL, NULL, ZX_MAIN, "Raises B, Integer out of range."),
    ZX_CALL("REPORT 4", 0x1F15, NULL, NULL, NULL, ZX_MAIN, "Raises 4, Out of memory."),
    ZX_CALL("REPORT K", 0x2244, NULL, NULL, NULL, ZX_MAIN, "Raises K, Invalid colour."),
    ZX_CALL("REPORT B 2", 0x24F9, NULL, NULL, NULL, ZX_MAIN, "Raises B, Integer out of range."),
    ZX_CALL("REPORT 6", 0x31AD, NULL, NULL, NULL, ZX_MAIN, "Raises 6, Number too big."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("RETURN ADDRESS TO HL", 0x1FC6, return_address_to_hl),
    ZX_ENTRY("KEYBOARD AFTER PUSHES", 0x0048, keyboard_with_af_and_hl_pushed),
    ZX_ENTRY("KEYBOARD AFTER ALL PUSHES", 0x004A, keyboard_with_all_pushed),
    ZX_ENTRY("COUNT IN OTHER DE", 0x3008, count_in_other_de),
    ZX_ENTRY("END INTERRUPT", 0x004D, end_interrupt),
    ZX_ENTRY("ERROR AT HL", 0x000B, raise_error_at_hl),
    ZX_ENTRY("INTERRUPT AFTER PUSHES", 0x003A, interrupt_with_af_and_hl_pushed),
    ZX_ENTRY("ERROR AT STACKED ADDRESS", 0x0053, raise_error_at_stacked_address),
    ZX_ENTRY("UNWIND", 0x0058, unwind_to_handler),
};

const Manager zx_restart_manager = {"restarts", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
