/* Reading a file name from text, as BDOS 152 and the command processor do. */
#ifndef OS_PCW_BDOS_PARSE_H
#define OS_PCW_BDOS_PARSE_H

#include "os/pcw/files/files.h"

typedef struct ParsedName {
    bool valid;
    const char *end;      /* just after the name, or at what was wrong */
    const char *password; /* NULL if there is none */
    int password_length;
} ParsedName;

/* Reads "d:name.typ;password", of which any part may be missing, after any blanks. Fills the FCB up to FCB_STAMPS. */
ParsedName pcw_parse_name(const char *text, uint8_t *fcb);
bool pcw_is_delimiter(char character);
const char *pcw_skip_blanks(const char *text);

#endif
