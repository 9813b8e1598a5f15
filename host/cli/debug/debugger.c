#include "cli/debug/debugger.h"

#include "common/signals.h"

#include <stdlib.h>
#include <string.h>

enum { CHECKPOINT_INTERVAL = 200000, STOPS_BETWEEN_POLLS = 4096 };

static uint64_t position(const Debugger *debugger)
{
    return jb_progress(debugger->machine).steps - debugger->skew;
}

static int set_break(Debugger *debugger, JbBreakKind kind, uint64_t value)
{
    return jb_break(debugger->machine, &(JbBreakpoint){.kind = kind, .value = value}, NULL);
}

/* ---- History ---- */

static void drop_checkpoints_from(Debugger *debugger, uint64_t first_position)
{
    while (debugger->checkpoint_count &&
           debugger->checkpoints[debugger->checkpoint_count - 1].position >= first_position)
        jb_buffer_free(&debugger->checkpoints[--debugger->checkpoint_count].state);
}

void debugger_note_change(Debugger *debugger)
{
    Checkpoint *all = debugger->checkpoints;
    Checkpoint taken = {.position = position(debugger), .time = jb_time(debugger->machine)};
    drop_checkpoints_from(debugger, taken.position);
    if (!jb_state_save(debugger->machine, &taken.state, NULL)) {
        drop_checkpoints_from(debugger, 0);
        return;
    }
    if (debugger->checkpoint_count == CHECKPOINTS) {
        jb_buffer_free(&all[0].state);
        memmove(all, all + 1, (size_t)--debugger->checkpoint_count * sizeof *all);
    }
    all[debugger->checkpoint_count++] = taken;
}

static void keep_history(Debugger *debugger)
{
    const int count = debugger->checkpoint_count;
    if (count == 0 || (jb_time(debugger->machine) - debugger->checkpoints[count - 1].time >= CHECKPOINT_INTERVAL &&
                       position(debugger) > debugger->checkpoints[count - 1].position))
        debugger_note_change(debugger);
}

static const UserBreakpoint *user_breakpoint_hit(const Debugger *debugger)
{
    for (int i = 0; i < debugger->breakpoint_count; i++)
        if (debugger->breakpoints[i].handle == jb_break_hit(debugger->machine))
            return &debugger->breakpoints[i];
    return NULL;
}

/* Runs from a checkpoint to `end`. Returns the last position before that where a user's breakpoint was met or, if
 * `any_stop`, where anything stopped the machine outside an interrupt; UINT64_MAX if there was none. */
static uint64_t replay(Debugger *debugger, const Checkpoint *from, uint64_t end, bool any_stop)
{
    JbMachine *machine = debugger->machine;
    uint64_t found = UINT64_MAX;
    jb_state_load(machine, &(JbFile){"history", from->state.data, from->state.size}, NULL);
    debugger->skew = jb_progress(machine).steps - from->position;
    const int goal = set_break(debugger, JB_BREAK_STEP, end + debugger->skew);
    for (;;) {
        const JbStop stop = jb_run(machine, CHECKPOINT_INTERVAL);
        const bool late = jb_time(machine) - from->time > debugger->run.allowance + CHECKPOINT_INTERVAL;
        if ((stop == JB_STOP_BREAKPOINT && position(debugger) >= end) || stop == JB_STOP_FAULT || late)
            break;
        const UserBreakpoint *hit = stop == JB_STOP_BREAKPOINT ? user_breakpoint_hit(debugger) : NULL;
        if (hit || (stop == JB_STOP_BREAKPOINT && any_stop && jb_progress(machine).interrupt_depth == 0)) {
            found = position(debugger);
            debugger->hit = hit;
        }
    }
    jb_break_remove(machine, goal);
    return found;
}

static Halt move_back(Debugger *debugger, bool one_step)
{
    const uint64_t start = position(debugger);
    uint64_t found = UINT64_MAX, end = start;
    int index = debugger->checkpoint_count;
    const int code = one_step ? set_break(debugger, JB_BREAK_PROGRAM, 0) : 0;
    const int basic = one_step ? set_break(debugger, JB_BREAK_BASIC_LINE, 0) : 0;
    debugger->run.muted = debugger->run.tools.muted = true;
    while (found == UINT64_MAX && index > 0) {
        const Checkpoint *from = &debugger->checkpoints[--index];
        if (from->position < end)
            found = replay(debugger, from, end, one_step);
        end = from->position + 1 < start ? from->position + 1 : start;
    }
    jb_break_remove(debugger->machine, code);
    jb_break_remove(debugger->machine, basic);

    /* With nowhere to go, it comes back to where it was. */
    const UserBreakpoint *hit = debugger->hit;
    const uint64_t goal = found == UINT64_MAX ? start : found;
    drop_checkpoints_from(debugger, goal + 1);
    if (debugger->checkpoint_count)
        replay(debugger, &debugger->checkpoints[debugger->checkpoint_count - 1], goal, false);
    debugger->run.muted = debugger->run.tools.muted = false;
    debugger->hit = hit;
    return found == UINT64_MAX ? HALT_NO_HISTORY : one_step ? HALT_ARRIVED : HALT_BREAKPOINT;
}

/* ---- Forwards ---- */

typedef struct Journey {
    Movement movement;
    JbRegisters registers;
    JbInstruction instruction;
    JbProgress progress;
    bool returning; /* the last instruction of the routine itself was a return */
} Journey;

static bool is_return(const JbInstruction *instruction)
{
    return strncmp(instruction->text, "RET", 3) == 0;
}

/* At each instruction of the program, or line of its BASIC. */
static bool has_arrived(const Debugger *debugger, Journey *journey)
{
    const JbRegisters now = jb_registers(debugger->machine);
    const int popped = (int16_t)(now.sp - journey->registers.sp);
    if (journey->movement == MOVE_INSTRUCTION)
        return true;
    if (jb_progress(debugger->machine).interrupt_depth > journey->progress.interrupt_depth)
        return false;
    if (journey->movement == MOVE_FINISH) {
        const bool returned = journey->returning && popped > 0;
        const JbInstruction next = popped >= 0 ? jb_disassemble(debugger->machine, now.pc) : (JbInstruction){0};
        journey->returning = is_return(&next) || strncmp(next.text, "JP ", 3) == 0;
        if (popped > 0 && !returned)
            journey->registers.sp = now.sp;
        return returned;
    }
    if (journey->movement == MOVE_NEXT && journey->instruction.calls)
        return popped >= 0;
    return !(journey->movement == MOVE_NEXT && journey->instruction.repeats && now.pc == journey->registers.pc);
}

bool debugger_interrupted(const Debugger *debugger)
{
    return signals_caught() || (debugger->interrupted && debugger->interrupted(debugger->context));
}

static Halt travel(Debugger *debugger, Journey *journey)
{
    Run *run = &debugger->run;
    const int findings = run->tools.findings.count;
    for (unsigned stops = 1; jb_time(debugger->machine) < run->end; stops++) {
        keep_history(debugger);
        const JbStop stop = run_slice(run);
        const bool moved = jb_progress(debugger->machine).steps != journey->progress.steps;
        if (run->tools.findings.count > findings)
            return HALT_FINDING;
        if (stop == JB_STOP_FAULT || stop == JB_STOP_BAD_INPUT)
            return HALT_FAULT;
        if (stop == JB_STOP_PROMPT || run->exit_status >= 0)
            return stop == JB_STOP_PROMPT ? HALT_PROMPT : HALT_EXITED;
        if (stop == JB_STOP_BREAKPOINT && moved && (debugger->hit = user_breakpoint_hit(debugger)))
            return HALT_BREAKPOINT;
        if (stop == JB_STOP_BREAKPOINT && moved && has_arrived(debugger, journey))
            return HALT_ARRIVED;
        if ((stop != JB_STOP_BREAKPOINT || stops % STOPS_BETWEEN_POLLS == 0) && debugger_interrupted(debugger))
            return HALT_INTERRUPTED;
    }
    return HALT_TIME;
}

Halt debugger_move(Debugger *debugger, Movement movement, uint64_t microseconds)
{
    JbMachine *machine = debugger->machine;
    debugger->hit = NULL;
    if (movement == MOVE_BACK || movement == MOVE_CONTINUE_BACK)
        return move_back(debugger, movement == MOVE_BACK);
    Journey journey = {.movement = movement, .registers = jb_registers(machine), .progress = jb_progress(machine)};
    journey.instruction = jb_disassemble(machine, journey.registers.pc);
    journey.returning = is_return(&journey.instruction) || strncmp(journey.instruction.text, "JP ", 3) == 0;
    const bool by_program = movement != MOVE_INSTRUCTION && movement != MOVE_CONTINUE;
    const int stops[] = {movement == MOVE_INSTRUCTION ? set_break(debugger, JB_BREAK_STEP, journey.progress.steps + 1)
                                                      : 0,
                         by_program ? set_break(debugger, JB_BREAK_PROGRAM, 0) : 0,
                         by_program ? set_break(debugger, JB_BREAK_BASIC_LINE, 0) : 0};
    debugger->run.exit_status = -1;
    debugger->run.end = jb_time(machine) + microseconds;
    const Halt halt = travel(debugger, &journey);
    for (size_t i = 0; i < COUNT_OF(stops); i++)
        jb_break_remove(machine, stops[i]);
    return halt;
}

Halt debugger_begin(Debugger *debugger)
{
    const JbFileKind kind = debugger->run.launch.file_kind;
    const bool under_way = kind == JB_FILE_STATE || kind == JB_FILE_SNAPSHOT;
    const Halt halt = under_way ? HALT_ARRIVED : debugger_move(debugger, MOVE_STEP, debugger->run.allowance);
    if (jb_progress(debugger->machine).basic_line < 0)
        drop_checkpoints_from(debugger, 0);
    keep_history(debugger);
    return halt;
}

/* ---- Breakpoints and life ---- */

const UserBreakpoint *debugger_add_breakpoint(Debugger *debugger, JbBreakpoint what, char *description, JbError *error)
{
    const int handle = jb_break(debugger->machine, &what, error);
    if (!handle) {
        free(description);
        return NULL;
    }
    debugger->breakpoints =
        reallocate(debugger->breakpoints, (size_t)(debugger->breakpoint_count + 1) * sizeof(UserBreakpoint));
    debugger->breakpoints[debugger->breakpoint_count] =
        (UserBreakpoint){++debugger->last_number, handle, what, description};
    return &debugger->breakpoints[debugger->breakpoint_count++];
}

void debugger_remove_breakpoint(Debugger *debugger, int index)
{
    UserBreakpoint *breakpoint = &debugger->breakpoints[index];
    jb_break_remove(debugger->machine, breakpoint->handle);
    free(breakpoint->description);
    memmove(breakpoint, breakpoint + 1, (size_t)(--debugger->breakpoint_count - index) * sizeof *breakpoint);
}

bool debugger_open(Debugger *debugger, const Options *options, JbError *error)
{
    *debugger = (Debugger){0};
    if (!run_open(&debugger->run, options, error))
        return false;
    debugger->machine = debugger->run.launch.machine;
    debugger->run.tools.stops = true;
    /* A breakpoint that never comes keeps the steps counted. */
    return jb_break(debugger->machine, &(JbBreakpoint){.kind = JB_BREAK_STEP, .value = UINT64_MAX}, error) != 0;
}

void debugger_close(Debugger *debugger)
{
    while (debugger->breakpoint_count)
        debugger_remove_breakpoint(debugger, 0);
    free(debugger->breakpoints);
    drop_checkpoints_from(debugger, 0);
    run_close(&debugger->run);
}
