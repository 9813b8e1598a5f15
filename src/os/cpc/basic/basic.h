/* Locomotive BASIC as upper ROM 0: version 1.0 on the 464, 1.1 on the 664 and 6128. */
#ifndef OS_CPC_BASIC_BASIC_H
#define OS_CPC_BASIC_BASIC_H

#include "guest/rom.h"

extern const RomSpec cpc_basic_rom;

enum { CPC_BASIC_FIRST_LINE = 0x170 };

/* For a machine whose BASIC, ours or the original, waits at its prompt: replaces the program with a tokenised one, and
 * clears the variables. Returns false, and changes nothing, if it does not fit below HIMEM. */
bool cpc_basic_install_program(Guest *guest, const uint8_t *program, size_t size);

/* For snapshots, of ours or of the original: whether BASIC's workspace is sound, and whether it is reading a command.
 */
bool cpc_basic_is_in_memory(const Guest *guest);
bool cpc_basic_is_at_prompt(const Guest *guest);
/* Has our BASIC, whose ROM must be on, go to its prompt with the program and variables that are in memory. */
void cpc_basic_take_over(Guest *guest);
/* Whether the stack is that of the original in the middle of a statement, with no program's machine code called. */
bool cpc_basic_original_is_running(const Guest *guest);
/* For then: the number of the line, if that statement can safely be done again from its start; else 0. */
int cpc_basic_line_to_redo(Guest *guest);
/* Has our BASIC, whose ROM must be on, do that, and go on with the program's loops, subroutines and timers. */
void cpc_basic_redo_statement(Guest *guest);

#endif
