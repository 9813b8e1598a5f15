/* EXTRA with PTR: the screen, sent to the printer as graphics. */
#ifndef OS_PCW_PRINTER_SCREEN_DUMP_H
#define OS_PCW_PRINTER_SCREEN_DUMP_H

#include "guest/guest.h"

void pcw_dump_screen(Guest *guest);

#endif
