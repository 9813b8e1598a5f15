/* Looking at a machine from outside: picture, sound, screen text, registers, memory and ports. */
#include "inspect/inspector.h"

JbPicture jb_picture(const JbMachine *machine)
{
    return machine->picture;
}

uint32_t jb_picture_revision(const JbMachine *machine)
{
    return *machine->picture_revision;
}

size_t jb_sound(JbMachine *machine, int16_t *samples, size_t capacity)
{
    return machine->mixer ? mixer_read(machine->mixer, samples, capacity) : 0;
}

bool jb_printer_page(JbMachine *machine, int page, JbPicture *picture)
{
    return page >= 0 && machine->system->printer_page && machine->system->printer_page(machine, page, picture);
}

static void trim_rows(Bytes *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        while (text->data[i] == '\n' && kept > 0 && text->data[kept - 1] == ' ')
            kept--;
        text->data[kept++] = text->data[i];
    }
    bytes_truncate(text, kept);
}

bool jb_screen_text(JbMachine *machine, JbBuffer *text, JbError *error)
{
    Bytes rows = {0};
    machine->system->screen_text(machine, &rows);
    trim_rows(&rows);
    return bytes_hand_over(&rows, text, error);
}

JbRegisters jb_registers(const JbMachine *machine)
{
    const Z80 *cpu = &machine->guest.cpu;
    return (JbRegisters){cpu->af, cpu->bc, cpu->de,     cpu->hl,     cpu->ix,     cpu->iy,
                         cpu->sp, cpu->pc, cpu->af_alt, cpu->bc_alt, cpu->de_alt, cpu->hl_alt,
                         cpu->i,  cpu->r,  cpu->im,     cpu->iff1,   cpu->iff2};
}

void jb_set_registers(JbMachine *machine, const JbRegisters *registers)
{
    Guest *guest = &machine->guest;
    if (guest->pc != registers->pc) {
        guest->cpu.halted = guest->idle = guest->faulted = false;
        guest->debt = 0;
    }
    guest->af = registers->af;
    guest->bc = registers->bc;
    guest->de = registers->de;
    guest->hl = registers->hl;
    guest->ix = registers->ix;
    guest->iy = registers->iy;
    guest->sp = registers->sp;
    guest->pc = registers->pc;
    guest->af_alt = registers->af_alt;
    guest->bc_alt = registers->bc_alt;
    guest->de_alt = registers->de_alt;
    guest->hl_alt = registers->hl_alt;
    guest->i = registers->i;
    guest->r = registers->r;
    guest->im = registers->im % 3;
    guest->iff1 = registers->iff1;
    guest->iff2 = registers->iff2;
}

uint8_t jb_peek(const JbMachine *machine, uint16_t address)
{
    return peek_ram(&machine->guest, address);
}

void jb_poke(JbMachine *machine, uint16_t address, uint8_t value)
{
    poke(&machine->guest, address, value);
}

/* A CPC's firmware leaves data in the low byte of its ports, and a PCW's system owns ports of its own. A Spectrum's
 * system includes BASIC, whose OUT is the program's. */
static bool is_system_s_own_write(const Machine *machine)
{
    const Conventions *conventions = conventions_of(machine);
    return conventions != &zx_conventions && conventions->owner(machine, machine->guest.pc) == OWNER_SYSTEM;
}

static void filter_port_write(void *context, uint16_t port, uint8_t value)
{
    Machine *machine = context;
    if (!machine->watched_ports[low_byte(port)] || is_system_s_own_write(machine))
        machine->write_port(machine, port, value);
    else if (machine->hooks.port)
        machine->hooks.port(machine->hooks.user, port, value);
}

void jb_watch_port(JbMachine *machine, uint8_t port)
{
    Z80Bus *bus = &machine->guest.cpu.bus;
    machine->watched_ports[port] = true;
    if (bus->write_port != filter_port_write) {
        machine->write_port = bus->write_port;
        bus->write_port = filter_port_write;
    }
}
