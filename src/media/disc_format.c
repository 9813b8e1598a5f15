/* Amstrad's disc formats: their figures, their parameter blocks, telling them apart, and making blank discs. */
#include "media/disc_format.h"

#include "base/numbers.h"
#include "base/text.h"
#include "media/cpm_directory.h"

#include <string.h>

enum {
    SPECIFICATION_TYPE,
    SPECIFICATION_SIDES,
    SPECIFICATION_TRACKS,
    SPECIFICATION_SECTORS,
    SPECIFICATION_SIZE_CODE,
    SPECIFICATION_RESERVED,
    SPECIFICATION_BLOCK_SHIFT,
    SPECIFICATION_DIRECTORY,
    SPECIFICATION_READ_WRITE_GAP,
    SPECIFICATION_FORMAT_GAP,
};

enum {
    SIDEDNESS_MASK = 0x03,
    DOUBLE_TRACK = 0x80,
    SECTOR_GROUP_MASK = 0xC0,
    DIRECTORY_MAP_BITS = 16,
    KILOBYTE_SHIFT = 3,
    LARGEST_BLOCK_SHIFT = 7,
};

static const DiscFormat formats[DISC_FORMAT_COUNT] = {
    [DISC_PCW_180K] = {"pcw180", SIDES_SINGLE, 40, 9, 0x01, 2, 1, 3, 2, 0x2A, 0x52},
    [DISC_CPC_SYSTEM] = {"system", SIDES_SINGLE, 40, 9, 0x41, 2, 2, 3, 2, 0x2A, 0x52},
    [DISC_CPC_DATA] = {"data", SIDES_SINGLE, 40, 9, 0xC1, 2, 0, 3, 2, 0x2A, 0x52},
    [DISC_PCW_720K] = {"pcw720", SIDES_ALTERNATE, 80, 9, 0x01, 2, 1, 4, 4, 0x2A, 0x52},
    [DISC_CPC_IBM] = {"ibm", SIDES_SINGLE, 40, 8, 0x01, 2, 1, 3, 2, 0x2A, 0x50},
};

const DiscFormat *disc_format(DiscFormatId id)
{
    return &formats[id];
}

const DiscFormat *disc_format_by_name(const char *name)
{
    for (int id = 0; id < DISC_FORMAT_COUNT; id++)
        if (text_equal_ignoring_case(name, formats[id].name))
            return &formats[id];
    return NULL;
}

int disc_format_sides(const DiscFormat *format)
{
    return format->sidedness == SIDES_SINGLE ? 1 : 2;
}

bool disc_format_is_pcw(const DiscFormat *format)
{
    return format->first_sector == 1 && strcmp(format->name, formats[DISC_CPC_IBM].name) != 0;
}

static int block_count(const DiscFormat *format)
{
    const int tracks = format->tracks * disc_format_sides(format) - format->reserved_tracks;
    return max_int(tracks, 0) * (format->sectors << format->size_code) >> format->block_shift;
}

/* ---- Specifications ---- */

void disc_format_to_specification(const DiscFormat *format, uint8_t specification[DISC_SPECIFICATION_SIZE])
{
    int type = format->sidedness == SIDES_SINGLE ? DISC_PCW_180K : DISC_PCW_720K;
    for (int id = DISC_CPC_SYSTEM; id <= DISC_CPC_DATA; id++)
        if (format->first_sector == formats[id].first_sector)
            type = id;
    const int sides = (int)format->sidedness | (format->tracks > DISC_MOST_WIDE_TRACKS ? DOUBLE_TRACK : 0);
    const int fields[DISC_SPECIFICATION_SIZE] = {type,
                                                 sides,
                                                 format->tracks,
                                                 format->sectors,
                                                 format->size_code,
                                                 format->reserved_tracks,
                                                 format->block_shift,
                                                 format->directory_blocks,
                                                 format->read_write_gap,
                                                 format->format_gap};
    for (int i = 0; i < DISC_SPECIFICATION_SIZE; i++)
        specification[i] = low_byte(fields[i]);
}

static bool is_sensible(const DiscFormat *format)
{
    if (format->tracks > DISC_CYLINDER_LIMIT || format->sectors > DISC_SECTOR_LIMIT ||
        format->size_code > CPM_LARGEST_SIZE_CODE || format->block_shift < KILOBYTE_SHIFT ||
        format->block_shift > LARGEST_BLOCK_SHIFT)
        return false;
    const int blocks = block_count(format);
    return format->directory_blocks >= 1 && format->directory_blocks <= DIRECTORY_MAP_BITS &&
           blocks > format->directory_blocks && blocks <= (format->block_shift == KILOBYTE_SHIFT ? 0x100 : 0x10000);
}

static const char *name_of_specification(const uint8_t specification[DISC_SPECIFICATION_SIZE])
{
    for (int id = 0; id < DISC_FORMAT_COUNT; id++) {
        uint8_t known[DISC_SPECIFICATION_SIZE];
        disc_format_to_specification(&formats[id], known);
        if (memcmp(known, specification, SPECIFICATION_READ_WRITE_GAP) == 0)
            return formats[id].name;
    }
    return "custom";
}

bool disc_format_from_specification(const uint8_t specification[DISC_SPECIFICATION_SIZE], DiscFormat *format)
{
    if (specification[0] == DISC_FILLER && memcmp(specification, specification + 1, DISC_SPECIFICATION_SIZE - 1) == 0) {
        *format = formats[DISC_PCW_180K];
        return true;
    }
    const int type = specification[SPECIFICATION_TYPE];
    const int sidedness = specification[SPECIFICATION_SIDES] & SIDEDNESS_MASK;
    if (type > DISC_PCW_720K || sidedness > SIDES_SUCCESSIVE)
        return false;
    const DiscFormat given = {
        .name = name_of_specification(specification),
        .sidedness = (Sidedness)sidedness,
        .tracks = specification[SPECIFICATION_TRACKS],
        .sectors = specification[SPECIFICATION_SECTORS],
        .first_sector = formats[type].first_sector,
        .size_code = specification[SPECIFICATION_SIZE_CODE],
        .reserved_tracks = specification[SPECIFICATION_RESERVED],
        .block_shift = specification[SPECIFICATION_BLOCK_SHIFT],
        .directory_blocks = specification[SPECIFICATION_DIRECTORY],
        .read_write_gap = specification[SPECIFICATION_READ_WRITE_GAP],
        .format_gap = specification[SPECIFICATION_FORMAT_GAP],
    };
    if (!is_sensible(&given))
        return false;
    *format = given;
    return true;
}

/* ---- Parameter blocks ---- */

CpmParameters disc_format_parameters(const DiscFormat *format)
{
    const int entries = (format->directory_blocks << format->block_shift) * CPM_ENTRIES_PER_RECORD;
    CpmParameters parameters = {
        .records_per_track = format->sectors << format->size_code,
        .block_shift = format->block_shift,
        .last_block = block_count(format) - 1,
        .last_entry = entries - 1,
        .directory_map = to_word(~(0xFFFF >> format->directory_blocks)),
        .check_size = entries / CPM_ENTRIES_PER_RECORD,
        .reserved_tracks = format->reserved_tracks,
    };
    parameters.extent_mask = (cpm_blocks_per_entry(&parameters) << format->block_shift) / CPM_EXTENT_RECORDS - 1;
    return parameters;
}

enum { DPB_SPT = 0, DPB_BSH = 2, DPB_BLM, DPB_EXM, DPB_DSM, DPB_DRM = 7, DPB_AL0 = 9, DPB_AL1, DPB_CKS, DPB_OFF = 13 };

void cpm_parameters_store(const CpmParameters *parameters, uint8_t bytes[CPM_DPB_SIZE])
{
    store_le16(bytes + DPB_SPT, parameters->records_per_track);
    bytes[DPB_BSH] = low_byte(parameters->block_shift);
    bytes[DPB_BLM] = low_byte((1 << parameters->block_shift) - 1);
    bytes[DPB_EXM] = low_byte(parameters->extent_mask);
    store_le16(bytes + DPB_DSM, parameters->last_block);
    store_le16(bytes + DPB_DRM, parameters->last_entry);
    bytes[DPB_AL0] = high_byte(parameters->directory_map);
    bytes[DPB_AL1] = low_byte(parameters->directory_map);
    store_le16(bytes + DPB_CKS, parameters->check_size);
    store_le16(bytes + DPB_OFF, parameters->reserved_tracks);
}

CpmParameters cpm_parameters_load(const uint8_t bytes[CPM_DPB_SIZE])
{
    return (CpmParameters){
        .records_per_track = load_le16(bytes + DPB_SPT),
        .block_shift = clamp_int(bytes[DPB_BSH], KILOBYTE_SHIFT, LARGEST_BLOCK_SHIFT),
        .extent_mask = bytes[DPB_EXM],
        .last_block = load_le16(bytes + DPB_DSM),
        .last_entry = load_le16(bytes + DPB_DRM),
        .directory_map = make_word(bytes[DPB_AL0], bytes[DPB_AL1]),
        .check_size = load_le16(bytes + DPB_CKS),
        .reserved_tracks = load_le16(bytes + DPB_OFF),
    };
}

/* ---- Discs ---- */

void disc_format_locate(const DiscFormat *format, int track, int *cylinder, int *side)
{
    *cylinder = track;
    *side = 0;
    if (format->sidedness == SIDES_ALTERNATE) {
        *cylinder = track / 2;
        *side = track % 2;
    } else if (format->sidedness == SIDES_SUCCESSIVE && track >= format->tracks) {
        *cylinder = 2 * format->tracks - 1 - track;
        *side = 1;
    }
}

/* The CPC format that most of a track's sectors are numbered for, or -1. Protected discs have a few strangers. */
static int cpc_format_of_track(const Track *track)
{
    for (int id = DISC_CPC_SYSTEM; id <= DISC_CPC_DATA; id++) {
        int votes = 0;
        for (int place = 0; place < track->count; place++)
            votes += (track->sectors[place].id.number & SECTOR_GROUP_MASK) + 1 == formats[id].first_sector;
        if (votes > track->count / 2 ||
            (id == DISC_CPC_DATA && track_find_sector(track, formats[id].first_sector) >= 0))
            return id;
    }
    return track_find_sector(track, formats[DISC_CPC_SYSTEM].first_sector) >= 0 ? DISC_CPC_SYSTEM : -1;
}

bool disc_detect_format(const Disc *disc, DiscFormat *format)
{
    Track track;
    disc_read_track(disc, 0, 0, &track);
    const int cpc_format = cpc_format_of_track(&track);
    if (cpc_format >= 0) {
        *format = formats[cpc_format];
        return true;
    }
    const int first = track_find_sector(&track, 1);
    if (first < 0 || track.sectors[first].size < DISC_SPECIFICATION_SIZE)
        return false;
    const bool specified = disc_format_from_specification(track.sectors[first].data, format);
    if (track.count != formats[DISC_CPC_IBM].sectors || (specified && format->sectors == track.count))
        return specified;
    *format = formats[DISC_CPC_IBM];
    return true;
}

/* The CPC's own formats put a sector between each and the next, to give AMSDOS time. */
static void number_sectors(Track *track, const DiscFormat *format, int cylinder, int side)
{
    const bool interleaved = format->first_sector != 1;
    for (int place = 0; place < format->sectors; place++) {
        const int index = interleaved ? place / 2 + place % 2 * ((format->sectors + 1) / 2) : place;
        const SectorId id = {low_byte(cylinder), low_byte(side), low_byte(format->first_sector + index),
                             track->size_code};
        track->sectors[place] = (Sector){.id = id, .size = sector_size(format->size_code), .readings = 1};
    }
}

bool disc_create_formatted(Disc *disc, const DiscFormat *format)
{
    Track track = {format->sectors, low_byte(format->size_code), low_byte(format->format_gap), .filler = DISC_FILLER};
    const int sides = disc_format_sides(format);
    bool good = disc_create(disc, format->tracks, sides);
    for (int number = 0; good && number < format->tracks * sides; number++) {
        number_sectors(&track, format, number / sides, number % sides);
        good = disc_write_track(disc, number / sides, number % sides, &track);
    }
    if (good && disc_format_is_pcw(format)) {
        uint8_t specification[DISC_SPECIFICATION_SIZE];
        disc_format_to_specification(format, specification);
        good = disc_write_sector(disc, 0, 0, 0, specification, DISC_SPECIFICATION_SIZE, false);
    }
    if (!good)
        disc_free(disc);
    return good;
}

int disc_boot_checksum(const Disc *disc)
{
    const int size = sector_size(formats[DISC_PCW_180K].size_code);
    Track track;
    disc_read_track(disc, 0, 0, &track);
    const int first = track_find_sector(&track, 1);
    if (first < 0 || track.sectors[first].size < size)
        return -1;
    int sum = 0;
    for (int i = 0; i < size; i++)
        sum += track.sectors[first].data[i];
    return low_byte(sum);
}
