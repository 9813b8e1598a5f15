#include "os/zx/basic/scanner.h"

#include "os/zx/core/memory.h"

enum { LARGEST_EXPONENT = 127, HIDDEN_NUMBER_SIZE = 1 + ZX_NUMBER_SIZE };

static int skip_blanks_up_to(const Guest *guest, int address, int mark)
{
    for (const int end = address + ZX_ADDRESSES; address < end;) {
        const int code = peek(guest, address);
        if (code > ' ' || code == CODE_ENTER || code == mark)
            break;
        address += 1 + zx_operand_count(code);
    }
    return to_word(address);
}

int zx_skip_blanks(const Guest *guest, int address)
{
    return skip_blanks_up_to(guest, address, CODE_ENTER);
}

int zx_skip_to_hidden_number(const Guest *guest, int address)
{
    return skip_blanks_up_to(guest, address, CODE_NUMBER);
}

/* Unlike those of a fraction, these digits may have no spaces between them. */
static ZxNumber scan_digits(Guest *guest)
{
    ZxNumber value = zx_small(0);
    int address = peek_word(guest, ZX_CH_ADD);
    for (const int end = address + ZX_ADDRESSES; address < end && zx_is_digit(peek(guest, address)); address++) {
        value = zx_add(zx_multiply(value, zx_small(10)), zx_small(peek(guest, address) - '0'));
        zx_charge(guest, COST_DIGIT);
    }
    poke_word(guest, ZX_CH_ADD, address);
    return value;
}

static int code_at_cursor(const Guest *guest)
{
    return peek(guest, peek_word(guest, ZX_CH_ADD));
}

static ZxNumber scan_fraction(Guest *guest, ZxNumber value)
{
    ZxNumber place = zx_small(1);
    for (int i = 0, code = code_at_cursor(guest); i < ZX_ADDRESSES && zx_is_digit(code);
         i++, code = zx_advance(guest)) {
        place = zx_divide(place, zx_small(10));
        value = zx_add(value, zx_multiply(zx_small(code - '0'), place));
        zx_charge(guest, COST_DIGIT + COST_DIVIDE + COST_MULTIPLY);
    }
    return value;
}

static ZxNumber scan_exponent(Guest *guest, ZxNumber value)
{
    const int sign = zx_advance(guest);
    if (!zx_require(guest, zx_is_digit(sign == '+' || sign == '-' ? zx_advance(guest) : sign), REPORT_NONSENSE))
        return value;
    const ZxNumber size = scan_digits(guest);
    if (size.fault || !zx_is_small(size) || zx_small_value(size) > LARGEST_EXPONENT)
        return zx_faulty(ZX_TOO_BIG);
    return zx_times_power_of_ten(value, sign == '-' ? -zx_small_value(size) : zx_small_value(size));
}

static ZxNumber scan_binary(Guest *guest)
{
    int value = 0;
    for (int i = 0; i < ZX_ADDRESSES && value <= UINT16_MAX && (zx_advance(guest) | 1) == '1'; i++)
        value = 2 * value + code_at_cursor(guest) - '0';
    return value > UINT16_MAX ? zx_faulty(ZX_TOO_BIG) : zx_small(value);
}

ZxNumber zx_scan_number(Guest *guest)
{
    const int first = code_at_cursor(guest);
    ZxNumber value = first == TOKEN_BIN ? scan_binary(guest) : scan_digits(guest);
    if (first != TOKEN_BIN && !value.fault && code_at_cursor(guest) == '.') {
        zx_require(guest, zx_is_digit(zx_advance(guest)) || first != '.', REPORT_NONSENSE);
        value = scan_fraction(guest, value);
    }
    if (first != TOKEN_BIN && !value.fault && !zx_raised(guest) && (code_at_cursor(guest) | ZX_LOWER_CASE) == 'e')
        value = scan_exponent(guest, value);
    zx_is_sound(guest, value);
    return value;
}

int zx_scan_line_number(Guest *guest)
{
    zx_scan_from(guest, peek_word(guest, ZX_E_LINE));
    const ZxNumber number = scan_digits(guest);
    return number.fault || !zx_is_small(number) ? ZX_LAST_LINE + 1 : zx_small_value(number);
}

/* The line closes up in one pass, and then the bytes left over are reclaimed together. */
void zx_remove_hidden_numbers(Guest *guest, int address)
{
    static const uint16_t pointers[] = {ZX_K_CUR, ZX_CH_ADD, ZX_X_PTR};
    const int end = peek_word(guest, ZX_STKBOT);
    int to = address, from = address;
    while (from < end && peek(guest, from) != CODE_ENTER) {
        const bool hidden = peek(guest, from) == CODE_NUMBER;
        const int size = hidden ? HIDDEN_NUMBER_SIZE : 1;
        for (size_t i = 0; i < COUNT_OF(pointers); i++) {
            const int pointer = peek_word(guest, pointers[i]);
            if (pointer >= from && pointer < from + size)
                poke_word(guest, pointers[i], to);
        }
        if (!hidden)
            poke(guest, to++, peek(guest, from));
        from += size;
    }
    if (from > to)
        zx_reclaim(guest, to, from - to);
}

static Step give_character(Guest *guest, int code)
{
    guest->a = low_byte(code);
    guest->hl = peek_word(guest, ZX_CH_ADD);
    set_carry_zero(guest, false, code == CODE_ENTER);
    return finish(guest, COST_SMALL);
}

static Step current_character(Guest *guest)
{
    return give_character(guest, zx_current(guest));
}

static Step next_character(Guest *guest)
{
    return give_character(guest, zx_advance(guest));
}

static Step byte_at_hl(Guest *guest)
{
    poke_word(guest, ZX_CH_ADD, guest->hl);
    guest->a = peek(guest, guest->hl);
    return finish(guest, COST_SMALL / 2);
}

static Step byte_after_hl(Guest *guest)
{
    guest->hl++;
    return byte_at_hl(guest);
}

static Step next_byte(Guest *guest)
{
    guest->hl = peek_word(guest, ZX_CH_ADD);
    return byte_after_hl(guest);
}

/* Unless carry is set, a code in A up to TAB moves CH_ADD to its last operand, counted from HL; it is taken to have one
 * at least. */
static Step pass_operands(Guest *guest)
{
    if (!flag(guest, FLAG_C) && guest->a <= CODE_TAB) {
        guest->hl = to_word(guest->hl + max_int(zx_operand_count(guest->a), 1));
        poke_word(guest, ZX_CH_ADD, guest->hl);
    }
    set_flag(guest, FLAG_C, true);
    return finish(guest, COST_SMALL / 2);
}

/* Gives carry for a code in A that the scanner passes over. */
static Step pass_if_blank(Guest *guest)
{
    const bool blank = guest->a <= ' ' && guest->a != CODE_ENTER;
    set_carry_zero(guest, blank, guest->a == CODE_ENTER);
    if (zx_operand_count(guest->a) == 0)
        return finish(guest, COST_SMALL / 2);
    set_flag(guest, FLAG_C, false);
    return pass_operands(guest);
}

static Step give_flag(Guest *guest, int mask, bool on)
{
    set_flag(guest, mask, on);
    return finish(guest, COST_SMALL);
}

static Step is_alphanumeric(Guest *guest)
{
    return give_flag(guest, FLAG_C, zx_is_alphanumeric(guest->a));
}

static Step is_letter(Guest *guest)
{
    return give_flag(guest, FLAG_C, zx_is_letter(guest->a));
}

static Step is_no_digit(Guest *guest)
{
    return give_flag(guest, FLAG_C, !zx_is_digit(guest->a));
}

static Step checking_syntax(Guest *guest)
{
    return give_flag(guest, FLAG_Z, !zx_running(guest));
}

static Step statement_ends(Guest *guest)
{
    return give_flag(guest, FLAG_Z, zx_ends_statement(guest->a));
}

static Step give_number(Guest *guest, ZxNumber value)
{
    zx_push(guest, value);
    guest->a = low_byte(code_at_cursor(guest));
    return zx_finish(guest, COST_PUSH_INTEGER);
}

static Step push_number(Guest *guest)
{
    return give_number(guest, zx_scan_number(guest));
}

static Step push_digits(Guest *guest)
{
    return give_number(guest, scan_digits(guest));
}

static Step edit_line_number(Guest *guest)
{
    guest->bc = to_word(zx_scan_line_number(guest));
    zx_require(guest, guest->bc <= ZX_LAST_LINE, REPORT_NONSENSE);
    zx_empty_stack(guest);
    return zx_finish(guest, COST_SMALL);
}

static Step remove_hidden_numbers(Guest *guest)
{
    zx_remove_hidden_numbers(guest, guest->hl);
    return finish(guest, COST_SMALL);
}

static Step set_cursor(Guest *guest)
{
    poke_word(guest, ZX_CH_ADD, guest->hl);
    return finish(guest, COST_SMALL / 2);
}

static const SystemCall calls[] = {
    ZX_CALL("CURRENT CHARACTER", 0x0018, current_character, NULL, "A:char code, HL:address CH_ADD", "F",
            "Gives the character at CH_ADD, moving past spaces and control codes other than ENTER."),
    ZX_CALL("NEXT CHARACTER", 0x0020, next_character, NULL, "A:char code, HL:address CH_ADD", "F",
            "Moves CH_ADD on and gives the character there, moving past spaces and control codes other than ENTER."),
    ZX_CALL("IS ALPHANUMERIC", 0x2C88, is_alphanumeric, "A:char code", "carry:flag letter or digit", "F",
            "Tests a character."),
    ZX_CALL("IS LETTER", 0x2C8D, is_letter, "A:char code", "carry:flag letter", "F", "Tests a character."),
    ZX_CALL("PUSH NUMBER FROM TEXT", 0x2C9B, push_number, "A:char first character", NULL, ZX_ALL,
            "Pushes the decimal or BIN number at CH_ADD, which ends just after it."),
    ZX_CALL("IS NO DIGIT", 0x2D1B, is_no_digit, "A:char code", "carry:flag no digit", "F", "Tests a character."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("SET CH_ADD", 0x0091, set_cursor),
    ZX_ENTRY("NEXT BYTE", 0x0074, next_byte),
    ZX_ENTRY("BYTE AFTER HL", 0x0077, byte_after_hl),
    ZX_ENTRY("BYTE AT HL", 0x0078, byte_at_hl),
    ZX_ENTRY("PASS IF BLANK", 0x007D, pass_if_blank),
    ZX_ENTRY("PASS OPERANDS", 0x0085, pass_operands),
    ZX_ENTRY("REMOVE HIDDEN NUMBERS", 0x11A7, remove_hidden_numbers),
    ZX_ENTRY("EDIT LINE NUMBER", 0x19FB, edit_line_number),
    ZX_ENTRY("STATEMENT ENDS", 0x2048, statement_ends),
    ZX_ENTRY("CHECKING SYNTAX", 0x2530, checking_syntax),
    ZX_ENTRY("PUSH DIGITS", 0x2D3B, push_digits),
};

const Manager zx_scanner_manager = {"basic", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
