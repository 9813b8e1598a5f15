/* The sound manager's variables, and the playing of one sound on one channel. */
#ifndef OS_CPC_SOUND_CHANNEL_H
#define OS_CPC_SOUND_CHANNEL_H

#include "os/cpc/sound/sound.h"

enum { CHANNEL_COUNT = 3, ALL_CHANNELS = 0x07, CHANNEL_SIZE = 0x3F, QUEUE_SLOTS = 4 };
enum { ENVELOPE_COUNT = 15, ENVELOPE_SIZE = 16 };

/* These lie in the same order on every model. The first two have a bit for each channel. */
typedef enum SoundVariable {
    CHANNELS_HELD = 0x00, /* stopped by SOUND HOLD in the middle of a sound */
    CHANNELS_PLAYING = 0x01,
    TICK_COUNTDOWN = 0x02,
    SOUND_EVENT = 0x04,
    CHANNELS = 0x0B,
    MIXER_COPY = CHANNELS + CHANNEL_COUNT * CHANNEL_SIZE,
    VOLUME_ENVELOPES = MIXER_COPY + 1,
    TONE_ENVELOPES = VOLUME_ENVELOPES + ENVELOPE_COUNT * ENVELOPE_SIZE,
} SoundVariable;

static inline int sound_variable(const Guest *guest, SoundVariable variable)
{
    static const uint16_t start[CPC_MODELS] = BY_FIRMWARE(0xB551, 0xB1ED);
    return start[guest->model] + (int)variable;
}

/* Envelopes are numbered from 1. */
static inline int envelope_address(const Guest *guest, SoundVariable table, int number)
{
    return sound_variable(guest, table) + (number - 1) * ENVELOPE_SIZE;
}

/* A channel holds the same values as under the original, so that a snapshot's sounds play on. The counts of steps and
 * sections include the present one, and a section is known by the address of its step size. */
typedef enum ChannelField {
    CHANNEL_NUMBER = 0x00,
    CHANNEL_BIT = 0x01,
    CHANNEL_RENDEZVOUS_BIT = 0x02,
    CHANNEL_STATE = 0x03,
    TONE_VARIES = 0x04,
    TONE_PAUSE = 0x05,
    VOLUME_PAUSE = 0x06,
    VOLUME_VARIES = 0x07,
    DURATION_LEFT = 0x08, /* hundredths of a second after this pause; or, negated, plays of the volume envelope */
    VOLUME_ENVELOPE = 0x0A,
    VOLUME_SECTIONS_LEFT = 0x0C,
    VOLUME_SECTION = 0x0D,
    VOLUME = 0x0F,
    VOLUME_STEPS_LEFT = 0x10,
    TONE_ENVELOPE = 0x11,
    TONE_SECTIONS_LEFT = 0x13,
    TONE_SECTION = 0x14,
    TONE_PERIOD = 0x16,
    TONE_STEPS_LEFT = 0x18,
    QUEUE_OUT = 0x19,
    QUEUE_USED = 0x1A,
    QUEUE_IN = 0x1B,
    QUEUE_FREE = 0x1C,
    ARMED_EVENT = 0x1D, /* none if its high byte is 0 */
    QUEUE = 0x1F,
} ChannelField;

/* A channel's state is 0, one of these, or the bits of the channels that it waits to rendezvous with. */
enum { STATE_HOLDING = 0x08, STATE_SOUNDING = 0x10 };

/* A sound in a queue. Its status is what it has still to wait for, in the form of a state. */
enum { SLOT_STATUS, SLOT_ENVELOPES, SLOT_PERIOD, SLOT_NOISE = 4, SLOT_VOLUME, SLOT_DURATION, SLOT_SIZE = 8 };

/* Channels are numbered from 0. */
static inline int channel_field(const Guest *guest, int channel, ChannelField field)
{
    return sound_variable(guest, CHANNELS) + channel * CHANNEL_SIZE + (int)field;
}

static inline int channel_byte(const Guest *guest, int channel, ChannelField field)
{
    return peek(guest, channel_field(guest, channel, field));
}

static inline int channel_word(const Guest *guest, int channel, ChannelField field)
{
    return peek_word(guest, channel_field(guest, channel, field));
}

static inline void set_channel_byte(Guest *guest, int channel, ChannelField field, int value)
{
    poke(guest, channel_field(guest, channel, field), value);
}

static inline void set_channel_word(Guest *guest, int channel, ChannelField field, int value)
{
    poke_word(guest, channel_field(guest, channel, field), value);
}

/* Starts the sound in a queue's slot. */
void cpc_channel_start(Guest *guest, int channel, int slot);
/* Moves a playing sound on by a hundredth of a second; false when it has ended. */
bool cpc_channel_advance(Guest *guest, int channel);
/* Turns the channel's tone, noise and volume off. */
void cpc_channel_stop(Guest *guest, int channel);
/* For SOUND HOLD and SOUND CONTINUE. */
void cpc_channel_mute(Guest *guest, int channel, bool muted);

#endif
