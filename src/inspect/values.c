#include "inspect/values.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_SHOWN = 40 };

static void append_escaped(Bytes *text, int code, int quote)
{
    if (code == '\n' || code == '\r')
        bytes_append_text(text, code == '\n' ? "\\n" : "\\r");
    else if (code < ' ' || code > '~')
        bytes_printf(text, "\\x%02X", (unsigned)code);
    else
        bytes_printf(text, code == quote || code == '\\' ? "\\%c" : "%c", code);
}

static void append_string(Bytes *text, const Guest *guest, ValueType type, int address)
{
    bool more = true;
    bytes_append_byte(text, '"');
    for (int i = 0; more && text->size < LONGEST_SHOWN; i++) {
        const int code = peek_ram(guest, address + i);
        more = type == TYPE_TEXT        ? i < guest->b
               : type == TYPE_TEXT_ZERO ? code != 0
                                        : type != TYPE_TEXT_DOLLAR || code != '$';
        if (more)
            append_escaped(text, type == TYPE_TEXT_BIT_7 ? code & 0x7F : code, '"');
        if (type == TYPE_TEXT_BIT_7 && code & 0x80)
            more = false;
    }
    bytes_append_text(text, more ? "\"..." : "\"");
}

/* The CPC's form: four bytes of mantissa, low first, with the sign in place of the leading 1, then the exponent. */
static double real_at(const Guest *guest, int address)
{
    uint8_t bytes[5];
    peek_block(guest, address, bytes, sizeof bytes);
    const double size = bytes[4] ? ldexp(load_le32(bytes) | 0x80000000U, bytes[4] - 128 - 32) : 0;
    return bytes[4] && bytes[3] & 0x80 ? -size : size;
}

void value_fcb_name(const Guest *guest, int address, char name[FCB_NAME_SIZE])
{
    enum { EXTENSION = 9, END = 12, DRIVES = 16 };
    const int drive = peek(guest, address);
    int length = drive >= 1 && drive <= DRIVES ? snprintf(name, FCB_NAME_SIZE, "%c:", 'A' + drive - 1) : 0;
    for (int i = 1; i < END; i++) {
        const int code = peek(guest, address + i) & 0x7F;
        if (i == EXTENSION && code != ' ')
            name[length++] = '.';
        if (code != ' ')
            name[length++] = (char)(code < ' ' || code > '~' ? '?' : code);
    }
    name[length] = 0;
}

static void append_pointer(Bytes *text, const Guest *guest, const Symbols *symbols, ValueType type, int address)
{
    const Symbol *symbol = symbols_nearest(symbols, address, true);
    char name[FCB_NAME_SIZE];
    bytes_printf(text, "0x%04X", (unsigned)address);
    if (type == TYPE_ADDRESS) {
        if (symbol && symbol->address == address) {
            bytes_append_text(text, " <");
            for (const char *at = symbols_text(symbols, symbol->name); *at; at++)
                append_escaped(text, (unsigned char)*at, 0);
            bytes_append_byte(text, '>');
        }
    } else if (type == TYPE_REAL) {
        bytes_printf(text, " (%.9g)", real_at(guest, address));
    } else if (type == TYPE_FCB) {
        value_fcb_name(guest, address, name);
        bytes_printf(text, " \"%s\"", name);
    } else {
        bytes_append_byte(text, ' ');
        append_string(text, guest, type, address);
    }
}

static void append_plain(Bytes *text, const Parameter *parameter, int64_t number)
{
    if (parameter->type == TYPE_FLAG) {
        bytes_append_text(text, number ? "yes" : "no");
    } else if (parameter->type == TYPE_BYTE) {
        bytes_printf(text, "0x%0*llX", 2 * parameter->location.count, (unsigned long long)number);
    } else if (parameter->type == TYPE_CHAR) {
        bytes_append_byte(text, '\'');
        append_escaped(text, (int)(number & 0xFF), '\'');
        bytes_append_byte(text, '\'');
    } else {
        bytes_printf(text, "%lld", (long long)number);
    }
}

JbValue value_decode(const Guest *guest, const Symbols *symbols, const Parameter *parameter)
{
    JbValue value = {.number = location_value(guest, parameter->location)};
    const int64_t sign = (int64_t)1 << (8 * parameter->location.count - 1);
    if (parameter->type == TYPE_SIGNED)
        value.number = (value.number ^ sign) - sign;
    memcpy(value.place, parameter->place, sizeof value.place);
    memcpy(value.name, parameter->name, sizeof value.name);

    Bytes text = {0};
    if (parameter->type >= TYPE_ADDRESS)
        append_pointer(&text, guest, symbols, parameter->type, (int)(value.number & 0xFFFF));
    else
        append_plain(&text, parameter, value.number);
    if (text.data)
        memcpy(value.text, text.data, min_size(text.size, sizeof value.text - 1));
    bytes_free(&text);
    return value;
}
