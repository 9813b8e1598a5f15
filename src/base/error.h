/* Filling in a JbError. Both return false, so that a failing function can end with `return error_set(...)`. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "jumpblock.h"

#ifdef __GNUC__
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PRINTF_LIKE(format_at)
#endif

bool error_set(JbError *error, const char *format, ...) PRINTF_LIKE(2);

/* The same, after the file's name. */
bool error_in_file(JbError *error, const JbFile *file, const char *format, ...) PRINTF_LIKE(3);

#endif
