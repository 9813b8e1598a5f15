/* |CPM: starting a disc from its boot sector. */
#ifndef OS_CPC_AMSDOS_BOOT_H
#define OS_CPC_AMSDOS_BOOT_H

#include "guest/calls.h"

extern const Manager amsdos_boot_manager;

#endif
