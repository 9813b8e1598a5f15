/* The system code in somebody else's emulator, as docs/embedding.md describes: the CPU is libz80ex, and the two bare
 * machines here use nothing from src/chips or src/machines.
 * Links: z80ex */
#include "support/testing.h"

#include "guest/dispatcher.h"
#include "os/cpc/basic/basic.h"
#include "os/cpc/firmware.h"
#include "os/zx/services.h"
#include "os/zx/zx.h"

#include <z80ex/z80ex.h>

enum { ZX_FRAME = 69888, CPC_INTERRUPT = 52 * 256, CPC_FRAME = 6 * CPC_INTERRUPT, CPC_FLYBACK = 8 * 256 };
enum { CODE = 0x8000, LONGEST_RUN = 20000000 };

static struct Emulator {
    Guest guest;
    Z80EX_CONTEXT *cpu;
    uint8_t ram[0x10000], nowhere[Z80_PAGE_SIZE];
    Rom *lower, *upper;
    Bytes code;
    const char *command;
    char text[200];
    bool running, done;
    int interrupts;
} emulator;

/* ---- The bus, which the CPU and the system share ---- */

static void map(int page, Rom *rom)
{
    uint8_t *ram = emulator.ram + page * Z80_PAGE_SIZE;
    emulator.guest.ram[page] = emulator.guest.cpu.bus.write[page] = ram;
    rom_map(&emulator.guest, page, rom, ram);
}

static uint8_t read_port(void *context, uint16_t port)
{
    enum { PPI_B = 0xF5, BRAND_AND_50_HZ = 0x1E };
    (void)context;
    const bool flyback = emulator.guest.cpu.now % CPC_FRAME < CPC_FLYBACK;
    return emulator.upper && high_byte(port) == PPI_B ? BRAND_AND_50_HZ | flyback : 0xFF;
}

static void write_port(void *context, uint16_t port, uint8_t value)
{
    enum { GATE_ARRAY = 1, SET_ROMS = 2, LOWER_OFF = 4, UPPER_OFF = 8 };
    (void)context;
    if (!emulator.upper || port >> 14 != GATE_ARRAY || value >> 6 != SET_ROMS)
        return;
    map(0, value & LOWER_OFF ? NULL : emulator.lower);
    map(3, value & UPPER_OFF ? NULL : emulator.upper);
}

static Z80EX_BYTE cpu_reads(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int fetching, void *guest)
{
    (void)cpu, (void)fetching;
    return peek(guest, address);
}

static void cpu_writes(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *guest)
{
    (void)cpu;
    poke(guest, address, value);
}

static Z80EX_BYTE cpu_inputs(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *guest)
{
    (void)cpu;
    return port_in(guest, port);
}

static void cpu_outputs(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *guest)
{
    (void)cpu;
    port_out(guest, port, value);
}

/* ---- The host ---- */

static void report(Guest *guest, GuestEvent event, int value)
{
    (void)guest, (void)value;
    emulator.done |= emulator.running && event == EVENT_PROMPT;
    emulator.running = event == EVENT_COMMAND || (emulator.running && event != EVENT_PROMPT);
}

static void print(Guest *guest, uint32_t character)
{
    (void)guest;
    const size_t length = strlen(emulator.text);
    if (emulator.running && length + 1 < sizeof emulator.text)
        emulator.text[length] = (char)character;
}

static int take_command(Guest *guest, uint8_t *line, int capacity)
{
    if (!emulator.command)
        return -1;
    const int length = min_int((int)strlen(emulator.command), capacity);
    memcpy(line, emulator.command, (size_t)length);
    poke_block(guest, CODE, emulator.code.data, (int)emulator.code.size);
    emulator.command = NULL;
    return length;
}

static int32_t take_input(Guest *guest, bool waiting)
{
    (void)guest, (void)waiting;
    return JB_INPUT_NONE;
}

/* ---- The loop ---- */

static void copy_registers(bool to_guest)
{
    Z80 *z80 = &emulator.guest.cpu;
    uint16_t i = z80->i, r = z80->r, r7 = z80->r, im = z80->im, iff1 = z80->iff1, iff2 = z80->iff2;
    uint16_t *const places[] = {&z80->af,     &z80->bc,     &z80->de, &z80->hl, &z80->af_alt, &z80->bc_alt,
                                &z80->de_alt, &z80->hl_alt, &z80->ix, &z80->iy, &z80->pc,     &z80->sp,
                                &i,           &r,           &r7,      &im,      &iff1,        &iff2};
    for (Z80_REG_T name = regAF; name <= regIFF2; name++) {
        if (to_guest)
            *places[name] = z80ex_get_reg(emulator.cpu, name);
        else
            z80ex_set_reg(emulator.cpu, name, *places[name]);
    }
    z80->i = low_byte(i), z80->r = low_byte((r & 0x7F) | (r7 & 0x80)), z80->im = low_byte(im);
    z80->iff1 = iff1, z80->iff2 = iff2;
}

static void step(void)
{
    Guest *guest = &emulator.guest;
    Z80 *z80 = &guest->cpu;
    if (guest_has_turn(guest)) {
        guest_take_turn(guest);
        copy_registers(false);
        return;
    }
    if (z80_interrupt_due(z80)) {
        const int t_states = z80ex_int(emulator.cpu);
        z80->now += (unsigned)t_states;
        z80->interrupt_line = !t_states;
        z80->halted = z80ex_doing_halt(emulator.cpu);
        emulator.interrupts += t_states != 0;
    }
    /* libz80ex refuses an interrupt after EI even if a routine has run since; then a NOP stands for that routine. */
    if (z80_interrupt_due(z80)) {
        const uint8_t kept = peek(guest, CODE);
        poke(guest, CODE, 0);
        z80ex_set_reg(emulator.cpu, regPC, CODE);
        z80ex_step(emulator.cpu);
        z80ex_set_reg(emulator.cpu, regPC, z80->pc);
        poke(guest, CODE, kept);
        return;
    }
    copy_registers(true);
    if (!guest_has_turn(guest)) {
        do
            z80->now += (unsigned)z80ex_step(emulator.cpu);
        while (z80ex_last_op_type(emulator.cpu));
        copy_registers(true);
    }
    z80->halted = z80ex_doing_halt(emulator.cpu);
    z80->after_ei = z80->iff1 && !z80ex_int_possible(emulator.cpu);
}

static void run(const char *source, const char *command, unsigned interrupt_period)
{
    static const GuestHost host = {report, print, take_command, take_input, NULL};
    Guest *guest = &emulator.guest;
    guest->host = &host;
    guest->cpu.bus.read_port = read_port;
    guest->cpu.bus.write_port = write_port;
    emulator.cpu = z80ex_create(cpu_reads, guest, cpu_writes, guest, cpu_inputs, guest, cpu_outputs, guest, NULL, NULL);
    guest_reset(guest);
    copy_registers(false);
    emulator.code = test_assemble(source);
    emulator.command = command;
    while (!emulator.done && !guest->faulted && guest->cpu.now < LONGEST_RUN) {
        guest->cpu.deadline += interrupt_period;
        while (guest->cpu.now < guest->cpu.deadline)
            step();
        guest->cpu.interrupt_line = true;
        guest_wake(guest);
    }
    bytes_free(&emulator.code);
    z80ex_destroy(emulator.cpu);
    rom_destroy(emulator.lower);
    rom_destroy(emulator.upper);
    assert_string_equal(guest->fault.message, "");
    assert_true(emulator.done);
}

static bool never(Guest *guest)
{
    (void)guest;
    return false;
}

TEST(sinclair_basic_and_machine_code_call_each_other)
{
    static const ZxServices services = {.scrolls_unasked = never};
    emulator = (struct Emulator){.guest = {.services = &services}, .lower = rom_create(&zx_main_rom, 0)};
    for (int page = 0; page < Z80_PAGES; page++)
        map(page, page == 0 ? emulator.lower : NULL);
    emulator.guest.cpu.bus.write[0] = emulator.nowhere;
    /* The code counts three frames by the system's clock. The command is PRINT USR 32768*SQR 4. */
    run(" org 0x8000\n ld a,'Z'\n rst 16\n halt\n ld a,(23672)\n ld b,a\n halt\n halt\n halt\n ld a,(23672)\n sub b\n"
        " ld c,a\n ld b,0\n ret\n",
        "\xF5\xC0"
        "32768*\xBB"
        "4",
        ZX_FRAME);
    assert_contains(emulator.text, "Z6");
}

TEST(locomotive_basic_and_machine_code_call_each_other)
{
    emulator = (struct Emulator){.guest = {.model = CPC_6128},
                                 .lower = rom_create(&cpc_firmware_rom, CPC_6128),
                                 .upper = rom_create(&cpc_basic_rom, CPC_6128)};
    for (int page = 0; page < Z80_PAGES; page++)
        map(page, page == 0 ? emulator.lower : NULL);
    run(" org 0x8000\n ld a,'C'\n jp 0xBB5A\n", "CALL &8000:t=TIME:WHILE TIME<t+300:WEND:PRINT SQR(1764)",
        CPC_INTERRUPT);
    assert_contains(emulator.text, "C 42");
    assert_true(emulator.interrupts > 300);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sinclair_basic_and_machine_code_call_each_other),
        cmocka_unit_test(locomotive_basic_and_machine_code_call_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
