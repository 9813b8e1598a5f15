/* The graphics VDU: points, lines, characters and fills, in a window with an origin. */
#ifndef OS_CPC_GRAPHICS_GRAPHICS_H
#define OS_CPC_GRAPHICS_GRAPHICS_H

#include "os/cpc/screen/screen.h"

extern const Manager cpc_graphics_manager;

/* What GRA INITIALISE does, at once. The screen pack comes first. */
void cpc_graphics_initialise(Guest *guest);

/* For SCR SET MODE, once the new mode is set. */
void cpc_graphics_change_mode(Guest *guest, int old_mode);

/* GRA WR CHAR, for the text VDU to end in. */
Step cpc_gra_wr_char(Guest *guest);

#endif
