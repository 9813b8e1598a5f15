/* Discs, tapes and cartridges: edited and converted without a machine, or with OPTION_OTHER_WAY started in one. */
#include "fuzz/rig.h"

#include <string.h>

enum { MOST_ITEMS = 8, RUN_MILLISECONDS = 400 };

static void read_items(const JbImage *image, JbModel model)
{
    const JbCatalogue catalogue = jb_image_catalogue(image);
    for (size_t i = 0; i < min_size(catalogue.count, MOST_ITEMS); i++) {
        JbBuffer content = {0}, text = {0};
        REQUIRE(is_harmless(catalogue.items[i].name));
        jb_image_get(image, i, false, &content, NULL);
        jb_buffer_free(&content);
        if (jb_image_get(image, i, true, &content, NULL) &&
            jb_list_program(&(JbFile){catalogue.items[i].name, content.data, content.size}, model, &text, NULL))
            REQUIRE(is_harmless((const char *)text.data));
        jb_buffer_free(&content);
        jb_buffer_free(&text);
    }
}

static void edit(const Input *input)
{
    static const uint8_t code[1500] = {1};
    JbError error = {0};
    JbImage *image = jb_image_open(&input->file, NULL, &error);
    REQUIRE(done_or_explained(image, &error));
    if (!image)
        return;
    read_items(image, input->variant->model);
    jb_image_put(image, &(JbFile){"new", code, sizeof code}, &(JbItem){.has_load = true, .load = 0x8000}, NULL);
    jb_image_remove(image, 0, NULL);
    JbBuffer saved = {0};
    jb_image_save(image, &saved, NULL);
    jb_buffer_free(&saved);
    jb_image_close(image);
}

static void convert(const Input *input)
{
    static const char *const names[] = {"b.dsk", "b.cdt", "b.tap", "b.tzx", "b.mdr", "b.img", "b.csw"};
    JbBuffer converted = {0};
    if (input->options)
        jb_image_convert(&input->file, names[(size_t)input->options % COUNT_OF(names)], NULL, &converted, NULL);
    jb_buffer_free(&converted);
    jb_disc_from_raw(&input->file, NULL, &converted, NULL);
    jb_buffer_free(&converted);
}

static const char *exercise_for(const Variant *variant)
{
    if (is_pcw(variant->model))
        return "DIR\nTYPE NOTES.TXT\nRUN\nREN A.TXT=NOTES.TXT\nERA RUN.COM";
    if (is_cpc(variant->model))
        return "CAT\nLOAD\"run\"\nSAVE\"new\"\n|ERA,\"code\"";
    return strstr(variant->name, ".mdr")
               ? "CAT 1\nMERGE *\"m\";1;\"run\"\nSAVE *\"m\";1;\"new\"\nERASE \"m\";1;\"code\""
               : "MERGE \"\"\nLOAD \"\"CODE";
}

static void run_medium(const Input *input)
{
    jb_identify(&input->file, NULL);
    if (!(input->options & OPTION_OTHER_WAY)) {
        edit(input);
        convert(input);
        return;
    }
    JbMachine *machine = rig_create(input->variant->model, input->options & ~OPTION_FOLDER);
    const char *command = input->options & OPTION_FOLDER ? exercise_for(input->variant) : NULL;
    if (jb_start(machine, &(JbStart){.file = &input->file, .command = command}, NULL))
        rig_run(machine, RUN_MILLISECONDS);
    rig_finish(machine);
}

/* With no folder to stand for, OPTION_FOLDER asks for commands in place of the usual start. */
static void add_every_way(Seeds *seeds, const Variant *variant, const void *image, size_t size)
{
    seeds_add(seeds, variant, 0, image, size);
    seeds_add(seeds, variant, OPTION_OTHER_WAY, image, size);
    seeds_add(seeds, variant, OPTION_OTHER_WAY | OPTION_FOLDER, image, size);
}

static void sow_image(Seeds *seeds, const Variant *variant)
{
    JbBuffer image = sample_image(variant);
    add_every_way(seeds, variant, image.data, image.size);
    jb_buffer_free(&image);
}

static void sow_disc(Seeds *seeds, const Variant *variant)
{
    JbBuffer image = sample_image(&(Variant){variant->model, "a.dsk", variant->format}), other;
    const bool raw = strstr(variant->name, ".img");
    REQUIRE(jb_image_convert(&(JbFile){"a.dsk", image.data, image.size}, variant->name, raw ? NULL : "standard", &other,
                             NULL));
    if (!raw)
        add_every_way(seeds, variant, image.data, image.size);
    seeds_take(seeds, variant, 0, &other);
    jb_buffer_free(&image);
}

static void sow_tape(Seeds *seeds, const Variant *variant)
{
    static const char rare_blocks[] = "ZXTape!\x1A\1\x14"
                                      "\x21\1g\x24\2\0\x12\x78\x08\4\0\x13\2\x9B\2\xDF\2\x25\x22" /* a looped tone */
                                      "\x14\x57\3\xAE\6\5\1\0\2\0\0\xFF\x55"                      /* pure data */
                                      "\x15\x4F\0\1\0\3\2\0\0\xF0\xCC"                            /* samples */
                                      "\x18\x0D\0\0\0\1\0\x44\xAC\0\1\3\0\0\0\x09\x09\x14"        /* CSW */
                                      "\x19\x1C\0\0\0\1\0\1\0\0\0\1\1\x08\0\0\0\1\2"              /* symbols */
                                      "\0\x78\x08\0\2\0\0\x57\3\0\xAE\6\x5A\0"
                                      "\x26\1\0\2\0\x23\3\0\x20\1\0\x27\x2B\1\0\0\0\1\x30\1t\x2A\0\0\0\0\x20\0\0";
    static const char csw[] = "Compressed Square Wave\x1A\2\0\x44\xAC\0\0\4\0\0\0\2\0\0encoder's name..\x78\x9C"
                              "\x93\x96\x96\x96\x06\0\x01\x12\0\x6D";
    static const char wav[] = "RIFF\x2C\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x44\xAC\0\0\x44\xAC\0\0\1\0\x08\0"
                              "data\x08\0\0\0\0\0\xFF\xFF\0\0\xFF\xFF";
    if (strstr(variant->name, ".csw")) {
        add_every_way(seeds, variant, csw, sizeof csw - 1);
    } else if (strstr(variant->name, ".wav")) {
        add_every_way(seeds, variant, wav, sizeof wav - 1);
    } else {
        sow_image(seeds, variant);
        add_every_way(seeds, variant, rare_blocks, sizeof rare_blocks - 1);
    }
}

static const Variant discs[] = {{JB_CPC6128, "a.dsk", "data"},   {JB_CPC664, "a.dsk", "system"},
                                {JB_CPC464, "a.dsk", "ibm"},     {JB_PCW8256, "a.dsk", "pcw180"},
                                {JB_PCW8512, "a.dsk", "pcw720"}, {JB_CPC6128, "a.img", "data"}};
static const Variant tapes[] = {{JB_CPC464, "a.cdt", NULL},
                                {JB_ZX48, "a.tap", NULL},
                                {JB_ZX128, "a.tzx", NULL},
                                {JB_ZX48, "a.csw", NULL},
                                {JB_CPC6128, "a.wav", NULL}};
static const Variant cartridges[] = {{JB_ZX48, "a.mdr", NULL}};

const Target fuzz_disc = {"disc", VARIANTS(discs), sow_disc, run_medium};
const Target fuzz_tape = {"tape", VARIANTS(tapes), sow_tape, run_medium};
const Target fuzz_cartridge = {"cartridge", VARIANTS(cartridges), sow_image, run_medium};
