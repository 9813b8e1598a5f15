/* The line editor. A key changes the buffer and notes which part of it must be painted; `refresh` then walks the text
 * cursor along the line, a character a step, since each may go through a patched indirection or wait for a roll. */
#include "os/cpc/editor/editor.h"

#include "os/cpc/editor/copy_cursor.h"
#include "os/cpc/keys/keys.h"
#include "os/cpc/sound/sound.h"
#include "os/cpc/text/transcript.h"

#include <string.h>

enum {
    EDITOR_REFRESH = 0x3B80,
    EDITOR_CURSOR_ON = 0x3B81,
    EDITOR_WAIT = 0x3B82,
    EDITOR_KEY = 0x3B83,
    EDITOR_COPIED = 0x3B84,
    EDITOR_BREAK_MESSAGE = 0x3B85,
};

enum { LONGEST_LINE = 255, SAVE_POINTERS = SAVE_BC | SAVE_DE | SAVE_HL };

enum {
    KEY_ENTER = 0x0D,
    KEY_CLEAR = 0x10,
    KEY_DELETE = 0x7F,
    KEY_COPY = 0xE0,
    KEY_INSERT_MODE = 0xE1, /* CTRL and TAB */
    /* Each of these is the first of four: up, down, left and right. */
    KEY_ARROWS = 0xF0,
    KEY_SHIFT_ARROWS = 0xF4,
    KEY_CONTROL_ARROWS = 0xF8,
};

typedef enum Arrow { ARROW_UP, ARROW_DOWN, ARROW_LEFT, ARROW_RIGHT, ARROW_COUNT } Arrow;

enum { COST_START = MICROSECONDS(200), COST_KEY = MICROSECONDS(500), COST_STEP = MICROSECONDS(300) };

/* Whether typing replaces characters. */
static const uint16_t overwriting[CPC_MODELS] = {0xB8DD, 0xB115, 0xB115};

/* Between steps this is on the guest's stack, above the caller's registers. Places are counted from the line's start.
 */
typedef struct Editor {
    int buffer, length;
    int cursor;               /* where the user is */
    int shown;                /* where the text cursor is */
    int paint_from, paint_to; /* what the screen shows wrongly */
    int last_key;             /* ENTER or ESC once the line is finished, else 0 */
    int roll_count;           /* when the copy cursor was last placed */
} Editor;

static void push_editor(Guest *guest, const Editor *editor)
{
    push(guest, editor->buffer);
    push(guest, make_word(editor->length, editor->cursor));
    push(guest, make_word(editor->shown, editor->last_key));
    push(guest, make_word(editor->paint_from, editor->paint_to));
    push(guest, editor->roll_count);
}

static Editor pop_editor(Guest *guest)
{
    const int roll_count = pop(guest), paint = pop(guest), shown = pop(guest), length = pop(guest);
    return (Editor){.buffer = pop(guest),
                    .length = high_byte(length),
                    .cursor = low_byte(length),
                    .shown = high_byte(shown),
                    .last_key = low_byte(shown),
                    .paint_from = high_byte(paint),
                    .paint_to = low_byte(paint),
                    .roll_count = roll_count};
}

/* Runs a subroutine of the text VDU with the editor put away. */
static Step run_then(Guest *guest, const Editor *editor, Routine subroutine, int resume)
{
    push_editor(guest, editor);
    push(guest, resume);
    return subroutine(guest);
}

static int window_width(const Guest *guest)
{
    const CellBox window = text_window(guest);
    return max_int(window.right - window.left + 1, 1);
}

/* ---- Finishing ---- */

static Step leave(Guest *guest, int key)
{
    restore_registers(guest, SAVE_POINTERS);
    guest->a = low_byte(key);
    set_carry_zero(guest, key == KEY_ENTER, key != KEY_ENTER);
    return finish(guest, 0);
}

/* The number of characters printed so far is on the stack. */
static Step break_message(Guest *guest)
{
    static const char message[] = "*Break*\r\n";
    const size_t printed = pop(guest);
    if (printed >= strlen(message))
        return leave(guest, CHARACTER_ESCAPE);
    push(guest, (int)printed + 1);
    push(guest, EDITOR_BREAK_MESSAGE);
    guest->a = (uint8_t)message[printed];
    return cpc_txt_output(guest);
}

static Step end_line(Guest *guest, const Editor *editor)
{
    uint8_t text[LONGEST_LINE];
    peek_ram_block(guest, editor->buffer, text, editor->length);
    cpc_transcript_edited_line(guest, text, editor->length);
    if (editor->last_key == KEY_ENTER)
        return leave(guest, KEY_ENTER);
    push(guest, 0);
    return break_message(guest);
}

/* ---- Keeping the screen right ---- */

static void mark(Editor *editor, int from, int to)
{
    const bool marked = editor->paint_from < editor->paint_to;
    editor->paint_from = marked ? min_int(editor->paint_from, from) : from;
    editor->paint_to = marked ? max_int(editor->paint_to, to) : to;
}

/* A line longer than its window rolls down as the cursor goes back, and the row that comes in must be painted. */
static Step step_back(Guest *guest, Editor *editor)
{
    Cell cell = text_cursor(guest);
    cell.column--;
    text_store_cursor(guest, cell);
    if (cpc_text_validate(text_window(guest), &cell) == ROLL_DOWN)
        mark(editor, max_int(editor->shown - window_width(guest), 0), editor->shown);
    editor->shown--;
    charge(guest, COST_STEP);
    return run_then(guest, editor, cpc_txt_settle_cursor, EDITOR_REFRESH);
}

static Step step_on(Guest *guest, Editor *editor)
{
    guest->a = editor->shown < editor->length ? peek_ram(guest, editor->buffer + editor->shown) : ' ';
    editor->shown++;
    editor->paint_from = max_int(editor->paint_from, editor->shown);
    return run_then(guest, editor, cpc_txt_echo_char, EDITOR_REFRESH);
}

static Step refresh(Guest *guest, Editor *editor)
{
    const bool painting = editor->paint_from < editor->paint_to;
    if (editor->shown > (painting ? editor->paint_from : editor->cursor))
        return step_back(guest, editor);
    if (painting || editor->shown < editor->cursor)
        return step_on(guest, editor);
    if (editor->last_key)
        return end_line(guest, editor);
    return run_then(guest, editor, cpc_txt_cur_on, EDITOR_CURSOR_ON);
}

static Step editor_refresh(Guest *guest)
{
    Editor editor = pop_editor(guest);
    return refresh(guest, &editor);
}

/* ---- Keys ---- */

static void insert(Guest *guest, Editor *editor, int character)
{
    const int place = editor->buffer + editor->cursor;
    const bool grows = !peek_ram(guest, overwriting[guest->model]) || editor->cursor >= editor->length;
    if (grows && editor->length >= LONGEST_LINE) {
        cpc_sound_bell(guest);
        return;
    }
    if (grows) {
        cpc_copy_cursor_follow_text(guest, 0, editor->length - editor->cursor, 1);
        move_memory(guest, place + 1, place, ++editor->length - editor->cursor);
    }
    poke(guest, place, character);
    mark(editor, editor->cursor, grows ? editor->length : editor->cursor + 1);
    editor->cursor++;
}

static void delete_at(Guest *guest, Editor *editor, int place)
{
    if (place < 0 || place >= editor->length) {
        cpc_sound_bell(guest);
        return;
    }
    cpc_copy_cursor_follow_text(guest, place - editor->cursor, editor->length - 1 - editor->cursor, -1);
    move_memory(guest, editor->buffer + place, editor->buffer + place + 1, editor->length - place);
    mark(editor, place, editor->length--);
    editor->cursor = place;
}

static int arrow_distance(const Guest *guest, Arrow arrow)
{
    const int size = arrow == ARROW_UP || arrow == ARROW_DOWN ? window_width(guest) : 1;
    return arrow == ARROW_UP || arrow == ARROW_LEFT ? -size : size;
}

static void move_in_line(Guest *guest, Editor *editor, Arrow arrow)
{
    const CellBox window = text_window(guest);
    const int place = editor->cursor + arrow_distance(guest, arrow);
    if (place < 0 || place > editor->length) {
        cpc_sound_bell(guest);
        return;
    }
    const bool may_have_rolled_off = editor->length > (window.bottom - window.top) * window_width(guest);
    if (may_have_rolled_off && place > editor->cursor)
        mark(editor, editor->cursor, editor->length);
    editor->cursor = place;
}

/* Up and down go to the ends of the line; left and right to the ends of its part in this row. */
static void move_to_end(const Guest *guest, Editor *editor, Arrow arrow)
{
    const CellBox window = text_window(guest);
    const int column = text_cursor(guest).column;
    const int places[ARROW_COUNT] = {0, editor->length, editor->cursor - (column - window.left),
                                     editor->cursor + (window.right - column)};
    editor->cursor = clamp_int(places[arrow], 0, editor->length);
}

/* While the line is empty, the arrows take it anywhere in the window. */
static Step move_empty_line(Guest *guest, const Editor *editor, Arrow arrow)
{
    static const Cell steps[ARROW_COUNT] = {{0, -1}, {0, 1}, {-1, 0}, {1, 0}};
    const Cell cell = text_cursor(guest);
    text_store_cursor(guest, (Cell){cell.column + steps[arrow].column, cell.row + steps[arrow].row});
    return run_then(guest, editor, cpc_txt_settle_cursor, EDITOR_REFRESH);
}

/* An empty line may be filled from what lies under the text cursor itself. */
static Step copy(Guest *guest, Editor *editor)
{
    if (!cpc_copy_cursor_is_out(guest) && editor->length > 0) {
        cpc_sound_bell(guest);
        return refresh(guest, editor);
    }
    const Cell cell = cpc_copy_cursor_cell(guest);
    guest->hl = make_word(cell.column, cell.row);
    push_editor(guest, editor);
    return call(guest, IND_TXT_UNWRITE, EDITOR_COPIED);
}

static Step editor_copied(Guest *guest)
{
    Editor editor = pop_editor(guest);
    cpc_copy_cursor_move(guest, 1);
    if (flag(guest, FLAG_C) && guest->a != 0)
        insert(guest, &editor, guest->a);
    else
        cpc_sound_bell(guest);
    return refresh(guest, &editor);
}

static void obey_other_key(Guest *guest, Editor *editor, int key)
{
    switch (key) {
    case KEY_ENTER:
    case CHARACTER_ESCAPE:
        editor->last_key = key;
        editor->cursor = editor->length;
        break;
    case KEY_DELETE: delete_at(guest, editor, editor->cursor - 1); break;
    case KEY_CLEAR: delete_at(guest, editor, editor->cursor); break;
    case KEY_INSERT_MODE: poke(guest, overwriting[guest->model], ~peek_ram(guest, overwriting[guest->model])); break;
    case 0:
    case CHARACTER_BREAK_MARK: break;
    default: insert(guest, editor, key); break;
    }
}

static Step editor_key(Guest *guest)
{
    Editor editor = pop_editor(guest);
    const int key = guest->a, group = key - key % ARROW_COUNT;
    const Arrow arrow = (Arrow)(key % ARROW_COUNT);
    charge(guest, COST_KEY);
    if (key == KEY_COPY)
        return copy(guest, &editor);
    if (group == KEY_ARROWS && editor.length == 0)
        return move_empty_line(guest, &editor, arrow);
    if (group == KEY_ARROWS)
        move_in_line(guest, &editor, arrow);
    else if (group == KEY_SHIFT_ARROWS)
        cpc_copy_cursor_move(guest, arrow_distance(guest, arrow));
    else if (group == KEY_CONTROL_ARROWS)
        move_to_end(guest, &editor, arrow);
    else
        obey_other_key(guest, &editor, key);
    return refresh(guest, &editor);
}

/* ---- Waiting. The two cursors are on the screen only meanwhile. ---- */

static Step editor_wait(Guest *guest)
{
    const int key = cpc_keys_read_char(guest, true);
    if (key == NO_KEY)
        return wait_at(guest, EDITOR_WAIT);
    cpc_copy_cursor_invert(guest);
    guest->a = low_byte(key);
    push(guest, EDITOR_KEY);
    return cpc_txt_cur_off(guest);
}

static Step editor_cursor_on(Guest *guest)
{
    Editor editor = pop_editor(guest);
    const int roll_count = peek_ram(guest, text_workspace(guest)->roll_count);
    cpc_copy_cursor_follow_roll(guest, signed_byte(roll_count - editor.roll_count));
    cpc_copy_cursor_invert(guest);
    editor.roll_count = roll_count;
    push_editor(guest, &editor);
    return editor_wait(guest);
}

/* Firmware 1.1 starts past a line number and the space after it, which BASIC's AUTO and EDIT rely on. */
static int first_cursor(const Guest *guest, const Editor *editor)
{
    int digits = 0;
    for (; cpc_has_firmware_11(guest) && digits < editor->length; digits++) {
        const int character = peek_ram(guest, editor->buffer + digits);
        if (character < '0' || character > '9')
            break;
    }
    return digits ? min_int(digits + 1, editor->length) : 0;
}

static Step text_input(Guest *guest)
{
    Editor editor = {.buffer = guest->hl};
    while (editor.length < LONGEST_LINE && peek_ram(guest, editor.buffer + editor.length) != 0)
        editor.length++;
    editor.cursor = first_cursor(guest, &editor);
    mark(&editor, 0, editor.length);
    poke(guest, overwriting[guest->model], 0);
    cpc_copy_cursor_put_away(guest);
    save_registers(guest, SAVE_POINTERS);
    charge(guest, COST_START);
    return run_then(guest, &editor, cpc_txt_cur_off, EDITOR_REFRESH);
}

static const SystemCall calls[] = {
    {"TEXT INPUT", MOVING_VECTORS(TEXT_INPUT), BY_FIRMWARE(0x2A98, 0x2C02), text_input, "HL:text0 line",
     "HL:text0 line, carry:flag entered", "AF",
     "Shows a line from a buffer of 256 bytes and lets the user edit it, until ENTER, or ESC, which prints *Break* and "
     "clears carry."},
};

static const ResumePoint points[] = {
    RESUME_POINT(EDITOR_REFRESH, editor_refresh), RESUME_POINT(EDITOR_CURSOR_ON, editor_cursor_on),
    RESUME_POINT(EDITOR_WAIT, editor_wait),       RESUME_POINT(EDITOR_KEY, editor_key),
    RESUME_POINT(EDITOR_COPIED, editor_copied),   RESUME_POINT(EDITOR_BREAK_MESSAGE, break_message),
};

const Manager cpc_editor_manager = {.name = "editor", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
