/* Programs in ROM and RAM that the kernel knows of: the foreground program, background ROMs, and external commands. */
#include "os/cpc/kernel/workspace.h"

enum { ROM_CLASS_MASK = 0x03, ROM_FOREGROUND = 0, ROM_BACKGROUND = 1, ROM_BUILT_IN = 0x80, LAST_ROM = 0xFB };

/* A link block of the command list: a link, then a command table's address, or a background ROM's number. */
enum { LINK_BLOCK_TABLE = 2, LINK_BLOCK_SIZE = 4 };

enum { NAME_SIZE = 16, LAST_LETTER = 0x80, LONGEST_NAME_TABLE = 0x4000, NOT_FOUND = -1 };

/* The memory that a foreground program is given. */
enum { POOL_START = 0x0040, POOL_END = 0xABFF, STATIC_END = 0xB0FF };

static int foreground_rom(const Guest *guest)
{
    return peek(guest, kernel_workspace(guest)->foreground + 2);
}

/* ---- The foreground program ---- */

Step cpc_kernel_enter_foreground(Guest *guest, int address, int rom)
{
    const KernelWorkspace *workspace = kernel_workspace(guest);
    if (address == 0) {
        address = UPPER_ROM_ENTRY;
        rom = 0;
    }
    poke(guest, workspace->selected_rom, rom);
    poke_word(guest, workspace->foreground, address);
    poke(guest, workspace->foreground + 2, rom);
    guest->a = low_byte(rom);
    guest->bc = STATIC_END;
    guest->de = POOL_START;
    guest->hl = POOL_END;
    return jump(guest, CALL_FOREGROUND);
}

void cpc_kernel_choke_off(Guest *guest)
{
    const KernelWorkspace *workspace = kernel_workspace(guest);
    const int end = workspace->rom_workspaces + 2 * (workspace->last_background_rom + 1);
    const bool in_ram = foreground_rom(guest) == SELECT_RAM;
    guest->b = in_ram && cpc_has_firmware_11(guest) ? 0 : low_byte(foreground_rom(guest));
    guest->c = in_ram && !cpc_has_firmware_11(guest) ? 0 : SELECT_RAM;
    guest->de = in_ram ? 0 : peek_word(guest, workspace->foreground);
    fill_memory(guest, workspace->start, 0, end - workspace->start);
}

void cpc_kernel_scan_soon(Guest *guest)
{
    poke(guest, kernel_variable(guest, SCAN_COUNTDOWN), 1);
}

static Step kl_choke_off(Guest *guest)
{
    cpc_kernel_choke_off(guest);
    return finish(guest, CALL_TIME(1900));
}

/* ---- Background ROMs ---- */

/* Selects an upper ROM and turns it on. Gives the old state and ROM as one word, for hide_rom. */
static int show_rom(Guest *guest, int rom)
{
    const int state = guest->c_alt;
    cpc_kernel_set_state(guest, state & ~STATE_UPPER_ROM_OFF);
    return make_word(state, cpc_kernel_select_rom(guest, rom));
}

static void hide_rom(Guest *guest, int before)
{
    cpc_kernel_select_rom(guest, low_byte(before));
    cpc_kernel_set_state(guest, (guest->c_alt & ~STATE_ROMS) | (high_byte(before) & STATE_ROMS));
}

static void log_commands(Guest *guest, int block, int table)
{
    const int list = kernel_variable(guest, COMMAND_LIST);
    poke_word(guest, block, peek_word(guest, list));
    poke_word(guest, block + LINK_BLOCK_TABLE, table);
    poke_word(guest, list, block);
}

static bool may_be_background(const Guest *guest, int rom)
{
    const KernelWorkspace *workspace = kernel_workspace(guest);
    if (cpc_has_firmware_11(guest) && rom == foreground_rom(guest))
        return false;
    return rom >= workspace->first_background_rom && rom <= workspace->last_background_rom;
}

static Step kl_init_back(Guest *guest)
{
    set_flag(guest, FLAG_C, false);
    if (!may_be_background(guest, guest->c))
        return finish(guest, CALL_TIME(100));
    const int before = show_rom(guest, guest->c);
    if ((peek(guest, UPPER_ROM_START) & ROM_CLASS_MASK) != ROM_BACKGROUND) {
        hide_rom(guest, before);
        return finish(guest, CALL_TIME(226));
    }
    push(guest, before);
    push(guest, guest->bc);
    set_flag(guest, FLAG_C, true);
    charge(guest, CALL_TIME(170));
    return call(guest, UPPER_ROM_ENTRY, BACKGROUND_ROM_STARTED);
}

/* The ROM's workspace begins above the HL that it gives back, and its link block goes just below. Firmware 1.1 lets
 * it decline by clearing carry. */
static Step background_rom_started(Guest *guest)
{
    guest->bc = pop(guest);
    if (flag(guest, FLAG_C) || !cpc_has_firmware_11(guest)) {
        poke_word(guest, kernel_workspace(guest)->rom_workspaces + 2 * guest->c, guest->hl + 1);
        guest->hl = to_word(guest->hl - LINK_BLOCK_SIZE);
        log_commands(guest, guest->hl + 1, guest->c);
    }
    hide_rom(guest, pop(guest));
    return finish(guest, MICROSECONDS(160));
}

static Step walk_next_rom(Guest *guest)
{
    if (guest->c <= kernel_workspace(guest)->first_background_rom)
        return finish(guest, 0);
    guest->c--;
    push(guest, WALK_NEXT_ROM);
    return kl_init_back(guest);
}

static Step kl_rom_walk(Guest *guest)
{
    guest->c = low_byte(kernel_workspace(guest)->last_background_rom + 1);
    return walk_next_rom(guest);
}

/* ---- Commands ---- */

static Step kl_log_ext(Guest *guest)
{
    guest->de = peek_word(guest, kernel_variable(guest, COMMAND_LIST));
    log_commands(guest, guest->hl, guest->bc);
    return finish(guest, CALL_TIME(126));
}

typedef uint8_t (*Reader)(const Guest *guest, int address);

/* A command table is the address of its names, then a jump for each. Gives the jump for the name in the workspace. */
static int search_table(Guest *guest, Reader read, int table)
{
    const int wanted = kernel_variable(guest, COMMAND_NAME);
    const int names = make_word(read(guest, table + 1), read(guest, table));
    int entry = table + 2;
    int length = 0;
    bool same = true;
    for (int i = 0; i < LONGEST_NAME_TABLE; i++) {
        const int letter = read(guest, names + i);
        if (length == 0 && letter == 0)
            break;
        charge(guest, MICROSECONDS(length == 0 ? 32 : 8));
        same = same && length < NAME_SIZE && letter == peek(guest, wanted + length);
        length++;
        if (!(letter & LAST_LETTER))
            continue;
        if (same)
            return to_word(entry);
        entry += VECTOR_SIZE;
        length = 0;
        same = true;
    }
    return NOT_FOUND;
}

static int search_rom(Guest *guest, int rom)
{
    const int before = show_rom(guest, rom);
    const int entry = search_table(guest, peek, UPPER_ROM_NAME_TABLE);
    hide_rom(guest, before);
    charge(guest, MICROSECONDS(40));
    return entry;
}

static int rom_class(Guest *guest, int rom)
{
    const int before = show_rom(guest, rom);
    const int found = peek(guest, UPPER_ROM_START);
    hide_rom(guest, before);
    charge(guest, MICROSECONDS(250));
    return found;
}

/* Each of these leaves the command's far address in HL and C. */
static bool find_logged_command(Guest *guest)
{
    int block = peek_word(guest, kernel_variable(guest, COMMAND_LIST));
    for (int i = 0; i < LONGEST_LIST && block != 0; i++) {
        const int table = peek_word(guest, block + LINK_BLOCK_TABLE);
        const bool in_rom = high_byte(table) == 0;
        const int entry = in_rom ? search_rom(guest, table) : search_table(guest, peek_ram, table);
        charge(guest, MICROSECONDS(190));
        if (entry != NOT_FOUND) {
            guest->hl = to_word(entry);
            guest->c = in_rom ? low_byte(table) : SELECT_RAM;
            return true;
        }
        block = peek_word(guest, block);
    }
    return false;
}

/* The search ends at the first empty slot, once it is past those where firmware 1.1 allows gaps. */
static bool find_foreground_command(Guest *guest)
{
    const int last_gap = cpc_has_firmware_11(guest) ? kernel_workspace(guest)->last_background_rom : 0;
    for (int rom = 0; rom <= LAST_ROM; rom++) {
        const int found = rom_class(guest, rom);
        const int entry = (found & ROM_CLASS_MASK) == ROM_FOREGROUND ? search_rom(guest, rom) : NOT_FOUND;
        if (entry != NOT_FOUND) {
            guest->hl = to_word(entry);
            guest->c = low_byte(rom);
            return true;
        }
        if ((found & ROM_BUILT_IN) && rom > last_gap)
            break;
    }
    return false;
}

static Step kl_find_command(Guest *guest)
{
    const int name = kernel_variable(guest, COMMAND_NAME);
    move_memory(guest, name, guest->hl, NAME_SIZE);
    poke_bits(guest, name + NAME_SIZE - 1, LAST_LETTER, true);
    const bool found = find_logged_command(guest);
    if (!found && find_foreground_command(guest))
        return jump(guest, cpc_routine(guest, MC_START_PROGRAM));
    set_flag(guest, FLAG_C, found);
    return finish(guest, CALL_TIME(260));
}

#define POOL "DE:address first free byte, HL:address last free byte"

static const SystemCall calls[] = {
    {"KL CHOKE OFF", EVERY_MODEL(KL_CHOKE_OFF), EVERY_MODEL(0x005C), kl_choke_off, NULL,
     "B:byte foreground ROM, DE:address its entry, C:byte select for a program in RAM", "AF HL",
     "Forgets all events, timers and external commands, and clears the clock. DE is 0 if the foreground "
     "program was in RAM."},
    {"KL ROM WALK", EVERY_MODEL(KL_ROM_WALK), BY_FIRMWARE(0x0329, 0x0326), kl_rom_walk, POOL, POOL, "AF BC",
     "Calls KL INIT BACK for every ROM that can be a background ROM, from the highest down."},
    {"KL INIT BACK", EVERY_MODEL(KL_INIT_BACK), BY_FIRMWARE(0x0332, 0x0330), kl_init_back, "C:number ROM, " POOL, POOL,
     "AF B",
     "Starts a background ROM, which takes its workspace from the free memory, and logs its commands. It must be one "
     "of ROMs 1 to 7, or 0 to 15 on firmware 1.1."},
    {"KL LOG EXT", EVERY_MODEL(KL_LOG_EXT), BY_FIRMWARE(0x02A1, 0x02A0), kl_log_ext,
     "BC:address command table, HL:address link block", NULL, "DE",
     "Adds commands in RAM. The table holds the address of their names, then a jump for each; the kernel keeps the "
     "four bytes of the link block. Both belong in the central 32K."},
    {"KL FIND COMMAND", EVERY_MODEL(KL_FIND_COMMAND), BY_FIRMWARE(0x02B2, 0x02B1), kl_find_command, "HL:text7 name",
     "carry:flag found, HL:address routine if carry, C:byte ROM select if carry", "AF BC DE HL",
     "Looks a command up, newest table first. The name of a foreground ROM starts that ROM, and does not return."},
};

static const ResumePoint points[] = {
    RESUME_POINT(WALK_NEXT_ROM, walk_next_rom),
    RESUME_POINT(BACKGROUND_ROM_STARTED, background_rom_started),
};

const Manager cpc_commands_manager = {.name = "kernel", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
