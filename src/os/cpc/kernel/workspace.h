/* The kernel's variables, and what its files share. */
#ifndef OS_CPC_KERNEL_WORKSPACE_H
#define OS_CPC_KERNEL_WORKSPACE_H

#include "os/cpc/kernel/kernel.h"

/* These lie in the same order on every model. A list ends at a link whose high byte is 0. */
typedef enum KernelVariable {
    PENDING_QUEUE = 0x00, /* asynchronous events that wait for the end of the interrupt */
    PENDING_LAST = 0x02,
    PENDING_FLAGS = 0x04,
    INTERRUPTED_STACK = 0x05,
    EVENT_STACK_TOP = 0x87,
    CLOCK = 0x87,
    FRAME_FLYBACK_LIST = 0x8C,
    FAST_TICKER_LIST = 0x8E,
    TICKER_LIST = 0x90,
    SCAN_COUNTDOWN = 0x92,
    SYNCHRONOUS_QUEUE = 0x93,
    CURRENT_PRIORITY = 0x95,
    COMMAND_NAME = 0x96,
    COMMAND_LIST = 0xA6,
    KERNEL_VARIABLES_END = 0xA8,
} KernelVariable;

enum { PENDING_EVENTS = 0x01, PENDING_TICKERS = 0x40, PENDING_IN_HAND = 0x80 };

typedef struct KernelWorkspace {
    uint16_t start;
    uint16_t ram_organisation;
    uint16_t selected_rom;
    uint16_t foreground;     /* the far address of the foreground program */
    uint16_t rom_workspaces; /* a word for each ROM from 0, whether or not that can be a background ROM */
    uint8_t first_background_rom, last_background_rom;
} KernelWorkspace;

extern const KernelWorkspace cpc_kernel_workspaces[CPC_MODELS];

static inline const KernelWorkspace *kernel_workspace(const Guest *guest)
{
    return &cpc_kernel_workspaces[guest->model];
}

static inline int kernel_variable(const Guest *guest, KernelVariable variable)
{
    return kernel_workspace(guest)->start + (int)variable;
}

static inline bool is_list_end(int link)
{
    return high_byte(link) == 0;
}

/* No walk along a list goes further than this, so that a loop in one cannot hang the host. */
enum { LONGEST_LIST = 1024 };

/* Z80 code in the ROM, at the end of restarts.asm. */
enum { CALL_FOREGROUND = 0x0040 };

enum {
    RUN_EVENT = 0x3800,
    EVENT_HAS_RUN = 0x3801,
    TICK_FAST_TICKERS = 0x3808,
    TICK_SOUND = 0x3809,
    TICK_KEYS_SCANNED = 0x380A,
    KICK_TIMER_LIST = 0x380B,
    EXPRESS_EVENT_HAS_RUN = 0x380C,
    SERVE_NEXT = 0x3810,
    COUNT_TICKER = 0x3811,
    WALK_NEXT_ROM = 0x3820,
    BACKGROUND_ROM_STARTED = 0x3821,
    QUICK_LOW_JUMP_RETURN = 0x3830,
    QUICK_FIRM_JUMP_RETURN = 0x3831,
};

/* Takes a block out of the list whose first link is at `head`; false if it was not there. */
bool cpc_kernel_unlink(Guest *guest, int head, int block);

#endif
