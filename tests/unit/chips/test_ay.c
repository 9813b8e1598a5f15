/* The sound generator, heard through the mixer. The chip runs at 1 MHz, as in a CPC. */
#include "support/testing.h"

#include "chips/ay.h"

#include <stdlib.h>

enum { CLOCK = 4000000, RATE = 50000, SAMPLES = RATE / 5, T_STATES_PER_SAMPLE = CLOCK / RATE };
enum { TONE_A = 0, TONE_C = 4, NOISE = 6, ENABLES = 7, VOLUME_A = 8, VOLUME_C = 10, ENVELOPE = 11, SHAPE = 13 };

static const AyWiring wiring = {4, {16000, 8000, 0}, {0, 8000, 16000}};

typedef struct Sound {
    Ay ay;
    uint64_t now;
    int16_t samples[2 * SAMPLES];
} Sound;

static int set_up(void **state)
{
    Sound *sound = calloc(1, sizeof *sound);
    ay_init(&sound->ay, &wiring, mixer_create(CLOCK, RATE));
    *state = sound;
    return 0;
}

static int tear_down(void **state)
{
    Sound *sound = *state;
    mixer_destroy(sound->ay.mixer);
    free(sound);
    return 0;
}

static void set(Sound *sound, int number, int value)
{
    ay_select(&sound->ay, low_byte(number));
    ay_write(&sound->ay, sound->now, low_byte(value));
}

static void play(Sound *sound, int samples)
{
    sound->now += (uint64_t)samples * T_STATES_PER_SAMPLE;
    ay_catch_up(&sound->ay, sound->now);
    mixer_flush(sound->ay.mixer, sound->now);
    mixer_read(sound->ay.mixer, sound->samples, SAMPLES);
}

/* Rising edges in a fifth of a second on one side. */
static int count_cycles(Sound *sound, int side)
{
    play(sound, SAMPLES);
    play(sound, SAMPLES);
    int cycles = 0;
    bool high = true;
    for (int i = 0; i < SAMPLES; i++) {
        const int sample = sound->samples[2 * i + side];
        cycles += !high && sample > 1000;
        high = high ? sample > -1000 : sample > 1000;
    }
    return cycles;
}

static void a_tone_has_a_sixteenth_of_the_clock_over_its_period_on_its_own_side(void **state)
{
    Sound *sound = *state;
    set(sound, TONE_A, 125);
    set(sound, TONE_C, 625 % 256);
    set(sound, TONE_C + 1, 625 / 256);
    set(sound, ENABLES, 0x3A);
    set(sound, VOLUME_A, 15);
    set(sound, VOLUME_C, 15);
    assert_in_range(count_cycles(sound, 0), 99, 100);
    assert_in_range(count_cycles(sound, 1), 19, 20);
}

static void noise_changes_at_half_of_its_steps(void **state)
{
    Sound *sound = *state;
    set(sound, NOISE, 25);
    set(sound, ENABLES, 0x37);
    set(sound, VOLUME_A, 15);
    for (int i = 0; i < 10; i++)
        play(sound, SAMPLES);
    assert_in_range(count_cycles(sound, 0), 100, 150);
}

static void a_channel_with_neither_follows_its_volume(void **state)
{
    Sound *sound = *state;
    set(sound, ENABLES, 0x3F);
    for (int volume = 1, last = 0; volume < 16; volume++, last = sound->ay.left) {
        set(sound, VOLUME_A, volume);
        assert_true(sound->ay.left > last);
    }
    assert_int_equal(sound->ay.left, 16000);
    set(sound, ENABLES, 0x3E);
    assert_int_equal(sound->ay.left, 8000);
}

/* Each shape as its first three ramps: down, up, low or high. */
static void envelopes_have_their_sixteen_shapes(void **state)
{
    static const char *const shapes[] = {"\\__",   "\\__", "\\__",  "\\__", "/__", "/__", "/__",  "/__",
                                         "\\\\\\", "\\__", "\\/\\", "\\^^", "///", "/^^", "/\\/", "/__"};
    enum { STEP_SAMPLES = 8 };
    Sound *sound = *state;
    set(sound, ENABLES, 0x3F);
    set(sound, VOLUME_A, 0x10);
    set(sound, ENVELOPE, 10);
    for (int shape = 0; shape < 16; shape++) {
        char heard[4] = "";
        set(sound, SHAPE, shape);
        for (int ramp = 0; ramp < 3; ramp++) {
            const bool starts_high = sound->ay.left == 16000;
            play(sound, 15 * STEP_SAMPLES);
            heard[ramp] = "_/\\^"[2 * starts_high + (sound->ay.left == 16000)];
            play(sound, STEP_SAMPLES);
        }
        assert_string_equal(heard, shapes[shape]);
    }
}

static void an_envelope_runs_on_while_nobody_hears_it(void **state)
{
    Sound *sound = *state;
    set(sound, ENABLES, 0x3F);
    set(sound, ENVELOPE, 10);
    set(sound, SHAPE, 0x0E);
    play(sound, 8 * (32 * 20 + 15));
    set(sound, VOLUME_A, 0x10);
    assert_int_equal(sound->ay.left, 16000);
}

static void registers_read_back_without_their_missing_bits(void **state)
{
    Sound *sound = *state;
    set(sound, TONE_A + 1, 0xFF);
    assert_int_equal(ay_read(&sound->ay, 0), 0x0F);
    set(sound, AY_PORT_REGISTER, 0x0F);
    assert_int_equal(ay_read(&sound->ay, 0xA5), 0xA5);
    set(sound, ENABLES, 0x40);
    ay_select(&sound->ay, AY_PORT_REGISTER);
    assert_int_equal(ay_read(&sound->ay, 0xA5), 0x05);
    set(sound, 16 + TONE_A + 1, 0);
    assert_int_equal(ay_read(&sound->ay, 0), 0xFF);
    assert_int_equal(sound->ay.registers[TONE_A + 1], 0x0F);
}

#define SOUND_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        SOUND_TEST(a_tone_has_a_sixteenth_of_the_clock_over_its_period_on_its_own_side),
        SOUND_TEST(noise_changes_at_half_of_its_steps),
        SOUND_TEST(a_channel_with_neither_follows_its_volume),
        SOUND_TEST(envelopes_have_their_sixteen_shapes),
        SOUND_TEST(an_envelope_runs_on_while_nobody_hears_it),
        SOUND_TEST(registers_read_back_without_their_missing_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
