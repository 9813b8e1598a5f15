/* Saved states, on every model. */
#include "support/testing.h"

#include "base/archive.h"
#include "machines/machine.h"

TEST(a_later_release_reads_an_earlier_state_and_keeps_its_defaults)
{
    uint16_t first = 0x1234, added = 7, after = 9;
    Archive saving = archive_for_saving();
    archive_begin(&saving, "OLD ");
    archive_u16(&saving, &first);
    archive_end(&saving);
    archive_u16(&saving, &after);
    assert_memory_equal(saving.output.data, "OLD \2\0\0\0\x34\x12\x09\0", 12);

    first = after = 0;
    Archive loading = archive_for_loading(saving.output.data, saving.output.size);
    archive_begin(&loading, "OLD ");
    archive_u16(&loading, &first);
    archive_u16(&loading, &added);
    archive_end(&loading);
    archive_begin(&loading, "NEW ");
    archive_u16(&loading, &added);
    archive_end(&loading);
    archive_u16(&loading, &after);
    assert_false(loading.failed);
    assert_int_equal(first, 0x1234);
    assert_int_equal(added, 7);
    assert_int_equal(after, 9);
    bytes_free(&saving.output);
}

/* Text, a wait for keys, sound, graphics and files, so that the cuts fall inside all kinds of system call. */
static JbMachine *busy_machine(JbModel model)
{
    JbMachine *machine = jb_create(&(JbConfig){.model = model}, NULL);
    const char *command = model >= JB_PCW8256 ? "DIR M:\nDIR\nUSER 3"
                          : model >= JB_ZX48
                              ? "FOR i=1 TO 6: PRINT SQR i: BEEP .02,i: DRAW 9,i: NEXT i: INPUT a: PRINT a"
                              : "FOR i=1 TO 30:PRINT SQR(i):SOUND 1,i,2:DRAW i,99:NEXT:INPUT a";
    assert_true(jb_start(machine, &(JbStart){.command = command}, NULL));
    assert_true(jb_type(machine, "12\n", NULL));
    jb_set(machine, JB_VIDEO, false);
    return machine;
}

static void run_until(JbMachine *machine, uint64_t time)
{
    while (machine_now(machine) < time)
        assert_int_not_equal(machine_run_until(machine, time), JB_STOP_FAULT);
}

static JbMachine *through_a_state(JbMachine *machine)
{
    JbBuffer saved;
    JbMachine *fresh = jb_create(&(JbConfig){.model = jb_model(machine)}, NULL);
    jb_set(fresh, JB_VIDEO, false);
    assert_true(jb_state_save(machine, &saved, NULL));
    assert_true(jb_state_load(fresh, &(JbFile){"state", saved.data, saved.size}, NULL));
    jb_buffer_free(&saved);
    jb_destroy(machine);
    return fresh;
}

TEST(a_state_saved_at_any_moment_resumes_to_the_same_result)
{
    enum { END = 16000000, LONGEST_STRETCH = 400000 };
    uint32_t seed = 1984;
    for (JbModel model = JB_CPC464; model < JB_MODEL_COUNT; model++) {
        JbMachine *straight = busy_machine(model), *cut = busy_machine(model);
        run_until(straight, END);
        while (machine_now(cut) < END) {
            run_until(cut, earlier(END, machine_now(cut) + 1 + test_random(&seed) % LONGEST_STRETCH));
            cut = through_a_state(cut);
        }
        const JbRegisters want = jb_registers(straight), got = jb_registers(cut);
        assert_int_equal(machine_now(cut), machine_now(straight));
        assert_memory_equal(&got, &want, offsetof(JbRegisters, iff2));
        for (int address = 0; address <= UINT16_MAX; address++)
            if (jb_peek(cut, to_word(address)) != jb_peek(straight, to_word(address)))
                fail_msg("%s: RAM differs at 0x%04X", jb_model_name(model), (unsigned)address);
        jb_destroy(straight);
        jb_destroy(cut);
    }
}

TEST(a_state_that_is_loaded_and_saved_again_is_the_same_bytes)
{
    uint32_t seed = 8256;
    for (JbModel model = JB_CPC464; model < JB_MODEL_COUNT; model++) {
        JbMachine *machine = busy_machine(model);
        for (int round = 0; round < 8; round++) {
            JbBuffer before, after;
            jb_run(machine, test_random(&seed) % 500000);
            assert_true(jb_state_save(machine, &before, NULL));
            machine = through_a_state(machine);
            assert_true(jb_state_save(machine, &after, NULL));
            assert_int_equal(after.size, before.size);
            assert_memory_equal(after.data, before.data, before.size);
            jb_buffer_free(&before);
            jb_buffer_free(&after);
        }
        jb_destroy(machine);
    }
}

TEST(a_damaged_state_is_refused_or_runs_safely)
{
    enum { HEAD = 400, TAIL = 1500 };
    uint32_t seed = 7;
    for (JbModel model = JB_CPC464; model < JB_MODEL_COUNT; model++) {
        JbMachine *machine = busy_machine(model);
        JbBuffer saved;
        int refused = 0;
        jb_run(machine, 1200000);
        assert_true(jb_state_save(machine, &saved, NULL));
        for (int trial = 0; trial < 60; trial++) {
            const size_t at = trial % 2 ? test_random(&seed) % HEAD : saved.size - 1 - test_random(&seed) % TAIL;
            const uint8_t was = saved.data[at];
            saved.data[at] = trial ? (uint8_t)test_random(&seed) : was;
            refused += !jb_state_load(machine, &(JbFile){"state", saved.data, saved.size - !trial}, NULL);
            saved.data[at] = was;
            const uint64_t before = machine_now(machine);
            jb_run_frame(machine);
            assert_true(machine_now(machine) >= before);
        }
        assert_in_range(refused, 1, 59);
        jb_buffer_free(&saved);
        jb_destroy(machine);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_later_release_reads_an_earlier_state_and_keeps_its_defaults),
        cmocka_unit_test(a_state_saved_at_any_moment_resumes_to_the_same_result),
        cmocka_unit_test(a_state_that_is_loaded_and_saved_again_is_the_same_bytes),
        cmocka_unit_test(a_damaged_state_is_refused_or_runs_safely),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
