/* Standard input as the guest's keyboard. */
#ifndef CLI_STANDARD_INPUT_H
#define CLI_STANDARD_INPUT_H

#include "common/report.h"

#include <termios.h>

typedef struct StandardInput {
    bool usable;   /* a pipe, a file or a terminal */
    bool terminal; /* and we are in its foreground */
    bool ended;
    bool begun;     /* a character has been given */
    bool after_cr;  /* so that CR LF is one ENTER */
    bool line_open; /* the last line so far lacks its end */
    int patience;   /* milliseconds still to be spent waiting for a slow pipe on behalf of a program that only polls */
    bool raw;
    bool control_keys;
    struct termios cooked;
    uint8_t buffer[4096];
    size_t next, size;
} StandardInput;

void standard_input_open(StandardInput *input);
/* A character, JB_INPUT_NONE or JB_INPUT_END. A terminal gives each key as it is pressed, with no echo. */
int32_t standard_input_read(StandardInput *input, bool waiting);
/* Gives the guest a terminal's Ctrl-C, Ctrl-D, Ctrl-S and the like, or takes them back. Ctrl-\ interrupts meanwhile. */
void standard_input_take_control_keys(StandardInput *input, bool taken);
void standard_input_close(StandardInput *input);

#endif
