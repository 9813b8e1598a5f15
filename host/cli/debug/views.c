#include "cli/debug/views.h"

#include <inttypes.h>

enum { ROW = 16, STACK_WORDS_SEARCHED = 32 };

void view_registers(FILE *out, const JbMachine *machine)
{
    const JbRegisters r = jb_registers(machine);
    char flags[] = "SZ-H-PNC";
    for (int bit = 0; bit < 8; bit++)
        if (!(r.af & 0x80 >> bit))
            flags[bit] = '-';
    fprintf(out, "AF %04X  BC %04X  DE %04X  HL %04X  IX %04X  IY %04X  SP %04X  PC %04X  %s\n", r.af, r.bc, r.de, r.hl,
            r.ix, r.iy, r.sp, r.pc, flags);
    fprintf(out, "AF'%04X  BC'%04X  DE'%04X  HL'%04X  I %02X  R %02X  IM %u  %s  at %.6f s, %" PRIu64 " T\n", r.af_alt,
            r.bc_alt, r.de_alt, r.hl_alt, r.i, r.r, r.im, r.iff1 ? "EI" : "DI", (double)jb_time(machine) / 1e6,
            jb_progress(machine).cycles);
}

uint16_t view_code(FILE *out, const JbMachine *machine, uint16_t address, long count)
{
    for (long i = 0; i < count; i++) {
        const JbInstruction instruction = jb_disassemble(machine, address);
        char bytes[3 * sizeof instruction.bytes + 1] = "";
        for (int k = 0; k < instruction.length && instruction.text[0] != '('; k++)
            snprintf(bytes + 3 * k, 4, "%02X ", instruction.bytes[k]);
        fprintf(out, "%s %-32s %-12s %s\n", address == jb_registers(machine).pc ? "=>" : "  ",
                jb_place(machine, address).text, bytes, instruction.text);
        address = (uint16_t)(address + instruction.length);
    }
    return address;
}

uint16_t view_memory(FILE *out, const JbMachine *machine, uint16_t address, long length)
{
    for (long done = 0; done < length; done += ROW) {
        char characters[ROW + 1] = "";
        fprintf(out, "0x%04X ", (uint16_t)(address + done));
        for (long i = 0; i < ROW; i++) {
            const uint8_t byte = jb_peek(machine, (uint16_t)(address + done + i));
            fprintf(out, done + i < length ? " %02X" : "   ", byte);
            if (done + i < length)
                characters[i] = (char)(byte >= ' ' && byte <= '~' ? byte : '.');
        }
        fprintf(out, "  %s\n", characters);
    }
    return (uint16_t)(address + length);
}

/* A Z80 has no frame pointer, so a word counts as a return address if a CALL of the program comes just before it. */
void view_backtrace(FILE *out, const JbMachine *machine)
{
    const JbRegisters registers = jb_registers(machine);
    int depth = 0;
    fprintf(out, "#%d  %s\n", depth++, jb_place(machine, registers.pc).text);
    for (int at = registers.sp; at < registers.sp + 2 * STACK_WORDS_SEARCHED && at < UINT16_MAX; at += 2) {
        const uint16_t site =
            (uint16_t)((jb_peek(machine, (uint16_t)(at + 1)) << 8 | jb_peek(machine, (uint16_t)at)) - 3);
        const JbInstruction instruction = jb_disassemble(machine, site);
        const JbPlace place = jb_place(machine, site);
        if (instruction.calls && instruction.length == 3 && !place.system)
            fprintf(out, "#%d  %-32s %s\n", depth++, place.text, instruction.text);
    }
    if (jb_progress(machine).basic_line >= 0)
        fprintf(out, "#%d  BASIC line %d\n", depth, jb_progress(machine).basic_line);
}
