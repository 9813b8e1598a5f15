/* Submit files: lines that wait their turn at the prompt, and lines beginning with < that are input for a program. */
#ifndef OS_PCW_CCP_SUBMIT_H
#define OS_PCW_CCP_SUBMIT_H

#include "os/pcw/ccp/ccp.h"

enum { SUBMIT_ROOM = 15000 };

/* Appends a file's text with its arguments put in. It may be cut short once it is longer than SUBMIT_ROOM. */
void pcw_submit_expand(const char *source, const char *arguments, Bytes *text);
/* Puts such text ahead of what is waiting. Fails if there is no room. */
bool pcw_submit_queue(Guest *guest, const uint8_t *text, size_t size);

/* The length of the next command, or -1. Input that no program has read is passed over. It may use the
 * file system. */
int pcw_submit_take_line(Guest *guest, uint8_t line[CCP_LINE_LIMIT]);
/* The next character of input, or -1. */
int pcw_submit_take_input(Guest *guest);
void pcw_submit_cancel(Guest *guest);

#endif
