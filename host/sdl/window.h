/* The window: the machine's picture with the overlay on it, drawn only when either has changed. */
#ifndef SDL_WINDOW_H
#define SDL_WINDOW_H

#include "sdl/functions.h"
#include "sdl/menu/overlay.h"

typedef struct Layer {
    SDL_Texture *texture;
    int width, height;
} Layer;

/* Valid when zeroed. */
typedef struct Window {
    SDL_Window *handle;
    SDL_Renderer *renderer;
    Layer picture, enlarged, canvas;
    Overlay overlay;
    uint32_t *shown; /* the pixels that `picture` holds */
    char *title;
    bool full_screen, by_position, pointer_hidden, keeps_awake;
    bool stale; /* it must be drawn whether or not anything has changed */
} Window;

bool window_open(Window *window, const Desk *desk, JbError *error);
void window_close(Window *window);

void window_show(Window *window, Desk *desk);
/* After the graphics driver has lost its textures. */
void window_forget_textures(Window *window);
/* From the mouse's coordinates to the canvas's. */
SDL_Point window_canvas_point(const Window *window, int x, int y);
/* Notes its size for the next time, unless it is full screen or maximised. */
void window_remember_size(const Window *window, Settings *settings);

#endif
