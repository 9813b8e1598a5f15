/* What the options ask to be written at the end of a run. */
#ifndef COMMON_RESULTS_H
#define COMMON_RESULTS_H

#include "common/launch.h"

/* Before the run: fails if an option is malformed, or a file could not be written or would replace an input. */
bool results_check(const Launch *launch, const Options *options, JbError *error);

/* Writes media, state, dumps and screen text. It goes on after a failure; each one is told. */
bool results_write(Launch *launch, const Options *options);

/* Writes the last complete picture, if --screenshot asks. A failure is told. */
bool results_write_screenshot(const Launch *launch, const Options *options);

/* A saved state, or a snapshot if the name ends in .sna, .z80 or .szx. */
bool save_state_file(JbMachine *machine, const char *path, JbError *error);

#endif
