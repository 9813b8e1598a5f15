/* A host folder as drive A. Nothing is remembered between calls but the names in the FCBs. */
#ifndef OS_CPC_AMSDOS_FOLDER_DRIVE_H
#define OS_CPC_AMSDOS_FOLDER_DRIVE_H

#include "base/bytes.h"
#include "media/amsdos_header.h"
#include "os/cpc/amsdos/directory.h"

/* The whole of a scan, from the point where the visitor is on the stack. */
Step amsdos_scan_folder(Guest *guest, Visitor visitor);

/* Appends up to `count` whole records of a file, as a CPC should see it. */
void amsdos_read_host_file(const Guest *guest, const uint8_t name[CPM_NAME_SIZE], int first, int count, Bytes *records);

/* The output file, which has a temporary name: adding to it from a record on, giving it its own name and header (NULL
 * for none), or removing it. */
bool amsdos_write_host_file(const Guest *guest, int first, const uint8_t *data, size_t size);
bool amsdos_keep_host_file(const Guest *guest, const uint8_t name[CPM_NAME_SIZE], const uint8_t *header);
void amsdos_abandon_host_file(const Guest *guest);

#endif
