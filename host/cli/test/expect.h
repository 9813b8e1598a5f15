/* Comparing a machine with what a test expects. Each difference is a line on stderr, and each function returns a
 * Status. */
#ifndef CLI_TEST_EXPECT_H
#define CLI_TEST_EXPECT_H

#include "cli/test/values.h"

/* Registers, memory, the screen's text and the budget of cycles. */
int expect_machine(const Scope *scope, uint64_t cycles);

/* What the program printed, and the status that `run` would have given. */
int expect_outcome(const Scope *scope, const char *output, int status);

/* With `update`, the picture is written instead. */
int expect_picture(const Scope *scope, bool update);

static inline int worse(int a, int b)
{
    return a > b ? a : b;
}

#endif
