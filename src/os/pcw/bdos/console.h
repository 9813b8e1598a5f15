/* The BDOS's console. Output gathers in a queue, which is then sent through the BIOS a byte at a time. */
#ifndef OS_PCW_BDOS_CONSOLE_H
#define OS_PCW_BDOS_CONSOLE_H

#include "os/pcw/memory.h"

enum { MODE_ONLY_CONTROL_C = 0x01, MODE_NO_PAUSING = 0x02, MODE_RAW_OUTPUT = 0x04, MODE_NO_CONTROL_C = 0x08 };
enum { TAB_WIDTH = 8 };

static inline bool pcw_console_mode(const Guest *guest, int bit)
{
    return pcw_scb(guest)[SCB_CONSOLE_MODE] & bit;
}

/* These expand tabs and count columns. */
void pcw_console_put(Guest *guest, int byte);
void pcw_console_print(Guest *guest, const char *text);
/* What is in the queue is the echo of the last key. A pipe's text is not echoed in the transcript. */
void pcw_console_mark_as_echo(Guest *guest);
Step pcw_console_flush(Guest *guest, int then);
void pcw_console_discard(Guest *guest);

/* Goes on at `then` with a character in A. */
Step pcw_console_read(Guest *guest, int then);
void pcw_console_toggle_printer_echo(Guest *guest);

#endif
