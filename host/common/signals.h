/* Ctrl-C and its kin end a run in good order, so that changed media are still written. */
#ifndef COMMON_SIGNALS_H
#define COMMON_SIGNALS_H

#include <stdbool.h>

/* From now on a request to end is noted and interrupts a blocked read. A file too large is an error
 * of the write, not the end of the program. */
void signals_catch(void);

/* The signal that has come, or 0. */
int signals_caught(void);
/* Forgets a Ctrl-C that has been dealt with, and returns whether there was one. */
bool signals_forget_interrupt(void);

/* If a signal came, ends the program by it, as a shell expects. Otherwise returns `status`. */
int signals_pass_on(int status);

#endif
