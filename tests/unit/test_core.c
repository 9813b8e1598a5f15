/* The parts that every machine shares: archives, text, the call tables, and saved states. */
#include "support/testing.h"

#include "base/archive.h"
#include "base/text.h"
#include "inspect/contract.h"
#include "machines/systems.h"

#include <stdio.h>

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

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1

TEST(text_in_any_usual_form_decodes_alike)
{
    const JbFile files[] = {
        {"utf-8", BYTES("ab\xC2\xA3\nc\n")},
        {"with a mark", BYTES("\xEF\xBB\xBF"
                              "ab\xC2\xA3\r\nc\r\n\x1A\x1A")},
        {"windows-1252", BYTES("ab\xA3\rc\r\r\n")},
        {"utf-16", BYTES("\xFF\xFE"
                         "a\0b\0\xA3\0\r\0\n\0c\0\n\0")},
        {"utf-16, no mark", BYTES("\0a\0b\0\xA3\0\n\0c\0\n")},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        JbBuffer text;
        assert_true(jb_decode_text(&files[i], &text, NULL));
        assert_string_equal(text.data, "ab\xC2\xA3\nc\n");
        jb_buffer_free(&text);
    }
}

TEST(a_stray_byte_leaves_the_rest_of_a_file_as_utf_8)
{
    JbBuffer text;
    assert_true(jb_decode_text(&(JbFile){"mixed", BYTES("\xC2\xA3 \xE9 \xC2\xA3")}, &text, NULL));
    assert_string_equal(text.data, "\xC2\xA3 \xC3\xA9 \xC2\xA3");
    jb_buffer_free(&text);
}

static void claim(Routine *routines, int address, Routine routine, const char *name)
{
    if (address == NOWHERE || !routine)
        return;
    if (routines[address & Z80_PAGE_MASK] && routines[address & Z80_PAGE_MASK] != routine)
        fail_msg("%s shares 0x%04X with another routine", name, (unsigned)address);
    routines[address & Z80_PAGE_MASK] = routine;
}

static void check_manager(const Manager *manager, int model, Routine *routines)
{
    for (size_t i = 0; i < manager->call_count; i++) {
        const SystemCall *row = &manager->calls[i];
        Contract contract;
        if (!contract_parse(row, &contract) || !row->summary)
            fail_msg("the contract of %s is malformed", row->name);
        claim(routines, row->address[model], row->run, row->name);
    }
    for (size_t i = 0; i < manager->point_count; i++) {
        claim(routines, manager->points[i].address[model], manager->points[i].run, manager->points[i].name);
    }
}

TEST(every_contract_parses_and_no_two_routines_share_an_address)
{
    static Routine routines[Z80_PAGE_SIZE];
    for (const System *const *system = all_systems; *system; system++) {
        for (const RomSpec *const *rom = (*system)->roms; *rom; rom++) {
            for (int model = 0; model <= (int)((*system)->last_model - (*system)->first_model); model++) {
                memset(routines, 0, sizeof routines);
                claim(routines, (*rom)->payment_point, guest_resume_payment, (*rom)->name);
                for (const Manager *const *manager = (*rom)->managers; *manager; manager++)
                    check_manager(*manager, model, routines);
            }
        }
    }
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
        cmocka_unit_test(text_in_any_usual_form_decodes_alike),
        cmocka_unit_test(a_stray_byte_leaves_the_rest_of_a_file_as_utf_8),
        cmocka_unit_test(every_contract_parses_and_no_two_routines_share_an_address),
        cmocka_unit_test(a_state_saved_at_any_moment_resumes_to_the_same_result),
        cmocka_unit_test(a_damaged_state_is_refused_or_runs_safely),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
