/* The Spectrum cannot work its recorder's motor, so this does what its owner would: plays the tape while something is
 * loading, and stops it when nothing is. */
#include "machines/zx/spectrum.h"

#include "os/zx/keys/keyboard.h"

enum { LONGEST_LOOP = 1000, READS_TO_START = 8, FRAMES_TO_STOP = 10, MOST_FRAMES_MADE_UP = 62 };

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

static bool stopped_lately(const Spectrum *zx)
{
    const uint64_t since = zx->loader.stopped_at;
    return since && spectrum_now(zx) - since <= (uint64_t)MOST_FRAMES_MADE_UP * zx->machine.frame_length;
}

/* Loaders poll in a tight loop, and nearly all count its turns in B. One that is known stays so through a run of bits
 * too short for counting, and when it comes back after a short wait. */
static bool is_loader(const Spectrum *zx)
{
    const Guest *guest = &zx->machine.guest;
    const LoaderWatch *last = &zx->loader;
    const bool tight = spectrum_now(zx) - last->read_at <= LONGEST_LOOP && spectrum_now(zx) != last->read_at;
    if (guest->pc != last->pc)
        return false;
    if (last->streak == READS_TO_START)
        return tight || stopped_lately(zx);
    return tight && (low_byte(guest->b - last->b) == 1 || tests_ear_bit(guest));
}

/* The next edge is then a whole pulse away, and none seems to have come while the loader was away. */
static void wind_to_level_last_heard(Spectrum *zx)
{
    const uint64_t now = spectrum_now(zx);
    tape_deck_wind(&zx->deck, now, tape_deck_pulse_left(&zx->deck, now));
    if (zx->deck.level != zx->ear)
        tape_deck_wind(&zx->deck, now, tape_deck_pulse_left(&zx->deck, now));
}

/* A real tape runs on while a loader waits its second in the leader, or decrypts itself, and some loaders count on the
 * place that it has reached by then. So a short stop in an unbroken signal is made up for. After a longer one, or at a
 * pause, the program is taken to have been busy with something else, and finds the tape where it left it. */
static void start_playing(Spectrum *zx)
{
    const uint64_t now = spectrum_now(zx), missed = now - zx->loader.stopped_at;
    const uint32_t frame = zx->machine.frame_length;
    const bool brief = stopped_lately(zx);
    zx->loader.stopped_at = 0;
    tape_deck_set_motor(&zx->deck, now, true);
    if (brief && tape_deck_is_unbroken(&zx->deck, (uint32_t)missed + frame, FRAMES_TO_STOP * frame)) {
        tape_deck_wind(&zx->deck, now, (uint32_t)missed);
        wind_to_level_last_heard(zx);
    }
}

bool spectrum_listen(Spectrum *zx)
{
    LoaderWatch *loader = &zx->loader;
    const uint64_t now = spectrum_now(zx);
    if (!tape_deck_can_play(&zx->deck))
        return false;
    loader->streak = is_loader(zx) ? low_byte(min_int(loader->streak + 1, READS_TO_START)) : 0;
    loader->read_at = now;
    loader->pc = zx->machine.guest.pc;
    loader->b = zx->machine.guest.b;
    if (loader->streak == READS_TO_START) {
        loader->heard_at = now;
        if (!zx->deck.motor && !tape_deck_at_end(&zx->deck))
            start_playing(zx);
    }
    return tape_deck_level(&zx->deck, now);
}

/* A tape may stop on the edge that ends its last bit, and the loader must still get that. */
bool spectrum_tape_is_heard(const Spectrum *zx)
{
    return zx->deck.motor || (zx->loader.heard_at && spectrum_now(zx) - zx->loader.heard_at < zx->machine.frame_length);
}

static void stop_playing(Spectrum *zx)
{
    const uint64_t now = spectrum_now(zx);
    tape_deck_level(&zx->deck, now); /* it may have come to a stop of its own */
    if (zx->deck.motor)
        zx->loader.stopped_at = now;
    tape_deck_set_motor(&zx->deck, now, false);
}

void spectrum_tend_tape(Spectrum *zx)
{
    const uint64_t now = spectrum_now(zx);
    if (now - zx->loader.heard_at > (uint64_t)FRAMES_TO_STOP * zx->machine.frame_length)
        stop_playing(zx);
    tape_deck_settle(&zx->deck, now);
}

static void tell_of_end(Spectrum *zx)
{
    const bool ended = tape_deck_can_play(&zx->deck) && tape_deck_at_end(&zx->deck);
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
    zx->loader.stopped_at = zx->deck.motor ? 0 : spectrum_now(zx);
    *block = data.bytes;
    *size = data.size;
    return true;
}

bool spectrum_put_tape_block(Guest *guest, const uint8_t *block, size_t size)
{
    Spectrum *zx = spectrum_of(guest);
    tape_deck_provide_tape(&zx->deck);
    /* SPACE pressed as "any key" is let go during the leader. After a block saved at once, it would be BREAK. */
    if (!zx->machine.settings[JB_FAST_TAPE] || zx_space_is_down(guest))
        return false;
    const TapeData data = tape_spectrum_data(block, size);
    tape_deck_write_data(&zx->deck, &data);
    return true;
}
