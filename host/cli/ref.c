/* jumpblock ref: the contracts of the system calls, from the table that runs them. */
#include "cli/commands.h"
#include "cli/ref_formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, MARGIN = 12 };

typedef enum Match { MATCH_NONE, MATCH_SUMMARY, MATCH_NAME, MATCH_EXACT } Match;

static bool is_by_address(const JbCallInfo *call)
{
    return call->access == JB_BY_VECTOR || call->access == JB_BY_ROM_ADDRESS;
}

/* ---- Searching ---- */

/* Lower case, with a single space for any run of separators. The caller frees it. */
static char *folded(const char *text)
{
    char *copy = format_text("%s", text), *out = copy;
    for (; *text; text++) {
        const bool separates = strchr(" _-", *text) != NULL;
        if (!separates || (out > copy && out[-1] != ' '))
            *out++ = (char)(separates ? ' ' : tolower((unsigned char)*text));
    }
    *out = 0;
    return copy;
}

static bool has_every_word(const char *text, const char *words)
{
    bool found = true;
    char *copy = format_text("%s", words), *rest = NULL;
    for (const char *word = strtok_r(copy, " ", &rest); word && found; word = strtok_r(NULL, " ", &rest))
        found = strstr(text, word) != NULL;
    free(copy);
    return found;
}

/* Lists give numbers in bare hex, and CP/M's manuals in decimal; a bare number may be either. */
static bool is_number_of(const char *query, const JbCallInfo *call)
{
    long number;
    char *end;
    if (parse_number(query, &number) && number == call->number)
        return true;
    return isxdigit((unsigned char)*query) && strtol(query, &end, 16) == call->number && !*end &&
           (call->access != JB_BY_NUMBER_IN_C || *query == '0' || query[strspn(query, "0123456789")]);
}

static Match match(const char *query, const JbCallInfo *call)
{
    char *words = folded(query), *name = folded(call->name);
    char *prose = format_text("%s %s %s", call->name, call->manager, call->summary), *everything = folded(prose);
    const Match result = strcmp(words, name) == 0 || is_number_of(query, call) ? MATCH_EXACT
                         : has_every_word(name, words)                         ? MATCH_NAME
                         : has_every_word(everything, words)                   ? MATCH_SUMMARY
                                                                               : MATCH_NONE;
    free(words);
    free(name);
    free(prose);
    free(everything);
    return result;
}

/* ---- Showing ---- */

static void print_line(const JbCallInfo *call, const char *model)
{
    const char *stop = strstr(call->summary, ". ");
    printf(is_by_address(call) || call->access == JB_BY_INLINE_WORD ? "%04X  " : "%02X    ", call->number);
    if (model)
        printf("%-8s ", model);
    printf("%-24s %-11s %.*s\n", call->name, call->manager, stop ? (int)(stop - call->summary + 1) : LINE_WIDTH * 2,
           call->summary);
}

static void print_wrapped(const char *label, const char *text)
{
    for (size_t length; *text; text += length + (text[length] == ' '), label = "") {
        length = strlen(text);
        if (length > LINE_WIDTH - MARGIN)
            for (length = LINE_WIDTH - MARGIN; length > 1 && text[length] != ' ';)
                length--;
        printf("  %-*s%.*s\n", MARGIN - 2, label, (int)length, text);
    }
}

static void print_parameters(const char *label, const char *list)
{
    RefParameter parameter;
    if (!*list)
        print_wrapped(label, "nothing");
    for (; ref_next_parameter(&list, &parameter); label = "")
        printf("  %-*s%-6s%s%s\n", MARGIN - 2, label, parameter.place, parameter.name, ref_type_note(parameter.type));
}

static bool find_in(JbModel model, const JbCallInfo *call, JbCallInfo *found)
{
    for (int i = 0; jb_call_info(model, i, found); i++)
        if (strcmp(found->name, call->name) == 0 && strcmp(found->manager, call->manager) == 0)
            return true;
    return false;
}

static bool same_family(JbModel a, JbModel b)
{
    return strncmp(jb_model_name(a), jb_model_name(b), 2) == 0;
}

static void print_models(JbModel model, const JbCallInfo *call)
{
    char text[200] = "";
    for (int other = JB_MODEL_ANY + 1; other < JB_MODEL_COUNT; other++) {
        JbCallInfo there;
        const size_t used = strlen(text);
        if (same_family(model, (JbModel)other) && find_in((JbModel)other, call, &there))
            snprintf(text + used, sizeof text - used, there.number == call->number ? "%s%s" : "%s%s (at 0x%04X)",
                     used ? ", " : "", jb_model_name((JbModel)other), there.number);
    }
    print_wrapped("Models", text);
}

static void print_contract(JbModel model, const JbCallInfo *call)
{
    char *usage = ref_usage(call);
    char *corrupts = format_text("%s%s", *call->corrupts ? call->corrupts : "nothing",
                                 *call->corrupts && *call->outputs ? ", but for the results" : "");
    printf("%s (%s)\n", call->name, call->manager);
    print_wrapped("Call", usage);
    print_wrapped("Does", call->summary);
    print_parameters("Takes", call->inputs);
    print_parameters("Gives", call->outputs);
    print_wrapped("Corrupts", corrupts);
    print_models(model, call);
    free(usage);
    free(corrupts);
}

typedef struct Hit {
    JbModel model;
    JbCallInfo call;
    Match match;
} Hit;

typedef struct Hits {
    Hit *items;
    size_t count, exact;
} Hits;

static bool is_known(const Hits *hits, JbModel model, const JbCallInfo *call)
{
    for (const Hit *hit = hits->items; hit && hit < hits->items + hits->count; hit++)
        if (hit->model != model && same_family(hit->model, model) && strcmp(hit->call.name, call->name) == 0)
            return true;
    return false;
}

static void search_model(Hits *hits, JbModel model, const char *query)
{
    JbCallInfo call;
    for (int i = 0; jb_call_info(model, i, &call); i++) {
        const Match quality = match(query, &call);
        if (quality == MATCH_NONE || is_known(hits, model, &call))
            continue;
        hits->items = reallocate(hits->items, (hits->count + 1) * sizeof *hits->items);
        hits->items[hits->count++] = (Hit){model, call, quality};
        hits->exact += quality == MATCH_EXACT;
    }
}

static int search(JbModel model, const char *query)
{
    static const JbModel usual_first[] = {JB_CPC6128, JB_CPC664, JB_CPC464, JB_ZX48, JB_ZX128, JB_PCW8256, JB_PCW8512};
    Hits hits = {0};
    for (size_t i = 0; i < COUNT_OF(usual_first); i++)
        if (model == JB_MODEL_ANY || model == usual_first[i])
            search_model(&hits, usual_first[i], query);
    bool first = true;
    for (int quality = MATCH_EXACT; quality >= (hits.exact ? MATCH_EXACT : MATCH_SUMMARY); quality--) {
        for (size_t i = 0; i < hits.count; i++) {
            const Hit *hit = &hits.items[i];
            if ((int)hit->match != quality)
                continue;
            if (hits.exact || hits.count == 1) {
                fputs(first ? "" : "\n", stdout);
                print_contract(hit->model, &hit->call);
            } else {
                print_line(&hit->call, model == JB_MODEL_ANY ? jb_model_name(hit->model) : NULL);
            }
            first = false;
        }
    }
    free(hits.items);
    if (hits.count == 0)
        tell("no system call matches \"%s\"; `jumpblock ref --machine M` lists them all", query);
    return hits.count ? STATUS_OK : STATUS_BAD_INPUT;
}

static char *joined(const Words *words)
{
    char *text = format_text("%s", words->items[0]);
    for (int i = 1; i < words->count; i++) {
        char *longer = format_text("%s %s", text, words->items[i]);
        free(text);
        text = longer;
    }
    return text;
}

int command_ref(const Options *options)
{
    JbError error;
    JbModel model;
    if (!options_model(options, &model, &error))
        return tell_error(&error);
    if (options->operands.count && options->format && !fail(&error, "--format writes all the calls, and takes no name"))
        return tell_error(&error);
    if (options->operands.count) {
        char *query = joined(&options->operands);
        const int status = search(model, query);
        free(query);
        return status;
    }
    RefCalls calls = ref_calls(model == JB_MODEL_ANY ? JB_CPC6128 : model);
    for (size_t i = 0; !options->format && i < calls.count; i++)
        print_line(&calls.items[i], NULL);
    const bool done = !options->format || ref_write(options->format, &calls, &error);
    free(calls.items);
    return done ? STATUS_OK : tell_error(&error);
}
