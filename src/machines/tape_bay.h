/* The bay of a cassette recorder. Its device is a TapeDeck. */
#ifndef MACHINES_TAPE_BAY_H
#define MACHINES_TAPE_BAY_H

#include "chips/tape_deck.h"
#include "machines/machine.h"

extern const BayKind tape_bay;

/* For System.recognise: how strongly a file is a tape of `owner`'s, whose usual extension is `extension`. */
Evidence tape_bay_evidence(const JbFile *file, TapeOwner owner, const char *extension);

#endif
