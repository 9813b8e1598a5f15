/* The CPC's ports. Each device looks at only one or two address lines, so that one access can reach several.
 *
 * Not emulated: the write that the gate array and the CRTC make of whatever is on the bus when they are read. */
#include "machines/cpc/cpc.h"

/* A device answers when its lines are low. */
enum {
    NOT_GATE_ARRAY = 0x8000,
    NOT_CRTC = 0x4000,
    NOT_ROM_SELECT = 0x2000,
    NOT_PRINTER = 0x1000,
    NOT_PPI = 0x0800,
    NOT_DISC = 0x0480,
};

enum { CRTC_SELECT, CRTC_WRITE, CRTC_STATUS, CRTC_READ };
enum { DISC_CONTROLLER = 0x0100, DISC_DATA = 0x0001, PRINTER_STROBE = 0x80, FLOATING_BUS = 0xFF };

/* The links say Amstrad and 50 Hz. The printer is never busy. */
enum { B_VSYNC = 0x01, B_LINKS = 0x1E, B_TAPE = 0x80 };
enum { C_KEY_ROW = 0x0F, C_TAPE_MOTOR = 0x10, C_TAPE_WRITE = 0x20, C_SOUND_FUNCTION = 0xC0 };
enum { SOUND_READ = 0x40, SOUND_WRITE = 0x80, SOUND_SELECT = 0xC0 };

static int register_of(uint16_t port)
{
    return high_byte(port) & 3;
}

static uint8_t port_c(const Cpc *cpc)
{
    return ppi_pins(&cpc->ppi, PPI_C, 0);
}

static uint8_t read_sound_chip(Cpc *cpc)
{
    if ((port_c(cpc) & C_SOUND_FUNCTION) != SOUND_READ)
        return FLOATING_BUS;
    const bool keys = cpc->ay.selected == AY_PORT_REGISTER;
    return ay_read(&cpc->ay, keys ? cpc_read_key_row(cpc, port_c(cpc) & C_KEY_ROW) : FLOATING_BUS);
}

/* What a tape's image calls low reads as 1. Some loaders, such as Gremlin's, work only that way up. */
static bool hears_tape(Cpc *cpc)
{
    return !tape_deck_level(&cpc->deck, cpc_now(cpc)) && cpc->deck.motor && tape_deck_can_play(&cpc->deck);
}

static uint8_t read_port_b(Cpc *cpc)
{
    return low_byte(B_LINKS | (gate_array_vsync(&cpc->gate_array, cpc_now(cpc)) ? B_VSYNC : 0) |
                    (hears_tape(cpc) ? B_TAPE : 0));
}

static uint8_t read_ppi(Cpc *cpc, PpiPort port)
{
    switch (port) {
    case PPI_A: return ppi_pins(&cpc->ppi, port, read_sound_chip(cpc));
    case PPI_B: return ppi_pins(&cpc->ppi, port, read_port_b(cpc));
    case PPI_C: return port_c(cpc);
    default: return FLOATING_BUS;
    }
}

void cpc_drive_tape(Cpc *cpc)
{
    const uint8_t lines = port_c(cpc);
    const bool motor = lines & C_TAPE_MOTOR;
    const bool level = lines & C_TAPE_WRITE;
    if (motor != cpc->deck.motor)
        tape_deck_set_motor(&cpc->deck, cpc_now(cpc), motor);
    if (level != cpc->deck.output)
        tape_deck_write_level(&cpc->deck, cpc_now(cpc), level);
}

/* The sound chip follows its bus for as long as port C gives it a function. Setting the PPI's mode clears
 * port C for a moment at each keyboard scan, too briefly for the tape's relay to drop. */
static void write_ppi(Cpc *cpc, PpiPort port, uint8_t value)
{
    ppi_write(&cpc->ppi, port, value);
    if (port == PPI_C || (port == PPI_CONTROL && !(value & PPI_SETS_MODE)))
        cpc_drive_tape(cpc);
    const int function = port_c(cpc) & C_SOUND_FUNCTION;
    if (function == SOUND_SELECT)
        ay_select(&cpc->ay, ppi_pins(&cpc->ppi, PPI_A, FLOATING_BUS));
    else if (function == SOUND_WRITE)
        ay_write(&cpc->ay, cpc_now(cpc), ppi_pins(&cpc->ppi, PPI_A, FLOATING_BUS));
}

static uint8_t read_crtc(Cpc *cpc, int function)
{
    if (function == CRTC_READ)
        return crtc_read(&cpc->gate_array.crtc);
    if (function != CRTC_STATUS)
        return FLOATING_BUS;
    gate_array_catch_up(&cpc->gate_array, cpc_now(cpc));
    return crtc_read_status(&cpc->gate_array.crtc);
}

static void write_crtc(Cpc *cpc, int function, uint8_t value)
{
    GateArray *array = &cpc->gate_array;
    if (function == CRTC_SELECT) {
        crtc_select(&array->crtc, value);
    } else if (function == CRTC_WRITE) {
        const uint64_t event = array->next_event;
        gate_array_write_crtc(array, cpc_now(cpc), value);
        cpc_follow_screen(cpc);
        if (array->next_event != event)
            machine_reschedule(&cpc->machine);
    }
}

static void write_gate_array(Cpc *cpc, uint8_t value)
{
    gate_array_write(&cpc->gate_array, cpc_now(cpc), value);
    if ((value & GATE_ARRAY_FUNCTION) != GATE_ARRAY_CONTROL)
        return;
    cpc_map_roms(cpc);
    if (value & CONTROL_RESTART_COUNT)
        cpc->machine.guest.cpu.interrupt_line = false;
}

static void write_printer(Cpc *cpc, uint8_t value)
{
    if (value & ~cpc->printer_latch & PRINTER_STROBE)
        machine_print_byte(&cpc->machine, value & (PRINTER_STROBE - 1));
    cpc->printer_latch = value;
}

/* In turbo, the built-in disc system need not wait for the disc to turn. A program's own loader does. */
static uint8_t read_disc(Cpc *cpc, uint16_t port)
{
    const Guest *guest = &cpc->machine.guest;
    if (port & DISC_DATA)
        return upd765_read_data(&cpc->fdc, cpc_now(cpc));
    if (guest->turbo && guest_at_routine(guest))
        upd765_skip_wait(&cpc->fdc, cpc_now(cpc));
    return upd765_read_status(&cpc->fdc, cpc_now(cpc));
}

static void write_disc(Cpc *cpc, uint16_t port, uint8_t value)
{
    if (port & DISC_CONTROLLER)
        upd765_write_data(&cpc->fdc, cpc_now(cpc), value);
    else
        upd765_set_motor(&cpc->fdc, cpc_now(cpc), value & 1);
}

uint8_t cpc_read_port(void *context, uint16_t port)
{
    Cpc *cpc = context;
    if (!(port & NOT_PPI))
        return read_ppi(cpc, (PpiPort)register_of(port));
    if (!(port & NOT_DISC) && (port & DISC_CONTROLLER) && cpc->disc_interface)
        return read_disc(cpc, port);
    return port & NOT_CRTC ? FLOATING_BUS : read_crtc(cpc, register_of(port));
}

void cpc_write_port(void *context, uint16_t port, uint8_t value)
{
    Cpc *cpc = context;
    if (!(port & NOT_GATE_ARRAY) && (value & GATE_ARRAY_FUNCTION) == GATE_ARRAY_FUNCTION) {
        cpc->ram_configuration = value;
        cpc_map_memory(cpc);
    } else if (!(port & NOT_GATE_ARRAY) && (port & NOT_CRTC)) {
        write_gate_array(cpc, value);
    }
    if (!(port & NOT_CRTC))
        write_crtc(cpc, register_of(port), value);
    if (!(port & NOT_ROM_SELECT)) {
        cpc->rom_selected = value;
        cpc_map_roms(cpc);
    }
    if (!(port & NOT_PRINTER))
        write_printer(cpc, value);
    if (!(port & NOT_PPI))
        write_ppi(cpc, (PpiPort)register_of(port), value);
    if (!(port & NOT_DISC) && cpc->disc_interface)
        write_disc(cpc, port, value);
}
