/* Puts a Spectrum together, and keeps its time. */
#include "machines/zx/zx.h"

#include "machines/tape_bay.h"
#include "machines/zx/spectrum.h"
#include "os/zx/services.h"
#include "os/zx/variables.h"
#include "os/zx/zx.h"

#include <stdlib.h>
#include <string.h>

static bool scrolls_unasked(Guest *guest)
{
    const Machine *machine = machine_of(guest);
    return machine->settings[JB_NO_SCROLL_PROMPT] && !typist_busy(&machine->keyboard);
}

static const ZxServices services = {spectrum_take_tape_block, spectrum_put_tape_block, spectrum_refuse_command,
                                    &spectrum_interface1_services, scrolls_unasked};

/* The real machine is mono. A little width makes the three voices easier to tell apart. */
static const AyWiring ay_wiring = {2, {7500, 6000, 4500}, {4500, 6000, 7500}};

static void connect_bus(Spectrum *zx)
{
    Z80Bus *bus = &zx->machine.guest.cpu.bus;
    bus->timing = Z80_TIMING_CONTENDED;
    bus->delays = zx->ula.delays;
    bus->delay_count = (uint32_t)(ULA_LINES * zx->ula.timing->line);
    bus->write_memory = spectrum_write_memory;
    bus->read_port = spectrum_read_port;
    bus->write_port = spectrum_write_port;
    zx->machine.guest.services = &services;
}

static bool create(Machine *machine, const JbConfig *config, JbError *error)
{
    Spectrum *zx = spectrum_of(machine);
    const UlaTiming *timing = spectrum_is_128k(zx) ? &ula_timing_128k : &ula_timing_48k;
    if (config->folder)
        return error_set(error, "a Spectrum has no drive that a folder could stand for; use a tape or a cartridge");
    ula_init(&zx->ula, timing, zx->ram[SCREEN_BANK]);
    connect_bus(zx);
    machine->clock_rate = zx->deck.clock_rate = timing->clock_rate;
    machine->frame_length = (uint32_t)timing->frame;
    machine->picture = (JbPicture){zx->ula.pixels, ULA_WIDTH, ULA_HEIGHT, 1, (double)ULA_WIDTH / ULA_HEIGHT};
    machine->picture_revision = &zx->ula.revision;
    machine->bays[JB_TAPE] = (Bay){&tape_bay, &zx->deck};
    zx->deck.control = spectrum_is_128k(zx) ? TAPE_BY_HAND_128K : TAPE_BY_HAND_48K;
    zx->printers.fitted = config->hooks.printer != NULL;
    if (!spectrum_fit_roms(zx, config, error))
        return false;
    return !(config->interface1 || zx->sockets[SOCKET_SHADOW].rom) || spectrum_fit_interface1(zx, error);
}

static void destroy(Machine *machine)
{
    Spectrum *zx = spectrum_of(machine);
    for (int i = 0; i < SOCKETS; i++) {
        rom_destroy(zx->sockets[i].rom);
        bytes_free(&zx->sockets[i].image);
    }
    tape_deck_eject(&zx->deck);
    spectrum_free_interface1(zx);
    bytes_free(&zx->printers.zx.roll);
    free(zx->printers.page);
    bytes_free(&zx->line_origin);
}

/* Without the 128K's own editor, that machine starts as its 48 BASIC does, but with paging left unlocked. */
static void reset(Machine *machine)
{
    Spectrum *zx = spectrum_of(machine);
    if (spectrum_now(zx) > 0)
        memset(zx->ram, 0, sizeof zx->ram);
    if (!zx->ay.wiring)
        ay_init(&zx->ay, &ay_wiring, spectrum_is_128k(zx) ? machine->mixer : NULL);
    ay_reset(&zx->ay, spectrum_now(zx));
    zx->paging = zx->sockets[SOCKET_EDITOR].rom ? 0 : PAGING_48K_ROM;
    zx->shadow_paged = zx->line_offered = false;
    bytes_free(&zx->line_origin);
    spectrum_reset_interface1(&zx->interface1);
    zx_printer_stop(&zx->printers.zx);
    spectrum_set_ula_output(zx, 0);
    spectrum_map_memory(zx);
}

static void end_frame(Spectrum *zx)
{
    const uint8_t frames = zx->ram[SCREEN_BANK][ZX_FRAMES & Z80_PAGE_MASK];
    zx->system_scans_keys = frames == low_byte(zx->frames_seen + 1);
    zx->frames_seen = frames;
    if (zx->interface1.station.frames_to_listen)
        zx->interface1.station.frames_to_listen--;
    ula_end_frame(&zx->ula);
    spectrum_tend_tape(zx);
    machine_frame_done(&zx->machine);
}

static uint64_t advance(Machine *machine)
{
    Spectrum *zx = spectrum_of(machine);
    Z80 *cpu = &machine->guest.cpu;
    while (cpu->now >= ula_frame_end(&zx->ula))
        end_frame(zx);
    /* The screen is watched from a little early, since an instruction may run on past an event. */
    enum { LONGEST_INSTRUCTION = 64 };
    const uint64_t interrupt_end = zx->ula.frame_start + (unsigned)zx->ula.timing->interrupt;
    const uint64_t watch_from = ula_paper_start(&zx->ula) - LONGEST_INSTRUCTION;
    cpu->bus.delays_start = ula_paper_start(&zx->ula);
    cpu->interrupt_line = cpu->now < interrupt_end;
    spectrum_watch_screen(zx, zx->ula.drawing && cpu->now >= watch_from);
    return cpu->interrupt_line ? interrupt_end : cpu->now < watch_from ? watch_from : ula_frame_end(&zx->ula);
}

static void catch_up(Machine *machine)
{
    Spectrum *zx = spectrum_of(machine);
    if (spectrum_is_128k(zx))
        ay_catch_up(&zx->ay, spectrum_now(zx));
}

static void apply_settings(Machine *machine)
{
    spectrum_of(machine)->ula.drawing = machine->settings[JB_VIDEO];
}

static bool watched(Machine *machine)
{
    Spectrum *zx = spectrum_of(machine);
    if (zx->shadow_paged || machine->guest.pc == IF1_PAGE_IN_ERROR || machine->guest.pc == IF1_PAGE_IN_CLOSE)
        return (zx->shadow_paged || zx->interface1.fitted) && spectrum_page_shadow(zx);
    return spectrum_follow_user_rom(zx);
}

static void archive_loader_watch(LoaderWatch *loader, Archive *archive)
{
    archive_begin(archive, "LOAD");
    archive_u64(archive, &loader->read_at);
    archive_u64(archive, &loader->heard_at);
    archive_u16(archive, &loader->pc);
    archive_u8(archive, &loader->b);
    archive_u8(archive, &loader->streak);
    archive_u64(archive, &loader->stopped_at);
    archive_end(archive);
}

static void archive_spectrum(Machine *machine, Archive *archive)
{
    Spectrum *zx = spectrum_of(machine);
    archive_begin(archive, "ZX  ");
    archive_u8(archive, &zx->ula_output);
    archive_bool(archive, &zx->ear);
    archive_u8(archive, &zx->frames_seen);
    archive_bool(archive, &zx->system_scans_keys);
    archive_bool(archive, &zx->line_offered);
    archive_bytes(archive, &zx->line_origin);
    archive_bool(archive, &zx->asking);
    archive_bool(archive, &zx->text_line_open);
    archive_end(archive);
    ula_archive(&zx->ula, archive, spectrum_now(zx));
    spectrum_archive_memory(zx, archive);
    if (spectrum_is_128k(zx))
        ay_archive(&zx->ay, archive, spectrum_now(zx));
    tape_deck_archive(&zx->deck, archive);
    archive_loader_watch(&zx->loader, archive);
    spectrum_archive_printers(&zx->printers, archive);
    spectrum_archive_interface1(zx, archive);
    if (archive->loading)
        ula_redraw(&zx->ula);
}

static const RomSpec *const roms[] = {&zx_main_rom, &if1_shadow_rom, NULL};

const System zx_system = {
    .name = "ZX Spectrum",
    .first_model = JB_ZX48,
    .last_model = JB_ZX128,
    .roms = roms,
    .keyboard = &spectrum_keyboard,
    .size = sizeof(Spectrum),
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .advance = advance,
    .catch_up = catch_up,
    .apply_settings = apply_settings,
    .watched = watched,
    .archive = archive_spectrum,
    .recognise = spectrum_recognise,
    .start = spectrum_start,
    .perform = spectrum_perform,
    .save_snapshot = spectrum_save_snapshot,
    .list_program = spectrum_list_program,
    .screen_text = spectrum_screen_text,
    .printer_page = spectrum_printer_page,
    .connect = spectrum_connect,
};
