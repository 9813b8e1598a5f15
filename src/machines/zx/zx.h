/* The ZX Spectrum 48K and 128K. */
#ifndef MACHINES_ZX_ZX_H
#define MACHINES_ZX_ZX_H

#include "machines/machine.h"

extern const System zx_system;

#endif
