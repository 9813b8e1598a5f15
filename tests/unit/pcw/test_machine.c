/* The PCW's hardware, its boot routine, its printer and its saved states, and CP/M under abuse. */
#include "support/testing.h"

#include "machines/pcw/pcw.h"
#include "media/disc_format.h"
#include "os/pcw/characters.h"
#include "os/pcw/memory.h"
#include "os/pcw/printer/pages.h"

#include <stdio.h>
#include <stdlib.h>

enum { SECOND = 1000000, SIDE_BORDER = 24, TOP_BORDER = 16 };

#define PROGRAM(code) "include \"cpm.inc\"\ninclude \"pcw.inc\"\nmain:\n" code

static void ignore_byte(void *user, uint8_t byte)
{
    (void)user;
    (void)byte;
}

static JbMachine *create_with(const JbFolder *folder)
{
    const JbConfig config = {JB_PCW8256, .hooks.printer = ignore_byte, .folder = folder, .sample_rate = 48000};
    JbMachine *machine = jb_create(&config, NULL);
    assert_non_null(machine);
    return machine;
}

static JbMachine *create(void)
{
    return create_with(NULL);
}

static JbMachine *start(const char *source)
{
    JbMachine *machine = create();
    Bytes code = test_assemble(source);
    const JbFile file = test_file("test.com", &code);
    assert_true(jb_start(machine, &(JbStart){.file = &file}, NULL));
    bytes_free(&code);
    return machine;
}

static bool is_lit(const JbMachine *machine, int x, int y)
{
    const JbPicture picture = jb_picture(machine);
    return picture.pixels[(TOP_BORDER + y) * picture.width + SIDE_BORDER + x] != 0;
}

static void assert_screen_has(JbMachine *machine, const char *text)
{
    JbBuffer screen;
    assert_true(jb_screen_text(machine, &screen, NULL));
    assert_contains((const char *)screen.data, text);
    jb_buffer_free(&screen);
}

static void write_port_and_draw(JbMachine *machine, int port, int value)
{
    port_out(&machine->guest, port, value);
    jb_run(machine, SECOND / 20);
}

TEST(the_display_follows_memory_and_its_ports)
{
    JbMachine *machine = start(PROGRAM("escape 'f'\nescape 'E'\njr $"));
    jb_run(machine, SECOND);
    assert_false(is_lit(machine, 9, 2));
    pcw_of(machine)->memory[SCREEN_START + 8 + 2] = 0x40;
    jb_run(machine, SECOND / 20);
    assert_true(is_lit(machine, 9, 2));
    assert_false(is_lit(machine, 8, 2));

    write_port_and_draw(machine, PCW_PORT_TOP_LINE, 5);
    assert_false(is_lit(machine, 9, 2));
    assert_true(is_lit(machine, 9, 253));
    write_port_and_draw(machine, PCW_PORT_DISPLAY, PCW_DISPLAY_ON | PCW_DISPLAY_REVERSED);
    assert_false(is_lit(machine, 9, 253));
    assert_true(is_lit(machine, 8, 253) && is_lit(machine, -SIDE_BORDER, -TOP_BORDER));
    write_port_and_draw(machine, PCW_PORT_DISPLAY, 0);
    assert_false(is_lit(machine, 9, 253) || is_lit(machine, 8, 253));
    write_port_and_draw(machine, PCW_PORT_DISPLAY, PCW_DISPLAY_ON);
    assert_true(is_lit(machine, 9, 253));
    jb_destroy(machine);
}

TEST(a_page_can_read_one_block_and_write_another_unless_it_is_locked)
{
    JbMachine *machine = create();
    Guest *guest = &machine->guest;
    pcw_of(machine)->memory[6 * PCW_BLOCK_SIZE] = 66;
    port_out(guest, PCW_PORT_PAGE_0 + 1, 0x65);
    poke(guest, 0x4000, 55);
    assert_int_equal(peek(guest, 0x4000), 55);
    port_out(guest, PCW_PORT_TIMER, 0);
    assert_int_equal(peek(guest, 0x4000), 66);
    jb_destroy(machine);
}

TEST(the_bell_is_heard_and_stops)
{
    static int16_t samples[2 * 24000];
    JbMachine *machine = start(PROGRAM("emit 7\njr $"));
    for (int half = 0; half < 2; half++) {
        jb_run(machine, SECOND * 2 / 5);
        int loudest = 0;
        for (size_t i = 2 * jb_sound(machine, samples, COUNT_OF(samples) / 2); i-- > 0;)
            loudest = max_int(loudest, abs(samples[i]));
        assert_int_equal(loudest > 2000, half == 0);
    }
    jb_destroy(machine);
}

TEST(no_two_characters_have_one_shape)
{
    uint8_t font[PCW_FONT_SIZE];
    pcw_font_draw(font);
    for (int a = 0; a < PCW_CHARACTERS; a++) {
        for (int b = 0; b < a; b++)
            assert_memory_not_equal(font + a * PCW_CELL_SIZE, font + b * PCW_CELL_SIZE, PCW_CELL_SIZE);
        if (a >= ' ' && a != 0x7F)
            assert_int_equal(pcw_from_unicode(pcw_to_unicode(a)), a);
    }
}

TEST(a_held_key_repeats_and_caps_lock_holds)
{
    JbMachine *machine = create();
    assert_true(jb_type(machine, "{CAPS LOCK}q{HOLD Z 1}", NULL));
    assert_int_equal(jb_run(machine, 5 * SECOND), JB_STOP_PROMPT);
    assert_screen_has(machine, "A>QZZZZZZZZ");
    jb_destroy(machine);
}

/* The sector reads the next one with a single NMI, whose handler polls for the rest. */
static const char boot_source[] = "org 0F000h\ndb 0,0,40,9,2,1,3,2,2Ah,52h\nds 6\n"
                                  "ld a,0C3h\nld (66h),a\nld hl,nmi\nld (67h),hl\nld a,2\nout (0F8h),a\n"
                                  "ld hl,command\nld bc,0901h\notir\nld hl,8000h\njr $\n"
                                  "nmi: ld a,(9000h)\ninc a\nld (9000h),a\n"
                                  "poll: in a,(0)\nadd a,a\njr nc,poll\nand 40h\njr z,$\nini\njr poll\n"
                                  "command: db 66h,0,0,0,2,2,2,2Ah,0FFh\nds 0F200h-$";

TEST(a_disc_whose_first_sector_adds_up_starts_itself)
{
    Disc disc;
    Bytes sector = test_assemble(boot_source);
    assert_true(disc_create_formatted(&disc, disc_format(DISC_PCW_180K)));
    assert_true(disc_write_sector(&disc, 0, 0, 0, sector.data, 512, false));
    assert_false(pcw_disc_starts_itself(&disc));
    sector.data[15] = low_byte(255 - disc_boot_checksum(&disc));
    assert_true(disc_write_sector(&disc, 0, 0, 0, sector.data, 512, false));

    JbMachine *machine = create();
    const JbFile file = test_file("game.dsk", &disc.image);
    assert_true(jb_start(machine, &(JbStart){.file = &file}, NULL));
    jb_run(machine, SECOND);
    assert_int_equal(jb_registers(machine).hl, 0x8200);
    assert_int_equal(jb_peek(machine, 0x81FF), DISC_FILLER);
    assert_int_equal(jb_peek(machine, 0x9000), 1);

    jb_media_eject(machine, JB_DRIVE_A);
    jb_reset(machine);
    assert_int_equal(jb_run(machine, SECOND), JB_STOP_PROMPT);
    jb_destroy(machine);
    disc_free(&disc);
    bytes_free(&sector);
}

TEST(a_file_is_not_written_to_a_disc_that_was_swapped_in)
{
    Disc other;
    JbMachine *machine = start(PROGRAM("file 'X       DAT'\nsys 22, fcb\nsys 1, 0\ntry 'write', 21, fcb\nret"));
    assert_true(disc_create_formatted(&other, disc_format(DISC_PCW_180K)));
    jb_run(machine, SECOND);
    const JbFile file = test_file("other.dsk", &other.image);
    assert_true(jb_media_insert(machine, JB_DRIVE_A, &file, NULL) && jb_type(machine, " ", NULL));
    assert_int_equal(jb_run(machine, 5 * SECOND), JB_STOP_PROMPT);
    assert_screen_has(machine, "write: A=0A");
    assert_false(jb_media_status(machine, JB_DRIVE_A).changed);
    jb_destroy(machine);
    disc_free(&other);
}

static JbBuffer state_after(JbMachine *machine, uint64_t microseconds)
{
    JbBuffer state;
    jb_run(machine, microseconds);
    assert_true(jb_state_save(machine, &state, NULL));
    return state;
}

TEST(a_state_resumes_exactly)
{
    JbMachine *first = start(PROGRAM("file 'X       DAT'\nsys 19, fcb\nsys 22, fcb\nsys 21, fcb\nsys 16, fcb\n"
                                     "ld a,r\nshow 'r=', a\nsys 5, 'p'\nsys 11, 0\njp main"));
    for (int i = 0; i < 10; i++) {
        JbMachine *second = create();
        JbBuffer start_state = state_after(first, 33333);
        assert_true(jb_state_load(second, &(JbFile){"state", start_state.data, start_state.size}, NULL));
        JbBuffer expected = state_after(first, 77777), actual = state_after(second, 77777);
        assert_int_equal(actual.size, expected.size);
        assert_memory_equal(actual.data, expected.data, expected.size);
        jb_buffer_free(&start_state);
        jb_buffer_free(&expected);
        jb_buffer_free(&actual);
        jb_destroy(second);
    }
    jb_destroy(first);
}

/* ---- The printer ---- */

typedef struct Ink {
    int dots, right, bottom;
} Ink;

static Ink ink_of(const char *text, size_t size, int page)
{
    static uint32_t pixels[PCW_PAGE_WIDTH * PCW_PAGE_HEIGHT];
    Ink ink = {0};
    if (!pcw_draw_page((const uint8_t *)text, size, page, pixels))
        return (Ink){.dots = -1};
    for (int i = 0; i < PCW_PAGE_WIDTH * PCW_PAGE_DPI * 2; i++)
        if (pixels[i] == 0)
            ink = (Ink){ink.dots + 1, max_int(ink.right, i % PCW_PAGE_WIDTH), i / PCW_PAGE_WIDTH};
    return ink;
}

#define INK(text, page) ink_of(text, sizeof(text) - 1, page)

TEST(styles_change_the_width_and_the_weight_of_print)
{
    const Ink plain = INK("HHHHHHHHHH\n", 0);
    assert_in_range(INK("HHHHHHHHHHHHHHHHHHHH", 0).right - plain.right, PCW_PAGE_DPI, PCW_PAGE_DPI);
    assert_in_range(INK("\033!\040HHHHHHHHHH", 0).right - plain.right, PCW_PAGE_DPI - 8, PCW_PAGE_DPI);
    assert_true(INK("\033!\004HHHHHHHHHH", 0).right < INK("\033!\001HHHHHHHHHH", 0).right);
    assert_true(INK("\033!\010HHHHHHHHHH", 0).dots > plain.dots);
    assert_true(INK("\033!\020HHHHHHHHHH", 0).dots > plain.dots);
    assert_true(INK("\033-\001HHHHHHHHHH", 0).bottom > plain.bottom);
    assert_true(INK("HHHHHHHHH\xC8", 0).right > plain.right);
    assert_int_equal(INK("HHHHHHHHHH\bH\rH", 0).dots, plain.dots);
}

TEST(graphics_and_feeds_go_where_they_are_sent)
{
    const Ink dot = INK("\033K\001\000\x80", 0);
    assert_int_equal(INK("\033K\003\000\000\000\x80", 0).right - dot.right, 2 * PCW_PAGE_DPI / 60);
    assert_int_equal(INK("\033L\003\000\000\000\x80", 0).right - dot.right, 2 * PCW_PAGE_DPI / 120);
    assert_int_equal(INK("\033J\xD8\033K\001\000\x80", 0).bottom - dot.bottom, PCW_PAGE_DPI);
    assert_int_equal(INK("\f\033K\001\000\x80\f", 0).dots, 0);
    assert_int_equal(INK("\f\033K\001\000\x80\f", 1).dots, dot.dots);
    assert_int_equal(INK("\f\033K\001\000\x80\f", 2).dots, -1);
}

TEST(extra_and_ptr_print_the_screen)
{
    JbPicture page;
    JbMachine *machine = create();
    assert_false(jb_printer_page(machine, 0, &page));
    assert_true(jb_type(machine, "{EXTRA+PTR}", NULL));
    jb_run(machine, 5 * SECOND);
    assert_true(jb_printer_page(machine, 0, &page));
    assert_false(jb_printer_page(machine, 1, &page));
    jb_destroy(machine);
}

/* ---- Abuse ---- */

/* A folder that shows one file, and accepts every change without keeping it. */
static bool list_one(void *user, void (*found)(void *context, const char *name, size_t size, int64_t modified),
                     void *context)
{
    (void)user;
    found(context, "test.com", 40000, 0);
    return true;
}

static long read_one(void *user, const char *name, size_t offset, uint8_t *data, size_t size)
{
    (void)user;
    (void)offset;
    memset(data, '\n', size);
    return strcmp(name, "test.com") == 0 ? (long)size : -1;
}

static bool remove_any(void *user, const char *name)
{
    (void)user;
    assert_true(name[0] != '\0' && name[0] != '.' && !strpbrk(name, "/\\"));
    return true;
}

static bool write_any(void *user, const char *name, const uint8_t *data, size_t size)
{
    assert_true(data || size == 0);
    return remove_any(user, name);
}

static bool rename_any(void *user, const char *from, const char *to)
{
    return remove_any(user, from) && remove_any(user, to);
}

static const JbFolder mock_folder = {NULL, list_one, read_one, write_any, remove_any, rename_any};

static void scribble(JbMachine *machine, uint32_t *seed)
{
    static const struct {
        int start, size;
    } areas[] = {{BIOS_WORKSPACE, 0x400},      {ROLLER_RAM, 0x200},
                 {BDOS_WORKSPACE, 0x180},      {CONSOLE_WORKSPACE, 8},
                 {EDITOR_WORKSPACE, 0x10},     {CCP_WORKSPACE, 0x404},
                 {0x10000 + SCB, SCB_SIZE},    {0x10000 + DISC_PARAMETERS, 0x60},
                 {0x10000 + FIRST_FCB, 0x100}, {BLOCK_MEMORY_DISC * PCW_BLOCK_SIZE, 0x100}};
    const size_t area = test_random(seed) % COUNT_OF(areas);
    for (int i = 0; i < 6; i++)
        pcw_of(machine)->memory[areas[area].start + (int)(test_random(seed) % (uint32_t)areas[area].size)] =
            (uint8_t)test_random(seed);
}

/* Enters any call or resume point, or the BDOS with any function. */
static void enter_at_random(JbMachine *machine, uint32_t *seed)
{
    Guest *guest = &machine->guest;
    const uint32_t choice = test_random(seed);
    const bool xbios = choice % 4 == 0;
    const Rom *rom = xbios ? pcw_of(machine)->xbios_code : pcw_of(machine)->resident_code;
    int offset = 0;
    while (!rom->routines[offset])
        offset = (int)(test_random(seed) % Z80_PAGE_SIZE);
    port_out(guest, PCW_PORT_PAGE_0 + 3, PCW_WHOLE_BLOCK | BLOCK_COMMON);
    pcw_select_bank(guest, xbios ? BANK_SYSTEM : BANK_TPA);
    uint16_t *const pairs[] = {&guest->af, &guest->bc, &guest->de, &guest->hl, &guest->ix};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        *pairs[i] = (uint16_t)test_random(seed);
    guest->pc = to_word(xbios ? offset : choice % 4 == 1 ? COMMON_BASE + offset : BDOS_GATE);
    if (choice & 0x100 && guest->pc == BDOS_GATE) {
        guest->c = (uint8_t)(15 + test_random(seed) % 26);
        guest->de = FIRST_FCB;
    }
    guest->sp = PROGRAM_STACK;
    guest->debt = 0;
    guest->idle = guest->cpu.halted = false;
    poke_word(guest, COMMON_BASE, 0xFE18); /* JR $ */
    push(guest, COMMON_BASE);
}

TEST(random_calls_on_scribbled_workspace_leave_the_host_standing)
{
    const JbFile program = {"test.com", (const uint8_t *)"\x18\xFE", 2}; /* JR $ */
    const char *wanted = getenv("JUMPBLOCK_FUZZ_ROUNDS");
    const long rounds = wanted ? strtol(wanted, NULL, 10) : 100;
    for (uint32_t round = 1; round <= rounds; round++) {
        uint32_t seed = round * 2654435761U;
        JbMachine *machine = create_with(round % 2 ? &mock_folder : NULL);
        assert_true(jb_start(machine, &(JbStart){.file = &program, .arguments = "test.com other"}, NULL));
        jb_set(machine, JB_TURBO, true);
        jb_run(machine, SECOND / 50);
        for (int i = 0; i < 60; i++) {
            const uint64_t before = jb_time(machine);
            scribble(machine, &seed);
            enter_at_random(machine, &seed);
            const JbStop stop = jb_run(machine, 300);
            assert_true(stop != JB_STOP_TIME || jb_time(machine) > before);
        }
        jb_reset(machine);
        assert_int_equal(jb_run(machine, SECOND), JB_STOP_PROMPT);
        jb_destroy(machine);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_display_follows_memory_and_its_ports),
        cmocka_unit_test(a_page_can_read_one_block_and_write_another_unless_it_is_locked),
        cmocka_unit_test(the_bell_is_heard_and_stops),
        cmocka_unit_test(no_two_characters_have_one_shape),
        cmocka_unit_test(a_held_key_repeats_and_caps_lock_holds),
        cmocka_unit_test(a_disc_whose_first_sector_adds_up_starts_itself),
        cmocka_unit_test(a_file_is_not_written_to_a_disc_that_was_swapped_in),
        cmocka_unit_test(a_state_resumes_exactly),
        cmocka_unit_test(styles_change_the_width_and_the_weight_of_print),
        cmocka_unit_test(graphics_and_feeds_go_where_they_are_sent),
        cmocka_unit_test(extra_and_ptr_print_the_screen),
        cmocka_unit_test(random_calls_on_scribbled_workspace_leave_the_host_standing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
