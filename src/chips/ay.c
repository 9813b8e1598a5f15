#include "chips/ay.h"

#include <limits.h>

enum { NOISE_PERIOD = 6, ENABLES = 7, VOLUME_A = 8, ENVELOPE_PERIOD = 11, ENVELOPE_SHAPE = 13 };
enum { NOISE_ENABLE_SHIFT = 3, PORT_IS_OUTPUT = 0x40, USES_ENVELOPE = 0x10, FULL_VOLUME = 15 };
enum { SHAPE_HOLD = 1, SHAPE_ALTERNATE = 2, SHAPE_ATTACK = 4, SHAPE_CONTINUE = 8 };
enum { CLOCKS_PER_TICK = 8, RAMP = 16, LONGEST_PERIOD = 2 * 0xFFFF, LONGEST_RUN = 1 << 24, NOISE_TOP_BIT = 16 };

/* A tone this short is far above hearing, and is heard as half its volume. Sample players leave such tones on. */
enum { ULTRASONIC_PERIOD = 2 };

/* The generators after the tones. Their periods are in ticks. */
enum { NOISE = AY_CHANNELS, ENVELOPE, ALL_CHANNELS = 7 };

static const uint8_t register_masks[AY_REGISTERS] = {0xFF, 0x0F, 0xFF, 0x0F, 0xFF, 0x0F, 0x1F, 0xFF,
                                                     0x1F, 0x1F, 0x1F, 0xFF, 0xFF, 0x0F, 0xFF, 0xFF};

/* The converter's output for each volume, of 4096. */
enum { LEVEL_SHIFT = 12 };
static const int levels[RAMP] = {0, 14, 43, 72, 130, 174, 261, 420, 507, 825, 1143, 1520, 2012, 2547, 3300, 4096};

static bool envelope_has_ended(const Ay *ay)
{
    const int shape = ay->registers[ENVELOPE_SHAPE];
    return ay->envelope_step >= RAMP && (!(shape & SHAPE_CONTINUE) || (shape & SHAPE_HOLD));
}

static int envelope_volume(const Ay *ay)
{
    const int shape = ay->registers[ENVELOPE_SHAPE];
    const bool attack = shape & SHAPE_ATTACK;
    const bool alternate = shape & SHAPE_ALTERNATE;
    if (envelope_has_ended(ay))
        return (shape & SHAPE_CONTINUE) && attack != alternate ? FULL_VOLUME : 0;
    const bool rising = attack != (alternate && (ay->envelope_step & RAMP));
    return rising ? ay->envelope_step % RAMP : FULL_VOLUME - ay->envelope_step % RAMP;
}

static void plan_levels(Ay *ay)
{
    for (int channel = 0; channel < AY_CHANNELS; channel++) {
        const int volume = ay->registers[VOLUME_A + channel];
        int level = levels[volume & USES_ENVELOPE ? envelope_volume(ay) : volume];
        if (ay->plan.periods[channel] <= ULTRASONIC_PERIOD && !(ay->registers[ENABLES] >> channel & 1))
            level /= 2;
        ay->plan.left[channel] = level * ay->wiring->left[channel] >> LEVEL_SHIFT;
        ay->plan.right[channel] = level * ay->wiring->right[channel] >> LEVEL_SHIFT;
    }
}

static void make_plan(Ay *ay)
{
    AyPlan *plan = &ay->plan;
    plan->periods[NOISE] = 2 * max_int(ay->registers[NOISE_PERIOD], 1);
    plan->periods[ENVELOPE] = 2 * max_int(load_le16(ay->registers + ENVELOPE_PERIOD), 1);
    plan->without_tone = ay->registers[ENABLES] & ALL_CHANNELS;
    plan->without_noise = ay->registers[ENABLES] >> NOISE_ENABLE_SHIFT & ALL_CHANNELS;
    plan->heard = 0;
    for (int channel = 0; channel < AY_CHANNELS; channel++) {
        const int bit = 1 << channel;
        const int volume = ay->registers[VOLUME_A + channel];
        plan->periods[channel] = max_int(load_le16(ay->registers + 2 * channel), 1);
        if (plan->periods[channel] <= ULTRASONIC_PERIOD)
            plan->without_tone |= bit;
        if (volume == 0 || !ay->mixer)
            continue;
        plan->heard |= (bit & ~plan->without_tone) | (plan->without_noise & bit ? 0 : 1 << NOISE);
        if ((volume & USES_ENVELOPE) && !envelope_has_ended(ay))
            plan->heard |= 1 << ENVELOPE;
    }
    plan_levels(ay);
}

static uint64_t tick_length(const Ay *ay)
{
    return (uint64_t)ay->wiring->t_states_per_clock * CLOCKS_PER_TICK;
}

static inline void tell_mixer(Ay *ay, uint64_t time)
{
    const AyPlan *plan = &ay->plan;
    const int high = (ay->tone_outputs | plan->without_tone) & (ay->noise & 1 ? ALL_CHANNELS : plan->without_noise);
    int left = 0;
    int right = 0;
    for (int channel = 0; channel < AY_CHANNELS; channel++) {
        left += plan->left[channel] * (high >> channel & 1);
        right += plan->right[channel] * (high >> channel & 1);
    }
    if (left != ay->left || right != ay->right)
        mixer_step(ay->mixer, time, left - ay->left, right - ay->right);
    ay->left = left;
    ay->right = right;
}

/* A counter that a new period has left beyond its end turns over at the next tick. */
static int ticks_left(const Ay *ay, int generator)
{
    return max_int(ay->plan.periods[generator] - ay->counts[generator], 1);
}

static inline void turn_over(Ay *ay, int generator, int times)
{
    if (generator < AY_CHANNELS) {
        ay->tone_outputs ^= low_byte((times & 1) << generator);
    } else if (generator == NOISE) {
        ay->noise = ay->noise >> 1 | ((ay->noise ^ ay->noise >> 3) & 1) << NOISE_TOP_BIT;
    } else {
        ay->envelope_step += times;
        if (ay->envelope_step >= 3 * RAMP)
            ay->envelope_step = RAMP + (ay->envelope_step - RAMP) % (2 * RAMP);
        plan_levels(ay);
    }
}

/* Noise that nobody hears stands still, since one stretch of it is as good as another. */
static void run_unheard(Ay *ay, int ticks)
{
    for (int generator = 0; generator < AY_GENERATORS; generator++) {
        if (generator == NOISE || (ay->plan.heard >> generator & 1))
            continue;
        const int beyond = ticks - ticks_left(ay, generator);
        if (beyond >= 0)
            turn_over(ay, generator, 1 + beyond / ay->plan.periods[generator]);
        ay->counts[generator] = beyond < 0 ? ay->counts[generator] + ticks : beyond % ay->plan.periods[generator];
    }
}

static void run_heard(Ay *ay, int ticks)
{
    const int heard = ay->plan.heard;
    int due[AY_GENERATORS];
    for (int generator = 0; generator < AY_GENERATORS; generator++)
        due[generator] = heard >> generator & 1 ? ticks_left(ay, generator) : INT_MAX;
    for (;;) {
        int next = 0;
        for (int generator = 1; generator < AY_GENERATORS; generator++)
            next = due[generator] < due[next] ? generator : next;
        if (due[next] > ticks)
            break;
        turn_over(ay, next, 1);
        tell_mixer(ay, (ay->tick + (uint64_t)due[next]) * tick_length(ay));
        due[next] += ay->plan.periods[next];
    }
    for (int generator = 0; generator < AY_GENERATORS; generator++)
        if (heard >> generator & 1)
            ay->counts[generator] = ay->plan.periods[generator] - (due[generator] - ticks);
}

void ay_catch_up(Ay *ay, uint64_t now)
{
    for (const uint64_t end = now / tick_length(ay); ay->tick < end;) {
        const int ticks = (int)earlier(end - ay->tick, LONGEST_RUN);
        run_unheard(ay, ticks);
        if (ay->plan.heard)
            run_heard(ay, ticks);
        ay->tick += (uint64_t)ticks;
    }
}

void ay_init(Ay *ay, const AyWiring *wiring, Mixer *mixer)
{
    *ay = (Ay){.wiring = wiring, .mixer = mixer, .noise = 1};
    make_plan(ay);
}

void ay_reset(Ay *ay, uint64_t now)
{
    *ay = (Ay){.wiring = ay->wiring,
               .mixer = ay->mixer,
               .tick = now / tick_length(ay),
               .noise = 1,
               .left = ay->left,
               .right = ay->right};
    make_plan(ay);
    if (ay->mixer)
        tell_mixer(ay, now);
}

void ay_select(Ay *ay, uint8_t number)
{
    ay->selected = number;
}

void ay_write(Ay *ay, uint64_t now, uint8_t value)
{
    if (ay->selected >= AY_REGISTERS)
        return;
    value &= register_masks[ay->selected];
    if (value == ay->registers[ay->selected] && ay->selected != ENVELOPE_SHAPE)
        return;
    ay_catch_up(ay, now);
    ay->registers[ay->selected] = value;
    if (ay->selected == ENVELOPE_SHAPE)
        ay->envelope_step = ay->counts[ENVELOPE] = 0;
    make_plan(ay);
    if (ay->mixer)
        tell_mixer(ay, now);
}

uint8_t ay_read(const Ay *ay, uint8_t port_pins)
{
    if (ay->selected >= AY_REGISTERS)
        return 0xFF;
    if (ay->selected != AY_PORT_REGISTER)
        return ay->registers[ay->selected];
    return ay->registers[ENABLES] & PORT_IS_OUTPUT ? ay->registers[AY_PORT_REGISTER] & port_pins : port_pins;
}

void ay_archive(Ay *ay, Archive *archive, uint64_t now)
{
    if (!archive->loading)
        ay_catch_up(ay, now);
    archive_begin(archive, "AY38");
    archive_u8(archive, &ay->selected);
    archive_block(archive, ay->registers, AY_REGISTERS);
    for (int generator = 0; generator < AY_GENERATORS; generator++)
        archive_range(archive, &ay->counts[generator], 0, LONGEST_PERIOD);
    archive_u8(archive, &ay->tone_outputs);
    archive_u32(archive, &ay->noise);
    archive_range(archive, &ay->envelope_step, 0, 3 * RAMP - 1);
    archive_end(archive);
    if (!archive->loading)
        return;

    for (int number = 0; number < AY_REGISTERS; number++)
        ay->registers[number] &= register_masks[number];
    ay->tick = now / tick_length(ay);
    make_plan(ay);
}
