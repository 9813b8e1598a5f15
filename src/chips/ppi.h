/* The 8255 parallel interface: three ports, each an input or an output.
 *
 * Not emulated: the handshakes of modes 1 and 2, which act as mode 0. */
#ifndef CHIPS_PPI_H
#define CHIPS_PPI_H

#include "base/archive.h"

/* By the chip's two address lines. */
typedef enum PpiPort { PPI_A, PPI_B, PPI_C, PPI_CONTROL } PpiPort;

/* A control word with this bit sets the directions and clears the latches; one without it sets a bit of port C. */
enum { PPI_SETS_MODE = 0x80 };

typedef struct Ppi {
    uint8_t latches[PPI_CONTROL];
    uint8_t mode; /* the last control word that set one */
} Ppi;

/* Every port becomes an input. */
void ppi_reset(Ppi *ppi);
void ppi_write(Ppi *ppi, PpiPort port, uint8_t value);

/* What a read of port A, B or C gives, and what is on its pins: the latch where it is an output, else `outside`. */
uint8_t ppi_pins(const Ppi *ppi, PpiPort port, uint8_t outside);

void ppi_archive(Ppi *ppi, Archive *archive);

#endif
