/* --generate: the man page and the shells' completions, from the tables of commands and options. */
#ifndef CLI_GENERATE_H
#define CLI_GENERATE_H

#include "cli/commands.h"

/* The first command is the default. Returns the exit status. */
int generate(const char *kind, const Command *commands, size_t count);

#endif
