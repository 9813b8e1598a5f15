/* Reading commands: with history and completion at a terminal, plainly from a script. */
#ifndef CLI_DEBUG_LINE_EDITOR_H
#define CLI_DEBUG_LINE_EDITOR_H

#include "common/report.h"

/* The machine gives the words to complete. */
void line_editor_open(const JbMachine *machine);
/* A line for the caller to free, or NULL at the end of the input. */
char *line_editor_read(const char *prompt);

#endif
