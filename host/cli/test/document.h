/* A YAML file as a tree of text, lists and maps, each with its line. */
#ifndef CLI_TEST_DOCUMENT_H
#define CLI_TEST_DOCUMENT_H

#include "common/report.h"

typedef enum NodeKind { NODE_TEXT, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node {
    NodeKind kind;
    int line;
    char *text;                /* empty unless NODE_TEXT */
    bool quoted;               /* or a block: so not a number or a name */
    const struct Node **items; /* of a list, or the values of a map */
    const struct Node **keys;  /* of a map */
    size_t count;
} Node;

typedef struct Document {
    char *path;
    Node *nodes; /* the first is the root; an alias is the same node again */
    size_t node_count;
} Document;

/* Whether or not these succeed, document_free follows. */
bool document_parse(Document *document, const JbFile *file, JbError *error);
bool document_read(Document *document, const char *path, JbError *error);
void document_free(Document *document);

/* The value under a key; NULL if there is none, or if `map` is NULL. */
const Node *node_get(const Node *map, const char *key);

/* A single value counts as a list of one, and NULL as an empty list. */
size_t node_list_size(const Node *node);
const Node *node_list_item(const Node *node, size_t index);

/* Fails with "FILE:LINE: ...". */
bool node_fail(JbError *error, const Document *document, const Node *node, const char *format, ...) PRINTF_LIKE(4);

#endif
