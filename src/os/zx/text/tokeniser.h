/* Turning spelled-out keywords into codes, with what is known of the rest of a listing. */
#ifndef OS_ZX_TEXT_TOKENISER_H
#define OS_ZX_TEXT_TOKENISER_H

#include "base/bytes.h"

enum { ZX_LOOKALIKES = 64 };

typedef struct ZxWord {
    const char *text;
    size_t length;
} ZxWord;

typedef struct ZxVocabulary {
    /* Variables whose names could be taken for keywords, such as "line" and "val2". */
    ZxWord lookalikes[ZX_LOOKALIKES];
    int lookalike_count;
    /* Optional: the line that a label names, or -1. */
    int (*find_label)(const void *context, ZxWord label);
    const void *context;
} ZxVocabulary;

/* Adds the lookalikes to which `text` gives values. They point into it. */
void zx_learn_variables(ZxVocabulary *vocabulary, const char *text);

/* zx_tokenise, with a vocabulary. */
bool zx_tokenise_with(const ZxVocabulary *vocabulary, const char *text, Bytes *line, JbError *error);

/* The name after the '@' at `text`. */
ZxWord zx_label_at(const char *text);

#endif
