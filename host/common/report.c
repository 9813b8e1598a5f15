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

size_t printable_length(const char *text)
{
    static const uint32_t smallest[] = {0, ' ', 0xA0, 0x800, 0x10000};
    const unsigned char first = (unsigned char)*text;
    const size_t length = first < 0x80   ? 1
                          : first < 0xC0 ? 0
                          : first < 0xE0 ? 2
                          : first < 0xF0 ? 3
                          : first < 0xF8 ? 4
                                         : 0;
    uint32_t code = length == 1 ? first : first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)text[i] & 0x3FU);
    }
    const bool excluded = code == 0x7F || (code >= 0xD800 && code < 0xE000) || (code | 1) == 0xFFFF || code > 0x10FFFF;
    return code >= smallest[length] && !excluded ? length : 0;
}

void tell(const char *format, ...)
{
    char line[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *at = line; *at; at += printable_length(at))
        if (printable_length(at) == 0)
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
