/* A floppy disc: tracks of sectors, kept as the DSK or extended DSK image that it came from. Writing changes that image
 * in place, so all that is not written to stays byte for byte. */
#ifndef MEDIA_DISC_H
#define MEDIA_DISC_H

#include "base/archive.h"

enum {
    DISC_SIDES = 2,
    DISC_CYLINDER_LIMIT = 102,
    DISC_SECTOR_LIMIT = 128,     /* on a track */
    DISC_TRACK_LIMIT = 0xFF00,   /* bytes in a track's record */
    DISC_IMAGE_LIMIT = 16 << 20, /* bytes in a file */
    DISC_LARGEST_SIZE_CODE = 8,
    DISC_MOST_WIDE_TRACKS = 45, /* that a 40-track drive can write */
};

/* How a sector reads, in the bits of the uPD765's status registers 1 and 2. */
enum {
    SECTOR_1_NO_ADDRESS_MARK = 0x01,
    SECTOR_1_CRC_ERROR = 0x20, /* in the ID, unless SECTOR_2_DATA_CRC_ERROR is set too */
    SECTOR_2_NO_DATA_MARK = 0x01,
    SECTOR_2_DATA_CRC_ERROR = 0x20,
    SECTOR_2_DELETED = 0x40,
};

/* What is recorded in front of a sector. It need not tell the truth. */
typedef struct SectorId {
    uint8_t cylinder, head, number, size_code;
} SectorId;

typedef struct Sector {
    SectorId id;
    uint8_t status1, status2;
    const uint8_t *data; /* valid until the disc next changes */
    int size;            /* bytes held of one reading: it may be fewer or more than the ID says */
    int readings;        /* more than one, one after another, for a weak sector */
    int position;        /* of its ID, in 65536ths of a turn from the index hole; 0 if the image does not say */
} Sector;

/* A track's sectors in the order that they pass the head. An unformatted track has none. */
typedef struct Track {
    int count;
    uint8_t size_code, gap, filler; /* as it was formatted */
    bool single_density;
    Sector sectors[DISC_SECTOR_LIMIT];
} Track;

typedef struct TrackRecord {
    uint32_t start, size; /* in the image; the size is 0 if the track is missing */
    uint32_t positions;   /* where the image lists those of its sectors; 0 if it does not */
} TrackRecord;

/* Zeroed, it is no disc. */
typedef struct Disc {
    Bytes image;
    bool extended;
    bool changed;
    int cylinders, sides;
    TrackRecord records[DISC_CYLINDER_LIMIT][DISC_SIDES];
} Disc;

static inline int sector_size(int size_code)
{
    return 128 << (size_code < DISC_LARGEST_SIZE_CODE ? size_code : DISC_LARGEST_SIZE_CODE);
}

static inline bool disc_present(const Disc *disc)
{
    return disc->image.size != 0;
}

/* Whether a 40-track drive wrote it. An 80-track drive takes two steps for each of its tracks. */
static inline bool disc_has_wide_tracks(const Disc *disc)
{
    return disc->sides == 1 && disc->cylinders <= DISC_MOST_WIDE_TRACKS;
}

/* Whether reading it gives an error. */
static inline bool sector_is_faulty(const Sector *sector)
{
    return sector->status1 & (SECTOR_1_CRC_ERROR | SECTOR_1_NO_ADDRESS_MARK) ||
           sector->status2 & (SECTOR_2_DATA_CRC_ERROR | SECTOR_2_NO_DATA_MARK);
}

/* Whether a file claims to be a DSK image, sound or not. */
bool disc_recognise(const JbFile *file);
/* Both overwrite `disc` without freeing it, and leave it zeroed on failure. The second makes an unformatted disc. */
bool disc_load(Disc *disc, const JbFile *file, JbError *error);
bool disc_create(Disc *disc, int cylinders, int sides);
/* The same tracks under fresh headers. Fails if a standard image is asked for and cannot hold them. */
bool disc_rewrite(Disc *disc, const Disc *original, bool extended);
void disc_free(Disc *disc);
void disc_archive(Disc *disc, Archive *archive);

/* Any cylinder and side may be asked for. */
void disc_read_track(const Disc *disc, int cylinder, int side, Track *track);
/* The place on its track of the first sector with this number, or -1. */
int track_find_sector(const Track *track, int number);

/* Records a sector's data afresh, which cures its faults. Fails if there is no such sector or no room in the image. */
bool disc_write_sector(Disc *disc, int cylinder, int side, int place, const uint8_t *data, int size, bool deleted);
/* Replaces a track. A sector whose `data` is NULL holds the filler. The disc gains cylinders or a side as needed, and
 * a standard image becomes an extended one if it must. Fails past the limits above. */
bool disc_write_track(Disc *disc, int cylinder, int side, const Track *track);

#endif
