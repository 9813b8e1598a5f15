/* The recent past of a machine: its latest saved state, and each earlier one as its difference from the next. States
 * that differ much are taken less often, so that a minute always fits. */
#ifndef SDL_PLAYER_REWIND_H
#define SDL_PLAYER_REWIND_H

#include "jumpblock.h"

enum { REWIND_BUDGET = 20 << 20, REWIND_STEPS = 1200 };

/* Valid when zeroed. */
typedef struct Rewind {
    JbBuffer latest;
    JbBuffer deltas[REWIND_STEPS]; /* a ring, oldest first */
    int first, count;
    size_t delta_bytes;
    int frames_to_wait;
    bool visited; /* `latest` has just been loaded, so the next step goes beyond it */
} Rewind;

/* To be called after each frame. */
void rewind_record(Rewind *history, JbMachine *machine);
/* Takes the machine a step back. At the oldest state it loads that again, and returns false. */
bool rewind_step(Rewind *history, JbMachine *machine);
void rewind_clear(Rewind *history);

#endif
