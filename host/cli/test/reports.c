#include "cli/test/reports.h"

#include "common/output_file.h"

#include <string.h>

typedef struct Counts {
    size_t failures, errors, skipped;
    double seconds;
} Counts;

static Counts count_results(const Result *results, size_t count)
{
    Counts counts = {0};
    for (const Result *result = results; result < results + count; result++) {
        counts.failures += result->status == STATUS_FAILED;
        counts.errors += result->status > STATUS_FAILED;
        counts.skipped += result->skipped != NULL;
        counts.seconds += result->seconds;
    }
    return counts;
}

/* `escapes` holds, for each character that needs it, that character and then its replacement; it ends with NULL. */
static void put_text(FILE *stream, const char *text, size_t size, const char *const *escapes)
{
    for (const char *end = text + size; text < end;) {
        const char *const *escape = escapes;
        while (*escape && **escape != *text)
            escape++;
        const size_t length = printable_length(text);
        if (*escape || !length)
            fputs(*escape ? *escape + 1 : "?", stream);
        else
            fwrite(text, 1, length, stream);
        text += length ? length : 1;
    }
}

static size_t trimmed_size(const Result *result)
{
    return result->size - (result->size && result->messages[result->size - 1] == '\n');
}

/* ---- TAP ---- */

static void put_tap_words(const char *text)
{
    put_text(stdout, text, strlen(text), (const char *[]){"#\\#", "\\\\\\", "\n ", NULL});
}

void tap_begin(size_t count)
{
    printf("TAP version 13\n1..%zu\n", count);
}

void tap_report(size_t index, const Case *test, const Result *result)
{
    printf("%s %zu - ", result->status == STATUS_OK ? "ok" : "not ok", index + 1);
    put_tap_words(test->document->path);
    fputs(": ", stdout);
    put_tap_words(test->name);
    if (result->skipped) {
        fputs(" # SKIP ", stdout);
        put_tap_words(result->skipped);
    }
    if (result->size && (result->status != STATUS_OK || case_get(test, "trace"))) {
        fputs("\n# ", stdout);
        put_text(stdout, result->messages, trimmed_size(result), (const char *[]){"\n\n# ", NULL});
    }
    putchar('\n');
    fflush(stdout);
}

void tap_end(const Result *results, size_t count)
{
    const Counts counts = count_results(results, count);
    const size_t failed = counts.failures + counts.errors;
    printf("# %zu passed, %zu failed, %zu skipped\n", count - failed - counts.skipped, failed, counts.skipped);
}

/* ---- JUnit ---- */

static const char *const xml_escapes[] = {"&&amp;", "<&lt;", ">&gt;", "\"&quot;", "\n&#10;", NULL};

static void put_attribute(FILE *stream, const char *name, const char *text, size_t size)
{
    fprintf(stream, " %s=\"", name);
    put_text(stream, text, size, xml_escapes);
    fputc('"', stream);
}

static void put_counts(FILE *stream, const Result *results, size_t count)
{
    const Counts counts = count_results(results, count);
    fprintf(stream, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\" time=\"%.3f\">\n", count,
            counts.failures, counts.errors, counts.skipped, counts.seconds);
}

static void put_case(FILE *stream, const Case *test, const Result *result)
{
    const char *path = test->document->path, *element = result->status == STATUS_FAILED ? "failure" : "error";
    fputs("    <testcase", stream);
    put_attribute(stream, "name", test->name, strlen(test->name));
    put_attribute(stream, "classname", path, strlen(path));
    put_attribute(stream, "file", path, strlen(path));
    fprintf(stream, " line=\"%d\" time=\"%.3f\">", test->test->line, result->seconds);
    if (result->skipped) {
        fputs("<skipped", stream);
        put_attribute(stream, "message", result->skipped, strlen(result->skipped));
        fputs("/>", stream);
    } else if (result->status != STATUS_OK) {
        fprintf(stream, "<%s", element);
        put_attribute(stream, "message", result->messages, strcspn(result->messages, "\n"));
        fputc('>', stream);
        put_text(stream, result->messages, trimmed_size(result), xml_escapes);
        fprintf(stream, "</%s>", element);
    }
    fputs("</testcase>\n", stream);
}

bool junit_write(const char *path, const Cases *cases, const Result *results, JbError *error)
{
    OutputFile output;
    if (!output_open(&output, path, error))
        return false;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites", output.stream);
    put_counts(output.stream, results, cases->count);
    for (size_t first = 0, end = 0; first < cases->count; first = end) {
        const Document *document = cases->items[first].document;
        while (end < cases->count && cases->items[end].document == document)
            end++;
        fputs("  <testsuite", output.stream);
        put_attribute(output.stream, "name", document->path, strlen(document->path));
        put_counts(output.stream, results + first, end - first);
        for (size_t i = first; i < end; i++)
            put_case(output.stream, &cases->items[i], &results[i]);
        fputs("  </testsuite>\n", output.stream);
    }
    fputs("</testsuites>\n", output.stream);
    return output_commit(&output, error);
}
