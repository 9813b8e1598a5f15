/* The BDOS. A function runs on the BDOS's own stack, with its parameter in DE, and ends with pcw_bdos_return. */
#ifndef OS_PCW_BDOS_BDOS_H
#define OS_PCW_BDOS_BDOS_H

#include "os/pcw/bios/bios.h"
#include "os/pcw/files/files.h"

#define BDOS_FUNCTION(number) EVERY_MODEL(number), EVERY_MODEL(NOWHERE)
#define BDOS_MANAGER(word) .name = (word), .access = ACCESS_NUMBER_IN_C, .gate = BDOS_VECTOR
#define BDOS_CORRUPTS "AF BC DE HL"

enum { COST_BDOS = MICROSECONDS(380), BDOS_UNASSIGNED = 0x00FF, CHAIN_LINE_SIZE = 128 };

/* The BIOS entries that the BDOS reaches through the jumps in front of the SCB, where RSXs redirect them. */
enum { DEVICE_JUMP_SIZE = 2 * JUMP_SIZE };
#define BDOS_DEVICE(entry) (BDOS_DEVICE_JUMPS + DEVICE_JUMP_SIZE * ((entry)-BIOS_WBOOT))

/* CP/M 2.2 programs leave commands for the prompt in this file. */
#define OLD_SUBMIT_FILE ((const uint8_t *)"$$$     SUB")

typedef struct BdosState {
    uint8_t chain_line[CHAIN_LINE_SIZE];
    uint8_t old_submit_drive; /* where $$$.SUB was made: 1 for A:, 0 for nowhere */
} BdosState;

static inline BdosState *pcw_bdos(const Guest *guest)
{
    return pcw_physical(guest, BDOS_WORKSPACE);
}

extern const Manager pcw_gate_manager, pcw_console_manager, pcw_editor_manager, pcw_files_manager, pcw_discs_manager,
    pcw_program_manager;

void pcw_bdos_initialise(Guest *guest);

/* Returns `result` in HL, with A = L and B = H. */
Step pcw_bdos_return(Guest *guest, int result, int t_states);
/* Ends the program with a return code. */
Step pcw_bdos_abort(Guest *guest, int code);

/* A request with the current user, DMA address and multi-sector count. */
FileRequest pcw_bdos_request(const Guest *guest);
/* Ends a function that used a drive: waits for the BIOS or the user and starts again, reports an error as the error
 * mode wants, or returns. `names_file` tells whether the request's FCB is the program's. */
Step pcw_bdos_conclude(Guest *guest, const FileRequest *request, int result, bool names_file);

#endif
