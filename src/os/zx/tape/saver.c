/* Saving a block. Where the machine can take a whole one, the work is done at once, with the registers and the outcome
 * that the code in pulses.asm would have had. */
#include "os/zx/keys/keyboard.h"
#include "os/zx/services.h"
#include "os/zx/tape/tape.h"
#include "os/zx/zx.h"

#include "os/zx/tape/pulses.z80.inc"

enum { DATA_FLAG_BIT = 0x80, HEADER_LEADER = 8063, DATA_LEADER = 3223 };
enum { LEADER_CHOICE_TIME = 24 };

void zx_put_tape_code(Rom *rom)
{
    rom_put_code(rom, ZX_SAVE_BYTES, pulses_code, sizeof pulses_code);
    zx_put_loader_jumps(rom);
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

static Step common_return(Guest *guest)
{
    port_out(guest, ZX_ULA_PORT, zx_border_colour(guest));
    set_interrupts(guest, true);
    zx_require(guest, !zx_space_is_down(guest), REPORT_BREAK_REPEATS);
    return zx_finish(guest, 2 * COST_SMALL);
}

#define SAVE_INPUTS "A:byte flag, IX:address start, DE:number length"
#define SAVE_OUTPUTS "IX:address start + length + 1, DE:number FFFF"
#define TAPE_REGISTERS "AF BC HL AF'"

static const SystemCall calls[] = {
    ZX_CALL("SAVE BYTES", ZX_SAVE_BYTES, NULL, SAVE_INPUTS, SAVE_OUTPUTS, TAPE_REGISTERS,
            "Saves a block and enables interrupts. BREAK raises report D."),
    ZX_CALL("SAVE BLOCK", PULSES_SAVE_BLOCK, save_block, SAVE_INPUTS, SAVE_OUTPUTS ", carry:flag no BREAK",
            TAPE_REGISTERS, "Saves a block, and leaves interrupts off."),
    ZX_CALL("TAPE RETURN", PULSES_COMMON_RETURN, common_return, NULL, NULL, NULL,
            "Ends a save or a load: restores the border, enables interrupts, and raises report D if SPACE is down."),
};

const Manager zx_saver_manager = {"tape", MANAGER_CALLS(calls)};
