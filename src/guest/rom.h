/* A 16K page of system code, with two faces: data reads see an image, while opcode fetches reach the dispatcher. */
#ifndef GUEST_ROM_H
#define GUEST_ROM_H

#include "guest/calls.h"

typedef struct RomSpec {
    const char *name;               /* for messages: "the firmware ROM" */
    const char *slot;               /* where --rom would replace it: "lower" */
    const Manager *const *managers; /* ends with NULL */
    /* A spare resume point, where time still owed is taken up after an interrupt. */
    uint16_t payment_point;
    /* The code lives in RAM, as on the PCW. Only the routines of the Rom are used: one runs where RAM holds the trap
     * opcode at its address (see rom_plant_traps), and all else on the page is ordinary code. */
    bool resident;
    /* Puts the font, tables and Z80 code into an image that starts as varied filler. May be NULL. */
    void (*build)(Rom *rom);
} RomSpec;

struct Rom {
    const RomSpec *spec; /* NULL for a user's image */
    int model;
    uint8_t data[Z80_PAGE_SIZE];
    uint8_t fetch[Z80_PAGE_SIZE];
    uint8_t code[Z80_PAGE_SIZE / 8];    /* a bit for each byte of `data` that the CPU may run */
    uint8_t watched[Z80_PAGE_SIZE / 8]; /* a bit for each address given to rom_watch */
    Routine routines[Z80_PAGE_SIZE];
};

static inline bool rom_bit(const uint8_t *bits, int offset)
{
    return (bits[offset >> 3] >> (offset & 7)) & 1;
}

/* Both return NULL when memory runs out. An image is repeated to fill the page. Free with rom_destroy. */
Rom *rom_create(const RomSpec *spec, int model);
Rom *rom_create_from_image(const uint8_t *image, size_t size);
void rom_destroy(Rom *rom);

/* For RomSpec.build. Addresses are taken modulo 16K. Data can only be read; code is also run by the CPU, but for the
 * addresses that have a routine. */
void rom_put_data(Rom *rom, int address, const uint8_t *bytes, size_t size);
void rom_put_code(Rom *rom, int address, const uint8_t *bytes, size_t size);

/* Has GuestHost.watched called before the instruction or routine at an address runs. It works in a user's image too. */
void rom_watch(Rom *rom, int address);

/* For a resident RomSpec: writes the trap opcode at each routine's address in a 16K block of RAM. */
void rom_plant_traps(const Rom *rom, uint8_t *block);

/* Sets what the CPU fetches and reads on a page: `rom`, or `memory` if that is NULL or resident. The machine sets the
 * page's write pointer and Guest.ram itself. */
static inline void rom_map(Guest *guest, int page, Rom *rom, const uint8_t *memory)
{
    const bool covers = rom && !(rom->spec && rom->spec->resident);
    guest->roms[page] = rom;
    guest->cpu.bus.traps[page] = rom != NULL;
    guest->cpu.bus.fetch[page] = covers ? rom->fetch : memory;
    guest->cpu.bus.read[page] = covers ? rom->data : memory;
}

#endif
