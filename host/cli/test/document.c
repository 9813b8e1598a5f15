#include "cli/test/document.h"

#include "common/input_file.h"
#include "common/library.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

/* libyaml's time grows with the square of the nesting and of the anchors, so those are measured first. An alias counts
 * as all the values that it stands for. */
enum { LARGEST_SPEC_MEGABYTES = 16, DEEPEST_NESTING = 32, MOST_ANCHORS = 1000, MOST_VALUES = 250000 };

/* clang-format off */
#define YAML_FUNCTIONS(X) \
    X(yaml_parser_initialize) X(yaml_parser_set_input_string) X(yaml_parser_load) X(yaml_parser_parse) \
    X(yaml_event_delete) X(yaml_parser_delete) X(yaml_document_delete)
/* clang-format on */

static struct {
    YAML_FUNCTIONS(LIBRARY_POINTER)
} libyaml;

bool node_fail(JbError *error, const Document *document, const Node *node, const char *format, ...)
{
    char cause[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return fail(error, "%s:%d: %s", document->path, node->line, cause);
}

static void begin_parsing(yaml_parser_t *parser, const JbFile *file)
{
    libyaml.yaml_parser_initialize(parser);
    libyaml.yaml_parser_set_input_string(parser, file->data, file->size);
}

static bool fail_to_parse(const yaml_parser_t *parser, const JbFile *file, JbError *error)
{
    size_t line = parser->problem_mark.line + 1;
    for (size_t i = 0; parser->error == YAML_READER_ERROR && i < parser->problem_offset && i < file->size; i++)
        line += file->data[i] == '\n';
    return fail(error, "%s:%zu: not valid YAML: %s (indent with spaces, and quote text that holds \": \" or \" #\")",
                file->name, line, parser->problem ? parser->problem : "out of memory");
}

typedef struct Shape {
    int depth, documents, anchors, values;
} Shape;

/* Returns what is wrong with the shape so far, or NULL. */
static const char *measure(Shape *shape, const yaml_event_t *event)
{
    const yaml_event_type_t type = event->type;
    const bool opens = type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT;
    shape->depth += opens - (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT);
    shape->documents += type == YAML_DOCUMENT_START_EVENT;
    shape->values += opens || type == YAML_SCALAR_EVENT || type == YAML_ALIAS_EVENT;
    shape->anchors += (type == YAML_SCALAR_EVENT && event->data.scalar.anchor) ||
                      (type == YAML_SEQUENCE_START_EVENT && event->data.sequence_start.anchor) ||
                      (type == YAML_MAPPING_START_EVENT && event->data.mapping_start.anchor);
    if (shape->documents > 1)
        return "a second document; list several tests under tests:";
    if (shape->depth > DEEPEST_NESTING)
        return "nested more deeply than the limit of 32";
    if (shape->anchors > MOST_ANCHORS)
        return "more than the limit of 1,000 anchors";
    return shape->values > MOST_VALUES ? "more than the limit of 250,000 values" : NULL;
}

static bool check_shape(const JbFile *file, JbError *error)
{
    yaml_parser_t parser;
    begin_parsing(&parser, file);
    bool valid = true;
    Shape shape = {0};
    for (yaml_event_type_t type = YAML_NO_EVENT; valid && type != YAML_STREAM_END_EVENT;) {
        yaml_event_t event;
        if (!libyaml.yaml_parser_parse(&parser, &event)) {
            valid = fail_to_parse(&parser, file, error);
            break;
        }
        type = event.type;
        const char *fault = measure(&shape, &event);
        if (fault)
            valid = fail(error, "%s:%zu: %s", file->name, event.start_mark.line + 1, fault);
        libyaml.yaml_event_delete(&event);
    }
    libyaml.yaml_parser_delete(&parser);
    return valid && (shape.documents == 1 || fail(error, "%s: it holds no tests", file->name));
}

/* Takes what a node stands for, with its aliases written out, off the allowances.
 * NOLINTNEXTLINE(misc-no-recursion): the depth is bounded */
static bool fits(const Node *node, int depth, long *values, long *bytes)
{
    *bytes -= (long)strlen(node->text);
    bool fitting = --*values >= 0 && *bytes >= 0 && depth <= DEEPEST_NESTING;
    for (size_t i = 0; fitting && i < node->count; i++)
        fitting = fits(node->items[i], depth + 1, values, bytes) &&
                  (!node->keys || fits(node->keys[i], depth + 1, values, bytes));
    return fitting;
}

static bool check_aliases(const Document *document, JbError *error)
{
    long values = MOST_VALUES, bytes = (long)LARGEST_SPEC_MEGABYTES << 20;
    return fits(document->nodes, 0, &values, &bytes) ||
           fail(error, "%s: its aliases make it endless, or larger than the limit of %d MB or 250,000 values",
                document->path, LARGEST_SPEC_MEGABYTES);
}

static void convert_node(Document *document, Node *node, const yaml_node_t *source)
{
    const bool scalar = source->type == YAML_SCALAR_NODE, list = source->type == YAML_SEQUENCE_NODE;
    node->kind = scalar ? NODE_TEXT : list ? NODE_LIST : NODE_MAP;
    node->line = (int)source->start_mark.line + 1;
    node->text = format_text("%s", scalar ? (const char *)source->data.scalar.value : "");
    node->quoted = scalar && source->data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    if (scalar)
        return;
    node->count = (size_t)(list ? source->data.sequence.items.top - source->data.sequence.items.start
                                : source->data.mapping.pairs.top - source->data.mapping.pairs.start);
    node->items = allocate(node->count * sizeof(Node *));
    node->keys = list ? NULL : allocate(node->count * sizeof(Node *));
    for (size_t i = 0; i < node->count; i++) {
        const int value = list ? source->data.sequence.items.start[i] : source->data.mapping.pairs.start[i].value;
        node->items[i] = &document->nodes[value - 1];
        if (!list)
            node->keys[i] = &document->nodes[source->data.mapping.pairs.start[i].key - 1];
    }
}

static bool load(Document *document, const JbFile *file, JbError *error)
{
    yaml_parser_t parser;
    yaml_document_t source;
    begin_parsing(&parser, file);
    const bool loaded = libyaml.yaml_parser_load(&parser, &source) || fail_to_parse(&parser, file, error);
    libyaml.yaml_parser_delete(&parser);
    if (!loaded)
        return false;
    document->node_count = (size_t)(source.nodes.top - source.nodes.start);
    document->nodes = allocate(document->node_count * sizeof *document->nodes);
    for (size_t i = 0; i < document->node_count; i++)
        convert_node(document, &document->nodes[i], &source.nodes.start[i]);
    libyaml.yaml_document_delete(&source);
    return true;
}

bool document_parse(Document *document, const JbFile *file, JbError *error)
{
    static const char *const files[] = {"libyaml-0.so.2", "libyaml-0.2.dylib", NULL};
    *document = (Document){.path = format_text("%s", file->name)};
    if (file->size > (size_t)LARGEST_SPEC_MEGABYTES << 20)
        return fail(error, "%s: larger than the limit of %d MB", file->name, LARGEST_SPEC_MEGABYTES);
    JbBuffer text;
    if (!library_load(files, "reading tests", YAML_FUNCTIONS(LIBRARY_NAME), &libyaml, error) ||
        !jb_decode_text(file, &text, error))
        return false;
    const JbFile decoded = {file->name, text.data, text.size};
    const bool done = check_shape(&decoded, error) && load(document, &decoded, error) && check_aliases(document, error);
    jb_buffer_free(&text);
    return done;
}

bool document_read(Document *document, const char *path, JbError *error)
{
    InputFile input;
    *document = (Document){0};
    const bool done = input_read(path, &input, error) && document_parse(document, &input.file, error);
    input_free(&input);
    return done;
}

void document_free(Document *document)
{
    for (size_t i = 0; i < document->node_count; i++) {
        free(document->nodes[i].text);
        free(document->nodes[i].items);
        free(document->nodes[i].keys);
    }
    free(document->nodes);
    free(document->path);
    *document = (Document){0};
}

const Node *node_get(const Node *map, const char *key)
{
    for (size_t i = 0; map && map->kind == NODE_MAP && i < map->count; i++)
        if (strcmp(map->keys[i]->text, key) == 0)
            return map->items[i];
    return NULL;
}

size_t node_list_size(const Node *node)
{
    return !node ? 0 : node->kind == NODE_LIST ? node->count : 1;
}

const Node *node_list_item(const Node *node, size_t index)
{
    return node->kind == NODE_LIST ? node->items[index] : node;
}
