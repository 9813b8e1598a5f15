/* PRINT, PRINT USING and WRITE, and the settings and functions that go with them. */
#include "os/cpc/basic/numerals.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

#include <string.h>

enum { COST_ITEM = 480, COST_PICTURE = 700 };

/* What follows a control code may go anywhere, so 1.1 does not count it towards the room that is needed. */
static void write_item(Basic *basic, String item)
{
    int plain = 0;
    while (plain < item.length && (!basic->is_11 || byte_at(basic, item.address + plain) >= ' '))
        plain++;
    ask(basic, AT_MAKE_ROOM, .bc = plain);
    write_text(basic, item.address, item.length);
}

/* ---- PRINT ---- */

Point basic_print(Basic *basic)
{
    if (!at_statement_end(basic))
        return AT_PRINT_ITEM;
    new_line(basic);
    return AT_STATEMENT_END;
}

/* After a separator, TAB or SPC, where the end of the statement leaves the line open. */
Point basic_print_item(Basic *basic)
{
    if (at_statement_end(basic))
        return AT_STATEMENT_END;
    if (accept(basic, ';'))
        return AT_PRINT_ITEM;
    if (accept(basic, ',')) {
        ask(basic, AT_MEASURE);
        return AT_NEXT_ZONE;
    }
    if (accept(basic, TOKEN_TAB))
        return basic_take_arguments(basic, FORM_TAB);
    if (accept(basic, TOKEN_SPC))
        return basic_take_arguments(basic, FORM_SPC);
    return evaluate(basic, accept(basic, TOKEN_USING) ? AT_USING_FORMAT : AT_PRINT_VALUE);
}

Point basic_print_value(Basic *basic)
{
    spend(basic, COST_ITEM);
    if (basic->value.type == TYPE_STRING) {
        basic_release(basic, basic->value);
        write_item(basic, basic->value.string);
        return AT_PRINT;
    }
    char text[NUMERAL_SIZE + 2];
    const int length = basic_signed_numeral(basic, text, basic->value);
    text[length] = ' ';
    write_item(basic, basic_to_scratch(basic, text, length + 1));
    return AT_PRINT;
}

Point basic_next_zone(Basic *basic)
{
    const int used = low_byte(basic->guest->h - 1), width = basic->guest->e;
    const int zone = max_int(byte_at(basic, basic->at->zone), 1), gap = zone - used % zone;
    if (width != UNLIMITED_WIDTH && used > 0 && used + gap + zone > width)
        new_line(basic);
    else
        write_spaces(basic, gap);
    return AT_PRINT_ITEM;
}

Point basic_print_gap(Basic *basic)
{
    push(basic->guest, max_int(integer_argument(basic, 0), 0));
    ask(basic, AT_MEASURE);
    return basic->keyword == FORM_TAB ? AT_TAB_MEASURED : AT_SPC_MEASURED;
}

/* TAB and SPC count modulo the width. */
static int measured_modulus(const Basic *basic)
{
    return basic->guest->e == UNLIMITED_WIDTH ? UINT8_MAX + 1 : max_int(basic->guest->e, 1);
}

Point basic_spc_measured(Basic *basic)
{
    write_spaces(basic, pop(basic->guest) % measured_modulus(basic));
    return AT_PRINT_ITEM;
}

Point basic_tab_measured(Basic *basic)
{
    const int position = basic->guest->h, width = measured_modulus(basic);
    const int column = max_int(pop(basic->guest) - 1, 0) % width + 1;
    if (column < position)
        new_line(basic);
    write_spaces(basic, column - (column < position ? 1 : position));
    return AT_PRINT_ITEM;
}

/* ---- USING. The format is on the stack of values, and the place in it on the machine's. ---- */

typedef struct Format {
    String string;
    uint8_t text[LONGEST_STRING + 1];
    int at;
} Format;

static void pop_format(Basic *basic, Format *format)
{
    format->string = value_at(basic, word_at(basic, basic->at->stack_top) + SLOT_VALUE, TYPE_STRING).string;
    basic_read_string(basic, format->string, format->text);
    format->at = min_int(pop(basic->guest), format->string.length);
}

/* The length of a field for a string that begins here, or 0. */
static int string_field(const Format *format)
{
    const char *text = (const char *)format->text + format->at;
    if (*text == '!' || *text == '&')
        return 1;
    const size_t spaces = *text == '\\' ? strspn(text + 1, " ") : 0;
    return *text == '\\' && text[1 + spaces] == '\\' ? (int)spaces + 2 : 0;
}

static Picture picture_at(const Basic *basic, const Format *format)
{
    return basic_read_picture(format->text + format->at, format->string.length - format->at, basic->is_11);
}

/* Writes the next character if it belongs to no field. An underscore takes the meaning from the one after it. */
static bool write_literal(Basic *basic, Format *format)
{
    if (format->at == format->string.length || string_field(format) || picture_at(basic, format).length)
        return false;
    if (format->text[format->at] == '_' && format->at + 1 < format->string.length)
        format->at++;
    write_text(basic, format->string.address + format->at++, 1);
    return true;
}

static void write_string_field(Basic *basic, Format *format)
{
    const Value value = basic_convert(basic, basic->value, TYPE_STRING);
    const int length = string_field(format), width = format->text[format->at] == '&' ? value.string.length : length;
    basic_release(basic, value);
    write_text(basic, value.string.address, min_int(value.string.length, width));
    write_spaces(basic, width - value.string.length);
    format->at += length;
}

static void write_number_field(Basic *basic, Format *format)
{
    const Picture picture = picture_at(basic, format);
    char text[NUMERAL_SIZE];
    const int length =
        require_number(basic, basic->value) ? basic_format_picture(text, basic->value, &picture, basic->is_11) : -1;
    if (length < 0) {
        fail(basic, ERROR_IMPROPER_ARGUMENT);
        return;
    }
    spend(basic, COST_PICTURE + basic_conversion_cost(basic->value));
    const String said = basic_to_scratch(basic, text, length);
    write_text(basic, said.address, said.length);
    format->at += picture.length;
}

Point basic_using_format(Basic *basic)
{
    push_value(basic, basic_convert(basic, basic->value, TYPE_STRING));
    expect(basic, ';');
    push(basic->guest, 0);
    return evaluate(basic, AT_USING_FIELD);
}

Point basic_using_field(Basic *basic)
{
    Format format;
    pop_format(basic, &format);
    Point next = AT_USING_FIELD;
    if (!write_literal(basic, &format)) {
        if (format.at == format.string.length)
            return fail(basic, ERROR_IMPROPER_ARGUMENT);
        if (string_field(&format))
            write_string_field(basic, &format);
        else
            write_number_field(basic, &format);
        next = AT_USING_TAIL;
    }
    push(basic->guest, format.at);
    return next;
}

Point basic_using_tail(Basic *basic)
{
    Format format;
    pop_format(basic, &format);
    if (write_literal(basic, &format)) {
        push(basic->guest, format.at);
        return AT_USING_TAIL;
    }
    if (at_statement_end(basic))
        new_line(basic);
    else if (!accept(basic, ','))
        expect(basic, ';');
    if (at_statement_end(basic)) {
        basic_release(basic, pop_value(basic));
        return AT_STATEMENT_END;
    }
    push(basic->guest, format.at == format.string.length ? 0 : format.at);
    return evaluate(basic, AT_USING_FIELD);
}

/* ---- WRITE ---- */

Point basic_write_items(Basic *basic)
{
    return at_statement_end(basic) ? AT_PRINT : evaluate(basic, AT_WRITE_VALUE);
}

Point basic_write_value(Basic *basic)
{
    const Value value = basic->value;
    spend(basic, COST_ITEM);
    if (value.type == TYPE_STRING) {
        basic_release(basic, value);
        basic_say(basic, "\"");
        write_text(basic, value.string.address, value.string.length);
        basic_say(basic, "\"");
    } else {
        char text[NUMERAL_SIZE + 1];
        basic_signed_numeral(basic, text, value);
        basic_say(basic, "%s", text + (*text == ' '));
    }
    if (at_statement_end(basic))
        return AT_PRINT;
    if (!accept(basic, ';'))
        expect(basic, ',');
    basic_say(basic, ",");
    return evaluate(basic, AT_WRITE_VALUE);
}

/* ---- Settings and positions ---- */

Point basic_zone(Basic *basic)
{
    set_byte(basic, basic->at->zone, integer_argument(basic, 0));
    return AT_STATEMENT_END;
}

Point basic_width(Basic *basic)
{
    set_byte(basic, basic->at->printer_width, integer_argument(basic, 0));
    return AT_STATEMENT_END;
}

/* POS and VPOS. */
Point basic_pos(Basic *basic)
{
    push(basic->guest, selected_stream(basic));
    push(basic->guest, basic->keyword);
    select_stream(basic, integer_argument(basic, 0));
    ask(basic, AT_MEASURE);
    return AT_POSITION_MEASURED;
}

Point basic_position_measured(Basic *basic)
{
    Guest *guest = basic->guest;
    const int position = pop(guest) == FUNCTION_POS ? guest->h : guest->l;
    select_stream(basic, pop(guest));
    return give(basic, integer_value(position));
}
