/* What the readers of tools' output share: symbol_reader.c takes a file apart into lines and words. */
#ifndef INSPECT_SYMBOL_READER_H
#define INSPECT_SYMBOL_READER_H

#include "inspect/symbols.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

enum { MOST_WORDS = 12, LONGEST_LINE = 1024, LONGEST_NAME = 256, DEEPEST_INCLUDE = 24 };

/* Where sjasmplus had got to, in a listing. */
typedef struct ListingPlace {
    char sources[DEEPEST_INCLUDE][LONGEST_NAME]; /* outermost first */
    int depth;                                   /* may exceed DEEPEST_INCLUDE */
    char module[LONGEST_NAME];                   /* "outer.inner." */
    char parent_label[LONGEST_NAME];             /* of the local labels that follow */
} ListingPlace;

typedef struct Reader {
    Symbols *symbols;
    const char *refusal; /* why the file's addresses would be wrong; NULL while they are not */
    const char *line;
    char copy[LONGEST_LINE];
    char *words[MOST_WORDS]; /* empty past the last */
    int count;
    char last_label[LONGEST_NAME]; /* of an SLD file */
    bool in_map;                   /* of SDCC's */
    ListingPlace listing;
} Reader;

/* Makes `words` of `line`. */
void reader_split(Reader *reader, const char *separators, bool keep_empty);
/* Does nothing without a file and a line. */
void reader_add_line(Reader *reader, const char *file, int line, int address, bool data);

/* -1 if the word is no number. A prefix or suffix overrides `base`. A bank above the low 16 bits is dropped. */
int number_in_word(const char *word, int base);
/* The number that the text begins with; 0 if none. */
int line_number_in(const char *text);
bool is_symbol_name(const char *word);
bool has_prefix(const char *text, const char *prefix);

/* Each is given a line that has been split at blanks, and returns whether it is one of its tool's. */
bool read_sjasmplus_line(Reader *reader);
bool read_z88dk_line(Reader *reader);
bool read_sdcc_line(Reader *reader);

#endif
