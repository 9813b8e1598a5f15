/* BASIC as an upper ROM: its header, and the few addresses at which the CPU enters it. */
#include "os/cpc/basic/basic.h"
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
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

/* ---- Where loaders and protections enter the original ---- */

static Step ready(Guest *guest)
{
    return basic_interpret(guest, AT_READY);
}

/* Its text is at HL, and the first byte of that in A. */
static Step run(Guest *guest)
{
    guest->sp = MACHINE_STACK_TOP;
    poke_word(guest, basic_workspace(guest->model)->text, guest->hl);
    return basic_interpret(guest, guest->a <= TOKEN_COLON ? AT_RUN_FROM_START : AT_RUN);
}

/* DE is the byte before the line. The caller may have set up no more of the workspace than the pointers to memory. */
static Step run_from_line(Guest *guest)
{
    const Workspace *at = basic_workspace(guest->model);
    guest->sp = MACHINE_STACK_TOP;
    fill_memory(guest, at->own, 0, OWN_SIZE);
    poke_word(guest, at->text, guest->de);
    return basic_interpret(guest, AT_RUN_FROM_TEXT);
}

/* HL is the text of a direct command, ended by a zero. */
static Step obey(Guest *guest)
{
    const Workspace *at = basic_workspace(guest->model);
    guest->sp = MACHINE_STACK_TOP;
    move_memory(guest, at->input_buffer, guest->hl, INPUT_BUFFER_SIZE - 1);
    poke(guest, at->input_buffer + INPUT_BUFFER_SIZE - 1, 0);
    return basic_interpret(guest, AT_COMMAND_ENTERED);
}

/* DE and HL are the first and last bytes of free memory. They become the byte before the program, and the room from
 * there. */
static Step take_memory(Guest *guest)
{
    Basic basic;
    basic_attach(&basic, guest);
    basic_take_memory(&basic, guest->de, guest->hl);
    guest->de = to_word(first_line(&basic) - 1);
    guest->hl = to_word(guest->hl - guest->de + 1);
    set_flag(guest, FLAG_C, false);
    return finish(guest, 0);
}

static Step clear_error(Guest *guest)
{
    const Workspace *at = basic_workspace(guest->model);
    poke(guest, at->error, ERROR_NONE);
    poke(guest, at->disc_error, 0);
    return finish(guest, 0);
}

/* ---- The ROM ---- */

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
    {"RUN FROM LINE", {0xE9E3, 0xEAA3, 0xEA9E}, run_from_line},
    {"OBEY", BY_FIRMWARE(0xC0B5, 0xC0B4), obey},
    {"TAKE MEMORY", {0xF4C4, 0xF544, 0xF53F}, take_memory},
    {"CLEAR ERROR", {0xCA84, 0xCB3A, 0xCB37}, clear_error},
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
