/* Simple variables, the entries that they share with arrays and functions, and assignment.
 *
 * Links, and the offsets that are cached in the text, count from 1 at the start of their area, so areas can move. */
#include "os/cpc/basic/numerals.h"
#include "os/cpc/basic/storage.h"

enum { COST_LET = 320, COST_SEARCH = 350, COST_NEW_ENTRY = 700, COST_STRING_ASSIGNMENT = 110 };

static int initial_of(const Basic *basic, int token)
{
    return clamp_int((byte_at(basic, token + VARIABLE_NAME) & ~(LAST_LETTER | CASE_BIT)) - 'A', 0, LETTERS - 1);
}

static ValueType type_of_letter(const Basic *basic, int letter)
{
    const int type = byte_at(basic, basic->at->letter_types + letter);
    return type == TYPE_INTEGER || type == TYPE_STRING ? (ValueType)type : TYPE_REAL;
}

Name basic_name_at(const Basic *basic, int token)
{
    switch (byte_at(basic, token)) {
    case TOKEN_INTEGER_VARIABLE:
    case TOKEN_BARE_INTEGER_VARIABLE: return (Name){token, TYPE_INTEGER};
    case TOKEN_STRING_VARIABLE:
    case TOKEN_BARE_STRING_VARIABLE: return (Name){token, TYPE_STRING};
    case TOKEN_BARE_VARIABLE:
        return (Name){token, word_at(basic, token + 1) ? TYPE_REAL : type_of_letter(basic, initial_of(basic, token))};
    default: return (Name){token, TYPE_REAL};
    }
}

Name basic_take_name(Basic *basic)
{
    if (!is_variable_token(look(basic))) {
        fail(basic, ERROR_SYNTAX);
        return (Name){basic->text, TYPE_REAL};
    }
    const Name name = basic_name_at(basic, basic->text);
    basic->text = past_name(basic, basic->text + VARIABLE_NAME);
    return name;
}

/* ---- Entries ---- */

static int cache_offset(Basic *basic, Name name, int area, int address)
{
    set_word(basic, name.token + 1, address - word_at(basic, area) + 1);
    if (byte_at(basic, name.token) == TOKEN_BARE_VARIABLE && name.type != TYPE_REAL)
        set_byte(basic, name.token,
                 name.type == TYPE_INTEGER ? TOKEN_BARE_INTEGER_VARIABLE : TOKEN_BARE_STRING_VARIABLE);
    return address;
}

/* The address after an entry's name if it is this one, else 0. */
static int match_name(const Basic *basic, Name name, int entry)
{
    for (int i = 0; i < LONGEST_NAME; i++) {
        const int letter = byte_at(basic, name.token + VARIABLE_NAME + i) & ~CASE_BIT;
        if (byte_at(basic, entry + ENTRY_NAME + i) != letter)
            break;
        if (letter & LAST_LETTER)
            return entry + ENTRY_NAME + i + 1;
    }
    return 0;
}

int basic_find_entry(Basic *basic, Name name, int area, int chain, int flags)
{
    const int base = word_at(basic, area) - 1, cached = word_at(basic, name.token + 1);
    if (cached)
        return base + cached;
    spend(basic, COST_SEARCH);
    if (past_name(basic, name.token + VARIABLE_NAME) > name.token + VARIABLE_NAME + LONGEST_NAME)
        fail(basic, ERROR_SYNTAX);
    int link = word_at(basic, basic->at->variable_chains + 2 * chain);
    for (int last = ADDRESS_LIMIT; link && link < last; last = link, link = word_at(basic, base + link)) {
        const int type = match_name(basic, name, base + link);
        if (type && byte_at(basic, type) == (((int)name.type - 1) | flags))
            return cache_offset(basic, name, area, type + 1);
    }
    return 0;
}

int basic_add_entry(Basic *basic, Name name, int area, int chain, int flags, int size)
{
    const int letters = name.token + VARIABLE_NAME, length = min_int(past_name(basic, letters) - letters, LONGEST_NAME);
    const int area_end = area == basic->at->variables ? basic->at->arrays : basic->at->arrays_end;
    const int entry = word_at(basic, area_end), value = entry + ENTRY_NAME + length + 1;
    if (!basic_open_gap(basic, entry, value - entry + size, area_end))
        return 0;
    spend(basic, COST_NEW_ENTRY);
    const int head = basic->at->variable_chains + 2 * chain;
    set_word(basic, entry, word_at(basic, head));
    set_word(basic, head, entry - word_at(basic, area) + 1);
    for (int i = 0; i < length; i++)
        set_byte(basic, entry + ENTRY_NAME + i,
                 (byte_at(basic, letters + i) & ~CASE_BIT) | (i == length - 1 ? LAST_LETTER : 0));
    set_byte(basic, value - 1, ((int)name.type - 1) | flags);
    fill_memory(basic->guest, value, 0, size);
    return cache_offset(basic, name, area, value);
}

int basic_find_variable(Basic *basic, Name name, bool create)
{
    const int area = basic->at->variables, cached = word_at(basic, name.token + 1);
    if (cached)
        return word_at(basic, area) - 1 + cached;
    const int chain = initial_of(basic, name.token);
    int address = basic_find_parameter(basic, name);
    if (!address)
        address = basic_find_entry(basic, name, area, chain, 0);
    return address || !create ? address : basic_add_entry(basic, name, area, chain, 0, (int)name.type);
}

void basic_forget_functions(Basic *basic)
{
    set_word(basic, basic->at->variable_chains + 2 * CHAIN_OF_FUNCTIONS, 0);
    basic_forget_variable_offsets(basic);
}

void basic_clear_variables(Basic *basic)
{
    const Workspace *at = basic->at;
    const int start = word_at(basic, at->program_end);
    set_word(basic, at->variables, start);
    set_word(basic, at->arrays, start);
    set_word(basic, at->arrays_end, start);
    set_word(basic, at->strings, word_at(basic, at->himem));
    set_word(basic, at->strings_top, word_at(basic, at->himem));
    fill_memory(basic->guest, at->variable_chains, 0, 2 * CHAIN_COUNT);
    fill_memory(basic->guest, at->letter_types, TYPE_REAL, LETTERS);
    basic_forget_variable_offsets(basic);
}

/* ---- Assignment ---- */

Point basic_take_target(Basic *basic, Point then)
{
    const Name name = basic_take_name(basic);
    if (basic->error)
        return AT_RAISE_ERROR;
    if (at_subscripts(basic))
        return basic_take_element(basic, name, then);
    basic->target = (Target){basic_find_variable(basic, name, true), name.type};
    return then;
}

/* A variable adopts a temporary and points at a literal; anything else is copied. */
static Value string_to_keep(Basic *basic, Value value)
{
    spend(basic, COST_STRING_ASSIGNMENT);
    if (value.string.home == HOME_TEMPORARY || basic_is_in_program(basic, value.string.address))
        return value;
    return basic_copy_string(basic, value.string.address, value.string.length);
}

void basic_assign(Basic *basic, Target target, Value value)
{
    if (value.type != target.type)
        value = basic_convert(basic, value, target.type);
    if (value.type == TYPE_STRING && !basic->error)
        value = string_to_keep(basic, value);
    if (!basic->error)
        set_value(basic, target.address, value);
}

Point basic_let(Basic *basic)
{
    spend(basic, COST_LET);
    return basic_take_target(basic, AT_LET_TARGET);
}

Point basic_let_target(Basic *basic)
{
    expect(basic, TOKEN_EQUAL);
    push(basic->guest, basic->target.address);
    push(basic->guest, (int)basic->target.type);
    return evaluate(basic, AT_LET_VALUE);
}

Point basic_let_value(Basic *basic)
{
    const ValueType type = pop(basic->guest);
    basic_assign(basic, (Target){pop(basic->guest), type}, basic->value);
    return AT_STATEMENT_END;
}

/* ---- DEFINT, DEFREAL and DEFSTR ---- */

static int take_letter(Basic *basic)
{
    const int letter = look(basic);
    if (!is_letter(letter)) {
        fail(basic, ERROR_SYNTAX);
        return 0;
    }
    basic->text++;
    return (letter & ~CASE_BIT) - 'A';
}

Point basic_define_type(Basic *basic)
{
    const ValueType type = basic->keyword == TOKEN_DEFINT   ? TYPE_INTEGER
                           : basic->keyword == TOKEN_DEFSTR ? TYPE_STRING
                                                            : TYPE_REAL;
    do {
        const int first = take_letter(basic), last = accept(basic, '-') ? take_letter(basic) : first;
        if (basic->error || last < first)
            return fail(basic, ERROR_SYNTAX);
        fill_memory(basic->guest, basic->at->letter_types + first, (int)type, last - first + 1);
    } while (accept(basic, ','));
    return AT_STATEMENT_END;
}
