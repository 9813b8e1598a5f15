/* The NEC uPD765A floppy disc controller at 4 MHz, with two drives, in non-DMA mode.
 *
 * It is lazy: it catches up when it is looked at, so it costs nothing between accesses. Times are T-states at 4 MHz,
 * and never go back. Not emulated: DMA, and the bit stream, so that a write which overruns its sector does not destroy
 * what follows. Units 2 and 3 are drives 0 and 1 again, as Amstrad wired them. */
#ifndef CHIPS_UPD765_H
#define CHIPS_UPD765_H

#include "chips/drive.h"

enum {
    UPD765_DRIVES = 2,
    UPD765_UNITS = 4,
    UPD765_COMMAND_SIZE = 9,
    UPD765_RESULT_SIZE = 7,
    UPD765_BUFFER_SIZE = 128 << DISC_LARGEST_SIZE_CODE,
};

/* A stored format: add at the end. */
typedef enum Upd765Phase {
    UPD765_COMMAND,
    UPD765_RESULT,
    UPD765_STARTING,  /* execution: waiting for the head to arrive and load */
    UPD765_SEARCHING, /* for the sector at `place` to come round */
    UPD765_MOVING,    /* bytes to or from the processor */
    UPD765_CHECKING,  /* the rest of the sector passes */
    UPD765_ENDING,    /* the result is known, but not yet due */
    UPD765_PHASES
} Upd765Phase;

/* What the controller believes of a drive. */
typedef struct Upd765Unit {
    uint8_t cylinder;
    uint8_t steps_left;
    bool seeking, recalibrating, inwards;
    bool busy;         /* from a seek until its end is sensed */
    bool interrupting; /* with this status: */
    uint8_t status;
    bool was_ready;
    uint64_t next_step;
} Upd765Unit;

/* Zero it, set each drive's `kind`, and call upd765_reset. */
typedef struct Upd765 {
    Drive drives[UPD765_DRIVES];

    uint64_t skipped; /* how far the controller's own clock, which all times below are by, is ahead */
    uint64_t now;
    bool specified;
    uint8_t step_and_unload, head_load; /* as given to SPECIFY */
    bool terminal_count;
    Upd765Unit units[UPD765_UNITS];

    Upd765Phase phase;
    uint8_t command[UPD765_COMMAND_SIZE]; /* its sector ID moves on as sectors are done */
    int command_length;
    uint8_t result[UPD765_RESULT_SIZE];
    int result_length, result_position;
    bool result_interrupt;
    uint8_t data_register;

    uint64_t due; /* when an execution phase ends; in UPD765_MOVING, when the next byte is ready */
    uint64_t sector_end, head_unloads;
    uint8_t status0, status1, status2;
    bool counted_out; /* TC has come */
    bool last_sector; /* the command ends after this one */
    bool scan_equal, scan_satisfied;
    int place, sectors_done;
    uint32_t weak_readings;
    int position, length; /* in the buffer */
    uint8_t buffer[UPD765_BUFFER_SIZE];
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

/* Moves the controller's own clock on past whatever it is waiting for: a motor, a head, a sector or a byte. For the
 * machine to call before system code reads the status in turbo, so that discs take no time either. */
void upd765_skip_wait(Upd765 *fdc, uint64_t now);

/* The rest is for a machine that wires up TC and INT, as the PCW does. */
void upd765_set_terminal_count(Upd765 *fdc, uint64_t now, bool on);
bool upd765_interrupt(Upd765 *fdc, uint64_t now);
/* After upd765_interrupt: a later time before which INT will not change by itself, or NEVER. Ask both again after
 * every access to the data register, the motor or TC. */
uint64_t upd765_next_event(const Upd765 *fdc);

#endif
