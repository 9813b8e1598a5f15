/* The Spectrum's ROM sockets and RAM banks, and how they are paged. */
#include "base/text.h"
#include "machines/zx/spectrum.h"
#include "os/zx/zx.h"

#include <string.h>

enum { SHADOW_ROM_SIZE = 0x2000 };

/* ---- ROMs ---- */

/* The addresses at which the Interface 1 pages its ROM, if both ROMs are there. */
static void watch_for_paging(const Spectrum *zx)
{
    Rom *main_rom = zx->sockets[SOCKET_48K].rom, *shadow = zx->sockets[SOCKET_SHADOW].rom;
    if (!main_rom || !shadow)
        return;
    rom_watch(main_rom, IF1_PAGE_IN_ERROR);
    rom_watch(main_rom, IF1_PAGE_IN_CLOSE);
    rom_watch(shadow, IF1_PAGE_OUT);
}

/* Puts the socket's image in it, or else the built-in code. If memory runs out, the old ROM stays. */
static bool fill_socket(Spectrum *zx, SocketNumber number, const RomSpec *spec)
{
    Socket *socket = &zx->sockets[number];
    Rom *rom = NULL;
    if (socket->image.size || spec) {
        rom = socket->image.size ? rom_create_from_image(socket->image.data, socket->image.size)
                                 : rom_create(spec, zx->machine.guest.model);
        if (!rom)
            return false;
    }
    if (number == SOCKET_48K && socket->image.size)
        spectrum_watch_user_rom(rom);
    rom_destroy(socket->rom);
    socket->rom = rom;
    watch_for_paging(zx);
    return true;
}

/* The shadow ROM is made only when an Interface 1 is fitted. */
static bool fill_usual_socket(Spectrum *zx, SocketNumber number)
{
    return fill_socket(zx, number, number == SOCKET_48K ? &zx_main_rom : NULL);
}

bool spectrum_fill_shadow_socket(Spectrum *zx)
{
    const bool filled = zx->sockets[SOCKET_SHADOW].rom || fill_socket(zx, SOCKET_SHADOW, &if1_shadow_rom);
    spectrum_map_memory(zx);
    return filled;
}

static void set_image(Socket *socket, const uint8_t *image, size_t size)
{
    bytes_free(&socket->image);
    bytes_append(&socket->image, image, size);
}

static bool take_main_image(Spectrum *zx, const JbFile *file, JbError *error)
{
    const size_t editor = spectrum_is_128k(zx) && file->size == 2 * (size_t)Z80_PAGE_SIZE ? Z80_PAGE_SIZE : 0;
    if (file->size != editor + Z80_PAGE_SIZE)
        return error_in_file(error, file, "a main ROM has 16384 bytes, or 32768 on a zx128; this has %zu", file->size);
    set_image(&zx->sockets[SOCKET_EDITOR], file->data, editor);
    set_image(&zx->sockets[SOCKET_48K], file->data + editor, Z80_PAGE_SIZE);
    return true;
}

static bool take_image(Spectrum *zx, const JbRom *rom, JbError *error)
{
    const JbFile *file = &rom->file;
    if (text_equal_ignoring_case(rom->slot, "main"))
        return take_main_image(zx, file, error);
    if (!text_equal_ignoring_case(rom->slot, "if1"))
        return error_in_file(error, file, "a Spectrum has no ROM slot \"%s\"; it has main and if1", rom->slot);
    if (file->size != SHADOW_ROM_SIZE && file->size != Z80_PAGE_SIZE)
        return error_in_file(error, file, "an Interface 1 ROM has 8192 bytes; this has %zu", file->size);
    set_image(&zx->sockets[SOCKET_SHADOW], file->data, file->size);
    return true;
}

bool spectrum_fit_roms(Spectrum *zx, const JbConfig *config, JbError *error)
{
    for (size_t i = 0; i < config->rom_count; i++)
        if (!take_image(zx, &config->roms[i], error))
            return false;
    for (int number = 0; number < SOCKETS; number++)
        if (zx->sockets[number].image.failed || !fill_usual_socket(zx, (SocketNumber)number))
            return error_set(error, "out of memory");
    return true;
}

/* ---- Paging ---- */

static Rom *paged_rom(const Spectrum *zx)
{
    const Socket *sockets = zx->sockets;
    if (zx->shadow_paged && sockets[SOCKET_SHADOW].rom)
        return sockets[SOCKET_SHADOW].rom;
    return sockets[SOCKET_EDITOR].rom && !(zx->paging & PAGING_48K_ROM) ? sockets[SOCKET_EDITOR].rom
                                                                        : sockets[SOCKET_48K].rom;
}

static void map_writes(Spectrum *zx)
{
    Guest *guest = &zx->machine.guest;
    for (int page = 1; page < Z80_PAGES; page++)
        guest->cpu.bus.write[page] = zx->screen_watched && guest->ram[page] == zx->ula.screen ? NULL : guest->ram[page];
}

void spectrum_map_memory(Spectrum *zx)
{
    Guest *guest = &zx->machine.guest;
    const int banks[Z80_PAGES] = {0, SCREEN_BANK, MIDDLE_BANK, zx->paging & PAGING_BANK};
    Rom *rom = paged_rom(zx);
    rom_map(guest, 0, rom, NULL);
    guest->ram[0] = rom->data;
    guest->cpu.bus.write[0] = zx->discarded;
    for (int page = 1; page < Z80_PAGES; page++) {
        guest->ram[page] = zx->ram[banks[page]];
        guest->cpu.bus.contended[page] = banks[page] % 2;
        rom_map(guest, page, NULL, guest->ram[page]);
    }
    const int screen = zx->paging & PAGING_SECOND_SCREEN ? SECOND_SCREEN_BANK : SCREEN_BANK;
    ula_set_screen(&zx->ula, spectrum_now(zx), zx->ram[screen]);
    map_writes(zx);
}

void spectrum_watch_screen(Spectrum *zx, bool watched)
{
    zx->screen_watched = watched;
    map_writes(zx);
}

void spectrum_write_memory(void *context, uint16_t address, uint8_t value)
{
    Spectrum *zx = context;
    const int offset = address & Z80_PAGE_MASK;
    const uint64_t now = spectrum_now(zx);
    if (now >= ula_paper_end(&zx->ula)) {
        ula_catch_up(&zx->ula, now);
        spectrum_watch_screen(zx, false);
    } else if (offset < ULA_SCREEN_SIZE) {
        ula_before_write(&zx->ula, now, offset);
    }
    zx->machine.guest.ram[page_of(address)][offset] = value;
}

/* ---- State ---- */

static void archive_socket(Spectrum *zx, SocketNumber number, Archive *archive)
{
    Bytes *image = &zx->sockets[number].image;
    const bool was_built_in = image->size == 0;
    archive_bytes(archive, image);
    if (archive->loading && !(was_built_in && image->size == 0))
        archive_require(archive, fill_usual_socket(zx, number));
}

void spectrum_archive_memory(Spectrum *zx, Archive *archive)
{
    archive_begin(archive, "MEM ");
    archive_u8(archive, &zx->paging);
    archive_bool(archive, &zx->shadow_paged);
    for (int bank = 0; bank < SPECTRUM_BANKS; bank++)
        if (spectrum_is_128k(zx) || bank == 0 || bank == MIDDLE_BANK || bank == SCREEN_BANK)
            archive_block(archive, zx->ram[bank], Z80_PAGE_SIZE);
    for (int number = 0; number < SOCKETS; number++)
        archive_socket(zx, (SocketNumber)number, archive);
    archive_end(archive);
    if (archive->loading)
        spectrum_map_memory(zx);
}
