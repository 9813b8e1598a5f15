/* Moving values between the calculator stack and C, registers or the current channel. */
#include "os/zx/calculator/stack.h"

#include "os/zx/channels/channels.h"
#include "os/zx/core/memory.h"

#include <math.h>
#include <stdlib.h>

enum { TOO_BIG = 0x20000 };

void zx_push(Guest *guest, ZxNumber x)
{
    const int end = peek_word(guest, ZX_STKEND);
    if (!zx_is_sound(guest, x) || !zx_need_room(guest, ZX_NUMBER_SIZE))
        return;
    zx_store_number(guest, end, x);
    poke_word(guest, ZX_STKEND, end + ZX_NUMBER_SIZE);
}

void zx_push_integer(Guest *guest, int value)
{
    zx_push(guest, zx_small(value));
}

void zx_push_string(Guest *guest, ZxString string)
{
    zx_push(guest, (ZxNumber){{string.whole, low_byte(string.start), high_byte(string.start), low_byte(string.length),
                               high_byte(string.length)},
                              ZX_SOUND});
}

void zx_push_text(Guest *guest, const uint8_t *text, int length)
{
    const int start = length ? zx_take_workspace(guest, length) : 0;
    if (!zx_raised(guest))
        poke_block(guest, start, text, length);
    zx_push_string(guest, (ZxString){start, length, false});
}

ZxNumber zx_top(const Guest *guest)
{
    return zx_load_number(guest, peek_word(guest, ZX_STKEND) - ZX_NUMBER_SIZE);
}

ZxNumber zx_pop(Guest *guest)
{
    const ZxNumber x = zx_top(guest);
    poke_word(guest, ZX_STKEND, peek_word(guest, ZX_STKEND) - ZX_NUMBER_SIZE);
    return x;
}

ZxString zx_pop_string(Guest *guest)
{
    const ZxNumber x = zx_pop(guest);
    return (ZxString){load_le16(x.bytes + 1), load_le16(x.bytes + 3), x.bytes[0] != 0};
}

/* A size above 65535 gives TOO_BIG, with the number's sign. */
static int pop_rounded(Guest *guest)
{
    const ZxNumber x = zx_pop(guest), whole = zx_round(x);
    charge(guest, COST_POP_INTEGER + (zx_is_small(x) ? 0 : COST_ROUNDING));
    return zx_is_small(whole) && !whole.fault ? zx_small_value(whole) : zx_is_negative(x) ? -TOO_BIG : TOO_BIG;
}

static int pop_within(Guest *guest, int lowest, int highest)
{
    const int value = pop_rounded(guest);
    return zx_require(guest, value >= lowest && value <= highest, REPORT_OUT_OF_RANGE) ? value : 0;
}

int zx_pop_word(Guest *guest)
{
    return pop_within(guest, 0, UINT16_MAX);
}

int zx_pop_byte(Guest *guest)
{
    return pop_within(guest, 0, UINT8_MAX);
}

int zx_pop_signed_byte(Guest *guest)
{
    return pop_within(guest, -UINT8_MAX, UINT8_MAX);
}

ZxPair zx_pop_pair(Guest *guest)
{
    const int second = abs(zx_pop_signed_byte(guest));
    return (ZxPair){abs(zx_pop_signed_byte(guest)), second};
}

int zx_round_within(Guest *guest, double value, int lowest, int highest)
{
    const double rounded = floor(value + 0.5);
    return zx_require(guest, rounded >= lowest && rounded <= highest, REPORT_OUT_OF_RANGE) ? (int)rounded : 0;
}

/* The original leaves a zero on the stack after a number between -1 and 1, so that "A"+STR$ .1 loses its "A". */
int zx_pop_as_text(Guest *guest, uint8_t text[ZX_LONGEST_NUMBER])
{
    const ZxNumber x = zx_pop(guest), whole = zx_truncate(x);
    const int length = zx_format_number(x, text);
    if (zx_is_zero(x)) {
        charge(guest, COST_FORMAT_ZERO);
    } else if (zx_is_zero(whole)) {
        zx_push_integer(guest, 0);
        charge(guest, COST_FORMAT + COST_FORMAT_SCALED);
    } else {
        const int bits = zx_floating(whole).bytes[0] - ZX_EXPONENT_BIAS;
        charge(guest, COST_FORMAT + (zx_is_small(x) ? 0 : COST_FORMAT_FRACTION) +
                          (bits > ZX_PRINTED_BITS ? COST_FORMAT_LARGE : 0));
    }
    return length;
}

static Step print_number(Guest *guest)
{
    uint8_t text[ZX_LONGEST_NUMBER];
    const int length = zx_pop_as_text(guest, text);
    return zx_print_bytes(guest, text, length);
}

/* What the end of a calculation leaves, which programs use to reach the top number. */
static void point_at_top(Guest *guest)
{
    guest->de = peek_word(guest, ZX_STKEND);
    guest->hl = to_word(guest->de - ZX_NUMBER_SIZE);
}

static Step push_registers(Guest *guest)
{
    zx_push(guest, (ZxNumber){{guest->a, guest->e, guest->d, guest->c, guest->b}, ZX_SOUND});
    guest->hl = peek_word(guest, ZX_STKEND);
    return zx_finish(guest, COST_PUSH);
}

static Step push_string_registers(Guest *guest)
{
    zx_clear(guest, ZX_FLAGS, ZX_FLAGS_NUMERIC);
    return push_registers(guest);
}

static Step push_new_string(Guest *guest)
{
    guest->a = 0;
    return push_string_registers(guest);
}

static Step pop_registers(Guest *guest)
{
    const ZxNumber x = zx_pop(guest);
    guest->a = x.bytes[0];
    guest->de = load_le16(x.bytes + 1);
    guest->bc = load_le16(x.bytes + 3);
    guest->hl = peek_word(guest, ZX_STKEND);
    return finish(guest, COST_POP);
}

static Step push_signed(Guest *guest)
{
    zx_push(guest, (ZxNumber){{guest->a, guest->e, guest->c, guest->b, guest->a}, ZX_SOUND});
    point_at_top(guest);
    set_flag(guest, FLAG_C, false);
    return zx_finish(guest, COST_PUSH_INTEGER);
}

static Step push_registers_and_find_top(Guest *guest)
{
    push(guest, ZX_FIND_TOP);
    return push_registers(guest);
}

static Step push_bc(Guest *guest)
{
    guest->iy = ZX_ERR_NR;
    guest->a = guest->e = 0;
    return push_signed(guest);
}

static Step push_a(Guest *guest)
{
    guest->bc = guest->a;
    return push_bc(guest);
}

static Step push_digit(Guest *guest)
{
    set_flag(guest, FLAG_C, true);
    if (!zx_is_digit(guest->a))
        return finish(guest, COST_SMALL);
    guest->a -= '0';
    return push_a(guest);
}

static Step push_from_memory(Guest *guest)
{
    zx_push(guest, zx_load_number(guest, guest->hl));
    guest->hl += ZX_NUMBER_SIZE;
    guest->de = peek_word(guest, ZX_STKEND);
    return zx_finish(guest, COST_PUSH);
}

static Step give_integer(Guest *guest, int value, int highest)
{
    guest->bc = to_word(abs(value));
    guest->a = guest->c;
    set_carry_zero(guest, abs(value) > highest, value >= 0);
    point_at_top(guest);
    return zx_finish(guest, 0);
}

static Step pop_to_bc(Guest *guest)
{
    return give_integer(guest, pop_rounded(guest), UINT16_MAX);
}

static Step pop_to_a(Guest *guest)
{
    return give_integer(guest, pop_rounded(guest), UINT8_MAX);
}

static Step pop_word(Guest *guest)
{
    return give_integer(guest, zx_pop_word(guest), UINT16_MAX);
}

static Step pop_byte(Guest *guest)
{
    return give_integer(guest, zx_pop_byte(guest), UINT8_MAX);
}

static uint8_t sign_byte(int value)
{
    return value < 0 ? UINT8_MAX : 1;
}

static Step pop_with_sign(Guest *guest)
{
    const int value = zx_pop_signed_byte(guest);
    guest->a = low_byte(abs(value));
    guest->bc = sign_byte(value);
    return zx_finish(guest, 0);
}

static Step pop_two_with_signs(Guest *guest)
{
    const int y = zx_pop_signed_byte(guest), x = zx_pop_signed_byte(guest);
    guest->bc = make_word(abs(y), abs(x));
    guest->de = make_word(sign_byte(y), sign_byte(x));
    guest->a = guest->c;
    return zx_finish(guest, 0);
}

static Step scale_by_ten(Guest *guest)
{
    zx_push(guest, zx_times_power_of_ten(zx_pop(guest), signed_byte(guest->a)));
    point_at_top(guest);
    return zx_finish(guest, 3 * COST_MULTIPLY);
}

static Step multiply_words(Guest *guest)
{
    const uint32_t product = (uint32_t)guest->hl * guest->de;
    guest->hl = (uint16_t)product;
    set_flag(guest, FLAG_C, product > UINT16_MAX);
    return finish(guest, COST_MULTIPLY_SMALL);
}

static Step fetch_small(Guest *guest)
{
    const ZxNumber x = zx_load_number(guest, guest->hl);
    guest->c = x.bytes[1];
    guest->de = to_word(abs(zx_small_value(x)));
    guest->hl += 3;
    return finish(guest, 2 * COST_SMALL);
}

static Step store_small(Guest *guest)
{
    zx_store_number(guest, guest->hl, zx_small(guest->c ? -guest->de : guest->de));
    return finish(guest, 2 * COST_SMALL);
}

static Step store_positive(Guest *guest)
{
    guest->c = 0;
    return store_small(guest);
}

static Step carry_if_zero(Guest *guest)
{
    set_flag(guest, FLAG_C, zx_is_zero(zx_load_number(guest, guest->hl)));
    return finish(guest, 2 * COST_SMALL);
}

static Step find_top(Guest *guest)
{
    point_at_top(guest);
    return finish(guest, COST_SMALL);
}

static Step push_character(Guest *guest)
{
    zx_push_text(guest, &guest->a, 1);
    guest->bc = 1;
    guest->de = peek_word(guest, ZX_STKEND);
    guest->hl = peek_word(guest, guest->de - ZX_NUMBER_SIZE + 1);
    return zx_finish(guest, COST_ROOM + COST_PUSH);
}

static Step copy_number(Guest *guest)
{
    guest->bc = ZX_NUMBER_SIZE;
    return jump(guest, ZX_COPY_AND_RETURN);
}

static Step exchange_numbers(Guest *guest)
{
    const ZxNumber x = zx_load_number(guest, guest->hl);
    zx_store_number(guest, guest->hl, zx_load_number(guest, guest->de));
    zx_store_number(guest, guest->de, x);
    guest->hl += ZX_NUMBER_SIZE;
    guest->de += ZX_NUMBER_SIZE;
    return finish(guest, COST_PUSH);
}

/* Compilers call the four operations directly, with the numbers at HL and DE. The result replaces the first. */
static Step operate_in_memory(Guest *guest, ZxNumber (*operation)(ZxNumber x, ZxNumber y), int cost)
{
    const ZxNumber result = operation(zx_load_number(guest, guest->hl), zx_load_number(guest, guest->de));
    if (zx_is_sound(guest, result))
        zx_store_number(guest, guest->hl, result);
    return zx_finish(guest, cost);
}

static Step subtract_in_memory(Guest *guest)
{
    return operate_in_memory(guest, zx_subtract, COST_ADD);
}

static Step add_in_memory(Guest *guest)
{
    return operate_in_memory(guest, zx_add, COST_ADD);
}

static Step multiply_in_memory(Guest *guest)
{
    return operate_in_memory(guest, zx_multiply, COST_MULTIPLY);
}

static Step divide_in_memory(Guest *guest)
{
    return operate_in_memory(guest, zx_divide, COST_DIVIDE);
}

static const SystemCall calls[] = {
    ZX_CALL("POP BYTE", 0x1E94, pop_byte, NULL, "A:number value", ZX_ALL,
            "Pops a number from 0 to 255, rounded, or raises report B."),
    ZX_CALL("POP WORD", ZX_POP_WORD, pop_word, NULL, "BC:number value", ZX_ALL,
            "Pops a number from 0 to 65535, rounded, or raises report B."),
    ZX_CALL("POP TWO WITH SIGNS", 0x2307, pop_two_with_signs, NULL,
            "B:number size of the top one, D:signed its sign, C:number size of the next, E:signed its sign", ZX_ALL,
            "Pops two numbers from -255 to 255, rounded, or raises report B."),
    ZX_CALL("POP WITH SIGN", 0x2314, pop_with_sign, NULL, "A:number size, C:signed sign", ZX_ALL,
            "Pops a number from -255 to 255, rounded, or raises report B."),
    ZX_CALL("PUSH REGISTERS", 0x2AB6, push_registers,
            "A:byte first byte, DE:address second and third, BC:number fourth and fifth", "HL:address STKEND", "F",
            "Pushes five bytes on the calculator stack. For a string, DE is its address and BC its length."),
    ZX_CALL("POP REGISTERS", ZX_POP_REGISTERS, pop_registers, NULL,
            "A:byte first byte, DE:address second and third, BC:number fourth and fifth, HL:address STKEND", NULL,
            "Pops five bytes from the calculator stack. For a string, DE is its address and BC its length."),
    ZX_CALL("PUSH DIGIT", 0x2D22, push_digit, "A:char digit", "carry:flag it is no digit", ZX_ALL,
            "Pushes a digit's value, if it is one, as PUSH A does."),
    ZX_CALL("PUSH A", 0x2D28, push_a, "A:number value", "IY:address ERR_NR", ZX_ALL,
            "Pushes a byte as a small integer."),
    ZX_CALL("PUSH BC", ZX_STACK_BC, push_bc, "BC:number value", "IY:address ERR_NR", ZX_ALL,
            "Pushes a word as a small integer. USR returns through here."),
    ZX_CALL("PUSH SIGNED", 0x2D31, push_signed, "A:byte zero, E:byte sign of 0 or FF, BC:number value", NULL, ZX_ALL,
            "Pushes a small integer whose word is already in two's complement."),
    ZX_CALL("TIMES POWER OF TEN", 0x2D4F, scale_by_ten, "A:signed power", NULL, ZX_ALL,
            "Multiplies the top number by a power of ten."),
    ZX_CALL("POP TO BC", 0x2DA2, pop_to_bc, NULL,
            "BC:number size if no carry, carry:flag too big, zero:flag not negative", ZX_ALL,
            "Pops a number, rounded."),
    ZX_CALL("POP TO A", 0x2DD5, pop_to_a, NULL, "A:number size if no carry, carry:flag too big, zero:flag not negative",
            ZX_ALL, "Pops a number, rounded."),
    ZX_CALL("PRINT NUMBER", ZX_PRINT_NUMBER, print_number, NULL, NULL, ZX_ALL,
            "Pops a number and prints it to the current channel, in 14 characters at most."),
    ZX_CALL("MULTIPLY WORDS", 0x30A9, multiply_words, "HL:number factor, DE:number factor",
            "HL:number product if no carry, carry:flag overflow", "AF HL", "Multiplies two unsigned words."),
    ZX_CALL("PUSH FROM MEMORY", 0x33B4, push_from_memory, "HL:real number",
            "HL:address byte after it, DE:address STKEND", "F BC", "Pushes five bytes from memory."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("SUBTRACT IN MEMORY", 0x300F, subtract_in_memory),
    ZX_ENTRY("ADD IN MEMORY", 0x3014, add_in_memory),
    ZX_ENTRY("MULTIPLY IN MEMORY", 0x30CA, multiply_in_memory),
    ZX_ENTRY("DIVIDE IN MEMORY", 0x31AF, divide_in_memory),
    ZX_ENTRY("COPY NUMBER", 0x33C0, copy_number),
    ZX_ENTRY("EXCHANGE NUMBERS", 0x343C, exchange_numbers),
    ZX_ENTRY("FETCH SMALL INTEGER", 0x2D7F, fetch_small),
    ZX_ENTRY("STORE POSITIVE INTEGER", 0x2D8C, store_positive),
    ZX_ENTRY("STORE SMALL INTEGER", 0x2D8E, store_small),
    ZX_ENTRY("CARRY IF ZERO", 0x34E9, carry_if_zero),
    ZX_ENTRY("FIND TOP", ZX_FIND_TOP, find_top),
    ZX_ENTRY("PUSH NEW STRING", 0x2AB1, push_new_string),
    ZX_ENTRY("PUSH STRING", 0x2AB2, push_string_registers),
    ZX_ENTRY("PUSH CHARACTER", 0x35D0, push_character),
    ZX_ENTRY("PUSH REGISTERS AND FIND TOP", 0x2D34, push_registers_and_find_top),
    ZX_ENTRY("POP TO BC 2", 0x2DA5, pop_to_bc),
};

const Manager zx_stack_manager = {"calculator", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
