/* The user's settings, in a JSON file. This is a stored format: a name keeps its meaning for ever, and what this
 * release does not know stays in the file. */
#ifndef SDL_PLAYER_SETTINGS_H
#define SDL_PLAYER_SETTINGS_H

#include "common/report.h"

typedef enum Setting {
    SETTING_MACHINE, /* a JbModel */
    SETTING_GREEN,
    SETTING_SCALING,
    SETTING_FULL_SCREEN,
    SETTING_WIDTH, /* of the window; 0 to suit the display */
    SETTING_HEIGHT,
    SETTING_VOLUME, /* per cent */
    SETTING_BY_POSITION,
    SETTING_CURSOR_JOYSTICK,
    SETTING_SINCLAIR_JOYSTICK,
    SETTING_FAST_TAPE,
    SETTING_COUNT
} Setting;

typedef enum Scaling { SCALING_SHARP, SCALING_WHOLE, SCALING_SMOOTH, SCALING_COUNT } Scaling;

typedef struct Settings {
    int values[SETTING_COUNT];
    bool changed[SETTING_COUNT]; /* by the user since they were saved; only these are written */
} Settings;

/* With no file, they are the defaults. After a failure they hold the defaults for whatever could not be read. */
bool settings_load(Settings *settings, const char *path, JbError *error);
/* A file that cannot be understood is left as it is. */
bool settings_save(Settings *settings, const char *path, JbError *error);
void settings_change(Settings *settings, Setting setting, int value);

#endif
