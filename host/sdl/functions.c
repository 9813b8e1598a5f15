#include "sdl/functions.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

SdlFunctions sdl;
const char *const sdl_files[] = {"libSDL2-2.0.so.0", "libSDL2-2.0.0.dylib", "/opt/homebrew/lib/libSDL2-2.0.0.dylib",
                                 NULL};

bool sdl_load(JbError *error)
{
    return library_load(sdl_files, "a window", SDL_FUNCTIONS(LIBRARY_NAME), &sdl, error);
}

static bool is_set(const char *variable)
{
    const char *value = getenv(variable);
    return value && *value;
}

/* Asking SDL would bring complaints from each of the libraries that it tries. A console with a graphics card will do.
 */
static bool may_have_display(void)
{
#ifdef __linux__
    return is_set("DISPLAY") || is_set("WAYLAND_DISPLAY") || is_set("SDL_VIDEODRIVER") || access("/dev/dri", F_OK) == 0;
#else
    return true;
#endif
}

/* With nothing better, SDL falls back on a driver that shows nothing. */
static bool shows_windows(void)
{
    const char *driver = sdl.SDL_GetCurrentVideoDriver();
    return is_set("SDL_VIDEODRIVER") ||
           (strcmp(driver, "offscreen") != 0 && strcmp(driver, "dummy") != 0 && strcmp(driver, "evdev") != 0);
}

static bool connect_display(JbError *error)
{
    static const char no_display[] = "there is no display to open a window on";
    if (!may_have_display())
        return fail(error, "%s", no_display);
    if (!sdl_load(error))
        return false;
    sdl.SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl.SDL_SetHint("SDL_APP_NAME", "Jumpblock");
    sdl.SDL_SetHint("SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR", "0");
    if (sdl.SDL_InitSubSystem(SDL_INIT_VIDEO) == 0 && shows_windows())
        return true;
    sdl_stop();
    return fail(error, "%s", no_display);
}

bool sdl_start(JbError *error)
{
    return connect_display(error) ||
           fail(error, "%s; `jumpblock run` needs no window, and takes --screenshot FILE.png", error->message);
}

void sdl_stop(void)
{
    sdl.SDL_Quit();
}
