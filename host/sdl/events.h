/* What the keyboard, the mouse and the window system ask for. */
#ifndef SDL_EVENTS_H
#define SDL_EVENTS_H

#include "sdl/window.h"

void handle_event(Window *window, Desk *desk, const SDL_Event *event);

#endif
