#include "sdl/player/watch.h"

#include <string.h>
#include <sys/stat.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static uint64_t mixed(uint64_t stamp, uint64_t value)
{
    return ((stamp ^ value) * 0x100000001B3U) | (uint64_t)1 << 63;
}

uint64_t file_stamp(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    const uint64_t modified = (uint64_t)status.st_mtim.tv_sec * 1000000000U + (uint64_t)status.st_mtim.tv_nsec;
    return mixed(mixed(mixed(0, modified), (uint64_t)status.st_size), status.st_ino);
}

static uint64_t with_file(uint64_t stamp, const char *path)
{
    if (!path || !stamp)
        return stamp;
    const uint64_t own = file_stamp(path);
    return own ? mixed(stamp, own) : 0;
}

static uint64_t stamp_of_all(const Options *options, const char *path)
{
    const char *const paths[] = {path, options->disc, options->disc_b, options->tape};
    uint64_t stamp = 1;
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        stamp = with_file(stamp, paths[i]);
    for (int i = 0; i < options->microdrives.count; i++)
        stamp = with_file(stamp, options->microdrives.items[i]);
    for (int i = 0; i < options->symbols.count; i++)
        stamp = with_file(stamp, options->symbols.items[i]);
    for (int i = 0; i < options->roms.count; i++)
        stamp = with_file(stamp, strchr(options->roms.items[i], '=') + 1);
    return stamp;
}

void watch_begin(Watch *watch, const Options *options, const char *path)
{
    watch->loaded = watch->seen = stamp_of_all(options, path);
}

bool watch_changed(Watch *watch, const Options *options, const char *path)
{
    const uint64_t now = stamp_of_all(options, path);
    const bool changed = now && now == watch->seen && now != watch->loaded;
    watch->seen = now;
    if (changed)
        watch->loaded = now;
    return changed;
}
