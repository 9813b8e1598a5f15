/* The uPD765's execution phase: finding sectors as the disc turns, and moving their bytes on time. */
#include "chips/upd765_execution.h"

#include "base/numbers.h"
#include "media/track_layout.h"

#include <string.h>

enum { BYTE_TIME = 128, TURN_TIME = TRACK_LENGTH * BYTE_TIME, ID_SIZE = 4, LONGEST_WRITTEN_SECTOR = 0x1800 };
enum { DECODING_TIME = 4 * BYTE_TIME };
enum { SKIP = 0x20, DOUBLE_DENSITY = 0x40, MULTI_TRACK = 0x80 };
enum { AT_FORMAT_SIZE_CODE = 2, AT_FORMAT_COUNT, AT_FORMAT_GAP, AT_FORMAT_FILLER, AT_SCAN_STEP = AT_LENGTH };

enum {
    ST1_NO_ADDRESS_MARK = 0x01,
    ST1_NOT_WRITABLE = 0x02,
    ST1_NO_DATA = 0x04,
    ST1_OVERRUN = 0x10,
    ST1_CRC_ERROR = 0x20,
    ST1_END_OF_CYLINDER = 0x80,
    ST2_NO_DATA_MARK = 0x01,
    ST2_BAD_CYLINDER = 0x02,
    ST2_SCAN_NOT_SATISFIED = 0x04,
    ST2_SCAN_EQUAL = 0x08,
    ST2_WRONG_CYLINDER = 0x10,
    ST2_DATA_CRC_ERROR = 0x20,
    ST2_CONTROL_MARK = 0x40,
};

static bool is_write(const Upd765 *fdc)
{
    return upd765_operation(fdc) == WRITE_DATA || upd765_operation(fdc) == WRITE_DELETED;
}

static bool is_scan(const Upd765 *fdc)
{
    return upd765_operation(fdc) >= SCAN_EQUAL;
}

bool upd765_takes_data(const Upd765 *fdc)
{
    return is_write(fdc) || is_scan(fdc) || upd765_operation(fdc) == FORMAT_TRACK;
}

static uint64_t byte_times(int count)
{
    return (uint64_t)count * BYTE_TIME;
}

/* The next time, from `due` on, that a place on the track is under the head. */
static uint64_t time_of_place(const Upd765 *fdc, int place)
{
    return fdc->due + (byte_times(place) + TURN_TIME - fdc->due % TURN_TIME) % TURN_TIME;
}

static void locate_track(Upd765 *fdc, int *cylinder, int *side)
{
    drive_locate(upd765_selected_drive(fdc), (fdc->command[AT_SELECT] & SELECT_HEAD) != 0, cylinder, side);
}

/* In the other density, a track looks unformatted. */
static void read_track(Upd765 *fdc, Track *track)
{
    int cylinder, side;
    locate_track(fdc, &cylinder, &side);
    disc_read_track(&upd765_selected_drive(fdc)->disc, cylinder, side, track);
    if (track->single_density == ((fdc->command[AT_OPERATION] & DOUBLE_DENSITY) != 0))
        track->count = 0;
}

/* ---- Ending ---- */

static void end_at(Upd765 *fdc, uint64_t time)
{
    fdc->phase = UPD765_ENDING;
    fdc->due = time;
}

static void fail_at(Upd765 *fdc, uint64_t time, int status1, int status2)
{
    fdc->status0 |= ST0_ABNORMAL;
    fdc->status1 |= low_byte(status1);
    fdc->status2 |= low_byte(status2);
    end_at(fdc, time);
}

/* A search is given up when the index hole has passed twice. */
static void fail_search(Upd765 *fdc, int status1, int status2)
{
    fail_at(fdc, time_of_place(fdc, 0) + TURN_TIME, status1, status2);
}

static void give_result(Upd765 *fdc)
{
    fdc->result[0] = fdc->status0 | (fdc->command[AT_SELECT] & (SELECT_UNIT | SELECT_HEAD));
    fdc->result[1] = fdc->status1;
    fdc->result[2] = fdc->status2;
    memcpy(fdc->result + 3, fdc->command + AT_CYLINDER, ID_SIZE);
    fdc->result_length = UPD765_RESULT_SIZE;
    fdc->result_position = 0;
    fdc->result_interrupt = true;
    fdc->head_unloads = fdc->due + (uint64_t)(((fdc->step_and_unload - 1) & 0x0F) + 1) * 32 * MILLISECOND;
    fdc->phase = UPD765_RESULT;
}

void upd765_lose_disc(Upd765 *fdc)
{
    fdc->status0 = ST0_READY_CHANGED | ST0_NOT_READY;
    fdc->due = fdc->now;
    give_result(fdc);
}

/* ---- Searching ---- */

static bool has_bad_id(const Sector *sector)
{
    return sector->status1 & SECTOR_1_CRC_ERROR && !(sector->status2 & SECTOR_2_DATA_CRC_ERROR);
}

static bool is_wanted(const Upd765 *fdc, SectorId id)
{
    const uint8_t *command = fdc->command;
    return id.cylinder == command[AT_CYLINDER] && id.head == command[AT_HEAD] && id.number == command[AT_SECTOR] &&
           id.size_code == command[AT_SIZE_CODE];
}

static bool stops_search(const Upd765 *fdc, const Sector *sector)
{
    if (upd765_operation(fdc) == READ_ID)
        return !has_bad_id(sector);
    return upd765_operation(fdc) == READ_TRACK || is_wanted(fdc, sector->id);
}

static int cylinder_complaint(const Upd765 *fdc, const Track *track)
{
    for (int place = 0; place < track->count; place++) {
        const SectorId id = track->sectors[place].id;
        if (id.number == fdc->command[AT_SECTOR] && id.cylinder != fdc->command[AT_CYLINDER])
            return id.cylinder == 0xFF ? ST2_BAD_CYLINDER | ST2_WRONG_CYLINDER : ST2_WRONG_CYLINDER;
    }
    return 0;
}

/* Finds the next suitable ID to pass the head. */
static void search(Upd765 *fdc)
{
    Track track;
    int starts[DISC_SECTOR_LIMIT];
    read_track(fdc, &track);
    track_layout(&track, starts);
    uint64_t soonest = NEVER;
    for (int place = 0; place < track.count; place++) {
        const uint64_t time = time_of_place(fdc, starts[place] + TRACK_ID_MARK);
        if (time < soonest && stops_search(fdc, &track.sectors[place])) {
            soonest = time;
            fdc->place = place;
        }
    }
    if (track.count == 0) {
        fail_search(fdc, ST1_NO_ADDRESS_MARK, 0);
    } else if (soonest == NEVER) {
        fail_search(fdc, ST1_NO_DATA, cylinder_complaint(fdc, &track));
    } else {
        fdc->phase = UPD765_SEARCHING;
        fdc->due = soonest + byte_times(TRACK_ID_END - TRACK_ID_MARK);
    }
}

/* ---- A sector's data ---- */

static void begin_moving(Upd765 *fdc, uint64_t first_byte, int length)
{
    fdc->position = 0;
    fdc->length = length;
    fdc->phase = length > 0 ? UPD765_MOVING : UPD765_CHECKING;
    fdc->due = length > 0 ? first_byte : fdc->sector_end;
}

static bool has_other_mark(const Upd765 *fdc, const Sector *sector)
{
    return ((sector->status2 & SECTOR_2_DELETED) != 0) != (upd765_operation(fdc) == READ_DELETED);
}

/* Notes what will be wrong with the data. Returns whether it is to be passed over. */
static bool judge_data(Upd765 *fdc, const Sector *sector)
{
    const bool whole_track = upd765_operation(fdc) == READ_TRACK;
    if (has_other_mark(fdc, sector)) {
        fdc->status2 |= ST2_CONTROL_MARK;
        if (fdc->command[AT_OPERATION] & SKIP)
            return true;
        fdc->last_sector = !whole_track;
    }
    if (whole_track && !is_wanted(fdc, sector->id))
        fdc->status1 |= ST1_NO_DATA;
    if (sector->status2 & SECTOR_2_DATA_CRC_ERROR || sector->id.size_code != fdc->command[AT_SIZE_CODE]) {
        fdc->status1 |= ST1_CRC_ERROR;
        fdc->status2 |= ST2_DATA_CRC_ERROR;
        fdc->last_sector = !whole_track;
    }
    return false;
}

static void begin_data(Upd765 *fdc, const Track *track)
{
    const Sector *sector = &track->sectors[fdc->place];
    const int size = sector_size(fdc->command[AT_SIZE_CODE]);
    const uint64_t data_start = fdc->due + byte_times(TRACK_DATA - TRACK_ID_END);
    int length = fdc->command[AT_SIZE_CODE] == 0 && !is_scan(fdc) ? min_int(fdc->command[AT_LENGTH], size) : size;
    fdc->sector_end = data_start + byte_times(size + TRACK_CRC_SIZE);
    fdc->scan_equal = fdc->scan_satisfied = true;
    if (!is_write(fdc)) {
        if (sector->status2 & SECTOR_2_NO_DATA_MARK) {
            fail_at(fdc, data_start, ST1_NO_ADDRESS_MARK, ST2_NO_DATA_MARK);
            return;
        }
        if (judge_data(fdc, sector))
            length = 0;
        track_read_from(track, fdc->place, sector->readings > 1 ? fdc->weak_readings++ : 0, fdc->buffer, length);
    }
    begin_moving(fdc, is_write(fdc) ? data_start : data_start + BYTE_TIME, length);
}

static void found_id(Upd765 *fdc)
{
    Track track;
    read_track(fdc, &track);
    if (fdc->place >= track.count) {
        fail_search(fdc, ST1_NO_DATA, 0);
        return;
    }
    const Sector *sector = &track.sectors[fdc->place];
    if (upd765_operation(fdc) == READ_ID) {
        const uint8_t id[ID_SIZE] = {sector->id.cylinder, sector->id.head, sector->id.number, sector->id.size_code};
        memcpy(fdc->command + AT_CYLINDER, id, ID_SIZE);
        end_at(fdc, fdc->due);
    } else if (has_bad_id(sector) && upd765_operation(fdc) != READ_TRACK) {
        fail_at(fdc, fdc->due, ST1_CRC_ERROR, 0);
    } else {
        begin_data(fdc, &track);
    }
}

/* What the processor did not supply is written as zeros. */
static void store_sector(Upd765 *fdc)
{
    const int size = min_int(sector_size(fdc->command[AT_SIZE_CODE]), LONGEST_WRITTEN_SECTOR);
    int cylinder, side;
    locate_track(fdc, &cylinder, &side);
    if (fdc->position < size)
        memset(fdc->buffer + fdc->position, 0, (size_t)(size - fdc->position));
    if (!disc_write_sector(&upd765_selected_drive(fdc)->disc, cylinder, side, fdc->place, fdc->buffer, size,
                           upd765_operation(fdc) == WRITE_DELETED)) {
        fdc->status1 |= ST1_NOT_WRITABLE;
        fdc->last_sector = true;
    }
}

/* Moves the command's ID on. Returns false at the end of the cylinder, which only TC takes it past. */
static bool next_id(Upd765 *fdc)
{
    uint8_t *command = fdc->command;
    const bool multi_track = command[AT_OPERATION] & MULTI_TRACK && upd765_operation(fdc) != READ_TRACK;
    const bool other_side = multi_track && !(command[AT_HEAD] & 1);
    fdc->sectors_done = low_byte(fdc->sectors_done + 1);
    if (command[AT_SECTOR] != command[AT_LAST_SECTOR]) {
        command[AT_SECTOR] = low_byte(command[AT_SECTOR] + (is_scan(fdc) && command[AT_SCAN_STEP] == 2 ? 2 : 1));
        return fdc->sectors_done != 0;
    }
    if (!other_side && !fdc->counted_out)
        return false;
    command[AT_SECTOR] = 1;
    command[AT_HEAD] ^= multi_track;
    if (other_side)
        command[AT_SELECT] |= SELECT_HEAD;
    else
        command[AT_CYLINDER]++;
    return other_side;
}

/* Without TC, as on the CPC, even a good transfer ends "abnormally", at the end of the cylinder. */
static void end_sector(Upd765 *fdc)
{
    if (is_write(fdc))
        store_sector(fdc);
    if (is_scan(fdc) && fdc->length > 0) {
        fdc->status2 &= (uint8_t)~ST2_SCAN_NOT_SATISFIED;
        fdc->status2 |= fdc->scan_equal ? ST2_SCAN_EQUAL : fdc->scan_satisfied ? 0 : ST2_SCAN_NOT_SATISFIED;
        fdc->last_sector |= fdc->scan_satisfied;
    }
    if (fdc->last_sector) {
        fdc->status0 |= fdc->status1 ? ST0_ABNORMAL : 0;
        end_at(fdc, fdc->due);
        return;
    }
    const bool more = next_id(fdc);
    if (fdc->counted_out || (!more && is_scan(fdc)))
        end_at(fdc, fdc->due);
    else if (more)
        search(fdc);
    else
        fail_at(fdc, fdc->due, ST1_END_OF_CYLINDER, 0);
}

/* ---- Formatting ---- */

static int formatted_length(const Upd765 *fdc)
{
    return TRACK_SECTOR_OVERHEAD + sector_size(fdc->command[AT_FORMAT_SIZE_CODE]) + fdc->command[AT_FORMAT_GAP];
}

/* Drives turn a little slower than they should often enough for formats to count on it. */
static int turns_to_format(const Upd765 *fdc)
{
    enum { SLACK = TRACK_LENGTH / 50 };
    const int length =
        TRACK_PREAMBLE + fdc->command[AT_FORMAT_COUNT] * formatted_length(fdc) - fdc->command[AT_FORMAT_GAP];
    return (max_int(length - SLACK, 1) + TRACK_LENGTH - 1) / TRACK_LENGTH;
}

static void begin_format(Upd765 *fdc)
{
    const uint64_t index = time_of_place(fdc, 0);
    fdc->sector_end = index + (uint64_t)turns_to_format(fdc) * TURN_TIME;
    begin_moving(fdc, index + byte_times(TRACK_PREAMBLE + TRACK_ID), fdc->command[AT_FORMAT_COUNT] * ID_SIZE);
}

/* One whose ID gives another size than it has cannot be read without a CRC error. */
static Sector formatted_sector(const uint8_t id[ID_SIZE], int size)
{
    const bool sound = sector_size(id[3]) == size;
    return (Sector){.id = {id[0], id[1], id[2], id[3]},
                    .status1 = sound ? 0 : SECTOR_1_CRC_ERROR,
                    .status2 = sound ? 0 : SECTOR_2_DATA_CRC_ERROR,
                    .size = min_int(size, sector_size(id[3])),
                    .readings = 1};
}

/* A format that is too long goes round again, and only what it writes in its last turn is left. */
static void end_format(Upd765 *fdc)
{
    const uint8_t *command = fdc->command;
    const int given = fdc->position / ID_SIZE;
    Track track = {.size_code = command[AT_FORMAT_SIZE_CODE],
                   .gap = command[AT_FORMAT_GAP],
                   .filler = command[AT_FORMAT_FILLER],
                   .single_density = !(command[AT_OPERATION] & DOUBLE_DENSITY)};
    for (int i = 0; i < given && track.count < DISC_SECTOR_LIMIT; i++)
        if (TRACK_PREAMBLE + i * formatted_length(fdc) >= (turns_to_format(fdc) - 1) * TRACK_LENGTH)
            track.sectors[track.count++] = formatted_sector(&fdc->buffer[i * ID_SIZE], sector_size(track.size_code));
    int cylinder, side;
    locate_track(fdc, &cylinder, &side);
    if (!disc_write_track(&upd765_selected_drive(fdc)->disc, cylinder, side, &track))
        fdc->status1 |= ST1_NOT_WRITABLE;
    if (given > 0)
        memcpy(fdc->command + AT_CYLINDER, &fdc->buffer[(given - 1) * ID_SIZE], ID_SIZE);
    fdc->status0 |= fdc->status1 ? ST0_ABNORMAL : 0;
    end_at(fdc, fdc->due);
}

/* ---- The course of a command ---- */

void upd765_begin_execution(Upd765 *fdc, uint64_t arrival)
{
    const Drive *drive = upd765_selected_drive(fdc);
    const bool writes = is_write(fdc) || upd765_operation(fdc) == FORMAT_TRACK;
    fdc->status0 = fdc->status1 = fdc->status2 = 0;
    fdc->counted_out = fdc->last_sector = false;
    fdc->sectors_done = fdc->position = fdc->length = 0;
    fdc->due = fdc->now;
    if (!drive_ready(drive, fdc->now)) {
        fdc->status0 = ST0_ABNORMAL | ST0_NOT_READY;
        give_result(fdc);
    } else if (writes && drive->write_protected) {
        fail_at(fdc, fdc->now, ST1_NOT_WRITABLE, 0);
    } else {
        const int load_time = arrival < fdc->head_unloads ? 0 : (fdc->head_load >> 1) * 4 * MILLISECOND;
        fdc->phase = UPD765_STARTING;
        fdc->due = arrival + (uint64_t)max_int(load_time, DECODING_TIME);
    }
}

static void start(Upd765 *fdc)
{
    if (upd765_operation(fdc) == FORMAT_TRACK) {
        begin_format(fdc);
        return;
    }
    if (upd765_operation(fdc) == READ_TRACK) {
        fdc->command[AT_SECTOR] = 1;
        fdc->due = time_of_place(fdc, 0);
    }
    search(fdc);
}

static void stop_moving(Upd765 *fdc)
{
    fdc->phase = UPD765_CHECKING;
    fdc->due = fdc->sector_end;
}

/* FF on either side matches anything. */
static void compare_byte(Upd765 *fdc, int from_disc, int given)
{
    if (from_disc == given || from_disc == 0xFF || given == 0xFF || !fdc->scan_equal)
        return;
    fdc->scan_equal = false;
    fdc->scan_satisfied = upd765_operation(fdc) == (from_disc < given ? SCAN_LOW : SCAN_HIGH);
}

void upd765_move_byte(Upd765 *fdc)
{
    uint8_t *byte = &fdc->buffer[fdc->position++];
    if (is_scan(fdc))
        compare_byte(fdc, *byte, fdc->data_register);
    else if (upd765_takes_data(fdc))
        *byte = fdc->data_register;
    else
        fdc->data_register = *byte;
    fdc->due += BYTE_TIME;
    if (fdc->position == fdc->length)
        stop_moving(fdc);
    else if (upd765_operation(fdc) == FORMAT_TRACK && fdc->position % ID_SIZE == 0)
        fdc->due += byte_times(formatted_length(fdc) - ID_SIZE);
}

void upd765_count_out(Upd765 *fdc)
{
    fdc->counted_out = true;
    if (fdc->phase == UPD765_MOVING)
        stop_moving(fdc);
    else if (fdc->phase == UPD765_SEARCHING && fdc->sectors_done > 0)
        end_at(fdc, fdc->now);
}

/* A byte is lost when the next one arrives. */
uint64_t upd765_phase_end(const Upd765 *fdc)
{
    return fdc->phase == UPD765_MOVING ? fdc->due + BYTE_TIME : fdc->due;
}

void upd765_end_phase(Upd765 *fdc)
{
    switch (fdc->phase) {
    case UPD765_STARTING: start(fdc); break;
    case UPD765_SEARCHING: found_id(fdc); break;
    case UPD765_MOVING:
        fdc->status1 |= ST1_OVERRUN;
        fdc->last_sector = true;
        stop_moving(fdc);
        break;
    case UPD765_CHECKING:
        if (upd765_operation(fdc) == FORMAT_TRACK)
            end_format(fdc);
        else
            end_sector(fdc);
        break;
    default: give_result(fdc);
    }
}
