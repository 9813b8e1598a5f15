/* Where the picture goes in a window. */
#ifndef SDL_MENU_FITTING_H
#define SDL_MENU_FITTING_H

#include "sdl/menu/canvas.h"
#include "sdl/player/settings.h"

/* As large as fits, in the monitor's shape. SCALING_WHOLE instead makes every pixel the same size, if there is room. */
Box fit_picture(const JbPicture *picture, Scaling scaling, int width, int height);

/* How many of the window's pixels one of the canvas's is wide. */
int canvas_scale(int width, int height);

#endif
