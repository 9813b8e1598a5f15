/* Builds a CPC from its chips, and keeps them in step. */
#include "machines/cpc/cpc.h"

#include "machines/cpc/snapshot.h"
#include "machines/cpc/start.h"
#include "os/cpc/basic/listing.h"

#include <string.h>

/* Channel A is on the left, C on the right, and B in the middle. */
static const AyWiring ay_wiring = {
    .t_states_per_clock = 4, .left = {16000, 10000, 4000}, .right = {4000, 10000, 16000}};

static uint8_t acknowledge(void *context)
{
    Cpc *cpc = context;
    gate_array_acknowledge(&cpc->gate_array, cpc_now(cpc));
    cpc->machine.guest.cpu.interrupt_line = false;
    return 0xFF;
}

static bool create(Machine *machine, const JbConfig *config, JbError *error)
{
    Cpc *cpc = cpc_of(machine);
    Z80Bus *bus = &machine->guest.cpu.bus;
    bus->timing = Z80_TIMING_GRID;
    bus->write_memory = cpc_write_memory;
    bus->read_port = cpc_read_port;
    bus->write_port = cpc_write_port;
    bus->acknowledge = acknowledge;
    machine->clock_rate = CPC_CLOCK_RATE;
    machine->frame_length = CPC_FRAME_LENGTH;
    machine->picture = (JbPicture){cpc->painter.pixels[0], PAINTER_WIDTH, PAINTER_HEIGHT, 2, 4.0 / 3};
    machine->picture_revision = &cpc->painter.revision;

    cpc->gate_array.crtc.type = config->crtc_type_0 ? 0 : 1;
    cpc->gate_array.memory = cpc->ram;
    cpc->banks = config->ram_expansion ? CPC_MOST_BANKS : machine->model == JB_CPC6128 ? 2 : 1;
    ay_init(&cpc->ay, &ay_wiring, NULL);
    cpc_connect_tape(cpc);
    return cpc_fit_roms(cpc, config, error);
}

static void destroy(Machine *machine)
{
    Cpc *cpc = cpc_of(machine);
    cpc_free_roms(cpc);
    upd765_destroy(&cpc->fdc);
    tape_deck_eject(&cpc->deck);
    bytes_free(&cpc->pending);
}

static void reset(Machine *machine)
{
    Cpc *cpc = cpc_of(machine);
    const uint64_t now = cpc_now(cpc);
    if (now) /* a new machine's RAM is clear already, and most of it will never be touched */
        memset(cpc->ram, 0, (size_t)cpc->banks * CPC_BANK_SIZE);
    cpc->ram_configuration = cpc->rom_selected = cpc->printer_latch = 0;
    cpc->type_ahead = (CpcTypeAhead){0};
    cpc->tape_started = false;
    bytes_free(&cpc->pending);
    gate_array_reset(&cpc->gate_array, now);
    ppi_reset(&cpc->ppi);
    cpc->ay.mixer = machine->mixer;
    ay_reset(&cpc->ay, now);
    upd765_reset(&cpc->fdc, now);
    tape_deck_set_motor(&cpc->deck, now, false);
    cpc_map_memory(cpc);
}

static uint64_t advance(Machine *machine)
{
    Cpc *cpc = cpc_of(machine);
    GateArray *array = &cpc->gate_array;
    const uint64_t now = cpc_now(cpc);
    if (now >= array->next_event) {
        gate_array_advance(array, now);
        cpc_follow_screen(cpc);
        if (array->frame_complete) {
            array->frame_complete = false;
            cpc_follow_key_manager(cpc);
            machine_frame_done(machine);
        }
    }
    machine->guest.cpu.interrupt_line = gate_array_interrupting(array, now);
    return array->next_event;
}

static void catch_up(Machine *machine)
{
    ay_catch_up(&cpc_of(machine)->ay, machine_now(machine));
}

static void apply_settings(Machine *machine)
{
    Cpc *cpc = cpc_of(machine);
    painter_set_up(&cpc->painter, machine->settings[JB_GREEN_SCREEN]);
    gate_array_set_painter(&cpc->gate_array, cpc_now(cpc), machine->settings[JB_VIDEO] ? &cpc->painter : NULL);
    cpc_follow_screen(cpc);
}

static void archive_board(Cpc *cpc, Archive *archive)
{
    archive_begin(archive, "CPC ");
    archive_range(archive, &cpc->banks, 1, CPC_MOST_BANKS);
    archive_block(archive, cpc->ram, (size_t)cpc->banks * CPC_BANK_SIZE);
    archive_u8(archive, &cpc->ram_configuration);
    archive_u8(archive, &cpc->rom_selected);
    archive_u8(archive, &cpc->printer_latch);
    archive_end(archive);
}

static void archive_host_side(Cpc *cpc, Archive *archive)
{
    archive_begin(archive, "WTCH");
    for (int watch = 0; watch < CPC_WATCHES; watch++)
        archive_u16(archive, &cpc->watches[watch]);
    archive_end(archive);
    archive_begin(archive, "HOST");
    archive_u64(archive, &cpc->type_ahead.full_since);
    archive_u64(archive, &cpc->type_ahead.last_full);
    archive_u64(archive, &cpc->type_ahead.last_polled);
    archive_bytes(archive, &cpc->pending);
    archive_bool(archive, &cpc->editing_command);
    archive_block(archive, cpc->transcript, sizeof cpc->transcript);
    archive_bool(archive, &cpc->tape_started);
    archive_end(archive);
}

static void archive_cpc(Machine *machine, Archive *archive)
{
    Cpc *cpc = cpc_of(machine);
    archive_board(cpc, archive);
    cpc_archive_roms(cpc, archive);
    gate_array_archive(&cpc->gate_array, archive, cpc_now(cpc));
    ppi_archive(&cpc->ppi, archive);
    ay_archive(&cpc->ay, archive, cpc_now(cpc));
    upd765_archive(&cpc->fdc, archive);
    tape_deck_archive(&cpc->deck, archive);
    archive_host_side(cpc, archive);
    if (archive->loading) {
        cpc_arm_watches(cpc);
        cpc_map_memory(cpc);
    }
}

const System cpc_system = {
    .name = "Amstrad CPC",
    .first_model = JB_CPC464,
    .last_model = JB_CPC6128,
    .roms = cpc_built_in_roms,
    .keyboard = &cpc_keyboard,
    .size = sizeof(Cpc),
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .advance = advance,
    .catch_up = catch_up,
    .apply_settings = apply_settings,
    .watched = cpc_watched,
    .archive = archive_cpc,
    .recognise = cpc_recognise,
    .start = cpc_start,
    .perform = cpc_perform,
    .save_snapshot = cpc_snapshot_save,
    .list_program = cpc_basic_list_file,
    .screen_text = cpc_screen_text,
};
