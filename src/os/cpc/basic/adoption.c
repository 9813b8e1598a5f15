/* Taking over from the original BASIC, whose state has come in a snapshot. The program and its variables lie as ours
 * do. Its loops and GOSUBs are laid out anew, and a statement that it was in the middle of starts again. The layouts
 * and addresses here are as the original was seen to leave them in RAM. */
#include "os/cpc/basic/basic.h"
#include "os/cpc/basic/flow.h"
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"
#include "os/cpc/kernel/kernel.h"

#include <string.h>

/* The bottom of the stack while a line is being read: ours has a point there, the original its call of the editor,
 * which returns to the ROM's first page. */
enum { BOTTOM = MACHINE_STACK_TOP - 2, CALLERS_STATE = MACHINE_STACK_TOP - 4, UPPER_ROM_ALONE = 0x7F84, MODE_BITS = 3 };

/* While a program runs, the bottom of the original's stack is a place in its loop over the statements. */
static const uint16_t statement_loop[CPC_MODELS] = {0xDD70, 0xDE60, 0xDE60};
enum { STATEMENT_LOOP_SIZE = 0x40 };

/* ---- What the original was doing ---- */

bool cpc_basic_is_in_memory(const Guest *guest)
{
    const Workspace *at = basic_workspace(guest->model);
    const uint16_t order[] = {at->direct_line, at->program, at->program_end, at->variables, at->arrays,
                              at->arrays_end,  at->strings, at->strings_top, at->memory_top};
    for (size_t i = 1; i < COUNT_OF(order); i++)
        if (peek_ram_word(guest, order[i]) < peek_ram_word(guest, order[i - 1]))
            return false;
    return peek_ram_word(guest, at->program) == peek_ram_word(guest, at->direct_line) + DIRECT_LINE_ROOM - 1;
}

bool cpc_basic_is_at_prompt(const Guest *guest)
{
    const int bottom = peek_ram_word(guest, BOTTOM);
    const bool originals = high_byte(bottom) == high_byte(UPPER_ROM_START) &&
                           (peek_ram_word(guest, CALLERS_STATE) & ~MODE_BITS) == UPPER_ROM_ALONE;
    return cpc_basic_is_in_memory(guest) && guest->sp < CALLERS_STATE && guest->sp >= MACHINE_STACK_FLOOR &&
           peek_ram_word(guest, basic_workspace(guest->model)->line) == 0 && (bottom == AT_COMMAND_EDITED || originals);
}

static bool is_in_statement_loop(const Guest *guest, int address)
{
    return to_word(address - statement_loop[guest->model]) < STATEMENT_LOOP_SIZE;
}

bool basic_original_made_call(const Guest *guest)
{
    return is_in_statement_loop(guest, peek_ram_word(guest, BOTTOM));
}

/* A CALL that goes straight to the jumpblock can be made again. */
static bool has_called_program(const Guest *guest)
{
    const int target = peek_ram_word(guest, basic_workspace(guest->model)->far_address);
    for (int word = BOTTOM; word >= guest->sp; word -= 2)
        if (peek_ram_word(guest, word) == far_call_address(guest->model) + VECTOR_SIZE)
            return target < JUMPBLOCK_START || target >= INDIRECTIONS_START;
    return false;
}

bool cpc_basic_original_is_running(const Guest *guest)
{
    return guest->sp >= MACHINE_STACK_FLOOR && guest->sp <= MACHINE_STACK_TOP && cpc_basic_is_in_memory(guest) &&
           (guest->sp == MACHINE_STACK_TOP ? guest->pc >= UPPER_ROM_START : basic_original_made_call(guest)) &&
           !has_called_program(guest);
}

/* ---- Its frames. Each ends with its size, as ours do. ---- */

enum { STACK_ROOM = 0x200 };
/* A GOSUB's. For an event, the text is in a record elsewhere, whose address stands in its place. */
enum { THEIR_KIND = 0, THEIR_GOSUB_TEXT = 1, THEIR_GOSUB_LINE = 3, KIND_PLAIN = 0, KIND_BREAK = 2 };
/* That record. A timer's or a sound's follows the event block; ESC's points at its block's routine. */
enum { RECORD_PRIORITY = 0, RECORD_STATEMENT = 1, RECORD_BREAK_ROUTINE = 5 };
/* A WHILE's. A closer is known by the first token after it. */
enum { THEIR_WHILE_LINE = 0, THEIR_WHILE_CLOSER = 2, THEIR_WHILE_TEXT = 4 };
/* A FOR's: the variable, the limit and the step, and then these, counted from after the step. */
enum { THEIR_VARIABLE = 0, THEIR_LIMIT = 2 };
enum { THEIR_DIRECTION = 0, THEIR_FOR_TEXT = 1, THEIR_FOR_LINE = 3, THEIR_FOR_CLOSER = 7, THEIR_REST = 10 };

static int push_frame_for(Basic *basic, int size, int text, int line)
{
    const int frame = basic_push_frame(basic, size);
    if (frame) {
        set_word(basic, frame + FRAME_TEXT, text);
        set_word(basic, frame + FRAME_LINE, line);
    }
    return frame;
}

static int closer_before(const Basic *basic, int text)
{
    while (--text > 0 && byte_at(basic, text) == ' ')
        continue;
    return text;
}

static void adopt_gosub(Basic *basic, const uint8_t *theirs)
{
    const int text = load_le16(theirs + THEIR_GOSUB_TEXT), line = load_le16(theirs + THEIR_GOSUB_LINE);
    if (theirs[THEIR_KIND] == KIND_PLAIN) {
        push_frame_for(basic, GOSUB_FRAME, text, line);
        return;
    }
    const int record = text;
    const int frame = push_frame_for(basic, EVENT_FRAME, word_at(basic, record + RECORD_STATEMENT) + 1, line);
    if (!frame)
        return;
    set_byte(basic, frame + FRAME_PRIORITY, byte_at(basic, record + RECORD_PRIORITY));
    set_word(basic, frame + FRAME_BLOCK,
             theirs[THEIR_KIND] == KIND_BREAK ? word_at(basic, record + RECORD_BREAK_ROUTINE) - EVENT_BLOCK_ROUTINE
                                              : record - EVENT_BLOCK_SIZE);
}

static void adopt_while(Basic *basic, const uint8_t *theirs)
{
    const int frame =
        push_frame_for(basic, WHILE_FRAME, load_le16(theirs + THEIR_WHILE_TEXT), load_le16(theirs + THEIR_WHILE_LINE));
    if (frame)
        set_word(basic, frame + FRAME_CLOSER, closer_before(basic, load_le16(theirs + THEIR_WHILE_CLOSER)));
}

static void adopt_for(Basic *basic, const uint8_t *theirs, int size, ValueType type)
{
    const uint8_t *rest = theirs + THEIR_LIMIT + 2 * type;
    const int frame = push_frame_for(basic, size, load_le16(rest + THEIR_FOR_TEXT), load_le16(rest + THEIR_FOR_LINE));
    if (!frame)
        return;
    set_word(basic, frame + FRAME_CLOSER, closer_before(basic, load_le16(rest + THEIR_FOR_CLOSER)));
    set_word(basic, frame + FOR_VARIABLE, load_le16(theirs + THEIR_VARIABLE));
    set_byte(basic, frame + FOR_DIRECTION, rest[THEIR_DIRECTION]);
    poke_block(basic->guest, frame + FOR_LIMIT, theirs + THEIR_LIMIT, 2 * (int)type);
}

static void adopt_frame(Basic *basic, const uint8_t *theirs, int size)
{
    switch (size) {
    case GOSUB_FRAME: adopt_gosub(basic, theirs); break;
    case WHILE_FRAME: adopt_while(basic, theirs); break;
    case INTEGER_FOR_FRAME: adopt_for(basic, theirs, size, TYPE_INTEGER); break;
    case REAL_FOR_FRAME: adopt_for(basic, theirs, size, TYPE_REAL); break;
    default: break;
    }
}

/* Ours can be larger, so this works from a copy, the lowest frame first. */
static void adopt_frames(Basic *basic)
{
    const Workspace *at = basic->at;
    uint8_t stack[STACK_ROOM], sizes[STACK_ROOM / GOSUB_FRAME];
    peek_ram_block(basic->guest, at->stack, stack, STACK_ROOM);
    int place = min_int(word_at(basic, at->frames_top) - at->stack, STACK_ROOM), count = 0;
    for (; place > 0 && stack[place - 1] >= GOSUB_FRAME && stack[place - 1] <= place; place -= stack[place - 1])
        sizes[count++] = stack[place - 1];
    basic_set_stack_top(basic, at->stack + 1);
    for (; count > 0; place += sizes[--count])
        adopt_frame(basic, stack + place, sizes[count - 1]);
}

/* ---- Whether a statement can start again ---- */

/* The original is here or above while it moves a block of memory, which leaves no other trace. */
enum { BLOCK_MOVES = 0xFFF0 };

/* The line that holds the statement, or 0. The workspace's own may have moved on already. */
static int line_of_statement(const Basic *basic)
{
    const int statement = word_at(basic, basic->at->statement);
    for (int line = first_line(basic); is_line(basic, line) && line <= statement; line = line_after(basic, line))
        if (statement + 1 < line_after(basic, line))
            return line;
    return 0;
}

/* The top frame if it has this size, else 0. */
static int their_top_frame(const Basic *basic, int size)
{
    const int top = word_at(basic, basic->at->frames_top);
    return frame_below(basic, top) == size ? top - size : 0;
}

/* Whether the innermost loop is the one that the token at the text closes. */
static bool loop_is_open(const Basic *basic)
{
    const int top = word_at(basic, basic->at->frames_top), size = frame_below(basic, top);
    const int field = size == WHILE_FRAME ? top - size + THEIR_WHILE_CLOSER : top - THEIR_REST + THEIR_FOR_CLOSER;
    return size > GOSUB_FRAME && closer_before(basic, word_at(basic, field)) == basic->text;
}

/* Whether a GOSUB of this statement may have been made, or an event taken before it. */
static bool may_have_called(const Basic *basic, int line, bool can_gosub)
{
    const int frame = their_top_frame(basic, GOSUB_FRAME), statement = word_at(basic, basic->at->statement);
    const int text = word_at(basic, frame + THEIR_GOSUB_TEXT);
    if (frame && byte_at(basic, frame + THEIR_KIND) != KIND_PLAIN)
        return word_at(basic, text + RECORD_STATEMENT) == statement;
    return frame && can_gosub && text > statement && text < line_after(basic, line);
}

/* Done twice, some statements would fail or put the data out of step, and others would if they are past their jump. */
static bool can_start_again(Basic *basic, int line)
{
    const Workspace *at = basic->at;
    const int token = look(basic);
    const bool has_failed =
        byte_at(basic, at->in_error_routine) && word_at(basic, at->error_statement) == word_at(basic, at->statement);
    if (has_failed || may_have_called(basic, line, token == TOKEN_GOSUB || token == TOKEN_ON || token == TOKEN_IF))
        return false;
    switch (token) {
    case TOKEN_DIM:
    case TOKEN_ERASE:
    case TOKEN_READ:
    case TOKEN_RESUME:
    case TOKEN_RETURN: return false;
    case TOKEN_NEXT:
    case TOKEN_WEND: return loop_is_open(basic);
    case TOKEN_IF: return word_at(basic, at->line) == line + LINE_NUMBER;
    default: return true;
    }
}

/* BASIC 1.0 counts a file as open after it has loaded a binary, so the rest of the line has the say. */
static bool may_be_using_file(const Basic *basic, int line)
{
    static const uint8_t tokens[] = {'#', TOKEN_CHAIN, TOKEN_CLOSEIN, TOKEN_LOAD, TOKEN_MERGE, TOKEN_OPENIN, TOKEN_RUN};
    const int use = byte_at(basic, basic->at->buffer_use), end = line_after(basic, line);
    for (int text = basic->text; use & BUFFER_FOR_INPUT && text < end; text = basic_past_token(basic, text))
        if (memchr(tokens, byte_at(basic, text), sizeof tokens))
            return true;
    return use & BUFFER_FOR_OUTPUT;
}

int cpc_basic_line_to_redo(Guest *guest)
{
    Basic basic;
    basic_attach(&basic, guest);
    rewind_statement(&basic);
    const int line = line_of_statement(&basic);
    if (!line || basic.text < line + LINE_TOKENS || in_direct_mode(&basic) || guest->pc >= BLOCK_MOVES)
        return 0;
    const bool safe =
        !may_be_using_file(&basic, line) && can_start_again(&basic, line) && basic_storage_is_sound(&basic);
    return safe ? number_of_line(&basic, line) : 0;
}

/* ---- Taking over ---- */

static void adopt_course(Basic *basic)
{
    const Workspace *at = basic->at;
    adopt_frames(basic);
    const int error_line = word_at(basic, at->error_line);
    if (word_at(basic, at->error_routine)) /* theirs is the line itself */
        set_word(basic, at->error_routine, word_at(basic, at->error_routine) - 1);
    fill_memory(basic->guest, at->own, 0, OWN_SIZE);
    set_word(basic, at->own + OWN_ERROR_NUMBER, error_line ? word_at(basic, error_line) : 0);
    /* In the original's 1.1 this byte means the opposite, and in 1.0 something else. */
    set_byte(basic, at->break_ignored, basic->is_11 && !byte_at(basic, at->break_ignored));
    basic_adopt_events(basic);
    select_stream(basic, 0);
}

Point basic_call_adopted(Basic *basic)
{
    adopt_course(basic);
    return AT_STATEMENT_END;
}

Point basic_statement_adopted(Basic *basic)
{
    adopt_course(basic);
    set_word(basic, basic->at->line, line_of_statement(basic) + LINE_NUMBER);
    rewind_statement(basic);
    if (look(basic) == TOKEN_INPUT || look(basic) == TOKEN_LINE) /* the editor has left its cursor on */
        ask(basic, TXT_CUR_OFF);
    return AT_STATEMENT;
}

void cpc_basic_redo_statement(Guest *guest)
{
    guest->sp = MACHINE_STACK_TOP;
    call(guest, ROM_RESUME, AT_STATEMENT_ADOPTED);
}

void cpc_basic_take_over(Guest *guest)
{
    fill_memory(guest, basic_workspace(guest->model)->own, 0, OWN_SIZE);
    guest->sp = MACHINE_STACK_TOP;
    call(guest, ROM_RESUME, AT_TAKEN_OVER);
}

Point basic_taken_over(Basic *basic)
{
    basic_reset_course(basic);
    ask(basic, AT_RESET_EVENTS);
    return AT_READY;
}
