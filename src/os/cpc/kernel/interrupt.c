/* What the interrupt drives: the clock, the three lists of timers, and the asynchronous events that they kick.
 *
 * The handler in resident.asm calls TICK with interrupts off and the alternate registers in; then, if that left work
 * pending, SERVE_PENDING with the program's registers in. A resident kernel that came in a snapshot from another
 * emulator calls the same two addresses in the same way. */
#include "os/cpc/kernel/workspace.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/machine/machine.h"
#include "os/cpc/sound/sound.h"

enum { TICK = 0x00B1, SERVE_PENDING = 0x010A };

enum { CLOCK_SIZE = 5, INTERRUPTS_PER_SCAN = 6 };

static int first_of(const Guest *guest, KernelVariable list)
{
    return peek_word(guest, kernel_variable(guest, list));
}

/* ---- The tick ---- */

/* Kicks a timer's event, and goes on at `resume` with HL kept. An idle express asynchronous one runs at once,
 * uncounted; it is taken as near, since there can be no far call from here. */
static Step kick_timer_event(Guest *guest, int event, int resume)
{
    const int at_once = CLASS_ASYNCHRONOUS | CLASS_EXPRESS;
    const int count = signed_byte(peek(guest, event + EVENT_BLOCK_COUNT));
    if (count != 0 || (peek(guest, event + EVENT_BLOCK_CLASS) & at_once) != at_once) {
        cpc_kernel_kick(guest, event);
        charge(guest, MICROSECONDS(count == 0 ? 81 : 38));
        return jump(guest, resume);
    }
    push(guest, resume);
    push(guest, guest->hl);
    guest->de = to_word(event + EVENT_BLOCK_ROUTINE + 1);
    guest->hl = peek_word(guest, event + EVENT_BLOCK_ROUTINE);
    charge(guest, MICROSECONDS(69));
    return call(guest, guest->hl, EXPRESS_EVENT_HAS_RUN);
}

static Step express_event_has_run(Guest *guest)
{
    guest->hl = pop(guest);
    return finish(guest, 0);
}

/* Kicks the event of the timer block at HL, and goes on to those after it. */
static Step kick_timer_list(Guest *guest)
{
    const int block = guest->hl;
    if (is_list_end(block))
        return finish(guest, 0);
    guest->hl = peek_word(guest, block);
    return kick_timer_event(guest, block + TIMER_BLOCK_EVENT, KICK_TIMER_LIST);
}

static Step tick_keys_scanned(Guest *guest)
{
    if (!is_list_end(first_of(guest, TICKER_LIST)))
        poke_bits(guest, kernel_variable(guest, PENDING_FLAGS), PENDING_TICKERS, true);
    return finish(guest, MICROSECONDS(20));
}

static Step tick_sound(Guest *guest)
{
    const int countdown = kernel_variable(guest, SCAN_COUNTDOWN);
    cpc_sound_tick(guest);
    poke(guest, countdown, peek(guest, countdown) - 1);
    if (peek(guest, countdown) != 0)
        return finish(guest, MICROSECONDS(22));
    poke(guest, countdown, INTERRUPTS_PER_SCAN);
    charge(guest, MICROSECONDS(22));
    return call(guest, cpc_keys_scan_routine(guest), TICK_KEYS_SCANNED);
}

static Step tick_fast_tickers(Guest *guest)
{
    guest->hl = to_word(first_of(guest, FAST_TICKER_LIST));
    if (is_list_end(guest->hl))
        return tick_sound(guest);
    push(guest, TICK_SOUND);
    return kick_timer_list(guest);
}

static void count_time(Guest *guest)
{
    for (int i = 0; i < CLOCK_SIZE; i++) {
        const int digit = kernel_variable(guest, CLOCK) + i;
        poke(guest, digit, peek(guest, digit) + 1);
        if (peek(guest, digit) != 0)
            break;
    }
}

static Step tick(Guest *guest)
{
    count_time(guest);
    charge(guest, MICROSECONDS(22));
    guest->hl = to_word(first_of(guest, FRAME_FLYBACK_LIST));
    if (is_list_end(guest->hl) || !cpc_machine_in_flyback(guest))
        return tick_fast_tickers(guest);
    push(guest, TICK_FAST_TICKERS);
    return kick_timer_list(guest);
}

/* ---- On the kernel's own stack, with interrupts on only for the events' routines ---- */

/* Counts down the ticker block at HL, and goes on to those after it. */
static Step count_ticker(Guest *guest)
{
    const int block = guest->hl;
    if (is_list_end(block))
        return finish(guest, MICROSECONDS(8));
    const int count = peek_word(guest, block + TICKER_COUNT);
    guest->hl = peek_word(guest, block);
    charge(guest, MICROSECONDS(45));
    if (count > 1)
        poke_word(guest, block + TICKER_COUNT, count - 1);
    if (count != 1)
        return jump(guest, COUNT_TICKER);
    poke_word(guest, block + TICKER_COUNT, peek_word(guest, block + TICKER_RECHARGE));
    charge(guest, MICROSECONDS(30));
    return kick_timer_event(guest, block + TICKER_EVENT, COUNT_TICKER);
}

static Step leave_pending(Guest *guest)
{
    poke(guest, kernel_variable(guest, PENDING_FLAGS), 0);
    restore_registers(guest, SAVE_BC | SAVE_DE | SAVE_HL);
    guest->sp = peek_word(guest, kernel_variable(guest, INTERRUPTED_STACK));
    return finish(guest, MICROSECONDS(41));
}

static Step serve_next(Guest *guest)
{
    const int flags = kernel_variable(guest, PENDING_FLAGS);
    guest->hl = to_word(first_of(guest, PENDING_QUEUE));
    set_interrupts(guest, !is_list_end(guest->hl));
    if (!is_list_end(guest->hl)) {
        poke_word(guest, kernel_variable(guest, PENDING_QUEUE), peek_word(guest, guest->hl));
        charge(guest, MICROSECONDS(30));
        return call(guest, RUN_EVENT, SERVE_NEXT);
    }
    if (!(peek(guest, flags) & PENDING_TICKERS))
        return leave_pending(guest);
    poke_bits(guest, flags, PENDING_TICKERS, false);
    guest->hl = to_word(first_of(guest, TICKER_LIST));
    charge(guest, MICROSECONDS(20));
    return call(guest, COUNT_TICKER, SERVE_NEXT);
}

static Step serve_pending(Guest *guest)
{
    poke_word(guest, kernel_variable(guest, INTERRUPTED_STACK), guest->sp);
    guest->sp = to_word(kernel_variable(guest, EVENT_STACK_TOP));
    save_registers(guest, SAVE_BC | SAVE_DE | SAVE_HL);
    poke_bits(guest, kernel_variable(guest, PENDING_FLAGS), PENDING_IN_HAND, true);
    charge(guest, MICROSECONDS(30));
    return serve_next(guest);
}

/* ---- Snapshots ---- */

static void forget_kicks(Guest *guest, KernelVariable list, int event_offset)
{
    int block = first_of(guest, list);
    for (int i = 0; i < LONGEST_LIST && !is_list_end(block); i++, block = peek_word(guest, block)) {
        const int event = block + event_offset;
        if (peek(guest, event + EVENT_BLOCK_CLASS) & CLASS_ASYNCHRONOUS &&
            signed_byte(peek(guest, event + EVENT_BLOCK_COUNT)) > 0)
            poke(guest, event + EVENT_BLOCK_COUNT, 0);
    }
}

void cpc_kernel_abandon_interrupt(Guest *guest)
{
    forget_kicks(guest, FRAME_FLYBACK_LIST, TIMER_BLOCK_EVENT);
    forget_kicks(guest, FAST_TICKER_LIST, TIMER_BLOCK_EVENT);
    forget_kicks(guest, TICKER_LIST, TICKER_EVENT);
    poke_word(guest, kernel_variable(guest, PENDING_QUEUE), 0);
    poke(guest, kernel_variable(guest, PENDING_FLAGS), 0);
}

/* The original saves the three pairs in the other order. One that is above SP has not been changed yet, or is back. */
void cpc_kernel_leave_event_stack(Guest *guest)
{
    uint16_t *const pairs[] = {&guest->hl, &guest->de, &guest->bc};
    const int top = kernel_variable(guest, EVENT_STACK_TOP);
    if (guest->sp <= kernel_variable(guest, INTERRUPTED_STACK) || guest->sp > top)
        return;
    for (int i = 0; i < (int)COUNT_OF(pairs) && top - 2 * (i + 1) >= guest->sp; i++)
        *pairs[i] = peek_word(guest, top - 2 * (i + 1));
    guest->sp = peek_word(guest, kernel_variable(guest, INTERRUPTED_STACK));
}

/* ---- The lists ---- */

/* A block goes at the end, unless it is there already. */
static void add_timer(Guest *guest, KernelVariable list, int block)
{
    int link = kernel_variable(guest, list);
    for (int i = 0; i < LONGEST_LIST && !is_list_end(peek_word(guest, link)); i++) {
        link = peek_word(guest, link);
        if (link == to_word(block))
            return;
    }
    poke_word(guest, block, 0);
    poke_word(guest, link, block);
}

static bool delete_timer(Guest *guest, KernelVariable list, int block)
{
    return cpc_kernel_unlink(guest, kernel_variable(guest, list), block);
}

void cpc_kernel_add_frame_flyback(Guest *guest, int block)
{
    add_timer(guest, FRAME_FLYBACK_LIST, block);
}

void cpc_kernel_delete_frame_flyback(Guest *guest, int block)
{
    delete_timer(guest, FRAME_FLYBACK_LIST, block);
}

static void init_timer_event(Guest *guest)
{
    cpc_kernel_init_event(guest, guest->hl + TIMER_BLOCK_EVENT, guest->b, guest->c, guest->de);
    charge(guest, MICROSECONDS(45));
}

static Step kl_add_frame_fly(Guest *guest)
{
    add_timer(guest, FRAME_FLYBACK_LIST, guest->hl);
    return finish(guest, CALL_TIME(162));
}

static Step kl_new_frame_fly(Guest *guest)
{
    init_timer_event(guest);
    return kl_add_frame_fly(guest);
}

static Step kl_del_frame_fly(Guest *guest)
{
    delete_timer(guest, FRAME_FLYBACK_LIST, guest->hl);
    return finish(guest, CALL_TIME(160));
}

static Step kl_add_fast_ticker(Guest *guest)
{
    add_timer(guest, FAST_TICKER_LIST, guest->hl);
    return finish(guest, CALL_TIME(141));
}

static Step kl_new_fast_ticker(Guest *guest)
{
    init_timer_event(guest);
    return kl_add_fast_ticker(guest);
}

static Step kl_del_fast_ticker(Guest *guest)
{
    delete_timer(guest, FAST_TICKER_LIST, guest->hl);
    return finish(guest, CALL_TIME(139));
}

static Step kl_add_ticker(Guest *guest)
{
    poke_word(guest, guest->hl + TICKER_COUNT, guest->de);
    poke_word(guest, guest->hl + TICKER_RECHARGE, guest->bc);
    add_timer(guest, TICKER_LIST, guest->hl);
    return finish(guest, CALL_TIME(167));
}

static Step kl_del_ticker(Guest *guest)
{
    set_flag(guest, FLAG_C, delete_timer(guest, TICKER_LIST, guest->hl));
    guest->de = peek_word(guest, guest->hl + TICKER_COUNT);
    return finish(guest, CALL_TIME(150));
}

/* ---- The clock ---- */

static Step kl_time_please(Guest *guest)
{
    guest->hl = peek_word(guest, kernel_variable(guest, CLOCK));
    guest->de = peek_word(guest, kernel_variable(guest, CLOCK) + 2);
    return finish(guest, CALL_TIME(107));
}

static Step kl_time_set(Guest *guest)
{
    const int clock = kernel_variable(guest, CLOCK);
    poke_word(guest, clock, guest->hl);
    poke_word(guest, clock + 2, guest->de);
    poke(guest, clock + CLOCK_SIZE - 1, 0);
    return finish(guest, CALL_TIME(112));
}

#define BLOCK "HL:address block"
#define NEW_BLOCK BLOCK ", B:byte class, C:byte ROM select, DE:address routine"

static const SystemCall calls[] = {
    {"KL NEW FRAME FLY", EVERY_MODEL(KL_NEW_FRAME_FLY), EVERY_MODEL(0x0163), kl_new_frame_fly, NEW_BLOCK, NULL,
     "AF DE HL", "Sets up a 9-byte block in the central 32K, whose event is kicked at each frame flyback."},
    {"KL ADD FRAME FLY", EVERY_MODEL(KL_ADD_FRAME_FLY), EVERY_MODEL(0x016A), kl_add_frame_fly, BLOCK, NULL, "AF DE HL",
     "Puts a block that is already set up on the frame flyback list."},
    {"KL DEL FRAME FLY", EVERY_MODEL(KL_DEL_FRAME_FLY), EVERY_MODEL(0x0170), kl_del_frame_fly, BLOCK, NULL, "AF DE HL",
     "Takes a block off the frame flyback list."},
    {"KL NEW FAST TICKER", EVERY_MODEL(KL_NEW_FAST_TICKER), EVERY_MODEL(0x0176), kl_new_fast_ticker, NEW_BLOCK, NULL,
     "AF DE HL", "Sets up a 9-byte block in the central 32K, whose event is kicked 300 times a second."},
    {"KL ADD FAST TICKER", EVERY_MODEL(KL_ADD_FAST_TICKER), EVERY_MODEL(0x017D), kl_add_fast_ticker, BLOCK, NULL,
     "AF DE HL", "Puts a block that is already set up on the fast ticker list."},
    {"KL DEL FAST TICKER", EVERY_MODEL(KL_DEL_FAST_TICKER), EVERY_MODEL(0x0183), kl_del_fast_ticker, BLOCK, NULL,
     "AF DE HL", "Takes a block off the fast ticker list."},
    {"KL ADD TICKER", EVERY_MODEL(KL_ADD_TICKER), EVERY_MODEL(0x01B3), kl_add_ticker,
     BLOCK ", DE:number count, BC:number recharge", NULL, "AF BC DE HL",
     "Starts a 13-byte ticker block, whose event block lies 6 bytes in. The count falls 50 times a second; at 0 the "
     "event is kicked and the count recharged. A count of 0 stands still."},
    {"KL DEL TICKER", EVERY_MODEL(KL_DEL_TICKER), EVERY_MODEL(0x01C5), kl_del_ticker, BLOCK,
     "carry:flag found, DE:number count left if carry", "AF DE HL", "Takes a block off the ticker list."},
    {"KL TIME PLEASE", EVERY_MODEL(KL_TIME_PLEASE), EVERY_MODEL(0x0099), kl_time_please, NULL, "DEHL:number time", NULL,
     "Gives the number of interrupts so far, 300 to the second."},
    {"KL TIME SET", EVERY_MODEL(KL_TIME_SET), EVERY_MODEL(0x00A3), kl_time_set, "DEHL:number time", NULL, "AF",
     "Sets the count that KL TIME PLEASE gives."},
};

static const ResumePoint points[] = {
    RESUME_POINT(TICK, tick),
    RESUME_POINT(TICK_FAST_TICKERS, tick_fast_tickers),
    RESUME_POINT(TICK_SOUND, tick_sound),
    RESUME_POINT(TICK_KEYS_SCANNED, tick_keys_scanned),
    RESUME_POINT(KICK_TIMER_LIST, kick_timer_list),
    RESUME_POINT(EXPRESS_EVENT_HAS_RUN, express_event_has_run),
    RESUME_POINT(SERVE_PENDING, serve_pending),
    RESUME_POINT(SERVE_NEXT, serve_next),
    RESUME_POINT(COUNT_TICKER, count_ticker),
};

const Manager cpc_interrupt_manager = {.name = "kernel", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
