#include "cli/test/document.h"

#include "common/input_file.h"
#include "common/library.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

/* libyaml takes time that grows with the square of the nesting, so that is measured first. */
enum { LARGEST_SPEC_MEGABYTES = 16, DEEPEST_NESTING = 32 };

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

static bool check_shape(const JbFile *file, JbError *error)
{
    yaml_parser_t parser;
    begin_parsing(&parser, file);
    bool valid = true;
    int depth = 0, documents = 0;
    for (yaml_event_type_t type = YAML_NO_EVENT; valid && type != YAML_STREAM_END_EVENT;) {
        yaml_event_t event;
        if (!libyaml.yaml_parser_parse(&parser, &event)) {
            valid = fail_to_parse(&parser, file, error);
            break;
        }
        type = event.type;
        depth += (type == YAML_SEQUENCE_START_EVENT || type == YAML_MAPPING_START_EVENT) -
                 (type == YAML_SEQUENCE_END_EVENT || type == YAML_MAPPING_END_EVENT);
        documents += type == YAML_DOCUMENT_START_EVENT;
        if (depth > DEEPEST_NESTING || documents > 1)
            valid = fail(error, "%s:%zu: %s", file->name, event.start_mark.line + 1,
                         documents > 1 ? "a second document; list several tests under tests:" : "nested too deeply");
        libyaml.yaml_event_delete(&event);
    }
    libyaml.yaml_parser_delete(&parser);
    return valid && (documents == 1 || fail(error, "%s: it holds no tests", file->name));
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

bool document_read(Document *document, const char *path, JbError *error)
{
    static const char *const files[] = {"libyaml-0.so.2", "libyaml-0.2.dylib", NULL};
    *document = (Document){.path = format_text("%s", path)};
    InputFile input;
    if (!library_load(files, "reading tests", YAML_FUNCTIONS(LIBRARY_NAME), &libyaml, error) ||
        !input_read_text(path, &input, error))
        return false;
    const bool done = (input.file.size <= (size_t)LARGEST_SPEC_MEGABYTES << 20 ||
                       fail(error, "%s: larger than the limit of %d MB", path, LARGEST_SPEC_MEGABYTES)) &&
                      check_shape(&input.file, error) && load(document, &input.file, error);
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
