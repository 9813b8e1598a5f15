/* What is in the ROM slots: the built-in system, or the user's own images. */
#include "machines/cpc/cpc.h"

#include "base/text.h"
#include "machines/disc_bay.h"
#include "media/amsdos_header.h"
#include "os/cpc/amsdos/amsdos.h"
#include "os/cpc/basic/basic.h"
#include "os/cpc/firmware.h"

#include <stdlib.h>
#include <string.h>

const RomSpec *const cpc_built_in_roms[] = {&cpc_firmware_rom, &cpc_basic_rom, &cpc_amsdos_rom, NULL};

static const RomSpec *built_in_rom(const Cpc *cpc, int slot)
{
    if (slot == CPC_LOWER_SLOT)
        return &cpc_firmware_rom;
    if (slot == CPC_AMSDOS_SLOT && cpc->disc_interface)
        return &cpc_amsdos_rom;
    return slot == 0 ? &cpc_basic_rom : NULL;
}

static void put_in_slot(Cpc *cpc, int slot, Rom *rom)
{
    rom_destroy(cpc->roms[slot]);
    cpc->roms[slot] = rom;
}

/* Gives each slot that has no image of the user's what belongs there. Fails when memory runs out. */
static bool fit_built_in_roms(Cpc *cpc)
{
    for (int slot = 0; slot <= CPC_LOWER_SLOT; slot++) {
        const RomSpec *spec = built_in_rom(cpc, slot);
        if (cpc->roms[slot] ? !cpc->roms[slot]->spec || spec : !spec)
            continue;
        put_in_slot(cpc, slot, spec ? rom_create(spec, cpc->machine.guest.model) : NULL);
        if (spec && !cpc->roms[slot])
            return false;
    }
    return true;
}

static void connect_drives(Cpc *cpc)
{
    for (int drive = 0; drive < UPD765_DRIVES; drive++) {
        cpc->fdc.drives[drive].kind = DRIVE_40_TRACKS;
        cpc->machine.bays[JB_DRIVE_A + drive] = (Bay){cpc->disc_interface ? &disc_bay : NULL, &cpc->fdc.drives[drive]};
    }
}

bool cpc_fit_disc_interface(Cpc *cpc, JbError *error)
{
    cpc->disc_interface = true;
    connect_drives(cpc);
    if (!fit_built_in_roms(cpc))
        return error_set(error, "out of memory");
    cpc_map_memory(cpc);
    return true;
}

/* -1 for a name that is no slot's. */
static int slot_named(const char *name)
{
    if (text_equal_ignoring_case(name, "lower"))
        return CPC_LOWER_SLOT;
    char *end;
    const long slot = strtol(name, &end, 10);
    return *name >= '0' && *name <= '9' && !*end && slot < CPC_UPPER_SLOTS ? (int)slot : -1;
}

static bool fit_image(Cpc *cpc, int slot, const uint8_t *data, size_t size, JbError *error)
{
    Rom *rom = rom_create_from_image(data, size);
    if (rom)
        put_in_slot(cpc, slot, rom);
    return rom || error_set(error, "out of memory");
}

/* An image may have come off a disc with its header, and a lower ROM may have BASIC behind it, as in the real chip. */
static bool fit_user_rom(Cpc *cpc, const JbRom *rom, JbError *error)
{
    const int slot = slot_named(rom->slot);
    if (slot < 0)
        return error_in_file(error, &rom->file, "a CPC has no ROM slot \"%s\"; its slots are lower and 0 to 31",
                             rom->slot);
    const size_t header = rom->file.size % Z80_PAGE_SIZE && amsdos_header_parse(rom->file.data, rom->file.size, NULL)
                              ? AMSDOS_HEADER_SIZE
                              : 0;
    const uint8_t *data = rom->file.data + header;
    const size_t size = rom->file.size - header;
    if (slot == CPC_LOWER_SLOT && size == 2 * Z80_PAGE_SIZE)
        return fit_image(cpc, slot, data, Z80_PAGE_SIZE, error) &&
               (cpc->roms[0] || fit_image(cpc, 0, data + Z80_PAGE_SIZE, Z80_PAGE_SIZE, error));
    if (slot == CPC_LOWER_SLOT ? size != Z80_PAGE_SIZE : size == 0 || size > Z80_PAGE_SIZE)
        return error_in_file(error, &rom->file, "a ROM image for slot %s has %s16384 bytes, not %zu", rom->slot,
                             slot == CPC_LOWER_SLOT ? "" : "from 1 to ", size);
    return fit_image(cpc, slot, data, size, error);
}

bool cpc_fit_roms(Cpc *cpc, const JbConfig *config, JbError *error)
{
    for (size_t i = 0; i < config->rom_count; i++)
        if (!fit_user_rom(cpc, &config->roms[i], error))
            return false;
    cpc->disc_interface =
        config->model != JB_CPC464 || config->disc_interface || config->folder || cpc->roms[CPC_AMSDOS_SLOT];
    connect_drives(cpc);
    if (!fit_built_in_roms(cpc))
        return error_set(error, "out of memory");
    cpc_arm_watches(cpc);
    return true;
}

void cpc_free_roms(Cpc *cpc)
{
    for (int slot = 0; slot <= CPC_LOWER_SLOT; slot++)
        put_in_slot(cpc, slot, NULL);
}

static void archive_slot(Cpc *cpc, int slot, Archive *archive)
{
    bool is_users = cpc_has_user_rom(cpc, slot);
    archive_bool(archive, &is_users);
    if (is_users != cpc_has_user_rom(cpc, slot) && !is_users)
        put_in_slot(cpc, slot, NULL);
    if (!is_users)
        return;
    uint8_t image[Z80_PAGE_SIZE] = {0};
    if (cpc_has_user_rom(cpc, slot))
        memcpy(image, cpc->roms[slot]->data, sizeof image);
    archive_block(archive, image, sizeof image);
    if (!cpc_has_user_rom(cpc, slot) || memcmp(image, cpc->roms[slot]->data, sizeof image) != 0)
        archive_require(archive, fit_image(cpc, slot, image, sizeof image, NULL));
}

void cpc_archive_roms(Cpc *cpc, Archive *archive)
{
    archive_begin(archive, "ROMS");
    archive_bool(archive, &cpc->disc_interface);
    for (int slot = 0; slot <= CPC_LOWER_SLOT; slot++)
        archive_slot(cpc, slot, archive);
    archive_end(archive);
    if (archive->loading) {
        connect_drives(cpc);
        archive_require(archive, fit_built_in_roms(cpc));
    }
}
