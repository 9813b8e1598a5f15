/* The ZX Printer: a stylus that burns rows of 256 dots into a roll of paper.
 *
 * It keeps the real one's pace, but waits for a program that is late with a dot, where the real one would smear. */
#ifndef CHIPS_ZX_PRINTER_H
#define CHIPS_ZX_PRINTER_H

#include "base/archive.h"
#include "base/numbers.h"

/* The roll holds about 25 metres; what is printed after that is not kept. */
enum { ZX_PRINTER_ROW_SIZE = 32, ZX_PRINTER_MOST_ROWS = 1 << 16 };

/* Zeroed, it is at rest with a clean roll. */
typedef struct ZxPrinter {
    bool motor;
    bool on_paper; /* the program has seen the stylus arrive */
    int dot;
    uint64_t ready_at; /* for the next dot, or at the paper's edge */
    uint8_t row[ZX_PRINTER_ROW_SIZE];
    Bytes roll;
} ZxPrinter;

uint8_t zx_printer_read(ZxPrinter *printer, uint64_t now);
/* Returns whether this has completed a row, which is in `row` until the next write. */
bool zx_printer_write(ZxPrinter *printer, uint64_t now, uint8_t value);
/* Stops the motor and drops the row in hand. */
void zx_printer_stop(ZxPrinter *printer);

void zx_printer_archive(ZxPrinter *printer, Archive *archive);

#endif
