/* One disc operation from start to end, through the uPD765's ports: motor, seek, transfer, retries and the question.
 * Throughout, the caller's BC, DE and HL are on the stack, D and E hold the track and drive, and B the attempts left.
 */
#include "os/cpc/amsdos/controller.h"

#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"
#include "os/cpc/kernel/kernel.h"

enum { STATUS_SEEKING = 0x0F, STATUS_BUSY = 0x10, STATUS_EXECUTING = 0x20, STATUS_OUTPUT = 0x40, STATUS_READY = 0x80 };
enum { SPECIFY = 0x03, RECALIBRATE = 0x07, SENSE_INTERRUPT = 0x08, SELECT_MASK = 0x07, UNIT_MASK = 0x03 };
enum { LONGEST_COMMAND = 9, RESULT_SIZE = 7, INTERRUPT_SOURCES = 4, KEPT = SAVE_BC | SAVE_DE | SAVE_HL };

enum {
    MILLISECOND = MICROSECONDS(1000),
    TICK = 20 * MILLISECOND,
    SHORTEST_RUN_UP = 12, /* ticks */
    LONGEST_RUN_UP = 10000,
    COST_COMMAND = MICROSECONDS(1500),
    COST_RESULTS = MICROSECONDS(1200),
};

/* ---- Talking to the chip ---- */

static int read_results(Guest *guest, uint8_t results[RESULT_SIZE])
{
    int count = 0;
    while (count < RESULT_SIZE && (port_in(guest, PORT_STATUS) & (STATUS_OUTPUT | STATUS_EXECUTING)) == STATUS_OUTPUT)
        results[count++] = port_in(guest, PORT_DATA);
    return count;
}

void amsdos_store_results(Guest *guest)
{
    uint8_t results[RESULT_SIZE];
    const int count = read_results(guest, results);
    poke(guest, BIOS_RESULT_COUNT, count);
    poke_block(guest, BIOS_RESULTS, results, count);
}

/* With no terminal count, the chip always reports the end of the cylinder; that is no fault. */
int amsdos_faults(const Guest *guest)
{
    return (peek(guest, BIOS_RESULTS) & ST0_NOT_READY) | (peek(guest, BIOS_RESULTS + 1) & ST1_FAULTS);
}

bool amsdos_controller_waits(Guest *guest)
{
    return port_in(guest, PORT_STATUS) & STATUS_READY;
}

bool amsdos_move_bytes(Guest *guest)
{
    enum { BYTE_DUE = STATUS_READY | STATUS_EXECUTING };
    int status;
    while (((status = port_in(guest, PORT_STATUS)) & BYTE_DUE) == BYTE_DUE) {
        if (status & STATUS_OUTPUT)
            poke(guest, guest->hl++, port_in(guest, PORT_DATA));
        else
            port_out(guest, PORT_DATA, peek_ram(guest, guest->hl++));
    }
    return status & STATUS_READY;
}

/* A program may have left the chip in the middle of a command. Returns whether it will now take another. */
static bool make_idle(Guest *guest)
{
    uint8_t unwanted[RESULT_SIZE];
    for (int i = 0; i < LONGEST_COMMAND; i++) {
        const int status = port_in(guest, PORT_STATUS) & ~STATUS_SEEKING;
        if (status == STATUS_READY)
            return true;
        if (status == (STATUS_READY | STATUS_BUSY))
            port_out(guest, PORT_DATA, 0);
        else if (status & STATUS_READY)
            read_results(guest, unwanted);
    }
    return false;
}

static void send(Guest *guest, const int *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        port_out(guest, PORT_DATA, bytes[i]);
}

#define SEND(guest, ...) send(guest, (const int[]){__VA_ARGS__}, COUNT_OF(((const int[]){__VA_ARGS__})))

int amsdos_sense_interrupts(Guest *guest)
{
    int found = 0;
    uint8_t results[RESULT_SIZE];
    for (int i = 0; i <= INTERRUPT_SOURCES; i++) {
        SEND(guest, SENSE_INTERRUPT);
        if (read_results(guest, results) != 2)
            break;
        if (results[0] & ST0_SEEK_END && ((results[0] ^ guest->e) & UNIT_MASK) == 0) {
            found = results[0];
            poke(guest, BIOS_RESULT_COUNT, 2);
            poke_block(guest, BIOS_RESULTS, results, 2);
        }
    }
    return found;
}

void amsdos_specify(Guest *guest, int head_unload, int head_load)
{
    const int step_code = 15 - (peek(guest, BIOS_STEP_TIME) - 1) / 2 % 16;
    if (make_idle(guest))
        SEND(guest, SPECIFY, step_code << 4 | head_unload, head_load);
}

/* ---- The motor ---- */

void amsdos_stop_motor(Guest *guest)
{
    port_out(guest, PORT_MOTOR, 0);
    poke(guest, BIOS_MOTOR, 0);
}

static Step motor_timeout(Guest *guest)
{
    amsdos_stop_motor(guest);
    return finish(guest, MICROSECONDS(100));
}

static Operation operation_in_hand(const Guest *guest)
{
    return (Operation)peek(guest, BIOS_OPERATION);
}

Step amsdos_operate(Guest *guest, Operation operation)
{
    poke(guest, BIOS_OPERATION, (int)operation);
    poke(guest, BIOS_SECTOR, guest->c);
    poke_word(guest, BIOS_ADDRESS, guest->hl);
    save_registers(guest, KEPT);
    return jump(guest, OPERATION_BEGIN);
}

static Step operation_begin(Guest *guest)
{
    guest->hl = BIOS_TICKER;
    return cpc_call_firmware(guest, KL_DEL_TICKER, OPERATION_START_MOTOR);
}

static Step operation_start_motor(Guest *guest)
{
    guest->de = stacked(guest, 1);
    guest->b = peek(guest, BIOS_ATTEMPTS);
    if (!peek(guest, BIOS_MOTOR)) {
        port_out(guest, PORT_MOTOR, 1);
        poke(guest, BIOS_MOTOR, FLAG_TRUE);
        charge(guest, clamp_int(peek_word(guest, BIOS_MOTOR_ON_TIME), SHORTEST_RUN_UP, LONGEST_RUN_UP) * TICK);
    }
    return jump(guest, OPERATION_ATTEMPT);
}

/* ---- Ending ---- */

/* `outcome` is 0 or an error. The motor is left to run on for a while. */
static Step conclude(Guest *guest, int outcome)
{
    push(guest, outcome);
    guest->hl = BIOS_TICKER;
    guest->de = peek_word(guest, BIOS_MOTOR_OFF_TIME);
    guest->bc = 0;
    return cpc_call_firmware(guest, KL_ADD_TICKER, OPERATION_REPORT);
}

static Step operation_end(Guest *guest)
{
    const int error = low_byte(pop(guest));
    restore_registers(guest, KEPT);
    guest->a = low_byte(error);
    set_carry_zero(guest, error == 0, error == 0);
    if (error != 0) {
        guest->hl = BIOS_RESULT_COUNT;
    } else if (operation_in_hand(guest) == OPERATION_STATUS) {
        guest->a = peek(guest, BIOS_RESULTS);
    }
    return finish(guest, 0);
}

static Message complaint(const Guest *guest, int error)
{
    const Operation operation = operation_in_hand(guest);
    if (error & ST0_NOT_READY)
        return MESSAGE_DISC_MISSING;
    if (error & ST1_NOT_WRITABLE)
        return MESSAGE_WRITE_PROTECTED;
    return operation == OPERATION_WRITE || operation == OPERATION_FORMAT ? MESSAGE_WRITE_FAIL : MESSAGE_READ_FAIL;
}

static Step operation_report(Guest *guest)
{
    const int error = low_byte(stacked(guest, 0));
    if (error == 0 || peek(guest, BIOS_MESSAGES_OFF) || operation_in_hand(guest) == OPERATION_STATUS)
        return operation_end(guest);
    guest->de = stacked(guest, 2);
    return amsdos_print(guest, complaint(guest, error), OPERATION_ASK);
}

static Step operation_ask(Guest *guest)
{
    return amsdos_ask(guest, OPERATION_ANSWERED);
}

static Step operation_answered(Guest *guest)
{
    if (guest->a == 'R') {
        drop(guest, 1);
        return operation_begin(guest);
    }
    if (guest->a == 'I')
        set_stacked(guest, 0, 0);
    return operation_end(guest);
}

/* Every other attempt finds the track again from the edge of the disc. An ID may be read on any track, so the first is
 * tried instead of one that may be unformatted. */
static Step attempt_failed(Guest *guest, int faults)
{
    if (faults & (ST0_NOT_READY | ST1_NOT_WRITABLE) || --guest->b == 0)
        return conclude(guest, ERROR_HARDWARE | faults);
    if (guest->b % 2 == 0) {
        poke(guest, parameter_block(guest, guest->e) + XDPB_ALIGNED, 0);
        guest->d = operation_in_hand(guest) == OPERATION_READ_ID ? 0 : guest->d;
    }
    return jump(guest, OPERATION_ATTEMPT);
}

/* ---- An attempt ---- */

static Step sense_drive(Guest *guest)
{
    SEND(guest, OPERATION_STATUS, guest->e & SELECT_MASK);
    amsdos_store_results(guest);
    const int status = peek(guest, BIOS_RESULTS);
    return conclude(guest, status & ST0_FAILURE ? ERROR_HARDWARE | (status & ST0_NOT_READY) : 0);
}

/* The track in the parameter block is trusted: protections change it to read sectors that lie about theirs. */
static Step operation_attempt(Guest *guest)
{
    const int block = parameter_block(guest, guest->e);
    if (operation_in_hand(guest) == OPERATION_SPIN)
        return conclude(guest, 0);
    if (!make_idle(guest))
        return sleep_at(guest, MILLISECOND, OPERATION_ATTEMPT);
    if (operation_in_hand(guest) == OPERATION_STATUS)
        return sense_drive(guest);
    amsdos_sense_interrupts(guest);
    if (!peek(guest, block + XDPB_ALIGNED)) {
        SEND(guest, RECALIBRATE, guest->e & SELECT_MASK);
        guest->c = 0;
    } else if (peek(guest, block + XDPB_TRACK) != guest->d) {
        SEND(guest, OPERATION_SEEK, guest->e & SELECT_MASK, guest->d);
        guest->c = guest->d;
    } else if (operation_in_hand(guest) == OPERATION_SEEK) {
        return conclude(guest, 0);
    } else {
        charge(guest, COST_COMMAND);
        return jump(guest, OPERATION_COMMAND);
    }
    return jump(guest, OPERATION_SEEKING);
}

/* The head is on its way to track C. One recalibration may not be enough to cross an 80-track disc. */
static Step operation_seeking(Guest *guest)
{
    const int block = parameter_block(guest, guest->e);
    const bool seeking = port_in(guest, PORT_STATUS) >> (guest->e & UNIT_MASK) & 1;
    const int status = amsdos_sense_interrupts(guest);
    if (seeking && status == 0)
        return sleep_at(guest, MILLISECOND, OPERATION_SEEKING);
    if (status & ST0_NOT_READY)
        return attempt_failed(guest, ST0_NOT_READY);
    poke(guest, block + XDPB_TRACK, guest->c);
    poke(guest, block + XDPB_ALIGNED, status & ST0_EQUIPMENT_CHECK ? 0 : FLAG_TRUE);
    charge(guest, peek(guest, BIOS_SETTLE_TIME) * MILLISECOND);
    return jump(guest, OPERATION_ATTEMPT);
}

static Step operation_command(Guest *guest)
{
    uint8_t format[XDPB_SIZE];
    peek_ram_block(guest, parameter_block(guest, guest->e), format, XDPB_SIZE);
    const int operation = (int)operation_in_hand(guest), sector = peek(guest, BIOS_SECTOR);
    set_interrupts(guest, false);
    SEND(guest, operation, guest->e & SELECT_MASK);
    if (operation == OPERATION_FORMAT)
        SEND(guest, format[XDPB_SIZE_CODE], format[XDPB_SECTORS], format[XDPB_FORMAT_GAP], format[XDPB_FILLER]);
    else if (operation != OPERATION_READ_ID)
        SEND(guest, guest->d, 0, sector, format[XDPB_SIZE_CODE], sector, format[XDPB_READ_WRITE_GAP], UINT8_MAX);
    guest->hl = peek_word(guest, BIOS_ADDRESS);
    return jump(guest, OPERATION_TRANSFER);
}

static Step operation_transfer(Guest *guest)
{
    if (!amsdos_move_bytes(guest))
        return sleep_at(guest, CONTROLLER_POLL_TIME, OPERATION_TRANSFER);
    amsdos_store_results(guest);
    set_interrupts(guest, true);
    charge(guest, COST_RESULTS);
    const int faults = amsdos_faults(guest);
    return faults ? attempt_failed(guest, faults) : conclude(guest, 0);
}

static const ResumePoint points[] = {
    RESUME_POINT(AT_MOTOR_TIMEOUT, motor_timeout),
    RESUME_POINT(OPERATION_BEGIN, operation_begin),
    RESUME_POINT(OPERATION_START_MOTOR, operation_start_motor),
    RESUME_POINT(OPERATION_ATTEMPT, operation_attempt),
    RESUME_POINT(OPERATION_SEEKING, operation_seeking),
    RESUME_POINT(OPERATION_COMMAND, operation_command),
    RESUME_POINT(OPERATION_TRANSFER, operation_transfer),
    RESUME_POINT(OPERATION_REPORT, operation_report),
    RESUME_POINT(OPERATION_ASK, operation_ask),
    RESUME_POINT(OPERATION_ANSWERED, operation_answered),
};

const Manager amsdos_controller_manager = {.name = "disc", MANAGER_POINTS(points)};
