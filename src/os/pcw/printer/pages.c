#include "os/pcw/printer/pages.h"

#include "os/pcw/characters.h"

#include <string.h>

/* Positions are in 720ths of an inch across and 216ths down, which every pitch and feed divides. */
enum {
    ACROSS = 720,
    DOWN = 216,
    PIN = DOWN / 72,
    LINE_WIDTH = 9 * ACROSS,
    PAPER_EDGE = ACROSS / 4,
    PAPER_TOP = 2 * PIN
};
enum { PAPER_LENGTH = 11 * DOWN, PICA = ACROSS / 10, ELITE = ACROSS / 12, CONDENSED = 42, TAB_CHARACTERS = 8 };
enum { PAPER = 0xFFFFFF, INK = 0x000000, PINS = 8, MOST_PAGES = 10000, ESCAPE = 27, ITALIC_BIT = 0x80 };

/* The low six bits are those of ESC !. */
enum {
    STYLE_ELITE = 0x001,
    STYLE_CONDENSED = 0x004,
    STYLE_BOLD = 0x008,
    STYLE_DOUBLE_STRIKE = 0x010,
    STYLE_WIDE = 0x020,
    STYLE_SELECTABLE = 0x03F,
    STYLE_ITALIC = 0x040,
    STYLE_UNDERLINED = 0x080,
    STYLE_WIDE_FOR_LINE = 0x100,
    STYLE_HIGH_QUALITY = 0x200,
    STYLE_SUPERSCRIPT = 0x400,
    STYLE_SUBSCRIPT = 0x800,
};

typedef struct Settings {
    int style, language;
    int line_feed, page_length, skip;
    int left_margin, right_margin;
} Settings;

typedef struct Printer {
    const uint8_t *next, *end;
    uint8_t font[PCW_FONT_SIZE];
    Settings settings;
    int page, x, y;
    int wanted_page;
    uint32_t *pixels;
    bool reached; /* something is printed on the wanted page or after it */
} Printer;

static const Settings first_settings = {.line_feed = DOWN / 6, .page_length = PAPER_LENGTH, .right_margin = LINE_WIDTH};

static int take(Printer *printer)
{
    return printer->next < printer->end ? *printer->next++ : 0;
}

static int take_word(Printer *printer)
{
    const int low = take(printer);
    return make_word(take(printer), low);
}

static bool has_style(const Printer *printer, int style)
{
    return printer->settings.style & style;
}

static void set_style(Printer *printer, int style, bool on)
{
    printer->settings.style = on ? printer->settings.style | style : printer->settings.style & ~style;
}

/* ---- The head and the paper ---- */

static void strike(Printer *printer, int x, int y)
{
    static const char dot[3][4] = {"## ", "###", " # "};
    printer->reached |= printer->page >= printer->wanted_page;
    const int left = (PAPER_EDGE + x) * PCW_PAGE_DPI / ACROSS, top = (PAPER_TOP + y) * PCW_PAGE_DPI / DOWN;
    for (int row = 0; printer->page == printer->wanted_page && row < 3; row++)
        for (int column = 0; column < 3; column++)
            if (dot[row][column] == '#' && left + column < PCW_PAGE_WIDTH && top + row < PCW_PAGE_HEIGHT)
                printer->pixels[(top + row) * PCW_PAGE_WIDTH + left + column] = INK;
}

static void next_page(Printer *printer)
{
    printer->page++;
    printer->y = 0;
}

static void feed(Printer *printer, int distance)
{
    printer->y += distance;
    if (printer->y >= printer->settings.page_length - printer->settings.skip)
        next_page(printer);
}

static void return_carriage(Printer *printer)
{
    printer->x = printer->settings.left_margin;
    set_style(printer, STYLE_WIDE_FOR_LINE, false);
}

static void new_line(Printer *printer)
{
    return_carriage(printer);
    feed(printer, printer->settings.line_feed);
}

/* ---- Text and graphics ---- */

static int character_width(const Printer *printer)
{
    const int width = has_style(printer, STYLE_CONDENSED) ? CONDENSED : has_style(printer, STYLE_ELITE) ? ELITE : PICA;
    return has_style(printer, STYLE_WIDE | STYLE_WIDE_FOR_LINE) ? 2 * width : width;
}

/* Each further pass of the head is a little to the right or lower. */
static void strike_in_style(Printer *printer, int x, int y, int pixel_width)
{
    const bool twice_across = has_style(printer, STYLE_WIDE | STYLE_WIDE_FOR_LINE | STYLE_HIGH_QUALITY);
    const int passes_down = has_style(printer, STYLE_DOUBLE_STRIKE | STYLE_HIGH_QUALITY) ? 2 : 1;
    for (int pass = 0; pass < passes_down; pass++) {
        strike(printer, x, y + pass);
        if (twice_across)
            strike(printer, x + pixel_width / 2, y + pass);
        if (has_style(printer, STYLE_BOLD))
            strike(printer, x + pixel_width / 2 + ACROSS / 120, y + pass);
    }
}

static void draw_character(Printer *printer, int code, bool italic, int width)
{
    const uint8_t *shape = printer->font + PCW_CELL_SIZE * pcw_language_partner(printer->settings.language, code);
    const bool small = has_style(printer, STYLE_SUPERSCRIPT | STYLE_SUBSCRIPT);
    const int top = printer->y + (has_style(printer, STYLE_SUBSCRIPT) ? PINS * PIN / 2 : 0), pixel = width / 9;
    for (int line = 0; line < PCW_CELL_SIZE; line++)
        for (int column = 0; column < 8; column++)
            if (shape[line] & 0x80 >> column)
                strike_in_style(printer, printer->x + column * width / 9 + (italic ? (7 - line) * ACROSS / 240 : 0),
                                top + (small ? line * PIN * 3 / 5 : line * PIN), pixel);
}

static void print_character(Printer *printer, int code)
{
    const int width = character_width(printer);
    if (printer->x + width > printer->settings.right_margin)
        new_line(printer);
    if (printer->page >= printer->wanted_page)
        draw_character(printer, code & ~ITALIC_BIT, code & ITALIC_BIT || has_style(printer, STYLE_ITALIC), width);
    for (int x = 0; has_style(printer, STYLE_UNDERLINED) && x < width; x += ACROSS / 120)
        strike(printer, printer->x + x, printer->y + PINS * PIN);
    printer->x += width;
}

/* What does not fit on the line is lost. */
static void print_graphics(Printer *printer, int columns_per_inch)
{
    const int count = take_word(printer), start = printer->x;
    for (int column = 0; column < count && printer->next < printer->end; column++) {
        const int dots = take(printer), x = start + column * ACROSS / columns_per_inch;
        for (int pin = 0; x < printer->settings.right_margin && pin < PINS; pin++)
            if (dots & 0x80 >> pin)
                strike(printer, x, printer->y + pin * PIN);
    }
    printer->x = min_int(start + count * ACROSS / columns_per_inch, printer->settings.right_margin);
}

/* ---- Codes ---- */

static bool obey_style_sequence(Printer *printer, int letter)
{
    static const struct {
        char on, off;
        int style;
    } switches[] = {
        {'E', 'F', STYLE_BOLD}, {'G', 'H', STYLE_DOUBLE_STRIKE}, {'4', '5', STYLE_ITALIC}, {'M', 'P', STYLE_ELITE}};
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        if (letter == switches[i].on || letter == switches[i].off) {
            set_style(printer, switches[i].style, letter == switches[i].on);
            return true;
        }
    }
    switch (letter) {
    case '!':
        set_style(printer, STYLE_SELECTABLE, false);
        set_style(printer, take(printer) & STYLE_SELECTABLE, true);
        break;
    case '-': set_style(printer, STYLE_UNDERLINED, take(printer) & 1); break;
    case 'W': set_style(printer, STYLE_WIDE, take(printer) & 1); break;
    case 'm':
    case 'x': set_style(printer, STYLE_HIGH_QUALITY, take(printer) & 1); break;
    case 'S':
    case 'T':
        set_style(printer, STYLE_SUPERSCRIPT | STYLE_SUBSCRIPT, false);
        if (letter == 'S')
            set_style(printer, take(printer) & 1 ? STYLE_SUBSCRIPT : STYLE_SUPERSCRIPT, true);
        break;
    case 14: set_style(printer, STYLE_WIDE_FOR_LINE, true); break;
    case 15: set_style(printer, STYLE_CONDENSED, true); break;
    case 'R': printer->settings.language = take(printer); break;
    default: return false;
    }
    return true;
}

static void set_page_length(Printer *printer)
{
    const int lines = take(printer);
    const int length = lines ? lines * printer->settings.line_feed : take(printer) * DOWN;
    printer->settings.page_length = clamp_int(length, DOWN, PAPER_LENGTH);
    printer->settings.skip = 0;
}

static void obey_sequence(Printer *printer, int letter)
{
    static const int densities[] = {60, 120, 120, 240, 80, 72, 90, 144};
    Settings *settings = &printer->settings;
    if (obey_style_sequence(printer, letter))
        return;
    switch (letter) {
    case '@': *settings = first_settings; break;
    case '0': settings->line_feed = DOWN / 8; break;
    case '1': settings->line_feed = 7 * PIN; break;
    case '2': settings->line_feed = DOWN / 6; break;
    case '3': settings->line_feed = take(printer); break;
    case 'A': settings->line_feed = take(printer) * PIN; break;
    case 'J': feed(printer, take(printer)); break;
    case 'C': set_page_length(printer); break;
    case 'N': settings->skip = min_int(take(printer) * settings->line_feed, settings->page_length / 2); break;
    case 'O': settings->skip = 0; break;
    case 'l':
        settings->left_margin = min_int(take(printer) * character_width(printer), LINE_WIDTH - ACROSS);
        printer->x = max_int(printer->x, settings->left_margin);
        break;
    case 'Q': settings->right_margin = clamp_int(take(printer) * character_width(printer), ACROSS, LINE_WIDTH); break;
    case 'K': print_graphics(printer, densities[0]); break;
    case 'L':
    case 'Y': print_graphics(printer, densities[1]); break;
    case 'Z': print_graphics(printer, densities[3]); break;
    case '*': print_graphics(printer, densities[(size_t)take(printer) % COUNT_OF(densities)]); break;
    case 'B':
    case 'D':
        while (take(printer))
            continue;
        break;
    default:
        if (letter && strchr("IUijps/", letter))
            take(printer);
        break;
    }
}

static void obey(Printer *printer, int code)
{
    const int width = character_width(printer), tab = TAB_CHARACTERS * width, margin = printer->settings.left_margin;
    switch (code) {
    case '\b': printer->x = max_int(printer->x - width, margin); break;
    case '\t': printer->x = min_int(margin + (max_int(printer->x - margin, 0) / tab + 1) * tab, LINE_WIDTH); break;
    case '\n': new_line(printer); break;
    case '\f':
        return_carriage(printer);
        next_page(printer);
        break;
    case '\r': return_carriage(printer); break;
    case 14:
    case 20: set_style(printer, STYLE_WIDE_FOR_LINE, code == 14); break;
    case 15:
    case 18: set_style(printer, STYLE_CONDENSED, code == 15); break;
    case ESCAPE: obey_sequence(printer, take(printer)); break;
    default:
        if ((code & ~ITALIC_BIT) >= ' ')
            print_character(printer, code);
        break;
    }
}

bool pcw_draw_page(const uint8_t *bytes, size_t size, int page, uint32_t *pixels)
{
    Printer printer = {bytes, bytes + size, .settings = first_settings, .wanted_page = page, .pixels = pixels};
    pcw_font_draw(printer.font);
    for (int i = 0; i < PCW_PAGE_WIDTH * PCW_PAGE_HEIGHT; i++)
        pixels[i] = PAPER;
    while (printer.next < printer.end && printer.page < MOST_PAGES && !(printer.reached && printer.page > page))
        obey(&printer, take(&printer));
    return printer.reached;
}
