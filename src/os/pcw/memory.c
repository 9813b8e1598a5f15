/* Banks, and the system's stacks. */
#include "os/pcw/memory.h"

enum { BANK_TO_BLOCK = 6 };

static int block_of(int bank, int page)
{
    if (bank == BANK_TPA)
        return BLOCK_TPA + page;
    const int blocks[Z80_PAGES] = {BLOCK_XBIOS, bank == BANK_SYSTEM ? 1 : bank + BANK_TO_BLOCK, BLOCK_BDOS,
                                   BLOCK_COMMON};
    return blocks[page];
}

uint8_t *pcw_banked(const Guest *guest, int bank, int address)
{
    const int block = block_of(bank, page_of(address)) & (pcw_services(guest)->blocks - 1);
    return pcw_physical(guest, block * PCW_BLOCK_SIZE + (address & Z80_PAGE_MASK));
}

void pcw_select_bank(Guest *guest, int bank)
{
    *pcw_common(guest, CURRENT_BANK) = low_byte(bank);
    for (int page = 0; page < page_of(COMMON_BASE); page++)
        port_out(guest, PCW_PORT_PAGE_0 + page, PCW_WHOLE_BLOCK | block_of(bank, page));
}

bool pcw_on_system_stack(const Guest *guest)
{
    return guest->sp > RESIDENT_STACKS && guest->sp <= BIOS_STACK;
}

void pcw_enter_system_stack(Guest *guest)
{
    const uint16_t callers = guest->sp;
    if (!pcw_on_system_stack(guest))
        guest->sp = BIOS_STACK;
    push(guest, callers);
}

Step pcw_finish(Guest *guest, int t_states)
{
    if (pcw_on_system_stack(guest))
        return finish(guest, t_states);
    pcw_enter_system_stack(guest);
    charge(guest, t_states);
    return jump(guest, BIOS_LEAVE);
}
