/* Free space, HIMEM, and what BASIC puts above HIMEM: the files' buffers and the user's characters. */
#include "os/cpc/basic/storage.h"

enum { COST_MOVED_BYTE = 6 };

enum { BOTH_BUFFERS = 2 * BUFFER_SIZE, MATRIX_SIZE = 8, CHARACTERS = 256 };

void basic_take_memory(Basic *basic, int first, int last)
{
    const Workspace *at = basic->at;
    set_word(basic, at->direct_line, first);
    set_word(basic, at->program, first + DIRECT_LINE_ROOM - 1);
    set_word(basic, at->memory_top, last);
    set_word(basic, at->himem, last);
    set_word(basic, at->strings_top, last);
    set_byte(basic, at->buffer_use, 0);
}

int basic_free_space(const Basic *basic)
{
    return word_at(basic, basic->at->strings) - word_at(basic, basic->at->arrays_end);
}

bool basic_has_room(Basic *basic, int size)
{
    if (basic_free_space(basic) < size)
        basic_collect_garbage(basic);
    return basic_free_space(basic) >= size;
}

bool basic_open_gap(Basic *basic, int address, int size, int pointer)
{
    if (size > 0 && !basic_has_room(basic, size)) {
        fail(basic, ERROR_MEMORY_FULL);
        return false;
    }
    const int from = address - min_int(size, 0), count = max_int(word_at(basic, basic->at->arrays_end) - from, 0);
    move_memory(basic->guest, from + size, from, count);
    spend(basic, COST_MOVED_BYTE * count);
    for (; pointer <= basic->at->arrays_end; pointer += 2)
        set_word(basic, pointer, word_at(basic, pointer) + size);
    return true;
}

static bool set_himem(Basic *basic, int himem)
{
    if (himem < 0 || !basic_move_strings(basic, himem)) {
        fail(basic, ERROR_MEMORY_FULL);
        return false;
    }
    set_word(basic, basic->at->himem, himem);
    return true;
}

Point basic_himem(Basic *basic)
{
    return give(basic, whole_value(word_at(basic, basic->at->himem)));
}

Point basic_fre(Basic *basic)
{
    if (argument(basic, 0).type == TYPE_STRING)
        basic_collect_garbage(basic);
    return give(basic, whole_value(basic_free_space(basic)));
}

/* ---- Buffers ---- */

int basic_claim_buffer(Basic *basic, int use)
{
    const Workspace *at = basic->at;
    if (!(byte_at(basic, at->buffer_use) & BUFFER_RESERVED)) {
        if (!set_himem(basic, word_at(basic, at->himem) - BOTH_BUFFERS))
            return 0;
        set_word(basic, at->buffer, word_at(basic, at->himem) + 1);
    }
    poke_bits(basic->guest, at->buffer_use, BUFFER_RESERVED | use, true);
    return word_at(basic, at->buffer) + (use == BUFFER_FOR_OUTPUT ? BUFFER_SIZE : 0);
}

/* The space stays reserved if HIMEM has been lowered since. Loaders count on that, to load below where the buffers
 * could go: OPENOUT"d":MEMORY &3FF:CLOSEOUT. */
void basic_release_buffer(Basic *basic, int use)
{
    const Workspace *at = basic->at;
    if (!(byte_at(basic, at->buffer_use) & use))
        return;
    poke_bits(basic->guest, at->buffer_use, use & ~BUFFER_RESERVED, false);
    const int himem = word_at(basic, at->himem);
    if (byte_at(basic, at->buffer_use) != BUFFER_RESERVED || word_at(basic, at->buffer) != himem + 1)
        return;
    set_byte(basic, at->buffer_use, 0);
    set_himem(basic, to_word(himem + BOTH_BUFFERS));
}

/* 1.1 gives the buffers up if the binary starts or ends in them, and keeps HIMEM below it. One that covers them whole
 * goes unnoticed, so a loader that fills memory can still open its next file. */
void basic_yield_buffer(Basic *basic, int address, int length)
{
    const int buffer = word_at(basic, basic->at->buffer);
    if (!basic->is_11 ||
        (to_word(address - buffer) >= BOTH_BUFFERS && to_word(address + length - 1 - buffer) >= BOTH_BUFFERS))
        return;
    if (byte_at(basic, basic->at->buffer_use) & BUFFER_PINNED || buffer != word_at(basic, basic->at->himem) + 1)
        address = word_at(basic, basic->at->himem) + 1;
    set_byte(basic, basic->at->buffer_use, 0);
    set_himem(basic, address - 1);
}

/* ---- MEMORY ---- */

Point basic_memory(Basic *basic)
{
    push(basic->guest, address_argument(basic, 0));
    ask(basic, TXT_GET_M_TABLE);
    return AT_MEMORY_CHECK;
}

static bool would_uncover(const Basic *basic, int himem, int address)
{
    return address > word_at(basic, basic->at->himem) && address <= himem;
}

Point basic_memory_check(Basic *basic)
{
    const Workspace *at = basic->at;
    const int himem = pop(basic->guest), use = byte_at(basic, at->buffer_use);
    const bool takes_symbols = flag(basic->guest, FLAG_C) && would_uncover(basic, himem, basic->guest->hl);
    const bool takes_buffer = use && would_uncover(basic, himem, word_at(basic, at->buffer));
    /* 1.0 can take back only buffers that lie just above HIMEM. */
    const bool buffer_is_free = !(use & (BUFFER_FOR_INPUT | BUFFER_FOR_OUTPUT)) &&
                                (basic->is_11 || word_at(basic, at->buffer) == word_at(basic, at->himem) + 1);
    if (himem > word_at(basic, at->memory_top) || takes_symbols || (takes_buffer && !buffer_is_free))
        return fail(basic, ERROR_MEMORY_FULL);
    if (set_himem(basic, himem) && use)
        set_byte(basic, at->buffer_use, takes_buffer ? 0 : use | (basic->is_11 ? BUFFER_PINNED : 0));
    return AT_STATEMENT_END;
}

/* ---- SYMBOL ---- */

Point basic_symbol(Basic *basic)
{
    return basic_take_arguments(basic, accept(basic, TOKEN_AFTER) ? FORM_SYMBOL_AFTER : FORM_SYMBOL);
}

Point basic_symbol_matrix(Basic *basic)
{
    for (int row = 0; row < MATRIX_SIZE; row++)
        set_byte(basic, basic->at->scratch + row, optional_argument(basic, 1 + row, 0));
    ask(basic, TXT_GET_MATRIX, .a = integer_argument(basic, 0));
    return AT_MATRIX_FOUND;
}

Point basic_matrix_found(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C))
        return fail(basic, ERROR_IMPROPER_ARGUMENT);
    move_memory(basic->guest, basic->guest->hl, basic->at->scratch, MATRIX_SIZE);
    return AT_STATEMENT_END;
}

void basic_make_symbols(Basic *basic, int first)
{
    if (first < CHARACTERS && set_himem(basic, word_at(basic, basic->at->himem) - (CHARACTERS - first) * MATRIX_SIZE))
        ask(basic, TXT_SET_M_TABLE, .de = first, .hl = word_at(basic, basic->at->himem) + 1);
}

Point basic_symbol_after(Basic *basic)
{
    push(basic->guest, in_range(basic, integer_argument(basic, 0), 0, CHARACTERS));
    basic_release_buffer(basic, BUFFER_RESERVED);
    ask(basic, TXT_GET_M_TABLE);
    return AT_REPLACE_SYMBOLS;
}

Point basic_replace_symbols(Basic *basic)
{
    Guest *guest = basic->guest;
    const int first = pop(guest), himem = word_at(basic, basic->at->himem);
    if (flag(guest, FLAG_C)) {
        if (guest->hl != himem + 1)
            return fail(basic, ERROR_IMPROPER_ARGUMENT);
        set_himem(basic, to_word(himem + (CHARACTERS - guest->a) * MATRIX_SIZE));
        ask(basic, TXT_SET_M_TABLE, .de = CHARACTERS);
    }
    basic_make_symbols(basic, first);
    return AT_STATEMENT_END;
}
