/* Snapshots and saved states: loaded, run on, and saved again. */
#include "fuzz/rig.h"

enum { RUN_MILLISECONDS = 45, BUSY_MILLISECONDS = 1200 };

static void run_stored_machine(const Input *input)
{
    JbMachine *machine = rig_create(input->variant->model, input->options);
    JbError error = {0};
    const bool loaded = input->variant->format ? jb_start(machine, &(JbStart){.file = &input->file}, &error)
                                               : jb_state_load(machine, &input->file, &error);
    REQUIRE(done_or_explained(loaded, &error));
    rig_run(machine, RUN_MILLISECONDS);
    JbBuffer saved = {0};
    if (input->options & OPTION_OTHER_WAY)
        REQUIRE(jb_screen_text(machine, &saved, NULL) && is_harmless((const char *)saved.data));
    else if (input->variant->format)
        jb_snapshot_save(machine, input->variant->format, &saved, NULL);
    jb_buffer_free(&saved);
    rig_finish(machine);
}

static void sow_snapshot(Seeds *seeds, const Variant *variant)
{
    JbMachine *machine = rig_create(variant->model, 0);
    rig_command(machine, "CLS", BUSY_MILLISECONDS);
    JbBuffer snapshot;
    REQUIRE(jb_snapshot_save(machine, variant->format, &snapshot, NULL));
    seeds_take(seeds, variant, OPTION_PICTURE_AND_SOUND, &snapshot);
    jb_destroy(machine);
}

static void add_state(Seeds *seeds, const Variant *variant, int options, JbMachine *machine)
{
    JbBuffer state;
    REQUIRE(jb_state_save(machine, &state, NULL));
    seeds_take(seeds, variant, options, &state);
}

/* Just switched on, then busy with a drive, with a tape in and keys to come. */
static void sow_state(Seeds *seeds, const Variant *variant)
{
    const JbModel model = variant->model;
    JbMachine *machine = rig_create(model, OPTION_REAL_TIME | OPTION_EXPANDED);
    add_state(seeds, variant, OPTION_EXPANDED | OPTION_PICTURE_AND_SOUND, machine);
    rig_insert_sample(machine);
    static const uint8_t tape[] = "ZXTape!\x1A\1\x14\x10\1\0\2\0\xFF\xFF";
    jb_media_insert(machine, JB_TAPE, &(JbFile){"a.tzx", tape, sizeof tape - 1}, NULL);
    const char *command = is_pcw(model) ? "DIR" : is_cpc(model) ? "SOUND 1,99,999:CAT" : "CAT 1";
    rig_command(machine, command, BUSY_MILLISECONDS);
    jb_type(machine, "a{WAIT 0.01}b", NULL);
    add_state(seeds, variant, OPTION_REAL_TIME | OPTION_EXPANDED | OPTION_PICTURE_AND_SOUND, machine);
    jb_destroy(machine);
}

static const Variant snapshots[] = {
    {JB_CPC464, "a.sna", "sna1"}, {JB_CPC664, "a.sna", "sna2"}, {JB_CPC6128, "a.sna", "sna3"},
    {JB_ZX48, "a.sna", "sna"},    {JB_ZX128, "a.sna", "sna"},   {JB_ZX48, "a.z80", "z80"},
    {JB_ZX128, "a.z80", "z80"},   {JB_ZX48, "a.szx", "szx"},    {JB_ZX128, "a.szx", "szx"}};
static const Variant states[] = {
    {JB_CPC6128, "a.state", NULL}, {JB_ZX128, "a.state", NULL}, {JB_PCW8256, "a.state", NULL}};

const Target fuzz_snapshot = {"snapshot", VARIANTS(snapshots), sow_snapshot, run_stored_machine};
const Target fuzz_state = {"state", VARIANTS(states), sow_state, run_stored_machine};
