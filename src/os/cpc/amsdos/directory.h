/* Logging a disc in, and going through its directory, or through a host folder as if it had one. */
#ifndef OS_CPC_AMSDOS_DIRECTORY_H
#define OS_CPC_AMSDOS_DIRECTORY_H

#include "guest/calls.h"

extern const Manager amsdos_directory_manager;

/* What is done with each entry; see visitors.c. A stored format: add at the end. A pattern is a user and a name. */
typedef enum Visitor {
    VISIT_LOG_IN,      /* notes the blocks in use */
    VISIT_FIND,        /* stops at the first entry of a file that matches the pattern at DE */
    VISIT_FIND_LISTED, /* the same, but for system files */
    VISIT_FIND_EXTENT, /* stops at the entry that holds the next record of the input file */
    VISIT_STORE,       /* puts the output file's entry in a free one, and stops */
    VISIT_ERASE,       /* erases what matches the pattern at DE, and sets C; stops at a read-only file */
    VISIT_RENAME,      /* gives the file at DE the user and name at BC */
    VISIT_SURVEY,      /* adds to C the SURVEY_ bits for a new file that is to have the name at DE */
    VISIT_REPLACE,     /* gives the output file that name, and keeps a backup; C is from the survey */
    VISIT_CATALOGUE,   /* sorts the files that match the pattern at DE into the catalogue at BC */
    VISITOR_COUNT
} Visitor;

enum { SURVEY_EXISTS = 1, SURVEY_READ_ONLY = 2, SURVEY_BACKUP_READ_ONLY = 4 };

/* Makes a drive the active one and, unless a file is open on it, reads the format and directory of its disc. Changes
 * AF and HL. These three abort the file operation if they fail. */
Step amsdos_select_drive(Guest *guest, int drive, int resume);

/* Goes through the active drive's entries. Gives carry if the visitor stopped: then the entry is in the directory
 * buffer, and the scan can go on from HL. */
Step amsdos_scan(Guest *guest, Visitor visitor, int resume);
Step amsdos_scan_on(Guest *guest, Visitor visitor, int resume);

#endif
