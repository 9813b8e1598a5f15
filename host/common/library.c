#include "common/library.h"

#include <dlfcn.h>
#include <string.h>

bool library_load(const char *const *files, const char *purpose, const char *names, void *pointers, JbError *error)
{
    void *library = NULL;
    for (const char *const *file = files; *file && !library; file++)
        library = dlopen(*file, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return fail(error, "%s needs the library %s, which is not installed", purpose, files[0]);
    for (char *pointer = pointers; *names; names += strlen(names) + 1, pointer += sizeof(void *)) {
        const void *function = dlsym(library, names);
        if (!function)
            return fail(error, "%s needs a newer %s: this one lacks %s", purpose, files[0], names);
        memcpy(pointer, &function, sizeof function);
    }
    return true;
}
