/* The NEC uPD765A floppy disc controller at 4 MHz, with two drives, in non-DMA mode.
 *
 * It is lazy: it catches up when it is looked at, so it costs nothing between accesses. Times are T-states at 4 MHz,
 * and never go back. Not emulated: DMA, the second unit select line, and the bit stream, so that a write or format
 * which overruns its track or sector does not destroy what follows. */
#ifndef CHIPS_UPD765_H
#define CHIPS_UPD765_H

#include "chips/drive.h"

enum { UPD765_DRIVES = 2 };

/* Zero it, set each drive's `kind`, and call upd765_reset. */
typedef struct Upd765 {
    Drive drives[UPD765_DRIVES];
} Upd765;

/* Power on: the motors stop; discs and heads stay. */
void upd765_reset(Upd765 *fdc, uint64_t now);
/* Frees the discs. */
void upd765_destroy(Upd765 *fdc);
/* The controller, the drives and their discs, in a section of their own. */
void upd765_archive(Upd765 *fdc, Archive *archive);

uint8_t upd765_read_status(Upd765 *fdc, uint64_t now);
uint8_t upd765_read_data(Upd765 *fdc, uint64_t now);
void upd765_write_data(Upd765 *fdc, uint64_t now, uint8_t value);
/* One line switches both motors. */
void upd765_set_motor(Upd765 *fdc, uint64_t now, bool on);

/* The rest is for a machine that wires up TC and INT, as the PCW does. */
void upd765_set_terminal_count(Upd765 *fdc, uint64_t now, bool on);
bool upd765_interrupt(Upd765 *fdc, uint64_t now);
/* After upd765_interrupt: a later time before which INT will not change by itself, or NEVER. Ask both again after
 * every access to the data register, the motor or TC. */
uint64_t upd765_next_event(const Upd765 *fdc);

#endif
