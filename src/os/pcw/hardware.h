/* The PCW's ports and the fixed parts of its memory, as the machine and the system both know them. */
#ifndef OS_PCW_HARDWARE_H
#define OS_PCW_HARDWARE_H

enum {
    PCW_PORT_FDC_STATUS = 0x00,
    PCW_PORT_FDC_DATA = 0x01,
    PCW_PORT_PAGE_0 = 0xF0, /* and the next three */
    PCW_PORT_TIMER = 0xF4,  /* written, it locks pages */
    PCW_PORT_ROLLER = 0xF5,
    PCW_PORT_TOP_LINE = 0xF6,
    PCW_PORT_DISPLAY = 0xF7,
    PCW_PORT_SYSTEM = 0xF8,
    PCW_PORT_PRINTER_DATA = 0xFC,
    PCW_PORT_PRINTER_STATUS = 0xFD,
};

enum { PCW_WHOLE_BLOCK = 0x80 }; /* for the paging ports */
enum { PCW_DISPLAY_ON = 0x40, PCW_DISPLAY_REVERSED = 0x80 };

/* What may be written to the system port. */
enum {
    PCW_COMMAND_RESET = 1,
    PCW_COMMAND_FDC_TO_NMI = 2,
    PCW_COMMAND_FDC_TO_INT = 3,
    PCW_COMMAND_FDC_TO_NOTHING = 4,
    PCW_COMMAND_TERMINAL_COUNT_ON = 5,
    PCW_COMMAND_TERMINAL_COUNT_OFF = 6,
    PCW_COMMAND_VIDEO_ON = 7,
    PCW_COMMAND_VIDEO_OFF = 8,
    PCW_COMMAND_MOTOR_ON = 9,
    PCW_COMMAND_MOTOR_OFF = 10,
    PCW_COMMAND_BLEEPER_ON = 11,
    PCW_COMMAND_BLEEPER_OFF = 12,
};

enum {
    PCW_BLOCK_SIZE = 0x4000,
    PCW_KEYBOARD_MAP = 0xFFF0, /* from the start of RAM: the end of block 3 */
    PCW_KEY_ROWS = 11,
    PCW_TICKS_PER_SECOND = 300,
    PCW_TICKS_PER_FRAME = 6,
    PCW_UNITS = 2,
};

enum { PCW_COLUMNS = 90, PCW_ROWS = 32, PCW_CELL_SIZE = 8, PCW_ROW_SIZE = PCW_COLUMNS * PCW_CELL_SIZE };

/* Where a scan line starts, from the start of RAM. Its bytes are a cell apart. */
static inline int pcw_line_address(int roller_entry)
{
    return (roller_entry & 0xFFF8) * 2 + (roller_entry & 7);
}

#endif
