/* Arrays. After its name and type, each has the size of the rest, the number of its dimensions, their extents from the
 * last to the first, and its elements, in which the first subscript varies fastest. */
#include "os/cpc/basic/storage.h"

enum {
    COST_ELEMENT_11 = 10,
    COST_ELEMENT_10 = 50,
    COST_SUBSCRIPT_11 = 470,
    COST_SUBSCRIPT_10 = 560,
    COST_CLEARED_BYTE = 8
};

enum { ARRAY_DIMENSIONS = 2, USUAL_EXTENT = 11 };

/* Subscripts lie on the stack of values, as integers. */
typedef struct Subscripts {
    int first_slot, count;
} Subscripts;

static int subscript(const Basic *basic, Subscripts subscripts, int index)
{
    return word_at(basic, subscripts.first_slot + index * SLOT_SIZE + SLOT_VALUE);
}

static int chain_of(int type)
{
    return CHAINS_OF_ARRAYS + (type == TYPE_INTEGER ? 1 : type == TYPE_STRING ? 2 : 0);
}

/* Gives the address of the number of dimensions, as the offset in the text does; or 0. */
static int find_array(Basic *basic, Name name)
{
    const bool cached = word_at(basic, name.token + 1) != 0;
    const int address = basic_find_entry(basic, name, basic->at->arrays, chain_of((int)name.type), 0);
    if (cached || !address)
        return address;
    set_word(basic, name.token + 1, word_at(basic, name.token + 1) + ARRAY_DIMENSIONS);
    return address + ARRAY_DIMENSIONS;
}

/* An array that is used before any DIM goes up to 10 in each dimension. */
static int make_array(Basic *basic, Name name, Subscripts bounds, bool declared)
{
    int64_t size = name.type;
    for (int i = 0; i < bounds.count && size < ADDRESS_LIMIT; i++)
        size *= declared ? subscript(basic, bounds, i) + 1 : USUAL_EXTENT;
    if (size >= ADDRESS_LIMIT) {
        fail(basic, ERROR_SUBSCRIPT);
        return 0;
    }
    size += 1 + 2 * bounds.count;
    const int address =
        basic_add_entry(basic, name, basic->at->arrays, chain_of((int)name.type), 0, ARRAY_DIMENSIONS + (int)size);
    if (!address)
        return 0;
    spend(basic, COST_CLEARED_BYTE * (int)size);
    const int array = address + ARRAY_DIMENSIONS;
    set_word(basic, address, (int)size);
    set_byte(basic, array, bounds.count);
    for (int i = 0; i < bounds.count; i++)
        set_word(basic, array + 1 + 2 * i,
                 declared ? subscript(basic, bounds, bounds.count - 1 - i) + 1 : USUAL_EXTENT);
    set_word(basic, name.token + 1, declared ? 0 : word_at(basic, name.token + 1) + ARRAY_DIMENSIONS);
    return array;
}

static void find_element(Basic *basic, Name name, Subscripts subscripts)
{
    int array = find_array(basic, name);
    if (!array)
        array = make_array(basic, name, subscripts, false);
    bool inside = byte_at(basic, array) == subscripts.count;
    int index = 0;
    for (int i = 0; i < subscripts.count && inside; i++) {
        const int extent = word_at(basic, array + 1 + 2 * i),
                  place = subscript(basic, subscripts, subscripts.count - 1 - i);
        index = (uint16_t)((unsigned)index * (unsigned)extent + (unsigned)place);
        inside = place < extent;
    }
    if (!inside)
        fail(basic, ERROR_SUBSCRIPT);
    basic->target = (Target){to_word(array + 1 + 2 * subscripts.count + index * (int)name.type), name.type};
}

Point basic_take_element(Basic *basic, Name name, Point then)
{
    if (basic->guest->sp < MACHINE_STACK_FLOOR)
        return fail(basic, ERROR_MEMORY_FULL);
    spend(basic, basic->is_11 ? COST_ELEMENT_11 : COST_ELEMENT_10);
    basic->text++;
    push(basic->guest, (int)then);
    push(basic->guest, name.token);
    push(basic->guest, 0); /* the subscripts so far */
    return evaluate(basic, AT_SUBSCRIPT);
}

Point basic_subscript(Basic *basic)
{
    Guest *guest = basic->guest;
    spend(basic, basic->is_11 ? COST_SUBSCRIPT_11 : COST_SUBSCRIPT_10);
    push_value(basic, integer_value(in_range(basic, to_integer(basic, basic->value), 0, INT16_MAX)));
    const int count = low_byte(pop(guest)) + 1;
    if (accept(basic, ',')) {
        push(guest, count);
        return evaluate(basic, AT_SUBSCRIPT);
    }
    if (!accept(basic, ']'))
        expect(basic, ')');
    if (basic->error)
        return AT_RAISE_ERROR;
    const Name name = basic_name_at(basic, pop(guest));
    const Point then = pop(guest);
    basic->values -= count * SLOT_SIZE;
    const Subscripts subscripts = {basic->values, count};
    if (then != AT_DIMENSIONED)
        find_element(basic, name, subscripts);
    else if (find_array(basic, name))
        fail(basic, ERROR_ALREADY_DIMENSIONED);
    else
        make_array(basic, name, subscripts, true);
    return then;
}

/* ---- DIM and ERASE ---- */

Point basic_dim(Basic *basic)
{
    const Name name = basic_take_name(basic);
    if (basic->error || !at_subscripts(basic))
        return fail(basic, ERROR_SYNTAX);
    return basic_take_element(basic, name, AT_DIMENSIONED);
}

Point basic_dimensioned(Basic *basic)
{
    return accept(basic, ',') ? basic_dim(basic) : AT_STATEMENT_END;
}

static int past_array(const Basic *basic, int entry)
{
    const int size = past_name(basic, entry + ENTRY_NAME) + 1;
    return size + ARRAY_DIMENSIONS + word_at(basic, size);
}

static void link_arrays(Basic *basic)
{
    const Workspace *at = basic->at;
    fill_memory(basic->guest, at->variable_chains + 2 * CHAINS_OF_ARRAYS, 0, 2 * (CHAIN_COUNT - CHAINS_OF_ARRAYS));
    const int start = word_at(basic, at->arrays), end = word_at(basic, at->arrays_end);
    for (int entry = start; entry < end; entry = past_array(basic, entry)) {
        const int head = at->variable_chains + 2 * chain_of(byte_at(basic, past_name(basic, entry + ENTRY_NAME)) + 1);
        set_word(basic, entry, word_at(basic, head));
        set_word(basic, head, entry - start + 1);
    }
}

Point basic_erase(Basic *basic)
{
    const Name name = basic_take_name(basic);
    const int length = basic->text - name.token - VARIABLE_NAME;
    const int array = basic->error ? 0 : find_array(basic, name);
    if (!array)
        return fail(basic, ERROR_IMPROPER_ARGUMENT);
    const int entry = array - ARRAY_DIMENSIONS - 1 - length - ENTRY_NAME;
    basic_open_gap(basic, entry, entry - past_array(basic, entry), basic->at->arrays_end);
    link_arrays(basic);
    basic_forget_variable_offsets(basic);
    return AT_ERASED;
}

Point basic_erased(Basic *basic)
{
    return accept(basic, ',') ? basic_erase(basic) : AT_STATEMENT_END;
}
