#include "os/cpc/basic/numerals.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Reading ---- */

enum { LARGEST_EXPONENT = 999 };

/* Digits beyond this only move the point. */
static const uint64_t fullest_mantissa = 0xFFFFFFFFFFULL / 10;

static int digit_value(int character)
{
    if (is_digit(character))
        return character - '0';
    return is_letter(character) ? ascii_upper(character) - 'A' + 10 : UINT8_MAX;
}

static Numeral read_radix(const uint8_t *text)
{
    text = past_blanks(text);
    const int prefix = ascii_upper(*text), radix = prefix == 'X' ? 2 : 16;
    if (prefix == 'X' || prefix == 'H')
        text = past_blanks(text + 1);
    if (digit_value(*text) >= radix)
        return (Numeral){ERROR_TYPE_MISMATCH, integer_value(0), radix, text};
    int word = 0;
    for (; digit_value(*text) < radix; text++)
        word = min_int(word * radix + digit_value(*text), UINT16_MAX + 1);
    return (Numeral){word > UINT16_MAX ? ERROR_OVERFLOW : ERROR_NONE, integer_value(signed_word(word)), radix, text};
}

/* Moves past "E-12" and the like, if that is what comes next. */
static bool read_exponent(const uint8_t **text, int *exponent)
{
    const uint8_t *at = past_blanks(*text);
    if (ascii_upper(*at) != 'E')
        return false;
    at = past_blanks(at + 1);
    const bool negative = *at == '-';
    if (*at == '-' || *at == '+')
        at = past_blanks(at + 1);
    if (!is_digit(*at))
        return false;
    int size = 0;
    for (; is_digit(*at); at++)
        size = min_int(size * 10 + *at - '0', LARGEST_EXPONENT);
    *text = at;
    *exponent += negative ? -size : size;
    return true;
}

static Numeral read_decimal(const uint8_t *text)
{
    uint64_t mantissa = 0;
    int exponent = 0;
    bool point = false, digits = false;
    for (const uint8_t *at = text; is_digit(*at) || (*at == '.' && !point); at = past_blanks(text)) {
        text = at + 1;
        if (*at == '.') {
            point = true;
            continue;
        }
        digits = true;
        if (mantissa <= fullest_mantissa)
            mantissa = mantissa * 10 + (unsigned)(*at - '0');
        else
            exponent++;
        exponent -= point;
    }
    if (!digits)
        return (Numeral){ERROR_TYPE_MISMATCH, integer_value(0), 10, text};
    if (!read_exponent(&text, &exponent) && !point && mantissa <= INT16_MAX)
        return (Numeral){ERROR_NONE, integer_value((int)mantissa), 10, text};
    Real real;
    real_from_scaled(&real, mantissa, 0, false);
    const bool fits = real_scale_10(&real, exponent) == REAL_OK;
    return (Numeral){fits ? ERROR_NONE : ERROR_OVERFLOW, real_value(real), 10, text};
}

Numeral basic_read_constant(const uint8_t *text)
{
    return *text == '&' ? read_radix(text + 1) : read_decimal(text);
}

Numeral basic_read_number(const uint8_t *text)
{
    text = past_blanks(text);
    if (*text == '&' || *text == '.' || is_digit(*text))
        return basic_read_constant(text);
    if (*text != '-' && *text != '+')
        return (Numeral){ERROR_NONE, integer_value(0), 10, text};
    Numeral numeral = read_decimal(past_blanks(text + 1));
    if (*text == '-' && numeral.value.type == TYPE_INTEGER)
        numeral.value.integer = -numeral.value.integer;
    else if (*text == '-')
        numeral.value.real = real_negated(numeral.value.real);
    return numeral;
}

int basic_read_line_number(const uint8_t **text)
{
    const uint8_t *at = *text;
    int number = 0;
    for (; is_digit(*at); at++)
        number = min_int(number * 10 + *at - '0', UINT16_MAX + 1);
    if (number == 0 || number > UINT16_MAX)
        return 0;
    *text = at;
    return number;
}

/* ---- Writing ---- */

/* The size of a number: 0.DIGITS times ten to the power of `point`. Zero has no digits, and no others end in 0. */
typedef struct Decimal {
    char digits[ALL_FIGURES];
    int count, point;
} Decimal;

static void trim_zeros(Decimal *decimal)
{
    while (decimal->count > 0 && decimal->digits[decimal->count - 1] == '0')
        decimal->count--;
}

static Decimal decimal_of(Value number)
{
    RealDigits size =
        number.type == TYPE_REAL ? real_digits(number.real) : (RealDigits){(uint32_t)abs(number.integer), 0};
    Decimal decimal = {.count = 0};
    for (uint32_t rest = size.digits; rest && decimal.count < ALL_FIGURES; rest /= 10)
        decimal.count++;
    for (int i = decimal.count - 1; i >= 0; i--, size.digits /= 10)
        decimal.digits[i] = (char)('0' + size.digits % 10);
    decimal.point = decimal.count + size.power;
    trim_zeros(&decimal);
    return decimal;
}

static void round_to_figures(Decimal *decimal, int figures)
{
    if (figures >= decimal->count)
        return;
    const bool up = figures >= 0 && decimal->digits[figures] >= '5';
    decimal->count = max_int(figures, 0);
    while (up && decimal->count > 0 && decimal->digits[decimal->count - 1] == '9')
        decimal->count--;
    if (up && decimal->count == 0)
        *decimal = (Decimal){{'1'}, 1, decimal->point + 1};
    else if (up)
        decimal->digits[decimal->count - 1]++;
    trim_zeros(decimal);
}

static char digit_at(const Decimal *decimal, int place)
{
    return (char)(place >= 0 && place < decimal->count ? decimal->digits[place] : '0');
}

static char *write_digits(char *out, const Decimal *decimal, int from, int to)
{
    for (int place = from; place < to; place++)
        *out++ = digit_at(decimal, place);
    return out;
}

static char *write_exponent(char *out, int exponent)
{
    *out++ = 'E';
    *out++ = exponent < 0 ? '-' : '+';
    *out++ = (char)('0' + abs(exponent) / 10);
    *out++ = (char)('0' + abs(exponent) % 10);
    return out;
}

static int close_text(const char *text, char *end)
{
    *end = '\0';
    return (int)(end - text);
}

int basic_format_number(char text[NUMERAL_SIZE], Value number, int figures)
{
    Decimal decimal = decimal_of(number);
    char *out = text;
    if (sign_of(number) < 0)
        *out++ = '-';
    const bool plain = decimal.point <= ALL_FIGURES && decimal.count - decimal.point <= ALL_FIGURES;
    const int shown = plain ? decimal.count : min_int(decimal.count, figures);
    round_to_figures(&decimal, shown);
    const int point = plain ? decimal.point : 1;
    out = write_digits(out, &decimal, min_int(point - 1, 0), point);
    if (shown > point) {
        *out++ = '.';
        out = write_digits(out, &decimal, point, shown);
    }
    return close_text(text, plain ? out : write_exponent(out, decimal.point - 1));
}

int basic_format_radix(char text[NUMERAL_SIZE], int word, int radix, int least_digits)
{
    int length = 1;
    for (int rest = to_word(word) / radix; rest; rest /= radix)
        length++;
    length = max_int(length, least_digits);
    for (int i = length - 1, rest = to_word(word); i >= 0; i--, rest /= radix)
        text[i] = "0123456789ABCDEF"[rest % radix];
    return close_text(text, text + length);
}

/* ---- Pictures ---- */

enum { POUND_SIGN = 0xA3, EXPONENT_PLACES = 4 };

typedef struct Format {
    const uint8_t *text;
    int length, at;
} Format;

static int ahead(const Format *format, int distance)
{
    return format->at + distance < format->length ? format->text[format->at + distance] : 0;
}

static bool take(Format *format, int character, int count)
{
    for (int i = 0; i < count; i++)
        if (ahead(format, i) != character)
            return false;
    format->at += count;
    return true;
}

Picture basic_read_picture(const uint8_t *text, int length, bool is_11)
{
    Format format = {text, length, 0};
    Picture picture = {.plus = take(&format, '+', 1)};
    picture.stars = take(&format, '*', 2);
    const int currency = is_11 && ahead(&format, 0) == POUND_SIGN ? POUND_SIGN : '$';
    if (take(&format, currency, picture.stars ? 1 : 2))
        picture.currency = (char)currency;
    if (!picture.stars && !picture.currency && ahead(&format, ahead(&format, 0) == '.') != '#')
        return (Picture){0};
    for (; ahead(&format, 0) == '#' || ahead(&format, 0) == ','; format.at++)
        picture.commas |= ahead(&format, 0) == ',';
    picture.before = format.at;
    picture.point = take(&format, '.', 1);
    while (picture.point && take(&format, '#', 1))
        picture.after++;
    picture.exponent = take(&format, '^', EXPONENT_PLACES);
    if (!picture.plus && (ahead(&format, 0) == '+' || ahead(&format, 0) == '-'))
        picture.trailing = (char)text[format.at++];
    picture.length = format.at;
    return picture;
}

/* Rounds a number for its picture. With an exponent, which it returns, it also moves the point to fill the places. */
static int fit_to_picture(Decimal *decimal, const Picture *picture, bool is_11)
{
    if (!picture->exponent) {
        round_to_figures(decimal, decimal->point + picture->after);
        return 0;
    }
    int places = max_int(picture->before - !picture->trailing - (picture->currency != 0), picture->after == 0);
    if (picture->commas && is_11)
        places -= places / 4;
    round_to_figures(decimal, places + picture->after);
    if (decimal->count == 0)
        return 0;
    const int exponent = decimal->point - places;
    decimal->point = places;
    return exponent;
}

/* All that comes before the point, but for padding. */
static char *write_whole_part(char *out, const Decimal *decimal, const Picture *picture, bool negative, bool is_11)
{
    const char *const start = out;
    if (picture->plus || (negative && !picture->trailing))
        *out++ = negative ? '-' : '+';
    if (picture->currency)
        *out++ = picture->currency;
    const int places = decimal->count ? decimal->point : 0;
    for (int place = 0; place < places; place++) {
        if (picture->commas && place > 0 && (places - place) % 3 == 0)
            *out++ = ',';
        *out++ = digit_at(decimal, place);
    }
    const bool keeps_sign_place = is_11 && picture->exponent && !picture->plus && !picture->trailing && !negative;
    if (places <= 0 && (out - start + keeps_sign_place < picture->before || !picture->point))
        *out++ = '0';
    return out;
}

/* No more than WIDEST_PICTURE digits are written: decimals give way first, and then the number takes an exponent. */
static Picture picture_for_size(Picture picture, const Decimal *decimal)
{
    if (decimal->point > WIDEST_PICTURE)
        picture.exponent = true;
    else if (!picture.exponent)
        picture.after = min_int(picture.after, WIDEST_PICTURE - decimal->point);
    return picture;
}

int basic_format_picture(char text[NUMERAL_SIZE], Value number, const Picture *given, bool is_11)
{
    if (given->before + given->point + given->after > WIDEST_PICTURE)
        return -1;
    Decimal decimal = decimal_of(number);
    const Picture adapted = is_11 ? picture_for_size(*given, &decimal) : *given, *picture = &adapted;
    const int exponent = fit_to_picture(&decimal, picture, is_11);
    const bool negative = sign_of(number) < 0 && (decimal.count > 0 || !is_11);
    char whole[NUMERAL_SIZE];
    const int length = (int)(write_whole_part(whole, &decimal, picture, negative, is_11) - whole);
    const bool lacks_sign_place =
        picture->exponent && !picture->trailing && picture->before < (is_11 && !picture->after ? 2 : 1);

    char *out = text;
    if (length > picture->before || lacks_sign_place || picture->exponent != given->exponent)
        *out++ = '%';
    if (length > picture->before && !is_11 && !picture->exponent && decimal.point > ALL_FIGURES) {
        basic_format_number(whole, number, ALL_FIGURES);
        return snprintf(text, NUMERAL_SIZE, "%%%s%.20s", negative ? "" : " ", whole);
    }
    for (int i = length; i < picture->before; i++)
        *out++ = picture->stars ? '*' : ' ';
    memcpy(out, whole, (size_t)length);
    out += length;
    if (picture->point)
        *out++ = '.';
    out = write_digits(out, &decimal, decimal.point, decimal.point + picture->after);
    if (picture->exponent)
        out = write_exponent(out, exponent);
    if (picture->trailing)
        *out++ = (char)(negative ? '-' : picture->trailing == '+' ? '+' : ' ');
    return close_text(text, out);
}
