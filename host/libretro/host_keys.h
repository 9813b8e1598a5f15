/* The host's keyboard as the machine's. */
#ifndef LIBRETRO_HOST_KEYS_H
#define LIBRETRO_HOST_KEYS_H

#include "libretro/frontend.h"

/* Works out which of a new machine's keys each host key stands for. */
void host_keys_connect(const JbMachine *machine);
/* Marks the keys that are down. */
void host_keys_hold(const JbMachine *machine, bool by_character, bool keys[JB_KEY_COUNT]);

#endif
