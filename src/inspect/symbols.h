/* The user's symbols and source lines. */
#ifndef INSPECT_SYMBOLS_H
#define INSPECT_SYMBOLS_H

#include "base/bytes.h"

typedef enum SymbolKind {
    SYMBOL_PLACE,    /* a routine or a variable, for all that is known */
    SYMBOL_LOCAL,    /* a place inside one */
    SYMBOL_CONSTANT, /* known not to be a place in the program */
} SymbolKind;

/* Names are offsets into Symbols.names. */
typedef struct Symbol {
    uint32_t name;
    uint16_t address;
    SymbolKind kind;
    uint32_t file; /* that it was read from, and where in that */
    int line;
} Symbol;

typedef struct SourceLine {
    uint32_t file;
    int line;
    int address; /* or the number of a BASIC line */
    bool basic;
    bool data; /* known to hold no instruction */
} SourceLine;

typedef struct Symbols {
    Bytes names;
    Bytes symbols; /* of Symbol, by address */
    Bytes lines;   /* of SourceLine, by address, BASIC last */
    uint32_t last_file;
    uint32_t file_read; /* now, or last */
    int line_read;
} Symbols;

/* Reads a file of any known form; see symbol_reader.c. */
bool symbols_read(Symbols *symbols, const JbFile *file, JbError *error);
void symbols_free(Symbols *symbols);

/* For the reader. Texts are copied. symbols_settle follows the last addition. */
void symbols_begin_file(Symbols *symbols, const char *name);
void symbols_add(Symbols *symbols, const char *name, int address, SymbolKind kind);
void symbols_add_line(Symbols *symbols, const char *file, SourceLine line);
void symbols_settle(Symbols *symbols);

static inline const char *symbols_text(const Symbols *symbols, uint32_t name)
{
    return (const char *)symbols->names.data + name;
}

static inline const Symbol *symbols_all(const Symbols *symbols, size_t *count)
{
    *count = symbols->symbols.size / sizeof(Symbol);
    return (const void *)symbols->symbols.data;
}

static inline const SourceLine *symbols_lines(const Symbols *symbols, size_t *count)
{
    *count = symbols->lines.size / sizeof(SourceLine);
    return (const void *)symbols->lines.data;
}

/* A name as written, else in any letter case, else as a C compiler decorates it; or "FILE:LINE". */
bool symbols_find(const Symbols *symbols, const char *name, uint16_t *address);

/* The nearest at or before an address, if it is near enough to mean something; else NULL. */
const Symbol *symbols_nearest(const Symbols *symbols, int address, bool locals_too);
const SourceLine *symbols_line_at(const Symbols *symbols, int address);
const SourceLine *symbols_basic_line(const Symbols *symbols, int number);

#endif
