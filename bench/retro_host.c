/* A minimal libretro front end that times any core, with picture and sound produced and thrown away.
 *
 *     retro_host CORE CONTENT|- WARM-UP FRAMES PICTURE.ppm [OPTION=VALUE...]
 *
 * WARM-UP and FRAMES are counts of frames, or "red" and "green" to run until the border has that colour. Only the
 * second part is timed. It prints the CPU seconds, the emulated seconds, the pictures sent and the samples sent. */
#include <dlfcn.h>
#include <libretro.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_OPTIONS = 200, LONGEST_WAIT = 50000, LARGEST_CONTENT = 8 << 20, RED = 0x800000, GREEN = 0x008000 };

static struct {
    char *keys[MOST_OPTIONS], *values[MOST_OPTIONS];
    int option_count;
    enum retro_pixel_format format;
    const uint8_t *pixels;
    unsigned width, height;
    size_t pitch;
    unsigned long pictures, samples;
} host;

static void give_up(const char *what, const char *why)
{
    fprintf(stderr, "retro_host: %s: %s\n", what, why);
    exit(2);
}

/* The first value given for a key counts, so the command line's come before the core's defaults. */
static void add_option(const char *key, size_t key_length, const char *value)
{
    if (host.option_count == MOST_OPTIONS)
        return;
    host.keys[host.option_count] = strndup(key, key_length);
    host.values[host.option_count++] = strndup(value, strcspn(value, "|"));
}

static bool find_option(struct retro_variable *variable)
{
    variable->value = NULL;
    for (int i = 0; i < host.option_count && !variable->value; i++)
        if (strcmp(host.keys[i], variable->key) == 0)
            variable->value = host.values[i];
    return variable->value != NULL;
}

static void ignore_log(enum retro_log_level level, const char *format, ...)
{
    (void)level, (void)format;
}

static bool environment(unsigned command, void *data)
{
    switch (command) {
    case RETRO_ENVIRONMENT_GET_CAN_DUPE: *(bool *)data = true; return true;
    case RETRO_ENVIRONMENT_GET_VARIABLE_UPDATE: *(bool *)data = false; return true;
    case RETRO_ENVIRONMENT_GET_VARIABLE: return find_option(data);
    case RETRO_ENVIRONMENT_SET_PIXEL_FORMAT: host.format = *(enum retro_pixel_format *)data; return true;
    case RETRO_ENVIRONMENT_GET_LOG_INTERFACE: ((struct retro_log_callback *)data)->log = ignore_log; return true;
    case RETRO_ENVIRONMENT_GET_SYSTEM_DIRECTORY:
    case RETRO_ENVIRONMENT_GET_SAVE_DIRECTORY: *(const char **)data = "."; return true;
    case RETRO_ENVIRONMENT_SET_VARIABLES:
        for (const struct retro_variable *variable = data; variable->key; variable++)
            if (strstr(variable->value, "; "))
                add_option(variable->key, strlen(variable->key), strstr(variable->value, "; ") + 2);
        return true;
    default: return false;
    }
}

static void take_picture(const void *pixels, unsigned width, unsigned height, size_t pitch)
{
    if (!pixels)
        return;
    host.pixels = pixels;
    host.width = width;
    host.height = height;
    host.pitch = pitch;
    host.pictures++;
}

static void take_sample(int16_t left, int16_t right)
{
    (void)left, (void)right;
    host.samples++;
}

static size_t take_samples(const int16_t *samples, size_t count)
{
    (void)samples;
    host.samples += count;
    return count;
}

static void poll_input(void)
{
}

static int16_t no_input(unsigned port, unsigned device, unsigned index, unsigned id)
{
    (void)port, (void)device, (void)index, (void)id;
    return 0;
}

static uint32_t pixel_at(unsigned x, unsigned y)
{
    const void *row = host.pixels + y * host.pitch;
    if (host.format == RETRO_PIXEL_FORMAT_XRGB8888)
        return ((const uint32_t *)row)[x];
    const uint32_t packed = ((const uint16_t *)row)[x];
    return (packed & 0xF800) << 8 | (packed & 0x07E0) << 5 | (packed & 0x001F) << 3;
}

static void write_picture(const char *path)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        give_up(path, "cannot write it");
    fprintf(file, "P6 %u %u 255\n", host.width, host.height);
    for (unsigned i = 0; i < host.width * host.height; i++)
        for (int shift = 16; shift >= 0; shift -= 8)
            fputc((int)(pixel_at(i % host.width, i / host.width) >> shift & 0xFF), file);
    fclose(file);
}

static long run_frames(void (*run)(void), const char *limit)
{
    const uint32_t colour = strcmp(limit, "red") == 0 ? RED : strcmp(limit, "green") == 0 ? GREEN : 0;
    const long most = colour ? LONGEST_WAIT : strtol(limit, NULL, 10);
    for (long frames = 1; frames <= most; frames++) {
        run();
        if (colour && host.pixels && (pixel_at(8, host.height / 2) & 0x808080) == colour)
            return frames;
    }
    if (colour)
        give_up(limit, "the border never took that colour");
    return most;
}

static void *library;

static void (*function(const char *name))(void)
{
    void (*found)(void) = NULL;
    const void *address = dlsym(library, name);
    if (!address)
        give_up(name, "the core lacks this function");
    memcpy(&found, &address, sizeof found);
    return found;
}

#define CORE(name) ((__typeof__(name) *)function(#name)) /* NOLINT(bugprone-macro-parentheses) */

static void load(const char *path)
{
    static uint8_t content[LARGEST_CONTENT];
    struct retro_game_info game = {.path = path, .data = content};
    const bool none = strcmp(path, "-") == 0;
    if (!none) {
        FILE *file = fopen(path, "rb");
        if (!file)
            give_up(path, "cannot open it");
        game.size = fread(content, 1, sizeof content, file);
        fclose(file);
    }
    CORE(retro_set_environment)(environment);
    CORE(retro_set_video_refresh)(take_picture);
    CORE(retro_set_audio_sample)(take_sample);
    CORE(retro_set_audio_sample_batch)(take_samples);
    CORE(retro_set_input_poll)(poll_input);
    CORE(retro_set_input_state)(no_input);
    CORE(retro_init)();
    if (!CORE(retro_load_game)(none ? NULL : &game))
        give_up(path, "the core refused it");
}

int main(int argc, char **argv)
{
    if (argc < 6)
        give_up("usage", "retro_host CORE CONTENT|- WARM-UP FRAMES PICTURE.ppm [OPTION=VALUE...]");
    for (int i = 6; i < argc; i++)
        if (strchr(argv[i], '='))
            add_option(argv[i], strcspn(argv[i], "="), strchr(argv[i], '=') + 1);
    library = dlopen(argv[1], RTLD_NOW);
    if (!library)
        give_up("cannot load the core", dlerror());
    load(argv[2]);
    struct retro_system_av_info info;
    CORE(retro_get_system_av_info)(&info);
    run_frames(CORE(retro_run), argv[3]);
    host.pictures = host.samples = 0;
    const clock_t start = clock();
    const long frames = run_frames(CORE(retro_run), argv[4]);
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    write_picture(argv[5]);
    printf("\n%.6f %.6f %lu %lu\n", seconds, (double)frames / info.timing.fps, host.pictures, host.samples);
    return 0;
}
