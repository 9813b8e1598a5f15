/* Spec files: which keys they may have, and the cases that they stand for. docs/testing.md describes the format. */
#ifndef CLI_TEST_SPEC_H
#define CLI_TEST_SPEC_H

#include "cli/test/document.h"
#include "common/options.h"

/* One test on one model. */
typedef struct Case {
    const Document *document;
    const Node *test;    /* the root, in a spec with no list of tests */
    const char *machine; /* NULL to leave it to the file */
    char *name;
} Case;

typedef struct Cases {
    Case *items;
    size_t count, capacity;
} Cases;

/* Checks a spec and adds its cases. With `only_machine`, those for other models are left out. */
bool spec_add_cases(Cases *cases, const Document *document, const char *only_machine, JbError *error);
void cases_free(Cases *cases);

/* The test's value for a key, else the whole spec's, else NULL. */
const Node *case_get(const Case *test, const char *key);
const Node *case_expectation(const Case *test, const char *key);

/* The case as options of `run`. They last as long as the document. */
void case_options(const Case *test, Options *options);

/* true, yes or on; false, no or off. Returns false for anything else. */
bool node_truth(const Node *node, bool *truth);

#endif
