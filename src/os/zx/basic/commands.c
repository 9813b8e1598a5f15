/* The short statements. */
#include "os/zx/basic/scanner.h"
#include "os/zx/basic/statements.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"

enum { LET_DONE = 0x1C52, FRAME_PASSED = ZX_PAUSE + 1, ANGLE_READ = 0x3ED0 };
enum { PAGING_PORT = 0x7FFD };

Step zx_let_statement(Guest *guest)
{
    return call(guest, ZX_ASSIGN_VALUE, LET_DONE);
}

static Step let_done(Guest *guest)
{
    zx_charge(guest, COST_LET);
    return finish(guest, 0);
}

static Step pop_address_and_byte(Guest *guest)
{
    guest->a = low_byte(zx_pop_signed_byte(guest));
    guest->bc = to_word(zx_pop_word(guest));
    return zx_finish(guest, COST_SMALL);
}

/* In 128 BASIC the paging port follows BANKM, and loaders for the 128K choose each bank with a POKE there. */
static bool chooses_bank(const Guest *guest, int address, int value)
{
    enum { BANK_AND_SCREEN = 0x0F, ROM_48K = 0x10 };
    return guest->model == ZX_MODEL_128K && address == ZX_BANKM && (value & ~BANK_AND_SCREEN) == ROM_48K;
}

/* Speedlock ends its BASIC with a POKE to an address that has a fraction, runs off the end into its code, and works its
 * addresses out from what the registers were seen to hold then. */
static void leave_traces_of_poke(Guest *guest, ZxNumber address)
{
    enum { OTHER_DE = 0x369B, MANTISSA_TOP = 0x80 };
    guest->de = peek_word(guest, ZX_STKEND);
    if (!zx_is_small(address)) {
        guest->bc_alt = make_word(address.bytes[1] | MANTISSA_TOP, address.bytes[2]);
        guest->de_alt = OTHER_DE;
    }
}

Step zx_poke_statement(Guest *guest)
{
    const int value = zx_pop_signed_byte(guest);
    const ZxNumber unrounded = zx_top(guest);
    const int address = guest->bc = to_word(zx_pop_word(guest));
    leave_traces_of_poke(guest, unrounded);
    if (!zx_raised(guest))
        poke(guest, address, value);
    if (chooses_bank(guest, address, value))
        port_out(guest, PAGING_PORT, value);
    return zx_finish(guest, COST_SMALL);
}

Step zx_out_statement(Guest *guest)
{
    const int value = zx_pop_signed_byte(guest), port = zx_pop_word(guest);
    if (!zx_raised(guest))
        port_out(guest, port, value);
    return zx_finish(guest, COST_SMALL);
}

static Step write_port(Guest *guest)
{
    enum { OUT_AND_RETURN_TIME = 22 };
    port_out(guest, guest->bc, guest->a);
    delay(guest, OUT_AND_RETURN_TIME);
    return finish(guest, 0);
}

Step zx_pause_statement(Guest *guest)
{
    guest->bc = to_word(zx_pop_word(guest));
    return zx_jump(guest, ZX_PAUSE);
}

/* Follows a HALT. BC counts the frames left, or is 0 for a wait that only a key ends. */
static Step frame_passed(Guest *guest)
{
    const bool over = guest->bc != 0 && --guest->bc == 0;
    if (!over && !zx_test(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY) && !(guest->bc == 0 && zx_take_host_key(guest, true)))
        return jump(guest, ZX_PAUSE);
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NEW_KEY);
    return finish(guest, COST_SMALL);
}

static Step seed_from_frames(Guest *guest)
{
    guest->bc = peek_word(guest, ZX_FRAMES);
    poke_word(guest, ZX_SEED, guest->bc);
    return finish(guest, COST_SMALL);
}

static Step randomize(Guest *guest)
{
    if (!zx_raised(guest))
        poke_word(guest, ZX_SEED, guest->bc ? guest->bc : peek_word(guest, ZX_FRAMES));
    return zx_finish(guest, COST_SMALL);
}

Step zx_randomize_statement(Guest *guest)
{
    guest->bc = to_word(zx_pop_word(guest));
    return randomize(guest);
}

Step zx_draw_statement(Guest *guest)
{
    if (zx_accept(guest, ','))
        return call(guest, ZX_EXPECT_NUMBER, ANGLE_READ);
    return zx_running(guest) ? zx_line_statement(guest) : finish(guest, 0);
}

static Step angle_read(Guest *guest)
{
    return zx_running(guest) ? zx_arc_statement(guest) : finish(guest, 0);
}

Step zx_cls_statement(Guest *guest)
{
    zx_clear_screen(guest);
    return zx_finish(guest, 0);
}

Step zx_copy_statement(Guest *guest)
{
    return jump(guest, ZX_COPY);
}

Step zx_new_statement(Guest *guest)
{
    return jump(guest, ZX_NEW);
}

Step zx_stop_statement(Guest *guest)
{
    return zx_raise(guest, REPORT_STOP);
}

/* CAT, FORMAT, MOVE and ERASE exist only as errors for Interface 1 to catch. */
Step zx_microdrive_statement(Guest *guest)
{
    return zx_raise(guest, REPORT_STREAM);
}

static const SystemCall calls[] = {
    ZX_CALL("PAUSE", ZX_PAUSE, NULL, "BC:number frames or 0 for ever", NULL, "AF BC",
            "Waits for that many interrupts, or for a new key."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("RANDOMIZE", 0x1E4F, zx_randomize_statement),
    ZX_ENTRY("RANDOMIZE BC", 0x1E52, randomize),
    ZX_ENTRY("SEED FROM FRAMES", 0x1E56, seed_from_frames),
    ZX_ENTRY("WRITE A TO PORT BC", 0x1E7D, write_port),
    ZX_ENTRY("POP ADDRESS AND BYTE", 0x1E85, pop_address_and_byte),
    ZX_ENTRY("PAUSE FROM STACK", 0x1F3A, zx_pause_statement),
    RESUME_POINT(LET_DONE, let_done),
    RESUME_POINT(FRAME_PASSED, frame_passed),
    RESUME_POINT(ANGLE_READ, angle_read),
};

const Manager zx_command_manager = {"basic", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
