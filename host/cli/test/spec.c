#include "cli/test/spec.h"

#include "common/registers.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool node_truth(const Node *node, bool *truth)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(node->text, words[i]) == 0) {
            *truth = i % 2;
            return true;
        }
    }
    return false;
}

static const Option *option_for(const char *key)
{
    for (const Option *option = option_table; option->help; option++)
        if (option->commands & FOR_RUN && strcmp(option->name + 2, key) == 0)
            return option;
    return NULL;
}

/* ---- What a key may hold ---- */

typedef bool (*Validator)(const Document *document, const Node *key, const Node *value, JbError *error);

/* YAML reads &4000 as an anchor and #4000 as a comment, which leaves nothing. */
static bool is_text(const Document *document, const Node *key, const Node *value, JbError *error)
{
    if (value->kind != NODE_TEXT)
        return node_fail(error, document, key, "%s takes one value; quote it if it starts with { or [", key->text);
    return *value->text || value->quoted ||
           node_fail(error, document, key, "%s has no value; quote one that starts with & or #", key->text);
}

static bool is_texts(const Document *document, const Node *key, const Node *value, JbError *error)
{
    for (size_t i = 0; i < node_list_size(value); i++)
        if (!is_text(document, key, node_list_item(value, i), error))
            return false;
    return node_list_size(value) > 0 || node_fail(error, document, key, "%s is an empty list", key->text);
}

static bool is_switch(const Document *document, const Node *key, const Node *value, JbError *error)
{
    bool truth;
    return node_truth(value, &truth) || node_fail(error, document, key, "%s is true or false", key->text);
}

static bool is_number(const Document *document, const Node *key, const Node *value, JbError *error)
{
    long number;
    return parse_number(value->text, &number) || node_fail(error, document, key, "%s takes a whole number", key->text);
}

static bool is_models(const Document *document, const Node *key, const Node *value, JbError *error)
{
    bool named[JB_MODEL_COUNT] = {0};
    for (size_t i = 0; i < node_list_size(value); i++) {
        JbModel model;
        if (!options_model(&(Options){.machine = node_list_item(value, i)->text}, &model, error))
            return node_fail(error, document, key, "%s", error->message + strlen("--"));
        if (named[model])
            return node_fail(error, document, key, "%s is given twice", jb_model_name(model));
        named[model] = true;
    }
    return is_texts(document, key, value, error);
}

static int compare_keys(const void *first, const void *second)
{
    const Node *a = *(const Node *const *)first, *b = *(const Node *const *)second;
    const int order = strcmp(a->text, b->text);
    return order ? order : a->line - b->line;
}

/* The later of two keys that are the same, or NULL. */
static const Node *repeated_key(const Node *map)
{
    const size_t size = map->count * sizeof(const Node *);
    const Node **keys = memcpy(allocate(size), map->keys, size), *repeated = NULL;
    qsort(keys, map->count, sizeof(const Node *), compare_keys);
    for (size_t i = 1; i < map->count && !repeated; i++)
        if (strcmp(keys[i - 1]->text, keys[i]->text) == 0)
            repeated = keys[i];
    free(keys);
    return repeated;
}

static bool is_map(const Document *document, const Node *key, const Node *value, JbError *error)
{
    if (value->kind != NODE_MAP || value->count == 0)
        return node_fail(error, document, value, "%s needs some \"key: value\" lines", key ? key->text : "a test");
    const Node *repeated = repeated_key(value);
    return !repeated || node_fail(error, document, repeated, "%s is given twice", repeated->text);
}

static bool is_registers(const Document *document, const Node *key, const Node *value, JbError *error)
{
    if (!is_map(document, key, value, error))
        return false;
    for (size_t i = 0; i < value->count; i++) {
        if (!register_named(value->keys[i]->text))
            return node_fail(error, document, value->keys[i], "there is no register or flag named %s",
                             value->keys[i]->text);
        if (!is_text(document, value->keys[i], value->items[i], error))
            return false;
    }
    return true;
}

static bool is_memory(const Document *document, const Node *key, const Node *value, JbError *error)
{
    if (!is_map(document, key, value, error))
        return false;
    for (size_t i = 0; i < value->count; i++)
        if (!is_texts(document, value->keys[i], value->items[i], error))
            return false;
    return true;
}

typedef struct Key {
    const char *name;
    Validator validate;
} Key;

static Validator validator_in(const Key *keys, const char *name)
{
    while (keys->name && strcmp(keys->name, name) != 0)
        keys++;
    return keys->validate;
}

static bool is_expectations(const Document *document, const Node *key, const Node *value, JbError *error)
{
    static const Key keys[] = {
        {"registers", is_registers}, {"memory", is_memory}, {"words", is_memory}, {"text", is_texts},
        {"output", is_text},         {"screen", is_texts},  {"picture", is_text}, {"cycles", is_number},
        {"status", is_number},       {NULL, NULL}};
    if (!is_map(document, key, value, error))
        return false;
    for (size_t i = 0; i < value->count; i++) {
        const Validator validate = validator_in(keys, value->keys[i]->text);
        if (!validate)
            return node_fail(error, document, value->keys[i],
                             "cannot expect \"%s\": only registers, memory, words, text, output, screen, picture, "
                             "cycles or status",
                             value->keys[i]->text);
        if (!validate(document, value->keys[i], value->items[i], error))
            return false;
    }
    return true;
}

static Validator validator_for(const char *name)
{
    static const Key keys[] = {{"name", is_text},
                               {"file", is_text},
                               {"machine", is_models},
                               {"call", is_text},
                               {"registers", is_registers},
                               {"memory", is_memory},
                               {"words", is_memory},
                               {"input", is_text},
                               {"skip", is_text},
                               {"expect", is_expectations},
                               {NULL, NULL}};
    const Validator own = validator_in(keys, name);
    const Option *option = option_for(name);
    if (own || !option)
        return own;
    return option->kind == OPTION_SWITCH ? is_switch : option->kind == OPTION_LIST ? is_texts : is_text;
}

static bool check_keys(const Document *document, const Node *test, JbError *error)
{
    if (!is_map(document, NULL, test, error))
        return false;
    for (size_t i = 0; i < test->count; i++) {
        const Node *key = test->keys[i];
        const Validator validate = validator_for(key->text);
        if (test == document->nodes && strcmp(key->text, "tests") == 0)
            continue;
        if (!validate)
            return node_fail(error, document, key,
                             "unknown key \"%s\"; a test has name, file, call, registers, memory, words, input, skip, "
                             "expect, and the options of `jumpblock run` without their dashes",
                             key->text);
        if (!validate(document, key, test->items[i], error))
            return false;
    }
    return true;
}

static bool check_sense(const Case *test, JbError *error)
{
    if (!case_get(test, "call") && (case_get(test, "registers") || case_get(test, "memory") || case_get(test, "words")))
        return node_fail(error, test->document, test->test,
                         "registers, memory and words are set only for a call; to check them, put them under expect");
    return case_get(test, "file") || case_get(test, "command") || case_get(test, "type") || case_get(test, "input") ||
           node_fail(error, test->document, test->test, "this test runs nothing: give it a file, command or type");
}

/* ---- Cases ---- */

const Node *case_get(const Case *test, const char *key)
{
    const Node *own = node_get(test->test, key);
    return own ? own : node_get(test->document->nodes, key);
}

const Node *case_expectation(const Case *test, const char *key)
{
    const Node *own = node_get(node_get(test->test, "expect"), key);
    return own ? own : node_get(node_get(test->document->nodes, "expect"), key);
}

static void add_case(Cases *cases, Case test, const char *machine, bool names_machine)
{
    const Node *name = node_get(test.test, "name");
    char *title = name ? format_text("%s", name->text) : format_text("line %d", test.test->line);
    test.machine = machine;
    test.name = format_text(names_machine ? "%s [%s]" : "%s", title, machine);
    free(title);
    if (cases->count == cases->capacity) {
        cases->capacity = 2 * cases->capacity + 16;
        cases->items = reallocate(cases->items, cases->capacity * sizeof *cases->items);
    }
    cases->items[cases->count++] = test;
}

bool spec_add_cases(Cases *cases, const Document *document, const char *only_machine, JbError *error)
{
    const Node *root = document->nodes, *tests = node_get(root, "tests");
    if (!check_keys(document, root, error))
        return false;
    if (tests && (tests->kind != NODE_LIST || tests->count == 0))
        return node_fail(error, document, tests, "tests is a list: start each test with \"- name:\"");
    for (size_t i = 0; i < (tests ? tests->count : 1); i++) {
        const Case test = {.document = document, .test = tests ? tests->items[i] : root};
        if (!check_keys(document, test.test, error) || !check_sense(&test, error))
            return false;
        const Node *machines = case_get(&test, "machine");
        if (!machines)
            add_case(cases, test, only_machine, false);
        for (size_t k = 0; k < node_list_size(machines); k++) {
            const char *machine = node_list_item(machines, k)->text;
            if (!only_machine || strcasecmp(machine, only_machine) == 0)
                add_case(cases, test, machine, node_list_size(machines) > 1);
        }
    }
    return true;
}

void cases_free(Cases *cases)
{
    for (size_t i = 0; i < cases->count; i++)
        free(cases->items[i].name);
    free(cases->items);
    *cases = (Cases){0};
}

void case_options(const Case *test, Options *options)
{
    *options = (Options){0};
    for (const Option *option = option_table; option->help; option++) {
        const Node *value = option->commands & FOR_RUN ? case_get(test, option->name + 2) : NULL;
        bool on = true;
        if (value && option->kind == OPTION_SWITCH)
            node_truth(value, &on);
        for (size_t i = 0; on && i < node_list_size(value); i++)
            options_store(options, option, node_list_item(value, i)->text);
    }
    options->machine = test->machine;
    if (case_get(test, "file"))
        words_add(&options->operands, case_get(test, "file")->text);
}
