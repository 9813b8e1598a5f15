#include "common/trace.h"

#include <cjson/cJSON.h>
#include <ctype.h>
#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PATTERN = 80 };

#define MICROSECONDS_PER_SECOND 1e6

bool trace_is_wanted(const Options *options)
{
    return options->trace || options->trace_json || options->trace_summary || options->trace_only;
}

/* ---- Filters ---- */

static void fold(char folded[LONGEST_PATTERN], const char *text, size_t length)
{
    size_t i = 0;
    for (; i < length && i + 1 < LONGEST_PATTERN; i++)
        folded[i] = (char)(text[i] == '_' || text[i] == '-' ? ' ' : tolower((unsigned char)text[i]));
    folded[i] = 0;
}

/* A pattern is a manager, a whole name, the first words of names, or a name with wildcards. */
static bool pattern_matches(const char *text, size_t length, const JbCallInfo *info)
{
    char pattern[LONGEST_PATTERN], name[LONGEST_PATTERN];
    fold(pattern, text, length);
    fold(name, info->name, strlen(info->name));
    length = strlen(pattern);
    return strcmp(pattern, info->manager) == 0 || fnmatch(pattern, name, 0) == 0 ||
           (strncmp(pattern, name, length) == 0 && name[length] == ' ');
}

typedef struct Pattern {
    const char *text;
    size_t length;
    bool excludes;
} Pattern;

static bool next_pattern(const char **list, Pattern *pattern)
{
    if (!*list || !*(*list += strspn(*list, ", ")))
        return false;
    pattern->excludes = **list == '!';
    pattern->text = *list + pattern->excludes;
    pattern->length = strcspn(pattern->text, ",");
    *list = pattern->text + pattern->length;
    return true;
}

static bool passes_filter(const char *list, const JbCallInfo *info)
{
    bool included = false, any_included = false;
    for (Pattern pattern; next_pattern(&list, &pattern);) {
        const bool matches = pattern_matches(pattern.text, pattern.length, info);
        if (matches && pattern.excludes)
            return false;
        included |= matches;
        any_included |= !pattern.excludes;
    }
    return included || !any_included;
}

static bool check_filter(const char *list, JbModel model, JbError *error)
{
    for (Pattern pattern; next_pattern(&list, &pattern);) {
        JbCallInfo info;
        int index = 0;
        do {
            if (!jb_call_info(model, index++, &info))
                return fail(error,
                            "--trace-only: no call or manager of the %s matches \"%.*s\"; `jumpblock ref` lists them",
                            jb_model_name(model), (int)pattern.length, pattern.text);
        } while (!pattern_matches(pattern.text, pattern.length, &info));
    }
    return true;
}

/* ---- Lines ---- */

static void print_values(FILE *stream, const JbValue *values, int count)
{
    for (int i = 0; i < count; i++)
        fprintf(stream, "%s%s %s=%s", i ? ", " : "", values[i].name, values[i].place, values[i].text);
}

void trace_print(FILE *stream, const JbMachine *machine, const JbCall *call)
{
    fprintf(stream, "%10.6f  ", (double)call->time / MICROSECONDS_PER_SECOND);
    if (call->basic_line >= 0)
        fprintf(stream, "line %d", call->basic_line);
    else
        fputs(jb_place(machine, call->caller).text, stream);
    fprintf(stream, "  %s(", call->info->name);
    print_values(stream, call->inputs, call->input_count);
    fputs(!call->returned ? ") did not return" : call->output_count ? ") -> " : ")", stream);
    print_values(stream, call->outputs, call->output_count);
    if (call->returned)
        fprintf(stream, "  <%" PRIu64 " us>", call->duration);
    fputc('\n', stream);
}

static void add_values(cJSON *line, const char *key, const JbValue *values, int count)
{
    cJSON *list = cJSON_AddArrayToObject(line, key);
    for (int i = 0; list && i < count; i++) {
        cJSON *value = cJSON_CreateObject();
        cJSON_AddStringToObject(value, "name", values[i].name);
        cJSON_AddStringToObject(value, "place", values[i].place);
        cJSON_AddNumberToObject(value, "value", (double)values[i].number);
        cJSON_AddStringToObject(value, "text", values[i].text);
        cJSON_AddItemToArray(list, value);
    }
}

static void add_caller(cJSON *line, const JbMachine *machine, const JbCall *call)
{
    const JbPlace place = jb_place(machine, call->caller);
    if (call->basic_line >= 0) {
        cJSON_AddNumberToObject(line, "basic_line", call->basic_line);
        return;
    }
    cJSON_AddNumberToObject(line, "caller", call->caller);
    if (place.symbol) {
        cJSON_AddStringToObject(line, "symbol", place.symbol);
        cJSON_AddNumberToObject(line, "offset", place.offset);
    }
    if (place.file) {
        cJSON_AddStringToObject(line, "file", place.file);
        cJSON_AddNumberToObject(line, "line", place.line);
    }
}

static void print_json(FILE *stream, const JbMachine *machine, const JbCall *call)
{
    cJSON *line = cJSON_CreateObject();
    cJSON_AddNumberToObject(line, "time_us", (double)call->time);
    cJSON_AddStringToObject(line, "name", call->info->name);
    cJSON_AddStringToObject(line, "manager", call->info->manager);
    cJSON_AddNumberToObject(line, "number", call->info->number);
    add_caller(line, machine, call);
    add_values(line, "arguments", call->inputs, call->input_count);
    add_values(line, "results", call->outputs, call->output_count);
    cJSON_AddBoolToObject(line, "returned", call->returned);
    cJSON_AddNumberToObject(line, "duration_us", (double)call->duration);
    char *text = cJSON_PrintUnformatted(line);
    if (text)
        fprintf(stream, "%s\n", text);
    cJSON_free(text);
    cJSON_Delete(line);
}

/* ---- The summary ---- */

static void add_to_total(Trace *trace, const JbCall *call)
{
    size_t i = 0;
    while (i < trace->total_count && trace->totals[i].info != call->info)
        i++;
    if (i == trace->total_count) {
        trace->totals = reallocate(trace->totals, ++trace->total_count * sizeof *trace->totals);
        trace->totals[i] = (CallTotal){.info = call->info};
    }
    trace->totals[i].count++;
    trace->totals[i].time += call->returned ? call->duration : 0;
}

static int compare_totals(const void *first, const void *second)
{
    const CallTotal *a = first, *b = second;
    return a->time != b->time ? (a->time < b->time) - (a->time > b->time) : strcmp(a->info->name, b->info->name);
}

static void print_summary(Trace *trace)
{
    uint64_t time = 0, count = 0;
    if (trace->total_count)
        qsort(trace->totals, trace->total_count, sizeof *trace->totals, compare_totals);
    for (size_t i = 0; i < trace->total_count; i++) {
        time += trace->totals[i].time;
        count += trace->totals[i].count;
    }
    fprintf(stderr, "%6s %11s %9s %9s  %s\n", "% time", "seconds", "us/call", "calls", "system call");
    for (size_t i = 0; i < trace->total_count; i++) {
        const CallTotal *total = &trace->totals[i];
        fprintf(stderr, "%6.1f %11.6f %9" PRIu64 " %9" PRIu64 "  %s\n",
                time ? 100.0 * (double)total->time / (double)time : 0, (double)total->time / MICROSECONDS_PER_SECOND,
                total->time / total->count, total->count, total->info->name);
    }
    fprintf(stderr, "%6s %11.6f %9s %9" PRIu64 "  total\n", "", (double)time / MICROSECONDS_PER_SECOND, "", count);
}

bool trace_open(Trace *trace, const Options *options, const JbMachine *machine, JbError *error)
{
    *trace = (Trace){options, machine, .totals = NULL};
    return check_filter(options->trace_only, jb_model(machine), error) &&
           (!options->trace_json || output_open(&trace->json, options->trace_json, error));
}

void trace_call(Trace *trace, const JbCall *call)
{
    const Options *options = trace->options;
    if (!passes_filter(options->trace_only, call->info))
        return;
    if (options->trace || (!options->trace_json && !options->trace_summary)) {
        fflush(stdout);
        trace_print(stderr, trace->machine, call);
    }
    if (trace->json.stream)
        print_json(trace->json.stream, trace->machine, call);
    if (options->trace_summary)
        add_to_total(trace, call);
}

bool trace_finish(Trace *trace, JbError *error)
{
    fflush(stdout);
    if (trace->options && trace->options->trace_summary)
        print_summary(trace);
    return output_commit(&trace->json, error);
}

void trace_close(Trace *trace)
{
    output_abandon(&trace->json);
    free(trace->totals);
    *trace = (Trace){0};
}
