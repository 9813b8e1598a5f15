/* Looking variables up, and giving them values. */
#include "os/zx/basic/names.h"
#include "os/zx/core/memory.h"

enum { VALUE_EVALUATED = 0x1C5D, TARGET_LOCATED = 0x3DB0 };
enum { LAST_LETTER = 0x80, LONG_NAME_KEY = VARIABLE_LONG_NAME & ~LAST_LETTER };

/* The address of the last letter of the stored name if it is the one in the text, else ZX_NOT_FOUND. The mark
 * of a hidden number ends a name here, though CH_ADD goes on over it. */
static int match_long_name(const Guest *guest, int stored, int text)
{
    for (int letter = 0; !(letter & LAST_LETTER) && stored < ZX_ADDRESSES;) {
        text = zx_skip_to_hidden_number(guest, text + 1);
        letter = peek(guest, ++stored);
        if (!zx_is_alphanumeric(peek(guest, text)) || (letter & ~LAST_LETTER) != (peek(guest, text) | ZX_LOWER_CASE))
            return ZX_NOT_FOUND;
    }
    return zx_is_alphanumeric(peek(guest, zx_skip_to_hidden_number(guest, text + 1))) ? ZX_NOT_FOUND : stored;
}

static int find_variable(Guest *guest, ZxName name)
{
    int found = ZX_NOT_FOUND, passed = 0;
    for (int address = peek_word(guest, ZX_VARS); address < ZX_ADDRESSES;
         address += zx_item_size(guest, address), passed++) {
        const int key = peek(guest, address) & ~LAST_LETTER;
        if (key == name.key)
            found = (key & VARIABLE_KIND) == LONG_NAME_KEY ? match_long_name(guest, address, name.text) : address;
        if (key == 0 || found != ZX_NOT_FOUND)
            break;
    }
    charge(guest, COST_PASSED_VARIABLE * passed);
    return found;
}

/* In a DEF FN, each parameter is followed by a hidden number that holds its value. */
static int find_parameter(const Guest *guest, ZxName name)
{
    int at = peek_word(guest, ZX_DEFADD);
    for (int i = 0; i < UINT8_MAX && zx_is_letter(peek(guest, at)); i++) {
        const int letter = peek(guest, at) & VARIABLE_LETTER;
        at = zx_skip_to_hidden_number(guest, at + 1);
        const bool is_string = peek(guest, at) == '$';
        at = zx_skip_to_hidden_number(guest, at + is_string);
        if (name.key == (letter | (is_string ? VARIABLE_STRING : VARIABLE_NUMBER)))
            return at;
        at = zx_skip_blanks(guest, at + 1 + ZX_NUMBER_SIZE);
        if (peek(guest, at) != ',')
            break;
        at = zx_skip_blanks(guest, at + 1);
    }
    return ZX_NOT_FOUND;
}

static int scan_kind(Guest *guest)
{
    int code = zx_advance(guest), length = 0;
    if (code == '(')
        return VARIABLE_NUMBER_ARRAY & ~LAST_LETTER;
    if (zx_accept(guest, '$'))
        return VARIABLE_STRING;
    for (; length < ZX_ADDRESSES && zx_is_alphanumeric(code); length++)
        code = zx_advance(guest);
    zx_charge(guest, COST_NAME_CHARACTER * length);
    return length ? LONG_NAME_KEY : VARIABLE_NUMBER;
}

ZxName zx_scan_name(Guest *guest)
{
    const int letter = zx_current(guest);
    ZxName name = {peek_word(guest, ZX_CH_ADD), VARIABLE_NUMBER, ZX_NOT_FOUND, false};
    if (!zx_require(guest, zx_is_letter(letter), REPORT_NONSENSE))
        return name;
    name.key = scan_kind(guest) | (letter & VARIABLE_LETTER);
    zx_set_result_type(guest, !zx_names_string(name));
    if (!zx_running(guest))
        return name;
    if (peek(guest, ZX_DEFADD + 1) != 0)
        name.address = find_parameter(guest, name);
    name.is_parameter = name.address != ZX_NOT_FOUND;
    if (!name.is_parameter)
        name.address = find_variable(guest, name);
    charge(guest, COST_NAME);
    return name;
}

/* ---- Targets ---- */

static void aim(Guest *guest, int flags, int destination, int length)
{
    poke(guest, ZX_FLAGX, flags);
    poke_word(guest, ZX_DEST, destination);
    poke_word(guest, ZX_STRLEN, length);
}

/* For a new variable, DEST points at its name in the text. */
void zx_aim_at(Guest *guest, ZxName name)
{
    const bool is_new = name.address == ZX_NOT_FOUND;
    aim(guest, is_new ? ZX_FLAGX_NEW_VARIABLE : 0, is_new ? name.text : name.address, name.key);
}

static Step target_located(Guest *guest)
{
    if (!zx_result_is_numeric(guest) && zx_current(guest) == '(')
        return call(guest, ZX_SLICE, TARGET_LOCATED);
    if (zx_running(guest) && !zx_result_is_numeric(guest)) {
        const ZxString string = zx_pop_string(guest);
        aim(guest, string.whole ? ZX_FLAGX_WHOLE_STRING : 0, string.start, string.length);
    } else {
        aim(guest, 0, guest->hl, 0);
    }
    return finish(guest, 0);
}

static Step expect_target(Guest *guest)
{
    const ZxName name = zx_scan_name(guest);
    const bool is_new = zx_running(guest) && name.address == ZX_NOT_FOUND;
    if (zx_raised(guest) || zx_names_simple_number(name) || (is_new && zx_current(guest) != '(')) {
        zx_aim_at(guest, name);
        return zx_finish(guest, 0);
    }
    push(guest, TARGET_LOCATED);
    return zx_read_subscripts(guest, name);
}

/* ---- Assigning ---- */

static int name_length(const Guest *guest, int text)
{
    int length = 0;
    for (; length < ZX_ADDRESSES && zx_is_alphanumeric(peek(guest, text)); length++)
        text = zx_skip_to_hidden_number(guest, text + 1);
    return max_int(length, 1);
}

/* Writes the name at DEST as a variable's, and returns the address of its last letter. */
static int write_name(Guest *guest, int start, int length)
{
    int text = peek_word(guest, ZX_DEST);
    poke(guest, start, (peek(guest, text) & VARIABLE_LETTER) | (length > 1 ? VARIABLE_LONG_NAME : VARIABLE_NUMBER));
    for (int i = 1; i < length; i++) {
        text = zx_skip_to_hidden_number(guest, text + 1);
        poke(guest, start + i, peek(guest, text) | ZX_LOWER_CASE | (i == length - 1 ? LAST_LETTER : 0));
    }
    return start + length - 1;
}

static int create_number(Guest *guest)
{
    const int length = name_length(guest, peek_word(guest, ZX_DEST)), start = zx_variables_end(guest);
    return zx_make_room(guest, start, length + ZX_NUMBER_SIZE) ? write_name(guest, start, length) : 0;
}

static bool create_string(Guest *guest, int letter, ZxString value)
{
    const int start = zx_variables_end(guest), size = ZX_VARIABLE_HEADER + value.length;
    const bool source_moves = value.start > start && value.start <= peek_word(guest, ZX_STKEND);
    if (!zx_make_room(guest, start, size))
        return false;
    move_memory(guest, start + ZX_VARIABLE_HEADER, value.start + (source_moves ? size : 0), value.length);
    poke(guest, start, VARIABLE_STRING | (letter & VARIABLE_LETTER));
    poke_word(guest, start + 1, value.length);
    charge(guest, COST_MOVED_BYTE * value.length);
    return true;
}

/* A slice, or an element of an array, keeps its length: the value is cut, or padded with spaces. */
static void fill_string(Guest *guest, int start, int length, ZxString value)
{
    const int copied = min_int(length, value.length);
    move_memory(guest, start, value.start, copied);
    fill_memory(guest, start + copied, ' ', length - copied);
    charge(guest, length ? COST_ROOM + 3 * COST_MOVED_BYTE * length : 0);
}

static void assign_string(Guest *guest)
{
    const ZxString value = zx_pop_string(guest);
    const int destination = peek_word(guest, ZX_DEST), old_length = peek_word(guest, ZX_STRLEN);
    if (zx_test(guest, ZX_FLAGX, ZX_FLAGX_NEW_VARIABLE))
        create_string(guest, peek(guest, destination), value);
    else if (!zx_test(guest, ZX_FLAGX, ZX_FLAGX_WHOLE_STRING))
        fill_string(guest, destination, old_length, value);
    else if (create_string(guest, peek(guest, destination - ZX_VARIABLE_HEADER), value))
        zx_reclaim(guest, destination - ZX_VARIABLE_HEADER, ZX_VARIABLE_HEADER + old_length);
}

int zx_assign(Guest *guest)
{
    charge(guest, COST_ASSIGNMENT);
    if (!zx_result_is_numeric(guest)) {
        assign_string(guest);
        return 0;
    }
    const bool is_new = zx_test(guest, ZX_FLAGX, ZX_FLAGX_NEW_VARIABLE);
    const int address = 1 + (is_new ? create_number(guest) : peek_word(guest, ZX_DEST));
    if (!zx_raised(guest))
        zx_store_number(guest, address, zx_pop(guest));
    return address;
}

static Step assign(Guest *guest)
{
    guest->hl = to_word(zx_assign(guest));
    return zx_finish(guest, 0);
}

/* A holds the flags whose bit 6 gives the type wanted. */
static Step assign_value_of_type(Guest *guest)
{
    push(guest, guest->af);
    return call(guest, ZX_EVALUATE, VALUE_EVALUATED);
}

static Step assign_value(Guest *guest)
{
    guest->a = peek(guest, ZX_FLAGS);
    return assign_value_of_type(guest);
}

static Step value_evaluated(Guest *guest)
{
    const bool wants_number = high_byte(pop(guest)) & ZX_FLAGS_NUMERIC;
    if (zx_require(guest, wants_number == zx_result_is_numeric(guest), REPORT_NONSENSE) && zx_running(guest))
        zx_assign(guest);
    return zx_finish(guest, 0);
}

/* Bits 5 and 6 of C give the kind of variable; bit 7 is set while syntax is checked. */
static Step look_up_variable(Guest *guest)
{
    const ZxName name = zx_scan_name(guest);
    const bool missing = zx_running(guest) && name.address == ZX_NOT_FOUND;
    guest->hl = to_word(name.address == ZX_NOT_FOUND ? name.text : name.address);
    guest->c = guest->b = low_byte(zx_running(guest) ? name.key : (name.key & VARIABLE_KIND) | 0x80);
    set_carry_zero(guest, missing, missing ? zx_current(guest) == '(' : !zx_names_simple_number(name));
    return zx_finish(guest, 0);
}

/* HL is a variable's last letter. */
static Step store_after_hl(Guest *guest)
{
    zx_store_number(guest, ++guest->hl, zx_pop(guest));
    return finish(guest, COST_ASSIGNMENT);
}

/* The caller has made room for A bytes, after HL. */
static Step fill_new_number(Guest *guest)
{
    guest->hl = to_word(write_name(guest, guest->hl + 1, max_int(guest->a - ZX_NUMBER_SIZE, 1)));
    return store_after_hl(guest);
}

static const SystemCall calls[] = {
    ZX_CALL("FIND VARIABLE", 0x28B2, look_up_variable, NULL,
            "carry:flag there is none, zero:flag it is a string or an array, HL:address its last letter, C:byte its "
            "kind and letter",
            "AF BC DE", "Reads the name at CH_ADD and looks the variable up. If there is none, HL points at the name."),
    ZX_CALL("ASSIGN", 0x2AFF, assign, NULL, "HL:real the variable if it is a number", ZX_ALL,
            "Gives the value on the calculator stack to the variable that DEST, STRLEN and FLAGX describe."),
};

static const ResumePoint points[] = {
    ZX_ENTRY("FILL NEW NUMBER", 0x2B31, fill_new_number), ZX_ENTRY("STORE AFTER HL", 0x2B6C, store_after_hl),
    RESUME_POINT(ZX_EXPECT_TARGET, expect_target),        RESUME_POINT(TARGET_LOCATED, target_located),
    RESUME_POINT(ZX_ASSIGN_VALUE, assign_value),          RESUME_POINT(ZX_ASSIGN_VALUE_OF_TYPE, assign_value_of_type),
    RESUME_POINT(VALUE_EVALUATED, value_evaluated),
};

const Manager zx_assignment_manager = {"basic", MANAGER_CALLS(calls), MANAGER_POINTS(points)};
