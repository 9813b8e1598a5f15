/* Keeps the machine in step with the sound card. No two clocks agree, so the frames come a little faster or slower,
 * as the queue of sound shrinks or grows. Every sample is played as it was made. */
#ifndef SDL_PLAYER_PACE_H
#define SDL_PLAYER_PACE_H

#include <stddef.h>

/* The others are in left-right pairs. */
enum { SAMPLE_RATE = 48000, QUEUE_AIM = SAMPLE_RATE / 25, QUEUE_LIMIT = SAMPLE_RATE / 3 };

/* Valid when zeroed. */
typedef struct Pace {
    double excess; /* seconds of sound queued beyond the aim, smoothed */
    double bias;   /* the clocks' lasting difference */
    double margin; /* pairs added to the aim, on a host too busy for the usual one */
} Pace;

/* How long the queue should be. */
size_t pace_aim(const Pace *pace);
/* The queue has run dry although the machine was running. */
void pace_note_gap(Pace *pace);

/* Takes the length of the queue just before a frame's sound is added. Returns the factor for that frame's duration. */
double pace_stretch(Pace *pace, size_t queued);

#endif
