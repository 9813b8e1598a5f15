/* The AY-3-8912 sound generator: three tones, noise and an envelope. It is brought up to date when a register is
 * written, and costs only the transitions that can be heard.
 *
 * Not emulated: the way that the channels load one another's outputs. The I/O port's pins are the machine's. */
#ifndef CHIPS_AY_H
#define CHIPS_AY_H

#include "base/archive.h"
#include "chips/mixer.h"

enum { AY_CHANNELS = 3, AY_REGISTERS = 16, AY_PORT_REGISTER = 14 };

/* How a machine has wired the chip. */
typedef struct AyWiring {
    int t_states_per_clock;
    int left[AY_CHANNELS], right[AY_CHANNELS]; /* each channel's level at full volume, in the mixer's units */
} AyWiring;

/* Three tones, the noise and the envelope, each with a counter. */
enum { AY_GENERATORS = AY_CHANNELS + 2 };

/* What follows from the registers and the envelope's step. */
typedef struct AyPlan {
    int periods[AY_GENERATORS];
    int heard;                       /* a bit for each generator whose next change could be heard */
    int without_tone, without_noise; /* a bit for each channel */
    int left[AY_CHANNELS], right[AY_CHANNELS];
} AyPlan;

typedef struct Ay {
    const AyWiring *wiring;
    Mixer *mixer; /* NULL when nobody listens */
    uint8_t selected;
    uint8_t registers[AY_REGISTERS];

    uint64_t tick; /* how far it has run, in units of eight clocks */
    int counts[AY_GENERATORS];
    uint8_t tone_outputs; /* a bit for each channel */
    uint32_t noise;
    int envelope_step; /* 0 to 15 in the first ramp, then 16 to 47 for ever */
    int left, right;   /* as last told to the mixer */
    AyPlan plan;
} Ay;

/* Times are in T-states. */
void ay_init(Ay *ay, const AyWiring *wiring, Mixer *mixer);
void ay_reset(Ay *ay, uint64_t now);

/* A number above 15 deselects the chip. */
void ay_select(Ay *ay, uint8_t number);
void ay_write(Ay *ay, uint64_t now, uint8_t value);
/* The selected register. `port_pins` is what the machine puts on the I/O port; a pin left alone is high. */
uint8_t ay_read(const Ay *ay, uint8_t port_pins);

/* Tells the mixer of all that has happened up to `now`. */
void ay_catch_up(Ay *ay, uint64_t now);

/* `now` is the time of the state. */
void ay_archive(Ay *ay, Archive *archive, uint64_t now);

#endif
