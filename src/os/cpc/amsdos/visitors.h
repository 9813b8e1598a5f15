/* What a scan does with each directory entry, and the active drive's map of blocks in use. */
#ifndef OS_CPC_AMSDOS_VISITORS_H
#define OS_CPC_AMSDOS_VISITORS_H

#include "media/cpm_directory.h"
#include "os/cpc/amsdos/directory.h"

typedef struct Visit {
    uint8_t entry[CPM_ENTRY_SIZE]; /* the visitor may change it */
    int kilobytes;                 /* of a host file, whose entry lists no blocks */
} Visit;

/* A line of the catalogue: a mark, the name, and the size in kilobytes. */
enum { CATALOGUE_NAME = 1, CATALOGUE_KILOBYTES = 12, CATALOGUE_LINE_SIZE = 14, CATALOGUE_LINES = 146 };

/* Returns whether the scan is to stop; the entry is then copied to the directory buffer. */
bool amsdos_visit(Guest *guest, Visitor visitor, Visit *visit);

void amsdos_clear_allocation(Guest *guest);
/* Takes the first free block; 0 if the disc is full. */
int amsdos_allocate_block(Guest *guest);
int amsdos_free_kilobytes(const Guest *guest);

#endif
