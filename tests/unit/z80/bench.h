/* A Z80 with 64K of RAM, which logs its bus. */
#ifndef UNIT_Z80_BENCH_H
#define UNIT_Z80_BENCH_H

#include "support/testing.h"
#include "z80/z80.h"

enum { MEMORY_SIZE = 0x10000, LOG_SIZE = 256 };

typedef struct Access {
    int kind; /* 'M' for a memory write, 'I' and 'O' for ports */
    int time, address, value;
} Access;

typedef struct Bench {
    Z80 cpu;
    uint8_t memory[MEMORY_SIZE];
    int input; /* what ports give; -1 for the high byte of their address */
    Access log[LOG_SIZE];
    int logged;
} Bench;

static inline void bench_log(Bench *bench, int kind, int address, int value)
{
    if (bench->logged < LOG_SIZE)
        bench->log[bench->logged++] = (Access){kind, (int)bench->cpu.now, address, value};
}

static inline void bench_write_memory(void *context, uint16_t address, uint8_t value)
{
    Bench *bench = context;
    bench->memory[address] = value;
    bench_log(bench, 'M', address, value);
}

static inline uint8_t bench_read_port(void *context, uint16_t port)
{
    Bench *bench = context;
    const uint8_t value = bench->input < 0 ? high_byte(port) : low_byte(bench->input);
    bench_log(bench, 'I', port, value);
    return value;
}

static inline void bench_write_port(void *context, uint16_t port, uint8_t value)
{
    bench_log(context, 'O', port, value);
}

/* Memory stays as it is. */
static inline Z80 *bench_reset(Bench *bench, Z80Timing timing, bool log_writes)
{
    bench->cpu = (Z80){.bus = {.timing = timing,
                               .context = bench,
                               .write_memory = bench_write_memory,
                               .read_port = bench_read_port,
                               .write_port = bench_write_port}};
    for (int page = 0; page < Z80_PAGES; page++) {
        uint8_t *memory = bench->memory + page * Z80_PAGE_SIZE;
        bench->cpu.bus.fetch[page] = bench->cpu.bus.read[page] = memory;
        bench->cpu.bus.write[page] = log_writes ? NULL : memory;
    }
    bench->input = -1;
    bench->logged = 0;
    return &bench->cpu;
}

#endif
