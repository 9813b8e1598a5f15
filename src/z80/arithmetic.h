/* The Z80's arithmetic and logic, with every flag. */
#ifndef Z80_ARITHMETIC_H
#define Z80_ARITHMETIC_H

#include "z80/core.h"

enum { FLAGS_53 = FLAG_5 | FLAG_3, FLAGS_SZP = FLAG_S | FLAG_Z | FLAG_PV };

/* The flags that follow from a result byte. */
typedef struct Z80FlagTables {
    uint8_t sign_zero[256]; /* S, Z, 5 and 3 */
    uint8_t logic[256];     /* those and parity */
    uint8_t incremented[256];
    uint8_t decremented[256];
} Z80FlagTables;

extern const Z80FlagTables z80_flags;

INLINE void set_flags(Core *c, unsigned flags)
{
    c->f = flags;
    c->burst->flags_set = c->fetches;
}

INLINE unsigned carry(const Core *c)
{
    return c->f & FLAG_C;
}

/* C, H and V from the carries into each bit of a sum or difference of bytes. */
INLINE unsigned carry_flags(unsigned carries)
{
    return (carries >> 8 & FLAG_C) | (carries & FLAG_H) | ((carries + 0x80) >> 6 & FLAG_PV);
}

INLINE void add_with(Core *c, unsigned value, unsigned carry_in)
{
    const unsigned sum = c->a + value + carry_in;
    set_flags(c, z80_flags.sign_zero[sum & 0xFF] | carry_flags(c->a ^ value ^ sum));
    c->a = sum & 0xFF;
}

INLINE void subtract_with(Core *c, unsigned value, unsigned carry_in)
{
    const unsigned difference = c->a - value - carry_in;
    set_flags(c, z80_flags.sign_zero[difference & 0xFF] | carry_flags(c->a ^ value ^ difference) | FLAG_N);
    c->a = difference & 0xFF;
}

INLINE void add_a(Core *c, unsigned value)
{
    add_with(c, value, 0);
}

INLINE void adc_a(Core *c, unsigned value)
{
    add_with(c, value, carry(c));
}

INLINE void sub_a(Core *c, unsigned value)
{
    subtract_with(c, value, 0);
}

INLINE void sbc_a(Core *c, unsigned value)
{
    subtract_with(c, value, carry(c));
}

INLINE void and_a(Core *c, unsigned value)
{
    c->a &= value;
    set_flags(c, z80_flags.logic[c->a] | FLAG_H);
}

INLINE void xor_a(Core *c, unsigned value)
{
    c->a ^= value;
    set_flags(c, z80_flags.logic[c->a]);
}

INLINE void or_a(Core *c, unsigned value)
{
    c->a |= value;
    set_flags(c, z80_flags.logic[c->a]);
}

/* Flags 5 and 3 come from the operand. */
INLINE void cp_a(Core *c, unsigned value)
{
    const unsigned difference = c->a - value;
    set_flags(c, (z80_flags.sign_zero[difference & 0xFF] & (FLAG_S | FLAG_Z)) | (value & FLAGS_53) |
                     carry_flags(c->a ^ value ^ difference) | FLAG_N);
}

/* The operation in bits 3 to 5 of an opcode. */
INLINE void operate_on_a(Core *c, unsigned opcode, unsigned value)
{
    switch (opcode >> 3 & 7) {
    case 0: add_a(c, value); break;
    case 1: adc_a(c, value); break;
    case 2: sub_a(c, value); break;
    case 3: sbc_a(c, value); break;
    case 4: and_a(c, value); break;
    case 5: xor_a(c, value); break;
    case 6: or_a(c, value); break;
    default: cp_a(c, value); break;
    }
}

INLINE unsigned increment(Core *c, unsigned value)
{
    const unsigned result = (value + 1) & 0xFF;
    set_flags(c, z80_flags.incremented[result] | carry(c));
    return result;
}

INLINE unsigned decrement(Core *c, unsigned value)
{
    const unsigned result = (value - 1) & 0xFF;
    set_flags(c, z80_flags.decremented[result] | carry(c));
    return result;
}

INLINE void negate(Core *c)
{
    const unsigned value = c->a;
    c->a = 0;
    sub_a(c, value);
}

INLINE void complement(Core *c)
{
    c->a ^= 0xFF;
    set_flags(c, (c->f & (FLAGS_SZP | FLAG_C)) | (c->a & FLAGS_53) | FLAG_H | FLAG_N);
}

INLINE void decimal_adjust(Core *c)
{
    const bool high = carry(c) || c->a > 0x99;
    const bool low = (c->f & FLAG_H) || (c->a & 0x0F) > 9;
    const unsigned correction = (high ? 0x60U : 0) | (low ? 0x06U : 0);
    const unsigned result = (c->f & FLAG_N ? c->a - correction : c->a + correction) & 0xFF;
    set_flags(c, z80_flags.logic[result] | ((c->a ^ result) & FLAG_H) | (c->f & FLAG_N) | high);
    c->a = result;
}

/* Z80.q as the instruction before this opcode left it. */
INLINE unsigned previous_q(const Core *c)
{
    if (c->fetches == 1)
        return c->cpu->q;
    return c->burst->flags_set == c->fetches - 1 ? c->f : 0;
}

/* SCF and CCF take flags 5 and 3 from A, and keep the old ones too unless the instruction before set the flags. */
INLINE void set_carry_flags(Core *c, unsigned flags)
{
    set_flags(c, (c->f & FLAGS_SZP) | (((previous_q(c) ^ c->f) | c->a) & FLAGS_53) | flags);
}

/* ---- Words ---- */

INLINE unsigned add_words(Core *c, unsigned left, unsigned right)
{
    const unsigned sum = left + right;
    refresh_cycles(c, 7);
    c->cpu->memptr = (uint16_t)(left + 1);
    set_flags(c, (c->f & FLAGS_SZP) | (sum >> 8 & FLAGS_53) | ((left ^ right ^ sum) >> 8 & FLAG_H) | sum >> 16);
    return wrap(sum);
}

/* Ends ADC HL or SBC HL. */
INLINE void take_word_result(Core *c, unsigned operand, unsigned result, unsigned subtracted)
{
    refresh_cycles(c, 7);
    c->cpu->memptr = (uint16_t)(c->hl + 1);
    set_flags(c, (result >> 8 & (FLAG_S | FLAGS_53)) | (wrap(result) ? 0 : FLAG_Z) |
                     carry_flags((c->hl ^ operand ^ result) >> 8) | subtracted);
    c->hl = wrap(result);
}

INLINE void adc_hl(Core *c, unsigned value)
{
    take_word_result(c, value, c->hl + value + carry(c), 0);
}

INLINE void sbc_hl(Core *c, unsigned value)
{
    take_word_result(c, value, c->hl - value - carry(c), FLAG_N);
}

/* ---- Shifts and bits ---- */

enum { RLC, RRC, RL, RR, SLA, SRA, SLL, SRL };

/* The shifted byte, with the new carry in bit 8. */
INLINE unsigned shift(const Core *c, unsigned kind, unsigned value)
{
    const unsigned right = value >> 1 | (value & 1) << 8;
    switch (kind) {
    case RLC: return value << 1 | value >> 7;
    case RRC: return right | (value & 1) << 7;
    case RL: return value << 1 | carry(c);
    case RR: return right | carry(c) << 7;
    case SLA: return value << 1;
    case SRA: return right | (value & 0x80);
    case SLL: return value << 1 | 1;
    default: return right;
    }
}

/* RLCA, RRCA, RLA and RRA. */
INLINE void rotate_a(Core *c, unsigned kind)
{
    const unsigned result = shift(c, kind, c->a);
    c->a = result & 0xFF;
    set_flags(c, (c->f & FLAGS_SZP) | (result & FLAGS_53) | result >> 8);
}

INLINE bool is_bit_test(unsigned opcode)
{
    return opcode >> 6 == 1;
}

/* What an opcode after CB makes of a byte. BIT takes flags 5 and 3 from `leak`. */
INLINE unsigned operate_on_bits(Core *c, unsigned opcode, unsigned value, unsigned leak)
{
    const unsigned number = opcode >> 3 & 7;
    if (opcode < 0x40) {
        const unsigned result = shift(c, number, value);
        set_flags(c, z80_flags.logic[result & 0xFF] | result >> 8);
        return result & 0xFF;
    }
    const unsigned mask = 1U << number;
    if (!is_bit_test(opcode))
        return opcode & 0x40 ? value | mask : value & ~mask;
    set_flags(c, (z80_flags.logic[value & mask] & FLAGS_SZP) | (leak & FLAGS_53) | FLAG_H | carry(c));
    return value;
}

#endif
