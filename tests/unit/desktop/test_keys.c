/* The host's keyboard and pads as the machine's. Links: host */
#include "common/key_places.h"
#include "common/models.h"
#include "desk_fixture.h"
#include "sdl/pads.h"

static Keys *const keys = &desk.player.keys;

static void down(int scancode, const char *text)
{
    keys_press(keys, machine(), scancode, 0, false);
    keys_text(keys, machine(), text);
}

static void tap(int scancode, const char *text)
{
    down(scancode, text);
    keys_release(keys, scancode);
}

static void drain(void)
{
    for (int i = 0; i < 5000 && (keys->count || keys->spelling || keys->pasting); i++)
        run_frames(1);
    run_frames(20);
}

/* Each character is on a key of its own, and about half of them take Shift, whatever the machine thinks. */
static void type_unevenly(const char *text, uint32_t seed, int most_frames, bool rolling)
{
    int held = 0;
    bool shifted = false;
    for (; *text; text++) {
        const int scancode = SDL_SCANCODE_A + *text % 36;
        const bool shift = (*text >= 'A' && *text <= 'Z') || (*text < 'A' && *text % 2);
        if (!rolling || held == scancode || test_random(&seed) % 2)
            keys_release(keys, held);
        if (shift && !shifted)
            down(SDL_SCANCODE_LSHIFT, "");
        else if (!shift)
            keys_release(keys, SDL_SCANCODE_LSHIFT);
        shifted = shift;
        run_frames((int)(test_random(&seed) % (unsigned)(most_frames + 1)));
        down(scancode, (const char[]){*text, 0});
        run_frames((int)(test_random(&seed) % (unsigned)(most_frames + 1)));
        if (held != scancode)
            keys_release(keys, held);
        held = scancode;
    }
    keys_release_all(keys);
    drain();
}

/* Within quotes, so that a Spectrum takes letters as they are. */
TEST(typing_at_any_speed_loses_and_adds_nothing)
{
    static char *const models[] = {"cpc464", "cpc6128", "zx48", "zx128", "pcw8256"};
    static const char text[] = "\"Hello,{all}|a~b1+1=2@#$%&*()_:;aabbllLLooK[x]<y>?/'zZz!0099";
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        for (uint32_t round = 0; round < 6; round++) {
            OPEN("--machine", models[i]);
            jb_set(machine(), JB_VIDEO, false);
            run_frames(100);
            type_unevenly(text, round + 1, (int)(round / 2 * 2), round % 2);
            if (!strstr(screen(), text))
                fail_msg("%s, round %u: %s", models[i], round, screen());
        }
    }
}

TEST(a_dead_key_types_nothing_and_a_missing_character_is_told)
{
    OPEN("--machine", "cpc6128");
    run_until("Ready");
    tap(SDL_SCANCODE_LEFTBRACKET, "");
    tap(SDL_SCANCODE_E, "\xC3\xAA");
    keys_press(keys, machine(), SDL_SCANCODE_LSHIFT, 0, false);
    keys_text(keys, machine(), "ok\xC2\xA3");
    drain();
    assert_contains(screen(), "Readyok\xC2\xA3");
    assert_contains(desk.player.notes.list[0].text, "has no key for \"\xC3\xAA\"");
}

TEST(the_hosts_repeating_is_ignored)
{
    OPEN("--machine", "cpc6128");
    run_until("Ready");
    down(SDL_SCANCODE_X, "x");
    keys_press(keys, machine(), SDL_SCANCODE_X, 'x', true);
    keys_text(keys, machine(), "x");
    keys_release(keys, SDL_SCANCODE_X);
    tap(SDL_SCANCODE_Y, "y");
    drain();
    assert_contains(screen(), "Readyxy");
}

TEST(control_goes_with_the_letter_on_the_key)
{
    write_text("a.bas", "10 a$=INKEY$:IF a$>\"\" THEN PRINT\"code\";ASC(a$)\n20 GOTO 10\n");
    OPEN("a.bas");
    run_frames(100);
    down(SDL_SCANCODE_LCTRL, "");
    keys_press(keys, machine(), SDL_SCANCODE_Q, 'a', false);
    run_until("code 1");
    assert_null(strstr(screen(), "code 17"));
}

static void show_keys_and_joysticks(void)
{
    write_text("a.bas", "10 LOCATE 1,1:PRINT\"q\";INKEY(67);\"p\";INKEY(27);\"j\";JOY(0);JOY(1);\"end  \":GOTO 10\n");
    OPEN("a.bas");
    run_until("end");
}

TEST(keys_stay_down_together_by_character_and_by_position)
{
    show_keys_and_joysticks();
    down(SDL_SCANCODE_A, "q");
    down(SDL_SCANCODE_P, "p");
    run_frames(100);
    assert_contains(screen(), "q 0 p 0 ");
    desk_request(&desk, ACTION_SETTING, SETTING_BY_POSITION, NULL);
    down(SDL_SCANCODE_Q, "a");
    run_until("q 0 p-1 ");
}

TEST(cursor_keys_become_a_joystick)
{
    show_keys_and_joysticks();
    desk_request(&desk, ACTION_SETTING, SETTING_CURSOR_JOYSTICK, NULL);
    down(SDL_SCANCODE_LEFT, "");
    down(SDL_SCANCODE_RCTRL, "");
    down(SDL_SCANCODE_Q, "");
    run_until("j 20  0 ");
}

TEST(a_spectrums_joystick_is_kempstons_or_sinclairs)
{
    write_text("a.bas", "10 PRINT AT 0,0;\"k\";IN 31;\"s\";INKEY$;\"end \": GO TO 10\n");
    OPEN("a.bas", "--machine", "zx48");
    keys_move_stick(keys, STICK_FIRST_PAD, JB_FIRE);
    run_until("k16send");
    desk_request(&desk, ACTION_SETTING, SETTING_SINCLAIR_JOYSTICK, NULL);
    keys_move_stick(keys, STICK_FIRST_PAD, JB_FIRE);
    run_until("k0s0end");
}

TEST(a_paste_is_hurried_and_keys_wait_for_it)
{
    OPEN("--machine", "cpc6128");
    run_until("Ready");
    keys_paste(keys, machine(), "print 6*7\r\nrem ");
    assert_true(player_wants_haste(&desk.player));
    tap(SDL_SCANCODE_X, "x");
    drain();
    assert_contains(screen(), " 42Readyrem x");
    assert_false(player_wants_haste(&desk.player));
}

/* ---- Pads, as SDL's virtual devices ---- */

#define VIRTUAL_FUNCTIONS(X)                                                                                           \
    X(SDL_JoystickAttachVirtual)                                                                                       \
    X(SDL_JoystickDetachVirtual)                                                                                       \
    X(SDL_JoystickSetVirtualButton) X(SDL_JoystickSetVirtualAxis) X(SDL_JoystickSetVirtualHat) X(SDL_NumJoysticks)

static struct {
    VIRTUAL_FUNCTIONS(LIBRARY_POINTER)
} virtual;
static Pads pads;

static void take_pad_events(void)
{
    for (SDL_Event event; sdl.SDL_PollEvent(&event);)
        pads_handle(&pads, &desk, &event);
}

static SDL_Joystick *plug_in(SDL_JoystickType type, int hats)
{
    const int device = virtual.SDL_JoystickAttachVirtual(type, 2, SDL_CONTROLLER_BUTTON_DPAD_RIGHT + 1, hats);
    take_pad_events();
    return sdl.SDL_JoystickOpen(device);
}

static void set_button(SDL_Joystick *pad, int button, bool pressed)
{
    virtual.SDL_JoystickSetVirtualButton(pad, button, pressed);
    take_pad_events();
}

static void click(SDL_Joystick *pad, int button)
{
    set_button(pad, button, true);
    set_button(pad, button, false);
}

TEST(pads_come_and_go_and_work_the_menu)
{
    JbError error;
    assert_true(sdl_load(&error) && library_load(sdl_files, "", VIRTUAL_FUNCTIONS(LIBRARY_NAME), &virtual, &error));
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:", 1);
    pads_start();
    for (SDL_Event event; sdl.SDL_PollEvent(&event);)
        continue; /* the host's real pads */
    show_keys_and_joysticks();
    SDL_Joystick *first = plug_in(SDL_JOYSTICK_TYPE_GAMECONTROLLER, 0);
    SDL_Joystick *second = plug_in(SDL_JOYSTICK_TYPE_ARCADE_STICK, 1);
    assert_non_null(pads.list[0].controller);
    assert_non_null(pads.list[1].joystick);
    virtual.SDL_JoystickSetVirtualAxis(first, 0, SDL_JOYSTICK_AXIS_MAX);
    virtual.SDL_JoystickSetVirtualHat(second, 0, SDL_HAT_UP);
    set_button(first, SDL_CONTROLLER_BUTTON_A, true);
    run_until("j 24  1 ");
    virtual.SDL_JoystickDetachVirtual(virtual.SDL_NumJoysticks() - 1);
    take_pad_events();
    run_until("j 24  0 ");

    set_button(first, SDL_CONTROLLER_BUTTON_A, false);
    click(first, SDL_CONTROLLER_BUTTON_START);
    assert_true(desk_is_still(&desk));
    click(first, SDL_CONTROLLER_BUTTON_DPAD_UP);
    click(first, SDL_CONTROLLER_BUTTON_A);
    assert_true(desk.quitting);
    pads_close(&pads);
    sdl_stop();
}

#define AS_NAMES(place, sdl, retro, role, ...) {place, {__VA_ARGS__}},

TEST(every_name_in_the_table_of_places_is_a_key_of_its_machine)
{
    static const struct {
        const char *place, *names[FAMILY_COUNT];
    } rows[] = {KEY_PLACES(AS_NAMES){"KeyQ", {"Q", "Q", "Q"}}, {"Digit0", {"0", "0", "0"}}, {"Help", {"", "", ""}}};
    for (JbModel model = JB_CPC464; model < JB_MODEL_COUNT; model++) {
        JbMachine *made = jb_create(&(JbConfig){.model = model}, NULL);
        for (size_t i = 0; i < COUNT_OF(rows); i++)
            if (!key_at_place(made, rows[i].place).count != !*rows[i].names[model_family(model)])
                fail_msg("%s on the %s", rows[i].place, jb_model_name(model));
        jb_destroy(made);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DESK_TEST(typing_at_any_speed_loses_and_adds_nothing),
        DESK_TEST(a_dead_key_types_nothing_and_a_missing_character_is_told),
        DESK_TEST(the_hosts_repeating_is_ignored),
        DESK_TEST(control_goes_with_the_letter_on_the_key),
        DESK_TEST(every_name_in_the_table_of_places_is_a_key_of_its_machine),
        DESK_TEST(keys_stay_down_together_by_character_and_by_position),
        DESK_TEST(cursor_keys_become_a_joystick),
        DESK_TEST(a_spectrums_joystick_is_kempstons_or_sinclairs),
        DESK_TEST(a_paste_is_hurried_and_keys_wait_for_it),
        DESK_TEST(pads_come_and_go_and_work_the_menu),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
