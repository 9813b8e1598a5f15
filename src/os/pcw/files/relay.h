/* The file system's way to its discs. It goes straight to the drives, unless a program has patched one of the BIOS's
 * disc entries: then every login and every sector goes through the jumpblock, with bank 0 paged in.
 *
 * An operation is one C function, which cannot call guest code and carry on. So when it wants something of the BIOS,
 * it is given a fault and comes to nothing. The BIOS is called, its reply joins a journal, and the routine runs again
 * from its start, with the journal answering all that has been asked before. The BIOS sees each request once.
 *
 * A routine that uses the file system therefore ends like this, before it acts on any result:
 *
 *     if (pcw_files_must_wait(guest))
 *         return pcw_files_wait(guest, THIS_ROUTINE);
 *
 * That also puts any question about a disc to the user. */
#ifndef OS_PCW_FILES_RELAY_H
#define OS_PCW_FILES_RELAY_H

#include "os/pcw/bios/drives.h"

extern const Manager pcw_relay_manager;

/* Ends a routine's use of the file system. */
bool pcw_files_must_wait(Guest *guest);
/* Goes to `again` afterwards, with AF, BC, DE and HL as they are. */
Step pcw_files_wait(Guest *guest, int again);
/* Whether it is known already that the routine will have to wait. */
bool pcw_files_are_held_up(const Guest *guest);

/* Comes before any other use. Returns whether the BIOS is to be called. */
bool relay_begin(Guest *guest);
/* For when it is. Returns whether the BIOS gives the address of a parameter header. */
bool relay_log_in(Guest *guest, int drive, uint8_t header[2]);

typedef struct DriveSector {
    int drive, track, sector, size_code;
} DriveSector;

DriverError relay_read(Guest *guest, DriveSector at, uint8_t *data);
DriverError relay_write(Guest *guest, DriveSector at, const uint8_t *data);

#endif
