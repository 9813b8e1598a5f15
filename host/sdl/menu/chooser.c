/* Files are told by their content, whatever they are called, so none is left out; those with a likely extension come
 * before the rest. */
#include "sdl/menu/chooser.h"

#include "common/text.h"
#include "sdl/menu/desk.h"
#include "sdl/player/places.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { KILOBYTE = 1024 };

static bool is_likely(const char *name)
{
    static const char *const extensions[] = {"bas", "bin",   "cdt", "com", "csw", "dsk", "edsk",
                                             "gz",  "imd",   "img", "mdr", "scr", "sna", "szx",
                                             "tap", "state", "td0", "tzx", "wav", "z80", "zip"};
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < COUNT_OF(extensions); i++)
        if (strcasecmp(dot + 1, extensions[i]) == 0)
            return true;
    return false;
}

static int rank(const MenuItem *item)
{
    return item->action == ACTION_FOLDER ? 0 : is_likely(item->label) ? 1 : 2;
}

static int compare_items(const void *first, const void *second)
{
    const MenuItem *a = first, *b = second;
    return rank(a) != rank(b) ? rank(a) - rank(b) : strcasecmp(a->label, b->label);
}

static void add_entry(Menu *menu, const char *folder, const char *name, JbSlot slot)
{
    struct stat status;
    char *path = format_text("%s/%s", folder[1] ? folder : "", name);
    if (stat(path, &status) == 0 && (S_ISDIR(status.st_mode) || S_ISREG(status.st_mode))) {
        char size[32];
        snprintf(size, sizeof size, "%lldK", ((long long)status.st_size + KILOBYTE - 1) / KILOBYTE);
        const bool is_folder = S_ISDIR(status.st_mode);
        menu_add(menu, name, is_folder ? "folder" : size, is_folder ? ACTION_FOLDER : ACTION_FILE, (int)slot, path);
    }
    free(path);
}

/* The media folder is usually hidden, so it gets an item of its own. */
static void add_ways_out(Menu *menu, const char *folder, JbSlot slot)
{
    char *parent = parent_folder(folder), *kept = data_folder("media");
    if (folder[1])
        menu_add(menu, "..", "up", ACTION_FOLDER, (int)slot, parent);
    if (access(kept, F_OK) == 0 && strcmp(kept, folder) != 0)
        menu_add(menu, "(Kept copies)", "folder", ACTION_FOLDER, (int)slot, kept);
    free(parent);
    free(kept);
}

void build_chooser(Menu *menu, const char *folder, const char *selected, JbSlot slot)
{
    char *shown = short_path(folder);
    char *title = format_text("%s: %s", slot == JB_SLOT_COUNT ? "Open" : slot_title(slot), shown);
    DIR *listing = opendir(folder);
    menu_begin(menu, title, listing ? NULL : strerror(errno));
    menu->hint = "Enter: choose   A letter: find   Esc: back";
    free(shown);
    free(title);
    add_ways_out(menu, folder, slot);
    if (!listing)
        return;
    const int first = menu->count;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (entry->d_name[0] != '.')
            add_entry(menu, folder, entry->d_name, slot);
    closedir(listing);
    if (menu->count > first)
        qsort(menu->items + first, (size_t)(menu->count - first), sizeof *menu->items, compare_items);
    for (int i = first; selected && i < menu->count; i++)
        if (strcmp(menu->items[i].text, selected) == 0)
            menu->selected = i;
}
