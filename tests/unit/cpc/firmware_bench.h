/* Runs Z80 programs on the built-in firmware alone: a small foreground ROM copies each to RAM and calls it.
 * A program defines `main` and may use all of cpc.inc; what it prints is collected. */
#ifndef CPC_FIRMWARE_BENCH_H
#define CPC_FIRMWARE_BENCH_H

#include "support/testing.h"

enum { SECOND = 1000000, FRAME = 19968, MARK_PORT = 0xFE, DONE_PORT = 0xFD, MOST_MARKS = 256 };

typedef struct Bench {
    JbMachine *machine;
    Bytes printed;
    uint64_t marks[MOST_MARKS]; /* the times of OUT (&FE),A */
    int mark_count;
    bool done;
} Bench;

static const char bench_loader[] = " org 0xC000\n db 0x80,1,0,0\n dw names\n"
                                   " ld hl,0xC100\n ld de,0x4000\n ld bc,0x3000\n ldir\n"
                                   " rst 0x18\n dw program\n out (0xFD),a\n jr $\n"
                                   "program: dw 0x4000\n db 0xFF\n"
                                   "names: db 0\n ds 0xC100-$\n";

static inline void bench_print(void *user, uint8_t byte)
{
    bytes_append_byte(&((Bench *)user)->printed, byte);
}

static inline void bench_port(void *user, uint16_t port, uint8_t value)
{
    Bench *bench = user;
    (void)value;
    if (low_byte(port) == DONE_PORT) {
        bench->done = true;
        jb_stop(bench->machine);
    } else if (bench->mark_count < MOST_MARKS) {
        bench->marks[bench->mark_count++] = jb_time(bench->machine);
    }
}

/* `config` may bring up to three more ROMs. */
static inline void bench_start(Bench *bench, JbConfig config, const char *program)
{
    Bytes source = {0};
    bytes_printf(&source, " include \"cpc.inc\"\n%s\n", program);
    Bytes code = test_assemble((const char *)source.data), image = test_assemble(bench_loader);
    bytes_append(&image, code.data, code.size);
    bytes_extend(&image, 0x4000 - image.size);
    JbRom roms[4] = {{"0", test_file("bench.rom", &image)}};
    for (size_t i = 0; i < config.rom_count; i++)
        roms[i + 1] = config.roms[i];
    config.roms = roms;
    config.rom_count++;
    config.hooks = (JbHooks){.user = bench, .printer = bench_print, .port = bench_port};
    *bench = (Bench){.machine = jb_create(&config, NULL)};
    assert_non_null(bench->machine);
    bytes_append_text(&bench->printed, "");
    jb_set(bench->machine, JB_VIDEO, false);
    jb_watch_port(bench->machine, MARK_PORT);
    jb_watch_port(bench->machine, DONE_PORT);
    bytes_free(&source);
    bytes_free(&code);
    bytes_free(&image);
}

/* Runs for a time, or until the program has returned. */
static inline void bench_run(Bench *bench, uint64_t microseconds)
{
    const uint64_t end = jb_time(bench->machine) + microseconds;
    while (!bench->done && jb_time(bench->machine) < end)
        if (jb_run(bench->machine, end - jb_time(bench->machine)) == JB_STOP_FAULT)
            fail_msg("%s", jb_stop_message(bench->machine));
}

static inline const char *bench_output(const Bench *bench)
{
    return bench->printed.data ? (const char *)bench->printed.data : "";
}

static inline void bench_free(Bench *bench)
{
    jb_destroy(bench->machine);
    bytes_free(&bench->printed);
}

/* Runs the program to its end, checks all that it printed, and frees the bench. */
static inline void bench_expect(Bench *bench, const char *expected)
{
    bench_run(bench, 200ULL * SECOND);
    assert_string_equal(bench_output(bench), expected);
    bench_free(bench);
}

#endif
