/* Where the Spectrum's system code lies, and the rules that its ROM sets for programs. */
#include "inspect/checker.h"
#include "machines/zx/spectrum.h"
#include "os/zx/if1/shadow.h"
#include "os/zx/variables.h"
#include "os/zx/zx.h"

enum {
    RAM_START = 0x4000,
    CONTENDED_END = 0x8000,
    MEMORY_END = 0x10000,
    USR_RETURN = 0x2D2B,
    PRINT_RESTART = 0x0010,
    INTERRUPT_ROUTINE = 0x0038
};
enum { SBRT_END = IF1_SBRT + 10, OPCODE_LD_HL = 0x21, OPCODE_CALL_NN = 0xCD };
enum { NUMBER_SIZE = 5, TABLE_SIZE = 257 };
enum { NOTED_HL_ALTERNATE, NOTED_CALCULATOR_DEPTH };

/* The Interface 1 calls the main ROM through LD HL,nn and CALL nn, which it keeps among its variables. */
static bool is_interface_1_code(const Guest *guest, int address)
{
    return address >= IF1_SBRT && address < SBRT_END && peek(guest, IF1_SBRT) == OPCODE_LD_HL &&
           peek(guest, IF1_SBRT + 3) == OPCODE_CALL_NN;
}

static Owner owner(const Machine *machine, int address)
{
    return address < RAM_START || is_interface_1_code(&machine->guest, address) ? OWNER_SYSTEM : OWNER_PROGRAM;
}

static const RomSpec *rom_at(const Machine *machine, int address)
{
    const Spectrum *zx = (const Spectrum *)machine;
    const Rom *rom = machine->guest.roms[page_of(address)];
    if (!rom || rom->spec)
        return rom ? rom->spec : NULL;
    return rom == zx->sockets[SOCKET_48K].rom ? &zx_main_rom : NULL;
}

static void check_iy(Inspector *inspector, const char *need)
{
    Tenancy *iy = &inspector->checker->system.zx.iy;
    if (iy->seen == ZX_ERR_NR || iy->seen == iy->given || iy->reported)
        return;
    iy->reported = true;
    checker_report(inspector, FINDING_IY, iy->changed_at, "this leaves IY as 0x%04X, but %s needs 0x%04X in it",
                   (unsigned)iy->seen, need, (unsigned)ZX_ERR_NR);
}

static void check_table(Inspector *inspector)
{
    const Guest *guest = inspector_guest(inspector);
    const int table = guest->i << 8;
    int same = 1;
    while (same < TABLE_SIZE && peek(guest, table + same) == peek(guest, table))
        same++;
    if (table >= RAM_START && table < CONTENDED_END)
        checker_report(
            inspector, FINDING_IM2, inspector->last.pc,
            "IM 2 starts here with I = 0x%02X, in the screen's memory, which makes snow and crashes some 128Ks",
            guest->i);
    else if (same < TABLE_SIZE)
        checker_report(inspector, FINDING_IM2, inspector->last.pc,
                       "IM 2 starts here, but its table at 0x%04X changes at 0x%04X, so the vector depends on what an "
                       "interface leaves on the bus",
                       (unsigned)table, to_word(table + same));
}

static void watch(Inspector *inspector, Owner running, Z80Watch *watch)
{
    if (running != OWNER_PROGRAM) {
        watch->code = z80_span(0, RAM_START);
        return;
    }
    watch->code =
        inspector_guest(inspector)->pc < IF1_SBRT ? z80_span(RAM_START, IF1_SBRT) : z80_span(SBRT_END, MEMORY_END);
    if (inspector->checker)
        watch->wanted |= CONCERN_EXX | CONCERN_SETS_IY;
}

static void check_instruction(Inspector *inspector)
{
    const Guest *guest = inspector_guest(inspector);
    ZxChecks *checks = &inspector->checker->system.zx;
    tenancy_follow(&checks->iy, guest->iy, inspector->last.pc);
    tenancy_follow(&checks->hl_alternate, guest->hl_alt, inspector->last.pc);
    if (guest->iff1 && guest->im != 2)
        check_iy(inspector, "the ROM's interrupt, which is enabled,");
    if (guest->iff1 && guest->im == 2 && checks->table_checked != guest->i + 1) {
        checks->table_checked = guest->i + 1;
        check_table(inspector);
    }
}

static void check_call(Inspector *inspector, Crossing *call)
{
    if (call->destination == PRINT_RESTART || call->destination == INTERRUPT_ROUTINE)
        check_iy(inspector, call->entry ? call->entry->info.name : "the ROM");
}

static uint16_t calculator_depth(const Guest *guest)
{
    return to_word(peek_word(guest, ZX_STKEND) - peek_word(guest, ZX_STKBOT));
}

static void check_visit(Inspector *inspector, Crossing *visit)
{
    const Guest *guest = inspector_guest(inspector);
    ZxChecks *checks = &inspector->checker->system.zx;
    tenancy_begin(&checks->iy, guest->iy);
    visit->noted[NOTED_HL_ALTERNATE] = guest->hl_alt;
    visit->noted[NOTED_CALCULATOR_DEPTH] = calculator_depth(guest);
}

static void check_return(Inspector *inspector, const Crossing *crossing)
{
    const Guest *guest = inspector_guest(inspector);
    Tenancy *hl_alternate = &inspector->checker->system.zx.hl_alternate;
    if (crossing->kind == CROSSING_CALL)
        tenancy_follow(hl_alternate, guest->hl_alt, crossing->caller);
    if (crossing->kind != CROSSING_VISIT || crossing->back != USR_RETURN)
        return;
    if (guest->hl_alt != crossing->noted[NOTED_HL_ALTERNATE])
        checker_report(
            inspector, FINDING_HL_ALTERNATE, inspector->last.pc,
            "this returns to BASIC with HL' as 0x%04X, not the 0x%04X that USR gave it; it last changed at %s",
            guest->hl_alt, crossing->noted[NOTED_HL_ALTERNATE],
            jb_place(inspector->machine, hl_alternate->changed_at).text);
    const int surplus = signed_word(calculator_depth(guest) - crossing->noted[NOTED_CALCULATOR_DEPTH]) / NUMBER_SIZE;
    if (surplus)
        checker_report(inspector, FINDING_CALCULATOR, inspector->last.pc,
                       "this returns to BASIC with %d too %s on the calculator stack since USR called %s",
                       surplus > 0 ? surplus : -surplus, surplus > 0 ? "many" : "few",
                       jb_place(inspector->machine, crossing->destination).text);
}

const Conventions zx_conventions = {
    JB_ZX48,
    JB_ZX128,
    .port_register = REGISTER_C,
    .owner = owner,
    .rom_at = rom_at,
    .real_at = zx_value_real,
    .inline_argument = zx_value_inline,
    .watch = watch,
    .check_instruction = check_instruction,
    .check_call = check_call,
    .check_visit = check_visit,
    .check_return = check_return,
};
