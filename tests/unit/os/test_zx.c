/* The Spectrum's system, where no case from the original reaches: its tables, pasted text, snapshots' stacks, and
 * whatever a guest may do to its workspace. */
#include "machines/machine.h"
#include "os/zx/calculator/number.h"
#include "os/zx/entries.h"
#include "os/zx/text/listing.h"
#include "os/zx/variables.h"
#include "os/zx/zx.h"
#include "support/testing.h"

#include <math.h>
#include <stdlib.h>

enum { SECOND = 1000000, MOST_ROUTINES = 1024 };

static Machine *run_commands(const char *commands)
{
    Machine *machine = jb_create(&(JbConfig){.model = JB_ZX48}, NULL);
    assert_true(jb_start(machine, &(JbStart){.command = commands}, NULL));
    jb_run(machine, 5 * SECOND);
    return machine;
}

static void expect_on_screen(Machine *machine, const char *part)
{
    JbBuffer screen;
    assert_true(jb_screen_text(machine, &screen, NULL));
    assert_contains((const char *)screen.data, part);
    jb_buffer_free(&screen);
    jb_destroy(machine);
}

static size_t list_addresses(uint16_t addresses[MOST_ROUTINES])
{
    size_t count = 0;
    for (const Manager *const *manager = zx_main_rom.managers; *manager; manager++) {
        for (size_t i = 0; i < (*manager)->call_count; i++)
            addresses[count++] = (*manager)->calls[i].address[0];
        for (size_t i = 0; i < (*manager)->point_count; i++)
            addresses[count++] = (*manager)->points[i].address[0];
    }
    return count;
}

TEST(each_routine_has_an_address_of_its_own_and_something_to_run)
{
    uint16_t addresses[MOST_ROUTINES];
    const size_t count = list_addresses(addresses);
    Rom *rom = rom_create(&zx_main_rom, 0);
    for (size_t i = 0; i < count; i++) {
        if (!rom->routines[addresses[i]] && !rom_bit(rom->code, addresses[i]))
            fail_msg("nothing runs at %04X", addresses[i]);
        for (size_t other = 0; other < i; other++)
            if (addresses[other] == addresses[i])
                fail_msg("two routines at %04X", addresses[i]);
    }
    rom_destroy(rom);
}

TEST(no_character_of_the_font_can_be_taken_for_another_or_its_inverse)
{
    for (int code = 0; code < ZX_FONT_CHARACTERS; code++) {
        assert_int_equal(zx_font[code][0], 0);
        for (int other = 0; other < code; other++)
            assert_memory_not_equal(zx_font[code], zx_font[other], sizeof zx_font[code]);
    }
}

TEST(any_string_lists_as_text_that_reads_back)
{
    static const char awkward[] = "\\{}a1:.' -+*@";
    uint32_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        uint8_t codes[12] = {TOKEN_REM};
        Bytes text = {0}, again = {0};
        for (size_t i = 1; i < sizeof codes; i++)
            codes[i] =
                (uint8_t)(round % 2 ? test_random(&seed) : (uint8_t)awkward[test_random(&seed) % strlen(awkward)]);
        zx_list_statements(codes, sizeof codes, &text);
        assert_true(zx_tokenise((const char *)text.data, &again, NULL));
        assert_int_equal(again.size, sizeof codes);
        assert_memory_equal(again.data, codes, sizeof codes);
        bytes_free(&text);
        bytes_free(&again);
    }
}

static uint8_t pick(uint32_t *seed, const char *choices)
{
    return (uint8_t)choices[test_random(seed) % strlen(choices)];
}

static void add_operand(Bytes *codes, uint32_t *seed)
{
    static const char functions[] = {(char)TOKEN_VAL,
                                     (char)TOKEN_VAL_STRING,
                                     (char)TOKEN_IN,
                                     (char)TOKEN_INT,
                                     (char)TOKEN_ATN,
                                     (char)TOKEN_NOT,
                                     '-',
                                     0};
    while (test_random(seed) % 3 == 0)
        bytes_append_byte(codes, pick(seed, functions));
    switch (test_random(seed) % 4) {
    case 0: bytes_printf(codes, "%u.5", test_random(seed) % 1000); break;
    case 1: bytes_printf(codes, "%c%c", pick(seed, "abxTN"), pick(seed, "$1z")); break;
    case 2: bytes_append_byte(codes, TOKEN_RND + (int)(test_random(seed) % 3)); break;
    default: bytes_printf(codes, "\"%c%c\"", '#' + test_random(seed) % (256 - '#'), pick(seed, "\\{ @:")); break;
    }
}

static void add_expression(Bytes *codes, uint32_t *seed)
{
    static const char operators[] = {
        (char)TOKEN_OR, (char)TOKEN_AND, (char)TOKEN_AT_MOST, (char)TOKEN_UNEQUAL, '=', '<', '*', 0};
    for (add_operand(codes, seed); test_random(seed) % 2; add_operand(codes, seed))
        bytes_append_byte(codes, pick(seed, operators));
}

static void keep_line(void *lines, int file_line, const uint8_t *line, size_t length)
{
    (void)file_line;
    bytes_append(lines, line, length);
    bytes_append_byte(lines, CODE_ENTER);
}

TEST(any_program_lists_as_text_that_reads_back)
{
    uint32_t seed = 5;
    Bytes program = {0}, typed = {0}, text = {0}, again = {0};
    for (int number = 1; number <= 3000; number++) {
        Bytes line = {0};
        for (uint32_t left = 1 + test_random(&seed) % 3; left > 0; left--) {
            const int command = FIRST_COMMAND + (int)(test_random(&seed) % (TOKEN_COPY + 1 - FIRST_COMMAND));
            bytes_append_byte(&line, command);
            add_expression(&line, &seed);
            bytes_append_byte(&line, left == 1 ? CODE_ENTER : command == TOKEN_IF ? TOKEN_THEN : ':');
        }
        bytes_append_le16(&program, make_word(number, high_byte(number)));
        bytes_append_le16(&program, (int)line.size);
        bytes_append(&program, line.data, line.size);
        bytes_printf(&typed, "%d", number);
        bytes_append(&typed, line.data, line.size);
        bytes_free(&line);
    }
    zx_list_program(program.data, program.size, &text);
    assert_true(zx_read_listing(&(JbFile){"a.bas", text.data, text.size}, keep_line, &again, NULL));
    for (size_t at = 0; at < typed.size; at++)
        if (at >= again.size || again.data[at] != typed.data[at])
            fail_msg("%.30s came back as %.30s", typed.data + at - min_size(at, 9), again.data + at - min_size(at, 9));
    assert_int_equal(again.size, typed.size);
    bytes_free(&program);
    bytes_free(&typed);
    bytes_free(&text);
    bytes_free(&again);
}

TEST(any_five_bytes_print_as_their_value_in_fourteen_characters)
{
    uint32_t seed = 2;
    for (int round = 0; round < 20000; round++) {
        ZxNumber x = {{(uint8_t)test_random(&seed)}, ZX_SOUND};
        uint8_t text[ZX_LONGEST_NUMBER + 1] = {0};
        store_le32(x.bytes + 1, test_random(&seed));
        assert_in_range(zx_format_number(x, text), 1, 14);
        if (fabs(strtod((const char *)text, NULL) - zx_to_double(x)) > 6e-8 * fabs(zx_to_double(x)))
            fail_msg("%.10g printed as %s", zx_to_double(x), text);
    }
}

TEST(pasted_keywords_are_spelled_out_and_a_bad_line_does_not_spoil_the_next)
{
    Machine *machine = run_commands(NULL);
    jb_paste(machine, "10 for i=1 to 3: print i*7;: next i\r\n20 print +\nrun\n");
    jb_run(machine, 20 * SECOND);
    expect_on_screen(machine, "71421");
}

/* What assemblers put in their snapshots, so that the program's last RET goes back to BASIC. */
TEST(the_rom_holds_what_protected_loaders_compare_it_with)
{
    expect_on_screen(run_commands("PRINT PEEK 1;\" \";PEEK 8;\" \";PEEK 12302"), "175 42 201");
}

TEST(usr_returns_through_the_stack_that_the_original_would_have_left)
{
    static const uint16_t stack[] = {0x1303, 0x1B76, 0x1B52, 0x1C10, 0x1C85, 0x0009,
                                     0x000D, 0x10ED, 0x2758, 0x3365, 0x2D2B};
    Machine *machine =
        run_commands("POKE 40000,24: POKE 40001,254\n10 RANDOMIZE USR 40000\n20 PRINT \"seed \";PEEK 23670\nRUN");
    Guest *guest = &machine->guest;
    guest->sp = to_word(peek_word(guest, ZX_ERR_SP) + 2);
    for (size_t i = 0; i < COUNT_OF(stack); i++)
        push(guest, stack[i]);
    poke_word(guest, ZX_T_ADDR, 0x1AB6);
    guest->bc = 42;
    guest->pc = ZX_RETURN;
    jb_run(machine, SECOND);
    expect_on_screen(machine, "seed 42");
}

TEST(a_statement_takes_about_the_time_that_it_does_on_the_original)
{
    /* There, a pass of this loop takes 5 ms. */
    Machine *machine = run_commands("10 POKE 23672,0: FOR i=1 TO 400: NEXT i: POKE 40000,PEEK 23672\nRUN");
    assert_in_range(jb_peek(machine, 40000), 80, 110);
    jb_destroy(machine);
}

static void scribble(Guest *guest, uint32_t *seed)
{
    uint16_t *const pairs[] = {&guest->af, &guest->bc, &guest->de, &guest->hl, &guest->ix, &guest->hl_alt};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        *pairs[i] = (uint16_t)test_random(seed);
    for (uint32_t count = test_random(seed) % 40; count > 0; count--)
        poke(guest, ZX_KSTATE + (int)(test_random(seed) % 400), (int)(test_random(seed) % 256));
    for (uint32_t count = test_random(seed) % 5; count > 0; count--)
        push(guest, (int)(test_random(seed) % 0x10000));
}

TEST(every_routine_survives_random_registers_and_a_scribbled_workspace)
{
    const char *rounds = getenv("JUMPBLOCK_FUZZ_ROUNDS");
    uint16_t addresses[MOST_ROUTINES];
    const size_t count = list_addresses(addresses);
    Machine *machine =
        run_commands("10 DIM a$(2,3): DEF FN f(x)=x+1: DATA 1,\"b\": FOR i=1 TO 2\n20 LET long=FN f(i): GO TO 20\nRUN");
    JbBuffer saved;
    uint32_t seed = 3;
    assert_true(jb_state_save(machine, &saved, NULL));
    for (size_t round = 0; round < count * (rounds ? strtoul(rounds, NULL, 10) : 3); round++) {
        assert_true(jb_state_load(machine, &(JbFile){"state", saved.data, saved.size}, NULL));
        const uint64_t start = jb_time(machine);
        scribble(&machine->guest, &seed);
        machine->guest.pc = addresses[round % count];
        machine->guest.debt = 0;
        jb_set(machine, JB_TURBO, round / count % 2);
        if (jb_run(machine, SECOND / 500) == JB_STOP_TIME)
            assert_true(jb_time(machine) > start);
    }
    jb_buffer_free(&saved);
    jb_destroy(machine);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_routine_has_an_address_of_its_own_and_something_to_run),
        cmocka_unit_test(no_character_of_the_font_can_be_taken_for_another_or_its_inverse),
        cmocka_unit_test(any_string_lists_as_text_that_reads_back),
        cmocka_unit_test(any_five_bytes_print_as_their_value_in_fourteen_characters),
        cmocka_unit_test(pasted_keywords_are_spelled_out_and_a_bad_line_does_not_spoil_the_next),
        cmocka_unit_test(the_rom_holds_what_protected_loaders_compare_it_with),
        cmocka_unit_test(usr_returns_through_the_stack_that_the_original_would_have_left),
        cmocka_unit_test(a_statement_takes_about_the_time_that_it_does_on_the_original),
        cmocka_unit_test(every_routine_survives_random_registers_and_a_scribbled_workspace),
        cmocka_unit_test(any_program_lists_as_text_that_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
