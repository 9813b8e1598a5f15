/* The Spectrum cannot work its recorder's motor, so this does what its owner would: plays the tape while something is
 * loading, and stops it when nothing is. */
#include "machines/zx/spectrum.h"

enum { LONGEST_LOOP = 1000, READS_TO_START = 8, FRAMES_TO_STOP = 10 };

/* Whether the code after the IN picks out the EAR bit: AND 40, BIT 6,A, or RRA and then AND 20. */
static bool tests_ear_bit(const Guest *guest)
{
    enum { REACH = 5, OPCODE_AND = 0xE6, OPCODE_RRA = 0x1F, BIT_6_A = 0x77CB };
    const int mask = peek(guest, guest->pc) == OPCODE_RRA ? 0x20 : 0x40;
    for (int at = guest->pc; at < guest->pc + REACH; at++)
        if (peek_word(guest, at) == make_word(mask, OPCODE_AND) || peek_word(guest, at) == BIT_6_A)
            return true;
    return false;
}

/* Loaders poll in a tight loop, and nearly all count its turns in B. */
static bool is_loader(const Spectrum *zx)
{
    const Guest *guest = &zx->machine.guest;
    const LoaderWatch *last = &zx->loader;
    if (guest->pc != last->pc || spectrum_now(zx) - last->read_at > LONGEST_LOOP || spectrum_now(zx) == last->read_at)
        return false;
    return low_byte(guest->b - last->b) == 1 || tests_ear_bit(guest);
}

bool spectrum_listen(Spectrum *zx)
{
    LoaderWatch *loader = &zx->loader;
    const uint64_t now = spectrum_now(zx);
    if (!zx->deck.loaded)
        return false;
    loader->streak = is_loader(zx) ? low_byte(min_int(loader->streak + 1, READS_TO_START)) : 0;
    loader->read_at = now;
    loader->pc = zx->machine.guest.pc;
    loader->b = zx->machine.guest.b;
    if (loader->streak == READS_TO_START) {
        loader->heard_at = now;
        if (!zx->deck.motor && !tape_deck_at_end(&zx->deck))
            tape_deck_set_motor(&zx->deck, now, true);
    }
    return tape_deck_level(&zx->deck, now);
}

/* A tape may stop on the edge that ends its last bit, and the loader must still get that. */
bool spectrum_tape_is_heard(const Spectrum *zx)
{
    return zx->deck.motor || (zx->loader.heard_at && spectrum_now(zx) - zx->loader.heard_at < zx->machine.frame_length);
}

void spectrum_tend_tape(Spectrum *zx)
{
    const uint64_t now = spectrum_now(zx);
    if (now - zx->loader.heard_at > (uint64_t)FRAMES_TO_STOP * zx->machine.frame_length)
        tape_deck_set_motor(&zx->deck, now, false);
    tape_deck_settle(&zx->deck, now);
}

static void tell_of_end(Spectrum *zx)
{
    const bool ended = zx->deck.loaded && tape_deck_at_end(&zx->deck);
    if (ended && !zx->loader.told_of_end)
        machine_note(&zx->machine, "the Spectrum is waiting to load, but the tape has ended");
    zx->loader.told_of_end = ended;
}

static bool can_give_at_once(const Spectrum *zx, ZxBlockWish wish)
{
    TapeCursor ahead = zx->deck.cursor;
    TapeData data;
    if (!tape_next_data(&zx->deck.tape, &ahead, &data))
        return false;
    if (!tape_is_spectrum_data(&data))
        return wish.any_speed;
    return zx->machine.settings[JB_FAST_TAPE] && (data.bytes[0] != wish.flag || data.size <= wish.most);
}

bool spectrum_take_tape_block(Guest *guest, ZxBlockWish wish, const uint8_t **block, size_t *size)
{
    Spectrum *zx = spectrum_of(guest);
    TapeData data;
    tape_deck_level(&zx->deck, spectrum_now(zx)); /* brings a running tape up to date */
    tell_of_end(zx);
    if (!can_give_at_once(zx, wish) || !tape_deck_take_data(&zx->deck, spectrum_now(zx), &data))
        return false;
    *block = data.bytes;
    *size = data.size;
    return true;
}

bool spectrum_put_tape_block(Guest *guest, const uint8_t *block, size_t size)
{
    Spectrum *zx = spectrum_of(guest);
    tape_deck_provide_tape(&zx->deck);
    if (!zx->machine.settings[JB_FAST_TAPE])
        return false;
    const TapeData data = tape_spectrum_data(block, size);
    tape_deck_write_data(&zx->deck, &data);
    return true;
}
