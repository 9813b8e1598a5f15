/* What the user asks of the window, and above all that nothing written to a disc is lost. Links: host */
#include "desk_fixture.h"
#include "sdl/menu/overlay.h"
#include "sdl/player/places.h"

#include <glob.h>
#include <sys/stat.h>

static void choose(const char *label)
{
    assert_true(desk.depth > 0);
    for (int i = 0; i < desk.menu.count && !strstr(desk.menu.items[desk.menu.selected].label, label); i++)
        desk_steer(&desk, JB_DOWN);
    assert_contains(desk.menu.items[desk.menu.selected].label, label);
    desk_steer(&desk, JB_FIRE);
}

static const char *last_note(void)
{
    const Notes *notes = &desk.player.notes;
    return notes->count ? notes->list[notes->count - 1].text : "";
}

static void store_image(JbImage *image, const char *path)
{
    JbBuffer bytes;
    assert_true(jb_image_save(image, &bytes, NULL));
    write_file(path, bytes.data, bytes.size);
    jb_buffer_free(&bytes);
    jb_image_close(image);
}

static void put_text(JbImage *image, const char *name, JbItemType type, const char *text)
{
    assert_true(
        jb_image_put(image, &(JbFile){name, (const uint8_t *)text, strlen(text)}, &(JbItem){.type = type}, NULL));
}

/* Each program prints its name in lower case. */
static void make_disc(const char *path, const char *first, const char *second)
{
    JbImage *image = jb_image_create(path, NULL, NULL);
    const char *const names[] = {first, second};
    for (size_t i = 0; i < COUNT_OF(names) && names[i]; i++) {
        char *listing = format_text("10 PRINT LOWER$(\"%s\")\n", names[i]), *name = format_text("%s.BAS", names[i]);
        put_text(image, name, JB_ITEM_BASIC, listing);
        free(listing);
        free(name);
    }
    store_image(image, path);
}

static bool image_holds(const char *path, const char *name)
{
    InputFile input;
    JbError error;
    assert_true(input_read(path, &input, &error));
    JbImage *image = jb_image_open(&input.file, NULL, NULL);
    const JbCatalogue catalogue = jb_image_catalogue(image);
    bool found = false;
    for (size_t i = 0; i < catalogue.count; i++)
        found |= strncmp(catalogue.items[i].name, name, strlen(name)) == 0;
    jb_image_close(image);
    input_free(&input);
    return found;
}

static int copies_holding(const char *name)
{
    glob_t found = {0};
    int count = 0;
    glob("jumpblock/media/*", 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        count += image_holds(found.gl_pathv[i], name);
    globfree(&found);
    return count;
}

static void command(const char *line, const char *reply)
{
    keys_paste(&desk.player.keys, machine(), line);
    run_until(reply);
}

static void save_work(void)
{
    command("cls:save\"work\":?7*11\n", " 77");
}

static void open_disc_and_change_it(void)
{
    make_disc("game.dsk", "GAME", NULL);
    OPEN("game.dsk");
    run_until("gameReady");
    save_work();
}

TEST(every_way_to_drop_a_changed_disc_asks_first)
{
    static const struct {
        Action action;
        int number;
    } ways[] = {{ACTION_QUIT, 0},          {ACTION_EJECT, JB_DRIVE_A},   {ACTION_BLANK, JB_DRIVE_A},
                {ACTION_FILE, JB_DRIVE_A}, {ACTION_FILE, JB_SLOT_COUNT}, {ACTION_MODEL, JB_ZX48},
                {ACTION_LOAD_STATE, 1}};
    make_disc("other.dsk", "OTHER", NULL);
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        open_disc_and_change_it();
        desk_request(&desk, ACTION_SAVE_STATE, 1, NULL);
        desk_request(&desk, ways[i].action, ways[i].number, "other.dsk");
        choose("Cancel");
        assert_true(desk.player.media[JB_DRIVE_A].unsaved && !desk.quitting);
        assert_false(image_holds("game.dsk", "WORK"));
        desk_request(&desk, ways[i].action, ways[i].number, "other.dsk");
        choose("Save the changes");
        assert_true(image_holds("game.dsk", "WORK"));
        assert_int_equal(desk.depth, 0);
        assert_int_equal(desk.quitting, ways[i].action == ACTION_QUIT);
    }
    assert_int_equal(copies_holding("WORK"), 0);
}

TEST(leave_to_discard_lapses_if_the_disc_stays)
{
    open_disc_and_change_it();
    desk_request(&desk, ACTION_FILE, JB_SLOT_COUNT, "missing.dsk");
    choose("Discard");
    assert_contains(last_note(), "missing.dsk: cannot open it");
    desk_request(&desk, ACTION_QUIT, 0, NULL);
    assert_false(desk.quitting);
    choose("Discard");
    assert_int_equal(player_finish(&desk.player), STATUS_OK);
    assert_int_equal(copies_holding("WORK") + image_holds("game.dsk", "WORK"), 0);
}

TEST(an_unanswered_question_keeps_a_copy)
{
    open_disc_and_change_it();
    desk_request(&desk, ACTION_QUIT, 0, NULL);
    desk_request(&desk, ACTION_QUIT, 0, NULL);
    assert_true(desk.quitting);
    assert_int_equal(copies_holding("WORK"), 1);
    assert_false(image_holds("game.dsk", "WORK"));
}

TEST(a_file_that_another_program_changed_is_not_offered)
{
    open_disc_and_change_it();
    make_disc("game.dsk", "NEWER", NULL);
    desk_request(&desk, ACTION_EJECT, JB_DRIVE_A, NULL);
    assert_string_equal(desk.menu.items[0].label, "Keep a copy");
    choose("Keep a copy");
    assert_int_equal(copies_holding("WORK"), 1);
    assert_true(image_holds("game.dsk", "NEWER"));
}

TEST(a_disc_that_cannot_be_kept_stays_in)
{
    open_disc_and_change_it();
    write_text("jumpblock", "in the way of the data folder");
    setenv("TMPDIR", "jumpblock", 1);
    desk_request(&desk, ACTION_QUIT, 0, NULL);
    desk_request(&desk, ACTION_QUIT, 0, NULL);
    unsetenv("TMPDIR");
    assert_false(desk.quitting);
    assert_contains(last_note(), "could not be kept");
}

TEST(with_write_a_disc_is_saved_soon_and_an_old_state_cannot_undo_that)
{
    make_disc("game.dsk", "GAME", NULL);
    OPEN("game.dsk", "--write", "--watch");
    run_until("gameReady");
    desk_request(&desk, ACTION_SAVE_STATE, 1, NULL);
    save_work();
    run_frames(150);
    assert_true(image_holds("game.dsk", "WORK"));
    assert_false(player_reload_if_changed(&desk.player) || player_reload_if_changed(&desk.player));
    desk_request(&desk, ACTION_LOAD_STATE, 1, NULL);
    command("save\"fork\":?8*11\n", " 88");
    assert_int_equal(player_finish(&desk.player), STATUS_OK);
    assert_true(image_holds("game.dsk", "WORK"));
    assert_int_equal(copies_holding("FORK"), 1);
}

TEST(with_write_another_model_takes_over_the_file)
{
    make_disc("game.dsk", "GAME", NULL);
    OPEN("game.dsk", "--write");
    run_until("gameReady");
    desk_request(&desk, ACTION_MODEL, JB_CPC464, NULL);
    assert_int_equal(jb_model(machine()), JB_CPC464);
    run_until("gameReady");
    save_work();
    desk_request(&desk, ACTION_QUIT, 0, NULL);
    assert_true(desk.quitting && image_holds("game.dsk", "WORK"));
}

TEST(rewinding_stops_short_of_a_write)
{
    open_disc_and_change_it();
    while (player_step_back(&desk.player))
        continue;
    run_frames(50);
    player_finish(&desk.player);
    assert_int_equal(copies_holding("WORK"), 1);
}

TEST(a_spectrums_tape_is_kept_too)
{
    write_text("a.bas", "10 PAUSE 20: SAVE \"work\" CODE 0,9: PRINT 7*11\n");
    OPEN("a.bas", "--machine", "zx48");
    desk_request(&desk, ACTION_BLANK, JB_TAPE, NULL);
    run_until("key");
    command("x", "77");
    desk_request(&desk, ACTION_WIND_BACK, JB_TAPE, NULL);
    player_finish(&desk.player);
    assert_int_equal(copies_holding("work"), 1);
}

TEST(watch_starts_the_new_build_and_keeps_the_old_disc)
{
    open_disc_and_change_it();
    assert_int_equal(remove("game.dsk"), 0);
    assert_false(player_reload_if_changed(&desk.player) || player_reload_if_changed(&desk.player));
    make_disc("game.dsk", "NEWER", NULL);
    assert_false(player_reload_if_changed(&desk.player));
    assert_true(player_reload_if_changed(&desk.player));
    run_until("newer");
    assert_int_equal(copies_holding("WORK"), 1);
    write_text("game.dsk", "EXTENDED CPC DSK File\r\n");
    assert_false(player_reload_if_changed(&desk.player) || player_reload_if_changed(&desk.player));
    assert_contains(last_note(), "game.dsk");
    assert_contains(screen(), "newer");
}

TEST(only_the_last_refusal_is_shown_and_only_until_a_file_opens)
{
    write_text("a.bas", "10 END\n");
    OPEN("a.bas");
    desk_request(&desk, ACTION_FILE, JB_SLOT_COUNT, "one.dsk");
    desk_request(&desk, ACTION_FILE, JB_SLOT_COUNT, "two.dsk");
    assert_int_equal(desk.player.notes.count, 1);
    assert_contains(last_note(), "two.dsk");
    desk_request(&desk, ACTION_FILE, JB_SLOT_COUNT, "a.bas");
    assert_string_equal(last_note(), "");
}

TEST(a_recording_in_an_archive_winds_back)
{
    JbBuffer tape = {0}, sound = {0};
    JbImage *image = jb_image_create("a.tap", NULL, NULL);
    put_text(image, "a.bas", JB_ITEM_BASIC, "10 STOP\n");
    assert_true(jb_image_save(image, &tape, NULL) &&
                jb_image_convert(&(JbFile){"a.tap", tape.data, tape.size}, "a.wav", NULL, &sound, NULL));
    write_file("a.wav", sound.data, sound.size);
    assert_int_equal(system("cmake -E tar cf a.zip --format=zip a.wav"), 0); /* NOLINT(cert-env33-c) */
    OPEN("--machine", "zx48", "--tape", "a.zip");
    desk_request(&desk, ACTION_WIND_BACK, JB_TAPE, NULL);
    assert_string_equal(last_note(), "The tape is at its start");
    jb_buffer_free(&tape);
    jb_buffer_free(&sound);
    jb_image_close(image);
}

TEST(an_ambiguous_disc_offers_its_programs)
{
    make_disc("two.dsk", "APPLE", "PEAR");
    OPEN("two.dsk");
    assert_int_equal(desk.menu.count, 3);
    choose("PEAR");
    run_until("pear");
    desk_request(&desk, ACTION_MODEL, JB_CPC664, NULL);
    run_until("pear");
}

TEST(so_do_a_cartridge_and_a_pcws_disc)
{
    JbImage *image = jb_image_create("two.mdr", NULL, NULL);
    put_text(image, "apple.bas", JB_ITEM_BASIC, "10 PRINT 5*11\n");
    put_text(image, "pear.bas", JB_ITEM_BASIC, "10 PRINT 6*11\n");
    store_image(image, "two.mdr");
    OPEN("two.mdr");
    choose("pear");
    run_until("66");

    image = jb_image_create("two.dsk", "pcw180", NULL);
    put_text(image, "APPLE.COM", JB_ITEM_PLAIN, "\xC9");
    /* LD C,9; LD DE,010Ah; XOR A; LD H,A; LD L,5; JP (HL); the text. */
    put_text(image, "PEAR.COM", JB_ITEM_PLAIN, "\x0E\x09\x11\x0A\x01\xAF\x67\x2E\x05\xE9ripe$");
    store_image(image, "two.dsk");
    desk_request(&desk, ACTION_FILE, JB_SLOT_COUNT, "two.dsk");
    choose("PEAR.COM");
    run_until("ripe");
}

TEST(the_chooser_walks_folders_and_a_file_brings_its_machine)
{
    assert_int_equal(mkdir("games", S_IRWXU), 0);
    make_disc("games/caf\xC3\xA9.DSK", "CAFE", NULL);
    OPEN("--machine", "pcw8256");
    desk_request(&desk, ACTION_BROWSE, JB_SLOT_COUNT, NULL);
    choose("games");
    choose("caf\xC3\xA9");
    run_until("cafe");
    assert_int_equal(jb_model(machine()), JB_CPC6128);
}

TEST(a_state_brings_back_its_model)
{
    write_text("a.bas", "10 PRINT 6*7\n");
    OPEN("a.bas", "--machine", "cpc464");
    run_until("42");
    desk_request(&desk, ACTION_LOAD_STATE, 3, NULL);
    assert_string_equal(last_note(), "State 3 is empty");
    desk_request(&desk, ACTION_SAVE_STATE, 0, NULL);
    desk_request(&desk, ACTION_SAVE_STATE, 0, NULL);
    assert_int_equal(access("jumpblock/states/a.bas.3.state.previous", F_OK), 0);
    OPEN("a.bas");
    desk_request(&desk, ACTION_LOAD_STATE, 3, NULL);
    assert_int_equal(jb_model(machine()), JB_CPC464);
    assert_contains(screen(), "42");
}

static void copy_sample(const char *sample, const char *path)
{
    InputFile input;
    JbError error;
    assert_true(input_open(sample, NULL, &input, &error) && make_folders_for(path, &error));
    write_file(path, input.file.data, input.file.size);
    input_free(&input);
}

TEST(states_are_found_where_the_first_release_put_them)
{
    copy_sample(TESTS_FOLDER "/samples/zx48-1.state.gz", "jumpblock/states/game.dsk.2.state");
    copy_sample(TESTS_FOLDER "/samples/pcw8256-1.state.gz", "jumpblock/states/cpc6128.1.state");
    make_disc("game.dsk", "GAME", NULL);
    OPEN("game.dsk");
    desk_request(&desk, ACTION_LOAD_STATE, 2, NULL);
    run_until("3.4641016");
    OPEN("--machine", "cpc6128");
    desk_request(&desk, ACTION_LOAD_STATE, 1, NULL);
    run_until("..42");
}

TEST(a_fault_is_shown_until_it_is_rewound)
{
    write_text("a.bas", "10 PAUSE 50: RANDOMIZE USR 7001\n");
    OPEN("a.bas", "--machine", "zx48");
    run_frames(200);
    assert_contains(desk.player.fault.message, "1B59");
    desk_request(&desk, ACTION_REWIND, 0, NULL);
    assert_string_equal(desk.player.fault.message, "");
}

/* Quitting and the file chooser, which leads out of the scratch folder, are passed by. */
TEST(wandering_through_the_menus_is_safe)
{
    static const unsigned controls[] = {JB_UP, JB_DOWN, JB_DOWN, JB_LEFT, JB_RIGHT, JB_FIRE, JB_FIRE, JB_FIRE2};
    Overlay overlay = {0};
    uint32_t seed = 1;
    open_disc_and_change_it();
    for (int step = 0; step < 600; step++) {
        if (!desk.depth) {
            run_frames(2);
            desk_request(&desk, ACTION_PAGE, PAGE_MAIN, NULL);
            menu_move(&desk.menu, (int)(test_random(&seed) % 16));
        }
        const int action = desk.menu.items[desk.menu.selected].action;
        const bool passed = action == ACTION_QUIT || action == ACTION_BROWSE || action == ACTION_DISCARD;
        desk_steer(&desk, passed ? JB_DOWN : controls[test_random(&seed) % COUNT_OF(controls)]);
        overlay_update(&overlay, &desk, SMALLEST_CANVAS_WIDTH, SMALLEST_CANVAS_HEIGHT);
        const Box panel = desk.menu.panel;
        assert_true(panel.x >= 0 && panel.y >= 0 && panel.y + panel.height <= SMALLEST_CANVAS_HEIGHT);
    }
    canvas_free(&overlay.canvas);
    player_finish(&desk.player);
    assert_true(image_holds("game.dsk", "WORK") || copies_holding("WORK"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        DESK_TEST(every_way_to_drop_a_changed_disc_asks_first),
        DESK_TEST(leave_to_discard_lapses_if_the_disc_stays),
        DESK_TEST(an_unanswered_question_keeps_a_copy),
        DESK_TEST(a_file_that_another_program_changed_is_not_offered),
        DESK_TEST(a_disc_that_cannot_be_kept_stays_in),
        DESK_TEST(with_write_a_disc_is_saved_soon_and_an_old_state_cannot_undo_that),
        DESK_TEST(with_write_another_model_takes_over_the_file),
        DESK_TEST(rewinding_stops_short_of_a_write),
        DESK_TEST(a_spectrums_tape_is_kept_too),
        DESK_TEST(watch_starts_the_new_build_and_keeps_the_old_disc),
        DESK_TEST(only_the_last_refusal_is_shown_and_only_until_a_file_opens),
        DESK_TEST(a_recording_in_an_archive_winds_back),
        DESK_TEST(an_ambiguous_disc_offers_its_programs),
        DESK_TEST(so_do_a_cartridge_and_a_pcws_disc),
        DESK_TEST(the_chooser_walks_folders_and_a_file_brings_its_machine),
        DESK_TEST(a_state_brings_back_its_model),
        DESK_TEST(states_are_found_where_the_first_release_put_them),
        DESK_TEST(a_fault_is_shown_until_it_is_rewound),
        DESK_TEST(wandering_through_the_menus_is_safe),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
