/* Putting a PCW together, and saving it. */
#include "machines/pcw/pcw.h"

#include "os/pcw/files/folder/folder_drive.h"
#include "os/pcw/memory.h"
#include "os/pcw/printer/pages.h"
#include "os/pcw/system.h"
#include "os/pcw/terminal/terminal.h"

#include <stdlib.h>
#include <string.h>

/* What is printed beyond this reaches the printer hook, but no page. */
enum { PRINTED_LIMIT = 8 << 20 };

static void print(Guest *guest, uint8_t byte)
{
    Pcw *pcw = pcw_of_guest(guest);
    machine_print_byte(&pcw->machine, byte);
    if (pcw->machine.hooks.printer && pcw->printed.size < PRINTED_LIMIT)
        bytes_append_byte(&pcw->printed, byte);
}

static bool printer_page(Machine *machine, int page, JbPicture *picture)
{
    Pcw *pcw = pcw_of(machine);
    if (!pcw->page_pixels && pcw->printed.size)
        pcw->page_pixels = malloc(sizeof *pcw->page_pixels * PCW_PAGE_WIDTH * PCW_PAGE_HEIGHT);
    if (!pcw->page_pixels || !pcw_draw_page(pcw->printed.data, pcw->printed.size, page, pcw->page_pixels))
        return false;
    *picture =
        (JbPicture){pcw->page_pixels, PCW_PAGE_WIDTH, PCW_PAGE_HEIGHT, 1, (double)PCW_PAGE_WIDTH / PCW_PAGE_HEIGHT};
    return true;
}

static void note(Guest *guest, const char *message)
{
    machine_note(machine_of(guest), "%s", message);
}

static void complain(void *context, const char *message)
{
    machine_note(context, "%s", message);
}

static bool create(Machine *machine, const JbConfig *config, JbError *error)
{
    Pcw *pcw = pcw_of(machine);
    Guest *guest = &machine->guest;
    if (config->rom_count)
        return error_set(error, "the PCW has no ROM to replace; to run its own system, start its disc");
    guest->model = machine->model == JB_PCW8512;
    pcw->blocks = 16 << guest->model;
    pcw->memory = calloc((size_t)pcw->blocks, PCW_BLOCK_SIZE);
    pcw->xbios_code = rom_create(&pcw_xbios_code, guest->model);
    pcw->resident_code = rom_create(&pcw_resident_code, guest->model);
    pcw->services = (PcwServices){
        .memory = pcw->memory,
        .blocks = pcw->blocks,
        .folder = guest->folder ? folder_drive_create(guest->folder, complain, machine) : NULL,
        .program = &pcw->program,
        .journal = &pcw->journal,
        .has_second_drive = pcw_has_second_drive,
        .use_unit = pcw_use_unit,
        .print = print,
        .note = note,
        .await_input = pcw_await_input,
        .polls_idly = pcw_polls_idly,
        .poll_input = pcw_poll_input,
        .end_polling = pcw_end_polling,
        .mirror = pcw_mirror_character,
        .mirror_whole_screen = pcw_mirror_whole_screen,
    };
    guest->services = &pcw->services;
    machine->clock_rate = PCW_CLOCK_RATE;
    machine->frame_length = PCW_FRAME_TIME;
    machine->picture_revision = &pcw->video.revision;
    pcw_connect_bus(pcw);
    pcw_connect_drives(pcw);
    return (pcw_video_create(&pcw->video, pcw->memory, &machine->picture) && pcw->memory && pcw->xbios_code &&
            pcw->resident_code && !guest->folder == !pcw->services.folder) ||
           error_set(error, "out of memory");
}

static void destroy(Machine *machine)
{
    Pcw *pcw = pcw_of(machine);
    folder_drive_destroy(pcw->services.folder);
    upd765_destroy(&pcw->fdc);
    pcw_video_destroy(&pcw->video);
    rom_destroy(pcw->xbios_code);
    rom_destroy(pcw->resident_code);
    bytes_free(&pcw->program.code);
    bytes_free(&pcw->journal.bytes);
    bytes_free(&pcw->printed);
    free(pcw->page_pixels);
    free(pcw->memory);
}

/* Fresh memory is blank already, and start-up is quicker for not touching it. */
static void reset(Machine *machine)
{
    Pcw *pcw = pcw_of(machine);
    if (pcw->next_tick)
        memset(pcw->memory, 0, (size_t)pcw->blocks * PCW_BLOCK_SIZE);
    bytes_free(&pcw->program.code);
    pcw_restart(pcw);
}

static void apply_settings(Machine *machine)
{
    PcwVideo *video = &pcw_of(machine)->video;
    const bool was_drawing = video->drawing;
    video->drawing = machine->settings[JB_VIDEO];
    if (!was_drawing && machine_now(machine))
        pcw_video_redraw(video);
}

/* ---- Saved states ---- */

static void archive_hardware(Pcw *pcw, Archive *archive)
{
    archive_begin(archive, "RAM ");
    archive_block(archive, pcw->memory, (size_t)pcw->blocks * PCW_BLOCK_SIZE);
    archive_end(archive);
    archive_begin(archive, "GATE");
    archive_block(archive, pcw->paging, sizeof pcw->paging);
    archive_u8(archive, &pcw->paging_lock);
    archive_u8(archive, &pcw->ticks);
    archive_u8(archive, &pcw->keyboard_scans);
    pcw->fdc_routing = (FdcRouting)archive_choice(archive, (int)pcw->fdc_routing, FDC_ROUTINGS);
    archive_bool(archive, &pcw->nmi_line);
    archive_bool(archive, &pcw->bleeping);
    archive_bool(archive, &pcw->reset_wanted);
    archive_end(archive);
    pcw_video_archive(&pcw->video, archive);
    upd765_archive(&pcw->fdc, archive);
}

static void archive_system(Pcw *pcw, Archive *archive)
{
    archive_begin(archive, "CPM ");
    archive_bool(archive, &pcw->boots_disc);
    archive_bool(archive, &pcw->runs_cpm);
    for (int unit = 0; unit < PCW_UNITS; unit++) {
        archive_u8(archive, &pcw->bays[unit].swaps);
        archive_bool(archive, &pcw->bays[unit].ever_loaded);
    }
    archive_bytes(archive, &pcw->program.code);
    archive_u16(archive, &pcw->program.origin);
    archive_u16(archive, &pcw->program.entry);
    archive_bytes(archive, &pcw->printed);
    archive_bytes(archive, &pcw->journal.bytes);
    archive_end(archive);

    archive_begin(archive, "POLL");
    archive_u64(archive, &pcw->polling.last_time);
    archive_u32(archive, &pcw->polling.count);
    archive_u32(archive, &pcw->polling.hasty_count);
    archive_u32(archive, &pcw->polling.shortest_gap);
    archive_u32(archive, &pcw->polling.shortest_count);
    archive_u32(archive, &pcw->polling.waiting_gap);
    archive_bool(archive, &pcw->polling.stuck);
    for (int i = 0; i < PCW_POLL_HISTORY; i++)
        archive_u64(archive, &pcw->polling.fingerprints[i]);
    archive_end(archive);

    archive_begin(archive, "FOLD");
    if (pcw->services.folder)
        folder_drive_archive(pcw->services.folder, archive);
    archive_end(archive);
}

static void archive_pcw(Machine *machine, Archive *archive)
{
    Pcw *pcw = pcw_of(machine);
    archive_hardware(pcw, archive);
    archive_system(pcw, archive);
    if (!archive->loading)
        return;
    pcw_map_memory(pcw);
    pcw_restart_timer(pcw);
    pcw_video_redraw(&pcw->video);
    pcw_mirror_whole_screen(&machine->guest, pcw->runs_cpm && pcw_terminal(&machine->guest)->written_at_will);
}

static const RomSpec *const code[] = {&pcw_resident_code, &pcw_xbios_code, NULL};

const System pcw_system = {
    .name = "Amstrad PCW",
    .first_model = JB_PCW8256,
    .last_model = JB_PCW8512,
    .roms = code,
    .keyboard = &pcw_keyboard,
    .size = sizeof(Pcw),
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .advance = pcw_advance,
    .catch_up = pcw_catch_up_sound,
    .apply_settings = apply_settings,
    .archive = archive_pcw,
    .recognise = pcw_recognise,
    .start = pcw_start,
    .perform = pcw_perform,
    .screen_text = pcw_screen_text,
    .printer_page = printer_page,
};
