#include "common/report.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool fail(JbError *error, const char *format, ...)
{
    JbError made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    *error = made;
    return false;
}

bool fail_on_file(JbError *error, const char *path, const char *doing)
{
    return fail(error, "%s: cannot %s: %s", path, doing, strerror(errno));
}

void tell(const char *format, ...)
{
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (unsigned char *at = (unsigned char *)line; *at; at++)
        if (*at < ' ' || *at == 0x7F || (*at == 0xC2 && (at[1] & 0xE0) == 0x80))
            *at = '?';
    fflush(stdout);
    fprintf(stderr, "jumpblock: %s\n", line);
}

int tell_error(const JbError *error)
{
    tell("%s", error->message);
    return STATUS_BAD_INPUT;
}

static void *or_exit(void *block)
{
    if (!block) {
        tell("out of memory");
        exit(STATUS_BAD_INPUT);
    }
    return block;
}

void *allocate(size_t size)
{
    return or_exit(calloc(1, size ? size : 1));
}

void *reallocate(void *block, size_t size)
{
    return or_exit(realloc(block, size ? size : 1));
}

char *format_text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
