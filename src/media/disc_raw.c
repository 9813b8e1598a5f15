/* To and from raw dumps. They do not record sector numbers, which are what tell Amstrad's formats apart. */
#include "media/disc_raw.h"

#include "base/numbers.h"
#include "media/cpm_directory.h"

enum { MOST_EXTRA_CYLINDERS = 4 };

static size_t track_bytes(const DiscFormat *format)
{
    return (size_t)format->sectors * (size_t)sector_size(format->size_code);
}

static size_t cylinder_bytes(const DiscFormat *format)
{
    return (size_t)disc_format_sides(format) * track_bytes(format);
}

static bool has_size_of(const JbFile *file, const DiscFormat *format)
{
    const size_t cylinders = file->size / cylinder_bytes(format), least = (size_t)format->tracks;
    return file->size % cylinder_bytes(format) == 0 && cylinders >= least &&
           cylinders <= min_size(least + MOST_EXTRA_CYLINDERS, DISC_CYLINDER_LIMIT);
}

/* A first sector that is blank specifies nothing here: a CPC's discs have one too. */
static bool specifies_format(const JbFile *file, DiscFormat *format)
{
    return file->size >= DISC_SPECIFICATION_SIZE && file->data[0] != DISC_FILLER &&
           disc_format_from_specification(file->data, format) && has_size_of(file, format);
}

bool disc_raw_recognise(const JbFile *file)
{
    DiscFormat specified;
    for (int id = 0; id < DISC_FORMAT_COUNT; id++)
        if (has_size_of(file, disc_format((DiscFormatId)id)))
            return true;
    return specifies_format(file, &specified);
}

static bool entry_is_sound(const CpmParameters *parameters, const uint8_t *entry)
{
    bool sound = entry[CPM_ENTRY_RECORDS] <= CPM_EXTENT_RECORDS;
    for (int i = 0; i < CPM_NAME_SIZE; i++)
        sound &= (entry[CPM_ENTRY_NAME + i] & ~CPM_ATTRIBUTE) >= ' ';
    for (int slot = 0; slot < cpm_blocks_per_entry(parameters); slot++)
        sound &= cpm_entry_block(parameters, entry, slot) <= parameters->last_block;
    return sound;
}

static bool has_directory(const JbFile *file, const DiscFormat *format)
{
    const CpmParameters parameters = disc_format_parameters(format);
    const uint8_t *entry = file->data + (size_t)format->reserved_tracks * track_bytes(format);
    int files = 0;
    for (int index = 0; index <= parameters.last_entry; index++, entry += CPM_ENTRY_SIZE) {
        const int user = entry[CPM_ENTRY_USER];
        if (user <= CPM_LAST_USER ? !entry_is_sound(&parameters, entry)
                                  : user > CPM_ENTRY_STAMPS && user != CPM_ENTRY_FREE)
            return false;
        files += user <= CPM_LAST_USER;
    }
    return files > 0;
}

/* The only format of that size, or the only one with a directory; else NULL. */
static const DiscFormat *evident_format(const JbFile *file)
{
    const DiscFormat *by_size = NULL, *by_directory = NULL;
    int sizes = 0, directories = 0;
    for (int id = 0; id < DISC_FORMAT_COUNT; id++) {
        const DiscFormat *format = disc_format((DiscFormatId)id);
        if (!has_size_of(file, format))
            continue;
        by_size = format;
        sizes++;
        if (has_directory(file, format)) {
            by_directory = format;
            directories++;
        }
    }
    return sizes == 1 ? by_size : directories == 1 ? by_directory : NULL;
}

bool disc_from_raw(Disc *disc, const JbFile *file, const DiscFormat *format, JbError *error)
{
    DiscFormat specified;
    *disc = (Disc){0};
    if (!format && !(format = specifies_format(file, &specified) ? &specified : evident_format(file)))
        return error_in_file(error, file,
                             "a raw dump whose directory does not show its format; say which with "
                             "`jumpblock media convert FILE OUT.dsk --format data`, or system, or pcw180");
    if (!has_size_of(file, format))
        return error_in_file(error, file, "a raw dump of the %s format has %zu bytes, not %zu", format->name,
                             (size_t)format->tracks * cylinder_bytes(format), file->size);
    DiscFormat whole = *format;
    whole.tracks = (int)(file->size / cylinder_bytes(format));
    if (!disc_create_formatted(disc, &whole))
        return error_set(error, "out of memory");
    const int size = sector_size(format->size_code);
    const uint8_t *data = file->data;
    for (int number = 0; number < disc->cylinders * disc->sides; number++) {
        const int cylinder = number / disc->sides, side = number % disc->sides;
        Track track;
        disc_read_track(disc, cylinder, side, &track);
        for (int i = 0; i < format->sectors; i++, data += size)
            disc_write_sector(disc, cylinder, side, track_find_sector(&track, format->first_sector + i), data, size,
                              false);
    }
    return true;
}

static bool append_track(const Track *track, const DiscFormat *format, Bytes *dump)
{
    for (int i = 0; i < format->sectors; i++) {
        const int place = track_find_sector(track, format->first_sector + i);
        if (place < 0 || track->sectors[place].size != sector_size(format->size_code) ||
            track->sectors[place].status2 || sector_is_faulty(&track->sectors[place]))
            return false;
        bytes_append(dump, track->sectors[place].data, (size_t)track->sectors[place].size);
    }
    return track->count == format->sectors;
}

static bool is_blank(const Track *track)
{
    for (int place = 0; place < track->count; place++)
        for (int i = 0; i < track->sectors[place].size; i++)
            if (track->sectors[place].data[i] != track->filler)
                return false;
    return true;
}

/* The format's, and any extra ones that hold something. */
static int cylinders_to_dump(const Disc *disc, const DiscFormat *format)
{
    int count = format->tracks;
    for (int number = 0; number < MOST_EXTRA_CYLINDERS * DISC_SIDES; number++) {
        const int cylinder = format->tracks + number / DISC_SIDES;
        Track track;
        disc_read_track(disc, cylinder, number % DISC_SIDES, &track);
        count = is_blank(&track) ? count : cylinder + 1;
    }
    return count;
}

bool disc_to_raw(const Disc *disc, Bytes *dump, JbError *error)
{
    DiscFormat format;
    if (!disc_detect_format(disc, &format))
        return error_set(error, "the disc is in none of Amstrad's formats, so a raw dump cannot hold it");
    const int cylinders = cylinders_to_dump(disc, &format);
    for (int number = 0; number < DISC_CYLINDER_LIMIT * DISC_SIDES; number++) {
        const int cylinder = number / DISC_SIDES, side = number % DISC_SIDES;
        Track track;
        disc_read_track(disc, cylinder, side, &track);
        const bool within = cylinder < cylinders && side < disc_format_sides(&format);
        if (within ? !append_track(&track, &format, dump) : !is_blank(&track))
            return error_set(error, "track %d is not as the %s format has it, so a raw dump cannot hold it", cylinder,
                             format.name);
    }
    return true;
}
