/* Reads a statement again that the main ROM has given up on, when it is typed and when it is run.
 *
 * Each routine that reads a part of it returns to the address on the stack. The main ROM evaluates the expressions. */
#include "os/zx/basic/names.h"
#include "os/zx/if1/commands.h"

enum {
    STREAM_READ = 0x2030,
    DEVICE_READ,
    NUMBER_READ,
    NAME_READ,
    CATALOGUE_STREAM_READ,
    CATALOGUE_DRIVE_READ,
    FORMAT_READ,
    ERASE_READ,
    OPEN_STREAM_READ,
    OPEN_READ,
    MOVE_SOURCE_READ,
    MOVE_READ,
    TRANSFER_FILE_READ,
    FIRST_LINE_READ,
    CODE_START_READ,
    CODE_LENGTH_READ
};

/* ---- Characters and expressions ---- */

static bool accept_separator(Guest *guest)
{
    return zx_accept(guest, ';') || zx_accept(guest, ',');
}

static bool at_end(Guest *guest)
{
    return zx_ends_statement(zx_current(guest));
}

static Step nonsense(Guest *guest)
{
    return if1_raise(guest, IF1_NONSENSE);
}

/* Whether the command is to be carried out now. If not, control has gone elsewhere. */
static bool ends_and_runs(Guest *guest)
{
    if (!if1_require(guest, at_end(guest), IF1_NONSENSE))
        return false;
    if (!zx_running(guest))
        jump(guest, IF1_END_COMMAND);
    return zx_running(guest);
}

static Step evaluate(Guest *guest, int expect, int pop_result, int resume)
{
    guest->a = low_byte(zx_current(guest));
    if1_push_way_back(guest, resume);
    if (zx_running(guest))
        push(guest, pop_result);
    return if1_leave(guest, expect);
}

/* In a run, the value comes back in BC. */
static Step read_number(Guest *guest, int resume)
{
    return evaluate(guest, ZX_EXPECT_NUMBER, ZX_POP_WORD, resume);
}

/* In a run, the address comes back in DE and the length in BC. */
static Step read_string(Guest *guest, int resume)
{
    return evaluate(guest, ZX_EXPECT_STRING, ZX_POP_REGISTERS, resume);
}

/* ---- Specifiers: #stream, or device[;number[;name]] ---- */

static Step read_stream(Guest *guest, int resume)
{
    push(guest, resume);
    return read_number(guest, STREAM_READ);
}

static Step stream_read(Guest *guest)
{
    if (zx_running(guest) && guest->bc >= ZX_STREAMS)
        return if1_raise(guest, IF1_BAD_STREAM);
    poke(guest, IF1_S_STR1, guest->c);
    return finish(guest, 0);
}

static Step read_device(Guest *guest, int resume)
{
    push(guest, resume);
    return read_string(guest, DEVICE_READ);
}

static Step device_read(Guest *guest)
{
    if (zx_running(guest) && guest->bc != 1)
        return if1_raise(guest, IF1_BAD_DEVICE);
    poke(guest, IF1_L_STR1, peek(guest, guest->de) & ~ZX_LOWER_CASE);
    return accept_separator(guest) ? read_number(guest, NUMBER_READ) : finish(guest, 0);
}

static Step number_read(Guest *guest)
{
    poke_word(guest, IF1_D_STR1, guest->bc);
    return accept_separator(guest) ? read_string(guest, NAME_READ) : finish(guest, 0);
}

static Step name_read(Guest *guest)
{
    if (zx_running(guest) && (guest->bc == 0 || guest->bc > CARTRIDGE_NAME_SIZE))
        return if1_raise(guest, IF1_BAD_NAME);
    poke_word(guest, IF1_N_STR1, zx_running(guest) ? guest->bc : 0);
    poke_word(guest, IF1_T_STR1, guest->de);
    return finish(guest, 0);
}

static Step read_stream_or_device(Guest *guest, int resume)
{
    return zx_accept(guest, '#') ? read_stream(guest, resume) : read_device(guest, resume);
}

/* ---- Commands ---- */

static Step catalogue(Guest *guest)
{
    if (zx_accept(guest, '#'))
        return read_stream(guest, CATALOGUE_STREAM_READ);
    poke(guest, IF1_S_STR1, STREAM_PRINT);
    return at_end(guest) ? if1_raise(guest, IF1_NO_DRIVE) : read_number(guest, CATALOGUE_DRIVE_READ);
}

static Step catalogue_stream_read(Guest *guest)
{
    return accept_separator(guest) ? read_number(guest, CATALOGUE_DRIVE_READ) : nonsense(guest);
}

static Step catalogue_drive_read(Guest *guest)
{
    poke_word(guest, IF1_D_STR1, guest->bc);
    return ends_and_runs(guest) ? call(guest, IF1_CATALOGUE, IF1_END_COMMAND) : zx_settled(guest);
}

static Step format_read(Guest *guest)
{
    return ends_and_runs(guest) ? if1_format_command(guest) : zx_settled(guest);
}

static Step erase_read(Guest *guest)
{
    if (peek_word(guest, IF1_N_STR1) == IF1_NOT_GIVEN)
        return nonsense(guest);
    return ends_and_runs(guest) ? if1_erase_command(guest) : zx_settled(guest);
}

static Step open_stream_read(Guest *guest)
{
    return accept_separator(guest) ? read_device(guest, OPEN_READ) : nonsense(guest);
}

static Step open_read(Guest *guest)
{
    return ends_and_runs(guest) ? if1_open_command(guest) : zx_settled(guest);
}

static Step move_source_read(Guest *guest)
{
    if1_exchange_specifiers(guest);
    return zx_accept(guest, TOKEN_TO) ? read_stream_or_device(guest, MOVE_READ) : nonsense(guest);
}

static Step move_read(Guest *guest)
{
    return ends_and_runs(guest) ? if1_move_command(guest) : zx_settled(guest);
}

static Step with_hash(Guest *guest, Routine command)
{
    if (!zx_accept(guest, '#'))
        return nonsense(guest);
    return ends_and_runs(guest) ? command(guest) : zx_settled(guest);
}

/* ---- SAVE *, LOAD *, VERIFY * and MERGE * ---- */

static bool is_saving(const Guest *guest)
{
    return zx_test(guest, IF1_FLAGS3, FLAGS3_SAVE);
}

static void set_header(Guest *guest, ZxFileType type, int start, int length)
{
    poke(guest, IF1_HD_00 + SAVED_TYPE, (int)type);
    poke_word(guest, IF1_HD_00 + SAVED_START, start);
    poke_word(guest, IF1_HD_00 + SAVED_LENGTH, length);
}

static Step transfer(Guest *guest)
{
    return ends_and_runs(guest) ? jump(guest, is_saving(guest) ? IF1_SAVE : IF1_LOAD) : zx_settled(guest);
}

static Step transfer_program(Guest *guest)
{
    const int start = peek_word(guest, ZX_PROG);
    set_header(guest, ZX_TYPE_PROGRAM, start, zx_variables_end(guest) - start);
    poke_word(guest, IF1_HD_00 + SAVED_PROGRAM, peek_word(guest, ZX_VARS) - start);
    return transfer(guest);
}

static Step first_line_read(Guest *guest)
{
    poke_word(guest, IF1_HD_00 + SAVED_LINE, guest->bc);
    return transfer_program(guest);
}

static Step code_start_read(Guest *guest)
{
    set_header(guest, ZX_TYPE_CODE, guest->bc, 0);
    if (accept_separator(guest))
        return read_number(guest, CODE_LENGTH_READ);
    return is_saving(guest) ? nonsense(guest) : transfer(guest);
}

static Step code_length_read(Guest *guest)
{
    poke_word(guest, IF1_HD_00 + SAVED_LENGTH, guest->bc);
    return transfer(guest);
}

static Step transfer_array(Guest *guest)
{
    const int letter = zx_current(guest);
    if (!zx_is_letter(letter) || zx_test(guest, IF1_FLAGS3, FLAGS3_MERGE))
        return nonsense(guest);
    zx_accept(guest, letter);
    const bool characters = zx_accept(guest, '$');
    if (!zx_accept(guest, '(') || !zx_accept(guest, ')'))
        return nonsense(guest);
    const int name = (characters ? VARIABLE_STRING_ARRAY : VARIABLE_NUMBER_ARRAY) | (letter & VARIABLE_LETTER);
    const int array = zx_running(guest) ? if1_find_array(guest, name) : 0;
    if (zx_running(guest) && !zx_test(guest, IF1_FLAGS3, FLAGS3_LOAD) && peek(guest, array) != name)
        return array ? nonsense(guest) : if1_raise_main(guest, REPORT_VARIABLE_NOT_FOUND);
    set_header(guest, characters ? ZX_TYPE_CHARACTERS : ZX_TYPE_NUMBERS, array ? array + ZX_VARIABLE_HEADER : 0,
               array ? peek_word(guest, array + 1) : 0);
    poke(guest, IF1_HD_00 + SAVED_PROGRAM, name);
    return transfer(guest);
}

static Step transfer_file_read(Guest *guest)
{
    if (zx_accept(guest, TOKEN_LINE))
        return read_number(guest, FIRST_LINE_READ);
    if (zx_accept(guest, TOKEN_DATA))
        return transfer_array(guest);
    if (zx_accept(guest, TOKEN_SCREEN)) {
        set_header(guest, ZX_TYPE_CODE, ZX_DISPLAY, ZX_SCREEN_SIZE);
        return transfer(guest);
    }
    if (!zx_accept(guest, TOKEN_CODE))
        return transfer_program(guest);
    guest->bc = 0;
    return at_end(guest) ? code_start_read(guest) : read_number(guest, CODE_START_READ);
}

static Step begin_transfer(Guest *guest, int kind)
{
    zx_set(guest, IF1_FLAGS3, kind);
    return zx_accept(guest, '*') ? read_device(guest, TRANSFER_FILE_READ) : nonsense(guest);
}

/* ---- Finding the statement again ---- */

static Step read_command(Guest *guest)
{
    const int start = peek_word(guest, ZX_CH_ADD), command = zx_current(guest);
    zx_accept(guest, command);
    switch (command) {
    case TOKEN_CAT: return catalogue(guest);
    case TOKEN_FORMAT: return read_device(guest, FORMAT_READ);
    case TOKEN_ERASE: return read_device(guest, ERASE_READ);
    case TOKEN_OPEN: return read_stream(guest, OPEN_STREAM_READ);
    case TOKEN_MOVE: return read_stream_or_device(guest, MOVE_SOURCE_READ);
    case TOKEN_CLS: return with_hash(guest, if1_cls_command);
    case TOKEN_CLEAR: return with_hash(guest, if1_clear_command);
    case TOKEN_SAVE: return begin_transfer(guest, FLAGS3_SAVE);
    case TOKEN_LOAD: return begin_transfer(guest, FLAGS3_LOAD);
    case TOKEN_VERIFY: return begin_transfer(guest, FLAGS3_VERIFY);
    case TOKEN_MERGE: return begin_transfer(guest, FLAGS3_MERGE);
    default:
        poke_word(guest, ZX_CH_ADD, start);
        guest->a = low_byte(zx_current(guest));
        return jump(guest, peek_word(guest, IF1_VECTOR));
    }
}

Step if1_retry_statement(Guest *guest)
{
    const int failed_at = peek_word(guest, ZX_CH_ADD);
    poke_word(guest, IF1_CHADD, failed_at);
    /* VAL checks the syntax of a string in the workspace, in the middle of a run. */
    if (!zx_running(guest) && (failed_at < peek_word(guest, ZX_E_LINE) || failed_at >= peek_word(guest, ZX_WORKSP)))
        return jump(guest, IF1_RAISE_ORIGINAL_ERROR);
    const int line = zx_running(guest) ? peek_word(guest, ZX_PPC) : ZX_EDIT_LINE_NUMBER;
    const int start = zx_statement_start(guest, line, peek(guest, ZX_SUBPPC));
    /* The check puts a number's value after its digits, and would do so a second time. */
    if (!zx_running(guest))
        zx_remove_hidden_numbers(guest, start);
    poke_word(guest, IF1_CHADD, peek_word(guest, ZX_CH_ADD));
    poke_word(guest, ZX_CH_ADD, start);
    poke(guest, IF1_FLAGS3, FLAGS3_IN_COMMAND);
    fill_memory(guest, IF1_D_STR1, 0xFF, IF1_COPIES - IF1_D_STR1);
    zx_empty_stack(guest);
    return read_command(guest);
}

static const ResumePoint points[] = {
    RESUME_POINT(STREAM_READ, stream_read),
    RESUME_POINT(DEVICE_READ, device_read),
    RESUME_POINT(NUMBER_READ, number_read),
    RESUME_POINT(NAME_READ, name_read),
    RESUME_POINT(CATALOGUE_STREAM_READ, catalogue_stream_read),
    RESUME_POINT(CATALOGUE_DRIVE_READ, catalogue_drive_read),
    RESUME_POINT(FORMAT_READ, format_read),
    RESUME_POINT(ERASE_READ, erase_read),
    RESUME_POINT(OPEN_STREAM_READ, open_stream_read),
    RESUME_POINT(OPEN_READ, open_read),
    RESUME_POINT(MOVE_SOURCE_READ, move_source_read),
    RESUME_POINT(MOVE_READ, move_read),
    RESUME_POINT(TRANSFER_FILE_READ, transfer_file_read),
    RESUME_POINT(FIRST_LINE_READ, first_line_read),
    RESUME_POINT(CODE_START_READ, code_start_read),
    RESUME_POINT(CODE_LENGTH_READ, code_length_read),
};

const Manager if1_syntax_manager = {"shadow", ACCESS_ROM, MANAGER_POINTS(points)};
