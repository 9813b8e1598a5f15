/* The tables of calls and resume points. */
#include "support/testing.h"

#include "inspect/contract.h"
#include "machines/systems.h"

#include <stdio.h>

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

static void list_point(Bytes *list, const RomSpec *rom, const uint16_t address[CALL_MODELS], const char *name)
{
    bytes_printf(list, "%s: %04X %04X %04X %s\n", rom->name, address[0], address[1], address[2], name);
}

static Bytes list_points(void)
{
    Bytes list = {0};
    for (const System *const *system = all_systems; *system; system++) {
        for (const RomSpec *const *rom = (*system)->roms; *rom; rom++) {
            list_point(&list, *rom, (uint16_t[])EVERY_MODEL((*rom)->payment_point), "PAYMENT_POINT");
            for (const Manager *const *manager = (*rom)->managers; *manager; manager++)
                for (size_t i = 0; i < (*manager)->point_count; i++)
                    list_point(&list, *rom, (*manager)->points[i].address, (*manager)->points[i].name);
        }
    }
    return list;
}

/* Prints and counts the lines of `lines` that `others` lacks. */
static int report_missing(const Bytes *lines, const Bytes *others, const char *complaint)
{
    int missing = 0;
    for (const char *at = (const char *)lines->data; *at; at += strcspn(at, "\n") + 1) {
        char line[200];
        snprintf(line, sizeof line, "%.*s\n", (int)strcspn(at, "\n"), at);
        if (!strstr((const char *)others->data, line)) {
            print_error("%s %s", complaint, line);
            missing++;
        }
    }
    return missing;
}

/* Saved states hold these addresses. A line of the sample may get a new name, but is never moved or removed. */
TEST(resume_points_stay_where_they_were_released)
{
    Bytes released = test_read_file("samples/resume-points.txt"), present = list_points();
    assert_int_equal(report_missing(&released, &present, "moved or gone:") +
                         report_missing(&present, &released, "add to samples/resume-points.txt:"),
                     0);
    bytes_free(&released);
    bytes_free(&present);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_contract_parses_and_no_two_routines_share_an_address),
        cmocka_unit_test(resume_points_stay_where_they_were_released),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
