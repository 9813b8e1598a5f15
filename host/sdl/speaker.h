/* The machine's sound on the host's sound card. */
#ifndef SDL_SPEAKER_H
#define SDL_SPEAKER_H

#include "sdl/functions.h"
#include "sdl/player/notes.h"
#include "sdl/player/pace.h"

/* Valid when zeroed. */
typedef struct Speaker {
    SDL_AudioDeviceID device; /* 0 while it rests */
    bool unavailable;
    bool flowing; /* the last frame was played */
    Pace pace;
} Speaker;

/* Plays what the machine has made since the last call, at a volume in per cent. Returns the factor for the frame's
 * duration that keeps the two in step. */
double speaker_play(Speaker *speaker, JbMachine *machine, int volume, Notes *notes);
/* Throws that sound away instead. */
void speaker_skip(Speaker *speaker, JbMachine *machine);
/* Lets go of the card until the next sound. */
void speaker_rest(Speaker *speaker);

#endif
