/* String space, which grows down from HIMEM, and its garbage collection. In 1.1 each string has its length, as a word,
 * below it. */
#include "os/cpc/basic/storage.h"

#include <string.h>

enum { COST_NEW_STRING = 150, COST_CHARACTER = 7 };

/* 1.0 looks through every descriptor for each string that it moves; 1.1 does so once. */
enum { COST_DESCRIPTOR_11 = 130, COST_DESCRIPTOR_10 = 105, COST_MOVED_STRING = 250 };

static int header_size(const Basic *basic)
{
    return basic->is_11 ? 2 : 0;
}

Value basic_make_string(Basic *basic, const void *text, int length)
{
    if (length > 0 && !basic_has_room(basic, length + header_size(basic)))
        fail(basic, ERROR_STRING_SPACE_FULL);
    if (length <= 0 || basic->error)
        return string_value(0, 0, HOME_TEMPORARY);
    spend(basic, COST_NEW_STRING + COST_CHARACTER * length);
    const int address = word_at(basic, basic->at->strings) + 1 - length;
    poke_block(basic->guest, address, text, length);
    if (basic->is_11)
        set_word(basic, address - 2, length);
    set_word(basic, basic->at->strings, address - header_size(basic) - 1);
    return string_value(address, length, HOME_TEMPORARY);
}

Value basic_copy_string(Basic *basic, int address, int length)
{
    uint8_t text[LONGEST_STRING];
    length = min_int(length, LONGEST_STRING);
    peek_ram_block(basic->guest, address, text, length);
    return basic_make_string(basic, text, length);
}

void basic_release(Basic *basic, Value value)
{
    if (value.type != TYPE_STRING || value.string.home != HOME_TEMPORARY || value.string.length == 0)
        return;
    if (value.string.address - header_size(basic) - 1 == word_at(basic, basic->at->strings))
        set_word(basic, basic->at->strings, value.string.address + value.string.length - 1);
}

void basic_read_string(const Basic *basic, String string, uint8_t *text)
{
    peek_ram_block(basic->guest, string.address, text, string.length);
    text[string.length] = 0;
}

bool basic_is_in_program(const Basic *basic, int address)
{
    return address >= first_line(basic) && address < word_at(basic, basic->at->program_end);
}

/* ---- Every descriptor: of variables, of arrays' elements, and on the stack of values ---- */

typedef void (*Visitor)(Basic *basic, int descriptor, void *context);

/* These two return whether the last entry ends where its area does. */
static bool visit_variables(Basic *basic, Visitor visit, void *context)
{
    const int end = word_at(basic, basic->at->arrays);
    int entry = word_at(basic, basic->at->variables);
    while (entry < end) {
        const int value = past_name(basic, entry + ENTRY_NAME) + 1, type = byte_at(basic, value - 1) + 1;
        if (type == TYPE_STRING)
            visit(basic, value, context);
        entry = value + (type & ENTRY_FUNCTION ? 2 : type);
    }
    return entry == end;
}

static bool visit_arrays(Basic *basic, Visitor visit, void *context)
{
    const int end = word_at(basic, basic->at->arrays_end);
    int entry = word_at(basic, basic->at->arrays);
    while (entry < end) {
        const int size = past_name(basic, entry + ENTRY_NAME) + 1, dimensions = size + 2;
        entry = dimensions + word_at(basic, size);
        if (byte_at(basic, size - 1) + 1 != TYPE_STRING)
            continue;
        for (int element = dimensions + 1 + 2 * byte_at(basic, dimensions); element < entry; element += TYPE_STRING)
            visit(basic, element, context);
    }
    return entry == end;
}

static void visit_descriptors(Basic *basic, Visitor visit, void *context)
{
    visit_variables(basic, visit, context);
    visit_arrays(basic, visit, context);
    for (int slot = word_at(basic, basic->at->stack_top); slot < basic->values; slot += SLOT_SIZE)
        if (byte_at(basic, slot) == TYPE_STRING)
            visit(basic, slot + SLOT_VALUE, context);
}

void basic_detach_string(Basic *basic, int descriptor)
{
    const String string = value_at(basic, descriptor, TYPE_STRING).string;
    if (basic->error || string.length == 0 || !basic_is_in_program(basic, string.address))
        return;
    const Value copy = basic_copy_string(basic, string.address, string.length);
    if (!basic->error)
        set_value(basic, descriptor, copy);
}

static void detach(Basic *basic, int descriptor, void *context)
{
    (void)context;
    basic_detach_string(basic, descriptor);
}

void basic_detach_strings(Basic *basic)
{
    visit_descriptors(basic, detach, NULL);
}

/* While the original collects garbage, strings lie in free space, or in 1.1 have something else for their length. */
static void check_descriptor(Basic *basic, int descriptor, void *context)
{
    const String string = value_at(basic, descriptor, TYPE_STRING).string;
    if (string.length && string.address > word_at(basic, basic->at->arrays_end) &&
        string.address <= word_at(basic, basic->at->strings))
        *(bool *)context = false;
}

static bool lengths_fill_space(const Basic *basic)
{
    const int end = word_at(basic, basic->at->strings_top) + 1;
    int header = word_at(basic, basic->at->strings) + 1;
    while (header < end && word_at(basic, header) <= LONGEST_STRING)
        header += header_size(basic) + word_at(basic, header);
    return header == end;
}

bool basic_storage_is_sound(Basic *basic)
{
    bool sound = !basic->is_11 || lengths_fill_space(basic);
    return visit_variables(basic, check_descriptor, &sound) && visit_arrays(basic, check_descriptor, &sound) && sound;
}

/* ---- Collection. Live bytes are marked in a map, so descriptors that overlap, after a POKE, do no harm. ---- */

enum { GROUP = 32, GROUPS = ADDRESS_LIMIT / GROUP };

typedef struct Collection {
    int bottom, top; /* the first and last bytes of string space */
    int new_top;
    int descriptors, strings;
    uint32_t live[GROUPS];
    uint16_t live_above[GROUPS]; /* in all higher groups */
} Collection;

static int count_bits(uint32_t bits)
{
    int count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

static bool is_collected(const Collection *collection, String string)
{
    return string.length && string.address >= collection->bottom && string.address <= collection->top;
}

static void mark(Basic *basic, int descriptor, void *context)
{
    Collection *collection = context;
    const String string = value_at(basic, descriptor, TYPE_STRING).string;
    collection->descriptors++;
    if (!is_collected(collection, string))
        return;
    collection->strings++;
    const int last = min_int(string.address + string.length - 1, collection->top);
    for (int address = max_int(string.address - header_size(basic), collection->bottom); address <= last; address++)
        collection->live[address / GROUP] |= 1U << address % GROUP;
}

static void relocate(Basic *basic, int descriptor, void *context)
{
    const Collection *collection = context;
    const String string = value_at(basic, descriptor, TYPE_STRING).string;
    if (!is_collected(collection, string))
        return;
    const int group = string.address / GROUP;
    const int from_here = collection->live_above[group] + count_bits(collection->live[group] >> string.address % GROUP);
    set_word(basic, descriptor + 1, collection->new_top + 1 - from_here);
}

/* Returns the size of the live strings. */
static int mark_all(Basic *basic, Collection *collection)
{
    collection->bottom = word_at(basic, basic->at->strings) + 1;
    collection->top = word_at(basic, basic->at->strings_top);
    collection->descriptors = collection->strings = 0;
    memset(collection->live, 0, sizeof collection->live);
    visit_descriptors(basic, mark, collection);
    int size = 0;
    for (int group = collection->top / GROUP; group >= collection->bottom / GROUP; group--) {
        collection->live_above[group] = to_word(size);
        size += count_bits(collection->live[group]);
    }
    const int64_t looks = basic->is_11 ? COST_DESCRIPTOR_11 : (int64_t)COST_DESCRIPTOR_10 * (collection->strings + 1);
    basic->cost += looks * collection->descriptors;
    spend(basic, COST_MOVED_STRING * collection->strings + COST_CHARACTER * size);
    return size;
}

bool basic_move_strings(Basic *basic, int top)
{
    Collection collection;
    const int size = mark_all(basic, &collection);
    if (top != collection.top && top - size < word_at(basic, basic->at->arrays_end))
        return false;
    collection.new_top = top;
    visit_descriptors(basic, relocate, &collection);
    int packed = collection.top;
    for (int address = collection.top; address >= collection.bottom; address--)
        if (collection.live[address / GROUP] >> address % GROUP & 1)
            set_byte(basic, packed--, byte_at(basic, address));
    if (top != collection.top)
        move_memory(basic->guest, top - size + 1, packed + 1, size);
    set_word(basic, basic->at->strings, top - size);
    set_word(basic, basic->at->strings_top, top);
    return true;
}

void basic_collect_garbage(Basic *basic)
{
    basic_move_strings(basic, word_at(basic, basic->at->strings_top));
}
