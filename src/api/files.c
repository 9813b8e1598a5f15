/* Telling files apart, starting them, and the media slots. */
#include "api/state.h"
#include "base/text.h"
#include "machines/systems.h"

/* Megabytes, far above any real file. Discs and tapes have limits of their own. */
static const struct {
    const char *name;
    size_t megabytes;
} limits[JB_FILE_STATE + 1] = {[JB_FILE_LISTING] = {"listing", 1},
                               [JB_FILE_PROGRAM] = {"program", 1},
                               [JB_FILE_SCREEN] = {"screen", 1},
                               [JB_FILE_CARTRIDGE] = {"cartridge", 1},
                               [JB_FILE_SNAPSHOT] = {"snapshot", 16}};

static bool is_within_limit(const JbFile *file, JbFileKind kind, JbError *error)
{
    return !limits[kind].name || file->size <= limits[kind].megabytes << 20 ||
           error_in_file(error, file, "too large for a %s; the limit is %zu MB", limits[kind].name,
                         limits[kind].megabytes);
}

/* A file is told by its beginning, so that a huge one is refused quickly. A recording may begin with a long silence. */
static JbFile beginning_of(const JbFile *file)
{
    const size_t megabytes = file_starts_with(file, "RIFF") ? 24 : 3;
    return (JbFile){file->name, file->data, min_size(file->size, megabytes << 20)};
}

static Recognition recognise_for(const System *system, const JbFile *file)
{
    const JbFile beginning = beginning_of(file);
    return system->recognise(&beginning);
}

static Recognition recognise(const JbFile *file, const System **owner)
{
    Recognition best = {0};
    *owner = NULL;
    if (state_recognise(file, &best.model))
        return (Recognition){EVIDENCE_CONTENT, JB_FILE_STATE, best.model};
    for (const System *const *system = all_systems; *system; system++) {
        const Recognition found = recognise_for(*system, file);
        if (found.evidence > best.evidence) {
            best = found;
            *owner = *system;
        }
    }
    return best;
}

JbFileKind jb_identify(const JbFile *file, JbModel *model)
{
    const System *owner;
    const Recognition found = recognise(file, &owner);
    if (model)
        *model = found.model;
    return found.kind;
}

static bool reject_unsuitable(const Machine *machine, const JbFile *file, JbError *error)
{
    const System *owner;
    recognise(file, &owner);
    if (owner)
        return error_in_file(error, file, "this is a file for the %s, which a %s cannot start", owner->name,
                             jb_model_name(machine->model));
    return error_in_file(error, file,
                         "not a disc, tape, cartridge, snapshot, listing or program of a known kind; "
                         "if it is bare machine code, give its address with --org");
}

/* The kind of file to tell the machine's system, which has the last word if it can use the file at all. */
static bool kind_for_machine(const Machine *machine, const JbFile *file, JbFileKind *kind, JbError *error)
{
    JbModel model;
    *kind = JB_FILE_STATE;
    if (state_recognise(file, &model))
        return true;
    const Recognition own = recognise_for(machine->system, file);
    *kind = own.kind;
    if (file->size == 0 && *kind != JB_FILE_TAPE)
        return error_in_file(error, file, "the file is empty");
    return own.evidence == EVIDENCE_NONE ? reject_unsuitable(machine, file, error)
                                         : is_within_limit(file, *kind, error);
}

bool jb_start(JbMachine *machine, const JbStart *start, JbError *error)
{
    JbFileKind kind = JB_FILE_UNKNOWN;
    if (!start->file && (start->raw || !start->command))
        return !start->raw || error_set(error, "there is no file to load");
    if (start->file && !start->raw && !kind_for_machine(machine, start->file, &kind, error))
        return false;
    if (kind == JB_FILE_STATE) {
        const JbStart then = {.command = start->command};
        return jb_state_load(machine, start->file, error) &&
               (!then.command || machine->system->start(machine, &then, JB_FILE_UNKNOWN, error));
    }
    Bytes *script = &machine->session.script;
    const size_t before = script->size;
    if (machine->system->start(machine, start, kind, error))
        return !script->failed || error_set(error, "out of memory");
    bytes_truncate(script, before);
    return false;
}

static const Bay *bay_of(const Machine *machine, JbSlot slot)
{
    return (unsigned)slot < JB_SLOT_COUNT && machine->bays[slot].kind ? &machine->bays[slot] : NULL;
}

static const char *slot_name(JbSlot slot)
{
    return slot == JB_TAPE      ? "tape deck"
           : slot == JB_DRIVE_A ? "disc drive"
           : slot == JB_DRIVE_B ? "drive B"
                                : "Microdrive";
}

bool jb_media_insert(JbMachine *machine, JbSlot slot, const JbFile *file, JbError *error)
{
    const Bay *bay = bay_of(machine, slot);
    if (!bay)
        return error_in_file(error, file, "this %s has no %s", jb_model_name(machine->model), slot_name(slot));
    return bay->kind->insert(bay->device, file, error);
}

void jb_media_eject(JbMachine *machine, JbSlot slot)
{
    const Bay *bay = bay_of(machine, slot);
    if (bay)
        bay->kind->eject(bay->device);
}

JbMediaStatus jb_media_status(const JbMachine *machine, JbSlot slot)
{
    const Bay *bay = bay_of(machine, slot);
    JbMediaStatus status = bay ? bay->kind->status(bay->device) : (JbMediaStatus){0};
    status.fitted = bay != NULL;
    return status;
}

static bool hand_over_if(bool made, Bytes *bytes, JbBuffer *buffer, JbError *error)
{
    if (made)
        return bytes_hand_over(bytes, buffer, error);
    bytes_free(bytes);
    return false;
}

bool jb_media_save(const JbMachine *machine, JbSlot slot, JbBuffer *image, JbError *error)
{
    if (!jb_media_status(machine, slot).loaded)
        return error_set(error, "there is nothing in the %s", slot_name(slot));
    const Bay *bay = &machine->bays[slot];
    Bytes bytes = {0};
    return hand_over_if(bay->kind->save(bay->device, &bytes, error), &bytes, image, error);
}

void jb_media_mark_saved(JbMachine *machine, JbSlot slot)
{
    const Bay *bay = bay_of(machine, slot);
    if (bay)
        bay->kind->mark_saved(bay->device);
}

bool jb_snapshot_save(JbMachine *machine, const char *format, JbBuffer *snapshot, JbError *error)
{
    if (!machine->system->save_snapshot)
        return error_set(error, "the %s has no snapshot format; save a state instead", machine->system->name);
    Bytes bytes = {0};
    return hand_over_if(machine->system->save_snapshot(machine, format, &bytes, error), &bytes, snapshot, error);
}

bool jb_list_program(const JbFile *file, JbModel model, JbBuffer *text, JbError *error)
{
    const System *system = system_of(model);
    if (!system)
        recognise(file, &system);
    if (!system)
        return error_in_file(error, file,
                             "not a tokenised BASIC program of a known kind; if it has no header, name its --machine");
    if (recognise_for(system, file).kind != JB_FILE_TAPE && !is_within_limit(file, JB_FILE_PROGRAM, error))
        return false;
    if (!system->list_program)
        return error_in_file(error, file, "programs of the %s cannot be listed", system->name);
    Bytes bytes = {0};
    return hand_over_if(system->list_program(file, &bytes, error), &bytes, text, error);
}
