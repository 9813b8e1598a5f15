/* Blocks on tape. Where the machine can give or take a whole block, the work is done at once, with the registers and
 * the outcome that the code in pulses.asm would have had. */
#include "os/zx/keys/keyboard.h"
#include "os/zx/services.h"
#include "os/zx/tape/tape.h"
#include "os/zx/zx.h"

#include "os/zx/tape/pulses.z80.inc"

enum { DATA_FLAG_BIT = 0x80, HEADER_LEADER = 8063, DATA_LEADER = 3223, BIT_TIMER = 0xB0, BLUE_BORDER = 1 };
enum { CALL_TIME = 17, LEADER_CHOICE_TIME = 24 };

void zx_put_tape_code(Rom *rom)
{
    rom_put_code(rom, ZX_SAVE_BYTES, pulses_code, sizeof pulses_code);
}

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

static bool take_block(Guest *guest, const uint8_t *block, size_t size)
{
    guest->h = 0;
    for (size_t i = 0; i < size; i++) {
        guest->l = block[i];
        guest->h ^= guest->l;
        if (guest->de == 0)
            return guest->h == 0;
        if (!take_byte(guest, guest->l))
            return false;
    }
    return false;
}

bool zx_load_at_once(Guest *guest)
{
    const uint8_t *block = NULL;
    size_t size = 0;
    if (!zx_services(guest)->take_tape_block(guest, &block, &size))
        return false;
    set_carry_zero(guest, take_block(guest, block, size), false);
    guest->a = guest->h;
    guest->bc = make_word(BIT_TIMER, BLUE_BORDER);
    finish(guest, 0);
    return true;
}

bool zx_save_at_once(Guest *guest)
{
    Bytes block = {0};
    int checksum = guest->a;
    bytes_append_byte(&block, guest->a);
    for (int i = 0; i < guest->de; i++) {
        bytes_append_byte(&block, peek(guest, guest->ix + i));
        checksum ^= peek(guest, guest->ix + i);
    }
    bytes_append_byte(&block, checksum);
    const bool saved = !block.failed && zx_services(guest)->put_tape_block(guest, block.data, block.size);
    bytes_free(&block);
    if (!saved)
        return false;
    guest->ix = to_word(guest->ix + guest->de + 1);
    guest->de = UINT16_MAX;
    set_interrupts(guest, false);
    set_carry_zero(guest, true, true);
    finish(guest, 0);
    return true;
}

/* These two stand in front of instructions of pulses.asm, whose work they do if the block must go as pulses. */
static Step save_block(Guest *guest)
{
    if (zx_save_at_once(guest))
        return zx_settled(guest);
    guest->hl = guest->a & DATA_FLAG_BIT ? DATA_LEADER : HEADER_LEADER;
    return sleep_at(guest, LEADER_CHOICE_TIME, PULSES_SAVE_WITH_LEADER);
}

static Step find_leader(Guest *guest)
{
    if (zx_load_at_once(guest))
        return zx_settled(guest);
    delay(guest, CALL_TIME);
    return call(guest, PULSES_EDGE, PULSES_AFTER_FIRST_EDGE);
}

static Step common_return(Guest *guest)
{
    port_out(guest, ZX_ULA_PORT, peek(guest, ZX_BORDCR) >> 3 & 7);
    set_interrupts(guest, true);
    zx_require(guest, !zx_space_is_down(guest), REPORT_BREAK_REPEATS);
    return zx_finish(guest, 2 * COST_SMALL);
}

#define SAVE_INPUTS "A:byte flag, IX:address start, DE:number length"
#define SAVE_OUTPUTS "IX:address start + length + 1, DE:number FFFF"
#define LOAD_OUTPUTS "carry:flag success, IX:address next byte, DE:number bytes left"
#define LOAD_STATE "IX:address next byte, DE:number bytes left, AF':byte flag and mode, C:byte level and border"
#define EDGE_INPUTS "B:byte timer, C:byte level and border"
#define EDGE_OUTPUTS "carry:flag found, zero:flag timed out rather than BREAK if no carry, " EDGE_INPUTS
#define TAPE_REGISTERS "AF BC HL AF'"

static const SystemCall calls[] = {
    ZX_CALL("SAVE BYTES", ZX_SAVE_BYTES, NULL, SAVE_INPUTS, SAVE_OUTPUTS, TAPE_REGISTERS,
            "Saves a block and enables interrupts. BREAK raises report D."),
    ZX_CALL("SAVE BLOCK", PULSES_SAVE_BLOCK, save_block, SAVE_INPUTS, SAVE_OUTPUTS ", carry:flag no BREAK",
            TAPE_REGISTERS, "Saves a block, and leaves interrupts off."),
    ZX_CALL("TAPE RETURN", PULSES_COMMON_RETURN, common_return, NULL, NULL, NULL,
            "Ends a save or a load: restores the border, enables interrupts, and raises report D if SPACE is down."),
    ZX_CALL("LOAD BYTES", ZX_LOAD_BYTES, NULL, SAVE_INPUTS ", carry:flag load rather than verify", LOAD_OUTPUTS,
            TAPE_REGISTERS, "Loads or verifies a block and enables interrupts. BREAK raises report D."),
    ZX_CALL("LOAD BLOCK", 0x0562, NULL,
            "IX:address start, DE:number length, AF':byte flag with zero clear and carry to load", LOAD_OUTPUTS,
            TAPE_REGISTERS, "Loads or verifies a block, for a caller that has disabled interrupts. They stay off."),
    ZX_CALL("LOAD UNLESS BREAK", 0x056B, NULL, LOAD_STATE ", zero:flag no BREAK", LOAD_OUTPUTS, TAPE_REGISTERS,
            "Inside the loader: returns if zero is clear, and otherwise waits for a leader."),
    ZX_CALL("LOAD FROM LEADER", PULSES_FIND_LEADER, find_leader, LOAD_STATE, LOAD_OUTPUTS, TAPE_REGISTERS,
            "Inside the loader: waits for a leader and reads the block."),
    ZX_CALL("LOAD FROM BYTE READ", 0x05A9, NULL, LOAD_STATE ", L:byte byte just read, H:byte checksum", LOAD_OUTPUTS,
            TAPE_REGISTERS, "Inside the loader: deals with a byte and reads the rest."),
    ZX_CALL("LOAD FROM BYTE", 0x05C8, NULL, LOAD_STATE ", B:byte timer, H:byte checksum", LOAD_OUTPUTS, TAPE_REGISTERS,
            "Inside the loader: reads from the start of a byte."),
    ZX_CALL("LOAD FROM BIT", 0x05CA, NULL, LOAD_STATE ", B:byte timer, L:byte bits so far under a 1, H:byte checksum",
            LOAD_OUTPUTS, TAPE_REGISTERS, "Inside the loader: reads from the start of a bit."),
    ZX_CALL("TWO EDGES", 0x05E3, NULL, EDGE_INPUTS, EDGE_OUTPUTS, "AF",
            "Waits for two edges on the tape, counting B up every 59 T-states."),
    ZX_CALL("ONE EDGE", PULSES_EDGE, NULL, EDGE_INPUTS, EDGE_OUTPUTS, "AF",
            "Waits for an edge on the tape, counting B up every 59 T-states."),
};

const Manager zx_block_manager = {"tape", MANAGER_CALLS(calls)};
