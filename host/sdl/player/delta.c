/* A delta is the target's size and then pieces. A part of a state that grows moves all that follows it, so a piece may
 * copy from the same distance from either end. */
#include "sdl/player/delta.h"

#include "common/report.h"

#include <stdlib.h>
#include <string.h>

enum { GRAIN = 16, STRIDE = 1024 };

/* Followed by `fresh` bytes; after those come `copied` bytes of the base. */
typedef struct Piece {
    uint32_t fresh, copied, from;
} Piece;

static size_t match_length(const JbBuffer *base, size_t from, const JbBuffer *target, size_t at)
{
    if (from >= base->size)
        return 0;
    const size_t most = base->size - from < target->size - at ? base->size - from : target->size - at;
    const uint8_t *a = base->data + from, *b = target->data + at;
    if (most < GRAIN || memcmp(a, b, GRAIN) != 0)
        return 0;
    size_t length = GRAIN;
    while (length + STRIDE <= most && memcmp(a + length, b + length, STRIDE) == 0)
        length += STRIDE;
    while (length + GRAIN <= most && memcmp(a + length, b + length, GRAIN) == 0)
        length += GRAIN;
    return length;
}

static void append(JbBuffer *buffer, const void *data, size_t size)
{
    memcpy(buffer->data + buffer->size, data, size);
    buffer->size += size;
}

static void append_piece(JbBuffer *delta, const uint8_t *fresh, size_t fresh_size, size_t copied, size_t from)
{
    append(delta, &(Piece){(uint32_t)fresh_size, (uint32_t)copied, (uint32_t)from}, sizeof(Piece));
    append(delta, fresh, fresh_size);
}

/* Every piece but the last copies more than it takes up, which bounds the size. */
JbBuffer delta_make(const JbBuffer *base, const JbBuffer *target)
{
    JbBuffer work = {reallocate(NULL, sizeof target->size + target->size + sizeof(Piece)), 0};
    append(&work, &target->size, sizeof target->size);
    size_t done = 0;
    for (size_t at = 0; at < target->size;) {
        size_t from = at, length = match_length(base, from, target, at);
        if (!length && base->size != target->size) {
            from = at + base->size - target->size;
            length = match_length(base, from, target, at);
        }
        if (length) {
            append_piece(&work, target->data + done, at - done, length, from);
            done = at + length;
        }
        at += length ? length : GRAIN;
    }
    append_piece(&work, target->data + done, target->size - done, 0, 0);
    const JbBuffer delta = delta_copy(&work);
    delta_free(&work);
    return delta;
}

JbBuffer delta_apply(const JbBuffer *base, const JbBuffer *delta)
{
    size_t size;
    memcpy(&size, delta->data, sizeof size);
    JbBuffer target = {reallocate(NULL, size), 0};
    for (size_t at = sizeof size; at < delta->size;) {
        Piece piece;
        memcpy(&piece, delta->data + at, sizeof piece);
        append(&target, delta->data + at + sizeof piece, piece.fresh);
        append(&target, base->data + piece.from, piece.copied);
        at += sizeof piece + piece.fresh;
    }
    return target;
}

JbBuffer delta_copy(const JbBuffer *bytes)
{
    return (JbBuffer){memcpy(reallocate(NULL, bytes->size), bytes->data, bytes->size), bytes->size};
}

void delta_free(JbBuffer *bytes)
{
    free(bytes->data);
    *bytes = (JbBuffer){0};
}
