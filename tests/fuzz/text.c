/* Symbol files, and text for the keyboard. */
#include "fuzz/rig.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SYMBOLS = 16, TYPING_MILLISECONDS = 900 };

static void run_symbols(const Input *input)
{
    JbMachine *machine = rig_create(input->variant->model, input->options & OPTION_TOOLS);
    JbError error = {0};
    REQUIRE(done_or_explained(jb_symbols_load(machine, &input->file, &error), &error));
    uint16_t address = 0;
    for (int i = 0; i < MOST_SYMBOLS && jb_symbol_name(machine, i); i++) {
        jb_symbol_address(machine, jb_symbol_name(machine, i), &address);
        REQUIRE(is_harmless(jb_symbol_name(machine, i)) && is_harmless(jb_place(machine, to_word(address + i)).text));
    }
    char *text = input_text(input);
    jb_symbol_address(machine, text, &address);
    free(text);
    for (JbReport kind = JB_CALLGRIND; input->options & OPTION_TOOLS && kind <= JB_LCOV; kind++) {
        JbBuffer report = {0};
        jb_report(machine, kind, &report, NULL);
        jb_buffer_free(&report);
    }
    jb_destroy(machine);
}

static void sow_symbols(Seeds *seeds, const Variant *variant)
{
    static const char *const files[] = {
        "start EQU 04000H\r\nloop: EQU 0x00004005\nEND #4010 B0\n",
        "_main = $8000 ; addr, public, , m, code, m.c::main::0::1:12\n__C_LINE_3 = $8002 ; addr, local, , m, , m.c:3\n",
        "DEF _main 0x4000\n  00004000  _main  module\nL:C$main.c$12$1_0$2:4010\nL:G$main$0$0:4000\n",
        "|SLD.data.version|1\nm.asm|12||0|2|16384|T|\nm.asm|12||0|2|16384|F|start\n",
        "# file opened: m.asm\n12  4000 3E 01   start: ld a,1\n13+ 4002 00      .x db 0\n# file closed: m.asm\n",
        "\357\273\27710 PRINT \"\xC2\xA3\"\n20 GOTO 10\n"};
    static const char wide[] = "\xFF\xFEx\0 \0=\0 \0$\0\x31\0\x3D\xD8\0\xDE\n\0";
    for (size_t i = 0; i < COUNT_OF(files); i++)
        seeds_add(seeds, variant, i == 0 ? OPTION_TOOLS : 0, files[i], strlen(files[i]));
    seeds_add(seeds, variant, 0, wide, sizeof wide - 1);
}

/* The content is typed, or with OPTION_OTHER_WAY pasted. */
static void run_typing(const Input *input)
{
    JbMachine *machine = rig_create(input->variant->model, input->options & ~OPTION_PICTURE_AND_SOUND);
    char *text = input_text(input);
    jb_chord_by_name(machine, text);
    JbError error = {0};
    if (input->options & OPTION_OTHER_WAY)
        jb_paste(machine, text);
    else
        REQUIRE(done_or_explained(jb_type(machine, text, &error), &error));
    free(text);
    for (int i = 0; i < 2 && jb_typing(machine); i++)
        rig_run(machine, TYPING_MILLISECONDS);
    rig_finish(machine);
}

static void sow_typing(Seeds *seeds, const Variant *variant)
{
    static const char typed[] = "p1{LEFT}{SHIFT+A}{WAIT 0.01}{HOLD DEL 0.02}{{\\n\n";
    static const char pasted[] = "10 PRINT \"\xC2\xA3\"\r\n\tDIR *.*\n";
    seeds_add(seeds, variant, 0, typed, strlen(typed));
    seeds_add(seeds, variant, OPTION_OTHER_WAY, pasted, strlen(pasted));
}

static const Variant symbol_files[] = {{JB_CPC464, "a.sym", NULL}, {JB_ZX48, "a.bas", NULL}};
static const Variant keyboards[] = {{JB_CPC6128, "", NULL}, {JB_ZX48, "", NULL}, {JB_PCW8256, "", NULL}};

const Target fuzz_symbols = {"symbols", VARIANTS(symbol_files), sow_symbols, run_symbols};
const Target fuzz_typing = {"typing", VARIANTS(keyboards), sow_typing, run_typing};
