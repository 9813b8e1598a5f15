/* Drives the ZX Printer, a dot at a time, with interrupts off.
 *
 * Between routines, HL is the line's first byte, B the lines left, C the dot, and D says whether this is the screen. */
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"

enum { START_LINE = 0x3D10, AWAIT_PAPER = 0x3D11, AWAIT_DOT = 0x3D12 };
enum { PRINTER_PORT = 0xFB, BUFFER_SIZE = ZX_COLUMNS * ZX_CELL_LINES, POLL = 24, DOT = 60, SLOW_LINES = 2 };
enum { IN_ENCODER = 0x01, IN_ABSENT = 0x40, IN_AT_PAPER = 0x80, OUT_SLOW = 0x02, OUT_STOP = 0x04, OUT_STYLUS = 0x80 };

void zx_clear_printer_buffer(Guest *guest)
{
    fill_memory(guest, ZX_PRINTER_BUFFER, 0, BUFFER_SIZE);
    zx_clear(guest, ZX_FLAGS2, ZX_FLAGS2_PRINTER_USED);
    poke(guest, ZX_P_POSN, ZX_FIRST_COLUMN);
    poke_word(guest, ZX_PR_CC, ZX_PRINTER_BUFFER);
}

static Step stop_printer(Guest *guest)
{
    port_out(guest, PRINTER_PORT, OUT_STOP);
    set_interrupts(guest, true);
    zx_clear_printer_buffer(guest);
    restore_registers(guest, SAVE_BC | SAVE_DE | SAVE_HL);
    return zx_finish(guest, COST_CLEARED_ROW);
}

static int motor_speed(const Guest *guest)
{
    return guest->b <= SLOW_LINES ? OUT_SLOW : 0;
}

static Step start_line(Guest *guest)
{
    port_out(guest, PRINTER_PORT, motor_speed(guest));
    guest->c = 0;
    return sleep_at(guest, POLL, AWAIT_PAPER);
}

static Step await_paper(Guest *guest)
{
    const int status = port_in(guest, PRINTER_PORT);
    if (!zx_require(guest, !zx_break_is_down(guest), REPORT_BREAK_REPEATS) || status & IN_ABSENT)
        return stop_printer(guest);
    return sleep_at(guest, 3 * POLL, status & IN_AT_PAPER ? AWAIT_DOT : AWAIT_PAPER);
}

static int display_line_below(int address)
{
    if ((address & 0x700) != 0x700)
        return address + ZX_LINE_STEP;
    return address + ZX_COLUMNS - (low_byte(address) >= 0xE0 ? 0 : 0x700);
}

static Step await_dot(Guest *guest)
{
    if (!(port_in(guest, PRINTER_PORT) & IN_ENCODER))
        return sleep_at(guest, POLL, AWAIT_DOT);
    const int dots = peek(guest, guest->hl + guest->c / 8) << guest->c % 8;
    port_out(guest, PRINTER_PORT, (dots & OUT_STYLUS) | motor_speed(guest));
    if (++guest->c != 0)
        return sleep_at(guest, DOT, AWAIT_DOT);
    guest->hl = to_word(guest->d ? display_line_below(guest->hl) : guest->hl + ZX_COLUMNS);
    return --guest->b ? sleep_at(guest, 2 * DOT, START_LINE) : stop_printer(guest);
}

static Step print_lines(Guest *guest, int address, int count, bool from_screen)
{
    save_registers(guest, SAVE_BC | SAVE_DE | SAVE_HL);
    set_interrupts(guest, false);
    guest->hl = to_word(address);
    guest->b = low_byte(count);
    guest->d = from_screen;
    return start_line(guest);
}

static Step copy_screen(Guest *guest)
{
    return print_lines(guest, ZX_DISPLAY, ZX_GRAPHICS_HEIGHT, true);
}

static Step copy_from_top(Guest *guest)
{
    return print_lines(guest, ZX_DISPLAY, guest->b, true);
}

static Step copy_lines(Guest *guest)
{
    return print_lines(guest, guest->hl, guest->b, true);
}

static Step print_buffer(Guest *guest)
{
    return print_lines(guest, ZX_PRINTER_BUFFER, ZX_CELL_LINES, false);
}

static Step clear_buffer(Guest *guest)
{
    zx_clear_printer_buffer(guest);
    return finish(guest, COST_CLEARED_ROW);
}

static const SystemCall calls[] = {
    ZX_CALL("COPY", ZX_COPY, copy_screen, NULL, NULL, ZX_MAIN,
            "Copies the top 22 rows of the screen to the ZX Printer, and clears the printer buffer."),
    ZX_CALL("PRINT BUFFER", ZX_PRINT_BUFFER, print_buffer, NULL, NULL, ZX_MAIN,
            "Sends the eight lines of the printer buffer to the ZX Printer, and clears it."),
    ZX_CALL("CLEAR BUFFER", 0x0EDF, clear_buffer, NULL, NULL, ZX_MAIN,
            "Clears the printer buffer and homes the printer's position."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("COPY B LINES", 0x0EAF, copy_from_top),
    ZX_ENTRY("COPY B LINES FROM HL", 0x0EB2, copy_lines),
    RESUME_POINT(START_LINE, start_line),
    RESUME_POINT(AWAIT_PAPER, await_paper),
    RESUME_POINT(AWAIT_DOT, await_dot),
};

const Manager zx_printer_manager = {"printer", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
