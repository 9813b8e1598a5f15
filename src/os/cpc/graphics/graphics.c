/* The graphics VDU's state: cursor, origin, window and pens. And its table of calls. */
#include "os/cpc/graphics/routines.h"

enum {
    STANDARD_WIDTH = 640,
    STANDARD_HEIGHT = 400,
    PIXEL_HEIGHT = 2,
    STANDARD_BYTE_WIDTH = 8,
    DEFAULT_PEN = 1,
    DEFAULT_PAPER = 0,
};

enum {
    COST_BRIEF = MICROSECONDS(8),
    COST_MOVE = MICROSECONDS(15),
    COST_RELATIVE = MICROSECONDS(40),
    COST_SET_ORIGIN = MICROSECONDS(34),
    COST_SET_WINDOW = MICROSECONDS(105),
    COST_GET_WINDOW = MICROSECONDS(45),
    COST_SET_INK = MICROSECONDS(177),
    COST_GET_INK = MICROSECONDS(185),
    COST_FROM_USER = MICROSECONDS(115),
    COST_RESET = MICROSECONDS(100),
    COST_INITIALISE = MICROSECONDS(650),
};

#define WORKSPACE_11                                                                                                   \
    {                                                                                                                  \
        .origin = 0xB693, .cursor = 0xB697, .left = 0xB69B, .right = 0xB69D, .top = 0xB69F, .bottom = 0xB6A1,          \
        .pen = 0xB6A3, .paper = 0xB6A4, .scratch = 0xB6A5, .first_point = 0xB6B2, .line_mask = 0xB6B3,                 \
        .transparent = 0xB6B4                                                                                          \
    }

const GraphicsWorkspace cpc_graphics_workspaces[CPC_MODELS] = {
    {.origin = 0xB328,
     .cursor = 0xB32C,
     .left = 0xB330,
     .right = 0xB332,
     .top = 0xB334,
     .bottom = 0xB336,
     .pen = 0xB338,
     .paper = 0xB339},
    WORKSPACE_11,
    WORKSPACE_11,
};

/* ---- Coordinates ---- */

/* The origin is a whole pixel, rounded down. A distance from it is rounded towards it. */
static int to_pixels(int user, int origin, int size)
{
    return signed_word(user / size + (origin - (origin & (size - 1))) / size);
}

Point cpc_graphics_to_base(const Guest *guest, Point user)
{
    const Point origin = peek_point(guest, graphics_workspace(guest)->origin);
    return (Point){to_pixels(user.x, origin.x, pixel_width(screen_mode(guest))),
                   to_pixels(user.y, origin.y, PIXEL_HEIGHT)};
}

Point cpc_graphics_cursor(const Guest *guest)
{
    return cpc_graphics_to_base(guest, peek_point(guest, graphics_workspace(guest)->cursor));
}

static Step give_point(Guest *guest, Point point, int cost)
{
    guest->de = to_word(point.x);
    guest->hl = to_word(point.y);
    return finish(guest, cost);
}

static void make_absolute(Guest *guest)
{
    const Point cursor = peek_point(guest, graphics_workspace(guest)->cursor);
    guest->de = to_word(guest->de + cursor.x);
    guest->hl = to_word(guest->hl + cursor.y);
    charge(guest, COST_RELATIVE);
}

static void home(Guest *guest)
{
    poke_point(guest, graphics_workspace(guest)->cursor, (Point){0, 0});
}

static Step gra_from_user(Guest *guest)
{
    return give_point(guest, cpc_graphics_to_base(guest, point_in_registers(guest)), COST_FROM_USER);
}

static Step gra_move_absolute(Guest *guest)
{
    poke_point(guest, graphics_workspace(guest)->cursor, point_in_registers(guest));
    return finish(guest, COST_MOVE);
}

static Step gra_move_relative(Guest *guest)
{
    make_absolute(guest);
    return gra_move_absolute(guest);
}

static Step gra_ask_cursor(Guest *guest)
{
    return give_point(guest, peek_point(guest, graphics_workspace(guest)->cursor), COST_MOVE);
}

static Step gra_set_origin(Guest *guest)
{
    poke_point(guest, graphics_workspace(guest)->origin, point_in_registers(guest));
    home(guest);
    return give_point(guest, (Point){0, 0}, COST_SET_ORIGIN);
}

static Step gra_get_origin(Guest *guest)
{
    return give_point(guest, peek_point(guest, graphics_workspace(guest)->origin), COST_MOVE);
}

static Step gra_plot_absolute(Guest *guest)
{
    return cpc_jump_indirect(guest, IND_GRA_PLOT, cpc_gra_plot);
}

static Step gra_plot_relative(Guest *guest)
{
    make_absolute(guest);
    return gra_plot_absolute(guest);
}

static Step gra_test_absolute(Guest *guest)
{
    return cpc_jump_indirect(guest, IND_GRA_TEST, cpc_gra_test);
}

static Step gra_test_relative(Guest *guest)
{
    make_absolute(guest);
    return gra_test_absolute(guest);
}

static Step gra_line_absolute(Guest *guest)
{
    return cpc_jump_indirect(guest, IND_GRA_LINE, cpc_gra_line);
}

static Step gra_line_relative(Guest *guest)
{
    make_absolute(guest);
    return gra_line_absolute(guest);
}

/* ---- The window ---- */

PixelBox cpc_graphics_window(const Guest *guest)
{
    const GraphicsWorkspace *workspace = graphics_workspace(guest);
    return (PixelBox){
        signed_word(peek_ram_word(guest, workspace->left)), signed_word(peek_ram_word(guest, workspace->right)),
        signed_word(peek_ram_word(guest, workspace->bottom)), signed_word(peek_ram_word(guest, workspace->top))};
}

/* The sides widen to whole screen bytes. */
static void set_width(Guest *guest, int edge, int other_edge)
{
    const int size = pixel_width(screen_mode(guest));
    const int left = clamp_int(min_int(edge, other_edge), 0, STANDARD_WIDTH - 1) & ~(STANDARD_BYTE_WIDTH - 1);
    const int right = clamp_int(max_int(edge, other_edge), 0, STANDARD_WIDTH - 1) | (STANDARD_BYTE_WIDTH - 1);
    poke_word(guest, graphics_workspace(guest)->left, left / size);
    poke_word(guest, graphics_workspace(guest)->right, right / size);
}

static void set_height(Guest *guest, int edge, int other_edge)
{
    const int bottom = clamp_int(min_int(edge, other_edge), 0, STANDARD_HEIGHT - 1);
    const int top = clamp_int(max_int(edge, other_edge), 0, STANDARD_HEIGHT - 1);
    poke_word(guest, graphics_workspace(guest)->bottom, bottom / PIXEL_HEIGHT);
    poke_word(guest, graphics_workspace(guest)->top, top / PIXEL_HEIGHT);
}

static Step gra_win_width(Guest *guest)
{
    set_width(guest, signed_word(guest->de), signed_word(guest->hl));
    return finish(guest, COST_SET_WINDOW);
}

static Step gra_win_height(Guest *guest)
{
    set_height(guest, signed_word(guest->de), signed_word(guest->hl));
    return finish(guest, COST_SET_WINDOW);
}

static Step gra_get_w_width(Guest *guest)
{
    const PixelBox window = cpc_graphics_window(guest);
    const int size = pixel_width(screen_mode(guest));
    return give_point(guest, (Point){window.left * size, (window.right + 1) * size - 1}, COST_GET_WINDOW);
}

static Step gra_get_w_height(Guest *guest)
{
    const PixelBox window = cpc_graphics_window(guest);
    return give_point(guest, (Point){window.top * PIXEL_HEIGHT, window.bottom * PIXEL_HEIGHT + 1}, COST_GET_WINDOW);
}

static Step gra_clear_window(Guest *guest)
{
    const Screen screen = current_screen(guest);
    const PixelBox window = cpc_graphics_window(guest);
    cpc_screen_flood(guest, screen_pixel_address(&screen, window.left, window.top),
                     (window.right - window.left + 1) / pixels_per_byte(screen.mode), window.top - window.bottom + 1,
                     peek_ram(guest, graphics_workspace(guest)->paper));
    home(guest);
    return give_point(guest, (Point){0, 0}, 2 * COST_SET_WINDOW);
}

/* ---- Pens, and ways of drawing ---- */

static void store_pen(Guest *guest, int variable, int pen)
{
    poke(guest, variable, cpc_screen_encode(screen_mode(guest), pen));
}

static Step give_pen(Guest *guest, int variable)
{
    guest->a = low_byte(cpc_screen_decode(screen_mode(guest), peek_ram(guest, variable)));
    return finish(guest, COST_GET_INK);
}

static Step take_pen(Guest *guest, int variable)
{
    store_pen(guest, variable, guest->a);
    guest->a = peek_ram(guest, variable);
    return finish(guest, COST_SET_INK);
}

static Step gra_set_pen(Guest *guest)
{
    return take_pen(guest, graphics_workspace(guest)->pen);
}

static Step gra_set_paper(Guest *guest)
{
    return take_pen(guest, graphics_workspace(guest)->paper);
}

static Step gra_get_pen(Guest *guest)
{
    return give_pen(guest, graphics_workspace(guest)->pen);
}

static Step gra_get_paper(Guest *guest)
{
    return give_pen(guest, graphics_workspace(guest)->paper);
}

static Step gra_set_back(Guest *guest)
{
    poke(guest, graphics_workspace(guest)->transparent, guest->a);
    return finish(guest, COST_BRIEF);
}

static Step gra_set_first(Guest *guest)
{
    poke(guest, graphics_workspace(guest)->first_point, guest->a);
    return finish(guest, COST_BRIEF);
}

static Step gra_set_line_mask(Guest *guest)
{
    poke(guest, graphics_workspace(guest)->line_mask, guest->a);
    return finish(guest, COST_BRIEF);
}

/* ---- Starting afresh ---- */

static void set_defaults(Guest *guest)
{
    const GraphicsWorkspace *workspace = graphics_workspace(guest);
    poke(guest, workspace->transparent, 0);
    poke(guest, workspace->first_point, 0xFF);
    poke(guest, workspace->line_mask, 0xFF);
}

static Step gra_default(Guest *guest)
{
    cpc_screen_set_write_mode(guest, WRITE_FORCE);
    set_defaults(guest);
    return finish(guest, COST_GET_WINDOW);
}

static void reset(Guest *guest)
{
    for (int vector = IND_GRA_PLOT; vector <= IND_GRA_LINE; vector += VECTOR_SIZE)
        cpc_restore_indirection(guest, vector);
    if (cpc_has_firmware_11(guest))
        set_defaults(guest);
}

static Step gra_reset(Guest *guest)
{
    reset(guest);
    return finish(guest, COST_RESET);
}

static void start_with_pens(Guest *guest, int pen, int paper)
{
    const GraphicsWorkspace *workspace = graphics_workspace(guest);
    store_pen(guest, workspace->pen, pen);
    store_pen(guest, workspace->paper, paper);
    poke_point(guest, workspace->origin, (Point){0, 0});
    home(guest);
    set_width(guest, 0, STANDARD_WIDTH - 1);
    set_height(guest, 0, STANDARD_HEIGHT - 1);
}

void cpc_graphics_initialise(Guest *guest)
{
    start_with_pens(guest, DEFAULT_PEN, DEFAULT_PAPER);
    reset(guest);
}

static Step gra_initialise(Guest *guest)
{
    cpc_graphics_initialise(guest);
    return finish(guest, COST_RESET + COST_INITIALISE);
}

void cpc_graphics_change_mode(Guest *guest, int old_mode)
{
    const GraphicsWorkspace *workspace = graphics_workspace(guest);
    start_with_pens(guest, cpc_screen_decode(old_mode, peek_ram(guest, workspace->pen)),
                    cpc_screen_decode(old_mode, peek_ram(guest, workspace->paper)));
}

static const SystemCall calls[] = {
    {"GRA INITIALISE", EVERY_MODEL(GRA_INITIALISE), BY_MODEL(0x15B0, 0x15A4, 0x15A8), gra_initialise, NULL, NULL,
     "AF BC DE HL",
     "Resets the graphics VDU, and sets pen 1, paper 0, the whole screen as window, and the origin and cursor at its "
     "bottom left."},
    {"GRA RESET", EVERY_MODEL(GRA_RESET), BY_MODEL(0x15DF, 0x15D3, 0x15D7), gra_reset, NULL, NULL, "AF BC DE HL",
     "Restores the graphics VDU's indirections. Firmware 1.1 also sets an opaque background and solid lines."},
    {"GRA MOVE ABSOLUTE", EVERY_MODEL(GRA_MOVE_ABSOLUTE), BY_MODEL(0x15F4, 0x15FA, 0x15FE), gra_move_absolute,
     "DE:signed x, HL:signed y", NULL, "AF BC DE HL", "Moves the graphics cursor to a point in user coordinates."},
    {"GRA MOVE RELATIVE", EVERY_MODEL(GRA_MOVE_RELATIVE), BY_MODEL(0x15F1, 0x15F7, 0x15FB), gra_move_relative,
     "DE:signed x step, HL:signed y step", NULL, "AF BC DE HL", "Moves the graphics cursor from where it is."},
    {"GRA ASK CURSOR", EVERY_MODEL(GRA_ASK_CURSOR), BY_MODEL(0x15FC, 0x1602, 0x1606), gra_ask_cursor, NULL,
     "DE:signed x, HL:signed y", "AF", "Gives the graphics cursor in user coordinates."},
    {"GRA SET ORIGIN", EVERY_MODEL(GRA_SET_ORIGIN), BY_MODEL(0x1604, 0x160A, 0x160E), gra_set_origin,
     "DE:signed x, HL:signed y", NULL, "AF BC DE HL",
     "Sets the origin of user coordinates, on a screen of 640 by 400, and moves the cursor there."},
    {"GRA GET ORIGIN", EVERY_MODEL(GRA_GET_ORIGIN), BY_MODEL(0x1612, 0x1618, 0x161C), gra_get_origin, NULL,
     "DE:signed x, HL:signed y", NULL, "Gives the origin in standard coordinates."},
    {"GRA WIN WIDTH", EVERY_MODEL(GRA_WIN_WIDTH), BY_MODEL(0x1734, 0x16A1, 0x16A5), gra_win_width,
     "DE:signed edge, HL:signed other edge", NULL, "AF BC DE HL",
     "Sets the window's sides in standard coordinates. They widen to whole screen bytes."},
    {"GRA WIN HEIGHT", EVERY_MODEL(GRA_WIN_HEIGHT), BY_MODEL(0x1779, 0x16E6, 0x16EA), gra_win_height,
     "DE:signed edge, HL:signed other edge", NULL, "AF BC DE HL",
     "Sets the window's top and bottom in standard coordinates."},
    {"GRA GET W WIDTH", EVERY_MODEL(GRA_GET_W_WIDTH), BY_MODEL(0x17A6, 0x1713, 0x1717), gra_get_w_width, NULL,
     "DE:signed left, HL:signed right", "AF", "Gives the window's sides in standard coordinates."},
    {"GRA GET W HEIGHT", EVERY_MODEL(GRA_GET_W_HEIGHT), BY_MODEL(0x17BC, 0x1729, 0x172D), gra_get_w_height, NULL,
     "DE:signed top, HL:signed bottom", "AF",
     "Gives the window's top, which is even, and its bottom, which is odd, in standard coordinates."},
    {"GRA CLEAR WINDOW", EVERY_MODEL(GRA_CLEAR_WINDOW), BY_MODEL(0x17C5, 0x1732, 0x1736), gra_clear_window, NULL, NULL,
     "AF BC DE HL", "Fills the window with the graphics paper, and moves the cursor to the origin."},
    {"GRA SET PEN", EVERY_MODEL(GRA_SET_PEN), BY_MODEL(0x17F6, 0x1763, 0x1767), gra_set_pen, "A:number pen", NULL, "AF",
     "Sets the pen of points, lines and graphic characters."},
    {"GRA GET PEN", EVERY_MODEL(GRA_GET_PEN), BY_MODEL(0x1804, 0x1771, 0x1775), gra_get_pen, NULL, "A:number pen", "F",
     "Gives the graphics pen."},
    {"GRA SET PAPER", EVERY_MODEL(GRA_SET_PAPER), BY_MODEL(0x17FD, 0x176A, 0x176E), gra_set_paper, "A:number pen", NULL,
     "AF", "Sets the pen of the graphics background."},
    {"GRA GET PAPER", EVERY_MODEL(GRA_GET_PAPER), BY_MODEL(0x180A, 0x1776, 0x177A), gra_get_paper, NULL, "A:number pen",
     "F", "Gives the graphics paper."},
    {"GRA PLOT ABSOLUTE", EVERY_MODEL(GRA_PLOT_ABSOLUTE), BY_MODEL(0x1813, 0x177F, 0x1783), gra_plot_absolute,
     "DE:signed x, HL:signed y", NULL, "AF BC DE HL", "Moves to a point and plots it, through GRA PLOT."},
    {"GRA PLOT RELATIVE", EVERY_MODEL(GRA_PLOT_RELATIVE), BY_MODEL(0x1810, 0x177C, 0x1780), gra_plot_relative,
     "DE:signed x step, HL:signed y step", NULL, "AF BC DE HL",
     "Moves from the cursor and plots there, through GRA PLOT."},
    {"GRA TEST ABSOLUTE", EVERY_MODEL(GRA_TEST_ABSOLUTE), BY_MODEL(0x1827, 0x1793, 0x1797), gra_test_absolute,
     "DE:signed x, HL:signed y", "A:number pen", "F BC DE HL", "Moves to a point and gives its pen, through GRA TEST."},
    {"GRA TEST RELATIVE", EVERY_MODEL(GRA_TEST_RELATIVE), BY_MODEL(0x1824, 0x1790, 0x1794), gra_test_relative,
     "DE:signed x step, HL:signed y step", "A:number pen", "F BC DE HL",
     "Moves from the cursor and gives the pen there, through GRA TEST."},
    {"GRA LINE ABSOLUTE", EVERY_MODEL(GRA_LINE_ABSOLUTE), BY_MODEL(0x1839, 0x17A5, 0x17A9), gra_line_absolute,
     "DE:signed x, HL:signed y", NULL, "AF BC DE HL", "Draws a line from the cursor to a point, through GRA LINE."},
    {"GRA LINE RELATIVE", EVERY_MODEL(GRA_LINE_RELATIVE), BY_MODEL(0x1836, 0x17A2, 0x17A6), gra_line_relative,
     "DE:signed x step, HL:signed y step", NULL, "AF BC DE HL",
     "Draws a line from the cursor by a distance, through GRA LINE."},
    {"GRA WR CHAR", EVERY_MODEL(GRA_WR_CHAR), BY_MODEL(0x1945, 0x193C, 0x1940), cpc_gra_wr_char, "A:char character",
     NULL, "AF BC DE HL",
     "Draws a character with its top left at the graphics cursor, through SCR WRITE, and moves the cursor past it."},
    {"GRA DEFAULT", ONLY_FIRMWARE_11(GRA_DEFAULT), BY_MODEL(NOWHERE, 0x15E8, 0x15EC), gra_default, NULL, NULL,
     "AF BC DE HL", "Sets the force write mode, an opaque background, and solid lines with their first points."},
    {"GRA SET BACK", ONLY_FIRMWARE_11(GRA_SET_BACK), BY_MODEL(NOWHERE, 0x19D1, 0x19D5), gra_set_back,
     "A:number transparent", NULL, NULL,
     "Unless A is 0, graphic characters and the gaps of a line leave the screen as it was."},
    {"GRA SET FIRST", ONLY_FIRMWARE_11(GRA_SET_FIRST), BY_MODEL(NOWHERE, 0x17AC, 0x17B0), gra_set_first,
     "A:number drawn", NULL, NULL, "If A is 0, lines leave out their first point."},
    {"GRA SET LINE MASK", ONLY_FIRMWARE_11(GRA_SET_LINE_MASK), BY_MODEL(NOWHERE, 0x17A8, 0x17AC), gra_set_line_mask,
     "A:byte mask", NULL, NULL,
     "Sets the pattern of lines: pen for a 1 and paper for a 0, from bit 7, rightwards or upwards."},
    {"GRA FROM USER", ONLY_FIRMWARE_11(GRA_FROM_USER), BY_MODEL(NOWHERE, 0x1626, 0x162A), gra_from_user,
     "DE:signed x, HL:signed y", "DE:signed base x, HL:signed base y", "AF",
     "Turns user coordinates into pixels from the screen's bottom left."},
    {"GRA FILL", ONLY_FIRMWARE_11(GRA_FILL), BY_MODEL(NOWHERE, 0x19D5, 0x19D9), cpc_gra_fill,
     "A:number pen, HL:address buffer, DE:number buffer size", "carry:flag filled", "AF BC DE HL",
     "Fills from the cursor up to the window's edges and pixels of the graphics pen or this pen. Fails if it starts on "
     "such an edge or the buffer is too small."},
    {"GRA PLOT", EVERY_MODEL(IND_GRA_PLOT), BY_MODEL(0x1816, 0x1782, 0x1786), cpc_gra_plot, "DE:signed x, HL:signed y",
     NULL, "AF BC DE HL", "Indirection: moves to a point and, if it is in the window, plots it through SCR WRITE."},
    {"GRA TEST", EVERY_MODEL(IND_GRA_TEST), BY_MODEL(0x182A, 0x1796, 0x179A), cpc_gra_test, "DE:signed x, HL:signed y",
     "A:number pen", "F BC DE HL",
     "Indirection: moves to a point and gives its pen through SCR READ, or the paper if it is outside the window."},
    {"GRA LINE", EVERY_MODEL(IND_GRA_LINE), BY_MODEL(0x183C, 0x17B0, 0x17B4), cpc_gra_line, "DE:signed x, HL:signed y",
     NULL, "AF BC DE HL",
     "Indirection: draws a line from the cursor to a point, clipped to the window, through SCR WRITE."},
};

static const ResumePoint points[] = {
    RESUME_POINT(GRA_LINE_NEXT, cpc_gra_line_next),
    RESUME_POINT(GRA_WR_CHAR_NEXT, cpc_gra_wr_char_next),
    RESUME_POINT(GRA_FILL_NEXT, cpc_gra_fill_next),
};

const Manager cpc_graphics_manager = {.name = "graphics", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
