/* The instruction loop. It is compiled once for each timing, by a file that names INTERPRETER and INTERPRETER_TIMING.
 *
 * It never looks at the interrupt lines: whatever could make an interrupt due ends the burst instead. Where the
 * compiler has computed goto, every instruction has a jump to the next of its own, which the host predicts far better
 * than the one jump of a switch. */
#include "z80/prefixed.h"

#if !defined(Z80_PLAIN_BUILD) && !defined(__wasm__)
#define THREADED 1
#define CASE(number) opcode_##number:
#define NEXT_INSTRUCTION                                                                                               \
    if (RARELY(c->time >= 0))                                                                                          \
        goto leave;                                                                                                    \
    goto *handlers[peek_opcode(c)]
#else
#define THREADED 0
#define CASE(number) case 0x##number:
#define NEXT_INSTRUCTION break
#endif

/* NOLINTNEXTLINE(misc-definitions-in-headers,readability-function-size): each includer names it; it is 256 cases. */
bool INTERPRETER(Z80 *cpu, int length, unsigned opcode)
{
    Burst burst;
    Core core = core_enter(cpu, &burst, INTERPRETER_TIMING, length);
    Core *const c = &core;

#if THREADED
#define OPCODE(number, action) &&opcode_##number,
    static const void *const handlers[256] = {
#include "z80/opcodes.inc"
    };
#undef OPCODE
    goto *handlers[opcode];
#endif

#define OPCODE(number, action)                                                                                         \
    CASE(number)                                                                                                       \
    if (0x##number == Z80_TRAP_OPCODE && cpu->bus.traps[c->pc >> Z80_PAGE_SHIFT])                                      \
        goto trap;                                                                                                     \
    opcode_cycle(c);                                                                                                   \
    (action);                                                                                                          \
    end_instruction(c);                                                                                                \
    NEXT_INSTRUCTION;

    for (;; opcode = peek_opcode(c)) {
        switch (opcode) {
        default:
#include "z80/opcodes.inc" /* NOLINT(readability-duplicate-include) */
        }
        if (c->time >= 0)
            goto leave;
    }

leave:
    core_leave(c);
    return false;

trap:
    if (c->fetches)
        core_leave(c);
    return true;
}
