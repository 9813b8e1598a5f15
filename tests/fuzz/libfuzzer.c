/* usage: fuzzer --TARGET CORPUS-FOLDER|INPUT... [libFuzzer's flags]
 * Puts the target's seeds in the folder, if that is one, before libFuzzer starts. Alone, it names the targets. */
#include "fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 1024 };

int LLVMFuzzerInitialize(int *argument_count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const Target *chosen;

static void write_seeds(const char *folder)
{
    Seeds seeds = seeds_make(chosen);
    for (size_t i = 0; i < seeds.count; i++) {
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "%s/seed-%zu", folder, i);
        FILE *file = fopen(path, "wb");
        if (!file)
            break;
        fwrite(seeds.inputs[i].data, 1, seeds.inputs[i].size, file);
        fclose(file);
    }
    seeds_free(&seeds);
}

int LLVMFuzzerInitialize(int *argument_count, char ***arguments)
{
    const char *name = *argument_count > 2 && strncmp((*arguments)[1], "--", 2) == 0 ? (*arguments)[1] + 2 : "";
    for (const Target *const *target = fuzz_targets; *target; target++)
        if (strcmp((*target)->name, name) == 0)
            chosen = *target;
    if (!chosen) {
        for (const Target *const *target = fuzz_targets; *target; target++)
            puts((*target)->name);
        exit(*argument_count > 1 ? EXIT_FAILURE : EXIT_SUCCESS);
    }
    write_seeds((*arguments)[2]);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run(chosen, data, size);
    return 0;
}
