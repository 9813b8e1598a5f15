#include "chips/tape_deck.h"

#include "media/tape_decoder.h"
#include "media/tzx.h"

enum { MOST_WRITTEN_BYTES = 16 << 20 };

void tape_deck_rewind(TapeDeck *deck)
{
    deck->cursor = deck->started_at = (TapeCursor){0};
    deck->left = deck->fraction = 0;
    deck->level = false;
}

void tape_deck_eject(TapeDeck *deck)
{
    tape_free(&deck->tape);
    bytes_free(&deck->written);
    tape_deck_rewind(deck);
    deck->loaded = deck->provided = deck->changed = deck->writing = false;
    deck->motor = deck->motor && deck->control == TAPE_BY_RELAY;
}

void tape_deck_insert(TapeDeck *deck, Tape *tape)
{
    tape_deck_eject(deck);
    deck->tape = *tape;
    deck->loaded = true;
    deck->time = NEVER; /* it starts when it is first asked about */
    *tape = (Tape){0};
}

void tape_deck_provide_tape(TapeDeck *deck)
{
    if (!deck->loaded)
        deck->loaded = deck->provided = true;
}

/* ---- Playing ---- */

static bool stops_deck(const TapeDeck *deck, TapeStop stop)
{
    return deck->control != TAPE_BY_RELAY && stop != TAPE_GOES_ON &&
           (stop != TAPE_STOPS_ON_48K || deck->control == TAPE_BY_HAND_48K);
}

static uint32_t to_machine_time(const TapeDeck *deck, uint32_t length, uint32_t *fraction)
{
    const uint64_t scaled = (uint64_t)length * deck->clock_rate + *fraction;
    *fraction = (uint32_t)(scaled % TAPE_CLOCK);
    return (uint32_t)(scaled / TAPE_CLOCK);
}

static void move_tape(TapeDeck *deck, uint64_t t_states)
{
    while (t_states >= deck->left) {
        t_states -= deck->left;
        const TapePulse pulse = tape_next_pulse(&deck->tape, &deck->cursor);
        deck->level = pulse.level;
        deck->left = 0;
        if (stops_deck(deck, pulse.stop))
            deck->motor = false;
        if (!deck->motor || pulse.stop == TAPE_ENDS)
            return;
        deck->left = to_machine_time(deck, pulse.length, &deck->fraction);
    }
    deck->left -= (uint32_t)t_states;
}

static bool is_playing(const TapeDeck *deck)
{
    return deck->motor && tape_deck_can_play(deck) && !deck->writing;
}

bool tape_deck_play(TapeDeck *deck, uint64_t now)
{
    enum { LONGEST_UNHEARD_SECONDS = 60 }; /* bounds the work; a tape that nobody listens to waits after that */
    if (is_playing(deck))
        move_tape(deck, now > deck->time
                            ? earlier(now - deck->time, (uint64_t)LONGEST_UNHEARD_SECONDS * deck->clock_rate)
                            : 0);
    deck->time = now;
    return deck->level;
}

uint32_t tape_deck_pulse_left(TapeDeck *deck, uint64_t now)
{
    enum { MOST_PARTS = 16 };
    tape_deck_play(deck, now);
    if (!is_playing(deck))
        return 0;
    TapeCursor ahead = deck->cursor;
    uint32_t left = deck->left, fraction = deck->fraction;
    for (int parts = 0; parts < MOST_PARTS && left < deck->clock_rate; parts++) {
        const TapePulse pulse = tape_next_pulse(&deck->tape, &ahead);
        if (pulse.level != deck->level)
            break;
        if (pulse.stop == TAPE_ENDS)
            return 0;
        left += to_machine_time(deck, pulse.length, &fraction);
    }
    return left;
}

bool tape_deck_is_unbroken(const TapeDeck *deck, uint32_t span, uint32_t gap)
{
    TapeCursor ahead = deck->cursor;
    uint32_t length = deck->left, fraction = deck->fraction;
    for (uint64_t played = length; length < gap && played <= span; played += length) {
        const TapePulse pulse = tape_next_pulse(&deck->tape, &ahead);
        if (pulse.stop != TAPE_GOES_ON)
            return false;
        length = to_machine_time(deck, pulse.length, &fraction);
    }
    return length < gap;
}

void tape_deck_wind(TapeDeck *deck, uint64_t now, uint32_t t_states)
{
    tape_deck_play(deck, now);
    if (is_playing(deck))
        move_tape(deck, t_states);
}

bool tape_deck_at_end(const TapeDeck *deck)
{
    return deck->provided || deck->cursor.block >= (uint32_t)deck->tape.block_count;
}

bool tape_deck_take_data(TapeDeck *deck, uint64_t now, TapeData *data)
{
    tape_deck_play(deck, now);
    TapeCursor after = deck->cursor;
    if (deck->provided || !tape_next_data(&deck->tape, &after, data))
        return false;
    deck->cursor = after;
    deck->left = 0;
    return true;
}

/* ---- Recording ---- */

static void put_pulses_on_tape(TapeDeck *deck)
{
    deck->changed |= tape_append_pulses(&deck->tape, &deck->written, deck->control == TAPE_BY_RELAY);
    bytes_free(&deck->written);
}

/* A reader waits for the motor to run up, and would miss a leader at the very start of the tape. */
static void leave_lead_in(TapeDeck *deck)
{
    enum { LEAD_IN_MILLISECONDS = 2500 };
    const uint8_t pause[] = {TZX_PAUSE, low_byte(LEAD_IN_MILLISECONDS), high_byte(LEAD_IN_MILLISECONDS)};
    if (deck->control == TAPE_BY_RELAY && deck->tape.block_count == 0)
        tape_append_block(&deck->tape, pause, sizeof pause);
}

/* A relay ran the tape on while the machine got ready to write; that is taken back. */
static void begin_writing(TapeDeck *deck)
{
    leave_lead_in(deck);
    if (deck->writing || deck->control != TAPE_BY_RELAY || !deck->motor)
        return;
    deck->writing = true;
    deck->cursor = deck->started_at;
    deck->left = 0;
}

void tape_deck_set_motor(TapeDeck *deck, uint64_t now, bool on)
{
    if (on == deck->motor)
        return;
    tape_deck_play(deck, now);
    deck->motor = on;
    deck->started_at = deck->cursor;
    deck->writing = false;
    if (deck->control == TAPE_BY_RELAY)
        put_pulses_on_tape(deck);
}

void tape_deck_write_level(TapeDeck *deck, uint64_t now, bool level)
{
    if (level == deck->output)
        return;
    const uint64_t length = earlier(now - deck->output_time, 60 * (uint64_t)deck->clock_rate);
    deck->output = level;
    deck->output_time = now;
    if (deck->control == TAPE_BY_RELAY && deck->motor)
        tape_deck_provide_tape(deck);
    if (!deck->loaded || (deck->control == TAPE_BY_RELAY && !deck->motor))
        return;
    bytes_append_le32(&deck->written, (uint32_t)tape_deck_length(deck, (uint32_t)length));
    if (deck->written.size / 4 == TAPE_SHORTEST_LEADER)
        begin_writing(deck);
    if (deck->written.size >= MOST_WRITTEN_BYTES)
        put_pulses_on_tape(deck);
}

void tape_deck_write_data(TapeDeck *deck, const TapeData *data)
{
    tape_deck_provide_tape(deck);
    put_pulses_on_tape(deck);
    begin_writing(deck);
    deck->changed |= tape_append_data(&deck->tape, data);
}

void tape_deck_settle(TapeDeck *deck, uint64_t now)
{
    if (deck->written.size && now - deck->output_time > deck->clock_rate / 100)
        put_pulses_on_tape(deck);
}

void tape_deck_archive(TapeDeck *deck, Archive *archive)
{
    bool *const switches[] = {&deck->loaded, &deck->changed, &deck->motor, &deck->level, &deck->writing, &deck->output};
    archive_begin(archive, "DECK");
    tape_archive(&deck->tape, archive);
    tape_cursor_archive(&deck->cursor, archive);
    tape_cursor_archive(&deck->started_at, archive);
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        archive_bool(archive, switches[i]);
    archive_u32(archive, &deck->left);
    archive_u32(archive, &deck->fraction);
    archive_u64(archive, &deck->time);
    archive_u64(archive, &deck->output_time);
    archive_bytes(archive, &deck->written);
    deck->provided &= !archive->loading;
    archive_bool(archive, &deck->provided);
    archive_end(archive);
}
