#include "sdl/menu/pages.h"

#include "common/models.h"
#include "common/text.h"
#include "sdl/menu/chooser.h"
#include "sdl/player/choices.h"
#include "sdl/player/states.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static Phrase phrase(const char *format, ...) PRINTF_LIKE(1);

static Phrase phrase(const char *format, ...)
{
    Phrase made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

static void add(Desk *desk, const char *label, const char *value, Action action, int number)
{
    menu_add(&desk->menu, label, value, (int)action, number, NULL);
}

static void build_main(Desk *desk)
{
    menu_begin(&desk->menu, "Jumpblock " JB_VERSION, NULL);
    add(desk, "Resume", "F10", ACTION_RESUME, 0);
    add(desk, "Open a file...", "F12", ACTION_BROWSE, JB_SLOT_COUNT);
    add(desk, "Discs and tapes...", NULL, ACTION_PAGE, PAGE_MEDIA);
    add(desk, "Machine...", model_title(jb_model(player_machine(&desk->player))), ACTION_PAGE, PAGE_MODELS);
    add(desk, "Save a state...", "F2", ACTION_PAGE, PAGE_SAVE_STATE);
    add(desk, "Load a state...", "F3", ACTION_PAGE, PAGE_LOAD_STATE);
    add(desk, desk->paused ? "End the pause" : "Pause", "F5", ACTION_PAUSE, 0);
    add(desk, "Rewind five seconds", "hold F6", ACTION_REWIND, 0);
    add(desk, desk->fast ? "True speed" : "Fast-forward", "hold F7", ACTION_FAST_FORWARD, 0);
    add(desk, "Screenshot", "F9", ACTION_SCREENSHOT, 0);
    add(desk, "Paste", "Shift+Insert", ACTION_PASTE, 0);
    add(desk, "Press a key...", NULL, ACTION_PAGE, PAGE_KEYS);
    add(desk, "Reset", "Shift+F12", ACTION_RESET, 0);
    add(desk, "Settings...", NULL, ACTION_PAGE, PAGE_SETTINGS);
    add(desk, "Help", "F1", ACTION_PAGE, PAGE_HELP);
    add(desk, "Quit", NULL, ACTION_QUIT, 0);
}

static void build_help(Desk *desk)
{
    static const char *const common[][2] = {
        {"Menu", "F10, right click, a pad's Start"},
        {"Open a file", "F12, or drop it on the window"},
        {"Save, load a state", "F2, F3; with Shift, another number"},
        {"Type by character or position", "F4"},
        {"Pause", "F5"},
        {"Rewind, fast-forward", "hold F6, F7 or a pad's shoulders"},
        {"Cursor keys as a joystick", "F8; Ctrl and left Alt fire"},
        {"Screenshot", "F9"},
        {"Full screen", "F11, Alt+Enter"},
        {"Reset", "Shift+F12"},
        {"Paste", "Shift+Insert, middle click; Esc stops it"},
        {"Pad", "A, B fire; X space; Y Enter; Back: any key"},
    };
    static const char *const own[FAMILY_COUNT][4][2] = {
        {{"COPY", "End or Insert"},
         {"CLR, DEL", "Delete, Backspace"},
         {"f0 to f9, small ENTER", "the keypad, or Ctrl+F1 to F10"},
         {"ESC (twice stops BASIC)", "Esc"}},
        {{"CAPS SHIFT, SYMBOL SHIFT", "Shift, Ctrl"},
         {"BREAK", "Esc"},
         {"EDIT, extended mode", "Home, Tab or End"},
         {"GRAPHICS", "Insert"}},
        {{"ALT, EXTRA", "Ctrl, left Alt"},
         {"EXIT, STOP, CAN, PASTE", "Esc, End, Home, Insert"},
         {"[+], [-]", "Page Up, Page Down"},
         {"f1 to f8", "Ctrl+F1 to F8"}},
    };
    const Family family = model_family(jb_model(player_machine(&desk->player)));
    menu_begin(&desk->menu, "Help", NULL);
    desk->menu.hint = "Esc: back";
    for (size_t i = 0; i < COUNT_OF(common); i++)
        add(desk, common[i][0], common[i][1], ACTION_BACK, 0);
    for (size_t i = 0; i < COUNT_OF(own[family]); i++)
        add(desk, own[family][i][0], own[family][i][1], ACTION_BACK, 0);
}

/* ---- Media ---- */

static Phrase medium_label(const Player *player, JbSlot slot)
{
    const Medium *medium = &player->media[slot];
    if (!jb_media_status(player_machine(player), slot).loaded)
        return phrase("empty");
    return phrase("%s%s%s", medium->name ? "" : "a ", medium->name ? medium->name : slot_content(slot),
                  medium->unsaved ? " (changed)" : "");
}

static void build_media(Desk *desk)
{
    const JbMachine *machine = player_machine(&desk->player);
    const Family family = model_family(jb_model(machine));
    const bool lacks_drives =
        !jb_media_status(machine, family == FAMILY_SPECTRUM ? JB_MICRODRIVE_1 : JB_DRIVE_A).fitted;
    menu_begin(&desk->menu, "Discs and tapes",
               !lacks_drives               ? NULL
               : family == FAMILY_SPECTRUM ? "Opening a cartridge gives a Spectrum its Microdrives."
                                           : "Opening a disc gives a CPC 464 its drives.");
    for (JbSlot slot = 0; slot < JB_SLOT_COUNT; slot++)
        if (jb_media_status(machine, slot).fitted)
            add(desk, slot_title(slot), medium_label(&desk->player, slot).text, ACTION_SLOT_PAGE, (int)slot);
}

static void add_ways_to_save(Desk *desk, JbSlot slot)
{
    const Medium *medium = &desk->player.media[slot];
    if (medium_can_write_back(medium))
        add(desk, "Save the changes", medium->name, ACTION_WRITE_BACK, (int)slot);
    add(desk, "Keep a copy", "in Jumpblock's media folder", ACTION_KEEP_COPY, (int)slot);
}

static void build_slot(Desk *desk, JbSlot slot)
{
    const JbMediaStatus status = jb_media_status(player_machine(&desk->player), slot);
    menu_begin(&desk->menu, phrase("%s: %s", slot_title(slot), medium_label(&desk->player, slot).text).text, NULL);
    add(desk, "Insert...", NULL, ACTION_BROWSE, (int)slot);
    add(desk, phrase("Insert a blank %s", slot_content(slot)).text, NULL, ACTION_BLANK, (int)slot);
    if (!status.loaded)
        return;
    if (slot == JB_DRIVE_A || slot == JB_MICRODRIVE_1)
        add(desk, "Start a program...", NULL, ACTION_PROGRAM_PAGE, (int)slot);
    if (slot == JB_TAPE)
        add(desk, "Wind back to the start", phrase("now at %d%%", (int)(status.progress * 100)).text, ACTION_WIND_BACK,
            (int)slot);
    if (desk->player.media[slot].unsaved)
        add_ways_to_save(desk, slot);
    add(desk, "Eject", NULL, ACTION_EJECT, (int)slot);
}

static void build_unsaved(Desk *desk, JbSlot slot)
{
    const char *name = desk->player.media[slot].name;
    menu_begin(&desk->menu, phrase("%s: the %s has changed", slot_title(slot), slot_content(slot)).text,
               phrase("What the machine wrote to %s is not in any file yet.", name ? name : "it").text);
    add_ways_to_save(desk, slot);
    add(desk, "Discard the changes", NULL, ACTION_DISCARD, (int)slot);
    add(desk, "Cancel", NULL, ACTION_BACK, 0);
}

static void add_member(void *context, const char *name)
{
    menu_add(context, name, NULL, ACTION_MEMBER, 0, name);
}

static void build_members(Desk *desk)
{
    menu_begin(&desk->menu, last_component(desk->waiting.text), "The archive holds several files. Which is meant?");
    list_members(desk->waiting.text, add_member, &desk->menu);
}

static void add_program(void *context, const char *name, const char *command)
{
    Desk *desk = context;
    menu_add(&desk->menu, name, NULL, ACTION_PROGRAM, desk->visits[desk->depth - 1].slot, command);
}

static void build_programs(Desk *desk, JbSlot slot)
{
    menu_begin(&desk->menu, medium_label(&desk->player, slot).text, "Which program is to start?");
    if (slot != JB_TAPE)
        list_programs(player_machine(&desk->player), slot, add_program, desk);
    if (!desk->menu.count)
        set_string(&desk->menu.explanation, "It has no program that can be started.");
    add(desk, "Leave it inserted", NULL, ACTION_RESUME, 0);
}

/* ---- The machine ---- */

static void build_models(Desk *desk)
{
    const JbModel present = jb_model(player_machine(&desk->player));
    menu_begin(&desk->menu, "Machine", "What is playing starts again, if it can run there.");
    for (JbModel model = JB_CPC464; model < JB_MODEL_COUNT; model++) {
        if (model == present)
            desk->menu.selected = desk->menu.count;
        add(desk, model_title(model), model == present ? "now" : NULL, ACTION_MODEL, (int)model);
    }
}

static void build_states(Desk *desk, const char *verb, Action action)
{
    char *title = player_title(&desk->player);
    menu_begin(&desk->menu, phrase("%s a state of %s", verb, title).text, NULL);
    free(title);
    for (int number = 1; number <= STATE_SLOTS; number++) {
        char date[32];
        const bool saved = state_date(&desk->player, number, date, sizeof date);
        add(desk, phrase("%d", number).text, saved ? date : "empty", action, number);
    }
    desk->menu.selected = desk->state_number;
}

/* Digits and letters come first, since they are what games ask for. */
static int key_rank(const char *name)
{
    return name[1] ? 1 : isalnum((unsigned char)*name) ? 0 : 2;
}

static int compare_key_names(const void *first, const void *second)
{
    const char *a = *(const char *const *)first, *b = *(const char *const *)second;
    return key_rank(a) != key_rank(b) ? key_rank(a) - key_rank(b) : strcmp(a, b);
}

static void build_keys(Desk *desk)
{
    const char *names[JB_KEY_COUNT];
    size_t count = 0;
    for (int key = 0; key < JB_KEY_COUNT; key++) {
        names[count] = jb_key_name(player_machine(&desk->player), key);
        count += names[count] != NULL;
    }
    qsort(names, count, sizeof *names, compare_key_names);
    menu_begin(&desk->menu, "Press a key", NULL);
    desk->menu.hint = "Enter: press   Left, Right: a page   Esc: back";
    for (size_t i = 0; i < count; i++)
        menu_add(&desk->menu, names[i], NULL, ACTION_TAP, 0, names[i]);
}

/* ---- Settings ---- */

/* Those with no label are not on the page. */
static const struct {
    const char *label, *values[SCALING_COUNT];
} setting_words[SETTING_COUNT] = {
    [SETTING_GREEN] = {"CPC monitor", {"colour", "green"}},
    [SETTING_SCALING] = {"Scaling", {"sharp", "whole pixels", "smooth"}},
    [SETTING_FULL_SCREEN] = {"Full screen", {"off", "on"}},
    [SETTING_VOLUME] = {"Volume", {NULL}},
    [SETTING_BY_POSITION] = {"Keyboard", {"by character", "by position"}},
    [SETTING_CURSOR_JOYSTICK] = {"Cursor keys", {"cursor keys", "joystick; Ctrl fires"}},
    [SETTING_SINCLAIR_JOYSTICK] = {"Spectrum joystick", {"Kempston", "Sinclair"}},
    [SETTING_FAST_TAPE] = {"Tapes load", {"at true speed", "quickly"}},
};

const char *setting_label(Setting setting)
{
    return setting_words[setting].label;
}

Phrase setting_value(const Player *player, Setting setting)
{
    const int value = player->settings.values[setting];
    return setting == SETTING_VOLUME ? phrase("%d%%", value) : phrase("%s", setting_words[setting].values[value]);
}

static void build_settings(Desk *desk)
{
    menu_begin(&desk->menu, "Settings", NULL);
    desk->menu.hint = "Left, Right, Enter: change   Esc: back";
    for (Setting setting = 0; setting < SETTING_COUNT; setting++)
        if (setting_label(setting))
            add(desk, setting_label(setting), setting_value(&desk->player, setting).text, ACTION_SETTING, (int)setting);
}

void build_page(Desk *desk)
{
    const Visit *visit = &desk->visits[desk->depth - 1];
    const JbSlot slot = (JbSlot)visit->slot;
    switch (visit->page) {
    case PAGE_MAIN: build_main(desk); break;
    case PAGE_HELP: build_help(desk); break;
    case PAGE_MEDIA: build_media(desk); break;
    case PAGE_SLOT: build_slot(desk, slot); break;
    case PAGE_FILES: build_chooser(&desk->menu, desk->folder, desk->last_place, slot); break;
    case PAGE_MEMBERS: build_members(desk); break;
    case PAGE_PROGRAMS: build_programs(desk, slot); break;
    case PAGE_MODELS: build_models(desk); break;
    case PAGE_SAVE_STATE: build_states(desk, "Save", ACTION_SAVE_STATE); break;
    case PAGE_LOAD_STATE: build_states(desk, "Load", ACTION_LOAD_STATE); break;
    case PAGE_SETTINGS: build_settings(desk); break;
    case PAGE_KEYS: build_keys(desk); break;
    case PAGE_UNSAVED: build_unsaved(desk, slot); break;
    }
    if (visit->selected >= 0) {
        desk->menu.selected = larger(0, smaller(visit->selected, desk->menu.count - 1));
        desk->menu.top = visit->top;
    }
}
