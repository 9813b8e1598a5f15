/* A snapshot holds no ROM, but it may have been taken inside one. The built-in firmware has its routines where the
 * original has, and works with the original's RAM; what it lacks is the middle of those routines. The places where a
 * machine spends its time are unwound to somewhere that both have: the interrupt, a call that only waits, and BASIC's
 * statements and prompt. The stack frames are as the originals were seen to leave them. */
#include "machines/cpc/snapshot.h"

#include "base/text.h"
#include "os/cpc/basic/basic.h"
#include "os/cpc/kernel/kernel.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/text/text.h"

enum { CALL_SIZE = 3, GATE_ARRAY_HIGH = 0x7F, DEEPEST_FRAME = 12, STACK_BOTTOM = 0xBFFE };

/* Where the ROM returns to in the original's resident kernel. */
static const uint16_t after_interrupt[CPC_MODELS] = BY_FIRMWARE(0xB94B, 0xB953);
static const uint16_t after_events[CPC_MODELS] = BY_FIRMWARE(0xB963, 0xB96B);
static const uint16_t after_low_jump[CPC_MODELS] = BY_FIRMWARE(0xB99A, 0xB9A2);

/* How many words each waiting call has pushed by the time that a register is among them; 0 if it never is. */
static const struct {
    uint16_t vector;
    int af, bc, hl;
} waits[] = {
    {KM_WAIT_CHAR, .hl = 2, .bc = 5},
    {KM_WAIT_KEY, .hl = 2, .bc = 3},
    {MC_WAIT_FLYBACK, .af = 1, .bc = 2},
};

static bool lacks(const Rom *rom, int address)
{
    const int offset = address & Z80_PAGE_MASK;
    return rom && rom->spec && !rom->routines[offset] && !rom_bit(rom->code, offset);
}

static bool is_stranded(const Guest *guest, int page)
{
    return page_of(guest->pc) == page && lacks(guest->roms[page], guest->pc);
}

static uint16_t stack_word(const Guest *guest, int depth)
{
    return peek_ram_word(guest, guest->sp + 2 * depth);
}

/* -1 if it is not near the top of the stack. */
static int depth_of(const Guest *guest, int word)
{
    for (int depth = 0; depth < DEEPEST_FRAME; depth++)
        if (stack_word(guest, depth) == word)
            return depth;
    return -1;
}

static void set_rom_state(Guest *guest, int state)
{
    guest->bc_alt = make_word(GATE_ARRAY_HIGH, GATE_ARRAY_CONTROL | state % CONTROL_RESTART_COUNT);
    port_out(guest, guest->bc_alt, guest->c_alt);
    set_interrupts(guest, true);
}

/* The handler has pushed AF and changed to the alternate registers, with the old ROM state in A'. One tick is lost. */
static void leave_interrupt(Guest *guest)
{
    const int depth = depth_of(guest, after_interrupt[guest->model]);
    if (depth < 0 || guest->iff1)
        return;
    guest->af = stack_word(guest, depth + 1);
    guest->pc = stack_word(guest, depth + 2);
    drop(guest, depth + 3);
    exchange_alternates(guest);
    guest->f_alt &= (uint8_t)~FLAG_C;
    set_rom_state(guest, guest->a_alt);
    cpc_kernel_abandon_interrupt(guest);
}

/* The interrupt's second half, which runs the asynchronous events. They lose a turn. */
static void leave_events(Guest *guest)
{
    cpc_kernel_leave_event_stack(guest);
    if (stack_word(guest, 0) != after_events[guest->model])
        return;
    cpc_kernel_abandon_interrupt(guest);
    set_interrupts(guest, false);
    guest->pc = pop(guest);
}

static void restore(const Guest *guest, uint16_t *pair, int pushed_as, int depth)
{
    if (pushed_as && depth >= pushed_as)
        *pair = stack_word(guest, depth - pushed_as);
}

/* Above the way back lie the old ROM state and the caller's return address. The key buffer may be half updated. */
static void restart_wait(Guest *guest)
{
    const int depth = depth_of(guest, after_low_jump[guest->model]);
    const int call = stack_word(guest, depth + 2) - CALL_SIZE;
    for (size_t i = 0; depth >= 0 && i < COUNT_OF(waits); i++) {
        if (peek_ram(guest, call) != OPCODE_CALL || peek_ram_word(guest, call + 1) != waits[i].vector)
            continue;
        restore(guest, &guest->af, waits[i].af, depth);
        restore(guest, &guest->bc, waits[i].bc, depth);
        restore(guest, &guest->hl, waits[i].hl, depth);
        cpc_keys_flush(guest);
        set_rom_state(guest, stack_word(guest, depth + 1));
        drop(guest, depth + 2);
        guest->pc = waits[i].vector;
        return;
    }
}

/* Drops what the firmware was doing for BASIC, and turns BASIC's ROM on. */
static void leave_firmware(Cpc *cpc)
{
    Guest *guest = &cpc->machine.guest;
    guest->f_alt &= (uint8_t)~FLAG_C;
    if (!cpc_has_user_rom(cpc, CPC_LOWER_SLOT))
        cpc_kernel_abandon_interrupt(guest);
    cpc_keys_flush(guest);
    poke(guest, text_workspace(guest)->control_count, 0);
    cpc_kernel_select_rom(guest, 0);
    set_rom_state(guest, CONTROL_LOWER_ROM_OFF | (cpc->gate_array.control & CONTROL_MODE));
}

static void redo_statement(Cpc *cpc)
{
    Guest *guest = &cpc->machine.guest;
    const bool is_stopped = is_stranded(guest, 0) || is_stranded(guest, page_of(UPPER_ROM_START));
    if (!is_stopped || cpc->rom_selected != 0 || cpc_has_user_rom(cpc, 0) || !cpc_basic_original_is_running(guest))
        return;
    const int line = cpc_basic_line_to_redo(guest);
    if (!line)
        return;
    machine_note(&cpc->machine,
                 "the snapshot was taken inside the original BASIC, so a statement of line %d starts again, and may "
                 "take effect twice",
                 line);
    leave_firmware(cpc);
    cpc_basic_redo_statement(guest);
}

static void unwind_firmware(Guest *guest)
{
    if (is_stranded(guest, 0))
        leave_interrupt(guest);
    if (is_stranded(guest, 0))
        leave_events(guest);
    if (is_stranded(guest, 0))
        restart_wait(guest);
}

void cpc_unwind_original(Cpc *cpc)
{
    unwind_firmware(&cpc->machine.guest);
    redo_statement(cpc);
}

/* What is running now may be sound, and yet return into the middle of a routine. */
static void watch_gaps(Rom *rom)
{
    for (int address = 0; address < Z80_PAGE_SIZE; address++)
        if (lacks(rom, address))
            rom_watch(rom, address);
}

/* The original BASIC is running, or has called what is. */
static bool is_under_original_basic(const Cpc *cpc)
{
    const Guest *guest = &cpc->machine.guest;
    const int bottom = peek_ram_word(guest, STACK_BOTTOM);
    const bool in_its_rom = cpc->rom_selected == 0 && is_stranded(guest, page_of(UPPER_ROM_START));
    return cpc_basic_is_in_memory(guest) && (in_its_rom || (bottom >= UPPER_ROM_START && lacks(cpc->roms[0], bottom)));
}

/* A command is the user's word that the BASIC program may be stopped. */
bool cpc_repair_snapshot(Cpc *cpc, const JbStart *start, JbError *error)
{
    Guest *guest = &cpc->machine.guest;
    const int traced = cpc_firmware_in_memory(cpc->ram);
    if (traced >= 0 && traced != guest->model)
        machine_note(&cpc->machine, "%s was made on a %s; if it uses the firmware, it needs that --machine",
                     file_base_name(start->file), jb_model_name((JbModel)(JB_CPC464 + traced)));
    unwind_firmware(guest);
    const bool under_basic = is_under_original_basic(cpc);
    if (under_basic && (start->command || cpc_basic_is_at_prompt(guest))) {
        leave_firmware(cpc);
        cpc_basic_take_over(guest);
    }
    redo_statement(cpc);
    watch_gaps(cpc->roms[CPC_LOWER_SLOT]);
    watch_gaps(cpc->roms[0]);
    const Rom *rom = guest->roms[page_of(guest->pc)];
    return !lacks(rom, guest->pc) ||
           error_in_file(error, start->file,
                         "the snapshot was taken in the middle of an original ROM's work, at 0x%04X, where %s cannot "
                         "take over. %sIf you own that ROM, give it with --rom %s=FILE",
                         guest->pc, rom->spec->name,
                         under_basic ? "Its BASIC program can be started afresh with --command RUN. " : "",
                         rom->spec->slot);
}
