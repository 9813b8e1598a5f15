/* Shared libraries that are loaded when first needed. Linking them would take longer than most runs do, and a headless
 * machine need not have them.
 *
 *     #define ZIP_FUNCTIONS(X) X(zip_open) X(zip_close)
 *     static struct { ZIP_FUNCTIONS(LIBRARY_POINTER) } zip;
 *     library_load(names, "opening a .zip", ZIP_FUNCTIONS(LIBRARY_NAME), &zip, error);
 */
#ifndef COMMON_LIBRARY_H
#define COMMON_LIBRARY_H

#include "common/report.h"

#define LIBRARY_POINTER(function) __typeof__(function) *function; /* NOLINT(bugprone-macro-parentheses) */
#define LIBRARY_NAME(function) #function "\0"

/* Opens the first of `files` (ended by NULL) that exists, and fills the struct of pointers. `purpose` is for the
 * message. */
bool library_load(const char *const *files, const char *purpose, const char *names, void *pointers, JbError *error);

#endif
