#include "os/zx/basic/program.h"

#include "os/zx/basic/scanner.h"
#include "os/zx/core/memory.h"

int zx_item_size(const Guest *guest, int address)
{
    int name = 1;
    if (zx_is_line(guest, address))
        return ZX_LINE_HEADER + peek_word(guest, address + 2);
    switch (peek(guest, address) & VARIABLE_KIND) {
    case VARIABLE_NUMBER: return 1 + ZX_NUMBER_SIZE;
    case VARIABLE_LOOP: return 1 + ZX_NUMBER_SIZE + ZX_LOOP_EXTRA;
    case VARIABLE_LONG_NAME:
        while (name < ZX_ADDRESSES && peek(guest, address + name) < 0x80)
            name++;
        return name + 1 + ZX_NUMBER_SIZE;
    default: return ZX_VARIABLE_HEADER + peek_word(guest, address + 1);
    }
}

ZxLineSearch zx_find_line(Guest *guest, int number)
{
    int address = peek_word(guest, ZX_PROG), previous = address, passed = 0;
    while (address < ZX_ADDRESSES && zx_is_line(guest, address) && zx_line_number(guest, address) < number) {
        previous = address;
        address += ZX_LINE_HEADER + peek_word(guest, address + 2);
        passed++;
    }
    zx_charge(guest, COST_PASSED_LINE * passed);
    return (ZxLineSearch){to_word(address), previous,
                          zx_is_line(guest, address) && zx_line_number(guest, address) == number};
}

int zx_statement_end(Guest *guest, int address)
{
    bool quoted = false;
    int passed = 0;
    for (; address < ZX_ADDRESSES; address++, passed++) {
        const int code = peek(guest, address);
        if (code == CODE_ENTER || (!quoted && (code == ':' || code == TOKEN_THEN)))
            break;
        quoted = quoted != (code == '"');
        address += code == CODE_NUMBER ? ZX_NUMBER_SIZE : 0;
    }
    zx_charge(guest, COST_PASSED_CHARACTER * (passed + 1));
    return address;
}

int zx_line_text(Guest *guest, int number)
{
    if (number != ZX_EDIT_LINE_NUMBER)
        return zx_find_line(guest, number).address + ZX_LINE_HEADER;
    int address = peek_word(guest, ZX_E_LINE);
    while (address < ZX_ADDRESSES && (zx_is_digit(peek(guest, address)) || peek(guest, address) == ' '))
        address++;
    return address;
}

int zx_statement_start(Guest *guest, int number, int statement)
{
    int start = zx_line_text(guest, number);
    for (int passed = 1; passed < statement; passed++) {
        const int end = zx_statement_end(guest, start);
        if (peek(guest, end) == CODE_ENTER)
            break;
        start = end + 1;
    }
    return start;
}

static bool enter_next_statement(Guest *guest, ZxPlace *place)
{
    const int code = peek(guest, place->address);
    if (code == ':' || code == TOKEN_THEN) {
        place->statement++;
        place->address++;
        return true;
    }
    const int line = max_int(place->next_line, place->address + 1);
    if (!zx_is_line(guest, line))
        return false;
    *place = (ZxPlace){line + ZX_LINE_HEADER, zx_line_number(guest, line), 1, line + zx_item_size(guest, line)};
    charge(guest, COST_PASSED_LINE);
    return true;
}

bool zx_find_statement(Guest *guest, ZxPlace *place, int token)
{
    while (place->address < ZX_ADDRESSES && enter_next_statement(guest, place)) {
        place->address = max_int(zx_skip_blanks(guest, place->address), place->address);
        if (peek(guest, place->address) == token)
            return true;
        place->address = zx_statement_end(guest, place->address);
    }
    return false;
}

/* The gap is opened a byte early, so that a pointer to the item that was there moves with it. */
bool zx_make_room_for_item(Guest *guest, int address, int size)
{
    const int program = peek_word(guest, ZX_PROG);
    if (!zx_make_room(guest, address - 1, size))
        return false;
    poke_word(guest, ZX_PROG, program);
    return true;
}

static Step find_line(Guest *guest)
{
    const ZxLineSearch search = zx_find_line(guest, guest->hl);
    guest->bc = guest->hl;
    guest->hl = to_word(search.address);
    guest->de = to_word(search.previous);
    set_carry_zero(guest, false, search.exact);
    return finish(guest, 2 * COST_SMALL);
}

static Step measure_item(Guest *guest)
{
    guest->bc = to_word(zx_item_size(guest, guest->hl));
    guest->de = to_word(guest->hl + guest->bc);
    return finish(guest, COST_PASSED_LINE / 2);
}

/* HL is just before a line's text. D is the statement to find, and E a keyword at which to stop instead. */
static Step find_statement_from_hl(Guest *guest)
{
    int end = guest->hl;
    bool line_ended = false;
    poke_word(guest, ZX_CH_ADD, end);
    while (--guest->d != 0 && !line_ended && end < ZX_ADDRESSES && zx_advance(guest) != guest->e) {
        end = zx_statement_end(guest, peek_word(guest, ZX_CH_ADD));
        line_ended = peek(guest, end) == CODE_ENTER;
        poke_word(guest, ZX_CH_ADD, end);
    }
    guest->hl = peek_word(guest, ZX_CH_ADD);
    set_carry_zero(guest, line_ended, guest->d == 0);
    return finish(guest, COST_SMALL);
}

static const SystemCall calls[] = {
    ZX_CALL("FIND LINE", 0x196E, find_line, "HL:number line",
            "HL:address that line or the next, DE:address the line before, zero:flag it exists", "AF BC",
            "Searches the program for a line."),
    ZX_CALL("MEASURE ITEM", 0x19B8, measure_item, "HL:address line or variable",
            "BC:number its size, DE:address the next one", "AF", "Measures a line or a variable."),
};

static const ResumePoint points[] = {ZX_ENTRY("FIND STATEMENT", 0x198B, find_statement_from_hl)};

const Manager zx_program_manager = {"basic", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
