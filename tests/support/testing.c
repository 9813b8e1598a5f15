#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PATH_SIZE = 1024 };

uint32_t test_random(uint32_t *seed)
{
    *seed ^= *seed << 13;
    *seed ^= *seed >> 17;
    *seed ^= *seed << 5;
    return *seed;
}

static Bytes read_whole(const char *path)
{
    Bytes bytes = {0};
    FILE *file = fopen(path, "rb");
    if (!file) {
        fail_msg("cannot read %s", path);
        return bytes;
    }
    uint8_t block[4096];
    for (size_t count; (count = fread(block, 1, sizeof block, file)) > 0;)
        bytes_append(&bytes, block, count);
    fclose(file);
    return bytes;
}

Bytes test_read_file(const char *path)
{
    char whole[PATH_SIZE];
    snprintf(whole, sizeof whole, "%s/%s", TESTS_FOLDER, path);
    return read_whole(whole);
}

const char *test_shared_path(const char *path)
{
    static char whole[PATH_SIZE];
    const char *folder = getenv("JUMPBLOCK_SHARED");
    if (folder && *folder)
        snprintf(whole, sizeof whole, "%s/%s", folder, path);
    else
        skip();
    return whole;
}

Bytes test_assemble(const char *source)
{
    char folder[] = "/tmp/jumpblock-test-XXXXXX";
    assert_non_null(mkdtemp(folder));
    char input[PATH_SIZE], output[PATH_SIZE], command[4 * PATH_SIZE];
    snprintf(input, sizeof input, "%s/code.asm", folder);
    snprintf(output, sizeof output, "%s/code.bin", folder);
    FILE *file = fopen(input, "w");
    assert_non_null(file);
    fputs(source, file);
    fclose(file);
    snprintf(command, sizeof command, "pasmo -I '%s/conformance/include' %s %s", TESTS_FOLDER, input, output);
    assert_int_equal(system(command), 0);
    const Bytes code = read_whole(output);
    remove(input);
    remove(output);
    rmdir(folder);
    return code;
}
