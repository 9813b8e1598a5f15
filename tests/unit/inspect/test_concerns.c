/* An instruction that runs unobserved must be one that following it would have made no difference to. */
#include "inspect/concerns.h"
#include "inspect/taint.h"
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

typedef struct Bench {
    Guest guest;
    Taints taints;
    Z80Concerns concerns;
    uint8_t memory[Z80_PAGE_SIZE], marks[0x10000];
} Bench;

static void check_instruction(Bench *bench, Z80Prefix prefix, int opcode)
{
    static const uint8_t prefix_bytes[Z80_PREFIXES] = {0, 0xCB, 0xED, 0xDD, 0xFD};
    const uint32_t concerns = bench->concerns.of[prefix][opcode];
    const bool is_prefix = opcode == 0xCB || opcode == 0xDD || opcode == 0xED || opcode == 0xFD;
    if (concerns & CONCERN_ALWAYS || (prefix == Z80_UNPREFIXED && is_prefix))
        return;
    bench->memory[0] = prefix_bytes[prefix];
    bench->memory[1] = low_byte(opcode);
    bench->guest.pc = prefix == Z80_UNPREFIXED;
    taints_clear(&bench->taints);
    for (int i = 0; i < REGISTER_COUNT; i++)
        bench->taints.registers.of[i] = (Taint){.bits = concerns >> i & 1 ? 0 : 0xFF, .source = low_byte(i)};
    const RegisterTaints before = bench->taints.registers;
    bool same =
        !taints_step(&bench->taints, &bench->guest) && !memchr(bench->marks, Z80_MARK_DATA, sizeof bench->marks);
    for (int i = 0; i < REGISTER_COUNT; i++) {
        const Taint *now = &bench->taints.registers.of[i];
        same &= now->bits == before.of[i].bits && (!now->bits || (now->source == i && !now->worked_on));
    }
    if (!same)
        fail_msg("%02X %02X touches a register that its concerns leave out", prefix_bytes[prefix], (unsigned)opcode);
}

static void concerns_name_every_register_that_is_followed(void **state)
{
    (void)state;
    Bench *bench = calloc(1, sizeof *bench);
    if (!bench)
        abort();
    for (int page = 0; page < Z80_PAGES; page++)
        bench->guest.cpu.bus.read[page] = bench->memory;
    bench->taints.marks = bench->marks;
    concerns_build(&bench->concerns);
    for (int prefix = 0; prefix < Z80_PREFIXES; prefix++)
        for (int opcode = 0; opcode < 256; opcode++)
            check_instruction(bench, (Z80Prefix)prefix, opcode);
    free(bench);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(concerns_name_every_register_that_is_followed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
