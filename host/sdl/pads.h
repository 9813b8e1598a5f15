/* Game controllers and plain joysticks, as they are plugged in and out. They take turns to be the first and the second
 * player. */
#ifndef SDL_PADS_H
#define SDL_PADS_H

#include "sdl/functions.h"
#include "sdl/menu/desk.h"

enum { MOST_PADS = 4 };

typedef struct Pad {
    SDL_GameController *controller; /* one of these two, if the place is taken */
    SDL_Joystick *joystick;
    SDL_JoystickID id;
    unsigned buttons, axes; /* JB_UP and its kin, and further controls */
} Pad;

/* Valid when zeroed. */
typedef struct Pads {
    Pad list[MOST_PADS];
    unsigned repeating; /* the direction held in the menu */
    double seconds_to_repeat;
} Pads;

/* Those already plugged in arrive as events too. */
void pads_start(void);
void pads_close(Pads *pads);
/* Ignores any event that is not a pad's. */
void pads_handle(Pads *pads, Desk *desk, const SDL_Event *event);
/* Repeats a direction that is held in the menu. */
void pads_pass_time(Pads *pads, Desk *desk, double seconds);

#endif
