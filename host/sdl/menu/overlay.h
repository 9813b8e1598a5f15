/* Everything that is shown over the picture: the menu, notes, a fault, drive lights and the tape's progress. */
#ifndef SDL_MENU_OVERLAY_H
#define SDL_MENU_OVERLAY_H

#include "sdl/menu/desk.h"

/* All that the overlay depends on. It has no padding, so that two can be compared. */
typedef struct Look {
    int width, height;
    unsigned menu_edition, notes_edition;
    unsigned lights;   /* a bit for each slot */
    int tape_per_cent; /* -1 while it stands still */
    int motion;
    int faulted;
} Look;

/* Valid when zeroed. */
typedef struct Overlay {
    Canvas canvas;
    Look look;
} Overlay;

/* Draws it again if it has changed, and returns whether it has. */
bool overlay_update(Overlay *overlay, Desk *desk, int width, int height);

#endif
