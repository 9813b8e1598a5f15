#include "sdl/player/places.h"

#include <errno.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static const char *home_folder(void)
{
    const char *home = getenv("HOME");
    if (home && *home)
        return home;
    const struct passwd *user = getpwuid(getuid());
    return user ? user->pw_dir : ".";
}

/* The XDG specification says to ignore a relative path. */
static char *xdg_path(const char *variable, const char *usual, const char *name)
{
    const char *base = getenv(variable);
    return base && *base == '/' ? format_text("%s/jumpblock/%s", base, name)
                                : format_text("%s/%s/jumpblock/%s", home_folder(), usual, name);
}

char *settings_path(void)
{
    return xdg_path("XDG_CONFIG_HOME", ".config", "settings.json");
}

char *data_folder(const char *name)
{
    return xdg_path("XDG_DATA_HOME", ".local/share", name);
}

char *dated_path(const char *folder, const char *stem, const char *extension)
{
    char date[32];
    struct tm parts;
    const time_t now = time(NULL);
    strftime(date, sizeof date, "%Y%m%d-%H%M%S", localtime_r(&now, &parts));
    char *path = format_text("%s/%.200s-%s.%s", folder, stem, date, extension);
    for (int number = 2; access(path, F_OK) == 0; number++) {
        free(path);
        path = format_text("%s/%.200s-%s-%d.%s", folder, stem, date, number, extension);
    }
    return path;
}

char *short_path(const char *path)
{
    const char *home = home_folder();
    const size_t length = strlen(home);
    const bool within = length > 1 && strncmp(path, home, length) == 0 && (path[length] == '/' || !path[length]);
    return within ? format_text("~%s", path + length) : format_text("%s", path);
}

bool make_folders_for(const char *path, JbError *error)
{
    char *folder = format_text("%s", path);
    bool made = true;
    for (char *slash = strchr(folder + 1, '/'); slash && made; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        made = access(folder, F_OK) == 0 || mkdir(folder, S_IRWXU) == 0 || errno == EEXIST ||
               fail_on_file(error, folder, "make the folder");
        *slash = '/';
    }
    free(folder);
    return made;
}
