#include "chips/ay.h"

enum { NOISE_PERIOD = 6, ENABLES = 7, VOLUME_A = 8, ENVELOPE_PERIOD = 11, ENVELOPE_SHAPE = 13 };
enum { NOISE_ENABLE_SHIFT = 3, PORT_IS_OUTPUT = 0x40, USES_ENVELOPE = 0x10, FULL_VOLUME = 15 };
enum { SHAPE_HOLD = 1, SHAPE_ALTERNATE = 2, SHAPE_ATTACK = 4, SHAPE_CONTINUE = 8 };
enum { CLOCKS_PER_TICK = 8, RAMP = 16, LONGEST_PERIOD = 2 * 0xFFFF, LONGEST_RUN = 1 << 24, NOISE_TOP_BIT = 16 };

/* A tone this short is far above hearing, and is heard as half its volume. Sample players leave such tones on. */
enum { ULTRASONIC_PERIOD = 2 };

/* Bits 0 to 2 are the tones. */
enum { HEARD_NOISE = 8, HEARD_ENVELOPE = 16 };

static const uint8_t register_masks[AY_REGISTERS] = {0xFF, 0x0F, 0xFF, 0x0F, 0xFF, 0x0F, 0x1F, 0xFF,
                                                     0x1F, 0x1F, 0x1F, 0xFF, 0xFF, 0x0F, 0xFF, 0xFF};

/* The converter's output for each volume, of 4096. */
enum { LEVEL_SHIFT = 12 };
static const int levels[RAMP] = {0, 14, 43, 72, 130, 174, 261, 420, 507, 825, 1143, 1520, 2012, 2547, 3300, 4096};

/* Periods are in ticks. */
static int tone_period(const Ay *ay, int channel)
{
    return max_int(load_le16(ay->registers + 2 * channel), 1);
}

static int noise_period(const Ay *ay)
{
    return 2 * max_int(ay->registers[NOISE_PERIOD], 1);
}

static int envelope_period(const Ay *ay)
{
    return 2 * max_int(load_le16(ay->registers + ENVELOPE_PERIOD), 1);
}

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

static bool tone_enabled(const Ay *ay, int channel)
{
    return !(ay->registers[ENABLES] >> channel & 1);
}

static bool noise_enabled(const Ay *ay, int channel)
{
    return !(ay->registers[ENABLES] >> (channel + NOISE_ENABLE_SHIFT) & 1);
}

static int channel_level(const Ay *ay, int channel)
{
    const int volume = ay->registers[VOLUME_A + channel];
    const int level = levels[volume & USES_ENVELOPE ? envelope_volume(ay) : volume];
    if (noise_enabled(ay, channel) && !(ay->noise & 1))
        return 0;
    if (!tone_enabled(ay, channel))
        return level;
    if (tone_period(ay, channel) <= ULTRASONIC_PERIOD)
        return level / 2;
    return ay->tone_outputs >> channel & 1 ? level : 0;
}

static uint64_t tick_length(const Ay *ay)
{
    return (uint64_t)ay->wiring->t_states_per_clock * CLOCKS_PER_TICK;
}

static void tell_mixer(Ay *ay, uint64_t time)
{
    int left = 0;
    int right = 0;
    for (int channel = 0; channel < AY_CHANNELS; channel++) {
        const int level = channel_level(ay, channel);
        left += level * ay->wiring->left[channel] >> LEVEL_SHIFT;
        right += level * ay->wiring->right[channel] >> LEVEL_SHIFT;
    }
    if (left != ay->left || right != ay->right)
        mixer_step(ay->mixer, time, left - ay->left, right - ay->right);
    ay->left = left;
    ay->right = right;
}

/* The generators whose next change could be heard. */
static int heard_generators(const Ay *ay)
{
    int heard = 0;
    for (int channel = 0; ay->mixer && channel < AY_CHANNELS; channel++) {
        const int volume = ay->registers[VOLUME_A + channel];
        if (volume == 0)
            continue;
        if (tone_enabled(ay, channel) && tone_period(ay, channel) > ULTRASONIC_PERIOD)
            heard |= 1 << channel;
        if (noise_enabled(ay, channel))
            heard |= HEARD_NOISE;
        if ((volume & USES_ENVELOPE) && !envelope_has_ended(ay))
            heard |= HEARD_ENVELOPE;
    }
    return heard;
}

/* A counter that a new period has left beyond its end turns over at the next tick. */
static int ticks_left(int count, int period)
{
    return max_int(period - count, 1);
}

static int ticks_to_change(const Ay *ay, int heard, int limit)
{
    for (int channel = 0; channel < AY_CHANNELS; channel++)
        if (heard >> channel & 1)
            limit = min_int(limit, ticks_left(ay->tone_counts[channel], tone_period(ay, channel)));
    if (heard & HEARD_NOISE)
        limit = min_int(limit, ticks_left(ay->noise_count, noise_period(ay)));
    if (heard & HEARD_ENVELOPE)
        limit = min_int(limit, ticks_left(ay->envelope_count, envelope_period(ay)));
    return limit;
}

/* Returns how often the counter turned over. */
static int count_ticks(int *count, int period, int ticks)
{
    const int beyond = ticks - ticks_left(*count, period);
    if (beyond < 0) {
        *count += ticks;
        return 0;
    }
    if (beyond < period) {
        *count = beyond;
        return 1;
    }
    *count = beyond % period;
    return 1 + beyond / period;
}

/* Noise that nobody hears stands still, since one stretch of it is as good as another. */
static void run_generators(Ay *ay, int heard, int ticks)
{
    for (int channel = 0; channel < AY_CHANNELS; channel++)
        ay->tone_outputs ^=
            low_byte((count_ticks(&ay->tone_counts[channel], tone_period(ay, channel), ticks) & 1) << channel);
    if ((heard & HEARD_NOISE) && count_ticks(&ay->noise_count, noise_period(ay), ticks))
        ay->noise = ay->noise >> 1 | ((ay->noise ^ ay->noise >> 3) & 1) << NOISE_TOP_BIT;
    ay->envelope_step += count_ticks(&ay->envelope_count, envelope_period(ay), ticks);
    if (ay->envelope_step >= 3 * RAMP)
        ay->envelope_step = RAMP + (ay->envelope_step - RAMP) % (2 * RAMP);
    ay->tick += (uint64_t)ticks;
}

void ay_catch_up(Ay *ay, uint64_t now)
{
    const uint64_t end = now / tick_length(ay);
    const int heard = heard_generators(ay);
    while (ay->tick < end) {
        run_generators(ay, heard, ticks_to_change(ay, heard, (int)earlier(end - ay->tick, LONGEST_RUN)));
        if (heard)
            tell_mixer(ay, ay->tick * tick_length(ay));
    }
}

void ay_init(Ay *ay, const AyWiring *wiring, Mixer *mixer)
{
    *ay = (Ay){.wiring = wiring, .mixer = mixer, .noise = 1};
}

void ay_reset(Ay *ay, uint64_t now)
{
    *ay = (Ay){.wiring = ay->wiring,
               .mixer = ay->mixer,
               .tick = now / tick_length(ay),
               .noise = 1,
               .left = ay->left,
               .right = ay->right};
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
        ay->envelope_step = ay->envelope_count = 0;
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
    for (int channel = 0; channel < AY_CHANNELS; channel++)
        archive_range(archive, &ay->tone_counts[channel], 0, LONGEST_PERIOD);
    archive_range(archive, &ay->noise_count, 0, LONGEST_PERIOD);
    archive_range(archive, &ay->envelope_count, 0, LONGEST_PERIOD);
    archive_u8(archive, &ay->tone_outputs);
    archive_u32(archive, &ay->noise);
    archive_range(archive, &ay->envelope_step, 0, 3 * RAMP - 1);
    archive_end(archive);

    for (int number = 0; number < AY_REGISTERS; number++)
        ay->registers[number] &= register_masks[number];
    ay->tick = now / tick_length(ay);
}
