/* SOUND, its envelopes and its queues. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/kernel/kernel.h"

enum { USUAL_DURATION = 20, USUAL_VOLUME = 12 };

/* An envelope is a count, then sections of three bytes. */
enum {
    LAST_ENVELOPE = 15,
    MOST_SECTIONS = 5,
    SECTION_SIZE = 3,
    REPEATS = 0x80,
    HARDWARE_SECTION = 0x80,
    PERIOD_SECTION = 0xF0
};

Point basic_sound(Basic *basic)
{
    const int period = integer_argument(basic, 1), duration = optional_argument(basic, 2, USUAL_DURATION);
    const uint8_t block[] = {
        low_byte(integer_argument(basic, 0)),     /* channels */
        low_byte(optional_argument(basic, 4, 0)), /* volume envelope */
        low_byte(optional_argument(basic, 5, 0)), /* tone envelope */
        low_byte(period),
        high_byte(period),
        low_byte(optional_argument(basic, 6, 0)), /* noise */
        low_byte(optional_argument(basic, 3, USUAL_VOLUME)),
        low_byte(duration),
        high_byte(duration),
    };
    poke_block(basic->guest, basic->at->sound_block, block, sizeof block);
    expect_statement_end(basic);
    return AT_QUEUE_SOUND;
}

Point basic_queue_sound(Basic *basic)
{
    ask(basic, SOUND_QUEUE, .hl = basic->at->sound_block);
    return AT_SOUND_OFFERED;
}

/* While the queue is full, events still run; the statement then starts again. */
Point basic_sound_offered(Basic *basic)
{
    if (flag(basic->guest, FLAG_C))
        return AT_STATEMENT_END;
    if (!cpc_kernel_event_waiting(basic->guest))
        return basic_idle(basic, AT_QUEUE_SOUND);
    rewind_statement(basic);
    return AT_STATEMENT;
}

Point basic_release_sound(Basic *basic)
{
    ask(basic, SOUND_RELEASE, .a = integer_argument(basic, 0));
    return AT_STATEMENT_END;
}

static int channel_bit(Basic *basic)
{
    const int bit = integer_argument(basic, 0);
    if (bit != 1 && bit != 2 && bit != 4)
        fail(basic, ERROR_IMPROPER_ARGUMENT);
    return bit;
}

Point basic_sq(Basic *basic)
{
    ask(basic, SOUND_CHECK, .a = channel_bit(basic));
    return AT_GIVE_A;
}

Point basic_on_sq(Basic *basic)
{
    const int bit = channel_bit(basic);
    ask(basic, SOUND_ARM_EVENT, .a = bit, .hl = basic_take_sound_event(basic, bit / 2));
    return AT_STATEMENT_END;
}

/* ---- ENV and ENT. The keyword and the envelope's number wait on the stack. ---- */

static int section_count(const Basic *basic)
{
    return byte_at(basic, basic->at->envelope_block) & ~REPEATS;
}

static Point next_section(Basic *basic)
{
    const bool is_tone = stacked(basic->guest, 0) == TOKEN_ENT;
    if (section_count(basic) < MOST_SECTIONS && accept(basic, ',')) {
        if (accept(basic, TOKEN_EQUAL))
            return basic_take_arguments(basic, is_tone ? FORM_ENT_PERIOD : FORM_ENV_HARDWARE);
        return basic_take_arguments(basic, is_tone ? FORM_ENT_STEPS : FORM_ENV_STEPS);
    }
    expect_statement_end(basic);
    ask(basic, is_tone ? SOUND_TONE_ENVELOPE : SOUND_AMPL_ENVELOPE, .a = stacked(basic->guest, 1),
        .hl = basic->at->envelope_block);
    return AT_STATEMENT_END;
}

Point basic_envelope(Basic *basic)
{
    const int number = integer_argument(basic, 0);
    const bool repeats = basic->keyword == TOKEN_ENT && number < 0;
    push(basic->guest, in_range(basic, repeats ? -number : number, 1, LAST_ENVELOPE));
    push(basic->guest, basic->keyword);
    set_byte(basic, basic->at->envelope_block, repeats ? REPEATS : 0);
    return next_section(basic);
}

Point basic_add_section(Basic *basic)
{
    const int block = basic->at->envelope_block, section = block + 1 + SECTION_SIZE * section_count(basic);
    const int first = integer_argument(basic, 0), second = integer_argument(basic, 1);
    if (basic->keyword == FORM_ENV_HARDWARE) {
        set_byte(basic, section, HARDWARE_SECTION | first);
        set_word(basic, section + 1, second);
    } else if (basic->keyword == FORM_ENT_PERIOD) {
        set_byte(basic, section, PERIOD_SECTION | high_byte(first));
        set_word(basic, section + 1, make_word(second, first));
    } else {
        set_byte(basic, section,
                 in_range(basic, first, 0, (basic->keyword == FORM_ENV_STEPS ? HARDWARE_SECTION : PERIOD_SECTION) - 1));
        set_word(basic, section + 1,
                 make_word(integer_argument(basic, 2), in_range(basic, second, INT8_MIN, INT8_MAX)));
    }
    set_byte(basic, block, byte_at(basic, block) + 1);
    return next_section(basic);
}
