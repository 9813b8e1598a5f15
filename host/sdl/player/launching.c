/* Making the player's machine, and replacing it by another. */
#include "sdl/player/launching.h"

#include "common/folder.h"
#include "common/input_file.h"
#include "common/models.h"
#include "common/text.h"
#include "sdl/player/choices.h"
#include "sdl/player/pace.h"

#include <string.h>
#include <unistd.h>

static void on_printer(void *user, uint8_t byte)
{
    const Player *player = user;
    if (!player->replaying)
        output_put_guest_byte(&player->printer, byte);
}

static void on_port(void *user, uint16_t port, uint8_t value)
{
    (void)port;
    if (((const Player *)user)->replaying)
        return;
    output_put_guest_byte(&(OutputFile){.stream = stdout, .terminal = isatty(STDOUT_FILENO)}, value);
    fflush(stdout);
}

static void on_note(void *user, const char *message)
{
    Player *player = user;
    if (!player->replaying)
        notes_add(&player->notes, NOTE_REMARK, "%s", message);
}

void apply_settings(Player *player)
{
    const int *values = player->settings.values;
    jb_set(player_machine(player), JB_GREEN_SCREEN, values[SETTING_GREEN]);
    jb_set(player_machine(player), JB_FAST_TAPE, values[SETTING_FAST_TAPE]);
    player->keys.by_position = values[SETTING_BY_POSITION];
    player->keys.cursor_joystick = values[SETTING_CURSOR_JOYSTICK];
    player->keys.sinclair_joystick = values[SETTING_SINCLAIR_JOYSTICK];
}

void finish_tools(Player *player)
{
    const Status status = (Status)tools_finish(&player->tools);
    if (status > player->status)
        player->status = status;
    tools_close(&player->tools);
    player->tools = (Tools){0};
}

/* `recipe` is the one that the launch was made from. */
static void adopt_media(Player *player, const Recipe *recipe)
{
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++) {
        const char *path = player->launch.paths[slot];
        medium_forget(&player->media[slot]);
        if (path)
            medium_adopt(&player->media[slot], path, path == recipe->path ? recipe->member : NULL,
                         &player->launch.media[slot]);
        jb_media_mark_saved(player_machine(player), slot); /* a state's own file holds its media */
    }
}

static bool watch_debug_port(const Launch *launch, const Options *options, JbError *error)
{
    uint16_t port;
    if (!options->debug_port || !launch_address(launch, "--debug-port", options->debug_port, &port, error))
        return !options->debug_port;
    jb_watch_port(launch->machine, (uint8_t)port);
    return true;
}

/* The new machine may want the same files as the old, whose locks are therefore let go meanwhile. */
static bool open_beside_old(Player *player, Launch *launch, const Recipe *recipe, JbError *error)
{
    const Options options = recipe_options(recipe, player->given);
    const JbConfig config = {
        .hooks = {player, .printer = options.printer ? on_printer : NULL, .port = on_port, .note = on_note},
        .sample_rate = SAMPLE_RATE};
    bool locked[JB_SLOT_COUNT];
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++) {
        locked[slot] = player->media[slot].lock.path != NULL;
        locked_close(&player->media[slot].lock);
    }
    if (launch_open(launch, &options, recipe_file(recipe), config, error) && watch_debug_port(launch, &options, error))
        return true;
    launch_close(launch);
    JbError cause;
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++)
        if (locked[slot])
            notes_check(&player->notes, locked_open(&player->media[slot].lock, player->media[slot].path, false, &cause),
                        &cause);
    return false;
}

bool player_launch(Player *player, const Recipe *recipe, JbError *error)
{
    Launch launch;
    JbError cause;
    const bool first = !player_machine(player);
    if (!player_secure(player, ALL_SLOTS))
        return fail(error, "The machine stays as it is, since a changed medium could not be kept");
    if (!open_beside_old(player, &launch, recipe, error))
        return false;
    finish_tools(player);
    notes_check(&player->notes, !folder_failed(&player->launch.folder, &cause), &cause);
    launch_close(&player->launch);
    player->launch = launch;
    adopt_media(player, recipe);
    const Recipe own = recipe_copy(recipe);
    recipe_free(&player->recipe);
    player->recipe = own;
    player->options = recipe_options(&player->recipe, player->given);
    keys_clear(&player->keys);
    rewind_clear(&player->history);
    watch_begin(&player->watch, &player->options, recipe_file(&player->recipe));
    apply_settings(player);
    *player->fault.message = 0;
    const bool equipped = tools_open(&player->tools, &player->launch, &player->options, error);
    if (!first)
        notes_check(&player->notes, equipped, error);
    return equipped || !first;
}

static JbFileKind identify(const char *path, const char *member, JbModel *model)
{
    InputFile input;
    JbError ignored;
    *model = JB_MODEL_ANY;
    if (!path || strcmp(path, "-") == 0 || !input_open(path, member, &input, &ignored))
        return JB_FILE_UNKNOWN;
    const JbFileKind kind = jb_identify(&input.file, model);
    input_free(&input);
    return kind;
}

/* Where the command line must refuse, a window can ask. */
static Opening launch_or_ask(Player *player, Recipe recipe, JbError *error)
{
    JbModel model;
    JbError ignored;
    const bool had_machine = player_machine(player) != NULL;
    if (player_launch(player, &recipe, error))
        return OPENED;
    if (!recipe.path || (!had_machine && player_machine(player)))
        return OPEN_FAILED;
    if (!recipe.member && archive_needs_choice(recipe.path))
        return OPEN_NEEDS_MEMBER;
    recipe.insert = identify(recipe.path, recipe.member, &model);
    const Options *given = player->given;
    const bool told_how = recipe.as_given && (given->command || given->origin || given->arguments || given->disc ||
                                              given->tape || given->microdrives.count);
    return !told_how && slot_for_kind(recipe.insert) != JB_SLOT_COUNT && player_launch(player, &recipe, &ignored)
               ? OPENED_UNSTARTED
               : OPEN_FAILED;
}

static Recipe recipe_as_given(const Player *player, const char *member)
{
    const Options *given = player->given;
    return (Recipe){.path = given->operands.count ? (char *)given->operands.items[0] : NULL,
                    .member = (char *)member,
                    .model = given->machine ? jb_model_by_name(given->machine) : JB_MODEL_ANY,
                    .as_given = true,
                    .with_roms = true};
}

static bool leaves_model_open(const Options *given)
{
    return !given->machine && !given->operands.count && !given->disc && !given->disc_b && !given->tape &&
           !given->microdrives.count && !given->interface1 && !given->roms.count && !given->command;
}

Opening launch_as_given(Player *player, JbError *error)
{
    Recipe recipe = recipe_as_given(player, player->given->member);
    const JbModel usual = (JbModel)player->settings.values[SETTING_MACHINE];
    if (!options_model(player->given, &recipe.model, error))
        return OPEN_FAILED;
    player->chosen_model = recipe.model;
    if (leaves_model_open(player->given))
        recipe.model = usual;
    const Opening opening = launch_or_ask(player, recipe, error);
    if (opening == OPEN_NEEDS_MEMBER && !player_launch(player, &(Recipe){.model = usual}, error))
        return OPEN_FAILED;
    return opening;
}

/* A file gets the model that it asks for, unless the user has chosen another of that family. One that asks for none is
 * a CPC's, though a listing may suit a Spectrum just as well. */
Opening player_start(Player *player, const char *path, const char *member, JbError *error)
{
    const Words *operands = &player->given->operands;
    if (operands->count && is_same_file(path, operands->items[0]))
        return launch_or_ask(player, recipe_as_given(player, member), error);
    JbModel needed;
    const JbFileKind kind = identify(path, member, &needed);
    const JbModel present = jb_model(player_machine(player));
    const bool kin = model_family(needed) == model_family(present);
    Recipe recipe = {(char *)path, (char *)member, .model = present, .with_roms = player->recipe.with_roms};
    if (kind == JB_FILE_LISTING && needed == JB_MODEL_ANY && model_family(present) == FAMILY_SPECTRUM &&
        player_launch(player, &recipe, error))
        return OPENED;
    if (!kin || present != player->chosen_model || kind == JB_FILE_STATE || kind == JB_FILE_SNAPSHOT)
        recipe.model = JB_MODEL_ANY;
    recipe.with_roms &= kin;
    return launch_or_ask(player, recipe, error);
}

bool player_change_model(Player *player, JbModel model)
{
    JbError error;
    Recipe again = player->recipe;
    again.model = model;
    const bool kin = model_family(model) == model_family(jb_model(player_machine(player)));
    if (!(kin && player_launch(player, &again, &error)) &&
        !notes_check(&player->notes, player_launch(player, &(Recipe){.model = model}, &error), &error))
        return false;
    player->chosen_model = model;
    player_set(player, SETTING_MACHINE, (int)model);
    return true;
}

bool player_reload_if_changed(Player *player)
{
    JbError error;
    if (!watch_changed(&player->watch, &player->options, recipe_file(&player->recipe)) ||
        !notes_opening(&player->notes, player_launch(player, &player->recipe, &error), &error))
        return false;
    notes_add(&player->notes, NOTE_BRIEF, "Reloaded");
    return true;
}
