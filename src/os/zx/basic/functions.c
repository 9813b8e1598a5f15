/* DEF FN and FN. The syntax check puts a hidden number after each parameter of a definition; a call stores its
 * arguments there, and points DEFADD at the first parameter while the body is evaluated. */
#include "os/zx/basic/names.h"
#include "os/zx/basic/statements.h"
#include "os/zx/core/memory.h"

enum { BODY_CHECKED = 0x3DA0, ARGUMENT_CHECKED = 0x3DA1, ARGUMENT_READ = 0x3DA2, BODY_EVALUATED = 0x3DA3 };

typedef struct Letter {
    int letter;
    bool is_string;
    int after; /* the address of what follows */
} Letter;

/* The name of a function or a parameter. */
static Letter letter_at(const Guest *guest, int address)
{
    const int start = zx_skip_blanks(guest, address), next = zx_skip_to_hidden_number(guest, start + 1);
    const bool is_string = peek(guest, next) == '$';
    return (Letter){peek(guest, start) | ZX_LOWER_CASE, is_string, zx_skip_to_hidden_number(guest, next + is_string)};
}

static Letter scan_letter(Guest *guest)
{
    const Letter name = letter_at(guest, peek_word(guest, ZX_CH_ADD));
    if (zx_require(guest, zx_is_letter(zx_current(guest)), REPORT_NONSENSE))
        poke_word(guest, ZX_CH_ADD, name.after);
    return name;
}

static void check_parameter(Guest *guest)
{
    const int place = scan_letter(guest).after;
    if (!zx_make_room(guest, place, 1 + ZX_NUMBER_SIZE))
        return;
    poke(guest, place, CODE_NUMBER);
    poke_word(guest, ZX_CH_ADD, place + 1 + ZX_NUMBER_SIZE);
}

Step zx_def_fn_statement(Guest *guest)
{
    if (zx_running(guest))
        return zx_skip_statement(guest);
    const Letter name = scan_letter(guest);
    bool more = zx_expect(guest, '(') && zx_current(guest) != ')';
    for (int i = 0; more && i <= UINT8_MAX; i++) {
        check_parameter(guest);
        more = !zx_raised(guest) && zx_accept(guest, ',');
    }
    zx_expect(guest, ')');
    zx_expect(guest, '=');
    push(guest, name.is_string);
    return zx_call(guest, ZX_EVALUATE, BODY_CHECKED);
}

static Step body_checked(Guest *guest)
{
    zx_require(guest, (pop(guest) == 0) == zx_result_is_numeric(guest), REPORT_NONSENSE);
    return zx_finish(guest, 0);
}

/* ---- Calls ---- */

static Step call_checked(Guest *guest)
{
    zx_expect(guest, ')');
    zx_set_result_type(guest, pop(guest) == 0);
    return zx_finish(guest, 0);
}

static Step argument_checked(Guest *guest)
{
    return zx_accept(guest, ',') ? call(guest, ZX_EVALUATE, ARGUMENT_CHECKED) : call_checked(guest);
}

/* The address of the first parameter, or ZX_NOT_FOUND. */
static int find_definition(Guest *guest, Letter name)
{
    ZxPlace place = {.address = peek_word(guest, ZX_PROG) - 1};
    while (zx_find_statement(guest, &place, TOKEN_DEF_FN)) {
        const Letter defined = letter_at(guest, place.address + 1);
        if (defined.letter == name.letter && defined.is_string == name.is_string)
            return zx_skip_blanks(guest, defined.after + 1);
        place.address = zx_statement_end(guest, place.address);
    }
    return ZX_NOT_FOUND;
}

/* The stack holds the first parameter's address. `parameter` is the next one, or the closing bracket. */
static Step pass_argument(Guest *guest, int parameter)
{
    if (!zx_require(guest, peek(guest, parameter) != ')' || zx_current(guest) == ')', REPORT_PARAMETER))
        return zx_settled(guest);
    if (peek(guest, parameter) != ')') {
        push(guest, parameter);
        return call(guest, ZX_EVALUATE, ARGUMENT_READ);
    }
    const int parameters = pop(guest);
    push(guest, peek_word(guest, ZX_DEFADD));
    push(guest, peek_word(guest, ZX_CH_ADD) + 1);
    poke_word(guest, ZX_DEFADD, parameters);
    poke_word(guest, ZX_CH_ADD, zx_skip_blanks(guest, parameter + 1) + 1);
    return call(guest, ZX_EVALUATE, BODY_EVALUATED);
}

static Step argument_read(Guest *guest)
{
    const Letter parameter = letter_at(guest, pop(guest));
    const int next = zx_skip_blanks(guest, parameter.after + 1 + ZX_NUMBER_SIZE);
    const bool more = peek(guest, next) == ',';
    if (!zx_require(guest, parameter.is_string != zx_result_is_numeric(guest), REPORT_PARAMETER))
        return zx_settled(guest);
    zx_store_number(guest, parameter.after + 1, zx_pop(guest));
    zx_require(guest, more == zx_accept(guest, ','), REPORT_PARAMETER);
    charge(guest, COST_ARGUMENT);
    return pass_argument(guest, zx_skip_blanks(guest, next + more));
}

static Step body_evaluated(Guest *guest)
{
    poke_word(guest, ZX_CH_ADD, pop(guest));
    poke_word(guest, ZX_DEFADD, pop(guest));
    return finish(guest, COST_USER_FUNCTION);
}

Step zx_user_function(Guest *guest)
{
    zx_advance(guest);
    const Letter name = scan_letter(guest);
    if (!zx_expect(guest, '('))
        return zx_settled(guest);
    if (!zx_running(guest)) {
        push(guest, name.is_string);
        return zx_current(guest) == ')' ? call_checked(guest) : call(guest, ZX_EVALUATE, ARGUMENT_CHECKED);
    }
    const int parameters = find_definition(guest, name);
    push(guest, parameters);
    return parameters == ZX_NOT_FOUND ? zx_raise(guest, REPORT_FN_WITHOUT_DEF) : pass_argument(guest, parameters);
}

static const ResumePoint points[] = {
    RESUME_POINT(BODY_CHECKED, body_checked),
    RESUME_POINT(ARGUMENT_CHECKED, argument_checked),
    RESUME_POINT(ARGUMENT_READ, argument_read),
    RESUME_POINT(BODY_EVALUATED, body_evaluated),
};

const Manager zx_function_manager = {"basic", MANAGER_POINTS(points)};
