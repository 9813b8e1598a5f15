/* DSK images as their many makers write them, and the CP/M file system on them. */
#include "media/amsdos_header.h"
#include "media/cpm_volume.h"
#include "media/disc_raw.h"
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

/* Up to 42 cylinders and two sides, with missing tracks, dozens of sectors, weak ones, and bytes after the end. */
static Disc odd_disc(uint32_t *seed)
{
    static uint8_t noise[4096];
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)test_random(seed);
    Disc disc;
    assert_true(disc_create(&disc, 42, 2));
    for (int written = 0; written < 12; written++) {
        const int size_code = (int)(test_random(seed) % 4);
        Track track = uniform_track((int)(test_random(seed) % (65U >> size_code)), size_code);
        for (int place = 0; place < track.count; place++) {
            Sector *sector = &track.sectors[place];
            sector->data = noise + test_random(seed) % 2048;
            sector->readings = test_random(seed) % 16 ? 1 : 2;
            sector->status2 = test_random(seed) % 8 ? 0 : SECTOR_2_DELETED;
        }
        assert_true(disc_write_track(&disc, (int)(test_random(seed) % 42), (int)(test_random(seed) % 2), &track));
    }
    bytes_append(&disc.image, noise, test_random(seed) % 600);
    return load(&disc.image);
}

static void assert_same_track(const Disc *a, const Disc *b, int cylinder, int side)
{
    Track first, second;
    disc_read_track(a, cylinder, side, &first);
    disc_read_track(b, cylinder, side, &second);
    assert_int_equal(first.count, second.count);
    for (int place = 0; place < first.count; place++) {
        const Sector *one = &first.sectors[place], *other = &second.sectors[place];
        assert_memory_equal(&one->id, &other->id, sizeof one->id);
        assert_int_equal(one->status2, other->status2);
        assert_int_equal(one->position, other->position);
        assert_int_equal(one->size, other->size);
        assert_int_equal(one->readings, other->readings);
        assert_memory_equal(one->data, other->data, (size_t)one->size * (size_t)one->readings);
    }
}

TEST(writing_every_track_back_as_it_was_read_gives_the_same_file)
{
    uint32_t seed = 3;
    for (int round = 0; round < 20; round++) {
        Disc original = odd_disc(&seed), clean;
        Bytes copy = {0};
        bytes_append(&copy, original.image.data, original.image.size);
        Disc disc = load(&copy);
        assert_true(disc_rewrite(&clean, &original, true));
        for (int number = 0; number < 84; number++) {
            Track track;
            disc_read_track(&original, number / 2, number % 2, &track);
            assert_true(disc_write_track(&disc, number / 2, number % 2, &track));
            assert_same_track(&original, &clean, number / 2, number % 2);
        }
        assert_int_equal(disc.image.size, original.image.size);
        assert_memory_equal(disc.image.data, original.image.data, original.image.size);
        disc_free(&original);
        disc_free(&disc);
        disc_free(&clean);
    }
}

TEST(a_standard_image_may_have_tracks_with_no_sectors_or_no_header)
{
    Bytes image = standard_image(42, 1);
    image.data[DSK_UNIT + 2 * RECORD + DSK_TRACK_COUNT] = 0;
    memset(&image.data[DSK_UNIT + 3 * RECORD], 0, RECORD);
    Disc disc = load(&image);
    for (int cylinder = 2; cylinder <= 3; cylinder++) {
        Track track;
        disc_read_track(&disc, cylinder, 0, &track);
        assert_int_equal(track.count, 0);
    }
    assert_last_sector(&disc, 41, 0, 49);
    disc_free(&disc);
}

TEST(clean_headers_keep_the_sectors_positions)
{
    Disc disc, clean;
    Track track = uniform_track(1, 2);
    assert_true(disc_create(&disc, 1, 1) && disc_write_track(&disc, 0, 0, &track));
    bytes_append(&disc.image, DSK_POSITIONS_SIGNATURE "\0\0\0\x10\0\x04", strlen(DSK_POSITIONS_SIGNATURE) + 6);
    disc = load(&disc.image);
    assert_true(disc_rewrite(&clean, &disc, true));
    disc_read_track(&clean, 0, 0, &track);
    assert_int_equal(track.sectors[0].position, 0x4000);
    disc_free(&disc);
    disc_free(&clean);
}

TEST(a_raw_dump_may_have_extra_tracks_or_a_format_of_its_own)
{
    DiscFormat formats[] = {*disc_format(DISC_CPC_SYSTEM), *disc_format(DISC_PCW_720K), *disc_format(DISC_PCW_180K)};
    formats[0].tracks = 42;
    formats[1].sectors = 10;
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Disc disc, again = {0};
        CpmVolume volume;
        Bytes dump = {0};
        assert_true(disc_create_formatted(&disc, &formats[i]));
        assert_true(disc_write_sector(&disc, formats[i].tracks - 1, 0, 1, (const uint8_t *)"last", 4, false));
        assert_true(cpm_volume_open(&volume, &disc, NULL, NULL));
        assert_true(i == 2 ||
                    cpm_volume_write(&volume, 0, (const uint8_t *)"FILE       ", (const uint8_t *)"x", 1, NULL));
        assert_true(disc_to_raw(&disc, &dump, NULL));
        const JbFile file = test_file("a.img", &dump);
        assert_true(disc_raw_recognise(&file) && disc_from_raw(&again, &file, NULL, NULL));
        assert_int_equal(again.image.size, disc.image.size);
        assert_memory_equal(again.image.data, disc.image.data, disc.image.size);
        cpm_volume_close(&volume);
        disc_free(&disc);
        disc_free(&again);
        bytes_free(&dump);
    }
}

/* A data disc whose directory begins with these entries. */
static void open_with_entries(Disc *disc, CpmVolume *volume, const uint8_t entries[][CPM_ENTRY_SIZE], int count)
{
    assert_true(disc_create_formatted(disc, disc_format(DISC_CPC_DATA)));
    assert_true(disc_write_sector(disc, 0, 0, 0, entries[0], count * CPM_ENTRY_SIZE, false));
    assert_true(cpm_volume_open(volume, disc, NULL, NULL));
}

TEST(a_new_file_spares_hidden_files_and_odd_sectors)
{
    static const uint8_t entries[][CPM_ENTRY_SIZE] = {"\x14HIDDEN     \0\0\0\x08\x02", "\x10GUARDED    \x80\0\0\0\x06"};
    Disc disc;
    CpmVolume volume;
    Track track;
    open_with_entries(&disc, &volume, entries, 2);
    disc_read_track(&disc, 0, 0, &track);
    track.sectors[track_find_sector(&track, 0xC7)].status1 = SECTOR_1_CRC_ERROR;
    track.sectors[track_find_sector(&track, 0xC9)].status2 = SECTOR_2_DELETED;
    assert_true(disc_write_track(&disc, 0, 0, &track));
    assert_true(cpm_volume_write(&volume, 0, (const uint8_t *)"NEW        ", disc.image.data, 2048, NULL));
    assert_memory_equal(&volume.directory.data[2 * CPM_ENTRY_SIZE + CPM_ENTRY_BLOCKS], "\x05\x06", 3);
    cpm_volume_close(&volume);
    disc_free(&disc);
}

TEST(a_new_file_inherits_neither_a_password_nor_stamps)
{
    static const uint8_t entries[][CPM_ENTRY_SIZE] = {"\0OLD        ", "\x10OLD        \x80", "\xE5",
                                                      "!firststampother"};
    Disc disc;
    CpmVolume volume;
    open_with_entries(&disc, &volume, entries, 4);
    assert_true(cpm_volume_write(&volume, 0, entries[0] + CPM_ENTRY_NAME, entries[0], 1, NULL));
    assert_int_equal(volume.directory.data[CPM_ENTRY_SIZE], CPM_ENTRY_FREE);
    assert_memory_equal(&volume.directory.data[3 * CPM_ENTRY_SIZE], "!\0\0\0\0\0\0\0\0\0\0other", 16);
    cpm_volume_close(&volume);
    disc_free(&disc);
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
        cmocka_unit_test(writing_every_track_back_as_it_was_read_gives_the_same_file),
        cmocka_unit_test(a_standard_image_may_have_tracks_with_no_sectors_or_no_header),
        cmocka_unit_test(clean_headers_keep_the_sectors_positions),
        cmocka_unit_test(a_raw_dump_may_have_extra_tracks_or_a_format_of_its_own),
        cmocka_unit_test(a_new_file_spares_hidden_files_and_odd_sectors),
        cmocka_unit_test(a_new_file_inherits_neither_a_password_nor_stamps),
        cmocka_unit_test(formats_are_detected_and_have_their_capacities),
        cmocka_unit_test(files_come_back_as_written_and_a_full_disc_stays_as_it_was),
        cmocka_unit_test(names_are_parsed_with_and_without_wildcards),
        cmocka_unit_test(a_header_needs_its_checksum_and_zeros_are_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
