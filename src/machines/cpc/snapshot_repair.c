/* A snapshot holds no ROM, but its RAM and registers may be tied to the one that it was taken with. */
#include "machines/cpc/snapshot.h"

enum { OPCODE_LOW_JUMP = 0xCF };

/* Where an entry that few programs patch leads on each model. */
static const uint16_t window_targets[CPC_MODELS] = {0x1256, 0x124E, 0x1252};

int cpc_firmware_in_memory(const uint8_t *ram)
{
    const uint8_t *vector = ram + TXT_GET_WINDOW;
    for (int model = 0; model < CPC_MODELS; model++)
        if (vector[0] == OPCODE_LOW_JUMP && (load_le16(vector + 1) & Z80_PAGE_MASK) == window_targets[model])
            return model;
    return -1;
}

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
