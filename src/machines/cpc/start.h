/* Telling the CPC's files apart, and starting them as a person would. */
#ifndef MACHINES_CPC_START_H
#define MACHINES_CPC_START_H

#include "machines/cpc/cpc.h"

enum { CPC_COMMAND_SIZE = 32 };

/* For System. */
Recognition cpc_recognise(const JbFile *file);
bool cpc_start(Machine *machine, const JbStart *start, JbFileKind kind, JbError *error);
void cpc_perform(Machine *machine, int action, const uint8_t *data, size_t size);

/* For when the firmware's MC START PROGRAM and KM WAIT KEY are entered: they load Cpc.pending, if it is theirs. */
void cpc_start_pending_program(Cpc *cpc);
void cpc_show_pending_screen(Cpc *cpc);

/* How a disc is started, and the reason to tell the user. */
typedef struct DiscStart {
    char command[CPC_COMMAND_SIZE];
    const char *reason;
} DiscStart;

/* Fails if nothing on the disc can be started, or if it is not clear what should be. `file` is its image. */
bool cpc_choose_disc_start(Disc *disc, const JbFile *file, DiscStart *start, JbError *error);

#endif
