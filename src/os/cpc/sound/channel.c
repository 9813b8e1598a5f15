/* Playing one sound on one channel: its duration, its two envelopes, and the sound chip's registers. */
#include "os/cpc/sound/channel.h"

#include "os/cpc/machine/machine.h"

enum { PSG_NOISE = 6, PSG_MIXER = 7, PSG_VOLUME = 8, PSG_ENVELOPE_PERIOD = 11, PSG_ENVELOPE_SHAPE = 13 };
enum { MIXER_TONE_OFF = 0x01, MIXER_NOISE_OFF = 0x08, VOLUME_MASK = 0x0F, VOLUME_BY_HARDWARE = 0x10 };

/* An envelope is a count of sections, then the sections. */
enum { SECTION_STEPS, SECTION_STEP_SIZE, SECTION_PAUSE, SECTION_SIZE };
enum { HARDWARE_SECTION = 0x80, ABSOLUTE_PERIOD = 0xF0, TONE_REPEATS = 0x80 };

/* A sound with no volume envelope has one of a single step that changes nothing and lasts this long. */
enum { PLAIN_PAUSE = 200, LONGEST_PAUSE = 256 };

/* VOLUME_FLAGS */
enum { VOLUME_VARIES = 0x01, COUNTS_PLAYS = 0x80 };

static void set_register(Guest *guest, int number, int value)
{
    cpc_machine_set_sound_register(guest, number, value);
    charge(guest, MICROSECONDS(60));
}

/* Lowers a byte that wraps, so that a count of 0 means 256. Returns whether it has run out. */
static bool runs_out(Guest *guest, int channel, ChannelField counter)
{
    set_channel_byte(guest, channel, counter, channel_byte(guest, channel, counter) - 1);
    return channel_byte(guest, channel, counter) == 0;
}

static bool has_flag(const Guest *guest, int channel, int mask)
{
    return channel_byte(guest, channel, VOLUME_FLAGS) & mask;
}

static void set_mixer(Guest *guest, int channel, bool tone, bool noise)
{
    const int mixer = sound_variable(guest, MIXER_COPY);
    poke_bits(guest, mixer, MIXER_TONE_OFF << channel, !tone);
    poke_bits(guest, mixer, MIXER_NOISE_OFF << channel, !noise);
    set_register(guest, PSG_MIXER, peek(guest, mixer));
}

/* ---- Tone ---- */

static void set_period(Guest *guest, int channel, int period)
{
    set_channel_word(guest, channel, TONE_PERIOD, period);
    set_register(guest, 2 * channel, low_byte(period));
    set_register(guest, 2 * channel + 1, high_byte(period));
}

static void begin_tone_section(Guest *guest, int channel, int section)
{
    const int steps = peek(guest, section + SECTION_STEPS);
    set_channel_word(guest, channel, TONE_SECTION, section);
    set_channel_byte(guest, channel, TONE_STEPS_LEFT, steps == 0 || steps >= ABSOLUTE_PERIOD ? 1 : steps);
}

static void begin_tone_envelope(Guest *guest, int channel)
{
    const int envelope = channel_word(guest, channel, TONE_ENVELOPE);
    const int sections = peek(guest, envelope) & ~TONE_REPEATS;
    set_channel_byte(guest, channel, TONE_VARIES, sections != 0);
    set_channel_byte(guest, channel, TONE_SECTIONS_LEFT, sections);
    begin_tone_section(guest, channel, envelope + 1);
}

static void step_tone(Guest *guest, int channel)
{
    const int section = channel_word(guest, channel, TONE_SECTION);
    const int steps = peek(guest, section + SECTION_STEPS);
    const int size = peek(guest, section + SECTION_STEP_SIZE);
    if (steps >= ABSOLUTE_PERIOD)
        set_period(guest, channel, make_word(steps - ABSOLUTE_PERIOD, size));
    else
        set_period(guest, channel, channel_word(guest, channel, TONE_PERIOD) + signed_byte(size));
    set_channel_byte(guest, channel, TONE_PAUSE, peek(guest, section + SECTION_PAUSE));
    charge(guest, MICROSECONDS(280));
    if (!runs_out(guest, channel, TONE_STEPS_LEFT))
        return;
    if (!runs_out(guest, channel, TONE_SECTIONS_LEFT))
        begin_tone_section(guest, channel, section + SECTION_SIZE);
    else if (peek(guest, channel_word(guest, channel, TONE_ENVELOPE)) & TONE_REPEATS)
        begin_tone_envelope(guest, channel);
    else
        set_channel_byte(guest, channel, TONE_VARIES, false);
}

/* ---- Volume ---- */

void cpc_channel_mute(Guest *guest, int channel, bool muted)
{
    set_register(guest, PSG_VOLUME + channel, muted ? 0 : channel_byte(guest, channel, VOLUME));
}

static void set_volume(Guest *guest, int channel, int volume)
{
    set_channel_byte(guest, channel, VOLUME, volume);
    cpc_channel_mute(guest, channel, false);
}

static void start_hardware_envelope(Guest *guest, int channel, int section)
{
    set_register(guest, PSG_ENVELOPE_SHAPE, peek(guest, section));
    set_register(guest, PSG_ENVELOPE_PERIOD, peek(guest, section + 1));
    set_register(guest, PSG_ENVELOPE_PERIOD + 1, peek(guest, section + 2));
    set_volume(guest, channel, VOLUME_BY_HARDWARE);
}

static void begin_volume_section(Guest *guest, int channel, int section)
{
    const int steps = peek(guest, section + SECTION_STEPS);
    set_channel_word(guest, channel, VOLUME_SECTION, section);
    set_channel_byte(guest, channel, VOLUME_STEPS_LEFT, steps == 0 || steps >= HARDWARE_SECTION ? 1 : steps);
}

static void begin_volume_envelope(Guest *guest, int channel)
{
    const int envelope = channel_word(guest, channel, VOLUME_ENVELOPE);
    set_channel_byte(guest, channel, VOLUME_SECTIONS_LEFT, envelope ? peek(guest, envelope) : 0);
    begin_volume_section(guest, channel, envelope + 1);
}

static void end_volume_step(Guest *guest, int channel)
{
    if (runs_out(guest, channel, VOLUME_STEPS_LEFT) && !runs_out(guest, channel, VOLUME_SECTIONS_LEFT))
        begin_volume_section(guest, channel, channel_word(guest, channel, VOLUME_SECTION) + SECTION_SIZE);
}

/* Hardware sections take no time, so this goes on to a software step; false if the envelope ends first. */
static bool reach_software_step(Guest *guest, int channel)
{
    while (channel_byte(guest, channel, VOLUME_SECTIONS_LEFT) != 0) {
        const int section = channel_word(guest, channel, VOLUME_SECTION);
        const int steps = peek(guest, section + SECTION_STEPS);
        const int size = peek(guest, section + SECTION_STEP_SIZE);
        end_volume_step(guest, channel);
        if (steps >= HARDWARE_SECTION) {
            start_hardware_envelope(guest, channel, section);
            continue;
        }
        if (steps == 0 || size != 0)
            set_volume(guest, channel, (size + (steps == 0 ? 0 : channel_byte(guest, channel, VOLUME))) & VOLUME_MASK);
        set_channel_byte(guest, channel, VOLUME_PAUSE, peek(guest, section + SECTION_PAUSE));
        return true;
    }
    return false;
}

static bool duration_runs_out(Guest *guest, int channel)
{
    set_channel_word(guest, channel, DURATION_LEFT, channel_word(guest, channel, DURATION_LEFT) + 1);
    return channel_word(guest, channel, DURATION_LEFT) == 0;
}

/* An envelope that ends in a hardware section runs straight into its next play, and pauses only after its last. */
static void step_volume(Guest *guest, int channel)
{
    charge(guest, MICROSECONDS(280));
    if (channel_byte(guest, channel, VOLUME_SECTIONS_LEFT) == 0) {
        set_channel_byte(guest, channel, VOLUME_PAUSE, PLAIN_PAUSE);
        return;
    }
    if (reach_software_step(guest, channel))
        return;
    if (has_flag(guest, channel, COUNTS_PLAYS)) {
        if (!duration_runs_out(guest, channel)) {
            begin_volume_envelope(guest, channel);
            if (reach_software_step(guest, channel))
                return;
        }
        set_channel_word(guest, channel, DURATION_LEFT, -1);
    }
    set_channel_byte(guest, channel, VOLUME_PAUSE, LONGEST_PAUSE);
}

/* Firmware 1.0 doubles a volume that the first step leaves alone. That is why a 464's plain volumes end at 7. */
static bool doubles_first_volume(const Guest *guest, int channel)
{
    const int section = channel_word(guest, channel, VOLUME_SECTION);
    if (cpc_has_firmware_11(guest))
        return false;
    return channel_byte(guest, channel, VOLUME_SECTIONS_LEFT) == 0 || peek(guest, section + SECTION_STEP_SIZE) == 0;
}

/* ---- The sound ---- */

static int envelope_or_none(const Guest *guest, SoundVariable table, int number)
{
    return number == 0 ? 0 : envelope_address(guest, table, number);
}

static void start_tone(Guest *guest, int channel, int envelope_number, int period)
{
    set_channel_word(guest, channel, TONE_ENVELOPE, envelope_or_none(guest, TONE_ENVELOPES, envelope_number));
    set_period(guest, channel, period);
    if (envelope_number != 0)
        begin_tone_envelope(guest, channel);
    if (channel_byte(guest, channel, TONE_VARIES))
        step_tone(guest, channel);
}

static void start_volume(Guest *guest, int channel, int envelope_number, int volume)
{
    set_channel_word(guest, channel, VOLUME_ENVELOPE, envelope_or_none(guest, VOLUME_ENVELOPES, envelope_number));
    begin_volume_envelope(guest, channel);
    set_volume(guest, channel, (doubles_first_volume(guest, channel) ? 2 * volume : volume) & VOLUME_MASK);
    step_volume(guest, channel);
}

/* A duration above 0 is a time. One below 0 counts plays of the volume envelope, and 0 means one play. */
void cpc_channel_start(Guest *guest, int channel, int slot)
{
    const int volume_envelope = peek(guest, slot + SLOT_ENVELOPES) >> 4;
    const int tone_envelope = peek(guest, slot + SLOT_ENVELOPES) & 0x0F;
    const int period = peek_word(guest, slot + SLOT_PERIOD);
    const bool has_tone = period != 0 || tone_envelope != 0;
    const int noise = peek(guest, slot + SLOT_NOISE);
    const int duration = signed_word(peek_word(guest, slot + SLOT_DURATION));
    set_channel_byte(guest, channel, VOLUME_FLAGS, VOLUME_VARIES | (duration > 0 ? 0 : COUNTS_PLAYS));
    set_channel_word(guest, channel, DURATION_LEFT, duration > 0 ? -duration : min_int(duration, -1));
    set_channel_byte(guest, channel, TONE_VARIES, false);
    if (has_tone)
        start_tone(guest, channel, tone_envelope, period);
    if (noise != 0)
        set_register(guest, PSG_NOISE, noise);
    set_mixer(guest, channel, has_tone, noise != 0);
    start_volume(guest, channel, volume_envelope, peek(guest, slot + SLOT_VOLUME));
    charge(guest, MICROSECONDS(165));
}

static bool advance_volume(Guest *guest, int channel)
{
    if (!has_flag(guest, channel, VOLUME_VARIES) || !runs_out(guest, channel, VOLUME_PAUSE))
        return true;
    if (channel_byte(guest, channel, VOLUME_SECTIONS_LEFT) == 0) {
        if (!has_flag(guest, channel, COUNTS_PLAYS)) {
            set_channel_byte(guest, channel, VOLUME_FLAGS, 0);
            return true;
        }
        if (duration_runs_out(guest, channel))
            return false;
        begin_volume_envelope(guest, channel);
    }
    step_volume(guest, channel);
    return true;
}

bool cpc_channel_advance(Guest *guest, int channel)
{
    if (channel_byte(guest, channel, TONE_VARIES) && runs_out(guest, channel, TONE_PAUSE))
        step_tone(guest, channel);
    if (!has_flag(guest, channel, COUNTS_PLAYS) && duration_runs_out(guest, channel))
        return false;
    return advance_volume(guest, channel);
}

void cpc_channel_stop(Guest *guest, int channel)
{
    cpc_channel_mute(guest, channel, true);
    set_mixer(guest, channel, false, false);
}
