#include "machines/tape_bay.h"

#include "base/text.h"
#include "media/tape_decoder.h"

static bool insert(void *device, const JbFile *file, JbError *error)
{
    Tape tape;
    if (!tape_load(&tape, file, error))
        return false;
    tape_deck_insert(device, &tape);
    return true;
}

static void eject(void *device)
{
    tape_deck_eject(device);
}

static JbMediaStatus status(const void *device)
{
    const TapeDeck *deck = device;
    return (JbMediaStatus){.loaded = deck->loaded,
                           .changed = deck->changed || deck->writing,
                           .active = deck->loaded && deck->motor && !tape_deck_at_end(deck),
                           .progress = tape_progress(&deck->tape, &deck->cursor)};
}

/* What is still being written is saved too, so it goes on a copy of the tape. */
static bool save(const void *device, Bytes *image, JbError *error)
{
    const TapeDeck *deck = device;
    if (deck->tape.format == TAPE_WAV && deck->tape.has_sound)
        return error_set(error, "only the pulses of a WAV recording are kept, so it cannot be written back; "
                                "save to a CDT or TZX tape instead");
    Tape copy;
    const JbFile file = {"the tape", deck->tape.image.data, deck->tape.image.size};
    if (!tape_load(&copy, &file, error))
        return false;
    tape_append_pulses(&copy, &deck->written, deck->control == TAPE_BY_RELAY);
    const bool saved = tape_save(&copy, deck->tape.format, image, error);
    tape_free(&copy);
    return saved;
}

static void mark_saved(void *device)
{
    ((TapeDeck *)device)->changed = false;
}

const BayKind tape_bay = {insert, eject, status, save, mark_saved};

Evidence tape_bay_evidence(const JbFile *file, TapeOwner owner, const char *extension)
{
    const bool named = file_has_extension(file, extension);
    TapeFormat format;
    if (!tape_recognise(file, &format))
        return named ? EVIDENCE_NAME : EVIDENCE_NONE;
    Tape tape;
    TapeOwner found = TAPE_OWNER_UNKNOWN;
    if (tape_load(&tape, file, NULL)) {
        found = format == TAPE_TAP ? TAPE_OWNER_SPECTRUM : tape_owner(&tape);
        tape_free(&tape);
    }
    if (found != TAPE_OWNER_UNKNOWN)
        return found == owner ? EVIDENCE_CONTENT : EVIDENCE_NONE;
    return named ? EVIDENCE_CONTENT : EVIDENCE_FORMAT;
}
