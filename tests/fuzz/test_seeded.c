/* Every fuzz target, with the inputs in findings/ that once broke it, and a fixed series of mutated seeds. A target
 * aborts if its checks or a sanitizer's fail. */
#include "fuzz/fuzz.h"
#include "support/testing.h"

#include <glob.h>
#include <stdio.h>

enum { ROUNDS = 40, MOST_EDITS = 4, PATH_SIZE = 1024 };

static void replay_findings(const Target *target)
{
    char pattern[PATH_SIZE];
    snprintf(pattern, sizeof pattern, "%s/fuzz/findings/%s.*", TESTS_FOLDER, target->name);
    glob_t found;
    if (glob(pattern, 0, NULL, &found) != 0)
        return;
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Bytes input = test_read_file(found.gl_pathv[i] + strlen(TESTS_FOLDER));
        fuzz_run(target, input.data, input.size);
        bytes_free(&input);
    }
    globfree(&found);
}

static void mutate(Bytes *input, uint32_t *random)
{
    static const uint8_t extremes[] = {0x00, 0x01, 0x7F, 0x80, 0xFF};
    for (uint32_t edits = 1 + test_random(random) % MOST_EDITS; edits > 0; edits--) {
        const size_t at = test_random(random) % input->size;
        const uint32_t choice = test_random(random), value = choice >> 8;
        if (choice % 16 == 0)
            bytes_truncate(input, at + 1);
        else
            input->data[at] = choice % 2 ? extremes[value % COUNT_OF(extremes)] : (uint8_t)value;
    }
}

static void survives_findings_and_mutated_seeds(void **state)
{
    const Target *target = *state;
    replay_findings(target);
    Seeds seeds = seeds_make(target);
    uint32_t random = 1;
    for (int round = 0; round < ROUNDS; round++) {
        const Bytes *seed = &seeds.inputs[test_random(&random) % seeds.count];
        Bytes input = {0};
        bytes_append(&input, seed->data, seed->size);
        mutate(&input, &random);
        fuzz_run(target, input.data, input.size);
        bytes_free(&input);
    }
    seeds_free(&seeds);
}

int main(void)
{
    int failures = 0;
    for (const Target *const *target = fuzz_targets; *target; target++) {
        const struct CMUnitTest tests[] = {{.name = (*target)->name,
                                            .test_func = survives_findings_and_mutated_seeds,
                                            .initial_state = (void *)*target}};
        failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    return failures;
}
