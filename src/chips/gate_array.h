/* The CPC's gate array, with the CRTC that it clocks and the monitor that it drives: inks, modes and the 300 Hz
 * interrupt. The three lag behind the CPU, and catch up when something could tell: at a write that changes the
 * picture, or at the next interrupt or edge of the vertical sync. Times are in T-states, four to a character.
 *
 * Not emulated: the pixel by which mode 2 is early, and the edges of blanking within a character. */
#ifndef CHIPS_GATE_ARRAY_H
#define CHIPS_GATE_ARRAY_H

#include "chips/crtc.h"
#include "chips/monitor.h"
#include "chips/painter.h"

/* The top two bits of a byte written choose what it sets. The fourth choice belongs to the RAM's own logic. */
enum { GATE_ARRAY_PEN = 0x00, GATE_ARRAY_INK = 0x40, GATE_ARRAY_CONTROL = 0x80, GATE_ARRAY_FUNCTION = 0xC0 };
enum { CONTROL_MODE = 0x03, CONTROL_LOWER_ROM_OFF = 0x04, CONTROL_UPPER_ROM_OFF = 0x08, CONTROL_RESTART_COUNT = 0x10 };
enum { LINES_PER_INTERRUPT = 52, GATE_ARRAY_BLANK_LINES = 26 };

typedef struct GateArray {
    Crtc crtc;
    Monitor monitor;
    const uint8_t *memory; /* the 64K that it shows */
    Painter *painter;      /* NULL while nobody looks */

    uint8_t pen;
    uint8_t inks[INKS];
    uint8_t control; /* the mode asked for, and the ROM switches */
    uint8_t mode;    /* the mode in use, which follows at a line sync */

    int line_count;   /* towards the next interrupt */
    int vsync_lines;  /* since the vertical sync began, up to GATE_ARRAY_BLANK_LINES */
    int hsync_length; /* so far; 0 outside a line sync */
    bool vsync;
    bool interrupt;         /* asked for, and not yet taken */
    uint64_t interrupt_due; /* when the CPU can first see it */
    bool frame_complete;    /* set here, cleared by the machine */

    uint64_t tick;       /* characters run so far */
    uint64_t next_event; /* nothing that the CPU can see changes before this */
    PainterRow *row;     /* under the beam; NULL if none is being noted down */
    bool next_row_inked; /* inks have changed in the row after that, which the beam has yet to catch up with */
    PainterRow next_row; /* those inks, and nothing else */
} GateArray;

void gate_array_reset(GateArray *array, uint64_t now);
void gate_array_set_painter(GateArray *array, uint64_t now, Painter *painter);

/* These may bring `next_event` forward. */
void gate_array_write(GateArray *array, uint64_t now, uint8_t value);
void gate_array_write_crtc(GateArray *array, uint64_t now, uint8_t value);

void gate_array_catch_up(GateArray *array, uint64_t now);
/* Catches up and sets a new `next_event`, if that one is due. */
void gate_array_advance(GateArray *array, uint64_t now);
bool gate_array_interrupting(const GateArray *array, uint64_t now);
void gate_array_acknowledge(GateArray *array, uint64_t now);
bool gate_array_vsync(GateArray *array, uint64_t now);

/* Where in memory the two bytes lie that the CRTC asks for. */
int gate_array_address(int crtc_address, int raster);
/* A bit for each 16K of memory that may be shown before the next event or write to the CRTC. */
int gate_array_shown_pages(const GateArray *array);
/* To be called before a byte in one of those changes. */
void gate_array_before_change(GateArray *array, uint64_t now, int address);

/* For when the fields have been set from outside, as by a snapshot. */
void gate_array_resume(GateArray *array, uint64_t now);
/* With the CRTC and the monitor. `now` is the time of the state. */
void gate_array_archive(GateArray *array, Archive *archive, uint64_t now);

#endif
