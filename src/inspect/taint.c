#include "inspect/taint.h"

#include "inspect/operands.h"
#include "z80/watch.h"

#include <string.h>

enum { IN_MEMORY = -1, FIELD_MEMORY = 6, ALL_FLAGS = 0xFF, RESULT_FLAGS = FLAG_S | FLAG_Z | FLAG_PV };
enum { ALU_ADD, ALU_ADC, ALU_SUB, ALU_SBC, ALU_AND, ALU_XOR, ALU_OR, ALU_CP };
enum { SHIFT_RLC, SHIFT_RRC, SHIFT_RL, SHIFT_RR, SHIFT_SLA, SHIFT_SRA, SHIFT_SLL, SHIFT_SRL };

static const Taint defined = {0};

typedef struct Tracker {
    Taints *taints;
    Taint *registers;
    const Guest *guest;
    Operation operation;
} Tracker;

/* ---- Using ---- */

static void note_misuse(Taints *taints, Taint taint, int holder)
{
    if (taint.bits && !taints->misused) {
        taints->misused = true;
        taints->misuse = (Misuse){taint, holder};
    }
}

/* Once reported, the bits count as defined, so that one fault gives one finding. */
static void use_bits(Taints *taints, int index, int bits)
{
    Taint taint = taints->registers.of[index];
    taint.bits &= low_byte(bits);
    note_misuse(taints, taint, index);
    taints->registers.of[index].bits &= low_byte(~bits);
}

static void use(Tracker *tracker, int index)
{
    use_bits(tracker->taints, index, 0xFF);
}

static void use_pair(Tracker *tracker, int high)
{
    use(tracker, high);
    use(tracker, high + 1);
}

static void use_flag(Tracker *tracker, int mask)
{
    use_bits(tracker->taints, REGISTER_F, mask);
}

/* ---- Moving ---- */

static Taint load(const Tracker *tracker, int address)
{
    if (!(tracker->taints->marks[to_word(address)] & Z80_MARK_DATA))
        return defined;
    const Taint taint = tracker->taints->memory[to_word(address)];
    return taint.stored == peek(tracker->guest, address) ? taint : defined;
}

static void store(Tracker *tracker, int address, Taint taint, uint8_t value)
{
    uint8_t *mark = &tracker->taints->marks[to_word(address)];
    *mark = low_byte(taint.bits ? *mark | Z80_MARK_DATA : *mark & ~Z80_MARK_DATA);
    taint.stored = value;
    tracker->taints->memory[to_word(address)] = taint;
}

static void spill(Tracker *tracker, int address, int index)
{
    const Taint taint = tracker->registers[index];
    store(tracker, address, taint, taint.bits ? register_value(tracker->guest, index) : 0);
}

/* LD to memory. A value that has been worked on is a result, not something merely saved. */
static void store_register(Tracker *tracker, int address, int index)
{
    if (tracker->registers[index].worked_on)
        use(tracker, index);
    spill(tracker, address, index);
}

static void store_defined(Tracker *tracker, int address, int length)
{
    for (int i = 0; i < length; i++)
        store(tracker, address + i, defined, 0);
}

static void load_pair(Tracker *tracker, int high, int address)
{
    tracker->registers[high + 1] = load(tracker, address);
    tracker->registers[high] = load(tracker, address + 1);
}

static void store_pair(Tracker *tracker, int address, int high)
{
    store_register(tracker, address, high + 1);
    store_register(tracker, address + 1, high);
}

static void exchange(Tracker *tracker, int first, int second, int count)
{
    for (int i = 0; i < count; i++) {
        const Taint was = tracker->registers[first + i];
        tracker->registers[first + i] = tracker->registers[second + i];
        tracker->registers[second + i] = was;
    }
}

/* The register in a three-bit field; `plain` if the instruction also has (IX+d), so that H and L are themselves. */
static int register_in(const Tracker *tracker, int field, bool plain)
{
    if (field == REGISTER_H || field == REGISTER_L)
        return plain ? field : tracker->operation.index + field - REGISTER_H;
    return field == 7 ? REGISTER_A : field;
}

/* The pair in a two-bit field: BC, DE, HL or its stand-in, AF. The last is SP in all but PUSH and POP. */
static int pair_in(const Tracker *tracker, int field)
{
    return field == 2 ? tracker->operation.index : 2 * field;
}

static int indirect(Tracker *tracker)
{
    use_pair(tracker, tracker->operation.index);
    return tracker->operation.indirect;
}

/* ---- Working ---- */

static Taint with_bits(Taint taint, int bits)
{
    taint.bits = low_byte(bits);
    taint.worked_on = true;
    return taint;
}

/* The flags in `written` become defined, but for those in `following` if `cause` is not. */
static void set_flags(Tracker *tracker, int written, int following, Taint cause)
{
    Taint *flags = &tracker->registers[REGISTER_F];
    flags->bits &= low_byte(~written);
    if (cause.bits && following)
        *flags = with_bits(cause, flags->bits | following);
}

static void define_flags(Tracker *tracker, int written)
{
    set_flags(tracker, written, 0, defined);
}

static Taint carry_taint(const Tracker *tracker)
{
    return with_bits(tracker->registers[REGISTER_F], tracker->registers[REGISTER_F].bits & FLAG_C);
}

static void shift(Tracker *tracker, Taint *value, int kind, bool sets_all_flags)
{
    const Taint carry = carry_taint(tracker);
    const int bits = value->bits, out = kind & 1 ? bits & 1 : bits >> 7;
    const int in = kind <= SHIFT_RRC ? out : kind <= SHIFT_RR ? carry.bits : kind == SHIFT_SRA ? bits >> 7 : 0;
    set_flags(tracker, FLAG_C | FLAG_H | FLAG_N, FLAG_C, with_bits(*value, out));
    *value = with_bits(bits ? *value : carry, kind & 1 ? bits >> 1 | in << 7 : bits << 1 | in);
    if (sets_all_flags)
        set_flags(tracker, RESULT_FLAGS, RESULT_FLAGS, *value);
}

static void count(Tracker *tracker, int index)
{
    Taint *value = &tracker->registers[index];
    *value = with_bits(*value, value->bits ? 0xFF : 0);
    set_flags(tracker, ALL_FLAGS & ~FLAG_C, RESULT_FLAGS, *value);
}

static void count_pair(Tracker *tracker, int high)
{
    for (Taint *half = &tracker->registers[high]; half < &tracker->registers[high + 2]; half++)
        *half = with_bits(*half, half->bits ? 0xFF : 0);
}

/* XOR A, OR A, SBC A,A and their like are idioms that do not care what A held. */
static void operate_on_itself(Tracker *tracker, int operation)
{
    Taint *a = &tracker->registers[REGISTER_A];
    if (operation <= ALU_ADC) {
        shift(tracker, a, operation == ALU_ADD ? SHIFT_SLA : SHIFT_RL, true);
    } else if (operation == ALU_SBC) {
        *a = with_bits(carry_taint(tracker), carry_taint(tracker).bits ? 0xFF : 0);
        set_flags(tracker, ALL_FLAGS, RESULT_FLAGS | FLAG_C, *a);
    } else {
        if (operation == ALU_SUB || operation == ALU_XOR)
            *a = defined;
        set_flags(tracker, ALL_FLAGS, operation == ALU_CP ? 0 : RESULT_FLAGS, *a);
    }
}

/* The operand is defined by now. A mask can make A's undefined bits harmless. */
static void operate(Tracker *tracker, int operation, int operand)
{
    Taint *a = &tracker->registers[REGISTER_A];
    if (operation == ALU_AND || operation == ALU_OR) {
        *a = with_bits(*a, a->bits & (operation == ALU_AND ? operand : ~operand));
        set_flags(tracker, ALL_FLAGS, RESULT_FLAGS, *a);
        return;
    }
    use(tracker, REGISTER_A);
    if (operation == ALU_ADC || operation == ALU_SBC)
        use_flag(tracker, FLAG_C);
    define_flags(tracker, ALL_FLAGS);
}

static void track_arithmetic(Tracker *tracker)
{
    const Operation *operation = &tracker->operation;
    const int index = register_in(tracker, operation->z, false);
    Taint *a = &tracker->registers[REGISTER_A];
    if (operation->z == FIELD_MEMORY) {
        note_misuse(tracker->taints, load(tracker, indirect(tracker)), IN_MEMORY);
        operate(tracker, operation->y, peek(tracker->guest, operation->indirect));
    } else if (index == REGISTER_A) {
        operate_on_itself(tracker, operation->y);
    } else if (operation->y == ALU_AND && !a->bits) {
        *a = tracker->registers[index];
        operate(tracker, ALU_AND, tracker->guest->a);
    } else {
        use(tracker, index);
        operate(tracker, operation->y, register_value(tracker->guest, index));
    }
}

static void add_pairs(Tracker *tracker, int field, bool with_carry)
{
    const int high = tracker->operation.index;
    if (with_carry)
        use_flag(tracker, FLAG_C);
    if (field == 2 && !with_carry) {
        shift(tracker, &tracker->registers[high + 1], SHIFT_SLA, false);
        shift(tracker, &tracker->registers[high], SHIFT_RL, false);
        return;
    }
    if (field == 2)
        tracker->registers[high] = tracker->registers[high + 1] = defined;
    use_pair(tracker, high);
    if (field < 2)
        use_pair(tracker, pair_in(tracker, field));
    define_flags(tracker, with_carry ? ALL_FLAGS : FLAG_C | FLAG_H | FLAG_N);
}

/* ---- Instructions, by the quarters of the opcode map ---- */

static void track_indirect_load(Tracker *tracker)
{
    const int y = tracker->operation.y, field = y >> 1;
    const Guest *guest = tracker->guest;
    const int address = field == 0 ? guest->bc : field == 1 ? guest->de : peek_word(guest, tracker->operation.operand);
    if (field < 2)
        use_pair(tracker, pair_in(tracker, field));
    if (field == 2 && y & 1)
        load_pair(tracker, tracker->operation.index, address);
    else if (field == 2)
        store_pair(tracker, address, tracker->operation.index);
    else if (y & 1)
        tracker->registers[REGISTER_A] = load(tracker, address);
    else
        store_register(tracker, address, REGISTER_A);
}

static void track_accumulator_operation(Tracker *tracker)
{
    enum { DAA = 4, CPL, SCF };
    const int y = tracker->operation.y;
    if (y < DAA) {
        shift(tracker, &tracker->registers[REGISTER_A], y, false);
    } else if (y == DAA) {
        use(tracker, REGISTER_A);
        use_flag(tracker, FLAG_C);
        define_flags(tracker, ALL_FLAGS);
    } else {
        tracker->registers[REGISTER_A].worked_on |= y == CPL;
        define_flags(tracker, FLAG_H | FLAG_N | (y == SCF ? FLAG_C : 0));
    }
}

static void track_count_or_constant(Tracker *tracker)
{
    const int y = tracker->operation.y;
    const bool constant = tracker->operation.z == 6;
    if (y == FIELD_MEMORY) {
        const int address = indirect(tracker);
        if (!constant) {
            note_misuse(tracker->taints, load(tracker, address), IN_MEMORY);
            define_flags(tracker, ALL_FLAGS & ~FLAG_C);
        }
        store_defined(tracker, address, 1);
    } else if (constant) {
        tracker->registers[register_in(tracker, y, false)] = defined;
    } else {
        count(tracker, register_in(tracker, y, false));
    }
}

static void track_first_quarter(Tracker *tracker)
{
    const int y = tracker->operation.y, high = pair_in(tracker, y >> 1);
    const bool on_sp = y >> 1 == 3;
    switch (tracker->operation.z) {
    case 0:
        if (y == 1)
            exchange(tracker, REGISTER_A, REGISTER_A + REGISTER_ALTERNATE, 2);
        else if (y == 2)
            use(tracker, REGISTER_B);
        else if (y >= 4)
            use_flag(tracker, condition_flag(y - 4));
        break;
    case 1:
        if (y & 1)
            add_pairs(tracker, y >> 1, false);
        else if (!on_sp)
            tracker->registers[high] = tracker->registers[high + 1] = defined;
        break;
    case 2: track_indirect_load(tracker); break;
    case 3:
        if (!on_sp)
            count_pair(tracker, high);
        break;
    case 7: track_accumulator_operation(tracker); break;
    default: track_count_or_constant(tracker);
    }
}

static void track_move(Tracker *tracker)
{
    const int to = tracker->operation.y, from = tracker->operation.z;
    if (to == FIELD_MEMORY && from != FIELD_MEMORY)
        store_register(tracker, indirect(tracker), register_in(tracker, from, true));
    else if (from == FIELD_MEMORY && to != FIELD_MEMORY)
        tracker->registers[register_in(tracker, to, true)] = load(tracker, indirect(tracker));
    else if (to != FIELD_MEMORY)
        tracker->registers[register_in(tracker, to, false)] = tracker->registers[register_in(tracker, from, false)];
}

static void exchange_with_stack(Tracker *tracker, int high)
{
    const int sp = tracker->guest->sp;
    const Taint low_half = load(tracker, sp), high_half = load(tracker, sp + 1);
    spill(tracker, sp, high + 1);
    spill(tracker, sp + 1, high);
    tracker->registers[high + 1] = low_half;
    tracker->registers[high] = high_half;
}

static void track_last_quarter(Tracker *tracker)
{
    const Operation *operation = &tracker->operation;
    const int y = operation->y, z = operation->z, sp = tracker->guest->sp, high = pair_in(tracker, y >> 1);
    if (z == 0 || z == 2 || z == 4)
        use_flag(tracker, condition_flag(y));
    if (z == 1 && !(y & 1))
        load_pair(tracker, high, sp);
    if (z == 5 && !(y & 1)) {
        spill(tracker, sp - 2, high + 1);
        spill(tracker, sp - 1, high);
    }
    if (z == 6)
        operate(tracker, y, peek(tracker->guest, operation->operand));
    if (z == 7 || operation->opcode == 0xCD || (z == 4 && condition_holds(tracker->guest, y)))
        store_defined(tracker, sp - 2, 2);
    switch (operation->opcode) {
    case 0xD3: use(tracker, REGISTER_A); break;                             /* OUT (n),A */
    case 0xD9: exchange(tracker, REGISTER_B, REGISTER_ALTERNATE, 6); break; /* EXX */
    case 0xDB: tracker->registers[REGISTER_A] = defined; break;             /* IN A,(n) */
    case 0xE3: exchange_with_stack(tracker, operation->index); break;       /* EX (SP),HL */
    case 0xEB: exchange(tracker, REGISTER_D, REGISTER_H, 2); break;         /* EX DE,HL */
    case 0xE9:                                                              /* JP (HL) */
    case 0xF9: use_pair(tracker, operation->index); break;                  /* LD SP,HL */
    default: break;
    }
}

static void track_bit_operation(Tracker *tracker)
{
    const Operation *operation = &tracker->operation;
    const bool in_memory = operation->z == FIELD_MEMORY || operation->index != REGISTER_H;
    const int index = register_in(tracker, operation->z, true), bit = 1 << operation->y;
    Taint value = in_memory ? load(tracker, indirect(tracker)) : tracker->registers[index];
    if (operation->x == 1) {
        set_flags(tracker, ALL_FLAGS & ~FLAG_C, FLAG_Z, with_bits(value, value.bits & bit));
        return;
    }
    if (operation->x == 0)
        shift(tracker, &value, operation->y, true);
    else
        value.bits &= low_byte(~bit);
    if (in_memory)
        store_defined(tracker, operation->indirect, 1);
    if (operation->z != FIELD_MEMORY)
        tracker->registers[index] = value;
}

static void track_block_operation(Tracker *tracker)
{
    enum { COPY, COMPARE, INPUT };
    const Guest *guest = tracker->guest;
    const int kind = tracker->operation.z;
    const bool repeats = tracker->operation.y >= 6;
    use_pair(tracker, REGISTER_H);
    if (kind >= INPUT)
        use(tracker, (int)tracker->taints->port_register);
    if (repeats)
        use(tracker, REGISTER_B);
    if (repeats && kind < INPUT)
        use(tracker, REGISTER_C);
    if (kind == COPY) {
        use_pair(tracker, REGISTER_D);
        store(tracker, guest->de, load(tracker, guest->hl), peek(guest, guest->hl));
    } else if (kind == COMPARE) {
        use(tracker, REGISTER_A);
    } else if (kind == INPUT) {
        store_defined(tracker, guest->hl, 1);
    }
    define_flags(tracker, kind == COPY ? FLAG_PV | FLAG_H | FLAG_N : ALL_FLAGS & ~FLAG_C);
}

/* LD I,A, LD R,A, LD A,I, LD A,R, RRD and RLD. */
static void track_special_transfer(Tracker *tracker)
{
    const int y = tracker->operation.y;
    Taint *a = &tracker->registers[REGISTER_A];
    if (y == 0)
        use(tracker, REGISTER_A);
    if (y < 2 || y > 5)
        return;
    if (y >= 4)
        store_defined(tracker, indirect(tracker), 1);
    a->bits &= y >= 4 ? 0xF0 : 0;
    set_flags(tracker, ALL_FLAGS & ~FLAG_C, RESULT_FLAGS, *a);
}

static void track_port_access(Tracker *tracker)
{
    const int y = tracker->operation.y;
    const bool input = tracker->operation.z == 0;
    use(tracker, (int)tracker->taints->port_register);
    if (input)
        define_flags(tracker, ALL_FLAGS & ~FLAG_C);
    if (y != FIELD_MEMORY && input)
        tracker->registers[register_in(tracker, y, true)] = defined;
    else if (y != FIELD_MEMORY)
        use(tracker, register_in(tracker, y, true));
}

static void track_extended(Tracker *tracker)
{
    const Operation *operation = &tracker->operation;
    const int y = operation->y, z = operation->z, address = peek_word(tracker->guest, operation->operand);
    if (operation->x == 2 && y >= 4 && z <= 3)
        track_block_operation(tracker);
    if (operation->x != 1)
        return;
    if (z <= 1)
        track_port_access(tracker);
    else if (z == 2)
        add_pairs(tracker, y >> 1, true);
    else if (z == 3 && y >> 1 == 3)
        store_defined(tracker, address, y & 1 ? 0 : 2);
    else if (z == 3 && y & 1)
        load_pair(tracker, pair_in(tracker, y >> 1), address);
    else if (z == 3)
        store_pair(tracker, address, pair_in(tracker, y >> 1));
    else if (z == 4)
        operate(tracker, ALU_SUB, 0);
    else if (z == 7)
        track_special_transfer(tracker);
}

void taints_clear(Taints *taints)
{
    memset(taints->marks, 0, COUNT_OF(taints->memory));
    taints->registers = (RegisterTaints){0};
}

uint32_t tainted_registers(const RegisterTaints *registers)
{
    uint32_t set = 0;
    for (int i = 0; i < REGISTER_COUNT; i++)
        set |= (uint32_t)(registers->of[i].bits != 0) << i;
    return set;
}

const Misuse *taints_step(Taints *taints, const Guest *guest)
{
    Tracker tracker = {taints, taints->registers.of, guest, operation_at_pc(guest)};
    taints->misused = false;
    if (tracker.operation.prefix == PREFIX_CB)
        track_bit_operation(&tracker);
    else if (tracker.operation.prefix == PREFIX_ED)
        track_extended(&tracker);
    else if (tracker.operation.x == 0)
        track_first_quarter(&tracker);
    else if (tracker.operation.x == 1)
        track_move(&tracker);
    else if (tracker.operation.x == 2)
        track_arithmetic(&tracker);
    else
        track_last_quarter(&tracker);
    return taints->misused ? &taints->misuse : NULL;
}

const Misuse *taints_use(Taints *taints, Location location)
{
    taints->misused = false;
    for (int i = 0; i < location.count; i++)
        use_bits(taints, location.first + i, location.bits);
    return taints->misused ? &taints->misuse : NULL;
}

void taints_apply_contract(Taints *taints, const Guest *guest, const Contract *contract, int entry, int caller)
{
    Taint *registers = taints->registers.of;
    for (int i = 0; i < REGISTER_COUNT; i++)
        if (contract->corrupted[i])
            registers[i] = (Taint){.bits = registers[i].bits | contract->corrupted[i],
                                   .source = low_byte(i),
                                   .entry = to_word(entry),
                                   .caller = to_word(caller)};
    for (const Parameter *output = contract->outputs; output < contract->outputs + contract->output_count; output++)
        for (int i = 0; i < output->location.count && output_is_given(guest, output); i++)
            registers[output->location.first + i].bits &= low_byte(~output->location.bits);
}
