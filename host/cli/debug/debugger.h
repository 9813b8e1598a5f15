/* Moving a machine forwards and backwards, for the monitor and for GDB. Going back loads an earlier state and runs
 * forwards again, which is exact because a run is deterministic. */
#ifndef CLI_DEBUG_DEBUGGER_H
#define CLI_DEBUG_DEBUGGER_H

#include "cli/run.h"

/* One is taken for each fifth of an emulated second, so this many reach back about half a minute. */
enum { CHECKPOINTS = 150 };

typedef struct Checkpoint {
    JbBuffer state;
    uint64_t position, time;
} Checkpoint;

typedef struct UserBreakpoint {
    int number; /* as the user knows it */
    int handle; /* as the library does */
    JbBreakpoint what;
    char *description;
} UserBreakpoint;

typedef enum Halt {
    HALT_ARRIVED, /* the movement is complete */
    HALT_BREAKPOINT,
    HALT_FINDING,
    HALT_PROMPT,
    HALT_EXITED, /* by the exit port */
    HALT_INTERRUPTED,
    HALT_TIME,
    HALT_FAULT,
    HALT_NO_HISTORY,
} Halt;

typedef struct Debugger {
    Run run;
    JbMachine *machine;
    bool (*interrupted)(void *context); /* asked now and then while running; may be NULL */
    void *context;

    UserBreakpoint *breakpoints;
    int breakpoint_count, last_number;
    const UserBreakpoint *hit; /* with HALT_BREAKPOINT */

    Checkpoint checkpoints[CHECKPOINTS]; /* oldest first */
    int checkpoint_count;
    uint64_t skew; /* the library's count of steps, less the position in the program's course */
} Debugger;

/* Whether or not it succeeds, debugger_close follows. */
bool debugger_open(Debugger *debugger, const Options *options, JbError *error);
void debugger_close(Debugger *debugger);

typedef enum Movement {
    MOVE_INSTRUCTION, /* one step, even of the system's own code */
    MOVE_STEP,        /* to the program's next instruction or BASIC line */
    MOVE_NEXT,        /* the same, but over calls and repeats */
    MOVE_FINISH,      /* until the present routine returns */
    MOVE_CONTINUE,
    MOVE_BACK,          /* to the program's instruction or BASIC line before */
    MOVE_CONTINUE_BACK, /* to the last breakpoint met */
} Movement;

/* Runs to the program's first instruction or BASIC line, which is where its history starts. */
Halt debugger_begin(Debugger *debugger);

/* `microseconds` bounds a forward movement. */
Halt debugger_move(Debugger *debugger, Movement movement, uint64_t microseconds);

/* Whether the user has asked to stop. */
bool debugger_interrupted(const Debugger *debugger);

/* To be called after changing the machine from outside, which running again would not repeat. */
void debugger_note_change(Debugger *debugger);

/* Takes over the description. Returns NULL on failure. */
const UserBreakpoint *debugger_add_breakpoint(Debugger *debugger, JbBreakpoint what, char *description, JbError *error);
void debugger_remove_breakpoint(Debugger *debugger, int index);

#endif
