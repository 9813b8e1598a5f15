/* The beeper. Its time is the sound itself, so turbo does not shorten it. */
#include "os/zx/sound/beeper.h"

#include "os/zx/calculator/stack.h"

#include <math.h>

enum { JOIN_TONE = 0x03D1, SPEAKER_OUT = 0x3D20, SPEAKER_IN = 0x3D21 };
enum { BORDER = 0x07, MIC_OFF = 0x08, SPEAKER = 0x10, T_STATES_PER_UNIT = 4, HALF_CYCLE_OVERHEAD = 118 };
enum { SETTING_UP = 230, WINDING_DOWN = 50, LONGEST_SECONDS = 10, LOWEST_PITCH = -60, HIGHEST_PITCH = 127 };

static const double middle_c = 261.625565, semitone_slope = 0.0577622650;

/* Meanwhile A holds the border, HL the period, and DE the cycles left. */
static void move_speaker(Guest *guest, int level)
{
    guest->a = low_byte((guest->a & BORDER) | MIC_OFF | level);
    port_out(guest, make_word(guest->a, ZX_ULA_PORT), guest->a);
}

static int half_cycle(const Guest *guest)
{
    return T_STATES_PER_UNIT * guest->hl + HALF_CYCLE_OVERHEAD;
}

static Step speaker_out(Guest *guest)
{
    move_speaker(guest, SPEAKER);
    return sleep_at(guest, half_cycle(guest), SPEAKER_IN);
}

static Step speaker_in(Guest *guest)
{
    move_speaker(guest, 0);
    if (guest->de == 0)
        return sleep_at(guest, WINDING_DOWN, ZX_ENABLE_AND_RETURN);
    guest->de--;
    return sleep_at(guest, half_cycle(guest), SPEAKER_OUT);
}

static Step begin_tone(Guest *guest)
{
    guest->a = low_byte(zx_border_colour(guest));
    return sleep_at(guest, SETTING_UP, SPEAKER_OUT);
}

static Step beeper(Guest *guest)
{
    set_interrupts(guest, false);
    return begin_tone(guest);
}

/* Programs that want a border of their own begin the tone themselves. L has lost its two low bits, which choose among
 * four entries. */
static Step join_tone(Guest *guest)
{
    guest->hl = make_word(guest->h, guest->l << 2 | (JOIN_TONE + 3 - guest->pc));
    return sleep_at(guest, half_cycle(guest), guest->a & SPEAKER ? SPEAKER_IN : SPEAKER_OUT);
}

/* The same, a little earlier, with the border still in an attribute. */
static Step join_tone_with_attribute(Guest *guest)
{
    guest->a = guest->a >> 3 & BORDER;
    return jump(guest, JOIN_TONE);
}

Step zx_beep(Guest *guest, int cycles, int period)
{
    guest->de = to_word(cycles);
    guest->hl = to_word(period);
    return zx_jump(guest, ZX_BEEPER);
}

/* Between semitones, the frequency rises in a straight line. */
Step zx_beep_statement(Guest *guest)
{
    const double pitch = zx_to_double(zx_pop(guest)), seconds = zx_to_double(zx_pop(guest)), semitone = floor(pitch);
    if (semitone < LOWEST_PITCH || semitone > HIGHEST_PITCH)
        return zx_raise(guest, REPORT_OUT_OF_RANGE);
    const double hertz = middle_c * exp2(semitone / 12) * (1 + semitone_slope * (pitch - semitone));
    zx_round_within(guest, seconds, 0, LONGEST_SECONDS);
    const int period = zx_round_within(guest, 437500 / hertz - 30.125, 0, UINT16_MAX);
    const int cycles = zx_round_within(guest, hertz * seconds, 0, UINT16_MAX);
    charge(guest, COST_BEEP);
    return cycles == 0 ? zx_finish(guest, 0) : zx_beep(guest, cycles - 1, period);
}

static const SystemCall calls[] = {
    ZX_CALL("BEEPER", ZX_BEEPER, beeper, "DE:number cycles less one, HL:number 437500 / hertz - 30.125", NULL,
            ZX_MAIN " IX", "Sounds a tone with interrupts off, and turns them on."),
    ZX_CALL("BEEP", 0x03F8, zx_beep_statement, NULL, NULL, ZX_ALL " IX",
            "Sounds a tone, with its seconds and its semitones above middle C on the calculator stack."),
};

static const ResumePoint points[] = {
    RESUME_POINT(SPEAKER_OUT, speaker_out),
    RESUME_POINT(SPEAKER_IN, speaker_in),
    ZX_ENTRY("BEEPER WITH INTERRUPTS", 0x03B6, begin_tone),
    ZX_ENTRY("JOIN TONE WITH ATTRIBUTE", 0x03CA, join_tone_with_attribute),
    RESUME_POINT(JOIN_TONE, join_tone),
    RESUME_POINT(JOIN_TONE + 1, join_tone),
    RESUME_POINT(JOIN_TONE + 2, join_tone),
    RESUME_POINT(JOIN_TONE + 3, join_tone),
};

const Manager zx_beeper_manager = {"sound", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
