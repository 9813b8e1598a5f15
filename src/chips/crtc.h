/* The 6845 CRT controller, as type 0 (HD6845S) and type 1 (UM6845R). Its counters only ever test for equality, so a
 * limit moved below one lets it run on and wrap; splits and ruptures are made of that.
 *
 * It runs in spans: stretches of characters in which no output changes but the address.
 *
 * Not emulated: the cursor and light pen; the half line by which interlace delays a vertical sync; type 0's half
 * character of border on a line that is wider than its total; type 1's faults when R5 is written as a line ends. */
#ifndef CHIPS_CRTC_H
#define CHIPS_CRTC_H

#include "base/archive.h"

enum {
    CRTC_HORIZONTAL_TOTAL,
    CRTC_HORIZONTAL_DISPLAYED,
    CRTC_HSYNC_POSITION,
    CRTC_SYNC_WIDTHS,
    CRTC_VERTICAL_TOTAL,
    CRTC_VERTICAL_ADJUST,
    CRTC_VERTICAL_DISPLAYED,
    CRTC_VSYNC_POSITION,
    CRTC_INTERLACE_AND_SKEW,
    CRTC_LAST_RASTER,
    CRTC_CURSOR_START,
    CRTC_CURSOR_END,
    CRTC_START_HIGH,
    CRTC_START_LOW,
    CRTC_CURSOR_HIGH,
    CRTC_CURSOR_LOW,
    CRTC_LIGHT_PEN_HIGH,
    CRTC_LIGHT_PEN_LOW,
    CRTC_REGISTERS
};

/* CRTC_FAR is a number of characters that stands for "not with these registers". */
enum { CRTC_TYPES = 2, CRTC_FAR = 1 << 24 };

typedef struct Crtc {
    int type;
    uint8_t selected;
    uint8_t registers[CRTC_REGISTERS];

    uint8_t column, row, raster; /* the counters known as C0, C4 and C9 */
    uint8_t adjust_count, hsync_count, vsync_count;
    uint16_t address;     /* of the character at `column` */
    uint16_t row_address; /* where the next line starts */

    bool hsync, vsync;
    bool within_width, within_height;
    bool at_vsync_row; /* a sync starts only as this becomes true */
    bool last_line;    /* type 0 settles this as a line begins, */
    bool adjust_due;   /* and this */
    bool adjusting;    /* in the extra lines at the end of a frame */
    bool odd_field;
} Crtc;

/* The type stays. */
void crtc_reset(Crtc *crtc);
void crtc_select(Crtc *crtc, uint8_t number);
/* The write takes effect in the character at `column`. It may start or end a sync. */
void crtc_write(Crtc *crtc, uint8_t value);
uint8_t crtc_read(const Crtc *crtc);
uint8_t crtc_read_status(const Crtc *crtc);

/* Settles the outputs for the character at `column`, and returns for how many they hold, from 1 to `limit`. */
int crtc_begin_span(Crtc *crtc, int limit);
/* Moves past at most that many. */
void crtc_end_span(Crtc *crtc, int count);
/* Whether a line begins that will be display, border, sync and border again, and can be run in one go. */
bool crtc_line_is_plain(const Crtc *crtc);
void crtc_run_plain_line(Crtc *crtc);
int crtc_hsync_width(const Crtc *crtc);
bool crtc_displaying(const Crtc *crtc);
uint16_t crtc_start_address(const Crtc *crtc);

/* Forecasts, in characters, which hold until the next write. None is late; one that is early gets nearer each time. */
int crtc_until_line_end(const Crtc *crtc);
int crtc_until_hsync_end(const Crtc *crtc, int nth);
int crtc_until_vsync_change(const Crtc *crtc);

/* For when the registers, counters and syncs have been set from outside: works out the rest as for a plain screen. */
void crtc_resume(Crtc *crtc);
void crtc_archive(Crtc *crtc, Archive *archive);

#endif
