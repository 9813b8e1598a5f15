#include "inspect/breakpoints.h"

#include "inspect/operands.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_BREAKPOINTS = 256, LONGEST_WATCH = 0x10000 };

typedef struct Breakpoint {
    JbBreakpoint what;
    int number;
    uint8_t *bytes; /* of a write watch: as before the system's last step */
} Breakpoint;

struct Breakpoints {
    Breakpoint all[MOST_BREAKPOINTS];
    int count, watches;
    int last_number, hit;
    int call, line;    /* that the last step began; -1 if none */
    Accesses accesses; /* of the last step, if it was an instruction */
    bool by_routine;   /* it was a routine, whose writes show only as changes */
};

bool breakpoints_any(const Breakpoints *breakpoints)
{
    return breakpoints && breakpoints->count > 0;
}

void breakpoints_destroy(Breakpoints *breakpoints)
{
    for (int i = 0; breakpoints && i < breakpoints->count; i++)
        free(breakpoints->all[i].bytes);
    free(breakpoints);
}

void breakpoints_note_call(Breakpoints *breakpoints, int index)
{
    breakpoints->call = index;
}

void breakpoints_note_line(Breakpoints *breakpoints, int number)
{
    breakpoints->line = number;
}

static bool overlaps(const JbBreakpoint *watch, int address, int length)
{
    const int start = (int)watch->value;
    return length > 0 && (to_word(address - start) < watch->length || to_word(start - address) < length);
}

static bool has_changed(const Guest *guest, const Breakpoint *watch)
{
    for (int i = 0; i < watch->what.length; i++)
        if (peek_ram(guest, (int)watch->what.value + i) != watch->bytes[i])
            return true;
    return false;
}

static bool is_hit(const Inspector *inspector, const Breakpoint *breakpoint, const Moment *now)
{
    const Breakpoints *state = inspector->breakpoints;
    const JbBreakpoint *what = &breakpoint->what;
    switch (what->kind) {
    case JB_BREAK_ADDRESS: return !now->interrupt && now->pc == what->value;
    case JB_BREAK_BASIC_LINE: return state->line >= 0 && (what->value == 0 || state->line == (int)what->value);
    case JB_BREAK_CALL: return state->call == (int)what->value;
    case JB_BREAK_READ: return overlaps(what, state->accesses.read, state->accesses.read_length);
    case JB_BREAK_STEP: return inspector->steps == what->value;
    case JB_BREAK_PROGRAM: return !now->interrupt && now->owner == OWNER_PROGRAM;
    case JB_BREAK_WRITE:
        return overlaps(what, state->accesses.written, state->accesses.written_length) ||
               (state->by_routine && has_changed(inspector_guest(inspector), breakpoint));
    }
    return false;
}

bool breakpoints_are_hit(Inspector *inspector, const Moment *now)
{
    Breakpoints *breakpoints = inspector->breakpoints;
    int i = 0;
    while (i < breakpoints->count && !is_hit(inspector, &breakpoints->all[i], now))
        i++;
    if (i < breakpoints->count)
        breakpoints->hit = breakpoints->all[i].number;
    breakpoints_forget(inspector);
    return i < breakpoints->count;
}

void breakpoints_before_step(Inspector *inspector, const Moment *now)
{
    Breakpoints *breakpoints = inspector->breakpoints;
    const Guest *guest = inspector_guest(inspector);
    if (!breakpoints->watches)
        return;
    if (now->interrupt) {
        breakpoints->accesses = (Accesses){.written = to_word(now->sp - 2), .written_length = 2};
    } else if (!guest_at_routine(guest)) {
        const Operation operation = operation_at_pc(guest);
        breakpoints->accesses = operation_accesses(guest, &operation);
    } else {
        breakpoints->by_routine = true;
        for (Breakpoint *watch = breakpoints->all; watch < breakpoints->all + breakpoints->count; watch++)
            if (watch->bytes)
                peek_ram_block(guest, (int)watch->what.value, watch->bytes, watch->what.length);
    }
}

void breakpoints_forget(Inspector *inspector)
{
    Breakpoints *breakpoints = inspector->breakpoints;
    breakpoints->call = breakpoints->line = -1;
    breakpoints->accesses = (Accesses){0};
    breakpoints->by_routine = false;
}

static bool is_watch(const JbBreakpoint *what)
{
    return what->kind == JB_BREAK_WRITE || what->kind == JB_BREAK_READ;
}

static bool add(Inspector *inspector, const JbBreakpoint *what, JbError *error)
{
    if ((unsigned)what->kind > JB_BREAK_PROGRAM || (what->kind != JB_BREAK_STEP && what->value > UINT16_MAX) ||
        (is_watch(what) && (what->length < 1 || what->length > LONGEST_WATCH)))
        return error_set(error, "the breakpoint's address, number or length is out of range");
    if (!inspector->breakpoints && !(inspector->breakpoints = calloc(1, sizeof(Breakpoints))))
        return error_set(error, "out of memory");
    Breakpoints *breakpoints = inspector->breakpoints;
    if (breakpoints->count == MOST_BREAKPOINTS)
        return error_set(error, "there can be at most %d breakpoints", MOST_BREAKPOINTS);
    uint8_t *bytes = what->kind == JB_BREAK_WRITE ? malloc((size_t)what->length) : NULL;
    if (what->kind == JB_BREAK_WRITE && !bytes)
        return error_set(error, "out of memory");
    if (bytes)
        peek_ram_block(inspector_guest(inspector), (int)what->value, bytes, what->length);
    if (breakpoints->count == 0)
        breakpoints_forget(inspector);
    breakpoints->all[breakpoints->count++] = (Breakpoint){*what, ++breakpoints->last_number, bytes};
    breakpoints->watches += is_watch(what);
    return true;
}

int jb_break(JbMachine *machine, const JbBreakpoint *breakpoint, JbError *error)
{
    Inspector *inspector = inspector_of(machine, error);
    if (!inspector || !add(inspector, breakpoint, error))
        return 0;
    inspector_attach(inspector);
    return inspector->breakpoints->last_number;
}

void jb_break_remove(JbMachine *machine, int number)
{
    Breakpoints *breakpoints = machine->inspector ? machine->inspector->breakpoints : NULL;
    for (int i = 0; breakpoints && i < breakpoints->count; i++) {
        Breakpoint *breakpoint = &breakpoints->all[i];
        if (breakpoint->number == number) {
            breakpoints->watches -= is_watch(&breakpoint->what);
            free(breakpoint->bytes);
            memmove(breakpoint, breakpoint + 1, (size_t)(--breakpoints->count - i) * sizeof *breakpoint);
            inspector_attach(machine->inspector);
            return;
        }
    }
}

int jb_break_hit(const JbMachine *machine)
{
    return machine->inspector && machine->inspector->breakpoints ? machine->inspector->breakpoints->hit : 0;
}
