/* Functions that take or give strings, and the MID$ statement. */
#include "base/text.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

#include <string.h>

enum {
    COST_INTEGER_DIGITS = 380,
    COST_REAL_DIGITS = 5070,
    COST_DIGIT = 150,
    COST_REAL_NUMERAL = 1700,
    COST_CHARACTER = 30
};

static Point give_text(Basic *basic, const void *text, int length)
{
    return give(basic, basic_make_string(basic, text, length));
}

/* ---- Characters ---- */

Point basic_len(Basic *basic)
{
    return give(basic, integer_value(string_argument(basic, 0).length));
}

static int first_character(Basic *basic, String string)
{
    if (string.length == 0)
        fail(basic, ERROR_IMPROPER_ARGUMENT);
    return byte_at(basic, string.address);
}

Point basic_asc(Basic *basic)
{
    return give(basic, integer_value(first_character(basic, string_argument(basic, 0))));
}

static Point give_repeated(Basic *basic, int character, int count)
{
    uint8_t text[LONGEST_STRING];
    memset(text, character, (size_t)count);
    return give_text(basic, text, count);
}

Point basic_chr(Basic *basic)
{
    return give_repeated(basic, byte_argument(basic, 0), 1);
}

Point basic_space(Basic *basic)
{
    return give_repeated(basic, ' ', byte_argument(basic, 0));
}

Point basic_string(Basic *basic)
{
    const Value model = argument(basic, 1);
    const int character = model.type == TYPE_STRING ? first_character(basic, model.string)
                                                    : in_range(basic, to_integer(basic, model), 0, UINT8_MAX);
    return give_repeated(basic, character, byte_argument(basic, 0));
}

/* UPPER$ and LOWER$. */
Point basic_change_case(Basic *basic)
{
    const String string = string_argument(basic, 0);
    uint8_t text[LONGEST_STRING + 1];
    basic_read_string(basic, string, text);
    for (int i = 0; i < string.length; i++)
        text[i] = low_byte(basic->keyword == FUNCTION_UPPER ? ascii_upper(text[i]) : ascii_lower(text[i]));
    spend(basic, COST_CHARACTER * string.length);
    return give_text(basic, text, string.length);
}

/* ---- Parts ---- */

/* LEFT$, RIGHT$ and MID$. */
Point basic_substring(Basic *basic)
{
    const String string = string_argument(basic, 0);
    int start = 0, length = min_int(byte_argument(basic, 1), string.length);
    if (basic->keyword == FUNCTION_RIGHT) {
        start = string.length - length;
    } else if (basic->keyword == FORM_MID) {
        start = byte_argument(basic, 1) - 1;
        length = min_int(optional_argument(basic, 2, LONGEST_STRING), string.length - start);
    }
    return give(basic, basic_copy_string(basic, string.address + start, length));
}

Point basic_instr(Basic *basic)
{
    const bool has_start = argument(basic, 0).type != TYPE_STRING;
    const int start = has_start ? in_range(basic, to_integer(basic, argument(basic, 0)), 1, LONGEST_STRING) : 1;
    if (basic->argument_count != 2 + has_start)
        return fail(basic, ERROR_SYNTAX);
    const String whole = string_argument(basic, has_start), part = string_argument(basic, has_start + 1);
    uint8_t text[LONGEST_STRING + 1], wanted[LONGEST_STRING + 1];
    basic_read_string(basic, whole, text);
    basic_read_string(basic, part, wanted);
    for (int at = start - 1; at < whole.length && at + part.length <= whole.length; at++) {
        spend(basic, COST_CHARACTER);
        if (memcmp(text + at, wanted, part.length) == 0)
            return give(basic, integer_value(at + 1));
    }
    return give(basic, integer_value(0));
}

Point basic_mid_statement(Basic *basic)
{
    return expect(basic, '(') ? basic_take_target(basic, AT_MID_TARGET) : AT_RAISE_ERROR;
}

Point basic_mid_target(Basic *basic)
{
    if (basic->target.type != TYPE_STRING)
        return fail(basic, ERROR_TYPE_MISMATCH);
    basic_detach_string(basic, basic->target.address);
    push(basic->guest, basic->target.address);
    return basic_take_arguments(basic, FORM_MID_STATEMENT);
}

/* The copy goes forwards a byte at a time, so a string that is copied into itself repeats. */
Point basic_mid_replace(Basic *basic)
{
    const String target = value_at(basic, pop(basic->guest), TYPE_STRING).string;
    const String source = string_argument(basic, basic->argument_count - 1);
    const int start = byte_argument(basic, 0) - 1,
              most = basic->argument_count > 2 ? byte_argument(basic, 1) : LONGEST_STRING;
    if (start >= target.length && !basic->is_11)
        return fail(basic, ERROR_IMPROPER_ARGUMENT);
    for (int i = 0; i < min_int(min_int(most, source.length), target.length - start); i++)
        set_byte(basic, target.address + start + i, byte_at(basic, source.address + i));
    return AT_STATEMENT_END;
}

/* ---- Numbers ---- */

int basic_conversion_cost(Value number)
{
    return number.type == TYPE_REAL ? COST_REAL_DIGITS : COST_INTEGER_DIGITS;
}

int basic_numeral_cost(const Numeral *numeral, const uint8_t *start)
{
    return COST_DIGIT * (int)(numeral->end - start) + (numeral->value.type == TYPE_REAL ? COST_REAL_NUMERAL : 0);
}

int basic_signed_numeral(Basic *basic, char *text, Value number)
{
    const bool positive = sign_of(number) >= 0;
    spend(basic, basic_conversion_cost(number));
    text[0] = ' ';
    return positive + basic_format_number(text + positive, number, PRINTED_FIGURES);
}

Point basic_str(Basic *basic)
{
    char text[NUMERAL_SIZE + 1];
    return give_text(basic, text, basic_signed_numeral(basic, text, argument(basic, 0)));
}

Point basic_val(Basic *basic)
{
    uint8_t text[LONGEST_STRING + 1];
    basic_read_string(basic, string_argument(basic, 0), text);
    const Numeral numeral = basic_read_number(text);
    spend(basic, basic_numeral_cost(&numeral, text));
    return numeral.error ? fail(basic, (int)numeral.error) : give(basic, numeral.value);
}

/* HEX$ and BIN$. */
Point basic_radix_string(Basic *basic)
{
    enum { WIDEST = 16 };
    char text[NUMERAL_SIZE];
    const int width = in_range(basic, optional_argument(basic, 1, 0), 0, WIDEST);
    return give_text(
        basic, text,
        basic_format_radix(text, address_argument(basic, 0), basic->keyword == FUNCTION_HEX ? 16 : 2, width));
}

/* 1.0 wants its opening bracket twice. */
Point basic_dec(Basic *basic)
{
    return basic->is_11 || expect(basic, '(') ? basic_take_arguments(basic, FORM_DEC) : AT_RAISE_ERROR;
}

Point basic_dec_string(Basic *basic)
{
    const String string = string_argument(basic, 1);
    uint8_t format[LONGEST_STRING + 1];
    char text[NUMERAL_SIZE];
    basic_read_string(basic, string, format);
    const Picture picture = basic_read_picture(format, string.length, basic->is_11);
    const bool whole = picture.length > 0 && picture.length == string.length;
    const int length = whole ? basic_format_picture(text, argument(basic, 0), &picture, basic->is_11) : -1;
    spend(basic, basic_conversion_cost(argument(basic, 0)));
    return length < 0 ? fail(basic, ERROR_IMPROPER_ARGUMENT) : give_text(basic, text, length);
}
