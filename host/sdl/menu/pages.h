/* What each page of the menu holds. */
#ifndef SDL_MENU_PAGES_H
#define SDL_MENU_PAGES_H

#include "sdl/menu/desk.h"

/* Fills the desk's menu with the page last visited, as things now are. */
void build_page(Desk *desk);

typedef struct Phrase {
    char text[320];
} Phrase;

const char *setting_label(Setting setting);
Phrase setting_value(const Player *player, Setting setting);

#endif
