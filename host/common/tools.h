/* Switches on the tools that the options ask for: trace, check, profile and coverage. */
#ifndef COMMON_TOOLS_H
#define COMMON_TOOLS_H

#include "common/findings.h"
#include "common/trace.h"

typedef struct Tools {
    const Options *options; /* NULL while none is on */
    JbMachine *machine;
    bool stops; /* a new finding ends the run */
    bool muted; /* while a debugger replays what has been reported already */
    Trace trace;
    Findings findings;
} Tools;

/* `tools` must stay where it is. Whether or not it succeeds, tools_close follows. */
bool tools_open(Tools *tools, const Launch *launch, const Options *options, JbError *error);
/* Switches them off and writes their reports. Returns STATUS_FAILED after a finding. Errors are told. */
int tools_finish(Tools *tools);
void tools_close(Tools *tools);

#endif
