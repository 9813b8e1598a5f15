/* The stored program: walking over its tokens, finding its lines, and changing them. */
#include "os/cpc/basic/basic.h"
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"

enum { COST_SKIPPED_TOKEN = 40, COST_SKIPPED_BYTE = 15, COST_PASSED_LINE = 45, COST_VISITED_TOKEN = 60 };

enum { EMPTY_PROGRAM = 2 };

/* ---- Tokens ---- */

static int find_end(const Basic *basic, int text, int closer)
{
    while (text < ADDRESS_LIMIT && byte_at(basic, text) != TOKEN_END_OF_LINE && byte_at(basic, text) != closer)
        text++;
    return text;
}

int basic_past_token(const Basic *basic, int text)
{
    const int token = byte_at(basic, text++);
    if (is_variable_token(token))
        return past_name(basic, text + 2);
    switch (token) {
    case TOKEN_BYTE:
    case TOKEN_FUNCTION: return text + 1;
    case TOKEN_WORD:
    case TOKEN_BINARY:
    case TOKEN_HEXADECIMAL:
    case TOKEN_LINE_ADDRESS:
    case TOKEN_LINE_NUMBER: return text + 2;
    case TOKEN_REAL: return text + REAL_SIZE;
    case TOKEN_RSX:
        return byte_at(basic, text) == 0 ? past_name(basic, text + 1) : text + (byte_at(basic, text) == LAST_LETTER);
    case TOKEN_REM:
    case TOKEN_APOSTROPHE: return find_end(basic, text, TOKEN_END_OF_LINE);
    case '"': text = find_end(basic, text, '"'); return text + (byte_at(basic, text) == '"');
    default: return text;
    }
}

void basic_skip_statement(Basic *basic)
{
    while (!at_statement_end(basic)) {
        const int token = basic->text;
        basic->text = basic_past_token(basic, token);
        spend(basic, COST_SKIPPED_TOKEN + COST_SKIPPED_BYTE * (basic->text - token));
    }
}

static void visit_line(Basic *basic, int text, int end, void (*visit)(Basic *basic, int token))
{
    for (; text < end && byte_at(basic, text) != TOKEN_END_OF_LINE; text = basic_past_token(basic, text)) {
        visit(basic, text);
        spend(basic, COST_VISITED_TOKEN);
    }
}

void basic_visit_tokens(Basic *basic, void (*visit)(Basic *basic, int token))
{
    visit_line(basic, word_at(basic, basic->at->direct_line), first_line(basic), visit);
    for (int line = first_line(basic); is_line(basic, line); line = line_after(basic, line))
        visit_line(basic, line + LINE_TOKENS, line_after(basic, line), visit);
}

static void forget_line_address(Basic *basic, int token)
{
    if (byte_at(basic, token) != TOKEN_LINE_ADDRESS)
        return;
    set_byte(basic, token, TOKEN_LINE_NUMBER);
    set_word(basic, token + 1, number_of_line(basic, word_at(basic, token + 1) + 1));
}

void basic_forget_line_addresses(Basic *basic)
{
    if (byte_at(basic, basic->at->has_line_addresses))
        basic_visit_tokens(basic, forget_line_address);
    set_byte(basic, basic->at->has_line_addresses, 0);
}

static void forget_variable_offset(Basic *basic, int token)
{
    if (!is_variable_token(byte_at(basic, token)))
        return;
    if (byte_at(basic, token) > TOKEN_REAL_VARIABLE)
        set_byte(basic, token, TOKEN_BARE_VARIABLE);
    set_word(basic, token + 1, 0);
}

void basic_forget_variable_offsets(Basic *basic)
{
    basic_visit_tokens(basic, forget_variable_offset);
}

/* ---- Line numbers ---- */

int basic_line_from(Basic *basic, int number)
{
    int line = first_line(basic);
    for (; is_line(basic, line) && number_of_line(basic, line) < number; line = line_after(basic, line))
        spend(basic, COST_PASSED_LINE);
    return line;
}

int basic_find_line(Basic *basic, int number)
{
    const int line = basic_line_from(basic, number);
    if (!is_line(basic, line) || number_of_line(basic, line) != number)
        fail(basic, ERROR_NO_SUCH_LINE);
    return line;
}

int basic_take_line_number(Basic *basic)
{
    const int token = look(basic), word = word_at(basic, basic->text + 1);
    if (token != TOKEN_LINE_NUMBER && token != TOKEN_LINE_ADDRESS) {
        fail(basic, ERROR_SYNTAX);
        return 0;
    }
    basic->text += 3;
    return token == TOKEN_LINE_NUMBER ? word : number_of_line(basic, word + 1);
}

void basic_cache_line_address(Basic *basic, int token, int line)
{
    set_byte(basic, token, TOKEN_LINE_ADDRESS);
    set_word(basic, token + 1, line - 1);
    set_byte(basic, basic->at->has_line_addresses, TOKEN_LINE_ADDRESS);
}

int basic_take_destination(Basic *basic)
{
    if (accept(basic, TOKEN_LINE_ADDRESS)) {
        basic->text += 2;
        return word_at(basic, basic->text - 2);
    }
    const int token = basic->text, line = basic_find_line(basic, basic_take_line_number(basic));
    if (!basic->error)
        basic_cache_line_address(basic, token, line);
    return line - 1;
}

static bool range_ends(Basic *basic)
{
    return at_statement_end(basic) || look(basic) == ',' || look(basic) == '#';
}

LineRange basic_take_line_range(Basic *basic)
{
    LineRange range = {1, UINT16_MAX};
    if (range_ends(basic))
        return range;
    if (look(basic) != TOKEN_MINUS)
        range.first = range.last = basic_take_line_number(basic);
    if (accept(basic, TOKEN_MINUS))
        range.last = range_ends(basic) ? UINT16_MAX : basic_take_line_number(basic);
    return range;
}

/* ---- Changes ---- */

void basic_prepare_to_edit(Basic *basic)
{
    basic_reset_course(basic);
    basic_detach_strings(basic);
    basic_forget_line_addresses(basic);
    basic_forget_functions(basic);
}

bool basic_set_program_size(Basic *basic, int size)
{
    const int end = word_at(basic, basic->at->program_end), growth = first_line(basic) + size - end;
    return basic_open_gap(basic, end + min_int(growth, 0), growth, basic->at->program_end);
}

void basic_store_line(Basic *basic, const TypedLine *typed)
{
    const int line = basic_line_from(basic, typed->number), size = typed->empty ? 0 : LINE_TOKENS + typed->length;
    const int old_size =
        is_line(basic, line) && number_of_line(basic, line) == typed->number ? word_at(basic, line) : 0;
    if (!basic_open_gap(basic, line, size - old_size, basic->at->program_end) || typed->empty)
        return;
    set_word(basic, line, size);
    set_word(basic, line + LINE_NUMBER, typed->number);
    poke_block(basic->guest, line + LINE_TOKENS, typed->tokens, typed->length);
}

void basic_delete_lines(Basic *basic, LineRange range)
{
    const int start = basic_line_from(basic, range.first), end = basic_line_from(basic, range.last + 1);
    if (end > start)
        basic_open_gap(basic, start, start - end, basic->at->program_end);
}

void basic_erase_program(Basic *basic)
{
    const int line = first_line(basic);
    fill_memory(basic->guest, line - 1, 0, 1 + EMPTY_PROGRAM);
    set_word(basic, basic->at->program_end, line + EMPTY_PROGRAM);
    set_byte(basic, basic->at->is_protected, 0);
    set_byte(basic, basic->at->zone, USUAL_ZONE);
    basic_clear_variables(basic);
    basic_reset_course(basic);
}

bool cpc_basic_install_program(Guest *guest, const uint8_t *program, size_t size)
{
    Basic basic;
    basic_attach(&basic, guest);
    const int start = first_line(&basic);
    if (size > ADDRESS_LIMIT || start + (int)size > word_at(&basic, basic.at->himem))
        return false;
    poke_block(guest, start, program, (int)size);
    set_word(&basic, basic.at->program_end, start + (int)size);
    basic_clear_variables(&basic);
    return true;
}
