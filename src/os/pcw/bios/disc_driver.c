/* Formats and whole sectors, and the entries of the extended BIOS for them. */
#include "os/pcw/bios/disc_driver.h"

#include "os/pcw/bios/xbios.h"

#include <string.h>

enum { SIDEDNESS_BITS = 0x03, MODE_MFM_SKIP_DELETED = 0x60, SECTOR_ID_SIZE = 4, RESULT_SIZE = 7 };
enum { ST3_TWO_SIDED = 0x08, ST3_READY = 0x20, ST3_WRITE_PROTECTED = 0x40, ST3_UNIT_AND_HEAD = 0x07 };
enum { COST_TRACK = MICROSECONDS(400000) };

/* ---- Parameter blocks ---- */

void pcw_xdpb_store(const DiscFormat *format, uint8_t xdpb[XDPB_SIZE])
{
    const CpmParameters parameters = disc_format_parameters(format);
    uint8_t specification[DISC_SPECIFICATION_SIZE];
    disc_format_to_specification(format, specification);
    cpm_parameters_store(&parameters, xdpb);
    xdpb[XDPB_SECTOR_SHIFT] = low_byte(format->size_code);
    xdpb[XDPB_SECTOR_MASK] = low_byte((1 << format->size_code) - 1);
    xdpb[XDPB_SIDEDNESS] = specification[1];
    xdpb[XDPB_TRACKS] = low_byte(format->tracks);
    xdpb[XDPB_SECTORS] = low_byte(format->sectors);
    xdpb[XDPB_FIRST_SECTOR] = low_byte(format->first_sector);
    store_le16(xdpb + XDPB_SECTOR_SIZE, sector_size(format->size_code));
    xdpb[XDPB_READ_WRITE_GAP] = low_byte(format->read_write_gap);
    xdpb[XDPB_FORMAT_GAP] = low_byte(format->format_gap);
    xdpb[XDPB_MODE] = MODE_MFM_SKIP_DELETED;
}

DiscFormat pcw_xdpb_geometry(const uint8_t xdpb[XDPB_SIZE])
{
    return (DiscFormat){
        .sidedness = (Sidedness)min_int(xdpb[XDPB_SIDEDNESS] & SIDEDNESS_BITS, SIDES_SUCCESSIVE),
        .tracks = xdpb[XDPB_TRACKS],
        .sectors = xdpb[XDPB_SECTORS],
        .first_sector = xdpb[XDPB_FIRST_SECTOR],
        .size_code = min_int(xdpb[XDPB_SECTOR_SHIFT], CPM_LARGEST_SIZE_CODE),
        .format_gap = xdpb[XDPB_FORMAT_GAP],
    };
}

/* ---- Sectors ---- */

static PcwUnit use_unit(Guest *guest, int unit)
{
    return pcw_services(guest)->use_unit(guest, unit % PCW_UNITS);
}

DriverError pcw_detect_format(Guest *guest, int unit, DiscFormat *format)
{
    const Disc *disc = use_unit(guest, unit).disc;
    if (!disc)
        return DD_NOT_READY;
    if (disc_detect_format(disc, format))
        return DD_OK;
    Track track;
    disc_read_track(disc, 0, 0, &track);
    return track.count ? DD_BAD_FORMAT : DD_NO_ADDRESS_MARK;
}

typedef struct Location {
    PcwUnit unit;
    int cylinder, side, place;
    Track track;
} Location;

static DriverError locate_track(Guest *guest, const DiscFormat *format, SectorAddress at, Location *location)
{
    location->unit = use_unit(guest, at.unit);
    if (!location->unit.disc)
        return DD_NOT_READY;
    disc_format_locate(format, at.track, &location->cylinder, &location->side);
    if (location->cylinder < 0 || location->cylinder >= DISC_CYLINDER_LIMIT)
        return DD_SEEK_FAILED;
    disc_read_track(location->unit.disc, location->cylinder, location->side, &location->track);
    return location->track.count ? DD_OK : DD_NO_ADDRESS_MARK;
}

static DriverError locate_sector(Guest *guest, const DiscFormat *format, SectorAddress at, Location *location)
{
    const DriverError error = locate_track(guest, format, at, location);
    if (error != DD_OK)
        return error;
    location->place = track_find_sector(&location->track, low_byte(format->first_sector + at.sector));
    return location->place < 0 ? DD_NO_DATA : DD_OK;
}

DriverError pcw_read_sector(Guest *guest, const DiscFormat *format, SectorAddress at, uint8_t *data)
{
    Location location;
    const int size = sector_size(format->size_code);
    const DriverError error = locate_sector(guest, format, at, &location);
    memset(data, DISC_FILLER, (size_t)size);
    if (error != DD_OK)
        return error;
    const Sector *sector = &location.track.sectors[location.place];
    if (sector->size > 0)
        memcpy(data, sector->data, (size_t)min_int(size, sector->size));
    if (sector->status1 & SECTOR_1_NO_ADDRESS_MARK)
        return DD_NO_ADDRESS_MARK;
    return sector->status1 & SECTOR_1_CRC_ERROR ? DD_DATA_ERROR : DD_OK;
}

DriverError pcw_write_sector(Guest *guest, const DiscFormat *format, SectorAddress at, const uint8_t *data)
{
    Location location;
    const DriverError error = locate_sector(guest, format, at, &location);
    if (error != DD_OK)
        return error;
    if (location.unit.write_protected)
        return DD_WRITE_PROTECTED;
    const bool written = disc_write_sector(location.unit.disc, location.cylinder, location.side, location.place, data,
                                           sector_size(format->size_code), false);
    return written ? DD_OK : DD_NO_DATA;
}

/* ---- The extended BIOS ---- */

static Step conclude(Guest *guest, DriverError error, int cost)
{
    set_flag(guest, FLAG_C, error == DD_OK);
    guest->a = error == DD_OK ? 0 : low_byte((int)error);
    return finish(guest, cost);
}

static DiscFormat geometry_at_ix(const Guest *guest)
{
    uint8_t xdpb[XDPB_SIZE];
    peek_block(guest, guest->ix, xdpb, XDPB_SIZE);
    return pcw_xdpb_geometry(xdpb);
}

static SectorAddress sector_in_registers(const Guest *guest)
{
    return (SectorAddress){guest->c, guest->d, guest->e};
}

/* The buffer is at HL in bank B. */
static uint8_t *buffer_byte(const Guest *guest, int offset)
{
    return pcw_banked(guest, guest->b, guest->hl + offset);
}

static Step dd_read_sector(Guest *guest)
{
    uint8_t data[CPM_LARGEST_SECTOR];
    const DiscFormat format = geometry_at_ix(guest);
    const DriverError error = pcw_read_sector(guest, &format, sector_in_registers(guest), data);
    for (int i = 0; (error == DD_OK || error == DD_DATA_ERROR) && i < sector_size(format.size_code); i++)
        *buffer_byte(guest, i) = data[i];
    return conclude(guest, error, COST_SECTOR);
}

static Step dd_write_sector(Guest *guest)
{
    uint8_t data[CPM_LARGEST_SECTOR];
    const DiscFormat format = geometry_at_ix(guest);
    for (int i = 0; i < sector_size(format.size_code); i++)
        data[i] = *buffer_byte(guest, i);
    return conclude(guest, pcw_write_sector(guest, &format, sector_in_registers(guest), data), COST_SECTOR);
}

/* The controller's scan command takes FF on either side to match anything. */
static Step dd_check_sector(Guest *guest)
{
    uint8_t data[CPM_LARGEST_SECTOR];
    const DiscFormat format = geometry_at_ix(guest);
    const DriverError error = pcw_read_sector(guest, &format, sector_in_registers(guest), data);
    bool equal = true;
    for (int i = 0; i < sector_size(format.size_code); i++)
        equal &= data[i] == *buffer_byte(guest, i) || data[i] == 0xFF || *buffer_byte(guest, i) == 0xFF;
    set_flag(guest, FLAG_Z, equal);
    return conclude(guest, error, COST_SECTOR);
}

static Step dd_format(Guest *guest)
{
    Location location;
    const DiscFormat format = geometry_at_ix(guest);
    const DriverError error = locate_track(guest, &format, sector_in_registers(guest), &location);
    if (error != DD_OK && error != DD_NO_ADDRESS_MARK)
        return conclude(guest, error, COST_XBIOS);
    if (location.unit.write_protected)
        return conclude(guest, DD_WRITE_PROTECTED, COST_XBIOS);
    Track track = {min_int(format.sectors, DISC_SECTOR_LIMIT), low_byte(format.size_code), low_byte(format.format_gap),
                   .filler = guest->e};
    for (int place = 0; place < track.count; place++) {
        const int at = place * SECTOR_ID_SIZE;
        const SectorId id = {*buffer_byte(guest, at), *buffer_byte(guest, at + 1), *buffer_byte(guest, at + 2),
                             *buffer_byte(guest, at + 3)};
        track.sectors[place] = (Sector){.id = id, .size = sector_size(format.size_code), .readings = 1};
    }
    const bool written = disc_write_track(location.unit.disc, location.cylinder, location.side, &track);
    return conclude(guest, written ? DD_OK : DD_BAD_FORMAT, COST_TRACK);
}

/* The disc turns once in 200 ms, so calls in a row meet its sectors in order. */
static Step dd_read_id(Guest *guest)
{
    enum { REVOLUTION = MICROSECONDS(200000) };
    Location location;
    const DiscFormat format = geometry_at_ix(guest);
    const DriverError error = locate_track(guest, &format, sector_in_registers(guest), &location);
    if (error != DD_OK)
        return conclude(guest, error, COST_SECTOR);
    const int angle = (int)(guest_time(guest) % REVOLUTION), spacing = REVOLUTION / location.track.count;
    const SectorId id = location.track.sectors[(angle / spacing + 1) % location.track.count].id;
    const uint8_t results[] = {
        RESULT_SIZE, low_byte(guest->c % PCW_UNITS | location.side << 2), 0, 0, id.cylinder, id.head, id.number,
        id.size_code};
    memcpy(pcw_common(guest, FDC_RESULTS), results, sizeof results);
    guest->hl = FDC_RESULTS;
    guest->a = id.number;
    set_flag(guest, FLAG_C, true);
    delay(guest, spacing - angle % spacing);
    return finish(guest, COST_XBIOS);
}

static Step dd_drive_status(Guest *guest)
{
    const PcwUnit unit = use_unit(guest, guest->c);
    guest->a = guest->c & ST3_UNIT_AND_HEAD;
    if (unit.disc)
        guest->a |= ST3_READY;
    if (unit.fitted && (!unit.disc || unit.write_protected))
        guest->a |= ST3_WRITE_PROTECTED;
    if (unit.fitted && guest->c % PCW_UNITS == 1)
        guest->a |= ST3_TWO_SIDED;
    return finish(guest, COST_XBIOS);
}

/* Fills `size` bytes of the block at IX, and gives the sizes of the tables that the BDOS would need for it. */
static Step give_format(Guest *guest, const DiscFormat *format, int type, int size)
{
    uint8_t xdpb[XDPB_SIZE];
    const CpmParameters parameters = disc_format_parameters(format);
    pcw_xdpb_store(format, xdpb);
    poke_block(guest, guest->ix, xdpb, size);
    guest->a = low_byte(type);
    guest->de = to_word(parameters.last_block / 4 + 2);
    guest->hl = to_word(4 * (parameters.last_entry + 1));
    set_flag(guest, FLAG_C, true);
    return finish(guest, 20 * COST_XBIOS);
}

static Step dd_login(Guest *guest)
{
    DiscFormat format;
    uint8_t specification[DISC_SPECIFICATION_SIZE];
    const DriverError error = pcw_detect_format(guest, guest->c, &format);
    if (error != DD_OK)
        return conclude(guest, error, COST_SECTOR);
    disc_format_to_specification(&format, specification);
    charge(guest, COST_SECTOR);
    return give_format(guest, &format, specification[0], XDPB_FROZEN);
}

static Step dd_sel_format(Guest *guest)
{
    if (guest->a > DISC_PCW_720K)
        return conclude(guest, DD_BAD_FORMAT, COST_XBIOS);
    return give_format(guest, disc_format((DiscFormatId)guest->a), guest->a, XDPB_FROZEN);
}

/* The type only chooses the sector numbers, so one that is unknown is let through. */
static Step give_specified_format(Guest *guest, int size)
{
    DiscFormat format;
    uint8_t specification[DISC_SPECIFICATION_SIZE];
    peek_block(guest, guest->hl, specification, DISC_SPECIFICATION_SIZE);
    const int type = specification[0];
    if (type > DISC_PCW_720K && type != DISC_FILLER)
        specification[0] = DISC_PCW_180K;
    if (!disc_format_from_specification(specification, &format))
        return conclude(guest, DD_BAD_FORMAT, COST_XBIOS);
    return give_format(guest, &format, type, size);
}

static Step dd_l_dpb(Guest *guest)
{
    return give_specified_format(guest, XDPB_SIDEDNESS);
}

static Step dd_l_xdpb(Guest *guest)
{
    return give_specified_format(guest, XDPB_FROZEN);
}

#define SECTOR_INPUTS                                                                                                  \
    "B:number bank, C:number unit, D:number track, E:number sector, HL:address buffer, IX:address XDPB"
#define OUTCOME "carry:flag done, A:number error if no carry"
#define FORMAT_OUTCOME                                                                                                 \
    "carry:flag done, A:number type or error, DE:number allocation vector size if carry, HL:number hash table size "   \
    "if carry"

static const SystemCall calls[] = {
    {"DD READ SECTOR", XBIOS_ENTRY(0x0086), dd_read_sector, SECTOR_INPUTS, OUTCOME, "AF BC DE HL",
     "Reads a sector, counted from 0. Errors: 0 not ready, 2 seek, 3 CRC, 4 no such sector, 5 no address mark."},
    {"DD WRITE SECTOR", XBIOS_ENTRY(0x0089), dd_write_sector, SECTOR_INPUTS, OUTCOME, "AF BC DE HL",
     "Writes a sector, counted from 0. Errors are as for reading, and 1 for a protected disc."},
    {"DD CHECK SECTOR", XBIOS_ENTRY(0x008C), dd_check_sector, SECTOR_INPUTS, OUTCOME ", zero:flag equal if carry",
     "AF BC DE HL", "Compares a sector with memory. FF on either side matches any byte."},
    {"DD FORMAT", XBIOS_ENTRY(0x008F), dd_format,
     "B:number bank, C:number unit, D:number track, E:byte filler, HL:address sector IDs, IX:address XDPB", OUTCOME,
     "AF BC DE HL", "Formats a track. Each ID is four bytes: track, side, sector number and size code."},
    {"DD LOGIN", XBIOS_ENTRY(0x0092), dd_login, "C:number unit, IX:address XDPB", FORMAT_OUTCOME, "AF BC DE HL",
     "Tells the format of the disc in a drive and fills in an XDPB for it. Error 6 is an unknown format."},
    {"DD SEL FORMAT", XBIOS_ENTRY(0x0095), dd_sel_format, "A:number type, IX:address XDPB", FORMAT_OUTCOME,
     "AF BC DE HL", "Fills in an XDPB for a standard format: 0 180K, 1 CPC system, 2 CPC data, 3 720K."},
    {"DD DRIVE STATUS", XBIOS_ENTRY(0x0098), dd_drive_status, "C:number unit", "A:byte status", "AF HL",
     "Gives the controller's status register 3: bit 6 write protected, bit 5 ready."},
    {"DD READ ID", XBIOS_ENTRY(0x009B), dd_read_id, "C:number unit, D:number track, IX:address XDPB",
     "carry:flag done, A:byte sector or error, HL:address results if carry", "AF BC DE HL",
     "Reads the next sector ID to pass the head. The results are a count and the controller's bytes."},
    {"DD L DPB", XBIOS_ENTRY(0x009E), dd_l_dpb, "HL:address specification, IX:address DPB", FORMAT_OUTCOME,
     "AF BC DE HL", "Fills in a plain DPB from a ten-byte disc specification."},
    {"DD L XDPB", XBIOS_ENTRY(0x00A1), dd_l_xdpb, "HL:address specification, IX:address XDPB", FORMAT_OUTCOME,
     "AF BC DE HL", "Fills in an XDPB from a ten-byte disc specification."},
};

const Manager pcw_sector_manager = {XBIOS_MANAGER("sectors"), MANAGER_CALLS(calls)};
