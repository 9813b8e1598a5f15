/* DATA, READ and RESTORE. DATADD points at what follows the last item read. While an item is evaluated, the place in
 * the READ waits in X_PTR, which moves with memory. */
#include "os/zx/basic/names.h"
#include "os/zx/basic/statements.h"

enum { ITEM_CHECKED = 0x3DE0, TARGET_READ = 0x3DE1, ITEM_ASSIGNED = 0x3DE2 };

void zx_restore(Guest *guest, int line)
{
    poke_word(guest, ZX_DATADD, zx_find_line(guest, line).address - 1);
}

Step zx_restore_statement(Guest *guest)
{
    const int line = zx_pop_word(guest);
    if (!zx_raised(guest))
        zx_restore(guest, line);
    return zx_finish(guest, 3 * COST_SMALL);
}

static Step restore_to_bc(Guest *guest)
{
    zx_restore(guest, guest->bc);
    return finish(guest, 3 * COST_SMALL);
}

Step zx_data_statement(Guest *guest)
{
    return zx_running(guest) ? zx_skip_statement(guest) : call(guest, ZX_EVALUATE, ITEM_CHECKED);
}

static Step item_checked(Guest *guest)
{
    return zx_accept(guest, ',') ? zx_data_statement(guest) : finish(guest, 0);
}

Step zx_read_statement(Guest *guest)
{
    return call(guest, ZX_EXPECT_TARGET, TARGET_READ);
}

static Step read_on(Guest *guest)
{
    return zx_accept(guest, ',') ? zx_read_statement(guest) : finish(guest, 0);
}

static Step target_read(Guest *guest)
{
    ZxPlace place = {.address = peek_word(guest, ZX_DATADD)};
    if (!zx_running(guest))
        return read_on(guest);
    poke_word(guest, ZX_X_PTR, peek_word(guest, ZX_CH_ADD));
    if (peek(guest, place.address) != ',' && !zx_find_statement(guest, &place, TOKEN_DATA))
        return zx_raise(guest, REPORT_OUT_OF_DATA);
    poke_word(guest, ZX_CH_ADD, place.address + 1);
    charge(guest, COST_READ);
    return call(guest, ZX_ASSIGN_VALUE, ITEM_ASSIGNED);
}

static Step item_assigned(Guest *guest)
{
    poke_word(guest, ZX_DATADD, peek_word(guest, ZX_CH_ADD));
    poke_word(guest, ZX_CH_ADD, peek_word(guest, ZX_X_PTR));
    poke(guest, ZX_X_PTR + 1, 0);
    return read_on(guest);
}

static const ResumePoint points[] = {
    ZX_ENTRY("RESTORE", 0x1E42, zx_restore_statement), ZX_ENTRY("RESTORE TO BC", 0x1E45, restore_to_bc),
    RESUME_POINT(ITEM_CHECKED, item_checked),          RESUME_POINT(TARGET_READ, target_read),
    RESUME_POINT(ITEM_ASSIGNED, item_assigned),
};

const Manager zx_data_manager = {"basic", MANAGER_POINTS(points)};
