/* What the graphics VDU's files share. graphics.c has the table that describes each routine.
 *
 * Standard coordinates make the screen 640 by 400 in every mode. User coordinates are those from the origin. Base
 * coordinates are pixels from the bottom left. */
#ifndef OS_CPC_GRAPHICS_ROUTINES_H
#define OS_CPC_GRAPHICS_ROUTINES_H

#include "os/cpc/graphics/graphics.h"

enum { GRA_LINE_NEXT = 0x3980, GRA_WR_CHAR_NEXT = 0x3981, GRA_FILL_NEXT = 0x3982 };

typedef struct GraphicsWorkspace {
    uint16_t origin;                   /* standard x and y */
    uint16_t cursor;                   /* user x and y */
    uint16_t left, right, top, bottom; /* the window, in base coordinates */
    uint16_t pen, paper;               /* encoded */
    /* Firmware 1.1 only. */
    uint16_t scratch;
    uint16_t first_point, line_mask, transparent;
} GraphicsWorkspace;

extern const GraphicsWorkspace cpc_graphics_workspaces[CPC_MODELS];

typedef struct Point {
    int x, y;
} Point;

typedef struct PixelBox {
    int left, right, bottom, top;
} PixelBox;

static inline const GraphicsWorkspace *graphics_workspace(const Guest *guest)
{
    return &cpc_graphics_workspaces[guest->model];
}

/* Standard units across a pixel. */
static inline int pixel_width(int mode)
{
    return 4 >> mode;
}

static inline Point peek_point(const Guest *guest, int address)
{
    return (Point){signed_word(peek_ram_word(guest, address)), signed_word(peek_ram_word(guest, address + 2))};
}

static inline void poke_point(Guest *guest, int address, Point point)
{
    poke_word(guest, address, point.x);
    poke_word(guest, address + 2, point.y);
}

static inline Point point_in_registers(const Guest *guest)
{
    return (Point){signed_word(guest->de), signed_word(guest->hl)};
}

static inline bool box_contains(const PixelBox *box, int x, int y)
{
    return x >= box->left && x <= box->right && y >= box->bottom && y <= box->top;
}

static inline bool graphics_are_transparent(const Guest *guest)
{
    return cpc_has_firmware_11(guest) && peek_ram(guest, graphics_workspace(guest)->transparent);
}

/* graphics.c */
PixelBox cpc_graphics_window(const Guest *guest);
Point cpc_graphics_to_base(const Guest *guest, Point user);
/* In base coordinates. */
Point cpc_graphics_cursor(const Guest *guest);

/* points.c */
Step cpc_gra_plot(Guest *guest);
Step cpc_gra_test(Guest *guest);
Step cpc_gra_wr_char_next(Guest *guest);

/* lines.c */
Step cpc_gra_line(Guest *guest);
Step cpc_gra_line_next(Guest *guest);

/* fill.c */
Step cpc_gra_fill(Guest *guest);
Step cpc_gra_fill_next(Guest *guest);

#endif
