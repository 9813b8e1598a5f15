/* The loop that runs actions and makes their calls, and the step from one statement to the next. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"
#include "os/cpc/kernel/kernel.h"

enum { COST_STATEMENT = 110, COST_EMPTY_STATEMENT = 50, COST_LINE = 40 };

/* Costs are as a program measures them, with the interrupts that take a twelfth of the time. In 256ths: */
enum { SHARE_OF_11 = 234, SHARE_OF_10 = 241 };

/* In turbo the clock must still move, or a program that waits for it would never end. */
enum { TURBO_FACTOR = 256, TURBO_BATCH = 64 };

/* No list in guest memory, however it is damaged, holds the host for more actions than this. */
enum { MOST_ACTIONS = 2000 };

#define POINT_ROW(number, name, action) [(number)-FIRST_POINT] = (action),
static const Action actions[] = {BASIC_POINTS(POINT_ROW)};

void basic_attach(Basic *basic, Guest *guest)
{
    basic->guest = guest;
    basic->at = basic_workspace(guest->model);
    basic->is_11 = cpc_has_firmware_11(guest);
    const int own = basic->at->own;
    basic->text = word_at(basic, basic->at->text);
    basic->values = word_at(basic, own + OWN_VALUES);
    basic->value = slot_at(basic, own + OWN_VALUE);
    basic->target = (Target){word_at(basic, own + OWN_TARGET), (ValueType)byte_at(basic, own + OWN_TARGET_TYPE)};
    basic->keyword = basic->arguments = basic->argument_count = 0;
    basic->error = basic->statements = basic->scratch_used = basic->call_count = 0;
    basic->cost = 0;
}

static void detach(Basic *basic)
{
    const int own = basic->at->own;
    set_word(basic, basic->at->text, basic->text);
    set_word(basic, own + OWN_VALUES, basic->values);
    set_slot(basic, own + OWN_VALUE, basic->value);
    set_word(basic, own + OWN_TARGET, basic->target.address);
    set_byte(basic, own + OWN_TARGET_TYPE, (int)basic->target.type);
    const int64_t share = basic->cost * (basic->is_11 ? SHARE_OF_11 : SHARE_OF_10) / 256;
    const int t_states = MICROSECONDS(share < LONGEST_DELAY ? (int)share : LONGEST_DELAY);
    delay(basic->guest, basic->guest->turbo ? t_states / TURBO_FACTOR : t_states);
}

/* ---- Calls ---- */

static void load_pairs(Guest *guest, const Call *call)
{
    guest->bc = to_word(call->bc);
    guest->de = to_word(call->de);
    guest->hl = to_word(call->hl);
}

/* A call that waits its turn on the stack leaves out the pairs that are zero: programs keep code not far below. */
static void stack_call(Guest *guest, const Call *call)
{
    load_pairs(guest, call);
    const int pairs = (guest->bc ? SAVE_BC : 0) | (guest->de ? SAVE_DE : 0) | (guest->hl ? SAVE_HL : 0);
    save_registers(guest, pairs);
    push(guest, make_word(call->a, pairs));
    push(guest, call->routine);
    push(guest, AT_STACKED_CALL);
}

Point basic_stacked_call(Basic *basic)
{
    Guest *guest = basic->guest;
    const Point routine = pop(guest);
    const int a_and_pairs = pop(guest);
    guest->a = high_byte(a_and_pairs);
    guest->bc = guest->de = guest->hl = 0;
    restore_registers(guest, a_and_pairs & (SAVE_BC | SAVE_DE | SAVE_HL));
    return routine;
}

/* Gives the first of the queued calls, with the rest and `next` on the stack behind it. */
static Point begin_calls(Basic *basic, Point next)
{
    Guest *guest = basic->guest;
    push(guest, (int)next);
    while (--basic->call_count)
        stack_call(guest, &basic->calls[basic->call_count]);
    guest->a = low_byte(basic->calls[0].a);
    load_pairs(guest, &basic->calls[0]);
    basic->scratch_used = 0;
    return (Point)basic->calls[0].routine;
}

Point basic_pause(Basic *basic, Point point)
{
    push(basic->guest, (int)point);
    return (Point)ROM_RESUME;
}

Point basic_idle(Basic *basic, Point point)
{
    wait_at(basic->guest, ROM_RESUME);
    return basic_pause(basic, point);
}

/* What is no point is an address: of a firmware entry, or in our ROM. */
Step basic_interpret(Guest *guest, Point point)
{
    Basic basic;
    basic_attach(&basic, guest);
    for (int count = 0; (size_t)point - FIRST_POINT < COUNT_OF(actions); count++) {
        const Action action = actions[point - FIRST_POINT];
        if (count == MOST_ACTIONS) {
            point = basic_pause(&basic, point);
            break;
        }
        point = action ? action(&basic) : fail(&basic, ERROR_SYNTAX);
        if (basic.error) {
            set_byte(&basic, basic.at->own + OWN_PENDING_ERROR, basic.error);
            basic.error = ERROR_NONE;
            point = AT_RAISE_ERROR;
        }
        if (basic.call_count)
            point = begin_calls(&basic, point);
    }
    detach(&basic);
    if ((int)point >= JUMPBLOCK_START && (int)point < UPPER_ROM_START)
        return cpc_call_firmware(guest, (int)point, ROM_RESUME);
    return jump(guest, (int)point);
}

/* ---- Statements ---- */

Point basic_misplaced(Basic *basic)
{
    return fail(basic, ERROR_SYNTAX);
}

static bool runs_in_batches(const Guest *guest)
{
    return guest->turbo && !guest->observe;
}

Point basic_statement(Basic *basic)
{
    Guest *guest = basic->guest;
    guest->sp = MACHINE_STACK_TOP;
    if (basic->statements >= (runs_in_batches(guest) ? TURBO_BATCH : 1))
        return basic_pause(basic, AT_STATEMENT);
    set_word(basic, basic->at->statement, basic->text - 1);
    basic->values = word_at(basic, basic->at->stack_top);
    if (guest->observe && word_at(basic, basic->at->line))
        guest_report_statement(guest, word_at(basic, word_at(basic, basic->at->line)));
    /* Only an interrupt or a call brings an event, so there is none in the middle of a batch. */
    if (basic->statements++ == 0 && cpc_kernel_event_waiting(guest)) {
        ask(basic, KL_NEXT_SYNC);
        return AT_EVENT_TAKEN;
    }
    return basic_clause(basic);
}

/* What follows THEN or ELSE comes here: for RESUME and for events it is part of the IF. */
Point basic_clause(Basic *basic)
{
    const int token = look(basic);
    spend(basic, token > TOKEN_COLON ? COST_STATEMENT : COST_EMPTY_STATEMENT);
    if (is_variable_token(token))
        return basic_let(basic);
    if (token <= TOKEN_COLON)
        return AT_STATEMENT_END;
    basic->text++;
    if (token == TOKEN_RSX)
        return AT_RSX;
    return token >= FIRST_KEYWORD_TOKEN ? basic_take_arguments(basic, token) : fail(basic, ERROR_SYNTAX);
}

/* The next line is the one that follows in memory, whatever the length of this one says. */
static Point next_line(Basic *basic)
{
    const int line = basic->text;
    if (!is_line(basic, line))
        return basic_run_out(basic);
    set_word(basic, basic->at->line, line + LINE_NUMBER);
    basic->text = line + LINE_TOKENS;
    spend(basic, COST_LINE);
    guest_report_line(basic->guest, number_of_line(basic, line));
    if (!runs_in_batches(basic->guest))
        basic->statements = 1; /* the routine ends here, so that a debugger can stop before the line */
    if (byte_at(basic, basic->at->tracing))
        basic_say(basic, "[%d]", number_of_line(basic, line));
    return AT_STATEMENT;
}

Point basic_statement_end(Basic *basic)
{
    if (selected_stream(basic) != 0) {
        select_stream(basic, 0);
        return AT_STATEMENT_END;
    }
    const int token = look(basic);
    if (token > TOKEN_COLON)
        return fail(basic, ERROR_SYNTAX);
    basic->text++;
    return token == TOKEN_COLON ? AT_STATEMENT : next_line(basic);
}
