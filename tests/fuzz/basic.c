/* Both BASICs, given listings, commands, tokenised programs and a scribbled workspace. */
#include "fuzz/rig.h"
#include "support/testing.h"

#include <glob.h>
#include <stdlib.h>

enum { RUN_MILLISECONDS = 60, COMMAND_MILLISECONDS = 20, MOST_COMMANDS = 12, MOST_SCRIBBLES = 32, PIECE_SIZE = 400 };

/* One line's error does not keep the next from running. */
static void run_as_commands(JbMachine *machine, char *text)
{
    char *rest, *line = strtok_r(text, "\n", &rest);
    for (int i = 0; line && i < MOST_COMMANDS; i++, line = strtok_r(NULL, "\n", &rest))
        rig_command(machine, line + strspn(line, "0123456789"), COMMAND_MILLISECONDS);
}

static void scribble_and_go_on(JbMachine *machine, Reader *reader)
{
    static const char *const cpc[] = {"CONT", "PRINT a$;FRE(\"\"):NEXT", "LIST", "RENUM", "15 REM", "RUN"};
    static const char *const zx[] = {"CONTINUE", "PRINT a$;b$(1): NEXT i", "LIST", "RETURN", "15 REM", "RUN"};
    for (int i = 0; reader->left && i < MOST_SCRIBBLES; i++)
        rig_scribble(machine, reader);
    for (size_t i = 0; i < COUNT_OF(cpc); i++)
        rig_command(machine, is_cpc(jb_model(machine)) ? cpc[i] : zx[i], COMMAND_MILLISECONDS);
}

/* The content is a listing, or with OPTION_OTHER_WAY commands; then perhaps a NUL and scribbles. */
static void run_basic(const Input *input)
{
    JbMachine *machine = rig_create(input->variant->model, input->options);
    char *text = input_text(input);
    const JbFile listing = {input->file.name, input->file.data, strlen(text)};
    if (input->options & OPTION_EXPANDED)
        rig_insert_sample(machine);
    if (input->options & OPTION_OTHER_WAY)
        run_as_commands(machine, text);
    else if (jb_start(machine, &(JbStart){.file = &listing}, NULL))
        rig_run(machine, RUN_MILLISECONDS);
    if (listing.size < input->file.size)
        scribble_and_go_on(machine, &(Reader){listing.data + listing.size + 1, input->file.size - listing.size - 1});
    free(text);
    rig_finish(machine);
}

/* Short pieces run quickly, and a mutation in one is likely to be reached. */
static void add_pieces(Seeds *seeds, const Variant *variant, int options, const char *path)
{
    Bytes listing = test_read_file(path + strlen(TESTS_FOLDER));
    const char *text = (const char *)listing.data;
    for (size_t start = 0, end; start < listing.size; start = end + 1) {
        end = min_size(start + PIECE_SIZE, listing.size);
        end += strcspn(text + end, "\n");
        seeds_add(seeds, variant, options | (start ? OPTION_OTHER_WAY : 0), text + start, end - start);
    }
    bytes_free(&listing);
}

/* The variants share out the conformance cases. */
static void sow_basic(Seeds *seeds, const Variant *variant)
{
    const char *pattern =
        is_cpc(variant->model) ? TESTS_FOLDER "/conformance/cpc-basic/*.bas" : TESTS_FOLDER "/conformance/zx-*/*.bas";
    glob_t found;
    REQUIRE(glob(pattern, 0, NULL, &found) == 0);
    for (size_t i = (size_t)(variant - seeds->target->variants); i < found.gl_pathc;
         i += seeds->target->variant_count) {
        const char *path = found.gl_pathv[i];
        add_pieces(seeds, variant, strstr(path, "/zx-if1/") || strstr(path, "/file-") ? OPTION_EXPANDED : 0, path);
    }
    globfree(&found);
    for (uint32_t seed = 1; seed <= MOST_SCRIBBLES; seed++) {
        Bytes scribbled = {0};
        bytes_append(&scribbled, sample_listing(variant->model), strlen(sample_listing(variant->model)) + 1);
        for (uint32_t i = 0, random = seed * 0x9E3779B9U; i < seed; i++)
            bytes_append_le32(&scribbled, test_random(&random));
        seeds_add(seeds, variant, 0, scribbled.data, scribbled.size);
        bytes_free(&scribbled);
    }
}

/* The content is a bare tokenised program, which gets a sound header here. It is listed, then run. */
static void run_tokenised(const Input *input)
{
    JbBuffer text = {0}, whole = {0};
    if (jb_list_program(&input->file, input->variant->model, &text, NULL))
        REQUIRE(is_harmless((const char *)text.data));
    jb_buffer_free(&text);
    JbImage *image = jb_image_create(is_cpc(input->variant->model) ? "a.cdt" : "a.tap", NULL, NULL);
    if (jb_image_put(image, &input->file, &(JbItem){.type = JB_ITEM_BASIC}, NULL) &&
        jb_image_get(image, 0, true, &whole, NULL)) {
        JbMachine *machine = rig_create(input->variant->model, input->options);
        if (jb_start(machine, &(JbStart){.file = &(JbFile){input->variant->format, whole.data, whole.size}}, NULL))
            rig_run(machine, RUN_MILLISECONDS);
        scribble_and_go_on(machine, &(Reader){0});
        rig_finish(machine);
    }
    jb_buffer_free(&whole);
    jb_image_close(image);
}

static void sow_tokenised(Seeds *seeds, const Variant *variant)
{
    const char *name = is_cpc(variant->model) ? "a.cdt" : "a.tap";
    JbBuffer tape = sample_image(&(Variant){variant->model, name, NULL}), program;
    JbImage *image = jb_image_open(&(JbFile){name, tape.data, tape.size}, NULL, NULL);
    REQUIRE(image && jb_image_get(image, 0, false, &program, NULL));
    seeds_take(seeds, variant, 0, &program);
    jb_image_close(image);
    jb_buffer_free(&tape);
}

static const Variant cpcs[] = {{JB_CPC6128, "a.bas", NULL}, {JB_CPC464, "a.bas", NULL}, {JB_CPC664, "a.bas", NULL}};
static const Variant spectrums[] = {{JB_ZX48, "a.bas", NULL}, {JB_ZX128, "a.bas", NULL}};
/* The format is the name of the file with its header. */
static const Variant programs[] = {{JB_CPC6128, "a", "a.bas"}, {JB_CPC464, "a", "a.bas"}, {JB_ZX48, "a", "a.tap"}};

const Target fuzz_cpc_basic = {"cpc-basic", VARIANTS(cpcs), sow_basic, run_basic};
const Target fuzz_zx_basic = {"zx-basic", VARIANTS(spectrums), sow_basic, run_basic};
const Target fuzz_tokenised = {"tokenised", VARIANTS(programs), sow_tokenised, run_tokenised};
