/* Runs a CP/M program on libz80ex with flat memory and only BDOS functions 2 and 9, until it ends or has printed a
 * number of lines. Then it prints the T-states. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <z80ex/z80ex.h>

enum { LOAD = 0x0100, BDOS = 0xF000, BDOS_PORT = 1, PRINT_CHARACTER = 2, PRINT_STRING = 9 };

/* Page zero has OUT (0),A for the warm boot and a jump to the BDOS, which is OUT (1),A and RET. */
static uint8_t memory[0x10000] = {0xD3, 0, 0, 0, 0, 0xC3, BDOS & 0xFF, BDOS >> 8, [BDOS] = 0xD3, BDOS_PORT, 0xC9};

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int fetching, void *user)
{
    (void)cpu, (void)fetching, (void)user;
    return memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *user)
{
    (void)cpu, (void)user;
    memory[address] = value;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *user)
{
    (void)cpu, (void)port, (void)user;
    return 0xFF;
}

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *lines_left)
{
    const int function = z80ex_get_reg(cpu, regBC) & 0xFF;
    long *left = lines_left;
    (void)value;
    if ((port & 0xFF) != BDOS_PORT)
        *left = 0;
    else if (function == PRINT_CHARACTER)
        *left -= putchar(z80ex_get_reg(cpu, regDE) & 0xFF) == '\n';
    else if (function == PRINT_STRING)
        for (size_t at = z80ex_get_reg(cpu, regDE); at < sizeof memory && memory[at] != '$'; at++)
            *left -= putchar(memory[at]) == '\n';
}

int main(int argc, char **argv)
{
    FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
    if (!file || fread(memory + LOAD, 1, BDOS - LOAD, file) == 0) {
        fputs("usage: z80ex_cpm PROGRAM.COM MOST-LINES\n", stderr);
        return 2;
    }
    fclose(file);
    long lines_left = strtol(argv[2], NULL, 10);
    Z80EX_CONTEXT *cpu =
        z80ex_create(read_memory, NULL, write_memory, NULL, read_port, NULL, write_port, &lines_left, NULL, NULL);
    z80ex_set_reg(cpu, regPC, LOAD);
    z80ex_set_reg(cpu, regSP, BDOS - 2);
    unsigned long long t_states = 0;
    while (lines_left > 0)
        t_states += (unsigned)z80ex_step(cpu);
    printf("\n%llu\n", t_states);
    z80ex_destroy(cpu);
    return 0;
}
