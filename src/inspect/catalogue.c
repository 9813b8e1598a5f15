#include "inspect/catalogue.h"

#include "base/text.h"
#include "machines/systems.h"

#include <stdlib.h>

/* A position among the rows of a model's tables. */
typedef struct Walk {
    const RomSpec *const *rom;
    size_t manager, row;
    int model;
} Walk;

static Walk walk_begin(JbModel model)
{
    static const RomSpec *const none[] = {NULL};
    const System *system = system_of(model);
    return system && system->roms ? (Walk){system->roms, .model = (int)(model - system->first_model)}
                                  : (Walk){.rom = none};
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

static JbCallInfo describe(const Manager *manager, const SystemCall *row, int model)
{
    static const JbAccess accesses[] = {[ACCESS_VECTOR] = JB_BY_VECTOR,
                                        [ACCESS_ROM] = JB_BY_ROM_ADDRESS,
                                        [ACCESS_NUMBER_IN_C] = JB_BY_NUMBER_IN_C,
                                        [ACCESS_INLINE_BYTE] = JB_BY_INLINE_BYTE,
                                        [ACCESS_INLINE_WORD] = JB_BY_INLINE_WORD};
    return (JbCallInfo){row->name,
                        manager->name,
                        accesses[manager->access],
                        row->vector[model],
                        manager->gate,
                        or_empty(row->inputs),
                        or_empty(row->outputs),
                        or_empty(row->corrupts),
                        or_empty(row->summary)};
}

/* The next row that the model has, or NULL. */
static const SystemCall *walk_next(Walk *walk, JbCallInfo *info)
{
    while (*walk->rom) {
        const Manager *manager = (*walk->rom)->managers[walk->manager];
        if (!manager) {
            walk->rom++;
            walk->manager = 0;
        } else if (walk->row == manager->call_count) {
            walk->manager++;
            walk->row = 0;
        } else if (manager->calls[walk->row++].vector[walk->model] != NOWHERE) {
            *info = describe(manager, &manager->calls[walk->row - 1], walk->model);
            return &manager->calls[walk->row - 1];
        }
    }
    return NULL;
}

bool jb_call_info(JbModel model, int index, JbCallInfo *info)
{
    Walk walk = walk_begin(model == JB_MODEL_ANY ? JB_CPC6128 : model);
    for (int i = 0; walk_next(&walk, info); i++)
        if (i == index)
            return true;
    return false;
}

/* For the entry that was added last. */
static void mark_door(Catalogue *catalogue, int address)
{
    Door *door = &catalogue->doors[address];
    if (!door->end)
        door->first = to_word(catalogue->count - 1);
    door->end = to_word(catalogue->count);
}

static bool is_by_address(const Entry *entry)
{
    return entry->info.access == JB_BY_VECTOR || entry->info.access == JB_BY_ROM_ADDRESS;
}

bool catalogue_build(Catalogue *catalogue, JbModel model)
{
    JbCallInfo info;
    size_t count = 0;
    for (Walk walk = walk_begin(model); walk_next(&walk, &info);)
        count++;
    Walk walk = walk_begin(model);
    *catalogue = (Catalogue){
        .entries = calloc(count + 1, sizeof(Entry)), .model = walk.model, .doors = calloc(0x10000, sizeof(Door))};
    if (!catalogue->entries || !catalogue->doors) {
        catalogue_free(catalogue);
        return false;
    }
    for (const SystemCall *row; (row = walk_next(&walk, &info));) {
        Entry *entry = &catalogue->entries[catalogue->count++];
        *entry = (Entry){.info = info, .row = row, .rom = *walk.rom};
        contract_parse(row, &entry->contract);
        mark_door(catalogue, is_by_address(entry) ? info.number : info.gate);
        if (is_by_address(entry))
            mark_door(catalogue, row->address[walk.model]);
    }
    return true;
}

void catalogue_free(Catalogue *catalogue)
{
    free(catalogue->entries);
    free(catalogue->doors);
    *catalogue = (Catalogue){0};
}

static bool is_asked_for_at_gate(const Entry *entry, const Guest *guest)
{
    switch (entry->info.access) {
    case JB_BY_NUMBER_IN_C: return guest->c == entry->info.number;
    case JB_BY_INLINE_BYTE: return peek(guest, stacked(guest, 0)) == entry->info.number;
    case JB_BY_INLINE_WORD: return peek_word(guest, stacked(guest, 0)) == entry->info.number;
    default: return false;
    }
}

static bool is_at_address(const Entry *entry, int model, int address, const RomSpec *rom)
{
    if (entry->info.access == JB_BY_VECTOR && entry->info.number == address && (!rom || rom == entry->rom))
        return true;
    return is_by_address(entry) && rom == entry->rom &&
           (entry->info.number == address || entry->row->address[model] == address);
}

/* A gate may be a call in its own right, as a Spectrum's RST 8 is; what is asked for there says more. */
const Entry *catalogue_identify(const Catalogue *catalogue, const Guest *guest, int address, const RomSpec *rom)
{
    const Entry *found = NULL;
    const Door door = catalogue->doors[to_word(address)];
    for (const Entry *entry = catalogue->entries + door.first; entry < catalogue->entries + door.end; entry++) {
        if (entry->info.gate == address && is_asked_for_at_gate(entry, guest))
            return entry;
        if (!found && is_at_address(entry, catalogue->model, address, rom))
            found = entry;
    }
    return found;
}

static int folded(char letter)
{
    return letter == '_' || letter == '-' ? ' ' : ascii_upper(letter);
}

bool catalogue_find(JbModel model, const char *name, JbCallInfo *info)
{
    for (Walk walk = walk_begin(model); walk_next(&walk, info);) {
        const char *a = name, *b = info->name;
        for (; *a && folded(*a) == folded(*b); a++)
            b++;
        if (!*a && !*b)
            return true;
    }
    return false;
}
