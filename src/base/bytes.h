/* A growing run of bytes. Zeroed, it is empty. When memory runs out it sets `failed` and ignores further appends, so
 * a writer checks once, at the end. */
#ifndef BASE_BYTES_H
#define BASE_BYTES_H

#include "base/error.h"

typedef struct Bytes {
    uint8_t *data; /* followed by a NUL, once there is any */
    size_t size;
    size_t capacity;
    bool failed;
} Bytes;

/* Adds `count` zero bytes and returns the first, or NULL. */
uint8_t *bytes_extend(Bytes *bytes, size_t count);
void bytes_append(Bytes *bytes, const void *data, size_t count);
void bytes_append_byte(Bytes *bytes, int value);
void bytes_append_le16(Bytes *bytes, int value);
void bytes_append_le32(Bytes *bytes, uint32_t value);
void bytes_append_text(Bytes *bytes, const char *text);
void bytes_printf(Bytes *bytes, const char *format, ...) PRINTF_LIKE(2);
/* Keeps at most the first `size` bytes. */
void bytes_truncate(Bytes *bytes, size_t size);
/* Drops the first `count` bytes. */
void bytes_consume(Bytes *bytes, size_t count);
void bytes_free(Bytes *bytes);

/* Moves the content to a caller of the public API, or reports that memory ran out. Leaves `bytes` empty. */
bool bytes_hand_over(Bytes *bytes, JbBuffer *buffer, JbError *error);

#endif
