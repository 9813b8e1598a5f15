/* Playing one sound on one channel: its duration, its two envelopes, and the sound chip's registers. */
#include "os/cpc/sound/channel.h"

#include "os/cpc/machine/machine.h"

enum { PSG_NOISE = 6, PSG_MIXER = 7, PSG_VOLUME = 8, PSG_ENVELOPE_PERIOD = 11, PSG_ENVELOPE_SHAPE = 13 };
enum { MIXER_TONE_OFF = 0x01, MIXER_NOISE_OFF = 0x08, VOLUME_MASK = 0x0F, VOLUME_BY_HARDWARE = 0x10 };

/* An envelope is a count of sections, then the sections. These places are relative to a section's step size. */
enum { SECTION_STEPS = -1, SECTION_PAUSE = 1, SECTION_SIZE = 3, FIRST_SECTION = 2 };
enum { HARDWARE_SECTION = 0x80, ABSOLUTE_PERIOD = 0xF0, TONE_REPEATS = 0x80, VARIES = 0x80 };

enum { LONGEST_PAUSE = 256, MOST_STEPS = 255, LAST_PLAY = -1 };

/* What a sound with no volume envelope has: one step that changes nothing and lasts two seconds. */
static const uint8_t plain_envelope[] = {1, 1, 0, 200};
static const uint16_t plain_envelope_address[CPC_MODELS] = BY_FIRMWARE(0x21B2, 0x231B);

/* Where an envelope has got to. */
typedef struct Progress {
    ChannelField envelope, sections_left, section, steps_left;
    int first_special; /* a section whose count of steps is this or more is a single step of another kind */
    int count_mask;
} Progress;

static const Progress tone = {TONE_ENVELOPE, TONE_SECTIONS_LEFT, TONE_SECTION, TONE_STEPS_LEFT, ABSOLUTE_PERIOD, 0x7F};
static const Progress volume = {VOLUME_ENVELOPE,   VOLUME_SECTIONS_LEFT, VOLUME_SECTION,
                                VOLUME_STEPS_LEFT, HARDWARE_SECTION,     0xFF};

void cpc_sound_build(Rom *rom)
{
    rom_put_data(rom, plain_envelope_address[rom->model], plain_envelope, sizeof plain_envelope);
}

static void set_register(Guest *guest, int number, int value)
{
    cpc_machine_set_sound_register(guest, number, value);
    charge(guest, MICROSECONDS(60));
}

static void set_mixer(Guest *guest, int channel, bool has_tone, bool has_noise)
{
    const int mixer = sound_variable(guest, MIXER_COPY);
    poke_bits(guest, mixer, MIXER_TONE_OFF << channel, !has_tone);
    poke_bits(guest, mixer, MIXER_NOISE_OFF << channel, !has_noise);
    set_register(guest, PSG_MIXER, peek(guest, mixer));
}

/* ---- Going through an envelope ---- */

/* Lowers a byte that wraps, so that a count of 0 means 256. Returns whether it has run out. */
static bool runs_out(Guest *guest, int channel, ChannelField counter)
{
    set_channel_byte(guest, channel, counter, channel_byte(guest, channel, counter) - 1);
    return channel_byte(guest, channel, counter) == 0;
}

static void begin_section(Guest *guest, int channel, const Progress *progress, int section)
{
    const int steps = peek(guest, section + SECTION_STEPS);
    set_channel_word(guest, channel, progress->section, section);
    set_channel_byte(guest, channel, progress->steps_left, steps == 0 || steps >= progress->first_special ? 1 : steps);
}

/* Returns whether it has any sections. */
static bool begin_envelope(Guest *guest, int channel, const Progress *progress)
{
    const int envelope = channel_word(guest, channel, progress->envelope);
    const int sections = peek(guest, envelope) & progress->count_mask;
    set_channel_byte(guest, channel, progress->sections_left, sections);
    begin_section(guest, channel, progress, envelope + FIRST_SECTION);
    return sections != 0;
}

/* False at the envelope's end. */
static bool go_to_next_step(Guest *guest, int channel, const Progress *progress)
{
    if (!runs_out(guest, channel, progress->steps_left))
        return true;
    if (runs_out(guest, channel, progress->sections_left))
        return false;
    begin_section(guest, channel, progress, channel_word(guest, channel, progress->section) + SECTION_SIZE);
    return true;
}

/* ---- Tone ---- */

static void set_period(Guest *guest, int channel, int period)
{
    set_channel_word(guest, channel, TONE_PERIOD, period);
    set_register(guest, 2 * channel, low_byte(period));
    set_register(guest, 2 * channel + 1, high_byte(period));
}

static void take_tone_step(Guest *guest, int channel)
{
    const int section = channel_word(guest, channel, TONE_SECTION);
    const int steps = peek(guest, section + SECTION_STEPS);
    const int size = peek(guest, section);
    if (steps >= ABSOLUTE_PERIOD)
        set_period(guest, channel, make_word(steps - ABSOLUTE_PERIOD, size));
    else
        set_period(guest, channel, channel_word(guest, channel, TONE_PERIOD) + signed_byte(size));
    set_channel_byte(guest, channel, TONE_PAUSE, peek(guest, section + SECTION_PAUSE));
    set_channel_byte(guest, channel, TONE_VARIES, VARIES);
    charge(guest, MICROSECONDS(280));
}

static void end_tone_pause(Guest *guest, int channel)
{
    const bool repeats = peek(guest, channel_word(guest, channel, TONE_ENVELOPE)) & TONE_REPEATS;
    set_channel_byte(guest, channel, TONE_VARIES, 0);
    if (go_to_next_step(guest, channel, &tone) || (repeats && begin_envelope(guest, channel, &tone)))
        take_tone_step(guest, channel);
}

static void start_tone(Guest *guest, int channel, int envelope, int period)
{
    set_period(guest, channel, period);
    if (envelope == 0)
        return;
    set_channel_word(guest, channel, TONE_ENVELOPE, envelope_address(guest, TONE_ENVELOPES, envelope));
    if (begin_envelope(guest, channel, &tone))
        take_tone_step(guest, channel);
}

/* ---- Volume, which also times the sound ---- */

static int duration_left(const Guest *guest, int channel)
{
    return signed_word(channel_word(guest, channel, DURATION_LEFT));
}

void cpc_channel_mute(Guest *guest, int channel, bool muted)
{
    set_register(guest, PSG_VOLUME + channel, muted ? 0 : channel_byte(guest, channel, VOLUME));
}

static void set_volume(Guest *guest, int channel, int level)
{
    set_channel_byte(guest, channel, VOLUME, level);
    cpc_channel_mute(guest, channel, false);
}

static void pause_volume(Guest *guest, int channel, int pause)
{
    const int duration = duration_left(guest, channel);
    pause = pause == 0 ? LONGEST_PAUSE : pause;
    if (duration > 0) {
        pause = min_int(pause, duration);
        set_channel_word(guest, channel, DURATION_LEFT, duration - pause);
    }
    set_channel_byte(guest, channel, VOLUME_PAUSE, pause);
    charge(guest, MICROSECONDS(280));
}

/* Keeps the volume as it is, for a number of pauses. */
static void sustain(Guest *guest, int channel, int steps, int pause)
{
    set_channel_word(guest, channel, VOLUME_SECTION, plain_envelope_address[guest->model] + FIRST_SECTION);
    set_channel_byte(guest, channel, VOLUME_SECTIONS_LEFT, 1);
    set_channel_byte(guest, channel, VOLUME_STEPS_LEFT, steps);
    pause_volume(guest, channel, pause);
}

/* Hardware sections take no time, so this goes on to a software step; false if the envelope ends first. */
static bool take_volume_step(Guest *guest, int channel)
{
    int section = channel_word(guest, channel, VOLUME_SECTION);
    for (; peek(guest, section + SECTION_STEPS) >= HARDWARE_SECTION; section += SECTION_SIZE) {
        set_register(guest, PSG_ENVELOPE_SHAPE, peek(guest, section + SECTION_STEPS));
        set_register(guest, PSG_ENVELOPE_PERIOD, peek(guest, section));
        set_register(guest, PSG_ENVELOPE_PERIOD + 1, peek(guest, section + 1));
        set_volume(guest, channel, VOLUME_BY_HARDWARE);
        set_channel_byte(guest, channel, VOLUME_STEPS_LEFT, 1);
        if (!go_to_next_step(guest, channel, &volume))
            return false;
    }
    const bool absolute = peek(guest, section + SECTION_STEPS) == 0;
    const int size = peek(guest, section);
    if (absolute || size != 0)
        set_volume(guest, channel, (size + (absolute ? 0 : channel_byte(guest, channel, VOLUME))) & VOLUME_MASK);
    pause_volume(guest, channel, peek(guest, section + SECTION_PAUSE));
    return true;
}

/* Returns whether there is a play left. */
static bool begin_next_play(Guest *guest, int channel)
{
    if (duration_left(guest, channel) >= LAST_PLAY)
        return false;
    set_channel_word(guest, channel, DURATION_LEFT, duration_left(guest, channel) + 1);
    begin_envelope(guest, channel, &volume);
    return true;
}

/* An envelope that ends in a hardware section runs straight into its next play, and pauses only after its last. */
static void step_volume(Guest *guest, int channel)
{
    if (take_volume_step(guest, channel) || (begin_next_play(guest, channel) && take_volume_step(guest, channel)))
        return;
    if (duration_left(guest, channel) < 0)
        set_channel_word(guest, channel, DURATION_LEFT, LAST_PLAY);
    sustain(guest, channel, 1, LONGEST_PAUSE);
}

/* False when the sound is over. */
static bool end_volume_pause(Guest *guest, int channel)
{
    if (duration_left(guest, channel) == 0)
        return false;
    if (go_to_next_step(guest, channel, &volume) || begin_next_play(guest, channel))
        step_volume(guest, channel);
    else if (duration_left(guest, channel) > 0)
        sustain(guest, channel, MOST_STEPS, LONGEST_PAUSE);
    else
        return false;
    return true;
}

static void start_volume(Guest *guest, int channel, int envelope, int level)
{
    const int address = envelope_address(guest, VOLUME_ENVELOPES, envelope);
    const bool plain = envelope == 0 || peek(guest, address) == 0;
    set_channel_word(guest, channel, VOLUME_ENVELOPE, plain ? plain_envelope_address[guest->model] : address);
    set_channel_byte(guest, channel, VOLUME_VARIES, VARIES);
    begin_envelope(guest, channel, &volume);
    /* Firmware 1.0 doubles a volume that the first step leaves alone. That is why a 464's plain volumes end at 7. */
    if (!cpc_has_firmware_11(guest) && peek(guest, channel_word(guest, channel, VOLUME_SECTION)) == 0)
        level *= 2;
    set_volume(guest, channel, level & VOLUME_MASK);
    step_volume(guest, channel);
}

/* ---- The sound ---- */

/* A duration above 0 is a time. One below 0 counts plays of the volume envelope, and 0 means one play. */
void cpc_channel_start(Guest *guest, int channel, int slot)
{
    const int volume_envelope = peek(guest, slot + SLOT_ENVELOPES) >> 4;
    const int tone_envelope = peek(guest, slot + SLOT_ENVELOPES) & 0x0F;
    const int period = peek_word(guest, slot + SLOT_PERIOD);
    const int noise = peek(guest, slot + SLOT_NOISE);
    const int duration = peek_word(guest, slot + SLOT_DURATION);
    const bool has_tone = period != 0 || tone_envelope != 0;
    set_channel_word(guest, channel, DURATION_LEFT, duration == 0 ? LAST_PLAY : duration);
    set_channel_byte(guest, channel, TONE_VARIES, 0);
    if (has_tone)
        start_tone(guest, channel, tone_envelope, period);
    if (noise != 0)
        set_register(guest, PSG_NOISE, noise);
    set_mixer(guest, channel, has_tone, noise != 0);
    start_volume(guest, channel, volume_envelope, peek(guest, slot + SLOT_VOLUME));
    charge(guest, MICROSECONDS(165));
}

bool cpc_channel_advance(Guest *guest, int channel)
{
    if (channel_byte(guest, channel, TONE_VARIES) && runs_out(guest, channel, TONE_PAUSE))
        end_tone_pause(guest, channel);
    return !runs_out(guest, channel, VOLUME_PAUSE) || end_volume_pause(guest, channel);
}

void cpc_channel_stop(Guest *guest, int channel)
{
    cpc_channel_mute(guest, channel, true);
    set_mixer(guest, channel, false, false);
}
