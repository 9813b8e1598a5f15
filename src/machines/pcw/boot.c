/* Starting up. A real PCW is fed a small boot program by its printer controller. Ours leaves the machine as that does:
 * the disc's first sector at F000, blocks 0 to 3 paged in, the motor running and the head on track 0. */
#include "machines/pcw/pcw.h"

#include "media/disc_format.h"
#include "os/pcw/files/folder/folder_drive.h"
#include "os/pcw/system.h"

#include <string.h>

enum { BOOT_ADDRESS = 0xF000, BOOT_ENTRY = 0xF010, BOOT_STACK = 0xFFF0, BOOT_SECTOR_SIZE = 512 };
enum { CHECKSUM_8256 = 255, CHECKSUM_9512 = 1 };
enum { FDC_HAS_RESULT = 0xC0, FDC_PATIENCE = 8 };

/* NULL if the disc has none. */
static const uint8_t *boot_sector(const Disc *disc)
{
    Track track;
    const int checksum = disc_boot_checksum(disc);
    if (checksum != CHECKSUM_8256 && checksum != CHECKSUM_9512)
        return NULL;
    disc_read_track(disc, 0, 0, &track);
    return track.sectors[track_find_sector(&track, 1)].data;
}

/* A blank disc's specification may happen to give the right sum. */
bool pcw_disc_starts_itself(const Disc *disc)
{
    const uint8_t *sector = boot_sector(disc);
    const size_t code = BOOT_ENTRY - BOOT_ADDRESS;
    return sector && memcmp(sector + code, sector + code + 1, BOOT_SECTOR_SIZE - code - 1) != 0;
}

static void command_fdc(Pcw *pcw, const uint8_t *command, size_t size)
{
    const uint64_t now = machine_now(&pcw->machine);
    for (size_t i = 0; i < size; i++)
        upd765_write_data(&pcw->fdc, now, command[i]);
    while ((upd765_read_status(&pcw->fdc, now) & FDC_HAS_RESULT) == FDC_HAS_RESULT)
        upd765_read_data(&pcw->fdc, now);
}

static void prepare_drive(Pcw *pcw)
{
    static const uint8_t specify[] = {0x03, 0x0F, 0xFF}, sense_interrupt[] = {0x08};
    const uint64_t now = machine_now(&pcw->machine);
    pcw->fdc.drives[0].cylinder = 0;
    upd765_set_motor(&pcw->fdc, now, true);
    upd765_skip_wait(&pcw->fdc, now);
    command_fdc(pcw, specify, sizeof specify);
    for (int i = 0; i < FDC_PATIENCE; i++)
        command_fdc(pcw, sense_interrupt, sizeof sense_interrupt);
}

void pcw_restart(Pcw *pcw)
{
    Guest *guest = &pcw->machine.guest;
    const Disc *disc = &pcw->fdc.drives[0].disc;
    pcw_mirror_whole_screen(guest, false);
    pcw->runs_cpm = !(pcw->boots_disc && pcw_disc_starts_itself(disc));
    guest_reset(guest);
    pcw_reset_hardware(pcw);
    pcw_end_polling(guest);
    if (pcw->services.folder)
        folder_drive_end_command(pcw->services.folder);
    if (pcw->runs_cpm) {
        pcw_cold_start(guest);
        return;
    }
    prepare_drive(pcw);
    poke_block(guest, BOOT_ADDRESS, boot_sector(disc), BOOT_SECTOR_SIZE);
    guest->sp = BOOT_STACK;
    guest->pc = BOOT_ENTRY;
    session_begin_program(&pcw->machine);
}
