/* The instruction loop with a test before each instruction. The opcode is a constant in each case, so the compiler
 * keeps only the part of the test that applies to it. */
#include "z80/watch.h"

#include "z80/prefixed.h"

enum { FIELD_MEMORY = 6, PREFIX_CB = 0xCB, PREFIX_DD = 0xDD, PREFIX_ED = 0xED, PREFIX_FD = 0xFD };

INLINE unsigned byte_ahead(const Core *c, unsigned distance)
{
    const unsigned address = wrap(c->pc + distance);
    return c->cpu->bus.read[address >> Z80_PAGE_SHIFT][address & Z80_PAGE_MASK];
}

INLINE unsigned word_marks(const uint8_t *marks, unsigned address)
{
    return marks[wrap(address)] | marks[wrap(address + 1)];
}

INLINE unsigned operand_marks(const Core *c, const uint8_t *marks, unsigned distance)
{
    return word_marks(marks, byte_ahead(c, distance) | byte_ahead(c, distance + 1) << 8);
}

/* The marks on what an opcode may read or write. `indirect` is its (HL), and `operand` is counted from PC. */
INLINE unsigned data_marks(const Core *c, const uint8_t *marks, unsigned opcode, unsigned indirect, unsigned operand)
{
    const unsigned x = opcode >> 6, y = opcode >> 3 & 7, z = opcode & 7;
    if (x == 0 && z == 2)
        return y < 2 ? marks[c->bc] : y < 4 ? marks[c->de] : operand_marks(c, marks, operand);
    if (x == 3 && (z <= 1 || opcode == 0xE3))
        return word_marks(marks, c->sp);
    if (x == 3)
        return z == 4 || z == 5 || z == 7 ? word_marks(marks, c->sp - 2) : opcode == PREFIX_CB ? marks[indirect] : 0;
    const bool in_memory = x == 0 ? y == FIELD_MEMORY && z >= 4 : z == FIELD_MEMORY || (x == 1 && y == FIELD_MEMORY);
    return in_memory ? marks[indirect] : 0;
}

INLINE bool instruction_is_wanted(const Core *c, const Z80Watch *watch, unsigned opcode)
{
    const uint8_t *marks = watch->marks;
    Z80Prefix prefix = Z80_UNPREFIXED;
    unsigned data;
    if (opcode == PREFIX_DD || opcode == PREFIX_FD) {
        const unsigned index = opcode == PREFIX_DD ? c->cpu->ix : c->cpu->iy;
        prefix = opcode == PREFIX_DD ? Z80_AFTER_DD : Z80_AFTER_FD;
        data = data_marks(c, marks, byte_ahead(c, 1), wrap(index + (unsigned)signed_byte((int)byte_ahead(c, 2))), 2);
    } else if (opcode == PREFIX_ED) {
        prefix = Z80_AFTER_ED;
        data = (byte_ahead(c, 1) & 0xC7) == 0x43 ? operand_marks(c, marks, 2) : marks[c->hl] | marks[c->de];
    } else {
        prefix = opcode == PREFIX_CB ? Z80_AFTER_CB : Z80_UNPREFIXED;
        data = data_marks(c, marks, opcode, c->hl, 1);
    }
    const uint32_t concerns = watch->concerns->of[prefix][prefix == Z80_UNPREFIXED ? opcode : byte_ahead(c, 1)];
    return (concerns & watch->wanted) | (data & Z80_MARK_DATA) ||
           (opcode == Z80_TRAP_OPCODE && c->cpu->bus.traps[c->pc >> Z80_PAGE_SHIFT]);
}

INLINE bool place_is_wanted(const Core *c, const Z80Watch *watch)
{
    return c->pc - watch->code.start >= watch->code.size || watch->marks[c->pc] & Z80_MARK_CODE ||
           c->sp - watch->forbidden_sp.start < watch->forbidden_sp.size;
}

/* Returns false, having done nothing, if the instruction is wanted. */
/* NOLINTNEXTLINE(readability-function-size): it is 256 cases. */
INLINE bool run_instruction(Core *c, const Z80Watch *watch)
{
#define OPCODE(number, action)                                                                                         \
    case 0x##number:                                                                                                   \
        if (RARELY(instruction_is_wanted(c, watch, 0x##number)))                                                       \
            return false;                                                                                              \
        opcode_cycle(c);                                                                                               \
        (action);                                                                                                      \
        end_instruction(c);                                                                                            \
        return true;

    switch (peek_opcode(c)) {
    default:
#include "z80/opcodes.inc"
    }
}

INLINE void run_watched(Z80 *cpu, Z80Watch *watch, Z80Timing timing)
{
    Burst burst;
    Core core = core_enter(cpu, &burst, timing, (int)earlier(cpu->deadline - cpu->now, LONGEST_BURST));
    while (!RARELY(place_is_wanted(&core, watch))) {
        const uint16_t pc = (uint16_t)core.pc;
        if (!run_instruction(&core, watch))
            break;
        watch->last_pc = pc;
        watch->steps++;
        if (RARELY(core.time >= 0))
            break;
    }
    if (watch->steps)
        core_leave(&core);
}

void z80_run_watched(Z80 *cpu, Z80Watch *watch)
{
    watch->steps = 0;
    if (cpu->now >= cpu->deadline || cpu->halted || cpu->nmi_pending || (cpu->interrupt_line && cpu->iff1))
        return;
    if (cpu->bus.timing == Z80_TIMING_GRID)
        run_watched(cpu, watch, Z80_TIMING_GRID);
    else if (cpu->bus.timing == Z80_TIMING_CONTENDED)
        run_watched(cpu, watch, Z80_TIMING_CONTENDED);
}
