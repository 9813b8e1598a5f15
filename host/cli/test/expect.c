#include "cli/test/expect.h"

#include "common/png_file.h"
#include "common/registers.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BYTES_SHOWN = 16, TEXT_SHOWN = 2000, DIFFERENCE_COLOUR = 0xFF00FF };

static int differ(const Scope *scope, const Node *node, const char *format, ...) PRINTF_LIKE(3);

static int differ(const Scope *scope, const Node *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", scope->test->document->path, node->line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return STATUS_FAILED;
}

static int expect_register(const Scope *scope, const Node *name, const Node *value)
{
    const JbRegisters registers = jb_registers(scope->launch->machine);
    const RegisterName *which = register_named(name->text);
    const unsigned actual = register_get(&registers, which);
    unsigned expected;
    JbError error;
    if (!value_number(scope, value, which->bits, &expected, &error))
        return tell_error(&error);
    if (actual == expected)
        return STATUS_OK;
    if (which->bits < 8)
        return differ(scope, name, "%s: expected %u, got %u", name->text, expected, actual);
    return differ(scope, name, "%s: expected 0x%0*X (%u), got 0x%0*X (%u)", name->text, which->bits / 4, expected,
                  expected, which->bits / 4, actual, actual);
}

static int expect_span(const Scope *scope, const Node *address, const Node *values, int width)
{
    const JbMachine *machine = scope->launch->machine;
    Span span;
    JbError error;
    int status = value_span(scope, address, values, width, &span, &error) ? STATUS_OK : tell_error(&error);
    size_t first = 0;
    while (first < span.size && jb_peek(machine, (uint16_t)(span.address + first)) == span.bytes[first])
        first++;
    if (status == STATUS_OK && first < span.size) {
        char expected[3 * BYTES_SHOWN + 1] = "", actual[sizeof expected] = "";
        const size_t from = first - first % BYTES_SHOWN;
        for (size_t i = 0; i < BYTES_SHOWN && from + i < span.size; i++) {
            snprintf(expected + 3 * i, 4, " %02X", span.bytes[from + i]);
            snprintf(actual + 3 * i, 4, " %02X", jb_peek(machine, (uint16_t)(span.address + from + i)));
        }
        status =
            differ(scope, address, "memory at %s differs from 0x%04X on\n  expected 0x%04X:%s\n  got      0x%04X:%s",
                   address->text, (uint16_t)(span.address + first), (uint16_t)(span.address + from), expected,
                   (uint16_t)(span.address + from), actual);
    }
    free(span.bytes);
    return status;
}

/* The end of a text, without blank lines after it. */
static void show(const char *text)
{
    size_t length = strlen(text);
    while (length && text[length - 1] == '\n')
        length--;
    const size_t skipped = length > TEXT_SHOWN ? length - TEXT_SHOWN : 0;
    fputs(skipped ? "  | ..." : "  | ", stderr);
    for (size_t i = skipped; i < length; i++)
        fprintf(stderr, text[i] == '\n' ? "\n  | " : "%c", text[i]);
    fputc('\n', stderr);
}

static int expect_parts(const Scope *scope, const Node *parts, const char *what, const char *text)
{
    int status = STATUS_OK;
    for (size_t i = 0; i < node_list_size(parts); i++)
        if (!strstr(text, node_list_item(parts, i)->text))
            status =
                differ(scope, node_list_item(parts, i), "expected \"%s\" in %s", node_list_item(parts, i)->text, what);
    if (status != STATUS_OK)
        show(text);
    return status;
}

static int expect_screen(const Scope *scope, const Node *parts)
{
    JbBuffer text;
    JbError error;
    if (!jb_screen_text(scope->launch->machine, &text, &error))
        return tell_error(&error);
    const int status = expect_parts(scope, parts, "the screen", (const char *)text.data);
    jb_buffer_free(&text);
    return status;
}

int expect_machine(const Scope *scope, uint64_t cycles)
{
    int status = STATUS_OK;
    const Node *registers = case_expectation(scope->test, "registers");
    for (size_t i = 0; registers && i < registers->count; i++)
        status = worse(status, expect_register(scope, registers->keys[i], registers->items[i]));
    for (int width = 1; width <= 2; width++) {
        const Node *spans = case_expectation(scope->test, width == 1 ? "memory" : "words");
        for (size_t i = 0; spans && i < spans->count; i++)
            status = worse(status, expect_span(scope, spans->keys[i], spans->items[i], width));
    }
    const Node *screen = case_expectation(scope->test, "screen"), *budget = case_expectation(scope->test, "cycles");
    if (screen)
        status = worse(status, expect_screen(scope, screen));
    long allowed;
    if (budget && parse_number(budget->text, &allowed) && cycles > (uint64_t)allowed)
        status = worse(status, differ(scope, budget, "cycles: expected at most %ld, took %" PRIu64, allowed, cycles));
    return status;
}

/* Blanks at the ends of lines and of the whole cannot be seen in a spec, so they do not count. The caller frees it. */
static char *without_trailing_blanks(const char *text)
{
    char *copy = format_text("%s", text), *out = copy;
    for (; *text; text++) {
        while (*text == '\n' && out > copy && out[-1] == ' ')
            out--;
        *out++ = *text;
    }
    while (out > copy && (out[-1] == '\n' || out[-1] == ' '))
        out--;
    *out = 0;
    return copy;
}

static int expect_whole_output(const Scope *scope, const Node *node, const char *output)
{
    char *expected = without_trailing_blanks(node->text), *actual = without_trailing_blanks(output);
    size_t at = 0, start = 0;
    int line = 1, status = STATUS_OK;
    for (; expected[at] && expected[at] == actual[at]; at++)
        if (expected[at] == '\n')
            line++, start = at + 1;
    if (expected[at] != actual[at]) {
        const bool only_longer = (!expected[at] && actual[at] == '\n') || (!actual[at] && expected[at] == '\n');
        const char *want = expected + (only_longer ? at + (expected[at] != 0) : start);
        const char *got = actual + (only_longer ? at + (actual[at] != 0) : start);
        status = differ(scope, node, "the output differs in line %d\n  expected \"%.*s\"\n  got      \"%.*s\"",
                        line + only_longer, (int)strcspn(want, "\n"), want, (int)strcspn(got, "\n"), got);
    }
    free(expected);
    free(actual);
    return status;
}

int expect_outcome(const Scope *scope, const char *output, int status)
{
    const Node *whole = case_expectation(scope->test, "output"), *ending = case_expectation(scope->test, "status");
    int verdict = expect_parts(scope, case_expectation(scope->test, "text"), "the output", output);
    if (whole)
        verdict = worse(verdict, expect_whole_output(scope, whole, output));
    long expected = STATUS_OK;
    if (ending)
        parse_number(ending->text, &expected);
    if (status == expected)
        return verdict;
    differ(scope, ending ? ending : scope->test->test, "status: expected %ld, got %d", expected, status);
    if (*output && verdict == STATUS_OK)
        show(output);
    return STATUS_FAILED;
}

/* ---- Pictures ---- */

/* The caller frees it. */
static char *picture_path(const Scope *scope, const char *pattern)
{
    static const char slot[] = "{machine}";
    const char *at = strstr(pattern, slot);
    return at ? format_text("%.*s%s%s", (int)(at - pattern), pattern, jb_model_name(jb_model(scope->launch->machine)),
                            at + strlen(slot))
              : format_text("%s", pattern);
}

/* A file beside the expected picture. One spec may run on several models at once, so it names the model. */
static char *companion_path(const Scope *scope, const char *path, const char *role)
{
    const char *dot = strrchr(path, '.'), *model = jb_model_name(jb_model(scope->launch->machine));
    const int stem = dot && !strchr(dot, '/') ? (int)(dot - path) : (int)strlen(path);
    return strstr(path, model) ? format_text("%.*s.%s.png", stem, path, role)
                               : format_text("%.*s.%s.%s.png", stem, path, model, role);
}

/* Turns `expected` into a dim copy with the differences marked, and returns their number. */
static size_t mark_differences(JbPicture *expected, const JbPicture *actual, int repeat)
{
    uint32_t *pixel = (uint32_t *)expected->pixels;
    size_t count = 0;
    for (int y = 0; y < expected->height; y++) {
        for (int x = 0; x < expected->width; x++, pixel++) {
            const bool same = ((*pixel ^ actual->pixels[y / repeat * actual->width + x]) & 0xFFFFFF) == 0;
            *pixel = same ? *pixel >> 2 & 0x3F3F3F : DIFFERENCE_COLOUR;
            count += !same;
        }
    }
    return count;
}

static int compare_pictures(const Scope *scope, const Node *node, const char *path, JbPicture *expected,
                            const JbPicture *actual)
{
    const int repeat = actual->line_repeat > 1 ? actual->line_repeat : 1;
    const bool same_size = expected->width == actual->width && expected->height == actual->height * repeat;
    const size_t count = same_size ? mark_differences(expected, actual, repeat) : 0;
    char *actual_path = companion_path(scope, path, "actual"), *difference_path = companion_path(scope, path, "diff");
    int status = STATUS_OK;
    JbError error;
    if (!same_size)
        status = differ(scope, node, "%s is %dx%d, but the screen is %dx%d; see %s", path, expected->width,
                        expected->height, actual->width, actual->height * repeat, actual_path);
    else if (count)
        status =
            differ(scope, node, "%zu pixels differ from %s; see %s and %s", count, path, actual_path, difference_path);
    if (status != STATUS_OK &&
        !(png_save(actual_path, actual, &error) && (!count || png_save(difference_path, expected, &error))))
        tell_error(&error);
    free(actual_path);
    free(difference_path);
    return status;
}

int expect_picture(const Scope *scope, bool update)
{
    const Node *node = case_expectation(scope->test, "picture");
    if (!node)
        return STATUS_OK;
    const JbPicture actual = jb_picture(scope->launch->machine);
    JbPicture expected = {0};
    JbError error;
    char *path = picture_path(scope, node->text);
    int status;
    if (update)
        status = png_save(path, &actual, &error) ? STATUS_OK : tell_error(&error);
    else if (access(path, F_OK) != 0)
        status = differ(scope, node, "there is no %s yet; --update writes it", path);
    else
        status = png_load(path, &expected, &error) ? compare_pictures(scope, node, path, &expected, &actual)
                                                   : tell_error(&error);
    free((void *)expected.pixels);
    free(path);
    return status;
}
