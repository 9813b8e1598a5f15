/* The CPU's interrupts, traps and timings; a comparison with libz80ex; and the disassembler.
 * Links: z80ex */
#include "unit/z80/bench.h"
#include "z80/disassembler.h"

#include <z80ex/z80ex.h>

static Bench bench;

#define CODE(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

static Z80 *load(Z80Timing timing, const uint8_t *code, size_t size)
{
    memset(bench.memory, 0, sizeof bench.memory);
    memcpy(bench.memory, code, size);
    Z80 *cpu = bench_reset(&bench, timing, false);
    cpu->sp = 0x8000;
    return cpu;
}

static void run_to(Z80 *cpu, uint64_t deadline)
{
    cpu->deadline = deadline;
    assert_false(z80_run(cpu));
}

static int return_address(const Z80 *cpu)
{
    return load_le16(bench.memory + cpu->sp);
}

/* ---- The grid ---- */

static int microseconds(int first, int second, int flags, int bc)
{
    Z80 *cpu = load(Z80_TIMING_GRID, CODE(low_byte(first), low_byte(second), 0, low_byte(second == 0xCB ? bc : 0)));
    cpu->af = make_word(1, flags);
    cpu->bc = to_word(bc);
    cpu->hl = cpu->de = cpu->ix = 0x4000;
    z80_step(cpu);
    assert_int_equal(cpu->now % 4, 0);
    return (int)cpu->now / 4;
}

TEST(unprefixed_instructions_take_the_cpc_s_microseconds)
{
    /* With all flags clear and B above 1. Prefixes are 0. */
    static const char table[] = "1322112113221121"
                                "4322112133221121"
                                "3352112123521121"
                                "3342333123421121"
                                "1111112111111121"
                                "1111112111111121"
                                "1111112111111121"
                                "2222221211111121"
                                "1111112111111121"
                                "1111112111111121"
                                "1111112111111121"
                                "1111112111111121"
                                "4333542423303524"
                                "4333542421333024"
                                "4336542421313024"
                                "4331542422313024";
    for (int opcode = 0; opcode < 256; opcode++)
        if (table[opcode] != '0' && microseconds(opcode, 0, 0, 0x202) != table[opcode] - '0')
            fail_msg("opcode %02X takes %d, expected %c", opcode, microseconds(opcode, 0, 0, 0x202), table[opcode]);
    assert_int_equal(microseconds(0x10, 0, 0, 0x100), 3);
}

TEST(prefixed_instructions_take_the_cpc_s_microseconds)
{
    static const int rows[][4] = {
        {0xCB, 0x00, 0, 2}, {0xCB, 0x06, 0, 4},    {0xCB, 0x46, 0, 3}, {0xCB, 0xC6, 0, 4}, {0xED, 0x40, 0, 4},
        {0xED, 0x41, 0, 4}, {0xED, 0x42, 0, 4},    {0xED, 0x43, 0, 6}, {0xED, 0x4B, 0, 6}, {0xED, 0x44, 0, 2},
        {0xED, 0x45, 0, 4}, {0xED, 0x46, 0, 2},    {0xED, 0x47, 0, 3}, {0xED, 0x5F, 0, 3}, {0xED, 0x67, 0, 5},
        {0xED, 0xA0, 2, 5}, {0xED, 0xA1, 2, 4},    {0xED, 0xA2, 2, 5}, {0xED, 0xA3, 2, 5}, {0xED, 0xB0, 2, 6},
        {0xED, 0xB0, 1, 5}, {0xED, 0xB1, 2, 6},    {0xED, 0xB1, 1, 4}, {0xED, 0xB2, 0, 6}, {0xED, 0xB3, 0, 6},
        {0xDD, 0x09, 0, 4}, {0xDD, 0x21, 0, 4},    {0xDD, 0x22, 0, 6}, {0xDD, 0x23, 0, 3}, {0xDD, 0x24, 0, 2},
        {0xDD, 0x34, 0, 6}, {0xDD, 0x36, 0, 6},    {0xDD, 0x46, 0, 5}, {0xDD, 0x77, 0, 5}, {0xDD, 0x86, 0, 5},
        {0xDD, 0xE1, 0, 4}, {0xDD, 0xE3, 0, 7},    {0xDD, 0xE5, 0, 5}, {0xDD, 0xE9, 0, 2}, {0xDD, 0xF9, 0, 3},
        {0xDD, 0xCB, 6, 7}, {0xDD, 0xCB, 0x46, 6}, {0xDD, 0x00, 0, 2}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const int taken = microseconds(rows[i][0], rows[i][1], 0, rows[i][2]);
        if (taken != rows[i][3])
            fail_msg("%02X %02X takes %d, expected %d", rows[i][0], rows[i][1], taken, rows[i][3]);
    }
}

TEST(ports_are_reached_in_the_known_microsecond)
{
    static const int rows[][3] = {{0xD3, 0, 3}, {0xED, 0x79, 3}, {0xED, 0xA3, 5},
                                  {0xDB, 0, 3}, {0xED, 0x78, 4}, {0xED, 0xA2, 4}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        microseconds(rows[i][0], rows[i][1], 0, 0);
        assert_int_equal(bench.log[0].time / 4 + 1, rows[i][2]);
    }
}

static int interrupt_time(Z80Timing timing, int mode, int opcode_before)
{
    Z80 *cpu = load(timing, CODE(low_byte(opcode_before)));
    z80_step(cpu);
    const uint64_t before = cpu->now;
    cpu->im = low_byte(mode);
    cpu->iff1 = cpu->interrupt_line = true;
    z80_step(cpu);
    return (int)(cpu->now - before);
}

TEST(an_interrupt_takes_its_time_and_a_microsecond_less_after_an_idle_end)
{
    enum { NOP = 0x00, INC_HL = 0x23, RET_Z = 0xC8 };
    assert_int_equal(interrupt_time(Z80_TIMING_PLAIN, 0, NOP), 13);
    assert_int_equal(interrupt_time(Z80_TIMING_CONTENDED, 1, NOP), 13);
    assert_int_equal(interrupt_time(Z80_TIMING_PLAIN, 2, NOP), 19);
    assert_int_equal(interrupt_time(Z80_TIMING_GRID, 1, NOP), 20);
    assert_int_equal(interrupt_time(Z80_TIMING_GRID, 2, NOP), 28);
    assert_int_equal(interrupt_time(Z80_TIMING_GRID, 1, INC_HL), 16);
    assert_int_equal(interrupt_time(Z80_TIMING_GRID, 1, RET_Z), 16);
}

/* ---- Interrupts, HALT and traps ---- */

TEST(no_interrupt_comes_straight_after_ei_or_a_prefix)
{
    Z80 *cpu = load(Z80_TIMING_PLAIN, CODE(0xFB, 0xFB, 0xDD, 0xFD, 0x3C, 0x3C));
    cpu->im = 1;
    cpu->interrupt_line = true;
    run_to(cpu, 30);
    assert_int_equal(cpu->pc, 0x38);
    assert_int_equal(return_address(cpu), 5);
}

TEST(halt_passes_the_time_in_fetches_and_an_interrupt_ends_it)
{
    Z80 *cpu = load(Z80_TIMING_PLAIN, CODE(0xFB, 0x76));
    run_to(cpu, 1001);
    assert_int_equal(cpu->now, 1004);
    assert_int_equal(cpu->r, 251 % 128);
    cpu->interrupt_line = true;
    z80_step(cpu);
    assert_false(cpu->halted);
    assert_int_equal(return_address(cpu), 2);
}

static void raise_interrupt(void *context, uint16_t port, uint8_t value)
{
    (void)port, (void)value;
    ((Bench *)context)->cpu.interrupt_line = true;
}

static void drop_deadline(void *context, uint16_t port, uint8_t value)
{
    (void)port, (void)value;
    ((Bench *)context)->cpu.deadline = 0;
}

TEST(a_callback_can_interrupt_or_end_a_run_after_its_instruction)
{
    Z80 *cpu = load(Z80_TIMING_PLAIN, CODE(0x00, 0xD3, 0x00));
    cpu->iff1 = true;
    cpu->bus.write_port = raise_interrupt;
    run_to(cpu, 100);
    assert_int_equal(return_address(cpu), 3);

    cpu = load(Z80_TIMING_PLAIN, CODE(0x00, 0xD3, 0x00));
    cpu->bus.write_port = drop_deadline;
    run_to(cpu, 100);
    assert_int_equal(cpu->now, 15);
}

static uint8_t give_inc_a(void *context)
{
    (void)context;
    return 0x3C;
}

TEST(mode_0_runs_the_opcode_on_the_bus)
{
    Z80 *cpu = load(Z80_TIMING_PLAIN, CODE(0x00));
    cpu->iff1 = cpu->interrupt_line = true;
    cpu->bus.acknowledge = give_inc_a;
    z80_step(cpu);
    assert_true(cpu->a == 1 && cpu->pc == 0 && cpu->now == 6 && cpu->r == 1);
}

TEST(a_trap_costs_nothing_and_needs_a_marked_page_and_no_prefix)
{
    Z80 *cpu = load(Z80_TIMING_GRID, CODE(0xDD, Z80_TRAP_OPCODE, 0xCB, Z80_TRAP_OPCODE, Z80_TRAP_OPCODE));
    cpu->bus.traps[0] = true;
    cpu->deadline = 100;
    assert_true(z80_run(cpu));
    assert_true(z80_step(cpu));
    assert_true(cpu->pc == 4 && cpu->now == 16 && cpu->r == 4);
    cpu->bus.traps[0] = false;
    assert_false(z80_step(cpu));
}

TEST(memory_full_of_prefixes_does_not_hang)
{
    Z80 *cpu = load(Z80_TIMING_PLAIN, CODE(0));
    memset(bench.memory, 0xDD, sizeof bench.memory);
    run_to(cpu, 1000000);
    assert_int_equal(cpu->now, 1000000);
}

/* ---- Random programs ---- */

static void scramble(uint8_t *memory, uint32_t *seed)
{
    for (int at = 0; at < MEMORY_SIZE; at++) {
        const uint32_t random = test_random(seed);
        memory[at] = random % 7 ? (uint8_t)(random >> 8) : (uint8_t) "\xCB\xDD\xED\xED\xFD"[random / 7 % 5];
    }
}

TEST(a_burst_ends_as_its_single_steps_do)
{
    static Bench stepped;
    static const uint8_t delays[] = {6, 5, 4, 3, 2, 1, 0, 0, 6, 5, 4, 3, 2, 1, 0, 0, 6, 5, 4, 3, 2, 1};
    uint32_t seed = 1;
    scramble(bench.memory, &seed);
    memcpy(stepped.memory, bench.memory, MEMORY_SIZE);
    for (unsigned round = 0; round < 30000; round++) {
        const uint32_t random = test_random(&seed);
        Z80 *cpus[] = {bench_reset(&bench, round % 3, false), bench_reset(&stepped, round % 3, true)};
        for (int i = 0; i < 2; i++) {
            cpus[i]->pc = cpus[i]->af = (uint16_t)random;
            cpus[i]->hl = cpus[i]->sp = cpus[i]->de = (uint16_t)(random >> 16);
            cpus[i]->interrupt_line = round % 2;
            cpus[i]->bus.contended[1] = true;
            cpus[i]->bus.delays = delays;
            cpus[i]->bus.delay_count = sizeof delays;
            cpus[i]->bus.delays_start = random % 200;
            cpus[i]->deadline = 300;
        }
        z80_run(cpus[0]);
        while (cpus[1]->now < cpus[1]->deadline)
            z80_step(cpus[1]);
        assert_memory_equal(cpus[0], cpus[1], offsetof(Z80, nmi_pending));
        assert_int_equal(cpus[0]->now, cpus[1]->now);
    }
    assert_memory_equal(bench.memory, stepped.memory, MEMORY_SIZE);
}

static uint8_t peer_memory[MEMORY_SIZE];

static Z80EX_BYTE peer_read(Z80EX_CONTEXT *peer, Z80EX_WORD address, int is_fetch, void *user)
{
    (void)peer, (void)is_fetch, (void)user;
    return peer_memory[address];
}

static void peer_write(Z80EX_CONTEXT *peer, Z80EX_WORD address, Z80EX_BYTE value, void *memory)
{
    (void)peer;
    if (memory)
        peer_memory[address] = value;
}

static Z80EX_BYTE peer_input(Z80EX_CONTEXT *peer, Z80EX_WORD port, void *user)
{
    (void)peer, (void)user;
    return high_byte(port);
}

static Z80EX_BYTE peer_vector(Z80EX_CONTEXT *peer, void *user)
{
    (void)peer, (void)user;
    return 0xFF;
}

static int step_both(Z80 *cpu, Z80EX_CONTEXT *peer, uint32_t random)
{
    int time = 0;
    if ((random % 64 == 0 || cpu->halted) && !cpu->after_ei) {
        cpu->nmi_pending = random % 256 == 0 || !cpu->iff1;
        cpu->interrupt_line = true;
        time = cpu->nmi_pending ? z80ex_nmi(peer) : z80ex_int(peer);
    }
    if (time == 0) {
        do
            time += z80ex_step(peer);
        while (z80ex_last_op_type(peer));
    }
    cpu->now = 0;
    do {
        z80_step(cpu);
        cpu->interrupt_line = false;
    } while (cpu->now < (uint64_t)time && cpu->after_ei);
    return time;
}

/* libz80ex is older than what is known of Q and of a repeating block instruction's flags, and keeps PC at a HALT. */
static void compare_with_peer(Z80 *cpu, Z80EX_CONTEXT *peer, const char *text, bool flags_known)
{
    const int ours[] = {cpu->af,
                        cpu->bc,
                        cpu->de,
                        cpu->hl,
                        cpu->af_alt,
                        cpu->bc_alt,
                        cpu->de_alt,
                        cpu->hl_alt,
                        cpu->ix,
                        cpu->iy,
                        to_word(cpu->pc - cpu->halted),
                        cpu->sp,
                        cpu->i,
                        cpu->r & 0x7F,
                        cpu->r & 0x80,
                        cpu->im,
                        cpu->iff1,
                        cpu->iff2};
    if (!flags_known) {
        const int newer = FLAG_5 | FLAG_3 | FLAG_H | FLAG_PV;
        z80ex_set_reg(peer, regAF, to_word((z80ex_get_reg(peer, regAF) & ~newer) | (cpu->f & newer)));
    }
    for (int i = regAF; i <= regIFF2; i++) {
        const int theirs = z80ex_get_reg(peer, (Z80_REG_T)i) & (i == regR ? 0x7F : i == regR7 ? 0x80 : 0xFFFF);
        if (ours[i] != theirs)
            fail_msg("after %s, register %d is %04X, expected %04X", text, i, ours[i], theirs);
    }
}

static Z80Instruction next_instruction(int address)
{
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    Z80Instruction instruction;
    do {
        for (int i = 0; i < Z80_LONGEST_INSTRUCTION; i++)
            bytes[i] = bench.memory[to_word(address + i)];
        instruction = z80_disassemble(bytes, to_word(address++));
    } while (instruction.length == 1 && !strncmp(instruction.text, "DB", 2));
    return instruction;
}

TEST(random_programs_run_as_on_libz80ex)
{
    uint32_t seed = 2;
    Z80EX_CONTEXT *peer =
        z80ex_create(peer_read, NULL, peer_write, peer_memory, peer_input, NULL, peer_write, NULL, peer_vector, NULL);
    Z80 *cpu = bench_reset(&bench, Z80_TIMING_PLAIN, false);
    for (int i = regAF; i <= regIFF2; i++)
        z80ex_set_reg(peer, (Z80_REG_T)i, 0);
    for (int step = 0; step < 400000; step++) {
        if (step % 20000 == 0 && !cpu->halted) {
            assert_memory_equal(bench.memory, step ? peer_memory : bench.memory, MEMORY_SIZE);
            scramble(bench.memory, &seed);
            memcpy(peer_memory, bench.memory, MEMORY_SIZE);
        }
        if (step % 50 == 0 && !cpu->halted)
            z80ex_set_reg(peer, regPC, cpu->pc = (uint16_t)test_random(&seed));
        const Z80Instruction next = next_instruction(cpu->pc);
        const int time = step_both(cpu, peer, test_random(&seed));
        compare_with_peer(cpu, peer, next.text,
                          next.flow != Z80_FLOW_REPEAT && !strstr(next.text, "CF") &&
                              !(!strncmp(next.text, "BIT", 3) && strstr(next.text, "(HL)")));
        assert_int_equal(cpu->now, time);
    }
    z80ex_destroy(peer);
}

/* ---- The disassembler ---- */

static bool assembler_knows(const uint8_t *bytes, const Z80Instruction *instruction)
{
    const bool other_encoding =
        bytes[0] == 0xED && bytes[1] >> 6 == 1 &&
        (((bytes[1] & 7) >= 4 && (bytes[1] & 7) <= 6 && !strchr("\x44\x45\x4D\x46\x56\x5E", bytes[1])) ||
         bytes[1] == 0x63 || bytes[1] == 0x6B || bytes[1] == 0x70 || bytes[1] == 0x71);
    return !other_encoding && !(instruction->length == 4 && bytes[1] == 0xCB && (bytes[3] & 7) != 6);
}

TEST(every_instruction_assembles_back_to_its_bytes)
{
    static const uint8_t prefixes[][2] = {{0}, {0xCB}, {0xED}, {0xDD}, {0xFD}, {0xFD, 0xCB}};
    Bytes source = {0}, expected = {0};
    bytes_append_text(&source, " org 0x1000\n");
    for (int i = 0; i < 256 * (int)COUNT_OF(prefixes); i++) {
        const uint8_t *prefix = prefixes[i / 256];
        uint8_t bytes[] = {prefix[0], prefix[1] ? prefix[1] : 0x46, low_byte(i % 2 ? 0x85 : 0x12), 0x36};
        bytes[prefix[1] ? 3 : prefix[0] ? 1 : 0] = low_byte(i);
        const Z80Instruction instruction = z80_disassemble(bytes, to_word(0x1000 + (int)expected.size));
        if (assembler_knows(bytes, &instruction)) {
            bytes_printf(&source, " %s\n", instruction.text);
            bytes_append(&expected, bytes, (size_t)instruction.length);
        }
    }
    Bytes assembled = test_assemble((const char *)source.data);
    assert_int_equal(assembled.size, expected.size);
    assert_memory_equal(assembled.data, expected.data, expected.size);
    bytes_free(&source);
    bytes_free(&expected);
    bytes_free(&assembled);
}

TEST(an_instruction_tells_where_it_leads)
{
    Z80Instruction found = z80_disassemble((const uint8_t[]){0x20, 0xFE, 0, 0}, 0x4000);
    assert_true(found.flow == Z80_FLOW_JUMP && found.conditional && found.address == 0x4000);
    assert_string_equal(found.text + found.address_at, "0x4000");
    found = z80_disassemble((const uint8_t[]){0xFD, 0x22, 0x34, 0x12}, 0);
    assert_true(found.flow == Z80_FLOW_ON && found.reference == Z80_REFERS_TO_DATA && found.address == 0x1234);
    assert_int_equal(z80_disassemble((const uint8_t[]){0xEF, 0, 0, 0}, 0).flow, Z80_FLOW_CALL);
    assert_int_equal(z80_disassemble((const uint8_t[]){0xDD, 0xE9, 0, 0}, 0).flow, Z80_FLOW_INDIRECT);
    assert_int_equal(z80_disassemble((const uint8_t[]){0xED, 0x7D, 0, 0}, 0).flow, Z80_FLOW_RETURN);
    assert_int_equal(z80_disassemble((const uint8_t[]){0xED, 0xBB, 0, 0}, 0).flow, Z80_FLOW_REPEAT);
    assert_string_equal(z80_disassemble((const uint8_t[]){0xDD, 0xCB, 0xFF, 0xC4}, 0).text, "SET 0,(IX-0x01),H");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unprefixed_instructions_take_the_cpc_s_microseconds),
        cmocka_unit_test(prefixed_instructions_take_the_cpc_s_microseconds),
        cmocka_unit_test(ports_are_reached_in_the_known_microsecond),
        cmocka_unit_test(an_interrupt_takes_its_time_and_a_microsecond_less_after_an_idle_end),
        cmocka_unit_test(no_interrupt_comes_straight_after_ei_or_a_prefix),
        cmocka_unit_test(halt_passes_the_time_in_fetches_and_an_interrupt_ends_it),
        cmocka_unit_test(a_callback_can_interrupt_or_end_a_run_after_its_instruction),
        cmocka_unit_test(mode_0_runs_the_opcode_on_the_bus),
        cmocka_unit_test(a_trap_costs_nothing_and_needs_a_marked_page_and_no_prefix),
        cmocka_unit_test(memory_full_of_prefixes_does_not_hang),
        cmocka_unit_test(a_burst_ends_as_its_single_steps_do),
        cmocka_unit_test(random_programs_run_as_on_libz80ex),
        cmocka_unit_test(every_instruction_assembles_back_to_its_bytes),
        cmocka_unit_test(an_instruction_tells_where_it_leads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
