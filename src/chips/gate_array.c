#include "chips/gate_array.h"

#include <string.h>

enum { T_STATES_PER_TICK = 4, LINE_TICKS = MONITOR_LINE_DOTS / CELL_PIXELS, PEN_MASK = 0x0F, COLOUR_MASK = 0x1F };

/* Two lines into a vertical sync the count starts again, with an interrupt unless the last was too recent. */
enum { VSYNC_INTERRUPT_LINE = 2, INTERRUPT_SPACING = 32 };

/* The monitor's pulse is cut from the CRTC's line sync: it starts two characters in, and lasts at most four. */
enum { PULSE_DELAY = 2, LONGEST_PULSE = 4, LONGEST_HSYNC = 255 };

/* Where the picture lies on the monitor: the standard screen is in its middle. */
enum { FIRST_DOT = 10 * CELL_PIXELS, FIRST_LINE = 36 };

/* Pixels leave a character later than the CRTC asks for them, and a new ink shows half a character after its write. */
enum { INK_LEAD_BYTES = 1 };

/* Events are never further apart than this, so that a monitor with no sync still completes its frames. */
enum { LONGEST_WAIT = LINES_PER_INTERRUPT * LINE_TICKS };

/* The CRTC's address gives bits 1 to 10 and 14 to 15 of a memory address, and its raster bits 11 to 13. */
enum { BLOCK_CELLS = 0x400, BLOCK_SHIFT = 11, BLOCKS = 8, CRTC_PAGE_SHIFT = 12, PAGE_SHIFT = 14, PAGES = 4 };

int gate_array_address(int crtc_address, int raster)
{
    return (crtc_address >> CRTC_PAGE_SHIFT) % PAGES << PAGE_SHIFT | raster % BLOCKS << BLOCK_SHIFT |
           crtc_address % BLOCK_CELLS * CELL_BYTES;
}

/* ---- The picture ---- */

/* The cell of the row that the beam is about to draw, which may lie outside it. */
static int beam_cell(const GateArray *array)
{
    return (array->monitor.dot + MONITOR_LINE_DOTS + CELL_PIXELS - 1 - FIRST_DOT) / CELL_PIXELS -
           MONITOR_LINE_DOTS / CELL_PIXELS;
}

static void begin_row(GateArray *array)
{
    const int y = array->monitor.line - FIRST_LINE;
    array->row = array->painter && y >= 0 && y < PAINTER_HEIGHT ? &array->painter->rows[y] : NULL;
    const PainterRow *early = &array->next_row;
    const bool inked = array->next_row_inked;
    array->next_row_inked = false;
    if (!array->row)
        return;
    RowLook *look = &array->row->look;
    look->shift = (FIRST_DOT - array->monitor.dot) & (CELL_PIXELS - 1);
    look->change_count = inked ? early->look.change_count : 0;
    memcpy(look->inks, inked ? early->look.inks : array->inks, INKS);
    for (int i = 0; i < look->change_count; i++)
        array->row->changes[i] = early->changes[i];
}

static void complete_frame(GateArray *array, int lines)
{
    array->frame_complete = true;
    array->row = NULL;
    if (array->painter)
        painter_paint(array->painter, lines - FIRST_LINE);
}

static void fetch_bytes(const GateArray *array, uint8_t *bytes, int address, int count)
{
    const int before_wrap = min_int(count, BLOCK_CELLS - address % BLOCK_CELLS);
    memcpy(bytes, array->memory + gate_array_address(address, array->crtc.raster), (size_t)before_wrap * CELL_BYTES);
    if (count > before_wrap)
        memcpy(bytes + before_wrap * CELL_BYTES,
               array->memory + gate_array_address(address + before_wrap, array->crtc.raster),
               (size_t)(count - before_wrap) * CELL_BYTES);
}

/* Notes down `count` cells from `start` on, as far as they are in the picture. */
static inline void note_cells(const GateArray *array, int start, int count, int cell)
{
    const int from = max_int(start, 0);
    const int to = min_int(start + count, ROW_CELLS);
    if (from >= to)
        return;
    if (array->vsync_lines < GATE_ARRAY_BLANK_LINES)
        cell = CELL_BLANK;
    if (cell < CELL_BORDER)
        fetch_bytes(array, array->row->bytes + from * CELL_BYTES, array->crtc.address + from - start, to - from);
    memset(array->row->look.cells + from, cell, (size_t)(to - from));
}

static int present_cell(const GateArray *array)
{
    return array->crtc.hsync ? CELL_BLANK : crtc_displaying(&array->crtc) ? array->mode : CELL_BORDER;
}

static void move_beam(GateArray *array, int count)
{
    array->monitor.dot += count * CELL_PIXELS;
    if (array->monitor.dot < MONITOR_LINE_DOTS)
        return;
    const int lines = array->monitor.line;
    if (monitor_next_line(&array->monitor))
        complete_frame(array, lines);
    begin_row(array);
}

/* ---- Syncs and interrupts ---- */

static void restart_count(GateArray *array, bool interrupt)
{
    array->line_count = 0;
    if (interrupt && !array->interrupt) {
        array->interrupt = true;
        array->interrupt_due = array->tick * T_STATES_PER_TICK + 1;
    }
}

static void count_line(GateArray *array)
{
    if (++array->line_count == LINES_PER_INTERRUPT)
        restart_count(array, true);
    if (array->vsync_lines < GATE_ARRAY_BLANK_LINES && ++array->vsync_lines == VSYNC_INTERRUPT_LINE)
        restart_count(array, array->line_count >= INTERRUPT_SPACING);
}

/* The monitor centres on its pulse, so a short sync moves the picture by half characters. Games scroll with that. */
static int dots_to_pulse_middle(int hsync_length)
{
    return PULSE_DELAY * CELL_PIXELS + min_int(hsync_length - PULSE_DELAY, LONGEST_PULSE) * CELL_PIXELS / 2;
}

static void end_hsync(GateArray *array)
{
    if (array->hsync_length > PULSE_DELAY)
        monitor_hsync(&array->monitor, array->hsync_length * CELL_PIXELS - dots_to_pulse_middle(array->hsync_length));
    array->hsync_length = 0;
    count_line(array);
}

static void follow_hsync(GateArray *array, int count)
{
    if (array->hsync_length < PULSE_DELAY + LONGEST_PULSE && array->hsync_length + count >= PULSE_DELAY)
        array->mode = array->control & CONTROL_MODE;
    array->hsync_length = min_int(array->hsync_length + count, LONGEST_HSYNC);
}

static void follow_edges(GateArray *array)
{
    if (array->hsync_length && !array->crtc.hsync)
        end_hsync(array);
    if (array->crtc.vsync && !array->vsync) {
        const int lines = array->monitor.line;
        array->vsync_lines = 0;
        if (monitor_vsync(&array->monitor))
            complete_frame(array, lines);
    }
    array->vsync = array->crtc.vsync;
}

static void run_span(GateArray *array, int limit)
{
    const int left_in_row = (MONITOR_LINE_DOTS - array->monitor.dot + CELL_PIXELS - 1) / CELL_PIXELS;
    const int count = crtc_begin_span(&array->crtc, min_int(limit, left_in_row));
    if (array->row)
        note_cells(array, beam_cell(array), count, present_cell(array));
    if (array->crtc.hsync)
        follow_hsync(array, count);
    crtc_end_span(&array->crtc, count);
    array->tick += (uint64_t)count;
    move_beam(array, count);
    follow_edges(array);
}

/* Once true, this holds until the CRTC is written to. */
static bool lines_are_steady(const GateArray *array)
{
    const Crtc *crtc = &array->crtc;
    if (crtc->column != 0 || crtc_until_line_end(crtc) != LINE_TICKS || !crtc_line_is_plain(crtc))
        return false;
    const int width = crtc_hsync_width(crtc);
    const int pulse = crtc->registers[CRTC_HSYNC_POSITION] * CELL_PIXELS + dots_to_pulse_middle(width);
    return width > PULSE_DELAY && monitor_is_locked(&array->monitor, pulse);
}

/* What run_span would do for a whole line, whose sync ends one row of the monitor and begins the next. */
static void run_steady_lines(GateArray *array, uint64_t lines)
{
    Crtc *crtc = &array->crtc;
    const int start = beam_cell(array);
    const int displayed = crtc->registers[CRTC_HORIZONTAL_DISPLAYED];
    const int sync = crtc->registers[CRTC_HSYNC_POSITION];
    const int sync_end = sync + crtc_hsync_width(crtc);
    for (; lines > 0; lines--) {
        if (array->row) {
            note_cells(array, start, displayed, present_cell(array));
            note_cells(array, start + displayed, sync - displayed, CELL_BORDER);
            note_cells(array, start + sync, LINE_TICKS, CELL_BLANK);
        }
        array->mode = array->control & CONTROL_MODE;
        move_beam(array, LINE_TICKS);
        array->tick += (uint64_t)sync_end;
        count_line(array);
        array->tick += (uint64_t)(LINE_TICKS - sync_end);
        if (array->row) {
            note_cells(array, start + sync - LINE_TICKS, sync_end - sync, CELL_BLANK);
            note_cells(array, start + sync_end - LINE_TICKS, LINE_TICKS - sync_end, CELL_BORDER);
        }
        crtc_run_plain_line(crtc);
        if (crtc->vsync != array->vsync)
            follow_edges(array);
    }
    array->monitor.pulsed = true;
}

static void run_to(GateArray *array, uint64_t tick)
{
    while (array->tick < tick) {
        const uint64_t left = tick - array->tick;
        if (left >= LINE_TICKS && lines_are_steady(array))
            run_steady_lines(array, left / LINE_TICKS);
        else
            run_span(array, (int)earlier(left, LONGEST_WAIT));
    }
}

/* Whole lines are quicker than parts. */
static void run_whole_lines(GateArray *array, uint64_t tick)
{
    const Crtc *crtc = &array->crtc;
    const uint64_t line_end = array->tick + (uint64_t)crtc_until_line_end(crtc);
    if (tick >= line_end)
        run_to(array, tick - (tick - line_end) % (crtc->registers[CRTC_HORIZONTAL_TOTAL] + 1U));
}

void gate_array_catch_up(GateArray *array, uint64_t now)
{
    run_to(array, now / T_STATES_PER_TICK);
}

static uint64_t forecast(const GateArray *array, uint64_t now)
{
    if (array->interrupt && array->interrupt_due > now)
        return array->interrupt_due;
    int lines = LINES_PER_INTERRUPT - array->line_count;
    if (array->vsync_lines < VSYNC_INTERRUPT_LINE)
        lines = min_int(lines, VSYNC_INTERRUPT_LINE - array->vsync_lines);
    const int to_interrupt = min_int(crtc_until_hsync_end(&array->crtc, lines), LONGEST_WAIT);
    const int to_vsync = crtc_until_vsync_change(&array->crtc);
    return array->tick * T_STATES_PER_TICK +
           (uint64_t)min_int(to_interrupt * T_STATES_PER_TICK + 1, to_vsync * T_STATES_PER_TICK);
}

void gate_array_advance(GateArray *array, uint64_t now)
{
    if (now < array->next_event)
        return;
    gate_array_catch_up(array, now);
    array->next_event = forecast(array, now);
}

bool gate_array_interrupting(const GateArray *array, uint64_t now)
{
    return array->interrupt && now >= array->interrupt_due;
}

void gate_array_acknowledge(GateArray *array, uint64_t now)
{
    gate_array_catch_up(array, now);
    array->interrupt = false;
    array->line_count %= INTERRUPT_SPACING;
}

bool gate_array_vsync(GateArray *array, uint64_t now)
{
    if (now >= array->next_event)
        gate_array_catch_up(array, now);
    return array->vsync;
}

/* ---- Writes ---- */

static PainterRow *ink_next_row(GateArray *array)
{
    if (!array->next_row_inked) {
        array->next_row.look.change_count = 0;
        memcpy(array->next_row.look.inks, array->inks, INKS);
    }
    array->next_row_inked = true;
    return &array->next_row;
}

/* In a steady line the beam's place is known without running it there, so the line can still be run whole. */
static void note_ink_change(GateArray *array, uint64_t tick, uint8_t colour)
{
    run_whole_lines(array, tick);
    if (!lines_are_steady(array))
        run_to(array, tick);
    const int ahead = tick > array->tick ? (int)(tick - array->tick) : 0;
    const bool wraps = array->monitor.dot + ahead * CELL_PIXELS >= MONITOR_LINE_DOTS;
    const int cell = beam_cell(array) + ahead - (wraps ? LINE_TICKS : 0);
    PainterRow *row = wraps ? ink_next_row(array) : array->row;
    if (row)
        painter_change_ink(row, cell * CELL_BYTES - INK_LEAD_BYTES, array->pen, colour);
}

static void set_ink(GateArray *array, uint64_t now, uint8_t colour)
{
    if (array->inks[array->pen] == colour)
        return;
    if (array->painter)
        note_ink_change(array, now / T_STATES_PER_TICK, colour);
    array->inks[array->pen] = colour;
}

/* The firmware switches ROMs thousands of times a second, which is no reason to catch up. */
static void set_control(GateArray *array, uint64_t now, uint8_t value)
{
    if ((value & CONTROL_RESTART_COUNT) || ((value ^ array->control) & CONTROL_MODE))
        gate_array_catch_up(array, now);
    if (value & CONTROL_RESTART_COUNT) {
        array->line_count = 0;
        array->interrupt = false;
    }
    array->control = value & (CONTROL_MODE | CONTROL_LOWER_ROM_OFF | CONTROL_UPPER_ROM_OFF);
}

void gate_array_write(GateArray *array, uint64_t now, uint8_t value)
{
    switch (value & GATE_ARRAY_FUNCTION) {
    case GATE_ARRAY_PEN: array->pen = value & BORDER_PEN ? BORDER_PEN : value & PEN_MASK; break;
    case GATE_ARRAY_INK: set_ink(array, now, value & COLOUR_MASK); break;
    case GATE_ARRAY_CONTROL: set_control(array, now, value); break;
    default: break;
    }
}

void gate_array_write_crtc(GateArray *array, uint64_t now, uint8_t value)
{
    const bool had_interrupt = array->interrupt;
    gate_array_catch_up(array, now);
    crtc_write(&array->crtc, value);
    follow_edges(array);
    if (array->crtc.selected < CRTC_CURSOR_START)
        array->next_event = earlier(array->next_event, forecast(array, now));
    if (array->frame_complete || array->interrupt != had_interrupt)
        array->next_event = earlier(array->next_event, now + 1);
}

/* ---- Screen memory ---- */

/* An address whose two unused bits are set carries into the next page, which is how a screen gets 32K. */
static int pages_from(int address)
{
    return 1 << (address >> CRTC_PAGE_SHIFT) | 1 << ((address + BLOCK_CELLS) >> CRTC_PAGE_SHIFT) % PAGES;
}

int gate_array_shown_pages(const GateArray *array)
{
    if (!array->painter)
        return 0;
    return pages_from(crtc_start_address(&array->crtc)) | pages_from(array->crtc.row_address);
}

/* The present line waits unless the byte is one that it has yet to note. */
void gate_array_before_change(GateArray *array, uint64_t now, int address)
{
    const Crtc *crtc = &array->crtc;
    const uint64_t tick = now / T_STATES_PER_TICK;
    run_whole_lines(array, tick);
    const unsigned cells_ahead = (unsigned)(address / CELL_BYTES - crtc->address) % BLOCK_CELLS;
    if (array->tick + cells_ahead < tick && (address >> BLOCK_SHIFT) % BLOCKS == crtc->raster % BLOCKS)
        run_to(array, tick);
}

/* ---- State ---- */

void gate_array_set_painter(GateArray *array, uint64_t now, Painter *painter)
{
    gate_array_catch_up(array, now);
    if (painter != array->painter)
        array->row = NULL;
    array->painter = painter;
}

void gate_array_resume(GateArray *array, uint64_t now)
{
    const Crtc *crtc = &array->crtc;
    const int pulse_middle = crtc->registers[CRTC_HSYNC_POSITION] + PULSE_DELAY + LONGEST_PULSE / 2;
    const int rows = crtc->registers[CRTC_VERTICAL_TOTAL] + 1;
    const int rows_since_vsync = ((crtc->row - crtc->registers[CRTC_VSYNC_POSITION]) % rows + rows) % rows;
    monitor_place(&array->monitor, (crtc->column - pulse_middle) * CELL_PIXELS,
                  rows_since_vsync * (crtc->registers[CRTC_LAST_RASTER] + 1) + crtc->raster);
    array->vsync = crtc->vsync;
    array->hsync_length = crtc->hsync ? crtc->hsync_count : 0;
    array->mode = array->control & CONTROL_MODE;
    array->tick = now / T_STATES_PER_TICK;
    array->interrupt_due = array->next_event = now;
    array->row = NULL;
    array->next_row_inked = false;
}

void gate_array_reset(GateArray *array, uint64_t now)
{
    *array = (GateArray){.crtc.type = array->crtc.type,
                         .memory = array->memory,
                         .painter = array->painter,
                         .vsync_lines = GATE_ARRAY_BLANK_LINES};
    memset(array->inks, HARDWARE_BLACK, INKS);
    crtc_reset(&array->crtc);
    gate_array_resume(array, now);
}

void gate_array_archive(GateArray *array, Archive *archive, uint64_t now)
{
    if (!archive->loading)
        gate_array_catch_up(array, now);
    archive_begin(archive, "GATE");
    array->pen = low_byte(archive_choice(archive, array->pen, INKS));
    archive_block(archive, array->inks, INKS);
    archive_u8(archive, &array->control);
    array->mode = low_byte(archive_choice(archive, array->mode, CONTROL_MODE + 1));
    archive_range(archive, &array->line_count, 0, LINES_PER_INTERRUPT - 1);
    archive_range(archive, &array->vsync_lines, 0, GATE_ARRAY_BLANK_LINES);
    archive_range(archive, &array->hsync_length, 0, LONGEST_HSYNC);
    archive_bool(archive, &array->interrupt);
    archive_bool(archive, &array->frame_complete);
    archive_u64(archive, &array->interrupt_due);
    archive_u64(archive, &array->next_event);
    archive_end(archive);
    crtc_archive(&array->crtc, archive);
    monitor_archive(&array->monitor, archive);
    if (!archive->loading)
        return;

    for (int pen = 0; pen < INKS; pen++)
        array->inks[pen] &= COLOUR_MASK;
    archive_require(archive, array->interrupt_due <= now + 1);
    archive_require(archive, array->next_event <= now + LONGEST_WAIT * T_STATES_PER_TICK + 1);
    array->vsync = array->crtc.vsync;
    array->tick = now / T_STATES_PER_TICK;
    array->row = NULL;
    array->next_row_inked = false;
}
