/* Characters out to the selected stream, and the position on it. The actions here are subroutines. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/streams.h"
#include "os/cpc/kernel/kernel.h"

#include <stdarg.h>
#include <stdio.h>

enum { COST_WINDOW_CHARACTER = 130, COST_OTHER_CHARACTER = 170, COST_MEASURE = 150 };

String basic_to_scratch(Basic *basic, const void *bytes, int length)
{
    const int address = basic->at->scratch + basic->scratch_used;
    length = clamp_int(length, 0, SCRATCH_SIZE - basic->scratch_used);
    poke_block(basic->guest, address, bytes, length);
    basic->scratch_used += length;
    return string_value(address, length, HOME_NONE).string;
}

void basic_say(Basic *basic, const char *format, ...)
{
    char text[SCRATCH_SIZE + 1];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const String said = basic_to_scratch(basic, text, length);
    write_text(basic, said.address, said.length);
}

/* A: the stream. */
Point basic_select_stream(Basic *basic)
{
    const int stream = basic->guest->a;
    set_byte(basic, basic->at->stream, stream);
    if (stream < PRINTER_STREAM && stream != byte_at(basic, basic->at->window))
        ask(basic, TXT_STR_SELECT, .a = stream);
    return pop(basic->guest);
}

/* Makes stream 0 fit to be read, at the start of a line. */
Point basic_take_over_screen(Basic *basic)
{
    set_byte(basic, basic->at->stream, 0);

    ask(basic, TXT_STR_SELECT, .a = 0);
    ask(basic, TXT_SET_GRAPHIC, .a = 0);
    ask(basic, TXT_VDU_ENABLE);
    ask(basic, AT_MAKE_ROOM, .bc = UNLIMITED_WIDTH);
    return pop(basic->guest);
}

/* ---- Characters ---- */

static void put(Basic *basic, int character)
{
    const bool to_window = selected_stream(basic) < PRINTER_STREAM;
    spend(basic, to_window ? COST_WINDOW_CHARACTER : COST_OTHER_CHARACTER);
    ask(basic, to_window ? (int)TXT_OUTPUT : (int)AT_SEND_CHARACTER, .a = character);
}

Point basic_new_line(Basic *basic)
{
    put(basic, '\r');
    put(basic, '\n');
    return pop(basic->guest);
}

/* BC characters from HL. */
Point basic_write_text(Basic *basic)
{
    Guest *guest = basic->guest;
    if (guest->bc == 0)
        return pop(guest);
    put(basic, byte_at(basic, guest->hl));
    push(guest, guest->hl + 1);
    push(guest, guest->bc - 1);
    return AT_WRITE_MORE;
}

Point basic_write_more(Basic *basic)
{
    basic->guest->bc = pop(basic->guest);
    basic->guest->hl = pop(basic->guest);
    return basic_write_text(basic);
}

/* BC spaces. */
Point basic_write_spaces(Basic *basic)
{
    push(basic->guest, basic->guest->bc);
    return AT_MORE_SPACES;
}

Point basic_more_spaces(Basic *basic)
{
    const int count = pop(basic->guest);
    if (count == 0)
        return pop(basic->guest);
    put(basic, ' ');
    push(basic->guest, count - 1);
    return AT_MORE_SPACES;
}

/* ---- The printer and the file, whose positions BASIC counts ---- */

static int position_address(const Basic *basic)
{
    return selected_stream(basic) == PRINTER_STREAM ? basic->at->printer_position : basic->at->file_position;
}

static int counted_width(const Basic *basic)
{
    return selected_stream(basic) == PRINTER_STREAM ? byte_at(basic, basic->at->printer_width) : UNLIMITED_WIDTH;
}

/* A: the character. */
Point basic_send_character(Basic *basic)
{
    const int character = basic->guest->a, position = byte_at(basic, position_address(basic));
    if (character >= ' ' && position > max_int(counted_width(basic), 1)) {
        new_line(basic);
        put(basic, character);
        return pop(basic->guest);
    }
    if (character == '\r' || character >= ' ')
        set_byte(basic, position_address(basic), character == '\r' ? 1 : min_int(position + 1, UINT8_MAX));
    push(basic->guest, character);
    ask(basic, selected_stream(basic) == PRINTER_STREAM ? MC_PRINT_CHAR : CAS_OUT_CHAR, .a = character);
    return AT_CHARACTER_SENT;
}

Point basic_character_sent(Basic *basic)
{
    if (flag(basic->guest, FLAG_C)) {
        drop(basic->guest, 1);
        return pop(basic->guest);
    }
    if (selected_stream(basic) != PRINTER_STREAM)
        return basic_file_failure(basic, basic->is_11 ? ERROR_FILE_NOT_OPEN : ERROR_NONE);
    ask(basic, KM_READ_CHAR);
    return AT_PRINTER_BUSY;
}

/* The statement starts again, which lets the break event run. */
Point basic_printer_busy(Basic *basic)
{
    if (flag(basic->guest, FLAG_C) && basic->guest->a == ESCAPE_KEY) {
        rewind_statement(basic);
        return cpc_kernel_event_waiting(basic->guest) ? AT_STATEMENT : basic_report_break(basic);
    }
    ask(basic, MC_PRINT_CHAR, .a = stacked(basic->guest, 0));
    return AT_CHARACTER_SENT;
}

/* ---- Position ---- */

/* Gives the column in H and the width in E; for a window, also the row in L, and carry unless it is about to roll. */
Point basic_measure(Basic *basic)
{
    spend(basic, COST_MEASURE);
    if (selected_stream(basic) < PRINTER_STREAM) {
        ask(basic, TXT_GET_WINDOW);
        return AT_WINDOW_MEASURED;
    }
    basic->guest->h = low_byte(byte_at(basic, position_address(basic)));
    basic->guest->e = low_byte(counted_width(basic));
    return pop(basic->guest);
}

Point basic_window_measured(Basic *basic)
{
    push(basic->guest, basic->guest->d - basic->guest->h + 1);
    ask(basic, TXT_GET_CURSOR);
    return AT_CURSOR_MEASURED;
}

Point basic_cursor_measured(Basic *basic)
{
    ask(basic, TXT_VALIDATE, .hl = basic->guest->hl);
    return AT_CURSOR_VALIDATED;
}

Point basic_cursor_validated(Basic *basic)
{
    basic->guest->de = pop(basic->guest);
    return pop(basic->guest);
}

/* Starts a new line unless BC more characters fit on this one, or it is empty. */
Point basic_make_room(Basic *basic)
{
    push(basic->guest, basic->guest->bc);
    ask(basic, AT_MEASURE);
    return AT_ROOM_MEASURED;
}

Point basic_room_measured(Basic *basic)
{
    Guest *guest = basic->guest;
    const int length = pop(guest), used = low_byte(guest->h - 1);
    if (guest->e != UNLIMITED_WIDTH && used > 0 && used + length > guest->e)
        new_line(basic);
    return pop(guest);
}
