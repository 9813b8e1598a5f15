/* Running the machine, and its settings and outputs. launching.c makes and replaces it. */
#include "sdl/player/player.h"

#include "common/models.h"
#include "common/results.h"
#include "common/text.h"
#include "sdl/player/launching.h"
#include "sdl/player/places.h"

#include <stdlib.h>
#include <string.h>

/* With --write, a medium goes to its file when the machine has left it alone for this many frames. */
enum { FRAMES_BEFORE_WRITING_BACK = 100 };

static void load_settings(Player *player)
{
    JbError error;
    char *path = settings_path();
    notes_check(&player->notes, settings_load(&player->settings, path, &error), &error);
    free(path);
    /* These options last for one run, since only what is marked as changed is saved. */
    player->settings.values[SETTING_GREEN] |= player->given->green;
    player->settings.values[SETTING_FULL_SCREEN] |= player->given->full_screen;
    player->settings.values[SETTING_FAST_TAPE] &= !player->given->slow_tape;
}

static void save_settings(Player *player)
{
    JbError error;
    char *path = settings_path();
    if (!settings_save(&player->settings, path, &error))
        notes_add(&player->notes, NOTE_WARNING, "The settings were not saved: %s", error.message);
    free(path);
}

void player_set(Player *player, Setting setting, int value)
{
    settings_change(&player->settings, setting, value);
    apply_settings(player);
    save_settings(player);
    if (setting == SETTING_GREEN)
        player_refresh_picture(player);
}

Opening player_open(Player *player, const Options *given, JbError *error)
{
    player->given = given;
    load_settings(player);
    const Opening opening = launch_as_given(player, error);
    JbError cause;
    if (opening == OPEN_FAILED || (results_check(&player->launch, given, &cause) &&
                                   (!given->printer || output_open(&player->printer, given->printer, &cause))))
        return opening;
    *error = cause;
    return OPEN_FAILED;
}

bool player_secure(Player *player, unsigned slots)
{
    bool safe = true;
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++)
        if (slots >> slot & 1)
            safe &= medium_secure(&player->media[slot], player_machine(player), slot, &player->notes);
    return safe;
}

int player_finish(Player *player)
{
    JbError error;
    bool done = player_secure(player, ALL_SLOTS);
    save_settings(player);
    finish_tools(player);
    done &= notes_check(&player->notes, output_commit(&player->printer, &error), &error);
    done &= results_write(&player->launch, player->given);
    done &= results_write_screenshot(&player->launch, player->given);
    return !done ? STATUS_BAD_INPUT : *player->fault.message ? STATUS_NOT_IMPLEMENTED : (int)player->status;
}

void player_close(Player *player)
{
    output_abandon(&player->printer);
    tools_close(&player->tools);
    launch_close(&player->launch);
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++)
        medium_forget(&player->media[slot]);
    rewind_clear(&player->history);
    recipe_free(&player->recipe);
}

void player_reset(Player *player, const char *command)
{
    JbError error;
    jb_reset(player_machine(player));
    keys_clear(&player->keys);
    if (command)
        notes_check(&player->notes, jb_start(player_machine(player), &(JbStart){.command = command}, &error), &error);
}

/* Rewinding never crosses a write, which it would undo. */
static void follow_media(Player *player)
{
    JbMachine *machine = player_machine(player);
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++) {
        Medium *medium = &player->media[slot];
        if (medium_notice_write(medium, machine, slot))
            rewind_clear(&player->history);
        if (medium->unsaved && medium->frames_since_write == FRAMES_BEFORE_WRITING_BACK) {
            player_secure(player, 1U << slot);
            watch_begin(&player->watch, &player->options, recipe_file(&player->recipe));
        }
    }
    player->tape_heard = jb_media_status(machine, JB_TAPE).active &&
                         (player->tape_heard || player->keys.held_count || player->keys.sticks[STICK_CURSOR_KEYS] ||
                          player->keys.sticks[STICK_FIRST_PAD]);
}

static void run_to_end_of_frame(Player *player)
{
    JbMachine *machine = player_machine(player);
    JbStop stop = jb_run_frame(machine);
    if (stop == JB_STOP_BAD_INPUT && !player->replaying)
        notes_add(&player->notes, NOTE_WARNING, "%s", jb_stop_message(machine));
    if (stop != JB_STOP_TIME && stop != JB_STOP_FAULT)
        stop = jb_run_frame(machine);
    if (stop == JB_STOP_FAULT && !*player->fault.message && !player->replaying)
        tell("%s", jb_stop_message(machine));
    fail(&player->fault, "%s", stop == JB_STOP_FAULT ? jb_stop_message(machine) : "");
    follow_media(player);
}

void player_run_frame(Player *player)
{
    JbMachine *machine = player_machine(player);
    const uint64_t began = jb_time(machine);
    keys_apply(&player->keys, machine);
    if (*player->keys.lacking)
        notes_add(&player->notes, NOTE_BRIEF, "The %s has no key for \"%s\". F4 types by position.",
                  model_title(jb_model(machine)), player->keys.lacking);
    *player->keys.lacking = 0;
    run_to_end_of_frame(player);
    if (!*player->fault.message)
        rewind_record(&player->history, machine);
    player->played += jb_time(machine) - began;
}

/* With a host folder the processor must not run: it might write a file as it was long ago. */
static void replay_frame(Player *player)
{
    JbMachine *machine = player_machine(player);
    player->replaying = true;
    jb_set(machine, JB_FROZEN, player->options.folder != NULL);
    run_to_end_of_frame(player);
    jb_set(machine, JB_FROZEN, false);
    player->replaying = false;
}

bool player_step_back(Player *player)
{
    const bool moved = rewind_step(&player->history, player_machine(player));
    if (player->history.latest.data)
        replay_frame(player);
    return moved;
}

void player_refresh_picture(Player *player)
{
    JbMachine *machine = player_machine(player);
    JbBuffer state;
    if (!jb_state_save(machine, &state, NULL))
        return;
    jb_set(machine, JB_FROZEN, true);
    jb_run_frame(machine);
    jb_run_frame(machine);
    jb_set(machine, JB_FROZEN, false);
    jb_state_load(machine, &(JbFile){"", state.data, state.size}, NULL);
    jb_buffer_free(&state);
}

bool player_wants_haste(const Player *player)
{
    const bool loading = player->settings.values[SETTING_FAST_TAPE] && !player->tape_heard &&
                         jb_media_status(player_machine(player), JB_TAPE).active;
    return (loading || player->keys.pasting) && !*player->fault.message;
}

char *player_title(const Player *player)
{
    const Recipe *recipe = &player->recipe;
    return file_stem(recipe->member ? recipe->member
                     : recipe->path ? recipe->path
                                    : jb_model_name(jb_model(player_machine(player))));
}
