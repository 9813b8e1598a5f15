/* The transcript remembers where the next character would be if the text simply went on. */
#include "os/cpc/text/transcript.h"

/* Its bytes in the workspace. */
enum { FIELD_STATE = 0, FIELD_X = 1, FIELD_Y = 3 };

typedef enum LineState {
    LINE_EMPTY,
    LINE_IN_CELLS,
    LINE_WRAPPED, /* it filled a row, and goes on at the next unless the cursor is placed first */
    LINE_IN_PIXELS,
    LINE_LEFT,
} LineState;

static int line_state(const Guest *guest)
{
    return peek_ram(guest, text_workspace(guest)->transcript + FIELD_STATE);
}

static void set_line_state(Guest *guest, LineState state)
{
    poke(guest, text_workspace(guest)->transcript + FIELD_STATE, (int)state);
}

static void expect(Guest *guest, LineState state, int x, int y)
{
    set_line_state(guest, state);
    poke_word(guest, text_workspace(guest)->transcript + FIELD_X, x);
    poke_word(guest, text_workspace(guest)->transcript + FIELD_Y, y);
}

static void expect_cell(Guest *guest, Cell cell)
{
    const CellBox window = text_window(guest);
    if (cell.column <= window.right)
        expect(guest, LINE_IN_CELLS, cell.column, cell.row);
    else
        expect(guest, LINE_WRAPPED, window.left, min_int(cell.row + 1, window.bottom));
}

/* Prints the spaces or the line break that lead to a character `width` wide at x, y. */
static void lead_to(Guest *guest, bool in_pixels, int x, int y, int width)
{
    const int state = line_state(guest), place = text_workspace(guest)->transcript;
    const int gap = signed_word(x - peek_ram_word(guest, place + FIELD_X));
    const bool same_kind = in_pixels ? state == LINE_IN_PIXELS : state == LINE_IN_CELLS || state == LINE_WRAPPED;
    if (same_kind && gap >= 0 && peek_ram_word(guest, place + FIELD_Y) == to_word(y)) {
        for (int spaces = min_int(gap / width, BYTES_PER_LINE); spaces > 0; spaces--)
            guest_print(guest, ' ');
    } else if (state != LINE_EMPTY) {
        guest_print(guest, '\n');
    }
}

void cpc_transcript_character(Guest *guest, int character, Cell cell)
{
    lead_to(guest, false, cell.column, cell.row, 1);
    guest_print(guest, cpc_character_to_unicode(character));
    expect_cell(guest, (Cell){cell.column + 1, cell.row});
}

/* The graphics VDU shows the CR and LF that end a PRINT as symbols, but the line's end is what was meant. */
void cpc_transcript_graphic_character(Guest *guest, int character, int x, int y)
{
    if (character == '\n')
        cpc_transcript_line_feed(guest);
    if (character == '\r' || character == '\n')
        return;
    lead_to(guest, true, x, y, CPC_MATRIX_SIZE);
    guest_print(guest, cpc_character_to_unicode(character));
    expect(guest, LINE_IN_PIXELS, x + CPC_MATRIX_SIZE, y);
}

void cpc_transcript_edited_line(Guest *guest, const uint8_t *text, int length)
{
    if (length == 0)
        return;
    if (line_state(guest) == LINE_LEFT)
        guest_print(guest, '\n');
    for (int i = 0; i < length; i++)
        guest_print(guest, cpc_character_to_unicode(text[i]));
    expect_cell(guest, text_cursor(guest));
}

void cpc_transcript_line_feed(Guest *guest)
{
    guest_print(guest, '\n');
    set_line_state(guest, LINE_EMPTY);
}

void cpc_transcript_cursor_placed(Guest *guest)
{
    if (line_state(guest) == LINE_WRAPPED)
        set_line_state(guest, LINE_LEFT);
}

void cpc_transcript_cleared(Guest *guest)
{
    if (line_state(guest) != LINE_EMPTY)
        set_line_state(guest, LINE_LEFT);
}
