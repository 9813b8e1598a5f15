/* The CPC's memory map: banks of RAM as the 6128 and the dk'tronics expansions switch them, and two ROMs over them.
 *
 * Not emulated: the way a 464 or 664 with an expansion departs from the 6128 in configuration 3. */
#include "machines/cpc/cpc.h"

enum { CONFIGURATION_MASK = 7, BANK_SHIFT = 3, BANK_MASK = 7, UPPER_PAGE = Z80_PAGES - 1 };

/* Blocks 0 to 3 are the base 64K; 4 to 7 are the extra bank. */
static const uint8_t configurations[CONFIGURATION_MASK + 1][Z80_PAGES] = {
    {0, 1, 2, 3}, {0, 1, 2, 7}, {4, 5, 6, 7}, {0, 3, 2, 7}, {0, 4, 2, 3}, {0, 5, 2, 3}, {0, 6, 2, 3}, {0, 7, 2, 3},
};

static int block_at(const Cpc *cpc, int page)
{
    if (cpc->banks == 1)
        return page;
    const int block = configurations[cpc->ram_configuration & CONFIGURATION_MASK][page];
    const int bank = (cpc->ram_configuration >> BANK_SHIFT & BANK_MASK) % (cpc->banks - 1);
    return block < Z80_PAGES ? block : block + bank * Z80_PAGES;
}

/* BASIC answers for every slot that is empty. */
static Rom *upper_rom(const Cpc *cpc)
{
    Rom *rom = cpc->rom_selected < CPC_UPPER_SLOTS ? cpc->roms[cpc->rom_selected] : NULL;
    return rom ? rom : cpc->roms[0];
}

void cpc_map_roms(Cpc *cpc)
{
    Guest *guest = &cpc->machine.guest;
    const bool upper_on = !(cpc->gate_array.control & CONTROL_UPPER_ROM_OFF);
    rom_map(guest, 0, cpc_lower_rom_on(cpc) ? cpc->roms[CPC_LOWER_SLOT] : NULL, guest->ram[0]);
    rom_map(guest, UPPER_PAGE, upper_on ? upper_rom(cpc) : NULL, guest->ram[UPPER_PAGE]);
}

void cpc_map_memory(Cpc *cpc)
{
    Guest *guest = &cpc->machine.guest;
    cpc->shown_pages = gate_array_shown_pages(&cpc->gate_array);
    for (int page = 0; page < Z80_PAGES; page++) {
        const int block = block_at(cpc, page);
        const bool shown = block < Z80_PAGES && (cpc->shown_pages >> block & 1);
        guest->ram[page] = cpc->ram + block * Z80_PAGE_SIZE;
        guest->cpu.bus.write[page] = shown ? NULL : guest->ram[page];
        rom_map(guest, page, NULL, guest->ram[page]);
    }
    cpc_map_roms(cpc);
}

void cpc_follow_screen(Cpc *cpc)
{
    if (cpc->shown_pages != gate_array_shown_pages(&cpc->gate_array))
        cpc_map_memory(cpc);
}

void cpc_write_memory(void *context, uint16_t address, uint8_t value)
{
    Cpc *cpc = context;
    uint8_t *byte = cpc->machine.guest.ram[page_of(address)] + (address & Z80_PAGE_MASK);
    if (*byte == value)
        return;
    gate_array_before_change(&cpc->gate_array, cpc_now(cpc), (int)(byte - cpc->ram));
    *byte = value;
}
