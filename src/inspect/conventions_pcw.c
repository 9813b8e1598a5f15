/* Where the PCW's system code lies, and the rules that CP/M Plus and the paged memory set for programs. */
#include "inspect/checker.h"
#include "inspect/operands.h"
#include "os/pcw/memory.h"

#include <string.h>

enum { BDOS_CLOSE = 16, BDOS_DELETE = 19, BDOS_WRITE = 21, BDOS_WRITE_RANDOM = 34, BDOS_WRITE_ZERO_FILLED = 40 };
enum { BIOS_SELECT_MEMORY = 0xFC51 };

static const RomSpec *rom_at(const Machine *machine, int address)
{
    const Rom *rom = machine->guest.roms[page_of(address)];
    return rom ? rom->spec : NULL;
}

/* Page zero's jumps count as the system's, so that a call is seen where the program makes it. */
static Owner owner(const Machine *machine, int address)
{
    const Guest *guest = &machine->guest;
    if (address > INTERRUPT_VECTOR && address < COMMON_BASE)
        return address < Z80_PAGE_SIZE && guest->roms[0] ? OWNER_SYSTEM : OWNER_PROGRAM;
    if (!guest->roms[page_of(COMMON_BASE)])
        return OWNER_PROGRAM; /* a disc has booted a system of its own */
    const bool is_vector = address == WARM_BOOT_VECTOR || address == BDOS_VECTOR || address == INTERRUPT_VECTOR;
    return address >= BDOS_PAGE || (is_vector && peek(guest, address) == OPCODE_JP) ? OWNER_SYSTEM : OWNER_PROGRAM;
}

static int door(const Machine *machine, int address)
{
    if (address == WARM_BOOT_VECTOR)
        return peek_word(&machine->guest, WARM_BOOT_VECTOR + 1);
    return address == BDOS_ENTRY ? BDOS_VECTOR : address;
}

/* ---- Paging ---- */

static void note_pages(Inspector *inspector)
{
    for (int page = 0; page < Z80_PAGES; page++)
        inspector->checker->system.pcw.pages[page] = inspector_guest(inspector)->ram[page];
}

static bool has_moved(const Inspector *inspector, int address)
{
    const uint8_t *before = inspector->checker->system.pcw.pages[page_of(address)];
    return before && before != inspector_guest(inspector)->ram[page_of(address)];
}

/* With interrupts off, a stack may be out for as long as nothing uses it. */
static void check_stack(Inspector *inspector)
{
    const Guest *guest = inspector_guest(inspector);
    PcwChecks *checks = &inspector->checker->system.pcw;
    const int moved_by = signed_word(guest->sp - checks->stack_pointer);
    const bool is_back = guest->ram[page_of(checks->stack_pointer - 1)] == checks->stack_block;
    const bool in_use = moved_by == 2 || moved_by == -2 || (moved_by == 0 && guest->iff1);
    if (!is_back && in_use)
        checker_report(inspector, FINDING_PAGING, checks->stack_paged_at, "this pages out the stack at 0x%04X while %s",
                       checks->stack_pointer, moved_by ? "the program still uses it" : "interrupts are on");
    if (is_back || in_use || moved_by)
        checks->stack_block = NULL;
}

static void watch(Inspector *inspector, Owner running, Z80Watch *watch)
{
    const unsigned low = inspector_guest(inspector)->roms[0] ? Z80_PAGE_SIZE : INTERRUPT_VECTOR + 1;
    if (running == OWNER_PROGRAM && !(inspector->checker && inspector->checker->system.pcw.stack_block))
        watch->code = z80_span(low, BDOS_PAGE);
    watch->wanted |= CONCERN_OUTPUT;
}

static void check_instruction(Inspector *inspector)
{
    const Guest *guest = inspector_guest(inspector);
    PcwChecks *checks = &inspector->checker->system.pcw;
    const bool is_output = inspector->last.opcode == 0xD3 || inspector->last.opcode == PREFIX_ED;
    if (!guest->roms[page_of(COMMON_BASE)])
        return; /* a system that has booted itself has rules of its own */
    if (is_output && has_moved(inspector, guest->pc))
        checker_report(inspector, FINDING_PAGING, inspector->last.pc, "this pages out the code that is running");
    if (is_output && !checks->stack_block && has_moved(inspector, guest->sp - 1)) {
        checks->stack_block = checks->pages[page_of(guest->sp - 1)];
        checks->stack_paged_at = inspector->last.pc;
        checks->stack_pointer = guest->sp;
    }
    if (is_output)
        note_pages(inspector);
    if (checks->stack_block)
        check_stack(inspector);
}

/* Selecting the program's own bank brings its code and stack back. */
static void check_bank_switch(Inspector *inspector, const Crossing *call)
{
    const Guest *guest = inspector_guest(inspector);
    if (guest->a == BANK_TPA)
        return;
    const int addresses[] = {call->back, guest->sp};
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        const int start = addresses[i] & ~Z80_PAGE_MASK;
        if (start < COMMON_BASE && pcw_banked(guest, guest->a, start) != guest->ram[page_of(start)]) {
            checker_report(inspector, FINDING_PAGING, call->caller, "selecting bank %d pages out %s at 0x%04X",
                           guest->a, i == 0 ? "the code that is running" : "the stack", (unsigned)addresses[i]);
            return;
        }
    }
}

/* ---- Arguments and files ---- */

/* A buffer that comes with the number of its bank may lie anywhere. */
static void check_common_memory(Inspector *inspector, const Crossing *call)
{
    const Contract *contract = &call->entry->contract;
    bool has_bank = false;
    for (const Parameter *input = contract->inputs; input < contract->inputs + contract->input_count; input++) {
        const uint32_t value = location_value(inspector_guest(inspector), input->location);
        has_bank |= strcmp(input->name, "bank") == 0;
        if (input->type >= TYPE_ADDRESS && value < COMMON_BASE && !(has_bank && input->location.first == REGISTER_H))
            checker_report(inspector, FINDING_COMMON_MEMORY, call->caller,
                           "the %s in %s for %s is at 0x%04X, which the system pages out", input->name, input->place,
                           call->entry->info.name, (unsigned)value);
    }
}

static const char *without_drive(const char *name)
{
    return name[0] && name[1] == ':' ? name + 2 : name;
}

static void follow_files(Inspector *inspector, const Crossing *call)
{
    const int function = call->entry->info.number;
    const bool writes = function == BDOS_WRITE || function == BDOS_WRITE_RANDOM || function == BDOS_WRITE_ZERO_FILLED;
    if (!writes && function != BDOS_CLOSE && function != BDOS_DELETE)
        return;
    WrittenFile file = {.written_at = call->caller, .call = call->entry->info.name}, *spare = NULL;
    value_fcb_name(inspector_guest(inspector), inspector_guest(inspector)->de, file.name);
    WrittenFile *files = inspector->checker->system.pcw.files;
    for (WrittenFile *known = files; known < files + MOST_WRITTEN_FILES; known++) {
        if (strcmp(without_drive(known->name), without_drive(file.name)) == 0)
            known->name[0] = 0;
        if (!known->name[0])
            spare = known;
    }
    if (writes && spare)
        *spare = file;
}

static void check_call(Inspector *inspector, Crossing *call)
{
    if (call->destination == BIOS_SELECT_MEMORY || call->destination == BIOS_MEMORY_MANAGER)
        check_bank_switch(inspector, call);
    if (call->entry && call->entry->info.access == JB_BY_INLINE_WORD)
        check_common_memory(inspector, call);
    if (call->entry && call->entry->info.access == JB_BY_NUMBER_IN_C)
        follow_files(inspector, call);
}

static void check_visit(Inspector *inspector, Crossing *visit)
{
    (void)visit;
    note_pages(inspector);
}

/* The BDOS answers in HL and again in B and A. Compilers' libraries read A even where there is no answer. */
static void check_return(Inspector *inspector, const Crossing *crossing)
{
    Taint *registers = inspector->checker->taints.registers.of;
    if (crossing->entry && crossing->entry->info.access == JB_BY_NUMBER_IN_C) {
        registers[REGISTER_A].bits = 0;
        if (crossing->entry->contract.output_count)
            registers[REGISTER_B].bits = registers[REGISTER_H].bits = registers[REGISTER_L].bits = 0;
    }
    note_pages(inspector);
}

static void check_end(Inspector *inspector)
{
    WrittenFile *files = inspector->checker->system.pcw.files;
    for (WrittenFile *file = files; file < files + MOST_WRITTEN_FILES; file++) {
        if (file->name[0])
            checker_report(inspector, FINDING_UNCLOSED, file->written_at,
                           "%s is written here by %s, and the program ends without closing it", file->name, file->call);
        file->name[0] = 0;
    }
}

const Conventions pcw_conventions = {
    JB_PCW8256,
    JB_PCW8512,
    .port_register = REGISTER_C,
    .owner = owner,
    .rom_at = rom_at,
    .watch = watch,
    .on_own_stack = pcw_on_system_stack,
    .door = door,
    .check_instruction = check_instruction,
    .check_call = check_call,
    .check_visit = check_visit,
    .check_return = check_return,
    .check_end = check_end,
};
