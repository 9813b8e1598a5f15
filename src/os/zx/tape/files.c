/* Files on tape: a header block, then a data block. IX points at the header that is wanted or is to be saved; headers
 * that are read go just after it. */
#include "os/zx/basic/program.h"
#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"
#include "os/zx/tape/tape.h"

#include <string.h>

enum { LOAD_DATA = 0x0802, DATA_LOADED = 0x0805, SAVE_WITHOUT_ASKING = 0x0984 };
enum {
    HEADER_READ = 0x3EA0,
    NAME_PRINTED = 0x3EA1,
    FILE_FOUND = 0x3EA2,
    MERGE_NEXT = 0x3EA3,
    PROMPT_PRINTED = 0x3EA4,
    HEADER_SAVED = 0x3EA5,
    GAP_PASSED = 0x3EA6
};
enum { HEADER_FLAG = 0x00, DATA_FLAG = 0xFF, ROWS_UNASKED = 3, LINE_LIMIT = 0x4000, LOAD_MARGIN = 5, GAP = 50 * 69888 };

const char *const zx_tape_messages[TAPE_MESSAGES] = {
    "Start tape, then press any key.", "\rProgram: ", "\rNumber array: ", "\rCharacter array: ", "\rBytes: "};

static void describe_block(Guest *guest, int flag_byte, int start, int length, bool load)
{
    guest->a = low_byte(flag_byte);
    guest->ix = to_word(start);
    guest->de = to_word(length);
    set_flag(guest, FLAG_C, load);
}

/* ---- Finding a file. The stack holds the wanted header's address, and under it that for the data. ---- */

static Step read_header(Guest *guest)
{
    describe_block(guest, HEADER_FLAG, stacked(guest, 0) + FILE_HEADER_SIZE, FILE_HEADER_SIZE, true);
    return zx_call(guest, ZX_LOAD_BYTES, HEADER_READ);
}

static Step load_file(Guest *guest)
{
    push(guest, guest->hl);
    push(guest, guest->ix);
    return read_header(guest);
}

static Step header_read(Guest *guest)
{
    const char *const *titles = zx_tape_messages + TAPE_FIRST_TITLE;
    const int header = stacked(guest, 0) + FILE_HEADER_SIZE, type = peek(guest, header);
    uint8_t text[ZX_LONGEST_MESSAGE];
    if (!flag(guest, FLAG_C) || type > ZX_TYPE_CODE)
        return read_header(guest);
    const int length = (int)strlen(titles[type]);
    for (int i = 0; i < length + ZX_NAME_SIZE; i++)
        text[i] = i < length ? (uint8_t)titles[type][i] : peek(guest, header + FILE_NAME + i - length);
    zx_select_stream(guest, STREAM_SCREEN);
    poke(guest, ZX_SCR_CT, ROWS_UNASKED);
    push(guest, NAME_PRINTED);
    return zx_print_bytes(guest, text, length + ZX_NAME_SIZE);
}

static Step name_printed(Guest *guest)
{
    const int wanted = stacked(guest, 0),
              compared = FILE_NAME + (peek(guest, wanted + FILE_NAME) == FILE_ANY_NAME ? 0 : ZX_NAME_SIZE);
    for (int i = 0; i < compared; i++)
        if (peek(guest, wanted + i) != peek(guest, wanted + FILE_HEADER_SIZE + i))
            return read_header(guest);
    push(guest, FILE_FOUND);
    return zx_send(guest, CODE_ENTER);
}

/* ---- Its data ---- */

static Step load_data(Guest *guest)
{
    return zx_call(guest, ZX_LOAD_BYTES, DATA_LOADED);
}

static Step data_loaded(Guest *guest)
{
    zx_require(guest, flag(guest, FLAG_C), REPORT_TAPE);
    return zx_finish(guest, 0);
}

static Step read_data(Guest *guest, int start, int length, bool load)
{
    describe_block(guest, DATA_FLAG, start, length, load);
    return load_data(guest);
}

static Step read_data_at_hl(Guest *guest)
{
    return read_data(guest, guest->hl, guest->de, peek(guest, ZX_T_ADDR) != TAPE_VERIFY);
}

/* Code may be shorter than was allowed for; anything else that is verified must be as long. */
static Step read_in_place(Guest *guest, int wanted, int start)
{
    const int found = wanted + FILE_HEADER_SIZE, length = peek_word(guest, found + FILE_LENGTH);
    const int allowed = peek_word(guest, wanted + FILE_LENGTH);
    const bool is_code = peek(guest, found) == ZX_TYPE_CODE;
    zx_require(guest, allowed == 0 || allowed == length || (is_code && allowed > length), REPORT_TAPE);
    return read_data(guest, start ? start : peek_word(guest, found + FILE_START), length,
                     peek(guest, ZX_T_ADDR) != TAPE_VERIFY);
}

/* Nothing is deleted unless there is room for what replaces it. */
static bool replace(Guest *guest, int old, int old_size, int new_size)
{
    if (!zx_need_room(guest, new_size - old_size + LOAD_MARGIN))
        return false;
    zx_reclaim(guest, old, old_size);
    return true;
}

/* `old` is the data of the array that has that name, or 0. */
static Step load_array(Guest *guest, int wanted, int old)
{
    const int first_byte = peek(guest, wanted + FILE_START + 1),
              length = peek_word(guest, wanted + FILE_HEADER_SIZE + FILE_LENGTH);
    const int size = ZX_VARIABLE_HEADER + length;
    if (old && !replace(guest, old - ZX_VARIABLE_HEADER, ZX_VARIABLE_HEADER + peek_word(guest, old - 2), size))
        return zx_settled(guest);
    const int array = zx_variables_end(guest);
    if (zx_make_room(guest, array, size)) {
        poke(guest, array, first_byte);
        poke_word(guest, array + 1, length);
    }
    return read_data(guest, array + ZX_VARIABLE_HEADER, length, true);
}

static Step load_program(Guest *guest, int found)
{
    const int length = peek_word(guest, found + FILE_LENGTH), first_line = peek_word(guest, found + FILE_START);
    const int program = peek_word(guest, ZX_PROG), variables = program + peek_word(guest, found + FILE_PROGRAM_LENGTH);
    if (!replace(guest, program, to_word(zx_variables_end(guest) - program), length) ||
        !zx_make_room(guest, program, length))
        return zx_settled(guest);
    poke_word(guest, ZX_VARS, variables);
    if (first_line < LINE_LIMIT) {
        poke_word(guest, ZX_NEWPPC, first_line);
        poke(guest, ZX_NSPPC, 0);
    }
    return read_data(guest, program, length, true);
}

/* ---- MERGE loads into the workspace. The stack holds how far into that the next line or variable lies. ---- */

static Step start_merge(Guest *guest, int found)
{
    const int length = peek_word(guest, found + FILE_LENGTH), start = zx_take_workspace(guest, length + 1);
    if (!zx_raised(guest))
        poke(guest, start + length, ZX_END_MARKER);
    push(guest, start - peek_word(guest, ZX_WORKSP));
    push(guest, MERGE_NEXT);
    return read_data(guest, start, length, true);
}

static bool same_variable(const Guest *guest, int a, int b)
{
    const bool long_name = (peek(guest, a) & VARIABLE_KIND) == VARIABLE_LONG_NAME;
    for (int i = long_name ? zx_item_size(guest, a) - ZX_NUMBER_SIZE - 1 : 0; i >= 0; i--)
        if (peek(guest, a + i) != peek(guest, b + i))
            return false;
    return true;
}

/* Deletes what an item replaces, and gives the place for it. */
static int make_way(Guest *guest, int item)
{
    if (zx_is_line(guest, item)) {
        const ZxLineSearch search = zx_find_line(guest, zx_line_number(guest, item));
        if (search.exact)
            zx_reclaim(guest, search.address, zx_item_size(guest, search.address));
        return search.address;
    }
    int old = peek_word(guest, ZX_VARS);
    while (old < zx_variables_end(guest) && !(peek(guest, old) == peek(guest, item) && same_variable(guest, old, item)))
        old += zx_item_size(guest, old);
    if (old < zx_variables_end(guest))
        zx_reclaim(guest, old, zx_item_size(guest, old));
    return min_int(old, zx_variables_end(guest));
}

bool zx_merge_item(Guest *guest, int offset)
{
    const int item = peek_word(guest, ZX_WORKSP) + offset, size = zx_item_size(guest, item);
    const bool is_line = zx_is_line(guest, item);
    if (peek(guest, item) == ZX_END_MARKER || item + size >= peek_word(guest, ZX_STKBOT))
        return false;
    const int place = make_way(guest, item);
    if (!(is_line ? zx_make_room_for_item(guest, place, size) : zx_make_room(guest, place, size)))
        return false;
    move_memory(guest, place, peek_word(guest, ZX_WORKSP) + offset, size);
    zx_reclaim(guest, peek_word(guest, ZX_WORKSP) + offset, size);
    return true;
}

static Step merge_next(Guest *guest)
{
    if (zx_merge_item(guest, stacked(guest, 0)))
        return jump(guest, MERGE_NEXT);
    drop(guest, 1);
    return zx_finish(guest, 0);
}

static Step merge_from_hl(Guest *guest)
{
    push(guest, guest->hl - peek_word(guest, ZX_WORKSP));
    return merge_next(guest);
}

/* Printing the name leaves the print position in BC'. One kind of Speedlock counts down from C' without setting it. */
static Step file_found(Guest *guest)
{
    guest->bc_alt = peek_word(guest, ZX_S_POSN);
    const int wanted = pop(guest), start = pop(guest), type = peek(guest, wanted), operation = peek(guest, ZX_T_ADDR);
    if (type == ZX_TYPE_CODE || operation == TAPE_VERIFY)
        return read_in_place(guest, wanted, start);
    if (operation != TAPE_LOAD)
        return start_merge(guest, wanted + FILE_HEADER_SIZE);
    return type == ZX_TYPE_PROGRAM ? load_program(guest, wanted + FILE_HEADER_SIZE) : load_array(guest, wanted, start);
}

/* ---- Saving. The stack holds the data's address. ---- */

static Step save_file(Guest *guest)
{
    push(guest, guest->hl);
    zx_select_stream(guest, STREAM_KEYBOARD);
    push(guest, PROMPT_PRINTED);
    return zx_print_words(guest, zx_tape_messages[TAPE_PROMPT]);
}

static Step prompt_printed(Guest *guest)
{
    guest_print(guest, '\n');
    zx_set(guest, ZX_TV_FLAG, ZX_TV_CLEAR_LOWER);
    return call(guest, ZX_WAIT_KEY, SAVE_WITHOUT_ASKING);
}

static Step save_header(Guest *guest)
{
    push(guest, guest->ix);
    describe_block(guest, HEADER_FLAG, guest->ix, FILE_HEADER_SIZE, false);
    return call(guest, ZX_SAVE_BYTES, HEADER_SAVED);
}

static Step header_saved(Guest *guest)
{
    return sleep_at(guest, GAP, GAP_PASSED);
}

static Step gap_passed(Guest *guest)
{
    const int length = peek_word(guest, pop(guest) + FILE_LENGTH);
    describe_block(guest, DATA_FLAG, pop(guest), length, false);
    return jump(guest, ZX_SAVE_BYTES);
}

static const SystemCall calls[] = {
    ZX_CALL("LOAD FILE", ZX_LOAD_FILE, load_file, "IX:address header wanted, HL:address place for the data or 0", NULL,
            ZX_ALL " IX",
            "Finds a file, printing the names that go by, and loads it if T_ADDR is 1, verifies it if 2, or merges it "
            "if 3. Headers are read to IX+17."),
    ZX_CALL("LOAD DATA", LOAD_DATA, load_data,
            "A:byte flag, IX:address start, DE:number length, carry:flag load rather than verify", NULL,
            ZX_MAIN " AF' IX", "Loads or verifies a block, or raises report R."),
    ZX_CALL("SAVE FILE", ZX_SAVE_FILE, save_file, "IX:address header, HL:address data", NULL, ZX_ALL " IX",
            "Asks for a key, then saves a header and its data."),
    ZX_CALL("SAVE FILE NOW", SAVE_WITHOUT_ASKING, save_header, "IX:address header", NULL, ZX_ALL " IX",
            "Saves a header and its data. Jump here with the data's address pushed above the return address."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("LOAD DE BYTES AT HL", 0x07F4, read_data_at_hl),
    ZX_ENTRY("MERGE FROM WORKSPACE", 0x08CE, merge_from_hl),
    RESUME_POINT(HEADER_READ, header_read),
    RESUME_POINT(NAME_PRINTED, name_printed),
    RESUME_POINT(FILE_FOUND, file_found),
    RESUME_POINT(DATA_LOADED, data_loaded),
    RESUME_POINT(MERGE_NEXT, merge_next),
    RESUME_POINT(PROMPT_PRINTED, prompt_printed),
    RESUME_POINT(HEADER_SAVED, header_saved),
    RESUME_POINT(GAP_PASSED, gap_passed),
};

const Manager zx_file_manager = {"tape", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
