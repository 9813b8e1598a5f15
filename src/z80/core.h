/* The CPU while it runs: its busiest registers as locals, and the machine cycles that instructions are made of.
 *
 * A Core never has its address taken by anything that is not inlined, so the compiler keeps it in host registers and,
 * since `timing` is a constant in each interpreter, drops what the other timings need. */
#ifndef Z80_CORE_H
#define Z80_CORE_H

#include "base/numbers.h"
#include "z80/z80.h"

/* A sanitizer's checks keep the Core in memory, and inlining them all would take the compiler many minutes. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(undefined_behavior_sanitizer)
#define Z80_PLAIN_BUILD
#endif
#endif
#if !defined(__GNUC__) || !defined(__OPTIMIZE__) || defined(__SANITIZE_ADDRESS__) || defined(__clang_analyzer__)
#define Z80_PLAIN_BUILD
#endif

#ifndef Z80_PLAIN_BUILD
#define INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#else
#define INLINE static inline
#define RARELY(condition) (condition)
#endif

/* The longest burst, in T-states, so that its times fit an int. */
enum { LONGEST_BURST = 1 << 28 };

/* The part of a burst of instructions that can stay in memory. */
typedef struct Burst {
    uint64_t end;
    uint32_t delay_index; /* of `end` in Z80Bus.delays */
    /* Facts about "the last instruction" are kept as the value that Core.fetches had when they last held, so that no
     * other instruction has to clear them. */
    int flags_set, interrupts_held, ir_loaded, ended_early;
} Burst;

typedef struct Core {
    Z80 *cpu;
    Burst *burst;
    Z80Timing timing;
    int time;    /* when this instruction began, counted from Burst.end */
    int spent;   /* T-states since then: mostly a constant, so the grid's rounding is done by the compiler */
    int fetches; /* opcode fetches in this burst, by which Z80.r is behind */
    unsigned pc, sp, a, f, bc, de, hl;
} Core;

/* Each runs `opcode`, as if fetched at PC, then more instructions until `length` T-states have passed or the run loop
 * is needed. Returns whether it met a trap. */
bool z80_interpret_plain(Z80 *cpu, int length, unsigned opcode);
bool z80_interpret_grid(Z80 *cpu, int length, unsigned opcode);
bool z80_interpret_contended(Z80 *cpu, int length, unsigned opcode);

/* Calls to the machine at `time`, counted from Burst.end. Each returns what to add to Core.time: not 0 if the burst
 * must now end. z80_call_read_port leaves the byte in `value`. */
int z80_call_write_memory(Z80 *cpu, Burst *burst, int time, unsigned address, unsigned value);
int z80_call_write_port(Z80 *cpu, Burst *burst, int time, unsigned port, unsigned value);
int z80_call_read_port(Z80 *cpu, Burst *burst, int time, unsigned port, uint8_t *value);

/* The T-states that `count` contended cycles of one T-state take, from a place in Z80Bus.delays. */
int z80_contended_cycles(const Z80 *cpu, uint32_t index, int count);

/* ---- Bursts ---- */

INLINE void burst_move_end(Burst *burst, int change)
{
    burst->end += (uint64_t)(int64_t)change;
    burst->delay_index += (uint32_t)change;
}

INLINE int round_to_grid(int time)
{
    return (time + 3) & ~3;
}

INLINE Core core_enter(Z80 *cpu, Burst *burst, Z80Timing timing, int length)
{
    const int wait = timing == Z80_TIMING_GRID ? (int)(-cpu->now & 3) : 0;
    burst->end = cpu->now + (unsigned)length;
    burst->delay_index = (uint32_t)(burst->end - cpu->bus.delays_start);
    burst->flags_set = burst->interrupts_held = burst->ir_loaded = burst->ended_early = -1;
    return (Core){cpu, burst, timing, wait - length, 0, 0, cpu->pc, cpu->sp, cpu->a, cpu->f, cpu->bc, cpu->de, cpu->hl};
}

/* Bit 7 does not count. */
INLINE uint8_t advance_refresh(unsigned r, int fetches)
{
    return (uint8_t)((r & 0x80) | ((r + (unsigned)fetches) & 0x7F));
}

INLINE void core_leave(const Core *c)
{
    Z80 *cpu = c->cpu;
    const Burst *burst = c->burst;
    cpu->now = burst->end + (uint64_t)(int64_t)c->time;
    cpu->pc = (uint16_t)c->pc;
    cpu->sp = (uint16_t)c->sp;
    cpu->af = (uint16_t)(c->a << 8 | c->f);
    cpu->bc = (uint16_t)c->bc;
    cpu->de = (uint16_t)c->de;
    cpu->hl = (uint16_t)c->hl;
    cpu->r = advance_refresh(cpu->r, c->fetches);
    cpu->q = burst->flags_set == c->fetches ? (uint8_t)c->f : 0;
    cpu->after_ei = burst->interrupts_held == c->fetches;
    cpu->after_ld_a_ir = burst->ir_loaded == c->fetches;
    cpu->ended_early = burst->ended_early == c->fetches;
}

INLINE void end_instruction(Core *c)
{
    if (c->timing == Z80_TIMING_GRID) {
        if (round_to_grid(c->spent) - c->spent >= 2)
            c->burst->ended_early = c->fetches;
        c->spent = round_to_grid(c->spent);
    }
    c->time += c->spent;
    c->spent = 0;
}

/* Hands back to the run loop after this instruction. */
INLINE void end_burst(Core *c)
{
    burst_move_end(c->burst, c->time);
    c->time = 0;
}

/* Makes sure that one more instruction follows this one. */
INLINE void prolong_burst(Core *c)
{
    const int overrun = c->time + c->spent + 1;
    if (overrun > 0) {
        burst_move_end(c->burst, overrun);
        c->time -= overrun;
    }
}

/* ---- Time ---- */

INLINE bool is_contended(const Core *c, unsigned address)
{
    return c->timing == Z80_TIMING_CONTENDED && RARELY(c->cpu->bus.contended[address >> Z80_PAGE_SHIFT]);
}

INLINE uint32_t delay_index(const Core *c)
{
    return c->burst->delay_index + (uint32_t)(c->time + c->spent);
}

INLINE void contend(Core *c)
{
    const uint32_t index = delay_index(c);
    if (index < c->cpu->bus.delay_count)
        c->time += c->cpu->bus.delays[index];
}

INLINE void memory_cycle(Core *c, unsigned address, int length)
{
    if (c->timing == Z80_TIMING_GRID)
        c->spent = round_to_grid(c->spent);
    if (is_contended(c, address))
        contend(c);
    c->spent += length;
}

/* T-states of work inside the CPU, with an address left on the bus. */
INLINE void internal_cycles(Core *c, unsigned address, int count)
{
    if (is_contended(c, address))
        c->time += z80_contended_cycles(c->cpu, delay_index(c), count) - count;
    c->spent += count;
}

/* Those that follow an opcode fetch, which leaves the refresh address on the bus. */
INLINE void refresh_cycles(Core *c, int count)
{
    internal_cycles(c, (unsigned)c->cpu->i << 8, count);
}

/* ---- Memory ---- */

INLINE unsigned wrap(unsigned address)
{
    return address & 0xFFFF;
}

INLINE unsigned peek_opcode(const Core *c)
{
    return c->cpu->bus.fetch[c->pc >> Z80_PAGE_SHIFT][c->pc & Z80_PAGE_MASK];
}

INLINE void opcode_cycle(Core *c)
{
    memory_cycle(c, c->pc, 4);
    c->pc = wrap(c->pc + 1);
    c->fetches++;
}

INLINE unsigned next_opcode(Core *c)
{
    const unsigned opcode = peek_opcode(c);
    opcode_cycle(c);
    return opcode;
}

INLINE unsigned read_byte(Core *c, unsigned address)
{
    memory_cycle(c, address, 3);
    return c->cpu->bus.read[address >> Z80_PAGE_SHIFT][address & Z80_PAGE_MASK];
}

INLINE void write_byte(Core *c, unsigned address, unsigned value)
{
    memory_cycle(c, address, 3);
    uint8_t *page = c->cpu->bus.write[address >> Z80_PAGE_SHIFT];
    if (RARELY(!page))
        c->time += z80_call_write_memory(c->cpu, c->burst, c->time + c->spent, address, value);
    else
        page[address & Z80_PAGE_MASK] = (uint8_t)value;
}

INLINE bool straddles_pages(unsigned address)
{
    return (address & Z80_PAGE_MASK) == Z80_PAGE_MASK;
}

/* The time of two memory cycles that are not contended. */
INLINE void word_cycles(Core *c)
{
    c->spent = c->timing == Z80_TIMING_GRID ? round_to_grid(c->spent) + 7 : c->spent + 6;
}

INLINE unsigned read_word(Core *c, unsigned address)
{
    if (RARELY(straddles_pages(address)) || is_contended(c, address)) {
        const unsigned low = read_byte(c, address);
        return read_byte(c, wrap(address + 1)) << 8 | low;
    }
    word_cycles(c);
    return load_le16(c->cpu->bus.read[address >> Z80_PAGE_SHIFT] + (address & Z80_PAGE_MASK));
}

/* Writes both bytes at once if nothing can tell the difference. */
INLINE bool write_word_quickly(Core *c, unsigned address, unsigned value)
{
    uint8_t *page = c->cpu->bus.write[address >> Z80_PAGE_SHIFT];
    if (RARELY(!page || straddles_pages(address)) || is_contended(c, address))
        return false;
    word_cycles(c);
    store_le16(page + (address & Z80_PAGE_MASK), (int)value);
    return true;
}

INLINE void write_word(Core *c, unsigned address, unsigned value)
{
    if (write_word_quickly(c, address, value))
        return;
    write_byte(c, address, value & 0xFF);
    write_byte(c, wrap(address + 1), value >> 8);
}

INLINE unsigned next_byte(Core *c)
{
    const unsigned value = read_byte(c, c->pc);
    c->pc = wrap(c->pc + 1);
    return value;
}

INLINE unsigned next_word(Core *c)
{
    const unsigned value = read_word(c, c->pc);
    c->pc = wrap(c->pc + 2);
    return value;
}

INLINE void push(Core *c, unsigned value)
{
    c->sp = wrap(c->sp - 2);
    if (write_word_quickly(c, c->sp, value))
        return;
    write_byte(c, wrap(c->sp + 1), value >> 8);
    write_byte(c, c->sp, value & 0xFF);
}

INLINE unsigned pop(Core *c)
{
    const unsigned value = read_word(c, c->sp);
    c->sp = wrap(c->sp + 2);
    return value;
}

/* ---- Ports ---- */

/* The first T-state of an I/O cycle, after which a device sees a write. */
INLINE void begin_port_cycle(Core *c, unsigned port)
{
    c->cpu->pc = (uint16_t)c->pc;
    c->cpu->bc = (uint16_t)c->bc;
    if (is_contended(c, port))
        contend(c);
    c->spent++;
}

/* The next two, after which a read takes its byte. The Spectrum's ULA holds the clock for its own, even, ports, and for
 * others when they look like contended memory. The grid holds the second. */
INLINE void continue_port_cycle(Core *c, unsigned port)
{
    if (c->timing == Z80_TIMING_GRID)
        c->spent = round_to_grid(c->spent);
    if (c->timing == Z80_TIMING_CONTENDED && !(port & 1))
        contend(c);
    else if (is_contended(c, port))
        c->time += z80_contended_cycles(c->cpu, delay_index(c), 3) - 3;
    c->spent += 2;
}

INLINE unsigned read_port(Core *c, unsigned port)
{
    uint8_t value;
    begin_port_cycle(c, port);
    continue_port_cycle(c, port);
    c->time += z80_call_read_port(c->cpu, c->burst, c->time + c->spent, port, &value);
    c->spent++;
    return value;
}

INLINE void write_port(Core *c, unsigned port, unsigned value)
{
    begin_port_cycle(c, port);
    c->time += z80_call_write_port(c->cpu, c->burst, c->time + c->spent, port, value);
    continue_port_cycle(c, port);
    c->spent++;
}

#endif
