/* What every unit test includes: cmocka, and a few conveniences. */
#ifndef SUPPORT_TESTING_H
#define SUPPORT_TESTING_H

#include "base/bytes.h"
#include "base/numbers.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* Begins a test that has no fixture. */
#define TEST(name) static void name(__attribute__((unused)) void **state)

#define assert_contains(text, part)                                                                                    \
    do {                                                                                                               \
        if (!strstr(text, part))                                                                                       \
            fail_msg("expected \"%s\" in \"%s\"", part, text);                                                         \
    } while (0)

/* The next number of a seeded sequence. The seed must not be 0. */
uint32_t test_random(uint32_t *seed);

/* A whole file under tests/. Fails the test if it cannot be read. */
Bytes test_read_file(const char *path);

/* The path of a file in the folder of third-party test data that $JUMPBLOCK_SHARED names. Skips the test if that is not
 * set. The result lasts until the next call. */
const char *test_shared_path(const char *path);

/* Z80 source assembled by pasmo, with tests/conformance/include on its path. */
Bytes test_assemble(const char *source);

static inline JbFile test_file(const char *name, const Bytes *bytes)
{
    return (JbFile){name, bytes->data, bytes->size};
}

#endif
