/* The PCW's gate array and what hangs on it: paging, ports, the timer, interrupts and the bleeper.
 * Not emulated: the printer's mechanism, whose controller always says that it is ready. */
#include "machines/pcw/pcw.h"

#include "os/pcw/memory.h"

enum { TICK_TIME = PCW_FRAME_TIME / PCW_TICKS_PER_FRAME, FIRST_TICK = 2 * PCW_LINE_TIME, MOST_TICKS = 15 };
enum { STATUS_50_HZ = 0x10, STATUS_FDC_INTERRUPT = 0x20, STATUS_FLYBACK = 0x40 };
enum { FDC_PORT_LIMIT = 0x80, PORT_KEMPSTON = 0x9F, NO_DEVICE = 0xFF, ALL_PAGES_LOCKED = 0xF0 };

/* No fault; and bail bar in, nothing in progress, no sheet feeder, paper loaded. */
enum { PRINTER_WELL = 0xF8, PRINTER_READY = 0xC4 };

/* The bleeper sings at 3.75 kHz by itself. */
enum { BLEEPER_HALF_PERIOD = PCW_CLOCK_RATE / 7500, BLEEPER_LEVEL = 9000 };

/* ---- Memory ---- */

static void map_page(Pcw *pcw, int page)
{
    static const uint8_t lock_bits[Z80_PAGES] = {0x40, 0x10, 0x20, 0x80};
    Guest *guest = &pcw->machine.guest;
    const int value = pcw->paging[page];
    const int written = value & PCW_WHOLE_BLOCK ? value & (pcw->blocks - 1) : value & 7;
    const int read = value & PCW_WHOLE_BLOCK || pcw->paging_lock & lock_bits[page] ? written : value >> 4;
    Rom *code = NULL;
    if (pcw->runs_cpm && page == 0 && read == BLOCK_XBIOS)
        code = pcw->xbios_code;
    else if (pcw->runs_cpm && page == page_of(COMMON_BASE) && read == BLOCK_COMMON)
        code = pcw->resident_code;
    rom_map(guest, page, code, pcw->memory + read * PCW_BLOCK_SIZE);
    guest->ram[page] = guest->cpu.bus.write[page] = pcw->memory + written * PCW_BLOCK_SIZE;
}

void pcw_map_memory(Pcw *pcw)
{
    for (int page = 0; page < Z80_PAGES; page++)
        map_page(pcw, page);
}

/* ---- Sound ---- */

static void set_bleeper_level(Pcw *pcw, uint64_t time, bool high)
{
    const int step = high ? BLEEPER_LEVEL : -BLEEPER_LEVEL;
    if (high != pcw->bleeper_high)
        mixer_step(pcw->machine.mixer, time, step, step);
    pcw->bleeper_high = high;
}

void pcw_catch_up_sound(Machine *machine)
{
    Pcw *pcw = pcw_of(machine);
    const uint64_t now = machine_now(machine);
    if (!machine->mixer)
        return;
    for (uint64_t half = pcw->bleeper_time / BLEEPER_HALF_PERIOD + 1;
         pcw->bleeping && half * BLEEPER_HALF_PERIOD <= now; half++)
        set_bleeper_level(pcw, half * BLEEPER_HALF_PERIOD, half % 2);
    pcw->bleeper_time = now;
}

static void switch_bleeper(Pcw *pcw, bool on)
{
    const uint64_t now = machine_now(&pcw->machine);
    pcw_catch_up_sound(&pcw->machine);
    pcw->bleeping = on;
    if (pcw->machine.mixer)
        set_bleeper_level(pcw, now, on && now / BLEEPER_HALF_PERIOD % 2);
}

/* ---- Interrupts and time ---- */

/* The NMI stays on until the controller is routed elsewhere, so that its handler can poll for a whole sector. */
static void update_interrupts(Pcw *pcw)
{
    Z80 *cpu = &pcw->machine.guest.cpu;
    const bool fdc = pcw->fdc_routing != FDC_TO_NOTHING && upd765_interrupt(&pcw->fdc, cpu->now);
    const bool nmi = pcw->fdc_routing == FDC_TO_NMI && (fdc || pcw->nmi_line);
    cpu->nmi_pending |= nmi && !pcw->nmi_line;
    pcw->nmi_line = nmi;
    cpu->interrupt_line = pcw->ticks || (fdc && pcw->fdc_routing == FDC_TO_INT);
}

static void fdc_was_touched(Pcw *pcw)
{
    if (pcw->fdc_routing != FDC_TO_NOTHING)
        machine_reschedule(&pcw->machine);
    update_interrupts(pcw);
}

void pcw_restart_timer(Pcw *pcw)
{
    const uint64_t now = machine_now(&pcw->machine);
    pcw->next_tick = (now + TICK_TIME - FIRST_TICK) / TICK_TIME * TICK_TIME + FIRST_TICK;
    pcw->bleeper_time = now;
}

static void tick(Pcw *pcw)
{
    pcw->ticks = low_byte(min_int(pcw->ticks + 1, MOST_TICKS));
    pcw_video_catch_up(&pcw->video, machine_now(&pcw->machine));
    if (pcw->next_tick % PCW_FRAME_TIME == FIRST_TICK) {
        pcw_send_keys(pcw);
        pcw_mirror_frame(&pcw->machine.guest);
        machine_frame_done(&pcw->machine);
    }
    pcw->next_tick += TICK_TIME;
}

uint64_t pcw_advance(Machine *machine)
{
    Pcw *pcw = pcw_of(machine);
    if (pcw->reset_wanted)
        pcw_restart(pcw);
    while (pcw->next_tick <= machine_now(machine))
        tick(pcw);
    update_interrupts(pcw);
    return pcw->fdc_routing == FDC_TO_NOTHING ? pcw->next_tick : earlier(pcw->next_tick, upd765_next_event(&pcw->fdc));
}

/* ---- Ports ---- */

static uint8_t system_status(Pcw *pcw)
{
    const uint64_t now = machine_now(&pcw->machine);
    return low_byte(pcw->ticks | STATUS_50_HZ | (upd765_interrupt(&pcw->fdc, now) ? STATUS_FDC_INTERRUPT : 0) |
                    (now % PCW_FRAME_TIME < PCW_FLYBACK_TIME ? STATUS_FLYBACK : 0));
}

static uint8_t read_fdc(Pcw *pcw, int port)
{
    const Guest *guest = &pcw->machine.guest;
    if (port & PCW_PORT_FDC_DATA) {
        const uint8_t data = upd765_read_data(&pcw->fdc, guest->cpu.now);
        fdc_was_touched(pcw);
        return data;
    }
    if (guest->turbo && guest_at_routine(guest))
        upd765_skip_wait(&pcw->fdc, guest->cpu.now);
    return upd765_read_status(&pcw->fdc, guest->cpu.now);
}

static uint8_t read_kempston(const Pcw *pcw)
{
    const int switches = pcw->machine.keyboard.joysticks[0];
    return low_byte((switches & JB_RIGHT ? 0x01 : 0) | (switches & JB_LEFT ? 0x02 : 0) |
                    (switches & JB_DOWN ? 0x04 : 0) | (switches & JB_UP ? 0x08 : 0) | (switches & JB_FIRE ? 0x10 : 0));
}

static uint8_t read_port(void *context, uint16_t address)
{
    Pcw *pcw = context;
    const int port = low_byte(address);
    if (port < FDC_PORT_LIMIT)
        return read_fdc(pcw, port);
    switch (port) {
    case PCW_PORT_TIMER: {
        const uint8_t status = system_status(pcw);
        pcw->ticks = 0;
        update_interrupts(pcw);
        return status;
    }
    case PCW_PORT_SYSTEM: return system_status(pcw);
    case PCW_PORT_PRINTER_DATA: return PRINTER_WELL;
    case PCW_PORT_PRINTER_STATUS: return PRINTER_READY;
    case PORT_KEMPSTON: return read_kempston(pcw);
    default: return NO_DEVICE;
    }
}

static void obey_command(Pcw *pcw, int command)
{
    const uint64_t now = machine_now(&pcw->machine);
    switch (command) {
    case PCW_COMMAND_RESET:
        pcw->reset_wanted = true;
        machine_reschedule(&pcw->machine);
        break;
    case PCW_COMMAND_FDC_TO_NMI: pcw->fdc_routing = FDC_TO_NMI; break;
    case PCW_COMMAND_FDC_TO_INT: pcw->fdc_routing = FDC_TO_INT; break;
    case PCW_COMMAND_FDC_TO_NOTHING: pcw->fdc_routing = FDC_TO_NOTHING; break;
    case PCW_COMMAND_TERMINAL_COUNT_ON:
    case PCW_COMMAND_TERMINAL_COUNT_OFF:
        upd765_set_terminal_count(&pcw->fdc, now, command == PCW_COMMAND_TERMINAL_COUNT_ON);
        break;
    case PCW_COMMAND_VIDEO_ON:
    case PCW_COMMAND_VIDEO_OFF:
        pcw_video_catch_up(&pcw->video, now);
        pcw->video.blanked = command == PCW_COMMAND_VIDEO_OFF;
        break;
    case PCW_COMMAND_MOTOR_ON:
    case PCW_COMMAND_MOTOR_OFF: upd765_set_motor(&pcw->fdc, now, command == PCW_COMMAND_MOTOR_ON); break;
    case PCW_COMMAND_BLEEPER_ON:
    case PCW_COMMAND_BLEEPER_OFF: switch_bleeper(pcw, command == PCW_COMMAND_BLEEPER_ON); break;
    default: break;
    }
    fdc_was_touched(pcw);
}

static void write_video(Pcw *pcw, uint8_t *setting, uint8_t value)
{
    pcw_video_catch_up(&pcw->video, machine_now(&pcw->machine));
    *setting = value;
}

static void write_port(void *context, uint16_t address, uint8_t value)
{
    Pcw *pcw = context;
    const int port = low_byte(address);
    if (port >= PCW_PORT_PAGE_0 && port < PCW_PORT_PAGE_0 + Z80_PAGES) {
        pcw->paging[port - PCW_PORT_PAGE_0] = value;
        map_page(pcw, port - PCW_PORT_PAGE_0);
    } else if (port < FDC_PORT_LIMIT && port & PCW_PORT_FDC_DATA) {
        upd765_write_data(&pcw->fdc, machine_now(&pcw->machine), value);
        fdc_was_touched(pcw);
    }
    switch (port) {
    case PCW_PORT_TIMER:
        pcw->paging_lock = value;
        pcw_map_memory(pcw);
        break;
    case PCW_PORT_ROLLER: write_video(pcw, &pcw->video.roller, value); break;
    case PCW_PORT_TOP_LINE: write_video(pcw, &pcw->video.top_line, value); break;
    case PCW_PORT_DISPLAY: write_video(pcw, &pcw->video.control, value); break;
    case PCW_PORT_SYSTEM: obey_command(pcw, value & 0x0F); break;
    default: break;
    }
}

void pcw_connect_bus(Pcw *pcw)
{
    Z80Bus *bus = &pcw->machine.guest.cpu.bus;
    bus->timing = Z80_TIMING_GRID;
    bus->context = pcw;
    bus->read_port = read_port;
    bus->write_port = write_port;
}

void pcw_reset_hardware(Pcw *pcw)
{
    switch_bleeper(pcw, false);
    for (int page = 0; page < Z80_PAGES; page++)
        pcw->paging[page] = low_byte(PCW_WHOLE_BLOCK | page);
    pcw->paging_lock = ALL_PAGES_LOCKED; /* Livingstone's loader pages with bit 7 clear, and counts on this */
    pcw->ticks = 0;
    pcw->video.roller = pcw->video.top_line = pcw->video.control = 0;
    pcw->video.blanked = pcw->reset_wanted = false;
    pcw->fdc_routing = FDC_TO_NOTHING;
    upd765_reset(&pcw->fdc, machine_now(&pcw->machine));
    pcw_map_memory(pcw);
    pcw_restart_timer(pcw);
    update_interrupts(pcw);
}
