/* The BIOS commands: sectors, tracks and formats, below the file system. */
#ifndef OS_CPC_AMSDOS_BIOS_H
#define OS_CPC_AMSDOS_BIOS_H

#include "guest/rom.h"

extern const Manager amsdos_bios_manager;

/* Sets the BIOS's variables, its part of the workspace at IY, and the controller to their defaults. */
void amsdos_initialise_bios(Guest *guest);
/* For the ROM's image. */
void amsdos_put_default_format(Rom *rom);

#endif
