#include "common/options.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SWITCH(name, field) name, NULL, OPTION_SWITCH, offsetof(Options, field)
#define TEXT(name, value, field) name, value, OPTION_TEXT, offsetof(Options, field)
#define LIST(name, value, field) name, value, OPTION_LIST, offsetof(Options, field)
#define HEADING NULL, NULL, OPTION_HEADING, 0, 0

enum { ON_HOST = FOR_RUN | FOR_PLAY | FOR_DEBUG, STARTING = ON_HOST | FOR_WEB };

const Option option_table[] = {
    {HEADING, "Machine"},
    {TEXT("--machine", "M", machine), STARTING | FOR_REF | FOR_LIST | FOR_TEST,
     "cpc464, cpc664, cpc6128, zx48, zx128, pcw8256 or pcw8512"},
    {LIST("--rom", "SLOT=FILE", roms), ON_HOST, "your own ROM image: lower, 0 to 31 (CPC); main, if1 (Spectrum)"},
    {TEXT("--crtc", "TYPE", crtc), STARTING, "a CPC's video controller: 0, or 1 (the default)"},
    {SWITCH("--ram-expansion", ram_expansion), STARTING, "give a CPC 512K more"},
    {SWITCH("--green", green), STARTING, "give a CPC the green monitor"},
    {SWITCH("--if1", interface1), STARTING, "give a Spectrum an Interface 1"},
    {SWITCH("--turbo", turbo), STARTING, "system calls and BASIC take next to no emulated time"},
    {SWITCH("--slow-tape", slow_tape), STARTING, "load every tape pulse by pulse"},

    {HEADING, "Media"},
    {TEXT("--disc", "FILE", disc), STARTING, "put a disc in drive A without starting it"},
    {TEXT("--disc-b", "FILE", disc_b), STARTING, "the same, for drive B"},
    {TEXT("--tape", "FILE", tape), STARTING, "put in a tape without starting it"},
    {LIST("--microdrive", "FILE", microdrives), STARTING, "put a cartridge in the next Microdrive; implies --if1"},
    {TEXT("--folder", "DIR", folder), ON_HOST, "a host folder as the first drive"},
    {SWITCH("--write", write), ON_HOST, "write changed media back to their files"},
    {TEXT("--member", "NAME", member), STARTING | FOR_LIST | FOR_MEDIA,
     "the file to take from a .zip that holds several"},

    {HEADING, "Interface 1 (each implies --if1)"},
    {TEXT("--serial-in", "FILE", serial_in), FOR_RUN, "bytes that arrive on the RS232 line, from a file or a pipe"},
    {TEXT("--serial-out", "FILE", serial_out), FOR_RUN, "bytes sent on it"},
    {TEXT("--station", "FILE", station), FOR_RUN,
     "a second Spectrum on the network runs FILE; its text goes to stderr"},

    {HEADING, "Starting"},
    {TEXT("--command", "TEXT", command), STARTING, "a line for the BASIC or CP/M prompt"},
    {TEXT("--args", "TAIL", arguments), STARTING, "the arguments of a CP/M program"},
    {TEXT("--org", "ADDR", origin), STARTING, "FILE is bare machine code, to load here"},
    {TEXT("--entry", "ADDR", entry), STARTING, "where to call it, if not at its start"},
    {TEXT("--type", "TEXT", type), STARTING, "keys to type: characters, \\n, {KEY}, {WAIT s}, {HOLD KEY s}"},

    {HEADING, "Window (F1 lists its keys)"},
    {SWITCH("--watch", watch), FOR_PLAY, "start again whenever FILE, a medium, a ROM image or the symbols change"},
    {SWITCH("--full-screen", full_screen), FOR_PLAY, "fill the display"},

    {HEADING, "Ending"},
    {TEXT("--seconds", "N", seconds), FOR_RUN | FOR_PLAY, "stop after N emulated seconds"},
    {TEXT("--until", "TEXT", until), FOR_RUN, "stop when TEXT is printed; fail if it never is"},
    {TEXT("--until-pc", "ADDR", until_pc), FOR_RUN, "the same, for reaching an address"},
    {TEXT("--exit-port", "PORT", exit_port), FOR_RUN, "a byte written there ends the run and is its exit status"},

    {HEADING, "Output (- is standard output)"},
    {SWITCH("--quiet", quiet), FOR_RUN | FOR_DEBUG, "leave out the program's screen text"},
    {TEXT("--printer", "FILE", printer), ON_HOST, "bytes sent to the printer"},
    {TEXT("--printer-picture", "FILE", printer_picture), FOR_RUN,
     "at the end: what was printed, as PNG; further pages are NAME-2.png and so on"},
    {TEXT("--debug-port", "PORT", debug_port), ON_HOST, "bytes written there go to standard output"},
    {TEXT("--screen-text", "FILE", screen_text), FOR_RUN | FOR_PLAY, "at the end: the screen as text"},
    {TEXT("--screenshot", "FILE", screenshot), FOR_RUN | FOR_PLAY, "at the end: the picture, as PNG"},
    {TEXT("--wav", "FILE", wav), FOR_RUN, "the sound"},
    {LIST("--dump", "ADDR:LEN:FILE", dumps), FOR_RUN | FOR_PLAY, "at the end: bytes of RAM"},
    {TEXT("--save-state", "FILE", save_state), FOR_RUN | FOR_PLAY,
     "at the end: a state that resumes exactly (.sna, .z80, .szx: a snapshot)"},

    {HEADING, "Tools"},
    {LIST("--symbols", "FILE", symbols), ON_HOST, "symbols or a listing from an assembler or compiler"},
    {SWITCH("--trace", trace), ON_HOST, "a line for each system call, on standard error"},
    {TEXT("--trace-json", "FILE", trace_json), ON_HOST, "the same as JSON lines"},
    {TEXT("--trace-only", "LIST", trace_only), ON_HOST, "only these calls or managers: 'text,KM*,!KM TEST KEY'"},
    {SWITCH("--trace-summary", trace_summary), ON_HOST, "at the end: counts and time for each call"},
    {SWITCH("--check", check), ON_HOST | FOR_TEST, "report broken contracts with the system, and fail"},
    {LIST("--suppress", "KIND[@ADDR]", suppressions), ON_HOST | FOR_TEST,
     "accept a kind of finding, there or anywhere"},
    {TEXT("--profile", "FILE", profile), ON_HOST, "time by symbol or BASIC line, in callgrind format"},
    {TEXT("--coverage", "FILE", coverage), ON_HOST, "the lines that ran, in lcov format"},
    {TEXT("--format", "FORMAT", format), FOR_REF, "all the calls as asm, sdas, z88dk, c or markdown"},
    {TEXT("--gdb", "PORT", gdb), FOR_DEBUG, "serve the GDB remote protocol on loopback; 0 picks a free port"},

    {HEADING, "Web"},
    {TEXT("-o", "PAGE.html", page), FOR_WEB, "the page to write; with no FILE, it is one to drop files on"},
    {TEXT("--module", "DIR", module_folder), FOR_WEB, "write the JavaScript module, its .wasm and an example there"},

    {HEADING, "Images"},
    {TEXT("--format", "F", image_format), FOR_MEDIA, "a disc's: data, system, ibm, pcw180 or pcw720"},
    {TEXT("--name", "NAME", item_name), FOR_MEDIA, "put: the file's name on the image"},
    {TEXT("--as", "TYPE", item_type), FOR_MEDIA, "put: code, basic, text or plain"},
    {TEXT("--org", "ADDR", origin), FOR_MEDIA, "put: the file is code, which loads here"},
    {TEXT("--entry", "ADDR", entry), FOR_MEDIA,
     "put: where code is called, or the line that a Spectrum program starts at"},
    {TEXT("-o", "PATH", item_output), FOR_MEDIA, "get: the file or folder to write to; - is stdout"},
    {SWITCH("--header", whole), FOR_MEDIA, "get: keep the AMSDOS header; a Spectrum's file becomes a TAP"},
    {SWITCH("--force", force), FOR_MEDIA, "replace a host file that exists; rm: a read-only file; get: a damaged one"},

    {HEADING, "Testing"},
    {TEXT("--junit", "FILE", junit), FOR_TEST, "also write the results as JUnit XML"},
    {TEXT("--jobs", "N", jobs), FOR_TEST, "run N tests at a time"},
    {TEXT("--shard", "K/N", shard), FOR_TEST, "run the Kth of N equal shares of the tests"},
    {TEXT("--filter", "TEXT", filter), FOR_TEST, "run only the tests whose names hold TEXT"},
    {SWITCH("--update", update), FOR_TEST, "write the expected pictures instead of comparing with them"},
    {HEADING, NULL},
};

void words_add(Words *words, const char *word)
{
    words->items = reallocate(words->items, (size_t)(words->count + 1) * sizeof *words->items);
    words->items[words->count++] = word;
}

static const Option *find_option(const char *word, size_t length, int command, JbError *error)
{
    const Option *elsewhere = NULL, *near = NULL;
    for (const Option *option = option_table; option->help; option++) {
        if (!option->name)
            continue;
        const bool same = strlen(option->name) == length && strncmp(option->name, word, length) == 0;
        if (same && option->commands & command)
            return option;
        if (same)
            elsewhere = option;
        if (!near && option->commands & command && length > 3 && strncmp(option->name, word, length - 1) == 0)
            near = option;
    }
    if (elsewhere)
        fail(error, "%s does not apply to this command", elsewhere->name);
    else if (near)
        fail(error, "unknown option %.*s; did you mean %s?", (int)length, word, near->name);
    else
        fail(error, "unknown option %.*s; --help lists the options", (int)length, word);
    return NULL;
}

void options_store(Options *options, const Option *option, const char *value)
{
    void *field = (char *)options + option->field;
    if (option->kind == OPTION_SWITCH)
        *(bool *)field = true;
    else if (option->kind == OPTION_TEXT)
        *(const char **)field = value;
    else
        words_add(field, value);
}

/* Takes the option at words[*at], and its value. */
static bool take_option(Options *options, int command, int count, char **words, int *at, JbError *error)
{
    const char *word = words[*at];
    const size_t length = strcspn(word, "=");
    const Option *option = find_option(word, length, command, error);
    if (!option)
        return false;
    const char *value = word[length] ? word + length + 1 : NULL;
    if (value && !option->value)
        return fail(error, "%s takes no value", option->name);
    if (!value && option->value && *at + 1 == count)
        return fail(error, "%s needs a value: %s %s", option->name, option->name, option->value);
    options_store(options, option, !value && option->value ? words[++*at] : value);
    return true;
}

bool options_parse(Options *options, int command, int count, char **words, JbError *error)
{
    *options = (Options){.command_kind = command};
    bool only_operands = false;
    for (int at = 0; at < count; at++) {
        const char *word = words[at];
        if (only_operands || word[0] != '-' || !word[1])
            words_add(&options->operands, word);
        else if (strcmp(word, "--") == 0)
            only_operands = true;
        else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
            options->help = true;
        else if (!take_option(options, command, count, words, &at, error))
            return false;
    }
    return true;
}

void options_free(Options *options)
{
    free(options->operands.items);
    for (const Option *option = option_table; option->help; option++)
        if (option->kind == OPTION_LIST)
            free(((Words *)(void *)((char *)options + option->field))->items);
    *options = (Options){0};
}

void options_print_help(FILE *stream, int command)
{
    const char *heading = NULL;
    for (const Option *option = option_table; option->help; option++) {
        if (option->kind == OPTION_HEADING)
            heading = option->help;
        if (!(option->commands & command))
            continue;
        if (heading)
            fprintf(stream, "\n%s:\n", heading);
        heading = NULL;
        const int padding = 22 - (int)strlen(option->name);
        fprintf(stream, "  %s %-*s %s\n", option->name, padding, option->value ? option->value : "", option->help);
    }
}

bool options_model(const Options *options, JbModel *model, JbError *error)
{
    *model = options->machine ? jb_model_by_name(options->machine) : JB_MODEL_ANY;
    return !options->machine || *model != JB_MODEL_ANY ||
           fail(error, "--machine %s: not one of cpc464, cpc664, cpc6128, zx48, zx128, pcw8256, pcw8512",
                options->machine);
}

bool options_seconds(const Options *options, uint64_t *microseconds, JbError *error)
{
    enum { LONGEST_SECONDS = 100000000 };
    if (!options->seconds)
        return true;
    char *end;
    const double seconds = strtod(options->seconds, &end);
    if (end == options->seconds || *end || !(seconds >= 0 && seconds <= LONGEST_SECONDS))
        return fail(error, "--seconds %s: not a number of seconds from 0 to %d", options->seconds, LONGEST_SECONDS);
    *microseconds = (uint64_t)llround(seconds * 1e6);
    return true;
}

bool parse_number(const char *text, long *value)
{
    size_t length = strlen(text);
    int base = 16;
    if (length > 2 && text[0] == '0' && tolower((unsigned char)text[1]) == 'x')
        text += 2, length -= 2;
    else if (length > 1 && strchr("&#$", text[0]))
        text++, length--;
    else if (length > 1 && tolower((unsigned char)text[length - 1]) == 'h')
        length--;
    else
        base = 10;
    if (length == 0 || strspn(text, base == 10 ? "0123456789" : "0123456789abcdefABCDEF") != length)
        return false;
    *value = strtol(text, NULL, base);
    return true;
}
