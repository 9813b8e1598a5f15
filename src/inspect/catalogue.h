/* All the system calls of one model, gathered from its ROMs' managers. */
#ifndef INSPECT_CATALOGUE_H
#define INSPECT_CATALOGUE_H

#include "inspect/contract.h"
#include "machines/machine.h"

typedef struct Entry {
    JbCallInfo info;
    const SystemCall *row;
    const RomSpec *rom;
    Contract contract;
} Entry;

/* The entries that may begin at an address lie among these. */
typedef struct Door {
    uint16_t first, end;
} Door;

typedef struct Catalogue {
    Entry *entries; /* in the order of jb_call_info */
    int count;
    int model;   /* the column of the call table */
    Door *doors; /* for each address */
} Catalogue;

/* False when memory runs out. */
bool catalogue_build(Catalogue *catalogue, JbModel model);
void catalogue_free(Catalogue *catalogue);

/* The call that a program makes by arriving at `address`, or NULL. `rom` is the system ROM there, or NULL for RAM. */
const Entry *catalogue_identify(const Catalogue *catalogue, const Guest *guest, int address, const RomSpec *rom);

/* By name, in any letter case, with spaces, hyphens and underscores alike. */
bool catalogue_find(JbModel model, const char *name, JbCallInfo *info);

#endif
