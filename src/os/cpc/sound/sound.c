/* The three queues of sounds: what enters them, and when each sound may start. */
#include "os/cpc/sound/sound.h"

#include "os/cpc/indirections.h"
#include "os/cpc/kernel/kernel.h"
#include "os/cpc/sound/channel.h"

/* A sound as a program gives it. */
enum { SOUND_STATUS, SOUND_VOLUME_ENVELOPE, SOUND_TONE_ENVELOPE_NUMBER, SOUND_PERIOD, SOUND_SIZE = 9 };

/* A status has the channels in its low three bits, and those to rendezvous with in the next three. */
enum { RENDEZVOUS_SHIFT = 3, STATUS_HOLD = 0x40, STATUS_FLUSH = 0x80 };

enum { INTERRUPTS_PER_TICK = 3, MIXER_ALL_OFF = 0x3F };

/* Nothing here kicks the sound event, but the original does: it may be waiting in a snapshot, or take up one of ours.
 */
static Step sound_event(Guest *guest)
{
    return finish(guest, 0);
}

static int channel_set(const Guest *guest, SoundVariable variable)
{
    return peek(guest, sound_variable(guest, variable)) & ALL_CHANNELS;
}

static bool includes(int channels, int channel)
{
    return channels >> channel & 1;
}

static int state_of(const Guest *guest, int channel)
{
    return channel_byte(guest, channel, CHANNEL_STATE);
}

static void set_state(Guest *guest, int channel, int state)
{
    set_channel_byte(guest, channel, CHANNEL_STATE, state);
    poke_bits(guest, sound_variable(guest, CHANNELS_PLAYING), 1 << channel, state == STATE_SOUNDING);
}

/* ---- A queue ---- */

static int free_slots(const Guest *guest, int channel)
{
    return min_int(channel_byte(guest, channel, QUEUE_FREE), QUEUE_SLOTS);
}

static void set_free_slots(Guest *guest, int channel, int count)
{
    set_channel_byte(guest, channel, QUEUE_FREE, count);
    set_channel_byte(guest, channel, QUEUE_USED, QUEUE_SLOTS - count);
}

static int slot_at(const Guest *guest, int channel, ChannelField index)
{
    return channel_field(guest, channel, QUEUE) + channel_byte(guest, channel, index) % QUEUE_SLOTS * SLOT_SIZE;
}

static int take_slot(Guest *guest, int channel, ChannelField index)
{
    const int slot = slot_at(guest, channel, index);
    set_channel_byte(guest, channel, index, channel_byte(guest, channel, index) + 1);
    return slot;
}

static void disarm(Guest *guest, int channel)
{
    set_channel_word(guest, channel, ARMED_EVENT, 0);
}

static void flush(Guest *guest, int channel)
{
    set_state(guest, channel, 0);
    set_channel_byte(guest, channel, QUEUE_IN, 0);
    set_channel_byte(guest, channel, QUEUE_OUT, 0);
    set_free_slots(guest, channel, QUEUE_SLOTS);
    cpc_channel_stop(guest, channel);
    charge(guest, MICROSECONDS(500));
}

/* Channels that are given one sound together rendezvous with each other. */
static void append(Guest *guest, int channel, const uint8_t sound[SOUND_SIZE])
{
    const int slot = take_slot(guest, channel, QUEUE_IN);
    const int status = sound[SOUND_STATUS];
    const int partners = (status | status >> RENDEZVOUS_SHIFT) & ALL_CHANNELS & ~(1 << channel);
    poke(guest, slot + SLOT_STATUS, partners | (status & STATUS_HOLD ? STATE_HOLDING : 0));
    poke(guest, slot + SLOT_ENVELOPES, sound[SOUND_VOLUME_ENVELOPE] << 4 | (sound[SOUND_TONE_ENVELOPE_NUMBER] & 0x0F));
    poke_block(guest, slot + SLOT_PERIOD, sound + SOUND_PERIOD, SLOT_SIZE - SLOT_PERIOD);
    set_free_slots(guest, channel, free_slots(guest, channel) - 1);
    charge(guest, MICROSECONDS(212));
}

/* ---- Starting sounds ---- */

static void start_next_sound(Guest *guest, int channel)
{
    const int event = channel_word(guest, channel, ARMED_EVENT);
    set_free_slots(guest, channel, min_int(free_slots(guest, channel) + 1, QUEUE_SLOTS));
    if (channel_set(guest, CHANNELS_PLAYING) == 0)
        poke(guest, sound_variable(guest, TICK_COUNTDOWN), INTERRUPTS_PER_TICK);
    set_state(guest, channel, STATE_SOUNDING);
    cpc_channel_start(guest, channel, take_slot(guest, channel, QUEUE_OUT));
    disarm(guest, channel);
    if (high_byte(event) != 0)
        cpc_kernel_kick(guest, event);
}

static bool partners_are_waiting(const Guest *guest, int channel, int partners)
{
    for (int other = 0; other < CHANNEL_COUNT; other++)
        if (includes(partners, other) && !includes(state_of(guest, other), channel))
            return false;
    return true;
}

/* Starts the first sound of an idle channel's queue, with its partners, or has the channel wait for it. */
static void try_to_start(Guest *guest, int channel)
{
    if (state_of(guest, channel) != 0 || free_slots(guest, channel) == QUEUE_SLOTS)
        return;
    const int status = slot_at(guest, channel, QUEUE_OUT) + SLOT_STATUS;
    const int waits_for = peek(guest, status) & STATE_HOLDING ? STATE_HOLDING : peek(guest, status) & ALL_CHANNELS;
    poke_bits(guest, status, waits_for, false);
    set_state(guest, channel, waits_for);
    if (waits_for == STATE_HOLDING || !partners_are_waiting(guest, channel, waits_for))
        return;
    for (int other = 0; other < CHANNEL_COUNT; other++)
        if (includes(waits_for, other))
            start_next_sound(guest, other);
    start_next_sound(guest, channel);
}

static void end_sound(Guest *guest, int channel)
{
    set_state(guest, channel, 0);
    try_to_start(guest, channel);
    if (state_of(guest, channel) != STATE_SOUNDING)
        cpc_channel_stop(guest, channel);
}

void cpc_sound_tick(Guest *guest)
{
    const int playing = channel_set(guest, CHANNELS_PLAYING);
    const int countdown = sound_variable(guest, TICK_COUNTDOWN);
    if (!playing)
        return;
    charge(guest, MICROSECONDS(8));
    if (peek(guest, countdown) > 1) {
        poke(guest, countdown, min_int(peek(guest, countdown), INTERRUPTS_PER_TICK) - 1);
        return;
    }
    poke(guest, countdown, INTERRUPTS_PER_TICK);
    charge(guest, MICROSECONDS(50));
    for (int channel = 0; channel < CHANNEL_COUNT; channel++)
        if (includes(playing, channel) && !cpc_channel_advance(guest, channel))
            end_sound(guest, channel);
}

/* ---- Holding ---- */

static int move_channels(Guest *guest, SoundVariable from, SoundVariable to)
{
    const int channels = channel_set(guest, from);
    poke(guest, sound_variable(guest, from), 0);
    poke_bits(guest, sound_variable(guest, to), channels, true);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (includes(channels, channel)) {
            cpc_channel_mute(guest, channel, to == CHANNELS_HELD);
            charge(guest, MICROSECONDS(42));
        }
    }
    return channels;
}

static void continue_sounds(Guest *guest)
{
    move_channels(guest, CHANNELS_HELD, CHANNELS_PLAYING);
}

static Step sound_hold(Guest *guest)
{
    set_flag(guest, FLAG_C, move_channels(guest, CHANNELS_PLAYING, CHANNELS_HELD) != 0);
    return finish(guest, CALL_TIME(105));
}

static Step sound_continue(Guest *guest)
{
    continue_sounds(guest);
    return finish(guest, CALL_TIME(100));
}

static Step sound_release(Guest *guest)
{
    continue_sounds(guest);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (includes(guest->a, channel) && state_of(guest, channel) == STATE_HOLDING) {
            set_state(guest, channel, 0);
            try_to_start(guest, channel);
        }
    }
    return finish(guest, CALL_TIME(235));
}

/* ---- Queueing ---- */

static bool queue_sound(Guest *guest, const uint8_t sound[SOUND_SIZE])
{
    const int channels = sound[SOUND_STATUS] & ALL_CHANNELS;
    continue_sounds(guest);
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (!includes(channels, channel))
            continue;
        disarm(guest, channel);
        if (sound[SOUND_STATUS] & STATUS_FLUSH)
            flush(guest, channel);
        if (free_slots(guest, channel) == 0)
            return false;
    }
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (includes(channels, channel)) {
            append(guest, channel, sound);
            try_to_start(guest, channel);
        }
    }
    return true;
}

static Step sound_queue(Guest *guest)
{
    uint8_t sound[SOUND_SIZE];
    peek_block(guest, guest->hl, sound, SOUND_SIZE);
    set_carry_zero(guest, queue_sound(guest, sound), false);
    return finish(guest, CALL_TIME(157));
}

void cpc_sound_bell(Guest *guest)
{
    static const uint8_t bell[SOUND_SIZE] = {STATUS_FLUSH | ALL_CHANNELS, 0, 0, 90, 0, 0, 11, 20, 0};
    queue_sound(guest, bell);
}

/* The lowest channel whose bit is set, or CHANNEL_COUNT. */
static int first_channel(int channels)
{
    int channel = 0;
    while (channel < CHANNEL_COUNT && !includes(channels, channel))
        channel++;
    return channel;
}

static Step sound_check(Guest *guest)
{
    const int channel = first_channel(guest->a);
    guest->a = 0;
    if (channel < CHANNEL_COUNT) {
        guest->a = low_byte(free_slots(guest, channel) | state_of(guest, channel) << RENDEZVOUS_SHIFT);
        disarm(guest, channel);
    }
    cpc_set_logic_flags(guest, guest->a);
    return finish(guest, CALL_TIME(132));
}

static Step sound_arm_event(Guest *guest)
{
    const int channel = first_channel(guest->a);
    charge(guest, CALL_TIME(125));
    if (channel == CHANNEL_COUNT)
        return finish(guest, 0);
    if (free_slots(guest, channel) == 0) {
        set_channel_word(guest, channel, ARMED_EVENT, guest->hl);
        return finish(guest, 0);
    }
    disarm(guest, channel);
    return cpc_kernel_kick_now(guest, guest->hl);
}

void cpc_sound_reset(Guest *guest)
{
    fill_memory(guest, sound_variable(guest, CHANNELS_HELD), 0, MIXER_COPY);
    poke(guest, sound_variable(guest, TICK_COUNTDOWN), INTERRUPTS_PER_TICK);
    poke(guest, sound_variable(guest, MIXER_COPY), MIXER_ALL_OFF);
    cpc_kernel_init_event(guest, sound_variable(guest, SOUND_EVENT), CLASS_ASYNCHRONOUS | CLASS_NEAR, 0,
                          cpc_address_of(guest, &cpc_sound_manager, sound_event));
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        set_channel_byte(guest, channel, CHANNEL_NUMBER, channel);
        set_channel_byte(guest, channel, CHANNEL_BIT, 1 << channel);
        set_channel_byte(guest, channel, CHANNEL_RENDEZVOUS_BIT, 1 << (channel + RENDEZVOUS_SHIFT));
        flush(guest, channel);
    }
}

static Step sound_reset(Guest *guest)
{
    cpc_sound_reset(guest);
    return finish(guest, CALL_TIME(170));
}

/* ---- Envelopes ---- */

static bool check_envelope_number(Guest *guest)
{
    set_flag(guest, FLAG_C, guest->a >= 1 && guest->a <= ENVELOPE_COUNT);
    return flag(guest, FLAG_C);
}

static Step set_envelope(Guest *guest, SoundVariable table)
{
    if (!check_envelope_number(guest))
        return finish(guest, CALL_TIME(110));
    uint8_t envelope[ENVELOPE_SIZE];
    peek_block(guest, guest->hl, envelope, ENVELOPE_SIZE);
    poke_block(guest, envelope_address(guest, table, guest->a), envelope, ENVELOPE_SIZE);
    guest->hl = to_word(guest->hl + ENVELOPE_SIZE);
    return finish(guest, CALL_TIME(230));
}

static Step find_envelope(Guest *guest, SoundVariable table)
{
    if (check_envelope_number(guest)) {
        guest->hl = to_word(envelope_address(guest, table, guest->a));
        guest->bc = ENVELOPE_SIZE;
    }
    return finish(guest, CALL_TIME(120));
}

static Step sound_ampl_envelope(Guest *guest)
{
    return set_envelope(guest, VOLUME_ENVELOPES);
}

static Step sound_tone_envelope(Guest *guest)
{
    return set_envelope(guest, TONE_ENVELOPES);
}

static Step sound_a_address(Guest *guest)
{
    return find_envelope(guest, VOLUME_ENVELOPES);
}

static Step sound_t_address(Guest *guest)
{
    return find_envelope(guest, TONE_ENVELOPES);
}

#define NEW_ENVELOPE "A:number envelope, HL:address sections"
#define ENVELOPE_SET "carry:flag done, HL:address end of sections if carry"
#define ENVELOPE_FOUND "carry:flag found, HL:address envelope if carry, BC:number length if carry"

static const SystemCall calls[] = {
    {"SOUND RESET", EVERY_MODEL(SOUND_RESET), BY_FIRMWARE(0x1E68, 0x1FE9), sound_reset, NULL, NULL, "AF BC DE HL",
     "Silences the sound chip and empties the queues. The envelopes stay."},
    {"SOUND QUEUE", EVERY_MODEL(SOUND_QUEUE), BY_FIRMWARE(0x1F9F, 0x2114), sound_queue, "HL:address sound",
     "carry:flag queued, HL:address sound if no carry", "AF BC DE HL IX",
     "Queues a sound of 9 bytes in the central 32K: status, volume envelope, tone envelope, period (2), noise, "
     "volume, duration (2). Status bits 0 to 2: channels; 3 to 5: rendezvous; 6: hold; 7: flush. Fails if any of the "
     "queues is full."},
    {"SOUND CHECK", EVERY_MODEL(SOUND_CHECK), BY_FIRMWARE(0x206C, 0x21CE), sound_check, "A:byte channel bit",
     "A:byte status", "AF BC DE HL",
     "Gives a channel's status and disarms its event. Bits 0 to 2: free places; 3 to 5: awaited channels; 6: held; 7: "
     "playing."},
    {"SOUND ARM EVENT", EVERY_MODEL(SOUND_ARM_EVENT), BY_FIRMWARE(0x2089, 0x21EB), sound_arm_event,
     "A:byte channel bit, HL:address event block", NULL, "AF BC DE HL",
     "Has an event kicked once, as soon as the channel's queue has room."},
    {"SOUND RELEASE", EVERY_MODEL(SOUND_RELEASE), BY_FIRMWARE(0x204A, 0x21AC), sound_release, "A:byte channel bits",
     NULL, "AF BC DE HL IX", "Lets held sounds at the head of these queues start, and does SOUND CONTINUE."},
    {"SOUND HOLD", EVERY_MODEL(SOUND_HOLD), BY_FIRMWARE(0x1ECB, 0x2050), sound_hold, NULL, "carry:flag was playing",
     "AF BC HL", "Pauses all sounds until SOUND CONTINUE, SOUND RELEASE or SOUND QUEUE."},
    {"SOUND CONTINUE", EVERY_MODEL(SOUND_CONTINUE), BY_FIRMWARE(0x1EE6, 0x206B), sound_continue, NULL, NULL,
     "AF BC DE IX", "Goes on with the sounds that SOUND HOLD paused."},
    {"SOUND AMPL ENVELOPE", EVERY_MODEL(SOUND_AMPL_ENVELOPE), BY_FIRMWARE(0x2338, 0x2495), sound_ampl_envelope,
     NEW_ENVELOPE, ENVELOPE_SET, "AF BC DE",
     "Sets volume envelope 1 to 15 from 16 bytes: a count, then sections of steps, step size and pause. With 0 steps "
     "the size is a volume; with bit 7 set, the section is a hardware shape and its period."},
    {"SOUND TONE ENVELOPE", EVERY_MODEL(SOUND_TONE_ENVELOPE), BY_FIRMWARE(0x233D, 0x249A), sound_tone_envelope,
     NEW_ENVELOPE, ENVELOPE_SET, "AF BC DE",
     "Sets tone envelope 1 to 15 from 16 bytes: a count, with bit 7 for repeating, then sections of steps, step size "
     "and pause. From &F0, the first two bytes are a period, high part first."},
    {"SOUND A ADDRESS", EVERY_MODEL(SOUND_A_ADDRESS), BY_FIRMWARE(0x2349, 0x24A6), sound_a_address, "A:number envelope",
     ENVELOPE_FOUND, "AF HL", "Finds a volume envelope."},
    {"SOUND T ADDRESS", EVERY_MODEL(SOUND_T_ADDRESS), BY_FIRMWARE(0x234E, 0x24AB), sound_t_address, "A:number envelope",
     ENVELOPE_FOUND, "AF HL", "Finds a tone envelope."},
};

static const ResumePoint points[] = {{"SOUND EVENT", BY_FIRMWARE(0x1F03, 0x208B), sound_event}};

const Manager cpc_sound_manager = {.name = "sound", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
