/* The CPC's board, through the public API. Most tests bring a lower ROM of their own, in place of the firmware. */
#include "support/testing.h"

#include <stdio.h>

enum { ROM_SIZE = 0x4000, RESULTS = 0x8000, FRAME = 19968, HEADER_SIZE = 256 };

/* OUTB sends a byte to a port, KEEP adds A to the results, and PSG sets a register of the sound chip. */
static const char prologue[] = "OUTB MACRO port,value\n ld bc,256*port+(value)\n out (c),c\n ENDM\n"
                               "KEEP MACRO\n ld (ix),a\n inc ix\n ENDM\n"
                               "PSG MACRO number,value\n OUTB 0xF4,number\n OUTB 0xF6,0xC0\n OUTB 0xF6,0\n"
                               " OUTB 0xF4,value\n OUTB 0xF6,0x80\n OUTB 0xF6,0\n ENDM\n"
                               " ld sp,0xBF00\n ld ix,0x8000\n im 1\n ld hl,screen\n ld e,0\n"
                               "setup: ld b,0xBC\n out (c),e\n ld b,0xBE\n outi\n inc e\n bit 4,e\n jr z,setup\n"
                               " jr start\n"
                               "screen: db 63,40,46,0x8E,38,0,25,30,0,7,0,0,0x30,0,0,0\n"
                               " ds 0x38-$\n inc iy\n ei\n ret\n"
                               "start: OUTB 0xF7,0x82\n";

static JbMachine *machine_with(JbConfig config, const char *program, const JbRom *upper)
{
    Bytes source = {0};
    bytes_printf(&source, "%s%s\n jr $\n", prologue, program);
    Bytes image = test_assemble((const char *)source.data);
    bytes_extend(&image, ROM_SIZE - image.size);
    const JbRom roms[] = {{"lower", test_file("lower.rom", &image)}, upper ? *upper : (JbRom){0}};
    config.roms = roms;
    config.rom_count = upper ? 2 : 1;
    JbMachine *machine = jb_create(&config, NULL);
    assert_non_null(machine);
    bytes_free(&source);
    bytes_free(&image);
    return machine;
}

static JbMachine *running(JbModel model, const char *program)
{
    return machine_with((JbConfig){.model = model}, program, NULL);
}

/* Runs the program to its end, and destroys the machine. */
static void assert_results(JbMachine *machine, const char *expected)
{
    char actual[128] = "";
    jb_run(machine, 2 * FRAME);
    for (size_t i = 0; 3 * i < strlen(expected); i++)
        snprintf(actual + strlen(actual), 4, i ? " %02X" : "%02X", jb_peek(machine, to_word(RESULTS + (int)i)));
    assert_string_equal(actual, expected);
    jb_destroy(machine);
}

static const char banking[] = "MARK MACRO setting\n OUTB 0x7F,setting\n ld a,setting\n ld (0x4000),a\n ENDM\n"
                              "LOOK MACRO setting,address\n OUTB 0x7F,setting\n ld a,(address)\n KEEP\n ENDM\n"
                              " OUTB 0x7F,0x88\n ld a,3\n ld (0xC000),a\n"
                              " MARK 0xC0\n MARK 0xC4\n MARK 0xC7\n MARK 0xFC\n"
                              " LOOK 0xC0,0x4000\n LOOK 0xC4,0x4000\n LOOK 0xC1,0xC000\n LOOK 0xC3,0x4000\n"
                              " LOOK 0xFC,0x4000\n OUTB 0x7F,0xC0";

TEST(each_size_of_memory_has_its_banks)
{
    assert_results(running(JB_CPC464, banking), "FC FC 03 FC FC");
    assert_results(running(JB_CPC6128, banking), "C0 FC C7 03 FC");
    assert_results(machine_with((JbConfig){.model = JB_CPC464, .ram_expansion = true}, banking, NULL),
                   "C0 C4 C7 03 FC");
}

TEST(upper_roms_are_selected_and_hide_the_ram_that_writes_reach)
{
    const JbRom upper = {"31", {"small.rom", (const uint8_t *)"\x42", 1}};
    const char *program = " ld a,0x99\n ld (0xC000),a\n OUTB 0xDF,31\n ld a,(0xC000)\n KEEP\n"
                          " OUTB 0x7F,0x88\n ld a,(0xC000)\n KEEP";
    assert_results(machine_with((JbConfig){0}, program, &upper), "42 99");
}

TEST(a_rom_that_cannot_be_one_is_refused_by_name)
{
    static const uint8_t image[ROM_SIZE + 1];
    static const struct {
        const char *slot;
        size_t size;
        const char *message;
    } cases[] = {{"32", ROM_SIZE, "no ROM slot \"32\""},
                 {"main", ROM_SIZE, "no ROM slot"},
                 {"lower", 100, "16384 bytes, not 100"},
                 {"7", ROM_SIZE + 1, "not 16385"},
                 {"7", 0, "not 0"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const JbRom rom = {cases[i].slot, {"odd.rom", image, cases[i].size}};
        JbError error;
        assert_null(jb_create(&(JbConfig){.roms = &rom, .rom_count = 1}, &error));
        assert_contains(error.message, "odd.rom");
        assert_contains(error.message, cases[i].message);
    }
}

TEST(keys_and_both_joysticks_are_in_the_matrix)
{
    JbMachine *machine = running(JB_CPC464, " OUTB 0xF4,14\n OUTB 0xF6,0xC0\n OUTB 0xF6,0\n OUTB 0xF7,0x92\n"
                                            " ld e,0x40\n"
                                            "row: ld b,0xF6\n out (c),e\n ld b,0xF4\n in a,(c)\n cpl\n KEEP\n"
                                            " inc e\n ld a,e\n cp 0x4B\n jr nz,row");
    const JbChord chord = jb_chord_by_character(machine, '"');
    for (int i = 0; i < chord.count; i++)
        jb_key(machine, chord.keys[i], true);
    jb_key(machine, jb_chord_by_name(machine, "copy").keys[0], true);
    jb_joystick(machine, 0, JB_UP | JB_FIRE);
    jb_joystick(machine, 1, JB_RIGHT | JB_FIRE2);
    assert_results(machine, "00 02 20 00 00 00 28 00 02 11 00");
}

TEST(every_printable_character_has_its_own_chord)
{
    JbMachine *machine = running(JB_CPC6128, "");
    bool taken[JB_KEY_COUNT][JB_KEY_COUNT] = {0};
    for (uint32_t character = ' '; character <= '~'; character++) {
        const JbChord chord = jb_chord_by_character(machine, character);
        assert_in_range(chord.count, 1, 2);
        assert_false(taken[chord.keys[0]][chord.keys[chord.count - 1]]);
        taken[chord.keys[0]][chord.keys[chord.count - 1]] = true;
    }
    assert_string_equal(jb_key_name(machine, jb_chord_by_character(machine, 'q').keys[0]), "Q");
    jb_destroy(machine);
}

static void collect(void *user, uint8_t byte)
{
    bytes_append_byte(user, byte);
}

TEST(the_printer_takes_seven_bits_at_each_strobe)
{
    Bytes printed = {0};
    JbMachine *machine = machine_with((JbConfig){.hooks = {&printed, .printer = collect}},
                                      " OUTB 0xEF,'x'\n OUTB 0xEF,'o'+128\n OUTB 0xEF,'o'+128\n OUTB 0xEF,'k'\n"
                                      " OUTB 0xEF,'k'+128\n ld b,0xF5\n in a,(c)\n and 0xFE\n KEEP",
                                      NULL);
    assert_results(machine, "1E");
    assert_string_equal(printed.data, "ok");
    bytes_free(&printed);
}

TEST(only_a_machine_with_drives_has_a_disc_controller)
{
    const char *program = " ld bc,0xFB7E\n in a,(c)\n KEEP";
    assert_results(running(JB_CPC464, program), "FF");
    assert_results(running(JB_CPC664, program), "80");
    assert_results(machine_with((JbConfig){.model = JB_CPC464, .disc_interface = true}, program, NULL), "80");
}

TEST(a_frame_has_19968_microseconds_and_six_interrupts)
{
    JbMachine *machine = running(JB_CPC6128, " ei\nidle: halt\n jr idle");
    for (int frame = 0; frame < 5; frame++)
        jb_run_frame(machine);
    const uint64_t time = jb_time(machine);
    const int interrupts = jb_registers(machine).iy;
    for (int frame = 0; frame < 50; frame++)
        jb_run_frame(machine);
    assert_int_equal(jb_time(machine) - time, 50 * FRAME);
    assert_int_equal(to_word(jb_registers(machine).iy - interrupts), 300);
    jb_destroy(machine);
}

/* Colour bars, screen writes and a tone, all driven by the interrupt. */
static const char busy[] = " PSG 0,100\n PSG 7,0x3E\n PSG 8,15\n OUTB 0x7F,0xC5\n ld hl,0xC000\n ei\n"
                           "again: halt\n OUTB 0x7F,0\n ld a,r\n and 31\n or 0x40\n out (c),a\n ld (0x4000),a\n"
                           " ld (hl),a\n inc l\n jr again";

static uint32_t picture_hash(const JbMachine *machine)
{
    const JbPicture picture = jb_picture(machine);
    uint32_t hash = 0;
    for (int i = 0; i < picture.width * picture.height; i++)
        hash = hash * 31 + picture.pixels[i];
    return hash;
}

static void assert_same_state(JbMachine *a, JbMachine *b)
{
    JbBuffer first = {0};
    JbBuffer second = {0};
    assert_true(jb_state_save(a, &first, NULL) && jb_state_save(b, &second, NULL));
    assert_int_equal(first.size, second.size);
    assert_memory_equal(first.data, second.data, first.size);
    jb_buffer_free(&first);
    jb_buffer_free(&second);
}

TEST(sound_reaches_the_host)
{
    JbMachine *machine = machine_with((JbConfig){.sample_rate = 48000}, busy, NULL);
    int16_t samples[2 * 4800];
    jb_run(machine, 200000);
    jb_sound(machine, samples, 4800);
    const size_t count = jb_sound(machine, samples, 4000);
    int cycles = 0;
    for (size_t i = 1; i < count; i++)
        cycles += samples[2 * i - 2] < 0 && samples[2 * i] >= 0;
    assert_in_range(cycles, 625 * 4000 / 48000, 625 * 4000 / 48000 + 1);
    jb_destroy(machine);
}

TEST(neither_drawing_nor_the_length_of_a_run_changes_the_machine)
{
    JbMachine *whole = running(JB_CPC6128, busy);
    JbMachine *sliced = running(JB_CPC6128, busy);
    jb_set(sliced, JB_VIDEO, false);
    for (uint32_t seed = 7; jb_time(sliced) < 10 * FRAME;)
        jb_run(sliced, 1 + test_random(&seed) % 900);
    jb_run(whole, jb_time(sliced));
    assert_same_state(whole, sliced);
    jb_destroy(whole);
    jb_destroy(sliced);
}

TEST(a_state_brings_its_roms_and_resumes_exactly)
{
    JbMachine *original = machine_with((JbConfig){.crtc_type_0 = true, .ram_expansion = true}, busy, NULL);
    JbMachine *resumed = jb_create(&(JbConfig){0}, NULL);
    JbBuffer saved;
    jb_run(original, 123457);
    assert_true(jb_state_save(original, &saved, NULL));
    assert_true(jb_state_load(resumed, &(JbFile){"a.state", saved.data, saved.size}, NULL));
    jb_run(original, 3 * FRAME);
    jb_run(resumed, 3 * FRAME);
    assert_same_state(original, resumed);
    assert_int_equal(picture_hash(original), picture_hash(resumed));
    jb_buffer_free(&saved);
    jb_destroy(original);
    jb_destroy(resumed);
}

/* The chips come after the 64K of RAM and the one ROM image. */
TEST(a_damaged_state_is_refused_or_runs_safely)
{
    JbMachine *machine = machine_with((JbConfig){.model = JB_CPC664, .sample_rate = 8000}, busy, NULL);
    JbBuffer saved;
    jb_run(machine, 54321);
    assert_true(jb_state_save(machine, &saved, NULL));
    const size_t chips = 0x10000 + ROM_SIZE;
    uint32_t seed = 5;
    int refused = 0;
    for (int round = 0; round < 600; round++) {
        uint8_t *byte = saved.data + chips + test_random(&seed) % (saved.size - chips);
        const uint8_t before = *byte;
        *byte = (uint8_t)test_random(&seed);
        refused += !jb_state_load(machine, &(JbFile){"a.state", saved.data, saved.size}, NULL);
        const uint64_t time = jb_time(machine);
        jb_run(machine, FRAME);
        assert_true(jb_time(machine) > time);
        *byte = before;
    }
    assert_in_range(refused, 1, 599);
    jb_buffer_free(&saved);
    jb_destroy(machine);
}

/* ---- Snapshots ---- */

static bool start(JbMachine *machine, const uint8_t *data, size_t size, JbError *error)
{
    return jb_start(machine, &(JbStart){.file = &(JbFile){"test.sna", data, size}}, error);
}

TEST(each_version_of_snapshot_comes_back_as_it_went)
{
    static const char *const formats[] = {"sna1", "sna2", "sna3"};
    for (size_t i = 0; i < 2 * COUNT_OF(formats); i++) {
        JbMachine *original = machine_with((JbConfig){.ram_expansion = i % 2}, busy, NULL);
        JbMachine *resumed = machine_with((JbConfig){.ram_expansion = i % 2}, busy, NULL);
        JbBuffer first;
        JbBuffer second;
        jb_run(original, 54321);
        assert_true(jb_snapshot_save(original, formats[i / 2], &first, NULL));
        assert_true(start(resumed, first.data, first.size, NULL));
        assert_true(jb_snapshot_save(resumed, formats[i / 2], &second, NULL));
        assert_int_equal(first.data[0x10], i / 2 + 1);
        assert_int_equal(first.size, second.size);
        assert_memory_equal(first.data, second.data, first.size);
        if (i / 2 == 2) {
            jb_run(original, 3 * FRAME);
            jb_run(resumed, 3 * FRAME);
            assert_int_equal(jb_registers(original).iy, jb_registers(resumed).iy);
            assert_int_equal(jb_registers(original).hl, jb_registers(resumed).hl);
        }
        jb_buffer_free(&first);
        jb_buffer_free(&second);
        jb_destroy(original);
        jb_destroy(resumed);
    }
}

/* Of a 664 with both ROMs off, and no memory yet. */
static Bytes snapshot_header(void)
{
    Bytes snapshot = {0};
    bytes_append_text(&snapshot, "MV - SNA");
    bytes_extend(&snapshot, HEADER_SIZE - snapshot.size);
    snapshot.data[0x10] = 3;
    snapshot.data[0x40] = 0x8D;
    snapshot.data[0x6D] = 1;
    return snapshot;
}

static void add_chunk(Bytes *snapshot, const char *name, const char *data, size_t size)
{
    bytes_append_text(snapshot, name);
    bytes_append_le32(snapshot, (uint32_t)size);
    bytes_append(snapshot, data, size);
}

TEST(packed_and_unknown_chunks_load_and_bring_the_memory_they_need)
{
    Bytes snapshot = snapshot_header();
    snapshot.data[0x41] = 0x0C;
    add_chunk(&snapshot, "SYMB", "whatever", 8);
    add_chunk(&snapshot, "MEM0", "\x11\xE5\x03\x22\xE5\x00\x33", 7);
    add_chunk(&snapshot, "MEM2", "\x44", 1);
    JbModel model;
    assert_int_equal(jb_identify(&(JbFile){"wrong.bin", snapshot.data, snapshot.size}, &model), JB_FILE_SNAPSHOT);
    assert_int_equal(model, JB_CPC664);
    JbMachine *machine = jb_create(&(JbConfig){.model = model}, NULL);
    assert_true(start(machine, snapshot.data, snapshot.size, NULL));
    static const uint8_t expected[] = {0x11, 0x22, 0x22, 0x22, 0xE5, 0x33, 0};
    for (size_t i = 0; i < sizeof expected; i++)
        assert_int_equal(jb_peek(machine, (uint16_t)i), expected[i]);
    assert_int_equal(jb_peek(machine, 0x4000), 0x44);
    jb_destroy(machine);
    bytes_free(&snapshot);
}

static void assert_refused(const Bytes *snapshot, size_t size, const char *cause)
{
    JbMachine *machine = jb_create(&(JbConfig){.model = JB_CPC664}, NULL);
    JbError error;
    jb_poke(machine, 0x4000, 0x77);
    assert_false(start(machine, snapshot->data, size, &error));
    assert_contains(error.message, "test.sna");
    assert_contains(error.message, cause);
    assert_int_equal(jb_peek(machine, 0x4000), 0x77);
    jb_destroy(machine);
}

TEST(a_bad_snapshot_is_refused_with_its_cause_and_changes_nothing)
{
    Bytes snapshot = snapshot_header();
    assert_refused(&snapshot, 100, "truncated in its header");
    assert_refused(&snapshot, snapshot.size, "no memory");
    add_chunk(&snapshot, "MEM0", "\x11\xE5\x03", 3);
    assert_refused(&snapshot, snapshot.size - 1, "truncated in its chunk MEM0");
    assert_refused(&snapshot, snapshot.size, "MEM0 is damaged");
    snapshot.data[snapshot.size - 1] = 0;
    snapshot.data[0x40] = 0x89;
    store_le16(snapshot.data + 0x23, 0x1234);
    assert_refused(&snapshot, snapshot.size, "0x1234");
    snapshot.data[0x6B] = 64;
    assert_refused(&snapshot, snapshot.size, "promises 64K");
    snapshot.data[0x10] = 9;
    assert_refused(&snapshot, snapshot.size, "version 9");
    bytes_free(&snapshot);
}

TEST(a_464_gains_drives_for_a_snapshot_that_had_amsdos)
{
    JbMachine *with = jb_create(&(JbConfig){.model = JB_CPC464, .disc_interface = true}, NULL);
    JbMachine *without = jb_create(&(JbConfig){.model = JB_CPC464}, NULL);
    JbBuffer snapshot;
    assert_int_equal(jb_run(with, 500 * FRAME), JB_STOP_PROMPT);
    assert_true(jb_snapshot_save(with, "sna", &snapshot, NULL));
    assert_true(start(without, snapshot.data, snapshot.size, NULL));
    assert_true(jb_media_status(without, JB_DRIVE_A).fitted);
    jb_buffer_free(&snapshot);
    jb_destroy(with);
    jb_destroy(without);
}

/* A 664 in the original's interrupt, which broke into its KM WAIT KEY. */
TEST(a_snapshot_inside_an_original_wait_is_unwound_to_the_call)
{
    static const uint16_t stack[] = {0x0100, 0xB953, 0x5544, 0x1D00, 0x1111, 0x3333, 0x1CDE, 0xB9A2, 0x7F8D, 0x4003};
    Bytes snapshot = snapshot_header();
    uint8_t *memory = bytes_extend(&snapshot, 0x10000);
    memcpy(memory + 0x4000, (uint8_t[]){0xCD, 0x18, 0xBB}, 3);
    for (size_t i = 0; i < COUNT_OF(stack); i++)
        store_le16(memory + 0x8000 + 2 * i, stack[i]);
    uint8_t *header = snapshot.data;
    store_le16(header + 0x21, 0x8000);
    store_le16(header + 0x23, 0x00C0);
    store_le16(header + 0x26, 0x8901);
    store_le16(header + 0x2A, 0x2222);
    header[0x40] = 0x89;
    header[0x6B] = 64;
    JbMachine *machine = jb_create(&(JbConfig){.model = JB_CPC664}, NULL);
    assert_true(start(machine, snapshot.data, snapshot.size, NULL));
    const JbRegisters registers = jb_registers(machine);
    const uint16_t actual[] = {registers.pc, registers.sp, registers.bc,     registers.de,
                               registers.hl, registers.af, registers.bc_alt, registers.iff1};
    const uint16_t expected[] = {0xBB18, 0x8012, 0x1111, 0x2222, 0x3333, 0x5544, 0x7F8D, 1};
    assert_memory_equal(actual, expected, sizeof expected);
    jb_destroy(machine);
    bytes_free(&snapshot);
}

/* A 664 in the original's event for flashing inks, on the kernel's own stack. */
TEST(a_snapshot_inside_an_original_event_goes_back_to_the_interrupt_handler)
{
    enum { FLAGS = 0xB831, INTERRUPTED_STACK = 0xB832, STACK_TOP = 0xB8B4, FLYBACK_LIST = 0xB8B9, BLOCK = 0xB7F9 };
    static const uint16_t stack[] = {0x0213, 0x1111, 0x2222, 0x3333};
    Bytes snapshot = snapshot_header();
    uint8_t *memory = bytes_extend(&snapshot, 0x10000);
    for (size_t i = 0; i < COUNT_OF(stack); i++)
        store_le16(memory + STACK_TOP - sizeof stack + 2 * i, stack[i]);
    memory[FLAGS] = 0xC0;
    store_le16(memory + INTERRUPTED_STACK, 0x8000);
    store_le16(memory + 0x8000, 0xB96B);
    store_le16(memory + FLYBACK_LIST, BLOCK);
    store_le16(memory + BLOCK + 4, 0x8101); /* asynchronous, and kicked once */
    store_le16(snapshot.data + 0x21, STACK_TOP - sizeof stack);
    store_le16(snapshot.data + 0x23, 0x0D65);
    snapshot.data[0x40] = 0x89;
    snapshot.data[0x6B] = 64;
    JbMachine *machine = jb_create(&(JbConfig){.model = JB_CPC664}, NULL);
    assert_true(start(machine, snapshot.data, snapshot.size, NULL));
    const JbRegisters registers = jb_registers(machine);
    const uint16_t actual[] = {registers.pc,
                               registers.sp,
                               registers.bc,
                               registers.de,
                               registers.hl,
                               jb_peek(machine, FLAGS),
                               jb_peek(machine, BLOCK + 4)};
    const uint16_t expected[] = {0xB96B, 0x8002, 0x1111, 0x2222, 0x3333, 0, 0};
    assert_memory_equal(actual, expected, sizeof expected);
    jb_destroy(machine);
    bytes_free(&snapshot);
}

TEST(a_snapshot_with_any_header_runs_safely)
{
    JbMachine *machine = running(JB_CPC6128, busy);
    Bytes snapshot = snapshot_header();
    bytes_extend(&snapshot, 0x10000);
    uint32_t seed = 99;
    for (int round = 0; round < 40; round++) {
        for (size_t i = 0x11; i < snapshot.size; i++)
            snapshot.data[i] = (uint8_t)test_random(&seed);
        store_le16(snapshot.data + 0x6B, 64);
        if (!start(machine, snapshot.data, snapshot.size, NULL))
            continue;
        const uint64_t time = jb_time(machine);
        jb_run(machine, FRAME);
        assert_true(jb_time(machine) > time);
        JbBuffer text;
        assert_true(jb_screen_text(machine, &text, NULL));
        jb_buffer_free(&text);
    }
    jb_destroy(machine);
    bytes_free(&snapshot);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_size_of_memory_has_its_banks),
        cmocka_unit_test(upper_roms_are_selected_and_hide_the_ram_that_writes_reach),
        cmocka_unit_test(a_rom_that_cannot_be_one_is_refused_by_name),
        cmocka_unit_test(keys_and_both_joysticks_are_in_the_matrix),
        cmocka_unit_test(every_printable_character_has_its_own_chord),
        cmocka_unit_test(the_printer_takes_seven_bits_at_each_strobe),
        cmocka_unit_test(only_a_machine_with_drives_has_a_disc_controller),
        cmocka_unit_test(a_frame_has_19968_microseconds_and_six_interrupts),
        cmocka_unit_test(sound_reaches_the_host),
        cmocka_unit_test(neither_drawing_nor_the_length_of_a_run_changes_the_machine),
        cmocka_unit_test(a_state_brings_its_roms_and_resumes_exactly),
        cmocka_unit_test(a_damaged_state_is_refused_or_runs_safely),
        cmocka_unit_test(each_version_of_snapshot_comes_back_as_it_went),
        cmocka_unit_test(packed_and_unknown_chunks_load_and_bring_the_memory_they_need),
        cmocka_unit_test(a_bad_snapshot_is_refused_with_its_cause_and_changes_nothing),
        cmocka_unit_test(a_464_gains_drives_for_a_snapshot_that_had_amsdos),
        cmocka_unit_test(a_snapshot_inside_an_original_wait_is_unwound_to_the_call),
        cmocka_unit_test(a_snapshot_inside_an_original_event_goes_back_to_the_interrupt_handler),
        cmocka_unit_test(a_snapshot_with_any_header_runs_safely),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
