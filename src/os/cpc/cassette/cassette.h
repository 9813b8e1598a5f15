/* The cassette manager: files and raw records on tape. */
#ifndef OS_CPC_CASSETTE_CASSETTE_H
#define OS_CPC_CASSETTE_CASSETTE_H

#include "os/cpc/firmware.h"

extern const Manager cpc_tape_files_manager, cpc_tape_blocks_manager, cpc_tape_records_manager,
    cpc_tape_messages_manager;

/* CAS INITIALISE. */
void cpc_cassette_initialise(Guest *guest);

#endif
