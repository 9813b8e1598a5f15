/* Rebuilding the recorded form of a track from its sectors. */
#include "media/track_layout.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

enum { GAP_BYTE = 0x4E, SYNC_SIZE = 12, MARK_SIZE = 4, ID_MARK = 0xFE, DATA_MARK = 0xFB, DELETED_MARK = 0xF8 };
enum { CRC_POLYNOMIAL = 0x1021, ID_GAP = 22, SMALLEST_SECTOR = 128 };

/* ---- Where sectors start ---- */

/* A sector of an odd size was dumped with all that follows it, up to the next one's mark. */
static bool includes_gap(const Sector *sector)
{
    return sector->size > 0 && (sector->size < SMALLEST_SECTOR || (sector->size & (sector->size - 1)) != 0);
}

static int total_length(const Track *track, int longest, int lengths[DISC_SECTOR_LIMIT])
{
    int total = 0;
    for (int place = 0; place < track->count; place++) {
        const Sector *sector = &track->sectors[place];
        lengths[place] =
            TRACK_SECTOR_OVERHEAD + min_int(min_int(sector->size, sector_size(sector->id.size_code)), longest);
        total += lengths[place];
    }
    return total;
}

static bool has_positions(const Track *track)
{
    for (int place = 0; place < track->count; place++)
        if (track->sectors[place].position <= (place ? track->sectors[place - 1].position : 0))
            return false;
    return true;
}

/* Sectors that cannot all be as long as their IDs say are as long as the track was formatted for. */
void track_layout(const Track *track, int starts[DISC_SECTOR_LIMIT])
{
    const int room = TRACK_LENGTH - TRACK_PREAMBLE;
    int lengths[DISC_SECTOR_LIMIT];
    int total = total_length(track, TRACK_LENGTH, lengths);
    if (total > room)
        total = total_length(track, sector_size(track->size_code), lengths);
    const int gap = clamp_int((room - total) / max_int(track->count, 1), 0, track->gap);
    const bool recorded = has_positions(track);
    int offset = 0;
    for (int place = 0; place < track->count; place++) {
        if (recorded)
            starts[place] = max_int((track->sectors[place].position * TRACK_LENGTH >> 16) - TRACK_ID_MARK, 0);
        else
            starts[place] = TRACK_PREAMBLE + (total > room ? (int)((int64_t)offset * room / total) : offset);
        offset += lengths[place] + gap;
    }
}

/* ---- What the head reads ---- */

typedef struct Reader {
    uint8_t *data;
    int left;
    int crc;
    bool slipped; /* by half a cell, so that the head reads the clock bits between the data's */
    int last_byte;
} Reader;

static void put_byte(Reader *reader, int value)
{
    reader->crc ^= low_byte(value) << 8;
    for (int bit = 0; bit < 8; bit++)
        reader->crc = to_word(reader->crc << 1) ^ (reader->crc & 0x8000 ? CRC_POLYNOMIAL : 0);
    if (reader->left > 0) {
        const int clock_bits = ~(value | value >> 1 | reader->last_byte << 7);
        *reader->data++ = low_byte(reader->slipped ? clock_bits : value);
        reader->last_byte = value;
        reader->left--;
    }
}

static void put_run(Reader *reader, int value, int count)
{
    for (int i = 0; i < count && reader->left > 0; i++)
        put_byte(reader, value);
}

static void put_bytes(Reader *reader, const uint8_t *bytes, int count)
{
    for (int i = 0; i < count && reader->left > 0; i++)
        put_byte(reader, bytes[i]);
}

static void put_mark(Reader *reader, int mark)
{
    reader->crc = 0xFFFF;
    put_bytes(reader, (const uint8_t[]){0xA1, 0xA1, 0xA1, low_byte(mark)}, MARK_SIZE);
}

/* The CRC, a gap, and the zeros before the next mark. */
static void put_tail(Reader *reader, int gap)
{
    put_bytes(reader, (const uint8_t[]){high_byte(reader->crc), low_byte(reader->crc)}, TRACK_CRC_SIZE);
    put_run(reader, GAP_BYTE, gap);
    put_run(reader, 0, SYNC_SIZE);
}

static void put_id(Reader *reader, SectorId id)
{
    put_mark(reader, ID_MARK);
    put_bytes(reader, (const uint8_t[]){id.cylinder, id.head, id.number, id.size_code}, sizeof id);
    put_tail(reader, ID_GAP);
}

/* Where sectors overlap, as in the KBI protection, one's data holds the next one's ID and stops at its data mark. */
static bool ends_in_id_of(const Sector *sector, const Sector *next)
{
    enum { NEAREST = TRACK_ID_END - TRACK_ID_MARK, FARTHEST = 2 * TRACK_DATA };
    const uint8_t id[] = {0xA1, ID_MARK, next->id.cylinder, next->id.head, next->id.number, next->id.size_code};
    for (int back = NEAREST; back <= min_int(FARTHEST, sector->size); back++)
        if (memcmp(sector->data + sector->size - back, id, sizeof id) == 0)
            return true;
    return false;
}

/* A dump that crosses a splice may come out of it half a cell late. The zeros before the next mark then read as &FF. */
static bool ends_slipped(const Sector *sector, const uint8_t *bytes)
{
    if (!includes_gap(sector) || sector->size < SYNC_SIZE)
        return false;
    for (int back = 1; back <= SYNC_SIZE; back++)
        if (bytes[sector->size - back] != 0xFF)
            return false;
    return true;
}

/* Positions were measured by timing, so the gap that the track was formatted with is better where they agree. */
static int gap_after(const Track *track, const Sector *sector, int distance)
{
    const int measured = distance - TRACK_SECTOR_OVERHEAD - sector->size;
    return abs(measured - track->gap) <= distance / 50 ? track->gap : measured;
}

static int data_mark(const Sector *sector)
{
    return sector->status2 & SECTOR_2_DELETED ? DELETED_MARK : DATA_MARK;
}

void track_read_from(const Track *track, int place, uint32_t reading, uint8_t *data, int size)
{
    const Sector *sector = &track->sectors[place];
    const uint8_t *bytes = sector->data + reading % (uint32_t)sector->readings * (size_t)sector->size;
    if (size <= sector->size) {
        memcpy(data, bytes, (size_t)size);
        return;
    }
    int starts[DISC_SECTOR_LIMIT];
    uint8_t unseen[MARK_SIZE];
    Reader reader = {.data = unseen, .left = MARK_SIZE};
    track_layout(track, starts);
    put_mark(&reader, data_mark(sector));
    for (reader = (Reader){.data = data, .left = size, .crc = reader.crc}; reader.left > 0; bytes = sector->data) {
        const int next = (place + 1) % track->count;
        const int distance = starts[next] - starts[place] + (next == 0 ? TRACK_LENGTH : 0);
        put_bytes(&reader, bytes, sector->size);
        if (ends_slipped(sector, bytes)) {
            reader.slipped = !reader.slipped;
            reader.last_byte = 0;
        }
        if (!includes_gap(sector))
            put_tail(&reader, gap_after(track, sector, distance));
        if (!ends_in_id_of(sector, &track->sectors[next]))
            put_id(&reader, track->sectors[next].id);
        sector = &track->sectors[place = next];
        put_mark(&reader, data_mark(sector));
    }
}
