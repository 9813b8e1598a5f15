/* The interpreter for the CPC and the PCW. */
#define INTERPRETER z80_interpret_grid
#define INTERPRETER_TIMING Z80_TIMING_GRID
#include "z80/interpreter.h"
