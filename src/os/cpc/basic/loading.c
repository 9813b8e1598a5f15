/* Whole files: LOAD, RUN, CHAIN, MERGE and SAVE. */
#include "media/amsdos_header.h"
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

#include <string.h>

enum { COST_TOKENISED_CHARACTER = 250 };

static int own_word(const Basic *basic, int offset)
{
    return word_at(basic, basic->at->own + offset);
}

static int loader(const Basic *basic)
{
    return own_word(basic, OWN_LOADER);
}

static bool merges(const Basic *basic)
{
    return loader(basic) == TOKEN_MERGE || loader(basic) == FORM_CHAIN_MERGE;
}

static bool chains(const Basic *basic)
{
    return loader(basic) == FORM_CHAIN || loader(basic) == FORM_CHAIN_MERGE;
}

/* ---- Opening ---- */

/* Whatever files were open are abandoned. Their buffers stay, for this one. */
static void open_afresh(Basic *basic, int use)
{
    expect_statement_end(basic);
    ask(basic, CAS_IN_ABANDON);
    ask(basic, CAS_OUT_ABANDON);
    poke_bits(basic->guest, basic->at->buffer_use, BUFFER_FOR_INPUT | BUFFER_FOR_OUTPUT, false);
    if (!basic->error)
        basic_open_file(basic, use);
}

Point basic_load(Basic *basic)
{
    set_word(basic, basic->at->own + OWN_LOADER, basic->keyword);
    set_word(basic, basic->at->own + OWN_LOAD_ADDRESS, optional_argument(basic, 1, 0));
    open_afresh(basic, BUFFER_FOR_INPUT);
    return AT_LOAD_OPENED;
}

Point basic_chain(Basic *basic)
{
    return basic_take_arguments(basic, accept(basic, TOKEN_MERGE) ? FORM_CHAIN_MERGE : FORM_CHAIN);
}

Point basic_chain_file(Basic *basic)
{
    const bool deletes = basic->keyword == FORM_CHAIN_MERGE && accept(basic, ',') && expect(basic, TOKEN_DELETE);
    const LineRange range = deletes ? basic_take_line_range(basic) : (LineRange){1, 0};
    set_word(basic, basic->at->own + OWN_RANGE_FIRST, range.first);
    set_word(basic, basic->at->own + OWN_RANGE_LAST, range.last);
    return basic_load(basic);
}

static Point refuse_file(Basic *basic, BasicError error)
{
    ask(basic, AT_ABANDON_FILES);
    return fail(basic, (int)error);
}

/* ---- Binaries ---- */

/* One may not go where BASIC's own memory is. It may cover the buffers, which reading it does not need. */
static Point load_binary(Basic *basic, int address, int length)
{
    if (loader(basic) == FORM_RUN) {
        set_word(basic, basic->at->own + OWN_LOAD_ADDRESS, address);
        ask(basic, MC_BOOT_PROGRAM, .hl = ROM_BOOT_LOADER);
        return AT_READY;
    }
    if (loader(basic) != TOKEN_LOAD)
        return refuse_file(basic, ERROR_FILE_TYPE);
    if (own_word(basic, OWN_LOAD_ADDRESS))
        address = own_word(basic, OWN_LOAD_ADDRESS);
    const int end = address + length - (address > word_at(basic, basic->at->himem) ? ADDRESS_LIMIT : 0);
    if (end > word_at(basic, basic->at->direct_line))
        return fail(basic, ERROR_MEMORY_FULL);
    basic_yield_buffer(basic, address, length);
    ask(basic, CAS_IN_DIRECT, .hl = address);
    return AT_BINARY_READ;
}

Point basic_binary_read(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C))
        return basic_file_failure(basic, ERROR_EOF_MET);
    /* 1.0 keeps the buffers until the next CLOSEIN. */
    ask(basic, basic->is_11 ? (int)AT_CLOSE_INPUT : (int)CAS_IN_CLOSE);
    return AT_STATEMENT_END;
}

/* The binary may cover BASIC's workspace, so from here on that is left alone. */
Step basic_boot_loader(Guest *guest)
{
    guest->hl = peek_ram_word(guest, basic_workspace(guest->model)->own + OWN_LOAD_ADDRESS);
    return call(guest, CAS_IN_DIRECT, ROM_BOOT_READ);
}

Step basic_boot_read(Guest *guest)
{
    if (!flag(guest, FLAG_C))
        return finish(guest, 0);
    push(guest, guest->hl);
    return call(guest, CAS_IN_CLOSE, ROM_BOOT_CLOSED);
}

Step basic_boot_closed(Guest *guest)
{
    guest->hl = pop(guest);
    return finish(guest, 0);
}

/* ---- Programs ---- */

/* The statement's own text is about to go, so errors from here on are those of a direct command. */
static void clear_the_way(Basic *basic)
{
    set_word(basic, basic->at->line, 0);
    if (!chains(basic))
        basic_clear_variables(basic);
    basic_prepare_to_edit(basic);
    if (loader(basic) == FORM_CHAIN_MERGE)
        basic_delete_lines(basic, (LineRange){own_word(basic, OWN_RANGE_FIRST), own_word(basic, OWN_RANGE_LAST)});
    if (!merges(basic) && basic_set_program_size(basic, LINE_NUMBER)) {
        set_word(basic, first_line(basic), 0);
        set_byte(basic, basic->at->is_protected, 0);
    }
    if (!merges(basic))
        set_byte(basic, basic->at->zone, USUAL_ZONE);
    ask(basic, AT_RESET_EVENTS);
}

Point basic_load_opened(Basic *basic)
{
    Guest *guest = basic->guest;
    if (!flag(guest, FLAG_C))
        return basic_file_failure(basic, ERROR_FILE_ALREADY_OPEN);
    const int kind = guest->a & AMSDOS_TYPE_KIND_MASK, length = guest->bc;
    const bool is_protected = guest->a & AMSDOS_TYPE_PROTECTED,
               is_text = kind == (AMSDOS_TYPE_ASCII & AMSDOS_TYPE_KIND_MASK);
    if (kind == AMSDOS_TYPE_BINARY)
        return load_binary(basic, guest->de, length);
    if ((kind != AMSDOS_TYPE_BASIC && !is_text) || (is_protected && loader(basic) == TOKEN_MERGE))
        return refuse_file(basic, ERROR_FILE_TYPE);
    clear_the_way(basic);
    if (is_protected)
        set_byte(basic, basic->at->is_protected, UINT8_MAX);
    if (is_text)
        return AT_LOAD_TEXT_LINE;
    if (merges(basic))
        return AT_MERGE_LINE;
    if (!basic_has_room(basic, length - LINE_NUMBER))
        return refuse_file(basic, ERROR_MEMORY_FULL);
    basic_set_program_size(basic, max_int(length, LINE_NUMBER));
    ask(basic, CAS_IN_DIRECT, .hl = first_line(basic));
    return AT_PROGRAM_READ;
}

Point basic_program_read(Basic *basic)
{
    if (flag(basic->guest, FLAG_C))
        return AT_PROGRAM_LOADED;
    basic_erase_program(basic);
    return basic_file_failure(basic, ERROR_EOF_MET);
}

Point basic_program_loaded(Basic *basic)
{
    basic_forget_variable_offsets(basic);
    ask(basic, AT_CLOSE_INPUT);
    if (loader(basic) == TOKEN_LOAD || loader(basic) == TOKEN_MERGE)
        return AT_READY;
    const int number = chains(basic) ? own_word(basic, OWN_LOAD_ADDRESS) : 0;
    return basic_go_to(basic, (number ? basic_find_line(basic, number) : first_line(basic)) - 1);
}

Point basic_load_text_line(Basic *basic)
{
    ask(basic, AT_READ_FIELD, .a = FIELD_LINE);
    return AT_TEXT_LINE_READ;
}

Point basic_text_line_read(Basic *basic)
{
    if (!flag(basic->guest, FLAG_C))
        return AT_PROGRAM_LOADED;
    uint8_t text[INPUT_BUFFER_SIZE];
    TypedLine typed;
    basic_read_buffer(basic, text);
    basic_tokenise(&typed, text, basic->is_11);
    spend(basic, COST_TOKENISED_CHARACTER * (int)strlen((char *)text));
    if (is_too_long(&typed) || (!typed.number && !typed.empty))
        return refuse_file(basic, is_too_long(&typed) ? ERROR_LINE_TOO_LONG : ERROR_DIRECT_COMMAND_FOUND);
    if (typed.number)
        basic_store_line(basic, &typed);
    return AT_LOAD_TEXT_LINE;
}

/* A tokenised line is gathered where a direct command would lie. The count of its bytes is on the stack. */
Point basic_merge_line(Basic *basic)
{
    push(basic->guest, 0);
    ask(basic, CAS_IN_CHAR);
    return AT_MERGE_BYTE;
}

Point basic_merge_byte(Basic *basic)
{
    enum { SOFT_END = 0x1A }; /* AMSDOS gives this byte with no carry, and reads on */
    Guest *guest = basic->guest;
    const int line = word_at(basic, basic->at->direct_line), count = pop(guest) + 1;
    if (!flag(guest, FLAG_C) && (flag(guest, FLAG_Z) || guest->a != SOFT_END))
        return basic_file_failure(basic, ERROR_EOF_MET);
    set_byte(basic, line + count - 1, guest->a);
    const int size = count < LINE_NUMBER ? LINE_TOKENS + 1 : word_at(basic, line);
    if (size == 0) {
        set_byte(basic, line, TOKEN_END_OF_LINE);
        return AT_PROGRAM_LOADED;
    }
    if (size <= LINE_TOKENS || size >= DIRECT_LINE_ROOM)
        return refuse_file(basic, ERROR_LINE_TOO_LONG);
    if (count < size) {
        push(guest, count);
        ask(basic, CAS_IN_CHAR);
        return AT_MERGE_BYTE;
    }
    TypedLine typed = {.number = number_of_line(basic, line), .length = size - LINE_TOKENS};
    peek_ram_block(guest, line + LINE_TOKENS, typed.tokens, typed.length);
    basic_store_line(basic, &typed);
    return AT_MERGE_LINE;
}

/* ---- SAVE. The file's type, start, length and entry wait on the stack while it is opened. ---- */

static Point open_for_saving(Basic *basic, int type, int start, int length, int entry)
{
    push(basic->guest, entry);
    push(basic->guest, length);
    push(basic->guest, start);
    push(basic->guest, type);
    open_afresh(basic, BUFFER_FOR_OUTPUT);
    return AT_SAVE_OPENED;
}

Point basic_save(Basic *basic)
{
    int type = AMSDOS_TYPE_BASIC;
    if (accept(basic, ',')) {
        const int letter = byte_at(basic, basic_take_name(basic).token + VARIABLE_NAME) & ~CASE_BIT;
        if (letter == ('B' | LAST_LETTER))
            return basic_take_more_arguments(basic, FORM_SAVE_BINARY);
        if (letter != ('A' | LAST_LETTER) && letter != ('P' | LAST_LETTER))
            return fail(basic, ERROR_SYNTAX);
        type = letter == ('A' | LAST_LETTER) ? AMSDOS_TYPE_ASCII : AMSDOS_TYPE_PROTECTED;
    }
    basic_release(basic, pop_value(basic));
    basic_forget_line_addresses(basic);
    basic_forget_variable_offsets(basic);
    return open_for_saving(basic, type, first_line(basic), word_at(basic, basic->at->program_end) - first_line(basic),
                           0);
}

Point basic_save_binary(Basic *basic)
{
    return open_for_saving(basic, AMSDOS_TYPE_BINARY, integer_argument(basic, 1), integer_argument(basic, 2),
                           optional_argument(basic, 3, 0));
}

Point basic_save_opened(Basic *basic)
{
    Guest *guest = basic->guest;
    if (!flag(guest, FLAG_C))
        return basic_file_failure(basic, ERROR_FILE_ALREADY_OPEN);
    const int type = pop(guest), start = pop(guest), length = pop(guest), entry = pop(guest);
    if (type != AMSDOS_TYPE_ASCII) {
        ask(basic, CAS_OUT_DIRECT, .a = type, .bc = entry, .de = length, .hl = start);
        return AT_SAVED;
    }
    select_stream(basic, FILE_STREAM);
    ask(basic, AT_LIST_RANGE, .de = UINT16_MAX, .hl = 0);
    return basic_closeout(basic);
}

Point basic_saved(Basic *basic)
{
    return flag(basic->guest, FLAG_C) ? basic_closeout(basic) : basic_file_failure(basic, ERROR_NONE);
}
