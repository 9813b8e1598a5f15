/* The libretro core, driven as a front end drives it.
 * Links: retrocore */
#include "common/output_file.h"
#include "libretro/core.h"

/* After those, since cmocka makes a macro of `fail`. */
#include "support/testing.h"

#include <dirent.h>
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

static struct Host {
    char folder[32];
    const char *save_folder, *option, *value;
    const char *option_file; /* its text, as RetroArch writes it */
    int enabled;
    unsigned buttons;
    bool keys[RETROK_LAST];
    char message[512];
    struct retro_disk_control_callback discs;
    retro_keyboard_event_t key_event;
    int pictures;
    uint32_t picture; /* a hash of the last one */
    Bytes sound;
} host;

static const char *stored_option(const char *key)
{
    static char value[32];
    char start[64];
    snprintf(start, sizeof start, "%s = \"", key);
    const char *found = host.option_file ? strstr(host.option_file, start) : NULL;
    if (!found)
        return NULL;
    found += strlen(start);
    snprintf(value, sizeof value, "%.*s", (int)strcspn(found, "\""), found);
    return value;
}

static bool environment(unsigned command, void *data)
{
    struct retro_variable *variable = data;
    switch (command) {
    case RETRO_ENVIRONMENT_SET_PIXEL_FORMAT: return true;
    case RETRO_ENVIRONMENT_GET_CAN_DUPE: *(bool *)data = true; return true;
    case RETRO_ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE: *(int *)data = host.enabled; return true;
    case RETRO_ENVIRONMENT_GET_SAVE_DIRECTORY: *(const char **)data = host.save_folder; return true;
    case RETRO_ENVIRONMENT_SET_DISK_CONTROL_INTERFACE: memcpy(&host.discs, data, sizeof host.discs); return true;
    case RETRO_ENVIRONMENT_SET_KEYBOARD_CALLBACK: memcpy(&host.key_event, data, sizeof host.key_event); return true;
    case RETRO_ENVIRONMENT_SET_MESSAGE:
        snprintf(host.message, sizeof host.message, "%s", ((struct retro_message *)data)->msg);
        return true;
    case RETRO_ENVIRONMENT_GET_VARIABLE:
        variable->value =
            host.option && strcmp(variable->key, host.option) == 0 ? host.value : stored_option(variable->key);
        return true;
    default: return false;
    }
}

static void take_picture(const void *pixels, unsigned width, unsigned height, size_t pitch)
{
    assert_int_equal(pitch, width * sizeof(uint32_t));
    if (!pixels)
        return;
    host.pictures++;
    host.picture = 0;
    for (unsigned i = 0; i < width * height; i += 3)
        host.picture = host.picture * 33 + ((const uint32_t *)pixels)[i];
}

static size_t take_sound(const int16_t *samples, size_t count)
{
    bytes_append(&host.sound, samples, 2 * count * sizeof *samples);
    return count;
}

static void poll_input(void)
{
}

static int16_t read_input(unsigned port, unsigned device, unsigned index, unsigned id)
{
    (void)index;
    return (int16_t)(device == RETRO_DEVICE_KEYBOARD
                         ? host.keys[id]
                         : device == RETRO_DEVICE_JOYPAD && !port && host.buttons >> id & 1);
}

static int set_up(void **state)
{
    (void)state;
    host = (struct Host){.folder = "/tmp/jumpblock-XXXXXX", .save_folder = ".", .enabled = 3};
    retro_set_environment(environment);
    retro_set_video_refresh(take_picture);
    retro_set_audio_sample_batch(take_sound);
    retro_set_input_poll(poll_input);
    retro_set_input_state(read_input);
    retro_init();
    return !mkdtemp(host.folder) || chdir(host.folder) || setenv("TMPDIR", host.folder, 1);
}

static int tear_down(void **state)
{
    (void)state;
    retro_deinit();
    bytes_free(&host.sound);
    DIR *folder = opendir(".");
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        unlink(entry->d_name);
    return !folder || closedir(folder) || rmdir(host.folder);
}

static void write_text(const char *name, const char *text)
{
    assert_true(output_write(name, text, strlen(text), &(JbError){0}));
}

/* A disc with one short program on it. */
static void write_disc(const char *name, const char *file)
{
    JbError error;
    JbBuffer bytes;
    JbImage *image = jb_image_create(name, NULL, &error);
    assert_true(
        jb_image_put(image, &(JbFile){file, (const uint8_t *)"10 REM\n", 7}, &(JbItem){.type = JB_ITEM_BASIC}, &error));
    assert_true(jb_image_save(image, &bytes, &error) && output_write(name, bytes.data, bytes.size, &error));
    jb_buffer_free(&bytes);
    jb_image_close(image);
}

static void run(int frames)
{
    while (frames--)
        retro_run();
}

static void load(const char *path, int frames)
{
    if (!retro_load_game(path ? &(struct retro_game_info){.path = path} : NULL))
        fail_msg("%s", host.message);
    run(frames);
}

static void enter(const char *command)
{
    jb_paste(core.machine, command);
    run(500);
}

static bool screen_shows(const char *text)
{
    JbBuffer screen;
    assert_true(jb_screen_text(core.machine, &screen, NULL));
    const bool found = strstr((char *)screen.data, text) != NULL;
    jb_buffer_free(&screen);
    return found;
}

static void tap_button(unsigned id)
{
    host.buttons = 1U << id;
    run(4);
    host.buttons = 0;
    run(4);
}

static void swap_to(unsigned index)
{
    assert_true(host.discs.set_eject_state(true) && host.discs.set_image_index(index) &&
                host.discs.set_eject_state(false));
}

TEST(each_system_takes_keys_from_the_keyboard_and_the_panel)
{
    static const char *const systems[] = {"cpc", "zx", "pcw"};
    for (size_t i = 0; i < COUNT_OF(systems); i++) {
        host.option = "jumpblock_system", host.value = systems[i];
        load(NULL, 100);
        host.keys[RETROK_7] = true;
        run(4);
        host.keys[RETROK_7] = false;
        const uint32_t without_panel = host.picture;
        tap_button(RETRO_DEVICE_ID_JOYPAD_SELECT);
        assert_int_not_equal(host.picture, without_panel);
        tap_button(RETRO_DEVICE_ID_JOYPAD_RIGHT);
        tap_button(RETRO_DEVICE_ID_JOYPAD_B);
        tap_button(RETRO_DEVICE_ID_JOYPAD_SELECT);
        tap_button(RETRO_DEVICE_ID_JOYPAD_L2);
        assert_true(screen_shows(i == FAMILY_SPECTRUM ? "723" : "713"));
        retro_unload_game();
    }
}

TEST(typing_by_character_follows_the_host_layout)
{
    host.option = "jumpblock_keyboard", host.value = "character";
    load(NULL, 100);
    host.keys[RETROK_LSHIFT] = host.keys[RETROK_SEMICOLON] = true;
    host.key_event(true, RETROK_SEMICOLON, ':', 0);
    run(5);
    assert_true(screen_shows("Ready\n:"));
}

TEST(the_pad_is_a_joystick)
{
    write_text("joy.bas", "10 IF JOY(0)=0 THEN 10\n20 PRINT \"joy\";JOY(0)\n");
    load("joy.bas", 100);
    host.buttons = 1 << RETRO_DEVICE_ID_JOYPAD_LEFT | 1 << RETRO_DEVICE_ID_JOYPAD_B;
    run(20);
    assert_true(screen_shows("joy 20"));
}

TEST(a_picture_is_sent_only_when_it_has_changed_and_is_wanted)
{
    host.option = "jumpblock_system", host.value = "zx";
    load(NULL, 100);
    host.pictures = 0;
    run(20);
    assert_int_equal(host.pictures, 0);
    host.enabled = 2;
    const uint32_t revision = jb_picture_revision(core.machine);
    enter("PRINT 1\n");
    assert_int_equal(jb_picture_revision(core.machine), revision);
    host.enabled = 3;
    run(20);
    assert_int_equal(host.pictures, 1);
}

static void run_one_frame_ahead(uint8_t *state, size_t size)
{
    host.enabled = 0;
    retro_run();
    assert_int_equal(retro_serialize_size(), size);
    assert_true(retro_serialize(state, size));
    host.enabled = 3;
    retro_run();
    assert_true(retro_unserialize(state, size));
}

static void check_run_ahead(const char *system, const char *command, int start)
{
    enum { FRAMES = 40 };
    uint32_t pictures[FRAMES];
    Bytes sounds[2];
    host.option = "jumpblock_system", host.value = system;
    for (int ahead = 0; ahead < 2; ahead++) {
        load(NULL, 0);
        assert_true(jb_start(core.machine, &(JbStart){.command = command}, NULL));
        const size_t size = retro_serialize_size();
        uint8_t *state = malloc(size);
        run(start);
        if (ahead)
            assert_true(retro_serialize(state, size));
        run(1);
        if (ahead)
            assert_true(retro_unserialize(state, size));
        bytes_free(&host.sound);
        for (int frame = 0; frame < FRAMES; frame++) {
            ahead ? run_one_frame_ahead(state, size) : retro_run();
            pictures[frame] = ahead ? pictures[frame] : host.picture;
            assert_int_equal(host.picture, pictures[frame]);
        }
        sounds[ahead] = host.sound;
        host.sound = (Bytes){0};
        free(state);
        retro_unload_game();
    }
    assert_int_not_equal(pictures[0], pictures[FRAMES - 1]);
    assert_int_equal(sounds[0].size, sounds[1].size);
    for (size_t at = 0; at < sounds[0].size; at += 2)
        assert_in_range((int16_t)load_le16(sounds[0].data + at) - (int16_t)load_le16(sounds[1].data + at) + 8, 0, 16);
    bytes_free(&sounds[0]);
    bytes_free(&sounds[1]);
}

TEST(running_ahead_gives_the_same_pictures_and_sound)
{
    check_run_ahead("cpc", "FOR i=1 TO 999:PRINT i:SOUND 1,100+i,2:NEXT", 50);
    check_run_ahead("zx", "FOR i=1 TO 999: PRINT AT 0,0;i: BEEP .03,9: NEXT i", 50);
    check_run_ahead("pcw", "HELP", 1);
}

TEST(a_state_brings_its_model_and_a_damaged_one_is_refused)
{
    host.option = "jumpblock_system", host.value = "zx";
    load(NULL, 10);
    const size_t size = retro_serialize_size();
    uint8_t *saved = malloc(size);
    assert_false(retro_serialize(saved, 100));
    assert_true(retro_serialize(saved, size));
    host.value = "cpc";
    retro_reset();
    assert_false(retro_unserialize(saved, 200));
    assert_int_equal(jb_model(core.machine), JB_CPC6128);
    assert_true(retro_unserialize(saved, size));
    assert_int_equal(jb_model(core.machine), JB_ZX48);
    free(saved);
}

TEST(the_first_format_of_header_is_read)
{
    static const uint8_t header[64] = "JBretro1"
                                      "\0\0\0\0"
                                      "\0\1"
                                      "\1\0\2\3";
    JbBuffer machine;
    Bytes saved = {0};
    load(NULL, 1);
    assert_true(jb_state_save(core.machine, &machine, NULL));
    bytes_append(&saved, header, sizeof header);
    bytes_append(&saved, machine.data, machine.size);
    assert_true(retro_unserialize(saved.data, saved.size));
    assert_true(host.discs.get_eject_state() && core.controls.panel.shown);
    assert_int_equal(core.controls.panel.row, 2);
    assert_int_equal(core.controls.panel.column, 3);
    jb_buffer_free(&machine);
    bytes_free(&saved);
}

TEST(changes_follow_their_disc_and_spare_the_original)
{
    InputFile before, after;
    JbError error;
    write_disc("one.dsk", "first.bas");
    write_disc("two.dsk", "second.bas");
    write_text("set.m3u", "\xEF\xBB\xBF#EXTM3U\r\n#COMMAND:CAT\r\none.dsk|Side A\r\n\r\n.\\two.dsk \r\n");
    assert_true(input_read("two.dsk", &before, &error));
    load("set.m3u", 300);
    assert_int_equal(host.discs.get_num_images(), 2);
    assert_true(screen_shows("FIRST"));
    swap_to(1);
    const size_t size = retro_serialize_size();
    uint8_t *saved = malloc(size);
    assert_true(retro_serialize(saved, size));
    swap_to(0);
    assert_true(retro_unserialize(saved, size));
    assert_int_equal(host.discs.get_image_index(), 1);
    enter("SAVE\"kept\n");
    retro_unload_game();

    load("set.m3u", 300);
    assert_false(screen_shows("KEPT"));
    swap_to(1);
    enter("CAT\n");
    assert_true(screen_shows("KEPT") && screen_shows("SECOND"));
    assert_true(input_read("two.dsk", &after, &error));
    assert_memory_equal(before.file.data, after.file.data, before.file.size);
    input_free(&before);
    input_free(&after);
    free(saved);
}

/* How many discs whose names fit the pattern hold that file. */
static int discs_holding(const char *pattern, const char *name)
{
    glob_t found = {0};
    int count = 0;
    glob(pattern, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        InputFile input;
        assert_true(input_read(found.gl_pathv[i], &input, &(JbError){0}));
        JbImage *image = jb_image_open(&input.file, NULL, NULL);
        const JbCatalogue catalogue = jb_image_catalogue(image);
        for (size_t item = 0; item < catalogue.count; item++)
            count += strcmp(catalogue.items[item].name, name) == 0;
        jb_image_close(image);
        input_free(&input);
    }
    globfree(&found);
    return count;
}

TEST(an_old_state_does_not_undo_what_was_saved_since)
{
    write_disc("one.dsk", "first.bas");
    load("one.dsk", 300);
    enter("SAVE\"early\n");
    const size_t size = retro_serialize_size();
    uint8_t *saved = malloc(size);
    assert_true(retro_serialize(saved, size) && retro_unserialize(saved, size));
    enter("SAVE\"late\n");
    assert_int_equal(discs_holding("one.saved-*", "EARLY.BAS"), 1);
    assert_true(retro_unserialize(saved, size));
    enter("SAVE\"fork\n");
    assert_contains(host.message, "is kept in ./one.saved-");
    assert_int_equal(discs_holding("one.saved-*.replaced-*.dsk", "LATE.BAS"), 1);
    assert_int_equal(discs_holding("one.saved-????????.dsk", "FORK.BAS"), 1);
    free(saved);
}

TEST(a_cp_m_program_finds_its_disc_again)
{
    write_text("tool.com", "\xC9");
    load("tool.com", 200);
    enter("REN kept.com=tool.com\n");
    retro_unload_game();
    load("tool.com", 200);
    enter("DIR\n");
    assert_true(screen_shows("KEPT"));
}

static void unpack_sample(const char *name)
{
    InputFile input;
    JbError error;
    char *path = format_text(TESTS_FOLDER "/samples/libretro-1/%s.gz", name);
    assert_true(input_open(path, NULL, &input, &error) && output_write(name, input.file.data, input.file.size, &error));
    input_free(&input);
    free(path);
}

/* The sample's program has saved MINE, and waits for a key. */
TEST(the_first_release_s_copy_and_state_are_taken_up)
{
    InputFile saved;
    unpack_sample("game.dsk");
    unpack_sample("game.saved-d5baaff3.dsk");
    host.option = "jumpblock_autostart", host.value = "disabled";
    load("game.dsk", 100);
    enter("CAT\n");
    assert_true(screen_shows("MINE"));
    assert_true(input_open(TESTS_FOLDER "/samples/libretro-1/game.state.gz", NULL, &saved, &(JbError){0}));
    assert_true(retro_unserialize(saved.file.data, saved.file.size));
    enter("x");
    assert_true(screen_shows("waiting\n 42"));
    assert_int_equal(discs_holding("game.saved-d5baaff3.dsk", "LATER.BAS"), 1);
    input_free(&saved);
}

/* None of the sample's values is a default. */
TEST(the_first_release_s_options_keep_their_meaning)
{
    static const char *const keys[KEY_BUTTONS] = {"SPACE", "Y", "N", "CTRL", "9", "none", "UP"};
    Bytes file = test_read_file("samples/libretro-1/Jumpblock.opt");
    host.option_file = (const char *)file.data;
    const CoreOptions read = core_options_read();
    assert_memory_equal(read.models, ((JbModel[]){JB_CPC664, JB_ZX128, JB_PCW8512}), sizeof read.models);
    assert_true(read.family == FAMILY_SPECTRUM && read.stick == STICK_QAOP && !read.autostart && !read.fast_tape);
    assert_true(read.own_roms && read.crtc_type_0 && read.ram_expansion && read.interface1);
    assert_true(read.green && read.turbo && read.by_character);
    for (int i = 0; i < KEY_BUTTONS; i++)
        assert_string_equal(read.button_keys[i], keys[i]);
    bytes_free(&file);
}

TEST(a_disc_that_cannot_be_saved_stays_in_and_is_rescued_at_the_end)
{
    host.save_folder = "missing";
    write_disc("one.dsk", "first.bas");
    load("one.dsk", 300);
    enter("SAVE\"kept\n");
    assert_false(host.discs.set_eject_state(true));
    assert_contains(host.message, "Changes to one are not saved: missing/one.saved-");
    assert_true(jb_media_status(core.machine, JB_DRIVE_A).loaded);
    retro_unload_game();
    assert_contains(host.message, host.folder);
    assert_int_equal(discs_holding("one.saved-*", "KEPT.BAS"), 1);
}

TEST(changes_to_a_disc_from_another_content_are_not_dropped_silently)
{
    write_disc("one.dsk", "first.bas");
    load("one.dsk", 300);
    const size_t size = retro_serialize_size();
    uint8_t *saved = malloc(size);
    assert_true(retro_serialize(saved, size));
    retro_unload_game();
    load(NULL, 1);
    assert_true(retro_unserialize(saved, size));
    enter("SAVE\"kept\n");
    assert_contains(host.message, "only a state will keep it");
    free(saved);
}

TEST(bad_content_is_refused_by_name)
{
    write_text("set.m3u", "gone.dsk\n");
    assert_false(retro_load_game(&(struct retro_game_info){.path = "set.m3u"}));
    assert_contains(host.message, "gone.dsk: cannot open it");
    write_text("torn.dsk", "EXTENDED CPC DSK File");
    assert_false(retro_load_game(&(struct retro_game_info){.path = "torn.dsk"}));
    assert_contains(host.message, "torn.dsk: ");
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(each_system_takes_keys_from_the_keyboard_and_the_panel),
        CASE(typing_by_character_follows_the_host_layout),
        CASE(the_pad_is_a_joystick),
        CASE(a_picture_is_sent_only_when_it_has_changed_and_is_wanted),
        CASE(running_ahead_gives_the_same_pictures_and_sound),
        CASE(a_state_brings_its_model_and_a_damaged_one_is_refused),
        CASE(the_first_format_of_header_is_read),
        CASE(changes_follow_their_disc_and_spare_the_original),
        CASE(an_old_state_does_not_undo_what_was_saved_since),
        CASE(a_cp_m_program_finds_its_disc_again),
        CASE(the_first_release_s_copy_and_state_are_taken_up),
        CASE(the_first_release_s_options_keep_their_meaning),
        CASE(a_disc_that_cannot_be_saved_stays_in_and_is_rescued_at_the_end),
        CASE(changes_to_a_disc_from_another_content_are_not_dropped_silently),
        CASE(bad_content_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
