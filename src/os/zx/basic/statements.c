/* The interpreter's loop, which also checks syntax: it goes from statement to statement, and reads each one's operands
 * by a pattern. T_ADDR holds the place in that pattern. */
#include "os/zx/basic/statements.h"

#include "os/zx/basic/names.h"
#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"
#include "os/zx/editor/editor.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/screen/screen.h"
#include "os/zx/sound/beeper.h"
#include "os/zx/tape/tape.h"

#include <string.h>

enum { OPTIONAL_NUMBER_READ = 0x1C10, PATTERNS = 0x3600, PATTERN_SIZE = 8, COMMANDS = TOKEN_COPY + 1 - FIRST_COMMAND };

/* In a pattern: n a number, o a number or else 0, s a string, v a variable to assign to, f a loop variable, c the
 * colours of a graphics statement. Anything else stands for itself. */
typedef struct Statement {
    char pattern[PATTERN_SIZE];
    Routine run;
    bool reads_on; /* the routine reads the rest itself, so it is called while syntax is checked too */
} Statement;

#define THEN "\xCB"
#define TO "\xCC"
#define ROW(token) [TOKEN_##token - FIRST_COMMAND]

static const Statement statements[COMMANDS] = {
    ROW(DEF_FN) = {"", zx_def_fn_statement, true},
    ROW(CAT) = {"", zx_microdrive_statement, false},
    ROW(FORMAT) = {"s", zx_microdrive_statement, false},
    ROW(MOVE) = {"s,s", zx_microdrive_statement, false},
    ROW(ERASE) = {"s", zx_microdrive_statement, false},
    ROW(OPEN) = {"n,s", zx_open_statement, false},
    ROW(CLOSE) = {"n", zx_close_statement, false},
    ROW(MERGE) = {"s", zx_tape_statement, true},
    ROW(VERIFY) = {"s", zx_tape_statement, true},
    ROW(BEEP) = {"n,n", zx_beep_statement, false},
    ROW(CIRCLE) = {"cn,n,n", zx_circle_statement, false},
    ROW(INK) = {"", zx_colour_statement, true},
    ROW(PAPER) = {"", zx_colour_statement, true},
    ROW(FLASH) = {"", zx_colour_statement, true},
    ROW(BRIGHT) = {"", zx_colour_statement, true},
    ROW(INVERSE) = {"", zx_colour_statement, true},
    ROW(OVER) = {"", zx_colour_statement, true},
    ROW(OUT) = {"n,n", zx_out_statement, false},
    ROW(LPRINT) = {"", zx_lprint_statement, true},
    ROW(LLIST) = {"", zx_llist_statement, true},
    ROW(STOP) = {"", zx_stop_statement, false},
    ROW(READ) = {"", zx_read_statement, true},
    ROW(DATA) = {"", zx_data_statement, true},
    ROW(RESTORE) = {"o", zx_restore_statement, false},
    ROW(NEW) = {"", zx_new_statement, false},
    ROW(BORDER) = {"n", zx_border_statement, false},
    ROW(CONTINUE) = {"", zx_continue_statement, false},
    ROW(DIM) = {"", zx_dim_statement, true},
    ROW(REM) = {"", zx_rem_statement, true},
    ROW(FOR) = {"f=n" TO "n", zx_for_statement, true},
    ROW(GO_TO) = {"n", zx_go_to_statement, false},
    ROW(GO_SUB) = {"n", zx_go_sub_statement, false},
    ROW(INPUT) = {"", zx_input_statement, true},
    ROW(LOAD) = {"s", zx_tape_statement, true},
    ROW(LIST) = {"", zx_list_statement, true},
    ROW(LET) = {"v=", zx_let_statement, true},
    ROW(PAUSE) = {"n", zx_pause_statement, false},
    ROW(NEXT) = {"f", zx_next_statement, false},
    ROW(POKE) = {"n,n", zx_poke_statement, false},
    ROW(PRINT) = {"", zx_print_statement, true},
    ROW(PLOT) = {"cn,n", zx_plot_statement, false},
    ROW(RUN) = {"o", zx_run_statement, false},
    ROW(SAVE) = {"s", zx_tape_statement, true},
    ROW(RANDOMIZE) = {"o", zx_randomize_statement, false},
    ROW(IF) = {"n" THEN, zx_if_statement, true},
    ROW(CLS) = {"", zx_cls_statement, false},
    ROW(DRAW) = {"cn,n", zx_draw_statement, true},
    ROW(CLEAR) = {"o", zx_clear_statement, false},
    ROW(RETURN) = {"", zx_return_statement, false},
    ROW(COPY) = {"", zx_copy_statement, false},
};

/* ---- Operands ---- */

static int pattern_address(int token)
{
    return PATTERNS + PATTERN_SIZE * (token - FIRST_COMMAND);
}

/* In a snapshot from another system, taken during USR, T_ADDR means nothing here. The text says where to go on.
 * If it is a SAVE, machine code has loaded the system variables that were saved by it, and that statement is over. */
static int recover_place(Guest *guest)
{
    const int start = zx_statement_start(guest, peek_word(guest, ZX_PPC), peek(guest, ZX_SUBPPC));
    const int keyword = peek(guest, zx_skip_blanks(guest, start)),
              token = keyword >= FIRST_COMMAND && keyword != TOKEN_SAVE ? keyword : TOKEN_RANDOMIZE;
    const char *pattern = statements[token - FIRST_COMMAND].pattern;
    const char *separator = strchr(pattern, zx_current(guest));
    return pattern_address(token) + (int)(separator ? (size_t)(separator - pattern) : strlen(pattern));
}

static void read_loop_variable(Guest *guest)
{
    const ZxName name = zx_scan_name(guest);
    zx_require(guest, (name.key & VARIABLE_KIND) == VARIABLE_NUMBER, REPORT_NONSENSE);
    zx_aim_at(guest, name);
}

static Step call_reader(Guest *guest, int kind)
{
    push(guest, ZX_NEXT_OPERAND);
    switch (kind) {
    case 'n': return jump(guest, ZX_EXPECT_NUMBER);
    case 'o': return call(guest, ZX_OPTIONAL_NUMBER, OPTIONAL_NUMBER_READ);
    case 's': return jump(guest, ZX_EXPECT_STRING);
    case 'v': return jump(guest, ZX_EXPECT_TARGET);
    default: return jump(guest, ZX_GRAPHICS_COLOURS);
    }
}

static Step optional_number_read(Guest *guest)
{
    return finish(guest, 0);
}

/* A statement's routine gets its keyword in A. */
static Step read_operands(Guest *guest, int place)
{
    const int index = (place - PATTERNS) / PATTERN_SIZE;
    const Statement *statement = &statements[index];
    for (const char *next = statement->pattern + (place - PATTERNS) % PATTERN_SIZE; *next && !zx_raised(guest);
         next++) {
        poke_word(guest, ZX_T_ADDR, ++place);
        zx_charge(guest, zx_is_letter(*next) ? COST_STATEMENT_OPERAND : COST_SEPARATOR);
        if (*next == 'f')
            read_loop_variable(guest);
        else if (zx_is_letter(*next))
            return call_reader(guest, *next);
        else
            zx_expect(guest, (uint8_t)*next);
    }
    guest->a = low_byte(FIRST_COMMAND + index);
    return !zx_raised(guest) && (statement->reads_on || zx_running(guest)) ? statement->run(guest)
                                                                           : zx_finish(guest, 0);
}

static Step next_operand(Guest *guest)
{
    const int place = peek_word(guest, ZX_T_ADDR);
    const bool follows_operand =
        place >= PATTERNS && place < pattern_address(TOKEN_COPY + 1) && (place - PATTERNS) % PATTERN_SIZE != 0;
    return read_operands(guest, follows_operand ? place : recover_place(guest));
}

/* ---- Statements and lines ---- */

Step zx_skip_statement(Guest *guest)
{
    poke_word(guest, ZX_CH_ADD, zx_statement_end(guest, peek_word(guest, ZX_CH_ADD)));
    return finish(guest, COST_SMALL);
}

/* CH_ADD is after the keyword, which is in A. */
static Step run_keyword(Guest *guest)
{
    return guest->a < FIRST_COMMAND ? zx_raise(guest, REPORT_NONSENSE)
                                    : read_operands(guest, pattern_address(guest->a));
}

static Step start_statement(Guest *guest)
{
    const int count = peek(guest, ZX_SUBPPC) + 1, code = zx_current(guest);
    zx_empty_workspace(guest);
    poke(guest, ZX_SUBPPC, count);
    if (count > ZX_MOST_STATEMENTS)
        return zx_raise(guest, REPORT_NONSENSE);
    if (code == CODE_ENTER)
        return jump(guest, ZX_NEXT_LINE);
    zx_advance(guest);
    if (code == ':')
        return jump(guest, ZX_STATEMENT);
    push(guest, ZX_STATEMENT_DONE);
    zx_charge(guest, COST_STATEMENT);
    guest->a = low_byte(code);
    return run_keyword(guest);
}

static Step advance_to_statement(Guest *guest)
{
    zx_advance(guest);
    return start_statement(guest);
}

/* `text` is the line's first character. One statement more than the line has is its end. */
static Step enter_line(Guest *guest, int text, int next_line, int statement)
{
    int end = text - 1;
    poke_word(guest, ZX_NXTLIN, next_line);
    poke(guest, ZX_NSPPC, ZX_NO_JUMP);
    poke(guest, ZX_SUBPPC, statement - 1);
    for (int i = 1; i < statement; i++) {
        if (i > 1 && peek(guest, end) == CODE_ENTER)
            return zx_raise(guest, REPORT_STATEMENT_LOST);
        end = zx_statement_end(guest, end + 1);
    }
    poke_word(guest, ZX_CH_ADD, end);
    charge(guest, COST_LINE);
    return statement > 1 ? jump(guest, ZX_NEXT_STATEMENT) : jump(guest, ZX_ADVANCE_TO_STATEMENT);
}

static Step enter_program_line(Guest *guest, int line, int statement)
{
    poke_word(guest, ZX_PPC, zx_line_number(guest, line));
    guest_report_line(guest, zx_line_number(guest, line));
    return enter_line(guest, line + ZX_LINE_HEADER, line + zx_item_size(guest, line), max_int(statement, 1));
}

static Step enter_edit_line(Guest *guest)
{
    return enter_line(guest, peek_word(guest, ZX_E_LINE), peek_word(guest, ZX_WORKSP) - 1,
                      max_int(peek(guest, ZX_NSPPC), 1));
}

static Step run_edit_line(Guest *guest)
{
    poke_word(guest, ZX_PPC, ZX_EDIT_LINE_NUMBER);
    return enter_edit_line(guest);
}

static Step go_to_next_line(Guest *guest)
{
    const int line = peek_word(guest, ZX_NXTLIN);
    if (zx_running(guest) && zx_is_line(guest, line))
        return enter_program_line(guest, line, 1);
    guest->hl = to_word(line); /* for loaders that have pointed ERR_SP at themselves */
    return finish(guest, 0);
}

static Step go_to_line(Guest *guest, int number)
{
    const ZxLineSearch search = zx_find_line(guest, number);
    const int statement = peek(guest, ZX_NSPPC);
    charge(guest, COST_JUMP);
    if (!search.exact && statement != 0)
        return zx_raise(guest, REPORT_STATEMENT_LOST);
    return zx_is_line(guest, search.address) ? enter_program_line(guest, search.address, statement)
                                             : zx_raise(guest, REPORT_OK);
}

static Step go_to_line_in_hl(Guest *guest)
{
    return go_to_line(guest, guest->hl);
}

static Step next_statement(Guest *guest)
{
    const int code = zx_current(guest);
    return code == CODE_ENTER ? go_to_next_line(guest)
           : code == ':'      ? advance_to_statement(guest)
                              : zx_raise(guest, REPORT_NONSENSE);
}

static Step jump_or_go_on(Guest *guest)
{
    const int number = peek_word(guest, ZX_NEWPPC);
    if (zx_test(guest, ZX_NSPPC, ZX_NSPPC_NO_JUMP))
        return next_statement(guest);
    return signed_word(number) < 0 ? run_edit_line(guest) : go_to_line(guest, number);
}

static Step statement_done(Guest *guest)
{
    if (!zx_running(guest))
        return next_statement(guest);
    return zx_break_is_down(guest) ? zx_raise(guest, REPORT_BREAK) : jump_or_go_on(guest);
}

static Step check_line(Guest *guest)
{
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
    if (zx_scan_line_number(guest) > ZX_LAST_LINE)
        return zx_raise(guest, REPORT_NONSENSE);
    poke(guest, ZX_SUBPPC, 0);
    poke(guest, ZX_ERR_NR, ZX_NO_ERROR);
    return start_statement(guest);
}

/* For statements that programs add: while syntax is checked, it does not return, but goes on to the next. */
static Step go_on_if_checking(Guest *guest)
{
    if (zx_running(guest))
        return finish(guest, COST_SMALL);
    drop(guest, 2);
    return next_statement(guest);
}

static Step return_twice_if_checking(Guest *guest)
{
    drop(guest, !zx_running(guest));
    return finish(guest, COST_SMALL);
}

static const SystemCall calls[] = {
    ZX_CALL("CHECK LINE", ZX_CHECK_LINE, check_line, NULL, NULL, ZX_ALL,
            "Checks the syntax of the edit line, and hides the values of its numbers in it. A fault raises a report."),
    ZX_CALL(
        "STATEMENT DONE", ZX_STATEMENT_DONE, statement_done, NULL, NULL, ZX_ALL,
        "Tests for BREAK and goes on with the next statement, or with NEWPPC and NSPPC. Jump here with SP at ERR_SP."),
    ZX_CALL("JUMP OR GO ON", ZX_JUMP_OR_GO_ON, jump_or_go_on, NULL, NULL, ZX_ALL,
            "Goes on with the next statement, or with NEWPPC and NSPPC. Jump here with SP at ERR_SP."),
    ZX_CALL("RUN EDIT LINE", ZX_RUN_EDIT_LINE, run_edit_line, NULL, NULL, ZX_ALL,
            "Runs the edit line from the statement in NSPPC."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("RETURN TWICE IF CHECKING", 0x1FC3, return_twice_if_checking),
    ZX_ENTRY("ADVANCE TO STATEMENT", ZX_ADVANCE_TO_STATEMENT, advance_to_statement),
    ZX_ENTRY("RUN KEYWORD IN A", 0x1B44, run_keyword),
    ZX_ENTRY("ENTER EDIT LINE", 0x1B90, enter_edit_line),
    ZX_ENTRY("GO TO LINE IN HL", 0x1B9E, go_to_line_in_hl),
    ZX_ENTRY("GO ON IF CHECKING", 0x1BEE, go_on_if_checking),
    RESUME_POINT(ZX_STATEMENT, start_statement),
    RESUME_POINT(ZX_NEXT_OPERAND, next_operand),
    RESUME_POINT(ZX_NEXT_LINE, go_to_next_line),
    RESUME_POINT(ZX_NEXT_STATEMENT, next_statement),
    RESUME_POINT(OPTIONAL_NUMBER_READ, optional_number_read),
};

const Manager zx_statement_manager = {"basic", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
