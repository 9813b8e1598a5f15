/* Locomotive BASIC: its pace, its listings, and that all its state is the guest's and may be damaged. */
#include "os/cpc/basic/listing.h"
#include "os/cpc/entries.h"
#include "support/testing.h"

#include <stdio.h>

enum { SECOND = 1000000 };

static void collect(void *user, uint8_t byte)
{
    bytes_append_byte(user, byte);
}

static JbMachine *start_listing(JbModel model, const Bytes *listing, Bytes *printed)
{
    JbMachine *machine = jb_create(&(JbConfig){.model = model, .hooks = {.user = printed, .printer = collect}}, NULL);
    const JbFile file = test_file("test.bas", listing);
    assert_non_null(machine);
    jb_set(machine, JB_VIDEO, false);
    assert_true(jb_start(machine, &(JbStart){.file = &file}, NULL));
    return machine;
}

static double seconds_to_run(JbModel model, const Bytes *listing)
{
    Bytes printed = {0};
    JbMachine *machine = start_listing(model, listing, &printed);
    assert_int_equal(jb_run(machine, 100ULL * SECOND), JB_STOP_PROMPT);
    assert_false(jb_program_failed(machine));
    const double seconds = (double)jb_time(machine) / SECOND;
    jb_destroy(machine);
    bytes_free(&printed);
    return seconds;
}

TEST(benchmark_listings_take_the_originals_time_within_a_tenth)
{
    static const struct {
        const char *name;
        double seconds[2];
    } listings[] = {{"loops", {25.8, 24.5}}, {"maths", {53.6, 53.4}},  {"strings", {52.3, 41.6}},
                    {"sieve", {45.9, 40.1}}, {"scroll", {35.2, 34.7}}, {"drawing", {29.0, 30.3}}};
    Bytes nothing = {0};
    bytes_append_text(&nothing, "10 END\n");
    for (int version = 0; version < 2; version++) {
        const JbModel model = version ? JB_CPC6128 : JB_CPC464;
        const double start = seconds_to_run(model, &nothing);
        for (size_t i = 0; i < COUNT_OF(listings); i++) {
            char path[64];
            snprintf(path, sizeof path, "conformance/cpc-bench/%s.bas", listings[i].name);
            Bytes listing = test_read_file(path);
            const double taken = seconds_to_run(model, &listing) - start, wanted = listings[i].seconds[version];
            if (taken < 0.9 * wanted || taken > 1.1 * wanted)
                fail_msg("%s took %.1f s on BASIC 1.%d; the original takes %.1f s", path, taken, version, wanted);
            bytes_free(&listing);
        }
    }
    bytes_free(&nothing);
}

static const char busy_program[] =
    "10 WIDTH 255:DIM w$(9):DEF FNf$(a$,n)=MID$(a$,n)+STR$(TEST(n,n)+POS(#0)):EVERY 9 GOSUB 60:ON ERROR GOTO 70\n"
    "20 FOR i=1 TO 9:w$(i)=FNf$(\"abcdefghij\",i)+w$(i-1):PRINT USING\"& ##.#\";w$(i);i/3:READ a:RESTORE\n"
    "30 WHILE j<i:j=j+1:PLOT j,RND*9,1:WEND:SOUND 1,9,1:ERROR 9:f=FRE(\"\"):NEXT\n"
    "40 PRINT#8,w$(9);RND;e:END\n"
    "50 DATA 1\n"
    "60 RETURN\n"
    "70 e=e+1:RESUME NEXT\n";

TEST(a_program_gives_the_same_output_when_moved_to_a_new_machine_again_and_again)
{
    Bytes listing = {0}, straight = {0}, moved = {0};
    bytes_append_text(&listing, busy_program);
    JbMachine *machine = start_listing(JB_CPC464, &listing, &straight);
    assert_int_equal(jb_run(machine, 20ULL * SECOND), JB_STOP_PROMPT);
    jb_destroy(machine);

    machine = start_listing(JB_CPC464, &listing, &moved);
    for (int moves = 0; moves < 1000 && jb_run(machine, 17001) == JB_STOP_TIME; moves++) {
        JbBuffer saved;
        assert_true(jb_state_save(machine, &saved, NULL));
        jb_destroy(machine);
        machine = jb_create(&(JbConfig){.model = JB_CPC464, .hooks = {.user = &moved, .printer = collect}}, NULL);
        assert_true(jb_state_load(machine, &(JbFile){"state", saved.data, saved.size}, NULL));
        jb_buffer_free(&saved);
    }
    assert_contains((char *)straight.data, "1abcdefghij 1");
    assert_string_equal((char *)moved.data, (char *)straight.data);
    jb_destroy(machine);
    bytes_free(&listing);
    bytes_free(&straight);
    bytes_free(&moved);
}

/* The program, BASIC's workspace and the machine's stack. */
static void scribble(JbMachine *machine, uint32_t *seed)
{
    static const struct {
        int start, size;
    } areas[] = {{0x170, 0x280}, {0xAC00, 0x90}, {0xAD80, 0x180}, {0xAE10, 0x80}, {0xB060, 0x40}, {0xBFD0, 0x30}};
    const size_t area = test_random(seed) % COUNT_OF(areas);
    const uint32_t offset = test_random(seed) % (uint32_t)areas[area].size;
    jb_poke(machine, to_word(areas[area].start + (int)offset), (uint8_t)test_random(seed));
}

TEST(a_damaged_program_or_workspace_never_holds_the_host)
{
    Bytes listing = {0}, printed = {0};
    bytes_append_text(&listing, busy_program);
    bytes_append_text(&listing, "40 RUN\n");
    for (uint32_t round = 1; round <= 60; round++) {
        uint32_t seed = round * 2654435761U;
        JbMachine *machine = start_listing(round % 2 ? JB_CPC464 : JB_CPC6128, &listing, &printed);
        jb_set(machine, JB_TURBO, true);
        jb_run(machine, SECOND);
        for (int i = 0; i < 40; i++) {
            scribble(machine, &seed);
            const uint64_t before = jb_time(machine);
            const JbStop stop = jb_run(machine, 500);
            assert_true(stop != JB_STOP_TIME || jb_time(machine) > before);
            if (stop == JB_STOP_PROMPT)
                jb_start(machine, &(JbStart){.command = i % 4 ? "RUN" : "RENUM:LIST"}, NULL);
        }
        jb_destroy(machine);
    }
    bytes_free(&listing);
    bytes_free(&printed);
}

static Bytes relisted(const Bytes *listing)
{
    Bytes program = {0}, text = {0};
    JbFile file = test_file("test.bas", listing);
    assert_true(cpc_basic_read_listing(&file, CPC_6128, &program, NULL));
    file = test_file("test.bas", &program);
    assert_true(cpc_basic_list_file(&file, &text, NULL));
    bytes_free(&program);
    return text;
}

TEST(a_listed_program_lists_the_same_when_entered_again)
{
    static const char *const parts[] = {"print ", "a$",   " b.1% ", "goto 20 ",   ":",  "\"x:\u00A3\"", " 1.25e9 ",
                                        " &ff ",  "(",    ")",      " else ",     "<=", "|rsx ",        " 300 ",
                                        " fnf ",  "mid$", ",",      " data 1,b ", "'c"};
    uint32_t seed = 1;
    Bytes listing = {0};
    for (int line = 1; line <= 500; line++) {
        bytes_printf(&listing, "%d :", line);
        for (int i = 0; i < 8; i++)
            bytes_append_text(&listing, parts[test_random(&seed) % COUNT_OF(parts)]);
        bytes_append_byte(&listing, '\n');
    }
    Bytes once = relisted(&listing), twice = relisted(&once);
    assert_contains((char *)once.data, "\n500 :");
    for (size_t at = 0; at <= once.size; at++)
        if (once.data[at] != twice.data[at])
            fail_msg("expected \"%.40s\", got \"%.40s\"", once.data + at, twice.data + at);
    bytes_free(&listing);
    bytes_free(&once);
    bytes_free(&twice);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(benchmark_listings_take_the_originals_time_within_a_tenth),
        cmocka_unit_test(a_program_gives_the_same_output_when_moved_to_a_new_machine_again_and_again),
        cmocka_unit_test(a_damaged_program_or_workspace_never_holds_the_host),
        cmocka_unit_test(a_listed_program_lists_the_same_when_entered_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
