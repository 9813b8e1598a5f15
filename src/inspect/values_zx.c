/* The Spectrum's numbers, and the bytes that follow its restarts, decoded for people. */
#include "inspect/values.h"
#include "os/zx/calculator/operations.h"
#include "os/zx/zx.h"

#include <math.h>

enum { ERROR_RESTART = 0x0008, CALCULATOR_RESTART = 0x0028, LONGEST_SHOWN = 76 };
enum { GROUP_MASK = 0xE0, PARAMETER_MASK = 0x1F, SHORT_EXPONENT_MASK = 0x3F, SHORT_EXPONENT_BIAS = 0x50 };

/* The exponent, then the mantissa, high first, with the sign in place of the leading 1; or 0, a sign and a word. */
static double number_from(const uint8_t *bytes)
{
    if (!bytes[0])
        return load_le16(bytes + 2) - (bytes[1] ? 0x10000 : 0);
    const uint32_t mantissa = (uint32_t)(bytes[1] | 0x80) << 24 | (uint32_t)(bytes[2] << 16 | bytes[3] << 8 | bytes[4]);
    return ldexp(bytes[1] & 0x80 ? -(double)mantissa : mantissa, bytes[0] - 128 - 32);
}

double zx_value_real(const Guest *guest, int address)
{
    uint8_t bytes[ZX_NUMBER_SIZE];
    peek_block(guest, address, bytes, sizeof bytes);
    return number_from(bytes);
}

/* The first byte gives the length of the mantissa and a short exponent, or 0 if the exponent has a byte of its own. */
static double read_packed_number(const Guest *guest, int *at)
{
    const int first = peek(guest, (*at)++);
    const int exponent = first & SHORT_EXPONENT_MASK ? first & SHORT_EXPONENT_MASK : peek(guest, (*at)++);
    uint8_t bytes[ZX_NUMBER_SIZE] = {low_byte(exponent + SHORT_EXPONENT_BIAS)};
    for (int i = 0; i <= first >> 6; i++)
        bytes[1 + i] = peek(guest, (*at)++);
    return number_from(bytes);
}

static const char *operation_name(int literal)
{
    /* clang-format off */
    static const char *const names[] = {
        "jump-if-true", "exchange", "delete", "subtract", "multiply", "divide", "power", "or",
        "and", "<=", ">=", "<>", ">", "<", "=", "add",
        "$and", "$<=", "$>=", "$<>", "$>", "$<", "$=", "join",
        "val$", "usr$", "read-in", "negate", "code", "val", "len", "sin",
        "cos", "tan", "asn", "acs", "atn", "ln", "exp", "int",
        "sqr", "sgn", "abs", "peek", "in", "usr", "str$", "chr$",
        "not", "duplicate", "modulus", "jump", "number", "loop", "<0", ">0",
        "end", "reduce-angle", "truncate", "from-breg", "times-power-of-ten", "floating"};
    /* clang-format on */
    return (size_t)literal < COUNT_OF(names) ? names[literal] : "?";
}

static void append_grouped_literal(Bytes *text, const Guest *guest, int literal, int *at)
{
    static const char *const constants[] = {"0", "1", "0.5", "pi/2", "10"};
    const int parameter = literal & PARAMETER_MASK;
    switch (literal & GROUP_MASK) {
    case OP_SERIES:
        bytes_printf(text, "series(%d)", parameter);
        for (int i = 0; i < parameter; i++)
            read_packed_number(guest, at);
        break;
    case OP_CONSTANT:
        bytes_append_text(text, (size_t)parameter < COUNT_OF(constants) ? constants[parameter] : "?");
        break;
    case OP_STORE: bytes_printf(text, "store(%d)", parameter); break;
    default: bytes_printf(text, "recall(%d)", parameter); break;
    }
}

/* As they lie in memory, up to the first end: jumps are shown, not followed. */
static void append_literals(Bytes *text, const Guest *guest, int at)
{
    int literal = -1;
    bytes_append_byte(text, '[');
    while (literal != OP_END && text->size < LONGEST_SHOWN && !text->failed) {
        bytes_append_text(text, literal < 0 ? "" : " ");
        literal = peek(guest, at++);
        if (literal >= OP_SERIES)
            append_grouped_literal(text, guest, literal, &at);
        else if (literal == OP_LITERAL_NUMBER)
            bytes_printf(text, "%.9g", read_packed_number(guest, &at));
        else if (literal == OP_JUMP || literal == OP_JUMP_IF_TRUE || literal == OP_LOOP)
            bytes_printf(text, "%s(%+d)", operation_name(literal), signed_byte(peek(guest, at++)));
        else
            bytes_append_text(text, operation_name(literal));
    }
    bytes_append_text(text, literal == OP_END ? "]" : " ...]");
}

bool zx_value_inline(const Guest *guest, const Entry *entry, JbValue *value)
{
    static const char reports[] = "0123456789ABCDEFGHIJKLMNOPQR";
    const int at = stacked(guest, 0), number = entry->info.number;
    if (entry->rom != &zx_main_rom || (number != ERROR_RESTART && number != CALCULATOR_RESTART))
        return false;
    Bytes text = {0};
    const size_t report = low_byte(peek(guest, at) + 1);
    if (number == CALCULATOR_RESTART)
        append_literals(&text, guest, at);
    else if (report < sizeof reports - 1)
        bytes_printf(&text, "0x%02X (report %c)", peek(guest, at), reports[report]);
    else
        bytes_printf(&text, "0x%02X", peek(guest, at));
    *value = value_inline(number == ERROR_RESTART ? "code" : "literals", peek(guest, at), &text);
    return true;
}
