/* AMSDOS: what the conformance cases cannot show. */
#include "firmware_bench.h"
#include "machines/machine.h"
#include "os/cpc/amsdos/amsdos.h"
#include "os/cpc/amsdos/workspace.h"

enum { WORKSPACE = 0xA700 };

static const char save_and_load[] = "main: ld hl,0xABFF\n ld de,0x40\n call KL_ROM_WALK\n call noise\n"
                                    " ld hl,name\n ld b,1\n ld de,buf\n call CAS_OUT_OPEN\n"
                                    " ld hl,0xC000\n ld de,0x4000\n ld a,2\n call CAS_OUT_DIRECT\n call CAS_OUT_CLOSE\n"
                                    " SUM \"saved\"\n call SCR_CLEAR\n"
                                    " ld hl,name\n ld b,1\n ld de,buf\n call CAS_IN_OPEN\n"
                                    " ex de,hl\n call CAS_IN_DIRECT\n SUM \"loaded\"\n ret\n"
                                    "name: db \"a\"\n";
static const char both_sums[] = "saved: screen sum &AC03\nloaded: screen sum &AC03\nend\n";

static void start_with_disc(Bench *bench, const JbFolder *folder, const char *program)
{
    Bytes disc = test_read_file("conformance/media/cpc-data-blank.dsk");
    const JbFile file = test_file("blank.dsk", &disc);
    bench_start(bench, (JbConfig){.model = JB_CPC6128, .folder = folder}, program);
    assert_true(jb_media_insert(bench->machine, folder ? JB_DRIVE_B : JB_DRIVE_A, &file, NULL));
    bytes_free(&disc);
}

TEST(a_state_saved_in_the_middle_of_a_transfer_resumes)
{
    Bench bench;
    uint32_t seed = 5;
    start_with_disc(&bench, NULL, save_and_load);
    while (!bench.done) {
        JbBuffer saved;
        bench_run(&bench, test_random(&seed) % 300000);
        assert_true(jb_state_save(bench.machine, &saved, NULL));
        jb_reset(bench.machine);
        jb_media_eject(bench.machine, JB_DRIVE_A);
        assert_true(jb_state_load(bench.machine, &(JbFile){"state", saved.data, saved.size}, NULL));
        jb_buffer_free(&saved);
        assert_true(jb_time(bench.machine) < 100ULL * SECOND);
    }
    bench_expect(&bench, both_sums);
}

static uint64_t time_taken(bool turbo)
{
    Bench bench;
    start_with_disc(&bench, NULL, save_and_load);
    jb_set(bench.machine, JB_TURBO, turbo);
    bench_run(&bench, 100ULL * SECOND);
    const uint64_t time = jb_time(bench.machine);
    bench_expect(&bench, both_sums);
    return time;
}

TEST(turbo_does_not_wait_for_the_disc)
{
    assert_true(time_taken(false) > 15ULL * SECOND);
    assert_true(time_taken(true) < 3ULL * SECOND);
}

/* A folder with one file that never changes, which checks the names that it is given. */
static const uint8_t host_text[11] = "10 PRINT 1\n";

static bool is_harmless(const char *name)
{
    assert_true(name[0] != '\0' && name[0] != '.' && !strpbrk(name, "/\\\n"));
    return true;
}

static bool list_one(void *user, void (*found)(void *, const char *, size_t, int64_t), void *context)
{
    (void)user;
    found(context, "a.bas", sizeof host_text, 0);
    return true;
}

static long read_one(void *user, const char *name, size_t offset, uint8_t *data, size_t size)
{
    (void)user;
    const size_t count = is_harmless(name) && offset == 0 ? min_size(size, sizeof host_text) : 0;
    memcpy(data, host_text, count);
    return (long)count;
}

static bool write_none(void *user, const char *name, const uint8_t *data, size_t size)
{
    (void)user, (void)data, (void)size;
    return is_harmless(name);
}

static bool remove_none(void *user, const char *name)
{
    (void)user;
    return is_harmless(name);
}

static bool rename_none(void *user, const char *from, const char *to)
{
    (void)user;
    return is_harmless(from) && is_harmless(to);
}

static int random_routine(uint32_t *seed)
{
    const Manager *manager = cpc_amsdos_rom.managers[0];
    for (uint32_t i = 1; cpc_amsdos_rom.managers[i]; i++)
        if (test_random(seed) % (i + 1) == 0)
            manager = cpc_amsdos_rom.managers[i];
    const size_t index = test_random(seed) % (manager->call_count + manager->point_count);
    return index < manager->call_count ? manager->calls[index].address[0]
                                       : manager->points[index - manager->call_count].address[0];
}

static void scribble_and_enter(Guest *guest, uint32_t *seed)
{
    for (uint32_t count = test_random(seed) % 200; count > 0; count--) {
        const uint32_t chance = test_random(seed);
        const int address = chance & 1 ? WORKSPACE + (int)(chance >> 8) % SECTOR_BUFFER
                                       : BIOS_MOTOR_ON_TIME + (int)(chance >> 8) % 0x38;
        poke(guest, address, chance & 2 ? 0 : (int)(test_random(seed) & 0xFF));
    }
    uint16_t *const pairs[] = {&guest->af, &guest->bc, &guest->de, &guest->hl, &guest->ix};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        *pairs[i] = (uint16_t)test_random(seed);
    for (int i = 0; i < 4; i++)
        push(guest, random_routine(seed));
    guest->iy = WORKSPACE;
    guest->pc = to_word(random_routine(seed));
}

TEST(scribbled_workspace_and_wild_entries_do_no_harm_to_the_host)
{
    static const JbFolder folder = {NULL, list_one, read_one, write_none, remove_none, rename_none};
    uint32_t seed = 11;
    for (int with_folder = 0; with_folder < 2; with_folder++) {
        Bench bench;
        JbBuffer saved;
        start_with_disc(&bench, with_folder ? &folder : NULL,
                        "main: ld hl,0xABFF\n ld de,0x40\n call KL_ROM_WALK\n ld c,7\n call KL_ROM_SELECT\n jr $\n");
        bench_run(&bench, SECOND);
        jb_set(bench.machine, JB_TURBO, true);
        assert_true(jb_state_save(bench.machine, &saved, NULL));
        for (int round = 0; round < 600; round++) {
            assert_true(jb_state_load(bench.machine, &(JbFile){"state", saved.data, saved.size}, NULL));
            const uint64_t start = jb_time(bench.machine);
            scribble_and_enter(&bench.machine->guest, &seed);
            jb_run(bench.machine, 3000);
            assert_true(jb_time(bench.machine) - start < FRAME);
        }
        jb_buffer_free(&saved);
        bench_free(&bench);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_state_saved_in_the_middle_of_a_transfer_resumes),
        cmocka_unit_test(turbo_does_not_wait_for_the_disc),
        cmocka_unit_test(scribbled_workspace_and_wild_entries_do_no_harm_to_the_host),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
