/* Taking over from the original BASIC, whose state has come in a snapshot. The program and its variables lie as ours
 * do; what it was in the middle of does not carry over. */
#include "os/cpc/basic/basic.h"
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"

/* The bottom of the stack while a line is being read: ours has a point there, the original its call of the editor,
 * which returns to the ROM's first page. */
enum { BOTTOM = MACHINE_STACK_TOP - 2, CALLERS_STATE = MACHINE_STACK_TOP - 4, UPPER_ROM_ALONE = 0x7F84, MODE_BITS = 3 };

bool cpc_basic_is_in_memory(const Guest *guest)
{
    const Workspace *at = basic_workspace(guest->model);
    const uint16_t order[] = {at->direct_line, at->program, at->program_end, at->variables, at->arrays,
                              at->arrays_end,  at->strings, at->strings_top, at->memory_top};
    for (size_t i = 1; i < COUNT_OF(order); i++)
        if (peek_ram_word(guest, order[i]) < peek_ram_word(guest, order[i - 1]))
            return false;
    return peek_ram_word(guest, at->program) == peek_ram_word(guest, at->direct_line) + DIRECT_LINE_ROOM - 1;
}

bool cpc_basic_is_at_prompt(const Guest *guest)
{
    const int bottom = peek_ram_word(guest, BOTTOM);
    const bool originals = high_byte(bottom) == high_byte(UPPER_ROM_START) &&
                           (peek_ram_word(guest, CALLERS_STATE) & ~MODE_BITS) == UPPER_ROM_ALONE;
    return cpc_basic_is_in_memory(guest) && guest->sp < CALLERS_STATE && guest->sp >= MACHINE_STACK_FLOOR &&
           peek_ram_word(guest, basic_workspace(guest->model)->line) == 0 && (bottom == AT_COMMAND_EDITED || originals);
}

void cpc_basic_take_over(Guest *guest)
{
    fill_memory(guest, basic_workspace(guest->model)->own, 0, OWN_RANGE_LAST + 2);
    guest->sp = MACHINE_STACK_TOP;
    call(guest, ROM_RESUME, AT_TAKEN_OVER);
}

Point basic_taken_over(Basic *basic)
{
    basic_reset_course(basic);
    ask(basic, AT_RESET_EVENTS);
    return AT_READY;
}
