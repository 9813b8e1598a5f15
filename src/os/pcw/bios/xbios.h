/* The rows of the extended BIOS, whose jumpblock is in block 0. */
#ifndef OS_PCW_BIOS_XBIOS_H
#define OS_PCW_BIOS_XBIOS_H

#include "os/pcw/bios/bios.h"

enum { COST_XBIOS = MICROSECONDS(40) };

#define XBIOS_ENTRY(entry) EVERY_MODEL(entry), EVERY_MODEL(XBIOS_TARGETS + (entry))
#define XBIOS_MANAGER(word) .name = (word), .access = ACCESS_INLINE_WORD, .gate = BIOS_VECTOR(BIOS_USERF)

extern const Manager pcw_xbios_manager;

#endif
