/* The lower ROM: its managers, and the vectors in RAM that lead to them. */
#ifndef OS_CPC_FIRMWARE_H
#define OS_CPC_FIRMWARE_H

#include "guest/rom.h"
#include "os/cpc/entries.h"

extern const RomSpec cpc_firmware_rom;

/* The first byte of a vector, or of a patch over one. */
enum { OPCODE_JP = 0xC3, OPCODE_CALL = 0xCD, OPCODE_RET = 0xC9 };
enum { OPCODE_LOW_JUMP = 0xCF, OPCODE_FAR_CALL = 0xDF, OPCODE_FIRM_JUMP = 0xEF };

/* The microseconds that a call spends on its way to a routine and back, from the CALL on: through RST 1, as most
 * entries go, and through RST 5, as the maths pack's do. */
enum { LOW_JUMP_TIME = 88, FIRM_JUMP_TIME = 58 };

/* What a routine behind RST 1 charges so that the whole call takes `total` microseconds. */
#define CALL_TIME(total) MICROSECONDS((total)-LOW_JUMP_TIME)

/* The flags as AND leaves them for this result, which programs test without an instruction of their own. */
static inline void cpc_set_logic_flags(Guest *guest, int result)
{
    guest->f = low_byte((result & FLAG_S) | (low_byte(result) == 0 ? FLAG_Z : 0) | FLAG_H);
}

/* The lower ROM address of the routine behind a jumpblock entry or an indirection. Managers call each other there,
 * since the firmware never goes through its own jumpblock. This searches the tables, so keep it out of inner loops. */
int cpc_routine(const Guest *guest, int vector);

/* Writes the jumpblock from the tables' rows. The indirections are left: each manager's reset restores its own. */
void cpc_restore_jumpblock(Guest *guest);

/* Writes one indirection's default jump. Does nothing if the model lacks it. */
void cpc_restore_indirection(Guest *guest, int vector);

/* Prints a message through TXT OUTPUT, changing only A, and goes on at `resume`. `printer` is a resume point
 * whose routine comes up with the text and passes it, and its own address, to cpc_continue_message. Meanwhile the
 * position in the text tops the stack, and the caller's words lie MESSAGE_DEPTH down. */
enum { MESSAGE_DEPTH = 2 };
Step cpc_call_message(Guest *guest, int printer, int resume);
Step cpc_continue_message(Guest *guest, const char *text, int printer);

#endif
