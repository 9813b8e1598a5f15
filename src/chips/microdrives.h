/* A chain of eight Microdrives, as the Interface 1's ports show them.
 *
 * The tape moves as the program looks at it, not with the clock, so no program is too slow or too quick for it. Not
 * emulated: the time for which the real interface holds the CPU at each byte. */
#ifndef CHIPS_MICRODRIVES_H
#define CHIPS_MICRODRIVES_H

#include "media/cartridge.h"

enum { MICRODRIVES = 8 };

/* Port EF. */
enum { MICRODRIVE_OUT_DATA = 0x01, MICRODRIVE_OUT_CLOCK = 0x02, MICRODRIVE_OUT_READ = 0x04 };
enum { MICRODRIVE_IN_WRITABLE = 0x01, MICRODRIVE_IN_NO_SYNC = 0x02, MICRODRIVE_IN_GAP = 0x04 };

typedef struct Microdrive {
    Cartridge cartridge;
    bool running;
} Microdrive;

/* Zeroed, all are empty and at rest. */
typedef struct Microdrives {
    Microdrive drives[MICRODRIVES];
    bool clock;
    bool at_record; /* the running drive is past its sector's header */
    int polls;      /* of the status, since this header or record came up */
    int moved;      /* bytes of it read or written, with the preamble when writing */
} Microdrives;

void microdrives_control(Microdrives *chain, uint8_t value);
/* The three MICRODRIVE_IN bits. */
uint8_t microdrives_status(Microdrives *chain);
uint8_t microdrives_read(Microdrives *chain);
void microdrives_write(Microdrives *chain, uint8_t value);

void microdrives_archive(Microdrives *chain, Archive *archive);

#endif
