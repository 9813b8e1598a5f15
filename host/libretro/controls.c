#include "libretro/controls.h"

#include "libretro/host_keys.h"

#define BIT(name) (1U << RETRO_DEVICE_ID_JOYPAD_##name)

enum { PAD_BUTTONS = 16, SWITCHES = 6, JOYSTICKS = 3, TILT = 0x4000, REPEAT_DELAY = 18, REPEAT_EVERY = 4 };

static bool reads_all_buttons_at_once;

void controls_describe(void)
{
    /* clang-format off */
#define DESCRIBE(port, name, text) {port, RETRO_DEVICE_JOYPAD, 0, RETRO_DEVICE_ID_JOYPAD_##name, text}
#define DESCRIBE_STICK(port) \
    DESCRIBE(port, UP, "Up"), DESCRIBE(port, DOWN, "Down"), DESCRIBE(port, LEFT, "Left"), \
    DESCRIBE(port, RIGHT, "Right"), DESCRIBE(port, B, "Fire"), DESCRIBE(port, A, "Second fire")
    static struct retro_input_descriptor descriptors[] = {
        DESCRIBE_STICK(0), DESCRIBE(0, SELECT, "On-screen keyboard"), DESCRIBE(0, START, "Key (ENTER)"),
        DESCRIBE(0, Y, "Key (SPACE)"), DESCRIBE(0, X, "Key (ESC)"), DESCRIBE(0, L, "Key (1)"),
        DESCRIBE(0, R, "Key (2)"), DESCRIBE(0, L2, "Key (3)"), DESCRIBE(0, R2, "Key (0)"), DESCRIBE_STICK(1), {0}};
    /* clang-format on */
    frontend.environment(RETRO_ENVIRONMENT_SET_INPUT_DESCRIPTORS, descriptors);
    reads_all_buttons_at_once = frontend.environment(RETRO_ENVIRONMENT_GET_INPUT_BITMASKS, NULL);
}

static unsigned read_tilt(unsigned port, unsigned axis, unsigned less, unsigned more)
{
    const int tilt = frontend.input(port, RETRO_DEVICE_ANALOG, RETRO_DEVICE_INDEX_ANALOG_LEFT, axis);
    return tilt <= -TILT ? less : tilt >= TILT ? more : 0;
}

/* The left stick counts as the direction buttons. */
static unsigned read_pad(unsigned port)
{
    unsigned buttons = read_tilt(port, RETRO_DEVICE_ID_ANALOG_X, BIT(LEFT), BIT(RIGHT)) |
                       read_tilt(port, RETRO_DEVICE_ID_ANALOG_Y, BIT(UP), BIT(DOWN));
    if (reads_all_buttons_at_once)
        return buttons | (uint16_t)frontend.input(port, RETRO_DEVICE_JOYPAD, 0, RETRO_DEVICE_ID_JOYPAD_MASK);
    for (unsigned id = 0; id < PAD_BUTTONS; id++)
        buttons |= frontend.input(port, RETRO_DEVICE_JOYPAD, 0, id) ? 1U << id : 0;
    return buttons;
}

static unsigned switches_of(unsigned buttons)
{
    return (buttons & BIT(UP) ? JB_UP : 0) | (buttons & BIT(DOWN) ? JB_DOWN : 0) | (buttons & BIT(LEFT) ? JB_LEFT : 0) |
           (buttons & BIT(RIGHT) ? JB_RIGHT : 0) | (buttons & BIT(B) ? JB_FIRE : 0) | (buttons & BIT(A) ? JB_FIRE2 : 0);
}

static void hold_named(const JbMachine *machine, const char *name, bool keys[JB_KEY_COUNT])
{
    const JbChord chord = jb_chord_by_name(machine, name);
    for (int i = 0; i < chord.count; i++)
        keys[chord.keys[i]] = true;
}

/* Returns the buttons that the panel leaves to the machine. */
static unsigned work_panel(Controls *controls, const JbMachine *machine, unsigned buttons)
{
    KeyPanel *panel = &controls->panel;
    const unsigned changed = buttons ^ (unsigned)(controls->buttons[0] | controls->buttons[1] << 8);
    controls->buttons[0] = (uint8_t)buttons;
    controls->buttons[1] = (uint8_t)(buttons >> 8);
    if (changed & buttons & BIT(SELECT))
        *panel =
            (KeyPanel){.shown = !panel->shown, .at_top = panel->at_top, .row = panel->row, .column = panel->column};
    if (!panel->shown)
        return buttons;

    const bool repeats = !changed && controls->held_for >= REPEAT_DELAY;
    controls->held_for = changed ? 0 : repeats ? REPEAT_DELAY - REPEAT_EVERY : (uint8_t)(controls->held_for + 1);
    const unsigned moves = panel->pressing ? 0 : repeats ? buttons : changed & buttons;
    key_panel_move(panel, machine, !!(moves & BIT(RIGHT)) - !!(moves & BIT(LEFT)),
                   !!(moves & BIT(DOWN)) - !!(moves & BIT(UP)));
    if (changed & BIT(B))
        key_panel_press(panel, machine, buttons & BIT(B));
    if (changed & buttons & BIT(A))
        panel->at_top = !panel->at_top;
    return buttons & ~(BIT(UP) | BIT(DOWN) | BIT(LEFT) | BIT(RIGHT) | BIT(A) | BIT(B));
}

static void work_sticks(JbMachine *machine, Stick stick, unsigned first, unsigned second, bool keys[JB_KEY_COUNT])
{
    /* In the order of the switches' bits. */
    static const char *const cursor[SWITCHES] = {"UP", "DOWN", "LEFT", "RIGHT", "SPACE", "ENTER"};
    static const char *const qaop[SWITCHES] = {"Q", "A", "O", "P", "SPACE", "M"};
    const Family family = model_family(jb_model(machine));
    unsigned joysticks[JOYSTICKS] = {0};
    const bool sinclair = family == FAMILY_SPECTRUM && stick == STICK_SINCLAIR;
    joysticks[sinclair ? 2 : 1] = second;
    if (stick == STICK_CURSOR || stick == STICK_QAOP || family == FAMILY_PCW) {
        for (int bit = 0; first >> bit; bit++)
            if (first >> bit & 1)
                hold_named(machine, (stick == STICK_QAOP ? qaop : cursor)[bit], keys);
    } else {
        joysticks[sinclair] = first;
    }
    for (int i = 0; i < JOYSTICKS; i++)
        jb_joystick(machine, i, joysticks[i]);
}

void controls_update(Controls *controls, const CoreOptions *options, JbMachine *machine)
{
    bool keys[JB_KEY_COUNT] = {0};
    frontend.poll();
    const unsigned buttons = work_panel(controls, machine, read_pad(0));
    work_sticks(machine, options->stick, switches_of(buttons), switches_of(read_pad(1)), keys);
    for (int i = 0; i < KEY_BUTTONS; i++)
        if (buttons >> key_buttons[i] & 1)
            hold_named(machine, options->button_keys[i], keys);
    if (controls->panel.shown)
        key_panel_hold(&controls->panel, machine, keys);
    host_keys_hold(machine, options->by_character, keys);
    for (int key = 0; key < JB_KEY_COUNT; key++)
        jb_key(machine, key, keys[key]);
}
