/* Results as TAP and as JUnit XML. Names and messages come from users and guests, and stay text in both. */
#ifndef CLI_TEST_REPORTS_H
#define CLI_TEST_REPORTS_H

#include "cli/test/spec.h"

typedef struct Result {
    bool done;
    int status;
    const char *skipped; /* the reason, or NULL */
    char *messages;      /* never NULL once done */
    size_t size;
    double seconds;
} Result;

void tap_begin(size_t count);
void tap_report(size_t index, const Case *test, const Result *result);
void tap_end(const Result *results, size_t count);

bool junit_write(const char *path, const Cases *cases, const Result *results, JbError *error);

#endif
