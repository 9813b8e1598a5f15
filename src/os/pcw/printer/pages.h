/* What the PCW's dot-matrix printer puts on paper, given the bytes sent to LST:, whose codes are the Epson FX-80's.
 * The paper is 9.5 by 11 inches, with lines of 9. Not emulated: proportional spacing, vertical tabs and user-defined
 * characters, whose codes are passed over. */
#ifndef OS_PCW_PRINTER_PAGES_H
#define OS_PCW_PRINTER_PAGES_H

#include "base/numbers.h"

enum { PCW_PAGE_DPI = 180, PCW_PAGE_WIDTH = PCW_PAGE_DPI * 19 / 2, PCW_PAGE_HEIGHT = PCW_PAGE_DPI * 11 };

/* Draws a page, counted from 0, in black on white. Returns false if nothing is printed on it or after it. */
bool pcw_draw_page(const uint8_t *bytes, size_t size, int page, uint32_t *pixels);

#endif
