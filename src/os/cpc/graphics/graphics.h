/* The graphics VDU: points, lines, characters and fills, in a window with an origin. */
#ifndef OS_CPC_GRAPHICS_GRAPHICS_H
#define OS_CPC_GRAPHICS_GRAPHICS_H

#include "guest/calls.h"

extern const Manager cpc_graphics_manager;

/* What GRA INITIALISE and GRA RESET do. The screen pack comes first. */
void cpc_graphics_initialise(Guest *guest);
void cpc_graphics_reset(Guest *guest);

#endif
