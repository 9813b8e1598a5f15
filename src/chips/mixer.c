/* Each change of level adds a windowed-sinc impulse to a buffer of differences, which is summed into samples. */
#include "chips/mixer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TAPS = 16,
    PHASE_BITS = 6,
    PHASES = 1 << PHASE_BITS,
    UNIT_BITS = 13, /* an impulse's taps add up to exactly this power of two */
    LEAK_BITS = 9,  /* a high-pass at about 14 Hz */
    FRACTION_BITS = 32,
};

struct Mixer {
    int16_t impulses[PHASES][TAPS];
    uint64_t samples_per_t_state; /* with FRACTION_BITS */
    uint64_t longest_span;        /* T-states that `differences` can hold */
    uint64_t time;                /* of the last flush */
    uint64_t fraction;            /* of a sample, left over at that time */
    uint32_t *differences;        /* left and right; unsigned, so that a faulty source wraps */
    size_t touched;               /* pairs of `differences` that may not be zero */
    int64_t levels[2];
    bool muted;
    uint16_t missed[2]; /* the sum of the steps made meanwhile */
    int16_t *samples;
    size_t sample_count, sample_capacity;
};

static void shape_impulse(int16_t taps[TAPS], double lateness)
{
    const double pi = 3.14159265358979323846, cutoff = 0.85;
    double shape[TAPS], total = 0;
    for (int i = 0; i < TAPS; i++) {
        const double x = pi * (i - (TAPS / 2.0 - 1) - lateness);
        const double window = 0.42 + 0.5 * cos(2 * x / TAPS) + 0.08 * cos(4 * x / TAPS);
        shape[i] = window * sin(cutoff * x) / x;
        total += shape[i];
    }
    int missing = 1 << UNIT_BITS;
    for (int i = 0; i < TAPS; i++) {
        taps[i] = (int16_t)lround(shape[i] / total * (1 << UNIT_BITS));
        missing -= taps[i];
    }
    taps[TAPS / 2] = (int16_t)(taps[TAPS / 2] + missing);
}

Mixer *mixer_create(uint32_t clock_rate, int sample_rate)
{
    Mixer *mixer = calloc(1, sizeof *mixer);
    if (!mixer)
        return NULL;
    mixer->samples_per_t_state = (((uint64_t)sample_rate << FRACTION_BITS) + clock_rate - 1) / clock_rate;
    mixer->longest_span = clock_rate / 4;
    mixer->sample_capacity = (size_t)sample_rate / 2;
    mixer->differences = calloc((size_t)sample_rate / 4 + TAPS + 4, 2 * sizeof *mixer->differences);
    mixer->samples = calloc(mixer->sample_capacity, 2 * sizeof *mixer->samples);
    if (!mixer->differences || !mixer->samples) {
        mixer_destroy(mixer);
        return NULL;
    }
    for (int phase = 0; phase < PHASES; phase++)
        shape_impulse(mixer->impulses[phase], (phase + 0.5) / PHASES);
    return mixer;
}

void mixer_destroy(Mixer *mixer)
{
    if (!mixer)
        return;
    free(mixer->differences);
    free(mixer->samples);
    free(mixer);
}

static uint64_t position_of(const Mixer *mixer, uint64_t time)
{
    const uint64_t span = time > mixer->time ? earlier(time - mixer->time, mixer->longest_span) : 0;
    return mixer->fraction + span * mixer->samples_per_t_state;
}

void mixer_step(Mixer *mixer, uint64_t time, int left, int right)
{
    if (mixer->muted) {
        mixer->missed[0] = to_word(mixer->missed[0] + left);
        mixer->missed[1] = to_word(mixer->missed[1] + right);
        return;
    }
    const uint64_t position = position_of(mixer, time);
    const size_t first = (size_t)(position >> FRACTION_BITS);
    const int16_t *taps = mixer->impulses[(position >> (FRACTION_BITS - PHASE_BITS)) % PHASES];
    uint32_t *out = mixer->differences + 2 * first;
    for (int i = 0; i < TAPS; i++) {
        out[2 * i] += (uint32_t)((int16_t)left * taps[i]);
        out[2 * i + 1] += (uint32_t)((int16_t)right * taps[i]);
    }
    if (first + TAPS > mixer->touched)
        mixer->touched = first + TAPS;
}

static int16_t next_sample(int64_t *level, uint32_t difference)
{
    *level += (int32_t)difference - (*level >> LEAK_BITS);
    const int64_t sample = *level >> UNIT_BITS;
    return (int16_t)(sample > INT16_MAX ? INT16_MAX : sample < INT16_MIN ? INT16_MIN : sample);
}

static bool is_silent(const Mixer *mixer)
{
    return mixer->touched == 0 && (uint64_t)(mixer->levels[0] | mixer->levels[1]) < 1 << LEAK_BITS;
}

static void drop_samples(Mixer *mixer, size_t count)
{
    mixer->sample_count -= count;
    memmove(mixer->samples, mixer->samples + 2 * count, 2 * mixer->sample_count * sizeof *mixer->samples);
}

static void make_samples(Mixer *mixer, size_t count)
{
    if (mixer->sample_count + count > mixer->sample_capacity)
        drop_samples(mixer, min_size(mixer->sample_count, mixer->sample_capacity / 2 + 2));
    int16_t *out = mixer->samples + 2 * mixer->sample_count;
    mixer->sample_count += count;
    if (is_silent(mixer)) {
        memset(out, 0, 2 * count * sizeof *out);
        return;
    }
    int64_t left = mixer->levels[0], right = mixer->levels[1];
    for (size_t i = 0; i < count; i++) {
        out[2 * i] = next_sample(&left, mixer->differences[2 * i]);
        out[2 * i + 1] = next_sample(&right, mixer->differences[2 * i + 1]);
    }
    mixer->levels[0] = left;
    mixer->levels[1] = right;
}

void mixer_flush(Mixer *mixer, uint64_t time)
{
    if (mixer->muted)
        mixer->time = time;
    if (time <= mixer->time)
        return;
    const uint64_t position = position_of(mixer, time);
    const size_t count = (size_t)(position >> FRACTION_BITS);
    make_samples(mixer, count);

    const size_t spent = min_size(count, mixer->touched), pair = 2 * sizeof *mixer->differences;
    mixer->touched -= spent;
    memmove(mixer->differences, mixer->differences + 2 * spent, mixer->touched * pair);
    memset(mixer->differences + 2 * mixer->touched, 0, spent * pair);
    mixer->fraction = position & (((uint64_t)1 << FRACTION_BITS) - 1);
    mixer->time = time;
}

void mixer_set_time(Mixer *mixer, uint64_t time)
{
    mixer->time = time;
}

void mixer_mute(Mixer *mixer, bool muted)
{
    mixer->muted = muted;
    if (muted || !(mixer->missed[0] | mixer->missed[1]))
        return;
    mixer_step(mixer, mixer->time, mixer->missed[0], mixer->missed[1]);
    mixer->missed[0] = mixer->missed[1] = 0;
}

size_t mixer_read(Mixer *mixer, int16_t *samples, size_t capacity)
{
    const size_t count = min_size(capacity, mixer->sample_count);
    if (count) {
        memcpy(samples, mixer->samples, 2 * count * sizeof *samples);
        drop_samples(mixer, count);
    }
    return count;
}
