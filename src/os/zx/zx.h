/* The 48K Spectrum's system: screen, keyboard, channels, calculator, tape, editor and Sinclair BASIC.
 *
 * It needs Guest.services to point at a ZxServices. Both models run the same system. */
#ifndef OS_ZX_ZX_H
#define OS_ZX_ZX_H

#include "guest/rom.h"

extern const RomSpec zx_main_rom;

/* For a machine to call at 056C in a user's ROM, where the standard loader starts to wait for a leader. If the tape has
 * a block to give at once, it is loaded or verified, the routine returns, and the result is true. */
bool zx_load_at_once(Guest *guest);

/* The same at 04C6, for saving. */
bool zx_save_at_once(Guest *guest);

#endif
