/* The cassette recorder, as the firmware's quick loading and saving use it. */
#include "machines/cpc/cpc.h"

#include "machines/tape_bay.h"
#include "os/cpc/services.h"

static TapeDeck *deck_of(Guest *guest)
{
    return &cpc_of(machine_of(guest))->deck;
}

static bool fast_tape(Guest *guest)
{
    return machine_of(guest)->settings[JB_FAST_TAPE];
}

static bool play_is_pressed(Guest *guest)
{
    return cpc_of(machine_of(guest))->tape_started && !tape_deck_at_end(deck_of(guest));
}

static uint32_t pulse_left(Guest *guest)
{
    return tape_deck_pulse_left(deck_of(guest), guest_time(guest));
}

static void wind(Guest *guest, uint32_t t_states)
{
    tape_deck_wind(deck_of(guest), guest_time(guest), t_states);
}

static void write_record(Guest *guest, const uint8_t *bytes, size_t size, uint32_t half_zero)
{
    TapeDeck *deck = deck_of(guest);
    const TapeData data = tape_cpc_data(bytes, size, tape_deck_length(deck, half_zero));
    tape_deck_write_data(deck, &data);
}

static const CpcServices services = {
    .fast_tape = fast_tape,
    .play_is_pressed = play_is_pressed,
    .tape_pulse_left = pulse_left,
    .tape_wind = wind,
    .tape_write_record = write_record,
};

void cpc_connect_tape(Cpc *cpc)
{
    cpc->deck.clock_rate = CPC_CLOCK_RATE;
    cpc->deck.control = TAPE_BY_RELAY;
    cpc->machine.bays[JB_TAPE] = (Bay){&tape_bay, &cpc->deck};
    cpc->machine.guest.services = &services;
}
