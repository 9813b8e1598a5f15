#include "inspect/operands.h"

enum { PREFIX_IX = 0xDD, PREFIX_IY = 0xFD, MOST_PREFIXES = 4, MEMORY = 6, OPCODE_HALT = 0x76 };

Operation operation_at_pc(const Guest *guest)
{
    Operation operation = {.index = REGISTER_H, .indirect = guest->hl};
    int at = guest->pc, opcode = peek(guest, at++);
    for (int i = 0; i < MOST_PREFIXES && (opcode == PREFIX_IX || opcode == PREFIX_IY); i++) {
        operation.index = opcode == PREFIX_IX ? REGISTER_IXH : REGISTER_IYH;
        operation.indirect = to_word((opcode == PREFIX_IX ? guest->ix : guest->iy) + signed_byte(peek(guest, at + 1)));
        opcode = peek(guest, at++);
    }
    if (opcode == PREFIX_ED) {
        operation.index = REGISTER_H;
        operation.indirect = guest->hl;
    }
    if (opcode == PREFIX_CB || opcode == PREFIX_ED) {
        operation.prefix = opcode;
        at += operation.index != REGISTER_H;
        opcode = peek(guest, at++);
    }
    operation.opcode = opcode;
    operation.x = opcode >> 6;
    operation.y = opcode >> 3 & 7;
    operation.z = opcode & 7;
    operation.operand = at;
    return operation;
}

uint8_t condition_flag(int y)
{
    static const uint8_t flags[] = {FLAG_Z, FLAG_C, FLAG_PV, FLAG_S};
    return flags[y >> 1 & 3];
}

bool condition_holds(const Guest *guest, int y)
{
    return flag(guest, condition_flag(y)) == (y & 1);
}

static Accesses transfer(int address, int length, bool reads, bool writes)
{
    return (Accesses){to_word(address), reads ? length : 0, to_word(address), writes ? length : 0};
}

static Accesses extended_accesses(const Guest *guest, const Operation *operation)
{
    const int y = operation->y, z = operation->z;
    if (operation->x == 1 && z == 3)
        return transfer(peek_word(guest, operation->operand), 2, y & 1, !(y & 1));
    if (operation->x == 1 && z == 7 && (y == 4 || y == 5))
        return transfer(guest->hl, 1, true, true);
    if (operation->x != 2 || y < 4 || z > 3)
        return (Accesses){0};
    return z == 0 ? (Accesses){guest->hl, 1, guest->de, 1} : transfer(guest->hl, 1, z != 2, z == 2);
}

static Accesses low_quarter_accesses(const Guest *guest, const Operation *operation)
{
    const int y = operation->y, z = operation->z;
    if (z == 2) {
        const int address = y < 2 ? guest->bc : y < 4 ? guest->de : peek_word(guest, operation->operand);
        return transfer(address, y >> 1 == 2 ? 2 : 1, y & 1, !(y & 1));
    }
    return y == MEMORY && z >= 4 && z <= 6 ? transfer(operation->indirect, 1, z != 6, true) : (Accesses){0};
}

static Accesses stack_accesses(const Guest *guest, const Operation *operation)
{
    const int y = operation->y, z = operation->z, opcode = operation->opcode;
    const bool pops = (z == 0 && condition_holds(guest, y)) || (z == 1 && !(y & 1)) || opcode == 0xC9;
    const bool pushes = (z == 4 && condition_holds(guest, y)) || (z == 5 && !(y & 1)) || opcode == 0xCD || z == 7;
    if (opcode == 0xE3)
        return transfer(guest->sp, 2, true, true);
    return transfer(pushes ? guest->sp - 2 : guest->sp, 2, pops, pushes);
}

Accesses operation_accesses(const Guest *guest, const Operation *operation)
{
    if (operation->prefix == PREFIX_ED)
        return extended_accesses(guest, operation);
    if (operation->prefix == PREFIX_CB) {
        const bool in_memory = operation->z == MEMORY || operation->index != REGISTER_H;
        return transfer(operation->indirect, 1, in_memory, in_memory && operation->x != 1);
    }
    if (operation->x == 0)
        return low_quarter_accesses(guest, operation);
    if (operation->x == 3)
        return stack_accesses(guest, operation);
    if (operation->opcode == OPCODE_HALT)
        return (Accesses){0};
    return transfer(operation->indirect, 1, operation->z == MEMORY, operation->x == 1 && operation->y == MEMORY);
}
