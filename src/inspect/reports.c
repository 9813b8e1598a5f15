/* The profile in callgrind's format, and coverage in lcov's. */
#include "inspect/profile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define UNKNOWN_FILE "???"

typedef struct Report {
    const Inspector *inspector;
    const Profile *profile;
    const Symbols *symbols;
    Bytes text;
    uint8_t starts[ADDRESSES / 8]; /* a bit for each address that the program has called */
} Report;

/* "KEY" and a name out of the user's files, which must stay on its line. */
static void put_name(Report *report, const char *key, const char *name)
{
    bytes_append_text(&report->text, key);
    for (; *name; name++)
        bytes_append_byte(&report->text, (unsigned char)*name < ' ' ? '?' : *name);
    bytes_append_byte(&report->text, '\n');
}

static const char *file_of(const Report *report, const SourceLine *line)
{
    return line ? symbols_text(report->symbols, line->file) : UNKNOWN_FILE;
}

static int line_of(const Report *report, int address)
{
    const SourceLine *line = symbols_line_at(report->symbols, address);
    return line ? line->line : 0;
}

/* ---- callgrind ---- */

/* Without symbols, a function begins wherever something was called. */
static int function_start(const Report *report, int address)
{
    const Symbol *symbol = symbols_nearest(report->symbols, address, false);
    if (symbol)
        return symbol->address;
    while (address > 0 && !rom_bit(report->starts, address))
        address--;
    return address;
}

static void put_function(Report *report, const char *file_key, const char *name_key, int address)
{
    const Symbol *symbol = symbols_nearest(report->symbols, address, false);
    put_name(report, file_key, file_of(report, symbols_line_at(report->symbols, address)));
    if (symbol)
        put_name(report, name_key, symbols_text(report->symbols, symbol->name));
    else
        bytes_printf(&report->text, "%s0x%04X\n", name_key, (unsigned)function_start(report, address));
}

static void put_instructions(Report *report)
{
    int function = -1, last = -1;
    const char *file = NULL;
    for (int address = 0; address < ADDRESSES; address++) {
        const Tally *tally = &report->profile->instructions[address];
        if (!tally->count)
            continue;
        if (last < 0 || address - last > 0x100)
            report->starts[address >> 3] |= low_byte(1 << (address & 7));
        const char *here = file_of(report, symbols_line_at(report->symbols, address));
        if (function_start(report, address) != function || here != file)
            put_function(report, "fl=", "fn=", address);
        function = function_start(report, address);
        file = here;
        last = address;
        bytes_printf(&report->text, "0x%04X %d %" PRIu64 "\n", (unsigned)address, line_of(report, address),
                     tally->time);
    }
}

static void put_arc(Report *report, const Arc *arc)
{
    put_function(report, "fl=", "fn=", arc->site);
    if (arc->entry)
        bytes_printf(&report->text, "cfi=(system)\ncfn=%s\n", arc->entry->info.name);
    else
        put_function(report, "cfi=", "cfn=", arc->target);
    bytes_printf(&report->text, "calls=%" PRIu64 " 0x%04X %d\n0x%04X %d %" PRIu64 "\n", arc->tally.count, arc->target,
                 arc->entry ? 0 : line_of(report, arc->target), arc->site, line_of(report, arc->site), arc->tally.time);
}

static void put_system_time(Report *report, const char *name, uint64_t time)
{
    if (time)
        bytes_printf(&report->text, "fl=(system)\nfn=%s\n0 0 %" PRIu64 "\n", name, time);
}

static void put_basic_lines(Report *report)
{
    for (int number = 0; number < ADDRESSES; number++) {
        const uint64_t time = report->profile->basic_lines[number].time;
        if (!time)
            continue;
        const SourceLine *line = symbols_basic_line(report->symbols, number);
        put_name(report, "fl=", file_of(report, line));
        bytes_printf(&report->text, "fn=line %d\n0 %d %" PRIu64 "\n", number, line ? line->line : number, time);
    }
}

static void write_callgrind(Report *report)
{
    const Profile *profile = report->profile;
    const Catalogue *catalogue = &report->inspector->catalogue;
    bytes_printf(&report->text,
                 "# callgrind format\nversion: 1\ncreator: jumpblock\ncmd: %s\npositions: instr line\n"
                 "event: T : T-states\nevents: T\nsummary: %" PRIu64 "\n\n",
                 jb_model_name(report->inspector->machine->model), profile->total);
    for (const Arc *arc = profile->arcs; arc < profile->arcs + MOST_ARCS; arc++)
        if (arc->tally.count && !arc->entry)
            report->starts[arc->target >> 3] |= low_byte(1 << (arc->target & 7));
    put_instructions(report);
    for (const Arc *arc = profile->arcs; arc < profile->arcs + MOST_ARCS; arc++)
        if (arc->tally.count)
            put_arc(report, arc);
    put_basic_lines(report);
    for (int i = 0; i < min_int(catalogue->count, MOST_ENTRIES); i++)
        put_system_time(report, catalogue->entries[i].info.name, profile->entries[i]);
    put_system_time(report, "(interrupts)", profile->interrupts);
    put_system_time(report, "(other)", profile->other_system);
}

/* ---- lcov ---- */

typedef struct Covered {
    const char *file;
    int line;
    uint64_t count;
    const char *function; /* NULL for a line */
} Covered;

static void note(Bytes *all, Covered covered)
{
    bytes_append(all, &covered, sizeof covered);
}

/* Not every tool marks its equates, but those for the system's calls can be told. */
static bool is_constant(const Report *report, const Symbol *symbol)
{
    JbCallInfo call;
    return symbol->kind == SYMBOL_CONSTANT ||
           (catalogue_find(report->inspector->machine->model, symbols_text(report->symbols, symbol->name), &call) &&
            call.number == symbol->address);
}

/* With no source lines, as from pasmo, the file of symbols stands for the source. */
static void gather(const Report *report, Bytes *all)
{
    const Profile *profile = report->profile;
    size_t line_count, symbol_count;
    const SourceLine *lines = symbols_lines(report->symbols, &line_count);
    const Symbol *symbols = symbols_all(report->symbols, &symbol_count);
    for (size_t i = 0; i < line_count; i++) {
        const Tally *tallies = lines[i].basic ? profile->basic_lines : profile->instructions;
        if (!lines[i].data)
            note(all, (Covered){file_of(report, &lines[i]), lines[i].line, tallies[lines[i].address].count, NULL});
    }
    for (size_t i = 0; i < symbol_count; i++) {
        const SourceLine *line = symbols_line_at(report->symbols, symbols[i].address);
        Covered covered = {symbols_text(report->symbols, symbols[i].file), symbols[i].line,
                           profile->instructions[symbols[i].address].count, NULL};
        if ((line_count && (!line || line->data || line->address != symbols[i].address)) ||
            is_constant(report, &symbols[i]))
            continue;
        if (line)
            covered = (Covered){file_of(report, line), line->line, covered.count, NULL};
        else
            note(all, covered);
        covered.function = symbols_text(report->symbols, symbols[i].name);
        if (symbols[i].kind == SYMBOL_PLACE)
            note(all, covered);
    }
}

static int compare_covered(const void *first, const void *second)
{
    const Covered *a = first, *b = second;
    const int by_file = strcmp(a->file, b->file);
    if (by_file || !a->function != !b->function)
        return by_file ? by_file : !a->function - !b->function;
    return a->line != b->line || !a->function ? a->line - b->line : strcmp(a->function, b->function);
}

/* Writes the record that starts at `at`, and returns where the next does. A line that makes code at several addresses
 * has run as often as the busiest. */
static const Covered *put_record(Report *report, const Covered *at, const Covered *end)
{
    const char *file = at->file;
    int found[2] = {0}, hit[2] = {0};
    put_name(report, "TN:\nSF:", file);
    while (at < end && strcmp(at->file, file) == 0) {
        Covered merged = *at;
        for (at++; at < end && compare_covered(at, &merged) == 0; at++)
            merged.count = at->count > merged.count ? at->count : merged.count;
        found[!merged.function]++;
        hit[!merged.function] += merged.count > 0;
        if (merged.function) {
            bytes_printf(&report->text, "FN:%d", merged.line);
            put_name(report, ",", merged.function);
            bytes_printf(&report->text, "FNDA:%" PRIu64, merged.count);
            put_name(report, ",", merged.function);
        } else {
            bytes_printf(&report->text, "DA:%d,%" PRIu64 "\n", merged.line, merged.count);
        }
    }
    bytes_printf(&report->text, "FNF:%d\nFNH:%d\nLF:%d\nLH:%d\nend_of_record\n", found[0], hit[0], found[1], hit[1]);
    return at;
}

static bool write_lcov(Report *report, JbError *error)
{
    Bytes all = {0};
    gather(report, &all);
    const size_t count = all.size / sizeof(Covered);
    if (count) {
        const Covered *at = (void *)all.data, *end = at + count;
        qsort(all.data, count, sizeof(Covered), compare_covered);
        while (at < end)
            at = put_record(report, at, end);
    }
    report->text.failed |= all.failed;
    bytes_free(&all);
    return count > 0 || error_set(error, "coverage needs symbols, an assembler's listing or a BASIC listing");
}

bool jb_report(const JbMachine *machine, JbReport kind, JbBuffer *text, JbError *error)
{
    const Inspector *inspector = machine->inspector;
    if (!inspector || !inspector->profile)
        return error_set(error, "profiling has not been switched on");
    Report report = {inspector, inspector->profile, .symbols = &inspector->symbols};
    if (kind == JB_CALLGRIND)
        write_callgrind(&report);
    else if (!write_lcov(&report, error))
        return false;
    return bytes_hand_over(&report.text, text, error);
}
