/* The PCW's display: 256 lines of 720 pixels, each found through the roller RAM. Lines are drawn a little after the
 * beam has passed them, and only if they have changed. Not emulated: the 60 Hz models' 200 lines. */
#ifndef MACHINES_PCW_VIDEO_H
#define MACHINES_PCW_VIDEO_H

#include "base/archive.h"
#include "os/pcw/hardware.h"

/* In T-states. A frame begins with the flyback. */
enum { PCW_LINE_TIME = 256, PCW_FRAME_TIME = 312 * PCW_LINE_TIME, PCW_FLYBACK_TIME = 26 * PCW_LINE_TIME };
enum { PCW_LINES = PCW_ROWS * PCW_CELL_SIZE };

typedef struct PcwVideo {
    uint8_t roller, top_line, control; /* the ports */
    bool blanked;
    const uint8_t *memory;

    bool drawing;
    uint32_t *pixels;
    uint32_t revision; /* counts changes to them */
    uint64_t frame;    /* that is being drawn, counted from the first */
    int next_line;
    uint8_t shown[PCW_ROWS][PCW_ROW_SIZE]; /* what the pixels show, laid out as cells */
    uint8_t shown_mode[PCW_LINES];         /* and how; 0 if they show nothing yet */
} PcwVideo;

bool pcw_video_create(PcwVideo *video, const uint8_t *memory, JbPicture *picture);
void pcw_video_destroy(PcwVideo *video);
void pcw_video_archive(PcwVideo *video, Archive *archive);

/* Draws the lines that the beam has passed. */
void pcw_video_catch_up(PcwVideo *video, uint64_t now);
/* Draws every line as it is now. */
void pcw_video_redraw(PcwVideo *video);
/* The bytes of a character cell, as the display finds them. */
void pcw_video_cell(const PcwVideo *video, int row, int column, uint8_t cell[PCW_CELL_SIZE]);

#endif
