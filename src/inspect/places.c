/* Names for addresses, and addresses for names. */
#include "inspect/inspector.h"
#include "z80/disassembler.h"

#include <stdio.h>
#include <string.h>

bool jb_symbols_load(JbMachine *machine, const JbFile *file, JbError *error)
{
    Inspector *inspector = inspector_of(machine, error);
    return inspector && symbols_read(&inspector->symbols, file, error);
}

bool jb_symbol_address(const JbMachine *machine, const char *name, uint16_t *address)
{
    JbCallInfo call;
    if (machine->inspector && symbols_find(&machine->inspector->symbols, name, address))
        return true;
    if (!catalogue_find(machine->model, name, &call) ||
        (call.access != JB_BY_VECTOR && call.access != JB_BY_ROM_ADDRESS))
        return false;
    *address = call.number;
    return true;
}

const char *jb_symbol_name(const JbMachine *machine, int index)
{
    size_t count = 0;
    const Symbol *all = machine->inspector ? symbols_all(&machine->inspector->symbols, &count) : NULL;
    return all && (size_t)index < count ? symbols_text(&machine->inspector->symbols, all[index].name) : NULL;
}

static const char *name_in_manager(const Manager *manager, int model, int address, bool in_its_rom)
{
    const bool by_address = manager->access == ACCESS_VECTOR || (manager->access == ACCESS_ROM && in_its_rom);
    for (const SystemCall *row = manager->calls; row && row < manager->calls + manager->call_count; row++)
        if ((by_address && row->vector[model] == address) || (in_its_rom && row->address[model] == address))
            return row->name;
    for (size_t i = 0; in_its_rom && i < manager->point_count; i++)
        if (manager->points[i].address[model] == address)
            return manager->points[i].name;
    return NULL;
}

static const char *system_name(const Machine *machine, int address)
{
    const RomSpec *here = conventions_of(machine)->rom_at(machine, address);
    const char *name = NULL;
    for (const RomSpec *const *rom = machine->system->roms; *rom && !name && address != NOWHERE; rom++)
        for (const Manager *const *manager = (*rom)->managers; *manager && !name; manager++)
            if (!here || here == *rom)
                name = name_in_manager(*manager, machine->guest.model, address, here == *rom);
    return name;
}

static void look_up(const Symbols *symbols, int address, JbPlace *place)
{
    const Symbol *symbol = symbols_nearest(symbols, address, true);
    const SourceLine *line = symbols_line_at(symbols, address);
    if (symbol) {
        place->symbol = symbols_text(symbols, symbol->name);
        place->offset = address - symbol->address;
    }
    if (line) {
        place->file = symbols_text(symbols, line->file);
        place->line = line->line;
    }
}

JbPlace jb_place(const JbMachine *machine, uint16_t address)
{
    JbPlace place = {.system = conventions_of(machine)->owner(machine, address) != OWNER_PROGRAM};
    if (place.system)
        place.symbol = system_name(machine, address);
    else if (machine->inspector)
        look_up(&machine->inspector->symbols, address, &place);

    char offset[16] = "";
    JbError text; /* which makes names out of files safe to print */
    if (place.offset)
        snprintf(offset, sizeof offset, "+%d", place.offset);
    error_set(&text, place.file ? "0x%04X%s%.70s%s (%.90s:%d)" : "0x%04X%s%.70s%s", address, place.symbol ? " " : "",
              place.symbol ? place.symbol : "", offset, place.file, place.line);
    memcpy(place.text, text.message, min_size(strlen(text.message), sizeof place.text - 1));
    return place;
}

/* A number that happens to equal an address is left alone unless the user has a symbol for it. */
static const char *name_of_operand(const JbMachine *machine, const Z80Instruction *instruction)
{
    if (instruction->reference == Z80_REFERS_TO_NOTHING)
        return NULL;
    const JbPlace place = jb_place(machine, instruction->address);
    return place.offset == 0 && (!place.system || instruction->reference == Z80_REFERS_TO_CODE) ? place.symbol : NULL;
}

JbInstruction jb_disassemble(const JbMachine *machine, uint16_t address)
{
    const Guest *guest = &machine->guest;
    JbInstruction result = {.length = 1};
    peek_block(guest, address, result.bytes, Z80_LONGEST_INSTRUCTION);
    const Rom *rom = guest->roms[page_of(address)];
    const int offset = address & Z80_PAGE_MASK;
    if (rom && (rom->routines[offset] || !(rom_bit(rom->code, offset) || rom->spec->resident))) {
        snprintf(result.text, sizeof result.text, rom->routines[offset] ? "(system routine)" : "(no code)");
        return result;
    }
    const Z80Instruction instruction = z80_disassemble(result.bytes, address);
    const char *name = name_of_operand(machine, &instruction);
    JbError text;
    error_set(&text, name ? "%-18s ; %.90s" : "%s", instruction.text, name);
    memcpy(result.text, text.message, min_size(strlen(text.message), sizeof result.text - 1));
    result.length = instruction.length;
    result.calls = instruction.flow == Z80_FLOW_CALL;
    result.repeats = instruction.flow == Z80_FLOW_REPEAT;
    return result;
}
