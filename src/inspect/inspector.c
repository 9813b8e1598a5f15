#include "inspect/inspector.h"

#include "inspect/breakpoints.h"
#include "inspect/checker.h"
#include "inspect/profile.h"
#include "inspect/values.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_INSTRUCTION = 4 };

const Conventions *conventions_of(const Machine *machine)
{
    static const Conventions *const all[] = {&cpc_conventions, &zx_conventions, &pcw_conventions};
    size_t i = 0;
    while (i + 1 < COUNT_OF(all) && (machine->model < all[i]->first_model || machine->model > all[i]->last_model))
        i++;
    return all[i];
}

/* ---- Tracing ---- */

static bool is_traced(const Inspector *inspector, const Crossing *crossing)
{
    return inspector->tools.call && crossing->entry && crossing->call.info;
}

static void trace_inputs(const Inspector *inspector, Crossing *crossing)
{
    const Contract *contract = &crossing->entry->contract;
    JbCall *call = &crossing->call;
    call->info = &crossing->entry->info;
    call->time = jb_time(inspector->machine);
    call->caller = crossing->caller;
    call->basic_line = crossing->from == OWNER_BASIC ? inspector->basic_line : -1;
    call->input_count = contract->input_count;
    for (int i = 0; i < contract->input_count; i++)
        call->inputs[i] = value_decode(inspector, &contract->inputs[i]);
    const Conventions *conventions = inspector->conventions;
    if (conventions->inline_argument && call->input_count < JB_MOST_VALUES)
        call->input_count +=
            conventions->inline_argument(inspector_guest(inspector), crossing->entry, &call->inputs[call->input_count]);
}

static void trace_outcome(const Inspector *inspector, Crossing *crossing, bool returned)
{
    const Guest *guest = inspector_guest(inspector);
    const Contract *contract = &crossing->entry->contract;
    JbCall *call = &crossing->call;
    call->returned = returned;
    call->duration = jb_time(inspector->machine) - call->time;
    call->output_count = 0;
    for (int i = 0; returned && i < contract->output_count; i++)
        if (output_is_given(guest, &contract->outputs[i]))
            call->outputs[call->output_count++] = value_decode(inspector, &contract->outputs[i]);
    inspector->tools.call(inspector->tools.user, call);
}

/* ---- The stack of crossings ---- */

static int interrupt_depth(const Inspector *inspector)
{
    int depth = 0;
    for (int i = 0; i < inspector->depth; i++)
        depth += inspector->crossings[i].kind == CROSSING_INTERRUPT;
    return depth;
}

static void close_crossing(Inspector *inspector, Crossing *crossing, bool returned)
{
    if (returned && crossing->kind == CROSSING_INTERRUPT && interrupt_depth(inspector) == 0)
        inspector->interrupt_time += guest_time(inspector_guest(inspector)) - crossing->began;
    if (is_traced(inspector, crossing))
        trace_outcome(inspector, crossing, returned);
    if (returned && inspector->checker)
        checker_return(inspector, crossing);
}

static void abandon_down_to(Inspector *inspector, int depth)
{
    while (inspector->depth > depth)
        close_crossing(inspector, &inspector->crossings[--inspector->depth], false);
}

static Crossing *open_crossing(Inspector *inspector, CrossingKind kind)
{
    const Guest *guest = inspector_guest(inspector);
    if (inspector->depth == MOST_CROSSINGS) {
        close_crossing(inspector, &inspector->crossings[0], false);
        memmove(inspector->crossings, inspector->crossings + 1, (size_t)--inspector->depth * sizeof(Crossing));
    }
    Crossing *crossing = &inspector->crossings[inspector->depth++];
    crossing->kind = kind;
    crossing->from = inspector->last.owner;
    crossing->entry = NULL;
    crossing->call.info = NULL;
    crossing->caller = inspector->last.pc;
    crossing->destination = guest->pc;
    crossing->back = stacked(guest, 0);
    crossing->sp_after = to_word(guest->sp + 2);
    crossing->began = inspector->last.time;
    return crossing;
}

/* A call with arguments after it comes back past them, so for the program's calls the stack alone decides. */
static bool has_returned(const Crossing *crossing, const Guest *guest, Owner owner, Owner last_owner)
{
    if (guest->sp != crossing->sp_after)
        return false;
    return guest->pc == crossing->back ||
           (crossing->kind == CROSSING_CALL && owner == OWNER_PROGRAM && last_owner != OWNER_PROGRAM);
}

/* Ends every crossing that is over. A tail call ends several at once. Returns whether any did. */
static bool close_returned(Inspector *inspector, Owner owner)
{
    const int depth = inspector->depth;
    for (int i = depth - 1; i >= 0; i--) {
        Crossing *crossing = &inspector->crossings[i];
        if (has_returned(crossing, inspector_guest(inspector), owner, inspector->last.owner)) {
            abandon_down_to(inspector, i + 1);
            inspector->depth = i;
            close_crossing(inspector, crossing, true);
        }
    }
    return inspector->depth != depth;
}

/* Calls and interrupts whose return addresses lie below `sp` will never return. */
static void abandon_below(Inspector *inspector, int sp)
{
    if (inspector->conventions->on_own_stack && inspector->conventions->on_own_stack(inspector_guest(inspector)))
        return;
    int depth = inspector->depth;
    while (depth > 0 && inspector->crossings[depth - 1].kind != CROSSING_VISIT &&
           signed_word(sp - inspector->crossings[depth - 1].sp_after) >= 0)
        depth--;
    abandon_down_to(inspector, depth);
}

/* ---- Crossing over ---- */

static bool is_return(const Moment *moment)
{
    return moment->opcode == 0xC9 || (moment->opcode & 0xC7) == 0xC0 ||
           (moment->opcode == 0xED && (moment->next_byte & 0xC7) == 0x45);
}

const Entry *inspector_identify(const Inspector *inspector, int address)
{
    const Conventions *conventions = inspector->conventions;
    const Machine *machine = inspector->machine;
    if (conventions->door)
        address = conventions->door(machine, address);
    return catalogue_identify(&inspector->catalogue, &machine->guest, address, conventions->rom_at(machine, address));
}

static void enter_system(Inspector *inspector)
{
    const Guest *guest = inspector_guest(inspector);
    const Entry *entry = inspector_identify(inspector, guest->pc);
    const bool by_basic = inspector->last.owner == OWNER_BASIC;
    if (by_basic ? !entry || inspector->basic_line < 0 : !entry && is_return(&inspector->last))
        return;
    abandon_below(inspector, guest->sp + 2);
    Crossing *call = open_crossing(inspector, CROSSING_CALL);
    call->entry = entry;
    if (entry && inspector->tools.call)
        trace_inputs(inspector, call);
    if (inspector->checker)
        checker_call(inspector, call);
    if (entry && inspector->breakpoints)
        breakpoints_note_call(inspector->breakpoints, (int)(entry - inspector->catalogue.entries));
}

static void enter_program(Inspector *inspector)
{
    abandon_below(inspector, inspector_guest(inspector)->sp);
    Crossing *visit = open_crossing(inspector, CROSSING_VISIT);
    if (inspector->checker)
        checker_visit(inspector, visit);
}

static void enter_interrupt(Inspector *inspector)
{
    abandon_below(inspector, inspector_guest(inspector)->sp + 2);
    Crossing *interrupt = open_crossing(inspector, CROSSING_INTERRUPT);
    if (inspector->checker)
        checker_interrupt(inspector, interrupt);
}

/* Accounts for the way that the last step has led here. */
static void follow(Inspector *inspector, Owner owner)
{
    const Moment *last = &inspector->last;
    if (last->interrupt) {
        enter_interrupt(inspector);
        return;
    }
    if (last->owner == OWNER_PROGRAM && inspector->checker)
        inspector->conventions->check_instruction(inspector);
    const bool straight_on = to_word(inspector_guest(inspector)->pc - last->pc) <= LONGEST_INSTRUCTION;
    if ((straight_on && owner == last->owner) || close_returned(inspector, owner) || owner == last->owner)
        return;
    if (owner == OWNER_PROGRAM)
        enter_program(inspector);
    else if (last->owner != OWNER_SYSTEM)
        enter_system(inspector);
}

/* A line is reported by the routine that ends the one before. If an interrupt has split that routine's time, the line
 * begins only where the payment leads. */
static bool line_has_begun(Inspector *inspector)
{
    enum { WORDS_OF_DEBT = 2 };
    const Guest *guest = inspector_guest(inspector);
    if (!inspector->line_begins_at && guest->pc == guest->payment_point)
        inspector->line_begins_at = stacked(guest, WORDS_OF_DEBT);
    if (inspector->line_begins_at && guest->pc != inspector->line_begins_at)
        return false;
    inspector->line_begins_at = 0;
    return true;
}

static void follow_session(Inspector *inspector)
{
    Machine *machine = inspector->machine;
    if (machine->basic_line >= 0 && line_has_begun(inspector)) {
        inspector->basic_line = machine->basic_line;
        machine->basic_line = -1;
        if (inspector->tools.profile)
            profile_basic_line(inspector->profile, inspector->basic_line);
        if (inspector->breakpoints)
            breakpoints_note_line(inspector->breakpoints, inspector->basic_line);
    }
    if (inspector->in_program && !machine->session.in_program) {
        abandon_down_to(inspector, 0);
        inspector->basic_line = -1;
        if (inspector->profile)
            profile_forget(inspector);
        if (inspector->checker && inspector->conventions->check_end)
            inspector->conventions->check_end(inspector);
    }
    inspector->in_program = machine->session.in_program;
}

static bool is_still_held(Inspector *inspector, const Guest *guest)
{
    const bool held = inspector->held;
    inspector->held = false;
    return held && inspector->held_at == guest_time(guest);
}

/* ---- Steps ---- */

static void mark_returns(Inspector *inspector, bool marked)
{
    for (int i = 0; i < inspector->depth; i++) {
        uint8_t *mark = &inspector->marks[inspector->crossings[i].back];
        *mark = low_byte(marked ? *mark | Z80_MARK_CODE : *mark & ~Z80_MARK_CODE);
    }
}

/* Runs on for as long as the code can neither cross over, nor touch anything undefined, nor break a rule. Returns
 * whether that was any instructions at all. */
static bool run_unobserved(Inspector *inspector, Guest *guest, Owner owner)
{
    if (inspector->tools.profile || inspector->breakpoints || (owner != OWNER_PROGRAM && guest_at_routine(guest)))
        return false;
    Z80Watch watch = {.concerns = &inspector->concerns, .wanted = CONCERN_ALWAYS, .marks = inspector->marks};
    if (inspector->checker && owner == OWNER_PROGRAM) {
        watch.wanted |= tainted_registers(&inspector->checker->taints.registers);
        if (inspector->concerns.of[Z80_UNPREFIXED][peek(guest, guest->pc)] & watch.wanted & ~(uint32_t)CONCERN_ALWAYS)
            return false;
    }
    inspector->conventions->watch(inspector, owner, &watch);
    if (guest->pc - watch.code.start >= watch.code.size)
        return false;
    mark_returns(inspector, true);
    z80_run_watched(&guest->cpu, &watch);
    mark_returns(inspector, false);
    if (!watch.steps)
        return false;
    inspector->last = (Moment){.owner = owner,
                               .opcode = peek(guest, watch.last_pc),
                               .next_byte = peek(guest, watch.last_pc + 1),
                               .pc = watch.last_pc,
                               .sp = guest->sp,
                               .time = guest_time(guest)};
    inspector->steps += watch.steps;
    return true;
}

static bool observe(void *observer, Guest *guest)
{
    Inspector *inspector = observer;
    const Moment now = {.owner = inspector->conventions->owner(inspector->machine, guest->pc),
                        .interrupt = z80_interrupt_due(&guest->cpu),
                        .opcode = peek(guest, guest->pc),
                        .next_byte = peek(guest, guest->pc + 1),
                        .pc = guest->pc,
                        .sp = guest->sp,
                        .time = guest_time(guest)};
    if (!is_still_held(inspector, guest)) {
        if (inspector->machine->statement_line)
            inspector->basic_line = inspector->machine->statement_line;
        inspector->machine->statement_line = 0;
        if (inspector->following && inspector->tools.profile)
            profile_step(inspector, &now);
        if (inspector->following)
            follow(inspector, now.owner);
        follow_session(inspector);
        if (inspector->breakpoints && breakpoints_are_hit(inspector, &now)) {
            inspector->held = true;
            inspector->held_at = guest_time(guest);
            machine_stop(inspector->machine, JB_STOP_BREAKPOINT);
            return false;
        }
    }
    inspector->following = true;
    if (!now.interrupt && run_unobserved(inspector, guest, now.owner))
        return true;
    if (now.owner == OWNER_PROGRAM && !now.interrupt && inspector->checker)
        checker_step(inspector);
    if (inspector->breakpoints)
        breakpoints_before_step(inspector, &now);
    inspector->last = now;
    inspector->steps++;
    return true;
}

/* ---- Life ---- */

Inspector *inspector_of(Machine *machine, JbError *error)
{
    if (machine->inspector)
        return machine->inspector;
    Inspector *inspector = calloc(1, sizeof *inspector);
    if (!inspector || !catalogue_build(&inspector->catalogue, machine->model)) {
        free(inspector);
        error_set(error, "out of memory");
        return NULL;
    }
    inspector->machine = machine;
    inspector->conventions = conventions_of(machine);
    inspector->basic_line = -1;
    concerns_build(&inspector->concerns);
    return machine->inspector = inspector;
}

void inspector_attach(Inspector *inspector)
{
    const JbTools *tools = &inspector->tools;
    Guest *guest = &inspector->machine->guest;
    const bool needed = tools->call || tools->finding || tools->profile || breakpoints_any(inspector->breakpoints);
    if (needed && !guest->observe && !(inspector->held && inspector->held_at == guest_time(guest)))
        inspector_forget(inspector);
    guest->observe = needed ? observe : NULL;
    guest->observer = inspector;
}

void inspector_forget(Inspector *inspector)
{
    if (!inspector)
        return;
    abandon_down_to(inspector, 0);
    inspector->following = inspector->held = inspector->in_program = false;
    inspector->basic_line = inspector->machine->basic_line = -1;
    inspector->machine->statement_line = inspector->line_begins_at = 0;
    if (inspector->checker)
        checker_forget(inspector->checker);
    if (inspector->profile)
        profile_forget(inspector);
    if (inspector->breakpoints)
        breakpoints_forget(inspector);
}

void inspector_destroy(Inspector *inspector)
{
    if (!inspector)
        return;
    catalogue_free(&inspector->catalogue);
    symbols_free(&inspector->symbols);
    checker_destroy(inspector->checker);
    free(inspector->profile);
    breakpoints_destroy(inspector->breakpoints);
    free(inspector);
}

bool jb_inspect(JbMachine *machine, const JbTools *tools, JbError *error)
{
    Inspector *inspector = inspector_of(machine, error);
    if (!inspector)
        return false;
    if (tools->profile && !inspector->profile && !(inspector->profile = calloc(1, sizeof(Profile))))
        return error_set(error, "out of memory");
    if (tools->finding && !inspector->checker && !(inspector->checker = checker_create(inspector)))
        return error_set(error, "out of memory");
    inspector_forget(inspector);
    if (!tools->finding) {
        checker_destroy(inspector->checker);
        inspector->checker = NULL;
    }
    inspector->tools = *tools;
    inspector_attach(inspector);
    return true;
}

JbProgress jb_progress(const JbMachine *machine)
{
    const Inspector *inspector = machine->inspector;
    if (!inspector)
        return (JbProgress){.cycles = machine_now(machine), .basic_line = -1};
    return (JbProgress){machine_now(machine), inspector->interrupt_time, inspector->steps, interrupt_depth(inspector),
                        inspector->basic_line};
}
