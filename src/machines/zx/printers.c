/* The ZX Printer, and the Morex and Kempston Centronics interfaces. All are there when the host listens to the printer.
 *
 * The Morex shares port FB with the ZX Printer. It finds a ZX Printer at rest "not busy", and its strobe shows that the
 * byte was not meant for that one. */
#include "machines/zx/spectrum.h"

#include <stdlib.h>
#include <string.h>

enum { ZX_PRINTER_LINE = 0x04, MOREX_STROBE_PORT = 0x7F, MOREX_STROBE = 0x01 };
enum { KEMPSTON_DATA_PORT = 0xE0BF, KEMPSTON_BUSY_PORT = 0xE2BF, KEMPSTON_CONTROL_PORT = 0xE3BF };
enum { KEMPSTON_STROBE = 0x0E, KEMPSTON_READY = 0xFE };

uint8_t spectrum_read_printers(Spectrum *zx, uint16_t port)
{
    if (!zx->printers.fitted)
        return 0xFF;
    if (port == KEMPSTON_BUSY_PORT)
        return KEMPSTON_READY;
    return port & ZX_PRINTER_LINE ? 0xFF : zx_printer_read(&zx->printers.zx, spectrum_now(zx));
}

/* Every eight rows of dots are read as a line of text. */
static void take_row(Spectrum *zx)
{
    Printers *printers = &zx->printers;
    memcpy(printers->rows[printers->row_count], printers->zx.row, ZX_PRINTER_ROW_SIZE);
    if (++printers->row_count < 8)
        return;
    printers->row_count = 0;
    Bytes text = {0};
    spectrum_read_cells(zx, (const uint8_t *)printers->rows, ZX_PRINTER_ROW_SIZE, &text);
    while (text.size && text.data[text.size - 1] == ' ')
        text.size--;
    for (size_t i = 0; i < text.size; i++)
        machine_print_byte(&zx->machine, text.data[i]);
    machine_print_byte(&zx->machine, '\n');
    bytes_free(&text);
}

void spectrum_write_printers(Spectrum *zx, uint16_t port, uint8_t value)
{
    Printers *printers = &zx->printers;
    if (!printers->fitted)
        return;
    if (port == KEMPSTON_DATA_PORT || !(port & ZX_PRINTER_LINE))
        printers->centronics_data = value;
    if ((port == KEMPSTON_CONTROL_PORT && value == KEMPSTON_STROBE) ||
        (low_byte(port) == MOREX_STROBE_PORT && value & MOREX_STROBE)) {
        zx_printer_stop(&printers->zx);
        machine_print_byte(&zx->machine, printers->centronics_data);
    }
    if (port & ZX_PRINTER_LINE)
        return;
    if (zx_printer_write(&printers->zx, spectrum_now(zx), value))
        take_row(zx);
    if (!printers->zx.motor)
        printers->row_count = 0;
}

bool spectrum_printer_page(Machine *machine, int page, JbPicture *picture)
{
    enum { PAGE_ROWS = 4096, WIDTH = 8 * ZX_PRINTER_ROW_SIZE, BLACK = 0x000000, WHITE = 0xFFFFFF };
    Printers *printers = &spectrum_of(machine)->printers;
    const size_t rows = printers->zx.roll.size / ZX_PRINTER_ROW_SIZE;
    if ((size_t)page >= (rows + PAGE_ROWS - 1) / PAGE_ROWS)
        return false;
    const size_t first = (size_t)page * PAGE_ROWS, height = min_size(rows - first, PAGE_ROWS);
    free(printers->page);
    printers->page = malloc(height * WIDTH * sizeof *printers->page);
    if (!printers->page)
        return false;
    const uint8_t *dots = printers->zx.roll.data + first * ZX_PRINTER_ROW_SIZE;
    for (size_t dot = 0; dot < height * WIDTH; dot++)
        printers->page[dot] = dots[dot / 8] << dot % 8 & 0x80 ? BLACK : WHITE;
    *picture = (JbPicture){printers->page, WIDTH, (int)height, 1, (double)WIDTH / (double)height};
    return true;
}

void spectrum_archive_printers(Printers *printers, Archive *archive)
{
    archive_begin(archive, "PRNT");
    bool fitted = printers->fitted;
    archive_bool(archive, &fitted);
    printers->fitted |= fitted;
    archive_block(archive, printers->rows, sizeof printers->rows);
    archive_range(archive, &printers->row_count, 0, 7);
    archive_u8(archive, &printers->centronics_data);
    zx_printer_archive(&printers->zx, archive);
    archive_end(archive);
}
