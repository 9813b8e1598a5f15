/* The screen pack: modes, inks, and the bytes of screen memory. */
#ifndef OS_CPC_SCREEN_SCREEN_H
#define OS_CPC_SCREEN_SCREEN_H

#include "guest/calls.h"

extern const Manager cpc_screen_manager;

/* What SCR INITIALISE and SCR RESET do, at once and with no call to guest code. The kernel must be set up first. */
void cpc_screen_initialise(Guest *guest);
void cpc_screen_reset(Guest *guest);

#endif
