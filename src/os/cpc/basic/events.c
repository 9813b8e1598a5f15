/* Timers, sound queues and ESC. Each is a synchronous event of the kernel's, which is taken between statements. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"
#include "os/cpc/kernel/kernel.h"
#include "os/cpc/keys/keys.h"

enum { TIMERS = 4, TIMER_SIZE = 18, CHANNELS = 3, SOUND_EVENT_SIZE = 12 };

/* After the kernel's part of one of our blocks: the byte before the subroutine's line. */
enum { EVENT_DESTINATION = 10 };

/* A sound event ranks with timer 2. */
enum { CLASS_OF_TIMER_0 = 2, CLASS_OF_SOUND = 8, THIS_UPPER_ROM = 0xFD };

static int timer_at(const Basic *basic, int timer)
{
    return basic->at->timers + timer * TIMER_SIZE;
}

static int sound_event_at(const Basic *basic, int channel)
{
    return basic->at->sound_events + channel * SOUND_EVENT_SIZE;
}

static void initialise_event(Basic *basic, int block, int event_class)
{
    set_byte(basic, block + EVENT_BLOCK_COUNT, 0);
    set_byte(basic, block + EVENT_BLOCK_CLASS, event_class);
    set_word(basic, block + EVENT_BLOCK_ROUTINE, ROM_GOSUB_EVENT);
    set_byte(basic, block + EVENT_BLOCK_ROM, THIS_UPPER_ROM);
}

void basic_arm_break(Basic *basic)
{
    if (!byte_at(basic, basic->at->break_ignored))
        ask(basic, KM_ARM_BREAK, .bc = THIS_UPPER_ROM, .de = ROM_BREAK_EVENT);
}

/* A subroutine. */
Point basic_reset_events(Basic *basic)
{
    ask(basic, SOUND_RESET);
    for (int timer = 0; timer < TIMERS; timer++)
        ask(basic, KL_DEL_TICKER, .hl = timer_at(basic, timer));
    ask(basic, KM_DISARM_BREAK);
    ask(basic, KL_SYNC_RESET);
    return AT_EVENTS_STOPPED;
}

Point basic_events_stopped(Basic *basic)
{
    for (int timer = 0; timer < TIMERS; timer++)
        initialise_event(basic, timer_at(basic, timer) + TICKER_EVENT, CLASS_OF_TIMER_0 << timer);
    for (int channel = 0; channel < CHANNELS; channel++)
        initialise_event(basic, sound_event_at(basic, channel), CLASS_OF_SOUND);
    set_word(basic, basic->at->break_routine, 0);
    set_byte(basic, basic->at->break_ignored, 0);
    basic_arm_break(basic);
    return pop(basic->guest);
}

/* ---- Taking over from the original ---- */

/* The block of the innermost event whose subroutine is running, of all or if it is `wanted`; else 0. */
static int event_in_hand(const Basic *basic, int wanted)
{
    for (int top = word_at(basic, basic->at->stack_top), size; (size = frame_below(basic, top)); top -= size) {
        const int block = word_at(basic, top - size + FRAME_BLOCK);
        if (size == EVENT_FRAME && (!wanted || block == wanted))
            return block;
    }
    return 0;
}

static void adopt_event(Basic *basic, int block, int routine)
{
    set_word(basic, block + EVENT_BLOCK_ROUTINE, routine);
    if (!event_in_hand(basic, block))
        cpc_kernel_requeue(basic->guest, block);
}

void basic_adopt_events(Basic *basic)
{
    const int innermost = event_in_hand(basic, 0), break_block = cpc_keys_break_event(basic->guest);
    cpc_kernel_set_priority(basic->guest, innermost ? byte_at(basic, innermost + EVENT_BLOCK_CLASS) : 0);
    for (int timer = 0; timer < TIMERS; timer++)
        adopt_event(basic, timer_at(basic, timer) + TICKER_EVENT, ROM_GOSUB_EVENT);
    for (int channel = 0; channel < CHANNELS; channel++)
        adopt_event(basic, sound_event_at(basic, channel), ROM_GOSUB_EVENT);
    set_word(basic, break_block + EVENT_BLOCK_ROUTINE, ROM_BREAK_EVENT);
    if (!event_in_hand(basic, break_block))
        basic_arm_break(basic);
}

/* ---- Statements ---- */

static void take_subroutine(Basic *basic, int place)
{
    const int destination = expect(basic, TOKEN_GOSUB) ? basic_take_destination(basic) : 0;
    if (!basic->error)
        set_word(basic, place, destination);
}

Point basic_set_timer(Basic *basic)
{
    const int delay = integer_argument(basic, 0), timer = timer_at(basic, optional_argument(basic, 1, 0));
    take_subroutine(basic, timer + TICKER_EVENT + EVENT_DESTINATION);
    ask(basic, KL_ADD_TICKER, .bc = basic->keyword == TOKEN_EVERY ? delay : 0, .de = delay, .hl = timer);
    return AT_STATEMENT_END;
}

Point basic_remain(Basic *basic)
{
    ask(basic, KL_DEL_TICKER, .hl = timer_at(basic, integer_argument(basic, 0)));
    return AT_TIMER_STOPPED;
}

Point basic_timer_stopped(Basic *basic)
{
    return flag(basic->guest, FLAG_C) ? AT_GIVE_DE : give(basic, integer_value(0));
}

int basic_take_sound_event(Basic *basic, int channel)
{
    take_subroutine(basic, sound_event_at(basic, channel) + EVENT_DESTINATION);
    return sound_event_at(basic, channel);
}

Point basic_mask_events(Basic *basic)
{
    ask(basic, basic->keyword == TOKEN_DI ? KL_EVENT_DISABLE : KL_EVENT_ENABLE);
    return AT_STATEMENT_END;
}

Point basic_on_break(Basic *basic)
{
    const bool ignored = basic->is_11 && accept(basic, TOKEN_CONT);
    const bool was_ignored = byte_at(basic, basic->at->break_ignored);
    if (ignored)
        ask(basic, KM_DISARM_BREAK);
    else if (accept(basic, TOKEN_STOP))
        set_word(basic, basic->at->break_routine, 0);
    else
        take_subroutine(basic, basic->at->break_routine);
    set_byte(basic, basic->at->break_ignored, ignored);
    if (was_ignored)
        basic_arm_break(basic);
    return AT_STATEMENT_END;
}

/* ---- Taking an event ---- */

static Point call_subroutine(Basic *basic, int block, int priority, int destination)
{
    const int frame = basic_push_frame(basic, EVENT_FRAME);
    if (frame) {
        set_byte(basic, frame + FRAME_PRIORITY, priority);
        set_word(basic, frame + FRAME_BLOCK, block);
    }
    return basic_go_to(basic, destination);
}

static Point end_event(Basic *basic, int block, int priority)
{
    ask(basic, KL_DONE_SYNC, .a = priority, .hl = block);
    if (word_at(basic, block + EVENT_BLOCK_ROUTINE) == ROM_BREAK_EVENT)
        basic_arm_break(basic);
    return AT_STATEMENT;
}

Point basic_return_from_event(Basic *basic, int frame)
{
    return end_event(basic, word_at(basic, frame + FRAME_BLOCK), byte_at(basic, frame + FRAME_PRIORITY));
}

Point basic_event_taken(Basic *basic)
{
    Guest *guest = basic->guest;
    if (!flag(guest, FLAG_C))
        return AT_CLAUSE;
    const int block = guest->hl, priority = guest->a, routine = word_at(basic, block + EVENT_BLOCK_ROUTINE);
    if (routine == ROM_GOSUB_EVENT && !in_direct_mode(basic))
        return call_subroutine(basic, block, priority, word_at(basic, block + EVENT_DESTINATION));
    if (routine != ROM_BREAK_EVENT) {
        ask(basic, KL_DO_SYNC, .hl = block);
        return end_event(basic, block, priority);
    }
    push(guest, block);
    push(guest, priority);
    ask(basic, KM_READ_CHAR);
    return AT_KEY_DISCARDED;
}

/* ---- ESC pauses. Then ESC breaks, and any other key goes on. The event waits on the machine's stack. ---- */

/* Keys that were typed before ESC are lost. */
Point basic_key_discarded(Basic *basic)
{
    if (flag(basic->guest, FLAG_C) && basic->guest->a != BREAK_MARK) {
        ask(basic, KM_READ_CHAR);
        return AT_KEY_DISCARDED;
    }
    ask(basic, AT_PAUSE_FOR_KEY);
    return AT_PAUSE_OVER;
}

/* Until the subroutine of ON BREAK returns, ESC does nothing and no other event runs. */
Point basic_pause_over(Basic *basic)
{
    const int priority = pop(basic->guest), block = pop(basic->guest),
              destination = word_at(basic, basic->at->break_routine);
    if (flag(basic->guest, FLAG_C))
        return end_event(basic, block, priority);
    if (destination && !in_direct_mode(basic)) {
        ask(basic, SOUND_CONTINUE);
        return call_subroutine(basic, block, priority, destination);
    }
    ask(basic, KL_DONE_SYNC, .a = priority, .hl = block);
    return basic_report_break(basic);
}

/* A subroutine, which gives carry to go on. */
Point basic_pause_for_key(Basic *basic)
{
    ask(basic, SOUND_HOLD);
    ask(basic, TXT_CUR_ON);
    ask(basic, KM_WAIT_CHAR);
    return AT_PAUSE_KEY;
}

Point basic_pause_key(Basic *basic)
{
    const int key = basic->guest->a;
    if (key == BREAK_MARK) {
        ask(basic, KM_WAIT_CHAR);
        return AT_PAUSE_KEY;
    }
    ask(basic, TXT_CUR_OFF);
    if (key != ESCAPE_KEY)
        ask(basic, SOUND_CONTINUE);
    if (key != ESCAPE_KEY && key != ' ')
        ask(basic, KM_CHAR_RETURN, .a = key);
    return key == ESCAPE_KEY ? AT_RETURN_NO_CARRY : AT_RETURN_CARRY;
}

Point basic_return_carry(Basic *basic)
{
    set_flag(basic->guest, FLAG_C, true);
    return pop(basic->guest);
}

Point basic_return_no_carry(Basic *basic)
{
    set_flag(basic->guest, FLAG_C, false);
    return pop(basic->guest);
}
