/* The interpreter for the Spectrum. */
#define INTERPRETER z80_interpret_contended
#define INTERPRETER_TIMING Z80_TIMING_CONTENDED
#include "z80/interpreter.h"
