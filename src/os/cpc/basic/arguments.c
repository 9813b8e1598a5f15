/* Evaluates the arguments of a statement or function by its pattern, in which each character is a step:
 *
 *   ( ) , # =   must come next in the text.
 *   ;           a comma; without one, the rest is skipped, up to a closing bracket.
 *   [           the rest is skipped at the end of the statement.
 *   |           the rest is skipped by BASIC 1.0.
 *   ?           the next argument may be left out before a comma.
 *   *           the last argument may be repeated after a comma.
 *   >           the action will take further arguments, so these stay on the stack.
 *   W S         "#n," may come here, to select a window or any stream. It does not count as an argument.
 *   s x r v     a string; a number; a number, as a real; any value.
 *   a           an address, from -32768 to 65535.
 *   others      an integer in the range that `ranges` gives. */
#include "os/cpc/basic/storage.h"
#include "os/cpc/basic/streams.h"

#include <string.h>

enum { COST_ARGUMENT = 70 };

static const struct {
    int16_t lowest, highest;
} ranges[INT8_MAX] = {
    ['i'] = {INT16_MIN, INT16_MAX},
    ['u'] = {0, INT16_MAX},
    ['b'] = {0, 255},
    ['n'] = {1, 255},
    ['d'] = {0, 4095}, /* a tone's period */
    ['k'] = {0, 79},   /* a key */
    ['c'] = {0, 31},   /* a colour */
    ['p'] = {0, 15},   /* a pen */
    ['t'] = {0, FILE_STREAM},
    ['S'] = {0, FILE_STREAM},
    ['w'] = {0, 7},
    ['W'] = {0, 7},
    ['m'] = {0, 3},
    ['f'] = {0, 1},
};

typedef struct Progress {
    int keyword, step, count;
} Progress;

static Point run_action(Basic *basic, Progress progress, bool keep)
{
    const bool releases = !(basic_keywords[progress.keyword].flags & LEAVES_GARBAGE);
    basic->keyword = progress.keyword;
    basic->argument_count = progress.count;
    basic->arguments = basic->values - progress.count * SLOT_SIZE;
    for (; !keep && basic->values > basic->arguments; basic->values -= SLOT_SIZE)
        if (releases && byte_at(basic, basic->values - SLOT_SIZE) == TYPE_STRING)
            basic_release(basic, slot_at(basic, basic->values - SLOT_SIZE));
    return basic_keywords[progress.keyword].action(basic);
}

/* The step before the closing bracket, or before the end. */
static int skip_rest(const char *pattern, int step)
{
    while (pattern[step + 1] && pattern[step + 1] != ')')
        step++;
    return step;
}

static void push_progress(Basic *basic, Progress progress)
{
    push(basic->guest, progress.keyword);
    push(basic->guest, make_word(progress.step, progress.count));
}

/* The stack is the guest's, so what comes off it may be anything. */
static bool pop_progress(Basic *basic, Progress *progress)
{
    const int step_and_count = pop(basic->guest);
    *progress = (Progress){pop(basic->guest), high_byte(step_and_count), low_byte(step_and_count)};
    const char *pattern = progress->keyword < KEYWORD_COUNT ? basic_keywords[progress->keyword].arguments : NULL;
    return pattern && (size_t)progress->step <= strlen(pattern);
}

static Point evaluate_argument(Basic *basic, Progress progress)
{
    push_progress(basic, progress);
    return evaluate(basic, AT_ARGUMENT);
}

static Point follow_pattern(Basic *basic, Progress progress)
{
    const char *pattern = basic_keywords[progress.keyword].arguments;
    for (; !basic->error; progress.step++) {
        bool skip = false;
        switch (pattern[progress.step]) {
        case '\0': return run_action(basic, progress, false);
        case '>': return run_action(basic, progress, true);
        case '(':
        case ')':
        case ',':
        case '#': expect(basic, pattern[progress.step]); break;
        case '=': expect(basic, TOKEN_EQUAL); break;
        case ';': skip = !accept(basic, ','); break;
        case '[': skip = at_statement_end(basic); break;
        case '|': skip = !basic->is_11; break;
        case '*': progress.step -= accept(basic, ',') ? 2 : 0; break;
        case '?':
            if (look(basic) == ',') {
                push_value(basic, (Value){TYPE_ABSENT, .integer = 0});
                progress.count++;
                progress.step++;
            }
            break;
        case 'W':
        case 'S':
            if (accept(basic, '#'))
                return evaluate_argument(basic, progress);
            if (byte_at(basic, basic->at->window) != 0) /* machine code has left another selected */
                select_stream(basic, 0);
            break;
        default: return evaluate_argument(basic, progress);
        }
        if (skip)
            progress.step = skip_rest(pattern, progress.step);
    }
    return AT_RAISE_ERROR;
}

Point basic_take_arguments(Basic *basic, int keyword)
{
    const Keyword *row = &basic_keywords[keyword];
    if (!row->action || (row->flags & ONLY_11 && !basic->is_11))
        return fail(basic, ERROR_SYNTAX);
    spend(basic, row->cost);
    if (*row->arguments)
        return follow_pattern(basic, (Progress){keyword, 0, 0});
    basic->keyword = keyword;
    return row->action(basic);
}

Point basic_take_more_arguments(Basic *basic, int keyword)
{
    return follow_pattern(basic, (Progress){keyword, 0, basic->argument_count});
}

static Value checked(Basic *basic, Value value, char kind)
{
    switch (kind) {
    case 'v': return value;
    case 'x': require_number(basic, value); return value;
    case 's': return basic_convert(basic, value, TYPE_STRING);
    case 'r': return basic_convert(basic, value, TYPE_REAL);
    case 'a': return integer_value(to_address(basic, value));
    default:
        return integer_value(
            in_range(basic, to_integer(basic, value), ranges[(int)kind].lowest, ranges[(int)kind].highest));
    }
}

Point basic_argument(Basic *basic)
{
    Progress progress;
    if (!pop_progress(basic, &progress) || !basic_keywords[progress.keyword].arguments[progress.step])
        return fail(basic, ERROR_SYNTAX);
    const char kind = basic_keywords[progress.keyword].arguments[progress.step++];
    spend(basic, COST_ARGUMENT);
    if (progress.keyword < FUNCTION_EOF && look(basic) != ')') /* these look for their bracket before all else */
        return fail(basic, ERROR_SYNTAX);
    const Value value = checked(basic, basic->value, kind);
    if (kind != 'W' && kind != 'S') {
        push_value(basic, value);
        progress.count++;
        return follow_pattern(basic, progress);
    }
    if (!at_statement_end(basic))
        expect(basic, ',');
    select_stream(basic, value.integer);
    push_progress(basic, progress);
    return AT_STREAM_CHOSEN;
}

Point basic_stream_chosen(Basic *basic)
{
    Progress progress;
    return pop_progress(basic, &progress) ? follow_pattern(basic, progress) : fail(basic, ERROR_SYNTAX);
}
