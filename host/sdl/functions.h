/* SDL, loaded when a window is wanted. */
#ifndef SDL_FUNCTIONS_H
#define SDL_FUNCTIONS_H

#include "common/library.h"

#define SDL_MAIN_HANDLED
#define SDL_DISABLE_IMMINTRIN_H
#include <SDL.h>

/* clang-format off */
#define SDL_FUNCTIONS(X) \
    X(SDL_InitSubSystem) X(SDL_WasInit) X(SDL_Quit) X(SDL_GetError) X(SDL_SetHint) X(SDL_free) X(SDL_PollEvent) \
    X(SDL_GetCurrentVideoDriver) X(SDL_GetDisplayUsableBounds) X(SDL_GetClipboardText) X(SDL_ShowCursor) \
    X(SDL_StartTextInput) X(SDL_StopTextInput) X(SDL_EnableScreenSaver) X(SDL_DisableScreenSaver) \
    X(SDL_CreateWindow) X(SDL_DestroyWindow) X(SDL_SetWindowTitle) X(SDL_SetWindowMinimumSize) X(SDL_GetWindowSize) \
    X(SDL_GetWindowFlags) X(SDL_SetWindowFullscreen) X(SDL_RestoreWindow) \
    X(SDL_CreateRenderer) X(SDL_DestroyRenderer) X(SDL_GetRendererOutputSize) X(SDL_SetRenderTarget) \
    X(SDL_RenderClear) X(SDL_RenderCopy) X(SDL_RenderPresent) \
    X(SDL_CreateTexture) X(SDL_DestroyTexture) X(SDL_UpdateTexture) X(SDL_SetTextureBlendMode) \
    X(SDL_SetTextureScaleMode) \
    X(SDL_OpenAudioDevice) X(SDL_CloseAudioDevice) X(SDL_PauseAudioDevice) X(SDL_QueueAudio) \
    X(SDL_GetQueuedAudioSize) \
    X(SDL_IsGameController) X(SDL_GameControllerOpen) X(SDL_GameControllerClose) X(SDL_JoystickOpen) \
    X(SDL_JoystickClose) X(SDL_JoystickGetDeviceInstanceID) X(SDL_JoystickNameForIndex)
/* clang-format on */

typedef struct SdlFunctions {
    SDL_FUNCTIONS(LIBRARY_POINTER)
} SdlFunctions;

extern SdlFunctions sdl;
/* The names that the library goes by, ended by NULL. */
extern const char *const sdl_files[];

bool sdl_load(JbError *error);
/* Loads SDL and connects to the display. sdl_stop follows if it succeeds. */
bool sdl_start(JbError *error);
void sdl_stop(void);

#endif
