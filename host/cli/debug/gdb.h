/* A stub for GDB's z80 target: registers, memory, breakpoints, watchpoints, stepping both ways, and `monitor`. */
#ifndef CLI_DEBUG_GDB_H
#define CLI_DEBUG_GDB_H

#include "cli/debug/debugger.h"

/* Serves one client until it detaches. */
bool gdb_serve(Debugger *debugger, const char *port, JbError *error);

#endif
