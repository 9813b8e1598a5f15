/* Where a 15 kHz monitor's beam is. Both of its oscillators run free and are pulled by sync pulses: a line that moves
 * bends the picture for a few lines, and a frame that is far too short or long makes it roll.
 *
 * Not emulated: overshoot of the line oscillator, and the half line between interlaced fields. */
#ifndef CHIPS_MONITOR_H
#define CHIPS_MONITOR_H

#include "base/archive.h"

/* Distances along a line are in dots, 16 to a microsecond. */
enum { MONITOR_DOTS_PER_MICROSECOND = 16, MONITOR_LINE_DOTS = 64 * MONITOR_DOTS_PER_MICROSECOND };

typedef struct Monitor {
    int dot;     /* from where the middle of a sync pulse is expected; may start a line below 0 */
    int line;    /* from the last vertical retrace */
    int pull;    /* dots by which the next line will start late */
    bool pulsed; /* there has been a sync pulse in this line */
} Monitor;

/* For when `dot` has reached MONITOR_LINE_DOTS. Returns whether the beam, tired of waiting, has gone to the top. */
bool monitor_next_line(Monitor *monitor);

/* A line sync pulse had its middle this many dots ago. */
void monitor_hsync(Monitor *monitor, int dots_ago);

/* Whether the line oscillator is at rest, and a pulse whose middle is this many dots ahead will leave it so. */
bool monitor_is_locked(const Monitor *monitor, int dots_ahead);

/* A frame sync pulse starts. Returns whether the beam has gone to the top. */
bool monitor_vsync(Monitor *monitor);

/* Puts the beam where a monitor that had locked would have it. */
void monitor_place(Monitor *monitor, int dot, int line);
void monitor_archive(Monitor *monitor, Archive *archive);

#endif
