/* BASIC as an upper ROM: its header, and the few addresses at which the CPU enters it. */
#include "os/cpc/basic/basic.h"
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/streams.h"
#include "os/cpc/firmware.h"

enum { ROM_NAMES = 0xC040, ON_BOARD_FOREGROUND_ROM = 0x80 };

static Step start(Guest *guest)
{
    guest->sp = MACHINE_STACK_TOP;
    return basic_interpret(guest, AT_START);
}

static Step resume(Guest *guest)
{
    return basic_interpret(guest, pop(guest));
}

static Step far_call_done(Guest *guest)
{
    guest->sp = MACHINE_STACK_TOP;
    poke_word(guest, basic_workspace(guest->model)->own + OWN_PARAMETERS, 0);
    return basic_interpret(guest, basic_original_made_call(guest) ? AT_CALL_ADOPTED : AT_STATEMENT_END);
}

/* Loaders and protection removers jump into the original at these two: its prompt, and RUN with its text at HL. */
static Step ready(Guest *guest)
{
    return basic_interpret(guest, AT_READY);
}

static Step run(Guest *guest)
{
    guest->sp = MACHINE_STACK_TOP;
    poke_word(guest, basic_workspace(guest->model)->text, guest->hl);
    return basic_interpret(guest, guest->a <= TOKEN_COLON ? AT_RUN_FROM_START : AT_RUN);
}

/* The interpreter knows its events by their routines, and deals with them itself. One that machine code runs through
 * KL DO SYNC does nothing. */
static Step ignore_event(Guest *guest)
{
    return finish(guest, 0);
}

static const ResumePoint points[] = {
    RESUME_POINT(UPPER_ROM_ENTRY, start),
    {"READY", BY_FIRMWARE(0xC064, 0xC058), ready},
    {"RUN", {0xE9BD, 0xEA7D, 0xEA78}, run},
    RESUME_POINT(ROM_RESUME, resume),
    RESUME_POINT(ROM_BREAK_EVENT, ignore_event),
    RESUME_POINT(ROM_GOSUB_EVENT, ignore_event),
    RESUME_POINT(ROM_BOOT_LOADER, basic_boot_loader),
    RESUME_POINT(ROM_BOOT_READ, basic_boot_read),
    RESUME_POINT(ROM_BOOT_CLOSED, basic_boot_closed),
    {"ROM_FAR_CALL_DONE", ROM_FAR_CALL_DONE, far_call_done},
};

static const Manager manager = {.name = "basic", .access = ACCESS_ROM, MANAGER_POINTS(points)};
static const Manager *const managers[] = {&manager, NULL};

/* Programs tell the model by the version byte at &C002. */
static void build(Rom *rom)
{
    const uint8_t header[] = {ON_BOARD_FOREGROUND_ROM, 1, low_byte(rom->model), 0, low_byte(ROM_NAMES),
                              high_byte(ROM_NAMES)};
    static const uint8_t names[] = {'B', 'A', 'S', 'I', 'C' | LAST_LETTER, 0};
    const int far_address = basic_workspace(rom->model)->far_address;
    const uint8_t far_call[] = {OPCODE_FAR_CALL, low_byte(far_address), high_byte(far_address)};
    rom_put_data(rom, UPPER_ROM_START, header, sizeof header);
    rom_put_data(rom, ROM_NAMES, names, sizeof names);
    rom_put_code(rom, far_call_address(rom->model), far_call, sizeof far_call);
}

const RomSpec cpc_basic_rom = {
    .name = "the BASIC ROM", .slot = "0", .managers = managers, .payment_point = ROM_PAYMENT, .build = build};
