/* CPC snapshots (.sna), versions 1 to 3. */
#ifndef MACHINES_CPC_SNAPSHOT_H
#define MACHINES_CPC_SNAPSHOT_H

#include "machines/cpc/cpc.h"

/* `model` gets the model that it was taken on, as far as that can be told. */
bool cpc_snapshot_recognise(const JbFile *file, JbModel *model);
/* Media stay in. On failure the machine is as it was. */
bool cpc_snapshot_load(Cpc *cpc, const JbStart *start, JbError *error);
/* For System. */
bool cpc_snapshot_save(Machine *machine, const char *format, Bytes *snapshot, JbError *error);

/* ---- snapshot_repair.c ---- */

/* If PC is where only an original ROM has code, moves it to where both have, if that is safe. */
void cpc_unwind_original(Cpc *cpc);
/* Fits a snapshot, just loaded, to the built-in ROMs. Fails where that cannot be done safely. */
bool cpc_repair_snapshot(Cpc *cpc, const JbStart *start, JbError *error);

#endif
