/* Rewinding, pacing, settings and the picture's place. Links: host */
#include "desk_fixture.h"
#include "sdl/menu/fitting.h"
#include "sdl/player/delta.h"
#include "sdl/player/pace.h"

/* ---- Rewinding ---- */

TEST(a_delta_gives_its_target_back_and_survives_a_shift)
{
    uint32_t seed = 7;
    uint8_t base[5000], target[5100];
    for (int round = 0; round < 300; round++) {
        const size_t size = test_random(&seed) % sizeof base, added = test_random(&seed) % 100;
        const size_t gap = test_random(&seed) % (size + 1);
        for (size_t i = 0; i < size; i++)
            base[i] = (uint8_t)test_random(&seed);
        memset(target, round, sizeof target);
        memcpy(target, base, gap);
        memcpy(target + gap + added, base + gap, size - gap);
        const JbBuffer both[] = {{base, size}, {target, size + added}};
        const JbBuffer *from = &both[round % 2], *to = &both[1 - round % 2];
        JbBuffer delta = delta_make(from, to), again = delta_apply(from, &delta);
        assert_int_equal(again.size, to->size);
        assert_memory_equal(again.data, to->data, to->size);
        assert_in_range(delta.size, 0, added + 100);
        delta_free(&delta);
        delta_free(&again);
    }
}

TEST(rewinding_reaches_the_very_state_that_was)
{
    for (JbModel model = JB_CPC464; model < JB_MODEL_COUNT; model++) {
        Rewind history = {0};
        JbBuffer first, again;
        JbMachine *played = jb_create(&(JbConfig){.model = model}, NULL);
        jb_paste(played, "some text\n");
        jb_run_frame(played);
        assert_true(jb_state_save(played, &first, NULL));
        for (int frame = 0; frame < 100; frame++) {
            rewind_record(&history, played);
            jb_run_frame(played);
        }
        for (uint64_t later = jb_time(played); rewind_step(&history, played); later = jb_time(played))
            assert_true(jb_time(played) < later);
        assert_true(jb_state_save(played, &again, NULL));
        assert_int_equal(again.size, first.size);
        assert_memory_equal(again.data, first.data, first.size);
        jb_buffer_free(&first);
        jb_buffer_free(&again);
        rewind_clear(&history);
        jb_destroy(played);
    }
}

TEST(a_minute_fits_even_if_all_memory_keeps_changing)
{
    Rewind history = {0};
    JbMachine *played = jb_create(&(JbConfig){.model = JB_CPC464}, NULL);
    jb_run(played, 1000000);
    jb_set(played, JB_FROZEN, true);
    jb_set(played, JB_VIDEO, false);
    for (int frame = 0; frame < 70 * 50; frame++) {
        for (int address = 0; history.frames_to_wait == 1 && address <= UINT16_MAX; address += 8)
            jb_poke(played, (uint16_t)address, (uint8_t)frame);
        jb_run_frame(played);
        rewind_record(&history, played);
    }
    assert_in_range(history.delta_bytes, REWIND_BUDGET / 2, REWIND_BUDGET);
    const uint64_t end = jb_time(played);
    while (rewind_step(&history, played))
        continue;
    assert_in_range(end - jb_time(played), 60000000, 70000000);
    rewind_clear(&history);
    jb_destroy(played);
}

/* ---- Pacing ---- */

TEST(the_queue_of_sound_stays_short_and_never_empties_whatever_the_cards_clock)
{
    enum { FRAME = SAMPLE_RATE / 50, LUMP = 1024, AN_HOUR = 3600 * 50 };
    static const double speeds[] = {0.99, 0.9999, 1, 1.0001, 1.01};
    for (size_t i = 0; i < COUNT_OF(speeds); i++) {
        Pace pace = {0};
        long queued = QUEUE_AIM;
        double owed = 0;
        for (int frame = 0; frame < AN_HOUR; frame++) {
            owed += FRAME * pace_stretch(&pace, (size_t)queued) * speeds[i];
            const long taken = (long)(owed / LUMP) * LUMP;
            owed -= (double)taken;
            queued += FRAME - taken;
            assert_in_range(queued, QUEUE_AIM / 4, QUEUE_AIM * 2);
        }
    }
}

TEST(gaps_lengthen_the_queue_for_a_while)
{
    Pace pace = {0};
    for (int gap = 0; gap < 100; gap++)
        pace_note_gap(&pace);
    assert_in_range(pace_aim(&pace), 2 * QUEUE_AIM, QUEUE_LIMIT / 2);
    for (int frame = 0; frame < 20 * 60 * 50; frame++)
        pace_stretch(&pace, pace_aim(&pace));
    assert_in_range(pace_aim(&pace), QUEUE_AIM, QUEUE_AIM + 20);
}

/* ---- Settings ---- */

TEST(the_settings_of_version_1_are_read_whole)
{
    static const int expected[] = {JB_ZX128, true, SCALING_WHOLE, true, 1024, 768, 30, true, true, true, false};
    Settings settings;
    JbError error;
    assert_true(settings_load(&settings, TESTS_FOLDER "/samples/settings-1.json", &error));
    assert_memory_equal(settings.values, expected, sizeof expected);
}

static void assert_file_contains(const char *path, const char *text)
{
    InputFile input;
    JbError error;
    assert_true(input_read(path, &input, &error));
    assert_contains((const char *)input.file.data, text);
    input_free(&input);
}

TEST(what_a_later_release_wrote_is_kept)
{
    Settings settings;
    JbError error;
    write_text("s.json",
               "\xEF\xBB\xBF{\"version\": 9,\r\n\"shader\": \"tube\", \"scaling\": \"curved\", \"Volume\": 10}");
    assert_false(settings_load(&settings, "s.json", &error));
    assert_string_equal(error.message, "s.json: \"scaling\" must be \"sharp\", \"whole\" or \"smooth\"");
    assert_int_equal(settings.values[SETTING_VOLUME], 10);
    settings_change(&settings, SETTING_VOLUME, 20);
    assert_true(settings_save(&settings, "s.json", &error));
    assert_file_contains("s.json", "\"tube\"");
    assert_file_contains("s.json", "\"curved\"");
    settings_load(&settings, "s.json", &error);
    assert_int_equal(settings.values[SETTING_VOLUME], 20);
}

TEST(a_broken_file_is_told_and_left_alone)
{
    Settings settings;
    JbError error;
    write_text("s.json", "{\n\"volume\": 10\n\"monitor\": \"green\"}");
    assert_false(settings_load(&settings, "s.json", &error));
    assert_contains(error.message, "s.json: line 3");
    settings_change(&settings, SETTING_VOLUME, 20);
    assert_false(settings_save(&settings, "s.json", &error));
    assert_file_contains("s.json", "\"volume\": 10\n");
}

TEST(the_menus_choices_last_and_the_command_lines_do_not)
{
    OPEN("--green");
    desk_request(&desk, ACTION_MODEL, JB_ZX48, NULL);
    OPEN("--turbo");
    assert_int_equal(jb_model(machine()), JB_ZX48);
    assert_false(desk.player.settings.values[SETTING_GREEN]);
}

/* ---- The picture ---- */

TEST(the_picture_keeps_its_shape)
{
    const JbPicture picture = {NULL, 768, 272, 2, 4.0 / 3};
    const Box wide = fit_picture(&picture, SCALING_SHARP, 1920, 1080);
    const Box tall = fit_picture(&picture, SCALING_WHOLE, 400, 900);
    const Box whole = fit_picture(&picture, SCALING_WHOLE, 1920, 1200);
    assert_memory_equal(&wide, (&(Box){240, 0, 1440, 1080}), sizeof wide);
    assert_memory_equal(&tall, (&(Box){0, 300, 400, 300}), sizeof tall);
    assert_memory_equal(&whole, (&(Box){192, 56, 1536, 1088}), sizeof whole);
}

TEST(the_monitor_changes_while_the_machine_stands_still)
{
    OPEN("--machine", "cpc6128");
    run_until("Ready");
    const uint64_t time = jb_time(machine());
    assert_int_equal(jb_picture(machine()).pixels[0], 0x000080);
    desk_request(&desk, ACTION_SETTING, SETTING_GREEN, NULL);
    const uint32_t pixel = jb_picture(machine()).pixels[0];
    assert_true((pixel >> 8 & 0xFF) > (pixel & 0xFF));
    assert_int_equal(jb_time(machine()), time);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_delta_gives_its_target_back_and_survives_a_shift),
        cmocka_unit_test(rewinding_reaches_the_very_state_that_was),
        cmocka_unit_test(a_minute_fits_even_if_all_memory_keeps_changing),
        cmocka_unit_test(the_queue_of_sound_stays_short_and_never_empties_whatever_the_cards_clock),
        cmocka_unit_test(gaps_lengthen_the_queue_for_a_while),
        cmocka_unit_test(the_settings_of_version_1_are_read_whole),
        DESK_TEST(what_a_later_release_wrote_is_kept),
        DESK_TEST(a_broken_file_is_told_and_left_alone),
        DESK_TEST(the_menus_choices_last_and_the_command_lines_do_not),
        cmocka_unit_test(the_picture_keeps_its_shape),
        DESK_TEST(the_monitor_changes_while_the_machine_stands_still),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
