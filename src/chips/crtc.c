#include "chips/crtc.h"

#include "base/numbers.h"

enum { SELECT_MASK = 0x1F, ROW_MASK = 0x7F, RASTER_MASK = 0x1F, SYNC_MASK = 0x0F, ADDRESS_MASK = 0x3FFF };
enum { COLUMNS = 256, INTERLACE_SYNC = 1, INTERLACE_VIDEO = 3, SKEW_SHIFT = 4, SKEW_BLANK = 3 };
enum { STATUS_VERTICAL_BLANK = 0x20, TYPE_1_DUMMY_REGISTER = 31 };

/* Type 0 decides whether a line ends the frame in its first two characters, and whether lines are added in three. */
enum { LAST_LINE_COLUMNS = 2, ADJUST_COLUMNS = 3 };

static const uint8_t register_masks[CRTC_TYPES][CRTC_REGISTERS] = {
    {0xFF, 0xFF, 0xFF, 0xFF, 0x7F, 0x1F, 0x7F, 0x7F, 0xF3, 0x1F, 0x7F, 0x1F, 0x3F, 0xFF, 0x3F, 0xFF, 0, 0},
    {0xFF, 0xFF, 0xFF, 0x0F, 0x7F, 0x1F, 0x7F, 0x7F, 0x03, 0x1F, 0x7F, 0x1F, 0x3F, 0xFF, 0x3F, 0xFF, 0, 0},
};

int crtc_hsync_width(const Crtc *crtc)
{
    return crtc->registers[CRTC_SYNC_WIDTHS] & SYNC_MASK;
}

/* 0 gives 16 lines, which is all that type 1 can do. */
static int vsync_width(const Crtc *crtc)
{
    return crtc->registers[CRTC_SYNC_WIDTHS] >> 4;
}

static int line_length(const Crtc *crtc)
{
    return crtc->registers[CRTC_HORIZONTAL_TOTAL] + 1;
}

static int sync_left(int count, int width)
{
    return ((width - count - 1) & SYNC_MASK) + 1;
}

static int skew(const Crtc *crtc)
{
    return crtc->registers[CRTC_INTERLACE_AND_SKEW] >> SKEW_SHIFT & 3;
}

static bool interlaces_video(const Crtc *crtc)
{
    return (crtc->registers[CRTC_INTERLACE_AND_SKEW] & INTERLACE_VIDEO) == INTERLACE_VIDEO;
}

static bool at_last_raster(const Crtc *crtc)
{
    return (crtc->raster ^ crtc->registers[CRTC_LAST_RASTER]) <= (interlaces_video(crtc) ? 1 : 0);
}

static bool at_last_line(const Crtc *crtc)
{
    return crtc->row == crtc->registers[CRTC_VERTICAL_TOTAL] && at_last_raster(crtc);
}

/* Interlace adds a line to every other field. */
static int adjust_lines(const Crtc *crtc)
{
    return crtc->registers[CRTC_VERTICAL_ADJUST] +
           ((crtc->registers[CRTC_INTERLACE_AND_SKEW] & INTERLACE_SYNC) && !crtc->odd_field);
}

uint16_t crtc_start_address(const Crtc *crtc)
{
    return make_word(crtc->registers[CRTC_START_HIGH], crtc->registers[CRTC_START_LOW]);
}

/* ---- From line to line ---- */

static void compare_row(Crtc *crtc)
{
    const bool at_vsync_row = crtc->row == crtc->registers[CRTC_VSYNC_POSITION];
    if (at_vsync_row && !crtc->at_vsync_row && !crtc->vsync) {
        crtc->vsync = true;
        crtc->vsync_count = 0;
    }
    crtc->at_vsync_row = at_vsync_row;
    if (crtc->row == crtc->registers[CRTC_VERTICAL_DISPLAYED])
        crtc->within_height = false;
}

static uint8_t first_raster(const Crtc *crtc)
{
    return interlaces_video(crtc) && crtc->odd_field;
}

static void start_frame(Crtc *crtc)
{
    crtc->odd_field = !crtc->odd_field;
    crtc->row = 0;
    crtc->raster = first_raster(crtc);
    crtc->row_address = crtc_start_address(crtc);
    crtc->adjusting = false;
    crtc->within_height = true;
    compare_row(crtc);
}

static void next_row(Crtc *crtc)
{
    crtc->raster = first_raster(crtc);
    crtc->row = (crtc->row + 1) & ROW_MASK;
    compare_row(crtc);
}

static void next_raster(Crtc *crtc)
{
    if (at_last_raster(crtc))
        next_row(crtc);
    else
        crtc->raster = (crtc->raster + (interlaces_video(crtc) ? 2 : 1)) & RASTER_MASK;
}

static void start_adjusting(Crtc *crtc)
{
    crtc->adjusting = true;
    crtc->adjust_count = 0;
    next_row(crtc);
}

static bool adjusting_ends(Crtc *crtc)
{
    crtc->adjust_count = (crtc->adjust_count + 1) & RASTER_MASK;
    return crtc->adjust_count == (adjust_lines(crtc) & RASTER_MASK);
}

static void settle_last_line(Crtc *crtc)
{
    if (crtc->column < LAST_LINE_COLUMNS)
        crtc->last_line = at_last_line(crtc);
    if (crtc->column < ADJUST_COLUMNS)
        crtc->adjust_due = adjust_lines(crtc) != 0;
}

/* The extra lines are one long row. A line too short to call them off gets one. */
static void count_line_on_type_0(Crtc *crtc, int length)
{
    if (crtc->adjusting) {
        if (adjusting_ends(crtc) || !crtc->adjust_due)
            start_frame(crtc);
        else
            crtc->raster = crtc->adjust_count;
    } else if (!crtc->last_line) {
        next_raster(crtc);
    } else if (crtc->adjust_due || length < ADJUST_COLUMNS) {
        start_adjusting(crtc);
    } else {
        start_frame(crtc);
    }
}

/* Rows go on through the extra lines, and the start address is read afresh on every line of row 0. */
static void count_line_on_type_1(Crtc *crtc)
{
    if (crtc->adjusting ? adjusting_ends(crtc) : at_last_line(crtc) && adjust_lines(crtc) == 0)
        start_frame(crtc);
    else if (!crtc->adjusting && at_last_line(crtc))
        start_adjusting(crtc);
    else
        next_raster(crtc);
    if (crtc->row == 0)
        crtc->row_address = crtc_start_address(crtc);
}

static void count_line(Crtc *crtc, int length)
{
    if (crtc->vsync) {
        crtc->vsync_count = (crtc->vsync_count + 1) & SYNC_MASK;
        crtc->vsync = crtc->vsync_count != vsync_width(crtc);
    }
    if (crtc->type == 0) {
        count_line_on_type_0(crtc, length);
        settle_last_line(crtc);
    } else {
        count_line_on_type_1(crtc);
    }
}

/* On type 0, a line of one character leaves the counters frozen. */
static void next_line(Crtc *crtc, int length)
{
    crtc->column = 0;
    if (crtc->type != 0 || length > 1)
        count_line(crtc, length);
    crtc->address = crtc->row_address;
    crtc->within_width = skew(crtc) % SKEW_BLANK == 0;
}

/* ---- Along a line ---- */

int crtc_until_line_end(const Crtc *crtc)
{
    const int total = crtc->registers[CRTC_HORIZONTAL_TOTAL];
    return (crtc->column <= total ? total + 1 : COLUMNS) - crtc->column;
}

static int stop_at(int limit, int column, int mark)
{
    return mark > column ? min_int(limit, mark - column) : limit;
}

int crtc_begin_span(Crtc *crtc, int limit)
{
    const int column = crtc->column;
    const int width = crtc->registers[CRTC_HORIZONTAL_DISPLAYED];
    const int delay = skew(crtc) % SKEW_BLANK;
    if (delay) {
        crtc->within_width |= column == delay;
        limit = stop_at(stop_at(limit, column, delay), column, width + delay);
    }
    if (column == width + delay)
        crtc->within_width = false;
    if (column == width && at_last_raster(crtc))
        crtc->row_address = crtc->address;
    if (column == crtc->registers[CRTC_HSYNC_POSITION] && !crtc->hsync && crtc_hsync_width(crtc)) {
        crtc->hsync = true;
        crtc->hsync_count = 0;
    }
    if (crtc->hsync)
        limit = min_int(limit, sync_left(crtc->hsync_count, crtc_hsync_width(crtc)));
    limit = stop_at(stop_at(limit, column, width), column, crtc->registers[CRTC_HSYNC_POSITION]);
    return min_int(limit, crtc_until_line_end(crtc));
}

void crtc_end_span(Crtc *crtc, int count)
{
    if (crtc->hsync) {
        crtc->hsync_count = (crtc->hsync_count + count) & SYNC_MASK;
        crtc->hsync = crtc->hsync_count != crtc_hsync_width(crtc);
    }
    const int column = crtc->column + count;
    if (column == crtc->registers[CRTC_HORIZONTAL_TOTAL] + 1) {
        next_line(crtc, column);
    } else {
        crtc->column = low_byte(column);
        crtc->address = (crtc->address + count) & ADDRESS_MASK;
    }
}

bool crtc_line_is_plain(const Crtc *crtc)
{
    const int position = crtc->registers[CRTC_HSYNC_POSITION];
    return crtc->column == 0 && !crtc->hsync && skew(crtc) % SKEW_BLANK == 0 && crtc_hsync_width(crtc) != 0 &&
           crtc->registers[CRTC_HORIZONTAL_DISPLAYED] <= position &&
           position + crtc_hsync_width(crtc) <= line_length(crtc);
}

void crtc_run_plain_line(Crtc *crtc)
{
    if (at_last_raster(crtc))
        crtc->row_address = (crtc->address + crtc->registers[CRTC_HORIZONTAL_DISPLAYED]) & ADDRESS_MASK;
    crtc->hsync_count = low_byte(crtc_hsync_width(crtc));
    next_line(crtc, line_length(crtc));
}

/* Each type has a way to show border at once and for as long as one likes. */
bool crtc_displaying(const Crtc *crtc)
{
    const bool blanked = crtc->type == 0 ? skew(crtc) == SKEW_BLANK : crtc->registers[CRTC_VERTICAL_DISPLAYED] == 0;
    return crtc->within_width && crtc->within_height && !blanked;
}

/* ---- Forecasts ---- */

static int until_hsync_start(const Crtc *crtc)
{
    const int position = crtc->registers[CRTC_HSYNC_POSITION];
    const int left = crtc_until_line_end(crtc);
    if (position >= crtc->column && position - crtc->column < left)
        return position - crtc->column;
    return position < line_length(crtc) ? left + position : CRTC_FAR;
}

int crtc_until_hsync_end(const Crtc *crtc, int nth)
{
    if (crtc->hsync && --nth == 0)
        return sync_left(crtc->hsync_count, crtc_hsync_width(crtc));
    if (crtc_hsync_width(crtc) == 0)
        return CRTC_FAR;
    return until_hsync_start(crtc) + crtc_hsync_width(crtc) + (nth - 1) * line_length(crtc);
}

/* Whole lines that must pass, after this one, before the row counter can meet the sync position. */
static int lines_before_vsync(const Crtc *crtc)
{
    const int total = crtc->registers[CRTC_VERTICAL_TOTAL];
    const int position = crtc->registers[CRTC_VSYNC_POSITION];
    const int last_raster = crtc->registers[CRTC_LAST_RASTER];
    if (crtc->row > total || crtc->adjusting || interlaces_video(crtc))
        return 0;
    if (crtc->type == 0 && crtc->last_line != at_last_line(crtc))
        return 0;
    if (position > total + 1 + crtc->registers[CRTC_VERTICAL_ADJUST])
        return CRTC_FAR / COLUMNS;
    const int rows = (position > crtc->row ? min_int(position - 1, total) : total) - crtc->row;
    return rows * (last_raster + 1) + max_int(last_raster - crtc->raster, 0);
}

int crtc_until_vsync_change(const Crtc *crtc)
{
    const int lines = crtc->vsync ? sync_left(crtc->vsync_count, vsync_width(crtc)) - 1 : lines_before_vsync(crtc);
    return crtc_until_line_end(crtc) + lines * line_length(crtc);
}

/* ---- Registers ---- */

void crtc_reset(Crtc *crtc)
{
    *crtc = (Crtc){.type = crtc->type};
    crtc_resume(crtc);
}

void crtc_select(Crtc *crtc, uint8_t number)
{
    crtc->selected = number & SELECT_MASK;
}

void crtc_write(Crtc *crtc, uint8_t value)
{
    if (crtc->selected >= CRTC_REGISTERS)
        return;
    crtc->registers[crtc->selected] = value & register_masks[crtc->type][crtc->selected];
    if (crtc->selected == CRTC_SYNC_WIDTHS && crtc->hsync)
        crtc->hsync = crtc_hsync_width(crtc) != crtc->hsync_count && (crtc->type == 0 || crtc_hsync_width(crtc) != 0);
    if (crtc->type == 0) {
        settle_last_line(crtc);
        if (crtc->selected == CRTC_VSYNC_POSITION && crtc->column < LAST_LINE_COLUMNS)
            crtc->at_vsync_row = true; /* too late for the start of the line, too early for its middle */
        if (crtc->selected == CRTC_VERTICAL_DISPLAYED && crtc->row == 0 && crtc->raster == 0 && crtc->within_width)
            crtc->within_height = true; /* on a frame's first line the border is not yet final */
    }
    compare_row(crtc);
}

uint8_t crtc_read(const Crtc *crtc)
{
    const int first_readable = crtc->type == 0 ? CRTC_START_HIGH : CRTC_CURSOR_HIGH;
    if (crtc->selected >= first_readable && crtc->selected < CRTC_REGISTERS)
        return crtc->registers[crtc->selected];
    return crtc->type == 1 && crtc->selected == TYPE_1_DUMMY_REGISTER ? 0xFF : 0;
}

uint8_t crtc_read_status(const Crtc *crtc)
{
    if (crtc->type == 0)
        return 0xFF;
    return crtc->within_height ? 0 : STATUS_VERTICAL_BLANK;
}

static void normalise(Crtc *crtc)
{
    for (int number = 0; number < CRTC_REGISTERS; number++)
        crtc->registers[number] &= register_masks[crtc->type][number];
    crtc->selected &= SELECT_MASK;
    crtc->row &= ROW_MASK;
    crtc->raster &= RASTER_MASK;
    crtc->adjust_count &= RASTER_MASK;
    crtc->hsync_count &= SYNC_MASK;
    crtc->vsync_count &= SYNC_MASK;
    crtc->address &= ADDRESS_MASK;
    crtc->row_address &= ADDRESS_MASK;
}

void crtc_resume(Crtc *crtc)
{
    normalise(crtc);
    const int width = crtc->registers[CRTC_HORIZONTAL_DISPLAYED];
    const int line_address = crtc_start_address(crtc) + crtc->row * width;
    crtc->address = (line_address + crtc->column) & ADDRESS_MASK;
    crtc->row_address = (line_address + (at_last_raster(crtc) && crtc->column > width ? width : 0)) & ADDRESS_MASK;
    crtc->within_width = crtc->column <= width;
    crtc->within_height = crtc->row < crtc->registers[CRTC_VERTICAL_DISPLAYED];
    crtc->at_vsync_row = crtc->row == crtc->registers[CRTC_VSYNC_POSITION];
    crtc->last_line = at_last_line(crtc);
    crtc->adjust_due = adjust_lines(crtc) != 0;
}

void crtc_archive(Crtc *crtc, Archive *archive)
{
    uint8_t *const counters[] = {&crtc->selected,     &crtc->column,      &crtc->row,        &crtc->raster,
                                 &crtc->adjust_count, &crtc->hsync_count, &crtc->vsync_count};
    bool *const flags[] = {&crtc->hsync,         &crtc->vsync,        &crtc->within_width,
                           &crtc->within_height, &crtc->at_vsync_row, &crtc->last_line,
                           &crtc->adjust_due,    &crtc->adjusting,    &crtc->odd_field};
    archive_begin(archive, "6845");
    archive_range(archive, &crtc->type, 0, CRTC_TYPES - 1);
    archive_block(archive, crtc->registers, CRTC_REGISTERS);
    for (size_t i = 0; i < COUNT_OF(counters); i++)
        archive_u8(archive, counters[i]);
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        archive_bool(archive, flags[i]);
    archive_u16(archive, &crtc->address);
    archive_u16(archive, &crtc->row_address);
    archive_end(archive);
    normalise(crtc);
}
