/* Files on cartridges, a record at a time. Sectors take their real time; the search for them takes none. */
#include "os/zx/if1/channels.h"

#include <string.h>

enum {
    DRIVES = 8,
    PREAMBLE_SIZE = 12,
    RECORD_SIZE = CARTRIDGE_SECTOR_SIZE - RECORD_START,
    COST_SECTOR = 105000,
    COST_BYTE = 300
};

void if1_charge_sectors(Guest *guest, int count)
{
    charge(guest, count * COST_SECTOR);
}

/* The drives are a shift register: the last is clocked in first, and a low data line starts a motor. */
void if1_run_motor(Guest *guest, int drive)
{
    enum { CONTROL_PORT = 0xEF, AT_REST = 0xEE, DATA = 0x01, CLOCK = 0x02 };
    for (int number = DRIVES; number > 0; number--) {
        const int lines = AT_REST | (number == drive ? 0 : DATA);
        port_out(guest, CONTROL_PORT, lines);
        port_out(guest, CONTROL_PORT, lines & ~CLOCK);
    }
    port_out(guest, CONTROL_PORT, AT_REST);
    set_interrupts(guest, drive == 0);
}

Cartridge *if1_cartridge(Guest *guest, int drive, bool to_write)
{
    if (!if1_require(guest, drive >= 1 && drive <= DRIVES, drive == IF1_NOT_GIVEN ? IF1_NO_DRIVE : IF1_BAD_DRIVE))
        return NULL;
    Cartridge *cartridge = if1_services(guest)->cartridge(guest, drive);
    if (!cartridge || (to_write && cartridge->write_protected)) {
        if1_raise(guest, cartridge ? IF1_PROTECTED : IF1_NOT_PRESENT);
        return NULL;
    }
    return cartridge;
}

static CartridgeName name_at(const Guest *guest, int address, int length)
{
    uint8_t text[CARTRIDGE_NAME_SIZE];
    peek_block(guest, address, text, sizeof text);
    return cartridge_name(text, (size_t)length);
}

Cartridge *if1_specified_cartridge(Guest *guest, CartridgeName *name, bool to_write)
{
    const int drive = peek_word(guest, IF1_D_STR1), length = peek_word(guest, IF1_N_STR1);
    if (name)
        *name = name_at(guest, peek_word(guest, IF1_T_STR1), length);
    if (name && drive >= 1 && drive <= DRIVES && !if1_require(guest, length != IF1_NOT_GIVEN, IF1_NO_NAME))
        return NULL;
    return if1_cartridge(guest, drive, to_write);
}

/* ---- Sectors and records ---- */

static void read_header(Guest *guest, int channel, Cartridge *cartridge, int place)
{
    poke_block(guest, channel + FILE_HEADER, cartridge_sector(cartridge, place), RECORD_START);
    cartridge->head = (place + 1) % cartridge->sector_count;
    if1_charge_sectors(guest, 1);
}

void if1_read_sector(Guest *guest, int channel, Cartridge *cartridge, int place)
{
    read_header(guest, channel, cartridge, place);
    poke_block(guest, channel + FILE_SECTOR + RECORD_START, cartridge_sector(cartridge, place) + RECORD_START,
               RECORD_SIZE);
}

/* A map has a set bit for each sector number that is not free. */
static void mark_sector(Guest *guest, int channel, const uint8_t *sector)
{
    const int number = sector[SECTOR_NUMBER];
    poke_bits(guest, peek_word(guest, channel + FILE_MAP) + number / 8, 1 << number % 8,
              !cartridge_sector_is_free(sector));
}

void if1_write_sector(Guest *guest, int channel, Cartridge *cartridge, int place)
{
    uint8_t *sector = cartridge_sector(cartridge, place);
    read_header(guest, channel, cartridge, place);
    peek_block(guest, channel + FILE_SECTOR + RECORD_START, sector + RECORD_START, RECORD_SIZE);
    mark_sector(guest, channel, sector);
    cartridge->changed = true;
}

static CartridgeName name_of(const Guest *guest, int channel)
{
    return name_at(guest, channel + FILE_NAME, CARTRIDGE_NAME_SIZE);
}

bool if1_read_record(Guest *guest, int channel)
{
    Cartridge *cartridge = if1_cartridge(guest, peek(guest, channel + FILE_DRIVE), false);
    if (!cartridge)
        return false;
    const CartridgeName name = name_of(guest, channel);
    const int place = cartridge_find_record(cartridge, &name, peek(guest, channel + FILE_RECORD));
    if (place >= 0)
        if1_read_sector(guest, channel, cartridge, place);
    return if1_require(guest, place >= 0, IF1_NOT_FOUND);
}

static void seal_record(Guest *guest, int channel)
{
    const int sector = channel + FILE_SECTOR;
    uint8_t copy[CARTRIDGE_SECTOR_SIZE];
    peek_block(guest, sector, copy, sizeof copy);
    copy[RECORD_NUMBER] = peek(guest, channel + FILE_RECORD);
    store_le16(copy + RECORD_LENGTH, peek_word(guest, channel + FILE_POSITION));
    memcpy(copy + RECORD_NAME, name_of(guest, channel).text, CARTRIDGE_NAME_SIZE);
    cartridge_seal_record(copy);
    poke_block(guest, sector + RECORD_START, copy + RECORD_START, RECORD_SIZE);
}

bool if1_write_record(Guest *guest, int channel)
{
    Cartridge *cartridge = if1_cartridge(guest, peek(guest, channel + FILE_DRIVE), true);
    if (!cartridge || !if1_require(guest, cartridge_count_free(cartridge) > 0, IF1_FULL))
        return false;
    seal_record(guest, channel);
    if1_write_sector(guest, channel, cartridge, cartridge_next_free(cartridge));
    poke_word(guest, channel + FILE_POSITION, 0);
    poke(guest, channel + FILE_RECORD, peek(guest, channel + FILE_RECORD) + 1);
    return true;
}

/* ---- Opening ---- */

bool if1_file_is_written(const Guest *guest, int channel)
{
    return zx_test(guest, channel + FILE_FLAGS, FILE_IS_WRITTEN);
}

bool if1_file_was_saved(const Guest *guest, int channel)
{
    return zx_test(guest, channel + FILE_SECTOR + RECORD_FLAGS, RECORD_IS_SAVED);
}

/* Channels on one drive share a map. The maps lie just below the channels. Returns 0 on failure. */
static int find_map(Guest *guest, int drive, const CartridgeName *name)
{
    int map = 0;
    for (int other = 0; (other = if1_next_channel(guest, other));) {
        if (if1_channel_letter(guest, other) != 'M' || peek(guest, other + FILE_DRIVE) != drive)
            continue;
        const bool same_file = !memcmp(name_of(guest, other).text, name->text, CARTRIDGE_NAME_SIZE);
        if (!if1_require(guest, !same_file || !if1_file_is_written(guest, other), IF1_READING_WRITE_FILE))
            return 0;
        map = peek_word(guest, other + FILE_MAP);
    }
    if (map)
        return map;
    map = peek_word(guest, ZX_CHANS);
    return if1_need_room(guest, MAP_SIZE + FILE_CHANNEL_SIZE) && if1_make_room(guest, map - 1, MAP_SIZE) ? map : 0;
}

static int add_file_channel(Guest *guest, const Cartridge *cartridge, const CartridgeName *name)
{
    const int drive = peek(guest, IF1_D_STR1), map = find_map(guest, drive, name);
    const int channel = map ? if1_add_channel(guest, 'M', FILE_CHANNEL_SIZE, IF1_FILE_OUT, IF1_FILE_IN) : 0;
    if (!channel)
        return 0;
    poke_block(guest, channel + FILE_NAME, name->text, CARTRIDGE_NAME_SIZE);
    poke(guest, channel + FILE_FLAGS, 0xFF);
    poke(guest, channel + FILE_DRIVE, drive);
    poke_word(guest, channel + FILE_MAP, map);
    poke_word(guest, channel + FILE_HEADER_PREAMBLE + PREAMBLE_SIZE - 2, 0xFFFF);
    poke_word(guest, channel + FILE_RECORD_PREAMBLE + PREAMBLE_SIZE - 2, 0xFFFF);
    fill_memory(guest, map, 0xFF, MAP_SIZE);
    for (int place = 0; place < cartridge->sector_count; place++)
        if (cartridge_header_is_good(cartridge_sector(cartridge, place)))
            mark_sector(guest, channel, cartridge_sector(cartridge, place));
    return channel;
}

int if1_open_file(Guest *guest)
{
    CartridgeName name;
    Cartridge *cartridge = if1_specified_cartridge(guest, &name, false);
    const int channel = cartridge ? add_file_channel(guest, cartridge, &name) : 0;
    if (!channel)
        return 0;
    if (cartridge_find_record(cartridge, &name, -1) < 0) {
        read_header(guest, channel, cartridge, cartridge->head);
        return channel;
    }
    zx_clear(guest, channel + FILE_FLAGS, FILE_IS_WRITTEN);
    return if1_read_record(guest, channel) ? channel : 0;
}

/* ---- Bytes ---- */

Io if1_file_get(Guest *guest, int channel, uint8_t *byte)
{
    const int sector = channel + FILE_SECTOR;
    if (!if1_require(guest, !if1_file_is_written(guest, channel), IF1_READING_WRITE_FILE))
        return IO_FAILED;
    if (peek_word(guest, channel + FILE_POSITION) >= peek_word(guest, sector + RECORD_LENGTH)) {
        if (zx_test(guest, sector + RECORD_FLAGS, RECORD_IS_LAST))
            return IO_END;
        poke(guest, channel + FILE_RECORD, peek(guest, channel + FILE_RECORD) + 1);
        poke_word(guest, channel + FILE_POSITION, 0);
        if (!if1_read_record(guest, channel))
            return IO_FAILED;
        if (peek_word(guest, sector + RECORD_LENGTH) == 0)
            return IO_END;
    }
    const int position = peek_word(guest, channel + FILE_POSITION);
    *byte = peek(guest, sector + RECORD_DATA + position);
    poke_word(guest, channel + FILE_POSITION, position + 1);
    return IO_DONE;
}

Io if1_file_put(Guest *guest, int channel, uint8_t byte)
{
    if (!if1_require(guest, if1_file_is_written(guest, channel), IF1_WRITING_READ_FILE))
        return IO_FAILED;
    /* The buffer is still full if the last attempt to write it failed. */
    if (peek_word(guest, channel + FILE_POSITION) >= RECORD_CAPACITY && !if1_write_record(guest, channel))
        return IO_FAILED;
    const int position = peek_word(guest, channel + FILE_POSITION);
    poke(guest, channel + FILE_SECTOR + RECORD_DATA + position, byte);
    poke_word(guest, channel + FILE_POSITION, position + 1);
    charge(guest, COST_BYTE);
    return position + 1 < RECORD_CAPACITY || if1_write_record(guest, channel) ? IO_DONE : IO_FAILED;
}

Io if1_file_end(Guest *guest, int channel)
{
    if (!if1_file_is_written(guest, channel))
        return IO_DONE;
    zx_set(guest, channel + FILE_SECTOR + RECORD_FLAGS, RECORD_IS_LAST);
    return if1_write_record(guest, channel) ? IO_DONE : IO_FAILED;
}
