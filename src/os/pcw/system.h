/* CP/M Plus for the PCW, as its machine sees it. The PCW has no ROM: the system lives in RAM, and its routines are in
 * block 0 and in common memory. */
#ifndef OS_PCW_SYSTEM_H
#define OS_PCW_SYSTEM_H

#include "guest/rom.h"

extern const RomSpec pcw_xbios_code, pcw_resident_code;

/* Builds the system in memory and leaves the processor about to run it. The two Roms must be mapped with their
 * blocks. Drive M: is kept, unless its memory is blank. */
void pcw_cold_start(Guest *guest);

/* The jumps to the warm boot, the BDOS and the interrupt handler. */
void pcw_restore_page_zero(Guest *guest);

#endif
