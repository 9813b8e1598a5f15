/* DSK images as their many makers write them, and the CP/M file system on them. */
#include "media/amsdos_header.h"
#include "media/cpm_volume.h"
#include "media/dsk_layout.h"
#include "support/testing.h"

enum { RECORD = 0x1300, SECTOR = 512 };

/* A standard image in the data format. Every byte of a sector is its track plus its place. */
static Bytes standard_image(int cylinders, int sides)
{
    Bytes image = {0};
    uint8_t *header = bytes_extend(&image, DSK_UNIT);
    memcpy(header, DSK_STANDARD_SIGNATURE, sizeof DSK_STANDARD_SIGNATURE);
    header[DSK_CYLINDERS] = low_byte(cylinders);
    header[DSK_SIDES] = low_byte(sides);
    store_le16(header + DSK_TRACK_SIZE, RECORD);
    for (int number = 0; number < cylinders * sides; number++) {
        uint8_t *record = bytes_extend(&image, RECORD);
        memcpy(record, DSK_TRACK_SIGNATURE, sizeof DSK_TRACK_SIGNATURE);
        record[DSK_TRACK_SIZE_CODE] = 2;
        record[DSK_TRACK_COUNT] = 9;
        record[DSK_UNIT - 1] = 0x77; /* litter, which must survive */
        for (int place = 0; place < 9; place++) {
            const uint8_t id[] = {low_byte(number / sides), 0, low_byte(0xC1 + place), 2};
            memcpy(record + dsk_sector_info(place), id, sizeof id);
            memset(&record[DSK_UNIT + place * SECTOR], number + place, SECTOR);
        }
    }
    return image;
}

static Disc load(Bytes *image)
{
    Disc disc;
    JbError error;
    const JbFile file = test_file("a.dsk", image);
    if (!disc_load(&disc, &file, &error))
        fail_msg("%s", error.message);
    bytes_free(image);
    return disc;
}

static void assert_last_sector(const Disc *disc, int cylinder, int side, int value)
{
    Track track;
    disc_read_track(disc, cylinder, side, &track);
    assert_int_equal(track.count, 9);
    assert_int_equal(track.sectors[8].size, SECTOR);
    assert_int_equal(track.sectors[8].data[0], value);
    assert_int_equal(track.sectors[8].data[SECTOR - 1], value);
}

static void assert_refused(Bytes *image, const char *cause)
{
    Disc disc;
    JbError error;
    const JbFile file = test_file("bad.dsk", image);
    assert_false(disc_load(&disc, &file, &error));
    assert_contains(error.message, "bad.dsk");
    assert_contains(error.message, cause);
    bytes_free(image);
}

static Track uniform_track(int count, int size_code)
{
    Track track = {count, low_byte(size_code), .gap = 1, .filler = 0x55};
    for (int place = 0; place < count; place++)
        track.sectors[place] =
            (Sector){{0, 0, low_byte(place), track.size_code}, .size = sector_size(size_code), .readings = 1};
    return track;
}

TEST(careless_headers_are_read_like_good_ones)
{
    static const struct {
        int offset;
        const char *bytes;
        size_t count;
    } slips[] = {
        {0, "mv - cpc", 8},
        {0, "EXTENDED CPC DSK File", 21},
        {0, "Made by hand", 12},
        {DSK_SIDES, "\0", 1},
        {DSK_SIDES, "\x81", 1},
        {DSK_CYLINDERS, "\x2A", 1},
        {DSK_TRACK_SIZE, "\0\x12", 2},
        {DSK_TRACK_SIZE, "\0\0", 2},
        {DSK_UNIT + 39 * RECORD + DSK_TRACK_SIZE_CODE, "\0", 1},
    };
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        Bytes image = standard_image(40, 1);
        memcpy(image.data + slips[i].offset, slips[i].bytes, slips[i].count);
        Disc disc = load(&image);
        assert_last_sector(&disc, 39, 0, 47);
        disc_free(&disc);
    }
}

TEST(an_extended_image_may_leave_out_its_sector_lengths)
{
    Bytes image = standard_image(42, 2);
    memcpy(image.data, DSK_EXTENDED_SIGNATURE, sizeof DSK_EXTENDED_SIGNATURE);
    memset(image.data + DSK_TRACK_TABLE, RECORD / DSK_UNIT, 84);
    Disc disc = load(&image);
    assert_true(disc.extended);
    assert_last_sector(&disc, 41, 1, 91);
    disc_free(&disc);
}

TEST(damaged_and_foreign_files_are_refused_with_the_cause)
{
    static const size_t cuts[] = {20, DSK_UNIT, 300, 5000, 100000, DSK_UNIT + 40 * RECORD - 1};
    for (size_t i = 0; i < COUNT_OF(cuts); i++) {
        Bytes image = standard_image(40, 1);
        bytes_truncate(&image, cuts[i]);
        assert_refused(&image, "truncated");
    }
    Bytes image = standard_image(40, 1);
    image.data[DSK_UNIT + 3 * RECORD] = 'X';
    assert_refused(&image, "track 3 does not begin");
    image = standard_image(2, 1);
    image.data[DSK_UNIT + DSK_TRACK_COUNT] = 200;
    assert_refused(&image, "limit is 128");
    bytes_append_text(&image, "10 PRINT 1\n");
    assert_refused(&image, "not a disc image");
}

TEST(writing_a_sector_changes_only_its_bytes)
{
    Bytes image = standard_image(40, 1), expected = {0};
    bytes_append_text(&image, "trailing notes");
    bytes_append(&expected, image.data, image.size);
    Disc disc = load(&image);
    uint8_t *sector = expected.data + DSK_UNIT + 5 * (size_t)RECORD + DSK_UNIT + 2 * (size_t)SECTOR;
    memset(sector, 0xAA, SECTOR);
    assert_true(disc_write_sector(&disc, 5, 0, 2, sector, SECTOR, false));
    assert_true(disc.changed);
    assert_int_equal(disc.image.size, expected.size);
    assert_memory_equal(disc.image.data, expected.data, expected.size);

    const Track track = uniform_track(9, 2);
    assert_true(disc_write_track(&disc, 41, 0, &track));
    assert_false(disc.extended);
    assert_memory_equal(disc.image.data + DSK_UNIT, expected.data + DSK_UNIT, 40 * (size_t)RECORD);
    assert_string_equal(disc.image.data + DSK_UNIT + 42 * (size_t)RECORD, "trailing notes");
    disc_free(&disc);
    bytes_free(&expected);
}

TEST(a_track_that_does_not_fit_makes_the_image_extended)
{
    Bytes image = standard_image(40, 1);
    Disc disc = load(&image);
    Track track = uniform_track(64, 0);
    assert_true(disc_write_track(&disc, 3, 1, &track));
    assert_true(disc.extended);
    assert_last_sector(&disc, 39, 0, 47);
    disc_read_track(&disc, 3, 1, &track);
    assert_int_equal(track.count, 64);
    assert_int_equal(track.sectors[63].data[127], 0x55);
    disc_read_track(&disc, 4, 1, &track);
    assert_int_equal(track.count, 0);

    track = uniform_track(100, 3);
    assert_false(disc_write_track(&disc, 0, 0, &track));
    assert_last_sector(&disc, 0, 0, 8);
    disc_free(&disc);
}

TEST(scribbled_images_are_refused_or_stay_in_bounds)
{
    uint32_t seed = 7;
    for (int round = 0; round < 3000; round++) {
        Bytes image = standard_image(3, 1);
        for (int i = 0; i < 4; i++)
            image.data[(i % 2 ? DSK_CYLINDERS : DSK_UNIT + DSK_TRACK_SIZE_CODE) +
                       test_random(&seed) % (i < 2 ? 6 : 40)] =
                (uint8_t)(test_random(&seed) >> test_random(&seed) % 32);
        const JbFile file = test_file("a.dsk", &image);
        Disc disc;
        Track track;
        disc_load(&disc, &file, NULL);
        disc_read_track(&disc, 0, 0, &track);
        for (int place = 0; place < track.count; place++) {
            const Sector *sector = &track.sectors[place];
            assert_true(&sector->data[sector->size * sector->readings] <= disc.image.data + disc.image.size);
        }
        disc_write_sector(&disc, 0, 0, 1, image.data, SECTOR, true);
        disc_free(&disc);
        bytes_free(&image);
    }
}

TEST(formats_are_detected_and_have_their_capacities)
{
    static const int kilobytes[DISC_FORMAT_COUNT] = {173, 169, 178, 706, 154};
    for (int id = 0; id < DISC_FORMAT_COUNT; id++) {
        Disc disc;
        CpmVolume volume;
        assert_true(disc_create_formatted(&disc, disc_format((DiscFormatId)id)));
        assert_true(cpm_volume_open(&volume, &disc, NULL, NULL));
        assert_string_equal(volume.format.name, disc_format((DiscFormatId)id)->name);
        assert_int_equal(volume.free_blocks << volume.parameters.block_shift >> 3, kilobytes[id]);
        cpm_volume_close(&volume);
        disc_free(&disc);
    }
}

TEST(files_come_back_as_written_and_a_full_disc_stays_as_it_was)
{
    static uint8_t data[800000];
    static const size_t sizes[] = {0, 1, 128, 16384, 16385, 100000};
    uint32_t seed = 1;
    for (size_t i = 0; i < sizeof data; i++)
        data[i] = (uint8_t)test_random(&seed);
    for (int id = 0; id < DISC_FORMAT_COUNT; id++) {
        Disc disc;
        CpmVolume volume;
        JbError error;
        const uint8_t *name = (const uint8_t *)"FILE    BIN";
        disc_create_formatted(&disc, disc_format((DiscFormatId)id));
        cpm_volume_open(&volume, &disc, NULL, NULL);
        const int blank = volume.free_blocks;
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            assert_true(cpm_volume_write(&volume, 3, name, data + i, sizes[i], NULL));
            assert_false(cpm_volume_write(&volume, 3, name, data, sizeof data, &error));
            assert_contains(error.message, "the disc is full");
            assert_int_equal(volume.file_count, 1);
            Bytes content = {0};
            assert_true(cpm_volume_read(&volume, cpm_volume_find(&volume, 3, name), INT32_MAX, &content, NULL));
            assert_int_equal(content.size, (sizes[i] + 127) / 128 * 128);
            assert_memory_equal(content.data, data + i, sizes[i]);
            bytes_free(&content);
        }
        assert_null(cpm_volume_find(&volume, 0, name));
        assert_true(cpm_volume_remove(&volume, &volume.files[0], NULL));
        assert_int_equal(volume.free_blocks, blank);
        cpm_volume_close(&volume);
        disc_free(&disc);
    }
}

TEST(names_are_parsed_with_and_without_wildcards)
{
    uint8_t name[CPM_NAME_SIZE];
    char text[CPM_NAME_TEXT_SIZE];
    assert_true(cpm_name_parse("g*.b?s", true, name));
    assert_memory_equal(name, "G???????B?S", CPM_NAME_SIZE);
    assert_true(cpm_name_matches(name, (const uint8_t *)"GAME    \xC2\x41S"));
    static const char *const bad[] = {"", ".bas", "toolongname", "a.long", "a.b.c", "a/b", "a b", "a*", ".."};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(cpm_name_parse(bad[i], false, name));
    cpm_name_text((const uint8_t *)"A\x1B         ", text);
    assert_string_equal(text, "A?");
}

TEST(a_header_needs_its_checksum_and_zeros_are_none)
{
    uint8_t bytes[AMSDOS_HEADER_SIZE] = {0};
    assert_false(amsdos_header_parse(bytes, sizeof bytes, NULL));
    AmsdosHeader header = {0, "FIRST   BIN", AMSDOS_TYPE_BINARY, 0x2000, 0x2010, 1500};
    amsdos_header_build(&header, bytes);
    assert_memory_equal(bytes + AMSDOS_HEADER_FILE_LENGTH, "\xDC\x05\x00\xD5\x04", 5);
    assert_true(amsdos_header_parse(bytes, sizeof bytes, &header));
    bytes[30]++;
    assert_false(amsdos_header_parse(bytes, sizeof bytes, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(careless_headers_are_read_like_good_ones),
        cmocka_unit_test(an_extended_image_may_leave_out_its_sector_lengths),
        cmocka_unit_test(damaged_and_foreign_files_are_refused_with_the_cause),
        cmocka_unit_test(writing_a_sector_changes_only_its_bytes),
        cmocka_unit_test(a_track_that_does_not_fit_makes_the_image_extended),
        cmocka_unit_test(scribbled_images_are_refused_or_stay_in_bounds),
        cmocka_unit_test(formats_are_detected_and_have_their_capacities),
        cmocka_unit_test(files_come_back_as_written_and_a_full_disc_stays_as_it_was),
        cmocka_unit_test(names_are_parsed_with_and_without_wildcards),
        cmocka_unit_test(a_header_needs_its_checksum_and_zeros_are_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
