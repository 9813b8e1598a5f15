/* The libretro core: its life from loading to unloading, and each frame. */
#include "libretro/core.h"

#include "libretro/host_keys.h"

enum { SOUND_BATCH = 2048 };
/* Frames between looks at the medium. It is saved once its motor has stopped, or now and then if that never happens. */
enum { SAVE_WHEN_IDLE = 50, SAVE_ANYWAY = 10 * SAVE_WHEN_IDLE };

Core core;

/* ---- What the core is ---- */

RETRO_API unsigned retro_api_version(void)
{
    return RETRO_API_VERSION;
}

RETRO_API void retro_get_system_info(struct retro_system_info *info)
{
    *info = (struct retro_system_info){.library_name = "Jumpblock",
                                       .library_version = JB_VERSION,
                                       .valid_extensions = CORE_EXTENSIONS,
                                       .need_fullpath = true,
                                       .block_extract = true};
}

RETRO_API void retro_get_system_av_info(struct retro_system_av_info *info)
{
    const JbPicture picture = jb_picture(core.machine);
    *info = (struct retro_system_av_info){
        {(unsigned)picture.width, (unsigned)picture.height, WIDEST_PICTURE, TALLEST_PICTURE, (float)picture.aspect},
        {jb_frame_rate(core.machine), SAMPLE_RATE}};
    core.announced = jb_model(core.machine);
}

RETRO_API unsigned retro_get_region(void)
{
    return RETRO_REGION_PAL;
}

RETRO_API void retro_set_environment(retro_environment_t callback)
{
    frontend.environment = callback;
    callback(RETRO_ENVIRONMENT_SET_SUPPORT_NO_GAME, &(bool){true});
    core_options_declare();
}

/* ---- Loading and unloading ---- */

static void apply_options(void)
{
    jb_set(core.machine, JB_TURBO, core.options.turbo);
    jb_set(core.machine, JB_GREEN_SCREEN, core.options.green);
    jb_set(core.machine, JB_FAST_TAPE, core.options.fast_tape);
}

void core_adopt(JbMachine *machine)
{
    jb_destroy(core.machine);
    core.machine = machine;
    core.repeatable = core.faulted = false;
    host_keys_connect(machine);
    apply_options();
}

static bool switch_on(void)
{
    JbError error;
    core.options = core_options_read();
    JbMachine *machine = content_start(&error);
    if (machine)
        core_adopt(machine);
    else
        frontend_tell(RETRO_LOG_ERROR, error.message);
    return machine != NULL;
}

/* All of a playlist is read at once, to report a missing file early and to know how large a state may get. */
static bool fill_shelf(const char *path)
{
    JbError error;
    bool filled = shelf_open(&core.shelf, path, &error);
    for (unsigned i = 1; filled && i < core.shelf.count; i++) {
        InputFile input;
        filled = medium_read(&core.shelf.media[i], &input, &error);
        input_free(&input);
    }
    if (!filled)
        frontend_tell(RETRO_LOG_ERROR, error.message);
    return filled;
}

RETRO_API void retro_init(void)
{
    disc_control_declare();
}

RETRO_API bool retro_load_game(const struct retro_game_info *game)
{
    enum retro_pixel_format format = RETRO_PIXEL_FORMAT_XRGB8888;
    if (!frontend.environment(RETRO_ENVIRONMENT_SET_PIXEL_FORMAT, &format)) {
        frontend_tell(RETRO_LOG_ERROR, "Jumpblock needs a front end that takes XRGB8888 pixels");
        return false;
    }
    core.can_repeat = frontend_says(RETRO_ENVIRONMENT_GET_CAN_DUPE);
    controls_describe();
    if ((!game || !game->path || fill_shelf(game->path)) && switch_on())
        return true;
    retro_unload_game();
    return false;
}

RETRO_API void retro_unload_game(void)
{
    if (core.machine)
        shelf_save_finally(&core.shelf, core.machine);
    jb_destroy(core.machine);
    shelf_close(&core.shelf);
    core = (Core){0};
}

RETRO_API void retro_deinit(void)
{
    retro_unload_game();
}

/* Starts afresh from the medium that is in, with the options as they are now; but not at the cost of unsaved changes.
 */
RETRO_API void retro_reset(void)
{
    core.shelf.complained = false;
    if (!shelf_save(&core.shelf, core.machine) || !switch_on())
        jb_reset(core.machine);
}

/* ---- Frames ---- */

static void run_machine(void)
{
    JbStop stop;
    do {
        stop = jb_run_frame(core.machine);
        if (stop == JB_STOP_BAD_INPUT || (stop == JB_STOP_FAULT && !core.faulted))
            frontend_tell(RETRO_LOG_ERROR, jb_stop_message(core.machine));
        core.faulted = stop == JB_STOP_FAULT;
    } while (stop != JB_STOP_TIME && stop != JB_STOP_FAULT);
}

static void send_picture(bool wanted)
{
    static uint32_t with_panel[WIDEST_PICTURE * TALLEST_PICTURE];
    const JbPicture picture = jb_picture(core.machine);
    const uint32_t *pixels = picture.pixels;
    if (wanted && core.controls.panel.shown) {
        key_panel_draw(&core.controls.panel, core.machine, with_panel);
        pixels = with_panel;
        core.repeatable = false;
    } else if (core.can_repeat &&
               (!wanted || (core.repeatable && core.revision == jb_picture_revision(core.machine)))) {
        pixels = NULL;
    } else {
        core.repeatable = true;
        core.revision = jb_picture_revision(core.machine);
    }
    frontend.video(pixels, (unsigned)picture.width, (unsigned)picture.height, (size_t)picture.width * sizeof *pixels);
}

static void send_sound(void)
{
    int16_t samples[2 * SOUND_BATCH];
    for (size_t count; (count = jb_sound(core.machine, samples, SOUND_BATCH));)
        frontend.audio(samples, count);
}

static void save_if_due(void)
{
    if (++core.frames % SAVE_WHEN_IDLE == 0 &&
        (core.frames % SAVE_ANYWAY == 0 || !jb_media_status(core.machine, shelf_slot(&core.shelf)).active))
        shelf_save(&core.shelf, core.machine);
}

RETRO_API void retro_run(void)
{
    if (frontend_says(RETRO_ENVIRONMENT_GET_VARIABLE_UPDATE)) {
        core.options = core_options_read();
        apply_options();
    }
    if (core.announced != jb_model(core.machine)) {
        struct retro_system_av_info info;
        retro_get_system_av_info(&info);
        frontend.environment(RETRO_ENVIRONMENT_SET_SYSTEM_AV_INFO, &info);
    }
    const int enabled = frontend_enabled();
    jb_set(core.machine, JB_VIDEO, enabled & ENABLE_VIDEO);
    jb_set(core.machine, JB_MUTE, !(enabled & ENABLE_AUDIO));
    controls_update(&core.controls, &core.options, core.machine);
    run_machine();
    send_picture(enabled & ENABLE_VIDEO);
    send_sound();
    save_if_due();
}

/* ---- What libretro asks of every core, and this one does not offer ---- */

RETRO_API void retro_set_controller_port_device(unsigned port, unsigned device)
{
    (void)port, (void)device;
}

RETRO_API bool retro_load_game_special(unsigned game_type, const struct retro_game_info *info, size_t num_info)
{
    (void)game_type, (void)info, (void)num_info;
    return false;
}

RETRO_API void *retro_get_memory_data(unsigned id)
{
    (void)id;
    return NULL;
}

RETRO_API size_t retro_get_memory_size(unsigned id)
{
    (void)id;
    return 0;
}

RETRO_API void retro_cheat_reset(void)
{
}

RETRO_API void retro_cheat_set(unsigned index, bool enabled, const char *code)
{
    (void)index, (void)enabled, (void)code;
}
