/* The uPD765's commands that read or write a track, and the names that they share with the rest of the chip. */
#ifndef CHIPS_UPD765_EXECUTION_H
#define CHIPS_UPD765_EXECUTION_H

#include "chips/upd765.h"

enum {
    READ_TRACK = 0x02,
    SPECIFY = 0x03,
    SENSE_DRIVE = 0x04,
    WRITE_DATA = 0x05,
    READ_DATA = 0x06,
    RECALIBRATE = 0x07,
    SENSE_INTERRUPT = 0x08,
    WRITE_DELETED = 0x09,
    READ_ID = 0x0A,
    READ_DELETED = 0x0C,
    FORMAT_TRACK = 0x0D,
    SEEK = 0x0F,
    SCAN_EQUAL = 0x11,
    SCAN_LOW = 0x19,
    SCAN_HIGH = 0x1D,
    OPERATION_MASK = 0x1F,
};

/* The bytes of a command. */
enum { AT_OPERATION, AT_SELECT, AT_CYLINDER, AT_HEAD, AT_SECTOR, AT_SIZE_CODE, AT_LAST_SECTOR, AT_GAP, AT_LENGTH };

enum { SELECT_UNIT = 0x03, SELECT_HEAD = 0x04 };

enum {
    ST0_NOT_READY = 0x08,
    ST0_EQUIPMENT_CHECK = 0x10,
    ST0_SEEK_END = 0x20,
    ST0_ABNORMAL = 0x40,
    ST0_INVALID = 0x80,
    ST0_READY_CHANGED = 0xC0,
};

enum { MILLISECOND = 4000 };

static inline int upd765_operation(const Upd765 *fdc)
{
    return fdc->command[AT_OPERATION] & OPERATION_MASK;
}

static inline Drive *upd765_selected_drive(Upd765 *fdc)
{
    return &fdc->drives[fdc->command[AT_SELECT] % UPD765_DRIVES];
}

static inline bool upd765_executing(const Upd765 *fdc)
{
    return fdc->phase >= UPD765_STARTING;
}

/* Starts the command just received, once the head is in place at `arrival`. */
void upd765_begin_execution(Upd765 *fdc, uint64_t arrival);
/* When the present phase ends if the processor does nothing, and what happens then. */
uint64_t upd765_phase_end(const Upd765 *fdc);
void upd765_end_phase(Upd765 *fdc);

bool upd765_takes_data(const Upd765 *fdc);
/* The processor has read or written the data register, with a byte due. */
void upd765_move_byte(Upd765 *fdc);
void upd765_count_out(Upd765 *fdc);
void upd765_lose_disc(Upd765 *fdc);

#endif
