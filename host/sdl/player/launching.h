/* What launching.c gives to player.c. */
#ifndef SDL_PLAYER_LAUNCHING_H
#define SDL_PLAYER_LAUNCHING_H

#include "sdl/player/player.h"

Opening launch_as_given(Player *player, JbError *error);
void apply_settings(Player *player);
void finish_tools(Player *player);

#endif
