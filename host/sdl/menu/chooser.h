/* The file chooser's page. */
#ifndef SDL_MENU_CHOOSER_H
#define SDL_MENU_CHOOSER_H

#include "jumpblock.h"
#include "sdl/menu/menu.h"

/* Lists a folder, given by its absolute path, for ACTION_FILE with that slot. `selected` is a path, or NULL. */
void build_chooser(Menu *menu, const char *folder, const char *selected, JbSlot slot);

#endif
