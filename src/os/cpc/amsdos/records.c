/* Records to sectors, by the drive's parameter block as it is now. */
#include "os/cpc/amsdos/records.h"

#include "os/cpc/amsdos/messages.h"
#include "os/cpc/amsdos/points.h"
#include "os/cpc/amsdos/workspace.h"

enum { PLACE_DRIVE, PLACE_TRACK, PLACE_SECTOR, PLACE_SIZE, KEPT = SAVE_BC | SAVE_DE | SAVE_HL };

static int records_per_sector(const Guest *guest)
{
    return max_int(peek(guest, parameter_block(guest, active_drive(guest)) + XDPB_SECTOR_RECORDS), 1);
}

bool amsdos_begins_sector(const Guest *guest, int record)
{
    return record % max_int(active_parameters(guest).records_per_track, 1) % records_per_sector(guest) == 0;
}

int amsdos_find_record(Guest *guest, int record)
{
    const CpmParameters parameters = active_parameters(guest);
    const int per_track = max_int(parameters.records_per_track, 1), on_track = record % per_track;
    poke(guest, BIOS_WANTED_SECTOR + PLACE_DRIVE, active_drive(guest));
    poke(guest, BIOS_WANTED_SECTOR + PLACE_TRACK, parameters.reserved_tracks + record / per_track);
    poke(guest, BIOS_WANTED_SECTOR + PLACE_SECTOR, on_track / records_per_sector(guest));
    if (!peek(guest, BIOS_BUFFER_VALID) ||
        peek_triple(guest, BIOS_WANTED_SECTOR) != peek_triple(guest, BIOS_BUFFERED_SECTOR))
        return NOT_BUFFERED;
    return to_word(guest->iy + SECTOR_BUFFER + on_track % records_per_sector(guest) * CPM_RECORD_SIZE);
}

void amsdos_change_record(Guest *guest, int address, const uint8_t *bytes, int count)
{
    poke_block(guest, address, bytes, count);
    poke(guest, BIOS_BUFFER_DIRTY, FLAG_TRUE);
}

void amsdos_forget_buffer(Guest *guest, bool even_if_changed)
{
    if (even_if_changed || !peek(guest, BIOS_BUFFER_DIRTY)) {
        poke(guest, BIOS_BUFFER_DIRTY, 0);
        poke(guest, BIOS_BUFFER_VALID, 0);
    }
}

static Step transfer_buffer(Guest *guest, int routine, int resume)
{
    save_registers(guest, KEPT);
    guest->e = peek(guest, BIOS_BUFFERED_SECTOR + PLACE_DRIVE);
    guest->d = peek(guest, BIOS_BUFFERED_SECTOR + PLACE_TRACK);
    guest->c = low_byte(peek(guest, parameter_block(guest, guest->e) + XDPB_FIRST_SECTOR) +
                        peek(guest, BIOS_BUFFERED_SECTOR + PLACE_SECTOR));
    guest->hl = to_word(guest->iy + SECTOR_BUFFER);
    return call(guest, routine, resume);
}

static Step transfer_done(Guest *guest)
{
    restore_registers(guest, KEPT);
    if (!flag(guest, FLAG_C))
        return amsdos_abort(guest, ERROR_REPORTED | guest->a);
    poke(guest, BIOS_BUFFER_DIRTY, 0);
    poke(guest, BIOS_BUFFER_VALID, FLAG_TRUE);
    return finish(guest, 0);
}

Step amsdos_flush(Guest *guest, int resume)
{
    if (!peek(guest, BIOS_BUFFER_DIRTY))
        return jump(guest, resume);
    push(guest, resume);
    return transfer_buffer(guest, AT_WRITE_SECTOR, TRANSFER_DONE);
}

Step amsdos_fetch_record(Guest *guest, bool fresh, int resume)
{
    push(guest, resume);
    push(guest, fresh);
    return amsdos_flush(guest, FETCH_FLUSHED);
}

static Step fetch_flushed(Guest *guest)
{
    const bool fresh = pop(guest);
    move_memory(guest, BIOS_BUFFERED_SECTOR, BIOS_WANTED_SECTOR, PLACE_SIZE);
    poke(guest, BIOS_BUFFER_VALID, fresh ? FLAG_TRUE : 0);
    return fresh ? finish(guest, 0) : transfer_buffer(guest, AT_READ_SECTOR, TRANSFER_DONE);
}

static const ResumePoint points[] = {
    RESUME_POINT(TRANSFER_DONE, transfer_done),
    RESUME_POINT(FETCH_FLUSHED, fetch_flushed),
};

const Manager amsdos_records_manager = {.name = "disc", MANAGER_POINTS(points)};
