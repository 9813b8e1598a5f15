#include "machines/pcw/video.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

enum { SIDE_BORDER = 24, TOP_BORDER = 16, FIRST_LINE = 44, ROLLER_UNIT = 512, VIDEO_MEMORY_MASK = 0x1FFFF };
enum { WIDTH = 8 * PCW_COLUMNS + 2 * SIDE_BORDER, HEIGHT = PCW_LINES + 2 * TOP_BORDER };
enum { DARK = 0x000000, LIT = 0x41FF5A };
enum { MODE_KNOWN = 1, MODE_REVERSED = 2, MODE_OFF = 4 };

bool pcw_video_create(PcwVideo *video, const uint8_t *memory, JbPicture *picture)
{
    video->memory = memory;
    video->pixels = calloc((size_t)WIDTH * HEIGHT, sizeof *video->pixels);
    *picture = (JbPicture){video->pixels, WIDTH, HEIGHT, 2, 4.0 / 3.0};
    return video->pixels != NULL;
}

void pcw_video_destroy(PcwVideo *video)
{
    free(video->pixels);
}

void pcw_video_archive(PcwVideo *video, Archive *archive)
{
    archive_begin(archive, "VDU ");
    archive_u8(archive, &video->roller);
    archive_u8(archive, &video->top_line);
    archive_u8(archive, &video->control);
    archive_bool(archive, &video->blanked);
    archive_end(archive);
}

static int line_address(const PcwVideo *video, int line)
{
    return pcw_line_address(
        load_le16(video->memory + video->roller * ROLLER_UNIT + 2 * low_byte(video->top_line + line)));
}

static uint8_t byte_of_line(const PcwVideo *video, int address, int column)
{
    return video->memory[(address + column * PCW_CELL_SIZE) & VIDEO_MEMORY_MASK];
}

void pcw_video_cell(const PcwVideo *video, int row, int column, uint8_t cell[PCW_CELL_SIZE])
{
    for (int line = 0; line < PCW_CELL_SIZE; line++)
        cell[line] = byte_of_line(video, line_address(video, row * PCW_CELL_SIZE + line), column);
}

/* ---- Drawing ---- */

static uint8_t present_mode(const PcwVideo *video)
{
    const bool on = video->control & PCW_DISPLAY_ON && !video->blanked;
    return low_byte(MODE_KNOWN | (video->control & PCW_DISPLAY_REVERSED ? MODE_REVERSED : 0) | (on ? 0 : MODE_OFF));
}

static void draw_byte(uint32_t *pixels, int bits)
{
#define PIXEL(n, bit) ((n) >> (bit)&1 ? LIT : DARK)
#define FOUR(n)                                                                                                        \
    {                                                                                                                  \
        PIXEL(n, 3), PIXEL(n, 2), PIXEL(n, 1), PIXEL(n, 0)                                                             \
    }
    static const uint32_t nibbles[16][4] = {FOUR(0),  FOUR(1),  FOUR(2),  FOUR(3), FOUR(4),  FOUR(5),
                                            FOUR(6),  FOUR(7),  FOUR(8),  FOUR(9), FOUR(10), FOUR(11),
                                            FOUR(12), FOUR(13), FOUR(14), FOUR(15)};
    memcpy(pixels, nibbles[bits >> 4], sizeof nibbles[0]);
    memcpy(pixels + 4, nibbles[bits & 15], sizeof nibbles[0]);
}

/* The first and last lines bring the border above and below with them. */
static void draw_background(PcwVideo *video, int line, uint8_t mode)
{
    const int first = line == 0 ? 0 : TOP_BORDER + line, end = line == PCW_LINES - 1 ? HEIGHT : TOP_BORDER + line + 1;
    for (int i = first * WIDTH; i < end * WIDTH; i++)
        video->pixels[i] = mode & MODE_REVERSED ? LIT : DARK;
    for (int column = 0; column < PCW_COLUMNS; column++)
        video->shown[line / PCW_CELL_SIZE][column * PCW_CELL_SIZE + line % PCW_CELL_SIZE] = 0;
    video->shown_mode[line] = mode;
    video->revision++;
}

static void draw_line(PcwVideo *video, int line, uint8_t mode)
{
    if (video->shown_mode[line] != mode)
        draw_background(video, line, mode);
    if (mode & MODE_OFF)
        return;
    const int address = line_address(video, line), inversion = mode & MODE_REVERSED ? 0xFF : 0;
    uint8_t *shown = video->shown[line / PCW_CELL_SIZE] + line % PCW_CELL_SIZE;
    uint32_t *pixels = video->pixels + (TOP_BORDER + line) * WIDTH + SIDE_BORDER;
    for (int column = 0; column < PCW_COLUMNS; column++, shown += PCW_CELL_SIZE, pixels += 8) {
        const uint8_t bits = byte_of_line(video, address, column);
        if (bits != *shown) {
            *shown = bits;
            video->revision++;
            draw_byte(pixels, bits ^ inversion);
        }
    }
}

/* Eight lines usually lie together as a row of cells, and one comparison tells that none has changed. */
static bool row_is_unchanged(const PcwVideo *video, int line, uint8_t mode)
{
    const int address = line_address(video, line);
    for (int i = 0; i < PCW_CELL_SIZE; i++)
        if (video->shown_mode[line + i] != mode || line_address(video, line + i) != address + i)
            return false;
    return address + PCW_ROW_SIZE <= VIDEO_MEMORY_MASK &&
           memcmp(video->memory + address, video->shown[line / PCW_CELL_SIZE], PCW_ROW_SIZE) == 0;
}

static void draw_lines(PcwVideo *video, int line, int end)
{
    const uint8_t mode = present_mode(video);
    while (line < end) {
        if (line % PCW_CELL_SIZE == 0 && row_is_unchanged(video, line, mode))
            line += PCW_CELL_SIZE;
        else
            draw_line(video, line++, mode);
    }
}

void pcw_video_catch_up(PcwVideo *video, uint64_t now)
{
    if (!video->drawing)
        return;
    const int beam = clamp_int((int)(now % PCW_FRAME_TIME) / PCW_LINE_TIME - FIRST_LINE, 0, PCW_LINES);
    if (now / PCW_FRAME_TIME != video->frame) {
        draw_lines(video, video->next_line, PCW_LINES);
        video->frame = now / PCW_FRAME_TIME;
        video->next_line = 0;
    }
    draw_lines(video, video->next_line, beam);
    video->next_line = beam;
}

void pcw_video_redraw(PcwVideo *video)
{
    if (video->drawing)
        draw_lines(video, 0, PCW_LINES);
}
