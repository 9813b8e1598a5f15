#include "common/launch.h"

#include "common/folder.h"
#include "common/input_file.h"
#include "common/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MICRODRIVES = JB_SLOT_COUNT - JB_MICRODRIVE_1, MOST_ROMS = 40 };

/* All that is read before the machine can be chosen. */
typedef struct Inputs {
    InputFile file;
    InputFile media[JB_SLOT_COUNT];
    InputFile rom_files[MOST_ROMS];
    char rom_slots[MOST_ROMS][16];
    JbRom roms[MOST_ROMS];
} Inputs;

JbSlot slot_for_kind(JbFileKind kind)
{
    switch (kind) {
    case JB_FILE_DISC: return JB_DRIVE_A;
    case JB_FILE_TAPE: return JB_TAPE;
    case JB_FILE_CARTRIDGE: return JB_MICRODRIVE_1;
    default: return JB_SLOT_COUNT;
    }
}

static bool parse_term(const Launch *launch, const char *text, long *value)
{
    uint16_t address;
    /* "each" is a number in hex, but more likely a symbol. */
    const bool is_number = parse_number(text, value);
    if ((is_number && !isalpha((unsigned char)*text)) || !jb_symbol_address(launch->machine, text, &address))
        return is_number;
    *value = address;
    return true;
}

static bool parse_sum(const Launch *launch, const char *text, long *value)
{
    const size_t length = strcspn(text, "+-");
    char *base = format_text("%.*s", (int)length, text);
    long offset;
    const bool valid = text[length] && parse_term(launch, base, value) && parse_number(text + length + 1, &offset) &&
                       offset <= UINT16_MAX && *value <= UINT16_MAX;
    if (valid)
        *value += text[length] == '+' ? offset : -offset;
    free(base);
    return valid;
}

bool launch_address(const Launch *launch, const char *option, const char *text, uint16_t *address, JbError *error)
{
    long value = 0;
    if (!parse_term(launch, text, &value) && !parse_sum(launch, text, &value))
        return fail(error, "%s %s: not an address (such as 0x4000, &4000 or 16384) or a loaded symbol", option, text);
    *address = (uint16_t)value;
    return (value >= 0 && value <= UINT16_MAX) || fail(error, "%s %s: not between 0 and 0xFFFF", option, text);
}

/* With --write, a tape or cartridge that does not exist yet starts blank. */
static bool read_medium(Launch *launch, const Options *options, JbSlot slot, const char *path, InputFile *input,
                        JbError *error)
{
    if (!path)
        return true;
    if (input->file.name || slot == launch->file_slot)
        return fail(error, "%s: its slot is already taken by FILE", path);
    launch->paths[slot] = path;
    if (options->write && !locked_open(&launch->media[slot], path, false, error))
        return false;
    if (options->write && !launch->media[slot].existed && slot >= JB_TAPE) {
        input->file = (JbFile){format_text("%s", path), allocate(0), 0};
        return true;
    }
    if (!input_open(path, options->member, input, error))
        return false;
    return !(options->write && input->converted) ||
           fail(error, "%s: --write cannot write into an archive or a converted image; unpack or convert it first",
                path);
}

static bool read_file(Launch *launch, const Options *options, const char *path, Inputs *inputs, JbError *error)
{
    if (!path || !(options->origin ? input_read(path, &inputs->file, error)
                                   : input_open(path, options->member, &inputs->file, error)))
        return !path;
    launch->file_kind = options->origin ? JB_FILE_UNKNOWN : jb_identify(&inputs->file.file, NULL);
    const JbSlot slot = slot_for_kind(launch->file_kind);
    if (options->write && slot != JB_SLOT_COUNT) {
        input_free(&inputs->file); /* to be read again under the lock */
        if (!read_medium(launch, options, slot, path, &inputs->file, error))
            return false;
    }
    launch->file_slot = slot;
    if (slot != JB_SLOT_COUNT)
        launch->paths[slot] = path;
    return true;
}

static bool read_media(Launch *launch, const Options *options, Inputs *inputs, JbError *error)
{
    const char *paths[JB_SLOT_COUNT] = {
        [JB_DRIVE_A] = options->disc, [JB_DRIVE_B] = options->disc_b, [JB_TAPE] = options->tape};
    const int taken = launch->file_slot == JB_MICRODRIVE_1;
    if (taken + options->microdrives.count > MICRODRIVES)
        return fail(error, "--microdrive: there are only %d Microdrives", MICRODRIVES);
    for (int i = 0; i < options->microdrives.count; i++)
        paths[JB_MICRODRIVE_1 + taken + i] = options->microdrives.items[i];
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++)
        if (!read_medium(launch, options, (JbSlot)slot, paths[slot], &inputs->media[slot], error))
            return false;
    return true;
}

static bool read_roms(const Options *options, Inputs *inputs, JbError *error)
{
    if (options->roms.count > MOST_ROMS)
        return fail(error, "--rom: more images than there are slots");
    for (int i = 0; i < options->roms.count; i++) {
        const char *text = options->roms.items[i];
        const size_t length = strcspn(text, "=");
        if (!text[length] || length == 0 || length >= sizeof inputs->rom_slots[i])
            return fail(error, "--rom %s: write it as SLOT=FILE, such as lower=os.rom, 0=basic.rom or main=48.rom",
                        text);
        memcpy(inputs->rom_slots[i], text, length);
        if (!input_open(text + length + 1, NULL, &inputs->rom_files[i], error))
            return false;
        inputs->roms[i] = (JbRom){inputs->rom_slots[i], inputs->rom_files[i].file};
    }
    return true;
}

static void free_inputs(Inputs *inputs)
{
    input_free(&inputs->file);
    for (int i = 0; i < JB_SLOT_COUNT; i++)
        input_free(&inputs->media[i]);
    for (int i = 0; i < MOST_ROMS; i++)
        input_free(&inputs->rom_files[i]);
}

static bool wants_interface1(const Options *options)
{
    return options->interface1 || options->microdrives.count || options->serial_in || options->serial_out ||
           options->station;
}

static JbModel model_needed(const Options *options, const Inputs *inputs)
{
    JbModel model = JB_MODEL_ANY;
    if (inputs->file.file.name && !options->origin)
        jb_identify(&inputs->file.file, &model);
    for (int slot = 0; slot < JB_SLOT_COUNT && model == JB_MODEL_ANY; slot++)
        if (inputs->media[slot].file.name)
            jb_identify(&inputs->media[slot].file, &model);
    if (model == JB_MODEL_ANY && wants_interface1(options))
        return JB_ZX48;
    return model == JB_PCW8256 && options->disc_b ? JB_PCW8512 : model;
}

static bool configure(Launch *launch, const Options *options, const Inputs *inputs, JbConfig *config, JbError *error)
{
    if (!options_model(options, &config->model, error))
        return false;
    if (config->model == JB_MODEL_ANY)
        config->model = model_needed(options, inputs);
    if (options->crtc && strcmp(options->crtc, "0") != 0 && strcmp(options->crtc, "1") != 0)
        return fail(error, "--crtc %s: the types are 0 and 1", options->crtc);
    if (options->folder && !folder_open(&launch->folder, options->folder, error))
        return false;
    config->folder = options->folder ? &launch->folder : NULL;
    config->roms = inputs->roms;
    config->rom_count = (size_t)options->roms.count;
    config->crtc_type_0 = options->crtc && *options->crtc == '0';
    config->ram_expansion = options->ram_expansion;
    config->disc_interface = options->disc || options->disc_b || options->folder || launch->file_slot == JB_DRIVE_A;
    config->interface1 = wants_interface1(options) || launch->file_slot == JB_MICRODRIVE_1;
    return true;
}

static bool insert_media(Launch *launch, const Inputs *inputs, JbError *error)
{
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++)
        if (inputs->media[slot].file.name &&
            !jb_media_insert(launch->machine, (JbSlot)slot, &inputs->media[slot].file, error))
            return false;
    return true;
}

static bool load_symbols(Launch *launch, const Options *options, const Inputs *inputs, JbError *error)
{
    for (int i = 0; i < options->symbols.count; i++) {
        InputFile input;
        const bool loaded = input_read(options->symbols.items[i], &input, error) &&
                            jb_symbols_load(launch->machine, &input.file, error);
        input_free(&input);
        if (!loaded)
            return false;
    }
    /* A listing is its own source. What is wrong with a bad one is told when it starts. */
    if (launch->file_kind == JB_FILE_LISTING && (options->profile || options->coverage))
        jb_symbols_load(launch->machine, &inputs->file.file, NULL);
    return true;
}

static bool start(Launch *launch, const Options *options, const Inputs *inputs, JbError *error)
{
    JbStart how = {.file = inputs->file.file.name ? &inputs->file.file : NULL,
                   .command = options->command,
                   .arguments = options->arguments,
                   .raw = options->origin != NULL};
    if (options->entry && !options->origin)
        return fail(error, "--entry goes with --org");
    if (!how.file && (options->origin || options->arguments))
        return fail(error, "%s needs a FILE", options->origin ? "--org" : "--args");
    if (how.raw &&
        !(launch_address(launch, "--org", options->origin, &how.origin, error) &&
          launch_address(launch, "--entry", options->entry ? options->entry : options->origin, &how.entry, error)))
        return false;
    /* A state brings its own media, which those on the command line then replace. */
    const bool state = launch->file_kind == JB_FILE_STATE;
    if ((!state && !insert_media(launch, inputs, error)) || !jb_start(launch->machine, &how, error) ||
        (state && !insert_media(launch, inputs, error)))
        return false;
    return !options->type || jb_type(launch->machine, options->type, error) ||
           fail(error, "--type: %s", error->message);
}

static bool create(Launch *launch, const Options *options, const JbConfig *config, JbError *error)
{
    launch->machine = jb_create(config, error);
    if (!launch->machine)
        return false;
    jb_set(launch->machine, JB_TURBO, options->turbo);
    jb_set(launch->machine, JB_GREEN_SCREEN, options->green);
    jb_set(launch->machine, JB_FAST_TAPE, !options->slow_tape);
    return true;
}

bool launch_open(Launch *launch, const Options *options, const char *path, JbConfig config, JbError *error)
{
    *launch = (Launch){.file_slot = JB_SLOT_COUNT};
    Inputs inputs = {0};
    const bool done = read_file(launch, options, path, &inputs, error) && read_media(launch, options, &inputs, error) &&
                      read_roms(options, &inputs, error) && configure(launch, options, &inputs, &config, error) &&
                      create(launch, options, &config, error) && load_symbols(launch, options, &inputs, error) &&
                      start(launch, options, &inputs, error);
    free_inputs(&inputs);
    return done;
}

/* Adds to the error where the image went instead: beside its file, or failing that among the temporary files. */
static void rescue(const char *path, const JbBuffer *image, JbError *error)
{
    const char *temporary = getenv("TMPDIR");
    char *places[] = {format_text("%s.unsaved-%ld", path, (long)getpid()),
                      format_text("%s/%s.unsaved-%ld", temporary && *temporary ? temporary : "/tmp",
                                  last_component(path), (long)getpid())};
    JbError ignored;
    bool saved = false;
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (!saved && access(places[i], F_OK) != 0 && output_write(places[i], image->data, image->size, &ignored)) {
            fail(error, "%s; the changed image is in %s", error->message, places[i]);
            saved = true;
        }
        free(places[i]);
    }
}

static bool write_medium(Launch *launch, JbSlot slot, JbError *error)
{
    LockedFile *file = &launch->media[slot];
    if (!file->path || !jb_media_status(launch->machine, slot).changed)
        return true;
    JbBuffer image;
    if (!jb_media_save(launch->machine, slot, &image, error))
        return fail(error, "%s: %s", file->path, error->message);
    const bool done = locked_write(file, image.data, image.size, error);
    if (done)
        jb_media_mark_saved(launch->machine, slot);
    else
        rescue(file->path, &image, error);
    jb_buffer_free(&image);
    return done;
}

bool launch_write_media(Launch *launch, JbError *error)
{
    bool done = true;
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++) {
        JbError cause;
        if (write_medium(launch, (JbSlot)slot, &cause))
            continue;
        if (done)
            *error = cause;
        else
            fail(error, "%s; %s", error->message, cause.message);
        done = false;
    }
    return done;
}

void launch_close(Launch *launch)
{
    jb_destroy(launch->machine);
    folder_close(&launch->folder);
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++)
        locked_close(&launch->media[slot]);
    *launch = (Launch){0};
}
