/* Loading a block: at once where the machine can give a whole one, and otherwise by timing its pulses. Custom loaders
 * call the edge routines and come in at the inner entries, so those keep their registers and their timing. */
#include "os/zx/services.h"
#include "os/zx/tape/tape.h"
#include "os/zx/zx.h"

enum {
    LOAD_PREPARED = 0x055A,
    LOAD_WITH_RETURN = 0x055E,
    LOAD_BLOCK = 0x0562,
    LOAD_UNLESS_BREAK = 0x056B,
    USE_BYTE = 0x05A9,
    READ_BYTE = 0x05C8,
    READ_BIT = 0x05CA,
    TWO_EDGES = 0x05E3,
    ONE_EDGE = 0x05E7,
    TAPE_RETURN = 0x053F,

    SAMPLE = 0x05F0,
    FIRST_EDGE_FOUND = 0x05F1,
    PULSE_TIMED = 0x05F2,
    SYNC_PASSED = 0x05F3,
    BIT_TIMED = 0x05F4,

    COPY_OF_LOAD_BYTES = 0x3EE0,
    COPY_OF_LOAD_PREPARED = 0x3EE1,
    COPY_OF_LOAD_BLOCK = 0x3EE2,
};

/* T-states. An edge routine is deaf at first, and counts B up once for each sample. */
enum { CALL_TIME = 17, DEAF_TIME = 382, SAMPLE_TIME = 59, EDGE_RETURN_TIME = 81, BIT_TIME = 41, BYTE_TIME = 110 };

/* A leader's pulses take 2168 T-states, and the first half of the sync 667. A run of ones, at 1710, is no leader. */
enum { LONGEST_SYNC = 1200, SHORTEST_LEADER = 1770, LONGEST_LEADER = 3200, LEADER_PULSES_NEEDED = 255 };

/* Values of B: where a bit's count starts, what the time between bytes is worth, and where it ends at most for a 0. */
enum { BIT_TIMER = 0xB0, BYTE_SAMPLES = 2, LONGEST_ZERO = 0xCB };

/* C holds the level last heard and the border's colour. An edge complements it, which gives the stripes. */
enum { LEVEL_HEARD = 0x20, BORDER_BITS = 0x07, BLUE_BORDER = 1, RED_BORDER = 2, WHITE_BORDER = 7 };
enum { SPACE_ROW = 0x7F00, SPACE_BIT = 0x01, EAR_BIT = 0x40, MIC_OFF = 0x08 };

/* ---- Whole blocks ---- */

/* AF' holds the flag wanted, with zero set once that has been read, and carry for loading rather than verifying. */
static bool take_byte(Guest *guest, int byte)
{
    if (!(guest->f_alt & FLAG_Z)) {
        guest->f_alt |= FLAG_Z;
        return byte == guest->a_alt;
    }
    if (guest->f_alt & FLAG_C)
        poke(guest, guest->ix, byte);
    else if (peek(guest, guest->ix) != byte)
        return false;
    guest->ix++;
    guest->de--;
    return true;
}

/* Loaders test more than the carry: Speedlock needs odd parity. The flags are those of comparing the sum with 1. */
static void judge_checksum(Guest *guest)
{
    const int sum = guest->h;
    guest->a = guest->h;
    guest->f = low_byte(FLAG_N | ((sum - 1) & FLAG_S) | (sum == 0 ? FLAG_C : 0) | (sum == 1 ? FLAG_Z : 0) |
                        (sum % 16 == 0 ? FLAG_H : 0) | (sum == 0x80 ? FLAG_PV : 0));
}

static void take_block(Guest *guest, const uint8_t *block, size_t size)
{
    size_t taken = 0;
    for (guest->h = 0; taken < size; taken++) {
        guest->l = block[taken];
        guest->h ^= guest->l;
        if (guest->de == 0) {
            judge_checksum(guest);
            return;
        }
        if (!take_byte(guest, guest->l))
            break;
    }
    set_carry_zero(guest, false, taken == size);
}

static bool load_at_once(Guest *guest, bool any_speed)
{
    enum { FLAG_AND_CHECKSUM = 2 };
    const uint8_t *block = NULL;
    size_t size = 0;
    const ZxBlockWish wish = {guest->a_alt, guest->de + (size_t)FLAG_AND_CHECKSUM, any_speed};
    if (!zx_services(guest)->take_tape_block(guest, wish, &block, &size))
        return false;
    take_block(guest, block, size);
    guest->bc = make_word(BIT_TIMER, BLUE_BORDER);
    finish(guest, 0);
    return true;
}

bool zx_load_at_once(Guest *guest)
{
    return load_at_once(guest, false);
}

/* ---- Edges ---- */

static Step give_up(Guest *guest, bool timed_out)
{
    set_carry_zero(guest, false, timed_out);
    return finish(guest, 0);
}

static Step one_edge(Guest *guest)
{
    return sleep_at(guest, DEAF_TIME, SAMPLE);
}

static Step sample(Guest *guest)
{
    if (++guest->b == 0)
        return give_up(guest, true);
    const int input = port_in(guest, SPACE_ROW | ZX_ULA_PORT);
    if (!(input & SPACE_BIT))
        return give_up(guest, false);
    if (!(input & EAR_BIT) == !(guest->c & LEVEL_HEARD))
        return sleep_at(guest, SAMPLE_TIME, SAMPLE);
    guest->c = low_byte(~guest->c);
    guest->a = (guest->c & BORDER_BITS) | MIC_OFF;
    port_out(guest, ZX_ULA_PORT, guest->a);
    set_carry_zero(guest, true, false);
    delay(guest, EDGE_RETURN_TIME);
    return finish(guest, 0);
}

static Step sample_uncounted(Guest *guest)
{
    guest->b--;
    return sample(guest);
}

static Step listen_with(Guest *guest, int routine, int resume)
{
    delay(guest, CALL_TIME);
    return call(guest, routine, resume);
}

static Step two_edges(Guest *guest)
{
    return listen_with(guest, ONE_EDGE, FIRST_EDGE_FOUND);
}

static Step first_edge_found(Guest *guest)
{
    return flag(guest, FLAG_C) ? one_edge(guest) : finish(guest, 0);
}

/* ---- The leader. H counts its pulses. ---- */

static Step time_pulse(Guest *guest)
{
    guest->b = 0;
    return listen_with(guest, ONE_EDGE, PULSE_TIMED);
}

static Step find_leader(Guest *guest)
{
    if (zx_load_at_once(guest))
        return zx_settled(guest);
    guest->h = 0;
    return time_pulse(guest);
}

static Step load_unless_break(Guest *guest)
{
    return flag(guest, FLAG_Z) ? find_leader(guest) : finish(guest, 0);
}

static Step pulse_timed(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return load_unless_break(guest);
    const int length = CALL_TIME + DEAF_TIME + (guest->b - 1) * SAMPLE_TIME + EDGE_RETURN_TIME;
    if (length <= LONGEST_SYNC && guest->h == LEADER_PULSES_NEEDED)
        return listen_with(guest, ONE_EDGE, SYNC_PASSED);
    /* A caller that has heard the leader itself may have been content with a faster one. */
    const bool is_leader = (length >= SHORTEST_LEADER || guest->h == LEADER_PULSES_NEEDED) && length <= LONGEST_LEADER;
    guest->h = low_byte(is_leader ? min_int(guest->h + 1, LEADER_PULSES_NEEDED) : 0);
    return time_pulse(guest);
}

/* The caller has heard the leader itself. */
static Step find_sync(Guest *guest)
{
    if (zx_load_at_once(guest))
        return zx_settled(guest);
    guest->h = LEADER_PULSES_NEEDED;
    return time_pulse(guest);
}

static Step load_block(Guest *guest)
{
    guest->c = low_byte((port_in(guest, SPACE_ROW | ZX_ULA_PORT) & EAR_BIT ? LEVEL_HEARD : 0) | RED_BORDER);
    return jump(guest, ZX_FIND_LEADER);
}

static Step load_with_border_in_a(Guest *guest)
{
    guest->c = guest->a;
    return find_leader(guest);
}

static Step load_and_go_to_hl(Guest *guest)
{
    return call(guest, LOAD_BLOCK, guest->hl);
}

static Step load_with_return(Guest *guest)
{
    return call(guest, LOAD_BLOCK, TAPE_RETURN);
}

static Step show_a_and_load(Guest *guest)
{
    port_out(guest, ZX_ULA_PORT, guest->a);
    return load_with_return(guest);
}

static Step load_prepared(Guest *guest)
{
    guest->a = WHITE_BORDER | MIC_OFF;
    return show_a_and_load(guest);
}

static void prepare(Guest *guest)
{
    guest->af_alt = make_word(guest->a, guest->f & FLAG_C);
    set_interrupts(guest, false);
}

static Step load_bytes(Guest *guest)
{
    prepare(guest);
    return load_prepared(guest);
}

/* ---- The data. L gathers a byte under a marking 1, and H is the checksum. ---- */

static Step read_bit(Guest *guest)
{
    return listen_with(guest, TWO_EDGES, BIT_TIMED);
}

static Step read_byte(Guest *guest)
{
    guest->l = 1;
    return read_bit(guest);
}

static Step sync_passed(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return finish(guest, 0);
    guest->c ^= RED_BORDER ^ BLUE_BORDER;
    guest->h = 0;
    guest->b = BIT_TIMER;
    return sleep_at(guest, BIT_TIME, READ_BYTE);
}

static Step use_byte(Guest *guest)
{
    if (!take_byte(guest, guest->l))
        return give_up(guest, false);
    guest->b = BIT_TIMER + BYTE_SAMPLES;
    return sleep_at(guest, BYTE_TIME, READ_BYTE);
}

static Step bit_timed(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return finish(guest, 0);
    const int bits = guest->l << 1 | (guest->b > LONGEST_ZERO);
    guest->l = low_byte(bits);
    guest->b = BIT_TIMER;
    if (!high_byte(bits))
        return sleep_at(guest, BIT_TIME, READ_BIT);
    guest->h ^= guest->l;
    if (guest->de)
        return sleep_at(guest, BIT_TIME, USE_BYTE);
    judge_checksum(guest);
    return finish(guest, 0);
}

/* ---- Copies ----
 *
 * Some loaders copy this part of the ROM to RAM, patch it and run the copy. Each entry reads as a jump into the ROM, so
 * a copy leads back here, whatever has been written over the bytes between. The usual patch makes the timing suit the
 * tape; so a copy is given the next block at whatever speed that was recorded. */

static Step copy_of_load_block(Guest *guest)
{
    return load_at_once(guest, true) ? zx_settled(guest) : load_block(guest);
}

static Step copy_of_load_prepared(Guest *guest)
{
    return call(guest, COPY_OF_LOAD_BLOCK, TAPE_RETURN);
}

static Step copy_of_load_bytes(Guest *guest)
{
    prepare(guest);
    return copy_of_load_prepared(guest);
}

void zx_put_loader_jumps(Rom *rom)
{
    enum { OPCODE_JUMP = 0xC3, LOADER_END = 0x0605 };
    static const uint8_t no_operations[LOADER_END - ZX_LOAD_BYTES] = {0};
    static const struct {
        int at, to;
    } jumps[] = {{ZX_LOAD_BYTES, COPY_OF_LOAD_BYTES},
                 {LOAD_PREPARED, COPY_OF_LOAD_PREPARED},
                 {LOAD_BLOCK, COPY_OF_LOAD_BLOCK},
                 {ZX_FIND_LEADER, ZX_FIND_LEADER},
                 {USE_BYTE, USE_BYTE},
                 {READ_BIT, READ_BIT},
                 {TWO_EDGES, TWO_EDGES},
                 {ONE_EDGE, ONE_EDGE}};
    rom_put_data(rom, ZX_LOAD_BYTES, no_operations, sizeof no_operations);
    for (size_t i = 0; i < COUNT_OF(jumps); i++)
        rom_put_data(rom, jumps[i].at, (uint8_t[]){OPCODE_JUMP, low_byte(jumps[i].to), high_byte(jumps[i].to)}, 3);
    rom_put_data(rom, READ_BYTE, (uint8_t[]){0x2E, 1}, 2); /* LD L,1: there is no room for a jump */
}

#define LOAD_OUTPUTS "carry:flag success, IX:address next byte, DE:number bytes left"
#define LOAD_STATE "IX:address next byte, DE:number bytes left, AF':byte flag and mode, C:byte level and border"
#define EDGE_INPUTS "B:byte timer, C:byte level and border"
#define EDGE_OUTPUTS "carry:flag found, zero:flag timed out rather than BREAK if no carry, " EDGE_INPUTS
#define TAPE_REGISTERS "AF BC HL AF'"

static const SystemCall calls[] = {
    ZX_CALL("LOAD BYTES", ZX_LOAD_BYTES, load_bytes,
            "A:byte flag, IX:address start, DE:number length, carry:flag load rather than verify", LOAD_OUTPUTS,
            TAPE_REGISTERS, "Loads or verifies a block and enables interrupts. BREAK raises report D."),
    ZX_CALL("LOAD BLOCK", LOAD_BLOCK, load_block,
            "IX:address start, DE:number length, AF':byte flag with zero clear and carry to load", LOAD_OUTPUTS,
            TAPE_REGISTERS, "Loads or verifies a block, for a caller that has disabled interrupts. They stay off."),
    ZX_CALL("LOAD UNLESS BREAK", LOAD_UNLESS_BREAK, load_unless_break, LOAD_STATE ", zero:flag no BREAK", LOAD_OUTPUTS,
            TAPE_REGISTERS, "Inside the loader: returns if zero is clear, and otherwise waits for a leader."),
    ZX_CALL("LOAD FROM LEADER", ZX_FIND_LEADER, find_leader, LOAD_STATE, LOAD_OUTPUTS, TAPE_REGISTERS,
            "Inside the loader: waits for a leader and reads the block."),
    ZX_CALL("LOAD FROM BYTE READ", USE_BYTE, use_byte, LOAD_STATE ", L:byte byte just read, H:byte checksum",
            LOAD_OUTPUTS, TAPE_REGISTERS, "Inside the loader: deals with a byte and reads the rest."),
    ZX_CALL("LOAD FROM BYTE", READ_BYTE, read_byte, LOAD_STATE ", B:byte timer, H:byte checksum", LOAD_OUTPUTS,
            TAPE_REGISTERS, "Inside the loader: reads from the start of a byte."),
    ZX_CALL("LOAD FROM BIT", READ_BIT, read_bit,
            LOAD_STATE ", B:byte timer, L:byte bits so far under a 1, H:byte checksum", LOAD_OUTPUTS, TAPE_REGISTERS,
            "Inside the loader: reads from the start of a bit."),
    ZX_CALL("TWO EDGES", TWO_EDGES, two_edges, EDGE_INPUTS, EDGE_OUTPUTS, "AF",
            "Waits for two edges on the tape, counting B up every 59 T-states."),
    ZX_CALL("ONE EDGE", ONE_EDGE, one_edge, EDGE_INPUTS, EDGE_OUTPUTS, "AF",
            "Waits for an edge on the tape, counting B up every 59 T-states."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("SHOW A AND LOAD", 0x055C, show_a_and_load),
    ZX_ENTRY("LOAD AND GO TO HL", 0x0561, load_and_go_to_hl),
    ZX_ENTRY("LOAD BLOCK 2", 0x0563, load_block),
    ZX_ENTRY("LOAD WITH BORDER IN A", 0x0569, load_with_border_in_a),
    ZX_ENTRY("LOAD FROM LEADER 2", 0x056A, find_leader),
    ZX_ENTRY("LOAD FROM SYNC", 0x058F, find_sync),
    ZX_ENTRY("SAMPLE UNCOUNTED", 0x05EF, sample_uncounted),
    RESUME_POINT(COPY_OF_LOAD_BYTES, copy_of_load_bytes),
    RESUME_POINT(COPY_OF_LOAD_PREPARED, copy_of_load_prepared),
    RESUME_POINT(COPY_OF_LOAD_BLOCK, copy_of_load_block),
    RESUME_POINT(LOAD_PREPARED, load_prepared),
    RESUME_POINT(LOAD_WITH_RETURN, load_with_return),
    RESUME_POINT(SAMPLE, sample),
    RESUME_POINT(FIRST_EDGE_FOUND, first_edge_found),
    RESUME_POINT(PULSE_TIMED, pulse_timed),
    RESUME_POINT(SYNC_PASSED, sync_passed),
    RESUME_POINT(BIT_TIMED, bit_timed),
};

const Manager zx_loader_manager = {"tape", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
