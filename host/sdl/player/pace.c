#include "sdl/player/pace.h"

#include <math.h>

/* For each frame. The card takes sound in lumps, which the smoothing hides. */
static const double smoothing = 0.05, gain = 0.8, learning = 0.003, furthest = 0.05;

/* A gap adds to the margin, which then wears away over some minutes. */
enum { MARGIN_STEP = SAMPLE_RATE / 50, WIDEST_MARGIN = SAMPLE_RATE / 10 };
static const double wear = 0.9999;

size_t pace_aim(const Pace *pace)
{
    return QUEUE_AIM + (size_t)pace->margin;
}

void pace_note_gap(Pace *pace)
{
    pace->margin = fmin(pace->margin + MARGIN_STEP, WIDEST_MARGIN);
    pace->excess = 0;
}

static double limited(double value)
{
    return fmax(-furthest, fmin(furthest, value));
}

double pace_stretch(Pace *pace, size_t queued)
{
    pace->margin *= wear;
    pace->excess += smoothing * (((double)queued - (double)pace_aim(pace)) / SAMPLE_RATE - pace->excess);
    pace->bias = limited(pace->bias + learning * pace->excess);
    return 1 + limited(pace->bias + gain * pace->excess);
}
