/* jumpblock web: one page that plays FILE. The machine is set up here, as for any other command, and goes into the
 * page as a saved state from before its first instruction. */
#include "cli/commands.h"
#include "common/launch.h"
#include "common/text.h"
#include "web/files.h"

#include <cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#define ZLIB_CONST
#include <zlib.h>

enum { GZIP_WINDOW = 16 + MAX_WBITS, BASE64_GROUPS_IN_LINE = 30 };

/* Some faults of a file show only once the machine has come to its prompt and begun on it. */
enum { TRIAL_MICROSECONDS = 5000000 };

static const char *file_of(const Options *options)
{
    return options->operands.count ? options->operands.items[0] : NULL;
}

static const char *title_of(const Options *options)
{
    const char *file = file_of(options);
    return !file ? "" : options->member ? last_component(options->member) : last_component(file);
}

/* The Setup of page/starter.js. The caller frees it. */
static char *describe(const Launch *launch, const Options *options)
{
    cJSON *setup = cJSON_CreateObject();
    cJSON_AddStringToObject(setup, "title", title_of(options));
    cJSON_AddBoolToObject(setup, "modelChosen", options->machine != NULL);

    cJSON *machine = cJSON_AddObjectToObject(setup, "machine");
    cJSON_AddStringToObject(machine, "model", jb_model_name(jb_model(launch->machine)));
    cJSON_AddNumberToObject(machine, "crtc", options->crtc ? *options->crtc - '0' : 1);
    cJSON_AddBoolToObject(machine, "ramExpansion", options->ram_expansion);
    cJSON_AddBoolToObject(machine, "discInterface", jb_media_status(launch->machine, JB_DRIVE_A).fitted);
    cJSON_AddBoolToObject(machine, "interface1", jb_media_status(launch->machine, JB_MICRODRIVE_1).fitted);

    cJSON *settings = cJSON_AddObjectToObject(setup, "settings");
    cJSON_AddBoolToObject(settings, "turbo", options->turbo);
    cJSON_AddBoolToObject(settings, "greenScreen", options->green);
    cJSON_AddBoolToObject(settings, "fastTape", !options->slow_tape);

    cJSON *names = cJSON_AddArrayToObject(setup, "media");
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++) {
        const char *path = slot == launch->file_slot ? NULL : launch->paths[slot];
        cJSON_AddItemToArray(names, path ? cJSON_CreateString(last_component(path)) : cJSON_CreateNull());
    }

    char *text = cJSON_PrintUnformatted(setup);
    cJSON_Delete(setup);
    return text;
}

/* Writes text so that it can begin no tag or entity, with `escape` as the format for such a character's code. */
static void write_escaped(FILE *stream, const char *text, const char *escape)
{
    for (; *text; text++) {
        if (strchr("<>&", *text))
            fprintf(stream, escape, (unsigned)*text);
        else
            putc(*text, stream);
    }
}

static void write_base64(FILE *stream, const uint8_t *data, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        const size_t left = size - at;
        const int group = data[at] << 16 | (left > 1 ? data[at + 1] << 8 : 0) | (left > 2 ? data[at + 2] : 0);
        if (at / 3 % BASE64_GROUPS_IN_LINE == 0)
            putc('\n', stream);
        for (size_t digit = 0; digit < 4; digit++)
            putc(digit <= left ? digits[group >> (18 - 6 * digit) & 0x3F] : '=', stream);
    }
}

static bool write_packed(FILE *stream, const uint8_t *data, size_t size, JbError *error)
{
    z_stream packer = {.next_in = data, .avail_in = (uInt)size};
    if (deflateInit2(&packer, Z_BEST_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return fail(error, "out of memory");
    packer.avail_out = (uInt)deflateBound(&packer, size);
    uint8_t *packed = allocate(packer.avail_out);
    packer.next_out = packed;
    deflate(&packer, Z_FINISH);
    write_base64(stream, packed, packer.total_out);
    deflateEnd(&packer);
    free(packed);
    return true;
}

/* Writes the page as far as its next blank, and returns what follows that. */
static const char *write_up_to(FILE *stream, const char *page, const char *blank)
{
    const char *found = strstr(page, blank);
    fwrite(page, 1, (size_t)(found - page), stream);
    return found + strlen(blank);
}

static bool fill_page(FILE *stream, const char *title, const char *setup, const JbBuffer *state, JbError *error)
{
    const JbFile core = web_core();
    const char *page = write_up_to(stream, (const char *)web_page().data, "@TITLE@");
    write_escaped(stream, *title ? title : "Jumpblock", "&#%u;");
    page = write_up_to(stream, page, "@SETUP@");
    write_escaped(stream, setup, "\\u%04X");
    page = write_up_to(stream, page, "@CORE@");
    if (!write_packed(stream, core.data, core.size, error))
        return false;
    page = write_up_to(stream, page, "@STATE@");
    if (!write_packed(stream, state->data, state->size, error))
        return false;
    fputs(page, stream);
    return true;
}

static bool try_out(JbMachine *machine, JbError *error)
{
    jb_set(machine, JB_VIDEO, false);
    const JbStop stop = jb_run(machine, TRIAL_MICROSECONDS);
    if (stop == JB_STOP_FAULT)
        tell("the page will stop: %s", jb_stop_message(machine));
    return stop != JB_STOP_BAD_INPUT || fail(error, "%s", jb_stop_message(machine));
}

static bool spares_inputs(const Launch *launch, const Options *options, JbError *error)
{
    bool replaces = file_of(options) && is_same_file(options->page, file_of(options));
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++)
        replaces |= launch->paths[slot] && is_same_file(options->page, launch->paths[slot]);
    return !replaces || fail(error, "%s: the page would replace a file that goes into it", options->page);
}

static void on_note(void *user, const char *message)
{
    (void)user;
    tell("%s", message);
}

static bool write_page(Launch *launch, const Options *options, JbError *error)
{
    char *setup = describe(launch, options);
    JbBuffer state = {0};
    OutputFile page = {0};
    const bool done = (setup || fail(error, "out of memory")) && spares_inputs(launch, options, error) &&
                      jb_state_save(launch->machine, &state, error) && try_out(launch->machine, error) &&
                      output_open(&page, options->page, error) &&
                      fill_page(page.stream, title_of(options), setup, &state, error) && output_commit(&page, error);
    output_abandon(&page);
    jb_buffer_free(&state);
    cJSON_free(setup);
    return done;
}

static bool write_module(const char *folder, JbError *error)
{
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return fail_on_file(error, folder, "make the folder");
    const JbFile files[] = {web_module(), web_core(), web_example()};
    bool done = true;
    for (size_t i = 0; done && i < COUNT_OF(files); i++) {
        char *path = format_text("%s/%s", folder, files[i].name);
        done = output_write(path, files[i].data, files[i].size, error);
        free(path);
    }
    return done;
}

static bool check_usage(const Options *options, JbError *error)
{
    if (!options->page && (!options->module_folder || file_of(options)))
        return fail(error, "web needs a name for the page: -o PAGE.html");
    return !*web_lack || fail(error, "this jumpblock was built without its WebAssembly core: %s", web_lack);
}

int command_web(const Options *options)
{
    JbError error;
    Launch launch = {0};
    bool done = check_usage(options, &error);
    if (done && options->page)
        done = launch_open(&launch, options, file_of(options), (JbConfig){.hooks.note = on_note}, &error) &&
               write_page(&launch, options, &error);
    if (done && options->module_folder)
        done = write_module(options->module_folder, &error);
    launch_close(&launch);
    return done ? STATUS_OK : tell_error(&error);
}
