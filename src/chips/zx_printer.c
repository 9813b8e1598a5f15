#include "chips/zx_printer.h"

#include <string.h>

enum { OUT_SLOW = 0x02, OUT_STOP = 0x04, OUT_STYLUS = 0x80 };
enum { IN_NEXT_DOT = 0x01, IN_UNUSED = 0x3E, IN_PAPER_EDGE = 0x80 };
enum { DOTS = 8 * ZX_PRINTER_ROW_SIZE, DOTS_BETWEEN_ROWS = 128, DOT_TIME = 220 };

uint8_t zx_printer_read(ZxPrinter *printer, uint64_t now)
{
    if (!printer->motor || now < printer->ready_at)
        return IN_UNUSED;
    printer->on_paper = true;
    return IN_UNUSED | IN_NEXT_DOT | (printer->dot == 0 ? IN_PAPER_EDGE : 0);
}

void zx_printer_stop(ZxPrinter *printer)
{
    printer->motor = printer->on_paper = false;
    printer->dot = 0;
}

static void end_row(ZxPrinter *printer)
{
    if (printer->roll.size < (size_t)ZX_PRINTER_MOST_ROWS * ZX_PRINTER_ROW_SIZE)
        bytes_append(&printer->roll, printer->row, sizeof printer->row);
    printer->on_paper = false;
    printer->dot = 0;
}

bool zx_printer_write(ZxPrinter *printer, uint64_t now, uint8_t value)
{
    const uint64_t dot_time = value & OUT_SLOW ? 2 * DOT_TIME : DOT_TIME;
    if (value & OUT_STOP) {
        const bool ended = printer->dot > 0;
        if (ended)
            end_row(printer);
        zx_printer_stop(printer);
        return ended;
    }
    if (!printer->motor)
        printer->ready_at = now + DOTS_BETWEEN_ROWS * dot_time;
    printer->motor = true;
    if (!printer->on_paper)
        return false;
    if (printer->dot == 0)
        memset(printer->row, 0, sizeof printer->row);
    printer->row[printer->dot / 8] |= low_byte((value & OUT_STYLUS) >> printer->dot % 8);
    printer->ready_at = now - printer->ready_at < dot_time ? printer->ready_at + dot_time : now + dot_time;
    if (++printer->dot < DOTS)
        return false;
    printer->ready_at += DOTS_BETWEEN_ROWS * dot_time;
    end_row(printer);
    return true;
}

void zx_printer_archive(ZxPrinter *printer, Archive *archive)
{
    archive_begin(archive, "ZXPR");
    archive_bool(archive, &printer->motor);
    archive_bool(archive, &printer->on_paper);
    archive_range(archive, &printer->dot, 0, DOTS - 1);
    archive_u64(archive, &printer->ready_at);
    archive_block(archive, printer->row, sizeof printer->row);
    archive_bytes(archive, &printer->roll);
    archive_end(archive);
}
