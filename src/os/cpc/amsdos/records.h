/* The active drive as a row of 128-byte records, from the first of its directory on, through a buffer of one sector.
 * A routine asks for a record's address; if it has none, the routine has it fetched and starts again. */
#ifndef OS_CPC_AMSDOS_RECORDS_H
#define OS_CPC_AMSDOS_RECORDS_H

#include "guest/calls.h"

extern const Manager amsdos_records_manager;

enum { NOT_BUFFERED = -1 };

/* Whether a record is the first of its sector. */
bool amsdos_begins_sector(const Guest *guest, int record);
/* Where a record is in the buffer, or NOT_BUFFERED. */
int amsdos_find_record(Guest *guest, int record);
/* Overwrites part of the buffer, which reaches the disc with the next fetch or flush. */
void amsdos_change_record(Guest *guest, int address, const uint8_t *bytes, int count);

/* These keep all registers but AF, and abort the file operation if the disc fails. The first fetches the record last
 * asked for; if it is `fresh`, its sector holds nothing yet and is not read. */
Step amsdos_fetch_record(Guest *guest, bool fresh, int resume);
Step amsdos_flush(Guest *guest, int resume);

/* Empties the buffer: if it is unchanged, or at any cost. */
void amsdos_forget_buffer(Guest *guest, bool even_if_changed);

#endif
