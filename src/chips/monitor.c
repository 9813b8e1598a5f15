#include "chips/monitor.h"

#include "base/numbers.h"

#include <stdlib.h>

/* The vertical hold takes in both 50 and 60 Hz. */
enum { SHORTEST_FRAME = 256, LONGEST_FRAME = 352 };

/* Each pulse takes away a share of the error, up to a limit. */
enum { PULL_DIVISOR = 3, STRONGEST_PULL = 2 * MONITOR_DOTS_PER_MICROSECOND };

bool monitor_next_line(Monitor *monitor)
{
    monitor->dot -= MONITOR_LINE_DOTS + monitor->pull;
    monitor->pull = 0;
    monitor->pulsed = false;
    return ++monitor->line >= LONGEST_FRAME && monitor_vsync(monitor);
}

/* Of several pulses in a line, the nearest to where one is expected has the say. */
void monitor_hsync(Monitor *monitor, int dots_ago)
{
    const int half = MONITOR_LINE_DOTS / 2;
    const int error = (monitor->dot - dots_ago + MONITOR_LINE_DOTS + half) % MONITOR_LINE_DOTS - half;
    const int share = min_int((abs(error) + PULL_DIVISOR - 1) / PULL_DIVISOR, STRONGEST_PULL);
    if (!monitor->pulsed || share < abs(monitor->pull))
        monitor->pull = error < 0 ? -share : share;
    monitor->pulsed = true;
}

bool monitor_is_locked(const Monitor *monitor, int dots_ahead)
{
    return monitor->pull == 0 && monitor->dot + dots_ahead == MONITOR_LINE_DOTS;
}

bool monitor_vsync(Monitor *monitor)
{
    if (monitor->line < SHORTEST_FRAME)
        return false;
    monitor->line = 0;
    return true;
}

void monitor_place(Monitor *monitor, int dot, int line)
{
    *monitor = (Monitor){.dot = dot & (MONITOR_LINE_DOTS - 1), .line = line % LONGEST_FRAME};
}

void monitor_archive(Monitor *monitor, Archive *archive)
{
    archive_begin(archive, "MNTR");
    archive_range(archive, &monitor->dot, -STRONGEST_PULL, MONITOR_LINE_DOTS - 1);
    archive_range(archive, &monitor->line, 0, LONGEST_FRAME - 1);
    archive_range(archive, &monitor->pull, -STRONGEST_PULL, STRONGEST_PULL);
    archive_bool(archive, &monitor->pulsed);
    archive_end(archive);
}
