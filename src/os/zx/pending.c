/* An empty system, so that the machine links. */
#include "os/zx/zx.h"

static const Manager *const managers[] = {NULL};
const RomSpec zx_main_rom = {"the Spectrum's ROM", "main", managers, 0x3FFF, false, NULL};

bool zx_load_at_once(Guest *guest)
{
    return !guest;
}

bool zx_save_at_once(Guest *guest)
{
    return !guest;
}
