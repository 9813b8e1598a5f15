/* Random work on every kind of image, beside a plain list of what each should hold. */
#include "support/testing.h"

#include <stdio.h>

enum { NAMES = 90, NOISE_SIZE = 1 << 18, MOST_CODE = 60000 };

typedef struct Kind {
    const char *name, *format;
    bool disc;
    size_t largest;       /* of the files put on it */
    const char *relative; /* another image that can hold the same files */
} Kind;

static const Kind kinds[] = {
    {"a.dsk", "data", true, 70000, "b.img"},    {"a.dsk", "system", true, 70000, "b.img"},
    {"a.dsk", "ibm", true, 70000, "b.img"},     {"a.dsk", "pcw180", true, 70000, "b.img"},
    {"a.dsk", "pcw720", true, 200000, "b.img"}, {"a.cdt", NULL, false, 2500, "b.dsk"},
    {"a.tap", NULL, false, 2500, "b.mdr"},      {"a.tzx", NULL, false, 2500, "b.tap"},
    {"a.mdr", NULL, false, 30000, "b.tzx"},
};

typedef struct Expected {
    bool present, is_code;
    uint16_t load;
    size_t start, size; /* in the noise */
} Expected;

static uint8_t noise[NOISE_SIZE];

static void name_of(const Kind *kind, int number, JbItem *item)
{
    if (kind->disc && number % 4)
        snprintf(item->name, sizeof item->name, "%d:F%d", number % 4 * 5, number / 4);
    else
        snprintf(item->name, sizeof item->name, "F%d", number);
}

/* The catalogue's count if there is none. */
static size_t find(const JbImage *image, const JbItem *item)
{
    const JbCatalogue catalogue = jb_image_catalogue(image);
    size_t index = 0;
    while (index < catalogue.count && strcmp(catalogue.items[index].name, item->name) != 0)
        index++;
    return index;
}

static void assert_holds(const JbImage *image, const Kind *kind, const Expected files[NAMES])
{
    const JbCatalogue catalogue = jb_image_catalogue(image);
    size_t count = 0;
    for (int number = 0; number < NAMES; number++) {
        const Expected *file = &files[number];
        JbItem item;
        JbBuffer content;
        if (!file->present)
            continue;
        name_of(kind, number, &item);
        const size_t index = find(image, &item);
        assert_true(jb_image_get(image, index, false, &content, NULL));
        assert_int_equal(content.size, file->size);
        assert_memory_equal(content.data, noise + file->start, file->size);
        assert_int_equal(catalogue.items[index].type, file->is_code ? JB_ITEM_CODE : JB_ITEM_PLAIN);
        assert_int_equal(catalogue.items[index].load, file->is_code ? file->load : 0);
        jb_buffer_free(&content);
        count++;
    }
    assert_int_equal(catalogue.count, count);
}

/* Many end at the edge of a record or an extent. */
static size_t random_size(const Kind *kind, uint32_t *seed)
{
    const uint32_t dice = test_random(seed);
    const size_t size = test_random(seed) % (dice & 3 ? 2000 : kind->largest);
    const size_t edge = size > 16384 ? size / 16384 * 16384 : size / 128 * 128;
    return (dice & 4 ? size : edge) + (!kind->disc || dice & 8);
}

/* Returns whether the image was too full. */
static bool change_something(JbImage *image, const Kind *kind, Expected files[NAMES], uint32_t *seed)
{
    const int number = (int)(test_random(seed) % (kind->disc ? NAMES : 12));
    const bool on_tape = jb_image_catalogue(image).free_bytes < 0;
    JbItem item = {0};
    JbError error;
    name_of(kind, number, &item);
    if (files[number].present && (on_tape || test_random(seed) % 3 == 0)) {
        assert_true(jb_image_remove(image, find(image, &item), NULL));
        files[number].present = false;
        return false;
    }
    Expected file = {true, .load = (uint16_t)test_random(seed)};
    file.size = random_size(kind, seed);
    file.start = test_random(seed) % (NOISE_SIZE - file.size);
    file.is_code = item.has_load = !kind->disc || (file.size < MOST_CODE && test_random(seed) % 2);
    item.load = file.load;
    if (jb_image_put(image, &(JbFile){"noise", noise + file.start, file.size}, &item, &error)) {
        files[number] = file;
        return false;
    }
    assert_contains(error.message, "is full");
    return true;
}

static JbImage *open_buffer(const char *name, const JbBuffer *buffer)
{
    JbError error;
    JbImage *image = jb_image_open(&(JbFile){name, buffer->data, buffer->size}, NULL, &error);
    if (!image)
        fail_msg("%s", error.message);
    return image;
}

static void assert_same(const JbBuffer *a, const JbBuffer *b)
{
    assert_int_equal(a->size, b->size);
    assert_memory_equal(a->data, b->data, a->size);
}

static JbImage *save_and_open(JbImage *image, const Kind *kind)
{
    JbBuffer saved, again;
    assert_true(jb_image_save(image, &saved, NULL));
    jb_image_close(image);
    image = open_buffer(kind->name, &saved);
    assert_true(jb_image_save(image, &again, NULL));
    assert_same(&saved, &again);
    jb_buffer_free(&saved);
    jb_buffer_free(&again);
    return image;
}

static JbBuffer convert(const char *from, const JbBuffer *buffer, const char *to, const char *format)
{
    const JbFile file = {from, buffer->data, buffer->size};
    JbBuffer converted;
    JbError error;
    if (!(strstr(from, ".img") ? jb_disc_from_raw(&file, NULL, &converted, &error)
                               : jb_image_convert(&file, to, format, &converted, &error)))
        fail_msg("%s", error.message);
    return converted;
}

/* A disc comes back byte for byte; anything else, with the same files. */
static void convert_there_and_back(const JbImage *image, const Kind *kind, const char *name, const char *format,
                                   const Expected files[NAMES])
{
    JbBuffer saved;
    assert_true(jb_image_save(image, &saved, NULL));
    JbBuffer there = convert(kind->name, &saved, name, format), back = convert(name, &there, kind->name, NULL);
    JbImage *returned = open_buffer(kind->name, &back);
    assert_holds(returned, kind, files);
    if (kind->disc)
        assert_same(&saved, &back);
    jb_image_close(returned);
    jb_buffer_free(&saved);
    jb_buffer_free(&there);
    jb_buffer_free(&back);
}

TEST(every_image_holds_what_was_put_and_not_removed)
{
    uint32_t seed = 11;
    int refusals = 0;
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)test_random(&seed);
    for (const Kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++) {
        Expected files[NAMES] = {0};
        JbImage *image = jb_image_create(kind->name, kind->format, NULL);
        const long room = jb_image_catalogue(image).free_bytes;
        for (int step = 1; step <= 200; step++) {
            const bool refused = change_something(image, kind, files, &seed);
            refusals += refused;
            if (step % 25 == 0)
                image = save_and_open(image, kind);
            if (refused || step % 25 == 0)
                assert_holds(image, kind, files);
        }
        convert_there_and_back(image, kind, kind->relative, NULL, files);
        if (kind->disc)
            convert_there_and_back(image, kind, "b.dsk", "standard", files);
        while (jb_image_catalogue(image).count)
            assert_true(jb_image_remove(image, 0, NULL));
        assert_int_equal(jb_image_catalogue(image).free_bytes, room);
        jb_image_close(image);
    }
    assert_true(refusals > 10);
}

TEST(only_text_ends_at_its_mark)
{
    static const struct {
        const char *start;
        size_t size;
    } records[] = {{"\x3E\x1A\xC9", 128}, {"line\r\n\x1Ajunk", 6}, {"word\x1A\x1A", 4}};
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        uint8_t record[128] = {0};
        memcpy(record, records[i].start, strlen(records[i].start));
        JbImage *image = jb_image_create("a.dsk", NULL, NULL);
        assert_true(jb_image_put(image, &(JbFile){"a", record, sizeof record}, &(JbItem){.type = JB_ITEM_PLAIN}, NULL));
        assert_int_equal(jb_image_catalogue(image).items[0].size, records[i].size);
        jb_image_close(image);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_image_holds_what_was_put_and_not_removed),
        cmocka_unit_test(only_text_ends_at_its_mark),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
