/* The shadow ROM's front door. Every error, hook code, use of an interface channel and return from the main ROM comes
 * through the one fetch at 0008, and is told apart by the return address. */
#include "os/zx/if1/channels.h"
#include "os/zx/keys/keyboard.h"

#include <string.h>

enum { REPORT_LINE_EMPTIED = 0x2000, REPORT_NEXT_CHARACTER };
enum { FIRST_HOOK = 0x1B, COST_PAGING = 120, COST_CALL_MAIN = 250 };

static const char *const report_texts[IF1_REPORT_COUNT] = {"Program finished",
                                                           "Nonsense in BASIC",
                                                           "Invalid stream number",
                                                           "Invalid device expression",
                                                           "Invalid name",
                                                           "Invalid drive number",
                                                           "Invalid station number",
                                                           "Missing name",
                                                           "Missing station number",
                                                           "Missing drive number",
                                                           "Missing baud rate",
                                                           "Header mismatch error",
                                                           "Stream already open",
                                                           "Writing to a 'read' file",
                                                           "Reading a 'write' file",
                                                           "Drive 'write' protected",
                                                           "Microdrive full",
                                                           "Microdrive not present",
                                                           "File not found",
                                                           "Hook code error",
                                                           "CODE error",
                                                           "MERGE error",
                                                           "Verification has failed",
                                                           "Wrong file type"};

/* ---- Variables ---- */

static bool has_variables(const Guest *guest)
{
    return peek_word(guest, ZX_CHANS) != IF1_FLAGS3;
}

/* SBRT holds LD HL,nn; CALL nn; LD (SBRT+1),HL; RET, for programs that call the main ROM through it themselves. */
static bool make_variables(Guest *guest)
{
    enum { SIZE = IF1_VARIABLES_END - IF1_FLAGS3, BAUD_9600 = 12 };
    static const uint8_t subroutine[] = {0x21, 0, 0, 0xCD, 0, 0, 0x22, (IF1_SBRT + 1) & 0xFF, IF1_SBRT >> 8, 0xC9};
    if (has_variables(guest))
        return true;
    if (!if1_need_room(guest, SIZE))
        return false;
    zx_make_room(guest, IF1_FLAGS3 - 1, SIZE);
    fill_memory(guest, IF1_FLAGS3, 0, SIZE);
    poke_word(guest, IF1_VECTOR, IF1_RAISE_ORIGINAL_ERROR);
    poke_block(guest, IF1_SBRT, subroutine, sizeof subroutine);
    poke_word(guest, IF1_BAUD, BAUD_9600);
    poke(guest, IF1_NTSTAT, 1);
    poke(guest, IF1_COPIES, 1);
    return true;
}

static Step make_variables_and_return(Guest *guest)
{
    return make_variables(guest) ? finish(guest, COST_PAGING) : zx_settled(guest);
}

/* ---- Errors ---- */

static void abandon_command(Guest *guest)
{
    if (!has_variables(guest))
        return;
    poke(guest, IF1_FLAGS3, 0);
    if (zx_running(guest)) {
        if1_run_motor(guest, 0);
        if1_remove_channels(guest, CHANNEL_TEMPORARY);
    }
}

static Step raise_stored_error(Guest *guest)
{
    abandon_command(guest);
    poke_word(guest, ZX_X_PTR, peek_word(guest, ZX_CH_ADD));
    guest->l = peek(guest, ZX_ERR_NR);
    return if1_leave(guest, ZX_ERROR_IN_L);
}

Step if1_raise_main(Guest *guest, ZxReport report)
{
    poke(guest, ZX_ERR_NR, (int)report - 1);
    return raise_stored_error(guest);
}

static Step raise_original_error(Guest *guest)
{
    poke_word(guest, ZX_CH_ADD, peek_word(guest, IF1_CHADD));
    return raise_stored_error(guest);
}

/* The interface prints its own reports, so no handler at ERR_SP sees them. */
Step if1_raise(Guest *guest, If1Report report)
{
    poke(guest, ZX_ERR_NR, (int)report - 1);
    if (!zx_running(guest))
        return raise_stored_error(guest);
    abandon_command(guest);
    if (report != IF1_FINISHED)
        guest_report(guest, EVENT_FAILURE);
    guest_report(guest, EVENT_PROMPT);
    guest->sp = to_word(peek_word(guest, ZX_ERR_SP) + 2);
    guest->iy = ZX_ERR_NR;
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    poke(guest, ZX_FLAGX, 0);
    poke_word(guest, ZX_X_PTR, 0);
    poke_word(guest, ZX_DEFADD, 0);
    zx_reset_stream(guest, 0);
    set_interrupts(guest, true);
    return if1_call_main(guest, ZX_EMPTY_EDIT_LINE, REPORT_LINE_EMPTIED);
}

static Step report_line_emptied(Guest *guest)
{
    push(guest, 0);
    return if1_call_main(guest, ZX_CLEAR_LOWER_SCREEN, REPORT_NEXT_CHARACTER);
}

static Step report_next_character(Guest *guest)
{
    const int report = low_byte(peek(guest, ZX_ERR_NR) + 1), printed = pop(guest);
    const char *text = report < IF1_REPORT_COUNT ? report_texts[report] : "";
    zx_set(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER);
    if ((size_t)printed >= strlen(text))
        return if1_leave(guest, ZX_END_OF_REPORT);
    push(guest, printed + 1);
    guest->a = (uint8_t)text[printed];
    return if1_call_main(guest, ZX_PRINT_A, REPORT_NEXT_CHARACTER);
}

static Step raise_inline_report(Guest *guest)
{
    return if1_raise(guest, (If1Report)low_byte(peek(guest, pop(guest)) + 1));
}

Step if1_wait(Guest *guest, int resume)
{
    return zx_break_is_down(guest) ? if1_raise_main(guest, REPORT_BREAK) : wait_at(guest, resume);
}

/* ---- Statements ---- */

static Step end_command(Guest *guest)
{
    guest->sp = peek_word(guest, ZX_ERR_SP);
    poke(guest, ZX_ERR_NR, ZX_NO_ERROR);
    poke(guest, IF1_FLAGS3, 0);
    if (!zx_running(guest))
        return if1_leave(guest, ZX_NEXT_STATEMENT);
    return zx_break_is_down(guest) ? if1_raise_main(guest, REPORT_BREAK) : if1_leave(guest, ZX_JUMP_OR_GO_ON);
}

Step if1_check_end(Guest *guest)
{
    if (guest->a != CODE_ENTER && guest->a != ':')
        return if1_raise(guest, IF1_NONSENSE);
    return zx_running(guest) ? finish(guest, 0) : end_command(guest);
}

/* ---- Coming in ---- */

/* Only these can mean that the statement is one of the interface's, or of a program that extends BASIC. */
static bool deserves_retry(const Guest *guest, int report)
{
    return (report == REPORT_NONSENSE || report == REPORT_FILE_NAME || report == REPORT_STREAM) &&
           !zx_test(guest, IF1_FLAGS3, FLAGS3_IN_COMMAND) && !zx_test(guest, ZX_FLAGX, ZX_FLAGX_INPUT);
}

static Step take_error(Guest *guest, int code, bool first_use)
{
    poke(guest, ZX_ERR_NR, code);
    if (code != ZX_NO_ERROR)
        return deserves_retry(guest, code + 1) ? if1_retry_statement(guest) : raise_stored_error(guest);
    if (first_use && peek(guest, peek_word(guest, ZX_E_LINE)) == TOKEN_RUN)
        return jump(guest, IF1_LOAD_RUN);
    return if1_raise(guest, IF1_FINISHED);
}

static Step enter(Guest *guest)
{
    const int from = stacked(guest, 0);
    if (from == 0) {
        drop(guest, 1);
        return finish(guest, zx_running(guest) ? COST_CALL_MAIN : 0);
    }
    const bool first_use = !has_variables(guest);
    if (!make_variables(guest))
        return zx_settled(guest);
    zx_charge(guest, COST_PAGING);
    /* The main ROM leaves DE at the high byte of the channel's word that led here. */
    if (from == ZX_CHANNEL_RETURN)
        return call(guest, peek_word(guest, guest->de + CHANNEL_OWN_OUTPUT - 1), IF1_PAGE_OUT);
    const int code = if1_peek_main(guest, from);
    if (code < FIRST_HOOK || code == ZX_NO_ERROR)
        return take_error(guest, code, first_use);
    const SystemCall *hook = manager_find_call(&if1_hook_manager, guest->model, code);
    set_stacked(guest, 0, from + 1);
    return hook ? call(guest, hook->address[guest->model], IF1_PAGE_OUT) : if1_raise(guest, IF1_BAD_HOOK);
}

static Step leave(Guest *guest)
{
    drop(guest, 1);
    poke(guest, IF1_FLAGS3, 0);
    return jump(guest, IF1_PAGE_OUT);
}

static Step call_main(Guest *guest)
{
    const int word = pop(guest);
    return if1_call_main(guest, peek_word(guest, word), word + 2);
}

static Step test_syntax(Guest *guest)
{
    set_flag(guest, FLAG_Z, !zx_running(guest));
    return finish(guest, 0);
}

static Step return_from_nmi(Guest *guest)
{
    guest->iff1 = guest->iff2;
    return finish(guest, 0);
}

static const SystemCall calls[] = {
    ZX_CALL("SHADOW LEAVE", 0x0000, leave, NULL, NULL, "HL",
            "Drops its own return address, clears FLAGS3, pages the shadow ROM out and returns."),
    ZX_CALL("SHADOW CALL MAIN", 0x0010, call_main, NULL, NULL, ZX_ALL " IX IY",
            "Calls the address in the next word with the main ROM paged in. All registers pass both ways."),
    ZX_CALL("SHADOW TEST SYNTAX", 0x0018, test_syntax, NULL, "zero:flag checking syntax", "F",
            "Tells a syntax check from a run."),
    ZX_CALL("SHADOW REPORT", 0x0020, raise_inline_report, NULL, NULL, ZX_MAIN,
            "Raises the interface's report whose number, less one, follows the RST. It goes straight to BASIC."),
    ZX_CALL("SHADOW MAIN REPORT", 0x0028, raise_stored_error, NULL, NULL, ZX_MAIN,
            "Raises the main ROM's report in ERR_NR, after stopping the drives and reclaiming temporary channels."),
    ZX_CALL("SHADOW MAKE VARIABLES", 0x0030, make_variables_and_return, NULL, NULL, ZX_MAIN,
            "Makes the interface's 58 bytes of variables, unless they exist."),
    ZX_CALL("SHADOW INTERRUPT", 0x0038, NULL, NULL, NULL, NULL,
            "Enables interrupts. Neither the keyboard nor FRAMES is seen to."),
    ZX_CALL("SHADOW NMI", 0x0066, return_from_nmi, NULL, NULL, NULL, "Returns from a non-maskable interrupt."),
    ZX_CALL("SHADOW ORIGINAL ERROR", IF1_RAISE_ORIGINAL_ERROR, raise_original_error, NULL, NULL, ZX_MAIN,
            "Gives a statement up, and raises the error that the main ROM found in it. VECTOR points here at first."),
    ZX_CALL("SHADOW CHECK END", 0x05B7, if1_check_end, "A:char present character", NULL, "F",
            "Raises Nonsense in BASIC unless the statement ends here. Returns only when it is being run."),
    ZX_CALL("SHADOW END COMMAND", IF1_END_COMMAND, end_command, NULL, NULL, ZX_MAIN,
            "Ends a command: takes SP from ERR_SP, tests BREAK and goes on with the next statement."),
    ZX_CALL("SHADOW PAGE OUT", IF1_PAGE_OUT, NULL, NULL, NULL, NULL, "Pages the shadow ROM out and returns."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("SHADOW ENTRY", IF1_PAGE_IN_ERROR, enter),
    ZX_ENTRY("SHADOW MAIN REPORT 2", 0x0040, raise_stored_error),
    ZX_ENTRY("SHADOW SYNTAX ERROR", 0x0068, raise_stored_error),
    ZX_ENTRY("SHADOW REPORT 2", 0x003A, raise_inline_report),
    ZX_ENTRY("SHADOW MAKE VARIABLES 2", 0x01F7, make_variables_and_return),
    RESUME_POINT(REPORT_LINE_EMPTIED, report_line_emptied),
    RESUME_POINT(REPORT_NEXT_CHARACTER, report_next_character),
};

const Manager if1_restart_manager = {"shadow", ACCESS_ROM, MANAGER_CALLS(calls), MANAGER_POINTS(points)};

static void build(Rom *rom)
{
    enum { OPCODE_EI = 0xFB, OPCODE_RET = 0xC9, OPCODE_HALT = 0x76, WHICH_ROM = 0x0014, THIS_ROM = 0xD5 };
    rom_put_code(rom, 0x0038, (const uint8_t[]){OPCODE_EI, OPCODE_RET}, 2);
    rom_put_code(rom, IF1_PAGE_OUT, (const uint8_t[]){OPCODE_RET}, 1);
    rom_put_code(rom, IF1_AWAIT_INTERRUPT, (const uint8_t[]){OPCODE_EI, OPCODE_HALT, OPCODE_RET}, 3);
    /* Interrupt routines tell the two ROMs apart by this byte. */
    rom_put_data(rom, WHICH_ROM, (const uint8_t[]){THIS_ROM}, 1);
}

static const Manager *const managers[] = {&if1_hook_manager,
                                          &if1_restart_manager,
                                          &if1_channel_manager,
                                          &if1_syntax_manager,
                                          &if1_command_manager,
                                          &if1_transfer_manager,
                                          NULL};

const RomSpec if1_shadow_rom = {"the Interface 1's ROM", "if1", managers, IF1_PAYMENT_POINT, false, build};
