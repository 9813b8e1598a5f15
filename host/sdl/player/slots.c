#include "sdl/player/slots.h"

#include "common/input_file.h"
#include "common/models.h"
#include "common/text.h"
#include "sdl/player/choices.h"

static bool read_and_insert(Player *player, JbSlot slot, const char *path, const char *member, LockedFile *lock,
                            JbError *error)
{
    InputFile input;
    if (!input_open(path, member, &input, error))
        return false;
    Medium *medium = &player->media[slot];
    const bool same = medium->lock.path && is_same_file(medium->lock.path, path);
    const bool inserted = (!player->given->write || input.converted || same || locked_open(lock, path, false, error)) &&
                          jb_media_insert(player_machine(player), slot, &input.file, error);
    if (inserted && same) {
        *lock = medium->lock;
        medium->lock = (LockedFile){0};
    }
    input_free(&input);
    return inserted;
}

/* Rewinding stops at each change of media, since the files behind them are not part of a state. */
Opening slot_insert(Player *player, JbSlot slot, const char *path, const char *member, JbError *error)
{
    if (!member && archive_needs_choice(path))
        return OPEN_NEEDS_MEMBER;
    LockedFile lock = {0};
    const bool inserted = (player_secure(player, 1U << slot) || fail(error, "%s: not inserted", path)) &&
                          read_and_insert(player, slot, path, member, &lock, error);
    if (inserted) {
        medium_adopt(&player->media[slot], path, member, &lock);
        rewind_clear(&player->history);
        notes_add(&player->notes, NOTE_BRIEF, "%s: %s", slot_title(slot), player->media[slot].name);
    }
    locked_close(&lock);
    return inserted ? OPENED : OPEN_FAILED;
}

static bool make_blank(JbModel model, JbSlot slot, const char **name, JbBuffer *blank, JbError *error)
{
    const Family family = model_family(model);
    *name = slot < JB_TAPE         ? "blank.dsk"
            : slot > JB_TAPE       ? "blank.mdr"
            : family == FAMILY_CPC ? "blank.cdt"
                                   : "blank.tzx";
    const char *format = family != FAMILY_PCW ? NULL : slot == JB_DRIVE_A ? "pcw180" : "pcw720";
    JbImage *image = jb_image_create(*name, format, error);
    if (!image)
        return false;
    const bool made = jb_image_save(image, blank, error);
    jb_image_close(image);
    return made;
}

void slot_insert_blank(Player *player, JbSlot slot)
{
    JbMachine *machine = player_machine(player);
    JbError error;
    JbBuffer blank = {0};
    const char *name = NULL;
    if (!player_secure(player, 1U << slot))
        return;
    const bool inserted = make_blank(jb_model(machine), slot, &name, &blank, &error) &&
                          jb_media_insert(machine, slot, &(JbFile){name, blank.data, blank.size}, &error);
    jb_buffer_free(&blank);
    if (!notes_check(&player->notes, inserted, &error))
        return;
    medium_forget(&player->media[slot]);
    set_string(&player->media[slot].name, name);
    rewind_clear(&player->history);
}

void slot_eject(Player *player, JbSlot slot)
{
    if (!player_secure(player, 1U << slot))
        return;
    jb_media_eject(player_machine(player), slot);
    medium_forget(&player->media[slot]);
    rewind_clear(&player->history);
}

bool slot_save(Player *player, JbSlot slot)
{
    JbError error;
    Medium *medium = &player->media[slot];
    if (!notes_check(&player->notes, medium_write_back(medium, player_machine(player), slot, &error), &error))
        return false;
    watch_begin(&player->watch, &player->options, recipe_file(&player->recipe));
    notes_add(&player->notes, NOTE_BRIEF, "Saved %s", medium->name);
    return true;
}

/* The tape is taken out and put in again. A recording of sound cannot be taken out, so it is read afresh. */
void slot_wind_tape_back(Player *player)
{
    JbMachine *machine = player_machine(player);
    const Medium *medium = &player->media[JB_TAPE];
    JbError error;
    JbBuffer image = {0};
    bool wound = jb_media_save(machine, JB_TAPE, &image, &error);
    if (wound)
        wound = jb_media_insert(machine, JB_TAPE,
                                &(JbFile){medium->name ? medium->name : "tape", image.data, image.size}, &error);
    else if (medium->path)
        wound = slot_insert(player, JB_TAPE, medium->path, medium->member, &error) == OPENED;
    jb_buffer_free(&image);
    if (notes_check(&player->notes, wound, &error))
        notes_add(&player->notes, NOTE_BRIEF, "The tape is at its start");
}
