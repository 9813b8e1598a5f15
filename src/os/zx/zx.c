/* The main ROM: its managers, and the image that programs see when they read it. */
#include "os/zx/zx.h"

#include "os/zx/calculator/operations.h"
#include "os/zx/core/system.h"
#include "os/zx/keys/keyboard.h"
#include "os/zx/tape/tape.h"

#include <string.h>

enum { OPCODE_RST_8 = 0xCF, OPCODE_RET = 0xC9, OPCODE_JP_HL = 0xE9, OPCODE_EI = 0xFB, OPCODE_HALT = 0x76 };
enum { OPCODE_LD_A_HL = 0x7E, PREFIX_ED = 0xED, OPCODE_LDIR = 0xB0 };
enum { END_OF_ENTRY = 0x80, END_LITERAL = 0x38 };

/* Loaders POKE 23739,111 to send the screen's output here, so that no file name spoils their picture. */
enum { SILENT_OUTPUT = 0x096F };

/* Programs ask for the 128K's other ROM, and take the machine for a 48K if they still find this. */
enum { MODEL_BYTE = 0x0001, ONLY_48K = 0xAF };

static const char *const report_texts[] = {
    "OK",
    "NEXT without FOR",
    "Variable not found",
    "Subscript wrong",
    "Out of memory",
    "Out of screen",
    "Number too big",
    "RETURN without GOSUB",
    "End of file",
    "STOP statement",
    "Invalid argument",
    "Integer out of range",
    "Nonsense in BASIC",
    "BREAK - CONT repeats",
    "Out of DATA",
    "Invalid file name",
    "No room for line",
    "STOP in INPUT",
    "FOR without NEXT",
    "Invalid I/O device",
    "Invalid colour",
    "BREAK into program",
    "RAMTOP no good",
    "Statement lost",
    "Invalid stream",
    "FN without DEF",
    "Parameter error",
    "Tape loading error",
    ", ",
};

typedef struct Placed {
    uint16_t address;
    uint8_t value;
} Placed;

/* Single instructions that programs borrow, or that a routine of ours ends through. */
static const Placed instructions[] = {
    {0x0555, OPCODE_RET},
    {0x1600, OPCODE_RET},
    {0x1715, OPCODE_JP_HL},
    {0x1792, OPCODE_RET},
    {0x300E, OPCODE_RET}, /* Speedlock resets the machine unless it reads this */
    {ZX_COPY_AND_RETURN, PREFIX_ED},
    {ZX_COPY_AND_RETURN + 1, OPCODE_LDIR},
    {ZX_COPY_AND_RETURN + 2, OPCODE_RET},
    {ZX_ENABLE_AND_RETURN, OPCODE_EI},
    {ZX_RETURN, OPCODE_RET},
    {0x006F, OPCODE_JP_HL},
    {0x007B, OPCODE_LD_A_HL},
    {0x007C, OPCODE_RET},
    {ZX_MAIN_REPORT, OPCODE_HALT},
    {SILENT_OUTPUT, OPCODE_RET},
    {0x162C, OPCODE_JP_HL},
    {ZX_PAUSE, OPCODE_HALT},
};

static const Placed known_bytes[] = {
    {0x0000, 0xF3}, /* a JR at FFFF, the usual IM 2 handler, takes this as its distance */
    {0x0008, 0x2A}, /* what a loader's checksum is compared with */
    {0x0014, 0xFF}, /* tells this ROM from Interface 1's */
    {ZX_EVALUATOR_LITERALS, END_LITERAL},
};

static const Placed raisers[] = {
    {0x0806, REPORT_TAPE},          {ZX_NO_INPUT, REPORT_IO_DEVICE}, {0x1C8A, REPORT_NONSENSE},
    {0x1B7B, REPORT_BREAK},         {0x1E9F, REPORT_OUT_OF_RANGE},   {0x1F15, REPORT_OUT_OF_MEMORY},
    {0x2244, REPORT_COLOUR},        {0x24F9, REPORT_OUT_OF_RANGE},   {0x31AD, REPORT_NUMBER_TOO_BIG},
    {0x0C86, REPORT_OUT_OF_SCREEN},
};

/* Programs for the 16K Spectrum had to take their IM 2 vector from the ROM, and books listed where each value of I
 * leads. These are the ones that lead to free RAM and do not already follow from the tables. */
static const struct {
    uint8_t i;
    uint16_t handler;
} interrupt_vectors[] = {
    {3, 39020},  {6, 29149},  {9, 65129},  {10, 32802}, {11, 58888}, {12, 53183}, {13, 52503}, {15, 27928}, {16, 51984},
    {18, 52481}, {21, 51673}, {22, 51568}, {25, 23842}, {28, 49947}, {30, 26573}, {32, 52513}, {33, 33485}, {35, 49537},
    {40, 32348}, {41, 58154}, {45, 55781}, {48, 60208}, {49, 57640}, {53, 57124}, {54, 34307}, {55, 41231},
};

static void put_byte(Rom *rom, int address, int value)
{
    rom_put_data(rom, address, &(uint8_t){low_byte(value)}, 1);
}

static void put_raiser(Rom *rom, int address, int report)
{
    rom_put_code(rom, address, &(uint8_t){OPCODE_RST_8}, 1);
    put_byte(rom, address + 1, report - 1);
}

/* Adds to a table of messages, and returns the address after the entry. */
static int put_entry(Rom *rom, int address, const char *text)
{
    for (; *text; text++)
        put_byte(rom, address++, *text | (text[1] ? 0 : END_OF_ENTRY));
    return address;
}

static void put_messages(Rom *rom, int address, const char *const *texts, size_t count)
{
    put_byte(rom, address++, END_OF_ENTRY);
    for (size_t i = 0; i < count; i++)
        address = put_entry(rom, address, texts[i]);
}

static void put_tables(Rom *rom)
{
    int address = put_entry(rom, ZX_KEYWORD_TABLE, "?");
    for (int token = ZX_FIRST_KEYWORD; token <= TOKEN_COPY; token++)
        address = put_entry(rom, address, zx_keyword(token));
    put_messages(rom, ZX_REPORT_TABLE, report_texts, COUNT_OF(report_texts));
    put_messages(rom, ZX_TAPE_MESSAGE_TABLE, zx_tape_messages, TAPE_MESSAGES);
    rom_put_data(rom, ZX_KEY_TABLE, zx_main_key_codes, sizeof zx_main_key_codes);
    rom_put_data(rom, ZX_FONT, (const uint8_t *)zx_font, sizeof zx_font);
}

static void build(Rom *rom)
{
    put_tables(rom);
    zx_put_tape_code(rom);
    zx_put_literal_table(rom);
    memset(rom->data + ZX_SPARE_AREA, UINT8_MAX, ZX_FONT - ZX_SPARE_AREA);
    for (size_t i = 0; i < COUNT_OF(instructions); i++)
        rom_put_code(rom, instructions[i].address, &instructions[i].value, 1);
    for (size_t i = 0; i < COUNT_OF(known_bytes); i++)
        put_byte(rom, known_bytes[i].address, known_bytes[i].value);
    if (rom->model == ZX_MODEL_48K)
        put_byte(rom, MODEL_BYTE, ONLY_48K);
    for (size_t i = 0; i < COUNT_OF(raisers); i++)
        put_raiser(rom, raisers[i].address, raisers[i].value);
    for (int report = 0; report < ZX_REPORT_COUNT; report++)
        put_raiser(rom, ZX_RAISERS + ZX_RAISER_SIZE * report, report);
    for (size_t i = 0; i < COUNT_OF(interrupt_vectors); i++)
        store_le16(rom->data + make_word(interrupt_vectors[i].i, UINT8_MAX), interrupt_vectors[i].handler);
}

/* clang-format off */
static const Manager *const managers[] = {
    &zx_start_manager, &zx_restart_manager, &zx_memory_manager, &zx_keyboard_manager, &zx_key_input_manager,
    &zx_channel_manager, &zx_message_manager, &zx_output_manager, &zx_display_manager, &zx_colour_manager,
    &zx_pixel_manager, &zx_curve_manager, &zx_printer_manager, &zx_beeper_manager, &zx_saver_manager, &zx_loader_manager, &zx_file_manager,
    &zx_tape_command_manager, &zx_stack_manager, &zx_calculator_manager, &zx_scanner_manager, &zx_program_manager,
    &zx_assignment_manager, &zx_subscript_manager, &zx_evaluator_manager, &zx_function_manager, &zx_statement_manager,
    &zx_flow_manager, &zx_data_manager, &zx_command_manager, &zx_print_manager, &zx_input_manager, &zx_editor_manager,
    &zx_lister_manager, &zx_prompt_manager, NULL,
};
/* clang-format on */

const RomSpec zx_main_rom = {
    .name = "the Spectrum ROM",
    .slot = "main",
    .managers = managers,
    .payment_point = ZX_PAYMENT_POINT,
    .build = build,
};
