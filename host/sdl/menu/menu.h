/* One page of a menu: a list to move about in with keys, a pad or the mouse. It does not know what its items mean. */
#ifndef SDL_MENU_MENU_H
#define SDL_MENU_MENU_H

#include "sdl/menu/canvas.h"

typedef struct MenuItem {
    char *label, *value; /* at the left and the right; the value may be NULL */
    int action, number;
    char *text; /* may be NULL */
} MenuItem;

/* Valid when zeroed. It owns its strings. */
typedef struct Menu {
    char *title, *explanation;
    const char *hint;
    MenuItem *items;
    int count, selected;
    int top, rows; /* the items that are shown, as last drawn */
    Box panel, list;
} Menu;

/* Empties it. `explanation` may be NULL. */
void menu_begin(Menu *menu, const char *title, const char *explanation);
/* The strings are copied. */
void menu_add(Menu *menu, const char *label, const char *value, int action, int number, const char *text);
void menu_free(Menu *menu);

/* A single step goes round from one end to the other; a longer move stops there. */
void menu_move(Menu *menu, int distance);
/* Selects the next item that starts with the character. */
void menu_seek(Menu *menu, uint32_t character);
/* Selects the item at a point of the canvas, and returns whether there is one. */
bool menu_point(Menu *menu, int x, int y);
bool menu_covers(const Menu *menu, int x, int y);

void menu_draw(Menu *menu, Canvas *canvas);

#endif
