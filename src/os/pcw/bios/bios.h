/* The BIOS: its jumpblock, the character devices, memory, and the timer interrupt. */
#ifndef OS_PCW_BIOS_BIOS_H
#define OS_PCW_BIOS_BIOS_H

#include "os/pcw/memory.h"

typedef enum BiosEntry {
    BIOS_BOOT,
    BIOS_WBOOT,
    BIOS_CONST,
    BIOS_CONIN,
    BIOS_CONOUT,
    BIOS_LIST,
    BIOS_AUXOUT,
    BIOS_AUXIN,
    BIOS_HOME,
    BIOS_SELDSK,
    BIOS_SETTRK,
    BIOS_SETSEC,
    BIOS_SETDMA,
    BIOS_READ,
    BIOS_WRITE,
    BIOS_LISTST,
    BIOS_SECTRN,
    BIOS_CONOST,
    BIOS_AUXIST,
    BIOS_AUXOST,
    BIOS_DEVTBL,
    BIOS_DEVINI,
    BIOS_DRVTBL,
    BIOS_MULTIO,
    BIOS_FLUSH,
    BIOS_MOVE,
    BIOS_TIME,
    BIOS_SELMEM,
    BIOS_SETBNK,
    BIOS_XMOVE,
    BIOS_USERF,
    BIOS_RESERVED_1,
    BIOS_RESERVED_2,
    BIOS_ENTRIES
} BiosEntry;

#define BIOS_VECTOR(entry) (BIOS_JUMPBLOCK + JUMP_SIZE * (entry))
#define BIOS_ENTRY(entry) EVERY_MODEL(BIOS_VECTOR(entry)), EVERY_MODEL(BIOS_TARGETS + (entry))

enum { COST_BIOS = MICROSECONDS(15) };

typedef struct BiosState {
    uint8_t ticks[2]; /* of this second */
    uint8_t moves_between_banks, source_bank, destination_bank;
    uint8_t drive, track[2], sector[2], dma[2], dma_bank;
} BiosState;

static inline BiosState *pcw_bios(const Guest *guest)
{
    return pcw_physical(guest, BIOS_WORKSPACE);
}

extern const Manager pcw_bios_manager, pcw_devices_manager, pcw_bios_disc_manager;

/* Writes the table of character devices, and assigns them. */
void pcw_devices_initialise(Guest *guest);
/* A character from the keyboard or else the host, for a caller that will wait for one; NO_KEY if there is none yet. */
int pcw_await_character(Guest *guest);

#endif
