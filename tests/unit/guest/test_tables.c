/* The tables of calls and resume points. */
#include "support/testing.h"

#include "inspect/contract.h"
#include "machines/systems.h"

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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_contract_parses_and_no_two_routines_share_an_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
