/* The core options: what the front end's menu offers, and what has been chosen. */
#ifndef LIBRETRO_CORE_OPTIONS_H
#define LIBRETRO_CORE_OPTIONS_H

#include "common/models.h"
#include "libretro/frontend.h"

typedef enum Stick { STICK_JOYSTICK, STICK_SINCLAIR, STICK_CURSOR, STICK_QAOP } Stick;

enum { KEY_BUTTONS = 7, LONGEST_KEY_NAME = 16 };

/* The pad's buttons that press a key of the user's choice. */
extern const unsigned key_buttons[KEY_BUTTONS];

typedef struct CoreOptions {
    Family family;                /* for content that does not say */
    JbModel models[FAMILY_COUNT]; /* JB_MODEL_ANY for what the content needs */
    bool autostart, own_roms, crtc_type_0, ram_expansion, interface1;
    bool green, turbo, fast_tape, by_character;
    Stick stick;
    char button_keys[KEY_BUTTONS][LONGEST_KEY_NAME];
} CoreOptions;

void core_options_declare(void);
CoreOptions core_options_read(void);

#endif
