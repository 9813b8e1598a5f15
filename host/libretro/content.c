/* From a file and the core options to a running machine. */
#include "libretro/core.h"

#include <stdlib.h>
#include <unistd.h>

static void tell_note(void *user, const char *message)
{
    (void)user;
    frontend_tell(RETRO_LOG_INFO, message);
}

static JbModel choose_model(JbModel needed, JbFileKind kind)
{
    static const JbModel usual[FAMILY_COUNT] = {JB_CPC6128, JB_ZX48, JB_PCW8256};
    const Family family = needed == JB_MODEL_ANY ? core.options.family : model_family(needed);
    const JbModel wanted = core.options.models[family];
    if (needed != JB_MODEL_ANY && (wanted == JB_MODEL_ANY || kind == JB_FILE_STATE || kind == JB_FILE_SNAPSHOT))
        return needed;
    return wanted != JB_MODEL_ANY ? wanted : usual[family];
}

JbMachine *content_create_machine(JbModel model, JbFileKind kind, JbError *error)
{
    static const char *const slots[] = {"lower", "0", "1", "2", "3", "4", "5", "6", "7", "main", "if1"};
    const char *folder = core.options.own_roms ? frontend_folder(RETRO_ENVIRONMENT_GET_SYSTEM_DIRECTORY) : NULL;
    InputFile files[COUNT_OF(slots)] = {0};
    JbRom roms[COUNT_OF(slots)];
    JbConfig config = {.model = model,
                       .hooks = {.note = tell_note},
                       .roms = roms,
                       .sample_rate = SAMPLE_RATE,
                       .crtc_type_0 = core.options.crtc_type_0 && model_family(model) == FAMILY_CPC,
                       .ram_expansion = core.options.ram_expansion && model_family(model) == FAMILY_CPC,
                       .disc_interface = kind == JB_FILE_DISC,
                       .interface1 = (core.options.interface1 || kind == JB_FILE_CARTRIDGE) &&
                                     model_family(model) == FAMILY_SPECTRUM};
    bool read = true;
    for (size_t i = 0; folder && read && i < COUNT_OF(slots); i++) {
        char *path = format_text("%s/jumpblock/%s-%s.rom", folder, jb_model_name(model), slots[i]);
        if (access(path, F_OK) == 0) {
            read = input_read(path, &files[i], error);
            roms[config.rom_count++] = (JbRom){slots[i], files[i].file};
        }
        free(path);
    }
    JbMachine *machine = read ? jb_create(&config, error) : NULL;
    for (size_t i = 0; i < COUNT_OF(slots); i++)
        input_free(&files[i]);
    return machine;
}

/* A CP/M program finds what it wrote last time on the disc that it runs from. */
static bool restore_own_disc(JbMachine *machine, Medium *medium, JbError *error)
{
    if (model_family(jb_model(machine)) != FAMILY_PCW || access(medium->copy_path, F_OK) != 0)
        return true;
    InputFile disc;
    const bool inserted =
        medium_read_copy(medium, &disc, error) && jb_media_insert(machine, JB_DRIVE_A, &disc.file, error);
    input_free(&disc);
    return inserted;
}

/* A player cannot add an option and try again, so a sound medium that will not start by itself is left at the prompt.
 */
static bool start_file(JbMachine *machine, Medium *medium, const JbFile *file, JbFileKind kind, JbError *error)
{
    const JbStart start = {.file = file, .command = core.shelf.command};
    if (medium->slot == JB_SLOT_COUNT)
        return jb_start(machine, &start, error) &&
               (kind != JB_FILE_PROGRAM || restore_own_disc(machine, medium, error));
    if (!core.options.autostart)
        return jb_media_insert(machine, medium->slot, file, error);
    JbError why;
    if (jb_start(machine, &start, &why))
        return true;
    if (!jb_media_insert(machine, medium->slot, file, error))
        return false;
    frontend_tell(RETRO_LOG_WARN, why.message);
    return kind != JB_FILE_DISC || model_family(jb_model(machine)) != FAMILY_CPC ||
           jb_start(machine, &(JbStart){.command = "CAT"}, error);
}

JbMachine *content_start(JbError *error)
{
    Medium *medium = core.shelf.ejected ? NULL : shelf_current(&core.shelf);
    if (!medium) {
        const JbModel so_far = core.machine && core.shelf.count ? jb_model(core.machine) : JB_MODEL_ANY;
        return content_create_machine(choose_model(so_far, JB_FILE_UNKNOWN), JB_FILE_DISC, error);
    }
    InputFile input;
    if (!medium_read(medium, &input, error))
        return NULL;
    JbModel needed;
    const JbFileKind kind = jb_identify(&input.file, &needed);
    JbMachine *machine = content_create_machine(choose_model(needed, kind), kind, error);
    if (machine && !start_file(machine, medium, &input.file, kind, error)) {
        jb_destroy(machine);
        machine = NULL;
    }
    if (machine)
        core.shelf.ancestor = medium->latest;
    input_free(&input);
    return machine;
}
