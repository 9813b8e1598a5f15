#include "common/results.h"

#include "common/folder.h"
#include "common/png_file.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { ADDRESS_SPACE = 0x10000 };

typedef struct Dump {
    uint16_t address;
    long length;
    const char *path;
} Dump;

static bool parse_dump(const Launch *launch, const char *text, Dump *dump, JbError *error)
{
    const char *first = strchr(text, ':'), *second = first ? strchr(first + 1, ':') : NULL;
    *dump = (Dump){.path = second ? second + 1 : ""};
    if (!*dump->path)
        return fail(error, "--dump %s: write it as ADDR:LEN:FILE", text);
    char *address = format_text("%.*s", (int)(first - text), text);
    char *length = format_text("%.*s", (int)(second - first - 1), first + 1);
    bool valid = launch_address(launch, "--dump", address, &dump->address, error);
    if (valid && (!parse_number(length, &dump->length) || dump->length > ADDRESS_SPACE))
        valid = fail(error, "--dump %s: the length must be a number up to 65536", text);
    free(address);
    free(length);
    return valid;
}

static const char *snapshot_format(const char *path)
{
    static const char *const formats[] = {"sna", "sna1", "sna2", "sna3", "z80", "szx"};
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(formats); i++)
        if (strcasecmp(dot + 1, formats[i]) == 0)
            return formats[i];
    return NULL;
}

static bool is_among(const char *path, const char *const *inputs, int count)
{
    for (int i = 0; i < count; i++)
        if (inputs[i] && is_same_file(path, inputs[i]))
            return true;
    return false;
}

static bool is_a_rom(const char *path, const Words *roms)
{
    for (int i = 0; i < roms->count; i++)
        if (is_same_file(path, strchr(roms->items[i], '=') + 1))
            return true;
    return false;
}

static bool check_destination(const Options *options, const char *path, bool may_replace_file, JbError *error)
{
    if (!path)
        return true;
    const char *const media[] = {options->disc, options->disc_b, options->tape, options->serial_in, options->station};
    if (is_among(path, media, COUNT_OF(media)) ||
        is_among(path, options->microdrives.items, options->microdrives.count) ||
        is_among(path, options->symbols.items, options->symbols.count) || is_a_rom(path, &options->roms) ||
        (!may_replace_file && is_among(path, options->operands.items, options->operands.count)))
        return fail(error, "%s: this output would replace an input of the same run", path);
    return output_check(path, error);
}

bool results_check(const Launch *launch, const Options *options, JbError *error)
{
    for (int i = 0; i < options->dumps.count; i++) {
        Dump dump;
        if (!parse_dump(launch, options->dumps.items[i], &dump, error) ||
            !check_destination(options, dump.path, false, error))
            return false;
    }
    const char *const paths[] = {options->screen_text, options->screenshot,      options->wav,
                                 options->trace_json,  options->profile,         options->coverage,
                                 options->printer,     options->printer_picture, options->serial_out};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (!check_destination(options, paths[i], false, error))
            return false;
    const bool resumed = launch->file_kind == JB_FILE_STATE || launch->file_kind == JB_FILE_SNAPSHOT;
    return check_destination(options, options->save_state, resumed, error);
}

static bool write_buffer(const char *path, JbBuffer *buffer, JbError *error)
{
    const bool done = output_write(path, buffer->data, buffer->size, error);
    jb_buffer_free(buffer);
    return done;
}

bool save_state_file(JbMachine *machine, const char *path, JbError *error)
{
    JbBuffer state;
    const char *format = snapshot_format(path);
    if (!(format ? jb_snapshot_save(machine, format, &state, error) : jb_state_save(machine, &state, error)))
        return fail(error, "%s: %s", path, error->message);
    return write_buffer(path, &state, error);
}

static bool write_dump(const Launch *launch, const char *text, JbError *error)
{
    Dump dump;
    if (!parse_dump(launch, text, &dump, error))
        return false;
    uint8_t *bytes = allocate((size_t)dump.length);
    for (long i = 0; i < dump.length; i++)
        bytes[i] = jb_peek(launch->machine, (uint16_t)(dump.address + i));
    const bool done = output_write(dump.path, bytes, (size_t)dump.length, error);
    free(bytes);
    return done;
}

static bool write_screen_text(JbMachine *machine, const char *path, JbError *error)
{
    JbBuffer text;
    return jb_screen_text(machine, &text, error) && write_buffer(path, &text, error);
}

static bool write_printer_pages(JbMachine *machine, const char *path, JbError *error)
{
    const char *dot = strrchr(path, '.');
    const int stem = (int)(dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path));
    JbPicture picture;
    int page = 0;
    for (; jb_printer_page(machine, page, &picture); page++) {
        char *name = page ? format_text("%.*s-%d%s", stem, path, page + 1, path + stem) : format_text("%s", path);
        const bool saved = png_save(name, &picture, error);
        free(name);
        if (!saved)
            return false;
    }
    if (page == 0)
        tell("%s: not written, since nothing was printed", path);
    return true;
}

static bool told(bool done, const JbError *error)
{
    if (!done)
        tell_error(error);
    return done;
}

bool results_write(Launch *launch, const Options *options)
{
    JbError error;
    bool done = told(launch_write_media(launch, &error), &error);
    done &= told(!folder_failed(&launch->folder, &error), &error);
    if (options->save_state)
        done &= told(save_state_file(launch->machine, options->save_state, &error), &error);
    for (int i = 0; i < options->dumps.count; i++)
        done &= told(write_dump(launch, options->dumps.items[i], &error), &error);
    if (options->printer_picture)
        done &= told(write_printer_pages(launch->machine, options->printer_picture, &error), &error);
    if (options->screen_text)
        done &= told(write_screen_text(launch->machine, options->screen_text, &error), &error);
    return done;
}

bool results_write_screenshot(const Launch *launch, const Options *options)
{
    JbError error;
    const JbPicture picture = jb_picture(launch->machine);
    return !options->screenshot || told(png_save(options->screenshot, &picture, &error), &error);
}
