#include "sdl/player/states.h"

#include "common/input_file.h"
#include "common/png_file.h"
#include "common/results.h"
#include "common/text.h"
#include "sdl/player/places.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

/* By name and not by path, so that states still go with a file that has been moved. */
static char *state_path(const Player *player, int number)
{
    const Recipe *recipe = &player->recipe;
    const char *name = recipe->path ? last_component(recipe->path) : jb_model_name(jb_model(player_machine(player)));
    char *folder = data_folder("states");
    char *path = format_text("%s/%.150s%s%.80s.%d.state", folder, name, recipe->member ? "-" : "",
                             recipe->member ? last_component(recipe->member) : "", number);
    free(folder);
    return path;
}

/* F2 is next to F3, and two files may have one name. */
static void keep_previous(const char *path)
{
    InputFile input;
    JbError ignored;
    if (!input_read(path, &input, &ignored))
        return;
    char *previous = format_text("%s.previous", path);
    output_write(previous, input.file.data, input.file.size, &ignored);
    free(previous);
    input_free(&input);
}

bool state_date(const Player *player, int number, char *text, size_t size)
{
    struct stat status;
    struct tm parts;
    char *path = state_path(player, number);
    const bool exists = stat(path, &status) == 0;
    free(path);
    return exists && localtime_r(&status.st_mtime, &parts) && strftime(text, size, "%Y-%m-%d %H:%M", &parts);
}

bool state_save(Player *player, int number)
{
    JbError error;
    char *path = state_path(player, number);
    keep_previous(path);
    const bool saved = make_folders_for(path, &error) && save_state_file(player_machine(player), path, &error);
    free(path);
    if (saved)
        notes_add(&player->notes, NOTE_BRIEF, "State %d saved", number);
    return notes_check(&player->notes, saved, &error);
}

static JbBuffer image_in(const JbMachine *machine, JbSlot slot)
{
    JbBuffer image;
    return jb_media_save(machine, slot, &image, NULL) ? image : (JbBuffer){0};
}

/* A state brings its own media. One that differs from what was in the slot would undo later work if it were written to
 * that file, so it loses the file. */
static void compare_medium(Player *player, JbSlot slot, const JbBuffer *before)
{
    JbMachine *machine = player_machine(player);
    Medium *medium = &player->media[slot];
    JbBuffer now = image_in(machine, slot);
    const bool same = now.size == before->size && (!now.size || memcmp(now.data, before->data, now.size) == 0);
    if (!same && medium->lock.path)
        notes_add(&player->notes, NOTE_WARNING, "The state holds a different %s, which will not be written to %s",
                  slot_content(slot), medium->name);
    if (!same) {
        medium_forget(medium);
        rewind_clear(&player->history);
    }
    jb_media_mark_saved(machine, slot);
    jb_buffer_free(&now);
}

static bool resume_here(Player *player, const JbFile *state, JbError *error)
{
    JbBuffer before[JB_SLOT_COUNT];
    if (!player_secure(player, ALL_SLOTS))
        return fail(error, "%s: not loaded", state->name);
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++)
        before[slot] = image_in(player_machine(player), slot);
    const bool loaded = jb_state_load(player_machine(player), state, error);
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++) {
        if (loaded)
            compare_medium(player, slot, &before[slot]);
        jb_buffer_free(&before[slot]);
    }
    return loaded;
}

/* The title stays, and with it the other states. */
static bool resume_on_own_model(Player *player, const char *path, JbError *error)
{
    Recipe playing = recipe_copy(&player->recipe);
    if (!player_launch(player, &(Recipe){.path = (char *)path}, error)) {
        recipe_free(&playing);
        return false;
    }
    recipe_free(&player->recipe);
    player->recipe = playing;
    player->options = recipe_options(&player->recipe, player->given);
    watch_begin(&player->watch, &player->options, recipe_file(&player->recipe));
    return true;
}

bool state_load(Player *player, int number)
{
    JbError error;
    InputFile input;
    JbModel model;
    char *path = state_path(player, number);
    bool loaded = input_read(path, &input, &error);
    if (loaded) {
        const bool elsewhere =
            jb_identify(&input.file, &model) == JB_FILE_STATE && model != jb_model(player_machine(player));
        loaded = elsewhere ? resume_on_own_model(player, path, &error) : resume_here(player, &input.file, &error);
        input_free(&input);
    }
    free(path);
    if (loaded) {
        player_refresh_picture(player);
        notes_add(&player->notes, NOTE_BRIEF, "State %d loaded", number);
    }
    return notes_check(&player->notes, loaded, &error);
}

void screenshot_save(Player *player)
{
    JbError error;
    const JbPicture picture = jb_picture(player_machine(player));
    char *folder = data_folder("screenshots"), *title = player_title(player);
    char *path = dated_path(folder, title, "png"), *shown = short_path(path);
    if (notes_check(&player->notes, make_folders_for(path, &error) && png_save(path, &picture, &error), &error))
        notes_add(&player->notes, NOTE_BRIEF, "Saved %s", shown);
    free(folder);
    free(title);
    free(path);
    free(shown);
}
