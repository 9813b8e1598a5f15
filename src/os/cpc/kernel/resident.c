/* The restarts and the resident kernel: putting their Z80 code in place, their contracts, and a quick way past them. */
#include "os/cpc/kernel/workspace.h"

#include "os/cpc/kernel/resident.z80.inc"
#include "os/cpc/kernel/restarts.z80.inc"

/* clang-format off */
#define RESIDENT(name) {RESIDENT_464_##name, RESIDENT_664_##name, RESIDENT_6128_##name}
/* clang-format on */

enum {
    RESTARTS_SIZE = CALL_FOREGROUND,
    RESIDENT_SIZE = sizeof resident_464_code,
    RESIDENT_IMAGE = 0x0400,
    ROM_SELECT_PORT = 0xDF00,
    RAM_ORGANISATION_COMMAND = 0xC0,
    LOW_ADDRESS_MASK = 0x3FFF,
    LOW_ADDRESS_LOWER_ROM_OFF = 0x4000,
    LOW_ADDRESS_STATE_SHIFT = 12,
};

const KernelWorkspace cpc_kernel_workspaces[CPC_MODELS] = {
    [CPC_464] = {0xB100, NOWHERE, 0xB1A8, 0xB1A9, 0xB1AA, 1, 7},
    [CPC_664] = {0xB82D, NOWHERE, 0xB8D5, 0xB8D6, 0xB8D9, 0, 15},
    [CPC_6128] = {0xB82D, 0xB8D5, 0xB8D6, 0xB8D7, 0xB8DA, 0, 15},
};

static const uint8_t *const restarts[CPC_MODELS] = {restarts_464_code, restarts_664_code, restarts_6128_code};
static const uint8_t *const residents[CPC_MODELS] = {resident_464_code, resident_664_code, resident_6128_code};

/* Loaders that overwrite the resident kernel search the ROM for its image, to put it back from there. */
void cpc_kernel_build(Rom *rom)
{
    rom_put_data(rom, RESIDENT_IMAGE, residents[rom->model], RESIDENT_SIZE);
    rom_put_code(rom, RESET_ENTRY, restarts[rom->model], sizeof restarts_464_code);
}

void cpc_kernel_install(Guest *guest)
{
    poke_block(guest, RESET_ENTRY, restarts[guest->model], RESTARTS_SIZE);
    poke_block(guest, KL_U_ROM_ENABLE, residents[guest->model], RESIDENT_SIZE);
}

void cpc_kernel_set_state(Guest *guest, int state)
{
    guest->c_alt = low_byte(state);
    port_out(guest, GATE_ARRAY_PORT | guest->c_alt, state);
}

int cpc_kernel_select_rom(Guest *guest, int rom)
{
    const int variable = kernel_workspace(guest)->selected_rom;
    const int previous = peek(guest, variable);
    poke(guest, variable, rom);
    port_out(guest, ROM_SELECT_PORT | low_byte(rom), rom);
    return previous;
}

/* ---- The quick way through a jumpblock entry ---- */

static void set_rom_state(Guest *guest, int roms)
{
    cpc_kernel_set_state(guest, (guest->c_alt & ~STATE_ROMS) | (roms & STATE_ROMS));
}

static bool restart_is_intact(const Guest *guest, int restart)
{
    const uint8_t *code = restarts[guest->model] + restart;
    return peek(guest, restart) == code[0] && peek_word(guest, restart + 1) == load_le16(code + 1);
}

/* Switches the lower ROM on, unless it turns out to be the user's, which lacks our resume points. */
static bool enter_our_rom(Guest *guest, int roms)
{
    const int before = guest->c_alt;
    set_rom_state(guest, roms);
    const Rom *rom = guest->roms[0];
    if (!rom || rom->spec != &cpc_firmware_rom) {
        cpc_kernel_set_state(guest, before);
        return false;
    }
    /* The caller's ROM may be out of sight when what it owes is paid. */
    guest->payment_point = cpc_firmware_rom.payment_point;
    set_interrupts(guest, true);
    return true;
}

Step cpc_call_firmware(Guest *guest, int vector, int resume)
{
    const int opcode = peek(guest, vector);
    const int operand = peek_word(guest, vector + 1);
    const int before = guest->bc_alt;
    push(guest, resume);
    if (opcode == OPCODE_LOW_JUMP && !(operand & LOW_ADDRESS_LOWER_ROM_OFF) && restart_is_intact(guest, LOW_JUMP) &&
        enter_our_rom(guest, operand >> LOW_ADDRESS_STATE_SHIFT)) {
        push(guest, before);
        charge(guest, MICROSECONDS(LOW_JUMP_TIME));
        return call(guest, operand & LOW_ADDRESS_MASK, QUICK_LOW_JUMP_RETURN);
    }
    if (opcode == OPCODE_FIRM_JUMP && restart_is_intact(guest, FIRM_JUMP) &&
        enter_our_rom(guest, before & ~STATE_LOWER_ROM_OFF)) {
        charge(guest, MICROSECONDS(FIRM_JUMP_TIME));
        return call(guest, operand, QUICK_FIRM_JUMP_RETURN);
    }
    return jump(guest, vector);
}

/* These two switch the lower ROM off, so they must owe nothing. */
static Step quick_low_jump_return(Guest *guest)
{
    set_rom_state(guest, pop(guest));
    set_interrupts(guest, true);
    return finish(guest, 0);
}

static Step quick_firm_jump_return(Guest *guest)
{
    set_rom_state(guest, guest->c_alt | STATE_LOWER_ROM_OFF);
    set_interrupts(guest, true);
    return finish(guest, 0);
}

/* ---- Routines ---- */

static Step user_restart(Guest *guest)
{
    poke(guest, USER_RESTART_STATE, guest->c_alt);
    set_rom_state(guest, guest->c_alt | STATE_LOWER_ROM_OFF);
    set_interrupts(guest, true);
    return jump(guest, USER_RESTART);
}

/* Demos that have taken over all memory call this to get the firmware back. */
static Step restore_kernel(Guest *guest)
{
    cpc_kernel_install(guest);
    cpc_kernel_choke_off(guest);
    set_interrupts(guest, false);
    return finish(guest, MICROSECONDS(5500));
}

static Step kl_bank_switch(Guest *guest)
{
    const int variable = kernel_workspace(guest)->ram_organisation;
    const int organisation = guest->a;
    guest->a = peek(guest, variable);
    poke(guest, variable, organisation);
    port_out(guest, GATE_ARRAY_PORT, RAM_ORGANISATION_COMMAND | organisation);
    return finish(guest, CALL_TIME(114));
}

/* clang-format off */
#define IN_PLACE(address) EVERY_MODEL(address), EVERY_MODEL(address), NULL
#define RESIDENT_ENTRY(vector, name) EVERY_MODEL(vector), RESIDENT(name), NULL
/* clang-format on */
#define ANYTHING "AF BC DE HL IX IY"
#define OLD_STATE "A:byte previous state"

static const SystemCall calls[] = {
    {"RESET ENTRY", IN_PLACE(RESET_ENTRY), NULL, NULL, ANYTHING,
     "RST 0. Starts the machine as at power on, and enters ROM 0. Does not return."},
    {"LOW JUMP", RESIDENT_ENTRY(LOW_JUMP, LOW_JUMP), NULL, NULL, ANYTHING,
     "RST 1. Jumps to the low address that follows: bit 15 turns the upper ROM off, bit 14 the lower. Registers pass "
     "through both ways, and the ROM state is put back afterwards."},
    {"KL LOW PCHL", RESIDENT_ENTRY(KL_LOW_PCHL, LOW_PCHL), "HL:address low address", NULL, ANYTHING,
     "As LOW JUMP, to the low address in HL."},
    {"PCBC INSTRUCTION", IN_PLACE(PCBC_INSTRUCTION), "BC:address routine", NULL, ANYTHING, "Jumps to BC."},
    {"SIDE CALL", RESIDENT_ENTRY(SIDE_CALL, SIDE_CALL), NULL, NULL, ANYTHING,
     "RST 2. Calls the side address that follows: bits 14 and 15 are added to the foreground ROM's number, and the "
     "rest to &C000."},
    {"KL SIDE PCHL", RESIDENT_ENTRY(KL_SIDE_PCHL, SIDE_PCHL), "HL:address side address", NULL, ANYTHING,
     "As SIDE CALL, to the side address in HL."},
    {"PCDE INSTRUCTION", IN_PLACE(PCDE_INSTRUCTION), "DE:address routine", NULL, ANYTHING, "Jumps to DE."},
    {"FAR CALL", RESIDENT_ENTRY(FAR_CALL, FAR_CALL), NULL, NULL, ANYTHING,
     "RST 3. The word that follows points at a far address: a routine, then a ROM number, or &FC to &FF for a ROM "
     "state alone. A background ROM gets its workspace in IY. The selection and the state are put back afterwards."},
    {"KL FAR PCHL", RESIDENT_ENTRY(KL_FAR_PCHL, FAR_PCHL), "HL:address routine, C:byte ROM select", NULL, ANYTHING,
     "As FAR CALL, to the far address in HL and C."},
    {"PCHL INSTRUCTION", IN_PLACE(PCHL_INSTRUCTION), "HL:address routine", NULL, ANYTHING, "Jumps to HL."},
    {"RAM LAM", RESIDENT_ENTRY(RAM_LAM, RAM_LAM), "HL:address place", "A:byte value", NULL,
     "RST 4. Reads a byte of RAM, whichever ROMs are on."},
    {"KL FAR ICALL", RESIDENT_ENTRY(KL_FAR_ICALL, FAR_ICALL), "HL:address far address", NULL, ANYTHING,
     "As FAR CALL, to the far address that HL points at."},
    {"FIRM JUMP", RESIDENT_ENTRY(FIRM_JUMP, FIRM_JUMP), NULL, NULL, ANYTHING,
     "RST 5. Jumps to the address that follows with the lower ROM on, and turns it off afterwards."},
    {"USER RESTART", EVERY_MODEL(USER_RESTART), EVERY_MODEL(USER_RESTART), user_restart, NULL, NULL, ANYTHING,
     "RST 6. Runs the program's own code at &0030 in RAM. If the lower ROM was on, it is turned off, and the old "
     "state is left at &002B."},
    {"INTERRUPT ENTRY", RESIDENT_ENTRY(INTERRUPT_ENTRY, INTERRUPT), NULL, NULL, NULL,
     "RST 7. Counts the time, kicks the timers' events, plays sounds and scans the keyboard."},
    {"EXT INTERRUPT", IN_PLACE(EXT_INTERRUPT), NULL, NULL, "AF BC DE HL",
     "Called, with the lower ROM off, for an interrupt from an expansion. A program puts its handler here."},

    {"KL U ROM ENABLE", RESIDENT_ENTRY(KL_U_ROM_ENABLE, U_ROM_ENABLE), NULL, OLD_STATE, "AF",
     "Turns the selected upper ROM on."},
    {"KL U ROM DISABLE", RESIDENT_ENTRY(KL_U_ROM_DISABLE, U_ROM_DISABLE), NULL, OLD_STATE, "AF",
     "Turns the upper ROM off."},
    {"KL L ROM ENABLE", RESIDENT_ENTRY(KL_L_ROM_ENABLE, L_ROM_ENABLE), NULL, OLD_STATE, "AF",
     "Turns the lower ROM on."},
    {"KL L ROM DISABLE", RESIDENT_ENTRY(KL_L_ROM_DISABLE, L_ROM_DISABLE), NULL, OLD_STATE, "AF",
     "Turns the lower ROM off."},
    {"KL ROM RESTORE", RESIDENT_ENTRY(KL_ROM_RESTORE, ROM_RESTORE), "A:byte state", NULL, "AF",
     "Turns both ROMs on or off as in a state given by an earlier call."},
    {"KL ROM SELECT", RESIDENT_ENTRY(KL_ROM_SELECT, ROM_SELECT), "C:number ROM",
     "C:number previous ROM, B:byte previous state", "AF", "Selects an upper ROM and turns it on."},
    {"KL CURR SELECTION", RESIDENT_ENTRY(KL_CURR_SELECTION, CURR_SELECTION), NULL, "A:number ROM", NULL,
     "Gives the number of the selected upper ROM."},
    {"KL PROBE ROM", RESIDENT_ENTRY(KL_PROBE_ROM, PROBE_ROM), "C:number ROM",
     "A:byte class, L:number mark, H:number version", "AF B",
     "Reads an upper ROM's header. The class is 0 for foreground, 1 for background, 2 for an extension, and &80 for "
     "the built-in ROM, which also answers for empty slots."},
    {"KL ROM DESELECT", RESIDENT_ENTRY(KL_ROM_DESELECT, ROM_DESELECT), "C:number ROM, B:byte state",
     "C:number previous ROM", "B", "Undoes KL ROM SELECT, given its results."},
    {"KL LDIR", RESIDENT_ENTRY(KL_LDIR, COPY_UP), "HL:address from, DE:address to, BC:number length",
     "HL:address from, DE:address to, BC:number zero", "F", "LDIR with both ROMs off."},
    {"KL LDDR", RESIDENT_ENTRY(KL_LDDR, COPY_DOWN), "HL:address from, DE:address to, BC:number length",
     "HL:address from, DE:address to, BC:number zero", "F", "LDDR with both ROMs off."},
    {"KL POLL SYNCHRONOUS", IN_PLACE(KL_POLL_SYNCHRONOUS), NULL, "carry:flag waiting", "AF",
     "Tells whether KL NEXT SYNC would give an event."},
    {"KL SCAN NEEDED", ONLY_FIRMWARE_11(KL_SCAN_NEEDED), ONLY_FIRMWARE_11(KL_SCAN_NEEDED), NULL, NULL, NULL, "AF HL",
     "Has the next interrupt scan the keyboard and count the tickers."},
    {"KL BANK SWITCH", ONLY_6128(KL_BANK_SWITCH), ONLY_6128(0x0397), kl_bank_switch, "A:number organisation",
     "A:number previous organisation", "AF", "Chooses which 16K blocks of RAM the processor sees."},
};

static const ResumePoint points[] = {
    RESUME_POINT(RESTORE_KERNEL, restore_kernel),
    RESUME_POINT(QUICK_LOW_JUMP_RETURN, quick_low_jump_return),
    RESUME_POINT(QUICK_FIRM_JUMP_RETURN, quick_firm_jump_return),
};

const Manager cpc_resident_manager = {.name = "kernel", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
