/* BDOS 10: reading a line, with CP/M Plus's editing keys. The screen is kept right with spaces and backspaces alone. */
#include "os/pcw/bdos/bdos.h"
#include "os/pcw/bdos/console.h"
#include "os/pcw/keyboard/keyboard.h"
#include "os/pcw/terminal/terminal.h"

#include <string.h>

enum { BUFFER_ROOM = 0, BUFFER_COUNT = 1, BUFFER_TEXT = 2, LINE_SIZE = 256, COST_KEY = MICROSECONDS(200) };

typedef struct Editor {
    uint8_t buffer[2];
    uint8_t room, length, cursor;
    uint8_t start_column;
    uint8_t first_shown; /* what comes before it was left on an earlier row */
    uint8_t previous_length;
    uint8_t text[LINE_SIZE], previous[LINE_SIZE];
} Editor;

static Editor *editor_of(const Guest *guest)
{
    return pcw_physical(guest, EDITOR_WORKSPACE);
}

/* ---- Showing the line ---- */

static int width_at(int code, int column)
{
    return code == '\t' ? TAB_WIDTH - column % TAB_WIDTH : code < ' ' ? 2 : 1;
}

static int column_of(const Editor *editor, int place)
{
    int column = editor->start_column;
    for (int i = editor->first_shown; i < place; i++)
        column += width_at(editor->text[i], column);
    return column;
}

static void repeat(Guest *guest, int code, int count)
{
    for (; count > 0; count--)
        pcw_console_put(guest, code);
}

static void show(Guest *guest, int from, int to)
{
    const Editor *editor = editor_of(guest);
    for (int i = max_int(from, editor->first_shown); i < to; i++) {
        const int code = editor->text[i];
        if (code == '\t') {
            repeat(guest, ' ', width_at(code, column_of(editor, i)));
            continue;
        }
        if (code < ' ')
            pcw_console_put(guest, '^');
        pcw_console_put(guest, code < ' ' ? code + '@' : code);
    }
}

static void move_cursor(Guest *guest, int place)
{
    Editor *editor = editor_of(guest);
    place = clamp_int(place, 0, editor->length);
    show(guest, editor->cursor, place);
    repeat(guest, '\b', column_of(editor, editor->cursor) - column_of(editor, place));
    editor->cursor = low_byte(place);
}

static void start_new_row(Guest *guest, int first_shown)
{
    Editor *editor = editor_of(guest);
    pcw_console_print(guest, "\r\n");
    repeat(guest, ' ', editor->start_column);
    editor->first_shown = low_byte(first_shown);
    show(guest, first_shown, editor->length);
    repeat(guest, '\b', column_of(editor, editor->length) - column_of(editor, editor->cursor));
}

/* ---- Changing it ---- */

/* Puts new text in place of that from `from` to `to`, and leaves the cursor after it. */
static void replace(Guest *guest, int from, int to, const uint8_t *text, int count)
{
    Editor *editor = editor_of(guest);
    if (from < 0 || from > to || to > editor->length)
        return;
    if (editor->length - (to - from) + count > editor->room) {
        pcw_console_put(guest, ASCII_BEL);
        return;
    }
    const int old_end = column_of(editor, editor->length);
    move_cursor(guest, from);
    memmove(editor->text + from + count, editor->text + to, (size_t)(editor->length - to));
    for (int i = 0; i < count; i++)
        editor->text[from + i] = text[i];
    editor->length = low_byte(editor->length - (to - from) + count);
    editor->first_shown = low_byte(min_int(editor->first_shown, from));
    editor->cursor = low_byte(from + count);
    show(guest, from, editor->length);
    const int end = column_of(editor, editor->length);
    repeat(guest, ' ', old_end - end);
    repeat(guest, '\b', max_int(old_end, end) - column_of(editor, editor->cursor));
}

static void erase(Guest *guest, int from, int to)
{
    replace(guest, from, to, NULL, 0);
}

/* For a printing terminal: the character is shown again as it goes. */
static void erase_with_echo(Guest *guest)
{
    Editor *editor = editor_of(guest);
    if (editor->cursor != editor->length || editor->length == 0) {
        erase(guest, editor->cursor - 1, editor->cursor);
        return;
    }
    pcw_console_put(guest, max_int(editor->text[editor->length - 1], ' '));
    editor->first_shown = editor->cursor = --editor->length;
}

static void erase_left(Guest *guest, bool echoing)
{
    const Editor *editor = editor_of(guest);
    if (echoing)
        erase_with_echo(guest);
    else
        erase(guest, editor->cursor - 1, editor->cursor);
}

static void remember(Editor *editor, int length)
{
    memcpy(editor->previous, editor->text, LINE_SIZE);
    editor->previous_length = low_byte(length);
}

static void recall(Guest *guest)
{
    const Editor *editor = editor_of(guest);
    if (editor->length)
        move_cursor(guest, editor->length);
    else
        replace(guest, 0, 0, editor->previous, min_int(editor->previous_length, editor->room));
}

static void discard(Guest *guest)
{
    Editor *editor = editor_of(guest);
    remember(editor, editor->cursor);
    editor->length = editor->cursor = 0;
    pcw_console_put(guest, '#');
    start_new_row(guest, 0);
}

static void edit(Guest *guest, uint8_t key)
{
    const Editor *editor = editor_of(guest);
    const int cursor = editor->cursor;
    switch (key) {
    case CONTROL('A'): move_cursor(guest, cursor - 1); break;
    case CONTROL('B'): move_cursor(guest, cursor ? 0 : editor->length); break;
    case CONTROL('E'):
        editor_of(guest)->start_column = 0;
        start_new_row(guest, cursor);
        break;
    case CONTROL('F'): move_cursor(guest, cursor + 1); break;
    case CONTROL('G'): erase(guest, cursor, cursor + 1); break;
    case CONTROL('H'): erase_left(guest, pcw_scb(guest)[SCB_BACKSPACE_ECHOES]); break;
    case ASCII_DEL: erase_left(guest, !pcw_scb(guest)[SCB_DELETE_BACKSPACES]); break;
    case CONTROL('K'): erase(guest, cursor, editor->length); break;
    case CONTROL('P'): pcw_console_toggle_printer_echo(guest); break;
    case CONTROL('R'):
        pcw_console_put(guest, '#');
        start_new_row(guest, 0);
        break;
    case CONTROL('U'): discard(guest); break;
    case CONTROL('W'): recall(guest); break;
    case CONTROL('X'): erase(guest, 0, cursor); break;
    case CONTROL('Q'):
    case CONTROL('S'): break;
    default: replace(guest, cursor, cursor, &key, 1); break;
    }
}

/* ---- The function ---- */

static Step end_line(Guest *guest)
{
    Editor *editor = editor_of(guest);
    const int buffer = load_le16(editor->buffer);
    if (editor->length)
        remember(editor, editor->length);
    poke(guest, buffer + BUFFER_COUNT, editor->length);
    poke_block(guest, buffer + BUFFER_TEXT, editor->text, editor->length);
    pcw_console_put(guest, '\r');
    pcw_terminal(guest)->line_off_the_record = pcw_terminal(guest)->off_the_record && editor->start_column == 0;
    return pcw_console_flush(guest, BDOS_RETURN_NOTHING);
}

static Step await_key(Guest *guest)
{
    return pcw_console_read(guest, EDITOR_KEY);
}

/* The ^Z at the end of the host's input has no RETURN after it. */
static Step take_key(Guest *guest)
{
    const uint8_t key = guest->a;
    pcw_console_mark_as_echo(guest);
    if (key == CONTROL('C') && editor_of(guest)->length == 0 && !pcw_console_mode(guest, MODE_NO_CONTROL_C)) {
        pcw_console_print(guest, "^C");
        return pcw_console_flush(guest, EDITOR_ABORT);
    }
    charge(guest, COST_KEY);
    if (key == '\r' || key == '\n')
        return end_line(guest);
    edit(guest, key);
    if (key == CONTROL('Z') && pcw_keyboard_last_was_from_host(guest))
        return end_line(guest);
    return pcw_console_flush(guest, EDITOR_WAIT);
}

static Step abort_program(Guest *guest)
{
    return pcw_bdos_abort(guest, RETURN_CONTROL_C);
}

static Step read_console_buffer(Guest *guest)
{
    Editor *editor = editor_of(guest);
    const int buffer = guest->de ? guest->de : load_le16(pcw_scb(guest) + SCB_DMA);
    store_le16(editor->buffer, buffer);
    editor->room = low_byte(max_int(peek(guest, buffer + BUFFER_ROOM), 1));
    editor->start_column = pcw_scb(guest)[SCB_CONSOLE_COLUMN];
    editor->length = editor->cursor = editor->first_shown = 0;
    while (!guest->de && editor->length < editor->room) {
        const uint8_t supplied = peek(guest, buffer + BUFFER_TEXT + editor->length);
        if (supplied == '\r' || supplied == '\n')
            return end_line(guest);
        if (!supplied)
            break;
        replace(guest, editor->length, editor->length, &supplied, 1);
    }
    return pcw_console_flush(guest, EDITOR_WAIT);
}

static const SystemCall calls[] = {
    {"READ CONSOLE BUFFER", BDOS_FUNCTION(10), read_console_buffer, "DE:address buffer", NULL, BDOS_CORRUPTS,
     "Reads a line with editing. The buffer holds its room, then gets the count and the text. With DE = 0 it is at the "
     "DMA address, and starts with the text that is there, up to a zero. ^C on an empty line ends the program."},
};

static const ResumePoint points[] = {RESUME_POINT(EDITOR_WAIT, await_key), RESUME_POINT(EDITOR_KEY, take_key),
                                     RESUME_POINT(EDITOR_ABORT, abort_program)};

const Manager pcw_editor_manager = {BDOS_MANAGER("editor"), MANAGER_CALLS(calls), MANAGER_POINTS(points)};
