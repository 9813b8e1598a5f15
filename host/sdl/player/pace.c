#include "sdl/player/pace.h"

#include <math.h>

/* For each frame. The card takes sound in lumps, which the smoothing hides. */
static const double smoothing = 0.05, gain = 0.8, learning = 0.003, furthest = 0.05;

static double limited(double value)
{
    return fmax(-furthest, fmin(furthest, value));
}

double pace_stretch(Pace *pace, size_t queued)
{
    pace->excess += smoothing * (((double)queued - QUEUE_AIM) / SAMPLE_RATE - pace->excess);
    pace->bias = limited(pace->bias + learning * pace->excess);
    return 1 + limited(pace->bias + gain * pace->excess);
}
