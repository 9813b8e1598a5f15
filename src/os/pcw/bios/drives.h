/* The drives A:, B: and M:, as the BIOS and the BDOS share them: their tables, their sectors, and the questions that
 * are put to the user when a disc is missing or faulty.
 *
 * A routine that meets such a question goes no further, and has pcw_ask_about_disc run it again from its start once
 * the user has answered. */
#ifndef OS_PCW_BIOS_DRIVES_H
#define OS_PCW_BIOS_DRIVES_H

#include "os/pcw/bios/disc_driver.h"

enum { DRIVE_A = 0, DRIVE_B = 1, DRIVE_M = 12, DRIVE_LETTERS = 16, DRIVES_FITTED = 3, NO_SUCH_DRIVE = -1 };

/* In a drive's parameter header. */
enum { HEADER_SKEW_TABLE = 0, HEADER_PARAMETERS = 12, HEADER_HASH_TABLE = 22 };

/* What the BIOS's READ and WRITE give, if not 0. */
enum { BIOS_FAILED = 1, BIOS_READ_ONLY = 2 };

typedef enum Medium { MEDIUM_FLOPPY, MEDIUM_MEMORY, MEDIUM_FOLDER } Medium;

extern const Manager pcw_question_manager;

/* Writes the tables, and formats M: unless it holds a directory. */
void pcw_drives_initialise(Guest *guest);

/* From 0 to DRIVES_FITTED - 1, or NO_SUCH_DRIVE. */
int pcw_drive_index(int drive);
Medium pcw_drive_medium(const Guest *guest, int drive);
/* The address of its XDPB. */
int pcw_drive_parameters(int drive);
/* Changes whenever a drive's disc does. */
uint8_t pcw_drive_swaps(Guest *guest, int drive);
/* Whether both drives are one and the same mechanism. */
bool pcw_drives_share_a_unit(Guest *guest, int drive, int other);

/* These return DD_OK, or a fault that may have raised a question. */
DriverError pcw_drive_log_in(Guest *guest, int drive);
DriverError pcw_drive_read(Guest *guest, int drive, int track, int sector, uint8_t *data);
DriverError pcw_drive_write(Guest *guest, int drive, int track, int sector, const uint8_t *data);

bool pcw_disc_question_is_open(const Guest *guest);
/* The same, at the end of a routine: if there is none, the last answer is forgotten. */
bool pcw_disc_needs_attention(Guest *guest);
/* Puts it, then goes to `again` with the registers as they are. */
Step pcw_ask_about_disc(Guest *guest, int again);

#endif
