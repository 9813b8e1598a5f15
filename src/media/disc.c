/* Reading DSK and extended DSK images, including those whose headers were written carelessly. */
#include "media/disc.h"

#include "base/numbers.h"
#include "base/text.h"
#include "media/dsk_layout.h"

#include <string.h>

static bool begins_with(const uint8_t *data, size_t size, const char *upper_case)
{
    for (size_t i = 0; upper_case[i]; i++)
        if (i >= size || ascii_upper(data[i]) != upper_case[i])
            return false;
    return true;
}

static bool all_the_same(const uint8_t *data, size_t size)
{
    return size == 0 || memcmp(data, data + 1, size - 1) == 0;
}

static bool track_begins_at(const Bytes *image, size_t start)
{
    return start < image->size && begins_with(image->data + start, image->size - start, "TRACK-INFO");
}

bool disc_recognise(const JbFile *file)
{
    return begins_with(file->data, file->size, "MV - CPC") || begins_with(file->data, file->size, "EXTENDED CPC") ||
           (file->size > DSK_UNIT && begins_with(file->data + DSK_UNIT, file->size - DSK_UNIT, "TRACK-INFO"));
}

/* ---- Where a track's sectors lie in its record ---- */

typedef enum Packing { PACKED_BY_STORED_LENGTH, PACKED_BY_TRACK_SIZE, PACKED_BY_OWN_SIZE } Packing;

static size_t stored_length(const uint8_t *record, int place, Packing packing)
{
    const uint8_t *info = record + dsk_sector_info(place);
    if (packing == PACKED_BY_STORED_LENGTH)
        return load_le16(info + DSK_SECTOR_STORED);
    const int size_code = packing == PACKED_BY_OWN_SIZE ? info[DSK_SECTOR_SIZE_CODE] : record[DSK_TRACK_SIZE_CODE];
    return (size_t)min_int(sector_size(size_code), DSK_LONGEST_SECTOR);
}

static size_t packed_size(const uint8_t *record, Packing packing)
{
    size_t size = dsk_track_header_size(record[DSK_TRACK_COUNT]);
    for (int place = 0; place < record[DSK_TRACK_COUNT]; place++)
        size += stored_length(record, place, packing);
    return size;
}

/* Some tools leave out the lengths of an extended image, or give a standard one the wrong size for its track. */
static Packing choose_packing(const Disc *disc, const uint8_t *record, size_t size)
{
    const size_t header = dsk_track_header_size(record[DSK_TRACK_COUNT]);
    if (disc->extended && (packed_size(record, PACKED_BY_STORED_LENGTH) > header || size <= header))
        return PACKED_BY_STORED_LENGTH;
    const size_t by_track = packed_size(record, PACKED_BY_TRACK_SIZE);
    const size_t by_own = packed_size(record, PACKED_BY_OWN_SIZE);
    return by_own <= size && (by_track > size || by_track < by_own) ? PACKED_BY_OWN_SIZE : PACKED_BY_TRACK_SIZE;
}

static Sector describe_sector(const uint8_t *info, const uint8_t *data, int stored, Packing packing)
{
    Sector sector = {{info[0], info[1], info[2], info[3]},
                     info[DSK_SECTOR_STATUS1],
                     info[DSK_SECTOR_STATUS2],
                     data,
                     stored,
                     .readings = 1};
    const int nominal = sector_size(sector.id.size_code);
    if (stored > nominal && packing != PACKED_BY_STORED_LENGTH) {
        sector.size = nominal;
    } else if (stored > nominal && stored % nominal == 0) {
        sector.size = nominal;
        sector.readings = stored / nominal;
    }
    return sector;
}

static int recorded_position(const uint8_t *list, int place)
{
    const uint32_t length = load_le16(list), offset = load_le16(&list[2 + 2 * place]);
    return offset < length ? (int)((offset << 16) / length) : 0;
}

void disc_read_track(const Disc *disc, int cylinder, int side, Track *track)
{
    memset(track, 0, offsetof(Track, sectors));
    if (cylinder < 0 || cylinder >= disc->cylinders || side < 0 || side >= disc->sides)
        return;
    const TrackRecord where = disc->records[cylinder][side];
    if (where.size == 0 || !track_begins_at(&disc->image, where.start))
        return;
    const uint8_t *record = disc->image.data + where.start;
    track->count = record[DSK_TRACK_COUNT];
    track->size_code = record[DSK_TRACK_SIZE_CODE];
    track->gap = record[DSK_TRACK_GAP];
    track->filler = record[DSK_TRACK_FILLER];
    track->single_density = disc->extended && record[DSK_TRACK_RECORDING] == DSK_RECORDING_FM;

    const Packing packing = choose_packing(disc, record, where.size);
    size_t offset = dsk_track_header_size(track->count);
    for (int place = 0; place < track->count; place++) {
        const size_t stored = min_size(stored_length(record, place, packing), where.size - offset);
        track->sectors[place] = describe_sector(record + dsk_sector_info(place), record + offset, (int)stored, packing);
        offset += stored;
        if (where.positions)
            track->sectors[place].position = recorded_position(disc->image.data + where.positions, place);
    }
}

int track_find_sector(const Track *track, int number)
{
    for (int place = 0; place < track->count; place++)
        if (track->sectors[place].id.number == number)
            return place;
    return -1;
}

/* ---- Where the tracks lie in the file ---- */

static bool record_ends_at(const Bytes *image, size_t end)
{
    return end == image->size || track_begins_at(image, end);
}

static bool report_truncation(const Disc *disc, int cylinder, JbError *error)
{
    return error_set(error, "the disc image is truncated: it ends after %zu bytes, in track %d of %d", disc->image.size,
                     cylinder, disc->cylinders);
}

/* Checks the record at `start` and corrects its size, if the file's header was wrong and the track's own is right. */
static bool measure_record(const Disc *disc, int cylinder, size_t start, size_t *size, JbError *error)
{
    const uint8_t *record = disc->image.data + start;
    const size_t left = disc->image.size - start;
    if (left < DSK_UNIT)
        return report_truncation(disc, cylinder, error);
    if (!track_begins_at(&disc->image, start)) {
        if (!all_the_same(record, DSK_UNIT))
            return error_set(error, "the disc image is damaged: track %d does not begin with \"Track-Info\"", cylinder);
        return *size <= left || report_truncation(disc, cylinder, error);
    }
    const int count = record[DSK_TRACK_COUNT];
    if (count > DISC_SECTOR_LIMIT)
        return error_set(error, "track %d of the disc image claims %d sectors; the limit is %d", cylinder, count,
                         DISC_SECTOR_LIMIT);
    if (left < dsk_track_header_size(count))
        return report_truncation(disc, cylinder, error);
    const size_t needed = packed_size(record, choose_packing(disc, record, *size));
    if (!record_ends_at(&disc->image, start + *size)) {
        if (record_ends_at(&disc->image, start + needed))
            *size = needed;
        else if (record_ends_at(&disc->image, start + dsk_round_up(needed)))
            *size = dsk_round_up(needed);
    }
    if (*size > left && needed > left)
        return report_truncation(disc, cylinder, error);
    *size = min_size(*size, left);
    if (*size < dsk_track_header_size(count))
        return error_set(error, "the disc image is damaged: track %d is too short for its list of sectors", cylinder);
    return true;
}

/* By which sizes the header gives, and only if it gives both kinds or neither by what it says. */
static bool is_extended(const Bytes *image)
{
    const uint8_t *table = image->data + DSK_TRACK_TABLE;
    const bool has_table = table[0] != 0 || !all_the_same(table, DSK_UNIT - DSK_TRACK_TABLE);
    const bool has_size = load_le16(image->data + DSK_TRACK_SIZE) != 0;
    return has_table != has_size ? has_table : begins_with(image->data, image->size, "EXTENDED");
}

static size_t declared_size(const Disc *disc, int track)
{
    if (disc->extended)
        return (size_t)disc->image.data[DSK_TRACK_TABLE + track] * DSK_UNIT;
    return (size_t)max_int(load_le16(disc->image.data + DSK_TRACK_SIZE), DSK_UNIT);
}

static void index_positions(Disc *disc, size_t start)
{
    const Bytes *image = &disc->image;
    const size_t signature = strlen(DSK_POSITIONS_SIGNATURE);
    if (image->size - start < signature || memcmp(image->data + start, DSK_POSITIONS_SIGNATURE, signature) != 0)
        return;
    start += signature + 2;
    for (int track = 0; track < disc->cylinders * disc->sides; track++) {
        TrackRecord *record = &disc->records[track / disc->sides][track % disc->sides];
        const size_t words = 1U + (record->size ? image->data[record->start + DSK_TRACK_COUNT] : 0U);
        if (start + 2 * words > image->size)
            return;
        record->positions = (uint32_t)start;
        start += 2 * words;
    }
}

bool dsk_index(Disc *disc, JbError *error)
{
    const Bytes *image = &disc->image;
    memset(disc->records, 0, sizeof disc->records);
    disc->cylinders = disc->sides = 0;
    if (image->size < DSK_UNIT)
        return error_set(error, "the disc image is truncated: it ends after %zu bytes, in its header", image->size);
    const int cylinders = image->data[DSK_CYLINDERS];
    const int sides = max_int(image->data[DSK_SIDES] & 0x7F, 1);
    if (sides > DISC_SIDES)
        return error_set(error, "the disc image is damaged: it claims %d sides", sides);
    if (cylinders > DISC_CYLINDER_LIMIT)
        return error_set(error, "the disc image claims %d tracks; the limit is %d", cylinders, DISC_CYLINDER_LIMIT);
    disc->extended = is_extended(image);
    disc->cylinders = cylinders;
    disc->sides = sides;

    size_t start = DSK_UNIT;
    for (int track = 0; track < cylinders * sides; track++) {
        size_t size = declared_size(disc, track);
        if (size == 0)
            continue;
        if (start > DSK_UNIT && start == image->size)
            break; /* the header counts tracks that were never stored */
        if (!measure_record(disc, track / sides, start, &size, error))
            return false;
        disc->records[track / sides][track % sides] = (TrackRecord){(uint32_t)start, (uint32_t)size, 0};
        start += size;
    }
    index_positions(disc, start);
    return true;
}

/* ---- Whole discs ---- */

bool disc_load(Disc *disc, const JbFile *file, JbError *error)
{
    *disc = (Disc){0};
    if (file->size == 0)
        return error_in_file(error, file, "the file is empty, so it is no disc image");
    if (!disc_recognise(file))
        return error_in_file(error, file, "not a disc image: it begins with neither \"MV - CPC\" nor \"EXTENDED CPC\"");
    if (file->size > DISC_IMAGE_LIMIT)
        return error_in_file(error, file, "too large for a disc image; the limit is %d MB", DISC_IMAGE_LIMIT >> 20);
    JbError cause = {"out of memory"};
    bytes_append(&disc->image, file->data, file->size);
    if (!disc->image.failed && dsk_index(disc, &cause))
        return true;
    disc_free(disc);
    return error_in_file(error, file, "%s", cause.message);
}

void disc_free(Disc *disc)
{
    bytes_free(&disc->image);
    *disc = (Disc){0};
}

void disc_archive(Disc *disc, Archive *archive)
{
    archive_bool(archive, &disc->changed);
    archive_bytes(archive, &disc->image);
    if (!archive->loading)
        return;
    if (!disc_present(disc) || !archive_require(archive, disc->image.size <= DISC_IMAGE_LIMIT && dsk_index(disc, NULL)))
        disc_free(disc);
}
