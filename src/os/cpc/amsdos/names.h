/* File names as programs give them: [user][drive:]name[.type], in any letter case, with spaces around the parts. */
#ifndef OS_CPC_AMSDOS_NAMES_H
#define OS_CPC_AMSDOS_NAMES_H

#include "guest/guest.h"

typedef enum NameRule {
    NAME_TO_OPEN, /* a type that is not given becomes NO_TYPE */
    NAME_EXACT,
    NAME_PATTERN, /* with wildcards */
    NAME_TO_LIST, /* the same, but no name at all means every file */
} NameRule;

/* Reads `length` characters at `text`, and writes a drive, a user and a name to a place in the workspace. */
bool amsdos_parse_name(Guest *guest, int text, int length, NameRule rule, int place);
/* The same for a string that a bar command was given; its last parameter is number 0. */
bool amsdos_parse_parameter(Guest *guest, int number, NameRule rule, int place);

#endif
