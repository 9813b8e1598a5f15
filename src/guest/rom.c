#include "guest/rom.h"

#include "guest/dispatcher.h"

#include <stdlib.h>
#include <string.h>

static void set_bit(uint8_t *bits, int offset)
{
    bits[offset >> 3] |= low_byte(1 << (offset & 7));
}

/* Games take ROM for random numbers and for noise. */
static void fill_with_noise(uint8_t *data)
{
    uint32_t state = 0x4A554D50;
    for (int i = 0; i < Z80_PAGE_SIZE; i += 4) {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        store_le32(data + i, state);
    }
}

static void place_routine(Rom *rom, int address, Routine routine)
{
    if (address == NOWHERE || !routine)
        return;
    rom->routines[address & Z80_PAGE_MASK] = routine;
    rom->fetch[address & Z80_PAGE_MASK] = Z80_TRAP_OPCODE;
}

static void place_manager(Rom *rom, const Manager *manager)
{
    for (size_t i = 0; i < manager->call_count; i++)
        place_routine(rom, manager->calls[i].address[rom->model], manager->calls[i].run);
    for (size_t i = 0; i < manager->point_count; i++)
        place_routine(rom, manager->points[i].address[rom->model], manager->points[i].run);
}

Rom *rom_create(const RomSpec *spec, int model)
{
    Rom *rom = calloc(1, sizeof *rom);
    if (!rom)
        return NULL;
    rom->spec = spec;
    rom->model = model;
    if (!spec->resident) {
        fill_with_noise(rom->data);
        memset(rom->fetch, Z80_TRAP_OPCODE, sizeof rom->fetch);
    }
    if (spec->build)
        spec->build(rom);
    for (const Manager *const *manager = spec->managers; *manager; manager++)
        place_manager(rom, *manager);
    place_routine(rom, spec->payment_point, guest_resume_payment);
    return rom;
}

Rom *rom_create_from_image(const uint8_t *image, size_t size)
{
    Rom *rom = calloc(1, sizeof *rom);
    if (!rom)
        return NULL;
    for (size_t at = 0; size && at < Z80_PAGE_SIZE; at += size)
        memcpy(rom->data + at, image, min_size(size, Z80_PAGE_SIZE - at));
    memcpy(rom->fetch, rom->data, sizeof rom->fetch);
    memset(rom->code, 0xFF, sizeof rom->code);
    return rom;
}

void rom_destroy(Rom *rom)
{
    free(rom);
}

void rom_put_data(Rom *rom, int address, const uint8_t *bytes, size_t size)
{
    const int offset = address & Z80_PAGE_MASK;
    memcpy(rom->data + offset, bytes, min_size(size, (size_t)(Z80_PAGE_SIZE - offset)));
}

void rom_put_code(Rom *rom, int address, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const int offset = (address + (int)i) & Z80_PAGE_MASK;
        rom->data[offset] = rom->fetch[offset] = bytes[i];
        set_bit(rom->code, offset);
    }
}

void rom_watch(Rom *rom, int address)
{
    set_bit(rom->watched, address & Z80_PAGE_MASK);
    rom->fetch[address & Z80_PAGE_MASK] = Z80_TRAP_OPCODE;
}

void rom_plant_traps(const Rom *rom, uint8_t *block)
{
    const uint8_t *const end = rom->fetch + Z80_PAGE_SIZE;
    for (const uint8_t *at = rom->fetch; (at = memchr(at, Z80_TRAP_OPCODE, (size_t)(end - at))); at++)
        if (rom->routines[at - rom->fetch])
            block[at - rom->fetch] = Z80_TRAP_OPCODE;
}
