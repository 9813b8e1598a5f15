/* What lies in BASIC's memory, upwards: the program, variables, arrays, free space, strings, HIMEM. */
#ifndef OS_CPC_BASIC_STORAGE_H
#define OS_CPC_BASIC_STORAGE_H

#include "os/cpc/basic/interpreter.h"
#include "os/cpc/basic/tokeniser.h"

/* ---- program.c. Here a line is known by the address of its length. ---- */

static inline int first_line(const Basic *basic)
{
    return word_at(basic, basic->at->program) + 1;
}

static inline bool is_line(const Basic *basic, int line)
{
    return line < ADDRESS_LIMIT && word_at(basic, line) != 0;
}

static inline int line_after(const Basic *basic, int line)
{
    return line + word_at(basic, line);
}

static inline int number_of_line(const Basic *basic, int line)
{
    return word_at(basic, line + LINE_NUMBER);
}

typedef struct LineRange {
    int first, last;
} LineRange;

/* The address after the token at `text`, with all that belongs to it; a remark takes the rest of its line. */
int basic_past_token(const Basic *basic, int text);
/* Moves the text to the end of the statement. */
void basic_skip_statement(Basic *basic);
/* Calls `visit` with the address of each token of the program and the direct command, whose line is 0. */
void basic_visit_tokens(Basic *basic, void (*visit)(Basic *basic, int token));
/* The first line with this number or a higher one, or the end of the program. The second fails unless it is exact. */
int basic_line_from(Basic *basic, int number);
int basic_find_line(Basic *basic, int number);
/* These take a line number from the text. The second gives the byte before its line, and caches that in the text. */
int basic_take_line_number(Basic *basic);
int basic_take_destination(Basic *basic);
LineRange basic_take_line_range(Basic *basic);
void basic_cache_line_address(Basic *basic, int token, int line);
/* Undo what running has cached in the text. */
void basic_forget_line_addresses(Basic *basic);
void basic_forget_variable_offsets(Basic *basic);
/* Comes before any change to the program: drops all that points into it. Variables keep their values. */
void basic_prepare_to_edit(Basic *basic);
/* Makes the program `size` bytes long with its closing zeros, whatever they hold. */
bool basic_set_program_size(Basic *basic, int size);
/* Adds, replaces or, if it is empty, deletes a line. */
void basic_store_line(Basic *basic, const TypedLine *typed);
void basic_delete_lines(Basic *basic, LineRange range);
/* Leaves no lines and no variables. */
void basic_erase_program(Basic *basic);

/* ---- variables.c ---- */

/* A variable's name in the text. */
typedef struct Name {
    int token; /* its address */
    ValueType type;
} Name;

enum { CHAIN_OF_FUNCTIONS = LETTERS, CHAINS_OF_ARRAYS, CHAIN_COUNT = CHAINS_OF_ARRAYS + 3 };

/* An entry is a link to the one before in its chain, a name with CASE_BIT clear, and a type. */
enum { ENTRY_NAME = 2, ENTRY_FUNCTION = 0x40, CASE_BIT = 0x20 };

Name basic_name_at(const Basic *basic, int token);
Name basic_take_name(Basic *basic);

static inline bool at_subscripts(Basic *basic)
{
    const int token = look(basic);
    return token == '(' || token == '[';
}

/* Entries in the area whose start is kept at `area`. Both give the address after the type, or 0. */
int basic_find_entry(Basic *basic, Name name, int area, int chain, int flags);
int basic_add_entry(Basic *basic, Name name, int area, int chain, int flags, int size);
/* The address of a simple variable's value; without `create`, 0 if there is none. */
int basic_find_variable(Basic *basic, Name name, bool create);
/* Finds or makes the variable or element at the text, and goes on at `then` with Basic.target. */
Point basic_take_target(Basic *basic, Point then);
void basic_assign(Basic *basic, Target target, Value value);
void basic_clear_variables(Basic *basic);
void basic_forget_functions(Basic *basic);

/* ---- arrays.c ---- */

/* With the text at the bracket after `name`: as basic_take_target. */
Point basic_take_element(Basic *basic, Name name, Point then);

/* ---- user_functions.c ---- */

/* The descriptor or value of a parameter of the FN that is being evaluated, or 0. */
int basic_find_parameter(Basic *basic, Name name);
Point basic_call_function(Basic *basic);

/* ---- strings.c ---- */

/* A temporary string, from the host or from guest memory. Making one may move the others. */
Value basic_make_string(Basic *basic, const void *text, int length);
Value basic_copy_string(Basic *basic, int address, int length);
/* A value is no longer needed: a temporary's space is free again. */
void basic_release(Basic *basic, Value value);
/* Copies a string's text and a closing zero to the host. */
void basic_read_string(const Basic *basic, String string, uint8_t *text);
bool basic_is_in_program(const Basic *basic, int address);
/* If a descriptor points into the program, gives it a copy. The second does so for every variable. */
void basic_detach_string(Basic *basic, int descriptor);
void basic_detach_strings(Basic *basic);
/* False if the variables, arrays or strings do not fit together, as while the original is moving them. */
bool basic_storage_is_sound(Basic *basic);
void basic_collect_garbage(Basic *basic);
/* Moves the strings so that they end at `top`, if there is room. */
bool basic_move_strings(Basic *basic, int top);

/* ---- memory.c ---- */

void basic_take_memory(Basic *basic, int first, int last);
int basic_free_space(const Basic *basic);
/* Whether `size` bytes are free, after collecting garbage if need be. */
bool basic_has_room(Basic *basic, int size);
/* Opens a gap at `address`, or closes one if `size` is negative, moving all up to the end of the arrays. `pointer` is
 * the first of the workspace's pointers that move along. */
bool basic_open_gap(Basic *basic, int address, int size, int pointer);

enum { BUFFER_SIZE = 2048 };

/* Workspace.buffer_use. In 1.1, MEMORY pins the buffers where they are. */
enum { BUFFER_FOR_INPUT = 1, BUFFER_FOR_OUTPUT = 2, BUFFER_RESERVED = 4, BUFFER_PINNED = 8 };

/* Gives the address of a file's buffer. */
int basic_claim_buffer(Basic *basic, int use);
void basic_release_buffer(Basic *basic, int use);
/* A binary is about to be loaded here, perhaps over the buffers. */
void basic_yield_buffer(Basic *basic, int address, int length);
/* As SYMBOL AFTER, where there are no user characters yet. */
void basic_make_symbols(Basic *basic, int first);

#endif
