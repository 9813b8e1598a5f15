#include "sdl/pads.h"

enum { DIRECTIONS = JB_UP | JB_DOWN | JB_LEFT | JB_RIGHT, SWITCHES = DIRECTIONS | JB_FIRE | JB_FIRE2 };
enum { PAD_SPACE = 64, PAD_ENTER = 128, PAD_MENU = 256, PAD_KEYS = 512, PAD_REWIND = 1024, PAD_FAST = 2048 };

/* A stick must come further back to let go than it went to take hold, or it would chatter. */
enum { AXIS_ON = 16000, AXIS_OFF = 12000 };
/* Places among the host's keys that no keyboard has. */
enum { SOURCE_SPACE = HOST_KEYS - 3, SOURCE_ENTER };

static const double first_repeat = 0.4, later_repeat = 0.07;

void pads_start(void)
{
    sdl.SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER);
}

static bool is_taken(const Pad *pad)
{
    return pad->controller || pad->joystick;
}

static void close_pad(Pad *pad)
{
    if (pad->controller)
        sdl.SDL_GameControllerClose(pad->controller);
    if (pad->joystick)
        sdl.SDL_JoystickClose(pad->joystick);
    *pad = (Pad){0};
}

void pads_close(Pads *pads)
{
    for (int i = 0; i < MOST_PADS; i++)
        close_pad(&pads->list[i]);
}

static Pad *find_pad(Pads *pads, SDL_JoystickID id)
{
    for (int i = 0; i < MOST_PADS; i++)
        if (is_taken(&pads->list[i]) && pads->list[i].id == id)
            return &pads->list[i];
    return NULL;
}

static void plug_in(Pads *pads, Desk *desk, int device)
{
    const SDL_JoystickID id = sdl.SDL_JoystickGetDeviceInstanceID(device);
    int place = 0;
    while (place < MOST_PADS && is_taken(&pads->list[place]))
        place++;
    if (place == MOST_PADS || find_pad(pads, id))
        return;
    Pad *pad = &pads->list[place];
    pad->id = id;
    if (sdl.SDL_IsGameController(device))
        pad->controller = sdl.SDL_GameControllerOpen(device);
    else
        pad->joystick = sdl.SDL_JoystickOpen(device);
    const char *name = sdl.SDL_JoystickNameForIndex(device);
    if (is_taken(pad))
        notes_add(&desk->player.notes, NOTE_REMARK, "Joystick %d: %s", place % 2 + 1, name ? name : "plugged in");
}

static unsigned controller_button(int button)
{
    static const unsigned controls[SDL_CONTROLLER_BUTTON_MAX] = {
        [SDL_CONTROLLER_BUTTON_A] = JB_FIRE,
        [SDL_CONTROLLER_BUTTON_B] = JB_FIRE2,
        [SDL_CONTROLLER_BUTTON_X] = PAD_SPACE,
        [SDL_CONTROLLER_BUTTON_Y] = PAD_ENTER,
        [SDL_CONTROLLER_BUTTON_BACK] = PAD_KEYS,
        [SDL_CONTROLLER_BUTTON_START] = PAD_MENU,
        [SDL_CONTROLLER_BUTTON_LEFTSHOULDER] = PAD_REWIND,
        [SDL_CONTROLLER_BUTTON_RIGHTSHOULDER] = PAD_FAST,
        [SDL_CONTROLLER_BUTTON_DPAD_UP] = JB_UP,
        [SDL_CONTROLLER_BUTTON_DPAD_DOWN] = JB_DOWN,
        [SDL_CONTROLLER_BUTTON_DPAD_LEFT] = JB_LEFT,
        [SDL_CONTROLLER_BUTTON_DPAD_RIGHT] = JB_RIGHT,
    };
    return button < SDL_CONTROLLER_BUTTON_MAX ? controls[button] : 0;
}

static unsigned joystick_button(size_t button)
{
    static const unsigned controls[] = {JB_FIRE, JB_FIRE2, PAD_SPACE, PAD_MENU};
    return button < COUNT_OF(controls) ? controls[button] : 0;
}

static void set_controls(unsigned *controls, unsigned which, bool on)
{
    *controls = on ? *controls | which : *controls & ~which;
}

static void move_axis(Pad *pad, int axis, int value)
{
    if (axis > SDL_CONTROLLER_AXIS_LEFTY)
        return;
    const unsigned less = axis ? JB_UP : JB_LEFT, more = axis ? JB_DOWN : JB_RIGHT;
    set_controls(&pad->axes, less, value < -(pad->axes & less ? AXIS_OFF : AXIS_ON));
    set_controls(&pad->axes, more, value > (pad->axes & more ? AXIS_OFF : AXIS_ON));
}

static void move_hat(Pad *pad, int value)
{
    set_controls(&pad->buttons, JB_UP, value & SDL_HAT_UP);
    set_controls(&pad->buttons, JB_DOWN, value & SDL_HAT_DOWN);
    set_controls(&pad->buttons, JB_LEFT, value & SDL_HAT_LEFT);
    set_controls(&pad->buttons, JB_RIGHT, value & SDL_HAT_RIGHT);
}

/* A game controller sends a plain joystick's events as well as its own. */
static void update_pad(Pad *pad, const SDL_Event *event)
{
    if (event->type == SDL_JOYDEVICEREMOVED)
        close_pad(pad);
    else if (event->type == SDL_CONTROLLERAXISMOTION)
        move_axis(pad, event->caxis.axis, event->caxis.value);
    else if (event->type == SDL_CONTROLLERBUTTONDOWN || event->type == SDL_CONTROLLERBUTTONUP)
        set_controls(&pad->buttons, controller_button(event->cbutton.button), event->cbutton.state);
    else if (pad->joystick && event->type == SDL_JOYAXISMOTION)
        move_axis(pad, event->jaxis.axis, event->jaxis.value);
    else if (pad->joystick && event->type == SDL_JOYHATMOTION)
        move_hat(pad, event->jhat.value);
    else if (pad->joystick && (event->type == SDL_JOYBUTTONDOWN || event->type == SDL_JOYBUTTONUP))
        set_controls(&pad->buttons, joystick_button(event->jbutton.button), event->jbutton.state);
}

static void steer_menu(Pads *pads, Desk *desk, unsigned pressed)
{
    if (pressed & PAD_MENU)
        desk_request(desk, ACTION_RESUME, 0, NULL);
    for (unsigned control = JB_UP; control <= JB_FIRE2 && desk->depth; control <<= 1)
        if (pressed & control) {
            pads->repeating = control & DIRECTIONS;
            pads->seconds_to_repeat = first_repeat;
            desk_steer(desk, control);
        }
}

static void play(Desk *desk, unsigned pressed)
{
    const JbMachine *machine = player_machine(&desk->player);
    if (pressed & PAD_SPACE)
        keys_press_named(&desk->player.keys, machine, SOURCE_SPACE, "SPACE");
    if (pressed & PAD_ENTER)
        keys_press_named(&desk->player.keys, machine, SOURCE_ENTER, "ENTER");
    desk->rewinding |= (pressed & PAD_REWIND) != 0;
    desk->fast_held |= (pressed & PAD_FAST) != 0;
    if (pressed & (PAD_MENU | PAD_KEYS))
        desk_request(desk, ACTION_PAGE, pressed & PAD_MENU ? PAGE_MAIN : PAGE_KEYS, NULL);
}

static void let_go(Pads *pads, Desk *desk, unsigned released)
{
    pads->repeating &= ~released;
    if (released & PAD_SPACE)
        keys_release(&desk->player.keys, SOURCE_SPACE);
    if (released & PAD_ENTER)
        keys_release(&desk->player.keys, SOURCE_ENTER);
    desk->rewinding &= !(released & PAD_REWIND);
    desk->fast_held &= !(released & PAD_FAST);
}

/* All these events have the device in the same place. */
void pads_handle(Pads *pads, Desk *desk, const SDL_Event *event)
{
    if (event->type == SDL_JOYDEVICEADDED)
        plug_in(pads, desk, event->jdevice.which);
    const bool from_pad = event->type >= SDL_JOYAXISMOTION && event->type <= SDL_CONTROLLERBUTTONUP;
    Pad *pad = from_pad && event->type != SDL_JOYDEVICEADDED ? find_pad(pads, event->jdevice.which) : NULL;
    if (!pad)
        return;
    const unsigned before = pad->buttons | pad->axes;
    update_pad(pad, event);
    const unsigned now = pad->buttons | pad->axes;
    const Stick stick = (pad - pads->list) % 2 ? STICK_SECOND_PAD : STICK_FIRST_PAD;
    let_go(pads, desk, before & ~now);
    if (desk->depth) {
        steer_menu(pads, desk, now & ~before);
    } else if (now != before) {
        keys_move_stick(&desk->player.keys, stick, now & SWITCHES);
        play(desk, now & ~before);
    }
}

void pads_pass_time(Pads *pads, Desk *desk, double seconds)
{
    pads->seconds_to_repeat -= seconds;
    if (desk->depth && pads->repeating && pads->seconds_to_repeat <= 0) {
        pads->seconds_to_repeat = later_repeat;
        desk_steer(desk, pads->repeating);
    }
}
