/* A pulse is played at the cursor's level, which then flips; so an edge ends every pulse. The Commodore's blocks are
 * passed over, and so is an offer of a choice. */
#include "media/tape_pulses.h"

#include "media/tzx.h"

enum { PART_LEADER, PART_SYNC, PART_DATA, PART_LAST_EDGE, PART_PAUSE, PART_DONE };
enum { MILLISECOND = TAPE_CLOCK / 1000, LONGEST_PULSE = 200 * TAPE_CLOCK };
/* Jumps and empty symbols may go on for ever without a pulse. Past the free steps each takes time, so that a second of
 * any tape is little work. */
enum { FREE_STEPS = 32, MOST_STEPS = 256, STEP_LENGTH = 4 * MILLISECOND };

static bool hold(TapeCursor *cursor, TapePulse *pulse, uint64_t length)
{
    *pulse = (TapePulse){(uint32_t)earlier(length ? length : 1, LONGEST_PULSE), cursor->level, TAPE_GOES_ON};
    return true;
}

static bool flip_after(TapeCursor *cursor, TapePulse *pulse, uint64_t length)
{
    hold(cursor, pulse, length);
    cursor->level = !cursor->level;
    return true;
}

static void enter_part(TapeCursor *cursor, uint32_t part)
{
    cursor->part = part;
    cursor->item = cursor->step = cursor->repeats = 0;
}

static bool next_part(TapeCursor *cursor)
{
    enter_part(cursor, cursor->part + 1);
    return false;
}

static bool go_to(TapeCursor *cursor, uint32_t block)
{
    cursor->block = block;
    enter_part(cursor, PART_LEADER);
    return false;
}

/* The level stays for a millisecond, to finish the last edge, and is then low. */
static bool play_pause(TapeCursor *cursor, int milliseconds, TapePulse *pulse)
{
    if (milliseconds == 0 || cursor->part >= PART_DONE)
        return go_to(cursor, cursor->block + 1);
    if (cursor->part <= PART_LAST_EDGE) {
        enter_part(cursor, PART_PAUSE);
        return hold(cursor, pulse, MILLISECOND);
    }
    enter_part(cursor, PART_DONE);
    cursor->level = false;
    return hold(cursor, pulse, (uint64_t)(milliseconds - 1) * MILLISECOND);
}

static uint32_t bit_count(size_t size, int last_bits)
{
    return size ? (uint32_t)(size - 1) * 8 + (uint32_t)clamp_int(last_bits, 1, 8) : 0;
}

static unsigned bit_at(const uint8_t *bytes, uint64_t number)
{
    return (unsigned)bytes[number / 8] >> (7 - number % 8) & 1U;
}

static bool play_data(const TapeData *data, bool has_sync, TapeCursor *cursor, TapePulse *pulse)
{
    const uint32_t item = cursor->item++;
    switch (cursor->part) {
    case PART_LEADER:
        return item < (uint32_t)data->leader_count ? flip_after(cursor, pulse, (uint64_t)data->leader)
                                                   : next_part(cursor);
    case PART_SYNC:
        return has_sync && item < 2 ? flip_after(cursor, pulse, (uint64_t)data->sync[item]) : next_part(cursor);
    case PART_DATA:
        if (item / 2 >= bit_count(data->size, data->last_bits))
            return next_part(cursor);
        return flip_after(cursor, pulse, (uint64_t)(bit_at(data->bytes, item / 2) ? data->one : data->zero));
    default: return play_pause(cursor, data->pause, pulse);
    }
}

static bool play_direct(const TzxBlock *block, TapeCursor *cursor, TapePulse *pulse)
{
    enum { LONGEST_RUN = 1024 };
    if (cursor->part > PART_DATA || cursor->item >= bit_count(block->size, block->head[4] ? block->head[4] : 8))
        return play_pause(cursor, load_le16(block->head + 2), pulse);
    const uint32_t count = bit_count(block->size, block->head[4] ? block->head[4] : 8), first = cursor->item;
    cursor->level = bit_at(block->body, first);
    while (cursor->item < count && cursor->item - first < LONGEST_RUN &&
           bit_at(block->body, cursor->item) == cursor->level)
        cursor->item++;
    return hold(cursor, pulse, (uint64_t)(cursor->item - first) * (unsigned)max_int(load_le16(block->head), 1));
}

/* `step` carries what is left over from dividing by the sample rate. */
static bool play_csw(const TzxBlock *block, TapeCursor *cursor, TapePulse *pulse)
{
    const uint32_t rate = block->size >= CSW_FIELDS ? load_le24(block->body + CSW_RATE) : 0;
    if (rate == 0)
        return go_to(cursor, cursor->block + 1);
    const size_t left = cursor->part <= PART_DATA ? block->runs_size - min_size(cursor->item, block->runs_size) : 0;
    if (left == 0 || (block->runs[cursor->item] == 0 && left < 5))
        return play_pause(cursor, load_le16(block->body + CSW_PAUSE), pulse);
    const uint8_t *run = block->runs + cursor->item;
    cursor->item += *run ? 1 : 5;
    const uint64_t scaled = (uint64_t)(*run ? *run : load_le32(run + 1)) * TAPE_CLOCK + cursor->step % rate;
    cursor->step = (uint32_t)(scaled % rate);
    return flip_after(cursor, pulse, scaled / rate);
}

/* ---- Generalised data: an alphabet of symbols and a stream of them, for the leader and again for the data ---- */

typedef struct Symbols {
    uint32_t count;
    unsigned most_pulses, alphabet_size, bits;
    const uint8_t *alphabet, *stream;
} Symbols;

/* `bits` is 0 for the leader's stream, of three bytes an entry. Returns false if the block is too short. */
static bool find_symbols(const TzxBlock *block, Symbols *leader, Symbols *data)
{
    enum { FIELDS = 14, LEADER_FIELDS = 2, DATA_FIELDS = 8 };
    uint64_t at = FIELDS;
    for (int i = 0; i < 2 && at <= block->size; i++) {
        const uint8_t *fields = block->body + (i ? DATA_FIELDS : LEADER_FIELDS);
        Symbols *symbols = i ? data : leader;
        *symbols = (Symbols){load_le32(fields), fields[4], fields[5] ? fields[5] : 256, 0, block->body + at, NULL};
        while (i && 1U << symbols->bits < symbols->alphabet_size)
            symbols->bits++;
        if (symbols->count)
            at += symbols->alphabet_size * (1 + 2 * symbols->most_pulses);
        symbols->stream = block->body + min_size((size_t)at, block->size);
        at += i ? ((uint64_t)symbols->count * symbols->bits + 7) / 8 : (uint64_t)symbols->count * 3;
    }
    return at <= block->size;
}

/* False when the symbol is over. Its first byte says whether it starts with an edge, without, low or high. */
static bool play_symbol(const Symbols *symbols, unsigned symbol, TapeCursor *cursor, TapePulse *pulse)
{
    const uint8_t *definition = symbols->alphabet + symbol % symbols->alphabet_size * (1 + 2 * symbols->most_pulses);
    const uint32_t step = cursor->step++;
    if (step >= symbols->most_pulses || load_le16(definition + 1 + 2 * step) == 0) {
        cursor->step = 0;
        return false;
    }
    if (step == 0 && *definition & 3)
        cursor->level = *definition & 2 ? *definition & 1 : !cursor->level;
    return flip_after(cursor, pulse, load_le16(definition + 1 + 2 * step));
}

static bool play_general(const TzxBlock *block, TapeCursor *cursor, TapePulse *pulse)
{
    Symbols leader, data;
    if (!find_symbols(block, &leader, &data))
        return go_to(cursor, cursor->block + 1);
    if (cursor->part > PART_DATA)
        return play_pause(cursor, load_le16(block->body), pulse);
    if (cursor->item >= (cursor->part == PART_DATA ? data.count : cursor->part == PART_LEADER ? leader.count : 0))
        return next_part(cursor);
    if (cursor->part == PART_LEADER) {
        const uint8_t *entry = leader.stream + (size_t)cursor->item * 3;
        if (cursor->repeats < load_le16(entry + 1) && play_symbol(&leader, *entry, cursor, pulse))
            return true;
        if (++cursor->repeats >= load_le16(entry + 1)) {
            cursor->repeats = 0;
            cursor->item++;
        }
        return false;
    }
    unsigned symbol = 0;
    for (unsigned i = 0; i < data.bits; i++)
        symbol = symbol << 1 | bit_at(data.stream, (uint64_t)cursor->item * data.bits + i);
    if (play_symbol(&data, symbol, cursor, pulse))
        return true;
    cursor->item++;
    return false;
}

/* ---- Blocks that steer ---- */

static bool go_by(TapeCursor *cursor, uint32_t from, const uint8_t *offset)
{
    const int distance = signed_word(load_le16(offset));
    return go_to(cursor, from + (uint32_t)(distance ? distance : 1));
}

static bool next_call(const Tape *tape, TapeCursor *cursor)
{
    const uint32_t caller = cursor->call - 1;
    if (caller >= (uint32_t)tape->block_count)
        return go_to(cursor, cursor->block + 1);
    const TzxBlock list = tzx_block(tape, caller);
    if (cursor->call_next < list.size / 2)
        return go_by(cursor, caller, list.body + 2 * cursor->call_next++);
    cursor->call = 0;
    return go_to(cursor, caller + 1);
}

static bool steer(const Tape *tape, const TzxBlock *block, TapeCursor *cursor)
{
    switch (block->id) {
    case TZX_JUMP: return go_by(cursor, cursor->block, block->head);
    case TZX_LOOP:
        cursor->loop = cursor->block + 1;
        cursor->loop_left = load_le16(block->head);
        break;
    case TZX_LOOP_END:
        if (cursor->loop_left > 1) {
            cursor->loop_left--;
            return go_to(cursor, cursor->loop);
        }
        break;
    case TZX_CALL:
        cursor->call = cursor->block + 1;
        cursor->call_next = 0;
        return next_call(tape, cursor);
    case TZX_RETURN: return next_call(tape, cursor);
    case TZX_LEVEL: cursor->level = block->size && block->body[0]; break;
    default: break;
    }
    return go_to(cursor, cursor->block + 1);
}

static bool stop(TapeCursor *cursor, TapePulse *pulse, TapeStop why)
{
    *pulse = (TapePulse){1, cursor->level, why};
    if (why != TAPE_ENDS)
        go_to(cursor, cursor->block + 1);
    return true;
}

/* Gives a pulse, or moves the cursor on. */
static bool play(const Tape *tape, TapeCursor *cursor, TapePulse *pulse)
{
    if (cursor->block >= (uint32_t)tape->block_count) {
        go_to(cursor, (uint32_t)tape->block_count);
        return stop(cursor, pulse, TAPE_ENDS);
    }
    const TzxBlock block = tzx_block(tape, cursor->block);
    TapeData data;
    if (tape_block_data(tape, (int)cursor->block, &data))
        return play_data(&data, block.id != TZX_PURE_DATA, cursor, pulse);
    switch (block.id) {
    case TZX_TONE:
        return cursor->item++ < load_le16(block.head + 2) ? flip_after(cursor, pulse, load_le16(block.head))
                                                          : go_to(cursor, cursor->block + 1);
    case TZX_PULSES:
        return cursor->item < block.size / 2 ? flip_after(cursor, pulse, load_le16(block.body + 2 * cursor->item++))
                                             : go_to(cursor, cursor->block + 1);
    case TZX_DIRECT: return play_direct(&block, cursor, pulse);
    case TZX_CSW: return play_csw(&block, cursor, pulse);
    case TZX_GENERAL: return play_general(&block, cursor, pulse);
    case TZX_PAUSE:
        return load_le16(block.head) ? play_pause(cursor, load_le16(block.head), pulse)
                                     : stop(cursor, pulse, TAPE_STOPS);
    case TZX_STOP_48K: return stop(cursor, pulse, TAPE_STOPS_ON_48K);
    default: return steer(tape, &block, cursor);
    }
}

TapePulse tape_next_pulse(const Tape *tape, TapeCursor *cursor)
{
    TapePulse pulse;
    int steps = 0;
    while (steps < MOST_STEPS && !play(tape, cursor, &pulse))
        steps++;
    if (steps == MOST_STEPS)
        hold(cursor, &pulse, MILLISECOND);
    if (steps > FREE_STEPS)
        pulse.length += (uint32_t)(steps - FREE_STEPS) * STEP_LENGTH;
    return pulse;
}

bool tape_next_data(const Tape *tape, TapeCursor *cursor, TapeData *data)
{
    TapeCursor ahead = *cursor;
    for (int steps = 0; steps < MOST_STEPS && ahead.block < (uint32_t)tape->block_count; steps++) {
        const int id = tzx_block(tape, ahead.block).id;
        const bool has_leader = id == TZX_STANDARD || id == TZX_TURBO;
        TapePulse pulse;
        if (has_leader && ahead.part == PART_LEADER && tape_block_data(tape, (int)ahead.block, data) && data->size) {
            enter_part(&ahead, PART_LAST_EDGE);
            *cursor = ahead;
            return true;
        }
        if (has_leader || ahead.part > PART_DATA)
            go_to(&ahead, ahead.block + 1);
        else if (id < TZX_PAUSE)
            return false;
        else
            play(tape, &ahead, &pulse);
    }
    return false;
}

double tape_progress(const Tape *tape, const TapeCursor *cursor)
{
    if (cursor->block >= (uint32_t)tape->block_count)
        return tape->block_count ? 1 : 0;
    const TzxBlock block = tzx_block(tape, cursor->block);
    double played = 0;
    if (cursor->part > PART_DATA)
        played = (double)block.size;
    else if (block.runs_size)
        played = (double)block.size * cursor->item / (double)block.runs_size;
    else if (cursor->part == PART_DATA || block.id == TZX_DIRECT)
        played = cursor->item / (block.id == TZX_DIRECT ? 8.0 : 16.0);
    if (played > (double)block.size)
        played = (double)block.size;
    return ((double)(block.body - tape->image.data) + played) / (double)tape->image.size;
}

void tape_cursor_archive(TapeCursor *cursor, Archive *archive)
{
    uint32_t *const fields[] = {&cursor->block, &cursor->part,      &cursor->item, &cursor->step,     &cursor->repeats,
                                &cursor->loop,  &cursor->loop_left, &cursor->call, &cursor->call_next};
    archive_begin(archive, "CURS");
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        archive_u32(archive, fields[i]);
    archive_bool(archive, &cursor->level);
    archive_end(archive);
}
