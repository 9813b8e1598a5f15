/* The disc controller, driven through its two registers. Expected values are from NEC's data sheet, but that
 * a real chip leaves the ID as it is at the end of a cylinder. */
#include "chips/upd765.h"
#include "media/disc_format.h"
#include "support/testing.h"

#include <stdlib.h>

enum { MS = 4000, TURN = 200 * MS, POLL = 40, REQUEST = 0x80, TO_PROCESSOR = 0x40, EXECUTING = 0x20, BUSY = 0x10 };

typedef struct Rig {
    Upd765 fdc;
    uint64_t now;
    uint8_t data[0x8000], result[UPD765_RESULT_SIZE];
    int moved;
    int count_out_at, stall_at; /* after so many bytes; 0 for never */
} Rig;

static int wait_for_request(Rig *rig)
{
    int status;
    while (!((status = upd765_read_status(&rig->fdc, rig->now += POLL)) & REQUEST))
        assert_true(rig->now < 100000ULL * MS);
    return status;
}

static void move_byte(Rig *rig, int status)
{
    if (status & TO_PROCESSOR)
        rig->data[rig->moved++] = upd765_read_data(&rig->fdc, rig->now);
    else
        upd765_write_data(&rig->fdc, rig->now, rig->data[rig->moved++]);
    upd765_set_terminal_count(&rig->fdc, rig->now, rig->moved == rig->count_out_at);
    if (rig->moved == rig->stall_at)
        rig->now += 300;
}

static void run_command(Rig *rig, const uint8_t *command, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        assert_int_equal(wait_for_request(rig) & TO_PROCESSOR, 0);
        upd765_write_data(&rig->fdc, rig->now, command[i]);
    }
    rig->moved = 0;
    for (int status, results = 0; (status = wait_for_request(rig)) & BUSY;)
        if (status & EXECUTING)
            move_byte(rig, status);
        else
            rig->result[results++] = upd765_read_data(&rig->fdc, rig->now);
}

#define COMMAND(...) run_command(rig, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))
#define TRANSFER(operation, first, last) COMMAND(operation, 0, 0, 0, first, 2, last, 0x2A, 0xFF)
#define assert_result(...)                                                                                             \
    assert_memory_equal(rig->result, ((const uint8_t[]){__VA_ARGS__}), sizeof((const uint8_t[]){__VA_ARGS__}))
#define RIG_TEST(name)                                                                                                 \
    static void name##_on(Rig *rig);                                                                                   \
    static void name(void **state)                                                                                     \
    {                                                                                                                  \
        name##_on(*state);                                                                                             \
    }                                                                                                                  \
    static void name##_on(Rig *rig)

static int set_up(void **state)
{
    Rig *rig = *state = calloc(1, sizeof *rig);
    Disc disc;
    disc_create_formatted(&disc, disc_format(DISC_CPC_DATA));
    rig->fdc.drives[0].kind = rig->fdc.drives[1].kind = DRIVE_40_TRACKS;
    upd765_reset(&rig->fdc, 0);
    drive_insert(&rig->fdc.drives[0], &disc);
    upd765_set_motor(&rig->fdc, 0, true);
    rig->now = TURN;
    COMMAND(0x03, 0xA1, 0x03);
    COMMAND(0x08);
    return 0;
}

static int tear_down(void **state)
{
    upd765_destroy(&((Rig *)*state)->fdc);
    free(*state);
    return 0;
}

/* Gives the first sector of the disc other marks and data. */
static void replace_first_sector(Rig *rig, int status1, int status2, int readings)
{
    Track track;
    disc_read_track(&rig->fdc.drives[0].disc, 0, 0, &track);
    for (int i = 0; i < 512 * readings; i++)
        rig->data[i] = low_byte(i / 512);
    track.sectors[0] =
        (Sector){track.sectors[0].id, low_byte(status1), low_byte(status2), rig->data, 512, .readings = readings};
    assert_true(disc_write_track(&rig->fdc.drives[0].disc, 0, 0, &track));
}

RIG_TEST(without_tc_a_transfer_ends_at_the_end_of_the_cylinder)
{
    memset(rig->data, 0x12, 512);
    TRANSFER(0x45, 0xC2, 0xC2);
    assert_result(0x40, 0x80, 0, 0, 0, 0xC2, 2);
    TRANSFER(0x46, 0xC1, 0xC3);
    assert_int_equal(rig->moved, 1536);
    assert_memory_equal(rig->data + 511, "\xE5\x12", 2);
    assert_memory_equal(rig->data + 1023, "\x12\xE5", 2);
}

RIG_TEST(tc_ends_a_transfer_normally)
{
    rig->count_out_at = 512;
    TRANSFER(0x46, 0xC1, 0xC9);
    assert_int_equal(rig->moved, 512);
    assert_result(0, 0, 0, 0, 0, 0xC2, 2);
    TRANSFER(0x46, 0xC9, 0xC9);
    assert_result(0, 0, 0, 1, 0, 1, 2);
}

RIG_TEST(a_late_byte_is_an_overrun)
{
    rig->stall_at = 10;
    TRANSFER(0x46, 0xC1, 0xC1);
    assert_int_equal(rig->moved, 10);
    assert_result(0x40, 0x10, 0);
}

RIG_TEST(sectors_come_round_in_order_once_a_turn)
{
    TRANSFER(0x46, 0xC1, 0xC1);
    const uint64_t start = rig->now;
    COMMAND(0x4A, 0);
    assert_result(0, 0, 0, 0, 0, 0xC6, 2);
    TRANSFER(0x46, 0xC1, 0xC1);
    assert_in_range(rig->now - start, TURN - POLL, TURN + POLL);
}

RIG_TEST(a_missing_sector_takes_two_index_pulses)
{
    const uint64_t start = rig->now;
    TRANSFER(0x46, 0x41, 0x41);
    assert_result(0x40, 0x04, 0);
    assert_in_range(rig->now - start, TURN, 2 * TURN + 5 * MS);
    COMMAND(0x46, 0, 5, 0, 0xC1, 2, 0xC1, 0x2A, 0xFF);
    assert_result(0x40, 0x04, 0x10);
    TRANSFER(0x06, 0xC1, 0xC1);
    assert_result(0x40, 0x01, 0);
}

RIG_TEST(a_seek_takes_its_steps_and_interrupts)
{
    COMMAND(0x0F, 0, 10);
    assert_int_equal(upd765_read_status(&rig->fdc, rig->now), 0x81);
    assert_false(upd765_interrupt(&rig->fdc, rig->now += 119 * MS));
    assert_true(upd765_interrupt(&rig->fdc, rig->now = upd765_next_event(&rig->fdc)));
    COMMAND(0x08);
    assert_result(0x20, 10);
    COMMAND(0x08);
    assert_result(0x80);
    assert_true(upd765_next_event(&rig->fdc) == NEVER);
    COMMAND(0x4A, 0);
    assert_result(0, 0, 0, 10);
    COMMAND(0x07, 0);
    rig->now += 120 * MS;
    COMMAND(0x04, 0);
    assert_result(0x30);
}

RIG_TEST(a_drive_is_ready_only_with_a_turning_disc)
{
    COMMAND(0x4A, 1);
    assert_result(0x49);
    upd765_set_motor(&rig->fdc, rig->now, false);
    COMMAND(0x08);
    assert_result(0xC8);
    upd765_set_motor(&rig->fdc, rig->now += 5 * TURN, true);
    COMMAND(0x4A, 0);
    assert_result(0x48);
    upd765_skip_wait(&rig->fdc, rig->now);
    rig->fdc.drives[0].write_protected = true;
    TRANSFER(0x45, 0xC1, 0xC1);
    assert_result(0x40, 0x02);
}

RIG_TEST(deleted_data_stops_a_read_or_is_skipped)
{
    TRANSFER(0x49, 0xC2, 0xC2);
    TRANSFER(0x46, 0xC1, 0xC3);
    assert_int_equal(rig->moved, 1024);
    assert_result(0, 0, 0x40, 0, 0, 0xC2);
    TRANSFER(0x66, 0xC2, 0xC3);
    assert_int_equal(rig->moved, 512);
    TRANSFER(0x4C, 0xC2, 0xC2);
    assert_result(0x40, 0x80, 0);
}

RIG_TEST(a_weak_sector_reads_differently_until_it_is_written)
{
    replace_first_sector(rig, SECTOR_1_CRC_ERROR, SECTOR_2_DATA_CRC_ERROR, 3);
    for (int i = 0; i < 4; i++) {
        TRANSFER(0x46, 0xC1, 0xC9);
        assert_result(0x40, 0x20, 0x20, 0, 0, 0xC1);
        assert_int_equal(rig->data[511], i % 3);
    }
    TRANSFER(0x45, 0xC1, 0xC1);
    TRANSFER(0x46, 0xC1, 0xC1);
    assert_result(0x40, 0x80, 0);
    assert_int_equal(rig->data[511], 0);
}

RIG_TEST(reading_a_track_with_a_larger_size_shows_the_gaps)
{
    COMMAND(0x42, 0, 0, 0, 0xC1, 3, 1, 0x2A, 0xFF);
    assert_int_equal(rig->moved, 1024);
    assert_memory_equal(rig->data + 511, "\xE5\xC4\x0B\x4E", 4);
    assert_memory_equal(rig->data + 514 + 0x52 + 12, "\xA1\xA1\xA1\xFE\x00\x00\xC6\x02", 8);
}

RIG_TEST(a_gap_that_the_image_holds_is_read_as_it_was)
{
    Track track;
    disc_read_track(&rig->fdc.drives[0].disc, 0, 0, &track);
    memset(rig->data, 0xF7, 600);
    track.sectors[0].data = rig->data;
    track.sectors[0].size = 600;
    assert_true(disc_write_track(&rig->fdc.drives[0].disc, 0, 0, &track));
    COMMAND(0x42, 0, 0, 0, 0xC1, 3, 1, 0x2A, 0xFF);
    assert_memory_equal(rig->data + 599, "\xF7\xA1\xA1\xA1\xFE\x00\x00\xC6", 8);
}

RIG_TEST(after_a_dump_that_has_slipped_half_a_cell_the_clock_bits_are_read)
{
    Track track;
    disc_read_track(&rig->fdc.drives[0].disc, 0, 0, &track);
    memset(rig->data, 0xFF, 600);
    track.sectors[0].data = rig->data;
    track.sectors[0].size = 600;
    assert_true(disc_write_track(&rig->fdc.drives[0].disc, 0, 0, &track));
    COMMAND(0x42, 0, 0, 0, 0xC1, 3, 1, 0x2A, 0xFF);
    assert_int_equal(rig->data[620], 0x90); /* of a gap's &4E */
    assert_int_equal(rig->data[700], 0x08); /* of the next sector's &E5 */
}

RIG_TEST(sectors_lie_where_the_image_says)
{
    static const int offsets[] = {6400, 200, 3400, 3500, 3600, 3700, 3800, 3900, 4000, 4100};
    Bytes image = {0};
    Disc disc;
    bytes_append(&image, rig->fdc.drives[0].disc.image.data, rig->fdc.drives[0].disc.image.size);
    bytes_append(&image, "Offset-Info\r\n\0", 15);
    for (size_t i = 0; i < COUNT_OF(offsets); i++)
        bytes_append_le16(&image, offsets[i]);
    assert_true(disc_load(&disc, &(JbFile){"a.dsk", image.data, image.size}, NULL));
    drive_insert(&rig->fdc.drives[0], &disc);
    bytes_free(&image);
    do
        COMMAND(0x4A, 0);
    while (rig->result[5] != 0xC1);
    const uint64_t start = rig->now;
    COMMAND(0x4A, 0);
    assert_in_range(rig->now - start, TURN / 2 - MS, TURN / 2 + MS);
}

RIG_TEST(a_motor_switched_off_and_on_again_is_still_up_to_speed)
{
    upd765_set_motor(&rig->fdc, rig->now, false);
    upd765_set_motor(&rig->fdc, rig->now += MS, true);
    COMMAND(0x04, 0);
    assert_result(0x30);
}

RIG_TEST(the_execution_phase_does_not_show_at_once)
{
    TRANSFER(0x46, 0xC1, 0xC1);
    static const uint8_t command[] = {0x46, 0, 0, 0, 0xC2, 2, 0xC2, 0x2A, 0xFF};
    for (size_t i = 0; i < sizeof command; i++)
        upd765_write_data(&rig->fdc, rig->now, command[i]);
    assert_int_equal(upd765_read_status(&rig->fdc, rig->now + 400), BUSY | TO_PROCESSOR);
    assert_int_equal(upd765_read_status(&rig->fdc, rig->now + MS), BUSY | TO_PROCESSOR | EXECUTING);
}

RIG_TEST(a_formatted_track_has_the_ids_given_unless_it_overruns)
{
    memcpy(rig->data, "\x07\x01\x33\x03\x07\x01\x34\x03", 9);
    COMMAND(0x4D, 0, 3, 2, 0x50, 0xAB);
    assert_result(0, 0, 0);
    COMMAND(0x46, 0, 7, 1, 0x33, 3, 0x34, 0x2A, 0xFF);
    assert_int_equal(rig->moved, 2048);
    assert_int_equal(rig->data[2047], 0xAB);
    COMMAND(0x4D, 0, 6, 1, 0x50, 0xAB);
    COMMAND(0x4A, 0);
    assert_result(0x40, 0x01);
}

RIG_TEST(a_scan_stops_at_the_sector_that_satisfies_it)
{
    memset(rig->data, 0x20, 2048);
    TRANSFER(0x45, 0xC3, 0xC3);
    COMMAND(0x51, 0, 0, 0, 0xC1, 2, 0xC4, 0x2A, 1);
    assert_result(0, 0, 0x08, 0, 0, 0xC3);
    COMMAND(0x59, 0, 0, 0, 0xC1, 2, 0xC2, 0x2A, 1);
    assert_result(0, 0, 0x04);
}

RIG_TEST(a_restored_controller_follows_the_original_through_random_accesses)
{
    uint32_t seed = 3;
    Upd765 *copy = calloc(1, sizeof *copy);
    for (int i = 0; i < 400000; i++) {
        if (i % 4000 == 0) {
            Archive saved = archive_for_saving();
            upd765_archive(&rig->fdc, &saved);
            Archive loading = archive_for_loading(saved.output.data, saved.output.size);
            upd765_archive(copy, &loading);
            assert_false(loading.failed);
            bytes_free(&saved.output);
        }
        const uint32_t chance = test_random(&seed);
        static const uint8_t likely[] = {0, 0, 0, 0, 2, 2, 0xC1, 0x46, 0x45, 0x4D, 0x42, 0x0F, 0x07, 0x4A, 0x51, 0xC6};
        const uint8_t value = chance % 8 ? likely[chance >> 8 & 15] : (uint8_t)(chance >> 8);
        rig->now += chance >> 24 ? 100 : 50 * MS;
        const int status = upd765_read_status(&rig->fdc, rig->now);
        assert_int_equal(upd765_read_status(copy, rig->now), status);
        if (status & TO_PROCESSOR) {
            assert_int_equal(upd765_read_data(copy, rig->now), upd765_read_data(&rig->fdc, rig->now));
        } else {
            upd765_write_data(&rig->fdc, rig->now, value);
            upd765_write_data(copy, rig->now, value);
        }
    }
    upd765_destroy(copy);
    free(copy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(without_tc_a_transfer_ends_at_the_end_of_the_cylinder, set_up, tear_down),
        cmocka_unit_test_setup_teardown(tc_ends_a_transfer_normally, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_late_byte_is_an_overrun, set_up, tear_down),
        cmocka_unit_test_setup_teardown(sectors_come_round_in_order_once_a_turn, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_missing_sector_takes_two_index_pulses, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_seek_takes_its_steps_and_interrupts, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_drive_is_ready_only_with_a_turning_disc, set_up, tear_down),
        cmocka_unit_test_setup_teardown(deleted_data_stops_a_read_or_is_skipped, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_weak_sector_reads_differently_until_it_is_written, set_up, tear_down),
        cmocka_unit_test_setup_teardown(reading_a_track_with_a_larger_size_shows_the_gaps, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_gap_that_the_image_holds_is_read_as_it_was, set_up, tear_down),
        cmocka_unit_test_setup_teardown(after_a_dump_that_has_slipped_half_a_cell_the_clock_bits_are_read, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(sectors_lie_where_the_image_says, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_motor_switched_off_and_on_again_is_still_up_to_speed, set_up, tear_down),
        cmocka_unit_test_setup_teardown(the_execution_phase_does_not_show_at_once, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_formatted_track_has_the_ids_given_unless_it_overruns, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_scan_stops_at_the_sector_that_satisfies_it, set_up, tear_down),
        cmocka_unit_test_setup_teardown(a_restored_controller_follows_the_original_through_random_accesses, set_up,
                                        tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
