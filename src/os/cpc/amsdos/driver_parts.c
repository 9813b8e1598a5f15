/* The pieces of the original's disc driver that copy protection calls by address, to give the controller commands of
 * its own. AMSDOS itself does not use them. A loader goes like this:
 *
 *     CALL C976             the motor runs until this loader returns, with carry for success
 *     CALL C95C ...         the command's bytes
 *     CALL C6E5             its data
 *     JP   C91C             its results */
#include "os/cpc/amsdos/controller.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"
#include "os/cpc/kernel/kernel.h"

enum { KEPT = SAVE_BC | SAVE_DE | SAVE_HL, COST_BYTE = MICROSECONDS(45), COST_RESULTS = MICROSECONDS(300) };

/* ---- The motor and the head ---- */

/* Does an operation, but keeps the motor on, and the variables that the loader may be using. Keeps all registers, and
 * leaves interrupts off if they were. */
static Step prepare(Guest *guest, Operation operation)
{
    save_registers(guest, SAVE_MAIN);
    push(guest, guest->iff1);
    push(guest, peek_word(guest, BIOS_SECTOR));
    push(guest, PREPARED);
    return amsdos_operate(guest, operation);
}

static Step prepared(Guest *guest)
{
    poke_word(guest, BIOS_SECTOR, pop(guest));
    guest->hl = BIOS_TICKER;
    return cpc_call_firmware(guest, KL_DEL_TICKER, PREPARED_HOLDING);
}

static Step prepared_holding(Guest *guest)
{
    set_interrupts(guest, pop(guest));
    restore_registers(guest, SAVE_MAIN);
    return finish(guest, 0);
}

static Step begin_session(Guest *guest)
{
    const int loader = pop(guest);
    save_registers(guest, KEPT);
    push(guest, AT_END_SESSION);
    poke_word(guest, BIOS_SAVED_SP, guest->sp);
    push(guest, loader);
    return prepare(guest, OPERATION_SPIN);
}

static Step end_session(Guest *guest)
{
    push(guest, guest->af);
    push(guest, SESSION_RELEASED);
    guest->hl = BIOS_TICKER;
    guest->de = peek_word(guest, BIOS_MOTOR_OFF_TIME);
    guest->bc = 0;
    return jump(guest, KL_ADD_TICKER);
}

static Step session_released(Guest *guest)
{
    guest->af = pop(guest);
    restore_registers(guest, KEPT);
    guest->a = flag(guest, FLAG_C) ? 0 : low_byte(ERROR_HARDWARE | amsdos_faults(guest));
    guest->hl = flag(guest, FLAG_C) ? guest->hl : BIOS_RESULT_COUNT;
    return finish(guest, 0);
}

static Step seek(Guest *guest)
{
    set_flag(guest, FLAG_C, true);
    return prepare(guest, OPERATION_SEEK);
}

/* Goes to track D and calls HL, until that gives carry. If it gives zero instead, the attempt counts. */
static Step seek_and_try(Guest *guest)
{
    guest->b = peek(guest, BIOS_ATTEMPTS);
    return jump(guest, TRY);
}

static Step try_again(Guest *guest)
{
    push(guest, TRY_ARRIVED);
    return prepare(guest, OPERATION_SEEK);
}

static Step try_arrived(Guest *guest)
{
    save_registers(guest, KEPT);
    return call(guest, guest->hl, TRIED);
}

static Step tried(Guest *guest)
{
    restore_registers(guest, KEPT);
    if (flag(guest, FLAG_C) || (flag(guest, FLAG_Z) && --guest->b == 0))
        return finish(guest, 0);
    return jump(guest, TRY);
}

/* ---- Commands ---- */

static Step send_byte(Guest *guest)
{
    if (!amsdos_controller_waits(guest))
        return sleep_at(guest, CONTROLLER_POLL_TIME, AT_SEND_BYTE);
    port_out(guest, PORT_DATA, guest->a);
    return finish(guest, COST_BYTE);
}

/* Byte A of drive E's parameter block. */
static Step get_parameter(Guest *guest)
{
    guest->a = peek(guest, parameter_block(guest, guest->e) + guest->a);
    return finish(guest, COST_BYTE);
}

static Step send_parameter(Guest *guest)
{
    return call(guest, AT_GET_PARAMETER, AT_SEND_BYTE);
}

static Step move_bytes(Guest *guest)
{
    return amsdos_move_bytes(guest) ? finish(guest, 0) : sleep_at(guest, CONTROLLER_POLL_TIME, AT_READ_BYTES);
}

static Step clear_interrupts(Guest *guest)
{
    amsdos_sense_interrupts(guest);
    return finish(guest, COST_RESULTS);
}

static Step read_results(Guest *guest)
{
    if (!amsdos_controller_waits(guest))
        return sleep_at(guest, CONTROLLER_POLL_TIME, AT_READ_RESULTS);
    amsdos_store_results(guest);
    guest->a = peek(guest, BIOS_RESULTS) & ST0_FAILURE;
    set_carry_zero(guest, guest->a == 0, guest->a == 0);
    return finish(guest, COST_RESULTS);
}

static Step judge_results(Guest *guest)
{
    return call(guest, AT_READ_RESULTS, RESULTS_READ);
}

/* What no further attempt would mend ends the loader. */
static Step results_read(Guest *guest)
{
    if (!flag(guest, FLAG_C) && amsdos_faults(guest) & (ST0_NOT_READY | ST1_NOT_WRITABLE))
        guest->sp = peek_word(guest, BIOS_SAVED_SP);
    guest->a = 0;
    set_flag(guest, FLAG_Z, true);
    return finish(guest, 0);
}

static const ResumePoint points[] = {
    RESUME_POINT(PREPARED, prepared),
    RESUME_POINT(PREPARED_HOLDING, prepared_holding),
    RESUME_POINT(AT_BEGIN_SESSION, begin_session),
    RESUME_POINT(AT_END_SESSION, end_session),
    RESUME_POINT(SESSION_RELEASED, session_released),
    RESUME_POINT(AT_SEEK, seek),
    RESUME_POINT(AT_SEEK_AND_TRY, seek_and_try),
    RESUME_POINT(TRY, try_again),
    RESUME_POINT(TRY_ARRIVED, try_arrived),
    RESUME_POINT(TRIED, tried),
    RESUME_POINT(AT_SEND_BYTE, send_byte),
    RESUME_POINT(AT_GET_PARAMETER, get_parameter),
    RESUME_POINT(AT_SEND_PARAMETER, send_parameter),
    RESUME_POINT(AT_READ_BYTES, move_bytes),
    RESUME_POINT(AT_WRITE_BYTES, move_bytes),
    RESUME_POINT(AT_CLEAR_INTERRUPTS, clear_interrupts),
    RESUME_POINT(AT_READ_RESULTS, read_results),
    RESUME_POINT(AT_JUDGE_RESULTS, judge_results),
    RESUME_POINT(RESULTS_READ, results_read),
};

const Manager amsdos_driver_parts_manager = {.name = "bios", MANAGER_POINTS(points)};
