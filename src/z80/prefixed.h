/* The instructions that begin with CB, DD, ED or FD. Each execute function starts after the prefix's own fetch. */
#ifndef Z80_PREFIXED_H
#define Z80_PREFIXED_H

#include "z80/instructions.h"

enum { PREFIX_IX = 0xDD, PREFIX_IY = 0xFD };

/* ---- CB ---- */

/* BIT shows the high byte of MEMPTR in flags 5 and 3. */
INLINE unsigned operate_on_bits_at(Core *c, unsigned opcode, unsigned address)
{
    const unsigned result = operate_on_bits(c, opcode, read_to_modify(c, address), c->cpu->memptr >> 8);
    if (!is_bit_test(opcode))
        write_byte(c, address, result);
    return result;
}

INLINE void execute_bits(Core *c)
{
    const unsigned opcode = next_opcode(c);
    if ((opcode & 7) == OPERAND_MEMORY) {
        operate_on_bits_at(c, opcode, c->hl);
    } else {
        const unsigned value = get_register(c, opcode & 7);
        set_register(c, opcode & 7, operate_on_bits(c, opcode, value, value));
    }
}

/* ---- DD and FD ---- */

INLINE unsigned indexed_address(Core *c, unsigned index)
{
    c->cpu->memptr = (uint16_t)(index + next_displacement(c));
    return c->cpu->memptr;
}

/* For (IX+d) with a byte after d, during whose read the address is added up. Returns that byte; MEMPTR has the
 * address. */
INLINE unsigned indexed_address_and_byte(Core *c, unsigned index)
{
    const unsigned operands = next_word(c);
    internal_cycles(c, wrap(c->pc - 1), 2);
    c->cpu->memptr = to_word((int)index + signed_byte((int)operands));
    return operands >> 8;
}

/* The result goes to the opcode's register as well as to memory. */
INLINE void execute_indexed_bits(Core *c, unsigned index)
{
    const unsigned opcode = indexed_address_and_byte(c, index);
    const unsigned result = operate_on_bits_at(c, opcode, c->cpu->memptr);
    if (RARELY((opcode & 7) != OPERAND_MEMORY) && !is_bit_test(opcode))
        set_register(c, opcode & 7, result);
}

/* Opcodes 40 to BF that have (IX+d). H and L are themselves here. */
INLINE void execute_with_indexed_memory(Core *c, unsigned opcode, unsigned index)
{
    const unsigned address = indexed_address(c, index);
    if ((opcode & 7) != OPERAND_MEMORY) {
        write_byte(c, address, get_register(c, opcode & 7));
        return;
    }
    const unsigned value = read_byte(c, address);
    if (opcode < 0x80)
        set_register(c, opcode >> 3 & 7, value);
    else
        operate_on_a(c, opcode, value);
}

/* The other opcodes from 40 to BF, where the halves of the index register stand for H and L. */
INLINE void execute_with_index_halves(Core *c, unsigned opcode, uint16_t *index)
{
    c->hl = exchange(index, c->hl);
    const unsigned value = get_register(c, opcode & 7);
    if (opcode < 0x80)
        set_register(c, opcode >> 3 & 7, value);
    else
        operate_on_a(c, opcode, value);
    c->hl = exchange(index, c->hl);
}

/* An opcode that the prefix does not change is left for the main table, with no interrupt in between. A run of prefixes
 * may fill all memory, so each of those counts as an instruction. */
INLINE void ignore_prefix(Core *c, unsigned opcode)
{
    c->burst->interrupts_held = c->fetches;
    if (previous_q(c))
        set_flags(c, c->f);
    if (opcode != PREFIX_IX && opcode != PREFIX_IY)
        prolong_burst(c);
}

INLINE bool index_changes(unsigned opcode)
{
    /* One bit for each opcode. */
    static const uint32_t changed[8] = {0x02000200, 0x02707E7E, 0xFFFFFFFF, 0xFFBFFFFF,
                                        0xFFFFFFFF, 0xFFFFFFFF, 0x00000800, 0x0200022A};
    return changed[opcode >> 5] >> (opcode & 31) & 1;
}

INLINE void execute_indexed(Core *c, uint16_t *index)
{
    const unsigned opcode = peek_opcode(c);
    if (RARELY(!index_changes(opcode))) {
        ignore_prefix(c, opcode);
        return;
    }
    opcode_cycle(c);
    const unsigned old = *index;
    if (opcode >= 0x40 && opcode < 0xC0) {
        if ((opcode & 7) == OPERAND_MEMORY || (opcode & 0xF8) == 0x70)
            execute_with_indexed_memory(c, opcode, old);
        else
            execute_with_index_halves(c, opcode, index);
        return;
    }
    unsigned value = old;
    switch (opcode) {
    case 0x09: value = add_words(c, old, c->bc); break;
    case 0x19: value = add_words(c, old, c->de); break;
    case 0x21: value = next_word(c); break;
    case 0x22: store_pair(c, old); break;
    case 0x23: value = step_pair(c, old, 1); break;
    case 0x24: value = with_high(old, increment(c, old >> 8)); break;
    case 0x25: value = with_high(old, decrement(c, old >> 8)); break;
    case 0x26: value = with_high(old, next_byte(c)); break;
    case 0x29: value = add_words(c, old, old); break;
    case 0x2A: value = load_pair(c); break;
    case 0x2B: value = step_pair(c, old, -1); break;
    case 0x2C: value = with_low(old, increment(c, old & 0xFF)); break;
    case 0x2D: value = with_low(old, decrement(c, old & 0xFF)); break;
    case 0x2E: value = with_low(old, next_byte(c)); break;
    case 0x34:
    case 0x35: {
        const unsigned address = indexed_address(c, old);
        const unsigned byte = read_to_modify(c, address);
        write_byte(c, address, opcode & 1 ? decrement(c, byte) : increment(c, byte));
        break;
    }
    case 0x36: {
        const unsigned byte = indexed_address_and_byte(c, old);
        write_byte(c, c->cpu->memptr, byte);
        break;
    }
    case 0x39: value = add_words(c, old, c->sp); break;
    case 0xCB: execute_indexed_bits(c, old); break;
    case 0xE1: value = pop(c); break;
    case 0xE3: value = exchange_with_stack(c, old); break;
    case 0xE5: push_pair(c, old); break;
    case 0xE9: c->pc = old; break;
    default: c->sp = step_pair(c, old, 0); break;
    }
    *index = (uint16_t)value;
}

/* ---- ED: block instructions. Bit 3 of the opcode makes them go down, and bit 4 repeat. ---- */

INLINE unsigned block_step(unsigned opcode)
{
    return opcode & 0x08 ? 0xFFFF : 1;
}

INLINE bool block_repeats(unsigned opcode)
{
    return opcode & 0x10;
}

/* Goes back to the prefix, whose address shows in flags 5 and 3. */
INLINE void repeat_block(Core *c, unsigned address_on_bus)
{
    internal_cycles(c, address_on_bus, 5);
    c->pc = wrap(c->pc - 2);
    c->cpu->memptr = (uint16_t)(c->pc + 1);
    c->f = (c->f & ~(unsigned)FLAGS_53) | (c->pc >> 8 & FLAGS_53);
}

/* Counts BC down, and gives P/V and the flags 5 and 3 that come from bits 1 and 3 of `leak`. */
INLINE unsigned count_block(Core *c, unsigned leak)
{
    c->bc = wrap(c->bc - 1);
    return (c->bc ? FLAG_PV : 0) | (leak & FLAG_3) | (leak << 4 & FLAG_5);
}

INLINE void block_load(Core *c, unsigned opcode)
{
    const unsigned value = read_byte(c, c->hl);
    write_byte(c, c->de, value);
    internal_cycles(c, c->de, 2);
    set_flags(c, (c->f & (FLAG_S | FLAG_Z | FLAG_C)) | count_block(c, value + c->a));
    if (block_repeats(opcode) && c->bc)
        repeat_block(c, c->de);
    c->hl = wrap(c->hl + block_step(opcode));
    c->de = wrap(c->de + block_step(opcode));
}

INLINE void block_compare(Core *c, unsigned opcode)
{
    const unsigned value = read_byte(c, c->hl);
    const unsigned difference = (c->a - value) & 0xFF;
    const unsigned half = (c->a ^ value ^ difference) & FLAG_H;
    internal_cycles(c, c->hl, 5);
    set_flags(c, (z80_flags.sign_zero[difference] & (FLAG_S | FLAG_Z)) | half | FLAG_N | carry(c) |
                     count_block(c, difference - (half >> 4)));
    c->cpu->memptr = (uint16_t)(c->cpu->memptr + block_step(opcode));
    if (block_repeats(opcode) && c->bc && difference)
        repeat_block(c, c->hl);
    c->hl = wrap(c->hl + block_step(opcode));
}

/* While it repeats, the CPU passes B through the adder once more, and H and P/V show that. */
INLINE void disturb_block_port_flags(Core *c)
{
    const unsigned b = get_b(c);
    const unsigned adjusted = c->f & FLAG_N ? b - carry(c) : b + carry(c);
    c->f = (c->f & ~(unsigned)FLAG_H) | ((b ^ adjusted) & FLAG_H);
    c->f ^= ~(unsigned)z80_flags.logic[adjusted & 7] & FLAG_PV;
}

INLINE void finish_block_port(Core *c, unsigned opcode, unsigned value, unsigned addend, unsigned address_on_bus)
{
    const unsigned sum = value + (addend & 0xFF);
    const unsigned b = get_b(c);
    set_flags(c, z80_flags.sign_zero[b] | (value >> 6 & FLAG_N) | (sum > 0xFF ? FLAG_H | FLAG_C : 0) |
                     (z80_flags.logic[(sum & 7) ^ b] & FLAG_PV));
    c->hl = wrap(c->hl + block_step(opcode));
    if (block_repeats(opcode) && b) {
        repeat_block(c, address_on_bus);
        disturb_block_port_flags(c);
    }
}

INLINE void block_input(Core *c, unsigned opcode)
{
    refresh_cycles(c, 1);
    const unsigned value = read_port(c, c->bc);
    write_byte(c, c->hl, value);
    c->cpu->memptr = (uint16_t)(c->bc + block_step(opcode));
    c->bc = wrap(c->bc - 0x100);
    finish_block_port(c, opcode, value, c->bc + block_step(opcode), c->hl);
}

INLINE void block_output(Core *c, unsigned opcode)
{
    refresh_cycles(c, 1);
    const unsigned value = read_byte(c, c->hl);
    c->bc = wrap(c->bc - 0x100);
    c->cpu->memptr = (uint16_t)(c->bc + block_step(opcode));
    write_port(c, c->bc, value);
    finish_block_port(c, opcode, value, c->hl + block_step(opcode), c->bc);
}

INLINE void execute_block(Core *c, unsigned opcode)
{
    switch (opcode & 3) {
    case 0: block_load(c, opcode); break;
    case 1: block_compare(c, opcode); break;
    case 2: block_input(c, opcode); break;
    default: block_output(c, opcode); break;
    }
}

/* ---- ED: the rest ---- */

/* BC, DE, HL or SP, by bits 4 and 5 of an opcode. */
INLINE unsigned get_pair(const Core *c, unsigned opcode)
{
    if (opcode & 0x20)
        return opcode & 0x10 ? c->sp : c->hl;
    return opcode & 0x10 ? c->de : c->bc;
}

INLINE void set_pair(Core *c, unsigned opcode, unsigned value)
{
    switch (opcode >> 4 & 3) {
    case 0: c->bc = value; break;
    case 1: c->de = value; break;
    case 2: c->hl = value; break;
    default: c->sp = value; break;
    }
}

INLINE void input_register(Core *c, unsigned operand)
{
    const unsigned value = read_port(c, c->bc);
    c->cpu->memptr = (uint16_t)(c->bc + 1);
    set_flags(c, z80_flags.logic[value] | carry(c));
    set_register(c, operand, value);
}

INLINE void output_register(Core *c, unsigned operand)
{
    c->cpu->memptr = (uint16_t)(c->bc + 1);
    write_port(c, c->bc, get_register(c, operand));
}

/* RETN and RETI. IFF1 is restored too late for an interrupt to follow at once. */
INLINE void return_from_interrupt(Core *c)
{
    Z80 *cpu = c->cpu;
    jump_to(c, pop(c));
    if (cpu->iff1 == cpu->iff2)
        return;
    cpu->iff1 = cpu->iff2;
    if (cpu->interrupt_line) {
        c->burst->interrupts_held = c->fetches;
        end_burst(c);
    }
}

/* LD A,I and LD A,R. */
INLINE void load_a_with_flags(Core *c, unsigned value)
{
    refresh_cycles(c, 1);
    c->a = value;
    set_flags(c, z80_flags.sign_zero[value] | (c->cpu->iff2 ? FLAG_PV : 0) | carry(c));
    c->burst->ir_loaded = c->fetches;
}

/* RLD and RRD. */
INLINE void rotate_digits(Core *c, bool left)
{
    const unsigned value = read_byte(c, c->hl);
    internal_cycles(c, c->hl, 4);
    write_byte(c, c->hl, (left ? value << 4 | (c->a & 0x0F) : c->a << 4 | value >> 4) & 0xFF);
    c->a = (c->a & 0xF0) | (left ? value >> 4 : value & 0x0F);
    c->cpu->memptr = (uint16_t)(c->hl + 1);
    set_flags(c, z80_flags.logic[c->a] | carry(c));
}

INLINE void execute_special(Core *c, unsigned opcode)
{
    Z80 *cpu = c->cpu;
    switch (opcode) {
    case 0x47:
        refresh_cycles(c, 1);
        cpu->i = (uint8_t)c->a;
        break;
    case 0x4F:
        refresh_cycles(c, 1);
        cpu->r = advance_refresh(c->a, -c->fetches);
        break;
    case 0x57: load_a_with_flags(c, cpu->i); break;
    case 0x5F: load_a_with_flags(c, advance_refresh(cpu->r, c->fetches)); break;
    case 0x67:
    case 0x6F: rotate_digits(c, opcode & 0x08); break;
    default: break;
    }
}

INLINE void execute_extended(Core *c)
{
    static const uint8_t interrupt_modes[4] = {0, 0, 1, 2};
    const unsigned opcode = next_opcode(c);
    if ((opcode & 0xE4) == 0xA0)
        execute_block(c, opcode);
    if (opcode >> 6 != 1)
        return;
    switch (opcode & 0x0F) {
    case 0x0:
    case 0x8: input_register(c, opcode >> 3 & 7); break;
    case 0x1:
    case 0x9: output_register(c, opcode >> 3 & 7); break;
    case 0x2: sbc_hl(c, get_pair(c, opcode)); break;
    case 0xA: adc_hl(c, get_pair(c, opcode)); break;
    case 0x3: store_pair(c, get_pair(c, opcode)); break;
    case 0xB: set_pair(c, opcode, load_pair(c)); break;
    case 0x4:
    case 0xC: negate(c); break;
    case 0x5:
    case 0xD: return_from_interrupt(c); break;
    case 0x6:
    case 0xE: c->cpu->im = interrupt_modes[opcode >> 3 & 3]; break;
    default: execute_special(c, opcode); break;
    }
}

#endif
