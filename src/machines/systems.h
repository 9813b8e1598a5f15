/* The list of systems and their models. */
#ifndef MACHINES_SYSTEMS_H
#define MACHINES_SYSTEMS_H

#include "machines/machine.h"

/* Ends with NULL. Where a file suits two systems equally, the earlier one gets it. */
extern const System *const all_systems[];

/* NULL if there is no such model. */
const System *system_of(JbModel model);

#endif
