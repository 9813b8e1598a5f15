/* Reading keys: from the matrix, and from the host's text. */
#ifndef OS_ZX_KEYS_KEYBOARD_H
#define OS_ZX_KEYS_KEYBOARD_H

#include "os/zx/core/system.h"

enum { ZX_MAIN_KEYS = 39, ZX_MODE_EXTENDED = 1, ZX_MODE_GRAPHICS = 2 };

/* The capital or digit on each key, by the number that a scan gives it. */
extern const uint8_t zx_main_key_codes[ZX_MAIN_KEYS];

/* The interrupt's work: debounces and repeats keys, and leaves a new one in LAST_K. */
void zx_poll_keyboard(Guest *guest);

/* The code of the key down now, as in L mode, or ZX_NO_CHARACTER. */
int zx_key_down(Guest *guest);

bool zx_space_is_down(Guest *guest);
bool zx_break_is_down(Guest *guest);

/* If the host has a character, makes it the new key. */
bool zx_take_host_key(Guest *guest, bool waiting);
bool zx_last_key_is_hosts(const Guest *guest);

#endif
