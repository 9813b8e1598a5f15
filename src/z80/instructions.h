/* The parts of the unprefixed instructions that take more than a line: operands, loads, jumps and exchanges. */
#ifndef Z80_INSTRUCTIONS_H
#define Z80_INSTRUCTIONS_H

#include "z80/arithmetic.h"

/* ---- Byte operands ---- */

enum { OPERAND_B, OPERAND_C, OPERAND_D, OPERAND_E, OPERAND_H, OPERAND_L, OPERAND_MEMORY, OPERAND_A };

INLINE unsigned with_high(unsigned pair, unsigned value)
{
    return (pair & 0xFF) | value << 8;
}

INLINE unsigned with_low(unsigned pair, unsigned value)
{
    return (pair & 0xFF00) | value;
}

INLINE unsigned get_b(const Core *c)
{
    return c->bc >> 8;
}

INLINE unsigned get_c(const Core *c)
{
    return c->bc & 0xFF;
}

INLINE void set_b(Core *c, unsigned value)
{
    c->bc = with_high(c->bc, value);
}

INLINE void set_c(Core *c, unsigned value)
{
    c->bc = with_low(c->bc, value);
}

INLINE unsigned get_d(const Core *c)
{
    return c->de >> 8;
}

INLINE unsigned get_e(const Core *c)
{
    return c->de & 0xFF;
}

INLINE void set_d(Core *c, unsigned value)
{
    c->de = with_high(c->de, value);
}

INLINE void set_e(Core *c, unsigned value)
{
    c->de = with_low(c->de, value);
}

INLINE unsigned get_h(const Core *c)
{
    return c->hl >> 8;
}

INLINE unsigned get_l(const Core *c)
{
    return c->hl & 0xFF;
}

INLINE void set_h(Core *c, unsigned value)
{
    c->hl = with_high(c->hl, value);
}

INLINE void set_l(Core *c, unsigned value)
{
    c->hl = with_low(c->hl, value);
}

INLINE void set_a(Core *c, unsigned value)
{
    c->a = value;
}

INLINE void set_memory(Core *c, unsigned value)
{
    write_byte(c, c->hl, value);
}

/* By its number in an opcode. OPERAND_MEMORY names no register: it reads as 0 and takes nothing. */
INLINE unsigned get_register(const Core *c, unsigned operand)
{
    switch (operand) {
    case OPERAND_B: return get_b(c);
    case OPERAND_C: return get_c(c);
    case OPERAND_D: return get_d(c);
    case OPERAND_E: return get_e(c);
    case OPERAND_H: return get_h(c);
    case OPERAND_L: return get_l(c);
    case OPERAND_A: return c->a;
    default: return 0;
    }
}

INLINE void set_register(Core *c, unsigned operand, unsigned value)
{
    switch (operand) {
    case OPERAND_B: set_b(c, value); break;
    case OPERAND_C: set_c(c, value); break;
    case OPERAND_D: set_d(c, value); break;
    case OPERAND_E: set_e(c, value); break;
    case OPERAND_H: set_h(c, value); break;
    case OPERAND_L: set_l(c, value); break;
    case OPERAND_A: c->a = value; break;
    default: break;
    }
}

/* The first half of a read-modify-write. */
INLINE unsigned read_to_modify(Core *c, unsigned address)
{
    const unsigned value = read_byte(c, address);
    internal_cycles(c, address, 1);
    return value;
}

/* ---- Loads ---- */

INLINE void load_a(Core *c, unsigned address)
{
    c->cpu->memptr = (uint16_t)(address + 1);
    c->a = read_byte(c, address);
}

INLINE void store_a(Core *c, unsigned address)
{
    c->cpu->memptr = (uint16_t)(c->a << 8 | ((address + 1) & 0xFF));
    write_byte(c, address, c->a);
}

/* LD rr,(nn). */
INLINE unsigned load_pair(Core *c)
{
    const unsigned address = next_word(c);
    c->cpu->memptr = (uint16_t)(address + 1);
    return read_word(c, address);
}

INLINE void store_pair(Core *c, unsigned value)
{
    const unsigned address = next_word(c);
    c->cpu->memptr = (uint16_t)(address + 1);
    write_word(c, address, value);
}

/* INC rr, DEC rr and LD SP,rr: a word through the address incrementer. */
INLINE unsigned step_pair(Core *c, unsigned value, int step)
{
    refresh_cycles(c, 2);
    return wrap(value + (unsigned)step);
}

INLINE void push_pair(Core *c, unsigned value)
{
    refresh_cycles(c, 1);
    push(c, value);
}

INLINE void pop_af(Core *c)
{
    const unsigned value = pop(c);
    c->a = value >> 8;
    c->f = value & 0xFF;
}

INLINE void input_a(Core *c)
{
    const unsigned port = c->a << 8 | next_byte(c);
    c->cpu->memptr = (uint16_t)(port + 1);
    c->a = read_port(c, port);
}

INLINE void output_a(Core *c)
{
    const unsigned low = next_byte(c);
    c->cpu->memptr = (uint16_t)(c->a << 8 | ((low + 1) & 0xFF));
    write_port(c, c->a << 8 | low, c->a);
}

/* ---- Exchanges ---- */

INLINE unsigned exchange(uint16_t *other, unsigned value)
{
    const unsigned result = *other;
    *other = (uint16_t)value;
    return result;
}

INLINE void exchange_af(Core *c)
{
    const unsigned value = exchange(&c->cpu->af_alt, c->a << 8 | c->f);
    c->a = value >> 8;
    c->f = value & 0xFF;
}

INLINE void exchange_pairs(Core *c)
{
    c->bc = exchange(&c->cpu->bc_alt, c->bc);
    c->de = exchange(&c->cpu->de_alt, c->de);
    c->hl = exchange(&c->cpu->hl_alt, c->hl);
}

INLINE void exchange_de_hl(Core *c)
{
    const unsigned de = c->de;
    c->de = c->hl;
    c->hl = de;
}

INLINE unsigned exchange_with_stack(Core *c, unsigned value)
{
    const unsigned result = pop(c);
    internal_cycles(c, wrap(c->sp - 1), 1);
    push(c, value);
    internal_cycles(c, c->sp, 2);
    c->cpu->memptr = (uint16_t)result;
    return result;
}

/* ---- Control ---- */

INLINE void jump_to(Core *c, unsigned address)
{
    c->pc = address;
    c->cpu->memptr = (uint16_t)address;
}

INLINE void jump_if(Core *c, bool condition)
{
    const unsigned address = next_word(c);
    c->cpu->memptr = (uint16_t)address;
    if (condition)
        c->pc = address;
}

/* Reads a displacement and spends the time of adding it. */
INLINE unsigned next_displacement(Core *c)
{
    const unsigned address = c->pc;
    const int displacement = signed_byte((int)next_byte(c));
    internal_cycles(c, address, 5);
    return (unsigned)displacement;
}

INLINE void jump_relative_if(Core *c, bool condition)
{
    if (condition) {
        const unsigned displacement = next_displacement(c);
        jump_to(c, wrap(c->pc + displacement));
    } else {
        next_byte(c);
    }
}

INLINE void decrement_and_jump(Core *c)
{
    refresh_cycles(c, 1);
    c->bc = wrap(c->bc - 0x100);
    jump_relative_if(c, c->bc > 0xFF);
}

INLINE void call_if(Core *c, bool condition)
{
    const unsigned address = next_word(c);
    c->cpu->memptr = (uint16_t)address;
    if (condition) {
        internal_cycles(c, wrap(c->pc - 1), 1);
        push(c, c->pc);
        c->pc = address;
    }
}

INLINE void return_if(Core *c, bool condition)
{
    refresh_cycles(c, 1);
    if (condition)
        jump_to(c, pop(c));
}

INLINE void restart(Core *c, unsigned address)
{
    push_pair(c, c->pc);
    jump_to(c, address);
}

INLINE void halt(Core *c)
{
    c->cpu->halted = true;
    end_burst(c);
}

INLINE void disable_interrupts(Core *c)
{
    c->cpu->iff1 = c->cpu->iff2 = false;
}

INLINE void enable_interrupts(Core *c)
{
    c->cpu->iff1 = c->cpu->iff2 = true;
    c->burst->interrupts_held = c->fetches;
    if (c->cpu->interrupt_line)
        end_burst(c);
}

#endif
