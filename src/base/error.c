#include "base/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool error_set(JbError *error, const char *format, ...)
{
    if (!error)
        return false;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    text_make_harmless(error->message);
    return false;
}

bool error_in_file(JbError *error, const JbFile *file, const char *format, ...)
{
    enum { LONGEST_NAME = 200 };
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const char *name = file->name ? file->name : "(unnamed file)";
    const size_t length = strlen(name);
    if (length > LONGEST_NAME)
        return error_set(error, "...%s: %s", name + length - LONGEST_NAME, cause);
    return error_set(error, "%s: %s", name, cause);
}
