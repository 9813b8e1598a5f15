/* Turns changes of level, timed in T-states, into band-limited stereo samples. Sound costs only its transitions.
 * A steady level fades to silence, as through a capacitor. */
#ifndef CHIPS_MIXER_H
#define CHIPS_MIXER_H

#include "base/numbers.h"

typedef struct Mixer Mixer;

/* NULL when memory runs out. */
Mixer *mixer_create(uint32_t clock_rate, int sample_rate);
void mixer_destroy(Mixer *mixer);

/* A source's output changes by `left` and `right` at `time`. All sources together should span at most 32767. Sources
 * may come in any order, but not earlier than the last mixer_flush, nor more than a quarter of a second after it. */
void mixer_step(Mixer *mixer, uint64_t time, int left, int right);

/* Every source has reported up to `time`: the samples before it can be read. */
void mixer_flush(Mixer *mixer, uint64_t time);

/* The clock has jumped to `time`, as when a state is loaded. */
void mixer_set_time(Mixer *mixer, uint64_t time);

/* While muted, time goes by without samples, and steps are summed into one for the end. Run-ahead relies on it. */
void mixer_mute(Mixer *mixer, bool muted);

/* Takes up to `capacity` left-right pairs, and returns how many. */
size_t mixer_read(Mixer *mixer, int16_t *samples, size_t capacity);

#endif
