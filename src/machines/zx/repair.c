#include "machines/zx/repair.h"

#include "os/zx/basic/program.h"
#include "os/zx/calculator/number.h"
#include "os/zx/channels/channels.h"

#include <stdlib.h>

enum { RAM_START = Z80_PAGE_SIZE, DEEPEST_STACK = 512, AFTER_KEYBOARD = 0x004D };

/* The extent of some of the original's routines. */
typedef struct Span {
    int first, last;
} Span;

static const Span interrupt_span = {ZX_INTERRUPT, ZX_RETURN}, key_scan_span = {ZX_KEY_SCAN, ZX_KEYBOARD - 1};
static const Span keyboard_span = {ZX_KEY_SCAN, ZX_BEEPER - 1}, beeper_span = {ZX_BEEPER + 1, 0x03F7};
/* In these, memory is half moved or half loaded: making room, reclaiming, the tape, and NEW. */
static const Span unsafe_spans[] = {
    {0x1652, 0x168E}, {0x19E5, 0x19FA}, {ZX_SAVE_BYTES, 0x09A0}, {ZX_NEW, ZX_MAIN_LIST - 1}};

static bool within(int address, Span span)
{
    return address >= span.first && address <= span.last;
}

/* ---- A Guest that looks at the snapshot ---- */

static void ignore_write(void *context, uint16_t address, uint8_t value)
{
    (void)context, (void)address, (void)value;
}

static void open_view(Guest *view, ZxSnapshot *snapshot)
{
    const JbRegisters *r = &snapshot->registers;
    *view = (Guest){.cpu = {.af = r->af,
                            .bc = r->bc,
                            .de = r->de,
                            .hl = r->hl,
                            .bc_alt = r->bc_alt,
                            .de_alt = r->de_alt,
                            .hl_alt = r->hl_alt,
                            .iy = r->iy,
                            .sp = r->sp,
                            .pc = r->pc,
                            .iff1 = r->iff1,
                            .iff2 = r->iff2}};
    view->cpu.bus.read[0] = view->ram[0] = snapshot->ram[0]; /* anything will do for ROM */
    view->cpu.bus.write_memory = ignore_write;
    for (int page = 1; page < Z80_PAGES; page++)
        view->cpu.bus.read[page] = view->cpu.bus.write[page] = view->ram[page] =
            snapshot->ram[zx_snapshot_bank(snapshot, page * Z80_PAGE_SIZE)];
}

static void close_view(const Guest *view, ZxSnapshot *snapshot)
{
    JbRegisters *r = &snapshot->registers;
    snapshot->halted &= view->pc == r->pc;
    r->af = view->af;
    r->bc = view->bc;
    r->de = view->de;
    r->hl = view->hl;
    r->bc_alt = view->bc_alt;
    r->de_alt = view->de_alt;
    r->hl_alt = view->hl_alt;
    r->iy = view->iy;
    r->sp = view->sp;
    r->pc = view->pc;
    r->iff1 = view->iff1;
    r->iff2 = view->iff2;
}

/* ---- Short routines ---- */

static void return_with_interrupts(Guest *view)
{
    set_interrupts(view, true);
    view->pc = pop(view);
}

/* What the original's interrupt routine has on the stack at each of its addresses: AF, HL, BC, DE. */
static int saved_by_interrupt(int pc)
{
    if (pc <= ZX_INTERRUPT || pc >= ZX_ENABLE_AND_RETURN)
        return 0;
    if (pc == ZX_INTERRUPT + 1 || pc == ZX_ENABLE_AND_RETURN - 1)
        return 1;
    return pc == AFTER_KEYBOARD + 1 || pc == AFTER_KEYBOARD - 4     ? 3
           : within(pc, (Span){AFTER_KEYBOARD - 3, AFTER_KEYBOARD}) ? 4
                                                                    : 2;
}

/* The rest of an interrupt is dropped, which at most loses one look at the keyboard. */
static bool leave_interrupt(Guest *view)
{
    enum { DEEPEST_CALL = 5 };
    for (int depth = 0; depth < DEEPEST_CALL && within(view->pc, keyboard_span); depth++) {
        if (stacked(view, depth) == AFTER_KEYBOARD) {
            drop(view, depth + 1);
            view->pc = AFTER_KEYBOARD;
        }
    }
    if (!within(view->pc, interrupt_span))
        return false;
    uint16_t *const saved[] = {&view->af, &view->hl, &view->bc, &view->de};
    for (int count = saved_by_interrupt(view->pc); count > 0; count--)
        *saved[count - 1] = pop(view);
    return_with_interrupts(view);
    return true;
}

/* Where a routine may return to as it is: the program, the next statement, or the editor's loop. */
static bool is_common_ground(int address)
{
    return address >= RAM_START || address == ZX_STATEMENT_DONE || address == ZX_EDITOR_KEY_TAKEN;
}

/* The wait for a key begins again. Its channel's routine runs on the other registers, with HL kept on the stack. */
static bool wait_for_key_again(Guest *view)
{
    static const Span waiting = {ZX_WAIT_FOR_INPUT, ZX_INPUT_ONCE - 1}, calling = {ZX_INPUT_ONCE, ZX_SELECT_STREAM - 1},
                      in_channel = {ZX_KEY_INPUT, ZX_ECHO_LINE - 1};
    const int pc = view->pc;
    int words = 0;
    if (!within(pc, waiting)) {
        while (words < 2 && stacked(view, words) != ZX_INPUT_TRIED)
            words++;
        if (stacked(view, words++) != ZX_INPUT_TRIED || !(within(pc, calling) || within(pc, in_channel)))
            return false;
    }
    if (!is_common_ground(stacked(view, words)))
        return false;
    if (words > 1)
        view->hl = stacked(view, words - 2);
    if (words > 1 || pc == ZX_INPUT_ONCE + 1 || pc == ZX_CHANNEL_RETURN + 1)
        exchange_alternates(view);
    drop(view, words);
    view->pc = ZX_WAIT_FOR_INPUT;
    return true;
}

static bool goes_on_waiting(Guest *view)
{
    return within(view->pc, (Span){ZX_PAUSE, ZX_PAUSE + 1}) ? is_common_ground(stacked(view, 0))
                                                            : wait_for_key_again(view);
}

/* ---- BASIC ---- */

static bool stack_holds(const Guest *view, int top, Span span)
{
    for (int at = view->sp; at < top; at += 2)
        if (within(peek_word(view, at), span))
            return true;
    return false;
}

/* The address of the word on the stack that takes errors to the report, or 0 if BASIC is not in charge. */
static int find_basic(const Guest *view)
{
    int handler = peek_word(view, ZX_ERR_SP);
    for (int nested = 0; nested < 3 && peek_word(view, handler) != ZX_MAIN_REPORT; nested++) {
        if (peek_word(view, handler) == ZX_EDITOR_ERROR && !(peek(view, ZX_FLAGX) & ZX_FLAGX_INPUT))
            return peek_word(view, handler + 2);
        handler = peek_word(view, handler + 2);
        if (handler < RAM_START)
            return 0;
    }
    return peek_word(view, handler) == ZX_MAIN_REPORT ? handler : 0;
}

static bool is_editing(const Guest *view, int handler)
{
    return peek_word(view, handler) != ZX_MAIN_REPORT || view->sp > handler;
}

/* USR stacks its way back just above the program's own words, unless the program has taken the stack over. */
static bool runs_machine_code(const Guest *view, int handler)
{
    if (view->sp >= handler)
        return view->sp > handler + 2;
    return stack_holds(view, handler, (Span){ZX_STACK_BC, ZX_STACK_BC}) ||
           (peek_word(view, handler - 2) >= RAM_START && peek_word(view, handler) == ZX_MAIN_REPORT);
}

/* Between statements the counters are half changed, but CH_ADD shows which comes next. */
static bool aim_by_position(Guest *view)
{
    const int position = peek_word(view, ZX_CH_ADD), end = peek_word(view, ZX_VARS);
    int line = peek_word(view, ZX_PROG), statement = 1;
    while (line < end && line + zx_item_size(view, line) <= position)
        line += zx_item_size(view, line);
    if (line >= end || position < line)
        return false;
    for (int at = line + ZX_LINE_HEADER; statement < ZX_MOST_STATEMENTS && at <= position; statement++) {
        at = zx_statement_end(view, at) + 1;
        if (at > position + 1)
            break;
    }
    poke_word(view, ZX_NEWPPC, zx_line_number(view, line));
    poke(view, ZX_NSPPC, statement);
    return true;
}

/* NEXT adds the step and then spends as long on its test, with MEM at the loop's value, limit and step. */
static void undo_step(Guest *view, int handler)
{
    static const Span after_adding = {0x1DC3, 0x1DD7};
    const int value_at = peek_word(view, ZX_MEM);
    if (value_at == ZX_MEMBOT || !(within(view->pc, after_adding) || stack_holds(view, handler, after_adding)))
        return;
    ZxNumber value = {0}, step = {0};
    peek_block(view, value_at, value.bytes, ZX_NUMBER_SIZE);
    peek_block(view, value_at + 2 * ZX_NUMBER_SIZE, step.bytes, ZX_NUMBER_SIZE);
    poke_block(view, value_at, zx_subtract(value, step).bytes, ZX_NUMBER_SIZE);
}

static void aim_at(Guest *view, int statement)
{
    poke_word(view, ZX_NEWPPC, peek_word(view, ZX_PPC));
    poke(view, ZX_NSPPC, statement);
}

/* After a jump into the middle of a line, the counters are right while CH_ADD is still on its way there. */
static void choose_statement(Guest *view, int handler)
{
    static const Span seeking_statement = {0x1BE2, ZX_NEXT_STATEMENT - 1};
    const int outermost = view->sp < handler ? peek_word(view, handler - 2) : view->pc;
    if (within(outermost, seeking_statement)) {
        aim_at(view, peek(view, ZX_SUBPPC) + 1);
    } else if (outermost == ZX_STATEMENT_DONE || !aim_by_position(view)) {
        undo_step(view, handler);
        aim_at(view, peek(view, ZX_SUBPPC));
    }
}

/* BASIC cannot jump to the statement after a THEN, so the IF is asked again. */
static void back_up_to_if(Guest *view)
{
    int at = zx_line_text(view, peek_word(view, ZX_NEWPPC));
    int reachable = 1;
    for (int statement = 2; statement <= peek(view, ZX_NSPPC); statement++) {
        at = zx_statement_end(view, at) + 1;
        if (peek(view, at - 1) != TOKEN_THEN)
            reachable = statement;
    }
    poke(view, ZX_NSPPC, reachable);
}

static void restart_statement(Guest *view, int handler)
{
    if (peek(view, ZX_NSPPC) & ZX_NSPPC_NO_JUMP) {
        choose_statement(view, handler);
        back_up_to_if(view);
    }
    poke_bits(view, ZX_FLAGS, ZX_FLAGS_RUNNING, true);
    poke(view, ZX_FLAGX, 0);
    poke_word(view, ZX_DEFADD, 0);
    poke_word(view, ZX_MEM, ZX_MEMBOT);
    view->sp = to_word(handler);
    view->pc = ZX_STATEMENT_DONE;
}

/* A control code that waits for its operands has the channel pointing at a part of the ROM's output routine. */
static void mend_channels(Guest *view)
{
    enum { WORKSPACE_CHANNEL = 2, STANDARD_CHANNELS = 4 };
    for (int number = 0; number < STANDARD_CHANNELS; number++) {
        const int channel = peek_word(view, ZX_CHANS) + number * ZX_CHANNEL_SIZE;
        if (number != WORKSPACE_CHANNEL && peek_word(view, channel) < RAM_START)
            poke_word(view, channel, ZX_PRINT_OUT);
    }
}

static ZxRepair restart_basic(Guest *view)
{
    const int handler = find_basic(view);
    if (handler < RAM_START || abs(handler - view->sp) > DEEPEST_STACK || runs_machine_code(view, handler))
        return ZX_REPAIR_NOT_POSSIBLE;
    const bool editing = is_editing(view, handler);
    if (editing) {
        view->sp = to_word(handler + 2);
        view->pc = ZX_MAIN_EDIT;
    } else {
        restart_statement(view, handler);
    }
    mend_channels(view);
    poke_word(view, ZX_ERR_SP, handler);
    poke(view, ZX_ERR_NR, ZX_NO_ERROR);
    view->iy = ZX_ERR_NR;
    set_interrupts(view, true);
    return editing ? ZX_REPAIR_UNSEEN : ZX_REPAIR_STATEMENT;
}

/* ---- Either way ---- */

/* Nothing has been loaded yet, so the statement can start again. */
static bool awaits_header(const Guest *view)
{
    enum { TAPE_STATEMENT = 0x0605, HEADER_READ = 0x0771, DEEPEST_CALL = 4 };
    return view->pc == TAPE_STATEMENT ||
           (within(view->pc, (Span){ZX_LOAD_BYTES, TAPE_STATEMENT}) &&
            stack_holds(view, view->sp + 2 * DEEPEST_CALL, (Span){HEADER_READ, HEADER_READ}));
}

static bool is_unsafe(const Guest *view)
{
    for (size_t i = 0; i < COUNT_OF(unsafe_spans); i++)
        if (within(view->pc, unsafe_spans[i]))
            return !awaits_header(view);
    return false;
}

static bool starts_a_routine(const Rom *ours, int address)
{
    return address < RAM_START && (ours->routines[address] || address == ZX_PAUSE);
}

static ZxRepair repair(Guest *view, const Rom *ours)
{
    if (view->pc == 0 || view->pc == ZX_STATEMENT_DONE || (view->pc == ZX_INTERRUPT && stacked(view, 0) >= RAM_START))
        return ZX_REPAIR_UNSEEN;
    leave_interrupt(view);
    if (within(view->pc, beeper_span) && stacked(view, 0) >= RAM_START)
        return_with_interrupts(view);
    else if (within(view->pc, key_scan_span))
        view->pc = ZX_KEY_SCAN;
    const bool called_from_ram = starts_a_routine(ours, view->pc) && stacked(view, 0) >= RAM_START &&
                                 !within(view->pc, (Span){ZX_STATEMENT, ZX_NEXT_STATEMENT});
    if (view->pc >= RAM_START)
        return ZX_REPAIR_UNSEEN;
    const ZxRepair result = is_unsafe(view) ? ZX_REPAIR_NOT_POSSIBLE : restart_basic(view);
    if (result != ZX_REPAIR_NOT_POSSIBLE)
        return result;
    return called_from_ram || view->pc >= ZX_FONT || goes_on_waiting(view) ? ZX_REPAIR_UNSEEN : ZX_REPAIR_NOT_POSSIBLE;
}

ZxRepair zx_repair(ZxSnapshot *snapshot, const Rom *ours)
{
    Guest view;
    open_view(&view, snapshot);
    const ZxRepair result = repair(&view, ours);
    close_view(&view, snapshot);
    return result;
}

bool zx_repair_interrupt(ZxSnapshot *snapshot)
{
    Guest view;
    open_view(&view, snapshot);
    return view.pc == ZX_INTERRUPT && stacked(&view, 0) >= RAM_START;
}

bool zx_restart_basic(ZxSnapshot *snapshot)
{
    Guest view;
    open_view(&view, snapshot);
    const bool restarted = !snapshot->shadow_paged && restart_basic(&view) != ZX_REPAIR_NOT_POSSIBLE;
    close_view(&view, snapshot);
    return restarted;
}
