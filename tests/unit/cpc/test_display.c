/* The CPC's display managers and maths pack: their time, their characters, and what they do with a scribbled
 * workspace. What they draw and return is checked by the conformance cases. */
#include "firmware_bench.h"
#include "os/cpc/characters.h"
#include "os/cpc/editor/editor.h"
#include "os/cpc/graphics/graphics.h"
#include "os/cpc/maths/maths.h"
#include "os/cpc/text/text.h"

enum { SCREEN = 0xC000, MARK_TIME = 14, TRIALS = 4 };

/* An empty interrupt handler leaves each call's own time. MARK notes the time, and keeps the registers. */
static const char prologue[] =
    "MARK MACRO\n push bc\n ld bc,0xFFFE\n out (c),c\n pop bc\n ENDM\n"
    "SET_UP MACRO entry,for_a,for_de,for_hl\n ld a,for_a\n ld de,for_de\n ld hl,for_hl\n call entry\n ENDM\n"
    "TIME MACRO entry,for_a,for_de,for_hl\n ld a,for_a\n ld de,for_de\n ld hl,for_hl\n MARK\n call entry\n MARK\n "
    "ENDM\n"
    "TO_MID_FRAME MACRO\n call MC_WAIT_FLYBACK\n ld bc,1450\n dec bc\n ld a,b\n or c\n jr nz,$-3\n ENDM\n"
    "REAL MACRO name\n ld hl,0x0FDB\n ld (0x8001),hl\n ld (0x8000),hl\n ld hl,0x8149\n ld (0x8003),hl\n"
    " IF is_464\n TIME name##_464,0,operand,0x8000\n ELSE\n TIME name##_6128,0,operand,0x8000\n ENDIF\n ENDM\n"
    "main: di\n ld hl,(0x39)\n ld (hl),0xFB\n inc hl\n ld (hl),0xC9\n ei\n jr timed\n"
    "operand: db 0x52,0x9E,0x06,0x1E,0x81\n"
    "timed:\n";

static void start(Bench *bench, JbModel model, const char *program)
{
    Bytes source = {0};
    bytes_printf(&source, "is_464 equ %d\n%s%s\n jr $\n", model == JB_CPC464, prologue, program);
    bench_start(bench, (JbConfig){.model = model}, (const char *)source.data);
    bytes_free(&source);
}

/* ---- Time ---- */

/* The original's microseconds on a 464 and a 6128. */
typedef struct Timing {
    const char *code;
    int on_464, on_6128;
} Timing;

static const Timing timings[] = {
    {"TIME SCR_SET_MODE,0,0,0", 116000, 116000},
    {"TIME TXT_OUTPUT,'A',0,0", 4300, 4300},
    {"SET_UP SCR_SET_MODE,2,0,0\n TIME TXT_OUTPUT,'A',0,0", 1430, 1430},
    {"TIME GRA_LINE_ABSOLUTE,0,599,0", 1090 + 600 * 10, 1180 + 600 * 23},
    {"SET_UP SCR_SET_MODE,1,0,0\n TIME TXT_OUTPUT,'A',0,0", 3000, 3000},
    {"TIME TXT_OUTPUT,13,0,0", 345, 345},
    {"TIME TXT_RD_CHAR,0,0,0", 7800, 7800},
    {"TIME TXT_SET_CURSOR,0,0,0x0101", 150, 150},
    {"TIME TXT_GET_CURSOR,0,0,0", 129, 129},
    {"TIME TXT_SET_PEN,1,0,0", 305, 305},
    {"TIME TXT_STR_SELECT,1,0,0", 385, 385},
    {"TIME TXT_WIN_ENABLE,0,0x2718,0", 263, 263},
    {"TIME TXT_GET_MATRIX,'A',0,0", 157, 157},
    {"TIME TXT_INITIALISE,0,0,0", 2340, 2340},
    {"TIME TXT_CLEAR_WINDOW,0,0,0", 109000, 109000},
    {"TIME GRA_CLEAR_WINDOW,0,0,0", 109000, 109000},
    {"TIME GRA_SET_ORIGIN,0,0,0", 124, 124},
    {"TIME GRA_SET_PEN,1,0,0", 267, 267},
    {"TIME GRA_LINE_ABSOLUTE,0,0,398", 1090 + 200 * 53, 1180 + 200 * 63},
    {"TIME GRA_LINE_ABSOLUTE,0,200,198", 1090 + 100 * 445, 1180 + 100 * 565},
    {"TIME GRA_MOVE_ABSOLUTE,0,0,0", 105, 105},
    {"TIME GRA_PLOT_ABSOLUTE,0,100,100", 485, 485},
    {"TIME GRA_TEST_ABSOLUTE,0,100,100", 610, 610},
    {"TIME GRA_WR_CHAR,'A',0,0", 4980, 4500},
    {"TIME SCR_CLEAR,0,0,0", 99900, 99900},
    {"TIME SCR_CHAR_POSITION,0,0,0", 197, 197},
    {"TIME SCR_DOT_POSITION,0,0,0", 235, 235},
    {"TIME SCR_NEXT_LINE,0,0,0", 100, 100},
    {"TIME SCR_SET_INK,0,0,0", 175, 175},
    {"TIME SCR_FLOOD_BOX,0,0x1414,0xC000", 3690, 3690},
    {"TO_MID_FRAME\n TO_MID_FRAME\n TIME SCR_HW_ROLL,0,0,0", 11000, 11000},
    {"TO_MID_FRAME\n call MC_WAIT_FLYBACK\n TIME SCR_SW_ROLL,0,0x130A,0", 34000, 34000},
    {"REAL REAL_COMPARE", 98, 98},
    {"REAL REAL_ADD", 306, 306},
    {"REAL REAL_TO_INTEGER", 299, 299},
    {"REAL REAL_MULTIPLY", 1430, 1430},
    {"REAL REAL_DIVIDE", 1430, 1430},
    {"REAL REAL_RND", 1060, 1060},
    {"REAL REAL_SIN", 12000, 12000},
    {"REAL REAL_ATN", 21400, 21400},
    {"REAL REAL_SQR", 24000, 24000},
    {"REAL REAL_POWER", 24600, 24600},
};

static void assert_timings(JbModel model)
{
    Bytes program = {0};
    for (size_t i = 0; i < COUNT_OF(timings); i++)
        bytes_printf(&program, " %s\n", timings[i].code);
    Bench bench;
    start(&bench, model, (const char *)program.data);
    jb_run(bench.machine, 3 * SECOND);
    assert_int_equal(bench.mark_count, 2 * COUNT_OF(timings));
    for (size_t i = 0; i < COUNT_OF(timings); i++) {
        const int expected = model == JB_CPC464 ? timings[i].on_464 : timings[i].on_6128;
        const int actual = (int)(bench.marks[2 * i + 1] - bench.marks[2 * i]) - MARK_TIME;
        if (actual * 100 < expected * 85 || actual * 100 > expected * 115)
            fail_msg("%s: expected about %d microseconds, took %d", timings[i].code, expected, actual);
    }
    bench_free(&bench);
    bytes_free(&program);
}

TEST(calls_take_the_originals_time_within_15_percent)
{
    assert_timings(JB_CPC464);
    assert_timings(JB_CPC6128);
}

static int filled_bytes(const Bench *bench)
{
    int count = 0;
    for (int address = SCREEN; address < SCREEN + SCREEN_SIZE; address++)
        count += jb_peek(bench->machine, to_word(address)) == 0x0F;
    return count;
}

TEST(a_fill_spreads_over_seconds_and_needs_no_buffer_for_a_plain_shape)
{
    Bench bench;
    start(&bench, JB_CPC6128, " call SCR_CLEAR\n TIME GRA_FILL,2,0,0\n");
    jb_run(bench.machine, 3 * SECOND);
    assert_in_range(filled_bytes(&bench), 4000, 12000);
    jb_run(bench.machine, 5 * SECOND);
    assert_int_equal(filled_bytes(&bench), SCREEN_LINES * BYTES_PER_LINE);
    assert_in_range(bench.marks[1] - bench.marks[0], 64000 * 95 * 85 / 100, 64000 * 95 * 115 / 100);
    bench_free(&bench);
}

TEST(with_turbo_long_calls_take_next_to_no_time)
{
    Bench bench;
    start(&bench, JB_CPC6128,
          " MARK\n SET_UP SCR_SET_MODE,1,0,0\n SET_UP GRA_LINE_ABSOLUTE,0,600,399\n SET_UP GRA_FILL,2,0,0\n"
          " call SCR_HW_ROLL\n SET_UP SCR_SW_ROLL,0,0x130A,0\n MARK\n");
    jb_set(bench.machine, JB_TURBO, true);
    jb_run(bench.machine, 2 * SECOND);
    assert_int_equal(bench.mark_count, 2);
    assert_in_range(bench.marks[1] - bench.marks[0], 0, 1000);
    bench_free(&bench);
}

/* ---- Characters ---- */

TEST(no_two_characters_look_alike_but_the_blanks)
{
    enum { BLANK_BLOCK = 0x80 };
    uint8_t font[CPC_CHARACTER_COUNT][CPC_MATRIX_SIZE];
    for (int code = 0; code < CPC_CHARACTER_COUNT; code++) {
        cpc_font_matrix(code, font[code]);
        for (int other = 0; other < code; other++) {
            if ((memcmp(font[code], font[other], CPC_MATRIX_SIZE) == 0) != (code == BLANK_BLOCK && other == ' '))
                fail_msg("characters %d and %d", other, code);
        }
    }
    assert_memory_equal(font[134], "\x0F\x0F\x0F\x0F\xF0\xF0\xF0\xF0", CPC_MATRIX_SIZE);
}

TEST(characters_come_back_from_unicode)
{
    enum { UP_ARROW = 11 };
    for (int code = 0; code < CPC_CHARACTER_COUNT; code++) {
        const uint32_t character = cpc_character_to_unicode(code);
        assert_true(character >= 0xA0 || (character >= ' ' && character < 0x7F));
        assert_int_equal(cpc_character_from_unicode(character), code == UP_ARROW ? '^' : code);
    }
    assert_int_equal(cpc_character_from_unicode(0xA3), 0xA3);
    assert_int_equal(cpc_character_from_unicode(0x4E2D), -1);
}

/* ---- Scribbling. The sanitizers judge this, and that it ends. ---- */

static void enter_at_random(Bench *bench, uint32_t *seed, int address, const TextWorkspace *workspace)
{
    enum { DISPLAY_WORKSPACE_SIZE = 0x170, STACK = 0xBF00 };
    const int first = workspace->stream_number - (workspace->vdu_enabled == NOWHERE ? 0x22 : 0x44);
    for (int i = 0; i < 60; i++) {
        jb_poke(bench->machine, to_word(first + (int)(test_random(seed) % DISPLAY_WORKSPACE_SIZE)),
                (uint8_t)test_random(seed));
        jb_poke(bench->machine, to_word(STACK + i), (uint8_t)test_random(seed));
    }
    JbRegisters registers = jb_registers(bench->machine);
    registers.af = (uint16_t)test_random(seed);
    registers.bc = (uint16_t)test_random(seed);
    registers.de = (uint16_t)test_random(seed);
    registers.hl = (uint16_t)test_random(seed);
    registers.sp = STACK;
    registers.pc = to_word(address);
    jb_set_registers(bench->machine, &registers);
    const uint64_t before = jb_time(bench->machine);
    const JbStop stop = jb_run(bench->machine, FRAME / 8);
    assert_true(jb_time(bench->machine) > before || stop != JB_STOP_TIME);
}

static void scribble_on(JbModel model, int column, uint32_t seed)
{
    const Manager *const managers[] = {&cpc_screen_manager, &cpc_text_manager,     &cpc_graphics_manager,
                                       &cpc_maths_manager,  &cpc_integers_manager, &cpc_editor_manager};
    Bench bench;
    start(&bench, model, " call KL_L_ROM_ENABLE\n");
    jb_run(bench.machine, 2 * SECOND);
    JbBuffer clean = {0};
    assert_true(jb_state_save(bench.machine, &clean, NULL));
    for (size_t i = 0; i < COUNT_OF(managers); i++) {
        const Manager *manager = managers[i];
        for (size_t row = 0; row < manager->call_count + manager->point_count; row++) {
            const int address = row < manager->call_count ? manager->calls[row].address[column]
                                                          : manager->points[row - manager->call_count].address[column];
            for (int trial = 0; trial < TRIALS && address != NOWHERE; trial++) {
                assert_true(jb_state_load(bench.machine, &(JbFile){"clean", clean.data, clean.size}, NULL));
                jb_set(bench.machine, JB_TURBO, trial % 2);
                enter_at_random(&bench, &seed, address, &cpc_text_workspaces[column]);
            }
        }
    }
    jb_buffer_free(&clean);
    bench_free(&bench);
}

TEST(any_routine_survives_random_registers_and_a_scribbled_workspace)
{
    scribble_on(JB_CPC464, CPC_464, 1);
    scribble_on(JB_CPC6128, CPC_6128, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(calls_take_the_originals_time_within_15_percent),
        cmocka_unit_test(a_fill_spreads_over_seconds_and_needs_no_buffer_for_a_plain_shape),
        cmocka_unit_test(with_turbo_long_calls_take_next_to_no_time),
        cmocka_unit_test(no_two_characters_look_alike_but_the_blanks),
        cmocka_unit_test(characters_come_back_from_unicode),
        cmocka_unit_test(any_routine_survives_random_registers_and_a_scribbled_workspace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
