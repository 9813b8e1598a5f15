/* RST 28: runs the literals that follow it. HL' points at the next one, and the stack holds its old value. */
#include "os/zx/calculator/operations.h"
#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"

enum { VAL_CHECKED = 0x3D60, VAL_DONE = 0x3D61, STREAM_READ = 0x3D62, TABLED_LITERALS = 0x3F00 };
enum { PLAIN_LITERALS = OP_FLOATING + 1 };
enum { GROUP_MASK = 0xE0, PARAMETER_MASK = 0x1F, SHORT_EXPONENT_MASK = 0x3F, SHORT_EXPONENT_BIAS = 0x50 };

static int next_byte(Guest *guest)
{
    return peek(guest, guest->hl_alt++);
}

/* The first byte gives the length of the mantissa and a short exponent, or 0 if the exponent has a byte of its own. */
static ZxNumber next_number(Guest *guest)
{
    const int first = next_byte(guest),
              exponent = first & SHORT_EXPONENT_MASK ? first & SHORT_EXPONENT_MASK : next_byte(guest);
    ZxNumber x = {{low_byte(exponent + SHORT_EXPONENT_BIAS)}, ZX_SOUND};
    for (int i = 0; i <= first >> 6; i++)
        x.bytes[1 + i] = low_byte(next_byte(guest));
    return x;
}

static void jump_if(Guest *guest, bool condition)
{
    guest->hl_alt = to_word(guest->hl_alt + (condition ? signed_byte(peek(guest, guest->hl_alt)) : 1));
}

/* Sums Chebyshev polynomials of the top number by Clenshaw's method. The coefficients follow, highest first. */
static void sum_series(Guest *guest, int count)
{
    const ZxNumber z = zx_pop(guest), twice = zx_add(z, z);
    ZxNumber newest = zx_small(0), older = newest, oldest = newest;
    for (int i = 0; i < count; i++) {
        const ZxNumber next = zx_add(zx_subtract(zx_multiply(newest, twice), older), next_number(guest));
        oldest = older;
        older = newest;
        newest = next;
    }
    zx_push(guest, zx_subtract(newest, oldest));
    charge(guest, count * (COST_MULTIPLY + 2 * COST_ADD + 10 * COST_LITERAL));
}

static ZxNumber constant(int index)
{
    return index == 2 ? ZX_HALF : index == 3 ? ZX_HALF_PI : zx_small(index == 4 ? 10 : index);
}

static void operate_with_parameter(Guest *guest, int literal)
{
    const int parameter = literal & PARAMETER_MASK, memory = peek_word(guest, ZX_MEM) + ZX_NUMBER_SIZE * parameter;
    switch (literal & GROUP_MASK) {
    case OP_SERIES: sum_series(guest, parameter); break;
    case OP_CONSTANT: zx_push(guest, constant(parameter)); break;
    case OP_STORE: zx_store_number(guest, memory, zx_top(guest)); break;
    default: zx_push(guest, zx_load_number(guest, memory)); break;
    }
    charge(guest, COST_PUSH);
}

/* ---- Literals that run other code ---- */

/* VAL checks its text as a line is checked, which puts the hidden numbers in, and then evaluates it. The stack holds
 * the type wanted, the text's address and the old CH_ADD. */
static Step start_val(Guest *guest, int type)
{
    const ZxString text = zx_pop_string(guest);
    const int copy = zx_take_workspace(guest, text.length + 1);
    if (zx_raised(guest))
        return zx_settled(guest);
    move_memory(guest, copy, text.start, text.length);
    poke(guest, copy + text.length, CODE_ENTER);
    push(guest, peek_word(guest, ZX_CH_ADD));
    push(guest, copy);
    push(guest, type);
    poke_word(guest, ZX_CH_ADD, copy);
    charge(guest, COST_VAL);
    for (int i = 0; i < text.length; i++)
        charge(guest, COST_CHECKED_CHARACTER + (zx_is_digit(peek(guest, copy + i)) ? COST_DIGIT : 0));
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
    return call(guest, ZX_EVALUATE, VAL_CHECKED);
}

static Step val_checked(Guest *guest)
{
    if (guest->a != CODE_ENTER || (peek(guest, ZX_FLAGS) & ZX_FLAGS_NUMERIC) != pop(guest))
        return zx_raise(guest, REPORT_NONSENSE);
    poke_word(guest, ZX_CH_ADD, pop(guest));
    zx_set(guest, ZX_FLAGS, ZX_FLAGS_RUNNING);
    return call(guest, ZX_EVALUATE, VAL_DONE);
}

static Step val_done(Guest *guest)
{
    poke_word(guest, ZX_CH_ADD, pop(guest));
    return finish(guest, 0);
}

static Step start_reading(Guest *guest)
{
    const int stream = zx_pop_byte(guest);
    push(guest, peek_word(guest, ZX_CURCHL));
    if (zx_require(guest, stream < ZX_STREAMS, REPORT_OUT_OF_RANGE))
        zx_select_stream(guest, stream);
    return zx_call(guest, ZX_INPUT_ONCE, STREAM_READ);
}

static Step stream_read(Guest *guest)
{
    zx_select_channel(guest, pop(guest));
    zx_push_text(guest, &(uint8_t){guest->a}, flag(guest, FLAG_C));
    return zx_finish(guest, COST_OPEN_STREAM);
}

/* Code that USR calls finds its own address in BC. */
static Step start_usr(Guest *guest)
{
    guest->bc = to_word(zx_pop_word(guest));
    guest->a = guest->c;
    guest->de = peek_word(guest, ZX_STKEND);
    guest->hl = ZX_STACK_BC;
    guest->f = FLAG_Z | FLAG_H | FLAG_PV;
    return zx_call(guest, guest->bc, ZX_STACK_BC);
}

Step zx_start_calling_literal(Guest *guest, int literal)
{
    switch (literal) {
    case OP_USR: return start_usr(guest);
    case OP_VAL: return start_val(guest, ZX_FLAGS_NUMERIC);
    case OP_VAL_STRING: return start_val(guest, 0);
    case OP_STREAM_KEY: return start_reading(guest);
    default: return guest_fault(guest, "the program gave the calculator 0x%02X, which is no literal", literal);
    }
}

/* ---- The loop ---- */

static Step end_calculation(Guest *guest)
{
    const int next = guest->hl_alt;
    guest->hl_alt = pop(guest);
    guest->de = peek_word(guest, ZX_STKEND);
    guest->hl = to_word(guest->de - ZX_NUMBER_SIZE);
    return jump(guest, next);
}

static bool is_comparison(int literal)
{
    return (literal >= OP_AT_MOST && literal <= OP_EQUAL) ||
           (literal >= OP_STRING_AT_MOST && literal <= OP_STRING_EQUAL);
}

/* A comparison is the one that BREG names, if that names one. */
static int literal_meant(const Guest *guest, int literal)
{
    const int breg = peek(guest, ZX_BREG);
    return literal == OP_FROM_BREG || (is_comparison(literal) && is_comparison(breg)) ? breg : literal;
}

static Step obey(Guest *guest, int literal, int resume)
{
    if (literal >= OP_SERIES) {
        operate_with_parameter(guest, literal);
        return zx_jump(guest, resume);
    }
    switch (literal) {
    case OP_END: return end_calculation(guest);
    case OP_JUMP: jump_if(guest, true); break;
    case OP_JUMP_IF_TRUE: jump_if(guest, zx_pop(guest).bytes[2] != 0); break;
    case OP_LOOP:
        poke(guest, ZX_BREG, peek(guest, ZX_BREG) - 1);
        jump_if(guest, peek(guest, ZX_BREG) != 0);
        break;
    case OP_LITERAL_NUMBER: zx_push(guest, next_number(guest)); break;
    case OP_TIMES_POWER_OF_TEN: zx_push(guest, zx_times_power_of_ten(zx_pop(guest), peek(guest, ZX_BREG))); break;
    default:
        if (zx_operate(guest, literal))
            break;
        push(guest, resume);
        return zx_start_calling_literal(guest, literal);
    }
    return zx_jump(guest, resume);
}

static Step run_literal(Guest *guest)
{
    charge(guest, COST_LITERAL);
    return obey(guest, literal_meant(guest, next_byte(guest)), ZX_NEXT_LITERAL);
}

static Step calculate(Guest *guest)
{
    const int literals = pop(guest);
    poke(guest, ZX_BREG, guest->b);
    push(guest, guest->hl_alt);
    guest->hl_alt = to_word(literals);
    return jump(guest, ZX_NEXT_LITERAL);
}

/* ---- Programs with a loop of their own ----
 *
 * Speedlock reads literals itself, and calls the address that a table in the ROM gives for each. Ours lead to one
 * routine, which knows the literal by the address that it was entered at. Four rows at the end serve the groups, whose
 * parameter comes in A. */

static Step run_tabled_literal(Guest *guest)
{
    const int row = guest->pc - TABLED_LITERALS;
    const int literal = row < PLAIN_LITERALS
                            ? literal_meant(guest, row)
                            : OP_SERIES + (row - PLAIN_LITERALS) * (PARAMETER_MASK + 1) + (guest->a & PARAMETER_MASK);
    /* DE is the second operand of those that take two, and otherwise the end of the stack. */
    poke_word(guest, ZX_STKEND, guest->de + (row <= OP_JOIN ? ZX_NUMBER_SIZE : 0));
    drop(guest, literal == OP_END);
    /* The caller has done part of the work, and must be through before its tape is. */
    charge(guest, COST_LITERAL / 2);
    return obey(guest, literal, ZX_FIND_TOP);
}

void zx_put_literal_table(Rom *rom)
{
    enum { TABLE = 0x32D7, ROWS = PLAIN_LITERALS + 4 };
    for (int row = 0; row < ROWS; row++) {
        store_le16(rom->data + TABLE + 2 * row, TABLED_LITERALS + row);
        rom->routines[TABLED_LITERALS + row] = run_tabled_literal;
    }
}

static const SystemCall calls[] = {
    ZX_CALL("CALCULATE", 0x0028, calculate, NULL, "HL:real top of the stack, DE:address STKEND", ZX_ALL,
            "Runs the calculator literals that follow the RST, up to 38. B goes to BREG, where a comparison needs its "
            "own literal."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("CALCULATE 2", 0x335B, calculate), RESUME_POINT(ZX_NEXT_LITERAL, run_literal),
    RESUME_POINT(VAL_CHECKED, val_checked),     RESUME_POINT(VAL_DONE, val_done),
    RESUME_POINT(STREAM_READ, stream_read),
};

const Manager zx_calculator_manager = {"calculator", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
