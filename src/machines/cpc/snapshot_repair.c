/* A snapshot holds no ROM, but its RAM and registers may be tied to the one that it was taken with. */
#include "machines/cpc/snapshot.h"

bool cpc_repair_snapshot(Cpc *cpc, const JbFile *file, JbError *error)
{
    const Guest *guest = &cpc->machine.guest;
    const Rom *rom = guest->roms[page_of(guest->pc)];
    const int offset = guest->pc & Z80_PAGE_MASK;
    if (!rom || !rom->spec || rom->routines[offset] || rom_bit(rom->code, offset))
        return true;
    return error_in_file(error, file,
                         "the snapshot was taken inside an original ROM, at 0x%04X. "
                         "If you own that ROM, give it with --rom %s=FILE",
                         guest->pc, rom->spec->slot);
}
