/* Subscripts, slices and DIM. An array is a letter, a length, the number of dimensions, their sizes, and the elements.
 * The last dimension of an array of strings is their length. */
#include "os/zx/basic/names.h"
#include "os/zx/core/memory.h"

enum {
    SLICE_STARTED = 0x3D91,
    SLICE_ENDED = 0x3D92,
    SUBSCRIPT_READ = 0x3D93,
    SUBSCRIPT_CHECKED = 0x3D94,
    SIZE_READ = 0x3D95,
    INDEX_READ = 0x3D96
};
enum { ARRAY_DIMENSIONS = ZX_VARIABLE_HEADER, ARRAY_SIZES, TO_THE_END = -1 };

/* What the stack holds while an element is being found. */
enum { FRAME_OFFSET, FRAME_DONE, FRAME_ARRAY, FRAME_WORDS };

static int pop_index(Guest *guest)
{
    return zx_running(guest) ? zx_pop_word(guest) : 1;
}

/* ---- Slices. The stack holds whether subscripts may come first, as only a syntax check allows. ---- */

static Step cut(Guest *guest, int first, int last)
{
    drop(guest, 1);
    zx_set_result_type(guest, false);
    if (!zx_expect(guest, ')') || !zx_running(guest))
        return zx_finish(guest, 0);
    const ZxString string = zx_pop_string(guest);
    last = last == TO_THE_END ? string.length : last;
    zx_require(guest, last < first || (first > 0 && last <= string.length), REPORT_SUBSCRIPT);
    zx_push_string(guest, (ZxString){string.start + first - 1, max_int(last - first + 1, 0), false});
    return zx_finish(guest, COST_SLICE);
}

/* CH_ADD is at TO. */
static Step read_slice_end(Guest *guest, int first)
{
    if (zx_advance(guest) == ')')
        return cut(guest, first, TO_THE_END);
    push(guest, first);
    return zx_call(guest, ZX_EXPECT_NUMBER, SLICE_ENDED);
}

static Step slice_ended(Guest *guest)
{
    const int last = pop_index(guest);
    return cut(guest, pop(guest), last);
}

/* CH_ADD is at the bracket or comma before it. */
static Step read_slice(Guest *guest)
{
    const int code = zx_advance(guest);
    if (code == ')')
        return cut(guest, 1, TO_THE_END);
    return code == TOKEN_TO ? read_slice_end(guest, 1) : call(guest, ZX_EXPECT_NUMBER, SLICE_STARTED);
}

static Step slice_started(Guest *guest)
{
    const int first = pop_index(guest), code = zx_current(guest);
    if (code == ',' && stacked(guest, 0))
        return read_slice(guest);
    return code == TOKEN_TO ? read_slice_end(guest, first) : cut(guest, first, first);
}

static Step slice(Guest *guest)
{
    push(guest, false);
    return read_slice(guest);
}

/* ---- Elements ---- */

static Step read_number(Guest *guest, int resume)
{
    zx_advance(guest);
    return zx_call(guest, ZX_EXPECT_NUMBER, resume);
}

static Step subscript_checked(Guest *guest)
{
    if (zx_current(guest) == ',')
        return read_number(guest, SUBSCRIPT_CHECKED);
    zx_expect(guest, ')');
    return zx_finish(guest, 0);
}

static Step check_subscripts(Guest *guest, ZxName name)
{
    if (!zx_names_string(name))
        return read_number(guest, SUBSCRIPT_CHECKED);
    if (zx_current(guest) != '(')
        return finish(guest, 0);
    push(guest, true);
    return read_slice(guest);
}

static bool holds_strings(const Guest *guest, int array)
{
    return (peek(guest, array) & VARIABLE_KIND) == VARIABLE_STRING_ARRAY;
}

static unsigned dimension_size(const Guest *guest, int array, int index)
{
    return peek_word(guest, array + ARRAY_SIZES + 2 * index);
}

static int first_element(const Guest *guest, int array)
{
    return array + ARRAY_SIZES + 2 * peek(guest, array + ARRAY_DIMENSIONS);
}

static void push_string_element(Guest *guest, int array, int offset)
{
    const unsigned length = dimension_size(guest, array, peek(guest, array + ARRAY_DIMENSIONS) - 1);
    zx_push_string(guest,
                   (ZxString){first_element(guest, array) + (uint16_t)((unsigned)offset * length), (int)length, false});
    zx_set_result_type(guest, false);
}

static Step element_found(Guest *guest, int array, int offset)
{
    guest->hl = to_word(first_element(guest, array) + ZX_NUMBER_SIZE * offset - 1);
    if (holds_strings(guest, array))
        push_string_element(guest, array, offset);
    if (holds_strings(guest, array) && zx_current(guest) == ',')
        return zx_jump(guest, ZX_SLICE);
    zx_require(guest, zx_accept(guest, ')'), REPORT_SUBSCRIPT);
    return zx_finish(guest, COST_ELEMENT);
}

static Step subscript_read(Guest *guest)
{
    const int subscript = zx_pop_word(guest), array = stacked(guest, FRAME_ARRAY), done = stacked(guest, FRAME_DONE);
    const unsigned size = dimension_size(guest, array, done);
    const int offset = to_word((uint16_t)(stacked(guest, FRAME_OFFSET) * size) + subscript - 1);
    if (!zx_require(guest, subscript >= 1 && subscript <= (int)size, REPORT_SUBSCRIPT))
        return zx_settled(guest);
    charge(guest, COST_SUBSCRIPT);
    if (done + 1 >= peek(guest, array + ARRAY_DIMENSIONS) - holds_strings(guest, array)) {
        drop(guest, FRAME_WORDS);
        return element_found(guest, array, offset);
    }
    set_stacked(guest, FRAME_OFFSET, offset);
    set_stacked(guest, FRAME_DONE, done + 1);
    return zx_current(guest) == ',' ? read_number(guest, SUBSCRIPT_READ) : zx_raise(guest, REPORT_SUBSCRIPT);
}

Step zx_read_subscripts(Guest *guest, ZxName name)
{
    const int variable = name.address;
    if (!zx_running(guest))
        return check_subscripts(guest, name);
    if (variable == ZX_NOT_FOUND)
        return zx_raise(guest, REPORT_VARIABLE_NOT_FOUND);
    if (name.is_parameter) {
        zx_push(guest, zx_load_number(guest, variable + 1));
    } else if ((peek(guest, variable) & VARIABLE_KIND) == VARIABLE_STRING) {
        zx_push_string(guest, (ZxString){variable + ZX_VARIABLE_HEADER, peek_word(guest, variable + 1), true});
    } else if (holds_strings(guest, variable) && peek(guest, variable + ARRAY_DIMENSIONS) == 1) {
        push_string_element(guest, variable, 0);
    } else {
        push(guest, variable);
        push(guest, 0);
        push(guest, 0);
        return zx_current(guest) == '(' ? read_number(guest, SUBSCRIPT_READ) : zx_raise(guest, REPORT_SUBSCRIPT);
    }
    return zx_finish(guest, COST_STRING_VARIABLE);
}

/* ---- DIM. The stack holds the array's first byte with the count of dimensions, and then their sizes. ---- */

static Step create_array(Guest *guest, int first_byte, int dimensions)
{
    const bool strings = (first_byte & VARIABLE_KIND) == VARIABLE_STRING_ARRAY;
    const int array = zx_variables_end(guest), header = ARRAY_SIZES + 2 * dimensions;
    int64_t bytes = strings ? 1 : ZX_NUMBER_SIZE;
    for (int i = 0; i < dimensions && bytes < ZX_ADDRESSES; i++)
        bytes *= stacked(guest, i);
    if (!zx_require(guest, bytes < ZX_ADDRESSES, REPORT_OUT_OF_MEMORY) ||
        !zx_make_room(guest, array, header + (int)bytes))
        return zx_settled(guest);
    poke(guest, array, first_byte);
    poke_word(guest, array + 1, header + (int)bytes - ZX_VARIABLE_HEADER);
    poke(guest, array + ARRAY_DIMENSIONS, dimensions);
    for (int i = dimensions - 1; i >= 0; i--)
        poke_word(guest, array + ARRAY_SIZES + 2 * i, pop(guest));
    fill_memory(guest, array + header, strings ? ' ' : 0, (int)bytes);
    return finish(guest, COST_MOVED_BYTE * (int)bytes);
}

static Step size_read(Guest *guest)
{
    const int size = zx_pop_word(guest), summary = pop(guest) + 1;
    if (!zx_require(guest, size > 0 && low_byte(summary) != 0, REPORT_SUBSCRIPT))
        return zx_settled(guest);
    charge(guest, COST_SUBSCRIPT);
    push(guest, size);
    if (zx_current(guest) != ',')
        return zx_expect(guest, ')') ? create_array(guest, high_byte(summary), low_byte(summary)) : zx_settled(guest);
    push(guest, summary);
    return read_number(guest, SIZE_READ);
}

Step zx_dim_statement(Guest *guest)
{
    const ZxName name = zx_scan_name(guest);
    if (!zx_require(guest, !zx_names_simple_number(name) && zx_current(guest) == '(', REPORT_NONSENSE))
        return zx_settled(guest);
    if (!zx_running(guest))
        return read_number(guest, SUBSCRIPT_CHECKED);
    if (name.address != ZX_NOT_FOUND && !name.is_parameter)
        zx_reclaim(guest, name.address, zx_item_size(guest, name.address));
    push(guest, make_word(name.key | VARIABLE_NUMBER_ARRAY, 0));
    return read_number(guest, SIZE_READ);
}

/* Evaluates a subscript to BC. A goes down by one unless it is from 1 to HL. */
static Step read_index(Guest *guest)
{
    save_registers(guest, SAVE_AF | SAVE_DE | SAVE_HL);
    return call(guest, ZX_EXPECT_NUMBER, INDEX_READ);
}

static Step read_first_index(Guest *guest)
{
    guest->a = 0;
    return read_index(guest);
}

static Step index_read(Guest *guest)
{
    guest->bc = to_word(pop_index(guest));
    restore_registers(guest, SAVE_AF | SAVE_DE | SAVE_HL);
    const bool wrong = zx_running(guest) && (guest->bc == 0 || guest->bc > guest->hl);
    guest->a = low_byte(guest->a - wrong);
    set_carry_zero(guest, wrong && guest->a == UINT8_MAX, guest->a == 0);
    return zx_finish(guest, COST_SMALL);
}

static const ResumePoint points[] = {
    ZX_ENTRY("READ FIRST INDEX", 0x2ACC, read_first_index),
    ZX_ENTRY("READ INDEX", 0x2ACD, read_index),
    RESUME_POINT(INDEX_READ, index_read),
    RESUME_POINT(ZX_SLICE, slice),
    RESUME_POINT(SLICE_STARTED, slice_started),
    RESUME_POINT(SLICE_ENDED, slice_ended),
    RESUME_POINT(SUBSCRIPT_READ, subscript_read),
    RESUME_POINT(SUBSCRIPT_CHECKED, subscript_checked),
    RESUME_POINT(SIZE_READ, size_read),
};

const Manager zx_subscript_manager = {"basic", MANAGER_POINTS(points)};
