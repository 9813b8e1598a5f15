/* Runs each case in a process of its own, several at a time. */
#ifndef CLI_TEST_WORKERS_H
#define CLI_TEST_WORKERS_H

#include "cli/test/reports.h"

enum { MOST_JOBS = 256 };

/* Fills in a result for each case, and reports them as TAP in their order. */
bool workers_run(const Cases *cases, const Options *options, int jobs, Result *results, JbError *error);

#endif
