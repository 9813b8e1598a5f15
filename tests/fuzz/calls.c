/* Any system calls, with any registers, between scribbles on the system's workspace. The content is a list of steps. */
#include "fuzz/rig.h"
#include "support/testing.h"

enum { MOST_STEPS = 64, MOST_CALLS = 1024, BOOT_MILLISECONDS = 3000, CALL_MILLISECONDS = 6, LAST_MILLISECONDS = 25 };
enum { SEED_COUNT = 24, SEED_WORDS = 128 };
/* Free on every model. A PCW's code must be in common memory, where a Spectrum's may be too. */
enum { DATA = 0x9000, DATA_SIZE = 64, LOW_CODE = 0x8000, HIGH_CODE = 0xC100, STACK_OFFSET = 0x200 };
enum { LD_A = 0x3E, CALL = 0xCD, OUT = 0xD3, JR = 0x18, RST_8 = 0xCF, RST_FAR_CALL = 0xDF, END_CALCULATION = 0x38 };
enum { CPC_UPPER_ROM = 0xC000, CPC_AMSDOS = 7, CPC_BOTH_ROMS = 0xFC, CPC_FAR_ADDRESS = LOW_CODE - 3 };
enum { ZX_CALCULATOR = 0x28, ZX_HOOK_SHADOW_CALL = 0x32, ZX_SHADOW_ADDRESS = 0x5CED, ZX_VARIABLES = 0x5C3A };
enum { PCW_PAGE_4000 = 0xF1, PCW_BLOCK = 0x80, PCW_PROGRAM_BLOCK = 5, PCW_BLOCKS = 16 };

typedef struct Calls {
    JbCallInfo infos[MOST_CALLS];
    int count;
} Calls;

static const Calls *calls_of(JbModel model)
{
    static Calls lists[JB_MODEL_COUNT];
    Calls *calls = &lists[model];
    while (calls->count < MOST_CALLS && jb_call_info(model, calls->count, &calls->infos[calls->count]))
        calls->count++;
    REQUIRE(calls->count > 0 && calls->count < MOST_CALLS);
    return calls;
}

static void poke_bytes(JbMachine *machine, int address, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        jb_poke(machine, to_word(address + (int)i), bytes[i]);
}

#define POKE(machine, address, ...)                                                                                    \
    poke_bytes(machine, address, (const uint8_t[]){__VA_ARGS__}, sizeof(const uint8_t[]){__VA_ARGS__})
#define WORD(value) low_byte(value), high_byte(value)
#define STOP OUT, STOP_PORT, JR, 0xFE

static int code_address(const JbMachine *machine)
{
    return is_pcw(jb_model(machine)) ? HIGH_CODE : LOW_CODE;
}

static void run_code(JbMachine *machine, JbRegisters *registers)
{
    registers->pc = to_word(code_address(machine));
    registers->sp = to_word(registers->pc + STACK_OFFSET);
    jb_set_registers(machine, registers);
    rig_run(machine, CALL_MILLISECONDS);
}

static void write_call(JbMachine *machine, const JbCallInfo *info)
{
    const int code = code_address(machine);
    if (info->access == JB_BY_NUMBER_IN_C) {
        POKE(machine, code, CALL, WORD(info->gate), STOP);
    } else if (info->access == JB_BY_INLINE_WORD) {
        POKE(machine, code, CALL, WORD(info->gate), WORD(info->number), STOP);
    } else if (info->access == JB_BY_INLINE_BYTE) {
        const uint8_t end = info->gate == ZX_CALCULATOR ? END_CALCULATION : 0;
        POKE(machine, code, CALL, WORD(info->gate), low_byte(info->number), end, STOP);
    } else if (info->access == JB_BY_ROM_ADDRESS && is_cpc(jb_model(machine))) {
        POKE(machine, CPC_FAR_ADDRESS, WORD(info->number), info->number >= CPC_UPPER_ROM ? CPC_AMSDOS : CPC_BOTH_ROMS);
        POKE(machine, code, RST_FAR_CALL, WORD(CPC_FAR_ADDRESS), STOP);
    } else if (info->access == JB_BY_ROM_ADDRESS && strcmp(info->manager, "shadow") == 0) {
        POKE(machine, ZX_SHADOW_ADDRESS, WORD(info->number));
        POKE(machine, code, RST_8, ZX_HOOK_SHADOW_CALL, STOP);
    } else {
        POKE(machine, code, CALL, WORD(info->number), STOP);
    }
}

/* Small numbers and good pointers get further into a routine than others, so they come often. */
static uint16_t read_register(Reader *reader, int kind)
{
    const int value = reader_word(reader);
    switch (kind % 4) {
    case 0: return to_word(value & 0x0F0F);
    case 1: return DATA;
    case 2: return to_word(signed_byte(value));
    default: return to_word(value);
    }
}

static void make_call(JbMachine *machine, Reader *reader, const Calls *calls)
{
    const JbCallInfo *info = &calls->infos[reader_word(reader) % calls->count];
    JbRegisters registers = jb_registers(machine);
    uint16_t *const pairs[] = {&registers.af, &registers.bc, &registers.de, &registers.hl, &registers.ix};
    const int kinds = reader_word(reader);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        *pairs[i] = read_register(reader, kinds >> 2 * i);
    registers.iy = ZX_VARIABLES;
    if (info->access == JB_BY_NUMBER_IN_C)
        registers.bc = make_word(high_byte(registers.bc), info->number);
    write_call(machine, info);
    run_code(machine, &registers);
}

static void page_pcw_block(JbMachine *machine, int block)
{
    JbRegisters registers = jb_registers(machine);
    POKE(machine, HIGH_CODE, LD_A, low_byte(PCW_BLOCK | block), OUT, PCW_PAGE_4000, STOP);
    run_code(machine, &registers);
}

static void scribble(JbMachine *machine, Reader *reader)
{
    const bool banked = is_pcw(jb_model(machine));
    if (banked)
        page_pcw_block(machine, reader_byte(reader) % PCW_BLOCKS);
    rig_scribble(machine, reader);
    if (banked)
        page_pcw_block(machine, PCW_PROGRAM_BLOCK);
}

/* Leaves the machine in a program, with the name of a file at DATA. */
static void enter_program(JbMachine *machine)
{
    static const uint8_t stop[] = {STOP}, control_block[] = "\0NOTES   TXT", name[] = "NOTES.TXT";
    const bool pcw = is_pcw(jb_model(machine));
    const JbFile program = {"a.com", stop, sizeof stop};
    REQUIRE(jb_start(machine, &(JbStart){.file = &program, .raw = !pcw, .origin = LOW_CODE, .entry = LOW_CODE}, NULL));
    REQUIRE(jb_run(machine, BOOT_MILLISECONDS * 1000) == JB_STOP_REQUESTED);
    poke_bytes(machine, DATA, pcw ? control_block : name, pcw ? sizeof control_block : sizeof name);
}

static void run_calls(const Input *input)
{
    const Calls *calls = calls_of(input->variant->model);
    JbMachine *machine = rig_create(input->variant->model, input->options);
    if (input->options & OPTION_OTHER_WAY)
        rig_insert_sample(machine);
    enter_program(machine);
    Reader reader = {input->file.data, input->file.size};
    for (int i = 0; reader.left && i < MOST_STEPS; i++) {
        const int step = reader_byte(&reader) % 8;
        if (step < 4) {
            make_call(machine, &reader, calls);
        } else if (step < 7) {
            scribble(machine, &reader);
        } else {
            const int offset = reader_byte(&reader) % DATA_SIZE;
            jb_poke(machine, to_word(DATA + offset), reader_byte(&reader));
        }
    }
    rig_run(machine, LAST_MILLISECONDS);
    rig_finish(machine);
}

static void sow_calls(Seeds *seeds, const Variant *variant)
{
    static const int options[] = {OPTION_OTHER_WAY | OPTION_EXPANDED, OPTION_FOLDER,
                                  OPTION_REAL_TIME | OPTION_EXPANDED | OPTION_RESUME, OPTION_OTHER_WAY | OPTION_TOOLS};
    uint32_t random = 0x9E3779B9U * (uint32_t)variant->model;
    for (size_t i = 0; i < SEED_COUNT; i++) {
        Bytes steps = {0};
        for (int word = 0; word < SEED_WORDS; word++)
            bytes_append_le32(&steps, test_random(&random));
        seeds_add(seeds, variant, options[i % COUNT_OF(options)], steps.data, steps.size);
        bytes_free(&steps);
    }
}

static const Variant cpcs[] = {{JB_CPC464, "", NULL}, {JB_CPC664, "", NULL}, {JB_CPC6128, "", NULL}};
static const Variant spectrums[] = {{JB_ZX48, "", NULL}, {JB_ZX128, "", NULL}};
static const Variant pcws[] = {{JB_PCW8256, "", NULL}, {JB_PCW8512, "", NULL}};

const Target fuzz_cpc_calls = {"cpc-calls", VARIANTS(cpcs), sow_calls, run_calls};
const Target fuzz_zx_calls = {"zx-calls", VARIANTS(spectrums), sow_calls, run_calls};
const Target fuzz_pcw_calls = {"pcw-calls", VARIANTS(pcws), sow_calls, run_calls};
