#include "libretro/key_panel.h"

#include <string.h>

enum { ROWS = 6, MOST_COLUMNS = 15, ROW_HEIGHT = 15, LETTER_WIDTH = 3, LETTER_HEIGHT = 5, LETTER_PITCH = 4 };
enum { KEY_COLOUR = 0x303038, CURSOR_COLOUR = 0xC04030, LATCH_COLOUR = 0x307040, LETTER_COLOUR = 0xFFFFFF };
enum { WIDE_PICTURE = 640 };

/* Keys by their names. A row's keys share the picture's width. */
/* clang-format off */
static const char *const layouts[FAMILY_COUNT][ROWS][MOST_COLUMNS + 1] = {
    [FAMILY_CPC] = {
        {"ESC", "1", "2", "3", "4", "5", "6", "7", "8", "9", "0", "-", "^", "CLR", "DEL"},
        {"TAB", "Q", "W", "E", "R", "T", "Y", "U", "I", "O", "P", "@", "[", "RETURN"},
        {"CAPS", "A", "S", "D", "F", "G", "H", "J", "K", "L", ":", ";", "]", "RETURN"},
        {"SHIFT", "Z", "X", "C", "V", "B", "N", "M", ",", ".", "/", "\\", "SHIFT"},
        {"CTRL", "COPY", "SPACE", "LEFT", "UP", "DOWN", "RIGHT", "PAD ENTER"},
        {"F0", "F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "F9", "F."}},
    [FAMILY_SPECTRUM] = {
        {"1", "2", "3", "4", "5", "6", "7", "8", "9", "0"},
        {"Q", "W", "E", "R", "T", "Y", "U", "I", "O", "P"},
        {"A", "S", "D", "F", "G", "H", "J", "K", "L", "ENTER"},
        {"SHIFT", "Z", "X", "C", "V", "B", "N", "M", "SYMBOL", "SPACE"},
        {"EDIT", "EXTEND", "GRAPHICS", "CAPS LOCK", "DELETE", "BREAK"},
        {"LEFT", "UP", "DOWN", "RIGHT"}},
    [FAMILY_PCW] = {
        {"STOP", "1", "2", "3", "4", "5", "6", "7", "8", "9", "0", "-", "=", "CLR", "DEL"},
        {"TAB", "Q", "W", "E", "R", "T", "Y", "U", "I", "O", "P", "[", "]", "RETURN"},
        {"A", "S", "D", "F", "G", "H", "J", "K", "L", ";", "SECTION", "#"},
        {"SHIFT", "Z", "X", "C", "V", "B", "N", "M", ",", ".", "/", "HALF"},
        {"ALT", "EXTRA", "SPACE", "LEFT", "UP", "DOWN", "RIGHT", "EXIT", "PAD ENTER"},
        {"F1", "F3", "F5", "F7", "[+]", "[-]", "CAN", "CUT", "COPY", "PASTE", "FIND", "PAGE", "PARA", "PTR"}},
};

/* Characters '#' to '^'. Each octal digit is a row of three pixels, from the top. */
static const uint16_t font['^' - '#' + 1] = {
    057575, 0,      0,      0,      0,      0,      0,      0,      002720, 000024, 000700, 000002, 011244,
    075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, 075757, 075717,
    002020, 002024, 0,      007070, 0,      0,      025743,
    025755, 065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227, 011152, 055655, 044447, 057755,
    065555, 025552, 065644, 025563, 065655, 034216, 072222, 055557, 055552, 055775, 055255, 055222, 071247,
    064446, 044211, 031113, 025000,
};
/* clang-format on */

static const char *const *row_of(const JbMachine *machine, int row)
{
    return layouts[model_family(jb_model(machine))][row % ROWS];
}

static int length_of(const char *const *row)
{
    int length = 1;
    while (row[length])
        length++;
    return length;
}

static const char *name_at_cursor(const KeyPanel *panel, const JbMachine *machine)
{
    const char *const *row = row_of(machine, panel->row);
    return row[panel->column % length_of(row)];
}

static bool is_shift(const char *name)
{
    static const char *const shifts[] = {"SHIFT", "CTRL", "SYMBOL", "ALT", "EXTRA"};
    for (size_t i = 0; i < COUNT_OF(shifts); i++)
        if (strcmp(name, shifts[i]) == 0)
            return true;
    return false;
}

static bool is_latched(const KeyPanel *panel, int key)
{
    return panel->latched[key / 8] >> key % 8 & 1;
}

void key_panel_move(KeyPanel *panel, const JbMachine *machine, int right, int down)
{
    const int from = length_of(row_of(machine, panel->row));
    panel->row = (uint8_t)((panel->row + down + ROWS) % ROWS);
    const int to = length_of(row_of(machine, panel->row));
    const int column = (2 * (panel->column % from) + 1) * to / (2 * from);
    panel->column = (uint8_t)((column + right + to) % to);
}

void key_panel_press(KeyPanel *panel, const JbMachine *machine, bool down)
{
    const char *name = name_at_cursor(panel, machine);
    if (down && is_shift(name)) {
        const int key = jb_chord_by_name(machine, name).keys[0];
        panel->latched[key / 8] ^= (uint8_t)(1 << key % 8);
        return;
    }
    if (!down && panel->pressing)
        memset(panel->latched, 0, sizeof panel->latched);
    panel->pressing = down;
}

void key_panel_hold(const KeyPanel *panel, const JbMachine *machine, bool keys[JB_KEY_COUNT])
{
    for (int key = 0; key < JB_KEY_COUNT; key++)
        keys[key] |= is_latched(panel, key);
    const JbChord chord = jb_chord_by_name(machine, name_at_cursor(panel, machine));
    for (int i = 0; panel->pressing && i < chord.count; i++)
        keys[chord.keys[i]] = true;
}

/* ---- Drawing ---- */

/* `scale` is how many pixels wide a dot of a letter is. */
static void draw_label(uint32_t *centre, int pitch, int scale, const char *label)
{
    uint32_t *corner = centre - LETTER_HEIGHT / 2 * pitch - ((int)strlen(label) * LETTER_PITCH - 1) * scale / 2;
    for (; *label; label++, corner += LETTER_PITCH * scale) {
        const int dots = *label >= '#' && *label <= '^' ? font[*label - '#'] : 0;
        for (int y = 0; y < LETTER_HEIGHT; y++)
            for (int x = 0; x < LETTER_WIDTH * scale; x++)
                if (dots >> (LETTER_WIDTH * (LETTER_HEIGHT - y) - 1 - x / scale) & 1)
                    corner[y * pitch + x] = LETTER_COLOUR;
    }
}

/* A quarter of the picture shows through. */
static void draw_key(uint32_t *corner, int pitch, int width, uint32_t colour, const char *label)
{
    const int scale = pitch >= WIDE_PICTURE ? 2 : 1;
    for (int y = 0; y < ROW_HEIGHT - 1; y++)
        for (int x = 0; x < width - scale; x++)
            corner[y * pitch + x] = (corner[y * pitch + x] >> 2 & 0x3F3F3F) + 3 * (colour >> 2 & 0x3F3F3F);
    draw_label(corner + (ROW_HEIGHT - 1) / 2 * pitch + (width - scale) / 2, pitch, scale, label);
}

void key_panel_draw(const KeyPanel *panel, const JbMachine *machine, uint32_t *pixels)
{
    const JbPicture picture = jb_picture(machine);
    memcpy(pixels, picture.pixels, sizeof *pixels * (size_t)(picture.width * picture.height));
    uint32_t *line = pixels + (panel->at_top ? 0 : picture.height - ROWS * ROW_HEIGHT) * picture.width;
    for (int y = 0; y < ROWS; y++, line += ROW_HEIGHT * picture.width) {
        const char *const *row = row_of(machine, y);
        for (int x = 0, count = length_of(row); x < count; x++) {
            const int left = x * picture.width / count, right = (x + 1) * picture.width / count;
            const bool chosen = y == panel->row % ROWS && x == panel->column % count;
            const bool latched = is_shift(row[x]) && is_latched(panel, jb_chord_by_name(machine, row[x]).keys[0]);
            const uint32_t colour = latched ? LATCH_COLOUR : KEY_COLOUR;
            draw_key(line + left, picture.width, right - left, chosen ? CURSOR_COLOUR | colour : colour, row[x]);
        }
    }
}
