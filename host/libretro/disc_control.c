/* The front end's Disc Control menu, which swaps tapes and cartridges just as well. */
#include "libretro/core.h"

#include <stdio.h>

static bool set_ejected(bool ejected)
{
    return core.machine && shelf_set_ejected(&core.shelf, core.machine, ejected);
}

static bool is_ejected(void)
{
    return core.shelf.ejected;
}

static unsigned get_index(void)
{
    return core.shelf.current;
}

static bool set_index(unsigned index)
{
    if (core.shelf.ejected)
        core.shelf.current = index < core.shelf.count ? index : core.shelf.count;
    return core.shelf.ejected;
}

static unsigned get_count(void)
{
    return core.shelf.count;
}

static bool replace(unsigned index, const struct retro_game_info *game)
{
    const bool in_use = index == core.shelf.current && shelf_slot(&core.shelf) != JB_SLOT_COUNT;
    if (index >= core.shelf.count || in_use || (game && !game->path))
        return false;
    shelf_replace(&core.shelf, index, game ? game->path : NULL);
    return true;
}

static bool add(void)
{
    return shelf_add(&core.shelf);
}

static bool copy_text(const char *text, char *buffer, size_t size)
{
    return text && snprintf(buffer, size, "%s", text) > 0;
}

static bool get_path(unsigned index, char *path, size_t size)
{
    return index < core.shelf.count && copy_text(core.shelf.media[index].path, path, size);
}

static bool get_label(unsigned index, char *label, size_t size)
{
    return index < core.shelf.count && copy_text(core.shelf.media[index].label, label, size);
}

/* There is no initial image to set: these games start from their first disc, whichever was in last. */
void disc_control_declare(void)
{
    static struct retro_disk_control_callback plain = {set_ejected, is_ejected, get_index, set_index,
                                                       get_count,   replace,    add};
    static struct retro_disk_control_ext_callback extended = {set_ejected, is_ejected, get_index, set_index, get_count,
                                                              replace,     add,        NULL,      get_path,  get_label};
    unsigned version = 0;
    if (frontend.environment(RETRO_ENVIRONMENT_GET_DISK_CONTROL_INTERFACE_VERSION, &version) && version >= 1)
        frontend.environment(RETRO_ENVIRONMENT_SET_DISK_CONTROL_EXT_INTERFACE, &extended);
    else
        frontend.environment(RETRO_ENVIRONMENT_SET_DISK_CONTROL_INTERFACE, &plain);
}
