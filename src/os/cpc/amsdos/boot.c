/* |CPM, and what a boot sector finds: the BIOS commands at BE80, and a shield between itself and the firmware, so that
 * it may use the alternate registers and keep its stack anywhere. The rest of CP/M 2.2's BIOS is not here. */
#include "os/cpc/amsdos/boot.h"

#include "os/cpc/amsdos/amsdos.h"
#include "os/cpc/amsdos/bios.h"
#include "os/cpc/amsdos/commands.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"
#include "os/cpc/firmware.h"

enum {
    BOOT_SECTOR = 0x41,
    BOOT_ADDRESS = 0x0100,
    BOOT_SIZE = 512,
    BOOT_STACK = 0xAD33,
    BOOT_WORKSPACE = 0xAC48,
    FIRMWARE_STACK = 0xC000,
    EXTENDED_JUMPBLOCK = 0xBE80,
    INTERRUPT_TARGET = 0x0039,
    COST_SHIELD = MICROSECONDS(70),
};

/* The shield's variables. */
enum {
    FIRMWARE_GATE = 0xAD33,
    PROGRAM_SP = 0xAD36,
    FIRMWARE_BC = 0xAD3C,
    FIRMWARE_INTERRUPT = 0xAD3E,
    REGISTERS_NOT_SAVED = 0xAD40
};

/* The last ten are CP/M's, and lead nowhere here. Protections use the whole table as a key. */
static const uint16_t extended_entries[] = {
    AT_SET_MESSAGE,
    AT_SETUP_DISC,
    AT_SELECT_FORMAT,
    AT_READ_SECTOR,
    AT_WRITE_SECTOR,
    AT_FORMAT_TRACK,
    AT_MOVE_TRACK,
    AT_GET_STATUS,
    AT_SET_RETRY_COUNT,
    AT_ENTER_FIRMWARE,
    AT_SET_REGISTER_SAVE,
    0xC389,
    0xC301,
    0xC3DB,
    0xC3F7,
    0xC435,
    0xC445,
    0xC3E3,
    0xC3FF,
    0xC43A,
    0xC44B,
};

/* ---- Booting ---- */

Step amsdos_command_cpm(Guest *guest)
{
    guest->hl = BOOT_START;
    guest->c = CPC_AMSDOS_SLOT;
    return jump(guest, MC_START_PROGRAM);
}

static void put_jump(Guest *guest, int address, int target)
{
    poke(guest, address, OPCODE_JP);
    poke_word(guest, address + 1, target);
}

static Step boot_start(Guest *guest)
{
    guest->sp = BOOT_STACK;
    guest->iy = BOOT_WORKSPACE;
    amsdos_initialise_bios(guest);
    for (int i = 0; i < (int)COUNT_OF(extended_entries); i++)
        put_jump(guest, EXTENDED_JUMPBLOCK + 3 * i, extended_entries[i]);
    put_jump(guest, FIRMWARE_GATE, AT_ENTER_FIRMWARE);
    return jump(guest, BOOT_LOAD);
}

static Step boot_load(Guest *guest)
{
    guest->de = 0;
    guest->c = BOOT_SECTOR;
    guest->hl = BOOT_ADDRESS;
    return call(guest, AT_READ_SECTOR, BOOT_LOADED);
}

static bool boot_sector_is_blank(const Guest *guest)
{
    for (int i = 1; i < BOOT_SIZE; i++)
        if (peek_ram(guest, BOOT_ADDRESS + i) != peek_ram(guest, BOOT_ADDRESS))
            return false;
    return true;
}

static Step boot_loaded(Guest *guest)
{
    if (!flag(guest, FLAG_C) || boot_sector_is_blank(guest))
        return amsdos_print(guest, MESSAGE_NO_BOOT_SECTOR, BOOT_ASK);
    poke(guest, REGISTERS_NOT_SAVED, 0);
    poke_word(guest, FIRMWARE_BC, guest->bc_alt);
    poke_word(guest, FIRMWARE_INTERRUPT, peek_ram_word(guest, INTERRUPT_TARGET));
    poke_word(guest, INTERRUPT_TARGET, AT_BOOTED_INTERRUPT);
    guest->bc = AT_CPM_BIOS;
    guest->de = AT_BOOTED_INTERRUPT;
    guest->hl = BOOT_ADDRESS;
    return jump(guest, BOOT_ADDRESS);
}

/* There is nothing to go back to, so every answer means Retry. */
static Step boot_ask(Guest *guest)
{
    return amsdos_ask(guest, BOOT_LOAD);
}

static Step cpm_bios(Guest *guest)
{
    return guest_fault(
        guest,
        "the disc is a CP/M system disc, and the built-in AMSDOS has no CP/M BIOS (entry 0x%04X). If you "
        "own the original ROM, give it with --rom 7=FILE",
        guest->pc);
}

/* ---- The shield ---- */

/* Calls the firmware on its own stack, with its own BC' and interrupt handler. */
static Step enter_firmware_at(Guest *guest, int address)
{
    poke_word(guest, PROGRAM_SP, guest->sp);
    guest->sp = FIRMWARE_STACK;
    const uint16_t saved[] = {guest->af_alt, guest->bc_alt, guest->de_alt, guest->hl_alt, guest->iy};
    for (size_t i = 0; i < COUNT_OF(saved); i++)
        push(guest, saved[i]);
    if (!peek(guest, REGISTERS_NOT_SAVED)) {
        guest->bc_alt = peek_word(guest, FIRMWARE_BC);
        guest->f_alt &= (uint8_t)~FLAG_C;
    }
    poke_word(guest, INTERRUPT_TARGET, peek_word(guest, FIRMWARE_INTERRUPT));
    charge(guest, COST_SHIELD);
    return call(guest, address, FIRMWARE_LEFT);
}

static Step firmware_left(Guest *guest)
{
    poke_word(guest, FIRMWARE_BC, guest->bc_alt);
    if (!peek(guest, REGISTERS_NOT_SAVED)) {
        guest->iy = pop(guest);
        guest->hl_alt = pop(guest);
        guest->de_alt = pop(guest);
        guest->bc_alt = pop(guest);
        guest->af_alt = pop(guest);
    }
    poke_word(guest, INTERRUPT_TARGET, AT_BOOTED_INTERRUPT);
    guest->sp = peek_word(guest, PROGRAM_SP);
    set_interrupts(guest, true);
    return finish(guest, 0);
}

static Step booted_interrupt(Guest *guest)
{
    return enter_firmware_at(guest, peek_word(guest, FIRMWARE_INTERRUPT));
}

static Step enter_firmware(Guest *guest)
{
    const int operand = pop(guest);
    push(guest, operand + 2);
    return enter_firmware_at(guest, peek_word(guest, operand));
}

static Step set_register_save(Guest *guest)
{
    const uint8_t previous = peek(guest, REGISTERS_NOT_SAVED);
    poke(guest, REGISTERS_NOT_SAVED, guest->a);
    if (guest->a && !previous) {
        guest->bc_alt = peek_word(guest, FIRMWARE_BC);
        guest->f_alt &= (uint8_t)~FLAG_C;
    } else if (!guest->a && previous) {
        poke_word(guest, FIRMWARE_BC, guest->bc_alt);
    }
    guest->a = previous;
    return finish(guest, COST_SHIELD);
}

static const SystemCall calls[] = {
    {"BIOS ENTER FIRMWARE", EVERY_MODEL(0xBE9B), EVERY_MODEL(AT_ENTER_FIRMWARE), enter_firmware, NULL, NULL, NULL,
     "After |CPM only. Calls the firmware entry whose address follows the call, on the firmware's stack; registers go "
     "in and come out as for that entry."},
    {"BIOS SET REG SAVE", EVERY_MODEL(0xBE9E), EVERY_MODEL(AT_SET_REGISTER_SAVE), set_register_save, "A:byte off",
     "A:byte previous", "AF",
     "After |CPM only. Has the alternate registers and IY kept from the firmware (0), or not (&FF)."},
};

static const ResumePoint points[] = {
    RESUME_POINT(BOOT_START, boot_start),
    RESUME_POINT(BOOT_LOAD, boot_load),
    RESUME_POINT(BOOT_LOADED, boot_loaded),
    RESUME_POINT(BOOT_ASK, boot_ask),
    RESUME_POINT(AT_BOOTED_INTERRUPT, booted_interrupt),
    RESUME_POINT(FIRMWARE_LEFT, firmware_left),
    RESUME_POINT(AT_CPM_BIOS, cpm_bios),
};

const Manager amsdos_boot_manager = {"bios", ACCESS_VECTOR, MANAGER_CALLS(calls), MANAGER_POINTS(points)};
