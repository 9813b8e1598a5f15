/* One block of bytes as its difference from another. Deltas stay in memory; they are not a stored format. */
#ifndef SDL_PLAYER_DELTA_H
#define SDL_PLAYER_DELTA_H

#include "jumpblock.h"

JbBuffer delta_make(const JbBuffer *base, const JbBuffer *target);
/* The target again. */
JbBuffer delta_apply(const JbBuffer *base, const JbBuffer *delta);
JbBuffer delta_copy(const JbBuffer *bytes);
/* Frees what any of these returned, and empties it. */
void delta_free(JbBuffer *bytes);

#endif
