/* A keyboard drawn over the picture, so that a pad can press any key. */
#ifndef LIBRETRO_KEY_PANEL_H
#define LIBRETRO_KEY_PANEL_H

#include "libretro/core_options.h"

/* Part of a saved state, hence all bytes. Any values are safe. */
typedef struct KeyPanel {
    uint8_t shown, at_top;
    uint8_t row, column;
    uint8_t pressing;                  /* the key under the cursor is down */
    uint8_t latched[JB_KEY_COUNT / 8]; /* shift keys that wait for another key */
} KeyPanel;

/* The cursor wraps at every edge. */
void key_panel_move(KeyPanel *panel, const JbMachine *machine, int right, int down);
/* Presses or releases the key under the cursor. A shift key stays down until the next key is released. */
void key_panel_press(KeyPanel *panel, const JbMachine *machine, bool down);
/* Marks the keys that the panel holds down. */
void key_panel_hold(const KeyPanel *panel, const JbMachine *machine, bool keys[JB_KEY_COUNT]);
/* Fills `pixels` with the machine's picture and the panel over it. */
void key_panel_draw(const KeyPanel *panel, const JbMachine *machine, uint32_t *pixels);

#endif
