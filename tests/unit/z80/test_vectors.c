/* The CPU against published test vectors: SingleStepTests/z80, and those of the Fuse emulator.
 * Links: z */
#include "unit/z80/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

enum { LINE_SIZE = 8192 };

static Bench bench;
static char name[64];
static int differences;

static void expect(const char *what, long actual, long expected)
{
    if (actual != expected && differences++ < 40)
        print_error("%s: %s is 0x%lX, expected 0x%lX\n", name, what, actual, expected);
}

/* ---- SingleStepTests ---- */

typedef struct Field {
    const char *key;
    size_t offset;
    bool word;
} Field;

#define BYTE(key, member)                                                                                              \
    {                                                                                                                  \
        "\"" key "\":", offsetof(Z80, member), false                                                                   \
    }
#define WORD(key, member)                                                                                              \
    {                                                                                                                  \
        "\"" key "\":", offsetof(Z80, member), true                                                                    \
    }

static const Field fields[] = {
    WORD("pc", pc),      WORD("sp", sp),      BYTE("a", a),        BYTE("f", f),         BYTE("b", b),
    BYTE("c", c),        BYTE("d", d),        BYTE("e", e),        BYTE("h", h),         BYTE("l", l),
    BYTE("i", i),        BYTE("r", r),        WORD("wz", memptr),  WORD("ix", ix),       WORD("iy", iy),
    WORD("af_", af_alt), WORD("bc_", bc_alt), WORD("de_", de_alt), WORD("hl_", hl_alt),  BYTE("im", im),
    BYTE("q", q),        BYTE("iff1", iff1),  BYTE("iff2", iff2),  BYTE("ei", after_ei), BYTE("p", after_ld_a_ir)};

static char *after(char *text, const char *key)
{
    char *found = strstr(text, key);
    return found ? found + strlen(key) : text + strlen(text);
}

/* Reads the start of the next "[address,value" in a list, or returns false at the list's end. */
static bool next_pair(char **text, long *address, long *value)
{
    if (**text != '[')
        return false;
    *address = strtol(*text + 1, text, 10);
    *value = strtol(*text + 1, text, 10);
    *text = after(*text, "]");
    *text += **text == ',';
    return true;
}

static void visit_state(char *text, bool check)
{
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        void *field = (char *)&bench.cpu + fields[i].offset;
        const long value = strtol(after(text, fields[i].key), NULL, 10);
        if (check)
            expect(fields[i].key, fields[i].word ? *(uint16_t *)field : *(uint8_t *)field, value);
        else if (fields[i].word)
            *(uint16_t *)field = (uint16_t)value;
        else
            *(uint8_t *)field = (uint8_t)value;
    }
    long address, value;
    for (text = after(text, "\"ram\":["); next_pair(&text, &address, &value);) {
        if (check)
            expect("memory", bench.memory[address], value);
        else
            bench.memory[address] = (uint8_t)value;
    }
}

static void run_single_step(char *line, Z80Timing timing)
{
    char *ports = after(line, "\"ports\":[");
    long port = 0, value = 0, cycles = 0;
    const bool uses_port = next_pair(&ports, &port, &value);
    Z80 *cpu = bench_reset(&bench, timing, false);
    bench.input = (int)value;
    visit_state(after(line, "\"initial\""), false);
    z80_step(cpu);
    visit_state(after(line, "\"final\""), true);
    expect("port accesses", bench.logged, uses_port);
    if (uses_port) {
        expect("port", bench.log[0].address, port);
        expect("port byte", bench.log[0].value, value);
    }
    for (char *text = after(line, "\"cycles\":["); next_pair(&text, &port, &value);)
        cycles++;
    if (timing == Z80_TIMING_PLAIN)
        expect("time", (long)cpu->now, cycles);
}

TEST(every_single_step_vector_passes)
{
    static char line[LINE_SIZE];
    gzFile file = gzopen(test_shared_path("z80/singlestep.jsonl.gz"), "r");
    assert_non_null(file);
    int count = 0;
    for (differences = 0; gzgets(file, line, sizeof line); count++) {
        (void)snprintf(name, sizeof name, "%.16s", after(line, ":"));
        run_single_step(line, Z80_TIMING_PLAIN);
        run_single_step(line, count % 2 ? Z80_TIMING_GRID : Z80_TIMING_CONTENDED);
    }
    gzclose(file);
    assert_int_equal(differences, 0);
    assert_true(count > 1600);
}

/* ---- Fuse ---- */

typedef struct FuseEvent {
    int time, address, value;
    char type[3];
} FuseEvent;

typedef struct FuseState {
    long words[13], i, r, iff1, iff2, im, halted, time;
    uint8_t memory[MEMORY_SIZE];
} FuseState;

typedef struct FuseCase {
    FuseState before, after;
    FuseEvent events[1024];
    int event_count;
} FuseCase;

static char *next_line(FILE *file)
{
    static char line[LINE_SIZE];
    if (!fgets(line, sizeof line, file))
        line[0] = '\0';
    return line;
}

static void read_fuse_state(FILE *file, char *line, FuseState *state)
{
    for (size_t i = 0; i < COUNT_OF(state->words); i++)
        state->words[i] = strtol(line, &line, 16);
    line = next_line(file);
    long *const small[] = {&state->i, &state->r, &state->iff1, &state->iff2, &state->im, &state->halted};
    for (size_t i = 0; i < COUNT_OF(small); i++)
        *small[i] = strtol(line, &line, 16);
    state->time = strtol(line, NULL, 10);
    while (strlen(line = next_line(file)) > 1) {
        long address = strtol(line, &line, 16);
        for (long value; address >= 0 && (value = strtol(line, &line, 16)) >= 0;)
            state->memory[address++ & 0xFFFF] = (uint8_t)value;
    }
}

static bool read_fuse_case(FILE *input, FILE *expected, FuseCase *test)
{
    char *line = next_line(input);
    if (!*line)
        return false;
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(line, "\n"), line);
    memset(test->before.memory, 0, MEMORY_SIZE);
    read_fuse_state(input, next_line(input), &test->before);
    memcpy(test->after.memory, test->before.memory, MEMORY_SIZE);
    next_line(expected);
    for (test->event_count = 0; *(line = next_line(expected)) == ' ';) {
        FuseEvent *event = &test->events[test->event_count++];
        event->time = (int)strtol(line, &line, 10);
        memcpy(event->type, line + 1, 2);
        event->address = (int)strtol(line + 3, &line, 16);
        event->value = (int)strtol(line, NULL, 16);
    }
    read_fuse_state(expected, line, &test->after);
    return true;
}

static uint16_t *fuse_word(Z80 *cpu, size_t number)
{
    uint16_t *const words[] = {&cpu->af,     &cpu->bc, &cpu->de, &cpu->hl, &cpu->af_alt, &cpu->bc_alt, &cpu->de_alt,
                               &cpu->hl_alt, &cpu->ix, &cpu->iy, &cpu->sp, &cpu->pc,     &cpu->memptr};
    return words[number];
}

static Z80 *start_fuse_case(const FuseState *state)
{
    Z80 *cpu = bench_reset(&bench, Z80_TIMING_CONTENDED, true);
    memcpy(bench.memory, state->memory, MEMORY_SIZE);
    for (size_t i = 0; i < COUNT_OF(state->words); i++)
        *fuse_word(cpu, i) = (uint16_t)state->words[i];
    cpu->i = (uint8_t)state->i;
    cpu->r = (uint8_t)state->r;
    cpu->iff1 = state->iff1;
    cpu->iff2 = state->iff2;
    cpu->im = (uint8_t)state->im;
    cpu->deadline = (uint64_t)state->time;
    return cpu;
}

/* Fuse's vectors are older than what is known of a block instruction that is about to repeat: its flags 5, 3, H and
 * P/V, and MEMPTR after a port transfer. SingleStepTests has those. */
static bool stopped_inside_block(const Z80 *cpu)
{
    return bench.memory[cpu->pc] == 0xED && (bench.memory[to_word(cpu->pc + 1)] & 0xF4) == 0xB0;
}

static void check_fuse_state(Z80 *cpu, FuseState *state)
{
    if (stopped_inside_block(cpu)) {
        const int newer = FLAG_5 | FLAG_3 | FLAG_H | FLAG_PV;
        state->words[0] = (state->words[0] & ~newer) | (cpu->f & newer);
        state->words[12] = cpu->pc + 1;
    }
    state->words[11] += state->halted; /* Fuse leaves PC at the HALT */
    for (size_t i = 0; i < COUNT_OF(state->words); i++)
        expect("a register pair", *fuse_word(cpu, i), state->words[i]);
    expect("I", cpu->i, state->i);
    expect("R", cpu->r, state->r);
    expect("IFF1", cpu->iff1, state->iff1);
    expect("IFF2", cpu->iff2, state->iff2);
    expect("IM", cpu->im, state->im);
    expect("halted", cpu->halted, state->halted);
    expect("time", (long)cpu->now, state->time);
    expect("memory differs", memcmp(bench.memory, state->memory, MEMORY_SIZE) != 0, false);
}

static void check_fuse_accesses(const FuseCase *test)
{
    const Access *access = bench.log;
    for (const FuseEvent *event = test->events; event < test->events + test->event_count; event++) {
        const bool input = !strcmp(event->type, "PR");
        if (event->type[1] != 'W' && !input)
            continue;
        expect("the time of an access", access->time, event->time + (input ? 2 : 0));
        expect("its address", access->address, event->address);
        expect("its byte", access->value, event->value);
        access++;
    }
    expect("accesses", bench.logged, access - bench.log);
}

/* Holds the clock once, at each T-state in turn: the run is longer exactly where a contention point is listed. */
static void check_fuse_contention(const FuseCase *test, int page)
{
    static const uint8_t delay = 1;
    for (int time = 0; time < min_int((int)test->after.time, 48); time++) {
        bool held = false;
        for (const FuseEvent *event = test->events; event < test->events + test->event_count; event++) {
            const bool applies = event->type[0] == 'P' || event->address >> Z80_PAGE_SHIFT == page;
            held |= event->time == time && event->type[1] == 'C' && applies;
        }
        Z80 *cpu = start_fuse_case(&test->before);
        cpu->bus.contended[page] = true;
        cpu->bus.delays = &delay;
        cpu->bus.delays_start = (uint64_t)time;
        cpu->bus.delay_count = 1;
        cpu->deadline = (uint64_t)test->after.time - 1;
        z80_run(cpu);
        expect("the contended time", (long)cpu->now, test->after.time + held);
    }
}

static bool uses_ports(const FuseCase *test)
{
    for (int i = 0; i < test->event_count; i++)
        if (test->events[i].type[0] == 'P')
            return true;
    return false;
}

TEST(every_fuse_vector_passes_with_its_bus_timing)
{
    static FuseCase test;
    FILE *input = fopen(test_shared_path("z80/tests.in"), "r");
    FILE *expected = fopen(test_shared_path("z80/tests.expected"), "r");
    assert_true(input && expected);
    int count = 0;
    for (differences = 0; read_fuse_case(input, expected, &test); count++) {
        Z80 *cpu = start_fuse_case(&test.before);
        z80_run(cpu);
        check_fuse_state(cpu, &test.after);
        check_fuse_accesses(&test);
        /* The vectors take ports 4000 to 7FFF as contended. */
        for (int page = 0; page < Z80_PAGES; page++)
            if (page == 1 || !uses_ports(&test))
                check_fuse_contention(&test, page);
    }
    (void)fclose(input);
    (void)fclose(expected);
    assert_int_equal(differences, 0);
    assert_true(count > 1300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_single_step_vector_passes),
        cmocka_unit_test(every_fuse_vector_passes_with_its_bus_timing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
