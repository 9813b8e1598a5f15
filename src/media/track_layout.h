/* Where a track's sectors lie around the disc, and what lies between them. Most images record only their order and the
 * gap, so the rest is as the uPD765 formats it in double density. Places are in bytes from the index hole. */
#ifndef MEDIA_TRACK_LAYOUT_H
#define MEDIA_TRACK_LAYOUT_H

#include "media/disc.h"

enum {
    TRACK_LENGTH = 6250,
    TRACK_PREAMBLE = 146,
    TRACK_CRC_SIZE = 2,
    /* From the start of a sector: */
    TRACK_ID_MARK = 12,
    TRACK_ID = 16,
    TRACK_ID_END = 22,
    TRACK_DATA = 60,
    TRACK_SECTOR_OVERHEAD = TRACK_DATA + TRACK_CRC_SIZE,
};

/* Where each sector starts. Sectors that would not fit in one turn are moved closer. */
void track_layout(const Track *track, int starts[DISC_SECTOR_LIMIT]);

/* What the head reads from the start of a sector's data on: past its end come its CRC, the gap and the next sector.
 * Copy protection hides marks there. `reading` picks among a weak sector's. */
void track_read_from(const Track *track, int place, uint32_t reading, uint8_t *data, int size);

#endif
