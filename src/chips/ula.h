/* The Spectrum's ULA as a video chip: the frame, contention, the floating bus and the picture.
 *
 * It notes what the beam has passed only when a write could change that, and at the end of a frame draws the cells that
 * differ from the last one's. Not emulated: the snow that an I register in contended memory causes. */
#ifndef CHIPS_ULA_H
#define CHIPS_ULA_H

#include "base/archive.h"
#include "base/numbers.h"

enum { ULA_COLUMNS = 32, ULA_LINES = 192, ULA_BITMAP_SIZE = 0x1800, ULA_SCREEN_SIZE = 0x1B00 };
enum { ULA_SIDE_CELLS = 4, ULA_TOP_LINES = 24, ULA_CELLS = ULA_COLUMNS + 2 * ULA_SIDE_CELLS };
enum { ULA_WIDTH = 8 * ULA_CELLS, ULA_HEIGHT = ULA_LINES + 2 * ULA_TOP_LINES, ULA_LONGEST_LINE = 228 };

/* In T-states. */
typedef struct UlaTiming {
    uint32_t clock_rate;
    int line, frame;
    int interrupt;   /* how long INT lasts, from the start of a frame */
    int first_pixel; /* of the paper */
} UlaTiming;

extern const UlaTiming ula_timing_48k, ula_timing_128k;

/* A frame as the beam met it. */
typedef struct UlaFrame {
    uint8_t bitmap[ULA_LINES][ULA_COLUMNS];
    uint8_t attributes[ULA_LINES][ULA_COLUMNS];
    uint8_t border[ULA_HEIGHT][ULA_CELLS];
    bool flash;
} UlaFrame;

typedef struct Ula {
    const UlaTiming *timing;
    const uint8_t *screen;
    uint64_t frame_start;
    uint8_t frame_count;
    uint8_t border;
    bool drawing;

    int paper_noted, border_noted; /* cells of this frame */
    UlaFrame frames[2];
    int current;       /* the other one is what `pixels` shows */
    bool drawn;        /* or would be, if anything had been drawn */
    uint32_t revision; /* counts changes to `pixels` */
    uint32_t masks[16][4];
    uint32_t pixels[ULA_HEIGHT * ULA_WIDTH];
    uint8_t delays[ULA_LINES * ULA_LONGEST_LINE]; /* for Z80Bus */
} Ula;

void ula_init(Ula *ula, const UlaTiming *timing, const uint8_t *screen);

/* The offset in the screen of the first byte of a line. */
static inline int ula_line_offset(int line)
{
    return (line & 0xC0) << 5 | (line & 0x07) << 8 | (line & 0x38) << 2;
}

/* When Ula.delays begins to apply, and when the last line has been read. */
static inline uint64_t ula_paper_start(const Ula *ula)
{
    return ula->frame_start + (unsigned)ula->timing->first_pixel - 1;
}

static inline uint64_t ula_paper_end(const Ula *ula)
{
    return ula_paper_start(ula) + (unsigned)(ULA_LINES * ula->timing->line);
}

static inline uint64_t ula_frame_end(const Ula *ula)
{
    return ula->frame_start + (unsigned)ula->timing->frame;
}

/* Notes the paper that the beam has passed. */
void ula_catch_up(Ula *ula, uint64_t now);

/* To be called before a byte of the screen changes. */
static inline void ula_before_write(Ula *ula, uint64_t now, int offset)
{
    const bool in_bitmap = offset < ULA_BITMAP_SIZE;
    const int first = in_bitmap ? (offset >> 5 & 0xC0) | (offset >> 8 & 0x07) | (offset >> 2 & 0x38)
                                : (offset - ULA_BITMAP_SIZE) / ULA_COLUMNS * 8;
    if ((first + (in_bitmap ? 1 : 8)) * ULA_COLUMNS > ula->paper_noted &&
        now > ula_paper_start(ula) + (unsigned)(first * ula->timing->line))
        ula_catch_up(ula, now);
}

void ula_set_screen(Ula *ula, uint64_t now, const uint8_t *screen);
void ula_set_border(Ula *ula, uint64_t now, int colour);

/* What a port that nothing answers gives: the byte being read for the picture, or FF. */
uint8_t ula_floating_bus(const Ula *ula, uint64_t now);

/* Completes the picture and begins the next frame. */
void ula_end_frame(Ula *ula);
/* Draws the screen as it is now, after it has been replaced from outside. */
void ula_redraw(Ula *ula);

void ula_archive(Ula *ula, Archive *archive, uint64_t now);

#endif
