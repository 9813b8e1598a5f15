#include "sdl/menu/desk.h"

#include "common/models.h"
#include "common/text.h"
#include "sdl/menu/pages.h"
#include "sdl/player/slots.h"
#include "sdl/player/states.h"

#include <stdlib.h>
#include <string.h>

enum { VOLUME_STEP = 10, FULL_VOLUME = 100, MENU_REWIND_MICROSECONDS = 5000000 };

/* ---- Pages ---- */

static bool is_on(const Desk *desk, Page page)
{
    return desk->depth && desk->visits[desk->depth - 1].page == page;
}

static void show_page(Desk *desk, Page page, int slot)
{
    if (!desk->depth)
        keys_release_all(&desk->player.keys);
    desk->depth -= desk->depth == DEEPEST_MENU || is_on(desk, page);
    desk->visits[desk->depth++] = (Visit){.page = page, .slot = slot, .selected = -1};
}

static void free_request(Request *request)
{
    free(request->text);
    free(request->member);
    *request = (Request){0};
}

static void ask(Desk *desk, Request *request, Page page, int slot)
{
    free_request(&desk->waiting);
    desk->waiting = *request;
    *request = (Request){0};
    show_page(desk, page, slot);
}

/* Leaves the question, and gives back the request that it held up. */
static Request answered(Desk *desk)
{
    const Request request = desk->waiting;
    desk->waiting = (Request){0};
    desk->depth--;
    return request;
}

static void resume(Desk *desk)
{
    desk->depth = 0;
    desk->paused = false;
}

static void browse(Desk *desk, int slot)
{
    if (!desk->folder) {
        const char *playing = desk->player.recipe.path;
        char *whole = playing ? realpath(playing, NULL) : NULL;
        desk->folder = whole ? parent_folder(whole) : realpath(".", NULL);
        set_string(&desk->last_place, whole);
        free(whole);
    }
    if (!desk->folder)
        set_string(&desk->folder, "/");
    show_page(desk, PAGE_FILES, slot);
}

/* ---- Files and media ---- */

static void follow_opening(Desk *desk, Opening opening, Request *request, const JbError *error)
{
    notes_opening(&desk->player.notes, opening != OPEN_FAILED, error);
    if (opening == OPEN_NEEDS_MEMBER)
        ask(desk, request, PAGE_MEMBERS, 0);
    if (opening == OPENED || opening == OPENED_UNSTARTED)
        resume(desk);
    if (opening == OPENED_UNSTARTED)
        show_page(desk, PAGE_PROGRAMS, (int)slot_for_kind(desk->player.recipe.insert));
}

static void open_file(Desk *desk, Request *request)
{
    JbError error;
    set_string(&desk->last_place, request->text);
    const Opening opening =
        request->number == JB_SLOT_COUNT
            ? player_start(&desk->player, request->text, request->member, &error)
            : slot_insert(&desk->player, (JbSlot)request->number, request->text, request->member, &error);
    follow_opening(desk, opening, request, &error);
}

/* If the medium is FILE, --watch and a change of model start the same program. */
static void start_program(Desk *desk, JbSlot slot, const char *command)
{
    Player *player = &desk->player;
    const char *path = player->media[slot].path;
    if (path && player->recipe.path && strcmp(path, player->recipe.path) == 0) {
        set_string(&player->recipe.command, command);
        player->options = recipe_options(&player->recipe, player->given);
    }
    player_reset(player, command);
    resume(desk);
}

static unsigned slots_at_stake(const Request *request)
{
    switch (request->action) {
    case ACTION_FILE: return request->number == JB_SLOT_COUNT ? ALL_SLOTS : 1U << request->number;
    case ACTION_BLANK:
    case ACTION_EJECT: return 1U << request->number;
    case ACTION_MODEL:
    case ACTION_LOAD_STATE:
    case ACTION_QUIT: return ALL_SLOTS;
    default: return 0;
    }
}

/* A medium that --write looks after needs no question. Closing the window again, instead of answering, keeps a copy. */
static bool asks_about_changes(Desk *desk, Request *request)
{
    if (request->action == ACTION_QUIT && is_on(desk, PAGE_UNSAVED) && desk->waiting.action == ACTION_QUIT)
        return false;
    for (int slot = 0; slot < JB_SLOT_COUNT; slot++) {
        const Medium *medium = &desk->player.media[slot];
        if (slots_at_stake(request) >> slot & 1 && medium->unsaved && !medium->discarded && !medium->lock.path) {
            ask(desk, request, PAGE_UNSAVED, slot);
            return true;
        }
    }
    return false;
}

static Request settle_changes(Desk *desk, Action action, JbSlot slot)
{
    Player *player = &desk->player;
    player->media[slot].discarded = action == ACTION_DISCARD;
    const bool settled = action == ACTION_WRITE_BACK ? slot_save(player, slot)
                         : action == ACTION_KEEP_COPY
                             ? medium_keep_copy(&player->media[slot], player_machine(player), slot, &player->notes)
                             : true;
    return settled && is_on(desk, PAGE_UNSAVED) ? answered(desk) : (Request){0};
}

/* ---- The rest ---- */

static void step_setting(Desk *desk, Setting setting, int direction)
{
    Player *player = &desk->player;
    const int value = player->settings.values[setting];
    if (setting == SETTING_VOLUME)
        player_set(player, setting, direction > 0 && value == FULL_VOLUME ? 0 : value + direction * VOLUME_STEP);
    else if (setting == SETTING_SCALING)
        player_set(player, setting, (value + direction + SCALING_COUNT) % SCALING_COUNT);
    else
        player_set(player, setting, !value);
    keys_release_all(&player->keys);
    if (!desk->depth && setting != SETTING_FULL_SCREEN)
        notes_add(&player->notes, NOTE_BRIEF, "%s: %s", setting_label(setting), setting_value(player, setting).text);
}

static void step_state(Desk *desk, int direction)
{
    char date[32];
    desk->state_number = (desk->state_number + direction + STATE_SLOTS) % STATE_SLOTS;
    const bool saved = state_date(&desk->player, desk->state_number + 1, date, sizeof date);
    notes_add(&desk->player.notes, NOTE_BRIEF, "State %d: %s", desk->state_number + 1, saved ? date : "empty");
}

static bool has_state(Desk *desk, int number)
{
    char date[32];
    if (number)
        desk->state_number = number - 1;
    if (state_date(&desk->player, desk->state_number + 1, date, sizeof date))
        return true;
    notes_add(&desk->player.notes, NOTE_BRIEF, "State %d is empty", desk->state_number + 1);
    return false;
}

static void rewind_a_while(Player *player)
{
    const uint64_t from = jb_time(player_machine(player));
    while (player_step_back(player) && jb_time(player_machine(player)) + MENU_REWIND_MICROSECONDS > from)
        continue;
}

/* Returns whether play goes on. */
static bool act_on_machine(Desk *desk, const Request *request)
{
    Player *player = &desk->player;
    switch (request->action) {
    case ACTION_MODEL: return player_change_model(player, (JbModel)request->number);
    case ACTION_RESET: player_reset(player, NULL); return true;
    case ACTION_FAST_FORWARD: desk->fast = !desk->fast; return true;
    case ACTION_REWIND: rewind_a_while(player); return true;
    case ACTION_LOAD_STATE: return state_load(player, desk->state_number + 1);
    case ACTION_PASTE: desk->paste_wanted = true; return true;
    case ACTION_TAP: keys_tap_named(&player->keys, player_machine(player), request->text); return true;
    default: return request->action == ACTION_RESUME;
    }
}

/* Returns the request that follows from it, if any. */
static Request perform(Desk *desk, Request *request)
{
    Player *player = &desk->player;
    const int number = request->number;
    if ((request->action == ACTION_LOAD_STATE && !has_state(desk, number)) || asks_about_changes(desk, request))
        return (Request){0};
    switch (request->action) {
    case ACTION_PAGE: show_page(desk, (Page)number, 0); break;
    case ACTION_BACK: desk->depth -= desk->depth > 0; break;
    case ACTION_SLOT_PAGE: show_page(desk, PAGE_SLOT, number); break;
    case ACTION_PROGRAM_PAGE: show_page(desk, PAGE_PROGRAMS, number); break;
    case ACTION_BROWSE: browse(desk, number); break;
    case ACTION_FOLDER:
        set_string(&desk->last_place, desk->folder);
        set_string(&desk->folder, request->text);
        show_page(desk, PAGE_FILES, number);
        break;
    case ACTION_FILE: open_file(desk, request); break;
    case ACTION_MEMBER: set_string(&desk->waiting.member, request->text); return answered(desk);
    case ACTION_PROGRAM: start_program(desk, (JbSlot)number, request->text); break;
    case ACTION_BLANK: slot_insert_blank(player, (JbSlot)number); break;
    case ACTION_EJECT: slot_eject(player, (JbSlot)number); break;
    case ACTION_WRITE_BACK:
    case ACTION_KEEP_COPY:
    case ACTION_DISCARD: return settle_changes(desk, request->action, (JbSlot)number);
    case ACTION_WIND_BACK: slot_wind_tape_back(player); break;
    case ACTION_PAUSE:
        desk->paused = !desk->paused;
        desk->depth = 0;
        keys_release_all(&player->keys);
        break;
    case ACTION_SAVE_STATE:
        desk->state_number = number ? number - 1 : desk->state_number;
        if (state_save(player, desk->state_number + 1))
            desk->depth = 0;
        break;
    case ACTION_STEP_STATE: step_state(desk, number); break;
    case ACTION_SCREENSHOT: screenshot_save(player); break;
    case ACTION_SETTING: step_setting(desk, (Setting)number, 1); break;
    case ACTION_SETTING_REVERSE: step_setting(desk, (Setting)number, -1); break;
    case ACTION_QUIT: desk->quitting = player_secure(player, ALL_SLOTS); break;
    default:
        if (act_on_machine(desk, request))
            resume(desk);
    }
    return (Request){0};
}

/* Leave to discard holds only until the request that it was given for is over. */
static void tidy_up(Desk *desk)
{
    if (!is_on(desk, PAGE_UNSAVED) && !is_on(desk, PAGE_MEMBERS) && !desk->quitting) {
        free_request(&desk->waiting);
        for (int slot = 0; slot < JB_SLOT_COUNT; slot++)
            desk->player.media[slot].discarded = false;
    }
    if (desk->depth)
        build_page(desk);
    desk->edition++;
}

void desk_request(Desk *desk, Action action, int number, const char *text)
{
    Request request = {.action = action, .number = number};
    set_string(&request.text, text);
    if (desk->depth) {
        desk->visits[desk->depth - 1].selected = desk->menu.selected;
        desk->visits[desk->depth - 1].top = desk->menu.top;
    }
    /* Anything but an answer withdraws a question. */
    const bool asking = is_on(desk, PAGE_UNSAVED) || is_on(desk, PAGE_MEMBERS);
    if (asking && (action == ACTION_FILE || action == ACTION_PAGE || action == ACTION_BROWSE)) {
        desk->depth--;
        tidy_up(desk);
    }
    while (request.action != ACTION_NONE) {
        const Request next = perform(desk, &request);
        free_request(&request);
        request = next;
    }
    free_request(&request);
    tidy_up(desk);
}

void desk_steer(Desk *desk, unsigned control)
{
    Menu *menu = &desk->menu;
    const MenuItem *item = menu->count ? &menu->items[menu->selected] : &(const MenuItem){0};
    const bool sideways = control == JB_LEFT || control == JB_RIGHT;
    if (control == JB_FIRE2)
        desk_request(desk, ACTION_BACK, 0, NULL);
    else if (control == JB_FIRE)
        desk_request(desk, (Action)item->action, item->number, item->text);
    else if (sideways && item->action == ACTION_SETTING)
        desk_request(desk, control == JB_RIGHT ? ACTION_SETTING : ACTION_SETTING_REVERSE, item->number, NULL);
    else
        menu_move(menu, (control & (JB_UP | JB_LEFT) ? -1 : 1) * (sideways ? larger(menu->rows, 2) : 1));
    desk->edition++;
}

bool desk_is_still(const Desk *desk)
{
    return desk->depth || desk->minimised || (desk->paused && !desk->rewinding);
}

bool desk_open(Desk *desk, const Options *options, JbError *error)
{
    const Opening opening = player_open(&desk->player, options, error);
    if (opening == OPEN_FAILED)
        return false;
    Request request = {.action = ACTION_FILE, .number = JB_SLOT_COUNT};
    set_string(&request.text, options->operands.count ? options->operands.items[0] : NULL);
    follow_opening(desk, opening, &request, error);
    free_request(&request);
    tidy_up(desk);
    return true;
}

void desk_close(Desk *desk)
{
    player_close(&desk->player);
    menu_free(&desk->menu);
    free_request(&desk->waiting);
    set_string(&desk->folder, NULL);
    set_string(&desk->last_place, NULL);
}
