/* A stub for GDB's z80 target: registers, memory, breakpoints, watchpoints, stepping both ways, and `monitor`. */
#ifndef CLI_DEBUG_GDB_H
#define CLI_DEBUG_GDB_H

#include "cli/debug/debugger.h"

/* Serves the client on a connected socket until it detaches. */
void gdb_serve(Debugger *debugger, int socket);

#endif
