/* jumpblock test: gathers the cases of some spec files, runs its share of them, and reports. */
#include "cli/commands.h"
#include "cli/test/workers.h"
#include "common/output_file.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct Suite {
    Words paths; /* owned */
    Document *documents;
    Cases cases;
    long jobs, shard, shards;
} Suite;

static int is_spec_name(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && dot && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
}

/* A folder stands for the specs in it. */
static bool add_path(Suite *suite, const char *path, JbError *error)
{
    struct dirent **entries;
    const int count = scandir(path, &entries, is_spec_name, alphasort);
    if (count < 0) {
        words_add(&suite->paths, format_text("%s", path));
        return true;
    }
    for (int i = 0; i < count; i++) {
        words_add(&suite->paths,
                  format_text("%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/", entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return count > 0 || fail(error, "%s: this folder holds no .yaml files", path);
}

static bool parse_division(Suite *suite, const Options *options, JbError *error)
{
    suite->jobs = suite->shard = suite->shards = 1;
    if (options->jobs && (!parse_number(options->jobs, &suite->jobs) || suite->jobs < 1 || suite->jobs > MOST_JOBS))
        return fail(error, "--jobs %s: not a number from 1 to %d", options->jobs, MOST_JOBS);
    if (!options->shard)
        return true;
    char *end;
    suite->shard = strtol(options->shard, &end, 10);
    return (*end == '/' && parse_number(end + 1, &suite->shards) && suite->shard >= 1 &&
            suite->shard <= suite->shards) ||
           fail(error, "--shard %s: write it as K/N, with K from 1 to N", options->shard);
}

/* Shares are dealt in turn, so that a spec's slow tests do not all fall to one. */
static bool select_cases(Suite *suite, const Options *options, JbError *error)
{
    Cases *cases = &suite->cases;
    size_t kept = 0;
    long wanted = 0;
    for (size_t i = 0; i < cases->count; i++) {
        const Case test = cases->items[i];
        if ((!options->filter || strstr(test.name, options->filter)) && wanted++ % suite->shards == suite->shard - 1)
            cases->items[kept++] = test;
        else
            free(test.name);
    }
    cases->count = kept;
    return wanted > 0 || fail(error, "no test matches %s", options->filter ? "--filter" : "--machine");
}

static bool gather(Suite *suite, const Options *options, JbError *error)
{
    JbModel model;
    if (options->operands.count == 0)
        return fail(error, "test needs a SPEC: a .yaml file, or a folder of them");
    if (!options_model(options, &model, error) || !parse_division(suite, options, error) ||
        (options->junit && !output_check(options->junit, error)))
        return false;
    for (int i = 0; i < options->operands.count; i++)
        if (!add_path(suite, options->operands.items[i], error))
            return false;
    suite->documents = allocate((size_t)suite->paths.count * sizeof *suite->documents);
    for (int i = 0; i < suite->paths.count; i++) {
        if (options->junit && is_same_file(options->junit, suite->paths.items[i]))
            return fail(error, "%s: --junit would replace this spec", options->junit);
        if (!document_read(&suite->documents[i], suite->paths.items[i], error) ||
            !spec_add_cases(&suite->cases, &suite->documents[i], options->machine, error))
            return false;
    }
    return select_cases(suite, options, error);
}

static int run_suite(const Suite *suite, const Options *options)
{
    const size_t count = suite->cases.count;
    Result *results = allocate(count * sizeof *results);
    JbError error;
    tap_begin(count);
    bool done = workers_run(&suite->cases, options, (int)suite->jobs, results, &error);
    if (done)
        tap_end(results, count);
    done = done && (!options->junit || junit_write(options->junit, &suite->cases, results, &error));
    int status = done ? STATUS_OK : tell_error(&error);
    for (size_t i = 0; i < count; i++) {
        if (results[i].status > status)
            status = results[i].status == STATUS_FAILED ? STATUS_FAILED : STATUS_BAD_INPUT;
        free(results[i].messages);
    }
    free(results);
    return status;
}

int command_test(const Options *options)
{
    Suite suite = {0};
    JbError error;
    const int status = gather(&suite, options, &error) ? run_suite(&suite, options) : tell_error(&error);
    cases_free(&suite.cases);
    for (int i = 0; i < suite.paths.count; i++) {
        if (suite.documents)
            document_free(&suite.documents[i]);
        free((void *)suite.paths.items[i]);
    }
    free(suite.documents);
    free(suite.paths.items);
    return status;
}
