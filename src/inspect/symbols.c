#include "inspect/symbols.h"

#include "base/numbers.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Bytes past a symbol or a line that still count as its own. */
enum { SYMBOL_REACH = 0x1000, LINE_REACH = 0x100 };

/* BASIC lines sort after every address. */
enum { BASIC_KEY = 0x100000 };

static uint32_t keep_text(Symbols *symbols, const char *text)
{
    const uint32_t offset = (uint32_t)symbols->names.size;
    bytes_append(&symbols->names, text, strlen(text) + 1);
    if (!symbols->names.failed)
        text_make_harmless((char *)symbols->names.data + offset);
    return offset;
}

void symbols_begin_file(Symbols *symbols, const char *name)
{
    symbols->file_read = keep_text(symbols, name);
    symbols->line_read = 1;
}

void symbols_add(Symbols *symbols, const char *name, int address, SymbolKind kind)
{
    const Symbol symbol = {keep_text(symbols, name), to_word(address), kind, symbols->file_read, symbols->line_read};
    if (!symbols->names.failed)
        bytes_append(&symbols->symbols, &symbol, sizeof symbol);
}

void symbols_add_line(Symbols *symbols, const char *file, SourceLine line)
{
    if (symbols->names.failed)
        return;
    if (symbols->last_file >= symbols->names.size || strcmp(symbols_text(symbols, symbols->last_file), file) != 0)
        symbols->last_file = keep_text(symbols, file);
    line.file = symbols->last_file;
    if (!symbols->names.failed)
        bytes_append(&symbols->lines, &line, sizeof line);
}

static int compare_symbols(const void *first, const void *second)
{
    const Symbol *a = first, *b = second;
    return a->address != b->address ? a->address - b->address : (a->name > b->name) - (a->name < b->name);
}

static int key_of(const SourceLine *line)
{
    return line->address + (line->basic ? BASIC_KEY : 0);
}

static int compare_lines(const void *first, const void *second)
{
    const SourceLine *a = first, *b = second;
    if (key_of(a) != key_of(b))
        return key_of(a) - key_of(b);
    return a->file != b->file ? (a->file > b->file) - (a->file < b->file) : a->line - b->line;
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

/* "draw.loop" is local if there is a "draw"; otherwise what comes before the dot is a module. */
static bool has_local_name(const char *name, const char *const *sorted_names, size_t count)
{
    const char *dot = strrchr(name, '.');
    if (strpbrk(name, "@$") || dot == name || (name[0] >= '0' && name[0] <= '9'))
        return true;
    char parent[256];
    snprintf(parent, sizeof parent, "%.*s", dot ? (int)(dot - name) : 0, name);
    return dot && bsearch(&(const char *){parent}, sorted_names, count, sizeof *sorted_names, compare_names);
}

static void mark_locals(Symbols *symbols)
{
    const size_t count = symbols->symbols.size / sizeof(Symbol);
    Symbol *all = (void *)symbols->symbols.data;
    const char **names = count ? malloc(count * sizeof *names) : NULL;
    if (!names)
        return;
    for (size_t i = 0; i < count; i++)
        names[i] = symbols_text(symbols, all[i].name);
    qsort(names, count, sizeof *names, compare_names);
    for (size_t i = 0; i < count; i++)
        if (all[i].kind == SYMBOL_PLACE && has_local_name(symbols_text(symbols, all[i].name), names, count))
            all[i].kind = SYMBOL_LOCAL;
    free(names);
}

void symbols_settle(Symbols *symbols)
{
    mark_locals(symbols);
    if (symbols->symbols.size)
        qsort(symbols->symbols.data, symbols->symbols.size / sizeof(Symbol), sizeof(Symbol), compare_symbols);
    if (symbols->lines.size)
        qsort(symbols->lines.data, symbols->lines.size / sizeof(SourceLine), sizeof(SourceLine), compare_lines);
}

void symbols_free(Symbols *symbols)
{
    bytes_free(&symbols->names);
    bytes_free(&symbols->symbols);
    bytes_free(&symbols->lines);
}

static bool names_file(const char *path, const char *name, size_t length)
{
    const size_t whole = strlen(path);
    return whole >= length && memcmp(path + whole - length, name, length) == 0 &&
           (whole == length || path[whole - length - 1] == '/' || path[whole - length - 1] == '\\');
}

/* A line with no code stands for the next that has some. */
static bool find_line(const Symbols *symbols, const char *text, uint16_t *address)
{
    const char *colon = strrchr(text, ':');
    char *end = NULL;
    const long wanted = colon ? strtol(colon + 1, &end, 10) : 0;
    if (wanted <= 0 || *end)
        return false;
    size_t count;
    const SourceLine *lines = symbols_lines(symbols, &count), *best = NULL;
    for (size_t i = 0; i < count; i++)
        if (!lines[i].basic && lines[i].line >= wanted && (!best || lines[i].line < best->line) &&
            names_file(symbols_text(symbols, lines[i].file), text, (size_t)(colon - text)))
            best = &lines[i];
    if (best)
        *address = to_word(best->address);
    return best != NULL;
}

static int likeness(const char *known, const char *name)
{
    if (strcmp(known, name) == 0)
        return 3;
    if (text_equal_ignoring_case(known, name))
        return 2;
    return known[0] == '_' && strcmp(known + 1, name) == 0;
}

bool symbols_find(const Symbols *symbols, const char *name, uint16_t *address)
{
    size_t count;
    const Symbol *all = symbols_all(symbols, &count);
    int best = 0;
    for (size_t i = 0; i < count; i++) {
        const int score = likeness(symbols_text(symbols, all[i].name), name);
        if (score > best) {
            best = score;
            *address = all[i].address;
        }
    }
    return best > 0 || find_line(symbols, name, address);
}

const Symbol *symbols_nearest(const Symbols *symbols, int address, bool locals_too)
{
    size_t low = 0, high;
    const Symbol *all = symbols_all(symbols, &high), *best = NULL;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (all[middle].address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low > 0 && address - all[low - 1].address < SYMBOL_REACH; low--) {
        const Symbol *symbol = &all[low - 1];
        if (best && symbol->address != best->address)
            break;
        if (symbol->kind == SYMBOL_PLACE || (symbol->kind == SYMBOL_LOCAL && locals_too && !best))
            best = symbol;
    }
    return best;
}

/* The last line whose key is at most `key`, or NULL. */
static const SourceLine *line_up_to(const Symbols *symbols, int key)
{
    size_t low = 0, high;
    const SourceLine *lines = symbols_lines(symbols, &high);
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (key_of(&lines[middle]) <= key)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? &lines[low - 1] : NULL;
}

const SourceLine *symbols_line_at(const Symbols *symbols, int address)
{
    const SourceLine *line = line_up_to(symbols, address);
    return line && address - line->address < LINE_REACH ? line : NULL;
}

const SourceLine *symbols_basic_line(const Symbols *symbols, int number)
{
    const SourceLine *line = line_up_to(symbols, BASIC_KEY + number);
    return line && key_of(line) == BASIC_KEY + number ? line : NULL;
}
