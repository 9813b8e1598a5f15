/* Sending more than one code to the current channel: strings, tables of messages, keywords and integers. What is still
 * to be sent waits on the guest's stack. */
#include "os/zx/channels/channels.h"

#include <string.h>

enum { NEXT_BYTE = 0x3D50, NEXT_SPACE = 0x3D51, NEXT_IN_MESSAGE = 0x3D52, NEXT_IN_STRING = 0x3D53 };
enum { END_OF_ENTRY = 0x80, FIRST_SPACED_ENTRY = TOKEN_OR - ZX_FIRST_KEYWORD, TYPICAL_KEYWORD_LENGTH = 4 };

/* The stack holds a count, and then the bytes. */
static Step next_byte(Guest *guest)
{
    const int count = pop(guest);
    if (count == 0)
        return zx_finish(guest, 0);
    const int code = peek(guest, guest->sp++);
    push(guest, count - 1);
    push(guest, NEXT_BYTE);
    return zx_send(guest, code);
}

Step zx_print_bytes(Guest *guest, const uint8_t *bytes, int count)
{
    guest->sp = to_word(guest->sp - count);
    poke_block(guest, guest->sp, bytes, count);
    push(guest, count);
    return next_byte(guest);
}

Step zx_print_words(Guest *guest, const char *words)
{
    return zx_print_bytes(guest, (const uint8_t *)words, (int)strlen(words));
}

Step zx_print_spaces(Guest *guest, int count)
{
    if (count == 0)
        return finish(guest, 0);
    push(guest, count - 1);
    push(guest, NEXT_SPACE);
    charge(guest, COST_FILLING_SPACE);
    return zx_send(guest, ' ');
}

static Step next_space(Guest *guest)
{
    return zx_print_spaces(guest, pop(guest));
}

Step zx_print_keyword(Guest *guest, int token)
{
    uint8_t spelling[ZX_KEYWORD_SIZE];
    const int length = zx_spell_keyword(token, zx_test(guest, ZX_FLAGS, ZX_FLAGS_NO_SPACE), spelling);
    charge(guest, COST_TABLE_BYTE * TYPICAL_KEYWORD_LENGTH * (token - ZX_FIRST_KEYWORD));
    return zx_print_bytes(guest, spelling, length);
}

static int find_entry(Guest *guest, int table, int entry)
{
    int address = table;
    for (int passed = -1; passed < entry && address < table + ZX_ADDRESSES; address++)
        passed += peek(guest, address) >= END_OF_ENTRY;
    charge(guest, COST_SMALL + COST_TABLE_BYTE * (address - table));
    return address;
}

int zx_read_message(Guest *guest, int table, int entry, uint8_t text[ZX_LONGEST_MESSAGE])
{
    const int start = find_entry(guest, table, entry);
    int length = 0, code = 0;
    while (length < ZX_LONGEST_MESSAGE && code < END_OF_ENTRY) {
        code = peek(guest, start + length);
        text[length++] = low_byte(code & ~END_OF_ENTRY);
    }
    return length;
}

static Step next_in_message(Guest *guest)
{
    const int code = peek(guest, guest->de++);
    if (code < END_OF_ENTRY)
        push(guest, NEXT_IN_MESSAGE);
    charge(guest, 2 * COST_SMALL);
    return zx_send(guest, code & ~END_OF_ENTRY);
}

/* Any table is treated like that of the keywords, whose later entries get a space before them. */
static Step print_message(Guest *guest)
{
    guest->de = to_word(find_entry(guest, guest->de, guest->a));
    if (guest->a < FIRST_SPACED_ENTRY || peek(guest, guest->de) < 'A' || zx_test(guest, ZX_FLAGS, ZX_FLAGS_NO_SPACE))
        return next_in_message(guest);
    push(guest, NEXT_IN_MESSAGE);
    return zx_send(guest, ' ');
}

static Step print_keyword(Guest *guest)
{
    return zx_print_keyword(guest, guest->a);
}

static Step print_numbered_keyword(Guest *guest)
{
    return zx_print_keyword(guest, ZX_FIRST_KEYWORD + guest->a);
}

static Step print_string(Guest *guest)
{
    if (guest->bc-- == 0)
        return finish(guest, 0);
    charge(guest, COST_SMALL);
    push(guest, NEXT_IN_STRING);
    return zx_send(guest, peek(guest, guest->de++));
}

int zx_format_integer(int value, int padding, uint8_t *text)
{
    int length = 0;
    for (int unit = 1000; unit > 1; unit /= 10) {
        if (value >= unit)
            padding = '0';
        if (padding < 0x80)
            text[length++] = low_byte(value >= unit ? '0' + value / unit : padding);
        value %= unit;
    }
    text[length++] = low_byte('0' + value);
    return length;
}

static Step print_integer(Guest *guest, int value, int padding)
{
    uint8_t text[4];
    charge(guest, 12 * COST_SMALL);
    return zx_print_bytes(guest, text, zx_format_integer(value, padding, text));
}

/* The edit line, whose number is -2, is reported as line 0. */
static Step print_bc(Guest *guest)
{
    return print_integer(guest, max_int(signed_word(guest->bc), 0), ZX_NO_PADDING);
}

static Step print_line_number(Guest *guest)
{
    const int number = make_word(peek(guest, guest->hl), peek(guest, guest->hl + 1));
    guest->hl++;
    return print_integer(guest, number, ' ');
}

static Step print_padded(Guest *guest)
{
    const int value = guest->hl, padding = guest->e;
    restore_registers(guest, SAVE_DE | SAVE_HL);
    return print_integer(guest, value, padding);
}

static Step print_digit(Guest *guest)
{
    guest->e = '0';
    return zx_send(guest, '0' + guest->a);
}

static Step find_message(Guest *guest)
{
    guest->de = to_word(find_entry(guest, guest->de, guest->a));
    set_flag(guest, FLAG_C, guest->a < FIRST_SPACED_ENTRY || peek(guest, guest->de) < 'A');
    return finish(guest, 0);
}

static Step print_from_channel(Guest *guest)
{
    return zx_send(guest, guest->a);
}

/* BC is minus a power of ten, which is taken from HL as often as it goes. E pads a leading zero. */
static Step print_leading_digit(Guest *guest)
{
    const int unit = max_int(to_word(-guest->bc), 1), digit = guest->hl / unit;
    guest->hl = to_word(guest->hl % unit);
    guest->e = digit ? '0' : guest->e;
    charge(guest, 2 * COST_SMALL);
    return guest->e >= 0x80 ? finish(guest, 0) : zx_send(guest, digit ? '0' + digit : guest->e);
}

static const SystemCall calls[] = {
    ZX_CALL("PRINT KEYWORD", 0x0B52, print_keyword, "A:char keyword", NULL, ZX_MAIN,
            "Spells out a keyword to the current channel. Bit 0 of FLAGS leaves out the space before it."),
    ZX_CALL("PRINT MESSAGE", ZX_PRINT_MESSAGE, print_message, "A:number entry, DE:address table", NULL, ZX_MAIN,
            "Prints an entry of a table. Bit 7 is set in the table's first byte and in the last of each entry."),
    ZX_CALL("PRINT KEYWORD NUMBER", 0x0C10, print_numbered_keyword, "A:number keyword code less 165", NULL, ZX_MAIN,
            "Spells out a keyword to the current channel."),
    ZX_CALL("PRINT DIGIT", 0x15EF, print_digit, "A:number digit", NULL, "AF E", "Prints one digit."),
    ZX_CALL("PRINT BC", 0x1A1B, print_bc, "BC:number value up to 9999", NULL, "AF BC", "Prints a number, unpadded."),
    ZX_CALL("PRINT LINE NUMBER", 0x1A28, print_line_number, "HL:address value with its high byte first",
            "HL:address its low byte", "AF BC", "Prints a number up to 9999 in four columns."),
    ZX_CALL("PRINT PADDED", 0x1A30, print_padded, "HL:number value up to 9999, E:char padding or FF for none",
            "HL:address top word of the stack, DE:address next word", "AF BC",
            "Prints a number. Jump here with two words pushed above the return address."),
    ZX_CALL("PRINT STRING", ZX_PRINT_STRING, print_string, "DE:address text, BC:number length",
            "DE:address byte after the text", "AF BC", "Sends a run of codes to the current channel."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("PRINT FROM CHANNEL", 0x0C3B, print_from_channel),
    ZX_ENTRY("FIND MESSAGE", 0x0C41, find_message),
    ZX_ENTRY("PRINT STRING 2", ZX_PRINT_STRING + 1, print_string),
    ZX_ENTRY("PRINT LEADING DIGIT", 0x192A, print_leading_digit),
    RESUME_POINT(NEXT_BYTE, next_byte),
    RESUME_POINT(NEXT_SPACE, next_space),
    RESUME_POINT(NEXT_IN_MESSAGE, next_in_message),
    RESUME_POINT(NEXT_IN_STRING, print_string),
};

const Manager zx_message_manager = {"channels", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
