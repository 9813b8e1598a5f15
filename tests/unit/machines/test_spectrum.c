/* The Spectrum's hardware, as a program that needs no system sees it. */
#include "machines/zx/spectrum.h"
#include "support/testing.h"

enum { CODE = 0x8000, RESULTS = 0x9000, RED = 0xD70000, BLACK = 0, WHITE = 0xD7D7D7, SIDE = 32, TOP = 24 };

static Bytes printed;

static void keep_printed(void *user, uint8_t byte)
{
    (void)user;
    bytes_append_byte(&printed, byte);
}

/* A machine at the start of a frame, with interrupts off, about to run `source` and then halt. */
static Machine *boot(JbConfig config, const char *source)
{
    Bytes text = {0};
    bytes_printf(&text, " org 0x8000\n%s\n halt\n", source);
    Bytes code = test_assemble((const char *)text.data);
    Machine *machine = jb_create(&config, NULL);
    poke_block(&machine->guest, CODE, code.data, (int)code.size);
    jb_set_registers(machine, &(JbRegisters){.pc = CODE, .sp = CODE, .hl = RESULTS});
    bytes_free(&text);
    bytes_free(&code);
    bytes_free(&printed);
    return machine;
}

/* Runs one instruction that begins at a time in the frame, and returns how long it took. */
static int run_at(Machine *machine, int time)
{
    Z80 *cpu = &machine->guest.cpu;
    const uint64_t start = cpu->now = spectrum_of(machine)->ula.frame_start + (unsigned)time;
    machine_run_until(machine, start + 1);
    return (int)(cpu->now - start);
}

static int repeat_at(Machine *machine, int time)
{
    machine->guest.pc = CODE;
    return run_at(machine, time);
}

static uint32_t pixel(const Machine *machine, int x, int y)
{
    return jb_picture(machine).pixels[(TOP + y) * ULA_WIDTH + SIDE + x];
}

TEST(contention_begins_at_14335_on_the_48k_and_14361_on_the_128k)
{
    static const int delays[] = {0, 6, 5, 4, 3, 2, 1, 0, 0, 6};
    for (int is_128k = 0; is_128k < 2; is_128k++) {
        Machine *machine = boot((JbConfig){.model = is_128k ? JB_ZX128 : JB_ZX48}, " ld a,(0x4000)");
        const int first = (is_128k ? 14361 : 14335) - 10, line = is_128k ? 228 : 224;
        for (int i = 0; i < (int)COUNT_OF(delays); i++) {
            assert_int_equal(repeat_at(machine, first - 1 + i), 13 + delays[i]);
            assert_int_equal(repeat_at(machine, first - 1 + i + 191 * line), 13 + delays[i]);
        }
        assert_int_equal(repeat_at(machine, first + 128), 13);
        assert_int_equal(repeat_at(machine, first + 192 * line), 13);
        jb_destroy(machine);
    }
}

TEST(the_floating_bus_shows_what_the_ula_reads)
{
    static const int expected[] = {0xFF, 1, 3, 2, 4, 0xFF};
    Machine *machine = boot((JbConfig){.model = JB_ZX48}, " in a,(0xFF)");
    poke_word(&machine->guest, 0x4000, 0x0201);
    poke_word(&machine->guest, 0x5800, 0x0403);
    for (int i = 0; i < (int)COUNT_OF(expected); i++) {
        machine->guest.a = 0;
        repeat_at(machine, 14337 - 10 + i);
        assert_int_equal(machine->guest.a, expected[i]);
    }
    jb_destroy(machine);
}

TEST(the_border_changes_under_the_beam)
{
    Machine *machine = boot((JbConfig){.model = JB_ZX48}, " ld a,2\n out (0xFE),a");
    run_at(machine, 0);
    run_at(machine, 14336 - 224 - 8);
    jb_run_frame(machine);
    assert_int_equal(pixel(machine, -1, -1), BLACK);
    assert_int_equal(pixel(machine, 0, -1), RED);
    assert_int_equal(pixel(machine, 200, -2), BLACK);
    assert_int_equal(pixel(machine, -SIDE, 0), RED);
    jb_destroy(machine);
}

TEST(an_attribute_changed_behind_the_beam_shows_only_on_later_lines)
{
    Machine *machine = boot((JbConfig){.model = JB_ZX48}, " ld a,0x10\n ld (0x5800),a");
    poke(&machine->guest, 0x5800, 0x38);
    run_at(machine, 0);
    run_at(machine, 14336 + 2 * 224 + 150);
    jb_run_frame(machine);
    assert_int_equal(pixel(machine, 0, 2), WHITE);
    assert_int_equal(pixel(machine, 0, 3), RED);
    jb_run_frame(machine);
    assert_int_equal(pixel(machine, 0, 2), RED);
    jb_destroy(machine);
}

TEST(flashing_swaps_every_sixteen_frames)
{
    Machine *machine = boot((JbConfig){.model = JB_ZX48}, "");
    poke(&machine->guest, 0x5800, 0x80 | 0x38 | 2);
    for (int frame = 0; frame < 40; frame++) {
        jb_run_frame(machine);
        assert_int_equal(pixel(machine, 0, 0), frame & 16 ? RED : WHITE);
    }
    jb_destroy(machine);
}

TEST(the_128k_pages_banks_and_screens_until_it_is_locked)
{
    Machine *machine = boot((JbConfig){.model = JB_ZX128},
                            " ld bc,0x7FFD\n ld a,0x3F\n out (c),a\n ld a,0x10\n ld (0xD800),a\n out (c),a\n"
                            " ld b,0xFF\n ld a,8\n out (c),a\n ld b,0xBF\n ld a,0xFF\n out (c),a\n ld b,0xFF\n ini");
    jb_run(machine, 50000);
    assert_int_equal(spectrum_of(machine)->ram[7][0x1800], 0x10);
    assert_int_equal(jb_peek(machine, 0xD800), 0x10);
    assert_true(machine->guest.cpu.bus.contended[3]);
    assert_int_equal(pixel(machine, 0, 0), RED);
    assert_int_equal(jb_peek(machine, RESULTS), 0x1F);
    jb_destroy(machine);
}

TEST(keys_and_joysticks_answer_on_their_ports)
{
    Machine *machine =
        boot((JbConfig){.model = JB_ZX48},
             " ld bc,0xFDFE\n ini\n ld b,0xEF\n ini\n ld b,0xF7\n ini\n ld b,0xFE\n ini\n ld c,0x1F\n ini");
    jb_key(machine, jb_chord_by_name(machine, "d").keys[0], true);
    jb_joystick(machine, 0, JB_UP | JB_FIRE);
    jb_joystick(machine, 1, JB_LEFT);
    jb_joystick(machine, 2, JB_LEFT);
    jb_run(machine, 1000);
    uint8_t results[5];
    peek_block(&machine->guest, RESULTS, results, sizeof results);
    assert_memory_equal(results, "\xBB\xAF\xBE\xBF\x18", sizeof results);
    for (uint32_t character = ' '; character < 0x7F; character++) {
        JbChord chords[CHORDS_PER_CHARACTER];
        assert_true(spectrum_keyboard.spell(machine, character, chords) > 0);
    }
    jb_destroy(machine);
}

TEST(the_beeper_sounds_at_the_pitch_that_it_is_driven_at)
{
    static int16_t samples[2 * 4800];
    Machine *machine = boot((JbConfig){.model = JB_ZX48, .sample_rate = 48000},
                            "again: xor 0x10\n out (0xFE),a\n ld b,132\n djnz $\n jr again");
    jb_run(machine, 110000);
    assert_int_equal(jb_sound(machine, samples, 4800), 4800);
    int rises = 0;
    for (int i = 2401; i < 4800; i++)
        rises += samples[2 * i - 2] < 0 && samples[2 * i] >= 0;
    assert_in_range(rises, 49, 51);
    jb_destroy(machine);
}

TEST(both_centronics_interfaces_print)
{
    Machine *machine =
        boot((JbConfig){.model = JB_ZX48, .hooks.printer = keep_printed},
             "morex: in a,(0xFB)\n rra\n jr c,morex\n ld a,'a'\n out (0xFB),a\n"
             " ld a,1\n out (0x7F),a\n xor a\n out (0x7F),a\n"
             " ld bc,0xE2BF\nkempston: in a,(c)\n rra\n jr c,kempston\n ld b,0xE0\n ld a,'b'\n out (c),a\n"
             " ld b,0xE3\n ld a,14\n out (c),a\n inc a\n out (c),a");
    jb_run(machine, 1000);
    assert_string_equal(printed.data, "ab");
    JbPicture page;
    assert_false(jb_printer_page(machine, 0, &page));
    jb_destroy(machine);
    bytes_free(&printed);
}

TEST(a_program_can_read_a_microdrive_s_sector_header_by_the_ports)
{
    Machine *machine =
        boot((JbConfig){.model = JB_ZX48, .interface1 = true},
             " ld a,0xEE\n out (0xEF),a\n ld a,0xEC\n out (0xEF),a\n"
             "gap: in a,(0xEF)\n and 4\n jr z,gap\nsync: in a,(0xEF)\n and 6\n jr nz,sync\n ld bc,0x0FE7\n inir");
    assert_true(jb_media_insert(machine, JB_MICRODRIVE_1, &(JbFile){"new.mdr", NULL, 0}, NULL));
    jb_run(machine, 5000);
    uint8_t sector[RECORD_START];
    peek_block(&machine->guest, RESULTS, sector, sizeof sector);
    assert_true(cartridge_header_is_good(sector) && jb_media_status(machine, JB_MICRODRIVE_1).active);
    assert_memory_equal(sector + SECTOR_CARTRIDGE_NAME, "BLANK", 5);
    jb_destroy(machine);
}

TEST(the_tape_plays_for_a_loader_but_not_for_a_keyboard_scan)
{
    static const char *const loops[] = {"again: xor a\n in a,(0xFE)\n cpl\n and 31\n jr z,again",
                                        "again: inc b\n ld a,0x7F\n in a,(0xFE)\n xor c\n jr again"};
    Bytes tape = test_read_file("conformance/media/zx-code.tap");
    for (int is_loader = 0; is_loader < 2; is_loader++) {
        Machine *machine = boot((JbConfig){.model = JB_ZX48}, loops[is_loader]);
        assert_true(jb_media_insert(machine, JB_TAPE, &(JbFile){"a.tap", tape.data, tape.size}, NULL));
        jb_run(machine, 500000);
        assert_int_equal(jb_media_status(machine, JB_TAPE).active, is_loader);
        machine->guest.cpu.halted = true;
        jb_run(machine, 500000);
        assert_false(jb_media_status(machine, JB_TAPE).active);
        jb_destroy(machine);
    }
    bytes_free(&tape);
}

static JbBuffer state_after(Machine *machine, uint64_t end)
{
    JbBuffer state;
    while (machine_now(machine) < end)
        machine_run_until(machine, end);
    assert_true(jb_state_save(machine, &state, NULL));
    return state;
}

TEST(a_state_saved_in_the_middle_of_microdrive_work_resumes_exactly)
{
    enum { END = 14000000 };
    const JbConfig config = {.model = JB_ZX128, .interface1 = true};
    const JbStart start = {.command =
                               "OPEN #4;\"m\";1;\"a\": LIST #4: PRINT #4;PI: CLOSE #4: MOVE \"m\";1;\"a\" TO #2: "
                               "SAVE *\"m\";1;\"s\" SCREEN$: LOAD *\"m\";1;\"s\" CODE 40000: CAT 1: PRINT 1/0"};
    Machine *machine = jb_create(&config, NULL);
    assert_true(jb_media_insert(machine, JB_MICRODRIVE_1, &(JbFile){"new.mdr", NULL, 0}, NULL) &&
                jb_start(machine, &start, NULL));
    JbBuffer on_the_way[24];
    for (size_t i = 0; i < COUNT_OF(on_the_way); i++)
        on_the_way[i] = state_after(machine, (i + 1) * 499979);
    JbBuffer expected = state_after(machine, END);
    assert_true(jb_program_failed(machine) && jb_media_status(machine, JB_MICRODRIVE_1).changed);
    for (size_t i = 0; i < COUNT_OF(on_the_way); i++) {
        Machine *other = jb_create(&(JbConfig){.model = JB_ZX128}, NULL);
        assert_true(jb_state_load(other, &(JbFile){"state", on_the_way[i].data, on_the_way[i].size}, NULL));
        JbBuffer found = state_after(other, END);
        assert_int_equal(found.size, expected.size);
        assert_memory_equal(found.data, expected.data, found.size);
        jb_buffer_free(&found);
        jb_buffer_free(&on_the_way[i]);
        jb_destroy(other);
    }
    jb_buffer_free(&expected);
    jb_destroy(machine);
}

TEST(any_shadow_routine_survives_random_registers_and_workspace)
{
    uint32_t seed = 1;
    Machine *machine = jb_create(&(JbConfig){.model = JB_ZX48, .interface1 = true}, NULL);
    Spectrum *zx = spectrum_of(machine);
    assert_true(jb_media_insert(machine, JB_MICRODRIVE_1, &(JbFile){"new.mdr", NULL, 0}, NULL));
    assert_true(jb_start(machine, &(JbStart){.command = "OPEN #4;\"m\";1;\"a\": OPEN #5;\"n\";0: PAUSE 0"}, NULL));
    JbBuffer ready = state_after(machine, 10000000);
    int tried = 0;
    for (int round = 0; round < 8 * Z80_PAGE_SIZE; round++) {
        if (!zx->sockets[SOCKET_SHADOW].rom->routines[round % Z80_PAGE_SIZE])
            continue;
        if (tried++ % 4 == 0)
            assert_true(jb_state_load(machine, &(JbFile){"state", ready.data, ready.size}, NULL));
        for (int i = 0; i < round / Z80_PAGE_SIZE * 12; i++)
            poke(&machine->guest, 0x5C00 + (int)(test_random(&seed) % (i % 2 ? 0x100 : 0x500)),
                 (int)(test_random(&seed) >> 8));
        const uint16_t word = (uint16_t)test_random(&seed), channel = round % 2 ? 0x5D24 : word;
        jb_set_registers(machine, &(JbRegisters){word, word, channel, word, channel, 0x5C3A, round % 3 ? 0xFF00 : word,
                                                 .pc = to_word(round % Z80_PAGE_SIZE)});
        zx->shadow_paged = true;
        spectrum_map_memory(zx);
        jb_run(machine, 5000);
    }
    assert_true(tried > 600);
    jb_buffer_free(&ready);
    jb_destroy(machine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contention_begins_at_14335_on_the_48k_and_14361_on_the_128k),
        cmocka_unit_test(the_floating_bus_shows_what_the_ula_reads),
        cmocka_unit_test(the_border_changes_under_the_beam),
        cmocka_unit_test(an_attribute_changed_behind_the_beam_shows_only_on_later_lines),
        cmocka_unit_test(flashing_swaps_every_sixteen_frames),
        cmocka_unit_test(the_128k_pages_banks_and_screens_until_it_is_locked),
        cmocka_unit_test(keys_and_joysticks_answer_on_their_ports),
        cmocka_unit_test(the_beeper_sounds_at_the_pitch_that_it_is_driven_at),
        cmocka_unit_test(both_centronics_interfaces_print),
        cmocka_unit_test(a_program_can_read_a_microdrive_s_sector_header_by_the_ports),
        cmocka_unit_test(the_tape_plays_for_a_loader_but_not_for_a_keyboard_scan),
        cmocka_unit_test(a_state_saved_in_the_middle_of_microdrive_work_resumes_exactly),
        cmocka_unit_test(any_shadow_routine_survives_random_registers_and_workspace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
