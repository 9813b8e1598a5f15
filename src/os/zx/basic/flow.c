/* Jumps, subroutines, IF, loops, RUN and CLEAR.
 *
 * The GO SUB stack is the top of the machine stack: above the error return lie a line and a statement for each call,
 * and then a marker at RAMTOP. */
#include "os/zx/basic/names.h"
#include "os/zx/basic/statements.h"
#include "os/zx/calculator/operations.h"
#include "os/zx/core/memory.h"
#include "os/zx/screen/screen.h"

enum { STEP_READ = 0x3DD0, FIRST_IMPOSSIBLE_LINE = 0xF000, GO_SUB_MARGIN = 20, RAMTOP_MARGIN = 50 };

/* From a loop variable's value. */
enum {
    LOOP_LIMIT = ZX_NUMBER_SIZE,
    LOOP_STEP = 2 * ZX_NUMBER_SIZE,
    LOOP_LINE = 3 * ZX_NUMBER_SIZE,
    LOOP_STATEMENT = LOOP_LINE + 2
};

static Step go_to(Guest *guest, int line, int statement)
{
    if (!zx_raised(guest)) {
        poke_word(guest, ZX_NEWPPC, line);
        poke(guest, ZX_NSPPC, statement);
    }
    return zx_finish(guest, 2 * COST_SMALL);
}

static int pop_line_number(Guest *guest)
{
    const int line = zx_pop_word(guest);
    zx_require(guest, line < FIRST_IMPOSSIBLE_LINE, REPORT_OUT_OF_RANGE);
    return line;
}

Step zx_go_to_statement(Guest *guest)
{
    return go_to(guest, pop_line_number(guest), 0);
}

static Step go_to_line_in_hl(Guest *guest)
{
    return go_to(guest, guest->hl, guest->d);
}

Step zx_continue_statement(Guest *guest)
{
    return go_to(guest, peek_word(guest, ZX_OLDPPC), peek(guest, ZX_OSPPC));
}

static void restack_returns(Guest *guest, int error_return, int statement_return)
{
    push(guest, error_return);
    poke_word(guest, ZX_ERR_SP, guest->sp);
    push(guest, statement_return);
}

Step zx_go_sub_statement(Guest *guest)
{
    const int statement_return = pop(guest), error_return = pop(guest);
    poke(guest, --guest->sp, peek(guest, ZX_SUBPPC) + 1);
    push(guest, peek_word(guest, ZX_PPC));
    restack_returns(guest, error_return, statement_return);
    const int line = pop_line_number(guest);
    zx_need_room(guest, GO_SUB_MARGIN);
    charge(guest, COST_GO_SUB);
    return go_to(guest, line, 0);
}

Step zx_return_statement(Guest *guest)
{
    if (high_byte(stacked(guest, 2)) == ZX_GO_SUB_END)
        return zx_raise(guest, REPORT_RETURN_WITHOUT_GO_SUB);
    const int statement_return = pop(guest), error_return = pop(guest), line = pop(guest);
    const int statement = peek(guest, guest->sp++);
    restack_returns(guest, error_return, statement_return);
    return go_to(guest, line, statement);
}

Step zx_if_statement(Guest *guest)
{
    drop(guest, 1);
    zx_charge(guest, COST_IF);
    return jump(guest, zx_running(guest) && zx_is_zero(zx_pop(guest)) ? ZX_NEXT_LINE : ZX_STATEMENT);
}

Step zx_rem_statement(Guest *guest)
{
    drop(guest, 1);
    return jump(guest, ZX_NEXT_LINE);
}

/* ---- Loops ---- */

static bool loop_is_over(Guest *guest, int value)
{
    const ZxNumber x = zx_load_number(guest, value), limit = zx_load_number(guest, value + LOOP_LIMIT);
    const bool downwards = zx_is_negative(zx_load_number(guest, value + LOOP_STEP));
    const ZxNumber excess = downwards ? zx_subtract(limit, x) : zx_subtract(x, limit);
    charge(guest, zx_cost_of_adding(x, limit));
    return zx_is_sound(guest, excess) && zx_is_positive(excess);
}

static Step skip_loop(Guest *guest, int letter)
{
    ZxPlace place = {peek_word(guest, ZX_CH_ADD), peek_word(guest, ZX_PPC), peek(guest, ZX_SUBPPC),
                     peek_word(guest, ZX_NXTLIN)};
    while (zx_find_statement(guest, &place, TOKEN_NEXT)) {
        if ((peek(guest, zx_skip_blanks(guest, place.address + 1)) & VARIABLE_LETTER) == letter)
            return go_to(guest, place.line, place.statement + 1);
        place.address = zx_statement_end(guest, place.address);
    }
    return zx_raise(guest, REPORT_FOR_WITHOUT_NEXT);
}

static Step start_loop(Guest *guest)
{
    if (!zx_running(guest))
        return finish(guest, 0);
    const ZxNumber step = zx_pop(guest), limit = zx_pop(guest);
    const int value = zx_assign(guest), first_byte = peek(guest, value - 1);
    if (zx_raised(guest) ||
        ((first_byte & VARIABLE_KIND) != VARIABLE_LOOP && !zx_make_room(guest, value + LOOP_LIMIT, ZX_LOOP_EXTRA)))
        return zx_settled(guest);
    poke(guest, value - 1, first_byte | VARIABLE_LOOP);
    zx_store_number(guest, value + LOOP_LIMIT, limit);
    zx_store_number(guest, value + LOOP_STEP, step);
    poke_word(guest, value + LOOP_LINE, peek_word(guest, ZX_PPC));
    poke(guest, value + LOOP_STATEMENT, peek(guest, ZX_SUBPPC) + 1);
    charge(guest, COST_FOR);
    return loop_is_over(guest, value) ? skip_loop(guest, first_byte & VARIABLE_LETTER) : zx_finish(guest, 0);
}

Step zx_for_statement(Guest *guest)
{
    if (zx_accept(guest, TOKEN_STEP))
        return call(guest, ZX_EXPECT_NUMBER, STEP_READ);
    if (zx_running(guest))
        zx_push_integer(guest, 1);
    return zx_raised(guest) ? zx_settled(guest) : start_loop(guest);
}

Step zx_next_statement(Guest *guest)
{
    const int value = peek_word(guest, ZX_DEST) + 1;
    const ZxNumber x = zx_load_number(guest, value), step = zx_load_number(guest, value + LOOP_STEP),
                   next = zx_add(x, step);
    zx_require(guest, !zx_test(guest, ZX_FLAGX, ZX_FLAGX_NEW_VARIABLE), REPORT_VARIABLE_NOT_FOUND);
    zx_require(guest, (peek(guest, value - 1) & VARIABLE_KIND) == VARIABLE_LOOP, REPORT_NEXT_WITHOUT_FOR);
    if (!zx_is_sound(guest, next))
        return zx_settled(guest);
    zx_store_number(guest, value, next);
    charge(guest, COST_NEXT + zx_cost_of_adding(x, step));
    if (loop_is_over(guest, value))
        return finish(guest, 0);
    return go_to(guest, peek_word(guest, value + LOOP_LINE), peek(guest, value + LOOP_STATEMENT));
}

/* ---- RUN and CLEAR ---- */

/* A RAMTOP of 0 keeps the old one. */
static Step clear(Guest *guest, int ramtop)
{
    const int variables = peek_word(guest, ZX_VARS);
    if (zx_raised(guest))
        return zx_settled(guest);
    ramtop = ramtop ? ramtop : peek_word(guest, ZX_RAMTOP);
    zx_reclaim(guest, variables, to_word(zx_variables_end(guest) - variables));
    zx_clear_screen(guest);
    if (!zx_require(guest,
                    ramtop > peek_word(guest, ZX_STKEND) + RAMTOP_MARGIN && ramtop <= peek_word(guest, ZX_P_RAMT),
                    REPORT_RAMTOP))
        return zx_settled(guest);
    const int statement_return = pop(guest), error_return = pop(guest);
    poke_word(guest, ZX_RAMTOP, ramtop);
    poke(guest, ramtop, ZX_GO_SUB_END);
    guest->sp = to_word(ramtop - 1);
    restack_returns(guest, error_return, statement_return);
    return finish(guest, 0);
}

Step zx_clear_statement(Guest *guest)
{
    return clear(guest, zx_pop_word(guest));
}

static Step clear_to_bc(Guest *guest)
{
    return clear(guest, guest->bc);
}

Step zx_run_statement(Guest *guest)
{
    const int line = pop_line_number(guest);
    if (zx_raised(guest))
        return zx_settled(guest);
    poke_word(guest, ZX_NEWPPC, line);
    poke(guest, ZX_NSPPC, 0);
    zx_restore(guest, 0);
    return clear(guest, 0);
}

static const SystemCall calls[] = {
    ZX_CALL("GO TO", 0x1E67, zx_go_to_statement, NULL, NULL, ZX_ALL,
            "Sets NEWPPC and NSPPC to jump to the line on the calculator stack."),
    ZX_CALL("RUN", 0x1EA1, zx_run_statement, NULL, NULL, ZX_ALL,
            "RUN, with the line on the calculator stack. Of the machine stack, only the return address and the error "
            "return above it are kept."),
    ZX_CALL("CLEAR", 0x1EAC, zx_clear_statement, NULL, NULL, ZX_ALL,
            "CLEAR, with RAMTOP or 0 on the calculator stack. Of the machine stack, only the return address and the "
            "error return above it are kept."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("CONTINUE", 0x1E5F, zx_continue_statement),
    ZX_ENTRY("GO TO HL AND D", 0x1E73, go_to_line_in_hl),
    ZX_ENTRY("CLEAR TO BC", 0x1EAF, clear_to_bc),
    ZX_ENTRY("CLEAR TO BC 2", 0x1EB7, clear_to_bc),
    ZX_ENTRY("GO SUB", 0x1EED, zx_go_sub_statement),
    ZX_ENTRY("RETURN FROM GO SUB", 0x1F23, zx_return_statement),
    RESUME_POINT(STEP_READ, start_loop),
};

const Manager zx_flow_manager = {"basic", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
