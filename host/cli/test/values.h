/* The values of a spec as numbers and bytes, once the symbols are loaded. */
#ifndef CLI_TEST_VALUES_H
#define CLI_TEST_VALUES_H

#include "cli/test/spec.h"
#include "common/launch.h"

typedef struct Scope {
    const Case *test;
    const Launch *launch;
} Scope;

/* A number (negative ones wrap), a symbol, true or false, or a quoted character, that fits in so many bits. */
bool value_number(const Scope *scope, const Node *node, int bits, unsigned *value, JbError *error);

/* An entry of `memory` or `words`. The caller frees its bytes. */
typedef struct Span {
    uint16_t address;
    uint8_t *bytes;
    size_t size;
} Span;

/* Each item of `values` is a number of `width` bytes, or quoted text. */
bool value_span(const Scope *scope, const Node *address, const Node *values, int width, Span *span, JbError *error);

#endif
