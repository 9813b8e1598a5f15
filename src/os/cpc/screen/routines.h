/* What the screen pack's files share. screen.c has the table that describes each routine. */
#ifndef OS_CPC_SCREEN_ROUTINES_H
#define OS_CPC_SCREEN_ROUTINES_H

#include "os/cpc/screen/screen.h"

enum {
    SCR_SET_MODE_CLEARED = 0x3A00,
    SCR_HW_ROLL_WAIT = 0x3A01,
    SCR_SW_ROLL_NEXT = 0x3A02,
    SCR_HORIZONTAL_NEXT = 0x3A03,
    SCR_VERTICAL_NEXT = 0x3A04,
    SCR_SW_ROLL_WAIT = 0x3A05,
    SCR_MODE_CLEAR_DONE = 0x3A06,
};

/* screen.c */
void cpc_screen_set_offset(Guest *guest, int offset);

/* inks.c */
void cpc_screen_default_inks(Guest *guest);
/* Between these two, every pen shows the colour of pen 0, which hides the screen. */
void cpc_screen_hide_inks(Guest *guest);
void cpc_screen_show_inks(Guest *guest);
Step cpc_scr_flash_event(Guest *guest);
Step cpc_scr_get_ink(Guest *guest);
Step cpc_scr_get_border(Guest *guest);
Step cpc_scr_set_flashing(Guest *guest);
Step cpc_scr_get_flashing(Guest *guest);

/* pixels.c */
Step cpc_scr_ink_encode(Guest *guest);
Step cpc_scr_ink_decode(Guest *guest);
Step cpc_scr_access(Guest *guest);
Step cpc_scr_write(Guest *guest);
Step cpc_scr_pixels(Guest *guest);
Step cpc_scr_write_xor(Guest *guest);
Step cpc_scr_write_and(Guest *guest);
Step cpc_scr_write_or(Guest *guest);
Step cpc_scr_horizontal(Guest *guest);
Step cpc_scr_horizontal_next(Guest *guest);
Step cpc_scr_vertical(Guest *guest);
Step cpc_scr_vertical_next(Guest *guest);

/* boxes.c */
Step cpc_scr_fill_box(Guest *guest);
Step cpc_scr_flood_box(Guest *guest);
Step cpc_scr_char_invert(Guest *guest);
Step cpc_scr_hw_roll_wait(Guest *guest);
Step cpc_scr_sw_roll_next(Guest *guest);
Step cpc_scr_unpack(Guest *guest);
Step cpc_scr_repack(Guest *guest);

#endif
