/* Breakpoints and watchpoints. */
#ifndef INSPECT_BREAKPOINTS_H
#define INSPECT_BREAKPOINTS_H

#include "inspect/inspector.h"

typedef struct Breakpoints Breakpoints;

/* These two accept NULL. */
bool breakpoints_any(const Breakpoints *breakpoints);
void breakpoints_destroy(Breakpoints *breakpoints);

/* What the last step brought. */
void breakpoints_note_call(Breakpoints *breakpoints, int index);
void breakpoints_note_line(Breakpoints *breakpoints, int number);

/* Whether the run must stop before this step. */
bool breakpoints_are_hit(Inspector *inspector, const Moment *now);
/* The step is about to be taken. */
void breakpoints_before_step(Inspector *inspector, const Moment *now);
void breakpoints_forget(Inspector *inspector);

#endif
