#include "sdl/player/rewind.h"

#include "sdl/player/delta.h"

enum {
    USUAL_INTERVAL = 5,                              /* frames */
    DELTA_BYTES_A_FRAME = REWIND_BUDGET / (64 * 50), /* a little over a minute */
    STATE_BYTES_A_FRAME = 256 << 10,                 /* a long tape makes a state slow to save */
};

static void drop(Rewind *history, int place)
{
    JbBuffer *delta = &history->deltas[place % REWIND_STEPS];
    history->delta_bytes -= delta->size;
    history->count--;
    delta_free(delta);
}

static void drop_oldest(Rewind *history)
{
    drop(history, history->first);
    history->first = (history->first + 1) % REWIND_STEPS;
}

static void push(Rewind *history, JbBuffer delta)
{
    while (history->count && (history->count == REWIND_STEPS || history->delta_bytes + delta.size > REWIND_BUDGET))
        drop_oldest(history);
    history->deltas[(history->first + history->count++) % REWIND_STEPS] = delta;
    history->delta_bytes += delta.size;
}

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

void rewind_record(Rewind *history, JbMachine *machine)
{
    JbBuffer state;
    history->visited = false;
    if (--history->frames_to_wait > 0 || !jb_state_save(machine, &state, NULL))
        return;
    size_t interval = larger(USUAL_INTERVAL, state.size / STATE_BYTES_A_FRAME);
    if (history->latest.data) {
        const JbBuffer delta = delta_make(&state, &history->latest);
        interval = larger(interval, delta.size / DELTA_BYTES_A_FRAME + 1);
        push(history, delta);
    }
    delta_free(&history->latest);
    history->latest = delta_copy(&state);
    history->frames_to_wait = (int)interval;
    jb_buffer_free(&state);
}

bool rewind_step(Rewind *history, JbMachine *machine)
{
    const bool moves = history->latest.data && (!history->visited || history->count);
    if (moves && history->visited) {
        const int newest = history->first + history->count - 1;
        const JbBuffer earlier = delta_apply(&history->latest, &history->deltas[newest % REWIND_STEPS]);
        drop(history, newest);
        delta_free(&history->latest);
        history->latest = earlier;
    }
    history->visited = true;
    history->frames_to_wait = USUAL_INTERVAL;
    const JbFile state = {"rewind", history->latest.data, history->latest.size};
    return state.data && jb_state_load(machine, &state, NULL) && moves;
}

void rewind_clear(Rewind *history)
{
    while (history->count)
        drop_oldest(history);
    delta_free(&history->latest);
    history->frames_to_wait = 0;
}
