/* Changing the media of the machine being played. */
#ifndef SDL_PLAYER_SLOTS_H
#define SDL_PLAYER_SLOTS_H

#include "sdl/player/player.h"

/* `member` picks from an archive, or is NULL. */
Opening slot_insert(Player *player, JbSlot slot, const char *path, const char *member, JbError *error);
void slot_insert_blank(Player *player, JbSlot slot);
void slot_eject(Player *player, JbSlot slot);
/* Writes the medium back to its file. */
bool slot_save(Player *player, JbSlot slot);
void slot_wind_tape_back(Player *player);

#endif
