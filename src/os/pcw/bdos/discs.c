/* The BDOS's functions on whole drives, and the settings that file functions use. */
#include "os/pcw/bdos/bdos.h"

enum { ASK = 0xFF, MOST_RECORDS = 128 };

static Step on_drive(Guest *guest, int drive, FileOperation operation)
{
    FileRequest request = pcw_bdos_request(guest);
    request.drive = drive;
    request.fcb[FCB_DRIVE] = low_byte(drive + 1);
    const int result = drive < DRIVE_LETTERS ? pcw_file_call(guest, operation, &request) : FILE_INVALID_DRIVE;
    return pcw_bdos_conclude(guest, &request, result, false);
}

static Step on_current_drive(Guest *guest, FileOperation operation)
{
    return on_drive(guest, pcw_scb(guest)[SCB_DRIVE], operation);
}

static void look_at_folder_again(const Guest *guest)
{
    if (pcw_services(guest)->folder)
        folder_drive_pause(pcw_services(guest)->folder);
}

static Step reset_disk_system(Guest *guest)
{
    pcw_reset_drives(guest, ALL_DRIVES);
    look_at_folder_again(guest);
    pcw_scb(guest)[SCB_DRIVE] = DRIVE_A;
    store_le16(pcw_scb(guest) + SCB_DMA, DEFAULT_DMA);
    return pcw_bdos_return(guest, 0, 0);
}

static Step reset_drive(Guest *guest)
{
    pcw_reset_drives(guest, guest->de);
    return pcw_bdos_return(guest, 0, 0);
}

static int make_current(FileCall *call)
{
    pcw_scb(call->guest)[SCB_DRIVE] = low_byte(call->volume.drive);
    return FILE_DONE;
}

static Step select_disk(Guest *guest)
{
    return on_drive(guest, guest->e, make_current);
}

static Step return_login_vector(Guest *guest)
{
    return pcw_bdos_return(guest, load_le16(pcw_file_system(guest)->logged_in), 0);
}

static Step return_current_disk(Guest *guest)
{
    return pcw_bdos_return(guest, pcw_scb(guest)[SCB_DRIVE], 0);
}

static Step set_dma_address(Guest *guest)
{
    store_le16(pcw_scb(guest) + SCB_DMA, guest->de);
    return pcw_bdos_return(guest, 0, 0);
}

static int build_allocation_vector(FileCall *call)
{
    volume_map_blocks(&call->volume, pcw_physical(call->guest, ALLOCATION_VECTOR));
    return ALLOCATION_VECTOR - PCW_BLOCK_SIZE; /* where bank 0 has block 3 */
}

static Step get_allocation_address(Guest *guest)
{
    return on_current_drive(guest, build_allocation_vector);
}

static int protect(FileCall *call)
{
    uint8_t *read_only = pcw_file_system(call->guest)->read_only;
    store_le16(read_only, load_le16(read_only) | 1 << call->volume.drive);
    return FILE_DONE;
}

static Step write_protect_disk(Guest *guest)
{
    return on_current_drive(guest, protect);
}

static Step get_read_only_vector(Guest *guest)
{
    return pcw_bdos_return(guest, load_le16(pcw_file_system(guest)->read_only), 0);
}

static int find_parameters(FileCall *call)
{
    return call->volume.parameters_address;
}

static Step get_parameters_address(Guest *guest)
{
    return on_current_drive(guest, find_parameters);
}

static Step user_code(Guest *guest)
{
    uint8_t *user = pcw_scb(guest) + SCB_USER;
    if (guest->e == ASK)
        return pcw_bdos_return(guest, *user, 0);
    *user = guest->e & CPM_LAST_USER;
    return pcw_bdos_return(guest, 0, 0);
}

static Step set_multi_sector_count(Guest *guest)
{
    if (guest->e == 0 || guest->e > MOST_RECORDS)
        return pcw_bdos_return(guest, FILE_NOT_FOUND, 0);
    pcw_scb(guest)[SCB_MULTI_SECTOR_COUNT] = guest->e;
    return pcw_bdos_return(guest, 0, 0);
}

static Step set_error_mode(Guest *guest)
{
    pcw_scb(guest)[SCB_ERROR_MODE] = guest->e;
    return pcw_bdos_return(guest, 0, 0);
}

static int count_free_records(FileCall *call)
{
    const int records = volume_free_records(&call->volume);
    poke_word(call->guest, call->request->dma, records);
    poke(call->guest, call->request->dma + 2, records >> 16);
    return FILE_DONE;
}

static Step get_disk_free_space(Guest *guest)
{
    return on_drive(guest, guest->e, count_free_records);
}

static Step flush_buffers(Guest *guest)
{
    look_at_folder_again(guest);
    return call(guest, BIOS_VECTOR(BIOS_FLUSH), BDOS_RETURN_NOTHING);
}

static Step free_blocks(Guest *guest)
{
    pcw_free_promised_blocks(guest);
    return pcw_bdos_return(guest, 0, 0);
}

static Step return_label_data(Guest *guest)
{
    return on_drive(guest, guest->e, pcw_file_label_flags);
}

static Step nothing_is_shared(Guest *guest)
{
    return pcw_bdos_return(guest, 0, 0);
}

static const SystemCall calls[] = {
    {"RESET DISK SYSTEM", BDOS_FUNCTION(13), reset_disk_system, NULL, NULL, BDOS_CORRUPTS,
     "Logs every drive out and lets it be written, makes A: current and sets the DMA address to 0080."},
    {"SELECT DISK", BDOS_FUNCTION(14), select_disk, "E:number drive", "A:byte result, H:number error", BDOS_CORRUPTS,
     "Logs a drive in and makes it current: 0 is A:, 1 is B: and 12 is M:."},
    {"RETURN LOGIN VECTOR", BDOS_FUNCTION(24), return_login_vector, NULL, "HL:address drives", BDOS_CORRUPTS,
     "Gives a bit for each drive that is logged in, bit 0 for A:."},
    {"RETURN CURRENT DISK", BDOS_FUNCTION(25), return_current_disk, NULL, "A:number drive", BDOS_CORRUPTS,
     "Gives the current drive, 0 for A:."},
    {"SET DMA ADDRESS", BDOS_FUNCTION(26), set_dma_address, "DE:address buffer", NULL, BDOS_CORRUPTS,
     "Sets where records are read to and written from."},
    {"GET ALLOCATION ADDRESS", BDOS_FUNCTION(27), get_allocation_address, NULL, "HL:address vector", BDOS_CORRUPTS,
     "Finds the map of the current drive's blocks, which is in bank 0. Function 46 gives the free space."},
    {"WRITE PROTECT DISK", BDOS_FUNCTION(28), write_protect_disk, NULL, NULL, BDOS_CORRUPTS,
     "Makes the current drive read-only until it is reset."},
    {"GET READ ONLY VECTOR", BDOS_FUNCTION(29), get_read_only_vector, NULL, "HL:address drives", BDOS_CORRUPTS,
     "Gives a bit for each drive that is read-only, bit 0 for A:."},
    {"GET DPB ADDRESS", BDOS_FUNCTION(31), get_parameters_address, NULL, "HL:address parameters", BDOS_CORRUPTS,
     "Finds the current drive's disc parameter block, which for a floppy drive is an XDPB."},
    {"SET OR GET USER CODE", BDOS_FUNCTION(32), user_code, "E:byte user", "A:number user", BDOS_CORRUPTS,
     "Sets the user number, from 0 to 15, or gives it if E is FF."},
    {"RESET DRIVE", BDOS_FUNCTION(37), reset_drive, "DE:address drives", "A:byte result", BDOS_CORRUPTS,
     "Logs out the drives whose bits are set, and lets them be written."},
    {"ACCESS DRIVE", BDOS_FUNCTION(38), nothing_is_shared, "DE:address drives", "A:byte result", BDOS_CORRUPTS,
     "For MP/M programs: does nothing, and gives 0."},
    {"FREE DRIVE", BDOS_FUNCTION(39), nothing_is_shared, "DE:address drives", "A:byte result", BDOS_CORRUPTS,
     "For MP/M programs: does nothing, and gives 0."},
    {"SET MULTI SECTOR COUNT", BDOS_FUNCTION(44), set_multi_sector_count, "E:number records", "A:byte result",
     BDOS_CORRUPTS, "Sets how many records each read and write moves, from 1 to 128; FF for any other number."},
    {"SET BDOS ERROR MODE", BDOS_FUNCTION(45), set_error_mode, "E:byte mode", NULL, BDOS_CORRUPTS,
     "With 0 an error is shown and ends the program. With FF it is returned in H, with FF in A; with any other mode it "
     "is shown and returned."},
    {"GET DISK FREE SPACE", BDOS_FUNCTION(46), get_disk_free_space, "E:number drive", "A:byte result, H:number error",
     BDOS_CORRUPTS, "Puts the number of free records in three bytes at the DMA address."},
    {"FLUSH BUFFERS", BDOS_FUNCTION(48), flush_buffers, "E:byte purge", "A:byte result, H:number error", BDOS_CORRUPTS,
     "Writes out whatever is held back."},
    {"FREE BLOCKS", BDOS_FUNCTION(98), free_blocks, NULL, "A:byte result, H:number error", BDOS_CORRUPTS,
     "Takes back the blocks of files that were written and not closed."},
    {"RETURN DIRECTORY LABEL DATA", BDOS_FUNCTION(101), return_label_data, "E:number drive",
     "A:byte flags, H:number error", BDOS_CORRUPTS,
     "Gives the label's flags as function 100 takes them, with bit 0 set, or 0 if there is no label."},
};

const Manager pcw_discs_manager = {BDOS_MANAGER("discs"), MANAGER_CALLS(calls)};
