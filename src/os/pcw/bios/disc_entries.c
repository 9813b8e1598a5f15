/* The entries of the BIOS that choose a sector and move it. */
#include "os/pcw/bios/bios.h"
#include "os/pcw/bios/drives.h"

static Step seldsk(Guest *guest)
{
    const int drive = guest->c;
    bool usable = pcw_drive_index(drive) != NO_SUCH_DRIVE;
    if (usable && !(guest->e & 1))
        usable = pcw_drive_log_in(guest, drive) == DD_OK;
    if (pcw_disc_needs_attention(guest))
        return pcw_ask_about_disc(guest, guest->pc);
    if (usable)
        pcw_bios(guest)->drive = low_byte(drive);
    guest->hl = usable ? load_le16(pcw_common(guest, DRIVE_TABLE + 2 * drive)) : 0;
    return pcw_finish(guest, COST_BIOS);
}

static Step set_word(Guest *guest, uint8_t *word, int value)
{
    store_le16(word, value);
    return pcw_finish(guest, COST_BIOS);
}

static Step home(Guest *guest)
{
    return set_word(guest, pcw_bios(guest)->track, 0);
}

static Step settrk(Guest *guest)
{
    return set_word(guest, pcw_bios(guest)->track, guest->bc);
}

static Step setsec(Guest *guest)
{
    return set_word(guest, pcw_bios(guest)->sector, guest->bc);
}

static Step setdma(Guest *guest)
{
    pcw_bios(guest)->dma_bank = *pcw_common(guest, CURRENT_BANK);
    return set_word(guest, pcw_bios(guest)->dma, guest->bc);
}

static Step setbnk(Guest *guest)
{
    pcw_bios(guest)->dma_bank = guest->a;
    return pcw_finish(guest, COST_BIOS);
}

static Step transfer_chosen_sector(Guest *guest, bool writing)
{
    uint8_t data[CPM_LARGEST_SECTOR];
    const BiosState bios = *pcw_bios(guest);
    const int drive = pcw_drive_index(bios.drive) == NO_SUCH_DRIVE ? DRIVE_A : bios.drive;
    const bool floppy = pcw_drive_medium(guest, drive) == MEDIUM_FLOPPY;
    const DiscFormat format = pcw_xdpb_geometry(pcw_common(guest, pcw_drive_parameters(drive)));
    const int size = floppy ? sector_size(format.size_code) : CPM_RECORD_SIZE;
    const int track = load_le16(bios.track), sector = load_le16(bios.sector);
    for (int i = 0; i < size; i++)
        data[i] = *pcw_banked(guest, bios.dma_bank, load_le16(bios.dma) + i);
    const DriverError error = writing ? pcw_drive_write(guest, drive, track, sector, data)
                                      : pcw_drive_read(guest, drive, track, sector, data);
    if (pcw_disc_needs_attention(guest))
        return pcw_ask_about_disc(guest, guest->pc);
    for (int i = 0; !writing && error == DD_OK && i < size; i++)
        *pcw_banked(guest, bios.dma_bank, load_le16(bios.dma) + i) = data[i];
    guest->a = error == DD_OK ? 0 : error == DD_WRITE_PROTECTED ? BIOS_READ_ONLY : BIOS_FAILED;
    return pcw_finish(guest, floppy ? COST_SECTOR : MICROSECONDS(800));
}

static Step read_sector(Guest *guest)
{
    return transfer_chosen_sector(guest, false);
}

static Step write_sector(Guest *guest)
{
    return transfer_chosen_sector(guest, true);
}

static Step sectrn(Guest *guest)
{
    guest->hl = guest->de ? peek(guest, guest->de + guest->bc) : guest->bc;
    return pcw_finish(guest, COST_BIOS);
}

static Step drvtbl(Guest *guest)
{
    guest->hl = DRIVE_TABLE;
    return pcw_finish(guest, COST_BIOS);
}

static Step nothing_is_held_back(Guest *guest)
{
    guest->a = 0;
    return pcw_finish(guest, COST_BIOS);
}

static const SystemCall calls[] = {
    {"HOME", BIOS_ENTRY(BIOS_HOME), home, NULL, NULL, "AF BC DE HL", "Chooses track 0."},
    {"SELDSK", BIOS_ENTRY(BIOS_SELDSK), seldsk, "C:number drive, E:byte known", "HL:address header", "AF BC DE",
     "Chooses a drive, and tells its disc's format unless bit 0 of E is set. Gives its parameter header, or 0."},
    {"SETTRK", BIOS_ENTRY(BIOS_SETTRK), settrk, "BC:number track", NULL, "AF BC DE HL", "Chooses a track."},
    {"SETSEC", BIOS_ENTRY(BIOS_SETSEC), setsec, "BC:number sector", NULL, "AF BC DE HL",
     "Chooses a physical sector, counted from 0."},
    {"SETDMA", BIOS_ENTRY(BIOS_SETDMA), setdma, "BC:address buffer", NULL, "AF BC DE HL",
     "Chooses the buffer for sectors, in the present bank unless SETBNK follows."},
    {"READ", BIOS_ENTRY(BIOS_READ), read_sector, NULL, "A:number error", "AF BC DE HL",
     "Reads the chosen sector. Gives 0, or 1 on failure."},
    {"WRITE", BIOS_ENTRY(BIOS_WRITE), write_sector, "C:number kind of write", "A:number error", "AF BC DE HL",
     "Writes the chosen sector. Gives 0, 1 on failure, or 2 for a protected disc."},
    {"SECTRN", BIOS_ENTRY(BIOS_SECTRN), sectrn, "BC:number sector, DE:address table", "HL:number physical sector",
     "AF BC DE", "Looks a sector up in a skew table. The PCW's drives have none, and DE is 0."},
    {"DRVTBL", BIOS_ENTRY(BIOS_DRVTBL), drvtbl, NULL, "HL:address table", "AF BC DE",
     "Finds the table of the sixteen drives' parameter headers, which has 0 for a drive that is absent."},
    {"MULTIO", BIOS_ENTRY(BIOS_MULTIO), nothing_is_held_back, "C:number sectors", NULL, "AF BC DE HL",
     "Announces a run of sectors. It makes no difference here."},
    {"FLUSH", BIOS_ENTRY(BIOS_FLUSH), nothing_is_held_back, NULL, "A:number error", "AF BC DE HL",
     "Gives 0: every sector is written when it is given."},
    {"SETBNK", BIOS_ENTRY(BIOS_SETBNK), setbnk, "A:number bank", NULL, "AF BC DE HL",
     "Chooses the bank of the buffer for sectors."},
};

const Manager pcw_bios_disc_manager = {"drives", ACCESS_VECTOR, MANAGER_CALLS(calls)};
