#include "base/bytes.h"

#include "base/numbers.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Adds `count` bytes of no particular value. */
static uint8_t *grow(Bytes *bytes, size_t count)
{
    if (bytes->failed || count > SIZE_MAX / 4 - bytes->size) {
        bytes->failed = true;
        return NULL;
    }
    const size_t needed = bytes->size + count + 1;
    if (needed > bytes->capacity) {
        const size_t capacity = needed + bytes->size / 2 + 32;
        uint8_t *data = realloc(bytes->data, capacity);
        if (!data) {
            bytes->failed = true;
            return NULL;
        }
        bytes->data = data;
        bytes->capacity = capacity;
    }
    bytes->size += count;
    bytes->data[bytes->size] = 0;
    return bytes->data + bytes->size - count;
}

uint8_t *bytes_extend(Bytes *bytes, size_t count)
{
    uint8_t *added = grow(bytes, count);
    return added ? memset(added, 0, count) : NULL;
}

void bytes_append(Bytes *bytes, const void *data, size_t count)
{
    uint8_t *added = grow(bytes, count);
    if (added && count)
        memcpy(added, data, count);
}

void bytes_append_byte(Bytes *bytes, int value)
{
    uint8_t *added = grow(bytes, 1);
    if (added)
        *added = low_byte(value);
}

void bytes_append_le16(Bytes *bytes, int value)
{
    bytes_append_byte(bytes, value);
    bytes_append_byte(bytes, high_byte(value));
}

void bytes_append_le32(Bytes *bytes, uint32_t value)
{
    uint8_t stored[4];
    store_le32(stored, value);
    bytes_append(bytes, stored, sizeof stored);
}

void bytes_append_text(Bytes *bytes, const char *text)
{
    bytes_append(bytes, text, strlen(text));
}

void bytes_printf(Bytes *bytes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    uint8_t *added = length < 0 ? NULL : grow(bytes, (size_t)length);
    if (!added)
        return;
    va_start(arguments, format);
    vsnprintf((char *)added, (size_t)length + 1, format, arguments);
    va_end(arguments);
}

void bytes_truncate(Bytes *bytes, size_t size)
{
    if (size < bytes->size) {
        bytes->size = size;
        bytes->data[size] = 0;
    }
}

void bytes_consume(Bytes *bytes, size_t count)
{
    if (count < bytes->size)
        memmove(bytes->data, bytes->data + count, bytes->size - count);
    bytes_truncate(bytes, bytes->size - min_size(count, bytes->size));
}

void bytes_free(Bytes *bytes)
{
    free(bytes->data);
    *bytes = (Bytes){0};
}

bool bytes_hand_over(Bytes *bytes, JbBuffer *buffer, JbError *error)
{
    *buffer = (JbBuffer){0};
    if (!grow(bytes, 0)) {
        bytes_free(bytes);
        return error_set(error, "out of memory");
    }
    *buffer = (JbBuffer){bytes->data, bytes->size};
    *bytes = (Bytes){0};
    return true;
}

void jb_buffer_free(JbBuffer *buffer)
{
    free(buffer->data);
    *buffer = (JbBuffer){0};
}
