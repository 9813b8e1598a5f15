/* Rebuilding the recorded form of a track from its sectors. */
#include "media/track_layout.h"

#include "base/numbers.h"

#include <string.h>

enum { GAP_BYTE = 0x4E, SYNC_SIZE = 12, MARK_SIZE = 4, ID_MARK = 0xFE, DATA_MARK = 0xFB, DELETED_MARK = 0xF8 };
enum { CRC_POLYNOMIAL = 0x1021 };

static int recorded_length(const Sector *sector)
{
    return TRACK_SECTOR_OVERHEAD + min_int(sector->size, sector_size(sector->id.size_code));
}

void track_layout(const Track *track, int starts[DISC_SECTOR_LIMIT])
{
    const int room = TRACK_LENGTH - TRACK_PREAMBLE;
    int total = 0;
    for (int place = 0; place < track->count; place++)
        total += recorded_length(&track->sectors[place]);
    const int gap = clamp_int((room - total) / max_int(track->count, 1), 0, track->gap);
    int offset = 0;
    for (int place = 0; place < track->count; place++) {
        starts[place] = TRACK_PREAMBLE + (total > room ? (int)((int64_t)offset * room / total) : offset);
        offset += recorded_length(&track->sectors[place]) + gap;
    }
}

static uint16_t crc_of(const uint8_t *data, int size)
{
    int crc = 0xFFFF;
    for (int i = 0; i < size; i++) {
        crc ^= data[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = to_word(crc << 1) ^ (crc & 0x8000 ? CRC_POLYNOMIAL : 0);
    }
    return to_word(crc);
}

/* `content` is where the field's first byte goes. */
static void record_field(uint8_t *content, int mark, const uint8_t *data, int size)
{
    uint8_t *marks = content - MARK_SIZE;
    memset(marks - SYNC_SIZE, 0, SYNC_SIZE);
    memset(marks, 0xA1, MARK_SIZE - 1);
    content[-1] = low_byte(mark);
    if (size > 0)
        memcpy(content, data, (size_t)size);
    const uint16_t crc = crc_of(marks, MARK_SIZE + size);
    content[size] = high_byte(crc);
    content[size + 1] = low_byte(crc);
}

void track_read_from(const Track *track, int place, uint32_t reading, uint8_t *data, int size)
{
    const Sector *wanted = &track->sectors[place];
    const int held = min_int(wanted->size, size);
    memcpy(data, wanted->data + reading % (uint32_t)wanted->readings * (size_t)wanted->size, (size_t)held);
    if (held == size)
        return;

    int starts[DISC_SECTOR_LIMIT];
    uint8_t recorded[2 * TRACK_LENGTH + TRACK_SECTOR_OVERHEAD];
    track_layout(track, starts);
    memset(recorded, GAP_BYTE, sizeof recorded);
    for (int i = 0; i < track->count; i++) {
        const Sector *sector = &track->sectors[i];
        const uint8_t id[] = {sector->id.cylinder, sector->id.head, sector->id.number, sector->id.size_code};
        record_field(recorded + starts[i] + TRACK_ID, ID_MARK, id, sizeof id);
        record_field(recorded + starts[i] + TRACK_DATA, sector->status2 & SECTOR_2_DELETED ? DELETED_MARK : DATA_MARK,
                     sector->data, min_int(recorded_length(sector) - TRACK_SECTOR_OVERHEAD, TRACK_LENGTH));
    }
    for (int i = held; i < size; i++)
        data[i] = recorded[(starts[place] + TRACK_DATA + i) % TRACK_LENGTH];
}
