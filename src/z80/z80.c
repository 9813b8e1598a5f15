/* The CPU between bursts of instructions: interrupts, HALT, the calls out to the machine, and its saved state. */
#include "z80/instructions.h"

enum { NMI_ADDRESS = 0x66, IM1_ADDRESS = 0x38, RST_MASK = 0xC7 };

void z80_reset(Z80 *cpu)
{
    const Z80 reset = {.af = 0xFFFF, .sp = 0xFFFF, .now = cpu->now, .deadline = cpu->deadline, .bus = cpu->bus};
    *cpu = reset;
}

/* ---- Calls to the machine ---- */

static void begin_call(Z80 *cpu, const Burst *burst, int time)
{
    cpu->now = burst->end + (uint64_t)(int64_t)time;
}

/* The burst ends with this instruction if the call has made an interrupt due or the deadline earlier. */
static int end_call(const Z80 *cpu, Burst *burst, int time)
{
    int change = 0;
    if (time < 0 && (cpu->deadline < burst->end || cpu->nmi_pending || (cpu->interrupt_line && cpu->iff1)))
        change = -time;
    burst_move_end(burst, -change);
    return change;
}

int z80_call_write_memory(Z80 *cpu, Burst *burst, int time, unsigned address, unsigned value)
{
    begin_call(cpu, burst, time);
    cpu->bus.write_memory(cpu->bus.context, (uint16_t)address, (uint8_t)value);
    return end_call(cpu, burst, time);
}

int z80_call_write_port(Z80 *cpu, Burst *burst, int time, unsigned port, unsigned value)
{
    begin_call(cpu, burst, time);
    cpu->bus.write_port(cpu->bus.context, (uint16_t)port, (uint8_t)value);
    return end_call(cpu, burst, time);
}

int z80_call_read_port(Z80 *cpu, Burst *burst, int time, unsigned port, uint8_t *value)
{
    begin_call(cpu, burst, time);
    *value = cpu->bus.read_port(cpu->bus.context, (uint16_t)port);
    return end_call(cpu, burst, time);
}

int z80_contended_cycles(const Z80 *cpu, uint32_t index, int count)
{
    uint32_t end = index;
    for (int i = 0; i < count; i++)
        end += 1U + (end < cpu->bus.delay_count ? cpu->bus.delays[end] : 0U);
    return (int)(end - index);
}

/* ---- Instructions ---- */

static bool interpret(Z80 *cpu, int length, unsigned opcode)
{
    switch (cpu->bus.timing) {
    case Z80_TIMING_GRID: return z80_interpret_grid(cpu, length, opcode);
    case Z80_TIMING_CONTENDED: return z80_interpret_contended(cpu, length, opcode);
    default: return z80_interpret_plain(cpu, length, opcode);
    }
}

static bool run_instructions(Z80 *cpu, int length)
{
    return interpret(cpu, length, cpu->bus.fetch[cpu->pc >> Z80_PAGE_SHIFT][cpu->pc & Z80_PAGE_MASK]);
}

/* A halted CPU goes on fetching, and ignoring, the opcode after the HALT. */
static void idle(Z80 *cpu, int length)
{
    Burst burst;
    Core core = core_enter(cpu, &burst, cpu->bus.timing, length);
    do {
        const int cycles = is_contended(&core, core.pc) ? 1 : max_int(1, (3 - core.time) / 4);
        memory_cycle(&core, core.pc, 4 * cycles);
        core.fetches += cycles;
        end_instruction(&core);
    } while (core.time < 0);
    core_leave(&core);
}

/* ---- Interrupts ---- */

static void accept_nmi(Core *c)
{
    c->cpu->nmi_pending = false;
    c->cpu->iff1 = false;
    memory_cycle(c, c->pc, 4);
    restart(c, NMI_ADDRESS);
}

/* An opcode fetch with two wait states of its own. On the grid, these overlap the idle end of an instruction that ended
 * early, and a microsecond is saved. */
static unsigned acknowledge(Core *c)
{
    Z80 *cpu = c->cpu;
    cpu->iff1 = cpu->iff2 = false;
    if (cpu->after_ld_a_ir)
        c->f &= ~(unsigned)FLAG_PV;
    c->spent = c->timing != Z80_TIMING_GRID ? 6 : cpu->ended_early ? 4 : 8;
    begin_call(cpu, c->burst, c->time + c->spent - 2);
    return cpu->bus.acknowledge ? cpu->bus.acknowledge(cpu->bus.context) : 0xFF;
}

/* In mode 0, a device may give any opcode. Its operands, if it has any, come from memory. */
static void run_opcode_from_bus(Core *c, unsigned opcode)
{
    c->time += c->spent - 4;
    c->pc = wrap(c->pc - 1);
    c->fetches = 0;
    core_leave(c);
    interpret(c->cpu, 1, opcode == Z80_TRAP_OPCODE ? 0 : opcode);
}

static void accept_interrupt(Z80 *cpu)
{
    Burst burst;
    Core core = core_enter(cpu, &burst, cpu->bus.timing, 0);
    Core *c = &core;
    cpu->halted = false;
    c->fetches++;
    if (cpu->nmi_pending) {
        accept_nmi(c);
    } else {
        const unsigned byte = acknowledge(c);
        if (cpu->im == 0 && (byte & RST_MASK) != RST_MASK) {
            run_opcode_from_bus(c, byte);
            return;
        }
        c->spent++;
        push(c, c->pc);
        if (cpu->im == 2)
            jump_to(c, read_word(c, (unsigned)cpu->i << 8 | byte));
        else
            jump_to(c, cpu->im == 1 ? IM1_ADDRESS : byte & ~(unsigned)RST_MASK);
    }
    end_instruction(c);
    core_leave(c);
}

/* ---- Running ---- */

static bool run_burst(Z80 *cpu, int length)
{
    if (z80_interrupt_due(cpu))
        accept_interrupt(cpu);
    else if (cpu->halted)
        idle(cpu, length);
    else
        return run_instructions(cpu, length);
    return false;
}

bool z80_run(Z80 *cpu)
{
    while (cpu->now < cpu->deadline) {
        const bool interrupt_waits = cpu->interrupt_line && cpu->iff1;
        if (run_burst(cpu, interrupt_waits ? 1 : (int)earlier(cpu->deadline - cpu->now, LONGEST_BURST)))
            return true;
    }
    return false;
}

bool z80_step(Z80 *cpu)
{
    return run_burst(cpu, 1);
}

void z80_archive(Z80 *cpu, Archive *archive)
{
    uint16_t *const words[] = {&cpu->af,     &cpu->bc,     &cpu->de,     &cpu->hl, &cpu->ix, &cpu->iy,    &cpu->af_alt,
                               &cpu->bc_alt, &cpu->de_alt, &cpu->hl_alt, &cpu->sp, &cpu->pc, &cpu->memptr};
    bool *const switches[] = {&cpu->iff1,          &cpu->iff2,           &cpu->halted,      &cpu->after_ei,
                              &cpu->after_ld_a_ir, &cpu->interrupt_line, &cpu->nmi_pending, &cpu->ended_early};
    archive_begin(archive, "Z80 ");
    for (size_t i = 0; i < COUNT_OF(words); i++)
        archive_u16(archive, words[i]);
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        archive_bool(archive, switches[i]);
    archive_u8(archive, &cpu->i);
    archive_u8(archive, &cpu->r);
    archive_u8(archive, &cpu->q);
    cpu->im = (uint8_t)archive_choice(archive, cpu->im, 3);
    archive_u64(archive, &cpu->now);
    archive_require(archive, cpu->now < NEVER / 4);
    archive_end(archive);
}
