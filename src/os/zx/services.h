/* What the Spectrum's system asks of its machine, beyond the bus. All else goes through the ports: tape pulses where a
 * block cannot be given at once, the beeper, the keyboard and the ZX Printer. */
#ifndef OS_ZX_SERVICES_H
#define OS_ZX_SERVICES_H

#include "guest/guest.h"

typedef struct ZxBlockWish {
    /* A block with this flag must have at most so many bytes, or the program may mean to read on by itself. */
    int flag;
    size_t most;
    bool any_speed; /* a block without standard timing is given too, even if fast tape is off */
} ZxBlockWish;

typedef struct ZxServices {
    /* Gives the tape's next block (flag, data, checksum), valid until the next call, and winds past it. False if it
     * must be read as pulses: fast tape is off, the block is not as `wish` says, or no block is left. */
    bool (*take_tape_block)(Guest *guest, ZxBlockWish wish, const uint8_t **block, size_t *size);
    /* Records a block (flag, data, checksum). False if it must be written as pulses. */
    bool (*put_tape_block)(Guest *guest, const uint8_t *block, size_t size);
    /* The line from guest_take_command has failed the syntax check, and is dropped. `rest` is the line as text from
     * the place of the fault on, or NULL if the memory has no room for it. */
    void (*refuse_command)(Guest *guest, const char *rest);
    const struct If1Services *interface1;
    /* True if nobody is there to answer "scroll?". */
    bool (*scrolls_unasked)(Guest *guest);
} ZxServices;

static inline const ZxServices *zx_services(const Guest *guest)
{
    return guest->services;
}

#endif
