/* Running one case. It takes over the process: its folder, standard input and standard output. */
#ifndef CLI_TEST_TRIAL_H
#define CLI_TEST_TRIAL_H

#include "cli/test/spec.h"

/* `given` are the options of `jumpblock test`. Explains any failure on stderr, and returns a Status. */
int trial_run(const Case *test, const Options *given);

#endif
