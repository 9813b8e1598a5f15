/* The firmware's kernel, key manager, machine pack and sound manager: what the conformance cases cannot show. */
#include "firmware_bench.h"

#include "machines/machine.h"
#include "os/cpc/kernel/kernel.h"

#include <stdlib.h>

static const JbModel models[] = {JB_CPC464, JB_CPC664, JB_CPC6128};

static void expect_on(JbModel model, const char *program, const char *expected)
{
    Bench bench;
    bench_start(&bench, (JbConfig){.model = model}, program);
    bench_expect(&bench, expected);
}

/* ---- Time ---- */

enum { OUT_TIME = 3 };

static void assert_time(const char *what, uint64_t measured, int original)
{
    if (labs((long)measured - original) * 100 > 15L * original)
        fail_msg("%s took %d microseconds, and the original %d", what, (int)measured, original);
}

/* Microseconds on the original, from the CALL to the return. */
static const struct {
    const char *registers, *entry;
    int time;
} timed_calls[] = {
    {"", "KL_L_ROM_ENABLE", 25},
    {"", "KL_L_ROM_DISABLE", 25},
    {"", "KL_POLL_SYNCHRONOUS", 14},
    {"", "KL_TIME_PLEASE", 107},
    {" ld hl,nothing\n ld c,7\n", "KL_FAR_PCHL", 156},
    {" ld hl,buf\n ld b,3\n ld de,nothing\n", "KL_INIT_EVENT", 119},
    {" ld hl,buf\n", "KL_EVENT", 172},
    {"", "KL_NEXT_SYNC", 149},
    {"", "KM_READ_CHAR", 171},
    {"", "KM_READ_KEY", 132},
    {" xor a\n", "KM_TEST_KEY", 164},
    {"", "KM_GET_JOYSTICK", 108},
    {"", "KM_RESET", 700},
    {"", "KM_INITIALISE", 2450},
    {" xor a\n", "MC_SOUND_REGISTER", 139},
    {" ld a,0xC0\n ld hl,0\n", "MC_SCREEN_OFFSET", 139},
    {" ld de,buf\n", "MC_SET_INKS", 650},
    {" ld hl,sound\n", "SOUND_QUEUE", 1070},
    {" ld hl,sound\n", "SOUND_QUEUE", 370},
    {" ld a,1\n", "SOUND_CHECK", 132},
    {"", "SOUND_RESET", 2030},
    {"", "JUMP_RESTORE", 7300},
};

static const char timed_data[] = "nothing: ret\nsound: db 1,0,0,100,0,0,5,200,0\n";

TEST(calls_take_about_as_long_as_on_the_original)
{
    Bytes program = {0};
    bytes_append_text(&program, "main: ld hl,(0x39)\n di\n ld (hl),0xFB\n inc hl\n ld (hl),0xC9\n ei\n");
    for (size_t i = 0; i < COUNT_OF(timed_calls); i++)
        bytes_printf(&program, " halt\n%s out (0xFE),a\n call %s\n out (0xFE),a\n", timed_calls[i].registers,
                     timed_calls[i].entry);
    bytes_append_text(&program, timed_data);
    for (size_t model = 0; model < COUNT_OF(models); model++) {
        Bench bench;
        bench_start(&bench, (JbConfig){.model = models[model]}, (const char *)program.data);
        bench_run(&bench, SECOND);
        assert_int_equal(bench.mark_count, 2 * COUNT_OF(timed_calls));
        for (size_t i = 0; i < COUNT_OF(timed_calls); i++)
            assert_time(timed_calls[i].entry, bench.marks[2 * i + 1] - bench.marks[2 * i] - OUT_TIME,
                        timed_calls[i].time);
        bench_free(&bench);
    }
    bytes_free(&program);
}

/* The six interrupts of a frame, from the one at flyback. */
static void time_interrupts(JbModel model, const char *setup, uint64_t times[6])
{
    Bytes program = {0};
    bytes_printf(&program,
                 "main: %s\n ld hl,(0x39)\n ld (chain+1),hl\n"
                 " call MC_WAIT_FLYBACK\n PAUSE 3\n call MC_WAIT_FLYBACK\n PAUSE 1\n"
                 "align: halt\n ld b,0xF5\n in a,(c)\n rra\n jr nc,align\n"
                 " PAUSE 5\n PATCH 0x38,hook\n PAUSE 6\n ret\n"
                 "hook: out (0xFE),a\nchain: call 0\n out (0xFE),a\n ret\n%s",
                 setup, timed_data);
    Bench bench;
    bench_start(&bench, (JbConfig){.model = model}, (const char *)program.data);
    bench_run(&bench, SECOND);
    assert_true(bench.mark_count >= 12);
    for (int i = 0; i < 6; i++)
        times[i] = bench.marks[2 * i + 1] - bench.marks[2 * i];
    bench_free(&bench);
    bytes_free(&program);
}

static uint64_t frame_of_interrupts(JbModel model, const char *setup)
{
    uint64_t times[6], sum = 0;
    time_interrupts(model, setup, times);
    for (int i = 0; i < 6; i++)
        sum += times[i];
    return sum;
}

/* The scan's place matters too: after one, the flyback would be over before a program could see it. */
TEST(interrupts_take_about_as_long_as_on_the_original)
{
    static const int original[6] = {395, 113, 830, 113, 113, 113};
    for (size_t model = 0; model < COUNT_OF(models); model++) {
        uint64_t times[6];
        time_interrupts(models[model], "", times);
        for (int i = 0; i < 6; i++)
            assert_time("an idle interrupt", times[i], original[i]);
    }
    const uint64_t idle = frame_of_interrupts(JB_CPC6128, "");
    assert_time("a steady sound", frame_of_interrupts(JB_CPC6128, "ld hl,sound\n call SOUND_QUEUE") - idle, 150);
    const char *ticker = "ld hl,buf\n ld b,0x81\n ld de,nothing\n call KL_NEW_FAST_TICKER";
    assert_time("a fast ticker", (frame_of_interrupts(JB_CPC6128, ticker) - idle) / 6, 260);
}

/* Stops at `main`, then calls KM GET DELAY one way or the other, and comes back to a mark. */
static uint64_t time_call(bool quick, JbRegisters *after)
{
    Bench bench;
    bench_start(&bench, (JbConfig){0},
                "main: halt\n halt\n di\n jr $\n org 0x6000\n call KM_GET_DELAY\n out (0xFE),a\n out (0xFD),a");
    bench_run(&bench, SECOND);
    Guest *guest = &bench.machine->guest;
    guest->pc = 0x6000;
    guest->cpu.interrupt_line = false;
    port_out(guest, GATE_ARRAY_PORT, guest->c_alt | 0x10); /* puts the next interrupt off */
    if (quick)
        cpc_call_firmware(guest, KM_GET_DELAY, 0x6003);
    const uint64_t start = jb_time(bench.machine);
    bench_run(&bench, FRAME);
    *after = jb_registers(bench.machine);
    const uint64_t time = bench.marks[0] - start;
    bench_free(&bench);
    return time;
}

TEST(the_quick_way_through_an_entry_ends_as_the_slow_one_does)
{
    JbRegisters slow, quick;
    const uint64_t slow_time = time_call(false, &slow);
    assert_in_range(time_call(true, &quick), slow_time - 2, slow_time + 2);
    assert_int_equal(quick.hl, 0x1E02);
    assert_memory_equal(&quick.af, &slow.af, offsetof(JbRegisters, af_alt));
    assert_int_equal(quick.bc_alt, slow.bc_alt);
    assert_true(quick.iff1);
}

/* ---- What programs rely on beyond the jumpblock ---- */

TEST(programs_can_tell_the_firmware_by_its_bytes)
{
    const char *program =
        "main: BYTES \"jump\",0x38,4\n BYTES \"version\",0xBAE4,4\n BYTES \"ret\",0x0F,1\n"
        " call KL_L_ROM_ENABLE\n BYTES \"first\",0,1\n"
        " ld a,(0x39)\n cp 0x39\n ld a,(0x1F32)\n jr nz,show\n ld a,(0x1DAC)\nshow: SHOW \"%a\"\n ret";
    expect_on(JB_CPC464, program, "jump: C3 39 B9 C9\nversion: 01 00 00 00\nret: C9\nfirst: 01\n&71\nend\n");
    expect_on(JB_CPC664, program, "jump: C3 41 B9 C9\nversion: 00 00 00 00\nret: C9\nfirst: 01\n&71\nend\n");
}

TEST(a_protection_finds_the_calls_that_rebuild_a_wiped_kernel)
{
    const char *program = "main: di\n FILL 0,0x40,0\n FILL 0xB900,0x480,0\n"
                          " exx\n ld bc,0x7F89\n out (c),c\n exx\n"
                          " ld hl,0x0600\n ld bc,0x100\n ld a,0x44\n cpir\n inc hl\n inc hl\n"
                          " ld e,(hl)\n inc hl\n ld d,(hl)\n ld (restore+1),de\n"
                          " call 0x0044\nrestore: call 0\n"
                          " ei\n PAUSE 5\n call KL_TIME_PLEASE\n SHOW \"%.H\"\n ret";
    for (size_t model = 0; model < COUNT_OF(models); model++)
        expect_on(models[model], program, "6\nend\n");
}

TEST(a_protection_finds_mc_start_program_by_its_interrupt_mode)
{
    const char *program = "main: call KL_L_ROM_ENABLE\n ld hl,(0x0006)\n"
                          "next: ld a,0xED\n ld bc,0\n cpir\n ld a,(hl)\n cp 0x56\n jr nz,next\n ld de,-5\n add hl,de\n"
                          " ld de,(MC_START_PROGRAM+1)\n res 7,d\n or a\n sbc hl,de\n SHOW \"%.H\"\n ret";
    for (size_t model = 0; model < COUNT_OF(models); model++)
        expect_on(models[model], program, "0\nend\n");
}

TEST(the_key_scan_can_be_called_by_its_address)
{
    const char *program = "main: ld hl,0x1BB7\n ld de,0xB4F5+5\n ld a,(0x39)\n cp 0x39\n jr z,scan\n"
                          " ld hl,0x1D40\n ld de,0xB63F+5\n"
                          "scan: call KL_L_ROM_ENABLE\n di\n push de\n call PCHL_INSTRUCTION\n pop hl\n"
                          " BYTES_HL \"row 5\",1\n ret";
    for (size_t model = 0; model < COUNT_OF(models); model++) {
        Bench bench;
        bench_start(&bench, (JbConfig){.model = models[model]}, program);
        jb_key(bench.machine, jb_chord_by_name(bench.machine, "SPACE").keys[0], true);
        bench_expect(&bench, "row 5: 7F\nend\n");
    }
}

/* The handler is entered again in its window, as when an expansion holds the line. */
TEST(an_interrupt_that_lasts_goes_to_the_external_handler)
{
    const char *program = "main: PATCH 0x3B,external\n halt\n call KL_L_ROM_ENABLE\n"
                          " di\n ld hl,back\n push hl\n ld hl,0x1234\n scf\n ex af,af'\n scf\n ex af,af'\n"
                          " exx\n push af\n push bc\n rst 0x38\n"
                          "back: SHOW \"back %H %y %m\"\n jp KL_L_ROM_DISABLE\n"
                          "external: SHOW \"external %m\"\n ret";
    expect_on(JB_CPC6128, program, "external lower=RAM upper=RAM\nback &1234 1 lower=ROM upper=RAM\nend\n");
}

/* ---- ROMs ---- */

static const char background_rom[] = " org 0xC000\n db 1,0,0,0\n dw names\n jp start\n push iy\n pop hl\n ret\n"
                                     "start: dec h\n inc d\n scf\n ret\n"
                                     "names: db \"RO\",'M'+0x80,\"WHER\",'E'+0x80,0\n ds 0x10000-$\n";
static const char declining_rom[] = " org 0xC000\n db 1,0,0,0\n dw names\n or a\n ret\n"
                                    "names: db 'N','O'+0x80,0\n ds 0x10000-$\n";
static const char foreground_rom[] = " org 0xC000\n db 0,0,0,0\n dw names\n call 0xB912\n add a,'0'\n call 0xBD2B\n"
                                     " out (0xFD),a\n jr $\nnames: db 'G','O'+0x80,0\n ds 0x10000-$\n";

static void expect_with_rom(JbModel model, const char *slot, const char *source, const char *program,
                            const char *expected)
{
    Bytes image = test_assemble(source);
    const JbRom rom = {slot, test_file("extra.rom", &image)};
    Bench bench;
    bench_start(&bench, (JbConfig){.model = model, .roms = &rom, .rom_count = 1}, program);
    bench_expect(&bench, expected);
    bytes_free(&image);
}

#define START_ROM(number) "main: ld c," number "\n ld de,0x40\n ld hl,0x9FFF\n call KL_INIT_BACK\n SHOW \"%D %H\"\n"
#define RUN_COMMAND(name)                                                                                              \
    " ld hl,name\n call KL_FIND_COMMAND\n ret nc\n call KL_FAR_PCHL\n SHOW \"%H\"\n ret\nname: db " name

TEST(a_background_rom_takes_memory_and_gets_it_in_iy)
{
    for (size_t model = 0; model < COUNT_OF(models); model++)
        expect_with_rom(models[model], "5", background_rom, START_ROM("5") RUN_COMMAND("\"WHER\",'E'+0x80"),
                        "&0140 &9EFB\n&9F00\nend\n");
}

TEST(only_firmware_11_starts_roms_above_7_or_lets_one_decline)
{
    const char *high = START_ROM("15") RUN_COMMAND("\"WHER\",'E'+0x80");
    expect_with_rom(JB_CPC464, "15", background_rom, high, "&0040 &9FFF\nend\n");
    expect_with_rom(JB_CPC664, "15", background_rom, high, "&0140 &9EFB\n&9F00\nend\n");
    expect_with_rom(JB_CPC464, "2", declining_rom, START_ROM("2") " ret", "&0040 &9FFB\nend\n");
    expect_with_rom(JB_CPC6128, "2", declining_rom, START_ROM("2") " ret", "&0040 &9FFF\nend\n");
}

TEST(a_foreground_rom_starts_by_its_name)
{
    const char *program = "main:" RUN_COMMAND("'G','O'+0x80");
    expect_with_rom(JB_CPC464, "1", foreground_rom, program, "1");
    expect_with_rom(JB_CPC464, "3", foreground_rom, program, "end\n");
    expect_with_rom(JB_CPC6128, "3", foreground_rom, program, "3");
}

/* ---- Keys and sound ---- */

TEST(both_joysticks_are_read_and_give_keys)
{
    Bench bench;
    bench_start(&bench, (JbConfig){0},
                "main: call KM_WAIT_KEY\n SAY \"%a \"\n call KM_GET_JOYSTICK\n SHOW \"%a %h %l\"\n ret");
    bench_run(&bench, SECOND);
    jb_joystick(bench.machine, 0, JB_LEFT | JB_FIRE);
    jb_joystick(bench.machine, 1, JB_UP);
    bench_expect(&bench, "&36 &14 &14 &01\nend\n");
}

static void hold_keys(Bench *bench, const char *const *names)
{
    for (int down = 1; down >= 0; down--) {
        for (const char *const *name = names; *name; name++)
            jb_key(bench->machine, jb_chord_by_name(bench->machine, *name).keys[0], down);
        bench_run(bench, SECOND);
    }
}

TEST(shift_control_and_escape_alone_reset_once)
{
    Bench bench;
    bench_start(&bench, (JbConfig){0}, "main: SHOW \"start\"\nkey: call KM_WAIT_KEY\n SHOW \"%a\"\n jr key");
    bench_run(&bench, SECOND);
    hold_keys(&bench, (const char *[]){"SHIFT", "CTRL", "TAB", "ESC", NULL});
    hold_keys(&bench, (const char *[]){"SHIFT", "CTRL", "ESC", NULL});
    assert_string_equal(bench_output(&bench), "start\n&FC\n&E1\nstart\n");
    bench_free(&bench);
}

TEST(a_queued_note_is_heard_at_its_pitch_and_for_its_time)
{
    enum { RATE = 48000 };
    static int16_t samples[2 * RATE];
    Bench bench;
    bench_start(
        &bench, (JbConfig){.sample_rate = RATE},
        "main: call KM_WAIT_KEY\n ld hl,note\n call SOUND_QUEUE\n jr $\nnote: db 2,0,0\n dw 125\n db 0,15\n dw 30");
    bench_run(&bench, SECOND);
    jb_sound(bench.machine, samples, RATE);
    jb_key(bench.machine, jb_chord_by_name(bench.machine, "SPACE").keys[0], true);
    bench_run(&bench, SECOND * 45 / 100);
    const size_t count = jb_sound(bench.machine, samples, RATE);
    int swing = 0;
    for (size_t i = 4; i < count; i++)
        swing = max_int(swing, samples[2 * i] - samples[2 * (i - 4)]);
    size_t first = 0, last = 0, rises = 0;
    for (size_t i = 4; i < count; i++) {
        if (samples[2 * i] - samples[2 * (i - 4)] > swing / 2 && i > last + RATE / 1000) {
            first = rises++ ? first : i;
            last = i;
        }
    }
    assert_in_range(rises, 149, 151); /* 500 Hz for 0.3 s */
    assert_in_range((last - first) * 1000 / RATE, 294, 301);
    bench_free(&bench);
}

/* ---- Abuse ---- */

static void scramble_workspace(JbMachine *machine, uint32_t *seed)
{
    for (int i = 0; i < 200; i++) {
        const uint16_t address = to_word(0xB100 + (int)(test_random(seed) % 0x800));
        jb_poke(machine, address, test_random(seed) % 2 ? high_byte(address) : (uint8_t)test_random(seed));
    }
}

/* The guest may well crash; the host must come back on time, and under the sanitizers without a complaint. */
TEST(random_calls_over_a_scribbled_workspace_leave_the_host_sound)
{
    uint32_t seed = 1;
    for (size_t model = 0; model < COUNT_OF(models); model++) {
        Bench bench;
        JbBuffer fresh;
        bench_start(&bench, (JbConfig){.model = models[model]}, "main: jr $");
        bench_run(&bench, SECOND);
        assert_true(jb_state_save(bench.machine, &fresh, NULL));
        for (int vector = KM_INITIALISE; vector <= KL_BANK_SWITCH; vector += VECTOR_SIZE) {
            assert_true(jb_state_load(bench.machine, &(JbFile){"fresh", fresh.data, fresh.size}, NULL));
            scramble_workspace(bench.machine, &seed);
            JbRegisters registers = jb_registers(bench.machine);
            uint16_t *const pairs[] = {&registers.af, &registers.bc, &registers.de, &registers.hl};
            for (size_t i = 0; i < COUNT_OF(pairs); i++)
                *pairs[i] = (uint16_t)test_random(&seed);
            registers.pc = to_word(vector);
            jb_set_registers(bench.machine, &registers);
            const uint64_t start = jb_time(bench.machine);
            jb_run(bench.machine, 2 * FRAME);
            assert_in_range(jb_time(bench.machine) - start, 0, 3 * FRAME);
        }
        jb_buffer_free(&fresh);
        bench_free(&bench);
    }
}

TEST(a_timer_list_with_a_loop_hangs_only_the_guest)
{
    Bench bench;
    bench_start(&bench, (JbConfig){0},
                "main: halt\n ld hl,buf\n ld b,3\n call KL_NEW_FAST_TICKER\n ld hl,buf\n ld (buf),hl\n"
                " ld hl,buf+32\n call KL_DEL_FAST_TICKER\n SHOW \"deleted\"\n halt\n halt\n ret");
    jb_set(bench.machine, JB_TURBO, true);
    bench_run(&bench, SECOND);
    assert_string_equal(bench_output(&bench), "deleted\n");
    bench_free(&bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_take_about_as_long_as_on_the_original),
        cmocka_unit_test(interrupts_take_about_as_long_as_on_the_original),
        cmocka_unit_test(the_quick_way_through_an_entry_ends_as_the_slow_one_does),
        cmocka_unit_test(programs_can_tell_the_firmware_by_its_bytes),
        cmocka_unit_test(a_protection_finds_the_calls_that_rebuild_a_wiped_kernel),
        cmocka_unit_test(a_protection_finds_mc_start_program_by_its_interrupt_mode),
        cmocka_unit_test(the_key_scan_can_be_called_by_its_address),
        cmocka_unit_test(an_interrupt_that_lasts_goes_to_the_external_handler),
        cmocka_unit_test(a_background_rom_takes_memory_and_gets_it_in_iy),
        cmocka_unit_test(only_firmware_11_starts_roms_above_7_or_lets_one_decline),
        cmocka_unit_test(a_foreground_rom_starts_by_its_name),
        cmocka_unit_test(both_joysticks_are_read_and_give_keys),
        cmocka_unit_test(shift_control_and_escape_alone_reset_once),
        cmocka_unit_test(a_queued_note_is_heard_at_its_pitch_and_for_its_time),
        cmocka_unit_test(random_calls_over_a_scribbled_workspace_leave_the_host_sound),
        cmocka_unit_test(a_timer_list_with_a_loop_hangs_only_the_guest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
