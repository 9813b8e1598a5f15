/* The files on damaged and new images, through the public functions. */
#include "support/testing.h"

static JbBuffer sound_image(const char *name)
{
    static uint8_t content[3000];
    JbBuffer saved;
    JbImage *image = jb_image_create(name, NULL, NULL);
    const JbItem code = {.has_load = true, .load = 0x8000};
    assert_true(jb_image_put(image, &(JbFile){"one", content, sizeof content}, &code, NULL));
    assert_true(jb_image_put(image, &(JbFile){"two", content, 10}, &code, NULL));
    assert_true(jb_image_save(image, &saved, NULL));
    jb_image_close(image);
    return saved;
}

/* What is listed as sound can be read, at the size listed. */
static void use_image(JbImage *image)
{
    const JbCatalogue catalogue = jb_image_catalogue(image);
    JbBuffer buffer = {0};
    for (size_t index = 0; index < catalogue.count; index++) {
        if (!catalogue.items[index].damaged) {
            assert_true(jb_image_get(image, index, false, &buffer, NULL));
            assert_int_equal(buffer.size, catalogue.items[index].size);
            jb_buffer_free(&buffer);
        }
        jb_image_get(image, index, true, &buffer, NULL);
        jb_buffer_free(&buffer);
    }
    jb_image_put(image, &(JbFile){"new", (const uint8_t *)"abc", 3}, &(JbItem){.type = JB_ITEM_PLAIN}, NULL);
    jb_image_remove(image, 0, NULL);
    jb_image_save(image, &buffer, NULL);
    jb_buffer_free(&buffer);
}

TEST(a_scribbled_image_is_refused_by_name_or_can_be_used)
{
    static const char *const names[] = {"a.dsk", "a.cdt", "a.tap", "a.tzx", "a.mdr"};
    uint32_t seed = 9;
    for (size_t kind = 0; kind < COUNT_OF(names); kind++) {
        JbBuffer sound = sound_image(names[kind]);
        for (int round = 0; round < 150; round++) {
            Bytes bytes = {0};
            bytes_append(&bytes, sound.data, round % 8 ? sound.size : 1 + test_random(&seed) % sound.size);
            for (int i = 0; i < round % 12; i++)
                bytes.data[test_random(&seed) % min_size(bytes.size, i % 2 ? 60 : 700)] = (uint8_t)test_random(&seed);
            const JbFile file = test_file(names[kind], &bytes);
            JbError error;
            JbImage *image = jb_image_open(&file, NULL, &error);
            if (image)
                use_image(image);
            else
                assert_contains(error.message, names[kind]);
            jb_image_close(image);
            bytes_free(&bytes);
        }
        jb_buffer_free(&sound);
    }
}

TEST(a_save_with_no_tape_in_the_deck_is_recorded_on_a_new_one)
{
    for (int variant = 0; variant < 4; variant++) {
        JbMachine *machine = jb_create(&(JbConfig){.model = variant % 2 ? JB_CPC464 : JB_ZX48}, NULL);
        jb_set(machine, JB_VIDEO, false);
        jb_set(machine, JB_FAST_TAPE, variant / 2);
        assert_true(jb_start(machine, &(JbStart){.command = "10 PRINT 1\nSAVE \"KEPT\""}, NULL));
        assert_true(jb_type(machine, " ", NULL));
        assert_int_equal(jb_run(machine, 60000000), JB_STOP_PROMPT);
        assert_true(jb_media_status(machine, JB_TAPE).changed);
        JbBuffer tape;
        assert_true(jb_media_save(machine, JB_TAPE, &tape, NULL));
        JbImage *image = jb_image_open(&(JbFile){"tape", tape.data, tape.size}, NULL, NULL);
        assert_int_equal(jb_image_catalogue(image).count, 1);
        assert_string_equal(jb_image_catalogue(image).items[0].name, "KEPT");
        assert_false(jb_image_catalogue(image).items[0].damaged);
        jb_image_close(image);
        jb_buffer_free(&tape);
        jb_destroy(machine);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_save_with_no_tape_in_the_deck_is_recorded_on_a_new_one),
        cmocka_unit_test(a_scribbled_image_is_refused_by_name_or_can_be_used),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
