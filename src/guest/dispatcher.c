/* Time owed is a number in the Guest for as long as nothing interrupts it. When something does, the number moves to the
 * guest's stack under a resume point, so that the handler may call the system, switch stacks or never come back. */
#include "guest/dispatcher.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    OPCODE_FETCH = 4, /* the least that anything costs, so that time always moves */
    SHORT_DEBT = 16,  /* no longer than an instruction, so an interrupt can wait for it */
    OPCODE_CALL = 0xCD,
};

Step guest_fault(Guest *guest, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(guest->fault.message, sizeof guest->fault.message, format, arguments);
    va_end(arguments);
    guest->faulted = true;
    guest_stop(guest);
    return jump(guest, guest->pc);
}

static void fault_unknown_entry(Guest *guest, const RomSpec *spec)
{
    const int back = stacked(guest, 0);
    const int opcode = peek(guest, back - 3);
    const bool called = (opcode == OPCODE_CALL || (opcode & 0xC7) == 0xC4) && peek_word(guest, back - 2) == guest->pc;
    guest_fault(guest,
                "the program entered %s at 0x%04X, where nothing is implemented (%s 0x%04X). "
                "If you own the original ROM, give it with --rom %s=FILE",
                spec->name, guest->pc, called ? "called from" : "the caller's return address is",
                called ? to_word(back - 3) : back, spec->slot);
}

/* R keeps counting, since games seed their random numbers from it. */
static void advance_clock(Z80 *cpu, uint64_t t_states)
{
    const uint64_t fetches = (cpu->now + t_states) / OPCODE_FETCH - cpu->now / OPCODE_FETCH;
    cpu->r = (uint8_t)((cpu->r & 0x80U) | ((cpu->r + fetches) & 0x7FU));
    cpu->now += t_states;
}

static bool is_trap(const Guest *guest, int address)
{
    const Z80Bus *bus = &guest->cpu.bus;
    return bus->traps[page_of(address)] && bus->fetch[page_of(address)][address & Z80_PAGE_MASK] == Z80_TRAP_OPCODE;
}

Step guest_resume_payment(Guest *guest)
{
    const uint32_t low = pop(guest);
    guest->debt = (uint32_t)pop(guest) << 16 | low;
    return jump(guest, pop(guest));
}

/* Not possible if the routine has paged its own ROM out: then the interrupt waits. */
static bool defer_debt(Guest *guest)
{
    const int point = guest->payment_point;
    if (!is_trap(guest, point) || guest->roms[page_of(point)]->routines[point & Z80_PAGE_MASK] != guest_resume_payment)
        return false;
    push(guest, guest->pc);
    push(guest, (int)(guest->debt >> 16));
    push(guest, (int)(guest->debt & 0xFFFF));
    guest->debt = 0;
    jump(guest, point);
    return true;
}

static void pass_time(Guest *guest)
{
    Z80 *cpu = &guest->cpu;
    uint64_t t_states = cpu->deadline - cpu->now;
    if (z80_interrupt_due(cpu)) {
        guest_wake(guest);
        if (guest->debt <= SHORT_DEBT)
            t_states = guest->debt;
        else if (defer_debt(guest))
            return;
    }
    if (guest->debt) {
        t_states = earlier(t_states, guest->debt);
        guest->debt -= (uint32_t)t_states;
    }
    advance_clock(cpu, t_states);
}

static void end_pseudo_instruction(Guest *guest)
{
    guest->cpu.after_ei = guest->cpu.after_ld_a_ir = false;
    guest->cpu.q = 0;
    if (guest->debt < OPCODE_FETCH)
        guest->debt = OPCODE_FETCH;
}

/* The instruction that a trap stands in front of. */
static void run_hidden_instruction(Guest *guest, Rom *rom, int offset)
{
    if (rom->data[offset] == Z80_TRAP_OPCODE || (rom->spec && rom->spec->resident)) {
        guest->pc++;
        end_pseudo_instruction(guest);
        return;
    }
    rom->fetch[offset] = rom->data[offset];
    z80_step(&guest->cpu);
    rom->fetch[offset] = Z80_TRAP_OPCODE;
}

/* Returns whether the trap at PC is still to be run. The machine may have moved PC or paged another ROM in. */
static bool tell_watcher(Guest *guest)
{
    const uint16_t address = guest->pc;
    const uint64_t before = guest->cpu.now;
    if (guest->host->watched(guest) || guest->pc != address) {
        if (guest->cpu.now == before)
            end_pseudo_instruction(guest);
        return false;
    }
    return is_trap(guest, address) || z80_step(&guest->cpu);
}

static void run_trap(Guest *guest)
{
    const int page = page_of(guest->pc), offset = guest->pc & Z80_PAGE_MASK;
    if (rom_bit(guest->roms[page]->watched, offset) && !tell_watcher(guest))
        return;
    Rom *rom = guest->roms[page];
    const Routine routine = rom->routines[offset];
    if (routine) {
        guest->payment_point = rom->spec->payment_point;
        routine(guest);
        end_pseudo_instruction(guest);
    } else if (rom_bit(rom->code, offset) || rom->spec->resident) {
        run_hidden_instruction(guest, rom, offset);
    } else {
        fault_unknown_entry(guest, rom->spec);
    }
}

static bool trap_is_next(const Guest *guest)
{
    return is_trap(guest, guest->pc) && !guest->cpu.halted && !z80_interrupt_due(&guest->cpu);
}

bool guest_at_routine(const Guest *guest)
{
    if (!trap_is_next(guest))
        return false;
    const Rom *rom = guest->roms[page_of(guest->pc)];
    const int offset = guest->pc & Z80_PAGE_MASK;
    return rom->routines[offset] || !(rom_bit(rom->code, offset) || rom->spec->resident);
}

/* The observer may itself run the instructions that are of no interest to it. */
static void run_observed(Guest *guest)
{
    Z80 *cpu = &guest->cpu;
    const uint64_t before = cpu->now;
    if (cpu->halted && !z80_interrupt_due(cpu) && !cpu->after_ei)
        z80_run(cpu);
    else if (!guest->observe(guest->observer, guest))
        guest_stop(guest);
    else if (cpu->now != before)
        return;
    else if (trap_is_next(guest))
        run_trap(guest);
    else
        z80_step(cpu);
}

void guest_run(Guest *guest)
{
    Z80 *cpu = &guest->cpu;
    if ((guest->frozen || guest->faulted) && cpu->now < cpu->deadline)
        cpu->now = cpu->deadline;
    while (cpu->now < cpu->deadline) {
        if (guest->debt || guest->idle)
            pass_time(guest);
        else if (guest->observe)
            run_observed(guest);
        else if (trap_is_next(guest))
            run_trap(guest);
        else
            z80_run(cpu);
    }
}

void guest_take_turn(Guest *guest)
{
    if (guest->debt || guest->idle)
        pass_time(guest);
    else
        run_trap(guest);
}

void guest_stop(Guest *guest)
{
    guest->stopped = true;
    guest->cpu.deadline = 0;
}

void guest_reset(Guest *guest)
{
    z80_reset(&guest->cpu);
    guest->debt = 0;
    guest->idle = guest->faulted = false;
}

void guest_archive(Guest *guest, Archive *archive)
{
    archive_begin(archive, "CPU ");
    z80_archive(&guest->cpu, archive);
    archive_end(archive);
    archive_begin(archive, "DEBT");
    archive_u32(archive, &guest->debt);
    archive_u16(archive, &guest->payment_point);
    archive_bool(archive, &guest->idle);
    archive_end(archive);
    if (archive->loading)
        guest->faulted = false;
}
