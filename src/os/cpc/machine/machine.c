/* The ports of the gate array, the CRTC and the PPI, with the sound chip and the keyboard behind it. */
#include "os/cpc/machine/machine.h"

#include "os/cpc/kernel/kernel.h"

enum { WAIT_FOR_FLYBACK = 0x38C8 };

enum { SELECT_BORDER = 0x10, SET_COLOUR = 0x40, COLOUR_MASK = 0x1F, PEN_COUNT = 16, LAST_MODE = 2 };

enum { CRTC_SELECT = 0xBC00, CRTC_WRITE = 0xBD00, CRTC_REGISTERS = 16, CRTC_START_HIGH = 12, CRTC_START_LOW = 13 };

enum { PPI_A_OUTPUT = 0x82, PPI_A_INPUT = 0x92 };

/* The top two bits of port C tell the sound chip what to do with port A. */
enum { PSG_READ = 0x40, PSG_WRITE = 0x80, PSG_SELECT = 0xC0, PSG_KEYBOARD_REGISTER = 14 };

/* ---- The display ---- */

static void set_crtc(Guest *guest, int number, int value)
{
    port_out(guest, CRTC_SELECT, number);
    port_out(guest, CRTC_WRITE, value);
}

void cpc_machine_set_up_chips(Guest *guest)
{
    static const uint8_t at_50_hz[CRTC_REGISTERS] = {63, 40, 46, 0x8E, 38, 0, 25, 30, 0, 7, 0, 0, 0x30, 0, 0xC0, 0};
    static const uint8_t at_60_hz[CRTC_REGISTERS] = {63, 40, 46, 0x8E, 31, 6, 25, 27, 0, 7, 0, 0, 0x30, 0, 0xC0, 0};
    port_out(guest, PPI_CONTROL, PPI_A_OUTPUT);
    port_out(guest, PPI_PORT_A, 0);
    port_out(guest, PPI_PORT_C, 0);
    const uint8_t *values = port_in(guest, PPI_PORT_B) & PORT_B_50_HZ ? at_50_hz : at_60_hz;
    for (int number = CRTC_REGISTERS - 1; number >= 0; number--)
        set_crtc(guest, number, values[number]);
}

void cpc_machine_set_mode(Guest *guest, int mode)
{
    if (mode <= LAST_MODE)
        cpc_kernel_set_state(guest, (guest->c_alt & ~STATE_MODE) | mode);
}

/* The CRTC counts in words, and takes the 16K page from bits 12 and 13. */
void cpc_machine_set_screen_offset(Guest *guest, int base, int offset)
{
    const int start = (base & 0xC0) << 6 | (offset & 0x7FE) >> 1;
    set_crtc(guest, CRTC_START_HIGH, high_byte(start));
    set_crtc(guest, CRTC_START_LOW, low_byte(start));
}

static void set_colour(Guest *guest, int pen, int colour)
{
    port_out(guest, GATE_ARRAY_PORT, pen);
    port_out(guest, GATE_ARRAY_PORT, SET_COLOUR | (colour & COLOUR_MASK));
}

static void set_palette(Guest *guest, int inks, int step)
{
    set_colour(guest, SELECT_BORDER, peek(guest, inks));
    for (int pen = 0; pen < PEN_COUNT; pen++)
        set_colour(guest, pen, peek(guest, inks + 1 + pen * step));
}

void cpc_machine_set_inks(Guest *guest, int inks)
{
    set_palette(guest, inks, 1);
}

void cpc_machine_clear_inks(Guest *guest, int inks)
{
    set_palette(guest, inks, 0);
}

bool cpc_machine_in_flyback(Guest *guest)
{
    return port_in(guest, PPI_PORT_B) & PORT_B_FLYBACK;
}

/* ---- The sound chip ---- */

/* `idle` is what port C holds between commands. */
static void send_to_psg(Guest *guest, int idle, int command, int value)
{
    port_out(guest, PPI_PORT_A, value);
    port_out(guest, PPI_PORT_C, idle | command);
    port_out(guest, PPI_PORT_C, idle);
}

void cpc_machine_set_sound_register(Guest *guest, int number, int value)
{
    const int idle = port_in(guest, PPI_PORT_C) & ~PSG_SELECT;
    send_to_psg(guest, idle, PSG_SELECT, number);
    send_to_psg(guest, idle, PSG_WRITE, value);
}

/* Turning port A round clears port C, so the tape's bits are put back each time. */
void cpc_machine_read_keyboard(Guest *guest, int first_row, int count, uint8_t *rows)
{
    const int tape = port_in(guest, PPI_PORT_C) & (PORT_C_MOTOR | PORT_C_TAPE);
    send_to_psg(guest, tape, PSG_SELECT, PSG_KEYBOARD_REGISTER);
    port_out(guest, PPI_CONTROL, PPI_A_INPUT);
    for (int i = 0; i < count; i++) {
        port_out(guest, PPI_PORT_C, tape | PSG_READ | (first_row + i));
        rows[i] = port_in(guest, PPI_PORT_A);
    }
    port_out(guest, PPI_CONTROL, PPI_A_OUTPUT);
    port_out(guest, PPI_PORT_C, tape);
}

/* ---- The entries ---- */

static Step mc_wait_flyback(Guest *guest)
{
    return cpc_machine_in_flyback(guest) ? finish(guest, CALL_TIME(110)) : wait_at(guest, WAIT_FOR_FLYBACK);
}

static Step mc_set_mode(Guest *guest)
{
    cpc_machine_set_mode(guest, guest->a);
    guest->a = guest->c_alt;
    return finish(guest, CALL_TIME(112));
}

static Step mc_screen_offset(Guest *guest)
{
    cpc_machine_set_screen_offset(guest, guest->a, guest->hl);
    return finish(guest, CALL_TIME(139));
}

static Step mc_clear_inks(Guest *guest)
{
    cpc_machine_clear_inks(guest, guest->de);
    return finish(guest, CALL_TIME(650));
}

static Step mc_set_inks(Guest *guest)
{
    cpc_machine_set_inks(guest, guest->de);
    return finish(guest, CALL_TIME(650));
}

static Step mc_sound_register(Guest *guest)
{
    cpc_machine_set_sound_register(guest, guest->a, guest->c);
    return finish(guest, CALL_TIME(139));
}

static const SystemCall calls[] = {
    {"MC WAIT FLYBACK",
     EVERY_MODEL(MC_WAIT_FLYBACK),
     {0x07BA, 0x07A4, 0x07B4},
     mc_wait_flyback,
     NULL,
     NULL,
     NULL,
     "Waits for frame flyback. Returns at once while one lasts, which is about half a millisecond."},
    {"MC SET MODE",
     EVERY_MODEL(MC_SET_MODE),
     {0x0776, 0x0766, 0x0776},
     mc_set_mode,
     "A:number mode",
     NULL,
     "AF",
     "Sets the hardware's screen mode, 0 to 2, without telling the screen pack."},
    {"MC SCREEN OFFSET",
     EVERY_MODEL(MC_SCREEN_OFFSET),
     {0x07C6, 0x07B0, 0x07C0},
     mc_screen_offset,
     "A:byte base, HL:number offset",
     NULL,
     "AF",
     "Sets where the hardware's picture begins, without telling the screen pack. The base is an address's high byte."},
    {"MC CLEAR INKS",
     EVERY_MODEL(MC_CLEAR_INKS),
     {0x0786, 0x0776, 0x0786},
     mc_clear_inks,
     "DE:address colours",
     NULL,
     "AF",
     "Sends the hardware two colours by its own numbers: one for the border, then one for all the pens."},
    {"MC SET INKS",
     EVERY_MODEL(MC_SET_INKS),
     {0x0799, 0x077C, 0x078C},
     mc_set_inks,
     "DE:address colours",
     NULL,
     "AF",
     "Sends the hardware 17 colours by its own numbers: the border's, then each pen's."},
    {"MC SOUND REGISTER",
     EVERY_MODEL(MC_SOUND_REGISTER),
     {0x0826, 0x0853, 0x0863},
     mc_sound_register,
     "A:number register, C:byte value",
     NULL,
     "AF BC",
     "Writes a register of the sound chip."},
};

static const ResumePoint points[] = {
    RESUME_POINT(WAIT_FOR_FLYBACK, mc_wait_flyback),
};

const Manager cpc_machine_manager = {.name = "machine", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
