/* Tapes and the recorder, with libspectrum as the judge of pulses and files.
 * Links: spectrum z */
#include "base/inflate.h"
#include "chips/tape_deck.h"
#include "media/tape_decoder.h"
#include "media/tzx.h"
#include "support/testing.h"

#include <libspectrum.h>
#include <stdlib.h>
#include <zlib.h>

#define TZX(blocks) tzx_file(blocks, sizeof(blocks) - 1)

static const uint8_t header[19] = {0, 3, 'n', 'a', 'm', 'e', ' ', ' ', ' ', ' ', ' ', ' ', 2, 0, 0, 0x80, 0, 0, 0x86};

/* Standard, turbo, a tone and pulses in a loop, pure data, a jump over a tone, texts, and generalised data. */
static const char every_kind[] =
    "\x10\x00\x00\x03\x00\xFF\x5A\xA5"
    "\x11\xE8\x03\x2C\x01\x90\x01\xF4\x01\xE8\x03\x0B\x00\x05\x00\x00\x02\x00\x00\x12\xF8"
    "\x21\x01g\x24\x03\x00\x12\x20\x03\x03\x00\x13\x02\x64\x00\xC8\x00\x25\x22"
    "\x14\x00\x02\x00\x04\x08\x00\x00\x01\x00\x00\xC3"
    "\x23\x02\x00\x12\x11\x11\x01\x00\x30\x02hi\x32\x04\x00\x01\x00\x01t\x33\x01\x00\x00\x00"
    "\x19\x21\x00\x00\x00\x00\x00\x01\x00\x00\x00\x02\x01\x04\x00\x00\x00\x02\x02"
    "\x00\x00\x05\x00\x00\x00\x03\x00"
    "\x00\x00\x01\x00\x01\x00\x00\x02\x00\x03\x60";

static Bytes tzx_file(const char *blocks, size_t size)
{
    Bytes file = {0};
    bytes_append(&file, TZX_SIGNATURE "\x01\x14", TZX_HEADER_SIZE);
    bytes_append(&file, blocks, size);
    return file;
}

/* Frees the file. */
static Tape load(const char *name, Bytes file)
{
    Tape tape;
    JbError error;
    const JbFile given = test_file(name, &file);
    if (!tape_load(&tape, &given, &error))
        fail_msg("%s", error.message);
    bytes_free(&file);
    return tape;
}

static Bytes save(const Tape *tape, TapeFormat format)
{
    Bytes file = {0};
    assert_true(tape_save(tape, format, &file, NULL));
    return file;
}

/* "length" for a low pulse and "length^" for a high one; "stop" for a stop. Frees the file. */
static void assert_signal(Bytes file, const char *expected)
{
    Tape tape = load("a.tzx", file);
    TapeCursor cursor = {0};
    Bytes text = {0};
    for (TapePulse pulse; (pulse = tape_next_pulse(&tape, &cursor)).stop != TAPE_ENDS;)
        bytes_printf(&text, pulse.stop ? "stop " : pulse.level ? "%u^ " : "%u ", pulse.length);
    assert_string_equal(text.data, expected);
    bytes_free(&text);
    tape_free(&tape);
}

TEST(pulses_are_those_of_libspectrum)
{
    Bytes file = TZX(every_kind);
    libspectrum_tape *peer = libspectrum_tape_alloc();
    assert_int_equal(libspectrum_tape_read(peer, file.data, file.size, LIBSPECTRUM_ID_TAPE_TZX, NULL), 0);
    Tape tape = load("a.tzx", file);
    TapeCursor cursor = {0};
    int count = 0;
    for (TapePulse pulse; (pulse = tape_next_pulse(&tape, &cursor)).stop != TAPE_ENDS; count++) {
        libspectrum_dword length = 0;
        for (int flags, tries = 0; length == 0 && tries < 20; tries++)
            libspectrum_tape_get_next_edge(&length, &flags, peer);
        assert_int_equal(pulse.length, length);
        assert_int_equal(pulse.level, count % 2);
    }
    assert_int_equal(count, 3223 + 2 + 48 + 11 + 2 + 26 + 15 + 16 + 3 + 8);
    libspectrum_tape_free(peer);
    tape_free(&tape);
}

TEST(pauses_stops_levels_samples_and_calls_play_as_the_format_says)
{
    assert_signal(TZX("\x12\x64\x00\x01\x00\x20\x03\x00\x20\x00\x00\x2B\x01\x00\x00\x00\x01\x12\x64\x00\x01\x00"),
                  "100 3500^ 7000 stop 100^ ");
    assert_signal(TZX("\x15\x4F\x00\x00\x00\x04\x02\x00\x00\xE1\xC0"), "237^ 316 237^ 158 ");
    assert_signal(TZX("\x18\x11\x00\x00\x00\x00\x00\xB8\x88\x00\x01\x03\x00\x00\x00\x02\x00\x00\x01\x00\x00\x03"),
                  "200 25600^ 300 ");
    assert_signal(TZX("\x26\x02\x00\x04\x00\x02\x00\x23\x05\x00\x12\x01\x00\x01\x00\x27\x12\x02\x00\x01\x00\x27"),
                  "2 1^ ");
    assert_signal(TZX("\x7F\x02\x00\x00\x00??\x5AXTape!\x1A\x01\x14\x12\x09\x00\x01\x00"), "9 ");
}

TEST(a_tape_that_jumps_round_for_ever_still_lets_time_pass)
{
    Tape tape = load("a.tzx", TZX("\x22\x23\xFF\xFF"));
    TapeCursor cursor = {0};
    Bytes file = {0};
    JbError error;
    assert_true(tape_next_pulse(&tape, &cursor).length > TAPE_CLOCK / 2);
    assert_false(tape_save(&tape, TAPE_TAP, &file, &error));
    assert_contains(error.message, "use TZX");
    tape_free(&tape);
}

TEST(a_tzx_is_saved_byte_for_byte_and_a_tap_too)
{
    Bytes files[] = {TZX(every_kind), test_read_file("conformance/media/zx-blocks.tap")};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Tape tape;
        const JbFile file = test_file("no extension", &files[i]);
        assert_true(tape_load(&tape, &file, NULL));
        Bytes again = save(&tape, tape.format);
        assert_int_equal(again.size, file.size);
        assert_memory_equal(again.data, file.data, file.size);
        bytes_free(&again);
        bytes_free(&files[i]);
        tape_free(&tape);
    }
}

TEST(a_truncated_tape_is_refused_but_padding_and_a_missing_checksum_are_not)
{
    Bytes file = TZX("\x10\x00\x00\x09\x00\xFF");
    const JbFile given = test_file("cut.tzx", &file);
    Tape tape;
    JbError error;
    assert_false(tape_load(&tape, &given, &error));
    assert_contains(error.message, "cut.tzx: the tape is truncated");
    bytes_free(&file);
    tape = load("a.tzx", TZX("\x10\x00\x00\x01\x00\xFF\x10\x00\x00\x02\x00\xFF"));
    assert_true(tape.broken && tape.block_count == 2);
    tape_free(&tape);
    Bytes padded[] = {TZX("\x10\x00\x00\x01\x00\xFF"), test_read_file("conformance/media/zx-code.tap")};
    for (size_t i = 0; i < COUNT_OF(padded); i++) {
        bytes_append_text(&padded[i], "\x1A\x1A\x1A\x1A\x1A\x1A\x1A");
        tape = load("padded", padded[i]);
        assert_true(tape.broken && tape.block_count > 0);
        tape_free(&tape);
    }
}

static TapeData sample_data(TapeOwner owner, uint8_t record[263])
{
    uint32_t seed = 5;
    for (int i = 0; i < 263; i++)
        record[i] = i == 0 ? 0x2C : i >= 259 ? 0xFF : (uint8_t)test_random(&seed);
    return owner == TAPE_OWNER_CPC ? tape_cpc_data(record, 263, 580) : tape_spectrum_data(header, sizeof header);
}

static void assert_block(const Tape *tape, int block, const TapeData *expected)
{
    TapeData data = {0};
    assert_true(block < tape->block_count && tape_block_data(tape, block, &data));
    assert_int_equal(data.size, expected->size);
    assert_memory_equal(data.bytes, expected->bytes, data.size);
}

TEST(any_blocks_come_back_from_every_format)
{
    uint32_t seed = 17;
    for (int round = 0; round < 24; round++) {
        const TapeFormat format = (TapeFormat)(round % TAPE_FORMATS);
        const bool is_sound = format == TAPE_WAV || format == TAPE_CSW;
        uint8_t bytes[3][200];
        TapeData blocks[COUNT_OF(bytes)];
        Tape tape = {0}, decoded = {0};
        for (size_t i = 0; i < COUNT_OF(blocks); i++) {
            for (size_t at = 0; at < sizeof bytes[i]; at++)
                bytes[i][at] = (uint8_t)test_random(&seed);
            blocks[i] = tape_spectrum_data(bytes[i], 2 + test_random(&seed) % (sizeof bytes[i] - 2));
            if (format != TAPE_TAP && test_random(&seed) % 2) {
                blocks[i].zero = 500 + (int)(test_random(&seed) % 200);
                blocks[i].one = 2 * blocks[i].zero;
            }
            assert_true(tape_append_data(&tape, &blocks[i]));
        }
        Tape again = load("a.TAP", save(&tape, format));
        if (is_sound)
            tape_decode(&again, 60, &decoded);
        assert_int_equal((is_sound ? &decoded : &again)->block_count, COUNT_OF(blocks));
        for (size_t i = 0; i < COUNT_OF(blocks); i++)
            assert_block(is_sound ? &decoded : &again, (int)i, &blocks[i]);
        tape_free(&tape);
        tape_free(&again);
        tape_free(&decoded);
    }
}

/* Quiet, off centre, upside down, hissing, and on the right channel of two. */
static Bytes spoil(Bytes wav)
{
    enum { HEADER = 44 };
    uint32_t seed = 3;
    Bytes worse = {0};
    bytes_append(&worse, wav.data, HEADER);
    worse.data[22] = 2;
    worse.data[34] = 16;
    store_le32(worse.data + 40, UINT32_MAX);
    int smoothed = 0;
    for (size_t i = HEADER; i < wav.size; i++) {
        smoothed += ((0x80 - wav.data[i]) * 20 - smoothed) / 2;
        bytes_append_le16(&worse, 0);
        bytes_append_le16(&worse, smoothed + 1500 + (int)(test_random(&seed) % 120));
    }
    bytes_free(&wav);
    return worse;
}

TEST(recordings_give_their_blocks_and_their_owner_back)
{
    for (int round = 0; round < 6; round++) {
        const TapeOwner owner = round % 2 ? TAPE_OWNER_CPC : TAPE_OWNER_SPECTRUM;
        uint8_t record[263];
        const TapeData data = sample_data(owner, record);
        Tape tape = {0}, decoded = {0};
        assert_true(tape_append_data(&tape, &data));
        Bytes file = save(&tape, round < 2 ? TAPE_CSW : TAPE_WAV);
        Tape recording = load("sound", round < 4 ? file : spoil(file));
        tape_decode(&recording, 60, &decoded);
        assert_block(&decoded, 0, &data);
        assert_int_equal(tape_owner(&recording), owner);
        tape_free(&tape);
        tape_free(&decoded);
        tape_free(&recording);
    }
}

static TapeDeck blank_deck(TapeControl control)
{
    TapeDeck deck = {.clock_rate = 4000000, .control = control};
    Tape blank = {0};
    tape_deck_insert(&deck, &blank);
    return deck;
}

/* Plays a block on one deck into another, edge by edge. Returns the time after it. */
static uint64_t dub(const TapeData *data, TapeDeck *to)
{
    TapeDeck from = blank_deck(TAPE_BY_RELAY);
    tape_deck_write_data(&from, data);
    uint64_t now = 1000000;
    tape_deck_set_motor(&from, now, true);
    tape_deck_write_level(to, now - 500000, true);
    for (uint32_t left = 1; left; now += left) {
        tape_deck_write_level(to, now, tape_deck_level(&from, now));
        left = tape_deck_pulse_left(&from, now);
    }
    tape_deck_eject(&from);
    return now;
}

TEST(what_a_machine_writes_becomes_a_block_that_plays_without_rewinding)
{
    for (int is_cpc = 0; is_cpc < 2; is_cpc++) {
        uint8_t record[263];
        const TapeData data = sample_data(is_cpc ? TAPE_OWNER_CPC : TAPE_OWNER_SPECTRUM, record);
        TapeDeck deck = blank_deck(is_cpc ? TAPE_BY_RELAY : TAPE_BY_HAND_48K);
        tape_deck_set_motor(&deck, 0, is_cpc);
        const uint64_t end = dub(&data, &deck) + deck.clock_rate;
        tape_deck_set_motor(&deck, end, false);
        tape_deck_settle(&deck, end);
        assert_true(deck.changed && deck.tape.block_count == 1 + is_cpc); /* a relay leaves a lead-in */
        assert_int_equal(tzx_block(&deck.tape, (uint32_t)is_cpc).id, is_cpc ? TZX_TURBO : TZX_STANDARD);
        TapeData taken;
        assert_true(tape_deck_take_data(&deck, end, &taken));
        assert_block(&deck.tape, is_cpc, &data);
        Bytes file = save(&deck.tape, TAPE_TZX);
        libspectrum_tape *peer = libspectrum_tape_alloc();
        assert_int_equal(libspectrum_tape_read(peer, file.data, file.size, LIBSPECTRUM_ID_TAPE_TZX, NULL), 0);
        assert_memory_equal(libspectrum_tape_block_data(libspectrum_tape_peek_last_block(peer)), data.bytes, data.size);
        libspectrum_tape_free(peer);
        bytes_free(&file);
        tape_deck_eject(&deck);
    }
}

TEST(other_signals_are_recorded_under_a_relay_and_taken_for_music_without_one)
{
    for (int by_hand = 0; by_hand < 2; by_hand++) {
        TapeDeck deck = blank_deck(by_hand ? TAPE_BY_HAND_48K : TAPE_BY_RELAY);
        tape_deck_set_motor(&deck, 0, !by_hand);
        for (uint64_t i = 1; i < 1000; i++)
            tape_deck_write_level(&deck, i * 3000 + i * i, i % 2);
        tape_deck_set_motor(&deck, 9000000, false);
        tape_deck_settle(&deck, 9000000);
        assert_int_equal(deck.changed, !by_hand);
        tape_deck_eject(&deck);
    }
}

TEST(a_stop_for_the_48k_stops_only_that)
{
    for (TapeControl control = TAPE_BY_RELAY; control <= TAPE_BY_HAND_128K; control++) {
        TapeDeck deck = {.clock_rate = TAPE_CLOCK, .control = control};
        Tape tape = load("a.tzx", TZX("\x2A\x00\x00\x00\x00\x12\x00\x10\x09\x00"));
        tape_deck_insert(&deck, &tape);
        tape_deck_set_motor(&deck, 0, true);
        tape_deck_play(&deck, 5000);
        assert_int_equal(deck.motor, control != TAPE_BY_HAND_48K);
        tape_deck_eject(&deck);
    }
}

TEST(scrambled_tapes_and_places_do_no_harm)
{
    uint32_t seed = 7;
    int loaded = 0;
    for (int round = 0; round < 4000; round++) {
        Bytes file = TZX(every_kind);
        for (int i = 0; i < 3; i++)
            file.data[TZX_HEADER_SIZE + test_random(&seed) % (file.size - TZX_HEADER_SIZE)] =
                (uint8_t)(test_random(&seed) % (i ? 0x30 : 256));
        const JbFile given = test_file("a.tzx", &file);
        Tape tape;
        if (tape_load(&tape, &given, NULL)) {
            const uint32_t random = test_random(&seed);
            TapeCursor cursor = {random % 16,
                                 random / 16 % 7,
                                 round % 2 ? random : 0,
                                 round % 3 ? 0 : random,
                                 0,
                                 random % 9,
                                 2,
                                 random % 5,
                                 0,
                                 false};
            TapeData data;
            for (int i = 0; i < 100; i++)
                assert_true(tape_next_pulse(&tape, &cursor).length > 0 && tape_progress(&tape, &cursor) <= 1);
            tape_next_data(&tape, &cursor, &data);
            tape_free(&tape);
            loaded++;
        }
        bytes_free(&file);
    }
    assert_true(loaded > 1000);
}

TEST(inflate_undoes_zlib_and_notices_damage)
{
    static uint8_t plain[70000], packed[80000];
    uint32_t seed = 9;
    for (size_t i = 0; i < sizeof plain; i++)
        plain[i] = (uint8_t)(i > 30000 && test_random(&seed) % 300 ? plain[i - 1 - i / 500 * 97]
                                                                   : test_random(&seed) % (i % 7 + 1) * 37);
    for (int round = 0; round < 30; round++) {
        const size_t size = round < 20 ? sizeof plain : 20;
        uLongf packed_size = sizeof packed;
        assert_int_equal(compress2(packed, &packed_size, plain, size, round % 10), Z_OK);
        Bytes output = {0};
        assert_true(inflate_zlib(packed, packed_size, size, &output));
        assert_memory_equal(output.data, plain, size);
        assert_false(inflate_zlib(packed, packed_size, size - 1, &output));
        packed[packed_size / 2] ^= 0x10;
        assert_false(inflate_zlib(packed, packed_size, size, &output));
        bytes_free(&output);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pulses_are_those_of_libspectrum),
        cmocka_unit_test(pauses_stops_levels_samples_and_calls_play_as_the_format_says),
        cmocka_unit_test(a_tape_that_jumps_round_for_ever_still_lets_time_pass),
        cmocka_unit_test(a_tzx_is_saved_byte_for_byte_and_a_tap_too),
        cmocka_unit_test(a_truncated_tape_is_refused_but_padding_and_a_missing_checksum_are_not),
        cmocka_unit_test(recordings_give_their_blocks_and_their_owner_back),
        cmocka_unit_test(what_a_machine_writes_becomes_a_block_that_plays_without_rewinding),
        cmocka_unit_test(other_signals_are_recorded_under_a_relay_and_taken_for_music_without_one),
        cmocka_unit_test(a_stop_for_the_48k_stops_only_that),
        cmocka_unit_test(scrambled_tapes_and_places_do_no_harm),
        cmocka_unit_test(inflate_undoes_zlib_and_notices_damage),
        cmocka_unit_test(any_blocks_come_back_from_every_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
