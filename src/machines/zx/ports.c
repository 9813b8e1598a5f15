/* Which device answers which port. Each looks at only a few address lines, so several may answer at once. */
#include "machines/zx/spectrum.h"

enum { ULA_IN_UNUSED = 0xA0, ULA_IN_EAR = 0x40, ULA_IN_KEYS = 0x1F };
enum { SPEAKER_VOLUME = 10000, MIC_VOLUME = 800, EAR_VOLUME = 2000 };

/* The lines that a device looks at, and their levels when it answers. */
enum { KEMPSTON_LINES = 0x00E0, PAGING_LINES = 0x8002, AY_LINES = 0xC002, AY_SELECT = 0xC000, AY_DATA = 0x8000 };
enum { PAGING_PORT = 0x7FFD };

static void sound_speaker(Spectrum *zx)
{
    const int level = (zx->ula_output & ULA_OUT_SPEAKER ? SPEAKER_VOLUME : 0) +
                      (zx->ula_output & ULA_OUT_MIC ? MIC_VOLUME : 0) + (zx->ear ? EAR_VOLUME : 0);
    const int step = level - zx->speaker_level;
    zx->speaker_level = level;
    if (step && zx->machine.mixer)
        mixer_step(zx->machine.mixer, spectrum_now(zx), step, step);
}

/* With no tape playing, the EAR bit follows the speaker, as on an issue 3 board. */
static uint8_t read_ula(Spectrum *zx, uint16_t port)
{
    const bool ear = spectrum_listen(zx);
    if (ear != zx->ear) {
        zx->ear = ear;
        sound_speaker(zx);
    }
    const bool high = spectrum_tape_is_heard(zx) ? ear : zx->ula_output & ULA_OUT_SPEAKER;
    return low_byte(ULA_IN_UNUSED | (high ? ULA_IN_EAR : 0) |
                    (~spectrum_read_keys(zx, ~high_byte(port)) & ULA_IN_KEYS));
}

void spectrum_set_ula_output(Spectrum *zx, uint8_t value)
{
    zx->ula_output = value;
    ula_set_border(&zx->ula, spectrum_now(zx), value & ULA_OUT_BORDER);
    tape_deck_write_level(&zx->deck, spectrum_now(zx), value & ULA_OUT_MIC);
    sound_speaker(zx);
}

uint8_t spectrum_read_port(void *context, uint16_t port)
{
    Spectrum *zx = context;
    if (!(port & 1))
        return read_ula(zx, port);
    if (!(port & KEMPSTON_LINES))
        return spectrum_read_kempston(zx);
    if (spectrum_is_128k(zx) && (port & AY_LINES) == AY_SELECT)
        return ay_read(&zx->ay, 0xFF);
    uint8_t value = spectrum_read_printers(zx, port);
    if (zx->interface1.fitted && spectrum_read_interface1(zx, port, &value))
        return value;
    return value != 0xFF ? value : ula_floating_bus(&zx->ula, spectrum_now(zx));
}

static void write_128k_port(Spectrum *zx, uint16_t port, uint8_t value)
{
    if (!(port & PAGING_LINES) && !(zx->paging & PAGING_LOCKED)) {
        zx->paging = value;
        spectrum_map_memory(zx);
    } else if ((port & AY_LINES) == AY_SELECT) {
        ay_select(&zx->ay, value);
    } else if ((port & AY_LINES) == AY_DATA) {
        ay_write(&zx->ay, spectrum_now(zx), value);
    }
}

/* A tape need not show that it is for the 128K. Many programs only try whether there is more memory, so this is no
 * error. */
static void tell_of_paging(Spectrum *zx, uint16_t port, uint8_t value)
{
    if (port != PAGING_PORT || !(value & PAGING_BANK) || !tape_deck_can_play(&zx->deck) || zx->told_of_paging)
        return;
    zx->told_of_paging = true;
    machine_note(&zx->machine, "the program tries to page the 128K's memory; if it fails, give --machine zx128");
}

void spectrum_write_port(void *context, uint16_t port, uint8_t value)
{
    Spectrum *zx = context;
    if (!(port & 1))
        spectrum_set_ula_output(zx, value);
    else
        spectrum_write_printers(zx, port, value);
    if (zx->interface1.fitted)
        spectrum_write_interface1(zx, port, value);
    if (spectrum_is_128k(zx))
        write_128k_port(zx, port, value);
    else
        tell_of_paging(zx, port, value);
}
