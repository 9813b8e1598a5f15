#include "sdl/window.h"

#include "common/models.h"
#include "common/text.h"
#include "sdl/menu/fitting.h"

#include <stdlib.h>
#include <string.h>

/* A new window is the largest multiple of this that leaves some of the display free. */
enum { SIZE_STEP_WIDTH = 160, SIZE_STEP_HEIGHT = 120, FEWEST_STEPS = 3, USUAL_STEPS = 6 };

static SDL_Point first_size(const Settings *settings)
{
    SDL_Rect room = {0, 0, (USUAL_STEPS + 1) * SIZE_STEP_WIDTH, (USUAL_STEPS + 1) * SIZE_STEP_HEIGHT};
    sdl.SDL_GetDisplayUsableBounds(0, &room);
    const int width = settings->values[SETTING_WIDTH], height = settings->values[SETTING_HEIGHT];
    if (width >= SMALLEST_CANVAS_WIDTH && height >= SMALLEST_CANVAS_HEIGHT && width <= room.w && height <= room.h)
        return (SDL_Point){width, height};
    const int most = smaller(room.w / SIZE_STEP_WIDTH, room.h / SIZE_STEP_HEIGHT);
    const int steps = larger(FEWEST_STEPS, smaller(most - 1, larger(USUAL_STEPS, most * 2 / 3)));
    return (SDL_Point){steps * SIZE_STEP_WIDTH, steps * SIZE_STEP_HEIGHT};
}

bool window_open(Window *window, const Desk *desk, JbError *error)
{
    const SDL_Point size = first_size(&desk->player.settings);
    window->handle = sdl.SDL_CreateWindow("Jumpblock", SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, size.x, size.y,
                                          SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window->handle)
        window->renderer = sdl.SDL_CreateRenderer(window->handle, -1, SDL_RENDERER_PRESENTVSYNC);
    if (window->handle && !window->renderer)
        window->renderer = sdl.SDL_CreateRenderer(window->handle, -1, 0);
    if (!window->renderer)
        return fail(error, "cannot open a window: %s; `jumpblock run` needs none", sdl.SDL_GetError());
    sdl.SDL_SetWindowMinimumSize(window->handle, SMALLEST_CANVAS_WIDTH, SMALLEST_CANVAS_HEIGHT);
    sdl.SDL_StartTextInput();
    window->keeps_awake = true;
    return true;
}

static void free_layer(Layer *layer)
{
    if (layer->texture)
        sdl.SDL_DestroyTexture(layer->texture);
    *layer = (Layer){0};
}

void window_forget_textures(Window *window)
{
    free_layer(&window->picture);
    free_layer(&window->enlarged);
    free_layer(&window->canvas);
    window->overlay.look = (Look){0};
}

void window_close(Window *window)
{
    window_forget_textures(window);
    if (window->renderer)
        sdl.SDL_DestroyRenderer(window->renderer);
    if (window->handle)
        sdl.SDL_DestroyWindow(window->handle);
    canvas_free(&window->overlay.canvas);
    free(window->shown);
    free(window->title);
    *window = (Window){0};
}

/* Returns whether it is new. */
static bool size_layer(const Window *window, Layer *layer, Uint32 format, int access, int width, int height)
{
    if (layer->width == width && layer->height == height)
        return false;
    free_layer(layer);
    *layer = (Layer){sdl.SDL_CreateTexture(window->renderer, format, access, width, height), width, height};
    return true;
}

static bool update_picture(Window *window, const JbPicture *picture)
{
    const size_t row = (size_t)picture->width * sizeof *picture->pixels, size = row * (size_t)picture->height;
    if (size_layer(window, &window->picture, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_STREAMING, picture->width,
                   picture->height))
        window->shown = reallocate(window->shown, size);
    else if (memcmp(window->shown, picture->pixels, size) == 0)
        return false;
    memcpy(window->shown, picture->pixels, size);
    sdl.SDL_UpdateTexture(window->picture.texture, NULL, window->shown, (int)row);
    return true;
}

static bool update_canvas(Window *window, Desk *desk, int width, int height)
{
    const Canvas *canvas = &window->overlay.canvas;
    if (!overlay_update(&window->overlay, desk, width, height))
        return false;
    size_layer(window, &window->canvas, SDL_PIXELFORMAT_ARGB8888, SDL_TEXTUREACCESS_STREAMING, width, height);
    sdl.SDL_SetTextureBlendMode(window->canvas.texture, SDL_BLENDMODE_BLEND);
    sdl.SDL_SetTextureScaleMode(window->canvas.texture, SDL_ScaleModeNearest);
    sdl.SDL_UpdateTexture(window->canvas.texture, NULL, canvas->pixels, width * (int)sizeof *canvas->pixels);
    return true;
}

/* Sharp scaling enlarges by whole numbers first, so that the smoothing that follows touches only pixels' edges. */
static void draw_picture(Window *window, Box box, Scaling scaling)
{
    const Layer *picture = &window->picture;
    SDL_Texture *source = picture->texture;
    const bool whole = box.width % picture->width == 0 && box.height % picture->height == 0;
    if (scaling != SCALING_SMOOTH && !whole) {
        size_layer(window, &window->enlarged, SDL_PIXELFORMAT_RGB888, SDL_TEXTUREACCESS_TARGET,
                   (box.width / picture->width + 1) * picture->width,
                   (box.height / picture->height + 1) * picture->height);
        if (window->enlarged.texture && sdl.SDL_SetRenderTarget(window->renderer, window->enlarged.texture) == 0) {
            sdl.SDL_SetTextureScaleMode(source, SDL_ScaleModeNearest);
            sdl.SDL_RenderCopy(window->renderer, source, NULL, NULL);
            sdl.SDL_SetRenderTarget(window->renderer, NULL);
            source = window->enlarged.texture;
        }
    }
    sdl.SDL_SetTextureScaleMode(source,
                                whole && scaling != SCALING_SMOOTH ? SDL_ScaleModeNearest : SDL_ScaleModeLinear);
    sdl.SDL_RenderClear(window->renderer);
    sdl.SDL_RenderCopy(window->renderer, source, NULL, &(SDL_Rect){box.x, box.y, box.width, box.height});
}

static void update_title(Window *window, const Desk *desk)
{
    const Player *player = &desk->player;
    const char *file = player->recipe.member ? player->recipe.member : player->recipe.path;
    char *title = format_text("%s%s%s - Jumpblock%s", file ? last_component(file) : "", file ? " - " : "",
                              model_title(jb_model(player_machine(player))), desk_is_still(desk) ? " (paused)" : "");
    if (!window->title || strcmp(title, window->title) != 0)
        sdl.SDL_SetWindowTitle(window->handle, title);
    free(window->title);
    window->title = title;
}

static bool changes(bool *present, bool wanted)
{
    const bool differs = *present != wanted;
    *present = wanted;
    return differs;
}

/* Typing by position turns text input off, or an input method would keep dead keys to itself. */
static void follow_desk(Window *window, const Desk *desk)
{
    const int *values = desk->player.settings.values;
    update_title(window, desk);
    if (changes(&window->full_screen, values[SETTING_FULL_SCREEN]))
        sdl.SDL_SetWindowFullscreen(window->handle, window->full_screen ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0);
    if (changes(&window->by_position, values[SETTING_BY_POSITION] && !desk->depth))
        (window->by_position ? sdl.SDL_StopTextInput : sdl.SDL_StartTextInput)();
    if (changes(&window->pointer_hidden, window->full_screen && !desk->depth))
        sdl.SDL_ShowCursor(!window->pointer_hidden);
    if (changes(&window->keeps_awake, !desk_is_still(desk)))
        (window->keeps_awake ? sdl.SDL_DisableScreenSaver : sdl.SDL_EnableScreenSaver)();
}

void window_show(Window *window, Desk *desk)
{
    int width = 0, height = 0;
    follow_desk(window, desk);
    sdl.SDL_GetRendererOutputSize(window->renderer, &width, &height);
    if (desk->minimised || width < 1 || height < 1)
        return;
    const JbPicture picture = jb_picture(player_machine(&desk->player));
    const Scaling scaling = (Scaling)desk->player.settings.values[SETTING_SCALING];
    const int scale = canvas_scale(width, height);
    window->stale |= update_picture(window, &picture);
    window->stale |= update_canvas(window, desk, (width + scale - 1) / scale, (height + scale - 1) / scale);
    if (!changes(&window->stale, false))
        return;
    draw_picture(window, fit_picture(&picture, scaling, width, height), scaling);
    if (!window->overlay.canvas.blank)
        sdl.SDL_RenderCopy(window->renderer, window->canvas.texture, NULL,
                           &(SDL_Rect){0, 0, window->canvas.width * scale, window->canvas.height * scale});
    sdl.SDL_RenderPresent(window->renderer);
}

SDL_Point window_canvas_point(const Window *window, int x, int y)
{
    int width = 1, height = 1;
    sdl.SDL_GetWindowSize(window->handle, &width, &height);
    return (SDL_Point){x * window->canvas.width / larger(width, 1), y * window->canvas.height / larger(height, 1)};
}

void window_remember_size(const Window *window, Settings *settings)
{
    int width, height;
    if (window->full_screen || sdl.SDL_GetWindowFlags(window->handle) & (SDL_WINDOW_MAXIMIZED | SDL_WINDOW_FULLSCREEN))
        return;
    sdl.SDL_GetWindowSize(window->handle, &width, &height);
    settings_change(settings, SETTING_WIDTH, width);
    settings_change(settings, SETTING_HEIGHT, height);
}
