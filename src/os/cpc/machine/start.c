/* Starting the machine, and loading and starting foreground programs. */
#include "os/cpc/cassette/cassette.h"
#include "os/cpc/graphics/graphics.h"
#include "os/cpc/kernel/kernel.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/machine/machine.h"
#include "os/cpc/screen/screen.h"
#include "os/cpc/sound/sound.h"
#include "os/cpc/text/text.h"

enum { PROGRAM_LOADED = 0x38C0, ENTER_PROGRAM = 0x38C1, PRINT_SIGN_ON = 0x38C2, PRINT_LOAD_FAILED = 0x38C3 };

enum { STACK_TOP = 0xC000, WORKSPACE_START = 0xB100, WORKSPACE_END = 0xB900 };

/* Mode 1, with the lower ROM alone. */
enum { START_STATE = 0x89 };

enum { EXPANSION_RESET_PORT = 0xF8FF, DISC_MOTOR_PORT = 0xFA7E, FIRST_64K = 0xC0 };

enum { SEARCHED_CALLS = 0x0600, SEARCHED_MODE = 4 };

/* clang-format off */
#define JUMP_RESTORE_ROUTINE {0x0888, 0x08BB, 0x08BD}
#define START_PROGRAM_ROUTINE {0x060B, 0x0606, 0x061C}
/* clang-format on */

/* It ends on the row where the original's does, since programs print from there without clearing the screen. */
#define SIGN_ON(machine) "\r\n Jumpblock for the CPC " machine "\r\n\n Free firmware, under the MIT licence\r\n\n\n"

static const char *const sign_on[CPC_MODELS] = {SIGN_ON("464"), SIGN_ON("664"), SIGN_ON("6128")};

/* Tape protections search the ROM from &0600 for a call of the routine that restores the kernel, and take the call
 * after it for JUMP RESTORE. Ubi Soft's discs search it for IM 1, and enter MC START PROGRAM four bytes before. */
void cpc_machine_build(Rom *rom)
{
    static const uint16_t jump_restore[CPC_MODELS] = JUMP_RESTORE_ROUTINE;
    static const uint16_t start_program[CPC_MODELS] = START_PROGRAM_ROUTINE;
    static const uint8_t interrupt_mode_1[] = {0xED, 0x56};
    rom_put_data(rom, start_program[rom->model] + SEARCHED_MODE, interrupt_mode_1, sizeof interrupt_mode_1);
    uint8_t calls[] = {OPCODE_CALL, RESTORE_KERNEL, 0, OPCODE_CALL, 0, 0};
    store_le16(calls + 4, jump_restore[rom->model]);
    rom_put_data(rom, SEARCHED_CALLS, calls, sizeof calls);
}

static void reset_hardware(Guest *guest)
{
    set_interrupts(guest, false);
    guest->im = 1;
    guest->f_alt &= low_byte(~FLAG_C);
    guest->b_alt = high_byte(GATE_ARRAY_PORT);
    cpc_kernel_set_state(guest, START_STATE);
    cpc_kernel_select_rom(guest, 0);
    port_out(guest, EXPANSION_RESET_PORT, 0xFF);
    if (guest->model == CPC_6128)
        port_out(guest, GATE_ARRAY_PORT, FIRST_64K);
    if (cpc_has_firmware_11(guest))
        port_out(guest, DISC_MOTOR_PORT, 0);
}

/* Leaves the program's far address on a new stack, for ENTER_PROGRAM. */
static void start_firmware(Guest *guest, int address, int rom)
{
    reset_hardware(guest);
    fill_memory(guest, WORKSPACE_START, 0, WORKSPACE_END - WORKSPACE_START);
    guest->sp = STACK_TOP;
    cpc_kernel_install(guest);
    cpc_kernel_choke_off(guest);
    cpc_kernel_scan_soon(guest);
    cpc_restore_jumpblock(guest);
    cpc_keys_initialise(guest);
    cpc_keys_pass_over_held(guest);
    cpc_sound_reset(guest);
    cpc_screen_initialise(guest);
    cpc_text_initialise(guest);
    cpc_graphics_initialise(guest);
    cpc_cassette_initialise(guest);
    cpc_machine_reset_printer(guest);
    push(guest, address);
    push(guest, rom);
    set_interrupts(guest, true);
    charge(guest, MICROSECONDS(103000));
}

static Step enter_program(Guest *guest)
{
    const int rom = low_byte(pop(guest));
    return cpc_kernel_enter_foreground(guest, pop(guest), rom);
}

static Step print_sign_on(Guest *guest)
{
    return cpc_continue_message(guest, sign_on[guest->model], PRINT_SIGN_ON);
}

static Step print_load_failed(Guest *guest)
{
    return cpc_continue_message(guest, "*** PROGRAM LOAD FAILED ***\r\n", PRINT_LOAD_FAILED);
}

static Step power_on(Guest *guest)
{
    guest_report(guest, EVENT_PROMPT);
    cpc_machine_set_up_chips(guest);
    start_firmware(guest, 0, 0);
    return cpc_call_message(guest, PRINT_SIGN_ON, ENTER_PROGRAM);
}

static Step mc_start_program(Guest *guest)
{
    start_firmware(guest, guest->hl, guest->c);
    return jump(guest, ENTER_PROGRAM);
}

/* The loader runs with the upper ROM on, since BASIC's own lies there. */
static Step mc_boot_program(Guest *guest)
{
    guest->sp = STACK_TOP;
    cpc_sound_reset(guest);
    port_out(guest, EXPANSION_RESET_PORT, 0xFF);
    cpc_kernel_choke_off(guest);
    push(guest, guest->de);
    push(guest, guest->bc);
    cpc_keys_reset(guest);
    cpc_text_reset(guest);
    cpc_screen_reset(guest);
    cpc_kernel_set_state(guest, guest->c_alt & ~STATE_UPPER_ROM_OFF);
    set_interrupts(guest, true);
    charge(guest, MICROSECONDS(6000));
    return call(guest, guest->hl, PROGRAM_LOADED);
}

/* If the load failed, the foreground program from before starts again. */
static Step program_loaded(Guest *guest)
{
    guest->bc = pop(guest);
    guest->de = pop(guest);
    if (flag(guest, FLAG_C))
        return mc_start_program(guest);
    guest_report(guest, EVENT_FAILURE);
    start_firmware(guest, guest->de, guest->b);
    return cpc_call_message(guest, PRINT_LOAD_FAILED, ENTER_PROGRAM);
}

static Step jump_restore(Guest *guest)
{
    cpc_restore_jumpblock(guest);
    return finish(guest, CALL_TIME(7300));
}

static const SystemCall calls[] = {
    {"MC BOOT PROGRAM",
     EVERY_MODEL(MC_BOOT_PROGRAM),
     {0x05DC, 0x05D7, 0x05ED},
     mc_boot_program,
     "HL:address loader",
     NULL,
     "AF BC DE HL IX IY",
     "Stops all events and sounds and calls a loader, which gives a program's entry in HL with carry set; that is "
     "started as by MC START PROGRAM. With carry clear, the old foreground program restarts. Does not return."},
    {"MC START PROGRAM", EVERY_MODEL(MC_START_PROGRAM), START_PROGRAM_ROUTINE, mc_start_program,
     "HL:address entry, C:byte ROM select", NULL, "AF BC DE HL IX IY",
     "Initialises all the firmware and enters a foreground program, with DE and HL at the ends of free memory. "
     "Background ROMs are forgotten. If the program returns, the machine is reset."},
    {"JUMP RESTORE", EVERY_MODEL(JUMP_RESTORE), JUMP_RESTORE_ROUTINE, jump_restore, NULL, NULL, "AF BC DE HL",
     "Undoes all patches to the jumpblock, the disc system's too. The indirections stay as they are."},
};

static const ResumePoint points[] = {
    {"POWER_ON", {0x0580, 0x057B, 0x0591}, power_on},   RESUME_POINT(PROGRAM_LOADED, program_loaded),
    RESUME_POINT(ENTER_PROGRAM, enter_program),         RESUME_POINT(PRINT_SIGN_ON, print_sign_on),
    RESUME_POINT(PRINT_LOAD_FAILED, print_load_failed),
};

const Manager cpc_start_manager = {.name = "machine", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
