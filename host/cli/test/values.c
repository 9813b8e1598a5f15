#include "cli/test/values.h"

#include <stdlib.h>
#include <string.h>

bool value_number(const Scope *scope, const Node *node, int bits, unsigned *value, JbError *error)
{
    const char *text = node->text;
    const bool negative = text[0] == '-' && text[1];
    bool truth;
    uint16_t size = 0;
    if (node->quoted && text[0] && !text[1])
        size = (uint8_t)text[0];
    else if (bits == 1 && node_truth(node, &truth))
        size = truth;
    else if (!launch_address(scope->launch, "", text + negative, &size, error))
        return node_fail(error, scope->test->document, node, "%s is not a number up to 0xFFFF or a loaded symbol",
                         text);
    *value = (negative ? 0U - size : size) & ((1U << bits) - 1);
    return size <= (negative ? 1U << (bits - 1) : (1U << bits) - 1) ||
           node_fail(error, scope->test->document, node, "%s does not fit in %d bit%s", text, bits,
                     bits > 1 ? "s" : "");
}

static void append(Span *span, const void *bytes, size_t count)
{
    span->bytes = reallocate(span->bytes, span->size + count);
    memcpy(span->bytes + span->size, bytes, count);
    span->size += count;
}

bool value_span(const Scope *scope, const Node *address, const Node *values, int width, Span *span, JbError *error)
{
    unsigned number = 0;
    *span = (Span){0};
    if (!value_number(scope, address, 16, &number, error))
        return false;
    span->address = (uint16_t)number;
    for (size_t i = 0; i < node_list_size(values); i++) {
        const Node *item = node_list_item(values, i);
        if (item->quoted && width == 1)
            append(span, item->text, strlen(item->text));
        else if (value_number(scope, item, 8 * width, &number, error))
            append(span, (uint8_t[]){(uint8_t)number, (uint8_t)(number >> 8)}, (size_t)width);
        else
            return false;
    }
    return true;
}
