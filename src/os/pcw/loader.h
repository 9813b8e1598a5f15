/* The loader: programs, overlays, and the resident system extensions (RSXs) that come attached to programs. */
#ifndef OS_PCW_LOADER_H
#define OS_PCW_LOADER_H

#include "os/pcw/files/files.h"

enum { LOAD_NO_ROOM = 0x00FE };

extern const Manager pcw_loader_manager;

/* It stays, at the top of the TPA, for as long as there are RSXs. */
bool pcw_loader_is_resident(const Guest *guest);
/* What is loaded must end at or below this. */
int pcw_load_limit(const Guest *guest);
/* Reads the rest of an open file to an address. Gives a FileResult or LOAD_NO_ROOM, and the bytes read in `size`. */
int pcw_load_file(Guest *guest, FileRequest *request, int address, int *size);
/* Runs the `size` bytes loaded at the start of the TPA, having attached their RSXs. */
Step pcw_start_program(Guest *guest, int size);
/* Runs bare code. */
Step pcw_enter_program(Guest *guest, int entry);
/* For a warm boot: drops the RSXs that ask for it. */
void pcw_remove_extensions(Guest *guest);

#endif
