/* Both machines, and most turbo loaders, write a leader, two short sync pulses, and bits whose ones are twice as long
 * as their zeros. */
#include "media/tape_decoder.h"

#include "media/tape_pulses.h"
#include "media/tzx.h"

#include <stdlib.h>

enum { MILLISECOND = TAPE_CLOCK / 1000, LONGEST_PULSE = 0xFFFF, LAST_PAUSE = 2000, FEWEST_BITS = 16 };
/* Edges that may go unexplained around a block, from setting up and from putting the border back. */
enum { STRAY_PULSES = 24, RECORDING_RATE = 350000 };

typedef struct Signal {
    const uint8_t *pulses;
    size_t count, at;
} Signal;

/* Past the end, and for anything that is no pulse but a silence, it is LONGEST_PULSE. */
static int length_at(const Signal *signal, size_t number)
{
    return number < signal->count ? (int)earlier(load_le32(signal->pulses + 4 * number), LONGEST_PULSE) : LONGEST_PULSE;
}

static bool is_like(int length, int other)
{
    return length < LONGEST_PULSE && abs(length - other) <= other / 4;
}

/* Moves past the pulses that are alike, and says whether they were a leader with sync pulses after it. */
static bool take_leader(Signal *signal, TapeData *data)
{
    const size_t start = signal->at++;
    uint64_t total = (uint64_t)length_at(signal, start);
    while (is_like(length_at(signal, signal->at), (int)(total / (signal->at - start))))
        total += (uint64_t)length_at(signal, signal->at++);
    data->leader = (int)(total / (signal->at - start));
    data->leader_count = (int)(signal->at - start);
    data->sync[0] = length_at(signal, signal->at);
    data->sync[1] = length_at(signal, signal->at + 1);
    return data->leader_count >= TAPE_SHORTEST_LEADER && data->sync[0] < data->leader && data->sync[1] < data->leader;
}

/* The length of a zero's pulses, judged from the first bits: the shortest there, unless all are as long as ones. */
static int guess_zero(const Signal *signal, const TapeData *data)
{
    int shortest = LONGEST_PULSE;
    for (size_t at = signal->at; at < signal->at + 8 * (size_t)FEWEST_BITS; at += 2) {
        const int pair = (length_at(signal, at) + length_at(signal, at + 1)) / 2;
        if (pair > 2 * data->leader)
            break;
        shortest = min_int(shortest, pair);
    }
    return shortest > 2 * data->leader / 3 && shortest > data->sync[0] + data->sync[1] ? shortest / 2 : shortest;
}

/* The edge that would end the very last pulse may never come, so a bit is also taken from its first half alone. */
static int take_bits(Signal *signal, TapeData *data, Bytes *bytes)
{
    const int zero = guess_zero(signal, data);
    uint64_t totals[2] = {0}, counts[2] = {0};
    int bits = 0;
    for (bool last = false; !last; bits++) {
        const int first = length_at(signal, signal->at), second = length_at(signal, signal->at + 1);
        last = second > 3 * zero;
        const int length = last ? first : (first + second) / 2;
        if (length > 3 * zero || length < zero / 2 || length == LONGEST_PULSE || (last && bits % 8 == 0))
            break;
        const bool one = 2 * length > 3 * zero;
        if (bits % 8 == 0 && !bytes_extend(bytes, 1))
            break;
        bytes->data[bits / 8] |= low_byte(one << (7 - bits % 8));
        totals[one] += (uint64_t)length;
        counts[one]++;
        signal->at += last ? 1 : 2;
    }
    data->zero = counts[0] ? (int)(totals[0] / counts[0]) : zero;
    data->one = counts[1] ? (int)(totals[1] / counts[1]) : 2 * zero;
    return bits;
}

static int pause_after(const Signal *signal)
{
    uint64_t longest = 0;
    for (size_t at = signal->at; at < signal->at + STRAY_PULSES; at++) {
        if (at >= signal->count)
            return LAST_PAUSE;
        const uint32_t length = load_le32(signal->pulses + 4 * at);
        longest = length > longest ? length : longest;
    }
    return (int)(longest / MILLISECOND) + 1;
}

/* Returns how many pulses the block accounts for. */
static size_t take_block(Signal *signal, Tape *tape)
{
    const size_t start = signal->at;
    TapeData data = {0};
    if (!take_leader(signal, &data))
        return 0;
    signal->at += 2;
    Bytes bytes = {0};
    const int bits = take_bits(signal, &data, &bytes);
    data.bytes = bytes.data;
    data.size = bytes.size;
    data.last_bits = (bits + 7) % 8 + 1;
    if (tape_is_spectrum_data(&data))
        data = tape_spectrum_data(bytes.data, (size_t)bits / 8);
    else
        data.pause = pause_after(signal);
    const bool taken = bits >= FEWEST_BITS && is_like(data.one, 2 * data.zero) && tape_append_data(tape, &data);
    bytes_free(&bytes);
    return taken ? signal->at - start : 0;
}

/* Returns whether the blocks account for the whole signal. */
static bool decode(const Bytes *pulses, Tape *tape)
{
    Signal signal = {pulses->data, pulses->size / 4, 0};
    size_t explained = STRAY_PULSES;
    while (signal.at < signal.count) {
        const size_t taken = take_block(&signal, tape);
        explained += taken ? taken + STRAY_PULSES : 0;
    }
    return explained >= signal.count;
}

static bool append_recording(Tape *tape, const Bytes *pulses)
{
    enum { SAMPLE = TAPE_CLOCK / RECORDING_RATE };
    Bytes runs = {0};
    for (size_t at = 0; at + 4 <= pulses->size; at += 4)
        csw_append_run(&runs, (uint32_t)(((uint64_t)load_le32(pulses->data + at) + SAMPLE / 2) / SAMPLE));
    const bool appended =
        !runs.failed && tape_append_csw(tape, runs.data, runs.size, RECORDING_RATE, CSW_RLE, LAST_PAUSE);
    bytes_free(&runs);
    return appended;
}

bool tape_append_pulses(Tape *tape, const Bytes *pulses, bool keep_all)
{
    if (pulses->size / 4 < TAPE_SHORTEST_LEADER)
        return false;
    const int before = tape->block_count;
    if (keep_all) {
        Tape trial = {0};
        const bool all_data = decode(pulses, &trial);
        tape_free(&trial);
        if (!all_data)
            return append_recording(tape, pulses);
    }
    decode(pulses, tape);
    return tape->block_count > before;
}

void tape_decode(const Tape *tape, int seconds, Tape *decoded)
{
    enum { MOST_PULSES_A_SECOND = 20000 };
    Bytes pulses = {0};
    TapeCursor cursor = {0};
    uint64_t time = 0, edge = 0;
    bool level = false;
    for (int64_t left = (int64_t)seconds * MOST_PULSES_A_SECOND; left > 0; left--) {
        const TapePulse pulse = tape_next_pulse(tape, &cursor);
        if (pulse.level != level) {
            bytes_append_le32(&pulses, (uint32_t)earlier(time - edge, UINT32_MAX));
            level = pulse.level;
            edge = time;
        }
        time += pulse.length;
        if (pulse.stop == TAPE_ENDS || time > (uint64_t)seconds * TAPE_CLOCK)
            break;
    }
    decode(&pulses, decoded);
    bytes_free(&pulses);
}
