/* The readers of symbols. The files in symbols/ are what sjasmplus 1.23 (--sym, --lst with --lstlab, --sld) and rasm
 * 3.2 wrote for the sources beside them; z88dk.map is modelled on real maps. SDCC and pasmo are run by other tests. */
#include "support/testing.h"

#include <stdio.h>

static JbMachine *machine;
static JbError error;

static bool load_text(const char *text)
{
    jb_destroy(machine);
    machine = jb_create(&(JbConfig){.model = JB_ZX48}, NULL);
    return jb_symbols_load(machine, &(JbFile){"s", (const uint8_t *)text, strlen(text)}, &error);
}

static void load(const char *name)
{
    char path[64];
    snprintf(path, sizeof path, "unit/inspect/symbols/%s", name);
    Bytes text = test_read_file(path);
    if (!load_text((const char *)text.data))
        fail_msg("%s: %s", name, error.message);
    bytes_free(&text);
}

static int address_of(const char *name)
{
    uint16_t address;
    return jb_symbol_address(machine, name, &address) ? address : -1;
}

#define assert_place(address, expected)                                                                                \
    do {                                                                                                               \
        const JbPlace place = jb_place(machine, address);                                                              \
        assert_string_equal(place.text, expected);                                                                     \
    } while (0)

/* Lasts until the next call. */
static const char *coverage(void)
{
    static char copy[2048];
    JbBuffer text = {0};
    assert_true(jb_inspect(machine, &(JbTools){.profile = true}, NULL) && jb_report(machine, JB_LCOV, &text, NULL));
    snprintf(copy, sizeof copy, "%s", text.data ? (const char *)text.data : "");
    jb_buffer_free(&text);
    return copy;
}

TEST(sjasmplus_s_three_files_agree)
{
    static const char *const files[] = {"main.sym", "main.lst", "main.sld"};
    static const struct {
        const char *name;
        int address;
    } names[] = {{"start", 0x8000},         {"start.loop", 0x8002}, {"SIZE", 0x8001},   {"gfx.draw", 0x800F},
                 {"gfx.draw.next", 0x8011}, {"here", 0x8022},       {"here.y", 0x8023}, {"point.y", 1},
                 {"face", 0x802E},          {"glob", 0x8031},       {"banked", 0xC000}, {"never", -1},
                 {"start.again", -1},       {"next", -1},           {"gfx", -1},        {"twice", -1},
                 {"patched", 0x8038},       {"placed", 0x9000}};
    for (size_t file = 0; file < COUNT_OF(files); file++) {
        load(files[file]);
        for (size_t i = 0; i < COUNT_OF(names); i++)
            if (address_of(names[i].name) != names[i].address)
                fail_msg("%s gives %s as %X", files[file], names[i].name, (unsigned)address_of(names[i].name));
        assert_contains(coverage(), ",gfx.draw\n");
        assert_null(strstr(coverage(), "gfx.draw.next"));
    }
}

TEST(a_listing_and_an_sld_file_give_the_lines_that_hold_instructions)
{
    for (int sld = 0; sld < 2; sld++) {
        load(sld ? "main.sld" : "main.lst");
        assert_place(0x8001, "0x8001 start+1 (main.asm:13)");
        assert_place(0x800B, "0x800B start.loop+9 (main.asm:17)");
        assert_place(0x8012, "0x8012 gfx.draw.next+1 (gfx.asm:4)");
        assert_int_equal(address_of("main.asm:18"), 0x800C);
        assert_contains(coverage(), "DA:17,0\nDA:22,0\nDA:24,0\nDA:29,0\nDA:31,0\nDA:32,0\n");
    }
}

TEST(blanks_at_the_ends_of_lines_do_not_matter)
{
    assert_true(load_text("m.asm|2||0|2|32768|F|main \r\nm.asm|2||0|2|32768|T| \r\n"));
    assert_place(0x8000, "0x8000 main (m.asm:2)");
    assert_true(load_text("label A 16384 0;label B 16385 0; \r\n"));
    assert_place(0x4001, "0x4001 B");
}

TEST(rasm_s_five_files_agree)
{
    static const char *const files[] = {"rasm-s.sym", "rasm-sp.sym", "rasm-sw.sym", "rasm-sz.sym", "rasm.rasm"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        load(files[i]);
        assert_int_equal(address_of("start.loop"), 0x4002);
        assert_place(0x400A, "0x400A GFX_DRAW");
        assert_place(0x400F, "0x400F FACE+1");
    }
    assert_place(0x4001, "0x4001 START+1");
    load("rasm-s.sym");
    assert_int_equal(address_of("size"), 0x4001);
    assert_place(0x4001, "0x4001 START+1");
}

TEST(a_z88dk_map_gives_functions_and_lines_without_its_declarations)
{
    load("z88dk.map");
    assert_int_equal(address_of("main"), 0x8000);
    assert_int_equal(address_of("__heap_size"), 0xFFFF);
    assert_place(0x8000, "0x8000 _main (main.c:7)");
    assert_place(0x8005, "0x8005 i_14+1 (main.c:7)");
    assert_place(0x8020, "0x8020 util (util.asm:4)");
    assert_place(0xC000, "0xC000 _far (C:\\a, b\\far.c:3)");
    assert_null(strstr(coverage(), "i_14"));
}

TEST(sdcc_s_three_files_agree)
{
    static const char *const files[] = {
        "DEF s__CODE 0x4010\nDEF A$m$57 0x4010\nDEF C$m.c$12$1_0$2 0x4010\nDEF _main 0x4010\nLOAD m.ihx\n",
        "M:m\nL:C$m.c$12$1_0$2:4010\nL:G$main$0$0:4010\nL:XG$main$0$0:4011\n",
        "ASxxxx Linker V03.00 + NoICE + sdld,  page 1.\n"
        "     00004010  C$m.c$12$1_0$2                     m\n"
        "     00004010  _main                              m\n"
        "     00004011  C$a_name_that_is_cut_by_maps.c$1   m\n"
        "     00004011  XG$a_name_that_is_cut_short_by_m   m\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_true(load_text(files[i]));
        assert_int_equal(address_of("main"), 0x4010);
        assert_place(0x4011, i == 1 ? "0x4011 main+1 (m.c:12)" : "0x4011 _main+1 (m.c:12)");
    }
}

TEST(files_whose_numbers_are_not_addresses_are_refused_whole)
{
    static const char *const files[][2] = {
        {"N = $0001 ; const, local, , , , m.asm:1\nmain = $0003 ; addr, local, , , , m.asm:15\n", "before linking"},
        {"\fASxxxx Assembler V02.00 + NoICE + SDCC mods\n    N    =  7479 G\n", "before linking"},
        {"02:0005 N\n", "offsets in pages"},
        {"1     0000\n2     0000              N: equ 100\n", "no symbols found"},
        {"        1 ;-----\n        2 ; SDCC\n", "no symbols found"},
        {"m.asm:\n  1234                    N:\n", "no symbols found"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_false(load_text(files[i][0]));
        assert_contains(error.message, files[i][1]);
        assert_null(jb_symbol_name(machine, 0));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sjasmplus_s_three_files_agree),
        cmocka_unit_test(a_listing_and_an_sld_file_give_the_lines_that_hold_instructions),
        cmocka_unit_test(blanks_at_the_ends_of_lines_do_not_matter),
        cmocka_unit_test(rasm_s_five_files_agree),
        cmocka_unit_test(a_z88dk_map_gives_functions_and_lines_without_its_declarations),
        cmocka_unit_test(sdcc_s_three_files_agree),
        cmocka_unit_test(files_whose_numbers_are_not_addresses_are_refused_whole),
    };
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    jb_destroy(machine);
    return failed;
}
