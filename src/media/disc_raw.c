/* To and from raw dumps. They do not record sector numbers, which are what tell Amstrad's formats apart. */
#include "media/disc_raw.h"

#include "media/cpm_directory.h"

enum { LAST_ENTRY_KIND = 0x21 /* CP/M Plus's date stamps */ };

static size_t track_bytes(const DiscFormat *format)
{
    return (size_t)format->sectors * (size_t)sector_size(format->size_code);
}

static size_t dump_size(const DiscFormat *format)
{
    return (size_t)format->tracks * (size_t)disc_format_sides(format) * track_bytes(format);
}

bool disc_raw_size_is_known(size_t size)
{
    for (int id = 0; id < DISC_FORMAT_COUNT; id++)
        if (size == dump_size(disc_format((DiscFormatId)id)))
            return true;
    return false;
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
                                  : user > LAST_ENTRY_KIND && user != CPM_ENTRY_FREE)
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
        if (file->size != dump_size(format))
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
    *disc = (Disc){0};
    if (!format && !(format = evident_format(file)))
        return error_in_file(error, file,
                             "a raw dump whose directory does not show its format; say which with "
                             "`jumpblock media convert FILE OUT.dsk --format data`, or system, or pcw180");
    if (file->size != dump_size(format))
        return error_in_file(error, file, "a raw dump of the %s format has %zu bytes, not %zu", format->name,
                             dump_size(format), file->size);
    if (!disc_create_formatted(disc, format))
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
        if (place < 0 || track->sectors[place].size != sector_size(format->size_code) || track->sectors[place].status2)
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

bool disc_to_raw(const Disc *disc, Bytes *dump, JbError *error)
{
    DiscFormat format;
    if (!disc_detect_format(disc, &format))
        return error_set(error, "the disc is in none of Amstrad's formats, so a raw dump cannot hold it");
    for (int number = 0; number < DISC_CYLINDER_LIMIT * DISC_SIDES; number++) {
        const int cylinder = number / DISC_SIDES, side = number % DISC_SIDES;
        Track track;
        disc_read_track(disc, cylinder, side, &track);
        const bool within = cylinder < format.tracks && side < disc_format_sides(&format);
        if (within ? !append_track(&track, &format, dump) : !is_blank(&track))
            return error_set(error, "track %d is not as the %s format has it, so a raw dump cannot hold it", cylinder,
                             format.name);
    }
    return true;
}
