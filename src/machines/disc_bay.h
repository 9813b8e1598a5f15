/* A floppy drive as a place for media. */
#ifndef MACHINES_DISC_BAY_H
#define MACHINES_DISC_BAY_H

#include "chips/drive.h"
#include "machines/machine.h"

/* Its device is a Drive. */
extern const BayKind disc_bay;

#endif
