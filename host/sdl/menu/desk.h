/* All that the user can ask of the player, whether by menu, key, pad or dropped file, and the questions that come of
 * it. Nothing here calls SDL. */
#ifndef SDL_MENU_DESK_H
#define SDL_MENU_DESK_H

#include "sdl/menu/menu.h"
#include "sdl/player/player.h"

/* The comments give a request's number and text. */
typedef enum Action {
    ACTION_NONE,
    ACTION_PAGE, /* a Page */
    ACTION_BACK,
    ACTION_RESUME,
    ACTION_SLOT_PAGE,    /* a slot */
    ACTION_PROGRAM_PAGE, /* a slot */
    ACTION_BROWSE,       /* a slot to insert in, or JB_SLOT_COUNT to start the file */
    ACTION_FOLDER,       /* its path */
    ACTION_FILE,         /* as for ACTION_BROWSE; the path */
    ACTION_MEMBER,       /* its name, for the request that waits */
    ACTION_PROGRAM,      /* a slot; the command */
    ACTION_BLANK,        /* a slot, as for the next five */
    ACTION_EJECT,
    ACTION_WRITE_BACK,
    ACTION_KEEP_COPY,
    ACTION_DISCARD,
    ACTION_WIND_BACK,
    ACTION_MODEL, /* a JbModel */
    ACTION_RESET,
    ACTION_PAUSE,
    ACTION_FAST_FORWARD,
    ACTION_REWIND,
    ACTION_SAVE_STATE, /* its number, or 0 for the present one */
    ACTION_LOAD_STATE, /* the same */
    ACTION_STEP_STATE, /* 1 or -1 */
    ACTION_SCREENSHOT,
    ACTION_PASTE,
    ACTION_TAP,             /* the key's name */
    ACTION_SETTING,         /* a Setting, to take its next value */
    ACTION_SETTING_REVERSE, /* or its previous one */
    ACTION_QUIT,
} Action;

typedef enum Page {
    PAGE_MAIN,
    PAGE_HELP,
    PAGE_MEDIA,
    PAGE_SLOT,
    PAGE_FILES,
    PAGE_MEMBERS,
    PAGE_PROGRAMS,
    PAGE_MODELS,
    PAGE_SAVE_STATE,
    PAGE_LOAD_STATE,
    PAGE_SETTINGS,
    PAGE_KEYS,
    PAGE_UNSAVED,
} Page;

typedef struct Request {
    Action action;
    int number;
    char *text, *member;
} Request;

typedef struct Visit {
    Page page;
    int slot;
    int selected, top;
} Visit;

enum { DEEPEST_MENU = 8 };

/* Valid when zeroed. */
typedef struct Desk {
    Player player;
    Menu menu;
    Visit visits[DEEPEST_MENU];
    int depth;        /* 0 while the menu is shut */
    Request waiting;  /* for the answer to a question */
    char *folder;     /* that the file chooser shows */
    char *last_place; /* the file or folder that it selects, if it is there */
    int state_number; /* from 0 */
    unsigned edition; /* goes up when the menu may look different */
    bool paused, minimised, fast, fast_held, rewinding, quitting;
    bool paste_wanted; /* for the window to answer */
} Desk;

/* Fails only if there is nothing to show; desk_close follows either way. */
bool desk_open(Desk *desk, const Options *options, JbError *error);
void desk_close(Desk *desk);

void desk_request(Desk *desk, Action action, int number, const char *text);

/* Moving about the menu. The four directions are JB_UP and its kin; JB_FIRE chooses and JB_FIRE2 goes back. */
void desk_steer(Desk *desk, unsigned control);

/* Whether the machine stands still. */
bool desk_is_still(const Desk *desk);

#endif
