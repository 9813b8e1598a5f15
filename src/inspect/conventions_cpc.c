/* Where the CPC's system code lies, and the rules that its firmware sets for programs. */
#include "inspect/checker.h"
#include "machines/cpc/cpc.h"
#include "os/cpc/amsdos/amsdos.h"
#include "os/cpc/kernel/workspace.h"

enum {
    INTERRUPT_VECTOR = 0x0038,
    RESTARTS_END = 0x0040,
    CENTRAL_START = 0x4000,
    CENTRAL_END = 0xC000,
    FIRMWARE_RAM = 0xB100,
    RESIDENT_KERNEL = 0xB900,
    JUMPBLOCK = 0xBB00,
    JUMPBLOCK_END = 0xBE00,
    FIRMWARE_RAM_END = 0xBE80,
    BIOS_JUMPBLOCK_END = 0xBEC0,
    AMSDOS_WORKSPACE_POINTER = 0xBE7D,
    AMSDOS_WORKSPACE_SIZE = 0x500,
    BASIC_VERSION_BYTE = 0xC002,
    MEMORY_END = 0x10000,
};

enum { OPCODE_LD_A_FROM = 0x3A };

static bool jumps_to_kernel(const Guest *guest, int vector)
{
    const int target = peek_ram_word(guest, vector + 1);
    return peek_ram(guest, vector) == OPCODE_JP && target >= RESIDENT_KERNEL && target < JUMPBLOCK;
}

/* Games take all of memory for their own code. */
static bool firmware_is_present(const Guest *guest)
{
    return jumps_to_kernel(guest, LOW_JUMP) && jumps_to_kernel(guest, KL_U_ROM_ENABLE);
}

static bool firmware_takes_interrupts(const Guest *guest)
{
    return guest->iff1 && guest->im == 1 && jumps_to_kernel(guest, INTERRUPT_VECTOR) && firmware_is_present(guest);
}

static bool is_vector_opcode(int opcode)
{
    return opcode == OPCODE_LOW_JUMP || opcode == OPCODE_FIRM_JUMP || opcode == OPCODE_FAR_CALL ||
           opcode == OPCODE_JP || opcode == OPCODE_RET;
}

static bool lies_among_vectors(const Guest *guest, int address)
{
    enum { NEIGHBOURS = 2 };
    int vectors = 0;
    for (int i = -NEIGHBOURS; i <= NEIGHBOURS; i++)
        vectors += is_vector_opcode(peek_ram(guest, address + i * VECTOR_SIZE));
    return vectors > NEIGHBOURS;
}

/* Loaders put code of their own over the jumpblock, so a JP or RET there may be no vector. */
static bool is_vector(const Guest *guest, int address)
{
    const int opcode = peek_ram(guest, address);
    return opcode == OPCODE_JP || opcode == OPCODE_RET ? lies_among_vectors(guest, address) : is_vector_opcode(opcode);
}

static bool is_system_ram(const Guest *guest, int address)
{
    if ((address >= RESTARTS_END && address < RESIDENT_KERNEL) || address >= JUMPBLOCK_END ||
        !firmware_is_present(guest))
        return false;
    if (address >= JUMPBLOCK)
        return is_vector(guest, address);
    if (address >= USER_RESTART && address < RESTARTS_END)
        return address >= INTERRUPT_VECTOR && jumps_to_kernel(guest, INTERRUPT_VECTOR);
    return true;
}

static const RomSpec *rom_at(const Machine *machine, int address)
{
    const Cpc *cpc = (const Cpc *)machine;
    const Rom *rom = machine->guest.roms[page_of(address)];
    if (!rom || rom->spec)
        return rom ? rom->spec : NULL;
    return rom == cpc->roms[CPC_LOWER_SLOT]    ? &cpc_firmware_rom
           : rom == cpc->roms[CPC_AMSDOS_SLOT] ? &cpc_amsdos_rom
                                               : NULL;
}

/* The system leaves jumps into its ROMs among its variables: the screen's write mode, and, for a disc's boot sector,
 * the interrupt and the BIOS's jumpblock. Returns where the one at an address leads, or else the address. */
static int door(const Machine *machine, int address)
{
    const Guest *guest = &machine->guest;
    const bool in_workspace = address == INTERRUPT_VECTOR || (address >= FIRMWARE_RAM && address < RESIDENT_KERNEL) ||
                              (address >= JUMPBLOCK_END && address < BIOS_JUMPBLOCK_END);
    if (!in_workspace || peek(guest, address) != OPCODE_JP)
        return address;
    const int target = peek_word(guest, address + 1);
    return rom_at(machine, target) ? target : address;
}

/* A ROM in any other slot may be the very thing that its author is testing. */
static Owner owner(const Machine *machine, int address)
{
    const Rom *rom = machine->guest.roms[page_of(address)];
    if (!rom)
        return is_system_ram(&machine->guest, address) || door(machine, address) != address ? OWNER_SYSTEM
                                                                                            : OWNER_PROGRAM;
    return rom == ((const Cpc *)machine)->roms[0] ? OWNER_BASIC
           : rom_at(machine, address)             ? OWNER_SYSTEM
                                                  : OWNER_PROGRAM;
}

/* ---- BC' and carry' ---- */

static uint32_t alternates(const Guest *guest)
{
    return (uint32_t)(guest->f_alt & FLAG_C) << 16 | guest->bc_alt;
}

/* Programs set the mode and the ROMs by changing the low bits of C', as the manuals allow. A loader that lies
 * over the start of the jumpblock may lie over the kernel too, and be taken for it. */
static void check_alternates(Inspector *inspector, const char *need)
{
    Tenancy *tenancy = &inspector->checker->system.cpc.alternates;
    const uint32_t changed = (tenancy->given ^ tenancy->seen) & ~0x1FU;
    if (!changed || tenancy->reported || (tenancy->seen & ~0x1FU) == (GATE_ARRAY_PORT | 0x80) ||
        !is_vector(inspector_guest(inspector), KM_INITIALISE))
        return;
    tenancy->reported = true;
    if (changed & 0xFFFF)
        checker_report(inspector, FINDING_ALTERNATES, tenancy->changed_at,
                       "this leaves BC' as 0x%04X, but %s needs it to hold the gate array's port and state, 0x%04X",
                       (unsigned)(tenancy->seen & 0xFFFF), need, (unsigned)(tenancy->given & 0xFFFF));
    else
        checker_report(inspector, FINDING_ALTERNATES, tenancy->changed_at,
                       "this leaves carry' set, but %s needs it clear", need);
}

/* ---- The firmware's RAM ---- */

static bool overlaps(int start, int length, int region, int region_end)
{
    return length > 0 && start < region_end && start + length > region;
}

static bool overlaps_amsdos(const Inspector *inspector, int start, int length)
{
    const Guest *guest = inspector_guest(inspector);
    const int workspace = peek_ram_word(guest, AMSDOS_WORKSPACE_POINTER);
    return peek_ram(guest, CAS_IN_OPEN) == OPCODE_FAR_CALL &&
           overlaps(start, length, workspace, workspace + AMSDOS_WORKSPACE_SIZE);
}

/* The kernel runs asynchronous events on a stack in its own RAM. */
static bool is_on_event_stack(const Inspector *inspector)
{
    const Guest *guest = inspector_guest(inspector);
    const int floor = kernel_variable(guest, INTERRUPTED_STACK) + 2, top = kernel_variable(guest, EVENT_STACK_TOP);
    for (const Crossing *crossing = inspector->crossings; crossing < inspector->crossings + inspector->depth;
         crossing++)
        if (crossing->kind == CROSSING_VISIT && crossing->sp_after > floor && crossing->sp_after <= top)
            return guest->sp > floor && guest->sp <= top;
    return false;
}

static void check_stack(Inspector *inspector, const char *user, bool with_amsdos)
{
    CpcChecks *checks = &inspector->checker->system.cpc;
    const int sp = inspector_guest(inspector)->sp;
    const bool inside = (overlaps(sp - 2, 2, FIRMWARE_RAM, FIRMWARE_RAM_END) && !is_on_event_stack(inspector)) ||
                        (with_amsdos && overlaps_amsdos(inspector, sp - 2, 2));
    if (inside && !checks->stack_reported)
        checker_report(inspector, FINDING_STACK, inspector->last.pc,
                       "the stack is at 0x%04X, inside the system's RAM, which %s needs", (unsigned)sp, user);
    checks->stack_reported = inside;
}

static void check_load(Inspector *inspector, const Crossing *call, int length, bool with_amsdos)
{
    const int start = inspector_guest(inspector)->hl;
    if (overlaps(start, length, FIRMWARE_RAM, FIRMWARE_RAM_END) ||
        overlaps(start, length, call->sp_after - 2, call->sp_after) ||
        (with_amsdos && overlaps_amsdos(inspector, start, length)))
        checker_report(inspector, FINDING_LOAD, call->caller,
                       "%s will load 0x%04X to 0x%04X, over the system's RAM or stack", call->entry->info.name,
                       (unsigned)start, to_word(start + length - 1));
}

static void check_central(Inspector *inspector, const Crossing *call, const char *what, int address, int size)
{
    if (address < CENTRAL_START || address + size > CENTRAL_END)
        checker_report(inspector, FINDING_CENTRAL_RAM, call->caller,
                       "the %s given to %s is at 0x%04X, outside central RAM", what, call->entry->info.name,
                       (unsigned)address);
}

/* A near event routine has no ROM. */
static bool ignores(const Guest *guest, const Entry *entry, const Parameter *input)
{
    const int number = entry->info.number;
    return (number == KL_INIT_EVENT || number == KL_NEW_FRAME_FLY || number == KL_NEW_FAST_TICKER) &&
           input->location.first == REGISTER_C && guest->b & CLASS_NEAR;
}

static void check_arguments(Inspector *inspector, const Crossing *call)
{
    const Guest *guest = inspector_guest(inspector);
    switch (call->entry->info.number) {
    case KL_INIT_EVENT:
    case KL_NEW_FRAME_FLY:
    case KL_NEW_FAST_TICKER:
        if (guest->b & CLASS_NEAR && guest->de < CENTRAL_START)
            checker_report(inspector, FINDING_CENTRAL_RAM, call->caller,
                           "the near routine given to %s is at 0x%04X, under the lower ROM", call->entry->info.name,
                           guest->de);
        /* fall through */
    case KL_ADD_FRAME_FLY:
    case KL_ADD_FAST_TICKER:
    case KL_ADD_TICKER:
    case KL_EVENT:
    case SOUND_ARM_EVENT: check_central(inspector, call, "event block", guest->hl, EVENT_BLOCK_SIZE); break;
    case SOUND_QUEUE: check_central(inspector, call, "sound", guest->hl, 1); break;
    case KL_LOG_EXT:
        check_central(inspector, call, "RSX table", guest->bc, 2);
        check_central(inspector, call, "RSX workspace", guest->hl, 4);
        break;
    case CAS_IN_DIRECT: check_load(inspector, call, inspector->checker->system.cpc.file_length, true); break;
    case CAS_READ: check_load(inspector, call, guest->de, false); break;
    case KL_PROBE_ROM: inspector->checker->system.cpc.knows_model = true; break;
    default: break;
    }
}

/* ---- Other models ---- */

static void check_known_call(Inspector *inspector, const Crossing *call)
{
    const SystemCall *row = call->entry->row;
    for (int model = 0; model < CALL_MODELS; model++) {
        const char *name = jb_model_name((JbModel)(JB_CPC464 + model));
        if (row->vector[model] == call->destination)
            continue;
        if (row->vector[model] == NOWHERE)
            checker_report(inspector, FINDING_MODEL, call->caller, "the %s has no %s", name, row->name);
        else
            checker_report(inspector, FINDING_MODEL, call->caller, "%s is at 0x%04X here, but at 0x%04X on the %s",
                           row->name, call->destination, row->vector[model], name);
        return;
    }
}

static void check_missing_call(Inspector *inspector, int destination)
{
    if (inspector_identify(inspector, destination) || !is_vector(inspector_guest(inspector), KM_INITIALISE))
        return; /* the program has put code of its own there */
    for (const Manager *const *manager = cpc_firmware_rom.managers; *manager; manager++) {
        for (int model = 0; model < CALL_MODELS; model++) {
            const SystemCall *row = manager_find_call(*manager, model, destination);
            if (row && model != inspector->catalogue.model) {
                checker_report(inspector, FINDING_MODEL, inspector->last.pc,
                               "0x%04X is %s on the %s, but nothing on the %s", (unsigned)destination, row->name,
                               jb_model_name((JbModel)(JB_CPC464 + model)), jb_model_name(inspector->machine->model));
                return;
            }
        }
    }
}

static bool is_routine_of_indirection(const Catalogue *catalogue, int address)
{
    for (const Entry *entry = catalogue->entries; entry < catalogue->entries + catalogue->count; entry++)
        if (entry->info.number >= IND_TXT_DRAW_CURSOR && entry->info.number < JUMPBLOCK_END &&
            entry->row->address[catalogue->model] == address)
            return true;
    return false;
}

/* A program may have taken the address of an indirection's routine, to pass the call on. */
static bool is_direct_rom_entry(const Inspector *inspector, const Crossing *call)
{
    if (!inspector_guest(inspector)->roms[page_of(call->destination)] || call->destination < RESTARTS_END)
        return false;
    return !call->entry || (call->entry->info.number != call->destination &&
                            !is_routine_of_indirection(&inspector->catalogue, call->destination));
}

/* The address in the lower ROM that a restart made by the program leads to, or 0. */
static int lower_rom_target(const Guest *guest, const Crossing *call)
{
    enum { LOWER_ROM_OFF = 0x4000, BOTH_ROMS_ON = 0xFC, ONLY_LOWER_ROM_ON = 0xFE };
    const int word = peek_word(guest, call->back), select = peek(guest, word + 2);
    switch (call->entry->info.number) {
    case LOW_JUMP: return word & LOWER_ROM_OFF ? 0 : word & Z80_PAGE_MASK;
    case FIRM_JUMP: return word;
    case FAR_CALL: return select == BOTH_ROMS_ON || select == ONLY_LOWER_ROM_ON ? peek_word(guest, word) : 0;
    default: return 0;
    }
}

/* A program may run its copy of a stretch of the jumpblock, or of one vector that it has patched or given up. */
static bool stands_for_vector(const Inspector *inspector, int caller, int target)
{
    const Catalogue *catalogue = &inspector->catalogue;
    const Guest *guest = inspector_guest(inspector);
    for (const Entry *entry = catalogue->entries; entry < catalogue->entries + catalogue->count; entry++)
        if (entry->row->address[catalogue->model] == target &&
            (lies_among_vectors(guest, caller) ||
             (peek_ram_word(guest, entry->info.number + 1) & Z80_PAGE_MASK) != target))
            return true;
    return false;
}

static void report_rom_entry(Inspector *inspector, const Crossing *call, int address, const Entry *entry)
{
    checker_report(inspector, FINDING_ROM_ENTRY, call->caller,
                   "this enters ROM directly at 0x%04X%s%s, which other models and versions may keep elsewhere",
                   (unsigned)address, entry ? ", the routine of " : "", entry ? entry->info.name : "");
}

static void check_rom_entry(Inspector *inspector, const Crossing *call)
{
    const Guest *guest = inspector_guest(inspector);
    const int target = call->entry ? lower_rom_target(guest, call) : 0;
    if (is_direct_rom_entry(inspector, call))
        report_rom_entry(inspector, call, call->destination, call->entry);
    else if (target >= RESTARTS_END && target < CENTRAL_START && !stands_for_vector(inspector, call->caller, target))
        report_rom_entry(inspector, call, target,
                         catalogue_identify(&inspector->catalogue, guest, target, &cpc_firmware_rom));
}

/* ---- The hooks ---- */

/* Only an OUT changes it, or the firmware's going or coming back. It may leave PC out. */
static Z80Span stretch_of_one_owner(const Guest *guest)
{
    const unsigned page_start = guest->pc & ~(unsigned)Z80_PAGE_MASK;
    const bool lower_rom = guest->roms[0], upper_rom = guest->roms[page_of(CENTRAL_END)];
    const bool has_doors = lower_rom || upper_rom;
    if (guest->roms[page_of(guest->pc)])
        return z80_span(page_start, page_start + Z80_PAGE_SIZE);
    if (guest->pc < RESIDENT_KERNEL)
        return z80_span(lower_rom ? CENTRAL_START : RESTARTS_END, has_doors ? FIRMWARE_RAM : RESIDENT_KERNEL);
    if (guest->pc < JUMPBLOCK)
        return z80_span(RESIDENT_KERNEL, JUMPBLOCK);
    return z80_span(has_doors ? BIOS_JUMPBLOCK_END : JUMPBLOCK_END, upper_rom ? CENTRAL_END : MEMORY_END);
}

static void watch(Inspector *inspector, Owner running, Z80Watch *watch)
{
    const Guest *guest = inspector_guest(inspector);
    watch->code = stretch_of_one_owner(guest);
    watch->wanted |= CONCERN_OUTPUT;
    if (running != OWNER_PROGRAM || !inspector->checker || !firmware_is_present(guest))
        return;
    watch->wanted |= CONCERN_EXX | CONCERN_EX_AF;
    inspector->marks[BASIC_VERSION_BYTE] |= Z80_MARK_DATA;
    if (firmware_takes_interrupts(guest))
        watch->forbidden_sp = z80_span(FIRMWARE_RAM + 1, FIRMWARE_RAM_END + 1);
}

static void check_instruction(Inspector *inspector)
{
    const Guest *guest = inspector_guest(inspector);
    CpcChecks *checks = &inspector->checker->system.cpc;
    tenancy_follow(&checks->alternates, alternates(guest), inspector->last.pc);
    if (inspector->last.opcode == OPCODE_LD_A_FROM && peek_word(guest, inspector->last.pc + 1) == BASIC_VERSION_BYTE)
        checks->knows_model = true;
    if (guest->pc >= JUMPBLOCK && guest->pc < JUMPBLOCK_END && inspector->last.pc < RESIDENT_KERNEL &&
        !is_vector_opcode(peek_ram(guest, guest->pc)) && firmware_is_present(guest))
        check_missing_call(inspector, guest->pc);
    const bool suspect = checks->alternates.seen != checks->alternates.given || checks->stack_reported ||
                         (guest->sp > FIRMWARE_RAM && guest->sp <= FIRMWARE_RAM_END);
    if (suspect && firmware_takes_interrupts(guest)) {
        check_alternates(inspector, "the firmware's interrupt, which is enabled,");
        check_stack(inspector, "the firmware's interrupt", false);
    }
}

static void check_call(Inspector *inspector, Crossing *call)
{
    const Guest *guest = inspector_guest(inspector);
    const Entry *entry = call->entry;
    const int opcode = peek(guest, call->destination);
    check_rom_entry(inspector, call);
    /* Some entries are a bare RET or JP (HL), a restart at 0 does not care, and the BIOS has registers of its own. */
    const bool to_bios = door(inspector->machine, call->destination) >= CENTRAL_END;
    if (call->destination != 0 && !to_bios && (is_vector_opcode(opcode) || call->destination >= RESIDENT_KERNEL) &&
        opcode != OPCODE_RET) {
        check_alternates(inspector, entry ? entry->info.name : "the firmware");
        check_stack(inspector, entry ? entry->info.name : "the firmware", opcode == OPCODE_FAR_CALL);
    }
    if (!entry || entry->info.access != JB_BY_VECTOR)
        return;
    check_arguments(inspector, call);
    if (entry->info.number == call->destination && !inspector->checker->system.cpc.knows_model)
        check_known_call(inspector, call);
}

static void check_visit(Inspector *inspector, Crossing *visit)
{
    (void)visit;
    tenancy_begin(&inspector->checker->system.cpc.alternates, alternates(inspector_guest(inspector)));
}

static void check_return(Inspector *inspector, const Crossing *crossing)
{
    const Guest *guest = inspector_guest(inspector);
    CpcChecks *checks = &inspector->checker->system.cpc;
    if (crossing->kind == CROSSING_VISIT)
        check_alternates(inspector, "the system, which the program returns to,");
    if (crossing->entry && crossing->entry->info.number == CAS_IN_OPEN)
        checks->file_length = flag(guest, FLAG_C) ? guest->bc : 0;
    tenancy_begin(&checks->alternates, alternates(guest));
}

const Conventions cpc_conventions = {
    JB_CPC464,
    JB_CPC6128,
    .port_register = REGISTER_B,
    .owner = owner,
    .rom_at = rom_at,
    .door = door,
    .real_at = cpc_value_real,
    .inline_argument = cpc_value_inline,
    .ignores = ignores,
    .watch = watch,
    .check_instruction = check_instruction,
    .check_call = check_call,
    .check_visit = check_visit,
    .check_return = check_return,
};
