/* DEF FN and FN. A function's entry among the variables holds the address of the text after its name. While it is
 * evaluated, its arguments lie on the stack of values, and the list in that text gives their names. */
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"

enum { COST_CALL = 900, COST_PARAMETER = 550, COST_PARAMETER_SEARCH = 300 };

enum { FUNCTION_SIZE = 2 };

/* What a call keeps on the machine's stack. */
enum { CALL_OTHER_TEXT, CALL_LIST, CALL_ARGUMENTS, CALL_TYPE };

static int find_function(Basic *basic, Name name)
{
    return basic_find_entry(basic, name, basic->at->variables, CHAIN_OF_FUNCTIONS, ENTRY_FUNCTION);
}

Point basic_def(Basic *basic)
{
    if (expect(basic, TOKEN_FN) && in_direct_mode(basic))
        fail(basic, ERROR_INVALID_DIRECT_COMMAND);
    const Name name = basic_take_name(basic);
    if (basic->error)
        return AT_RAISE_ERROR;
    int entry = find_function(basic, name);
    if (!entry)
        entry = basic_add_entry(basic, name, basic->at->variables, CHAIN_OF_FUNCTIONS, ENTRY_FUNCTION, FUNCTION_SIZE);
    if (entry)
        set_word(basic, entry, basic->text);
    basic_skip_statement(basic);
    return AT_STATEMENT_END;
}

static bool same_name(const Basic *basic, Name x, Name y)
{
    for (int i = VARIABLE_NAME; i < VARIABLE_NAME + LONGEST_NAME; i++) {
        const int letter = byte_at(basic, x.token + i);
        if ((letter ^ byte_at(basic, y.token + i)) & ~CASE_BIT)
            return false;
        if (letter & LAST_LETTER)
            break;
    }
    return x.type == y.type;
}

int basic_find_parameter(Basic *basic, Name name)
{
    const int list = word_at(basic, basic->at->own + OWN_PARAMETERS), text = basic->text;
    int slot = word_at(basic, basic->at->own + OWN_ARGUMENTS), found = 0;
    if (!list)
        return 0;
    spend(basic, COST_PARAMETER_SEARCH);
    basic->text = list;
    for (; accept(basic, '(') || accept(basic, ','); slot += SLOT_SIZE)
        if (same_name(basic, name, basic_take_name(basic)))
            found = slot + SLOT_VALUE;
    basic->text = text;
    return found;
}

/* Moves between the call's text and the definition's. */
static void swap_texts(Basic *basic)
{
    const int other = stacked(basic->guest, CALL_OTHER_TEXT);
    set_stacked(basic->guest, CALL_OTHER_TEXT, basic->text);
    basic->text = other;
}

/* Exchanges the call's list and arguments with those in force. */
static void swap_scopes(Basic *basic)
{
    const int own = basic->at->own;
    const int list = word_at(basic, own + OWN_PARAMETERS), arguments = word_at(basic, own + OWN_ARGUMENTS);
    set_word(basic, own + OWN_PARAMETERS, stacked(basic->guest, CALL_LIST));
    set_word(basic, own + OWN_ARGUMENTS, stacked(basic->guest, CALL_ARGUMENTS));
    set_stacked(basic->guest, CALL_LIST, list);
    set_stacked(basic->guest, CALL_ARGUMENTS, arguments);
}

/* With the text in the definition, after any list. */
static Point evaluate_body(Basic *basic)
{
    expect(basic, TOKEN_EQUAL);
    swap_scopes(basic);
    return evaluate(basic, AT_FUNCTION_RESULT);
}

/* The call must have the same bracket or comma as the definition has just had. */
static Point evaluate_argument(Basic *basic, int separator)
{
    swap_texts(basic);
    expect(basic, separator);
    return evaluate(basic, AT_FUNCTION_ARGUMENT);
}

Point basic_call_function(Basic *basic)
{
    Guest *guest = basic->guest;
    const Name name = basic_take_name(basic);
    const int entry = basic->error ? 0 : find_function(basic, name);
    if (!entry)
        return fail(basic, ERROR_UNKNOWN_FUNCTION);
    spend(basic, COST_CALL);
    push(guest, (int)name.type);
    push(guest, basic->values);
    push(guest, word_at(basic, entry));
    push(guest, word_at(basic, entry));
    swap_texts(basic);
    return accept(basic, '(') ? evaluate_argument(basic, '(') : evaluate_body(basic);
}

Point basic_function_argument(Basic *basic)
{
    spend(basic, COST_PARAMETER);
    swap_texts(basic);
    const Name parameter = basic_take_name(basic);
    push_value(basic, basic_convert(basic, basic->value, parameter.type));
    if (accept(basic, ','))
        return evaluate_argument(basic, ',');
    expect(basic, ')');
    swap_texts(basic);
    expect(basic, ')');
    swap_texts(basic);
    return evaluate_body(basic);
}

Point basic_function_result(Basic *basic)
{
    Guest *guest = basic->guest;
    expect_statement_end(basic);
    swap_scopes(basic);
    swap_texts(basic);
    const int arguments = max_int(stacked(guest, CALL_ARGUMENTS), basic->at->stack);
    const Value result = basic_convert(basic, basic->value, (ValueType)stacked(guest, CALL_TYPE));
    drop(guest, CALL_TYPE + 1);
    basic_release(basic, result);
    while (basic->values > arguments)
        basic_release(basic, pop_value(basic));
    if (result.type != TYPE_STRING || basic_is_in_program(basic, result.string.address))
        return give(basic, result);
    /* The text may have been an argument's. */
    return give(basic, basic_copy_string(basic, result.string.address, result.string.length));
}
