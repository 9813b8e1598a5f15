/* The text VDU: eight streams of characters, each with a window and a cursor. */
#ifndef OS_CPC_TEXT_TEXT_H
#define OS_CPC_TEXT_TEXT_H

#include "guest/calls.h"

extern const Manager cpc_text_manager;

/* What TXT INITIALISE and TXT RESET do, at once and with no call to guest code. The screen pack comes first. */
void cpc_text_initialise(Guest *guest);
void cpc_text_reset(Guest *guest);

#endif
