/* SAVE, LOAD, VERIFY and MERGE: from the words after the name to a header in the workspace. While numbers are
 * evaluated, the stack holds that header's address. */
#include "os/zx/basic/names.h"
#include "os/zx/core/memory.h"
#include "os/zx/tape/tape.h"

enum { START_READ = 0x3EB0, LENGTH_READ = 0x3EB1, LINE_READ = 0x3EB2 };

static int operation(const Guest *guest)
{
    return peek(guest, ZX_T_ADDR);
}

static int start_header(Guest *guest)
{
    const bool saving = operation(guest) == TAPE_SAVE;
    const int size = saving ? FILE_HEADER_SIZE : 2 * FILE_HEADER_SIZE, header = zx_take_workspace(guest, size);
    const ZxString name = zx_pop_string(guest);
    if (!zx_require(guest, !saving || (name.length > 0 && name.length <= ZX_NAME_SIZE), REPORT_FILE_NAME))
        return 0;
    fill_memory(guest, header, 0, size);
    fill_memory(guest, header + FILE_NAME, ' ', ZX_NAME_SIZE);
    poke(guest, header + FILE_NAME, FILE_ANY_NAME);
    move_memory(guest, header + FILE_NAME, name.start, min_int(name.length, ZX_NAME_SIZE));
    return header;
}

/* IX is the header, and HL the data. */
static Step transfer_file(Guest *guest)
{
    return jump(guest, operation(guest) == TAPE_SAVE ? ZX_SAVE_FILE : ZX_LOAD_FILE);
}

static Step transfer(Guest *guest, int type, int data, int length, int start)
{
    const int header = pop(guest);
    if (!zx_require(guest, zx_ends_statement(zx_current(guest)), REPORT_NONSENSE) || !zx_running(guest))
        return zx_finish(guest, 0);
    poke(guest, header + FILE_TYPE, type);
    poke_word(guest, header + FILE_LENGTH, length);
    poke_word(guest, header + FILE_START, start);
    poke_word(guest, header + FILE_PROGRAM_LENGTH,
              type == ZX_TYPE_PROGRAM ? peek_word(guest, ZX_VARS) - peek_word(guest, ZX_PROG) : FILE_NO_START);
    guest->ix = to_word(header);
    guest->hl = to_word(data);
    return transfer_file(guest);
}

static Step transfer_program(Guest *guest, int first_line)
{
    const int program = peek_word(guest, ZX_PROG);
    return transfer(guest, ZX_TYPE_PROGRAM, program, zx_variables_end(guest) - program, first_line);
}

static Step transfer_code(Guest *guest, int start, int length)
{
    return transfer(guest, ZX_TYPE_CODE, start, length, start);
}

static Step transfer_array(Guest *guest)
{
    const ZxName name = zx_scan_name(guest);
    const bool found = name.address != ZX_NOT_FOUND;
    zx_require(guest, !zx_names_simple_number(name), REPORT_NONSENSE);
    zx_require(guest, found || !zx_running(guest) || operation(guest) == TAPE_LOAD, REPORT_VARIABLE_NOT_FOUND);
    zx_expect(guest, '(');
    zx_expect(guest, ')');
    return transfer(guest, zx_names_string(name) ? ZX_TYPE_CHARACTERS : ZX_TYPE_NUMBERS,
                    found ? name.address + ZX_VARIABLE_HEADER : 0, found ? peek_word(guest, name.address + 1) : 0,
                    make_word(name.key | VARIABLE_NUMBER_ARRAY, 0));
}

static int pop_if_running(Guest *guest)
{
    return zx_running(guest) ? zx_pop_word(guest) : 0;
}

static Step start_read(Guest *guest)
{
    if (zx_accept(guest, ','))
        return call(guest, ZX_EXPECT_NUMBER, LENGTH_READ);
    zx_require(guest, operation(guest) != TAPE_SAVE, REPORT_NONSENSE);
    return transfer_code(guest, pop_if_running(guest), 0);
}

static Step length_read(Guest *guest)
{
    const int length = pop_if_running(guest);
    return transfer_code(guest, pop_if_running(guest), length);
}

static Step line_read(Guest *guest)
{
    return transfer_program(guest, pop_if_running(guest));
}

Step zx_tape_statement(Guest *guest)
{
    const int keyword = guest->a;
    poke(guest, ZX_T_ADDR,
         keyword == TOKEN_SAVE     ? TAPE_SAVE
         : keyword == TOKEN_LOAD   ? TAPE_LOAD
         : keyword == TOKEN_VERIFY ? TAPE_VERIFY
                                   : TAPE_MERGE);
    push(guest, zx_running(guest) ? start_header(guest) : 0);
    if (zx_raised(guest) || keyword == TOKEN_MERGE)
        return transfer_program(guest, FILE_NO_START);
    if (zx_accept(guest, TOKEN_DATA))
        return transfer_array(guest);
    if (zx_accept(guest, TOKEN_SCREEN))
        return transfer_code(guest, ZX_DISPLAY, ZX_SCREEN_SIZE);
    if (zx_accept(guest, TOKEN_CODE))
        return call(guest, ZX_OPTIONAL_NUMBER, START_READ);
    if (keyword == TOKEN_SAVE && zx_accept(guest, TOKEN_LINE))
        return call(guest, ZX_EXPECT_NUMBER, LINE_READ);
    return transfer_program(guest, FILE_NO_START);
}

static Step transfer_code_at_bc(Guest *guest)
{
    poke(guest, guest->ix + FILE_TYPE, ZX_TYPE_CODE);
    poke_word(guest, guest->ix + FILE_START, guest->bc);
    guest->hl = guest->bc;
    return transfer_file(guest);
}

static const ResumePoint points[] = {
    ZX_ENTRY("TRANSFER CODE AT BC", 0x0708, transfer_code_at_bc),
    ZX_ENTRY("TRANSFER FILE", 0x075A, transfer_file),
    RESUME_POINT(START_READ, start_read),
    RESUME_POINT(LENGTH_READ, length_read),
    RESUME_POINT(LINE_READ, line_read),
};

const Manager zx_tape_command_manager = {"tape", MANAGER_POINTS(points)};
