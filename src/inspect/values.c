#include "inspect/values.h"

#include "os/cpc/entries.h"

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
double cpc_value_real(const Guest *guest, int address)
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

static void append_pointer(Bytes *text, const Inspector *inspector, ValueType type, int address)
{
    const Guest *guest = inspector_guest(inspector);
    const Symbols *symbols = &inspector->symbols;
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
        bytes_printf(text, " (%.9g)", inspector->conventions->real_at(guest, address));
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

static void take_text(JbValue *value, Bytes *text)
{
    if (text->data)
        memcpy(value->text, text->data, min_size(text->size, sizeof value->text - 1));
    bytes_free(text);
}

JbValue value_decode(const Inspector *inspector, const Parameter *parameter)
{
    JbValue value = {.number = location_value(inspector_guest(inspector), parameter->location)};
    const int64_t sign = (int64_t)1 << (8 * parameter->location.count - 1);
    if (parameter->type == TYPE_SIGNED)
        value.number = (value.number ^ sign) - sign;
    memcpy(value.place, parameter->place, sizeof value.place);
    memcpy(value.name, parameter->name, sizeof value.name);

    Bytes text = {0};
    if (parameter->type >= TYPE_ADDRESS)
        append_pointer(&text, inspector, parameter->type, (int)(value.number & 0xFFFF));
    else
        append_plain(&text, parameter, value.number);
    take_text(&value, &text);
    return value;
}

JbValue value_inline(const char *name, int number, Bytes *text)
{
    JbValue value = {.place = "inline", .number = number};
    snprintf(value.name, sizeof value.name, "%s", name);
    take_text(&value, text);
    return value;
}

bool cpc_value_inline(const Guest *guest, const Entry *entry, JbValue *value)
{
    const int restart = entry->info.number, word = peek_word(guest, stacked(guest, 0));
    if (restart != LOW_JUMP && restart != SIDE_CALL && restart != FAR_CALL && restart != FIRM_JUMP)
        return false;
    Bytes text = {0};
    bytes_printf(&text, "0x%04X", (unsigned)word);
    if (restart == FAR_CALL)
        bytes_printf(&text, " (0x%04X in ROM 0x%02X)", peek_word(guest, word), peek(guest, word + 2));
    *value = value_inline("address", word, &text);
    return true;
}
