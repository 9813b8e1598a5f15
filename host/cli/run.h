/* A run with no window. `run` is one from end to end; `test` and `debug` act between its stages. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

#include "cli/cpm_console.h"
#include "common/links.h"
#include "common/tools.h"

typedef struct Run {
    const Options *options;
    Launch launch;
    Links links;
    Tools tools;
    StandardInput input;
    CpmConsole console;
    OutputFile printer, wav, debug_output;
    bool feeds_prompt; /* standard input goes to the system's prompt too */
    int polls;
    int debug_port, exit_port;
    int exit_status; /* from the exit port; -1 until then */
    uint64_t allowance, end;
    char *recent_text; /* as many of the last bytes printed as --until has */
    bool until_met;
    bool line_open;
    bool wants_picture; /* at the end */
    bool muted;         /* what happens now has happened before, or is past the end: nothing is to be put out */
    int until_breakpoint;
} Run;

/* `run` must stay where it is. Whether or not it succeeds, run_close follows. */
bool run_open(Run *run, const Options *options, JbError *error);
/* Runs for at most a fifth of an emulated second, and not past Run.end. */
JbStop run_slice(Run *run);
/* Runs until Run.end or a stop. */
JbStop run_to_end(Run *run);
/* Tells what went wrong, writes all the outputs, and returns the exit status. */
int run_conclude(Run *run, JbStop stop);
void run_close(Run *run);

#endif
