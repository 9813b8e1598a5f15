/* Makes blocks out of the pulses that a machine writes. */
#ifndef MEDIA_TAPE_DECODER_H
#define MEDIA_TAPE_DECODER_H

#include "media/tape.h"

/* The fewest pulses that count as a leader. */
enum { TAPE_SHORTEST_LEADER = 256 };

/* `pulses` holds their lengths as little-endian 32-bit numbers. Each leader with bytes after it becomes a block of
 * data. If there is more than that to the signal and `keep_all` is set, all of it is kept as a recording instead.
 * Returns whether anything was appended. */
bool tape_append_pulses(Tape *tape, const Bytes *pulses, bool keep_all);

/* Appends to `decoded` the blocks of data that can be made out in the first `seconds` of a tape's signal. */
void tape_decode(const Tape *tape, int seconds, Tape *decoded);

#endif
