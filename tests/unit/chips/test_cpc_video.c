/* The CRTC, gate array, monitor and painter together, driven without a CPU. Times are in microseconds. */
#include "support/testing.h"

#include "chips/gate_array.h"

#include <stdlib.h>

enum { LINE = 64, ROW = 8 * LINE, FRAME = 312 * LINE, VSYNC_START = 30 * ROW, MEMORY_SIZE = 0x10000 };
enum { LEFT = 64, TOP = 36 }; /* of the standard screen in the picture */
enum { INK_BLUE = 4, INK_YELLOW = 10, INK_RED = 12, INK_WHITE = 11, INK_CYAN = 19 };
enum { BLUE = 0x000080, YELLOW = 0xFFFF00, RED = 0xFF0000, WHITE = 0xFFFFFF, CYAN = 0x00FFFF };

typedef struct Video {
    GateArray array;
    Painter painter;
    uint8_t memory[MEMORY_SIZE];
    uint64_t time;
} Video;

static uint64_t now(const Video *video)
{
    return 4 * video->time;
}

static void set_register(Video *video, int number, int value)
{
    crtc_select(&video->array.crtc, low_byte(number));
    gate_array_write_crtc(&video->array, now(video), low_byte(value));
}

static void set_ink(Video *video, int pen, int colour)
{
    gate_array_write(&video->array, now(video), low_byte(GATE_ARRAY_PEN | pen));
    gate_array_write(&video->array, now(video), low_byte(GATE_ARRAY_INK | colour));
}

static void set_control(Video *video, int bits)
{
    gate_array_write(&video->array, now(video), low_byte(GATE_ARRAY_CONTROL | bits));
}

static void pass(Video *video, int microseconds)
{
    video->time += (uint64_t)microseconds;
    gate_array_catch_up(&video->array, now(video));
}

/* To a place in the next standard frame. */
static void go_to(Video *video, int place)
{
    video->time += (uint64_t)((place - (int)(video->time % FRAME) + FRAME - 1) % FRAME + 1);
}

/* The standard screen in mode 1, at the start of a frame. */
static Video *standard_screen(int type)
{
    static const uint8_t registers[] = {63, 40, 46, 0x8E, 38, 0, 25, 30, 0, 7, 0, 0, 0x30, 0};
    Video *video = calloc(1, sizeof *video);
    video->array = (GateArray){.crtc.type = type, .memory = video->memory, .painter = &video->painter};
    painter_set_up(&video->painter, false);
    gate_array_reset(&video->array, 0);
    memcpy(video->array.crtc.registers, registers, sizeof registers);
    crtc_resume(&video->array.crtc);
    gate_array_resume(&video->array, 0);
    set_control(video, 1);
    set_ink(video, 0, INK_BLUE);
    set_ink(video, 1, INK_YELLOW);
    set_ink(video, 2, INK_CYAN);
    set_ink(video, BORDER_PEN, INK_RED);
    pass(video, 2 * FRAME);
    gate_array_acknowledge(&video->array, now(video));
    return video;
}

static uint32_t pixel(const Video *video, int x, int y)
{
    return video->painter.pixels[y][x];
}

static void finish_frame(Video *video)
{
    gate_array_catch_up(&video->array, now(video));
    for (video->array.frame_complete = false; !video->array.frame_complete;)
        pass(video, 1);
}

/* How long it is until the vertical sync next has this level. */
static int until_vsync(Video *video, bool level)
{
    int waited = 0;
    for (pass(video, 0); video->array.vsync != level && waited < 10 * FRAME; waited++)
        pass(video, 1);
    return waited;
}

static int until_interrupt(Video *video)
{
    int waited = 0;
    for (pass(video, 0); !gate_array_interrupting(&video->array, now(video)); waited++)
        pass(video, 1);
    gate_array_acknowledge(&video->array, now(video));
    return waited;
}

TEST(vsync_lasts_8_lines_on_type_0_and_16_on_type_1)
{
    for (int type = 0; type < CRTC_TYPES; type++) {
        Video *video = standard_screen(type);
        assert_int_equal(until_vsync(video, true), VSYNC_START);
        const int length = until_vsync(video, false);
        assert_int_equal(length, (type ? 16 : 8) * LINE);
        assert_int_equal(length + until_vsync(video, true), FRAME);
        free(video);
    }
}

TEST(interrupts_come_every_52_lines_and_one_two_lines_into_vsync)
{
    Video *video = standard_screen(1);
    until_vsync(video, true);
    gate_array_acknowledge(&video->array, now(video));
    video->array.line_count = 50;
    assert_int_equal(until_interrupt(video), LINE + 46 + 14 + 1);
    for (int i = 0; i < 12; i++)
        assert_int_equal(until_interrupt(video), 52 * LINE);
    free(video);
}

TEST(a_late_acknowledgement_keeps_the_next_interrupt_away)
{
    Video *video = standard_screen(1);
    until_interrupt(video);
    pass(video, (52 + 40) * LINE);
    assert_int_equal(until_interrupt(video), 0);
    assert_int_equal(until_interrupt(video), (52 - 8) * LINE);
    free(video);
}

TEST(restarting_the_count_withdraws_and_delays_the_interrupt)
{
    Video *video = standard_screen(1);
    until_interrupt(video);
    pass(video, 60 * LINE);
    set_control(video, CONTROL_RESTART_COUNT | 1);
    assert_int_equal(until_interrupt(video), 52 * LINE);
    free(video);
}

TEST(counters_that_have_passed_their_limit_wrap)
{
    static const struct {
        int at, number, value, until_vsync;
    } cases[] = {
        {20, CRTC_HORIZONTAL_TOTAL, 9, 256 - 20 + 240 * 10},
        {5 * LINE + 9, CRTC_LAST_RASTER, 3, (32 - 5 + 4 + 29 * 4) * LINE - 9},
        {20 * ROW + 9, CRTC_VERTICAL_TOTAL, 10, 10 * ROW - 9},
    };
    for (size_t i = 0; i < COUNT_OF(cases) * CRTC_TYPES; i++) {
        Video *video = standard_screen((int)i % CRTC_TYPES);
        pass(video, cases[i / CRTC_TYPES].at);
        set_register(video, cases[i / CRTC_TYPES].number, cases[i / CRTC_TYPES].value);
        assert_int_equal(until_vsync(video, true), cases[i / CRTC_TYPES].until_vsync);
        free(video);
    }
}

TEST(type_0_cannot_be_talked_out_of_its_last_line)
{
    for (int type = 0; type < CRTC_TYPES; type++) {
        Video *video = standard_screen(type);
        pass(video, FRAME - 30);
        set_register(video, CRTC_VERTICAL_TOTAL, 39);
        assert_int_equal(until_vsync(video, true), 30 + VSYNC_START + (type ? ROW : 0));
        free(video);
    }
}

TEST(extra_lines_lengthen_the_frame)
{
    for (int type = 0; type < CRTC_TYPES; type++) {
        Video *video = standard_screen(type);
        set_register(video, CRTC_VERTICAL_ADJUST, 11);
        until_vsync(video, true);
        const int length = until_vsync(video, false);
        assert_int_equal(length + until_vsync(video, true), FRAME + 11 * LINE);
        free(video);
    }
}

TEST(the_types_differ_in_what_can_be_read)
{
    for (int type = 0; type < CRTC_TYPES; type++) {
        Video *video = standard_screen(type);
        crtc_select(&video->array.crtc, CRTC_START_HIGH);
        assert_int_equal(crtc_read(&video->array.crtc), type ? 0 : 0x30);
        assert_int_equal(crtc_read_status(&video->array.crtc), type ? 0 : 0xFF);
        pass(video, 26 * ROW);
        assert_int_equal(crtc_read_status(&video->array.crtc), type ? 0x20 : 0xFF);
        free(video);
    }
}

TEST(the_standard_screen_lies_in_the_middle_of_its_border)
{
    Video *video = standard_screen(1);
    video->memory[0xC000] = 0x80;
    video->memory[0xC000 + 7 * 0x800 + 24 * 80 + 79] = 0x01;
    finish_frame(video);
    assert_int_equal(pixel(video, LEFT - 1, TOP), RED);
    assert_int_equal(pixel(video, LEFT, TOP - 1), RED);
    assert_int_equal(pixel(video, LEFT + 1, TOP), YELLOW);
    assert_int_equal(pixel(video, LEFT + 2, TOP), BLUE);
    assert_int_equal(pixel(video, LEFT + 639, TOP + 199), CYAN);
    assert_int_equal(pixel(video, LEFT + 640, TOP + 199), RED);
    assert_int_equal(pixel(video, PAINTER_WIDTH - 1, PAINTER_HEIGHT - 1), RED);
    free(video);
}

TEST(an_ink_changes_in_the_middle_of_a_line)
{
    Video *video = standard_screen(1);
    go_to(video, 100 * LINE + 10);
    set_ink(video, 0, INK_WHITE);
    video->time += 4;
    set_ink(video, 0, INK_BLUE);
    finish_frame(video);
    for (int x = 0; x < 640; x++)
        assert_int_equal(pixel(video, LEFT + x, TOP + 100), x >= 152 && x < 216 ? WHITE : BLUE);
    assert_int_equal(pixel(video, LEFT + 160, TOP + 101), BLUE);
    free(video);
}

TEST(a_new_mode_waits_for_the_line_sync)
{
    Video *video = standard_screen(1);
    memset(video->memory + 0xC000, 0x80, 0x4000);
    go_to(video, 50 * LINE + 10);
    set_control(video, 2);
    go_to(video, 51 * LINE + 10);
    set_control(video, 0);
    finish_frame(video);
    static const int widths[] = {2, 1, 4};
    for (int line = 0; line < 3; line++) {
        assert_int_equal(pixel(video, LEFT + 600 + widths[line] - 1, TOP + 50 + line), YELLOW);
        assert_int_equal(pixel(video, LEFT + 600 + widths[line], TOP + 50 + line), BLUE);
    }
    free(video);
}

TEST(memory_written_behind_the_beam_shows_only_in_the_next_frame)
{
    Video *video = standard_screen(1);
    go_to(video, 8 * LINE + 20);
    static const int addresses[] = {0xC000, 0xC050 + 2 * 19, 0xC050 + 2 * 20};
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        gate_array_before_change(&video->array, now(video), addresses[i]);
        video->memory[addresses[i]] = 0xF0;
    }
    finish_frame(video);
    assert_int_equal(pixel(video, LEFT, TOP), BLUE);
    assert_int_equal(pixel(video, LEFT + 16 * 19, TOP + 8), BLUE);
    assert_int_equal(pixel(video, LEFT + 16 * 20, TOP + 8), YELLOW);
    finish_frame(video);
    assert_int_equal(pixel(video, LEFT, TOP), YELLOW);
    free(video);
}

TEST(a_rupture_shows_two_screens_in_one_frame)
{
    for (int type = 0; type < CRTC_TYPES; type++) {
        Video *video = standard_screen(type);
        memset(video->memory + 0x4000, 0xF0, 0x4000);
        pass(video, 2 * ROW);
        set_register(video, CRTC_VERTICAL_TOTAL, 9);
        set_register(video, CRTC_START_HIGH, 0x10);
        pass(video, 10 * ROW);
        set_register(video, CRTC_VERTICAL_TOTAL, 28);
        set_register(video, CRTC_VSYNC_POSITION, 20);
        assert_int_equal(until_vsync(video, true), VSYNC_START - 12 * ROW);
        assert_int_equal(pixel(video, LEFT, TOP + 79), BLUE);
        assert_int_equal(pixel(video, LEFT, TOP + 80), YELLOW);
        free(video);
    }
}

TEST(overscan_fills_the_picture_from_32k)
{
    Video *video = standard_screen(1);
    memset(video->memory + 0x8000, 0xF0, 0x4000);
    memset(video->memory + 0xC000, 0x0F, 0x4000);
    static const uint8_t settings[][2] = {{1, 48}, {2, 50}, {6, 35}, {7, 35}, {12, 0x2C}};
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        set_register(video, settings[i][0], settings[i][1]);
    pass(video, 3 * FRAME);
    assert_int_equal(pixel(video, 0, 0), YELLOW);
    assert_int_equal(pixel(video, PAINTER_WIDTH - 1, PAINTER_HEIGHT - 1), CYAN);
    assert_int_equal(gate_array_shown_pages(&video->array) & 0x0C, 0x0C);
    free(video);
}

static int left_edge(const Video *video, int line)
{
    int x = 0;
    while (pixel(video, x, TOP + line) != BLUE)
        x++;
    return x;
}

TEST(the_monitor_follows_a_moved_sync_over_several_lines)
{
    Video *video = standard_screen(1);
    go_to(video, 100 * LINE);
    set_register(video, CRTC_HSYNC_POSITION, 44);
    finish_frame(video);
    assert_int_equal(left_edge(video, 100), LEFT);
    assert_in_range(left_edge(video, 103), LEFT + 1, LEFT + 31);
    assert_int_equal(left_edge(video, 120), LEFT + 32);
    free(video);
}

TEST(a_shorter_sync_moves_the_picture_by_half_a_character)
{
    Video *video = standard_screen(1);
    set_register(video, CRTC_SYNC_WIDTHS, 0x85);
    pass(video, 2 * FRAME);
    assert_int_equal(left_edge(video, 0), LEFT + 8);
    free(video);
}

TEST(frames_still_end_without_a_vsync)
{
    Video *video = standard_screen(0);
    set_register(video, CRTC_VSYNC_POSITION, 127);
    finish_frame(video);
    const uint64_t start = video->time;
    finish_frame(video);
    assert_in_range(video->time - start, FRAME, FRAME * 6 / 5);
    free(video);
}

TEST(the_green_monitor_orders_colours_by_their_number)
{
    Painter *painter = calloc(1, sizeof *painter);
    painter_set_up(painter, true);
    assert_int_equal(painter->colours[HARDWARE_BLACK], 0);
    assert_true(painter->colours[INK_BLUE] < painter->colours[INK_RED]);
    assert_true((painter->colours[INK_RED] & 0xFF00) < (painter->colours[INK_CYAN] & 0xFF00));
    assert_int_equal(painter->colours[INK_WHITE] & 0xFF00, 0xFF00);
    free(painter);
}

/* Mostly values that keep a picture, so that the quick paths are taken too. */
static void meddle(Video *video, uint32_t dice)
{
    static const uint8_t usual[] = {63, 40, 46, 0x8E, 38, 0, 25, 30, 0, 7, 0, 0, 0x30, 0};
    const int value = low_byte((int)(dice >> 16));
    const int number = (int)((dice >> 8 & 0xFF) % COUNT_OF(usual));
    switch (dice % 16) {
    case 0: set_register(video, number, value); break;
    case 1: set_register(video, number, usual[number] + value % 5 - 2); break;
    case 2:
    case 3: set_ink(video, number == 0 ? BORDER_PEN : number % 4, value % HARDWARE_COLOURS); break;
    case 4: set_control(video, value % 32); break;
    case 5: gate_array_acknowledge(&video->array, now(video)); break;
    case 6:
    case 7: {
        gate_array_before_change(&video->array, now(video), (int)(dice >> 12) % MEMORY_SIZE);
        video->memory[(dice >> 12) % MEMORY_SIZE] = low_byte(value);
        break;
    }
    default: set_register(video, number, usual[number]); break;
    }
}

static Bytes saved(Video *video)
{
    Archive archive = archive_for_saving();
    gate_array_archive(&video->array, &archive, now(video));
    return archive.output;
}

/* One runs a character at a time. The other wakes only for its own forecasts, which must never miss a change. */
static void compare_eager_and_lazy(int type, uint32_t seed)
{
    Video *eager = standard_screen(type);
    Video *lazy = standard_screen(type);
    for (int turn = 0; turn < 600; turn++) {
        for (uint32_t wait = 1 + test_random(&seed) % (turn % 3 ? 100 : 3000); wait > 0; wait--) {
            pass(eager, 1);
            gate_array_advance(&eager->array, now(eager));
            lazy->time++;
            gate_array_advance(&lazy->array, now(lazy));
            if (lazy->array.vsync != eager->array.vsync ||
                gate_array_interrupting(&lazy->array, now(lazy)) != gate_array_interrupting(&eager->array, now(eager)))
                fail_msg("type %d missed a change in turn %d", type, turn);
        }
        const uint32_t dice = test_random(&seed);
        meddle(eager, dice);
        meddle(lazy, dice);
    }
    Bytes expected = saved(eager);
    Bytes actual = saved(lazy);
    assert_memory_equal(expected.data, actual.data, expected.size);
    assert_true(memcmp(eager->painter.pixels, lazy->painter.pixels, sizeof lazy->painter.pixels) == 0);
    bytes_free(&expected);
    bytes_free(&actual);
    free(eager);
    free(lazy);
}

TEST(catching_up_late_gives_the_same_as_running_every_character)
{
    for (uint32_t seed = 1; seed <= 24; seed++)
        compare_eager_and_lazy((int)seed % CRTC_TYPES, seed * 0x9E3779B9U);
}

/* Each variant has its sync in another place. */
static Video *patterned_screen(int variant)
{
    Video *video = standard_screen(variant % CRTC_TYPES);
    set_register(video, CRTC_HSYNC_POSITION, 46 + variant / 2);
    set_register(video, CRTC_SYNC_WIDTHS, variant % 3 ? 0x8E : 0x85);
    for (int address = 0; address < MEMORY_SIZE; address++)
        video->memory[address] = low_byte(address * 7);
    return video;
}

TEST(inks_noted_ahead_of_the_beam_fall_where_they_would_under_it)
{
    uint32_t seed = 6128;
    for (int round = 0; round < 6; round++) {
        Video *eager = patterned_screen(round), *lazy = patterned_screen(round);
        for (int turn = 0; turn < 5000; turn++) {
            const uint32_t dice = test_random(&seed);
            const int wait = 1 + (int)(dice % 40), pen = dice >> 8 & 4 ? BORDER_PEN : (int)(dice >> 8 & 3);
            for (int tick = 0; tick < wait; tick++) {
                pass(eager, 1);
                lazy->time++;
            }
            set_ink(eager, pen, (int)(dice >> 16) % HARDWARE_COLOURS);
            set_ink(lazy, pen, (int)(dice >> 16) % HARDWARE_COLOURS);
        }
        gate_array_catch_up(&lazy->array, now(lazy));
        assert_true(memcmp(eager->painter.pixels, lazy->painter.pixels, sizeof lazy->painter.pixels) == 0);
        free(eager);
        free(lazy);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vsync_lasts_8_lines_on_type_0_and_16_on_type_1),
        cmocka_unit_test(interrupts_come_every_52_lines_and_one_two_lines_into_vsync),
        cmocka_unit_test(a_late_acknowledgement_keeps_the_next_interrupt_away),
        cmocka_unit_test(restarting_the_count_withdraws_and_delays_the_interrupt),
        cmocka_unit_test(counters_that_have_passed_their_limit_wrap),
        cmocka_unit_test(type_0_cannot_be_talked_out_of_its_last_line),
        cmocka_unit_test(extra_lines_lengthen_the_frame),
        cmocka_unit_test(the_types_differ_in_what_can_be_read),
        cmocka_unit_test(the_standard_screen_lies_in_the_middle_of_its_border),
        cmocka_unit_test(an_ink_changes_in_the_middle_of_a_line),
        cmocka_unit_test(a_new_mode_waits_for_the_line_sync),
        cmocka_unit_test(memory_written_behind_the_beam_shows_only_in_the_next_frame),
        cmocka_unit_test(a_rupture_shows_two_screens_in_one_frame),
        cmocka_unit_test(overscan_fills_the_picture_from_32k),
        cmocka_unit_test(the_monitor_follows_a_moved_sync_over_several_lines),
        cmocka_unit_test(a_shorter_sync_moves_the_picture_by_half_a_character),
        cmocka_unit_test(frames_still_end_without_a_vsync),
        cmocka_unit_test(the_green_monitor_orders_colours_by_their_number),
        cmocka_unit_test(catching_up_late_gives_the_same_as_running_every_character),
        cmocka_unit_test(inks_noted_ahead_of_the_beam_fall_where_they_would_under_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
