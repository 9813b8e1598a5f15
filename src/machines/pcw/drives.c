/* The PCW's two places for discs. An 8256 gains its second drive when a disc is put in it. */
#include "machines/pcw/pcw.h"

#include "machines/disc_bay.h"
#include "media/disc_format.h"

/* The count never comes back to 0, which tells the BDOS that no disc was ever changed. */
static void note_change(PcwBay *bay)
{
    if (bay->ever_loaded)
        bay->swaps = low_byte(bay->swaps % UINT8_MAX + 1);
    bay->ever_loaded = true;
}

static bool insert(void *device, const JbFile *file, JbError *error)
{
    PcwBay *bay = device;
    if (!disc_bay.insert(bay->drive, file, error))
        return false;
    if (bay->drive->kind == DRIVE_ABSENT)
        bay->drive->kind = DRIVE_80_TRACKS;
    note_change(bay);
    return true;
}

static void eject(void *device)
{
    PcwBay *bay = device;
    disc_bay.eject(bay->drive);
    note_change(bay);
}

static JbMediaStatus status(const void *device)
{
    return disc_bay.status(((const PcwBay *)device)->drive);
}

static bool save(const void *device, Bytes *image, JbError *error)
{
    return disc_bay.save(((const PcwBay *)device)->drive, image, error);
}

static void mark_saved(void *device)
{
    disc_bay.mark_saved(((PcwBay *)device)->drive);
}

void pcw_connect_drives(Pcw *pcw)
{
    static const BayKind kind = {insert, eject, status, save, mark_saved};
    pcw->fdc.drives[0].kind = DRIVE_40_TRACKS;
    pcw->fdc.drives[1].kind = pcw->machine.model == JB_PCW8512 ? DRIVE_80_TRACKS : DRIVE_ABSENT;
    for (int unit = 0; unit < PCW_UNITS; unit++) {
        pcw->bays[unit].drive = &pcw->fdc.drives[unit];
        pcw->machine.bays[JB_DRIVE_A + unit] = (Bay){&kind, &pcw->bays[unit]};
    }
}

bool pcw_has_second_drive(const Guest *guest)
{
    return ((const Pcw *)guest)->fdc.drives[1].kind != DRIVE_ABSENT;
}

/* With neither a disc nor a folder, A: would be of no use, so it gets a blank disc when it is first wanted. */
static void supply_blank_disc(PcwBay *bay)
{
    Disc disc;
    if (!disc_create_formatted(&disc, disc_format(DISC_PCW_180K)))
        return;
    disc.changed = false;
    drive_insert(bay->drive, &disc);
    bay->ever_loaded = true;
}

PcwUnit pcw_use_unit(Guest *guest, int unit)
{
    Pcw *pcw = pcw_of_guest(guest);
    PcwBay *bay = &pcw->bays[unit];
    if (unit == 0 && !bay->ever_loaded && !pcw->services.folder)
        supply_blank_disc(bay);
    Drive *drive = bay->drive;
    return (PcwUnit){drive->kind != DRIVE_ABSENT, drive->write_protected, bay->swaps,
                     disc_present(&drive->disc) ? &drive->disc : NULL};
}
