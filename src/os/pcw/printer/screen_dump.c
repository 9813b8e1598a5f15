#include "os/pcw/printer/screen_dump.h"

#include "os/pcw/terminal/screen.h"

enum { DOTS_ACROSS = PCW_COLUMNS * 8, ROW_FEED = 24 };

static void send(Guest *guest, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pcw_services(guest)->print(guest, bytes[i]);
}

static uint8_t dot_column(const uint8_t *cell, int x)
{
    int dots = 0;
    for (int line = 0; line < PCW_CELL_SIZE; line++)
        dots = dots << 1 | (cell[line] >> (7 - x) & 1);
    return low_byte(dots);
}

void pcw_dump_screen(Guest *guest)
{
    static const uint8_t graphics[] = {ASCII_ESC, 'L', DOTS_ACROSS % 256, DOTS_ACROSS / 256};
    static const uint8_t next_row[] = {'\r', ASCII_ESC, 'J', ROW_FEED};
    for (int row = 0; row < PCW_ROWS; row++) {
        send(guest, graphics, sizeof graphics);
        for (int x = 0; x < DOTS_ACROSS; x++)
            pcw_services(guest)->print(guest, dot_column(pcw_screen_cell(guest, row, x / 8), x % 8));
        send(guest, next_row, sizeof next_row);
    }
}
