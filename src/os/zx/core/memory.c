#include "os/zx/core/memory.h"

/* The original is a call deeper when it measures what is free. */
enum { MEASURING_DEPTH = 2 };

static void shift_areas(Guest *guest, int to, int from, int above)
{
    const int count = max_int(peek_word(guest, ZX_STKEND) + 1 - from, 0);
    for (int variable = ZX_VARS; variable <= ZX_STKEND; variable += 2) {
        const int pointer = peek_word(guest, variable);
        if (pointer > above)
            poke_word(guest, variable, pointer + to - from);
    }
    move_memory(guest, to, from, count);
    zx_charge(guest, COST_ROOM + COST_MOVED_BYTE * count);
}

bool zx_make_room(Guest *guest, int address, int count)
{
    if (!zx_need_room(guest, count))
        return false;
    shift_areas(guest, to_word(address) + count, to_word(address), to_word(address));
    return true;
}

void zx_reclaim(Guest *guest, int address, int count)
{
    shift_areas(guest, to_word(address), to_word(address) + count, to_word(address));
}

int zx_take_workspace(Guest *guest, int count)
{
    const int start = peek_word(guest, ZX_WORKSP), end = peek_word(guest, ZX_STKBOT);
    if (zx_make_room(guest, end - 1, count))
        poke_word(guest, ZX_WORKSP, start);
    return end;
}

void zx_empty_stack(Guest *guest)
{
    guest->hl = peek_word(guest, ZX_STKBOT);
    poke_word(guest, ZX_STKEND, guest->hl);
    poke_word(guest, ZX_MEM, ZX_MEMBOT);
}

void zx_empty_workspace(Guest *guest)
{
    poke_word(guest, ZX_STKBOT, peek_word(guest, ZX_WORKSP));
    zx_empty_stack(guest);
}

void zx_empty_edit_line(Guest *guest)
{
    const int line = peek_word(guest, ZX_E_LINE);
    poke(guest, line, CODE_ENTER);
    poke(guest, line + 1, ZX_END_MARKER);
    poke_word(guest, ZX_K_CUR, line);
    poke_word(guest, ZX_WORKSP, line + 2);
    zx_empty_workspace(guest);
}

static Step make_room(Guest *guest)
{
    zx_make_room(guest, guest->hl, guest->bc);
    guest->hl--;
    guest->de = to_word(guest->hl + guest->bc);
    guest->bc = 0;
    return zx_finish(guest, 0);
}

static Step make_one_space(Guest *guest)
{
    guest->bc = 1;
    return make_room(guest);
}

static Step take_workspace(Guest *guest)
{
    guest->de = to_word(zx_take_workspace(guest, guest->bc));
    guest->hl = to_word(guest->de + guest->bc - 1);
    return zx_finish(guest, COST_SMALL);
}

static Step reclaim(Guest *guest)
{
    zx_reclaim(guest, guest->hl, guest->bc);
    return finish(guest, 0);
}

static Step reclaim_between(Guest *guest)
{
    guest->bc = to_word(guest->hl - guest->de);
    guest->hl = guest->de;
    return reclaim(guest);
}

static Step require_room(Guest *guest)
{
    guest->hl = to_word(guest->bc - zx_spare_bytes(guest));
    zx_need_room(guest, guest->bc);
    set_flag(guest, FLAG_C, true);
    return zx_finish(guest, 2 * COST_SMALL);
}

static Step free_memory(Guest *guest)
{
    guest->bc = guest->hl = to_word(MEASURING_DEPTH - zx_spare_bytes(guest));
    zx_need_room(guest, MEASURING_DEPTH);
    return zx_finish(guest, 2 * COST_SMALL);
}

static Step empty_edit_line(Guest *guest)
{
    zx_empty_edit_line(guest);
    return finish(guest, 3 * COST_SMALL);
}

static Step empty_workspace(Guest *guest)
{
    zx_empty_workspace(guest);
    return finish(guest, 2 * COST_SMALL);
}

static Step empty_stack(Guest *guest)
{
    zx_empty_stack(guest);
    return finish(guest, COST_SMALL);
}

static Step measure_span(Guest *guest)
{
    const uint16_t end = guest->hl;
    guest->bc = to_word(end - guest->de);
    guest->hl = guest->de;
    guest->de = end;
    return finish(guest, COST_SMALL);
}

static Step word_after_hl(Guest *guest)
{
    guest->de = peek_word(guest, guest->hl + 1);
    guest->hl += 2;
    return finish(guest, COST_SMALL / 2);
}

static const SystemCall calls[] = {
    ZX_CALL("TAKE WORKSPACE", 0x0030, take_workspace, "BC:number bytes", "DE:address first byte, HL:address last byte",
            "F", "Adds bytes to the end of the workspace, or raises report 4."),
    ZX_CALL("MAKE ROOM", 0x1655, make_room, "HL:address place, BC:number bytes",
            "HL:address byte before the gap, DE:address last byte of the gap", "F BC",
            "Opens a gap and moves the system's pointers that lie above it, or raises report 4."),
    ZX_CALL("EMPTY EDIT LINE", ZX_EMPTY_EDIT_LINE, empty_edit_line, NULL, "HL:address STKEND", NULL,
            "Empties the edit line, the workspace and the calculator stack."),
    ZX_CALL("EMPTY WORKSPACE", 0x16BF, empty_workspace, NULL, "HL:address STKEND", NULL,
            "Empties the workspace and the calculator stack."),
    ZX_CALL("EMPTY STACK", 0x16C5, empty_stack, NULL, "HL:address STKEND", NULL,
            "Empties the calculator stack and points MEM at MEMBOT."),
    ZX_CALL("RECLAIM BETWEEN", 0x19E5, reclaim_between, "DE:address first byte, HL:address first byte to keep",
            "HL:address first byte", "AF BC DE", "Removes bytes and moves the pointers above them."),
    ZX_CALL("RECLAIM", 0x19E8, reclaim, "HL:address first byte, BC:number bytes", NULL, "AF BC DE",
            "Removes bytes and moves the pointers above them."),
    ZX_CALL("TEST ROOM", 0x1F05, require_room, "BC:number bytes", NULL, "F DE HL",
            "Raises report 4 unless that many bytes are free."),
    ZX_CALL("FREE MEMORY", 0x1F1A, free_memory, NULL, "BC:number 65536 less the free bytes", "F DE HL",
            "Measures the space between the calculator stack and the machine stack."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("WORD AFTER HL", 0x2AEF, word_after_hl),
    ZX_ENTRY("MEASURE SPAN", 0x19DD, measure_span),
    ZX_ENTRY("MAKE ONE SPACE", 0x1652, make_one_space),
};

const Manager zx_memory_manager = {"memory", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
