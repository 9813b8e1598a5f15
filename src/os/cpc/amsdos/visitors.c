/* Finding, erasing, renaming and cataloguing, each as a function of one directory entry. */
#include "os/cpc/amsdos/visitors.h"

#include "os/cpc/amsdos/workspace.h"

#include <string.h>

enum { PATTERN_SIZE = CPM_ENTRY_NAME + CPM_NAME_SIZE, TYPE_AT = CPM_ENTRY_NAME + CPM_STEM_SIZE };
enum { DIRECTORY_MAP_BITS = 16, KILOBYTE_SHIFT = 3 };

/* ---- Blocks ---- */

static int allocation_map(const Guest *guest)
{
    return peek_word(guest, parameter_header(guest, active_drive(guest)) + DPH_ALLOCATION);
}

static bool block_is_used(const Guest *guest, int block)
{
    return peek_ram(guest, allocation_map(guest) + block / 8) & 0x80 >> block % 8;
}

static void mark_block(Guest *guest, int block, bool used)
{
    poke_bits(guest, allocation_map(guest) + block / 8, 0x80 >> block % 8, used);
}

/* An entry that lists a block of the directory does not make it free when it goes. */
static void mark_blocks(Guest *guest, const uint8_t *entry, bool used)
{
    const CpmParameters parameters = active_parameters(guest);
    for (int slot = 0; slot < cpm_blocks_per_entry(&parameters); slot++) {
        const int block = cpm_entry_block(&parameters, entry, slot);
        const bool holds_directory = block < DIRECTORY_MAP_BITS && parameters.directory_map & 0x8000 >> block;
        if (block != 0 && block <= parameters.last_block && !holds_directory)
            mark_block(guest, block, used);
    }
}

void amsdos_clear_allocation(Guest *guest)
{
    const CpmParameters parameters = active_parameters(guest);
    const int map = allocation_map(guest);
    fill_memory(guest, map, 0, parameters.last_block / 8 + 1);
    poke(guest, map, high_byte(parameters.directory_map));
    poke(guest, map + 1, parameters.directory_map);
}

int amsdos_allocate_block(Guest *guest)
{
    const int last = active_parameters(guest).last_block;
    for (int block = 1; block <= last; block++) {
        if (!block_is_used(guest, block)) {
            mark_block(guest, block, true);
            return block;
        }
    }
    return 0;
}

int amsdos_free_kilobytes(const Guest *guest)
{
    const CpmParameters parameters = active_parameters(guest);
    int count = 0;
    for (int block = 0; block <= parameters.last_block; block++)
        count += !block_is_used(guest, block);
    return count << (parameters.block_shift - KILOBYTE_SHIFT);
}

/* ---- Entries ---- */

/* `type` replaces the pattern's own, unless it is NULL. A folder shows the same files to every user. */
static bool matches(const Guest *guest, const uint8_t *entry, int address, const char *type)
{
    uint8_t pattern[PATTERN_SIZE];
    peek_ram_block(guest, address, pattern, PATTERN_SIZE);
    if (type)
        memcpy(pattern + TYPE_AT, type, CPM_TYPE_SIZE);
    return (entry[CPM_ENTRY_USER] == pattern[CPM_ENTRY_USER] || drive_is_folder(guest, active_drive(guest))) &&
           cpm_name_matches(pattern + CPM_ENTRY_NAME, entry + CPM_ENTRY_NAME);
}

static bool has_attribute(const uint8_t *entry, int byte)
{
    return entry[CPM_ENTRY_NAME + byte] & CPM_ATTRIBUTE;
}

static bool holds_record(const Guest *guest, const uint8_t *entry, int record)
{
    const CpmParameters parameters = active_parameters(guest);
    return cpm_entry_spans(&parameters, entry, record);
}

static void erase(Guest *guest, uint8_t *entry)
{
    mark_blocks(guest, entry, false);
    entry[CPM_ENTRY_USER] = CPM_ENTRY_FREE;
}

static bool log_in(Guest *guest, Visit *visit)
{
    if (visit->entry[CPM_ENTRY_USER] != CPM_ENTRY_FREE)
        mark_blocks(guest, visit->entry, true);
    return false;
}

static bool find(Guest *guest, Visit *visit)
{
    return matches(guest, visit->entry, guest->de, NULL) && holds_record(guest, visit->entry, 0);
}

static bool find_listed(Guest *guest, Visit *visit)
{
    return find(guest, visit) && !has_attribute(visit->entry, CPM_SYSTEM_BYTE);
}

static bool find_extent(Guest *guest, Visit *visit)
{
    const int fcb = guest->iy + INPUT_FCB;
    return matches(guest, visit->entry, fcb + FCB_ENTRY, NULL) &&
           holds_record(guest, visit->entry, peek_triple(guest, fcb + FCB_RECORD));
}

static bool store(Guest *guest, Visit *visit)
{
    if (visit->entry[CPM_ENTRY_USER] != CPM_ENTRY_FREE)
        return false;
    peek_ram_block(guest, guest->iy + OUTPUT_FCB + FCB_ENTRY, visit->entry, CPM_ENTRY_SIZE);
    return true;
}

static bool erase_matching(Guest *guest, Visit *visit)
{
    if (!matches(guest, visit->entry, guest->de, NULL))
        return false;
    guest->c = true;
    if (has_attribute(visit->entry, CPM_READ_ONLY_BYTE))
        return holds_record(guest, visit->entry, 0);
    erase(guest, visit->entry);
    return false;
}

static bool rename_matching(Guest *guest, Visit *visit)
{
    if (matches(guest, visit->entry, guest->de, NULL))
        peek_ram_block(guest, guest->bc, visit->entry, PATTERN_SIZE);
    return false;
}

static bool survey(Guest *guest, Visit *visit)
{
    const bool read_only = has_attribute(visit->entry, CPM_READ_ONLY_BYTE);
    if (matches(guest, visit->entry, guest->de, NULL))
        guest->c |= read_only ? SURVEY_EXISTS | SURVEY_READ_ONLY : SURVEY_EXISTS;
    if (read_only && matches(guest, visit->entry, guest->de, "BAK"))
        guest->c |= SURVEY_BACKUP_READ_ONLY;
    return false;
}

static bool replace(Guest *guest, Visit *visit)
{
    uint8_t *entry = visit->entry;
    const bool keep_backup = !(guest->c & SURVEY_BACKUP_READ_ONLY);
    if (matches(guest, entry, guest->de, "$$$")) {
        peek_ram_block(guest, guest->de, entry, PATTERN_SIZE);
    } else if (matches(guest, entry, guest->de, "BAK")) {
        if (keep_backup && guest->c & SURVEY_EXISTS)
            erase(guest, entry);
    } else if (matches(guest, entry, guest->de, NULL)) {
        if (keep_backup)
            memcpy(entry + TYPE_AT, "BAK", CPM_TYPE_SIZE); /* NOLINT(bugprone-not-null-terminated-result) */
        else
            erase(guest, entry);
    }
    return false;
}

/* ---- The catalogue ---- */

static int kilobytes_of(const Guest *guest, const Visit *visit)
{
    const CpmParameters parameters = active_parameters(guest);
    int blocks = 0;
    for (int slot = 0; slot < cpm_blocks_per_entry(&parameters); slot++)
        blocks += cpm_entry_block(&parameters, visit->entry, slot) != 0;
    return visit->kilobytes + (blocks << (parameters.block_shift - KILOBYTE_SHIFT));
}

static bool catalogue(Guest *guest, Visit *visit)
{
    const uint8_t *name = visit->entry + CPM_ENTRY_NAME;
    if (!matches(guest, visit->entry, guest->de, NULL) || has_attribute(visit->entry, CPM_SYSTEM_BYTE))
        return false;
    const int end = guest->bc + CATALOGUE_LINES * CATALOGUE_LINE_SIZE;
    for (int line = guest->bc; line < end; line += CATALOGUE_LINE_SIZE) {
        uint8_t listed[CPM_NAME_SIZE];
        peek_ram_block(guest, line + CATALOGUE_NAME, listed, CPM_NAME_SIZE);
        const int order = peek_ram(guest, line) ? cpm_name_compare(name, listed) : -1;
        if (order > 0)
            continue;
        if (order < 0) {
            move_memory(guest, line + CATALOGUE_LINE_SIZE, line, end - line - CATALOGUE_LINE_SIZE);
            poke(guest, line, FLAG_TRUE);
            poke_block(guest, line + CATALOGUE_NAME, name, CPM_NAME_SIZE);
        }
        const int before = order < 0 ? 0 : peek_ram_word(guest, line + CATALOGUE_KILOBYTES);
        poke_word(guest, line + CATALOGUE_KILOBYTES, before + kilobytes_of(guest, visit));
        break;
    }
    return false;
}

bool amsdos_visit(Guest *guest, Visitor visitor, Visit *visit)
{
    static bool (*const visitors[VISITOR_COUNT])(Guest *, Visit *) = {
        [VISIT_LOG_IN] = log_in,           [VISIT_FIND] = find,     [VISIT_FIND_LISTED] = find_listed,
        [VISIT_FIND_EXTENT] = find_extent, [VISIT_STORE] = store,   [VISIT_ERASE] = erase_matching,
        [VISIT_RENAME] = rename_matching,  [VISIT_SURVEY] = survey, [VISIT_REPLACE] = replace,
        [VISIT_CATALOGUE] = catalogue,
    };
    const bool stop = visitors[visitor](guest, visit);
    if (stop)
        poke_block(guest, guest->iy + DIRECTORY_BUFFER, visit->entry, CPM_ENTRY_SIZE);
    return stop;
}
