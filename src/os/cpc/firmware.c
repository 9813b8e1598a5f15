/* The lower ROM: its managers, and the vectors in RAM that lead to them. */
#include "os/cpc/firmware.h"

enum {
    OPCODE_JP = 0xC3,
    OPCODE_LOW_JUMP = 0xCF,
    OPCODE_FIRM_JUMP = 0xEF,
    LOW_ADDRESS_UPPER_ROM_OFF = 0x8000,
};

static const Manager *const managers[] = {
    NULL,
};

static void build(Rom *rom)
{
    (void)rom;
}

const RomSpec cpc_firmware_rom = {
    .name = "the firmware ROM",
    .slot = "lower",
    .managers = managers,
    .payment_point = 0x3FFF,
    .build = build,
};

int cpc_routine(const Guest *guest, int vector)
{
    for (const Manager *const *manager = managers; *manager; manager++) {
        const SystemCall *row = manager_find_call(*manager, guest->model, vector);
        if (row)
            return row->address[guest->model];
    }
    return NOWHERE;
}

static void write_vector(Guest *guest, int vector, int opcode, int operand)
{
    poke(guest, vector, opcode);
    poke_word(guest, vector + 1, operand);
}

/* The maths pack follows the line editor. It leaves the upper ROM on, so that BASIC can pass constants held there. */
static void restore_entry(Guest *guest, int vector, int address)
{
    if (vector > MOVING_VECTOR(guest, TEXT_INPUT))
        write_vector(guest, vector, OPCODE_FIRM_JUMP, address);
    else
        write_vector(guest, vector, OPCODE_LOW_JUMP, address | LOW_ADDRESS_UPPER_ROM_OFF);
}

void cpc_restore_jumpblock(Guest *guest)
{
    for (const Manager *const *manager = managers; *manager; manager++) {
        for (size_t i = 0; i < (*manager)->call_count; i++) {
            const SystemCall *row = &(*manager)->calls[i];
            const int vector = row->vector[guest->model];
            if (vector >= JUMPBLOCK_START && vector < INDIRECTIONS_START)
                restore_entry(guest, vector, row->address[guest->model]);
        }
    }
}

void cpc_restore_indirection(Guest *guest, int vector)
{
    const int address = cpc_routine(guest, vector);
    if (address != NOWHERE)
        write_vector(guest, vector, OPCODE_JP, address);
}
