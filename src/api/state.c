#include "api/state.h"

#include "base/text.h"
#include "inspect/inspector.h"

#define SIGNATURE "Jumpblock state\x1A"

/* The version changes only if an older release could not make sense of a state; added fields need no new one. */
enum { FORMAT_VERSION = 1, VERSION_AT = 16, MODEL_AT = 18, LENGTH_AT = 20, HEADER_SIZE = 24 };

/* A thousand years: far enough from overflow that no sum of times needs a check. */
#define LATEST_TIME ((uint64_t)1 << 57)

bool state_recognise(const JbFile *file, JbModel *model)
{
    if (!file_starts_with(file, SIGNATURE))
        return false;
    const int stored = file->size >= HEADER_SIZE ? load_le16(file->data + MODEL_AT) : JB_MODEL_ANY;
    *model = stored < JB_MODEL_COUNT ? (JbModel)stored : JB_MODEL_ANY;
    return true;
}

static void archive_machine(Machine *machine, Archive *archive)
{
    guest_archive(&machine->guest, archive);
    archive_require(archive, machine_now(machine) < LATEST_TIME);
    archive_begin(archive, "MACH");
    machine->system->archive(machine, archive);
    archive_end(archive);
    session_archive(&machine->session, archive);
    typist_archive(&machine->keyboard, archive);
}

bool jb_state_save(JbMachine *machine, JbBuffer *state, JbError *error)
{
    Archive archive = archive_for_saving();
    Bytes *output = &archive.output;
    bytes_append_text(output, SIGNATURE);
    bytes_append_le16(output, FORMAT_VERSION);
    bytes_append_le16(output, (int)machine->model);
    bytes_append_le32(output, 0);
    archive_machine(machine, &archive);
    if (!output->failed)
        store_le32(output->data + LENGTH_AT, (uint32_t)(output->size - HEADER_SIZE));
    return bytes_hand_over(output, state, error);
}

static bool check_header(const Machine *machine, const JbFile *state, JbError *error)
{
    JbModel model;
    if (!state_recognise(state, &model))
        return error_in_file(error, state, "not a saved state");
    if (state->size < HEADER_SIZE || load_le32(state->data + LENGTH_AT) > state->size - HEADER_SIZE)
        return error_in_file(error, state, "the saved state is truncated");
    if (load_le16(state->data + VERSION_AT) > FORMAT_VERSION || model == JB_MODEL_ANY)
        return error_in_file(error, state, "the state was saved by a later release of Jumpblock, or is damaged");
    if (model != machine->model)
        return error_in_file(error, state, "the state is of a %s, not a %s", jb_model_name(model),
                             jb_model_name(machine->model));
    return true;
}

static bool load_sections(Machine *machine, const uint8_t *state)
{
    Archive archive = archive_for_loading(state + HEADER_SIZE, load_le32(state + LENGTH_AT));
    archive_machine(machine, &archive);
    if (machine->mixer)
        mixer_set_time(machine->mixer, machine_now(machine));
    return !archive.failed;
}

bool jb_state_load(JbMachine *machine, const JbFile *state, JbError *error)
{
    JbBuffer before;
    if (!check_header(machine, state, error) || !jb_state_save(machine, &before, error))
        return false;
    const bool loaded = load_sections(machine, state->data);
    if (loaded)
        inspector_forget(machine->inspector);
    else
        load_sections(machine, before.data);
    jb_buffer_free(&before);
    return loaded || error_in_file(error, state, "the saved state is damaged");
}
