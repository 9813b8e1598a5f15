/* The loop over a disc's directory, which also notices that the disc has been changed under an open file. */
#include "os/cpc/amsdos/directory.h"

#include "os/cpc/amsdos/folder_drive.h"
#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/records.h"
#include "os/cpc/amsdos/visitors.h"
#include "os/cpc/amsdos/workspace.h"

#include <string.h>

enum { COST_ENTRY = MICROSECONDS(330), COST_RECORD = MICROSECONDS(2000) };

static int active_header(const Guest *guest)
{
    return parameter_header(guest, active_drive(guest));
}

static bool is_open_on(const Guest *guest, int fcb, int drive)
{
    return peek(guest, guest->iy + fcb + FCB_DRIVE) == drive;
}

static void make_active(Guest *guest, int drive)
{
    poke(guest, guest->iy + ACTIVE_DRIVE, drive);
    poke_word(guest, guest->iy + ACTIVE_HEADER, active_header(guest));
}

Step amsdos_select_drive(Guest *guest, int drive, int resume)
{
    if (drive >= DRIVE_COUNT)
        return amsdos_bad_command(guest);
    if (is_open_on(guest, INPUT_FCB, drive) || is_open_on(guest, OUTPUT_FCB, drive) || drive_is_folder(guest, drive)) {
        make_active(guest, drive);
        amsdos_forget_buffer(guest, false);
        return jump(guest, resume);
    }
    amsdos_forget_buffer(guest, is_open_on(guest, OUTPUT_FCB, FCB_CLOSED));
    push(guest, resume);
    push(guest, guest->de);
    guest->e = low_byte(drive);
    set_flag(guest, FLAG_C, true);
    if (peek(guest, parameter_block(guest, drive) + XDPB_FIXED))
        return jump(guest, SELECT_DETECTED);
    return call(guest, AT_DETECT_FORMAT, SELECT_DETECTED);
}

static Step select_detected(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return amsdos_bad_command(guest);
    make_active(guest, guest->e);
    guest->de = pop(guest);
    amsdos_clear_allocation(guest);
    poke_word(guest, active_header(guest) + DPH_ENTRIES_IN_USE, 0);
    return amsdos_scan(guest, VISIT_LOG_IN, RETURN);
}

Step amsdos_scan(Guest *guest, Visitor visitor, int resume)
{
    guest->hl = 0;
    return amsdos_scan_on(guest, visitor, resume);
}

Step amsdos_scan_on(Guest *guest, Visitor visitor, int resume)
{
    push(guest, resume);
    push(guest, (int)visitor);
    return jump(guest, SCAN);
}

/* The visitor on the stack makes way for the outcome. */
static Step end_scan(Guest *guest, bool stopped)
{
    set_stacked(guest, 0, stopped);
    return amsdos_flush(guest, SCAN_ENDED);
}

static Step scan_ended(Guest *guest)
{
    set_flag(guest, FLAG_C, pop(guest));
    return finish(guest, 0);
}

/* Each of the first directory records has the sum of its bytes kept. Returns whether it was the same before. */
static bool note_checksum(Guest *guest, int record, int address)
{
    if (record >= active_parameters(guest).check_size)
        return true;
    const int kept = peek_word(guest, active_header(guest) + DPH_CHECKSUMS) + record;
    int sum = 0;
    for (int i = 0; i < CPM_RECORD_SIZE; i++)
        sum += peek(guest, address + i);
    const bool same = peek(guest, kept) == low_byte(sum);
    poke(guest, kept, sum);
    return same;
}

/* `address` is that of the record that holds entry HL, which moves on. */
static bool visit_entry(Guest *guest, Visitor visitor, int address)
{
    const int index = guest->hl++, at = address + index % CPM_ENTRIES_PER_RECORD * CPM_ENTRY_SIZE;
    const int in_use = active_header(guest) + DPH_ENTRIES_IN_USE;
    uint8_t before[CPM_ENTRY_SIZE];
    Visit visit = {.kilobytes = 0};
    peek_ram_block(guest, at, before, CPM_ENTRY_SIZE);
    memcpy(visit.entry, before, CPM_ENTRY_SIZE);
    const bool stop = amsdos_visit(guest, visitor, &visit);
    if (memcmp(visit.entry, before, CPM_ENTRY_SIZE) != 0) {
        amsdos_change_record(guest, at, visit.entry, CPM_ENTRY_SIZE);
        note_checksum(guest, index / CPM_ENTRIES_PER_RECORD, address);
    }
    if (visit.entry[CPM_ENTRY_USER] != CPM_ENTRY_FREE && index >= peek_word(guest, in_use))
        poke_word(guest, in_use, index + 1);
    charge(guest, COST_ENTRY);
    return stop;
}

/* One entry at a time. Only logging in and storing look past the last entry in use. */
static Step scan(Guest *guest)
{
    const Visitor visitor = (Visitor)(stacked(guest, 0) % VISITOR_COUNT);
    if (drive_is_folder(guest, active_drive(guest)))
        return amsdos_scan_folder(guest, visitor);
    const bool whole = visitor == VISIT_LOG_IN || visitor == VISIT_STORE;
    const int count = whole ? min_int(active_parameters(guest).last_entry + 1, UINT16_MAX)
                            : peek_word(guest, active_header(guest) + DPH_ENTRIES_IN_USE);
    if (guest->hl >= count)
        return end_scan(guest, false);
    const int record = guest->hl / CPM_ENTRIES_PER_RECORD, address = amsdos_find_record(guest, record);
    if (address == NOT_BUFFERED)
        return amsdos_fetch_record(guest, false, SCAN);
    if (guest->hl % CPM_ENTRIES_PER_RECORD == 0) {
        charge(guest, COST_RECORD);
        if (!note_checksum(guest, record, address) && visitor != VISIT_LOG_IN)
            return jump(guest, SCAN_CLOSE_FILES);
    }
    return visit_entry(guest, visitor, address) ? end_scan(guest, true) : jump(guest, SCAN);
}

static Step scan_close_files(Guest *guest)
{
    const int fcb = is_open_on(guest, INPUT_FCB, active_drive(guest)) ? INPUT_FCB : OUTPUT_FCB;
    if (!is_open_on(guest, fcb, active_drive(guest)))
        return amsdos_abort(guest, ERROR_DISC_CHANGED);
    poke(guest, guest->iy + fcb + FCB_DRIVE, FCB_CLOSED);
    guest->de = to_word(guest->iy + fcb + FCB_ENTRY);
    return amsdos_print(guest, MESSAGE_DISC_CHANGED, SCAN_CLOSE_FILES);
}

static const ResumePoint points[] = {
    RESUME_POINT(SELECT_DETECTED, select_detected),
    RESUME_POINT(SCAN, scan),
    RESUME_POINT(SCAN_ENDED, scan_ended),
    RESUME_POINT(SCAN_CLOSE_FILES, scan_close_files),
};

const Manager amsdos_directory_manager = {.name = "disc", MANAGER_POINTS(points)};
