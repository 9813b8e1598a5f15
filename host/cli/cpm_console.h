/* Standard input and output as a PCW's console. From a pipe, the input ends with ^Z as CP/M expects. At a terminal the
 * user sees the PCW's screen and has its control keys, and a program that has taken the whole screen runs at its true
 * speed. */
#ifndef CLI_CPM_CONSOLE_H
#define CLI_CPM_CONSOLE_H

#include "cli/standard_input.h"

typedef struct CpmConsole {
    StandardInput *input;
    bool interactive;                /* input and output are a terminal */
    bool shows_prompt;               /* the user is here for the prompt, not for one program */
    bool marks_end, marks_empty_end; /* of the input, with ^Z: after some text, and after none */
    bool paces;

    bool whole_screen;
    bool line_open;
    bool end_marked;
    int64_t lead; /* of the host's clock over the machine's, in microseconds */
} CpmConsole;

/* For JbHooks.terminal, if `interactive`. */
void cpm_console_write(CpmConsole *console, const char *text, bool at_prompt);
/* For JbHooks.input. */
int32_t cpm_console_read(CpmConsole *console, bool waiting, bool at_prompt);

/* How much emulated time to run next, of at most `microseconds`. It may first wait for the host's clock. */
uint64_t cpm_console_pace(CpmConsole *console, const JbMachine *machine, uint64_t microseconds);

/* Leaves the terminal fit for the shell. */
void cpm_console_close(CpmConsole *console);

#endif
