/* The uPD765's registers, its command and result phases, and what it does between commands: stepping heads and
 * watching the drives' ready lines. */
#include "base/numbers.h"
#include "chips/upd765_execution.h"

#include <string.h>

enum { STATUS_BUSY = 0x10, STATUS_EXECUTING = 0x20, STATUS_TO_PROCESSOR = 0x40, STATUS_REQUEST = 0x80 };
enum { ST3_TWO_SIDED = 0x08, ST3_TRACK_0 = 0x10, ST3_READY = 0x20, ST3_WRITE_PROTECTED = 0x40 };
enum { RECALIBRATE_STEPS = 77 };

/* 0 for an operation that does not exist. */
static const uint8_t command_lengths[OPERATION_MASK + 1] = {
    [READ_TRACK] = 9, [SPECIFY] = 3,      [SENSE_DRIVE] = 2,     [WRITE_DATA] = 9,
    [READ_DATA] = 9,  [RECALIBRATE] = 2,  [SENSE_INTERRUPT] = 1, [WRITE_DELETED] = 9,
    [READ_ID] = 2,    [READ_DELETED] = 9, [FORMAT_TRACK] = 6,    [SEEK] = 3,
    [SCAN_EQUAL] = 9, [SCAN_LOW] = 9,     [SCAN_HIGH] = 9,
};

/* ---- Seeking ---- */

static uint64_t step_time(const Upd765 *fdc)
{
    return (uint64_t)(16 - (fdc->step_and_unload >> 4)) * 2 * MILLISECOND;
}

static void interrupt_for(Upd765 *fdc, int number, int status)
{
    Upd765Unit *unit = &fdc->units[number];
    unit->seeking = false;
    unit->interrupting = true;
    unit->status = low_byte(status | number);
}

static void step(Upd765 *fdc, int number)
{
    Upd765Unit *unit = &fdc->units[number];
    Drive *drive = &fdc->drives[number % UPD765_DRIVES];
    if (!drive_ready(drive, unit->next_step)) {
        interrupt_for(fdc, number, ST0_SEEK_END | ST0_ABNORMAL | ST0_NOT_READY);
    } else if (unit->recalibrating ? drive->cylinder == 0 : unit->steps_left == 0) {
        interrupt_for(fdc, number, ST0_SEEK_END);
    } else if (unit->steps_left == 0) {
        interrupt_for(fdc, number, ST0_SEEK_END | ST0_ABNORMAL | ST0_EQUIPMENT_CHECK);
    } else {
        const int direction = unit->inwards ? 1 : -1;
        drive_step(drive, direction);
        unit->cylinder = unit->recalibrating ? 0 : low_byte(unit->cylinder + direction);
        unit->steps_left--;
        unit->next_step += step_time(fdc);
    }
}

static void begin_seek(Upd765 *fdc, bool recalibrating)
{
    Upd765Unit *unit = &fdc->units[fdc->command[AT_SELECT] & SELECT_UNIT];
    const int distance = recalibrating ? -RECALIBRATE_STEPS : fdc->command[AT_CYLINDER] - unit->cylinder;
    *unit = (Upd765Unit){.cylinder = recalibrating ? 0 : unit->cylinder,
                         .steps_left = low_byte(max_int(distance, -distance)),
                         .seeking = true,
                         .recalibrating = recalibrating,
                         .inwards = distance > 0,
                         .busy = true,
                         .was_ready = drive_ready(upd765_selected_drive(fdc), fdc->now),
                         .next_step = fdc->now};
}

/* When the selected drive's head will have stopped. */
static uint64_t head_arrival(Upd765 *fdc)
{
    const Upd765Unit *unit = &fdc->units[fdc->command[AT_SELECT] & SELECT_UNIT];
    const int steps = unit->recalibrating ? upd765_selected_drive(fdc)->cylinder : unit->steps_left;
    return unit->seeking ? unit->next_step + (uint64_t)steps * step_time(fdc) : fdc->now;
}

/* ---- Catching up ---- */

static bool is_polling(const Upd765 *fdc)
{
    return fdc->specified && fdc->phase == UPD765_COMMAND && fdc->command_length == 0;
}

static void poll_drive(Upd765 *fdc, int number)
{
    Upd765Unit *unit = &fdc->units[number];
    const bool ready = drive_ready(&fdc->drives[number], fdc->now);
    if (ready == unit->was_ready || unit->busy || unit->interrupting)
        return;
    unit->was_ready = ready;
    interrupt_for(fdc, number, ready ? ST0_READY_CHANGED : ST0_READY_CHANGED | ST0_NOT_READY);
}

static void notice_swap(Upd765 *fdc, int number)
{
    Drive *drive = &fdc->drives[number];
    drive->swapped = false;
    fdc->units[number].was_ready = fdc->units[number].was_ready && !disc_present(&drive->disc);
    if (upd765_executing(fdc) && upd765_selected_drive(fdc) == drive)
        upd765_lose_disc(fdc);
}

static void catch_up(Upd765 *fdc, uint64_t now)
{
    fdc->now = now + fdc->skipped;
    for (int number = 0; number < UPD765_UNITS; number++)
        while (fdc->units[number].seeking && fdc->units[number].next_step <= fdc->now)
            step(fdc, number);
    for (int number = 0; number < UPD765_DRIVES; number++)
        if (fdc->drives[number].swapped)
            notice_swap(fdc, number);
    while (upd765_executing(fdc) && upd765_phase_end(fdc) <= fdc->now)
        upd765_end_phase(fdc);
    for (int number = 0; number < UPD765_DRIVES && is_polling(fdc); number++)
        poll_drive(fdc, number);
}

static bool byte_is_due(const Upd765 *fdc)
{
    return fdc->phase == UPD765_MOVING && fdc->due <= fdc->now;
}

/* By the controller's own clock. */
static uint64_t next_change(const Upd765 *fdc)
{
    uint64_t next = NEVER;
    if (upd765_executing(fdc))
        next = byte_is_due(fdc) ? upd765_phase_end(fdc) : fdc->due;
    for (int number = 0; number < UPD765_UNITS; number++)
        if (fdc->units[number].seeking)
            next = earlier(next, fdc->units[number].next_step);
    for (int number = 0; number < UPD765_DRIVES; number++)
        if (fdc->drives[number].motor && fdc->drives[number].motor_time > fdc->now)
            next = earlier(next, fdc->drives[number].motor_time);
    return next;
}

uint64_t upd765_next_event(const Upd765 *fdc)
{
    const uint64_t next = next_change(fdc);
    return next == NEVER ? NEVER : next - fdc->skipped;
}

void upd765_skip_wait(Upd765 *fdc, uint64_t now)
{
    catch_up(fdc, now);
    while (!byte_is_due(fdc) && next_change(fdc) != NEVER) {
        fdc->skipped = next_change(fdc) - now;
        catch_up(fdc, now);
    }
}

/* ---- Commands ---- */

static void answer(Upd765 *fdc, int length, int first, int second)
{
    fdc->result[0] = low_byte(first);
    fdc->result[1] = low_byte(second);
    fdc->result_length = length;
    fdc->result_position = 0;
    fdc->phase = UPD765_RESULT;
}

static void sense_interrupt(Upd765 *fdc)
{
    for (int number = 0; number < UPD765_UNITS; number++) {
        Upd765Unit *unit = &fdc->units[number];
        if (unit->interrupting) {
            unit->interrupting = unit->busy = false;
            answer(fdc, 2, unit->status, unit->cylinder);
            return;
        }
    }
    answer(fdc, 1, ST0_INVALID, 0);
}

/* An empty drive says that it is write protected, which is how programs tell it from no drive. */
static void sense_drive(Upd765 *fdc)
{
    const Drive *drive = upd765_selected_drive(fdc);
    int status = fdc->command[AT_SELECT] & (SELECT_UNIT | SELECT_HEAD);
    if (drive->kind != DRIVE_ABSENT) {
        status |= drive_two_sided(drive) ? ST3_TWO_SIDED : 0;
        status |= drive->cylinder == 0 ? ST3_TRACK_0 : 0;
        status |= drive_ready(drive, fdc->now) ? ST3_READY : 0;
        status |= drive->write_protected || !disc_present(&drive->disc) ? ST3_WRITE_PROTECTED : 0;
    }
    answer(fdc, 1, status, 0);
}

static void obey(Upd765 *fdc)
{
    switch (upd765_operation(fdc)) {
    case SPECIFY:
        fdc->step_and_unload = fdc->command[1];
        fdc->head_load = fdc->command[2];
        fdc->specified = true;
        break;
    case SENSE_DRIVE: sense_drive(fdc); break;
    case SENSE_INTERRUPT: sense_interrupt(fdc); break;
    case RECALIBRATE:
    case SEEK: begin_seek(fdc, upd765_operation(fdc) == RECALIBRATE); break;
    default:
        if (command_lengths[upd765_operation(fdc)] == 0)
            answer(fdc, 1, ST0_INVALID, 0);
        else
            upd765_begin_execution(fdc, head_arrival(fdc));
    }
}

/* ---- The pins ---- */

uint8_t upd765_read_status(Upd765 *fdc, uint64_t now)
{
    catch_up(fdc, now);
    int status = 0;
    for (int number = 0; number < UPD765_UNITS; number++)
        status |= fdc->units[number].busy << number;
    if (fdc->phase == UPD765_COMMAND)
        return low_byte(status | STATUS_REQUEST | (fdc->command_length > 0 ? STATUS_BUSY : 0));
    if (fdc->phase == UPD765_RESULT)
        return low_byte(status | STATUS_REQUEST | STATUS_TO_PROCESSOR | STATUS_BUSY);
    /* Opera Soft's loader counts on seeing no execution phase just after its command. */
    const bool shown = upd765_operation(fdc) != READ_ID && fdc->phase != UPD765_STARTING;
    status |= shown ? STATUS_BUSY | STATUS_EXECUTING : STATUS_BUSY;
    return low_byte(status | (upd765_takes_data(fdc) ? 0 : STATUS_TO_PROCESSOR) |
                    (byte_is_due(fdc) ? STATUS_REQUEST : 0));
}

uint8_t upd765_read_data(Upd765 *fdc, uint64_t now)
{
    catch_up(fdc, now);
    if (fdc->phase == UPD765_RESULT) {
        fdc->result_interrupt = false;
        fdc->data_register = fdc->result[fdc->result_position++];
        if (fdc->result_position == fdc->result_length)
            fdc->phase = UPD765_COMMAND;
    } else if (byte_is_due(fdc) && !upd765_takes_data(fdc)) {
        upd765_move_byte(fdc);
    }
    return fdc->data_register;
}

void upd765_write_data(Upd765 *fdc, uint64_t now, uint8_t value)
{
    catch_up(fdc, now);
    if (fdc->phase == UPD765_COMMAND) {
        fdc->command[fdc->command_length++] = fdc->data_register = value;
        if (fdc->command_length >= command_lengths[upd765_operation(fdc)]) {
            fdc->command_length = 0;
            obey(fdc);
        }
    } else if (byte_is_due(fdc) && upd765_takes_data(fdc)) {
        fdc->data_register = value;
        upd765_move_byte(fdc);
    }
}

void upd765_set_motor(Upd765 *fdc, uint64_t now, bool on)
{
    catch_up(fdc, now);
    for (int number = 0; number < UPD765_DRIVES; number++)
        drive_set_motor(&fdc->drives[number], fdc->now, on);
    if (!on && upd765_executing(fdc))
        upd765_lose_disc(fdc);
}

void upd765_set_terminal_count(Upd765 *fdc, uint64_t now, bool on)
{
    catch_up(fdc, now);
    if (on && !fdc->terminal_count && upd765_executing(fdc))
        upd765_count_out(fdc);
    fdc->terminal_count = on;
}

bool upd765_interrupt(Upd765 *fdc, uint64_t now)
{
    catch_up(fdc, now);
    bool wanted = fdc->result_interrupt || byte_is_due(fdc);
    for (int number = 0; number < UPD765_UNITS; number++)
        wanted |= fdc->units[number].interrupting && !upd765_executing(fdc);
    return wanted;
}

/* ---- Life ---- */

void upd765_reset(Upd765 *fdc, uint64_t now)
{
    memset(&fdc->skipped, 0, offsetof(Upd765, buffer) - offsetof(Upd765, skipped));
    fdc->now = now;
    for (int number = 0; number < UPD765_DRIVES; number++) {
        fdc->drives[number].motor = false;
        fdc->drives[number].motor_time = 0;
    }
}

void upd765_destroy(Upd765 *fdc)
{
    for (int number = 0; number < UPD765_DRIVES; number++)
        disc_free(&fdc->drives[number].disc);
}

static void archive_unit(Upd765Unit *unit, Archive *archive)
{
    archive_u8(archive, &unit->cylinder);
    archive_u8(archive, &unit->steps_left);
    archive_bool(archive, &unit->seeking);
    archive_bool(archive, &unit->recalibrating);
    archive_bool(archive, &unit->inwards);
    archive_bool(archive, &unit->busy);
    archive_bool(archive, &unit->interrupting);
    archive_u8(archive, &unit->status);
    archive_bool(archive, &unit->was_ready);
    archive_u64(archive, &unit->next_step);
}

static void archive_execution(Upd765 *fdc, Archive *archive)
{
    archive_u64(archive, &fdc->due);
    archive_u64(archive, &fdc->sector_end);
    archive_u64(archive, &fdc->head_unloads);
    archive_u8(archive, &fdc->status0);
    archive_u8(archive, &fdc->status1);
    archive_u8(archive, &fdc->status2);
    archive_bool(archive, &fdc->counted_out);
    archive_bool(archive, &fdc->last_sector);
    archive_bool(archive, &fdc->scan_equal);
    archive_bool(archive, &fdc->scan_satisfied);
    archive_range(archive, &fdc->place, 0, DISC_SECTOR_LIMIT - 1);
    archive_range(archive, &fdc->sectors_done, 0, UINT8_MAX);
    archive_u32(archive, &fdc->weak_readings);
    archive_range(archive, &fdc->length, 0, UPD765_BUFFER_SIZE);
    archive_range(archive, &fdc->position, 0, fdc->length);
    archive_block(archive, fdc->buffer, (size_t)fdc->length);
}

void upd765_archive(Upd765 *fdc, Archive *archive)
{
    archive_begin(archive, "D765");
    for (int number = 0; number < UPD765_DRIVES; number++)
        drive_archive(&fdc->drives[number], archive);
    archive_u64(archive, &fdc->skipped);
    archive_u64(archive, &fdc->now);
    archive_bool(archive, &fdc->specified);
    archive_u8(archive, &fdc->step_and_unload);
    archive_u8(archive, &fdc->head_load);
    archive_bool(archive, &fdc->terminal_count);
    for (int number = 0; number < UPD765_UNITS; number++)
        archive_unit(&fdc->units[number], archive);
    fdc->phase = (Upd765Phase)archive_choice(archive, (int)fdc->phase, UPD765_PHASES);
    archive_block(archive, fdc->command, sizeof fdc->command);
    archive_range(archive, &fdc->command_length, 0, UPD765_COMMAND_SIZE - 1);
    archive_block(archive, fdc->result, sizeof fdc->result);
    archive_range(archive, &fdc->result_length, 0, UPD765_RESULT_SIZE);
    archive_range(archive, &fdc->result_position, 0, UPD765_RESULT_SIZE);
    archive_bool(archive, &fdc->result_interrupt);
    archive_u8(archive, &fdc->data_register);
    archive_execution(fdc, archive);
    archive_require(archive, fdc->phase != UPD765_RESULT || fdc->result_position < fdc->result_length);
    archive_require(archive, fdc->phase != UPD765_MOVING || fdc->position < fdc->length);
    archive_end(archive);
}
