#include "sdl/events.h"

#include "common/text.h"

enum { WHEEL_ROWS = 3, MACHINE_FUNCTION_KEYS = 10 };

typedef struct Hotkey {
    SDL_Scancode key;
    Uint16 modifier; /* that must be held */
    Action action;
    int number;
} Hotkey;

/* The first that fits is taken. */
static const Hotkey hotkeys[] = {
    {SDL_SCANCODE_F1, 0, ACTION_PAGE, PAGE_HELP},
    {SDL_SCANCODE_F2, KMOD_SHIFT, ACTION_STEP_STATE, -1},
    {SDL_SCANCODE_F2, 0, ACTION_SAVE_STATE, 0},
    {SDL_SCANCODE_F3, KMOD_SHIFT, ACTION_STEP_STATE, 1},
    {SDL_SCANCODE_F3, 0, ACTION_LOAD_STATE, 0},
    {SDL_SCANCODE_F4, KMOD_ALT, ACTION_NONE, 0}, /* the window system's way to close */
    {SDL_SCANCODE_F4, 0, ACTION_SETTING, SETTING_BY_POSITION},
    {SDL_SCANCODE_F5, 0, ACTION_PAUSE, 0},
    {SDL_SCANCODE_PAUSE, 0, ACTION_PAUSE, 0},
    {SDL_SCANCODE_F8, 0, ACTION_SETTING, SETTING_CURSOR_JOYSTICK},
    {SDL_SCANCODE_F9, 0, ACTION_SCREENSHOT, 0},
    {SDL_SCANCODE_F10, 0, ACTION_PAGE, PAGE_MAIN},
    {SDL_SCANCODE_APPLICATION, 0, ACTION_PAGE, PAGE_MAIN},
    {SDL_SCANCODE_F11, 0, ACTION_SETTING, SETTING_FULL_SCREEN},
    {SDL_SCANCODE_RETURN, KMOD_LALT, ACTION_SETTING, SETTING_FULL_SCREEN},
    {SDL_SCANCODE_F12, KMOD_SHIFT, ACTION_RESET, 0},
    {SDL_SCANCODE_F12, 0, ACTION_BROWSE, JB_SLOT_COUNT},
    {SDL_SCANCODE_INSERT, KMOD_SHIFT, ACTION_PASTE, 0},
    {SDL_SCANCODE_V, KMOD_GUI, ACTION_PASTE, 0},
};

static const Hotkey *find_hotkey(const SDL_Keysym *key)
{
    for (size_t i = 0; i < COUNT_OF(hotkeys); i++)
        if (hotkeys[i].key == key->scancode && (!hotkeys[i].modifier || key->mod & hotkeys[i].modifier))
            return &hotkeys[i];
    return NULL;
}

/* The key that opens a page closes it too. */
static void use_hotkey(Desk *desk, const Hotkey *hotkey)
{
    const bool opens = hotkey->action == ACTION_PAGE && desk->depth;
    desk->player.keys.text_unwanted = true;
    if (opens && hotkey->number == PAGE_MAIN)
        desk_request(desk, ACTION_RESUME, 0, NULL);
    else if (opens && (int)desk->visits[desk->depth - 1].page == hotkey->number)
        desk_request(desk, ACTION_BACK, 0, NULL);
    else
        desk_request(desk, hotkey->action, hotkey->number, NULL);
}

static void press_in_menu(Desk *desk, const SDL_KeyboardEvent *event)
{
    Menu *menu = &desk->menu;
    switch (event->keysym.sym) {
    case SDLK_UP: desk_steer(desk, JB_UP); break;
    case SDLK_DOWN: desk_steer(desk, JB_DOWN); break;
    case SDLK_LEFT: desk_steer(desk, JB_LEFT); break;
    case SDLK_RIGHT: desk_steer(desk, JB_RIGHT); break;
    case SDLK_PAGEUP: menu_move(menu, -menu->rows); break;
    case SDLK_PAGEDOWN: menu_move(menu, menu->rows); break;
    case SDLK_HOME: menu_move(menu, -menu->count); break;
    case SDLK_END: menu_move(menu, menu->count); break;
    case SDLK_RETURN:
    case SDLK_KP_ENTER:
    case SDLK_ESCAPE:
    case SDLK_BACKSPACE:
        if (!event->repeat)
            desk_steer(desk,
                       event->keysym.sym == SDLK_RETURN || event->keysym.sym == SDLK_KP_ENTER ? JB_FIRE : JB_FIRE2);
        break;
    default: break;
    }
    desk->edition++;
}

/* With Ctrl, a function key is the machine's own; F10 is its f0. */
static bool press_function_key(Player *player, const SDL_KeyboardEvent *event)
{
    const int index = (int)event->keysym.scancode - SDL_SCANCODE_F1;
    const char name[] = {'F', (char)('0' + (index + 1) % MACHINE_FUNCTION_KEYS), 0};
    if (index < 0 || index >= MACHINE_FUNCTION_KEYS || !(event->keysym.mod & KMOD_CTRL) ||
        player->keys.cursor_joystick || !jb_chord_by_name(player_machine(player), name).count)
        return false;
    if (!event->repeat)
        keys_press_named(&player->keys, player_machine(player), (int)event->keysym.scancode, name);
    return true;
}

static void press(Desk *desk, const SDL_KeyboardEvent *event)
{
    Player *player = &desk->player;
    const SDL_Keysym *key = &event->keysym;
    const Hotkey *hotkey = find_hotkey(key);
    if (!desk_is_still(desk) && press_function_key(player, event))
        return;
    if (hotkey) {
        if (!event->repeat)
            use_hotkey(desk, hotkey);
    } else if (desk->depth) {
        press_in_menu(desk, event);
    } else if (key->scancode == SDL_SCANCODE_F6) {
        desk->rewinding = true;
    } else if (key->scancode == SDL_SCANCODE_F7) {
        desk->fast_held = true;
        desk->fast = false;
    } else if (key->scancode == SDL_SCANCODE_ESCAPE && player->keys.pasting) {
        jb_cancel_typing(player_machine(player));
    } else if (!desk->paused && !(key->mod & KMOD_GUI)) {
        keys_press(&player->keys, player_machine(player), (int)key->scancode, (uint32_t)key->sym, event->repeat);
    }
}

static void release(Desk *desk, SDL_Scancode scancode)
{
    desk->rewinding &= scancode != SDL_SCANCODE_F6;
    desk->fast_held &= scancode != SDL_SCANCODE_F7;
    keys_release(&desk->player.keys, (int)scancode);
}

static void type(Desk *desk, const char *text)
{
    if (desk->depth) {
        menu_seek(&desk->menu, next_character(&text));
        desk->edition++;
    } else if (!desk->paused) {
        keys_text(&desk->player.keys, player_machine(&desk->player), text);
    }
}

static void click(const Window *window, Desk *desk, const SDL_MouseButtonEvent *event)
{
    const SDL_Point point = window_canvas_point(window, event->x, event->y);
    const bool left = event->button == SDL_BUTTON_LEFT, right = event->button == SDL_BUTTON_RIGHT;
    if (desk->depth && left && menu_point(&desk->menu, point.x, point.y))
        desk_steer(desk, JB_FIRE);
    else if (desk->depth && (right || (left && desk->menu.rows && !menu_covers(&desk->menu, point.x, point.y))))
        desk_steer(desk, JB_FIRE2);
    else if (right)
        desk_request(desk, ACTION_PAGE, PAGE_MAIN, NULL);
    else if (!desk->depth && event->button == SDL_BUTTON_MIDDLE)
        desk_request(desk, ACTION_PASTE, 0, NULL);
}

static void point_at(const Window *window, Desk *desk, const SDL_MouseMotionEvent *event)
{
    const SDL_Point point = window_canvas_point(window, event->x, event->y);
    const int before = desk->menu.selected;
    if (desk->depth && (event->xrel || event->yrel) && menu_point(&desk->menu, point.x, point.y))
        desk->edition += desk->menu.selected != before;
}

static void scroll(Desk *desk, int rows)
{
    desk->menu.top += rows;
    menu_move(&desk->menu, rows);
    desk->edition++;
}

static void follow_window(Window *window, Desk *desk, const SDL_WindowEvent *event)
{
    window->stale = true;
    switch (event->event) {
    case SDL_WINDOWEVENT_MINIMIZED:
    case SDL_WINDOWEVENT_HIDDEN: desk->minimised = true; break;
    case SDL_WINDOWEVENT_RESTORED:
    case SDL_WINDOWEVENT_MAXIMIZED:
    case SDL_WINDOWEVENT_SHOWN: desk->minimised = false; break;
    case SDL_WINDOWEVENT_RESIZED: window_remember_size(window, &desk->player.settings); break;
    case SDL_WINDOWEVENT_FOCUS_LOST:
        keys_release_all(&desk->player.keys);
        desk->rewinding = desk->fast_held = false;
        break;
    default: break;
    }
}

static void paste(Desk *desk)
{
    char *text = sdl.SDL_GetClipboardText();
    keys_paste(&desk->player.keys, player_machine(&desk->player), text ? text : "");
    if (!desk->player.keys.pasting)
        notes_add(&desk->player.notes, NOTE_BRIEF, "The clipboard holds nothing to type");
    sdl.SDL_free(text);
    desk->paste_wanted = false;
}

/* There may be a question to see. */
static void quit(const Window *window, Desk *desk)
{
    desk_request(desk, ACTION_QUIT, 0, NULL);
    if (desk->minimised && !desk->quitting)
        sdl.SDL_RestoreWindow(window->handle);
}

void handle_event(Window *window, Desk *desk, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT: quit(window, desk); break;
    case SDL_KEYDOWN: press(desk, &event->key); break;
    case SDL_KEYUP: release(desk, event->key.keysym.scancode); break;
    case SDL_TEXTINPUT: type(desk, event->text.text); break;
    case SDL_MOUSEBUTTONDOWN: click(window, desk, &event->button); break;
    case SDL_MOUSEMOTION: point_at(window, desk, &event->motion); break;
    case SDL_MOUSEWHEEL: scroll(desk, -WHEEL_ROWS * event->wheel.y); break;
    case SDL_WINDOWEVENT: follow_window(window, desk, &event->window); break;
    case SDL_RENDER_TARGETS_RESET:
    case SDL_RENDER_DEVICE_RESET: window_forget_textures(window); break;
    case SDL_DROPFILE:
        desk_request(desk, ACTION_FILE, JB_SLOT_COUNT, event->drop.file);
        sdl.SDL_free(event->drop.file);
        break;
    case SDL_DROPTEXT: sdl.SDL_free(event->drop.file); break;
    default: break;
    }
    if (desk->paste_wanted)
        paste(desk);
}
