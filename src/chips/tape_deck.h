/* A cassette recorder. The tape moves only when someone asks about it, so it needs no events.
 *
 * What the machine writes is added to the end of the tape, and the place where it plays stays: nothing is ever erased,
 * and a file just saved can be loaded without rewinding. Times are the machine's T-states, and never go back. */
#ifndef CHIPS_TAPE_DECK_H
#define CHIPS_TAPE_DECK_H

#include "media/tape_pulses.h"

typedef enum TapeControl {
    TAPE_BY_RELAY,    /* the machine runs the motor, and records while it runs; the tape's own stops mean nothing */
    TAPE_BY_HAND_48K, /* the tape's stops switch the motor off; whatever looks like data is recorded at any time */
    TAPE_BY_HAND_128K
} TapeControl;

/* Zero it, and set the first two fields. */
typedef struct TapeDeck {
    uint32_t clock_rate;
    TapeControl control;

    Tape tape;
    bool loaded, changed, motor;
    bool provided; /* see tape_deck_provide_tape */

    TapeCursor cursor; /* after the pulse under the head */
    bool level;        /* of that pulse */
    uint32_t left;     /* T-states of it still to play, as of `time` */
    uint32_t fraction; /* left over from converting lengths to the machine's clock */
    uint64_t time;

    TapeCursor started_at; /* where the motor was switched on */
    bool writing;          /* the machine has written since then, so nothing plays */
    bool output;           /* its last level */
    uint64_t output_time;  /* and since when */
    Bytes written;         /* pulses that are not yet on the tape */
} TapeDeck;

/* Takes the tape over, and rewinds it. */
void tape_deck_insert(TapeDeck *deck, Tape *tape);
/* Puts in a blank tape if there is none, so that what is about to be saved is not lost. That tape only records: the
 * machine goes on hearing an empty deck. */
void tape_deck_provide_tape(TapeDeck *deck);
/* Also frees all that the deck holds. */
void tape_deck_eject(TapeDeck *deck);
void tape_deck_rewind(TapeDeck *deck);

static inline bool tape_deck_can_play(const TapeDeck *deck)
{
    return deck->loaded && !deck->provided;
}

void tape_deck_set_motor(TapeDeck *deck, uint64_t now, bool on);
/* Plays up to `now`, and gives the level there. */
bool tape_deck_play(TapeDeck *deck, uint64_t now);

/* The same, cheap while the motor is off. */
static inline bool tape_deck_level(TapeDeck *deck, uint64_t now)
{
    return deck->motor ? tape_deck_play(deck, now) : deck->level;
}

/* T-states until the level next changes; 0 if the motor is off or no change is left. A long silence comes in parts. */
uint32_t tape_deck_pulse_left(TapeDeck *deck, uint64_t now);
/* Whether the next `span` T-states of tape have no stop, no end, and no pulse or pause as long as `gap`. */
bool tape_deck_is_unbroken(const TapeDeck *deck, uint32_t span, uint32_t gap);
/* Plays on by so many T-states, in no time. */
void tape_deck_wind(TapeDeck *deck, uint64_t now, uint32_t t_states);
bool tape_deck_at_end(const TapeDeck *deck);

/* If the next signal is a leader with bytes after it, gives them and
 * winds to the pause after them, whether or not the motor runs. */
bool tape_deck_take_data(TapeDeck *deck, uint64_t now, TapeData *data);

/* The machine's output has this level from now on. */
void tape_deck_write_level(TapeDeck *deck, uint64_t now, bool level);
/* Records a block in no time. Its lengths are at TAPE_CLOCK: see tape_deck_length. */
void tape_deck_write_data(TapeDeck *deck, const TapeData *data);
/* Puts the pulses written so far on the tape, if the output has long been still. With TAPE_BY_HAND, call it now and
 * then; a relay does it when the motor stops. */
void tape_deck_settle(TapeDeck *deck, uint64_t now);

static inline int tape_deck_length(const TapeDeck *deck, uint32_t t_states)
{
    return (int)((uint64_t)t_states * TAPE_CLOCK / deck->clock_rate);
}

/* With the tape. */
void tape_deck_archive(TapeDeck *deck, Archive *archive);

#endif
