/* The monitor's commands. They print to a stream, since GDB's `monitor` passes them on too. */
#ifndef CLI_DEBUG_MONITOR_H
#define CLI_DEBUG_MONITOR_H

#include "cli/debug/debugger.h"

typedef struct Monitor {
    Debugger *debugger;
    FILE *out;
    uint16_t next_listed, next_dumped;
    bool done; /* the user has quit */
} Monitor;

typedef struct MonitorCommand {
    const char *name, *short_name, *operands, *help;
    /* `text` is the rest of the line, and may be changed. */
    bool (*run)(Monitor *monitor, char *text, JbError *error);
    bool repeats; /* an empty line does it again */
} MonitorCommand;

/* Ends with a NULL name. */
extern const MonitorCommand monitor_commands[];

/* The command that a line begins with, or NULL. */
const MonitorCommand *monitor_command_in(const char *line);

bool monitor_execute(Monitor *monitor, const char *line, JbError *error);

/* Says why the machine has stopped, and where. */
void monitor_report(Monitor *monitor, Halt halt);

#endif
