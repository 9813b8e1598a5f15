/* Records on tape as pulses, and the motor.
 *
 * Reading always decodes the pulses, so it works on any recording and leaves the tape where a custom loader expects it.
 * With fast tape they are wound past instead of waited for. Written pulses have no precompensation, which only a
 * magnetic tape needs. */
#include "os/cpc/cassette/workspace.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/machine/machine.h"
#include "os/cpc/services.h"
#include "os/cpc/sound/sound.h"

#include <string.h>

enum { MOTOR_RUNNING_UP = 0x3A83, READ_PULSES = 0x3A84, BEGIN_WRITING = 0x3A85, WRITE_PULSE = 0x3A86 };

enum { RUN_UP_POLLS = 200, RUN_UP_POLL_TIME = MICROSECONDS(11770), GAP_BEFORE_RECORD = MICROSECONDS(10000) };

/* The shortest half of a zero bit that can be written. */
enum { SHORTEST_PULSE = MICROSECONDS(72) };

/* A leader is this many like pulses. A bit is two pulses, a cycle. */
enum { LEADER_PULSES_NEEDED = 500, SHORTEST_CYCLE = MICROSECONDS(200), LONGEST_PULSE = 0x7FFF };

enum { FAST_PULSES_AT_ONCE = 4096, STILL_GOING = -1, RECORD_DONE = -2 };

typedef enum Phase { PHASE_LEADER, PHASE_SYNC, PHASE_DATA, PHASE_FILLING, PHASE_TRAILER, PHASE_END } Phase;

/* A record on its way. Between pulses this lies on the guest's stack. */
typedef struct Transfer {
    uint16_t motor_before;
    uint16_t checking;
    uint16_t sync, address, left;
    uint16_t phase;
    uint16_t position; /* within the segment and its CRC, or the trailer */
    uint16_t crc;
    uint16_t bits;     /* the byte so far, with a marker bit to count by */
    uint16_t pulses;   /* reading: of the leader so far; writing: still to write, of the leader or the bit */
    uint16_t one;      /* the length of a one bit's cycle */
    uint16_t previous; /* reading: the last pulse, or in a byte 0 between bits; writing: the present bit's pulse */
} Transfer;

enum { TRANSFER_WORDS = sizeof(Transfer) / sizeof(uint16_t) };

static void push_transfer(Guest *guest, const Transfer *transfer)
{
    uint16_t words[TRANSFER_WORDS];
    memcpy(words, transfer, sizeof words);
    for (int i = TRANSFER_WORDS - 1; i >= 0; i--)
        push(guest, words[i]);
}

static Transfer pop_transfer(Guest *guest)
{
    uint16_t words[TRANSFER_WORDS];
    for (int i = 0; i < TRANSFER_WORDS; i++)
        words[i] = pop(guest);
    Transfer transfer;
    memcpy(&transfer, words, sizeof words);
    return transfer;
}

/* ---- The motor ---- */

bool cpc_cassette_is_fast(Guest *guest)
{
    return cpc_services(guest)->fast_tape(guest);
}

int cpc_cassette_switch_motor(Guest *guest, int state)
{
    const int before = port_in(guest, PPI_PORT_C);
    port_out(guest, PPI_PORT_C, (before & ~PORT_C_MOTOR) | (state & PORT_C_MOTOR));
    return before;
}

static Step motor_running_up(Guest *guest)
{
    const int polls = pop(guest);
    set_flag(guest, FLAG_C, !cpc_keys_escape_is_down(guest));
    if (polls == 0 || !flag(guest, FLAG_C))
        return finish(guest, 0);
    push(guest, polls - 1);
    return sleep_at(guest, RUN_UP_POLL_TIME, MOTOR_RUNNING_UP);
}

static Step set_motor(Guest *guest, int state)
{
    guest->a = low_byte(cpc_cassette_switch_motor(guest, state));
    set_carry_zero(guest, true, false);
    if (!(state & ~guest->a & PORT_C_MOTOR))
        return finish(guest, CALL_TIME(136));
    push(guest, RUN_UP_POLLS);
    return jump(guest, MOTOR_RUNNING_UP);
}

static Step cas_start_motor(Guest *guest)
{
    return set_motor(guest, PORT_C_MOTOR);
}

static Step cas_stop_motor(Guest *guest)
{
    return set_motor(guest, 0);
}

static Step cas_restore_motor(Guest *guest)
{
    return set_motor(guest, guest->a);
}

/* ---- What reading and writing share ---- */

static Transfer begin_transfer(Guest *guest)
{
    cpc_sound_reset(guest);
    const int motor = port_in(guest, PPI_PORT_C);
    return (Transfer){.motor_before = to_word(motor), .sync = guest->a, .address = guest->hl, .left = guest->de};
}

static Step end_transfer(Guest *guest, const Transfer *transfer, int outcome)
{
    cpc_cassette_switch_motor(guest, transfer->motor_before);
    set_interrupts(guest, true);
    guest->a = outcome == RECORD_DONE ? 0 : low_byte(outcome);
    guest->ix = transfer->address; /* as on the original, for loaders that read on from there */
    set_carry_zero(guest, outcome == RECORD_DONE, guest->a == 0);
    return finish(guest, MICROSECONDS(100));
}

static void begin_segment(Transfer *transfer)
{
    transfer->position = 0;
    transfer->crc = CPC_TAPE_CRC_START;
}

static bool at_data(const Transfer *transfer)
{
    return transfer->phase == PHASE_DATA && transfer->position < CPC_TAPE_SEGMENT_SIZE;
}

/* The byte that the tape should hold here, for all but the data. */
static uint8_t crc_or_filling(const Transfer *transfer)
{
    if (transfer->position < CPC_TAPE_SEGMENT_SIZE)
        return 0;
    return transfer->position == CPC_TAPE_SEGMENT_SIZE ? high_byte(~transfer->crc) : low_byte(~transfer->crc);
}

/* Moves past a byte of a segment. A length of 0 stands for 64K. */
static void pass_byte(Transfer *transfer, uint8_t byte)
{
    if (transfer->position < CPC_TAPE_SEGMENT_SIZE)
        transfer->crc = cpc_tape_crc(transfer->crc, byte);
    if (at_data(transfer)) {
        transfer->address++;
        if (--transfer->left == 0)
            transfer->phase = PHASE_FILLING;
    }
    if (++transfer->position < CPC_TAPE_SEGMENT_SIZE + CPC_TAPE_CRC_SIZE)
        return;
    begin_segment(transfer);
    if (transfer->phase == PHASE_FILLING)
        transfer->phase = PHASE_TRAILER;
}

/* ---- Reading ---- */

static void seek_leader(Transfer *transfer)
{
    transfer->phase = PHASE_LEADER;
    transfer->pulses = 0;
}

/* The leader's ones give the speed, and a zero ends it. Sums of two pulses serve either polarity, and lopsided waves.
 */
static void take_leader_pulse(Transfer *transfer, int pulse)
{
    const int cycle = transfer->previous + pulse;
    const bool is_zero = 8 * cycle < 5 * transfer->one;
    transfer->previous = to_word(pulse);
    if (is_zero && transfer->pulses >= LEADER_PULSES_NEEDED) {
        transfer->phase = PHASE_SYNC;
        transfer->previous = 0;
        transfer->bits = 1;
    } else if (is_zero || 2 * cycle > 3 * transfer->one || cycle < SHORTEST_CYCLE) {
        transfer->one = to_word(cycle);
        transfer->pulses = 0;
    } else {
        transfer->one = to_word(transfer->one + (cycle - transfer->one) / 16);
        transfer->pulses = to_word(min_int(transfer->pulses + 1, LEADER_PULSES_NEEDED));
    }
}

static int take_byte(Guest *guest, Transfer *transfer, uint8_t byte)
{
    if (transfer->phase == PHASE_SYNC) {
        begin_segment(transfer);
        transfer->phase = PHASE_DATA;
        if (byte != transfer->sync)
            seek_leader(transfer);
        return STILL_GOING;
    }
    if (transfer->position >= CPC_TAPE_SEGMENT_SIZE && byte != crc_or_filling(transfer))
        return TAPE_BAD_CRC;
    if (at_data(transfer) && transfer->checking && byte != peek_ram(guest, transfer->address))
        return TAPE_DIFFERS;
    if (at_data(transfer) && !transfer->checking)
        poke(guest, transfer->address, byte);
    pass_byte(transfer, byte);
    return transfer->phase == PHASE_TRAILER ? RECORD_DONE : STILL_GOING;
}

static int take_pulse(Guest *guest, Transfer *transfer, int pulse)
{
    if (transfer->phase == PHASE_LEADER) {
        take_leader_pulse(transfer, pulse);
        return STILL_GOING;
    }
    const bool too_long = pulse > 2 * transfer->one || pulse == LONGEST_PULSE;
    if (transfer->previous == 0) {
        transfer->previous = to_word(pulse);
        if (too_long && transfer->phase == PHASE_SYNC)
            seek_leader(transfer);
        return too_long && transfer->phase != PHASE_LEADER ? TAPE_OVERRUN : STILL_GOING;
    }
    /* With no trailer, a record's last pulse runs into the silence after it. */
    const int cycle = transfer->previous + (too_long ? transfer->previous : pulse);
    transfer->previous = 0;
    transfer->bits = to_word(transfer->bits << 1 | (4 * cycle > 3 * transfer->one));
    if (high_byte(transfer->bits) == 0)
        return STILL_GOING;
    const uint8_t byte = low_byte(transfer->bits);
    transfer->bits = 1;
    return take_byte(guest, transfer, byte);
}

static Step read_pulses(Guest *guest)
{
    const CpcServices *services = cpc_services(guest);
    const bool fast = cpc_cassette_is_fast(guest);
    Transfer transfer = pop_transfer(guest);
    if (cpc_keys_escape_is_down(guest))
        return end_transfer(guest, &transfer, TAPE_ESCAPED);
    uint32_t pulse = 0;
    for (int i = 0; i < (fast ? FAST_PULSES_AT_ONCE : 1); i++) {
        pulse = services->tape_pulse_left(guest);
        const int outcome = take_pulse(guest, &transfer, pulse ? (int)earlier(pulse, LONGEST_PULSE) : LONGEST_PULSE);
        if (outcome != STILL_GOING)
            return end_transfer(guest, &transfer, outcome);
        if (pulse == 0)
            break;
        if (fast)
            services->tape_wind(guest, pulse);
    }
    push_transfer(guest, &transfer);
    if (pulse == 0)
        return wait_at(guest, READ_PULSES);
    return sleep_at(guest, fast ? 0 : (int)earlier(pulse, LONGEST_PULSE), READ_PULSES);
}

/* The deck needs no time to run up, so no leader is missed by waiting for that. */
static Step begin_reading(Guest *guest, bool checking)
{
    Transfer transfer = begin_transfer(guest);
    transfer.checking = checking;
    cpc_cassette_switch_motor(guest, PORT_C_MOTOR);
    set_interrupts(guest, false);
    push_transfer(guest, &transfer);
    return jump(guest, READ_PULSES);
}

static Step cas_read(Guest *guest)
{
    return begin_reading(guest, false);
}

static Step cas_check(Guest *guest)
{
    return begin_reading(guest, true);
}

/* ---- Writing ---- */

static int half_zero_time(const Guest *guest)
{
    return MICROSECONDS(4 * peek(guest, cassette_variable(guest, HALF_ZERO_LENGTH)));
}

static uint8_t next_byte(const Guest *guest, Transfer *transfer)
{
    if (transfer->phase == PHASE_SYNC) {
        transfer->phase = PHASE_DATA;
        begin_segment(transfer);
        return low_byte(transfer->sync);
    }
    if (transfer->phase >= PHASE_TRAILER) {
        if (++transfer->position >= CPC_TAPE_TRAILER_SIZE)
            transfer->phase = PHASE_END;
        return 0xFF;
    }
    const uint8_t byte = at_data(transfer) ? peek_ram(guest, transfer->address) : crc_or_filling(transfer);
    pass_byte(transfer, byte);
    return byte;
}

static void write_at_once(Guest *guest, Transfer *transfer)
{
    Bytes record = {0};
    transfer->phase = PHASE_SYNC;
    while (transfer->phase != PHASE_END)
        bytes_append_byte(&record, next_byte(guest, transfer));
    if (!record.failed)
        cpc_services(guest)->tape_write_record(guest, record.data, record.size, (uint32_t)half_zero_time(guest));
    bytes_free(&record);
}

/* The next bit after the leader's ones, or -1 at the end. The marker bit follows the byte's bits out at the top. */
static int next_bit(const Guest *guest, Transfer *transfer)
{
    if (transfer->phase == PHASE_LEADER) {
        transfer->phase = PHASE_SYNC;
        return 0;
    }
    if (to_word(transfer->bits << 1) == 0) {
        if (transfer->phase >= PHASE_END)
            return -1;
        transfer->bits = make_word(next_byte(guest, transfer), 0x80);
    }
    const int bit = transfer->bits >> 15;
    transfer->bits = to_word(transfer->bits << 1);
    return bit;
}

static void set_output(Guest *guest, bool high)
{
    port_out(guest, PPI_PORT_C, (port_in(guest, PPI_PORT_C) & ~PORT_C_TAPE) | (high ? PORT_C_TAPE : 0));
}

/* Each bit is low and then high. */
static Step write_pulse(Guest *guest)
{
    Transfer transfer = pop_transfer(guest);
    set_output(guest, transfer.pulses % 2 != 0);
    if (transfer.pulses % 2 == 0 && cpc_keys_escape_is_down(guest))
        return end_transfer(guest, &transfer, TAPE_ESCAPED);
    if (transfer.pulses == 0) {
        const int bit = next_bit(guest, &transfer);
        if (bit < 0)
            return end_transfer(guest, &transfer, RECORD_DONE);
        transfer.pulses = 2;
        transfer.previous = to_word(transfer.one / (bit ? 2 : 4));
    }
    transfer.pulses--;
    push_transfer(guest, &transfer);
    return sleep_at(guest, transfer.previous, WRITE_PULSE);
}

static Step begin_writing(Guest *guest)
{
    if (!flag(guest, FLAG_C)) {
        const Transfer transfer = pop_transfer(guest);
        return end_transfer(guest, &transfer, TAPE_ESCAPED);
    }
    set_interrupts(guest, false);
    return sleep_at(guest, GAP_BEFORE_RECORD, WRITE_PULSE);
}

static Step cas_write(Guest *guest)
{
    Transfer transfer = begin_transfer(guest);
    if (half_zero_time(guest) < SHORTEST_PULSE)
        return end_transfer(guest, &transfer, TAPE_OVERRUN);
    if (cpc_cassette_is_fast(guest)) {
        write_at_once(guest, &transfer);
        return end_transfer(guest, &transfer, RECORD_DONE);
    }
    transfer.one = to_word(4 * half_zero_time(guest));
    transfer.previous = transfer.one / 2;
    transfer.pulses = 2 * CPC_TAPE_LEADER_BITS;
    push_transfer(guest, &transfer);
    return call(guest, START_MOTOR, BEGIN_WRITING);
}

#define RECORD "HL:address data, DE:number length, A:byte sync"
#define OUTCOME "carry:flag done, A:number error if no carry"
#define MOTOR_OUTCOME "carry:flag not escaped, A:byte previous state"

static const SystemCall calls[] = {
    {"CAS START MOTOR", EVERY_MODEL(CAS_START_MOTOR), BY_FIRMWARE(0x2A4B, 0x2BBB), cas_start_motor, NULL, MOTOR_OUTCOME,
     "AF", "Starts the tape's motor and, if it was off, waits 2.4 seconds or until ESC."},
    {"CAS STOP MOTOR", EVERY_MODEL(CAS_STOP_MOTOR), BY_FIRMWARE(0x2A4F, 0x2BBF), cas_stop_motor, NULL, MOTOR_OUTCOME,
     "AF", "Stops the tape's motor."},
    {"CAS RESTORE MOTOR", EVERY_MODEL(CAS_RESTORE_MOTOR), BY_FIRMWARE(0x2A51, 0x2BC1), cas_restore_motor,
     "A:byte state", MOTOR_OUTCOME, "AF",
     "Starts or stops the motor, by a state that one of the other two calls gave."},
    {"CAS WRITE", EVERY_MODEL(CAS_WRITE), BY_FIRMWARE(0x283F, 0x29AF), cas_write, RECORD, OUTCOME, "AF BC DE HL IX",
     "Writes one record from RAM, with interrupts off and sound reset. A length of 0 is 64K. Errors: 0 ESC, 1 the "
     "speed is too high."},
    {"CAS READ", EVERY_MODEL(CAS_READ), BY_FIRMWARE(0x2836, 0x29A6), cas_read, RECORD, OUTCOME, "AF BC DE HL IX",
     "Reads the start of the next record with this sync byte, with interrupts off and sound reset. Errors: 0 ESC, 1 a "
     "bit was too long, 2 wrong CRC."},
    {"CAS CHECK", EVERY_MODEL(CAS_CHECK), BY_FIRMWARE(0x2851, 0x29C1), cas_check, RECORD, OUTCOME, "AF BC DE HL IX",
     "As CAS READ, but compares the record with RAM. Error 3: they differ."},
};

static const ResumePoint points[] = {
    RESUME_POINT(READ_RECORD, cas_read),        RESUME_POINT(WRITE_RECORD, cas_write),
    RESUME_POINT(START_MOTOR, cas_start_motor), RESUME_POINT(MOTOR_RUNNING_UP, motor_running_up),
    RESUME_POINT(READ_PULSES, read_pulses),     RESUME_POINT(BEGIN_WRITING, begin_writing),
    RESUME_POINT(WRITE_PULSE, write_pulse),
};

const Manager cpc_tape_records_manager = {.name = "cassette", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
