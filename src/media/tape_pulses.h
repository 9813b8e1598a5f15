/* Plays a tape as a row of pulses: every TZX block that makes a signal, and those that steer the tape. */
#ifndef MEDIA_TAPE_PULSES_H
#define MEDIA_TAPE_PULSES_H

#include "media/tape.h"

/* A place on a tape. Zeroed, it is the start. Any values are safe. */
typedef struct TapeCursor {
    uint32_t block;
    uint32_t part;            /* of the block: leader, data, pause and so on */
    uint32_t item, step;      /* within the part */
    uint32_t repeats;         /* of a symbol, so far */
    uint32_t loop, loop_left; /* the first block of a loop, and how often it is still to be played */
    uint32_t call, call_next; /* 1 + the block whose list of calls is in hand, and the place in that list */
    bool level;               /* of the next pulse */
} TapeCursor;

typedef enum TapeStop { TAPE_GOES_ON, TAPE_STOPS, TAPE_STOPS_ON_48K, TAPE_ENDS } TapeStop;

typedef struct TapePulse {
    uint32_t length; /* at least 1 */
    bool level;      /* may be the same as the last one's */
    TapeStop stop;
} TapePulse;

/* The work done is in proportion to the length returned, whatever the tape holds. */
TapePulse tape_next_pulse(const Tape *tape, TapeCursor *cursor);

/* If the next signal to begin is a leader with bytes after it, gives them and moves to the pause that follows them. */
bool tape_next_data(const Tape *tape, TapeCursor *cursor, TapeData *data);

/* From 0 to 1. */
double tape_progress(const Tape *tape, const TapeCursor *cursor);

void tape_cursor_archive(TapeCursor *cursor, Archive *archive);

#endif
