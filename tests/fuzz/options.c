/* The three ways in which a user gives options: a spec file, the command line and the window's settings. They are read
 * and checked but not acted on, since they name files. */
#include "fuzz/rig.h"

#include "cli/test/values.h"
#include "common/findings.h"
#include "common/trace.h"
#include "sdl/player/settings.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_CASES = 8, MOST_WORDS = 32 };

/* One machine serves for ever, since only its symbols are used. */
static const Launch *launch_with_symbols(void)
{
    static const char symbols[] = "main EQU 04000H\ntotal EQU 04100H\n";
    static Launch launch;
    if (!launch.machine) {
        launch.machine = jb_create(&(JbConfig){0}, NULL);
        REQUIRE(jb_symbols_load(launch.machine, &(JbFile){"a.sym", (const uint8_t *)symbols, strlen(symbols)}, NULL));
    }
    return &launch;
}

static void check_values(Options *options)
{
    const Launch *launch = launch_with_symbols();
    JbError error = {0};
    JbModel model;
    uint64_t time;
    uint16_t address;
    Findings findings;
    Trace trace;
    options->trace_json = NULL;
    REQUIRE(options_model(options, &model, &error) || error.message[0]);
    REQUIRE(options_seconds(options, &time, &error) || error.message[0]);
    REQUIRE(!options->origin || launch_address(launch, "--org", options->origin, &address, &error) || error.message[0]);
    REQUIRE(findings_open(&findings, launch, &options->suppressions, stderr, &error) || error.message[0]);
    REQUIRE(trace_open(&trace, options, launch->machine, &error) || error.message[0]);
    findings_close(&findings);
    trace_close(&trace);
}

static void check_spans(const Case *test, const Node *spans, int width)
{
    for (size_t i = 0; spans && i < spans->count; i++) {
        Span span;
        JbError error = {0};
        REQUIRE(
            value_span(&(Scope){test, launch_with_symbols()}, spans->keys[i], spans->items[i], width, &span, &error) ||
            error.message[0]);
        free(span.bytes);
    }
}

static void read_spec(const Input *input)
{
    Document document;
    Cases cases = {0};
    JbError error = {0};
    const bool valid = document_parse(&document, &input->file, &error) &&
                       spec_add_cases(&cases, &document, input->options & OPTION_OTHER_WAY ? "zx48" : NULL, &error);
    REQUIRE(valid || error.message[0]);
    for (size_t i = 0; valid && i < min_size(cases.count, MOST_CASES); i++) {
        const Case *test = &cases.items[i];
        Options options;
        case_options(test, &options);
        check_values(&options);
        options_free(&options);
        check_spans(test, case_get(test, "memory"), 1);
        check_spans(test, case_expectation(test, "words"), 2);
    }
    cases_free(&cases);
    document_free(&document);
}

/* A word to a line. */
static void read_command_line(const Input *input)
{
    char *text = input_text(input), *words[MOST_WORDS], *rest;
    int count = 0;
    for (char *word = strtok_r(text, "\n", &rest); word && count < MOST_WORDS; word = strtok_r(NULL, "\n", &rest))
        words[count++] = word;
    Options options;
    JbError error = {0};
    if (options_parse(&options, 1 << input->options % 8, count, words, &error))
        check_values(&options);
    else
        REQUIRE(error.message[0]);
    options_free(&options);
    free(text);
}

/* Settings that could be read can be changed and read again. */
static void read_settings(const Input *input)
{
    char *path = format_text("%s/jumpblock-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    const int descriptor = mkstemp(path);
    REQUIRE(descriptor >= 0 && write(descriptor, input->file.data, input->file.size) == (ssize_t)input->file.size);
    close(descriptor);
    Settings settings, again;
    JbError error = {0};
    if (settings_load(&settings, path, &error)) {
        settings_change(&settings, (Setting)(input->options % SETTING_COUNT), 1);
        REQUIRE(settings_save(&settings, path, &error) && settings_load(&again, path, &error));
        REQUIRE(memcmp(settings.values, again.values, sizeof again.values) == 0);
    }
    unlink(path);
    free(path);
}

static const Variant sources[] = {
    {JB_MODEL_ANY, "a.yaml",
     "file: a.bin\norg: main+2\nmachine: [cpc464, zx48]\ncheck: true\nsuppress: [\"@main\"]\nseconds: 1.5\ntests:\n"
     "  - &a\n    name: a\n    call: main\n    registers: {hl: -1, carry: yes}\n    memory: {total: [1, \"ab\", "
     "0x10]}\n"
     "    expect:\n      words: {4000h: [total-1, 'c']}\n      cycles: 60\n      text: [a, b]\n      output: |\n       "
     " a\n"
     "  - *a\n"},
    {JB_MODEL_ANY, "words",
     "a.bin\n--org=&4000\n--seconds\n2\n--machine\nZX48\n--trace-only\ntext,KM*,!KM_TEST_KEY\n--suppress\n@total\n--\n-"
     "h"},
    {JB_MODEL_ANY, "settings.json",
     "{\"version\": 1, \"machine\": \"zx48\", \"scaling\": \"whole\", \"volume\": 35, \"fast_tape\": false, \"x\": "
     "[1]}"}};

/* A variant's format is its seed. */
static void sow_options(Seeds *seeds, const Variant *variant)
{
    seeds_add(seeds, variant, 0, variant->format, strlen(variant->format));
}

static void run_options(const Input *input)
{
    static void (*const readers[COUNT_OF(sources)])(const Input *) = {read_spec, read_command_line, read_settings};
    readers[input->variant - sources](input);
}

const Target fuzz_options = {"options", VARIANTS(sources), sow_options, run_options};
