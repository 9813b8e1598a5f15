/* Numbered states for each title, and screenshots, in the user's data folder. */
#ifndef SDL_PLAYER_STATES_H
#define SDL_PLAYER_STATES_H

#include "sdl/player/player.h"

/* They are numbered from 1. */
enum { STATE_SLOTS = 9 };

/* When the state was saved, as text; false if there is none. */
bool state_date(const Player *player, int number, char *text, size_t size);
bool state_save(Player *player, int number);
bool state_load(Player *player, int number);

void screenshot_save(Player *player);

#endif
