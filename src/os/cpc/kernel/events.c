/* Event blocks: kicking them, running their routines, and the queue of synchronous events. */
#include "os/cpc/kernel/workspace.h"

enum { MOST_KICKS = 127, COUNT_DISARMED = 0xC0, PRIORITY_DISABLED = 0x20 };

static int event_count(const Guest *guest, int block)
{
    return signed_byte(peek(guest, block + EVENT_BLOCK_COUNT));
}

static int event_class(const Guest *guest, int block)
{
    return peek(guest, block + EVENT_BLOCK_CLASS);
}

void cpc_kernel_init_event(Guest *guest, int block, int event_class, int rom, int routine)
{
    poke(guest, block + EVENT_BLOCK_COUNT, 0);
    poke(guest, block + EVENT_BLOCK_CLASS, event_class);
    poke_word(guest, block + EVENT_BLOCK_ROUTINE, routine);
    poke(guest, block + EVENT_BLOCK_ROM, rom);
}

bool cpc_kernel_unlink(Guest *guest, int head, int block)
{
    int link = head;
    for (int i = 0; i < LONGEST_LIST && !is_list_end(peek_word(guest, link)); i++) {
        if (peek_word(guest, link) == to_word(block)) {
            poke_word(guest, link, peek_word(guest, block));
            return true;
        }
        link = peek_word(guest, link);
    }
    return false;
}

/* ---- Kicks ---- */

/* The block goes before the first whose whole class byte is below `rank`. */
static void queue_synchronous(Guest *guest, int block, int rank)
{
    int link = kernel_variable(guest, SYNCHRONOUS_QUEUE);
    for (int i = 0; i < LONGEST_LIST; i++) {
        const int next = peek_word(guest, link);
        if (is_list_end(next) || event_class(guest, next) < rank)
            break;
        link = next;
    }
    poke_word(guest, block, peek_word(guest, link));
    poke_word(guest, link, block);
}

/* Counts a kick, and queues a synchronous event. Returns whether it is an asynchronous one that now has to be run. */
static bool count_kick(Guest *guest, int block)
{
    const int count = event_count(guest, block);
    if (count < 0 || count == MOST_KICKS)
        return false;
    poke(guest, block + EVENT_BLOCK_COUNT, count + 1);
    if (count > 0)
        return false;
    if (event_class(guest, block) & CLASS_ASYNCHRONOUS)
        return true;
    queue_synchronous(guest, block, event_class(guest, block));
    return false;
}

/* Queues an asynchronous event for the end of the interrupt. */
static void defer_event(Guest *guest, int block)
{
    const int queue = kernel_variable(guest, PENDING_QUEUE);
    const int last = kernel_variable(guest, PENDING_LAST);
    poke_word(guest, block, 0);
    poke_word(guest, is_list_end(peek_word(guest, queue)) ? queue : peek_word(guest, last), block);
    poke_word(guest, last, block);
    poke_bits(guest, kernel_variable(guest, PENDING_FLAGS), PENDING_EVENTS, true);
}

void cpc_kernel_kick(Guest *guest, int block)
{
    if (count_kick(guest, block))
        defer_event(guest, block);
}

/* Takes off the kick that has been served, and says whether more are left. The routine may have cleared the count or
 * disarmed the event. */
static bool count_down(Guest *guest, int block)
{
    const int count = event_count(guest, block);
    if (count > 0)
        poke(guest, block + EVENT_BLOCK_COUNT, count - 1);
    return count > 1;
}

/* ---- Running ---- */

/* Routines find the user's field of their block from DE if they are near, and from HL if far. */
static Step enter_event_routine(Guest *guest, int block)
{
    guest->hl = to_word(block + EVENT_BLOCK_ROUTINE);
    if (!(event_class(guest, block) & CLASS_NEAR))
        return jump(guest, KL_FAR_ICALL);
    guest->de = to_word(guest->hl + 1);
    guest->hl = peek_word(guest, guest->hl);
    return jump(guest, guest->hl);
}

/* Runs the asynchronous event at HL once for each kick. */
static Step run_event(Guest *guest)
{
    push(guest, guest->hl);
    push(guest, EVENT_HAS_RUN);
    charge(guest, MICROSECONDS(36));
    return enter_event_routine(guest, guest->hl);
}

static Step event_has_run(Guest *guest)
{
    guest->hl = pop(guest);
    if (count_down(guest, guest->hl))
        return run_event(guest);
    return finish(guest, MICROSECONDS(12));
}

Step cpc_kernel_kick_now(Guest *guest, int block)
{
    const bool in_interrupt_path = guest->f_alt & FLAG_C;
    if (!count_kick(guest, block))
        return finish(guest, MICROSECONDS(event_count(guest, block) == 1 ? 84 : 28));
    if (in_interrupt_path) {
        defer_event(guest, block);
        return finish(guest, MICROSECONDS(60));
    }
    guest->hl = to_word(block);
    charge(guest, MICROSECONDS(25));
    return run_event(guest);
}

/* ---- Snapshots ---- */

void cpc_kernel_requeue(Guest *guest, int block)
{
    cpc_kernel_unlink(guest, kernel_variable(guest, SYNCHRONOUS_QUEUE), block);
    if (event_count(guest, block) > 0)
        queue_synchronous(guest, block, event_class(guest, block));
}

void cpc_kernel_set_priority(Guest *guest, int event_class)
{
    const int priority = kernel_variable(guest, CURRENT_PRIORITY);
    poke(guest, priority, (peek(guest, priority) & PRIORITY_DISABLED) | event_class);
}

/* ---- The entries ---- */

static Step kl_init_event(Guest *guest)
{
    cpc_kernel_init_event(guest, guest->hl, guest->b, guest->c, guest->de);
    guest->hl = to_word(guest->hl + EVENT_BLOCK_SIZE);
    return finish(guest, CALL_TIME(119));
}

static Step kl_event(Guest *guest)
{
    return cpc_kernel_kick_now(guest, guest->hl);
}

static Step kl_sync_reset(Guest *guest)
{
    poke(guest, kernel_variable(guest, SYNCHRONOUS_QUEUE) + 1, 0);
    poke(guest, kernel_variable(guest, CURRENT_PRIORITY), 0);
    return finish(guest, CALL_TIME(102));
}

void cpc_kernel_delete_synchronous(Guest *guest, int block)
{
    poke(guest, block + EVENT_BLOCK_COUNT, COUNT_DISARMED);
    cpc_kernel_unlink(guest, kernel_variable(guest, SYNCHRONOUS_QUEUE), block);
}

static Step kl_del_synchronous(Guest *guest)
{
    cpc_kernel_delete_synchronous(guest, guest->hl);
    return finish(guest, CALL_TIME(158));
}

bool cpc_kernel_event_waiting(const Guest *guest)
{
    const int first = peek_word(guest, kernel_variable(guest, SYNCHRONOUS_QUEUE));
    return !is_list_end(first) && event_class(guest, first) > peek(guest, kernel_variable(guest, CURRENT_PRIORITY));
}

static Step kl_next_sync(Guest *guest)
{
    const int queue = kernel_variable(guest, SYNCHRONOUS_QUEUE);
    const int priority = kernel_variable(guest, CURRENT_PRIORITY);
    const bool waiting = cpc_kernel_event_waiting(guest);
    set_flag(guest, FLAG_C, waiting);
    if (!waiting)
        return finish(guest, CALL_TIME(106));
    guest->hl = peek_word(guest, queue);
    guest->a = peek(guest, priority);
    poke(guest, priority, event_class(guest, guest->hl));
    poke_word(guest, queue, peek_word(guest, guest->hl));
    return finish(guest, CALL_TIME(150));
}

static Step kl_do_sync(Guest *guest)
{
    charge(guest, CALL_TIME(112));
    return enter_event_routine(guest, guest->hl);
}

static Step kl_done_sync(Guest *guest)
{
    poke(guest, kernel_variable(guest, CURRENT_PRIORITY), guest->a);
    if (!count_down(guest, guest->hl))
        return finish(guest, CALL_TIME(106));
    queue_synchronous(guest, guest->hl, 0); /* last, so that it cannot starve the others */
    return finish(guest, CALL_TIME(163));
}

static Step allow_normal_events(Guest *guest, bool allowed)
{
    guest->hl = to_word(kernel_variable(guest, CURRENT_PRIORITY));
    poke_bits(guest, guest->hl, PRIORITY_DISABLED, !allowed);
    return finish(guest, CALL_TIME(101));
}

static Step kl_event_disable(Guest *guest)
{
    return allow_normal_events(guest, false);
}

static Step kl_event_enable(Guest *guest)
{
    return allow_normal_events(guest, true);
}

static Step kl_disarm_event(Guest *guest)
{
    poke(guest, guest->hl + EVENT_BLOCK_COUNT, COUNT_DISARMED);
    return finish(guest, CALL_TIME(105));
}

#define BLOCK "HL:address event block"

static const SystemCall calls[] = {
    {"KL INIT EVENT", EVERY_MODEL(KL_INIT_EVENT), EVERY_MODEL(0x01D2), kl_init_event,
     BLOCK ", B:byte class, C:byte ROM select, DE:address routine", "HL:address end of block", NULL,
     "Fills in a 7-byte event block in the central 32K. Class bit 0: the routine is near; bits 1 to 4: priority; bit "
     "6: express; bit 7: asynchronous."},
    {"KL EVENT", EVERY_MODEL(KL_EVENT), EVERY_MODEL(0x01E2), kl_event, BLOCK, NULL, "AF BC DE HL",
     "Kicks an event. A synchronous one joins the queue; an asynchronous one runs before this returns."},
    {"KL SYNC RESET", EVERY_MODEL(KL_SYNC_RESET), BY_FIRMWARE(0x0228, 0x0227), kl_sync_reset, NULL, NULL, "AF HL",
     "Empties the queue of synchronous events and clears the current priority. The events' counts stay as they are."},
    {"KL DEL SYNCHRONOUS", EVERY_MODEL(KL_DEL_SYNCHRONOUS), BY_FIRMWARE(0x0285, 0x0284), kl_del_synchronous, BLOCK,
     NULL, "AF BC DE HL", "Disarms a synchronous event and takes it off the queue."},
    {"KL NEXT SYNC", EVERY_MODEL(KL_NEXT_SYNC), BY_FIRMWARE(0x0256, 0x0255), kl_next_sync, NULL,
     "carry:flag found, HL:address event block if carry, A:byte previous priority if carry", "AF DE HL",
     "Takes the first synchronous event off the queue if it outranks the current priority, which becomes its own."},
    {"KL DO SYNC", EVERY_MODEL(KL_DO_SYNC), BY_FIRMWARE(0x021A, 0x0219), kl_do_sync, BLOCK, NULL, "AF BC DE HL",
     "Calls the routine of an event given by KL NEXT SYNC."},
    {"KL DONE SYNC", EVERY_MODEL(KL_DONE_SYNC), BY_FIRMWARE(0x0277, 0x0276), kl_done_sync,
     "A:byte previous priority, " BLOCK, NULL, "AF BC DE HL",
     "Puts the priority back after an event has run, and sends the event to the back of the queue if it has kicks "
     "left."},
    {"KL EVENT DISABLE", EVERY_MODEL(KL_EVENT_DISABLE), BY_FIRMWARE(0x0295, 0x0294), kl_event_disable, NULL, NULL, "HL",
     "Holds back all synchronous events but the express ones."},
    {"KL EVENT ENABLE", EVERY_MODEL(KL_EVENT_ENABLE), BY_FIRMWARE(0x029B, 0x029A), kl_event_enable, NULL, NULL, "HL",
     "Undoes KL EVENT DISABLE."},
    {"KL DISARM EVENT", EVERY_MODEL(KL_DISARM_EVENT), BY_FIRMWARE(0x028E, 0x028D), kl_disarm_event, BLOCK, NULL, "AF",
     "Makes an asynchronous event ignore kicks until it is initialised again."},
};

static const ResumePoint points[] = {
    RESUME_POINT(RUN_EVENT, run_event),
    RESUME_POINT(EVENT_HAS_RUN, event_has_run),
};

const Manager cpc_events_manager = {.name = "kernel", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
