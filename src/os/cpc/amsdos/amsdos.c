/* The ROM's header, command table and initialisation. */
#include "os/cpc/amsdos/amsdos.h"

#include "os/cpc/amsdos/bios.h"
#include "os/cpc/amsdos/boot.h"
#include "os/cpc/amsdos/commands.h"
#include "os/cpc/amsdos/controller.h"
#include "os/cpc/amsdos/directory.h"
#include "os/cpc/amsdos/gate.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/records.h"
#include "os/cpc/amsdos/streams.h"
#include "os/cpc/kernel/kernel.h"

#include <string.h>

enum { ROM_START = 0xC000, JUMP_TABLE = 0xC006, NAME_TABLE = 0xC072, LAST_CHARACTER = 0x80 };
enum { FIRST_BIOS_COMMAND = 0x81, BIOS_COMMANDS = 9, COST_INITIALISE = MICROSECONDS(2600) };

/* A background ROM, mark 0, version 5, modification 0. */
static const uint8_t rom_header[] = {1, 0, 5, 0, NAME_TABLE & 0xFF, NAME_TABLE >> 8};

/* The timer that stops the motor is unlinked first, in case AMSDOS is already running. */
static Step initialise(Guest *guest)
{
    save_registers(guest, SAVE_DE | SAVE_HL | SAVE_IY);
    guest->iy = to_word(guest->hl + 1 - WORKSPACE_SIZE);
    guest->hl = BIOS_TICKER;
    return cpc_call_firmware(guest, KL_DEL_TICKER, INITIALISE_UNLINKED);
}

static Step initialise_unlinked(Guest *guest)
{
    amsdos_initialise_bios(guest);
    poke_word(guest, BIOS_WORKSPACE, guest->iy);
    poke(guest, guest->iy + DEFAULT_DRIVE, 0);
    poke(guest, guest->iy + DEFAULT_USER, 0);
    poke(guest, guest->iy + INPUT_FCB + FCB_DRIVE, FCB_CLOSED);
    poke(guest, guest->iy + OUTPUT_FCB + FCB_DRIVE, FCB_CLOSED);
    amsdos_take_entries(guest);
    restore_registers(guest, SAVE_DE | SAVE_HL | SAVE_IY);
    guest->hl = to_word(guest->hl - WORKSPACE_SIZE);
    set_flag(guest, FLAG_C, true);
    return finish(guest, COST_INITIALISE);
}

bool cpc_amsdos_runs_motor(const Guest *guest)
{
    return peek_ram(guest, BIOS_MOTOR) != 0;
}

static void put_jump(Rom *rom, int at, int target)
{
    rom_put_code(rom, at, (const uint8_t[]){OPCODE_JP, low_byte(target), high_byte(target)}, 3);
}

/* Returns the address after it. */
static int put_name(Rom *rom, int at, const char *name)
{
    const int length = (int)strlen(name);
    rom_put_data(rom, at, (const uint8_t *)name, (size_t)length);
    rom_put_data(rom, at + length - 1, &(uint8_t){(uint8_t)name[length - 1] | LAST_CHARACTER}, 1);
    return at + length;
}

static void build(Rom *rom)
{
    rom_put_data(rom, ROM_START, rom_header, sizeof rom_header);
    put_jump(rom, JUMP_TABLE, INITIALISE);
    amsdos_put_default_format(rom);
    int at = put_name(rom, NAME_TABLE, "CPM ROM");
    for (size_t i = 0; i < amsdos_commands_manager.call_count; i++) {
        const SystemCall *command = &amsdos_commands_manager.calls[i];
        put_jump(rom, command->vector[0], command->address[0]);
        at = put_name(rom, at, command->name + strlen("|"));
    }
    for (int i = 0; i < BIOS_COMMANDS; i++) {
        put_jump(rom, amsdos_bios_manager.calls[i].vector[0], amsdos_bios_manager.calls[i].address[0]);
        rom_put_data(rom, at++, &(uint8_t){low_byte(FIRST_BIOS_COMMAND + i)}, 1);
    }
    rom_put_data(rom, at, &(uint8_t){0}, 1);
}

static const ResumePoint points[] = {
    RESUME_POINT(INITIALISE, initialise),
    RESUME_POINT(INITIALISE_UNLINKED, initialise_unlinked),
    RESUME_POINT(AT_GATE, amsdos_gate),
};

static const Manager rom_manager = {.name = "amsdos", MANAGER_POINTS(points)};

static const Manager *const managers[] = {
    &amsdos_input_manager,
    &amsdos_output_manager,
    &amsdos_catalogue_manager,
    &amsdos_commands_manager,
    &amsdos_bios_manager,
    &amsdos_boot_manager,
    &amsdos_directory_manager,
    &amsdos_records_manager,
    &amsdos_messages_manager,
    &amsdos_controller_manager,
    &amsdos_driver_parts_manager,
    &rom_manager,
    NULL,
};

const RomSpec cpc_amsdos_rom = {
    .name = "the AMSDOS ROM", .slot = "7", .managers = managers, .payment_point = AMSDOS_PAYMENT_POINT, .build = build};
