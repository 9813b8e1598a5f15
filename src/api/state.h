/* Saved states: a signature, the format's version, the model, the length of the rest, then sections of an Archive. */
#ifndef API_STATE_H
#define API_STATE_H

#include "machines/machine.h"

/* Whether a file is a saved state, and if so its model, or JB_MODEL_ANY where that is unreadable. */
bool state_recognise(const JbFile *file, JbModel *model);

#endif
