/* Two pads, the keyboard and the key panel, brought together as the machine's keys and joysticks. */
#ifndef LIBRETRO_CONTROLS_H
#define LIBRETRO_CONTROLS_H

#include "libretro/key_panel.h"

/* Part of a saved state, so that run-ahead sees each press once. Any values are safe. */
typedef struct Controls {
    KeyPanel panel;
    uint8_t buttons[2]; /* of the first pad in the last frame, low byte first */
    uint8_t held_for;   /* frames that they have not changed */
} Controls;

/* Tells the front end what the buttons are for. */
void controls_describe(void);
/* Once a frame. */
void controls_update(Controls *controls, const CoreOptions *options, JbMachine *machine);

#endif
