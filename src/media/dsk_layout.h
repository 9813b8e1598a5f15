/* The layout of DSK and extended DSK files, for the code that reads them and the code that writes them. */
#ifndef MEDIA_DSK_LAYOUT_H
#define MEDIA_DSK_LAYOUT_H

#include "media/disc.h"

#define DSK_STANDARD_SIGNATURE "MV - CPCEMU Disk-File\r\nDisk-Info\r\n"
#define DSK_EXTENDED_SIGNATURE "EXTENDED CPC DSK File\r\nDisk-Info\r\n"
#define DSK_TRACK_SIGNATURE "Track-Info\r\n"
/* SAMdisk's list of where the sectors lay, after the last track: for each track its length, then a word a sector. */
#define DSK_POSITIONS_SIGNATURE "Offset-Info\r\n"

enum {
    DSK_UNIT = 256, /* the size of the file's header; a track's header and record are multiples of it */
    DSK_CREATOR = 0x22,
    DSK_CYLINDERS = 0x30,
    DSK_SIDES = 0x31,
    DSK_TRACK_SIZE = 0x32,  /* standard: of every record */
    DSK_TRACK_TABLE = 0x34, /* extended: of each record, in units */

    DSK_TRACK_CYLINDER = 0x10,
    DSK_TRACK_SIDE = 0x11,
    DSK_TRACK_RECORDING = 0x13,
    DSK_TRACK_SIZE_CODE = 0x14,
    DSK_TRACK_COUNT = 0x15,
    DSK_TRACK_GAP = 0x16,
    DSK_TRACK_FILLER = 0x17,
    DSK_TRACK_SECTORS = 0x18,

    DSK_SECTOR_SIZE_CODE = 3,
    DSK_SECTOR_STATUS1 = 4,
    DSK_SECTOR_STATUS2 = 5,
    DSK_SECTOR_STORED = 6,
    DSK_SECTOR_INFO_SIZE = 8,

    DSK_RECORDING_FM = 1,
    DSK_LONGEST_SECTOR = 0x1800, /* all that a standard image keeps of a sector too long for a track */
};

static inline size_t dsk_round_up(size_t size)
{
    return (size + DSK_UNIT - 1) / DSK_UNIT * DSK_UNIT;
}

static inline size_t dsk_sector_info(int place)
{
    return DSK_TRACK_SECTORS + (size_t)place * DSK_SECTOR_INFO_SIZE;
}

static inline size_t dsk_track_header_size(int count)
{
    return dsk_round_up(dsk_sector_info(count));
}

/* Finds the tracks in Disc.image. An error gives the cause alone. */
bool dsk_index(Disc *disc, JbError *error);

#endif
