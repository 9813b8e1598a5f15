/* Changing a disc image: a sector in place, or a track by building the file anew around the other tracks' records. */
#include "base/numbers.h"
#include "media/dsk_layout.h"

#include <string.h>

static const char creator[] = "Jumpblock";

static size_t stored_size(const Sector *sector)
{
    return (size_t)sector->size * (size_t)sector->readings;
}

static size_t record_size(const Track *track)
{
    size_t size = dsk_track_header_size(track->count);
    for (int place = 0; place < track->count; place++)
        size += stored_size(&track->sectors[place]);
    return dsk_round_up(size);
}

static void append_record(Bytes *image, const Track *track, int cylinder, int side, size_t size)
{
    uint8_t *record = bytes_extend(image, size);
    if (!record)
        return;
    memcpy(record, DSK_TRACK_SIGNATURE, sizeof DSK_TRACK_SIGNATURE);
    record[DSK_TRACK_CYLINDER] = low_byte(cylinder);
    record[DSK_TRACK_SIDE] = low_byte(side);
    record[DSK_TRACK_RECORDING] = track->single_density ? DSK_RECORDING_FM : 0;
    record[DSK_TRACK_SIZE_CODE] = track->size_code;
    record[DSK_TRACK_COUNT] = low_byte(track->count);
    record[DSK_TRACK_GAP] = track->gap;
    record[DSK_TRACK_FILLER] = track->filler;
    uint8_t *data = record + dsk_track_header_size(track->count);
    for (int place = 0; place < track->count; place++) {
        const Sector *sector = &track->sectors[place];
        const SectorId id = sector->id;
        const uint8_t info[] = {id.cylinder, id.head, id.number, id.size_code, sector->status1, sector->status2};
        memcpy(record + dsk_sector_info(place), info, sizeof info);
        store_le16(record + dsk_sector_info(place) + DSK_SECTOR_STORED, (int)stored_size(sector));
        if (sector->data)
            memcpy(data, sector->data, stored_size(sector));
        else
            memset(data, track->filler, stored_size(sector));
        data += stored_size(sector);
    }
}

/* The size that all records would share with `track` among them, or 0 if the image must be an extended one. */
static size_t standard_record_size(const Disc *disc, const Track *track)
{
    const size_t size = load_le16(disc->image.data + DSK_TRACK_SIZE);
    if (disc->extended || track->single_density || record_size(track) > size)
        return 0;
    for (int place = 0; place < track->count; place++) {
        const Sector *sector = &track->sectors[place];
        if (sector->id.size_code != track->size_code || sector->readings != 1 ||
            sector->size != min_int(sector_size(track->size_code), DSK_LONGEST_SECTOR))
            return 0;
    }
    for (int cylinder = 0; cylinder < disc->cylinders; cylinder++)
        for (int side = 0; side < disc->sides; side++)
            if (disc->records[cylinder][side].size > size)
                return 0;
    return size;
}

/* `standard_size` is 0 for an extended image. */
static void append_track(Bytes *image, const Track *track, int cylinder, int side, size_t standard_size)
{
    if (standard_size || track->count)
        append_record(image, track, cylinder, side, standard_size ? standard_size : record_size(track));
}

static void append_untouched_track(Bytes *image, const Disc *disc, int cylinder, int side, size_t standard_size)
{
    const TrackRecord where = disc->records[cylinder][side];
    if (where.size != 0 && disc->extended == (standard_size == 0)) {
        bytes_append(image, disc->image.data + where.start, where.size);
        bytes_extend(image, (standard_size ? standard_size : dsk_round_up(where.size)) - where.size);
        return;
    }
    Track track;
    disc_read_track(disc, cylinder, side, &track);
    append_track(image, &track, cylinder, side, standard_size);
}

static void append_header(Bytes *image, const Disc *disc, int cylinders, int sides, bool extended)
{
    bytes_append(image, disc->image.data, DSK_UNIT);
    if (image->failed)
        return;
    image->data[DSK_CYLINDERS] = low_byte(cylinders);
    image->data[DSK_SIDES] = low_byte(sides);
    if (extended) {
        memcpy(image->data, DSK_EXTENDED_SIGNATURE, DSK_CREATOR); /* NOLINT(bugprone-not-null-terminated-result) */
        memset(image->data + DSK_TRACK_SIZE, 0, DSK_UNIT - DSK_TRACK_SIZE);
    }
}

/* What follows the last track. */
static void append_trailer(Bytes *image, const Disc *disc)
{
    size_t end = DSK_UNIT;
    for (int cylinder = 0; cylinder < disc->cylinders; cylinder++)
        for (int side = 0; side < disc->sides; side++)
            end += disc->records[cylinder][side].size;
    bytes_append(image, disc->image.data + end, disc->image.size - end);
}

static bool lists_positions(const Disc *disc)
{
    return disc->records[0][0].positions != 0;
}

/* The list of sectors' positions is dropped, being wrong once a track has changed shape. */
bool disc_write_track(Disc *disc, int cylinder, int side, const Track *track)
{
    if (!disc_present(disc) || cylinder < 0 || cylinder >= DISC_CYLINDER_LIMIT || side < 0 || side >= DISC_SIDES)
        return false;
    const int cylinders = max_int(disc->cylinders, cylinder + 1);
    const int sides = max_int(disc->sides, side + 1);
    const size_t standard_size = standard_record_size(disc, track);
    Disc next = {.changed = true};
    Bytes *image = &next.image;
    append_header(image, disc, cylinders, sides, standard_size == 0);
    for (int number = 0; number < cylinders * sides && !image->failed; number++) {
        const size_t start = image->size;
        if (number == cylinder * sides + side)
            append_track(image, track, cylinder, side, standard_size);
        else
            append_untouched_track(image, disc, number / sides, number % sides, standard_size);
        if (standard_size == 0) {
            image->data[DSK_TRACK_TABLE + number] = (uint8_t)((image->size - start) / DSK_UNIT);
            image->failed |= image->size - start > DISC_TRACK_LIMIT;
        }
    }
    if (!lists_positions(disc))
        append_trailer(image, disc);
    if (image->failed || image->size > DISC_IMAGE_LIMIT || !dsk_index(&next, NULL)) {
        disc_free(&next);
        return false;
    }
    disc_free(disc);
    *disc = next;
    return true;
}

bool disc_write_sector(Disc *disc, int cylinder, int side, int place, const uint8_t *data, int size, bool deleted)
{
    Track track;
    disc_read_track(disc, cylinder, side, &track);
    if (place < 0 || place >= track.count)
        return false;
    Sector *sector = &track.sectors[place];
    sector->status1 &= (uint8_t) ~(SECTOR_1_CRC_ERROR | SECTOR_1_NO_ADDRESS_MARK);
    sector->status2 = deleted ? SECTOR_2_DELETED : 0;
    if (size > sector->size) {
        *sector = (Sector){sector->id, sector->status1, sector->status2, data, size, .readings = 1};
        return disc_write_track(disc, cylinder, side, &track);
    }
    uint8_t *info = disc->image.data + disc->records[cylinder][side].start + dsk_sector_info(place);
    info[DSK_SECTOR_STATUS1] = sector->status1;
    info[DSK_SECTOR_STATUS2] = sector->status2;
    uint8_t *stored = disc->image.data + (sector->data - disc->image.data);
    for (int reading = 0; reading < sector->readings; reading++)
        memmove(stored + (ptrdiff_t)reading * sector->size, data, (size_t)size);
    disc->changed = true;
    return true;
}

bool disc_create(Disc *disc, int cylinders, int sides)
{
    *disc = (Disc){0};
    uint8_t *header = bytes_extend(&disc->image, DSK_UNIT);
    if (header) {
        memcpy(header, DSK_EXTENDED_SIGNATURE, sizeof DSK_EXTENDED_SIGNATURE);
        memcpy(header + DSK_CREATOR, creator, sizeof creator);
        header[DSK_CYLINDERS] = low_byte(cylinders);
        header[DSK_SIDES] = low_byte(sides);
    }
    if (header && dsk_index(disc, NULL))
        return true;
    disc_free(disc);
    return false;
}

static size_t largest_record(const Disc *disc)
{
    size_t largest = DSK_UNIT;
    for (int number = 0; number < disc->cylinders * disc->sides; number++) {
        Track track;
        disc_read_track(disc, number / disc->sides, number % disc->sides, &track);
        largest = record_size(&track) > largest ? record_size(&track) : largest;
    }
    return largest;
}

bool disc_rewrite(Disc *disc, const Disc *original, bool extended)
{
    bool good = disc_create(disc, 0, original->sides);
    if (good && !extended) {
        memcpy(disc->image.data, DSK_STANDARD_SIGNATURE, DSK_CREATOR); /* NOLINT(bugprone-not-null-terminated-result) */
        store_le16(disc->image.data + DSK_TRACK_SIZE, (int)largest_record(original));
        disc->extended = false;
    }
    for (int number = 0; good && number < original->cylinders * original->sides; number++) {
        const int cylinder = number / original->sides, side = number % original->sides;
        Track track;
        disc_read_track(original, cylinder, side, &track);
        good = disc_write_track(disc, cylinder, side, &track) && disc->extended == extended;
    }
    if (good && extended && lists_positions(original)) {
        append_trailer(&disc->image, original);
        good = !disc->image.failed && dsk_index(disc, NULL);
    }
    if (!good)
        disc_free(disc);
    return good;
}
