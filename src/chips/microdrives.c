#include "chips/microdrives.h"

enum { PREAMBLE_SIZE = 12, GAP_POLLS = 16, SIGNAL_POLLS = 16, MOST_MOVED = 0x1000 };

static Cartridge *running_cartridge(Microdrives *chain)
{
    for (int i = 0; i < MICRODRIVES; i++)
        if (chain->drives[i].running && chain->drives[i].cartridge.sector_count)
            return &chain->drives[i].cartridge;
    return NULL;
}

static void next_block(Microdrives *chain, Cartridge *cartridge)
{
    if (chain->at_record)
        cartridge->head = (cartridge->head + 1) % cartridge->sector_count;
    chain->at_record = !chain->at_record;
    chain->polls = chain->moved = 0;
}

/* Once a program has left the data port, the rest of the block goes by. */
static Cartridge *finish_block(Microdrives *chain)
{
    Cartridge *cartridge = running_cartridge(chain);
    if (cartridge && chain->moved)
        next_block(chain, cartridge);
    return cartridge;
}

/* On a falling clock, each drive takes the motor state of the one before it, and the first takes the data line's. */
void microdrives_control(Microdrives *chain, uint8_t value)
{
    finish_block(chain);
    if (chain->clock && !(value & MICRODRIVE_OUT_CLOCK)) {
        for (int i = MICRODRIVES - 1; i > 0; i--)
            chain->drives[i].running = chain->drives[i - 1].running;
        chain->drives[0].running = !(value & MICRODRIVE_OUT_DATA);
        chain->at_record = false;
        chain->polls = chain->moved = 0;
    }
    chain->clock = value & MICRODRIVE_OUT_CLOCK;
}

uint8_t microdrives_status(Microdrives *chain)
{
    enum { NOTHING = MICRODRIVE_IN_GAP | MICRODRIVE_IN_NO_SYNC };
    Cartridge *cartridge = finish_block(chain);
    if (!cartridge)
        return NOTHING | MICRODRIVE_IN_WRITABLE;
    if (chain->polls == GAP_POLLS + SIGNAL_POLLS)
        next_block(chain, cartridge);
    const bool formatted = cartridge_sector(cartridge, cartridge->head)[SECTOR_FLAG] != 0;
    const bool signal = chain->polls++ >= GAP_POLLS && formatted;
    return (signal ? 0 : NOTHING) | (cartridge->write_protected ? 0 : MICRODRIVE_IN_WRITABLE);
}

static int block_size(const Microdrives *chain)
{
    return chain->at_record ? CARTRIDGE_SECTOR_SIZE - RECORD_START : RECORD_START;
}

static uint8_t *block_of(const Microdrives *chain, const Cartridge *cartridge)
{
    return cartridge_sector(cartridge, cartridge->head) + (chain->at_record ? RECORD_START : 0);
}

static int count_byte(Microdrives *chain)
{
    const int place = chain->moved;
    chain->moved = min_int(place + 1, MOST_MOVED);
    return place;
}

/* FORMAT writes a longer record than an image can hold, of one repeated byte; so the last byte goes on. */
uint8_t microdrives_read(Microdrives *chain)
{
    const Cartridge *cartridge = running_cartridge(chain);
    return cartridge ? block_of(chain, cartridge)[min_int(count_byte(chain), block_size(chain) - 1)] : 0xFF;
}

void microdrives_write(Microdrives *chain, uint8_t value)
{
    Cartridge *cartridge = running_cartridge(chain);
    if (!cartridge)
        return;
    const int place = count_byte(chain) - PREAMBLE_SIZE;
    if (place == 0 && value & 1 && chain->at_record) {
        next_block(chain, cartridge); /* a header, wherever the tape is: FORMAT has begun */
        chain->moved = PREAMBLE_SIZE + 1;
    }
    if (place >= 0 && place < block_size(chain) && !cartridge->write_protected) {
        block_of(chain, cartridge)[place] = value;
        cartridge->changed = true;
    }
}

void microdrives_archive(Microdrives *chain, Archive *archive)
{
    archive_begin(archive, "MDRV");
    archive_bool(archive, &chain->clock);
    archive_bool(archive, &chain->at_record);
    archive_range(archive, &chain->polls, 0, GAP_POLLS + SIGNAL_POLLS);
    archive_range(archive, &chain->moved, 0, MOST_MOVED);
    for (int i = 0; i < MICRODRIVES; i++) {
        archive_bool(archive, &chain->drives[i].running);
        cartridge_archive(&chain->drives[i].cartridge, archive);
    }
    archive_end(archive);
}
