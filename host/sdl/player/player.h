/* A machine being played: running it a frame at a time, and replacing it. Nothing here knows of a window.
 *
 * Whatever drops a changed medium first makes it safe with medium_secure, or fails. Failures are told in `notes`. */
#ifndef SDL_PLAYER_PLAYER_H
#define SDL_PLAYER_PLAYER_H

#include "common/tools.h"
#include "sdl/player/keys.h"
#include "sdl/player/media.h"
#include "sdl/player/recipe.h"
#include "sdl/player/rewind.h"
#include "sdl/player/settings.h"
#include "sdl/player/watch.h"

enum { ALL_SLOTS = (1 << JB_SLOT_COUNT) - 1 };

typedef struct Player {
    const Options *given;
    Settings settings;
    Notes notes;
    JbModel chosen_model; /* by --machine or in the menu */

    Recipe recipe;
    Options options; /* made from the recipe */
    Launch launch;
    Tools tools;
    Medium media[JB_SLOT_COUNT];
    Keys keys;
    Rewind history;
    Watch watch;

    OutputFile printer;
    bool replaying;  /* the frame has been run before, so its output is not wanted again */
    bool tape_heard; /* a key was pressed while the tape ran, so it is not hurried */
    JbError fault;   /* why the processor stands still; empty if it does not */
    Status status;   /* the worst that the tools and outputs have come to */
    uint64_t played; /* emulated microseconds, over all machines */
} Player;

typedef enum Opening {
    OPENED,
    OPENED_UNSTARTED, /* the medium is in, but what to start is for the user to say */
    OPEN_NEEDS_MEMBER,
    OPEN_FAILED,
} Opening;

/* Sets up what the command line asks for. `player` must be zeroed, and stay where it is; player_close follows. There is
 * a machine unless it gives OPEN_FAILED. */
Opening player_open(Player *player, const Options *given, JbError *error);
/* Makes media safe and writes what the options ask for at the end. Returns the exit status. */
int player_finish(Player *player);
void player_close(Player *player);

/* Starts a file on a new machine. `member` picks from an archive, or is NULL. */
Opening player_start(Player *player, const char *path, const char *member, JbError *error);
/* Starts what is playing again on that model, if it can run there; otherwise gives the model's prompt. */
bool player_change_model(Player *player, JbModel model);
/* Replaces the machine, or leaves all as it was. */
bool player_launch(Player *player, const Recipe *recipe, JbError *error);
/* For --watch, a few times a second. Returns whether it has started again. */
bool player_reload_if_changed(Player *player);
/* `command`, which may be NULL, is then given to the prompt. */
void player_reset(Player *player, const char *command);

void player_run_frame(Player *player);
/* Goes a step back and draws the picture there. False if there is no earlier moment. */
bool player_step_back(Player *player);
/* Has the picture show a change that was made while the machine stood still. */
void player_refresh_picture(Player *player);
/* Whether a tape or a paste would keep the user waiting at true speed. */
bool player_wants_haste(const Player *player);

/* Changes a setting, with effect on the machine and in the user's file. */
void player_set(Player *player, Setting setting, int value);
/* Makes the media in a set of slots safe to drop. */
bool player_secure(Player *player, unsigned slots);
/* FILE's name without its extension, or else the model's. The caller frees it. */
char *player_title(const Player *player);

static inline JbMachine *player_machine(const Player *player)
{
    return player->launch.machine;
}

#endif
