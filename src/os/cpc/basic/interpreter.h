/* How the interpreter is built, and what all its files use.
 *
 * The interpreter is a set of actions. An action runs briefly and returns the point at which to go on (points.h); the
 * loop in interpreter.c goes from one to the next until the guest must run or time must pass. Nothing outlives that
 * loop on the host: Basic is saved in the workspace, and what else an action leaves for a later one it pushes on the
 * machine's stack. So a point can be called like a subroutine, which ends with `return pop(guest)`.
 *
 * Calls to the firmware, and to such subroutines, are queued, and made in order once the action has returned. The next
 * action finds the last one's results in the registers:
 *
 *     ask(basic, GRA_TEST_ABSOLUTE, .de = x, .hl = y);
 *     return AT_GIVE_A;
 *
 * An error is recorded by `fail`, and raised when the action returns, whatever point it gives. From the first error on,
 * nothing more is queued. */
#ifndef OS_CPC_BASIC_INTERPRETER_H
#define OS_CPC_BASIC_INTERPRETER_H

#include "os/cpc/basic/keywords.h"
#include "os/cpc/basic/value.h"
#include "os/cpc/basic/workspace.h"

/* Addresses in our ROM. They lie on stacks and in event blocks, so they never move. */
enum {
    ROM_RESUME = 0xC100, /* goes on at the point on top of the stack */
    ROM_PAYMENT = 0xC101,
    ROM_BREAK_EVENT = 0xC102,
    ROM_GOSUB_EVENT = 0xC103,
    ROM_BOOT_LOADER = 0xC104,
    ROM_BOOT_READ = 0xC105,
    ROM_BOOT_CLOSED = 0xC106,
};

/* The far call behind CALL and the RSXs returns where the original's does, so that another emulator's snapshot of
 * called code can come back to BASIC. */
/* clang-format off */
#define ROM_FAR_CALL_DONE {0xF1EA, 0xF293, 0xF28E}
/* clang-format on */

static inline int far_call_address(int model)
{
    static const uint16_t done[CPC_MODELS] = ROM_FAR_CALL_DONE;
    return done[model] - VECTOR_SIZE;
}

/* A variable or an array's element. */
typedef struct Target {
    int address;
    ValueType type;
} Target;

/* A firmware entry or a point, with the registers to give it. */
typedef struct Call {
    int routine;
    int a, bc, de, hl;
} Call;

enum { MOST_CALLS = 12 };

/* In microseconds: the most that is charged at once. */
enum { LONGEST_DELAY = 500000000 };

struct Basic {
    Guest *guest;
    const Workspace *at;
    bool is_11;

    /* Kept from action to action. */
    int text;      /* the next token */
    int values;    /* the top of the stack of values, which lies on that of the loops and GOSUBs */
    Value value;   /* the last result */
    Target target; /* the last variable found */

    /* For a keyword's action, and no later one. */
    int keyword;
    int arguments, argument_count;

    /* For the loop. */
    int error;
    int64_t cost;   /* microseconds not yet charged */
    int statements; /* begun since the loop was entered */
    int scratch_used;
    int call_count;
    Call calls[MOST_CALLS];
};

/* ---- interpreter.c ---- */

void basic_attach(Basic *basic, Guest *guest);
/* Runs actions, from `point`. */
Step basic_interpret(Guest *guest, Point point);
/* Goes on at `point` once the time owed has passed; the second also waits for the machine's next event. */
Point basic_pause(Basic *basic, Point point);
Point basic_idle(Basic *basic, Point point);

static inline void queue_call(Basic *basic, Call call)
{
    if (!basic->error && basic->call_count < MOST_CALLS)
        basic->calls[basic->call_count++] = call;
}

#define ask(basic, ...) queue_call(basic, (Call){.routine = __VA_ARGS__})

static inline Point fail(Basic *basic, int error)
{
    if (!basic->error)
        basic->error = error;
    return AT_RAISE_ERROR;
}

static inline void spend(Basic *basic, int microseconds)
{
    basic->cost += microseconds;
}

/* ---- Memory. BASIC reads RAM, whichever ROMs are on. ---- */

static inline int byte_at(const Basic *basic, int address)
{
    return peek_ram(basic->guest, address);
}

static inline int word_at(const Basic *basic, int address)
{
    return peek_ram_word(basic->guest, address);
}

static inline void set_byte(Basic *basic, int address, int value)
{
    poke(basic->guest, address, value);
}

static inline void set_word(Basic *basic, int address, int value)
{
    poke_word(basic->guest, address, value);
}

static inline Real real_at(const Basic *basic, int address)
{
    const uint32_t bits = (uint32_t)word_at(basic, address) | (uint32_t)word_at(basic, address + 2) << 16;
    return (Real){bits | 0x80000000U, low_byte(byte_at(basic, address + 4)), bits >> 31};
}

static inline void set_real(Basic *basic, int address, Real real)
{
    set_word(basic, address, (int)(real.mantissa & 0xFFFF));
    set_word(basic, address + 2, (int)(real.mantissa >> 16 & 0x7FFF) | real.negative << 15);
    set_byte(basic, address + 4, real.exponent);
}

static inline Value value_at(const Basic *basic, int address, ValueType type)
{
    if (type == TYPE_REAL)
        return real_value(real_at(basic, address));
    if (type == TYPE_STRING)
        return string_value(word_at(basic, address + 1), byte_at(basic, address), address);
    return integer_value(signed_word(word_at(basic, address)));
}

static inline void set_value(Basic *basic, int address, Value value)
{
    if (value.type == TYPE_REAL) {
        set_real(basic, address, value.real);
    } else if (value.type == TYPE_STRING) {
        set_byte(basic, address, value.string.length);
        set_word(basic, address + 1, value.string.address);
    } else {
        set_word(basic, address, value.integer);
    }
}

/* ---- The stack of values. A slot is a type and a value; a string's descriptor is followed by its home. ---- */

enum { SLOT_VALUE = 1, SLOT_HOME = 4, SLOT_SIZE = 6 };

static inline Value slot_at(const Basic *basic, int slot)
{
    Value value = value_at(basic, slot + SLOT_VALUE, (ValueType)byte_at(basic, slot));
    if (value.type == TYPE_STRING)
        value.string.home = to_word(word_at(basic, slot + SLOT_HOME));
    return value;
}

static inline void set_slot(Basic *basic, int slot, Value value)
{
    set_byte(basic, slot, (int)value.type);
    set_value(basic, slot + SLOT_VALUE, value);
    if (value.type == TYPE_STRING)
        set_word(basic, slot + SLOT_HOME, value.string.home);
}

static inline void push_value(Basic *basic, Value value)
{
    if (basic->values + SLOT_SIZE > basic->at->stack_top) {
        fail(basic, ERROR_MEMORY_FULL);
        return;
    }
    set_slot(basic, basic->values, value);
    basic->values += SLOT_SIZE;
}

static inline Value pop_value(Basic *basic)
{
    basic->values -= SLOT_SIZE;
    return slot_at(basic, basic->values);
}

/* ---- The program's text ---- */

/* The next token, past any spaces. The text ends with memory. */
static inline int look(Basic *basic)
{
    for (; basic->text < ADDRESS_LIMIT; basic->text++)
        if (byte_at(basic, basic->text) != ' ')
            return byte_at(basic, basic->text);
    return TOKEN_END_OF_LINE;
}

static inline bool accept(Basic *basic, int token)
{
    if (look(basic) != token)
        return false;
    basic->text++;
    return true;
}

static inline bool expect(Basic *basic, int token)
{
    if (!accept(basic, token))
        fail(basic, ERROR_SYNTAX);
    return !basic->error;
}

static inline bool at_statement_end(Basic *basic)
{
    return look(basic) <= TOKEN_COLON;
}

static inline bool expect_statement_end(Basic *basic)
{
    if (!at_statement_end(basic))
        fail(basic, ERROR_SYNTAX);
    return !basic->error;
}

/* The address after a name that begins at `letters`. */
static inline int past_name(const Basic *basic, int letters)
{
    while (!(byte_at(basic, letters) & LAST_LETTER) && letters < ADDRESS_LIMIT)
        letters++;
    return letters + 1;
}

/* ---- expression.c and operators.c ---- */

/* Evaluates the expression at the text, and goes on at `then` with Basic.value. */
static inline Point evaluate(Basic *basic, Point then)
{
    push(basic->guest, (int)then);
    return AT_OPERAND;
}

/* How a function ends. */
static inline Point give(Basic *basic, Value value)
{
    basic->value = value;
    return AT_OPERATOR;
}

/* The same for a real. With no ON ERROR, an overflow or a division by zero is reported and the program goes on. */
Point basic_give_real(Basic *basic, Real real, RealStatus status);
/* Leaves `left` OPERATOR Basic.value in Basic.value. */
void basic_apply_operator(Basic *basic, int token, Value left);
/* Has the sign of x - y, for two numbers. */
int basic_compare_numbers(Basic *basic, Value x, Value y);
/* A number rounded to a whole one, which overflows below -32768 or above `highest`. */
int basic_to_whole(Basic *basic, Value value, int highest);
/* As for an assignment. */
Value basic_convert(Basic *basic, Value value, ValueType type);

static inline int to_integer(Basic *basic, Value value)
{
    return value.type == TYPE_INTEGER ? value.integer : basic_to_whole(basic, value, INT16_MAX);
}

static inline int to_address(Basic *basic, Value value)
{
    return to_word(value.type == TYPE_INTEGER ? value.integer : basic_to_whole(basic, value, UINT16_MAX));
}

static inline int in_range(Basic *basic, int integer, int lowest, int highest)
{
    if (integer < lowest || integer > highest)
        fail(basic, ERROR_IMPROPER_ARGUMENT);
    return clamp_int(integer, lowest, highest);
}

static inline bool require_number(Basic *basic, Value value)
{
    if (value.type == TYPE_STRING)
        fail(basic, ERROR_TYPE_MISMATCH);
    return !basic->error;
}

/* ---- arguments.c ---- */

/* Evaluates a keyword's arguments and runs its action. The second adds to those that a pattern ending in '>' left. */
Point basic_take_arguments(Basic *basic, int keyword);
Point basic_take_more_arguments(Basic *basic, int keyword);

static inline bool has_argument(const Basic *basic, int index)
{
    return index < basic->argument_count && byte_at(basic, basic->arguments + index * SLOT_SIZE) != TYPE_ABSENT;
}

/* A string's text lasts only until the next one is made. */
static inline Value argument(const Basic *basic, int index)
{
    return slot_at(basic, basic->arguments + index * SLOT_SIZE);
}

static inline String string_argument(const Basic *basic, int index)
{
    return value_at(basic, basic->arguments + index * SLOT_SIZE + SLOT_VALUE, TYPE_STRING).string;
}

static inline int integer_argument(const Basic *basic, int index)
{
    return signed_word(word_at(basic, basic->arguments + index * SLOT_SIZE + SLOT_VALUE));
}

static inline int byte_argument(const Basic *basic, int index)
{
    return low_byte(integer_argument(basic, index));
}

static inline int address_argument(const Basic *basic, int index)
{
    return to_word(integer_argument(basic, index));
}

static inline int optional_argument(const Basic *basic, int index, int otherwise)
{
    return has_argument(basic, index) ? integer_argument(basic, index) : otherwise;
}

#endif
