/* The interpreter with no wait states. */
#define INTERPRETER z80_interpret_plain
#define INTERPRETER_TIMING Z80_TIMING_PLAIN
#include "z80/interpreter.h"
