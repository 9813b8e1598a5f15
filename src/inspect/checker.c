#include "inspect/checker.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A program that has run wild must not bury the first findings, nor use up memory. */
enum { MOST_FINDINGS = 200 };

static const struct {
    const char *name, *mend;
} kinds[FINDING_KINDS] = {
    [FINDING_UNDEFINED] = {"undefined-register", "save the register round the call with PUSH and POP, or set it again"},
    [FINDING_ALTERNATES] =
        {"alternate-registers",
         "DI and save BC' and AF' before using the alternate set; restore them before EI or any call"},
    [FINDING_CENTRAL_RAM] = {"central-ram", "move it to between 0x4000 and 0xBFFF, where no ROM can cover it"},
    [FINDING_STACK] = {"stack-in-system-ram", "use less stack, or point SP at memory of your own below HIMEM"},
    [FINDING_LOAD] = {"load-over-system-ram", "load it lower, and move it up once the firmware is no longer needed"},
    [FINDING_MODEL] = {"model-specific-call", "ask KL PROBE ROM for the version first, and choose the call by it"},
    [FINDING_ROM_ENTRY] = {"direct-rom-entry", "call the jumpblock, or find the routine with KL FIND COMMAND"},
    [FINDING_IY] = {"iy-changed", "DI while IY is yours, and load it with 0x5C3A before EI or a ROM call"},
    [FINDING_HL_ALTERNATE] = {"hl-alternate-lost", "before returning: LD HL,0x2758 then EXX"},
    [FINDING_CALCULATOR] = {"calculator-stack", "take off the calculator stack all that you put on it, and no more"},
    [FINDING_IM2] = {"im2-table", "use 257 equal bytes on a page from 0x80 up"},
    [FINDING_PAGING] = {"paged-out", "keep the code that switches blocks, and its stack, at 0xC000 or above"},
    [FINDING_COMMON_MEMORY] = {"common-memory", "copy it to 0xC000 or above, which every bank shares"},
    [FINDING_UNCLOSED] = {"unclosed-file",
                          "close it with BDOS function 16, or its directory entry lacks the last writes"},
};

const char *jb_finding_kind(int index)
{
    return index >= 0 && index < FINDING_KINDS ? kinds[index].name : NULL;
}

Checker *checker_create(Inspector *inspector)
{
    Checker *checker = calloc(1, sizeof *checker);
    if (checker) {
        checker->taints.port_register = inspector->conventions->port_register;
        checker->taints.marks = inspector->marks;
    }
    return checker;
}

void checker_destroy(Checker *checker)
{
    if (checker)
        bytes_free(&checker->findings);
    free(checker);
}

void checker_forget(Checker *checker)
{
    memset(&checker->system, 0, sizeof checker->system);
    taints_clear(&checker->taints);
}

static JbFinding *finding_for(Checker *checker, FindingKind kind, int address)
{
    JbFinding *findings = (void *)checker->findings.data;
    const size_t count = checker->findings.size / sizeof *findings;
    for (size_t i = 0; i < count; i++)
        if (findings[i].address == address && findings[i].kind == kinds[kind].name)
            return &findings[i];
    JbFinding *finding = count < MOST_FINDINGS ? (void *)bytes_extend(&checker->findings, sizeof *finding) : NULL;
    if (finding)
        *finding = (JbFinding){.kind = kinds[kind].name, .address = to_word(address), .mend = kinds[kind].mend};
    return finding;
}

void checker_report(Inspector *inspector, FindingKind kind, int address, const char *format, ...)
{
    JbFinding *finding = finding_for(inspector->checker, kind, address);
    if (!finding)
        return;
    if (finding->count == 0) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(finding->message, sizeof finding->message, format, arguments);
        va_end(arguments);
    }
    finding->count += finding->count < UINT32_MAX;
    inspector->tools.finding(inspector->tools.user, finding);
}

static const char *holder_name(int holder, int bits)
{
    if (holder != REGISTER_F)
        return holder < 0 ? "a byte in memory" : register_name(holder);
    return bits & FLAG_C   ? "the carry flag"
           : bits & FLAG_Z ? "the zero flag"
           : bits & FLAG_S ? "the sign flag"
                           : "a flag";
}

void checker_report_misuse(Inspector *inspector, const Misuse *misuse, int address, const char *how)
{
    const Taint *taint = &misuse->taint;
    const char *call = inspector->catalogue.entries[taint->entry].info.name;
    const char *holder = holder_name(misuse->holder, taint->bits), *verb = how ? "is passed to " : "is used here";
    const JbPlace caller = jb_place(inspector->machine, taint->caller);
    if (misuse->holder == taint->source)
        checker_report(inspector, FINDING_UNDEFINED, address, "%s %s%s, but %s left it undefined when called at %s",
                       holder, verb, how ? how : "", call, caller.text);
    else
        checker_report(inspector, FINDING_UNDEFINED, address,
                       "%s %s%s, but it comes from %s, which %s left undefined when called at %s", holder, verb,
                       how ? how : "", register_name(taint->source), call, caller.text);
}

/* The other side starts with every register defined; the crossing keeps this side's state for the return. */
static void hand_over(Checker *checker, Crossing *crossing)
{
    crossing->taints = checker->taints.registers;
    checker->taints.registers = (RegisterTaints){0};
}

void checker_call(Inspector *inspector, Crossing *call)
{
    const Contract *contract = call->entry && call->from == OWNER_PROGRAM ? &call->entry->contract : NULL;
    const Conventions *conventions = inspector->conventions;
    for (int i = 0; contract && i < contract->input_count; i++) {
        if (conventions->ignores && conventions->ignores(inspector_guest(inspector), call->entry, &contract->inputs[i]))
            continue;
        const Misuse *misuse = taints_use(&inspector->checker->taints, contract->inputs[i].location);
        if (misuse)
            checker_report_misuse(inspector, misuse, call->caller, call->entry->info.name);
    }
    hand_over(inspector->checker, call);
    if (call->from == OWNER_PROGRAM)
        conventions->check_call(inspector, call);
}

void checker_visit(Inspector *inspector, Crossing *visit)
{
    hand_over(inspector->checker, visit);
    inspector->conventions->check_visit(inspector, visit);
}

void checker_interrupt(Inspector *inspector, Crossing *interrupt)
{
    hand_over(inspector->checker, interrupt);
}

/* A far call or the like promises nothing of its own: its results are those of the routine that it leads to. */
static bool only_passes_on(const Contract *contract)
{
    return contract->output_count == 0 && contract->corrupted[REGISTER_IYH];
}

void checker_return(Inspector *inspector, const Crossing *crossing)
{
    Taints *taints = &inspector->checker->taints;
    const bool has_contract = crossing->entry && !only_passes_on(&crossing->entry->contract);
    const bool known = crossing->kind == CROSSING_INTERRUPT || has_contract;
    const bool to_program = crossing->from == OWNER_PROGRAM;
    taints->registers = known && to_program ? crossing->taints : (RegisterTaints){0};
    if (has_contract && to_program)
        taints_apply_contract(taints, inspector_guest(inspector), &crossing->entry->contract,
                              (int)(crossing->entry - inspector->catalogue.entries), crossing->caller);
    if (crossing->kind == CROSSING_VISIT || (crossing->kind == CROSSING_CALL && to_program))
        inspector->conventions->check_return(inspector, crossing);
}
